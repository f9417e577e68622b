/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loops that sample a spline surface, along a line or at listed points. Positions and weights
 * are computed across pixels, a batch at a time; then each pixel's sum runs across its channels. */

#include "vector.h"

enum
{
  BATCH = RESPLINE_SPARE_POINTS
};

typedef struct
{
  int first_tap[BATCH];
  int cell[BATCH];
  float x[BATCH]; /* the positions' fractions */
  float y[BATCH];
  float across[RESPLINE_MAX_WARP_TAPS][BATCH];
  float down[RESPLINE_MAX_WARP_TAPS][BATCH];
} Batch;

typedef uint32_t Offsets __attribute__ ((vector_size (4 * LANES), aligned (4), may_alias));

TEMPLATE Offsets
offsets_of (Mask column, Mask row, const ResplineSurface *surface)
{
  return (Offsets) row * surface->stride + (Offsets) column * surface->channels;
}

/* Adds the positions' whole parts, times `stride`, to the batch's offsets. */
TEMPLATE void
locate (Batch *batch, float *fractions, double start, double step, double to_cell, int stride,
        int done, int count)
{
  for (int i = 0; i < BATCH; i++)
    {
      double position = start + step * (done + (i < count ? i : 0));
      int whole = (int) position;

      fractions[i] = (float) (position - whole);
      batch->first_tap[i] += whole * stride;
      batch->cell[i] += (int) (position + to_cell) * stride;
    }
}

/* The spare positions may hold anything, and are not summed. */
TEMPLATE void
locate_points (Batch *restrict batch, const ResplineSurface *surface, ResplinePoints points,
               int done, bool with_cells)
{
  const float to_cell = (float) surface->to_cell;
  const int corner = points.shift_y * surface->stride + points.shift_x * surface->channels;

  for (int at = 0; at < BATCH; at += LANES)
    {
      Vector x = load (points.x + done + at);
      Vector y = load (points.y + done + at);
      Mask column = __builtin_convertvector(x, Mask);
      Mask row = __builtin_convertvector(y, Mask);
      Offsets first_tap = offsets_of (column, row, surface) + corner;

      x -= __builtin_convertvector(column, Vector);
      y -= __builtin_convertvector(row, Vector);
      store (batch->x + at, x);
      store (batch->y + at, y);
      *(Offsets *) (batch->first_tap + at) = first_tap;
      if (with_cells)
        *(Offsets *) (batch->cell + at) =
            first_tap + offsets_of (__builtin_convertvector(x + to_cell, Mask),
                                    __builtin_convertvector(y + to_cell, Mask), surface);
    }
}

TEMPLATE void
weigh (float (*weights)[BATCH], const float *fractions, const ResplineSurface *surface, int taps)
{
  const int degree = surface->degree;
  const int vectors = WIDE;

  for (int tap = 0; tap < taps; tap++)
    {
      const float *polynomial = surface->polynomials + (ptrdiff_t) tap * (degree + 1);

      for (int at = 0; at < BATCH; at += WIDE * LANES)
        {
          Vector value[WIDE];

          EACH_VECTOR (v)
            value[v] = splat (polynomial[degree]);
          for (int power = degree - 1; power >= 0; power--)
            EACH_VECTOR (v)
              value[v] = value[v] * (load (fractions + at + v * LANES) - 0.5F) + polynomial[power];
          EACH_VECTOR (v)
            store (weights[tap] + at + v * LANES, value[v]);
        }

      for (int at = 0; surface->at_jump && at < BATCH; at += LANES)
        store (weights[tap] + at, choose (load (fractions + at) < (float) RESPLINE_JUMP_WIDTH,
                                          splat (surface->at_jump[tap]), load (weights[tap] + at)));
    }

  for (int at = 0; surface->normalize && at < BATCH; at += LANES)
    {
      Vector total = splat (0);

      for (int tap = 0; tap < taps; tap++)
        total += load (weights[tap] + at);
      for (int tap = 0; tap < taps; tap++)
        store (weights[tap] + at, load (weights[tap] + at) / total);
    }
}

/* Four channels at once; where a pixel has fewer, the spare lanes hold its neighbour's. */
TEMPLATE Quad
sum_taps (const float *corner, ptrdiff_t stride, const Batch *batch, int i, int taps,
          ptrdiff_t channels)
{
  Quad total = { 0 };

  UNROLL
  for (int y = 0; y < taps; y++, corner += stride)
    {
      Quad row = batch->across[0][i] * quad_load (corner);

      UNROLL
      for (int x = 1; x < taps; x++)
        row += batch->across[x][i] * quad_load (corner + x * channels);
      total += batch->down[y][i] * row;
    }
  return total;
}

