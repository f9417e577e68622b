/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "rows.h"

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
  rows->count = count;
  rows->length = round_up (floats, RESPLINE_BAND);
  rows->stride = rows_stride (floats);
  rows->first = respline_scratch_reserve (&rows->scratch, sizeof (float) * count * rows->stride);
}

void
respline_rows_clear (Rows *rows)
{
  respline_scratch_clear (&rows->scratch);
}

void
respline_rows_bound_cells (const Rows *samples, Span columns, Span rows, int channels,
                           const Rows *lows, const Rows *highs)
{
  enum
  {
    PART = 64
  }; /* rows, so that one vector's width of them stays in the nearest cache */
  int offset = columns.start * channels;

  for (int y = rows.start; y < rows.end; y += PART)
    {
      Span part = { y, MIN (y + PART, rows.end) };
      float *sample_list[PART + 2 * RESPLINE_CELL_MARGIN];
      float *low_list[PART];
      float *high_list[PART];

      rows_list (samples, span_grow (part, RESPLINE_CELL_MARGIN), offset, sample_list);
      rows_list (lows, part, offset, low_list);
      rows_list (highs, part, offset, high_list);
      respline_loops ()->cells->bound (
          low_list, high_list, read_only (sample_list + RESPLINE_CELL_MARGIN), span_length (part),
          channels, round_up (span_length (columns) * channels, RESPLINE_BAND));
    }
}
