/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loops that work on rows and columns of floats. */

#include "trial.h"

#include <math.h>

#define MAX_TAPS 150

static void
check_sum (Trial *trial)
{
  int taps = pick (trial, 1, 24);
  int length = pick_length (trial);
  float **rows = new_rows (trial, taps, length);
  float *weights = new_floats (trial, taps);
  float *got = new_floats (trial, length);

  trial->loops->lines->sum (got, READ_ONLY (rows), weights, taps, length);
  for (int i = 0; i < length; i++)
    {
      double want = 0;

      for (int tap = 0; tap < taps; tap++)
        want += (double) weights[tap] * rows[tap][i];
      g_assert_cmpfloat_with_epsilon (got[i], want, 1e-5);
    }
}

static void
check_scatter (Trial *trial)
{
  int count = pick (trial, 1, 12);
  int length = pick_length (trial);
  int offset = pick (trial, 0, 20);
  float **rows = new_rows (trial, RESPLINE_GROUP, length);
  float **sums = new_rows (trial, count, offset + length);
  ResplineShare *shares = new_bytes (trial, count * sizeof *shares);
  g_autofree double *want = g_new (double, (gsize) count *length);

  /* These rows have no length, so touching them would fault. */
  const guint8 *soon[] = { new_bytes (trial, 0), new_bytes (trial, 0), new_bytes (trial, 0) };
  ResplineAhead ahead = { soon, pick (trial, 0, 3), 1 << pick (trial, 0, 3) };

  for (int i = 0, first = 0, end = 1; i < count; i++)
    {
      float *weights = new_floats (trial, RESPLINE_GROUP);

      end = pick (trial, end, MIN (end + 3, RESPLINE_GROUP));
      first = pick (trial, first, MIN (first + 1, end - 1));
      shares[i] = (ResplineShare){ sums[i], pick (trial, 0, 1), first, end, { 0 } };
      for (int row = first; row < end; row++)
        shares[i].weights[row] = weights[row];
    }
  for (int i = 0; i < count * length; i++)
    {
      const ResplineShare *share = &shares[i / length];

      want[i] = share->started ? share->sum[offset + i % length] : 0;
      for (int row = 0; row < RESPLINE_GROUP; row++)
        want[i] += (double) share->weights[row] * rows[row][i % length];
    }
  trial->loops->lines->scatter (shares, count, offset, READ_ONLY (rows), length, ahead);
  for (int i = 0; i < count * length; i++)
    g_assert_cmpfloat_with_epsilon (sums[i / length][offset + i % length], want[i], 1e-5);
}

static void
check_extremes_and_limit (Trial *trial)
{
  int count = pick (trial, 1, 9);
  int length = pick_length (trial);
  float **lows = new_rows (trial, count, length);
  float **highs = new_rows (trial, count, length);
  float **got = new_rows (trial, 3, length);
  g_autofree float *values = g_memdup2 (got[2], length * sizeof (float));

  for (int row = pick (trial, 0, count); row < count; row++)
    highs[row] = lows[row];

  trial->loops->lines->extremes (got[0], got[1], READ_ONLY (lows), READ_ONLY (highs), count,
                                 length);
  trial->loops->lines->limit (got[2], READ_ONLY (lows), READ_ONLY (highs), count, length);
  for (int i = 0; i < length; i++)
    {
      float low = INFINITY;
      float high = -INFINITY;

      for (int row = 0; row < count; row++)
        {
          low = fminf (low, lows[row][i]);
          high = fmaxf (high, highs[row][i]);
        }
      g_assert_cmpfloat (got[0][i], ==, low);
      g_assert_cmpfloat (got[1][i], ==, high);
      g_assert_cmpfloat (got[2][i], ==, fminf (fmaxf (values[i], low), high));
    }
}

