/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "common.h"
#include "kernel/private.h"

#include <math.h>

/* In the order of their ids, with the classes that the papers give them. */
static const struct
{
  const char *name;
  ResplineClass klass;
  gboolean interpolating;
} published[] = {
  { "bspline0", { 0, 1, -1, 1 }, TRUE }, { "bspline1", { 1, 2, 0, 2 }, TRUE },
  { "bspline2", { 2, 3, 1, 3 }, FALSE }, { "bspline3", { 3, 4, 2, 4 }, FALSE },
  { "bspline4", { 4, 5, 3, 5 }, FALSE }, { "bspline5", { 5, 6, 4, 6 }, FALSE },
  { "bspline6", { 6, 7, 5, 7 }, FALSE }, { "bspline7", { 7, 8, 6, 8 }, FALSE },
  { "omoms2", { 2, 3, -1, 3 }, FALSE },  { "omoms3", { 3, 4, 0, 4 }, FALSE },
  { "omoms4", { 4, 5, -1, 5 }, FALSE },  { "omoms5", { 5, 6, 0, 6 }, FALSE },
  { "omoms6", { 6, 7, -1, 7 }, FALSE },  { "omoms7", { 7, 8, 0, 8 }, FALSE },
  { "somoms4", { 4, 5, 1, 5 }, FALSE },  { "somoms5", { 5, 6, 2, 6 }, FALSE },
  { "imoms2", { 2, 3, -1, 3 }, TRUE },   { "imoms3", { 3, 4, 0, 4 }, TRUE },
  { "imoms4", { 4, 5, -1, 5 }, TRUE },   { "imoms5", { 5, 6, 0, 6 }, TRUE },
  { "keys", { 3, 4, 1, 3 }, TRUE },      { "dodgson", { 2, 3, 0, 2 }, TRUE },
  { "german", { 4, 6, 1, 5 }, TRUE },    { "www3", { 3, 3, 1, 1 }, TRUE },
  { "mitchell", { 3, 4, 1, 3 }, FALSE }, { "lanczos3", { -1, 6, 1, 0 }, TRUE },
  { "sinc", { -1, 0, 0, 0 }, TRUE },     { "tmoms3", { 3, 4, 0, 4 }, FALSE },
};

static void
test_ids_never_change (void)
{
  int count = 0;

  for (const ResplineKernelEntry *entry; (entry = respline_catalogue_get (count)); count++)
    {
      g_assert_true (entry->id >= 1 && entry->id <= (int) G_N_ELEMENTS (published));
      g_assert_cmpstr (entry->name, ==, published[entry->id - 1].name);
      for (int earlier = 0; earlier < count; earlier++)
        g_assert_cmpint (respline_catalogue_get (earlier)->id, !=, entry->id);
    }
  g_assert_cmpint (count, ==, G_N_ELEMENTS (published));
  g_assert_null (respline_catalogue_get (-1));
}

static void
test_classes (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (published); i++)
    if (published[i].klass.support > 0)
      {
        g_autoptr (ResplineKernel) kernel = make_kernel ("%s", published[i].name);
        ResplineClass klass;

        if (!respline_kernel_get_class (kernel, &klass))
          klass.degree = -1;
        g_assert_cmpmem (&klass, sizeof klass, &published[i].klass, sizeof klass);
        g_assert_cmpint (respline_kernel_is_interpolating (kernel), ==, published[i].interpolating);
        g_assert_true (respline_kernel_check_stability (kernel, RESPLINE_MAX_POLE, NULL));
      }
}

static double
discrete_moment (const ResplineKernel *kernel, int power, double x)
{
  double sum = 0;

  for (int k = -RESPLINE_MAX_SUPPORT; k <= RESPLINE_MAX_SUPPORT; k++)
    sum += pow (x - k, power) * respline_kernel_evaluate (kernel, x - k);
  return sum;
}

/* Strang and Fix: below the order the moments are the same at every phase, jumps included. */
static void
test_order_reproduces_polynomials (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (published); i++)
    if (published[i].klass.order > 0)
      {
        g_autoptr (ResplineKernel) kernel = make_kernel ("%s", published[i].name);
        int order = published[i].klass.order;

        for (int eighths = 0; eighths < 8; eighths++)
          g_assert_cmpfloat_with_epsilon (discrete_moment (kernel, 0, eighths / 8.0), 1, 1e-14);
        for (int power = 1; power <= order; power++)
          {
            double change =
                fabs (discrete_moment (kernel, power, 0.1) - discrete_moment (kernel, power, 0.37));

            g_assert_true (power < order ? change < 1e-11 : change > 1e-6);
          }
      }
}

