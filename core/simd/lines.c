/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Loops that combine whole rows, or the columns that a band of rows is turned into. */

#include "vector.h"

enum
{
  /* The vectors in RESPLINE_BAND floats, and the most that a loop keeps in registers at once. */
  BAND_VECTORS = RESPLINE_BAND / LANES,
  WIDE = 4,

  /* Long sums are added up in parts, so that their rounding errors do not pile up. */
  PART = 64,
};

/* Runs `step (..., at, vectors)` over `length` floats, `wide` vectors at a time while it can. */
#define ALONG(length, wide, step, ...)                                                             \
  do                                                                                               \
    {                                                                                              \
      int at = 0;                                                                                  \
      for (; at + (wide) *LANES <= (length); at += (wide) *LANES)                                  \
        step (__VA_ARGS__, at, wide);                                                              \
      for (; at < (length); at += LANES)                                                           \
        step (__VA_ARGS__, at, 1);                                                                 \
    }                                                                                              \
  while (0)

#define EACH_VECTOR(v)                                                                             \
  UNROLL                                                                                           \
  for (int v = 0; (v) < vectors; (v)++)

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

typedef struct
{
  Vector low;
  Vector high;
} Range;

TEMPLATE Range
range_of (const Vector *four)
{
  return (Range){ vector_min (vector_min (four[0], four[1]), vector_min (four[2], four[3])),
                  vector_max (vector_max (four[0], four[1]), vector_max (four[2], four[3])) };
}

static void
narrow_to_cells (float *low, float *high, const float *const *rows, int channels, int length)
{
  const float *const row[4] = { rows[0], rows[1], rows[2], rows[3] };
  const Vector zero = splat (0);

  for (int at = 0; at < length; at += LANES)
    {
      Vector corners[4];
      Vector curvatures[2][4];
      Range range;

      UNROLL
      for (int i = 0; i < 4; i++)
        {
          const int y = 1 + i / 2;
          const ptrdiff_t x = at + i % 2 * channels;

          corners[i] = load (row[y] + x);
          curvatures[0][i] =
              load (row[y] + x - channels) + load (row[y] + x + channels) - 2 * corners[i];
          curvatures[1][i] = load (row[y - 1] + x) + load (row[y + 1] + x) - 2 * corners[i];
        }

      range = range_of (corners);
      UNROLL
      for (int axis = 0; axis < 2; axis++)
        {
          Range curvature = range_of (curvatures[axis]);

          range.low -= vector_max (curvature.low, zero);
          range.high -= vector_min (curvature.high, zero);
        }
      store (low + at, vector_max (range.low, load (low + at)));
      store (high + at, vector_min (range.high, load (high + at)));
    }
}

/* The past inputs and outputs of a recursion on one vector, newest first. */
typedef struct
{
  Vector in[RESPLINE_MAX_ORDER + 1];
  Vector out[RESPLINE_MAX_ORDER];
} History;

/* As if `value` had always come in: the error left for the halo to absorb is then the local
 * contrast, and none at all on a flat colour. */
TEMPLATE void
history_settle (History *history, Vector value, int zeros, int poles)
{
  UNROLL
  for (int k = 0; k <= zeros; k++)
    history->in[k] = value;
  UNROLL
  for (int k = 0; k < poles; k++)
    history->out[k] = value;
}

TEMPLATE Vector
history_advance (History *history, const ResplineRecursion *recursion, Vector value, int zeros,
                 int poles)
{
  /* A long recursion amplifies its own rounding errors. Summing differences from the input
   * makes those as small as the local contrast, for twice the work. */
  const bool careful = poles > 3;
  const Vector base = careful ? value : splat (0);
  Vector result = careful ? splat (0) : recursion->forward[0] * value;

  history->in[0] = value;
  UNROLL
  for (int k = zeros; k > 0; k--)
    {
      result += recursion->forward[k] * (history->in[k] - base);
      history->in[k] = history->in[k - 1];
    }

  /* The newest output comes last, so that the next step waits for little else. */
  UNROLL
  for (int k = poles - 1; k > 0; k--)
    {
      result += recursion->feedback[k] * (history->out[k] - base);
      history->out[k] = history->out[k - 1];
    }
  result += recursion->feedback[0] * (history->out[0] - base);
  if (careful)
    result += base;
  history->out[0] = result;
  return result;
}

typedef struct
{
  ResplineRecursion recursion;
  float *const *to;
  const float *const *from;
  int count;
  int halo;
  float *scratch;
} Sweep;

