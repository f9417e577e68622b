/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "analysis/transform.h"

#include <math.h>

ResplineRationals *
respline_shape_series (const ResplinePiecewise *shape, int terms)
{
  ResplineRationals *series = respline_rationals_new (1, terms);

  for (int n = 0; n < terms; n++)
    {
      respline_piecewise_moment (series->cells[n], shape, 2 * n);
      if (n % 2)
        mpq_neg (series->cells[n], series->cells[n]);
    }
  return series;
}

ResplineRationals *
respline_taps_series (const ResplineRationals *taps, int terms)
{
  ResplineRationals *series = respline_rationals_new (1, terms);
  RESPLINE_RATIONAL (term);

  mpq_set (series->cells[0], taps->cells[0]);
  for (int k = 1; k < taps->columns; k++)
    {
      mpq_mul_2exp (term, taps->cells[k], 1);
      for (int n = 0; n < terms; n++)
        {
          mpq_add (series->cells[n], series->cells[n], term);
          respline_rational_scale (term, (long) -k * k, (2UL * n + 1) * (2 * n + 2));
        }
    }
  return series;
}

/* Adds the angle of (by_cosine, by_sine), which may be the same numbers, to (cosine, sine). */
static void
turn (mpf_ptr cosine, mpf_ptr sine, mpf_srcptr by_cosine, mpf_srcptr by_sine)
{
  RESPLINE_REAL (across, mpf_get_prec (cosine));
  RESPLINE_REAL (against, mpf_get_prec (cosine));

  mpf_mul (across, cosine, by_sine);
  mpf_mul (against, sine, by_sine);
  mpf_mul (sine, sine, by_cosine);
  mpf_mul (cosine, cosine, by_cosine);
  mpf_add (sine, sine, across);
  mpf_sub (cosine, cosine, against);
}

/* Taylor's series for a small part of the angle, which is then doubled back. */
void
respline_wave_init (ResplineWave *wave, double frequency, mp_bitcnt_t bits)
{
  int exponent;

  frexp (frequency, &exponent);

  int halvings = MAX (0, exponent + 8);

  wave->bits = bits + 2UL * halvings;
  mpf_init2 (wave->frequency, wave->bits);
  mpf_init2 (wave->cosine, wave->bits);
  mpf_init2 (wave->sine, wave->bits);
  mpf_set_d (wave->frequency, frequency);

  RESPLINE_REAL (angle, wave->bits);
  RESPLINE_REAL (term, wave->bits);

  mpf_div_2exp (angle, wave->frequency, halvings + 1);
  mpf_set_ui (term, 1);
  for (mp_bitcnt_t n = 0; n <= wave->bits / (halvings + 1 - exponent) + 1; n++)
    {
      mpf_ptr sum = n % 2 ? wave->sine : wave->cosine;

      (n % 4 < 2 ? mpf_add : mpf_sub) (sum, sum, term);
      mpf_mul (term, term, angle);
      mpf_div_ui (term, term, n + 1);
    }
  for (int i = 0; i < halvings; i++)
    turn (wave->cosine, wave->sine, wave->cosine, wave->sine);
}

void
respline_wave_clear (ResplineWave *wave)
{
  mpf_clears (wave->frequency, wave->cosine, wave->sine, NULL);
}

static void
add_product (mpf_ptr sum, mpq_srcptr exact, mpf_srcptr factor, mpf_ptr scratch)
{
  mpf_set_q (scratch, exact);
  mpf_mul (scratch, scratch, factor);
  mpf_add (sum, sum, scratch);
}

/* A jump of the n-th derivative at x has the transform e^(-jωx) / (jω)^(n + 1). The imaginary parts
 * cancel between each knot and its mirror image. */
void
respline_shape_transform (mpf_ptr value, const ResplinePiecewise *shape, const ResplineWave *wave)
{
  if (mpf_sgn (wave->frequency) == 0)
    {
      RESPLINE_RATIONAL (area);

      respline_piecewise_moment (area, shape, 0);
      mpf_set_q (value, area);
      return;
    }

  int support = respline_piecewise_support (shape);
  RESPLINE_REAL (cosine, wave->bits);
  RESPLINE_REAL (sine, wave->bits);
  RESPLINE_REAL (inverse, wave->bits);
  RESPLINE_REAL (sum, wave->bits);
  RESPLINE_REAL (scratch, wave->bits);

  mpf_ui_div (inverse, 1, wave->frequency);
  mpf_set_ui (value, 0);
  mpf_set_ui (cosine, 1);
  for (int halves = 0; halves <= support; halves++, turn (cosine, sine, wave->cosine, wave->sine))
    {
      if ((support - halves) % 2)
        continue;

      mpf_set_ui (sum, 0);
      for (int n = shape->columns - 1; n >= 0; n--)
        {
          mpq_srcptr jump = respline_rationals_at (shape, (support - halves) / 2, n);

          /* The real parts run sine, -cosine, -sine, cosine. */
          if (n % 2 == 0)
            mpf_neg (sum, sum);
          if (mpq_sgn (jump) != 0)
            add_product (sum, jump, n % 2 ? cosine : sine, scratch);
          mpf_mul (sum, sum, inverse);
        }
      mpf_mul_2exp (sum, sum, halves > 0);
      mpf_add (value, value, sum);
    }
}

void
respline_taps_transform (mpf_ptr value, const ResplineRationals *taps, const ResplineWave *wave)
{
  RESPLINE_REAL (twice_cosine, wave->bits);
  RESPLINE_REAL (previous, wave->bits);
  RESPLINE_REAL (current, wave->bits);
  RESPLINE_REAL (scratch, wave->bits);

  mpf_mul (twice_cosine, wave->cosine, wave->cosine);
  mpf_mul_2exp (twice_cosine, twice_cosine, 2);
  mpf_sub_ui (twice_cosine, twice_cosine, 2);

  /* Chebyshev's recurrence gives 2 cos (kω). */
  mpf_set_ui (previous, 2);
  mpf_set (current, twice_cosine);
  mpf_set_q (value, taps->cells[0]);
  for (int k = 1; k < taps->columns; k++)
    {
      add_product (value, taps->cells[k], current, scratch);
      mpf_mul (scratch, current, twice_cosine);
      mpf_sub (previous, scratch, previous);
      mpf_swap (previous, current);
    }
}
