/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/piecewise.h"

ResplinePiecewise *
respline_piecewise_new (int support, int degree)
{
  return respline_rationals_new (support + 1, degree + 1);
}

ResplinePiecewise *
respline_piecewise_new_bspline (int degree, int derivative)
{
  ResplinePiecewise *shape = respline_piecewise_new (degree + 1, degree - derivative);

  for (int knot = 0; knot <= degree + 1; knot++)
    {
      mpq_ptr jump = respline_rationals_at (shape, knot, degree - derivative);

      mpz_bin_uiui (mpq_numref (jump), degree + 1, knot);
      if (knot % 2)
        mpq_neg (jump, jump);
    }
  return shape;
}

/* Turns the polynomial p(x), of whole coefficients, into p(x + 1). */
static void
advance (ResplineRationals *polynomial)
{
  for (int low = 0; low < polynomial->columns - 1; low++)
    for (int power = polynomial->columns - 2; power >= low; power--)
      mpz_add (mpq_numref (polynomial->cells[power]), mpq_numref (polynomial->cells[power]),
               mpq_numref (polynomial->cells[power + 1]));
}

ResplinePiecewise *
respline_piecewise_new_from_pieces (const ResplineRationals *pieces, int support)
{
  RESPLINE_RATIONAL (denominator);
  RESPLINE_RATIONAL (factorial);
  g_autoptr (ResplineRationals) whole =
      respline_rationals_clear_denominators (pieces, mpq_numref (denominator));
  g_autoptr (ResplineRationals) running = respline_rationals_new (1, pieces->columns);
  ResplinePiecewise *shape = respline_piecewise_new (support, pieces->columns - 1);

  for (int knot = 0; knot <= pieces->rows; knot++)
    {
      for (int power = 0; power < pieces->columns; power++)
        {
          mpq_ptr jump = respline_rationals_at (shape, knot, power);

          mpq_swap (jump, running->cells[power]);
          if (knot < pieces->rows)
            mpq_set (running->cells[power], respline_rationals_at (whole, knot, power));
          mpq_sub (jump, running->cells[power], jump);
          mpz_fac_ui (mpq_numref (factorial), power);
          mpq_mul (jump, jump, factorial);
        }
      advance (running);
    }
  respline_rationals_divide (shape, mpq_numref (denominator));
  return shape;
}

/* The jumps of the coefficients of (2x)^n, as whole numbers over @denominator. With twice the
 * variable, half a step is a whole one. */
static ResplineRationals *
coefficient_jumps (const ResplinePiecewise *shape, mpz_ptr denominator)
{
  ResplineRationals *jumps = respline_rationals_clear_denominators (shape, denominator);
  RESPLINE_RATIONAL (scale);

  mpq_set_ui (scale, 1, 1);
  for (int power = shape->columns - 1; power > 0; power--)
    {
      mpz_mul_ui (mpq_numref (scale), mpq_numref (scale), 2UL * power);
      for (int knot = 0; knot < shape->rows; knot++)
        {
          mpz_ptr jump = mpq_numref (respline_rationals_at (jumps, knot, power - 1));

          mpz_mul (jump, jump, mpq_numref (scale));
        }
    }
  mpz_mul (denominator, denominator, mpq_numref (scale));
  return jumps;
}

ResplineRationals *
respline_piecewise_to_pieces (const ResplinePiecewise *shape, gboolean about_middle)
{
  RESPLINE_RATIONAL (denominator);
  g_autoptr (ResplineRationals) jumps = coefficient_jumps (shape, mpq_numref (denominator));
  g_autoptr (ResplineRationals) running = respline_rationals_new (1, shape->columns);
  ResplineRationals *pieces = respline_rationals_new (shape->rows - 1, shape->columns);

  for (int knot = 0; knot < pieces->rows; knot++)
    {
      for (int power = 0; power < shape->columns; power++)
        mpq_add (running->cells[power], running->cells[power],
                 respline_rationals_at (jumps, knot, power));
      if (about_middle)
        advance (running);
      for (int power = 0; power < shape->columns; power++)
        mpq_mul_2exp (respline_rationals_at (pieces, knot, power), running->cells[power], power);
      if (!about_middle)
        advance (running);
      advance (running);
    }
  respline_rationals_divide (pieces, mpq_numref (denominator));
  return pieces;
}

void
respline_piecewise_add (ResplinePiecewise *sum, mpq_srcptr weight, const ResplinePiecewise *term,
                        int shift)
{
  g_assert (term->rows + shift <= sum->rows && term->columns <= sum->columns);

  for (int knot = 0; knot < term->rows; knot++)
    for (int n = 0; n < term->columns; n++)
      respline_rational_add_product (respline_rationals_at (sum, knot + shift, n), weight,
                                     respline_rationals_at (term, knot, n));
}

ResplinePiecewise *
respline_piecewise_symmetrize (const ResplinePiecewise *shape)
{
  ResplinePiecewise *sum = respline_rationals_new (shape->rows, shape->columns);

  for (int knot = 0; knot < shape->rows; knot++)
    for (int n = 0; n < shape->columns; n++)
      (n % 2 ? mpq_add : mpq_sub) (respline_rationals_at (sum, knot, n),
                                   respline_rationals_at (shape, knot, n),
                                   respline_rationals_at (shape, shape->rows - 1 - knot, n));
  return sum;
}

