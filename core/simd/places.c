/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loops that find where samples lie. */

#include "each-place.h"

#include <math.h>

/* Steeper slopes all reach the last level, and products of these stay finite. */
#define STEEPEST 1e9F

/* The nearest that a sample comes to the horizon, in pixels of the result. */
#define BY_THE_HORIZON 1e-3

/* Two steps of a map continue each other if they differ by at most this share of the shorter, and
 * this many pixels. */
#define AGREEING_SHARE 0.5F
#define AGREEING_PIXELS 2.0F

/* A pixel that lacks less is covered: the rest is the error of taking a curve for a line. */
#define COVERED 0.998F

TEMPLATE void
bound_slopes (float *slopes)
{
  for (int i = 0; i < RESPLINE_PLACES; i += LANES)
    store (slopes + i,
           vector_min (vector_max (load (slopes + i), splat (-STEEPEST)), splat (STEEPEST)));
}

static void
project (ResplinePlaces *restrict places, const double *restrict back, ResplineStretch stretch)
{
  const double u_start = back[1] * stretch.y + back[2];
  const double v_start = back[4] * stretch.y + back[5];
  const double w_start = back[7] * stretch.y + back[8];
  const double least = BY_THE_HORIZON * (fabs (back[6]) + fabs (back[7]));

  EACH_PLACE (i)
    {
      double x = stretch.origin + (stretch.first + i + 0.5) * stretch.step;
      double w = back[6] * x + w_start;
      double scale = 1 / GREATER (w, least);
      double u = (back[0] * x + u_start) * scale;
      double v = (back[3] * x + v_start) * scale;

      places->u[i] = u;
      places->v[i] = v;
      places->ux[i] = (float) (back[0] - u * back[6]) * (float) scale;
      places->uy[i] = (float) (back[1] - u * back[7]) * (float) scale;
      places->vx[i] = (float) (back[3] - v * back[6]) * (float) scale;
      places->vy[i] = (float) (back[4] - v * back[7]) * (float) scale;
    }
  bound_slopes (places->ux);
  bound_slopes (places->uy);
  bound_slopes (places->vx);
  bound_slopes (places->vy);
}

/* A lens stretches by `ratio` round its centre and by `slope` away from it. */
static void
bend (ResplinePlaces *restrict places, const ResplineRadial *restrict radial)
{
  const ResplineRadial lens = *radial;
  const double *terms = lens.terms;
  const double per_unit = 1 / lens.unit;

  EACH_PLACE (i)
    {
      double x = (places->u[i] - lens.x) * per_unit;
      double y = (places->v[i] - lens.y) * per_unit;
      double r = sqrt (x * x + y * y + TINY);
      double per_r = 1 / r;
      double near_ratio = terms[0] + r * (terms[1] + r * (terms[2] + r * terms[3]));
      double near_slope = terms[0] + r * (2 * terms[1] + r * (3 * terms[2] + r * 4 * terms[3]));
      double ratio = r < lens.limit ? near_ratio : lens.slope + lens.offset * per_r;
      float extra = (float) ((r < lens.limit ? near_slope : lens.slope) - ratio);
      float cosine = (float) (x * per_r);
      float sine = (float) (y * per_r);
      float outward_x = extra * (cosine * places->ux[i] + sine * places->vx[i]);
      float outward_y = extra * (cosine * places->uy[i] + sine * places->vy[i]);

      places->u[i] = lens.x + x * ratio * lens.unit;
      places->v[i] = lens.y + y * ratio * lens.unit;
      places->ux[i] = (float) ratio * places->ux[i] + cosine * outward_x;
      places->uy[i] = (float) ratio * places->uy[i] + cosine * outward_y;
      places->vx[i] = (float) ratio * places->vx[i] + sine * outward_x;
      places->vy[i] = (float) ratio * places->vy[i] + sine * outward_y;
    }
}

enum
{
  INTERVALS = RESPLINE_PIECE / RESPLINE_KNOT_SPACING
};

