/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The recursive filters, which run down many lines side by side, or along one. */

#include "vector.h"

#include <string.h>

/* A smaller pole changes nothing that a float can show. */
#define NEGLIGIBLE_POLE 2e-7F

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

/* Unrolled this far, a short history stays in its registers and needs no moves. */
#define ROTATING _Pragma ("GCC unroll 4")

typedef struct
{
  ResplineRecursion recursion;
  float *const *to;
  const float *const *from;
  int count;
  int halo;
} Sweep;

TEMPLATE void
recurse_step (const Sweep *restrict sweep, float *middle, int zeros, int poles, int at,
              ptrdiff_t vectors)
{
  const ResplineRecursion *recursion = &sweep->recursion;
  const int total = sweep->count + 2 * sweep->halo;
  History history[WIDE];

  EACH_VECTOR (v)
    history_settle (&history[v], load (sweep->from[0] + at + v * LANES), zeros, poles);
  ROTATING
  for (int row = 0; row < total; row++, middle += vectors * LANES)
    {
      const float *from = sweep->from[row] + at;

      EACH_VECTOR (v)
        store (middle + v * LANES,
               history_advance (&history[v], recursion, load (from + v * LANES), zeros, poles));
    }

  EACH_VECTOR (v)
    history_settle (&history[v], history[v].out[0], zeros, poles);
  ROTATING
  for (int row = 0; row < sweep->halo; row++)
    {
      middle -= vectors * LANES;
      EACH_VECTOR (v)
        history_advance (&history[v], recursion, load (middle + v * LANES), zeros, poles);
    }
  ROTATING
  for (int row = sweep->count - 1; row >= 0; row--)
    {
      float *to = sweep->to[row] + at;

      middle -= vectors * LANES;
      EACH_VECTOR (v)
        store (to + v * LANES,
               history_advance (&history[v], recursion, load (middle + v * LANES), zeros, poles));
    }
}

static void
recurse (const ResplineRecursion *recursion, float *const *to, const float *const *from, int count,
         int halo, int length, float *scratch)
{
  const Sweep sweep = { *recursion, to, from, count, halo };
  const int zeros = recursion->zeros;
  const int poles = recursion->poles;

  if (zeros == 0 && poles <= 1)
    ALONG (length, WIDE, recurse_step, &sweep, scratch, 0, 1);
  else if (zeros <= 1 && poles <= 3)
    ALONG (length, LANES == 16 ? WIDE : 2, recurse_step, &sweep, scratch, 1, 3);
  else if (zeros <= 3 && poles <= 7)
    ALONG (length, 2, recurse_step, &sweep, scratch, 3, 7);
  else
    ALONG (length, 1, recurse_step, &sweep, scratch, RESPLINE_MAX_ORDER, RESPLINE_MAX_ORDER);
}

/* Cyclic reduction (Hockney 1965): a pole p is the three taps p, 1 + p^2, p, and then the pole p^2
 * on every second sample. That soon vanishes, and no output waits for another. */
static void
along (float *to, float *line, float *const *spares, float pole, int pixels, int channels)
{
  const int length = pixels * channels;

  for (int distance = channels, pass = 0;; distance *= 2, pass++)
    {
      const bool is_last = pole * pole < NEGLIGIBLE_POLE;
      const float weight = pole / ((1 + pole) * (1 + pole));
      const size_t margin = sizeof (float) * (distance < length ? distance : length);
      float *result = is_last ? to : spares[pass % 2];

      /* Any of the line's own values will do past its ends, where they fall in the halo. */
      memcpy (line - distance, line, margin);
      memcpy ((char *) (line + length + distance) - margin, (char *) (line + length) - margin,
              margin);
      ROTATING
      for (int at = 0; at < length; at += LANES)
        {
          Vector here = load (line + at);

          store (result + at, here + weight * (load (line + at - distance) +
                                               load (line + at + distance) - 2 * here));
        }
      if (is_last)
        return;
      line = result;
      pole *= pole;
    }
}

static void
step (float *to, const float *row, const float *previous, float pole, int length)
{
  ROTATING
  for (int at = 0; at < length; at += LANES)
    {
      Vector here = load (row + at);

      store (to + at, here + pole * (load (previous + at) - here));
    }
}

const ResplineRecursionLoops
    EXPORTED (recursion_loops) = { .run = recurse, .along = along, .step = step };
