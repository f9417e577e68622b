/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A strip whose rows become fewer. Each source row is decoded once and added into the few sums
 * that it belongs to, so the scratch is the same at any ratio. */

#include "pixels/codec.h"
#include "strip.h"

/* The floats of each of a group's rows that fit the first-level cache together. */
#define CHUNK_FLOATS 384

typedef struct
{
  Strip *strip;
  Span summed;
  Span inputs;
  int next_input;
  Span summing;  /* the outputs whose windows meet the latest group */
  Span limiting; /* and those whose neighbours do */
  float **list;
  float **second_list;
  ResplineShare *shares; /* of the latest group, for `summing` */
} Reduction;

/* The input after the last that `output` needs. */
static int
end_of_inputs (const Strip *strip, int output)
{
  int end = weights_window (&strip->weights, output).end;

  return strip_is_limited (strip) ? MAX (end, weights_neighbours (&strip->weights, output).end)
                                  : end;
}

/* The most sums that are open at once, counting a band that waits for its last row. */
static int
count_open_sums (const Strip *strip, Span summed)
{
  int most = 0;
  int end = summed.start;

  for (int output = summed.start; output < summed.end; output++)
    {
      int reached = end_of_inputs (strip, output) + RESPLINE_GROUP;

      while (end < summed.end && MIN (weights_window (&strip->weights, end).start,
                                      weights_neighbours (&strip->weights, end).start) < reached)
        end++;
      most = MAX (most, end - output);
    }
  return most + RESPLINE_BAND - 1;
}

/* Moves `active` on to the outputs whose spans meet `group`. */
static void
advance (const Reduction *self, Span (*span_of) (const Weights *, int), Span group, Span *active)
{
  const Weights *weights = &self->strip->weights;

  while (active->end < self->summed.end && span_of (weights, active->end).start < group.end)
    active->end++;
  while (active->start < active->end && span_of (weights, active->start).end <= group.start)
    active->start++;
}

/* The sums before `started` have had a share of an earlier group. */
static void
find_shares (Reduction *self, Span group, int started)
{
  const Strip *strip = self->strip;

  for (int output = self->summing.start; output < self->summing.end; output++)
    {
      ResplineShare *share = &self->shares[output - self->summing.start];
      ResplineWindows windows = weights_sums_from (&strip->weights, output);
      Span both = span_intersect (weights_window (&strip->weights, output), group);

      *share = (ResplineShare){
        .sum = rows_at (&strip->unscaled[PLANE_VALUES], output),
        .started = output < started,
        .first = both.start - group.start,
        .end = both.end - group.start,
      };
      for (int y = both.start; y < both.end; y++)
        share->weights[y - group.start] = windows.weights[y - windows.first[0]];
    }
}

static void
widen_limits (const Reduction *self, Span group, float **rows, int offset, int length)
{
  const Strip *strip = self->strip;

  for (int output = self->limiting.start; output < self->limiting.end; output++)
    {
      Span near = weights_neighbours (&strip->weights, output);
      Span both = span_intersect (near, group);
      float *low = rows_at (&strip->unscaled[PLANE_LOWS], output) + offset;
      float *high = rows_at (&strip->unscaled[PLANE_HIGHS], output) + offset;
      const float *lows[RESPLINE_GROUP + 1] = { low };
      const float *highs[RESPLINE_GROUP + 1] = { high };
      int count = near.start < group.start;

      for (int y = both.start; y < both.end; y++, count++)
        lows[count] = highs[count] = rows[y - group.start] + source_to_guides (strip->source);
      respline_loops ()->lines->extremes (low, high, lows, highs, count, length);
    }
}

static void
take_group (Reduction *self)
{
  Strip *strip = self->strip;
  const ResplineFormat *format = &strip->source->port.format;
  Span group = span_piece (self->inputs, self->next_input, RESPLINE_GROUP, strip->source->box.y);
  int width = strip->source->open.width;
  int chunks = (width * format->channels - 1) / CHUNK_FLOATS + 1;
  int chunk = round_up ((width - 1) / chunks + 1, RESPLINE_BAND);
  gssize bytes = respline_format_get_bytes (format);
  int started = self->summing.end;
  const guint8 *stored[RESPLINE_GROUP];
  float *rows[RESPLINE_GROUP];

  self->next_input = group.end;
  advance (self, weights_window, group, &self->summing);
  if (strip_is_limited (strip))
    advance (self, weights_neighbours, group, &self->limiting);
  if (span_length (self->summing) == 0 && span_length (self->limiting) == 0)
    return;

  find_shares (self, group, started);
  respline_source_get_rows (strip->source, group, stored);
  respline_rows_reserve (&strip->decoded, RESPLINE_GROUP, chunk * format->channels);

  rows_list (&strip->decoded, (Span){ 0, RESPLINE_GROUP }, 0, rows);

  for (int x = 0; x < width; x += chunk)
    {
      int pixels = MIN (chunk, width - x);
      int offset = x * format->channels;
      int length = round_up (pixels * format->channels, RESPLINE_BAND);
      const guint8 *next[RESPLINE_GROUP];
      ResplineAhead ahead = { next, 0, (int) bytes / format->channels };

      for (int i = 0; i < span_length (group); i++)
        {
          if (strip->source->port.is_ours)
            {
              rows[i] = (float *) stored[i] + offset;
              continue;
            }
          respline_decode (format, rows[i], stored[i] + x * bytes, pixels);
          next[ahead.count] = x + chunk < width
                                  ? stored[i] + (x + chunk) * bytes
                                  : respline_source_peek (strip->source, group.end + i);
          ahead.count += next[ahead.count] != NULL;
        }
      respline_loops ()->lines->scatter (self->shares, span_length (self->summing), offset,
                                         read_only (rows), length, ahead);
      if (strip->planes > 1)
        widen_limits (self, group, rows, offset, length);
    }
}

