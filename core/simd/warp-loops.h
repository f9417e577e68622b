/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The inner loops of the warps. */

#pragma once

#include <stdbool.h>

#define RESPLINE_MAX_WARP_TAPS 17

/* A block of spline coefficients and the kernel that samples it. The loops read up to a
 * vector past any tap or cell, and three floats before a tap. */
typedef struct
{
  const float *coefficients;
  const float *lows; /* each cell's bounds, laid out likewise; NULL turns the limiter off */
  const float *highs;
  int to_limited; /* from a sample to where its limited value goes; 0 replaces it */
  int stride;
  int channels;
  int taps;
  int degree;
  const float *polynomials; /* per tap, degree + 1 coefficients in the fraction less one half */
  const float *at_jump;     /* per tap, the weight where the fraction is zero; or NULL */
  bool normalize;
  double to_cell; /* from a position to the cell that it lies in */
} ResplineSurface;

/* A position's whole part is its first tap. Neither is negative. */
typedef struct
{
  double x, y;
  double step_x, step_y;
} ResplineRay;

/* A fraction below this is on the jump; callers add half of it to every position. */
#define RESPLINE_JUMP_WIDTH 2e-9

/* Positions as a ray's, once the whole `shift_x` and `shift_y` are added. Both lists hold
 * RESPLINE_SPARE_POINTS spare floats. */
typedef struct
{
  const float *x;
  const float *y;
  int shift_x, shift_y;
} ResplinePoints;

#define RESPLINE_SPARE_POINTS 64

typedef struct
{
  /* Each samples `count` pixels. `to` holds three spare floats. */
  void (*sample) (float *to, const ResplineSurface *surface, ResplineRay ray, int count);
  void (*sample_points) (float *to, const ResplineSurface *surface, ResplinePoints points,
                         int count);

  /* The range of each point's cell, where the surface's coefficients are the samples themselves.
   * Both lists hold three spare floats. */
  void (*bound_points) (float *lows, float *highs, const ResplineSurface *surface,
                        ResplinePoints points, int count);
} ResplineWarpLoops;
