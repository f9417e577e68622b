/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A strip whose rows become more, or stay as many. Each output row is gathered from a few rows
 * that are already scaled along their length. */

#include "strip.h"

#include <string.h>

typedef struct
{
  Strip *strip;
  Span inputs; /* without the margin */
  int block_rows;
  int decoded_end;
  int filtered_end;
  int scaled_end;
  float **list;
  float **second_list;
} Enlargement;

/* A source with guides is never filtered, so they come a band at a time. */
static void
take_row (Strip *strip, int y)
{
  Source *source = strip->source;

  source_decode (source, y, rows_at (&strip->decoded, y));
  if (source->port.has_guides)
    memcpy (rows_at (&strip->unscaled[PLANE_LOWS], y),
            (const float *) respline_source_get_row (source, y) + source_to_guides (source),
            sizeof (float) * source->open.width * strip->across.channels);
}

static const Rows *
rows_to_scale (const Strip *strip, Plane plane)
{
  if (plane == PLANE_VALUES)
    return strip->down->before ? &strip->unscaled[plane] : &strip->decoded;
  if (strip->down->limit == LIMIT_BY_CELLS)
    return &strip->unscaled[plane];
  return strip->source->port.has_guides ? &strip->unscaled[PLANE_LOWS] : &strip->decoded;
}

static void
filter_block (Enlargement *self)
{
  Strip *strip = self->strip;
  const Filter *before = strip->down->before;
  Span block = { self->filtered_end,
                 MIN (self->filtered_end + self->block_rows, self->inputs.end) };
  Span run = span_grow (block, filter_halo (before));

  for (; self->decoded_end < block.end + strip->down->margin; self->decoded_end++)
    take_row (strip, self->decoded_end);
  self->filtered_end = block.end;
  if (!before)
    return;

  rows_list (&strip->decoded, run, 0, self->list);
  rows_list (&strip->unscaled[PLANE_VALUES], block, 0, self->second_list);
  respline_loops ()->recursion->run (&before->recursion, self->second_list, read_only (self->list),
                                     span_length (block), before->halo, strip->decoded.length,
                                     strip->scratch.first);
}

static void
scale_band (Enlargement *self)
{
  Strip *strip = self->strip;

  if (self->scaled_end >= self->filtered_end)
    filter_block (self);
  if (strip->down->limit == LIMIT_BY_CELLS)
    respline_rows_bound_cells (
        &strip->decoded,
        span_grow ((Span){ 0, strip->source->open.width }, -strip->across.axis->margin),
        span_piece (self->inputs, self->scaled_end, RESPLINE_BAND, -self->inputs.start),
        strip->across.channels, &strip->unscaled[PLANE_LOWS], &strip->unscaled[PLANE_HIGHS]);

  for (int plane = 0; plane < strip->planes; plane++)
    respline_across_run (&strip->across, plane, rows_to_scale (strip, plane), &strip->scaled[plane],
                         self->scaled_end);
  self->scaled_end += RESPLINE_BAND;
}

static void
finish_row (Enlargement *self, int y)
{
  Strip *strip = self->strip;
  const ResplineLineLoops *loops = respline_loops ()->lines;
  Span window = weights_window (&strip->weights, y);
  Span near = strip_is_limited (strip) ? weights_neighbours (&strip->weights, y) : window;
  float *row = strip->finished.first;

  while (self->scaled_end < MAX (window.end, near.end))
    scale_band (self);

  rows_list (&strip->scaled[PLANE_VALUES], window, 0, self->list);
  loops->sum (row, read_only (self->list), weights_sums_from (&strip->weights, y).weights,
              span_length (window), strip->finished.length);
  if (strip->planes == 1)
    {
      respline_strip_put (strip, y, row);
      return;
    }

  rows_list (&strip->scaled[PLANE_LOWS], near, 0, self->list);
  rows_list (&strip->scaled[PLANE_HIGHS], near, 0, self->second_list);
  if (strip->across.axis->spread > 0)
    {
      respline_strip_limit (strip, y, row, read_only (self->list), read_only (self->second_list),
                            span_length (near));
      return;
    }
  loops->limit (row, read_only (self->list), read_only (self->second_list), span_length (near),
                strip->finished.length);
  respline_sink_put (strip->sink, y, row);
}

void
respline_strip_enlarge (Strip *strip)
{
  const Filter *before = strip->down->before;
  int source_floats = strip->source->open.width * strip->across.channels;
  int floats = strip_result_floats (strip);
  Span inputs = span_grow (rect_rows (strip->source->open), -strip->down->margin);
  int block_rows = MIN (strip_block_rows (before), round_up (span_length (inputs), RESPLINE_BAND));
  int run = block_rows + 2 * strip->down->margin;

  /* The neighbours are three rows at most, and may stick out of a short window. */
  int kept = strip->weights.taps + 3;
  g_autofree float **list = g_new (float *, MAX (run, kept));
  g_autofree float **second_list = g_new (float *, block_rows);
  Enlargement self = {
    .strip = strip,
    .inputs = inputs,
    .block_rows = block_rows,
    .decoded_end = strip->source->open.y,
    .filtered_end = inputs.start,
    .scaled_end = inputs.start,
    .list = list,
    .second_list = second_list,
  };

  respline_rows_reserve (&strip->decoded, run, source_floats);
  respline_rows_reserve (&strip->finished, 1, floats);
  for (int plane = 0; plane < strip->planes; plane++)
    {
      respline_rows_reserve (&strip->unscaled[plane],
                             plane == PLANE_VALUES ? block_rows : RESPLINE_BAND, source_floats);
      respline_rows_reserve (&strip->scaled[plane], kept + RESPLINE_BAND, floats);
    }
  respline_rows_reserve (&strip->scratch, 1, run * RESPLINE_RECURSION_SCRATCH);

  for (int y = strip->rows.start; y < strip->rows.end; y++)
    finish_row (&self, y);
}