static void
bound_cell_plainly (float **rows, int i, int channels, double *low, double *high)
{
  /* Of the corners, of their second differences across and down, and of the wide square. */
  double least[4] = { INFINITY, INFINITY, INFINITY, INFINITY };
  double most[4] = { -INFINITY, -INFINITY, -INFINITY, -INFINITY };

  for (int y = -3; y <= 4; y++)
    for (int x = -3; x <= 4; x++)
      {
        int at = i + x * channels;
        double values[4] = { NAN, NAN, NAN, rows[y][at] };

        if ((x == 0 || x == 1) && (y == 0 || y == 1))
          {
            values[0] = rows[y][at];
            values[1] = rows[y][at - channels] - 2 * values[0] + rows[y][at + channels];
            values[2] = rows[y - 1][at] - 2 * values[0] + rows[y + 1][at];
          }
        for (int k = 0; k < 4; k++)
          {
            least[k] = fmin (least[k], values[k]);
            most[k] = fmax (most[k], values[k]);
          }
      }
  *low = fmax (least[3], least[0] - fmax (least[1], 0) - fmax (least[2], 0));
  *high = fmin (most[3], most[0] - fmin (most[1], 0) - fmin (most[2], 0));
}

static void
check_cells (Trial *trial)
{
  int channels = pick (trial, 1, 5);
  int count = pick (trial, 1, 9);
  int length = pick_length (trial);
  float **rows = new_rows (trial, count + 7, length + 7 * channels) + 3;
  float **lows = new_rows (trial, count, length);
  float **highs = new_rows (trial, count, length);

  for (int y = -3; y < count + 4; y++)
    rows[y] += (gsize) 3 * channels;
  trial->loops->cells->bound (lows, highs, READ_ONLY (rows), count, channels, length);
  for (int y = 0; y < count; y++)
    for (int i = 0; i < length; i++)
      {
        double low;
        double high;

        bound_cell_plainly (rows + y, i, channels, &low, &high);
        g_assert_cmpfloat_with_epsilon (lows[y][i], low, 1e-6);
        g_assert_cmpfloat_with_epsilon (highs[y][i], high, 1e-6);
      }
}

/* Before its start, a line is taken to have always had its first value. */
static void
recurse_and_reverse (const ResplineRecursion *recursion, double *line, int count)
{
  g_autofree double *out = g_new (double, count);

  for (int n = 0; n < count; n++)
    {
      out[n] = 0;
      for (int k = 0; k <= recursion->zeros; k++)
        out[n] += recursion->forward[k] * line[MAX (n - k, 0)];
      for (int k = 1; k <= recursion->poles; k++)
        out[n] += recursion->feedback[k - 1] * (n >= k ? out[n - k] : line[0]);
    }
  for (int n = 0; n < count; n++)
    line[n] = out[count - 1 - n];
}

static void
check_recurse (Trial *trial)
{
  int order = pick (trial, 0, 1) ? pick (trial, 1, 4) : pick (trial, 1, RESPLINE_MAX_ORDER);
  ResplineRecursion recursion = { .zeros = pick (trial, 0, order), .poles = order };
  int count = pick (trial, 1, 30);
  int halo = pick (trial, 0, 10);
  int total = count + 2 * halo;
  int length = pick_length (trial);
  float **from = new_rows (trial, total, length);
  float **to = pick (trial, 0, 1) ? from + halo : new_rows (trial, count, length);
  g_autofree double *want = g_new (double, (gsize) total *length);

  /* Feedback that sums to less than one in size is stable. */
  recursion.forward[0] = 1;
  for (int k = 1; k <= recursion.zeros; k++)
    recursion.forward[0] -= recursion.forward[k] =
        (float) g_rand_double (trial->random) / (float) order;
  for (int k = 0; k < order; k++)
    recursion.forward[0] -= recursion.feedback[k] =
        (float) g_rand_double_range (trial->random, -0.7, 0.7) / (float) order;

  for (int i = 0; i < length; i++)
    {
      double *line = want + (gsize) i * total;

      for (int n = 0; n < total; n++)
        line[n] = from[n][i];
      recurse_and_reverse (&recursion, line, total);
      recurse_and_reverse (&recursion, line, total);
    }
  trial->loops->recursion->run (&recursion, to, READ_ONLY (from), count, halo, length,
                                new_floats (trial, total * RESPLINE_RECURSION_SCRATCH));
  for (int i = 0; i < length; i++)
    for (int n = 0; n < count; n++)
      g_assert_cmpfloat_with_epsilon (to[n][i], want[i * total + halo + n], 1e-5);
}

