/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Matrices and power series of exact fractions. */

#pragma once

#include <glib.h>
#include <gmp.h>

static inline void
respline_rational_clear (mpq_t *value)
{
  mpq_clear (*value);
}

/* Declares a fraction that starts at zero and is freed with its scope. */
#define RESPLINE_RATIONAL(name)                                                                    \
  __attribute__ ((cleanup (respline_rational_clear)))                                              \
  mpq_t name; /* NOLINT(bugprone-macro-parentheses) */                                             \
  mpq_init (name)

/* sum += a * b */
void respline_rational_add_product (mpq_ptr sum, mpq_srcptr a, mpq_srcptr b);

/* value *= numerator / denominator */
void respline_rational_scale (mpq_ptr value, long numerator, unsigned long denominator);

char *respline_rational_to_string (mpq_srcptr value);

typedef struct
{
  int rows;
  int columns;
  mpq_t cells[];
} ResplineRationals;

/* All zeros. */
ResplineRationals *respline_rationals_new (int rows, int columns);

ResplineRationals *respline_rationals_copy (const ResplineRationals *matrix);

void respline_rationals_free (ResplineRationals *matrix);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplineRationals, respline_rationals_free)

static inline mpq_ptr
respline_rationals_at (const ResplineRationals *matrix, int row, int column)
{
  return (mpq_ptr) matrix->cells[row * matrix->columns + column];
}

/* The cells times their common denominator, which goes to @denominator. Sums of products of whole
 * numbers need no greatest common divisors, which is where fractions spend their time. */
ResplineRationals *respline_rationals_clear_denominators (const ResplineRationals *matrix,
                                                          mpz_ptr denominator);

/* Divides a matrix of whole numbers. */
void respline_rationals_divide (ResplineRationals *matrix, mpz_srcptr denominator);

/* The cells as reduced fractions, row by row. */
GStrv respline_rationals_to_strings (const ResplineRationals *matrix);

/* Takes each row as an equation whose right side is the last column, and brings them to reduced
 * row echelon form. Row i then begins in the column pivots[i]. Returns the number of such rows, or
 * -1 when the equations contradict each other. */
int respline_rationals_reduce (ResplineRationals *equations, int *pivots);

/* A power series is a matrix of one row, from the constant term up. Results have as many terms as
 * the first operand. */

ResplineRationals *respline_series_multiply (const ResplineRationals *a,
                                             const ResplineRationals *b);

/* @b's constant term must not be zero. */
ResplineRationals *respline_series_divide (const ResplineRationals *a, const ResplineRationals *b);

ResplineRationals *respline_series_power (const ResplineRationals *series, int exponent);
