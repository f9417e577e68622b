/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/rational.h"

void
respline_rational_add_product (mpq_ptr sum, mpq_srcptr a, mpq_srcptr b)
{
  if (mpq_sgn (a) == 0 || mpq_sgn (b) == 0)
    return;

  RESPLINE_RATIONAL (product);
  mpq_mul (product, a, b);
  mpq_add (sum, sum, product);
}

void
respline_rational_scale (mpq_ptr value, long numerator, unsigned long denominator)
{
  if (mpq_sgn (value) == 0)
    return;

  mpz_mul_si (mpq_numref (value), mpq_numref (value), numerator);
  mpz_mul_ui (mpq_denref (value), mpq_denref (value), denominator);
  mpq_canonicalize (value);
}

char *
respline_rational_to_string (mpq_srcptr value)
{
  size_t digits = mpz_sizeinbase (mpq_numref (value), 10) + mpz_sizeinbase (mpq_denref (value), 10);

  return mpq_get_str (g_malloc (digits + sizeof "-/"), 10, value);
}

ResplineRationals *
respline_rationals_new (int rows, int columns)
{
  ResplineRationals *matrix = g_malloc (sizeof *matrix + sizeof (mpq_t) * rows * columns);

  matrix->rows = rows;
  matrix->columns = columns;
  for (int i = 0; i < rows * columns; i++)
    mpq_init (matrix->cells[i]);
  return matrix;
}

ResplineRationals *
respline_rationals_copy (const ResplineRationals *matrix)
{
  ResplineRationals *copy = respline_rationals_new (matrix->rows, matrix->columns);

  for (int i = 0; i < matrix->rows * matrix->columns; i++)
    mpq_set (copy->cells[i], matrix->cells[i]);
  return copy;
}

void
respline_rationals_free (ResplineRationals *matrix)
{
  if (!matrix)
    return;

  for (int i = 0; i < matrix->rows * matrix->columns; i++)
    mpq_clear (matrix->cells[i]);
  g_free (matrix);
}

ResplineRationals *
respline_rationals_clear_denominators (const ResplineRationals *matrix, mpz_ptr denominator)
{
  ResplineRationals *whole = respline_rationals_new (matrix->rows, matrix->columns);
  int count = matrix->rows * matrix->columns;

  mpz_set_ui (denominator, 1);
  for (int i = 0; i < count; i++)
    if (!mpz_divisible_p (denominator, mpq_denref (matrix->cells[i])))
      mpz_lcm (denominator, denominator, mpq_denref (matrix->cells[i]));

  for (int i = 0; i < count; i++)
    if (mpq_sgn (matrix->cells[i]) != 0)
      {
        mpz_ptr cell = mpq_numref (whole->cells[i]);

        mpz_divexact (cell, denominator, mpq_denref (matrix->cells[i]));
        mpz_mul (cell, cell, mpq_numref (matrix->cells[i]));
      }
  return whole;
}

void
respline_rationals_divide (ResplineRationals *matrix, mpz_srcptr denominator)
{
  for (int i = 0; i < matrix->rows * matrix->columns; i++)
    if (mpq_sgn (matrix->cells[i]) != 0)
      {
        mpz_set (mpq_denref (matrix->cells[i]), denominator);
        mpq_canonicalize (matrix->cells[i]);
      }
}

GStrv
respline_rationals_to_strings (const ResplineRationals *matrix)
{
  int count = matrix->rows * matrix->columns;
  GStrv strings = g_new0 (char *, count + 1);

  for (int i = 0; i < count; i++)
    strings[i] = respline_rational_to_string (matrix->cells[i]);
  return strings;
}

/* Of the rows from @first on, the one that has a cell in @column and the fewest others, as that
 * spreads the fewest into the remaining rows; -1 when none has. */
static int
find_pivot (const ResplineRationals *matrix, int first, int column)
{
  int fewest = G_MAXINT;
  int best = -1;

  for (int row = first; row < matrix->rows; row++)
    if (mpq_sgn (respline_rationals_at (matrix, row, column)) != 0)
      {
        int cells = 0;

        for (int i = column; i < matrix->columns; i++)
          cells += mpq_sgn (respline_rationals_at (matrix, row, i)) != 0;
        if (cells < fewest)
          {
            fewest = cells;
            best = row;
          }
      }
  return best;
}

/* Clears @column in @row with a multiple of @pivot_row, which begins there with a 1. */
static void
eliminate (ResplineRationals *matrix, int row, int pivot_row, int column)
{
  RESPLINE_RATIONAL (factor);

  mpq_neg (factor, respline_rationals_at (matrix, row, column));
  if (mpq_sgn (factor) != 0)
    for (int i = column; i < matrix->columns; i++)
      respline_rational_add_product (respline_rationals_at (matrix, row, i), factor,
                                     respline_rationals_at (matrix, pivot_row, i));
}

int
respline_rationals_reduce (ResplineRationals *equations, int *pivots)
{
  int last = equations->columns - 1;
  int rank = 0;

  for (int column = 0; column < last; column++)
    {
      int found = find_pivot (equations, rank, column);

      if (found < 0)
        continue;

      for (int i = column; i <= last; i++)
        mpq_swap (respline_rationals_at (equations, rank, i),
                  respline_rationals_at (equations, found, i));
      for (int i = last; i >= column; i--)
        mpq_div (respline_rationals_at (equations, rank, i),
                 respline_rationals_at (equations, rank, i),
                 respline_rationals_at (equations, rank, column));
      for (int row = rank + 1; row < equations->rows; row++)
        eliminate (equations, row, rank, column);
      pivots[rank++] = column;
    }

  if (find_pivot (equations, rank, last) >= 0)
    return -1;

  for (int pivot_row = rank - 1; pivot_row > 0; pivot_row--)
    for (int row = 0; row < pivot_row; row++)
      eliminate (equations, row, pivot_row, pivots[pivot_row]);
  return rank;
}

ResplineRationals *
respline_series_multiply (const ResplineRationals *a, const ResplineRationals *b)
{
  ResplineRationals *product = respline_rationals_new (1, a->columns);

  for (int n = 0; n < a->columns; n++)
    for (int k = 0; k <= n && k < b->columns; k++)
      respline_rational_add_product (product->cells[n], a->cells[n - k], b->cells[k]);
  return product;
}

ResplineRationals *
respline_series_divide (const ResplineRationals *a, const ResplineRationals *b)
{
  ResplineRationals *quotient = respline_rationals_new (1, a->columns);

  for (int n = 0; n < a->columns; n++)
    {
      mpq_ptr term = quotient->cells[n];

      for (int k = 1; k <= n && k < b->columns; k++)
        respline_rational_add_product (term, quotient->cells[n - k], b->cells[k]);
      mpq_sub (term, a->cells[n], term);
      mpq_div (term, term, b->cells[0]);
    }
  return quotient;
}

ResplineRationals *
respline_series_power (const ResplineRationals *series, int exponent)
{
  ResplineRationals *power = respline_rationals_new (1, series->columns);

  mpq_set_ui (power->cells[0], 1, 1);
  for (int i = 0; i < ABS (exponent); i++)
    {
      g_autoptr (ResplineRationals) previous = power;

      power = exponent > 0 ? respline_series_multiply (previous, series)
                           : respline_series_divide (previous, series);
    }
  return power;
}
