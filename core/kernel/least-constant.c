/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The kernel whose aliases are the weakest near zero frequency, in exact arithmetic.
 *
 * With s = jω, the kernel's transform F(s) is the sum over n of P_n(s) / s^(n + 1), where P_n is
 * the transform of the jumps of its n-th derivative. P_n repeats every 2πj, so the m-th alias,
 * relative to the signal, is the sum over n of
 *
 *   ratio_n(s) / (s + 1/v)^(n + 1),   with ratio_n = P_n / F and v = 1 / (2πjm).
 *
 * In its expansion in s, each term is a polynomial in v. The first that is not zero, squared and
 * summed over m, is the square of the asymptotic constant. We make it least, and break ties by the
 * next term, and so on. Once the earlier terms are settled, each is linear in the kernel. */

#include "kernel/choose.h"

#include <math.h>

/* A little more than O-MOMS of degree 7 has. */
#define MILD_GAIN 30

typedef struct
{
  ResplineFlat *flat;
  int first;                 /* the first power of s whose term is not zero */
  ResplineRationals *ratios; /* the series ratio_n in row n, as far as it is settled */
  ResplineRationals *sums;   /* the sums of the powers of v over all aliases */
} Search;

/* They are -B(p) / p! with Bernoulli's numbers, so they come from s / (e^s - 1). */
static ResplineRationals *
sum_alias_powers (int terms)
{
  g_autoptr (ResplineRationals) exponential = respline_rationals_new (1, terms);

  for (int power = 0; power < terms; power++)
    {
      mpq_set_si (exponential->cells[power], -1, 1);
      mpz_fac_ui (mpq_denref (exponential->cells[power]), power + 1);
    }
  return respline_series_power (exponential, -1);
}

/* Sets cell n + 1 of @polynomial to what @shape adds to the term of ratio_n with that power. */
static void
expand_ratios (const Search *search, const ResplinePiecewise *shape, int power,
               ResplineRationals *polynomial)
{
  RESPLINE_RATIONAL (factor);

  for (int knot = 0; knot < shape->rows; knot++)
    {
      mpz_set_si (mpq_numref (factor), respline_piecewise_support (shape) - 2 * knot);
      mpz_pow_ui (mpq_numref (factor), mpq_numref (factor), power);
      mpz_fac_ui (mpq_denref (factor), power);
      mpz_mul_2exp (mpq_denref (factor), mpq_denref (factor), power);
      mpq_canonicalize (factor);
      for (int n = 0; n < shape->columns; n++)
        respline_rational_add_product (polynomial->cells[n + 1], factor,
                                       respline_rationals_at (shape, knot, n));
    }

  /* Long division by F, whose terms are the moments. */
  for (int moment = 2; moment <= power - search->first; moment += 2)
    {
      respline_piecewise_moment (factor, shape, moment);
      mpq_neg (factor, factor);
      for (int n = 0; n < shape->columns; n++)
        respline_rational_add_product (polynomial->cells[n + 1], factor,
                                       respline_rationals_at (search->ratios, n, power - moment));
    }
}

/* Adds what the settled terms of the ratios give, through the binomial series of the divisor. */
static void
add_settled_part (const Search *search, int power, ResplineRationals *polynomial)
{
  RESPLINE_RATIONAL (binomial);

  for (int n = 0; n < search->ratios->rows; n++)
    for (int lag = 1; lag <= power - search->first; lag++)
      {
        mpz_bin_uiui (mpq_numref (binomial), n + lag, lag);
        if (lag % 2)
          mpq_neg (binomial, binomial);
        respline_rational_add_product (polynomial->cells[n + 1 + lag], binomial,
                                       respline_rationals_at (search->ratios, n, power - lag));
      }
}

/* Cell n + 1 of the result is the inner product of @polynomial with v^(n + 1) over all aliases. */
static ResplineRationals *
project (const Search *search, const ResplineRationals *polynomial)
{
  ResplineRationals *products = respline_rationals_new (1, search->ratios->rows + 1);

  for (int p = 1; p < products->columns; p++)
    {
      for (int q = 2 - p % 2; q < polynomial->columns; q += 2)
        respline_rational_add_product (products->cells[p], polynomial->cells[q],
                                       search->sums->cells[p + q]);
      if (p % 2)
        mpq_neg (products->cells[p], products->cells[p]);
    }
  return products;
}

