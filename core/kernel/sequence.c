/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Symmetric sequences and the roots of their z-transforms. */

#include "kernel/private.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define MAX_STEPS 400
#define MAX_TRIES 40

/* Below this share of the taps, a response is rounding error. */
#define NO_RESPONSE 1e-13

typedef struct
{
  int degree;
  long double terms[RESPLINE_MAX_REACH + 1];
} Polynomial;

ResplineSequence
respline_sequence_from_samples (const ResplineRationals *samples)
{
  ResplineSequence sequence = { 0 };

  g_assert (samples->columns <= RESPLINE_MAX_REACH + 1);
  for (int k = 0; k < samples->columns; k++)
    {
      sequence.taps[k] = mpq_get_d (samples->cells[k]);
      if (sequence.taps[k] != 0)
        sequence.reach = k;
    }
  return sequence;
}

double
respline_sequence_response (const ResplineSequence *sequence, double frequency)
{
  double twice_cosine = 2 * cos (frequency);
  double next = 0;
  double after = 0;

  /* Clenshaw's recurrence for a sum of cosines. */
  for (int k = sequence->reach; k > 0; k--)
    {
      double current = 2 * sequence->taps[k] + twice_cosine * next - after;

      after = next;
      next = current;
    }
  return sequence->taps[0] + next * twice_cosine / 2 - after;
}

double
respline_maximize (ResplineFunction function, const void *data, double from, double to)
{
  double greatest = -INFINITY;
  double best = from;

  /* A scan, and then finer ones round its best point. */
  for (int round = 0, steps = 256; round < 12; round++, steps = 8)
    {
      double step = (to - from) / steps;

      for (int i = 0; i <= steps; i++)
        {
          double value = function (from + i * step, data);

          if (value > greatest)
            {
              greatest = value;
              best = from + i * step;
            }
        }
      from = MAX (from, best - step);
      to = MIN (to, best + step);
    }
  return greatest;
}

static double
response (double frequency, const void *sequence)
{
  return respline_sequence_response (sequence, frequency);
}

static double
negated_response (double frequency, const void *sequence)
{
  return -respline_sequence_response (sequence, frequency);
}

void
respline_sequence_range (const ResplineSequence *sequence, double *least, double *greatest)
{
  *least = -respline_maximize (negated_response, sequence, 0, G_PI);
  *greatest = respline_maximize (response, sequence, 0, G_PI);
}

gboolean
respline_sequence_is_invertible (const ResplineSequence *sequence, double max_gain, double max_pole)
{
  double complex roots[RESPLINE_MAX_REACH] = { 0 };
  double least;
  double greatest;

  respline_sequence_range (sequence, &least, &greatest);
  return isfinite (greatest) && least > 0 && least * max_gain > greatest &&
         respline_sequence_roots (sequence, roots) && cabs (roots[0]) <= max_pole;
}

/* The z-transform as a polynomial in y = z + 1/z, which has each pair of roots z, 1/z once. */
static Polynomial
fold (const ResplineSequence *sequence)
{
  Polynomial sum = { sequence->reach, { sequence->taps[0] } };
  Polynomial previous = { 0, { 2 } };
  Polynomial current = { 1, { 0, 1 } }; /* z^k + z^-k */

  for (int k = 1; k <= sequence->reach; k++)
    {
      Polynomial next = { k + 1, { -previous.terms[0] } };

      for (int power = 0; power <= k; power++)
        {
          sum.terms[power] += sequence->taps[k] * current.terms[power];
          if (power < RESPLINE_MAX_REACH)
            next.terms[power + 1] = current.terms[power] - previous.terms[power + 1];
        }
      previous = current;
      current = next;
    }
  return sum;
}

typedef struct
{
  long double complex value, slope, half_curvature;
  long double rounding; /* about how far it may have moved the value */
} Evaluation;

static Evaluation
evaluate (const Polynomial *polynomial, long double complex y)
{
  Evaluation at = { 0 };
  long double radius = cabsl (y);
  long double size = 0;

  for (int power = polynomial->degree; power >= 0; power--)
    {
      at.half_curvature = at.half_curvature * y + at.slope;
      at.slope = at.slope * y + at.value;
      at.value = at.value * y + polynomial->terms[power];
      size = size * radius + fabsl (polynomial->terms[power]);
    }
  at.rounding = LDBL_EPSILON * size;
  return at;
}

