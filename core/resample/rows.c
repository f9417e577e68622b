/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "rows.h"

#define CACHE_LINE 64

const ResplineLoops *
respline_loops (void)
{
  static const ResplineLoops *loops;

  if (!g_atomic_pointer_get (&loops))
    g_atomic_pointer_set (&loops, respline_loops_choose (g_getenv ("RESPLINE_SIMD")));
  return g_atomic_pointer_get (&loops);
}

void
respline_rows_reserve (Rows *rows, int count, int floats)
{
  gsize size;

  rows->count = count;
  rows->length = round_up (floats, RESPLINE_BAND);

  /* An odd number of cache lines keeps the rows of a column out of each other's cache sets. */
  rows->stride = (rows->length + RESPLINE_BAND) | RESPLINE_BAND;
  size = (gsize) count * rows->stride * sizeof (float) + CACHE_LINE;
  if (size > rows->size)
    {
      g_free (rows->memory);
      rows->memory = g_malloc (size);
      rows->size = size;
    }
  rows->first = (float *) rows->memory + -(guintptr) rows->memory % CACHE_LINE / sizeof (float);
}

void
respline_rows_clear (Rows *rows)
{
  g_free (rows->memory);
  *rows = (Rows){ 0 };
}

void
respline_rows_limit (const Rows *values, const Rows *lows, const Rows *highs, int y)
{
  const float *low = rows_at (lows, y);
  const float *high = rows_at (highs, y);

  respline_loops ()->lines->limit (rows_at (values, y), &low, &high, 1, values->length);
}