/* The ends are halo: a pole of 3/4 fades to 1e-6 in 48 samples. */
static void
check_single_pole (Trial *trial)
{
  const int halo = 48;
  float pole = (float) g_rand_double_range (trial->random, -0.6, RESPLINE_MAX_POLE);
  ResplineRecursion recursion = { .poles = 1, .forward = { 1 - pole }, .feedback = { pole } };
  int channels = pick (trial, 1, 5);
  int pixels = pick (trial, 1, 200);
  int length = pixels * channels;
  int margin = RESPLINE_POLE_REACH * channels;
  float **rows = new_rows (trial, 5, length + 2 * margin + RESPLINE_BAND);
  float *const spares[] = { rows[1] + margin, rows[4] + margin };
  g_autofree double *want = g_new0 (double, length);

  for (int i = 0; i < length; i++)
    want[i % channels * pixels + i / channels] = rows[0][margin + i];
  for (int pass = 0; pass < 2 * channels; pass++)
    recurse_and_reverse (&recursion, want + (gssize) pass / 2 * pixels, pixels);
  trial->loops->recursion->along (rows[2], rows[0] + margin, spares, pole, pixels, channels);
  for (int i = halo * channels; i < length - halo * channels; i++)
    g_assert_cmpfloat_with_epsilon (rows[2][i], want[i % channels * pixels + i / channels], 2e-5);

  for (int i = 0; i < length; i++)
    want[i] = (1 - pole) * rows[3][i] + pole * rows[2][i];
  trial->loops->recursion->step (rows[4], rows[3], rows[2], pole, length);
  for (int i = 0; i < length; i++)
    g_assert_cmpfloat_with_epsilon (rows[4][i], want[i], 1e-5);
}

static void
check_transposes (Trial *trial)
{
  int length = pick_length (trial);
  int offset = pick (trial, 0, 20);
  float **rows = new_rows (trial, RESPLINE_BAND, offset + length);
  float **back = new_rows (trial, RESPLINE_BAND, offset + length);
  float *columns = new_floats (trial, length * RESPLINE_BAND);

  trial->loops->columns->from_rows (columns, READ_ONLY (rows), offset, length);
  trial->loops->columns->to_rows (back, offset, columns, length);
  for (int i = 0; i < length; i++)
    for (int row = 0; row < RESPLINE_BAND; row++)
      {
        g_assert_cmpfloat (columns[i * RESPLINE_BAND + row], ==, rows[row][offset + i]);
        g_assert_cmpfloat (back[row][offset + i], ==, rows[row][offset + i]);
      }
}

static void
check_columns (Trial *trial)
{
  int channels = pick (trial, 1, 5);
  int size = channels * RESPLINE_BAND;
  int count = pick (trial, 1, 9);
  int taps = pick (trial, 1, pick (trial, 0, 1) ? 20 : MAX_TAPS);
  int origin = pick (trial, -9, 9);
  int first[9];
  int end[9];
  ResplineWindows windows = { first, end, new_floats (trial, count * taps), taps };
  float *from = new_floats (trial, (count - 1 + taps) * size);
  float **got = new_rows (trial, 3, count * size);

  for (int i = 0; i < count; i++)
    {
      first[i] = origin + i;
      end[i] = first[i] + pick (trial, 1, taps);
    }
  trial->loops->columns->sum (got[0], from, origin, &windows, count, channels);
  trial->loops->columns->least (got[1], from, origin, &windows, count, channels);
  trial->loops->columns->greatest (got[2], from, origin, &windows, count, channels);

  for (int i = 0; i < count * size; i++)
    {
      double sum = 0;
      float low = INFINITY;
      float high = -INFINITY;

      for (int tap = 0; tap < taps; tap++)
        sum += (double) windows.weights[i / size * taps + tap] * from[i + tap * size];
      for (int tap = 0; tap < end[i / size] - first[i / size]; tap++)
        {
          low = fminf (low, from[i + tap * size]);
          high = fmaxf (high, from[i + tap * size]);
        }
      g_assert_cmpfloat_with_epsilon (got[0][i], sum, 1e-6 * taps);
      g_assert_cmpfloat (got[1][i], ==, low);
      g_assert_cmpfloat (got[2][i], ==, high);
    }
}