ResplinePiecewise *
respline_piecewise_convolve (const ResplinePiecewise *a, const ResplinePiecewise *b)
{
  RESPLINE_RATIONAL (below_a);
  RESPLINE_RATIONAL (below_b);
  g_autoptr (ResplineRationals) whole_a =
      respline_rationals_clear_denominators (a, mpq_numref (below_a));
  g_autoptr (ResplineRationals) whole_b =
      respline_rationals_clear_denominators (b, mpq_numref (below_b));
  ResplinePiecewise *product =
      respline_rationals_new (a->rows + b->rows - 1, a->columns + b->columns);

  for (int i = 0; i < a->rows * a->columns; i++)
    if (mpq_sgn (whole_a->cells[i]) != 0)
      for (int knot = 0; knot < b->rows; knot++)
        for (int n = 0; n < b->columns; n++)
          mpz_addmul (mpq_numref (respline_rationals_at (product, i / a->columns + knot,
                                                         i % a->columns + n + 1)),
                      mpq_numref (whole_a->cells[i]),
                      mpq_numref (respline_rationals_at (whole_b, knot, n)));

  mpq_mul (below_a, below_a, below_b);
  respline_rationals_divide (product, mpq_numref (below_a));
  return product;
}

/* The smallest block of cells that holds every jump. */
typedef struct
{
  int first_knot, last_knot;
  int lowest, highest;
} Extent;

static Extent
find_extent (const ResplinePiecewise *shape)
{
  Extent extent = { shape->rows, 0, shape->columns, 0 };

  for (int knot = 0; knot < shape->rows; knot++)
    for (int n = 0; n < shape->columns; n++)
      if (mpq_sgn (respline_rationals_at (shape, knot, n)) != 0)
        extent = (Extent){ MIN (extent.first_knot, knot), knot, MIN (extent.lowest, n),
                           MAX (extent.highest, n) };
  return extent;
}

ResplinePiecewise *
respline_piecewise_trim (const ResplinePiecewise *shape)
{
  Extent extent = find_extent (shape);
  ResplinePiecewise *trimmed =
      respline_piecewise_new (extent.last_knot - extent.first_knot, extent.highest);

  for (int knot = 0; knot < trimmed->rows; knot++)
    for (int n = 0; n < trimmed->columns; n++)
      mpq_set (respline_rationals_at (trimmed, knot, n),
               respline_rationals_at (shape, extent.first_knot + knot, n));
  return trimmed;
}

int
respline_piecewise_regularity (const ResplinePiecewise *shape)
{
  return find_extent (shape).lowest - 1;
}

/* Each order is a factor box in the function, and so a factor 1 - z in every column of jumps.
 * Running sums divide by it. */
int
respline_piecewise_order (const ResplinePiecewise *shape)
{
  RESPLINE_RATIONAL (denominator);
  g_autoptr (ResplineRationals) sums =
      respline_rationals_clear_denominators (shape, mpq_numref (denominator));
  int support = respline_piecewise_support (shape);

  for (int order = 0; order < support; order++)
    {
      for (int i = sums->columns; i < sums->rows * sums->columns; i++)
        mpz_add (mpq_numref (sums->cells[i]), mpq_numref (sums->cells[i]),
                 mpq_numref (sums->cells[i - sums->columns]));
      for (int n = 0; n < sums->columns; n++)
        if (mpq_sgn (respline_rationals_at (sums, support, n)) != 0)
          return order;
    }
  return support;
}

ResplineRationals *
respline_piecewise_samples (const ResplinePiecewise *shape)
{
  RESPLINE_RATIONAL (denominator);
  RESPLINE_RATIONAL (term);
  g_autoptr (ResplineRationals) jumps = coefficient_jumps (shape, mpq_numref (denominator));
  int support = respline_piecewise_support (shape);
  ResplineRationals *samples = respline_rationals_new (1, support / 2 + 1);

  /* The sums are doubled, so that half a jump is a whole number too. */
  for (int k = 0; k < samples->columns; k++)
    for (int knot = 0, halves = support - 2 * k; halves >= 0; knot++, halves -= 2)
      {
        mpq_set_ui (term, 0, 1);
        for (int power = shape->columns - 1; power >= 0; power--)
          {
            mpz_mul_ui (mpq_numref (term), mpq_numref (term), halves);
            mpz_add (mpq_numref (term), mpq_numref (term),
                     mpq_numref (respline_rationals_at (jumps, knot, power)));
          }
        mpz_addmul_ui (mpq_numref (samples->cells[k]), mpq_numref (term), halves > 0 ? 2 : 1);
      }
  mpq_mul_2exp (denominator, denominator, 1);
  respline_rationals_divide (samples, mpq_numref (denominator));
  return samples;
}

/* Integrating by parts until only the jumps are left. */
void
respline_piecewise_moment (mpq_ptr moment, const ResplinePiecewise *shape, int power)
{
  RESPLINE_RATIONAL (denominator);
  RESPLINE_RATIONAL (sum);
  RESPLINE_RATIONAL (lever);
  g_autoptr (ResplineRationals) jumps =
      respline_rationals_clear_denominators (shape, mpq_numref (denominator));

  mpq_set_ui (sum, 0, 1);
  for (int n = 0; n < shape->columns; n++)
    {
      int exponent = power + n + 1;

      mpz_mul_ui (mpq_numref (sum), mpq_numref (sum), 2UL * exponent);
      for (int knot = 0; knot < shape->rows; knot++)
        {
          mpz_set_si (mpq_numref (lever), 2 * knot - respline_piecewise_support (shape));
          mpz_pow_ui (mpq_numref (lever), mpq_numref (lever), exponent);
          (n % 2 ? mpz_addmul : mpz_submul) (mpq_numref (sum), mpq_numref (lever),
                                             mpq_numref (respline_rationals_at (jumps, knot, n)));
        }
    }
  mpz_fac_ui (mpq_numref (lever), power + shape->columns);
  mpq_mul (denominator, denominator, lever);
  mpq_mul_2exp (denominator, denominator, power + shape->columns);
  mpq_div (moment, sum, denominator);
}
