/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loop that samples a surface along a ray. */

#include "trial.h"

#include <math.h>

static void
weigh_plainly (const ResplineSurface *surface, double position, double *weights)
{
  double fraction = position - floor (position);
  double total = 0;

  for (int tap = 0; tap < surface->taps; tap++)
    {
      weights[tap] = 0;
      for (int power = 0; power <= surface->degree; power++)
        weights[tap] +=
            surface->polynomials[tap * (surface->degree + 1) + power] * pow (fraction - 0.5, power);
      if (surface->at_jump && fraction < RESPLINE_JUMP_WIDTH)
        weights[tap] = surface->at_jump[tap];
      total += weights[tap];
    }
  for (int tap = 0; surface->normalize && tap < surface->taps; tap++)
    weights[tap] /= total;
}

static double
sample_plainly (const ResplineSurface *surface, double x, double y, int channel)
{
  double across[RESPLINE_MAX_WARP_TAPS];
  double down[RESPLINE_MAX_WARP_TAPS];
  int cell = (int) (y + surface->to_cell) * surface->stride +
             (int) (x + surface->to_cell) * surface->channels + channel;
  double value = 0;

  weigh_plainly (surface, x, across);
  weigh_plainly (surface, y, down);
  for (int j = 0; j < surface->taps; j++)
    for (int i = 0; i < surface->taps; i++)
      value += down[j] * across[i] *
               surface->coefficients[((int) y + j) * surface->stride +
                                     ((int) x + i) * surface->channels + channel];

  return surface->lows ? fmin (fmax (value, surface->lows[cell]), surface->highs[cell]) : value;
}

static void
check_sample (Trial *trial)
{
  const int side = 60;
  int taps = pick (trial, 0, 1) ? pick (trial, 2, 4) : pick (trial, 1, RESPLINE_MAX_WARP_TAPS);
  int channels = pick (trial, 1, 5);
  int degree = pick (trial, 0, 7);
  int count = pick (trial, 0, 150);
  int stride = side * channels + RESPLINE_BAND;
  float *polynomials = new_floats (trial, taps * (degree + 1));
  float *at_jump = new_floats (trial, taps);
  ResplineSurface surface = {
    .coefficients = new_floats (trial, side * stride),
    .lows = pick (trial, 0, 1) ? new_floats (trial, side * stride) : NULL,
    .highs = new_floats (trial, side * stride),
    .stride = stride,
    .channels = channels,
    .taps = taps,
    .degree = degree,
    .polynomials = polynomials,
    .at_jump = pick (trial, 0, 1) ? at_jump : NULL,
    .normalize = pick (trial, 0, 1),
    .to_cell = (taps - 1) / 2.0,
  };

  /* Binary fractions, so that positions are exact and some fall on jumps. */
  ResplineRay ray = { 20 + pick (trial, 0, 63) / 64.0, 20 + pick (trial, 0, 63) / 64.0,
                      pick (trial, -8, 8) / 64.0, pick (trial, -8, 8) / 64.0 };
  float *got = new_floats (trial, count * channels + 3);

  /* Weights that sum to about one. */
  for (int i = 0; i < taps * (degree + 1); i++)
    polynomials[i] = (i % (degree + 1) ? polynomials[i] / 4 : 1) / (float) taps;
  for (int tap = 0; tap < taps; tap++)
    at_jump[tap] = (0.5F + at_jump[tap]) / (float) taps;

  trial->loops->warp->sample (got, &surface, ray, count);
  for (int i = 0; i < count; i++)
    for (int c = 0; c < channels; c++)
      g_assert_cmpfloat_with_epsilon (
          got[i * channels + c],
          sample_plainly (&surface, ray.x + i * ray.step_x, ray.y + i * ray.step_y, c), 1e-5);
}

const Check warp_checks[] = {
  { "sample", check_sample },
  { NULL },
};
