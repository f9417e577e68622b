/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "common.h"

#include "kernel/quadrature.h"

#define NODES 16

ResplineKernel *
make_kernel (const char *format, ...)
{
  g_autoptr (GError) error = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *spec = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  ResplineKernel *kernel = respline_kernel_new (spec, &error);

  g_assert_no_error (error);
  return kernel;
}

ResplineAnalysis *
make_analysis (const char *spec, ResplineMethod method)
{
  g_autoptr (ResplineKernel) kernel = make_kernel ("%s", spec);
  g_autoptr (GError) error = NULL;
  ResplineAnalysis *analysis = respline_analysis_new (kernel, method, &error);

  g_assert_no_error (error);
  return analysis;
}

char *
spell_pieces (const ResplineKernel *kernel)
{
  g_auto (GStrv) coefficients = respline_kernel_format_pieces (kernel);
  GString *text = g_string_new ("pieces");
  ResplineClass klass;

  g_assert_true (respline_kernel_get_class (kernel, &klass));
  for (int i = 0; coefficients[i]; i++)
    g_string_append_printf (text, "%c%s", i % (klass.degree + 1) ? ',' : ':', coefficients[i]);
  return g_string_free (text, FALSE);
}

void
assert_same_kernel (const char *spec, const char *other)
{
  g_autoptr (ResplineKernel) first = make_kernel ("%s", spec);
  g_autoptr (ResplineKernel) second = make_kernel ("%s", other);
  g_autofree char *first_pieces = spell_pieces (first);
  g_autofree char *second_pieces = spell_pieces (second);

  g_assert_cmpstr (first_pieces, ==, second_pieces);
}

double
integrate (double (*function) (double x, const void *data), const void *data, double from,
           double to)
{
  double nodes[NODES];
  double weights[NODES];
  double sum = 0;

  respline_gauss_rule (NODES, nodes, weights);
  for (int half = 0; half < 2 * (to - from); half++)
    for (int i = 0; i < NODES; i++)
      sum += weights[i] / 2 * function (from + (half + nodes[i]) / 2, data);
  return sum;
}

GRand *
make_random (void)
{
  const char *seed = g_getenv ("RESPLINE_TEST_SEED");

  return g_rand_new_with_seed (seed ? (guint32) g_ascii_strtoull (seed, NULL, 10) : 1);
}
