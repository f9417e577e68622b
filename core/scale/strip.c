/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Limiting a strip by the corners that its source finds. */

#include "strip.h"

void
respline_strip_prepare_corners (Strip *strip)
{
  const Axis *down = strip->down;
  Corners *corners = strip->source->corners;
  int floats = strip_result_floats (strip);

  /* A row is finished a block and a halo after its sum, and the source is read ahead of that. */
  int lag = strip_block_rows (down->after) + filter_halo (down->after) + (int) down->reach +
            2 * RESPLINE_BAND + RESPLINE_GROUP;

  if (!corners)
    return;
  corners->rect = rect_of_spans (strip->across.wanted, strip->rows);
  corners->rect.width++;
  corners->rect.height++;
  lag = MIN (lag, corners->rect.height);
  respline_rows_reserve (&corners->lows, lag, floats + strip->across.channels);
  respline_rows_reserve (&corners->highs, lag, floats + strip->across.channels);
  for (int i = 0; i < 2; i++)
    respline_rows_reserve (&strip->bounds[i], LIMITER_REACH + 1, floats);
}

static void
list_corners (const Rows *rows, int y, int channels, const float *list[4])
{
  for (int i = 0; i < 4; i++)
    list[i] = rows_at (rows, y + i / 2) + (i % 2 ? channels : 0);
}

void
respline_strip_put (Strip *strip, int y, float *row)
{
  const Corners *corners = strip->source->corners;
  const float *lows[4];
  const float *highs[4];
  float *low;
  float *high;

  if (!corners)
    {
      respline_sink_put (strip->sink, y, row);
      return;
    }
  low = rows_at (&strip->bounds[0], y);
  high = rows_at (&strip->bounds[1], y);
  list_corners (&corners->lows, y, strip->across.channels, lows);
  list_corners (&corners->highs, y, strip->across.channels, highs);
  respline_loops ()->lines->extremes (low, high, lows, highs, 4, strip->bounds[0].length);
  respline_limiter_take (&strip->limiter, y, row, low, high);
}
