/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* From a strip's finished rows to the limiter that keeps the light. */

#include "strip.h"

static void
prepare_corners (const Strip *strip, Corners *corners)
{
  const Axis *down = strip->down;
  const int floats = strip_result_floats (strip) + strip->across.channels;

  /* A row is finished a block and a halo after its sum, and the source is read ahead of that. */
  int lag = strip_block_rows (down->after) + filter_halo (down->after) + (int) down->reach +
            2 * RESPLINE_BAND + RESPLINE_GROUP;

  corners->rect = rect_of_spans (strip->across.wanted, strip->rows);
  corners->rect.width++;
  corners->rect.height++;
  lag = MIN (lag, corners->rect.height);
  respline_rows_reserve (&corners->lows, lag, floats);
  respline_rows_reserve (&corners->highs, lag, floats);
}

void
respline_strip_prepare_limiter (Strip *strip)
{
  respline_limiter_prepare (&strip->limiter, strip->sink, strip->across.axis->spread > 0,
                            strip->down->spread > 0);
  for (int i = 0; i < 2; i++)
    respline_rows_reserve (&strip->bounds[i], LIMITER_REACH + 1, strip_result_floats (strip));
  if (strip->source->corners)
    prepare_corners (strip, strip->source->corners);
}

void
respline_strip_limit (Strip *strip, int y, const float *row, const float *const *lows,
                      const float *const *highs, int count)
{
  float *low = rows_at (&strip->bounds[0], y);
  float *high = rows_at (&strip->bounds[1], y);

  respline_loops ()->lines->extremes (low, high, lows, highs, count, strip->bounds[0].length);
  respline_limiter_take (&strip->limiter, y, row, low, high);
}

void
respline_strip_put (Strip *strip, int y, float *row)
{
  const Corners *corners = strip->source->corners;
  const float *lows[4];
  const float *highs[4];

  if (!corners)
    {
      respline_sink_put (strip->sink, y, row);
      return;
    }
  for (int i = 0; i < 4; i++)
    {
      const int right = i % 2 ? strip->across.channels : 0;

      lows[i] = rows_at (&corners->lows, y + i / 2) + right;
      highs[i] = rows_at (&corners->highs, y + i / 2) + right;
    }
  respline_strip_limit (strip, y, row, lows, highs, 4);
}
