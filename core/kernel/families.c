/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/families.h"

#include <math.h>

/* Keeps Lanczos within 1e-9. */
#define FIT_DEGREE 11

/* A fit reads the function this far inside its interval, and so on the right side of a jump. */
#define INSIDE 1e-14

ResplinePiecewise *
respline_family_moms (int degree, const ResplineRationals *weights)
{
  ResplinePiecewise *shape = respline_piecewise_new (degree + 1, degree);

  for (int derivative = 0; derivative < weights->columns; derivative++)
    if (mpq_sgn (weights->cells[derivative]) != 0)
      {
        g_autoptr (ResplinePiecewise) term = respline_piecewise_new_bspline (degree, derivative);

        respline_piecewise_add (shape, weights->cells[derivative], term, 0);
      }
  return shape;
}

/* Blu, Thévenaz and Unser 2001, equation 15. */
ResplinePiecewise *
respline_family_omoms (int degree)
{
  g_autoptr (ResplineRationals) table = respline_rationals_new (degree + 2, degree + 1);
  g_autoptr (ResplineRationals) weights = respline_rationals_new (1, degree + 1);
  RESPLINE_RATIONAL (factor);

  for (int order = 1; order <= degree + 1; order++)
    mpq_set_ui (respline_rationals_at (table, order, 0), 1, 1);
  for (int order = 2; order <= degree; order++)
    {
      mpq_set_ui (factor, 1, 4UL * (4 * order * order - 1));
      for (int power = 2; power <= order; power += 2)
        {
          mpq_ptr next = respline_rationals_at (table, order + 1, power);

          mpq_mul (next, factor, respline_rationals_at (table, order - 1, power - 2));
          mpq_add (next, next, respline_rationals_at (table, order, power));
        }
    }
  for (int power = 0; power <= degree; power++)
    mpq_set (weights->cells[power], respline_rationals_at (table, degree + 1, power));
  return respline_family_moms (degree, weights);
}

/* To interpolate, the weights must undo the B-spline's transform (sinh (s/2) / (s/2))^order. */
ResplinePiecewise *
respline_family_imoms (int degree)
{
  g_autoptr (ResplineRationals) box = respline_rationals_new (1, degree + 1);

  mpq_set_ui (box->cells[0], 1, 1);
  for (int power = 2; power <= degree; power += 2)
    {
      mpq_set (box->cells[power], box->cells[power - 2]);
      respline_rational_scale (box->cells[power], 1, 4UL * power * (power + 1));
    }

  g_autoptr (ResplineRationals) weights = respline_series_power (box, -(degree + 1));
  return respline_family_moms (degree, weights);
}

static ResplinePiecewise *
from_left_half (const ResplineRationals *pieces)
{
  g_autoptr (ResplinePiecewise) half =
      respline_piecewise_new_from_pieces (pieces, 2 * pieces->rows);

  return respline_piecewise_symmetrize (half);
}

/* The cubic Hermite interpolant of an impulse, with that slope at x = 1. */
ResplinePiecewise *
respline_family_keys (mpq_srcptr slope)
{
  static const int fixed[] = { 0, 0, 0, 0, 0, 0, 3, -2 };
  static const int per_slope[] = { 0, 0, 1, -1, 0, -1, 2, -1 };
  g_autoptr (ResplineRationals) pieces = respline_rationals_new (2, 4);
  RESPLINE_RATIONAL (factor);

  for (size_t i = 0; i < G_N_ELEMENTS (fixed); i++)
    {
      mpq_set_si (pieces->cells[i], fixed[i], 1);
      mpq_set_si (factor, per_slope[i], 1);
      respline_rational_add_product (pieces->cells[i], factor, slope);
    }
  return from_left_half (pieces);
}

/* Interpolates at the Chebyshev extrema of [left, left + 1], in powers of x - left. */
static void
fit_piece (ResplineFunction function, const void *data, double left, ResplineRationals *pieces,
           int piece)
{
  double nodes[FIT_DEGREE + 1];
  double terms[FIT_DEGREE + 1];

  for (int i = 0; i <= FIT_DEGREE; i++)
    {
      nodes[i] = (1 - cos (G_PI * i / FIT_DEGREE)) / 2;
      terms[i] = function (left + CLAMP (nodes[i], INSIDE, 1 - INSIDE), data);
    }

  /* Newton's divided differences, then his form multiplied out. */
  for (int level = 1; level <= FIT_DEGREE; level++)
    for (int i = FIT_DEGREE; i >= level; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - level]);
  for (int level = FIT_DEGREE - 1; level >= 0; level--)
    for (int i = level; i < FIT_DEGREE; i++)
      terms[i] -= nodes[level] * terms[i + 1];

  for (int power = 0; power <= FIT_DEGREE; power++)
    mpq_set_d (respline_rationals_at (pieces, piece, power), terms[power]);
}