/* Lagrange's cubic, from a knot and the steps before it, after it, and after the next. */
static int
fill_between (float *restrict positions, const double *restrict knots, double shift)
{
  float starts[INTERVALS];
  float steps[INTERVALS + 4];
  const int origin =
      (int) knots[INTERVALS / 2 + 1] - (RESPLINE_MAX_PIECE_SLOPE + 1) * RESPLINE_PIECE / 2;

  for (int k = 0; k < INTERVALS; k++)
    starts[k] = (float) (knots[k + 1] + (shift - origin));
  for (int k = 0; k < INTERVALS + 4; k++)
    steps[k] = (float) (knots[k + 1] - knots[k]);

  for (int k = 0; k < INTERVALS; k++, positions += RESPLINE_KNOT_SPACING)
    {
      UNROLL
      for (int at = 0; at < RESPLINE_KNOT_SPACING; at += LANES)
        {
          const Vector t =
              __builtin_convertvector(LANE_NUMBERS + at, Vector) / RESPLINE_KNOT_SPACING;
          const Vector before = t * (t - 1) * (t - 2) / 6;
          const Vector after = t * (t - 1) * (t + 1) / 6;

          store (positions + at,
                 starts[k] + (before * steps[k] + (t - before - after) * steps[k + 1] +
                              after * steps[k + 2]));
        }
    }
  return origin;
}

typedef struct
{
  float u, v;
} Step;

TEMPLATE Step
step_between (const double *u, const double *v, ptrdiff_t from, ptrdiff_t to)
{
  return (Step){ (float) (u[to] - u[from]), (float) (v[to] - v[from]) };
}

/* Not negative where the steps agree, and NaN where one of them is missing. */
TEMPLATE float
agreement (Step a, Step b)
{
  float length_a = fabsf (a.u) + fabsf (a.v);
  float length_b = fabsf (b.u) + fabsf (b.v);

  return AGREEING_SHARE * LESSER (length_a, length_b) + AGREEING_PIXELS - fabsf (a.u - b.u) -
         fabsf (a.v - b.v);
}

static int
slopes (float *restrict du, float *restrict dv, const double *restrict u, const double *restrict v,
        ptrdiff_t step)
{
  int jumps = 0;

  EACH_PLACE (i)
    {
      Step before = step_between (u, v, i - step, i);
      Step after = step_between (u, v, i, i + step);
      float middle = agreement (before, after);
      float left = agreement (step_between (u, v, i - 2 * step, i - step), before);
      float right = agreement (after, step_between (u, v, i + step, i + 2 * step));
      Step slope = { right >= 0 ? after.u : 0, right >= 0 ? after.v : 0 };

      slope = (Step){ left >= 0 ? before.u : slope.u, left >= 0 ? before.v : slope.v };
      slope = (Step){ middle >= 0 ? (before.u + after.u) / 2 : slope.u,
                      middle >= 0 ? (before.v + after.v) / 2 : slope.v };
      du[i] = WITHIN (slope.u, -STEEPEST, STEEPEST);
      dv[i] = WITHIN (slope.v, -STEEPEST, STEEPEST);
      jumps += middle < 0;
    }
  return jumps;
}

/* A pixel spans `span` about `position`; this is the share of that between 0 and `size`. */
TEMPLATE float
share_inside (double position, float span, int size)
{
  float per_span = 1 / (span + TINY);
  float past_start = (float) position * per_span;
  float before_end = (float) (size - position) * per_span;

  return WITHIN (past_start, -0.5F, 0.5F) + WITHIN (before_end, -0.5F, 0.5F);
}

static void
cover (float *restrict shares, const ResplinePlaces *restrict places, int width, int height)
{
  const float least = width > 0 ? 0 : 1;

  EACH_PLACE (i)
    {
      float share =
          share_inside (places->u[i], fabsf (places->ux[i]) + fabsf (places->uy[i]), width) *
          share_inside (places->v[i], fabsf (places->vx[i]) + fabsf (places->vy[i]), height);

      share = share > COVERED ? 1 : GREATER (share, least);
      shares[i] = places->u[i] == places->u[i] ? share : 0;
    }
}

const ResplinePlaceLoops EXPORTED (place_loops) = {
  .project = project,
  .bend = bend,
  .between = fill_between,
  .slopes = slopes,
  .cover = cover,
};