TEMPLATE void
recurse_step (const Sweep *restrict sweep, int zeros, int poles, int at, int vectors)
{
  const ResplineRecursion *recursion = &sweep->recursion;
  const int total = sweep->count + 2 * sweep->halo;
  float *middle = sweep->scratch;
  History history[WIDE];

  EACH_VECTOR (v)
    history_settle (&history[v], load (sweep->from[0] + at + v * LANES), zeros, poles);
  for (int row = 0; row < total; row++, middle += vectors * LANES)
    {
      const float *from = sweep->from[row] + at;

      EACH_VECTOR (v)
        store (middle + v * LANES,
               history_advance (&history[v], recursion, load (from + v * LANES), zeros, poles));
    }

  EACH_VECTOR (v)
    history_settle (&history[v], history[v].out[0], zeros, poles);
  for (int row = sweep->count + sweep->halo - 1; row >= 0; row--)
    {
      float *to;

      middle -= vectors * LANES;
      to = row < sweep->count ? sweep->to[row] + at : middle;
      EACH_VECTOR (v)
        store (to + v * LANES,
               history_advance (&history[v], recursion, load (middle + v * LANES), zeros, poles));
    }
}

static void
recurse (const ResplineRecursion *recursion, float *const *to, const float *const *from, int count,
         int halo, int length, float *scratch)
{
  const Sweep sweep = { *recursion, to, from, count, halo, scratch };
  const int zeros = recursion->zeros;
  const int poles = recursion->poles;

  if (zeros == 0 && poles <= 1)
    ALONG (length, WIDE, recurse_step, &sweep, 0, 1);
  else if (zeros <= 1 && poles <= 3)
    ALONG (length, LANES == 16 ? WIDE : 2, recurse_step, &sweep, 1, 3);
  else if (zeros <= 3 && poles <= 7)
    ALONG (length, 2, recurse_step, &sweep, 3, 7);
  else
    ALONG (length, 1, recurse_step, &sweep, RESPLINE_MAX_ORDER, RESPLINE_MAX_ORDER);
}

#define EVEN_BLOCKS(i, size) ((i) & (size) ? LANES + (i) - (size) : (i))
#define ODD_BLOCKS(i, size) ((i) & (size) ? LANES + (i) : (i) + (size))
#define ZIP(i, half) (((i) & ~3) + (half) + ((i) &3) / 2 + ((i) &1) * LANES)

#define SWAP_BLOCKS(square, size)                                                                  \
  UNROLL                                                                                           \
  for (int i = 0; i < LANES; i++)                                                                  \
    if (!(i & (size)))                                                                             \
      {                                                                                            \
        Vector even = SHUFFLE ((square)[i], (square)[i + (size)], EVEN_BLOCKS, size);              \
        (square)[i + (size)] = SHUFFLE ((square)[i], (square)[i + (size)], ODD_BLOCKS, size);      \
        (square)[i] = even;                                                                        \
      }

/* Moves blocks of four lanes into place, then transposes within them, where shuffles are cheap. */
TEMPLATE void
transpose (Vector *square)
{
#if LANES >= 16
  SWAP_BLOCKS (square, 8)
#endif
#if LANES >= 8
  SWAP_BLOCKS (square, 4)
#endif
  UNROLL
  for (Vector *four = square; four < square + LANES; four += 4)
    {
      Vector a = SHUFFLE (four[0], four[2], ZIP, 0);
      Vector b = SHUFFLE (four[0], four[2], ZIP, 2);
      Vector c = SHUFFLE (four[1], four[3], ZIP, 0);
      Vector d = SHUFFLE (four[1], four[3], ZIP, 2);

      four[0] = SHUFFLE (a, c, ZIP, 0);
      four[1] = SHUFFLE (a, c, ZIP, 2);
      four[2] = SHUFFLE (b, d, ZIP, 0);
      four[3] = SHUFFLE (b, d, ZIP, 2);
    }
}

static void
to_columns (float *columns, const float *const *rows, int offset, int length)
{
  const int vectors = LANES;

  for (int at = 0; at < length; at += LANES, columns += LANES * RESPLINE_BAND)
    for (int row = 0; row < RESPLINE_BAND; row += LANES)
      {
        Vector square[LANES];

        EACH_VECTOR (v)
          square[v] = load (rows[row + v] + offset + at);
        transpose (square);
        EACH_VECTOR (v)
          store (columns + v * RESPLINE_BAND + row, square[v]);
      }
}