static double
lanczos (double x, const void *data)
{
  int lobes = *(const int *) data;

  return lobes * sin (G_PI * x) * sin (G_PI * x / lobes) / (G_PI * G_PI * x * x);
}

ResplinePiecewise *
respline_family_lanczos (int lobes)
{
  g_autoptr (ResplineRationals) pieces = respline_rationals_new (lobes, FIT_DEGREE + 1);

  for (int piece = 0; piece < lobes; piece++)
    {
      mpq_ptr linear = respline_rationals_at (pieces, piece, 1);

      /* The first two terms take up the rounding, so the piece ends exactly on 0 or 1. */
      fit_piece (lanczos, &lobes, piece - lobes, pieces, piece);
      mpq_set_ui (respline_rationals_at (pieces, piece, 0), 0, 1);
      mpq_set_ui (linear, piece == lobes - 1, 1);
      for (int power = 2; power <= FIT_DEGREE; power++)
        mpq_sub (linear, linear, respline_rationals_at (pieces, piece, power));
    }
  return from_left_half (pieces);
}

ResplinePiecewise *
respline_family_fit_partition (ResplineFunction function, const void *data, int support)
{
  g_autoptr (ResplineRationals) pieces = respline_rationals_new (support, FIT_DEGREE + 1);
  RESPLINE_RATIONAL (lack);

  for (int piece = 0; piece < support; piece++)
    fit_piece (function, data, piece - support / 2.0, pieces, piece);

  /* The first piece takes up the rounding, and then all are halved to make room for the mirror. */
  for (int power = 0; power <= FIT_DEGREE; power++)
    {
      mpq_set_ui (lack, power == 0, 1);
      for (int piece = 1; piece < support; piece++)
        mpq_sub (lack, lack, respline_rationals_at (pieces, piece, power));
      mpq_set (respline_rationals_at (pieces, 0, power), lack);
    }
  for (int i = 0; i < pieces->rows * pieces->columns; i++)
    mpq_div_2exp (pieces->cells[i], pieces->cells[i], 1);

  g_autoptr (ResplinePiecewise) half = respline_piecewise_new_from_pieces (pieces, support);
  return respline_piecewise_symmetrize (half);
}

ResplineRationals *
respline_family_lambda (int k, int terms)
{
  g_autoptr (ResplineRationals) logarithm = respline_rationals_new (1, terms);

  for (int l = 0; l < terms; l++)
    mpq_set_ui (logarithm->cells[l], 1, l + 1);
  return respline_series_power (logarithm, k);
}

/* Adds weight times the finite difference of that order to one column of jumps. */
static void
add_difference (ResplinePiecewise *shape, int column, int order, mpq_srcptr weight)
{
  RESPLINE_RATIONAL (binomial);

  for (int knot = 0; knot <= order; knot++)
    {
      mpz_bin_uiui (mpq_numref (binomial), order, knot);
      if (knot % 2)
        mpq_neg (binomial, binomial);
      respline_rational_add_product (respline_rationals_at (shape, knot, column), weight, binomial);
    }
}

/* Equation 19. */
ResplinePiecewise *
respline_family_gamma (int k, int n, int boxes)
{
  g_autoptr (ResplineRationals) lambda = respline_family_lambda (k, n - k + 2);
  ResplinePiecewise *shape = respline_piecewise_new (n + boxes, n + boxes);
  mpq_srcptr integral = lambda->cells[n - k + 1];
  RESPLINE_RATIONAL (weight);

  mpq_inv (weight, integral);
  add_difference (shape, n - k + boxes, boxes, weight);
  for (int l = 0; l <= n - k; l++)
    {
      mpq_div (weight, lambda->cells[l], integral);
      mpq_neg (weight, weight);
      add_difference (shape, n + boxes, k + l + boxes, weight);
    }
  return shape;
}
