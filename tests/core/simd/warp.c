/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loops that sample a surface, and find where to. */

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
sample_plainly (const ResplineSurface *surface, double x, double y, int channel, gboolean limited)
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

  return limited ? fmin (fmax (value, surface->lows[cell]), surface->highs[cell]) : value;
}

static void
sample_as_points (Trial *trial, float *to, const ResplineSurface *surface, ResplineRay ray,
                  int count)
{
  float *x = new_floats (trial, count + RESPLINE_SPARE_POINTS);
  float *y = new_floats (trial, count + RESPLINE_SPARE_POINTS);
  ResplinePoints points = { x, y, pick (trial, -300, 0), pick (trial, -300, 0) };

  for (int i = 0; i < count; i++)
    {
      x[i] = (float) (ray.x + i * ray.step_x - points.shift_x);
      y[i] = (float) (ray.y + i * ray.step_y - points.shift_y);
    }
  trial->loops->warp->sample_points (to, surface, points, count);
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
    .to_limited = pick (trial, 0, 1) ? count * channels + 3 : 0,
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
  float *got = new_floats (trial, surface.to_limited + count * channels + 3);

  /* Weights that sum to about one. */
  for (int i = 0; i < taps * (degree + 1); i++)
    polynomials[i] = (i % (degree + 1) ? polynomials[i] / 4 : 1) / (float) taps;
  for (int tap = 0; tap < taps; tap++)
    at_jump[tap] = (0.5F + at_jump[tap]) / (float) taps;

  if (pick (trial, 0, 1))
    trial->loops->warp->sample (got, &surface, ray, count);
  else
    sample_as_points (trial, got, &surface, ray, count);
  for (int i = 0; i < count; i++)
    for (int c = 0; c < channels; c++)
      {
        const float *value = got + (gssize) i * channels + c;
        double x = ray.x + i * ray.step_x;
        double y = ray.y + i * ray.step_y;

        if (surface.lows)
          g_assert_cmpfloat_with_epsilon (value[surface.to_limited],
                                          sample_plainly (&surface, x, y, c, TRUE), 1e-5);
        if (!surface.lows || surface.to_limited > 0)
          g_assert_cmpfloat_with_epsilon (*value, sample_plainly (&surface, x, y, c, FALSE), 1e-5);
      }
}

static void
check_project (Trial *trial)
{
  const float *random = new_floats (trial, 8);
  const double back[9] = { 1 + random[0],    random[1],        900 * random[2],
                           random[3],        1 + random[4],    -900 * random[5],
                           1e-4 * random[6], 1e-4 * random[7], 1 };
  ResplineStretch stretch = { pick (trial, 0, 99), 0.8, pick (trial, 0, 999),
                              pick (trial, 0, 999) };
  ResplinePlaces places;

  trial->loops->places->project (&places, back, stretch);
  for (int i = 0; i < RESPLINE_PLACES; i++)
    {
      double x = stretch.origin + (stretch.first + i + 0.5) * stretch.step;
      double at[3][2];

      for (int k = 0; k < 6; k++)
        {
          const double *row = back + (gssize) 3 * (k % 2);
          double near_x = x + (k / 2 == 1) * 1e-3;
          double near_y = stretch.y + (k / 2 == 2) * 1e-3;

          at[k / 2][k % 2] = (row[0] * near_x + row[1] * near_y + row[2]) /
                             (back[6] * near_x + back[7] * near_y + 1);
        }
      g_assert_cmpfloat (hypot (places.u[i] - at[0][0], places.v[i] - at[0][1]), <, 1e-9);
      g_assert_cmpfloat_with_epsilon (places.ux[i], 1e3 * (at[1][0] - at[0][0]), 1e-5);
      g_assert_cmpfloat_with_epsilon (places.vx[i], 1e3 * (at[1][1] - at[0][1]), 1e-5);
      g_assert_cmpfloat_with_epsilon (places.uy[i], 1e3 * (at[2][0] - at[0][0]), 1e-5);
      g_assert_cmpfloat_with_epsilon (places.vy[i], 1e3 * (at[2][1] - at[0][1]), 1e-5);
    }
}