static long double complex
laguerre_step (const Evaluation *at, int n)
{
  long double complex pull = at->slope / at->value;
  long double complex bend = pull * pull - 2 * at->half_curvature / at->value;
  long double complex square = (n - 1) * (n * bend - pull * pull);
  long double complex spread = square != 0 ? csqrtl (square) : 0; /* Valgrind's root of 0 is NaN */
  long double complex larger =
      cabsl (pull + spread) >= cabsl (pull - spread) ? pull + spread : pull - spread;

  return larger != 0 ? n / larger : 1;
}

/* Laguerre's method from the origin. It finds a small root, and only dividing by the small ones
 * first keeps the large ones accurate. Where a step does not halve the value, shorter ones are
 * tried, which breaks cycles, and turned ones, which leads off a saddle. */
static long double complex
find_root (const Polynomial *polynomial)
{
  long double complex y = 0;
  Evaluation at = evaluate (polynomial, y);

  for (int steps = 0; steps < MAX_STEPS && cabsl (at.value) > at.rounding / 4; steps++)
    {
      long double complex step = laguerre_step (&at, polynomial->degree);
      long double complex from = y;
      long double goal = cabsl (at.value) / 2;

      for (int tries = 0; tries < MAX_TRIES && cabsl (at.value) > goal; tries++)
        {
          Evaluation next = evaluate (polynomial, from - step);

          if (cabsl (next.value) < cabsl (at.value))
            {
              y = from - step;
              at = next;
            }
          step *= 0.5L + 0.25L * I;
        }
      if (y == from)
        break;
    }
  return y;
}

/* Rounding splits a repeated real root into a complex pair, which is hard to divide by. */
static gboolean
is_real_root (const Polynomial *polynomial, long double complex y)
{
  Evaluation at = evaluate (polynomial, creall (y));

  return polynomial->degree == 1 || fabsl (cimagl (y)) <= DBL_EPSILON * cabsl (y) ||
         (fabsl (cimagl (y)) < cabsl (y) / 4 && cabsl (at.value) <= 4096 * at.rounding);
}

/* Divides by a monic factor, and drops the remainder. */
static void
deflate (Polynomial *polynomial, const Polynomial *factor)
{
  Polynomial quotient = { polynomial->degree - factor->degree, { 0 } };

  for (int power = quotient.degree; power >= 0; power--)
    {
      quotient.terms[power] = polynomial->terms[power + factor->degree];
      for (int k = 0; k < factor->degree; k++)
        polynomial->terms[power + k] -= quotient.terms[power] * factor->terms[k];
    }
  *polynomial = quotient;
}

/* The z inside the unit circle with z + 1/z = y. */
static double complex
unfold (long double complex y)
{
  long double complex spread = csqrtl ((y - 2) * (y + 2));

  return (double complex) (2 /
                           (cabsl (y + spread) >= cabsl (y - spread) ? y + spread : y - spread));
}

static int
compare_roots (const void *first, const void *second)
{
  double complex a = *(const double complex *) first;
  double complex b = *(const double complex *) second;

  if (cabs (a) != cabs (b))
    return cabs (a) < cabs (b) ? 1 : -1;
  return (creal (a) < creal (b)) - (creal (a) > creal (b));
}

/* The roots are not polished against the whole polynomial: that would move each of a repeated
 * root's copies on its own, and their product would no longer be the sequence. */
gboolean
respline_sequence_roots (const ResplineSequence *sequence, double complex *roots)
{
  Polynomial polynomial = fold (sequence);
  double complex upper[RESPLINE_MAX_REACH];
  double size = 0;
  int count = 0;

  while (polynomial.degree > 0)
    {
      long double complex y = find_root (&polynomial);
      long double real = creall (y);

      if (is_real_root (&polynomial, y))
        {
          upper[count++] = creal (unfold (real));
          if (fabsl (real) <= 2)
            return FALSE;
          deflate (&polynomial, &(Polynomial){ 1, { -real, 1 } });
        }
      else
        {
          double complex z = unfold (y);

          upper[count++] = creal (z) + I * MAX (fabs (cimag (z)), DBL_MIN);
          deflate (&polynomial, &(Polynomial){ 2, { creall (y * conjl (y)), -2 * real, 1 } });
        }
    }

  for (int k = 0; k <= sequence->reach; k++)
    size += fabs (sequence->taps[k]);

  qsort (upper, count, sizeof *upper, compare_roots);
  for (int i = 0; i < count; i++)
    {
      /* Rounding splits a double root on the circle into a pair just off it. */
      if (fabs (respline_sequence_response (sequence, carg (upper[i]))) <= NO_RESPONSE * size)
        return FALSE;
      *roots++ = upper[i];
      if (cimag (upper[i]) != 0)
        *roots++ = conj (upper[i]);
    }
  return size > 0;
}
