/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "cells.h"

enum
{
  SIDE = 2 * CELL_MARGIN
};

void
respline_cells_bound (Cells *cells, const Rows *samples, Span columns, Span rows, int channels,
                      const Rows *lows, const Rows *highs)
{
  const ResplineLineLoops *loops = respline_loops ()->lines;
  int offset = columns.start * channels;
  int length = round_up (span_length (columns) * channels, RESPLINE_BAND);

  respline_rows_reserve (&cells->lows, SIDE, length);
  respline_rows_reserve (&cells->highs, SIDE, length);

  for (int last = rows.start + 1 - CELL_MARGIN; last < rows.end + CELL_MARGIN; last++)
    {
      int y = last - CELL_MARGIN;
      float *row = rows_at (samples, last);
      float *list[SIDE];
      float *high_list[SIDE];
      float *low;
      float *high;

      /* The range of the wide square is taken along its rows, each once, and then down. */
      for (int x = 0; x < SIDE; x++)
        list[x] = row + offset + (gssize) (x + 1 - CELL_MARGIN) * channels;
      loops->extremes (rows_at (&cells->lows, last), rows_at (&cells->highs, last),
                       read_only (list), read_only (list), SIDE, length);
      if (y < rows.start)
        continue;

      low = rows_at (lows, y) + offset;
      high = rows_at (highs, y) + offset;
      rows_list (&cells->lows, (Span){ 0, SIDE }, 0, list);
      rows_list (&cells->highs, (Span){ 0, SIDE }, 0, high_list);
      loops->extremes (low, high, read_only (list), read_only (high_list), SIDE, length);

      rows_list (samples, (Span){ y - 1, y + 3 }, offset, list);
      loops->narrow_to_cells (low, high, read_only (list), channels, length);
    }
}

void
respline_cells_clear (Cells *cells)
{
  respline_rows_clear (&cells->lows);
  respline_rows_clear (&cells->highs);
}