TEMPLATE void
put_sample (float *to, Quad value, const ResplineSurface *surface, const int *cell, int channel)
{
  quad_store (to, value);
  if (surface->lows)
    quad_store (to + surface->to_limited,
                quad_min (quad_max (value, quad_load (surface->lows + *cell + channel)),
                          quad_load (surface->highs + *cell + channel)));
}

TEMPLATE void
sum_batch (float *to, const ResplineSurface *surface, const Batch *batch, int count, int taps)
{
  const ResplineSurface own = *surface;
  const ptrdiff_t channels = own.channels;

  for (int i = 0; i < count; i++, to += channels)
    for (int c = 0; c < channels; c += 4)
      {
        Quad value = sum_taps (own.coefficients + batch->first_tap[i] + c, own.stride, batch, i,
                               taps, channels);

        put_sample (to + c, value, &own, batch->cell + i, c);
      }
}

enum
{
  TAPS_IN_VECTOR = LANES / 4,
  VECTORS_IN_ROW = 4 / TAPS_IN_VECTOR,
};

/* Where a vector has two halves, its taps are loaded this many floats early. Each then lies in its
 * own half, and shuffles within halves are the cheap ones. */
#define LEAD(channels) (LANES == 8 ? 4 - (channels) : 0)

TEMPLATE int
tap_in_lane (int lane, int channels)
{
  const int tap = (lane - LEAD (channels)) / channels;

  return tap < 0 ? 0 : tap < TAPS_IN_VECTOR ? tap : TAPS_IN_VECTOR - 1;
}

#define TERM_OF_QUAD(lane, terms) (terms)[(ptrdiff_t) (lane) / 4 * 4]
#define POINT_OF_QUAD(lane, weights) (weights)[(lane) / 4 * 4 + point]
#define POINT_OF_TAP(lane, weights) (weights)[tap_in_lane (lane, channels) * 4 + point]

/* The spare channels take the lanes that are cheapest to come by. */
#define LANE_OF_PIXEL(c, first)                                                                    \
  value[LANES == 8 ? (first) / 4 * 4 + ((first) + (c)) % 4 : ((first) + (c)) % LANES]

/* Sums the pixels that lie side by side in a vector. */
TEMPLATE Quad
add_pixels (Vector value, int channels)
{
  Quad total = { EACH_OF_4 (LANE_OF_PIXEL, 0, LEAD (channels)) };

  UNROLL
  for (int tap = 1; tap < TAPS_IN_VECTOR; tap++)
    total += (Quad){ EACH_OF_4 (LANE_OF_PIXEL, 0, LEAD (channels) + tap * channels) };
  return total;
}

/* The weights of four points. Each quad of `across` is for one tap, and all of `down`'s are alike.
 */
typedef struct
{
  Vector across[VECTORS_IN_ROW];
  Vector down[4];
} FourPoints;

TEMPLATE Quad
sum_point (const float *corner, ptrdiff_t stride, const FourPoints *weights, int point,
           int channels)
{
  const int vectors = VECTORS_IN_ROW;
  Vector total = { 0 };

  EACH_VECTOR (v)
    {
      const float *taps = corner + v * TAPS_IN_VECTOR * channels - LEAD (channels);
      Vector column = (Vector){ EACH_LANE (POINT_OF_QUAD, weights->down[0]) } * load (taps);

      UNROLL
      for (int y = 1; y < 4; y++)
        column +=
            (Vector){ EACH_LANE (POINT_OF_QUAD, weights->down[y]) } * load (taps + y * stride);
      column *= (Vector){ EACH_LANE (POINT_OF_TAP, weights->across[v]) };
      total = v == 0 ? column : total + column;
    }
  return add_pixels (total, channels);
}

/* A cubic of four taps, which is what most presets turn with. A row's taps are loaded together.
 * Loads are the bottleneck, so a point's weights are shuffled out of those of four. */
TEMPLATE void
sum_cubic (float *to, const ResplineSurface *surface, const Batch *batch, int count, int channels)
{
  const ResplineSurface own = *surface;
  const int vectors = VECTORS_IN_ROW;
  Vector terms[VECTORS_IN_ROW][4];

  EACH_VECTOR (v)
    for (int power = 0; power < 4; power++)
      terms[v][power] =
          (Vector){ EACH_LANE (TERM_OF_QUAD, own.polynomials + v * TAPS_IN_VECTOR * 4 + power) };

  for (int first = 0; first < count; first += 4)
    {
      const Vector x = repeat_quad (batch->x + first) - 0.5F;
      FourPoints weights;

      EACH_VECTOR (v)
        weights.across[v] = terms[v][0] + x * (terms[v][1] + x * (terms[v][2] + x * terms[v][3]));
      UNROLL
      for (int y = 0; y < 4; y++)
        weights.down[y] = repeat_quad (batch->down[y] + first);

      UNROLL
      for (int point = 0; point < 4; point++, to += channels)
        {
          const int i = first + point;
          Quad value;

          if (i == count)
            return;
          value = sum_point (own.coefficients + batch->first_tap[i], own.stride, &weights, point,
                             channels);
          put_sample (to, value, &own, batch->cell + i, 0);
        }
    }
}