static void
check_bound_points (Trial *trial)
{
  const int side = 20;
  int channels = pick (trial, 1, 5);
  int count = pick (trial, 0, 150);
  int stride = side * channels + RESPLINE_BAND;
  ResplineSurface surface = { .coefficients = new_floats (trial, side * stride),
                              .stride = stride,
                              .channels = channels,
                              .to_cell = pick (trial, 0, 3) / 2.0 };
  float *x = new_floats (trial, count + RESPLINE_SPARE_POINTS);
  float *y = new_floats (trial, count + RESPLINE_SPARE_POINTS);
  float *lows = new_floats (trial, count * channels + 3);
  float *highs = new_floats (trial, count * channels + 3);

  for (int i = 0; i < count; i++)
    {
      x[i] = (float) pick (trial, 0, 600) / 64;
      y[i] = (float) pick (trial, 200, 800) / 64;
    }
  trial->loops->warp->bound_points (lows, highs, &surface, (ResplinePoints){ x, y, 2, -3 }, count);
  for (int i = 0; i < count * channels; i++)
    {
      const float *cell = surface.coefficients + i % channels +
                          (gssize) (x[i / channels] + 2 + surface.to_cell) * channels +
                          (gssize) (y[i / channels] - 3 + surface.to_cell) * stride;
      const float *below = cell + stride;

      g_assert_cmpfloat (
          lows[i], ==, fminf (fminf (cell[0], cell[channels]), fminf (below[0], below[channels])));
      g_assert_cmpfloat (
          highs[i], ==, fmaxf (fmaxf (cell[0], cell[channels]), fmaxf (below[0], below[channels])));
    }
}

static double
cubic_at (const double *terms, double sample)
{
  return terms[0] + sample * (terms[1] + sample * (terms[2] + sample * terms[3]));
}

/* Cubics through the knots of a cubic are that cubic. A float below 512 rounds by 1.5e-5. */
static void
check_between (Trial *trial)
{
  const float *random = new_floats (trial, 4);
  const double terms[] = { 4e5 * (random[0] - 0.5), 4 * (random[1] - 0.5), 1e-3 * random[2],
                           -1e-5 * random[3] };
  double *knots = new_bytes (trial, sizeof (double) * RESPLINE_PIECE_KNOTS);
  float *got = new_floats (trial, RESPLINE_PIECE);
  int origin;

  for (int k = 0; k < RESPLINE_PIECE_KNOTS; k++)
    knots[k] = cubic_at (terms, (k - 1) * RESPLINE_KNOT_SPACING);
  origin = trial->loops->places->between (got, knots, -1.5);
  for (int i = 0; i < RESPLINE_PIECE; i++)
    {
      g_assert_cmpfloat (got[i], >, 0);
      g_assert_cmpfloat_with_epsilon ((double) got[i] + origin, cubic_at (terms, i) - 1.5, 4e-5);
    }
}

static void
check_follow (Trial *trial)
{
  int count = pick (trial, 1, 200);
  int length = pick (trial, 1, count);
  int *keys = new_bytes (trial, sizeof (int) * count);
  const float *x = new_floats (trial, count);
  const float *y = new_floats (trial, count);
  float got[4] = { 0.5F, 0.5F, 0.5F, 0.5F };
  float want[4] = { 0.5F, 0.5F, 0.5F, 0.5F };

  for (int i = 0; i < count; i++)
    keys[i] = i == length ? 8 : 7;
  for (int i = 0; i < 4 * length; i++)
    want[i % 4] = (i % 4 < 2 ? fminf : fmaxf) (want[i % 4], (i % 2 ? y : x)[i / 4]);
  g_assert_cmpint (trial->loops->addresses->follow (keys, x, y, count, got), ==, length);
  g_assert_cmpmem (got, sizeof got, want, sizeof want);
}

const Check warp_checks[] = {
  { "project", check_project },
  { "between", check_between },
  { "bound-points", check_bound_points },
  { "follow", check_follow },
  { "sample", check_sample },
  { NULL },
};