/* Keeps the kernels whose term with that power is least: those that solve the normal equations. */
static void
minimize_term (Search *search, int power)
{
  int count = respline_flat_dimension (search->flat);
  int length = search->ratios->rows + 1 + power - search->first;
  g_autoptr (ResplineRationals) equations = respline_rationals_new (count, count + 1);
  g_autoptr (ResplineRationals) settled = respline_rationals_new (1, length);
  g_autoptr (GPtrArray) polynomials =
      g_ptr_array_new_with_free_func ((GDestroyNotify) respline_rationals_free);

  for (int column = 0; column <= count; column++)
    {
      ResplineRationals *polynomial = respline_rationals_new (1, length);

      expand_ratios (search, respline_flat_column (search->flat, column), power, polynomial);
      g_ptr_array_add (polynomials, polynomial);
    }
  add_settled_part (search, power, polynomials->pdata[count]);

  for (int column = 0; column <= count; column++)
    {
      g_autoptr (ResplineRationals) products = project (search, polynomials->pdata[column]);

      for (int row = 0; row < count; row++)
        {
          const ResplineRationals *polynomial = polynomials->pdata[row];

          for (int p = 1; p < products->columns; p++)
            respline_rational_add_product (respline_rationals_at (equations, row, column),
                                           polynomial->cells[p], products->cells[p]);
        }
    }
  respline_flat_restrict (search->flat, equations);

  expand_ratios (search, search->flat->origin, power, settled);
  for (int n = 0; n < search->ratios->rows; n++)
    mpq_set (respline_rationals_at (search->ratios, n, power), settled->cells[n + 1]);
}

/* Of kernels that tie, the shortest gives its pictures soonest. */
static ResplinePiecewise *
find_shortest (const ResplineFlat *ties)
{
  g_autoptr (ResplineFlat) flat = respline_flat_copy (ties);

  for (int knot = 0; knot < flat->origin->rows / 2; knot++)
    {
      int count = respline_flat_dimension (flat);
      g_autoptr (ResplineRationals) equations =
          respline_rationals_new (flat->origin->columns, count + 1);

      for (int n = 0; n < equations->rows; n++)
        for (int column = 0; column <= count; column++)
          mpq_set (respline_rationals_at (equations, n, column),
                   respline_rationals_at (respline_flat_column (flat, column), knot, n));
      if (!respline_flat_restrict (flat, equations))
        break;
    }
  return g_steal_pointer (&flat->origin);
}

/* Each tie that is broken steepens the prefilter. So the answer is the last kernel on the way whose
 * gain is mild, or else the one with the least gain. */
static ResplinePiecewise *
break_ties (Search *search)
{
  g_autoptr (ResplinePiecewise) best = NULL;
  double best_gain = INFINITY;

  for (int power = search->first; power < search->ratios->columns; power++)
    {
      minimize_term (search, power);

      g_autoptr (ResplinePiecewise) shape = find_shortest (search->flat);
      double gain = respline_shape_get_gain (shape);

      if (gain <= MAX (best_gain, MILD_GAIN))
        {
          respline_rationals_free (best);
          best = g_steal_pointer (&shape);
          best_gain = gain;
        }
      if (respline_flat_dimension (search->flat) == 0)
        break;
    }
  return g_steal_pointer (&best);
}

ResplinePiecewise *
respline_choose_least_constant (const ResplineClass *klass, gboolean interpolating)
{
  g_autoptr (ResplineFlat) flat = NULL;
  ResplineClass highest = *klass;

  /* A constant of zero is a higher order, and the class of that order is much the smaller. */
  highest.order = MIN (klass->support, klass->degree + 1);
  while (!(flat = respline_flat_new (&highest, interpolating)))
    if (--highest.order < klass->order)
      return NULL;

  /* This many terms determine a ratio of two polynomials of the degree that is left. */
  int last = highest.order + 2 * (klass->support - highest.order);
  g_autoptr (ResplineRationals) ratios = respline_rationals_new (klass->degree + 1, last + 1);
  g_autoptr (ResplineRationals) sums = sum_alias_powers (2 * (klass->degree + 1) + last + 1);

  return break_ties (&(Search){ flat, highest.order, ratios, sums });
}