static void
to_rows (float *const *rows, int offset, const float *columns, int length)
{
  const int vectors = LANES;

  for (int at = 0; at < length; at += LANES, columns += LANES * RESPLINE_BAND)
    for (int row = 0; row < RESPLINE_BAND; row += LANES)
      {
        Vector square[LANES];

        EACH_VECTOR (v)
          square[v] = load (columns + v * RESPLINE_BAND + row);
        transpose (square);
        EACH_VECTOR (v)
          store (rows[row + v] + offset + at, square[v]);
      }
}

typedef enum
{
  SUM,
  LEAST,
  GREATEST,
} Combination;

enum
{
  /* The most vectors of a column that are combined at once. */
  TALL = 10
};

TEMPLATE void
sum_window (Vector *total, const float *from, ptrdiff_t size, const float *weights, int taps,
            int vectors)
{
  EACH_VECTOR (v)
    total[v] = weights[0] * load (from + v * LANES);
  for (int tap = 1; tap < taps; tap++)
    EACH_VECTOR (v)
      total[v] += weights[tap] * load (from + tap * size + v * LANES);
}

TEMPLATE void
sum_long_window (Vector *total, const float *from, ptrdiff_t size, const float *weights, int taps,
                 int vectors)
{
  sum_window (total, from, size, weights, taps < PART ? taps : PART, vectors);
  for (int tap = PART; tap < taps; tap += PART)
    {
      Vector part[TALL];

      sum_window (part, from + tap * size, size, weights + tap,
                  taps - tap < PART ? taps - tap : PART, vectors);
      EACH_VECTOR (v)
        total[v] += part[v];
    }
}

TEMPLATE void
extreme_of_window (Combination how, Vector *extreme, const float *from, ptrdiff_t size, int taps,
                   int vectors)
{
  EACH_VECTOR (v)
    extreme[v] = load (from + v * LANES);
  for (int tap = 1; tap < taps; tap++)
    EACH_VECTOR (v)
      {
        Vector next = load (from + tap * size + v * LANES);

        extreme[v] = how == LEAST ? vector_min (extreme[v], next) : vector_max (extreme[v], next);
      }
}

TEMPLATE void
combine_columns_of (Combination how, float *to, const float *from, int origin,
                    ResplineWindows windows, int count, int channels)
{
  const ptrdiff_t size = (ptrdiff_t) channels * RESPLINE_BAND;
  const int vectors = channels * BAND_VECTORS <= TALL ? channels * BAND_VECTORS : BAND_VECTORS;

  for (int i = 0; i < count; i++, to += size)
    for (int at = 0; at < size; at += vectors * LANES)
      {
        const float *window = from + (windows.first[i] - origin) * size + at;
        Vector result[TALL];

        if (how == SUM)
          sum_long_window (result, window, size, windows.weights + (ptrdiff_t) i * windows.taps,
                           windows.taps, vectors);
        else
          extreme_of_window (how, result, window, size, windows.end[i] - windows.first[i], vectors);
        EACH_VECTOR (v)
          store (to + at + v * LANES, result[v]);
      }
}

TEMPLATE void
combine_columns (Combination how, float *to, const float *from, int origin,
                 const ResplineWindows *windows, int count, int channels)
{
  WITH_CONSTANT_CHANNELS (combine_columns_of, how, to, from, origin, *windows, count);
}

static void
sum_columns (float *to, const float *from, int origin, const ResplineWindows *windows, int count,
             int channels)
{
  combine_columns (SUM, to, from, origin, windows, count, channels);
}

static void
least_columns (float *to, const float *from, int origin, const ResplineWindows *windows, int count,
               int channels)
{
  combine_columns (LEAST, to, from, origin, windows, count, channels);
}

static void
greatest_columns (float *to, const float *from, int origin, const ResplineWindows *windows,
                  int count, int channels)
{
  combine_columns (GREATEST, to, from, origin, windows, count, channels);
}

const ResplineLineLoops EXPORTED (line_loops) = {
  .sum = sum,
  .scatter = scatter,
  .extremes = extremes,
  .limit = limit,
  .narrow_to_cells = narrow_to_cells,
  .recurse = recurse,
  .to_columns = to_columns,
  .to_rows = to_rows,
  .sum_columns = sum_columns,
  .least_columns = least_columns,
  .greatest_columns = greatest_columns,
};