static void
finish_block (Reduction *self, Span block)
{
  Strip *strip = self->strip;
  const Filter *after = strip->down->after;
  const Rows *values = &strip->scaled[PLANE_VALUES];

  if (after)
    {
      Span run = span_grow (block, after->halo);

      for (int y = run.start; y < run.end; y++)
        self->list[y - run.start] = rows_at (values, respline_axis_fold_output (strip->down, y));
      values = &strip->finished;
      rows_list (values, block, 0, self->second_list);
      respline_loops ()->recursion->run (&after->recursion, self->second_list,
                                         read_only (self->list), span_length (block), after->halo,
                                         values->length, strip->scratch.first);
    }

  for (int y = block.start; y < block.end; y++)
    {
      int folded = respline_axis_fold_output (strip->down, y);
      float *row = rows_at (values, after ? y : folded);

      if (strip->planes > 1)
        respline_limiter_take (&strip->limiter, y, row,
                               rows_at (&strip->scaled[PLANE_LOWS], folded),
                               rows_at (&strip->scaled[PLANE_HIGHS], folded));
      else
        respline_strip_put (strip, y, row);
    }
}

static void
reserve (Reduction *self, int block_rows)
{
  Strip *strip = self->strip;
  int channels = strip->across.channels;
  int floats = strip_result_floats (strip);
  int open_sums = count_open_sums (strip, self->summed);
  int run = block_rows + 2 * (filter_halo (strip->down->after) + strip->down->spread);

  for (int plane = 0; plane < strip->planes; plane++)
    {
      respline_rows_reserve (&strip->unscaled[plane], open_sums,
                             strip->source->open.width * channels);
      respline_rows_reserve (&strip->scaled[plane],
                             MIN (run, span_length (self->summed)) + RESPLINE_BAND, floats);
    }
  if (strip->down->after)
    {
      respline_rows_reserve (&strip->finished, block_rows, floats);
      respline_rows_reserve (&strip->scratch, 1, run * RESPLINE_RECURSION_SCRATCH);
    }
  self->list = g_new (float *, run);
  self->second_list = g_new (float *, block_rows);
  self->shares = g_new (ResplineShare, open_sums);
}

void
respline_strip_reduce (Strip *strip)
{
  Span summed = strip->weights.outputs;
  Span wanted = strip->rows;
  int block_rows = MIN (strip_block_rows (strip->down->after), span_length (wanted));
  Span block = { wanted.start, wanted.start + block_rows };
  Span bounded = respline_axis_fold_outputs (strip->down, wanted);
  Reduction self = {
    .strip = strip,
    .summed = summed,
    .inputs = rect_rows (strip->source->open),
    .next_input = strip->source->open.y,
    .summing = { summed.start, summed.start },
    .limiting = { summed.start, summed.start },
  };

  reserve (&self, block_rows);
  for (int y = summed.start; y < summed.end; y += RESPLINE_BAND)
    {
      Span band = { y, MIN (y + RESPLINE_BAND, summed.end) };
      int planes = span_length (span_intersect (band, bounded)) > 0 ? strip->planes : 1;

      while (self.next_input < end_of_inputs (strip, band.end - 1))
        take_group (&self);
      for (int plane = 0; plane < planes; plane++)
        respline_across_run (&strip->across, plane, &strip->unscaled[plane], &strip->scaled[plane],
                             y);

      while (block.start < wanted.end && respline_axis_summed (strip->down, block).end <= band.end)
        {
          finish_block (&self, block);
          block = (Span){ block.end, MIN (block.end + block_rows, wanted.end) };
        }
    }

  g_free (self.list);
  g_free (self.second_list);
  g_free (self.shares);
}