static void
finish_cubic (float *to, const ResplineSurface *surface, Batch *batch, int count)
{
  const int channels = surface->channels;
  float terms[4][4];

  memcpy (terms, surface->polynomials, sizeof terms);
  for (int at = 0; at < BATCH; at += LANES)
    {
      const Vector y = load (batch->y + at) - 0.5F;

      UNROLL
      for (int tap = 0; tap < 4; tap++)
        store (batch->down[tap] + at,
               terms[tap][0] + y * (terms[tap][1] + y * (terms[tap][2] + y * terms[tap][3])));
    }

  if (channels == 4)
    sum_cubic (to, surface, batch, count, 4);
  else if (channels == 3)
    sum_cubic (to, surface, batch, count, 3);
  else if (channels == 2)
    sum_cubic (to, surface, batch, count, 2);
  else
    sum_cubic (to, surface, batch, count, 1);
}

static void
finish_batch (float *to, const ResplineSurface *surface, Batch *batch, int count)
{
  const int taps = surface->taps;

  if (taps == 4 && surface->degree == 3 && surface->channels <= 4 && !surface->at_jump &&
      !surface->normalize)
    {
      finish_cubic (to, surface, batch, count);
      return;
    }

  weigh (batch->across, batch->x, surface, taps);
  weigh (batch->down, batch->y, surface, taps);

  /* The presets' kernels get unrolled sums. */
  if (taps == 3)
    sum_batch (to, surface, batch, count, 3);
  else if (taps == 8)
    sum_batch (to, surface, batch, count, 8);
  else
    sum_batch (to, surface, batch, count, taps);
}

static void
sample (float *to, const ResplineSurface *surface, ResplineRay ray, int count)
{
  for (int done = 0; done < count; done += BATCH, to += (ptrdiff_t) BATCH * surface->channels)
    {
      const int size = count - done < BATCH ? count - done : BATCH;
      Batch batch;

      for (int i = 0; i < BATCH; i++)
        batch.first_tap[i] = batch.cell[i] = 0;
      locate (&batch, batch.x, ray.x, ray.step_x, surface->to_cell, surface->channels, done, size);
      locate (&batch, batch.y, ray.y, ray.step_y, surface->to_cell, surface->stride, done, size);
      finish_batch (to, surface, &batch, size);
    }
}

static void
sample_points (float *to, const ResplineSurface *surface, ResplinePoints points, int count)
{
  for (int done = 0; done < count; done += BATCH, to += (ptrdiff_t) BATCH * surface->channels)
    {
      const int size = count - done < BATCH ? count - done : BATCH;
      Batch batch;

      locate_points (&batch, surface, points, done, surface->lows != NULL);
      finish_batch (to, surface, &batch, size);
    }
}

TEMPLATE void
bound_batch (float *lows, float *highs, const float *samples, ptrdiff_t stride, const int *cells,
             int count, ptrdiff_t channels)
{
  _Pragma ("GCC unroll 2") for (ptrdiff_t i = 0; i < count; i++)
  {
    for (int c = 0; c < channels; c += 4)
      {
        const float *cell = samples + cells[i] + c;
        const Quad top[] = { quad_load (cell), quad_load (cell + channels) };
        const Quad bottom[] = { quad_load (cell + stride), quad_load (cell + stride + channels) };

        quad_store (lows + i * channels + c,
                    quad_min (quad_min (top[0], top[1]), quad_min (bottom[0], bottom[1])));
        quad_store (highs + i * channels + c,
                    quad_max (quad_max (top[0], top[1]), quad_max (bottom[0], bottom[1])));
      }
  }
}

static void
bound_points (float *lows, float *highs, const ResplineSurface *surface, ResplinePoints points,
              int count)
{
  const int channels = surface->channels;

  for (int done = 0; done < count; done += BATCH)
    {
      Batch batch;

      locate_points (&batch, surface, points, done, true);
      WITH_CONSTANT_CHANNELS (bound_batch, lows + (ptrdiff_t) done * channels,
                              highs + (ptrdiff_t) done * channels, surface->coefficients,
                              surface->stride, batch.cell,
                              count - done < BATCH ? count - done : BATCH);
    }
}

const ResplineWarpLoops EXPORTED (warp_loops) = {
  .sample = sample,
  .sample_points = sample_points,
  .bound_points = bound_points,
};