/* Mitchell and Netravali's two-parameter cubic. */
static double
cubic (double b, double c, double x)
{
  if (x < 1)
    return ((12 - 9 * b - 6 * c) * x * x * x + (12 * b + 6 * c - 18) * x * x + 6 - 2 * b) / 6;
  return x < 2 ? (2 - x) * (2 - x) * ((b / 6 + c) * (2 - x) - c) : 0;
}

static void
test_classic_formulas (void)
{
  g_autoptr (ResplineKernel) mitchell = make_kernel ("mitchell");
  g_autoptr (ResplineKernel) keys = make_kernel ("keys:-0.75");
  g_autoptr (ResplineKernel) lanczos = make_kernel ("lanczos3");

  for (int i = 1; i < 3500; i++)
    {
      double x = i / 1000.0;
      double window = x < 3 ? sin (G_PI * x / 3) / (G_PI * x / 3) : 0;

      g_assert_cmpfloat_with_epsilon (respline_kernel_evaluate (mitchell, -x),
                                      cubic (1.0 / 3, 1.0 / 3, x), 1e-14);
      g_assert_cmpfloat_with_epsilon (respline_kernel_evaluate (keys, x), cubic (0, 0.75, x),
                                      1e-14);
      g_assert_cmpfloat_with_epsilon (respline_kernel_evaluate (lanczos, x),
                                      window * sin (G_PI * x) / (G_PI * x), 1e-9);
    }
}

typedef struct
{
  const ResplineKernel *a, *b;
  int lag;
} Pair;

static double
multiply (double x, const void *data)
{
  const Pair *pair = data;

  return respline_kernel_evaluate (pair->a, x) * respline_kernel_evaluate (pair->b, x - pair->lag);
}

static void
test_sequences (void)
{
  g_autoptr (ResplineKernel) other = make_kernel ("omoms2");

  for (size_t i = 0; i < G_N_ELEMENTS (published); i++)
    if (published[i].klass.support > 0)
      {
        g_autoptr (ResplineKernel) kernel = make_kernel ("%s", published[i].name);
        ResplineSequence samples = respline_kernel_samples (kernel);
        ResplineSequence products = respline_kernel_correlate (kernel, other);

        g_assert_true (samples.taps[samples.reach] != 0 && products.taps[products.reach] != 0);
        for (int k = 0; k <= 6; k++)
          {
            g_assert_cmpfloat_with_epsilon (samples.taps[k], respline_kernel_evaluate (kernel, k),
                                            1e-14);
            g_assert_cmpfloat_with_epsilon (
                products.taps[k], integrate (multiply, &(Pair){ kernel, other, k }, -4, 4), 1e-14);
          }
      }
}

static void
test_sinc (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ResplineKernel) sinc = respline_kernel_new ("sinc", &error);

#ifdef HAVE_FFTW
  g_assert_no_error (error);
  g_assert_cmpint (respline_kernel_get_support (sinc), ==, 0);
  g_assert_cmpfloat_with_epsilon (respline_kernel_evaluate (sinc, 0.5), 2 / G_PI, 1e-15);
  g_assert_null (respline_kernel_format_pieces (sinc));
#else
  g_assert_null (sinc);
  g_assert_error (error, RESPLINE_ERROR, RESPLINE_ERROR_UNSUPPORTED);
  g_assert_true (g_pattern_match_simple ("*sinc*not built*", error->message));
#endif
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/catalogue/ids-never-change", test_ids_never_change);
  g_test_add_func ("/catalogue/classes-are-as-published", test_classes);
  g_test_add_func ("/catalogue/order-reproduces-polynomials", test_order_reproduces_polynomials);
  g_test_add_func ("/catalogue/classics-follow-their-formulas", test_classic_formulas);
  g_test_add_func ("/catalogue/sequences-match-quadrature", test_sequences);
  g_test_add_func ("/catalogue/sinc-exists-or-says-why-not", test_sinc);
  return g_test_run ();
}