static void
check_limiter (Trial *trial)
{
  const ResplineLimitLoops *loops = trial->loops->limits;
  int length = pick_length (trial);
  float **in = new_rows (trial, 8, length);
  float **got = new_rows (trial, 7, length);
  ResplineCross cross = { in[0], in[1], in[2], in[3] };
  ResplineBounds bounds = { in[4], in[5] };

  for (int i = 0; i < length; i++)
    {
      in[5][i] = in[4][i] + fabsf (in[5][i]);
      for (int side = 0; side < 4; side++)
        in[side][i] = fabsf (in[side][i]) / 4;
    }
  loops->clip (got[0], got[1], in[6], bounds, length);
  loops->spread (got[2], got[3], got[4], in[6], cross, bounds, length);
  loops->share (got[5], in[6], cross, length);
  loops->settle (got[6], in[6], in[7], cross, bounds, length);
  for (int i = 0; i < length; i++)
    {
      double round = (double) in[0][i] + in[1][i] + in[2][i] + in[3][i];
      double low = in[4][i];
      double high = in[5][i];
      double value = in[6][i];
      double held = CLAMP (value + round / 4, low, high);
      double want[] = {
        CLAMP (value, low, high),
        value - CLAMP (value, low, high),
        held,
        value + round / 4 - held,
        MIN (held - low, high - held),
        CLAMP (value / round, -1, 1),
        CLAMP (value + in[7][i] * round, low, high),
      };

      for (gsize k = 0; k < G_N_ELEMENTS (want); k++)
        g_assert_cmpfloat_with_epsilon (got[k][i], want[k], 1e-5);
    }
}

static void
check_extremes_along (Trial *trial)
{
  int channels = pick (trial, 1, 4);
  int count = pick (trial, 1, 9);
  int origin = pick (trial, -9, 9);
  int first[9];
  int end[9];
  ResplineWindows windows = { first, end, NULL, 0 };
  float **from = new_rows (trial, RESPLINE_BAND, (count + 5) * channels + 3);
  float **lows = new_rows (trial, RESPLINE_BAND, count * channels + 3);
  float **highs = new_rows (trial, RESPLINE_BAND, count * channels + 3);

  for (int i = 0; i < count; i++)
    {
      first[i] = origin + i;
      end[i] = first[i] + pick (trial, 1, 6);
    }
  trial->loops->lines->least_along (lows, READ_ONLY (from), origin, &windows, count, channels);
  trial->loops->lines->greatest_along (highs, READ_ONLY (from), origin, &windows, count, channels);

  for (int row = 0; row < RESPLINE_BAND; row++)
    for (int i = 0; i < count * channels; i++)
      {
        float low = INFINITY;
        float high = -INFINITY;

        for (int tap = 0; tap < end[i / channels] - first[i / channels]; tap++)
          {
            low = fminf (low, from[row][i + tap * channels]);
            high = fmaxf (high, from[row][i + tap * channels]);
          }
        g_assert_cmpfloat (lows[row][i], ==, low);
        g_assert_cmpfloat (highs[row][i], ==, high);
      }
}

const Check row_checks[] = {
  { "extremes-along", check_extremes_along },
  { "limiter", check_limiter },
  { "sum", check_sum },
  { "scatter", check_scatter },
  { "extremes-and-limit", check_extremes_and_limit },
  { "cells", check_cells },
  { "recurse", check_recurse },
  { "single-pole", check_single_pole },
  { "transposes", check_transposes },
  { "columns", check_columns },
  { NULL },
};
