/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "fuzz.h"

#include <math.h>
#include <respline/analysis.h>
#include <respline/design.h>
#include <string.h>

static void
check_message (const GError *error)
{
  g_assert_true (error->domain == RESPLINE_ERROR);
  g_assert_true (g_utf8_validate (error->message, -1, NULL));
  g_assert_cmpuint (strlen (error->message), <, 1000);
  for (const char *c = error->message; *c; c++)
    g_assert_false (g_ascii_iscntrl (*c));
}

static void
check_analysis (const ResplineKernel *kernel, ResplineMethod method)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ResplineAnalysis) analysis = respline_analysis_new (kernel, method, &error);

  if (!analysis)
    {
      check_message (error);
      return;
    }

  ResplineErrorKernel at = respline_analysis_evaluate (analysis, 1.3);

  g_assert_true (at.minimum >= 0 && at.minimum <= 1 && at.residual >= 0);
  g_assert_cmpfloat (fabs (at.loss * at.loss + at.aliasing - at.total), <=, 1e-9 * at.total);
  g_assert_true (isfinite (respline_analysis_get_constant (analysis)));
}

static void
check_kernel (const ResplineKernel *kernel, ResplineMethod method)
{
  g_autoptr (GArray) poles = respline_kernel_list_poles (kernel);
  g_auto (GStrv) weights = respline_kernel_decompose (kernel);
  ResplineClass klass;

  /* Names are written into comments of source code. */
  for (const char *c = respline_kernel_get_name (kernel); *c; c++)
    g_assert_true (g_ascii_isalnum (*c) || strchr (" :,=./+-", *c));

  g_assert_true ((weights != NULL) == respline_kernel_get_class (kernel, &klass));
  g_assert_cmpint (klass.support, <=, RESPLINE_MAX_SUPPORT);
  g_assert_true (isfinite (respline_kernel_evaluate (kernel, 0.3)));
  g_assert_true ((poles->len == 0) == respline_kernel_is_interpolating (kernel));
  check_analysis (kernel, method);
}

int
LLVMFuzzerTestOneInput (const uint8_t *bytes, size_t length)
{
  g_autofree char *spec = g_strndup (length ? (const char *) bytes : "", length);
  g_autoptr (GError) error = NULL;
  g_autoptr (ResplineKernel) kernel = respline_kernel_new (spec, &error);

  g_assert_true ((kernel == NULL) == (error != NULL));
  if (kernel)
    check_kernel (kernel, length % (RESPLINE_METHOD_CONVOLVE + 1));
  else
    check_message (error);
  return 0;
}
