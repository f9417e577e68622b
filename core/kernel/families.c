/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/families.h"

#include <math.h>

/* The least that keeps Lanczos within 1e-9. */
#define LANCZOS_DEGREE 11

ResplinePiecewise *
respline_family_moms (int degree, const ResplineMatrix *weights)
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
  g_autoptr (ResplineMatrix) older = respline_matrix_new (1, degree + 1);
  g_autoptr (ResplineMatrix) weights = respline_matrix_new (1, degree + 1);

  mpq_set_ui (older->cells[0], 1, 1);
  mpq_set_ui (weights->cells[0], 1, 1);
  for (int order = 2; order <= degree; order++)
    for (int power = degree; power >= 2; power--)
      {
        mpq_set (older->cells[power], weights->cells[power]);
        respline_rational_scale (older->cells[power - 2], 1, 4UL * (4 * order * order - 1));
        mpq_add (weights->cells[power], weights->cells[power], older->cells[power - 2]);
        mpq_set (older->cells[power - 2], weights->cells[power - 2]);
      }
  return respline_family_moms (degree, weights);
}

/* To interpolate, the weights must undo the B-spline's transform (sinh (s/2) / (s/2))^order. */
ResplinePiecewise *
respline_family_imoms (int degree)
{
  g_autoptr (ResplineMatrix) box = respline_matrix_new (1, degree + 1);

  mpq_set_ui (box->cells[0], 1, 1);
  for (int power = 2; power <= degree; power += 2)
    {
      mpq_set (box->cells[power], box->cells[power - 2]);
      respline_rational_scale (box->cells[power], 1, 4UL * power * (power + 1));
    }

  g_autoptr (ResplineMatrix) weights = respline_series_power (box, -(degree + 1));
  return respline_family_moms (degree, weights);
}

static ResplinePiecewise *
from_left_half (const ResplineMatrix *pieces)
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
  g_autoptr (ResplineMatrix) pieces = respline_matrix_new (2, 4);
  RESPLINE_RATIONAL (factor);

  for (size_t i = 0; i < G_N_ELEMENTS (fixed); i++)
    {
      mpq_set_si (pieces->cells[i], fixed[i], 1);
      mpq_set_si (factor, per_slope[i], 1);
      respline_rational_add_product (pieces->cells[i], factor, slope);
    }
  return from_left_half (pieces);
}

static double
lanczos (double x, int lobes)
{
  return lobes * sin (G_PI * x) * sin (G_PI * x / lobes) / (G_PI * G_PI * x * x);
}

/* Interpolates Lanczos on [left, left + 1] at the Chebyshev extrema, in powers of x - left. */
static void
fit_lanczos (int left, int lobes, double *coefficients)
{
  double nodes[LANCZOS_DEGREE + 1];

  for (int i = 0; i <= LANCZOS_DEGREE; i++)
    {
      nodes[i] = (1 - cos (G_PI * i / LANCZOS_DEGREE)) / 2;
      if (i % LANCZOS_DEGREE == 0)
        coefficients[i] = i > 0 && left == -1;
      else
        coefficients[i] = lanczos (left + nodes[i], lobes);
    }

  /* Newton's divided differences, then his form multiplied out. */
  for (int level = 1; level <= LANCZOS_DEGREE; level++)
    for (int i = LANCZOS_DEGREE; i >= level; i--)
      coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - level]);
  for (int level = LANCZOS_DEGREE - 1; level >= 0; level--)
    for (int i = level; i < LANCZOS_DEGREE; i++)
      coefficients[i] -= nodes[level] * coefficients[i + 1];
}

ResplinePiecewise *
respline_family_lanczos (int lobes)
{
  g_autoptr (ResplineMatrix) pieces = respline_matrix_new (lobes, LANCZOS_DEGREE + 1);

  for (int piece = 0; piece < lobes; piece++)
    {
      mpq_ptr linear = respline_matrix_at (pieces, piece, 1);
      double coefficients[LANCZOS_DEGREE + 1];

      /* The linear term takes up the rounding, so the piece ends exactly on 0 or 1. */
      fit_lanczos (piece - lobes, lobes, coefficients);
      mpq_set_ui (linear, piece == lobes - 1, 1);
      for (int power = 2; power <= LANCZOS_DEGREE; power++)
        {
          mpq_set_d (respline_matrix_at (pieces, piece, power), coefficients[power]);
          mpq_sub (linear, linear, respline_matrix_at (pieces, piece, power));
        }
    }
  return from_left_half (pieces);
}

ResplineMatrix *
respline_family_lambda (int k, int terms)
{
  g_autoptr (ResplineMatrix) logarithm = respline_matrix_new (1, terms);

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
      respline_rational_add_product (respline_matrix_at (shape, knot, column), weight, binomial);
    }
}

/* Equation 19. */
ResplinePiecewise *
respline_family_gamma (int k, int n, int boxes)
{
  g_autoptr (ResplineMatrix) lambda = respline_family_lambda (k, n - k + 2);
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
