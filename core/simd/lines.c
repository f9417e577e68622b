/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Loops that combine whole rows. */

#include "vector.h"

TEMPLATE void
sum_step (float *to, const float *const *rows, const float *weights, int taps, int at, int vectors)
{
  Vector total[WIDE] = { 0 };

  for (int tap = 0; tap < taps; tap++)
    EACH_VECTOR (v)
      total[v] += weights[tap] * load (rows[tap] + at + v * LANES);
  EACH_VECTOR (v)
    store (to + at + v * LANES, total[v]);
}

static void
sum (float *to, const float *const *rows, const float *weights, int taps, int length)
{
  ALONG (length, WIDE, sum_step, to, rows, weights, taps);
}

TEMPLATE void
scatter_step (float *const *sums, int count, int started, const float *const *rows,
              const float *weights, int at, int vectors)
{
  Vector in[RESPLINE_GROUP][2];

  UNROLL
  for (int row = 0; row < RESPLINE_GROUP; row++)
    EACH_VECTOR (v)
      in[row][v] = load (rows[row] + at + v * LANES);

  for (int i = 0; i < count; i++, weights += RESPLINE_GROUP)
    {
      float *to = sums[i] + at;
      Vector total[2];

      EACH_VECTOR (v)
        total[v] = weights[0] * in[0][v];
      UNROLL
      for (int row = 1; row < RESPLINE_GROUP; row++)
        EACH_VECTOR (v)
          total[v] += weights[row] * in[row][v];
      if (i < started)
        EACH_VECTOR (v)
          total[v] += load (to + v * LANES);
      EACH_VECTOR (v)
        store (to + v * LANES, total[v]);
    }
}

static void
scatter (float *const *sums, int count, int started, const float *const *rows, const float *weights,
         int length)
{
  ALONG (length, 2, scatter_step, sums, count, started, rows, weights);
}

TEMPLATE void
find_extremes (Vector *low, Vector *high, const float *const *lows, const float *const *highs,
               int count, int at, int vectors)
{
  EACH_VECTOR (v)
    {
      low[v] = load (lows[0] + at + v * LANES);
      high[v] = load (highs[0] + at + v * LANES);
    }
  for (int i = 1; i < count; i++)
    if (lows[i] == highs[i])
      EACH_VECTOR (v)
        {
          Vector both = load (lows[i] + at + v * LANES);

          low[v] = vector_min (low[v], both);
          high[v] = vector_max (high[v], both);
        }
    else
      EACH_VECTOR (v)
        {
          low[v] = vector_min (low[v], load (lows[i] + at + v * LANES));
          high[v] = vector_max (high[v], load (highs[i] + at + v * LANES));
        }
}

TEMPLATE void
extremes_step (float *low, float *high, const float *const *lows, const float *const *highs,
               int count, int at, int vectors)
{
  Vector least[WIDE];
  Vector greatest[WIDE];

  find_extremes (least, greatest, lows, highs, count, at, vectors);
  EACH_VECTOR (v)
    {
      store (low + at + v * LANES, least[v]);
      store (high + at + v * LANES, greatest[v]);
    }
}

static void
extremes (float *low, float *high, const float *const *lows, const float *const *highs, int count,
          int length)
{
  ALONG (length, WIDE, extremes_step, low, high, lows, highs, count);
}

TEMPLATE void
limit_step (float *row, const float *const *lows, const float *const *highs, int count, int at,
            int vectors)
{
  Vector least[WIDE];
  Vector greatest[WIDE];

  find_extremes (least, greatest, lows, highs, count, at, vectors);
  EACH_VECTOR (v)
    store (row + at + v * LANES, clamp (load (row + at + v * LANES), least[v], greatest[v]));
}

static void
limit (float *row, const float *const *lows, const float *const *highs, int count, int length)
{
  ALONG (length, WIDE, limit_step, row, lows, highs, count);
}

const ResplineLineLoops EXPORTED (line_loops) = {
  .sum = sum,
  .scatter = scatter,
  .extremes = extremes,
  .limit = limit,
};
