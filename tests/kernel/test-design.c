/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "common.h"
#include "kernel/basis.h"
#include "kernel/private.h"

#include <math.h>
#include <respline/plan.h>

static void
test_finds_published (void)
{
  static const char *const pairs[][2] = {
    { "design:3,4,1,3:interpolating", "keys" },
    { "design:4,6,1,5:interpolating", "german" },
    { "design:2,3,0,2:interpolating", "dodgson" },
    { "design:2,3,-1,3:interpolating", "imoms2" },
    { "design:4,5,-1,5:interpolating", "imoms4" },
    { "design:3,3,1,1:interpolating", "www3" },
    { "design:6,7,-1,7", "omoms6" },
    { "design:7,8,0,8", "omoms7" },
    { "design:4,5,1,5", "somoms4" },
    { "design:5,6,2,6", "somoms5" },
    /* The constant can reach zero, so the next order decides. */
    { "design:3,4,1,1:interpolating", "keys" },
    { "design:3,4,-1,0", "omoms3" },
    /* Wider splines span the same space, and the shortest wins. */
    { "design:3,8,2,4", "bspline3" },
    /* The weights that the papers print. */
    { "design:3,4,0,4:free=1/42", "omoms3" },
    { "design:3,4,1,3:free=-1", "keys" },
    { "design:3,3,1,1:free=-2", "www3" },
    { "design:4,6,1,5:free=-3/4,5/24", "german" },
    { "design:3,4,1,3:interpolating:free=", "keys" },
    { "design:3,4,1,3:band=0.5:interpolating", "keys" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (pairs); i++)
    assert_same_kernel (pairs[i][0], pairs[i][1]);
}

/* Calls @check for every class, empty or not, up to that support. */
static void
for_each_class (int widest, void (*check) (const ResplineClass *klass))
{
  for (int support = 1; support <= widest; support++)
    for (int degree = 0; degree <= support; degree++)
      for (int regularity = -1; regularity <= degree; regularity++)
        for (int order = 0; order <= support + 1; order++)
          check (&(ResplineClass){ degree, support, regularity, order });
}

static int
count_pivots (ResplineRationals *equations)
{
  g_autofree int *pivots = g_new (int, equations->rows);

  return respline_rationals_reduce (equations, pivots);
}

static int
count_independent (const GPtrArray *shapes, int cells)
{
  g_autoptr (ResplineRationals) equations = respline_rationals_new (cells, (int) shapes->len + 1);

  for (guint i = 0; i < shapes->len; i++)
    for (int cell = 0; cell < cells; cell++)
      mpq_set (respline_rationals_at (equations, cell, (int) i),
               ((ResplinePiecewise *) shapes->pdata[i])->cells[cell]);
  return count_pivots (equations);
}

static void
set_power (mpq_ptr value, int base, int exponent)
{
  mpz_set_si (mpq_numref (value), base);
  mpz_pow_ui (mpq_numref (value), mpq_numref (value), exponent);
}

/* The dimension of a class by brute force. The unknowns are the jumps that the regularity allows.
 * They must add up to zero past the support, and each derivative's must have `order` vanishing
 * moments. */
static int
solve_dimension (const ResplineClass *klass)
{
  int kinds = klass->degree - klass->regularity;
  int unknowns = kinds * (klass->support + 1);
  g_autoptr (ResplineRationals) equations =
      respline_rationals_new (klass->degree + 1 + kinds * klass->order, unknowns + 1);

  for (int i = 0; i < unknowns; i++)
    {
      int knot = i / kinds;
      int n = klass->degree - i % kinds;

      for (int derivative = 0; derivative <= n; derivative++)
        {
          mpq_ptr cell = respline_rationals_at (equations, derivative, i);

          set_power (cell, -knot, n - derivative);
          mpz_fac_ui (mpq_denref (cell), n - derivative);
          mpq_canonicalize (cell);
        }
      for (int power = 0; power < klass->order; power++)
        set_power (respline_rationals_at (equations,
                                          klass->degree + 1 + i % kinds * klass->order + power, i),
                   knot, power);
    }
  return unknowns - count_pivots (equations);
}

static void
assert_member (const ResplinePiecewise *shape, const ResplineClass *klass)
{
  g_assert_cmpint (respline_piecewise_regularity (shape), >=, klass->regularity);
  g_assert_cmpint (respline_piecewise_order (shape), >=, klass->order);
  g_assert_cmpint (respline_piecewise_support (shape), <=, klass->support);
  g_assert_cmpint (respline_piecewise_degree (shape), <=, klass->degree);
}

static void
check_basis (const ResplineClass *klass)
{
  if (!respline_class_check (klass, NULL))
    {
      /* Past order N + 1 there are still solutions, but all have zero area. */
      g_assert_true (klass->order > klass->degree + 1 || solve_dimension (klass) == 0);
      return;
    }

  g_autoptr (GArray) terms = respline_class_list_terms (klass);
  g_autoptr (GArray) free_terms = respline_class_list_free_terms (klass, FALSE, NULL);
  g_autoptr (ResplineFlat) flat = respline_flat_new (klass, FALSE);
  g_autoptr (GPtrArray) shapes =
      g_ptr_array_new_with_free_func ((GDestroyNotify) respline_rationals_free);
  g_autoptr (GPtrArray) symmetric =
      g_ptr_array_new_with_free_func ((GDestroyNotify) respline_rationals_free);
  int cells = (klass->support + 1) * (klass->degree + 1);

  for (guint i = 0; i < terms->len; i++)
    {
      g_ptr_array_add (shapes,
                       respline_term_to_shape (&g_array_index (terms, ResplineTerm, i), klass));
      g_ptr_array_add (symmetric, respline_piecewise_symmetrize (shapes->pdata[i]));
      assert_member (shapes->pdata[i], klass);
    }
  g_assert_cmpint (terms->len, ==, solve_dimension (klass));
  g_assert_cmpint (terms->len, ==, count_independent (shapes, cells));
  g_assert_cmpint (free_terms->len, ==, count_independent (symmetric, cells) - 1);
  g_assert_cmpint (free_terms->len, ==, count_independent (flat->directions, cells));
}

static void
test_basis (void)
{
  for_each_class (g_test_thorough () ? 10 : 6, check_basis);
}

/* The weights must add up to the kernel again, and its own design string must give it back. */
static void
assert_decomposes (const ResplineKernel *kernel)
{
  g_auto (GStrv) weights = respline_kernel_decompose (kernel);
  g_autofree char *design = respline_kernel_to_design (kernel);
  g_autofree char *pieces = spell_pieces (kernel);
  ResplineClass klass;
  RESPLINE_RATIONAL (weight);

  respline_kernel_get_class (kernel, &klass);

  g_autoptr (GArray) terms = respline_class_list_terms (&klass);
  g_autoptr (ResplinePiecewise) sum =
      respline_piecewise_new (MAX (klass.support, klass.degree), klass.degree);

  g_assert_cmpuint (g_strv_length (weights), ==, terms->len);
  for (guint i = 0; i < terms->len; i++)
    {
      g_autoptr (ResplinePiecewise) shape =
          respline_term_to_shape (&g_array_index (terms, ResplineTerm, i), &klass);

      mpq_set_str (weight, weights[i], 10);
      respline_piecewise_add (sum, weight, shape, 0);
    }

  g_autoptr (ResplineKernel) rebuilt = respline_kernel_new_from_shape ("sum", sum);
  g_autofree char *rebuilt_pieces = spell_pieces (rebuilt);

  g_assert_cmpstr (rebuilt_pieces, ==, pieces);
  g_assert_true ((design == NULL) == (klass.degree > klass.support));
  if (design)
    assert_same_kernel (design, pieces);
}

static void
check_members (const ResplineClass *klass)
{
  static const char *const options[] = { "", ":interpolating" };

  for (size_t i = 0; i < G_N_ELEMENTS (options) && respline_class_check (klass, NULL); i++)
    {
      g_autofree char *spec =
          g_strdup_printf ("design:%d,%d,%d,%d%s", klass->degree, klass->support, klass->regularity,
                           klass->order, options[i]);
      g_autoptr (ResplineKernel) kernel = respline_kernel_new (spec, NULL);
      gboolean is_spline = klass->regularity == klass->degree - 1;

      /* A symmetric spline with an even number of coefficients has no response at Nyquist. */
      if (i == 0)
        g_assert_cmpint (kernel == NULL, ==,
                         is_spline && (klass->support - klass->degree) % 2 == 0);
      if (!kernel)
        continue;

      assert_member (kernel->shape, klass);
      g_assert_true (i == 0 || respline_kernel_is_interpolating (kernel));
      if (klass->order == 0)
        assert_decomposes (kernel);
    }
}

static void
test_members (void)
{
  for_each_class (g_test_thorough () ? RESPLINE_MAX_SUPPORT : 6, check_members);
}

static void
test_decomposes_any (void)
{
  static const char *const specs[] = {
    "mitchell",
    "keys:-0.6",
    "pieces:-1:9:-1",
    "pieces:0,0,0,1:1,-3,3,-1", /* the degree passes the support */
    "pieces:1,0,4,-8,4",        /* by far */
    "design:9,10,-1,1:band=0.7",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (specs); i++)
    {
      g_autoptr (ResplineKernel) kernel = make_kernel ("%s", specs[i]);

      assert_decomposes (kernel);
    }
}

static double
flat_density (double frequency, gpointer unused)
{
  return 1;
}

/* With no band, the asymptotic constant. */
static double
score (const ResplineKernel *kernel, double band)
{
  g_autoptr (ResplineAnalysis) analysis = respline_analysis_new (
      kernel, band > 0 ? RESPLINE_METHOD_INTERPOLATE : RESPLINE_METHOD_LEAST_SQUARES, NULL);

  return band > 0 ? respline_analysis_predict (analysis, flat_density, NULL, G_PI * band, 1)
                  : respline_analysis_get_constant (analysis);
}

/* The analysis shares no formula with the designer, so it can judge the neighbours of its choice.
 */
static void
test_no_neighbour_is_better (void)
{
  static const struct
  {
    ResplineClass klass;
    gboolean interpolating;
    const char *band;
  } cases[] = {
    { { 4, 4, 0, 4 }, FALSE, NULL },   { { 5, 7, 2, 6 }, FALSE, NULL },
    { { 4, 5, 0, 4 }, TRUE, NULL },    { { 3, 6, 0, 4 }, TRUE, NULL },
    { { 3, 4, 0, 4 }, FALSE, "0.65" }, { { 3, 4, 0, 1 }, FALSE, "0.8" },
    { { 3, 4, 1, 1 }, TRUE, "0.6" },   { { 5, 6, 0, 4 }, FALSE, "0.5" },
    { { 2, 3, -1, 3 }, FALSE, "1" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const ResplineClass *klass = &cases[i].klass;
      double band = cases[i].band ? g_ascii_strtod (cases[i].band, NULL) : 0;
      g_autoptr (ResplineKernel) best =
          make_kernel ("design:%d,%d,%d,%d%s%s%s", klass->degree, klass->support, klass->regularity,
                       klass->order, cases[i].interpolating ? ":interpolating" : "",
                       band > 0 ? ":band=" : "", band > 0 ? cases[i].band : "");
      g_autoptr (ResplineFlat) flat = respline_flat_new (klass, cases[i].interpolating);
      double least = score (best, band);
      RESPLINE_RATIONAL (nudge);

      g_assert_cmpint (respline_kernel_get_order (best), ==, klass->order);
      g_assert_cmpint (respline_flat_dimension (flat), >, 0);
      for (int way = 0; way < 2 * respline_flat_dimension (flat); way++)
        {
          g_autoptr (ResplinePiecewise) shape =
              respline_piecewise_new (klass->support, klass->degree);

          mpq_set_si (nudge, 1, 1);
          respline_piecewise_add (shape, nudge, best->shape,
                                  (klass->support - respline_kernel_get_support (best)) / 2);
          mpq_set_si (nudge, way % 2 ? 1 : -1, 5000);
          respline_piecewise_add (shape, nudge, respline_flat_column (flat, way / 2), 0);

          g_autoptr (ResplineKernel) neighbour = respline_kernel_new_from_shape ("near", shape);
          g_assert_cmpfloat (score (neighbour, band), >=, least);
        }
    }
}

static void
test_wider_class_is_better (void)
{
  static const char *const nested[] = { "3,4,0,4",  "3,4,0,2",  "3,4,-1,1",  "4,4,-1,1",
                                        "5,6,-1,1", "7,8,-1,1", "7,12,-1,1", "11,16,-1,1" };
  double previous = INFINITY;

  for (size_t i = 0; i < G_N_ELEMENTS (nested); i++)
    {
      g_autoptr (ResplineKernel) kernel = make_kernel ("design:%s:band=0.8", nested[i]);
      double error = score (kernel, 0.8);

      g_assert_cmpfloat (error, <, previous);
      previous = error;
    }
}

static void
test_band_ends_stable (void)
{
  static const char *const specs[] = { "design:2,8,0,2:band=1", "design:6,9,3,0:band=1",
                                       "design:7,8,-1,1:band=1", "design:15,16,12,5:band=1",
                                       "design:7,8,0,8:band=1e-300" };

  for (size_t i = 0; i < G_N_ELEMENTS (specs); i++)
    {
      g_autoptr (ResplineKernel) kernel = make_kernel ("%s", specs[i]);
      g_autoptr (ResplineSettings) settings = respline_settings_new (RESPLINE_PRESET_FAITHFUL);

      respline_settings_set_kernel (settings, kernel);
      for (int method = RESPLINE_METHOD_INTERPOLATE; method <= RESPLINE_METHOD_CONVOLVE; method++)
        {
          g_autoptr (GError) error = NULL;

          respline_settings_set_method (settings, method);

          g_autoptr (ResplinePlan) plan = respline_plan_new_scale (
              settings, (ResplineRect){ 0, 0, 9, 9 }, (ResplineRect){ 0, 0, 5, 5 }, &error);

          g_assert_no_error (error);
          g_assert_nonnull (plan);
        }
    }
}

static void
test_tuned_cubic (void)
{
  g_autoptr (ResplineKernel) named = make_kernel ("tmoms3");
  g_autoptr (ResplineKernel) designed = make_kernel ("design:3,4,0,4:band=0.65");

  assert_relative (score (named, 0.65), score (designed, 0.65), 1e-3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/design/finds-the-published-kernels", test_finds_published);
  g_test_add_func ("/design/basis-spans-each-class", test_basis);
  g_test_add_func ("/design/choice-lies-in-its-class", test_members);
  g_test_add_func ("/design/decomposes-any-pieces", test_decomposes_any);
  g_test_add_func ("/design/no-neighbour-is-better", test_no_neighbour_is_better);
  g_test_add_func ("/design/wider-class-is-better", test_wider_class_is_better);
  g_test_add_func ("/design/extreme-bands-work-with-every-method", test_band_ends_stable);
  g_test_add_func ("/design/tmoms3-is-the-tuned-cubic", test_tuned_cubic);
  return g_test_run ();
}
