/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "across.h"

#include <math.h>
#include <string.h>

/* The floats of a row whose columns fill about a third of a first-level cache. */
#define CHUNK_FLOATS 256

static int
column_size (const Across *across)
{
  return across->channels * RESPLINE_BAND;
}

/* With room for the loops to round a length up. */
static void
reserve_columns (const Across *across, Rows *columns, int count)
{
  respline_rows_reserve (columns, 1, (count + RESPLINE_BAND) * column_size (across));
}

static void
prepare_recursion (Across *across)
{
  const Axis *axis = across->axis;
  Span held = axis->before ? across->inputs : across->summed;
  Span run = axis->before ? across->inputs : span_grow (across->wanted, axis->after->halo);

  reserve_columns (across, &across->line, span_length (held));
  respline_rows_reserve (&across->scratch, 1, span_length (run) * RESPLINE_RECURSION_SCRATCH);
  across->line_list = g_renew (float *, across->line_list, span_length (run));
  for (int x = run.start; x < run.end; x++)
    {
      int column = axis->before ? x : respline_axis_fold_output (axis, x);

      across->line_list[x - run.start] =
          across->line.first + (gssize) (column - held.start) * column_size (across);
    }
}

void
respline_across_prepare (Across *across, const Axis *axis, const Weights *weights, int channels,
                         Span wanted)
{
  /* Chunks read overlapping inputs, which stays cheap while they are several windows long. */
  double step = fmax (axis->step, 1);
  double length = fmax ((double) CHUNK_FLOATS / channels, 3.0 * weights->taps);
  double longest;

  across->axis = axis;
  across->weights = weights;
  across->channels = channels;
  across->chunk = round_up ((int) ceil (length / step), RESPLINE_BAND);
  across->wanted = wanted;
  across->summed = respline_axis_summed (axis, wanted);
  across->inputs = span_grow (respline_axis_inputs (axis, across->summed), axis->margin);

  longest = (across->chunk + 2) * step + weights->taps + RESPLINE_BAND;
  reserve_columns (across, &across->read, (int) fmin (longest, span_length (across->inputs)));
  reserve_columns (across, &across->written, MIN (across->chunk, span_length (wanted)));
  if (axis->before || axis->after)
    prepare_recursion (across);
}

void
respline_across_clear (Across *across)
{
  respline_rows_clear (&across->read);
  respline_rows_clear (&across->written);
  respline_rows_clear (&across->line);
  respline_rows_clear (&across->scratch);
  g_free (across->line_list);
}

static void
read_columns (const Across *across, float **rows, Span inputs, float *columns)
{
  respline_loops ()->columns->from_rows (
      columns, read_only (rows), (inputs.start - across->inputs.start) * across->channels,
      round_up (span_length (inputs) * across->channels, RESPLINE_BAND));
}

static void
write_columns (const Across *across, float **rows, int x, int count, const float *columns)
{
  respline_loops ()->columns->to_rows (rows, (x - across->wanted.start) * across->channels, columns,
                                       round_up (count * across->channels, RESPLINE_BAND));
}

static void
recurse (const Across *across, const Filter *filter, int count)
{
  respline_loops ()->recursion->run (&filter->recursion, across->line_list + filter->halo,
                                     read_only (across->line_list), count, filter->halo,
                                     column_size (across), across->scratch.first);
}

/* Reads from `rows`, or from the line if that is NULL. */
static void
combine_chunk (const Across *across, Plane plane, float **rows, Span outputs, float *to)
{
  const ResplineColumnLoops *loops = respline_loops ()->columns;
  const ResplineColumnsFunc combine[PLANES] = { loops->sum, loops->least, loops->greatest };
  const Weights *weights = across->weights;
  gboolean sums = plane == PLANE_VALUES;
  ResplineWindows windows = sums ? weights_sums_from (weights, outputs.start)
                                 : weights_neighbours_from (weights, outputs.start);
  Span last = (sums ? weights_window : weights_neighbours) (weights, outputs.end - 1);
  Span inputs = { across->inputs.start, last.end };

  if (rows)
    {
      /* Four pixels of four channels make an aligned vector. */
      inputs.start += (windows.first[0] - inputs.start) / 4 * 4;
      read_columns (across, rows, inputs, across->read.first);
    }
  combine[plane](to, rows ? across->read.first : across->line.first, inputs.start, &windows,
                 span_length (outputs), across->channels);
}

/* The wanted outputs from `x` on, up to `most` of them, as the outputs that stand for them. */
static Span
run_from (const Across *across, int x, int most)
{
  Span distinct = across->axis->distinct;
  int first = respline_axis_fold_output (across->axis, x);
  Span run = { x, MIN (x + most, across->wanted.end) };

  if (span_length (distinct) == 0)
    return run;
  return first == x ? span_intersect (run, distinct) : (Span){ first, first + 1 };
}

/* Extremes need no recursion, and a pixel of three or four channels fills a short vector, so those
 * are found faster without turning the rows. */
static void
bound_along_rows (const Across *across, Plane plane, float **from_rows, const Rows *to, int y)
{
  const ResplineLineLoops *loops = respline_loops ()->lines;
  float *to_rows[RESPLINE_BAND];

  for (int x = across->wanted.start; x < across->wanted.end;)
    {
      Span run = run_from (across, x, span_length (across->wanted));
      ResplineWindows windows = weights_neighbours_from (across->weights, run.start);

      rows_list (to, (Span){ y, y + RESPLINE_BAND }, (x - across->wanted.start) * across->channels,
                 to_rows);
      (plane == PLANE_LOWS ? loops->least_along : loops->greatest_along) (
          to_rows, read_only (from_rows), across->inputs.start, &windows, span_length (run),
          across->channels);
      x += span_length (run);
    }
}

static void
copy_rows (const Across *across, const Rows *from, const Rows *to, int y)
{
  const gssize skipped = (gssize) (across->wanted.start - across->inputs.start) * across->channels;

  for (int i = 0; i < RESPLINE_BAND; i++)
    memcpy (rows_at (to, y + i), rows_at (from, y + i) + skipped,
            sizeof (float) * span_length (across->wanted) * across->channels);
}

void
respline_across_run (Across *across, Plane plane, const Rows *from, const Rows *to, int y)
{
  const Filter *before = plane == PLANE_VALUES ? across->axis->before : NULL;
  const Filter *after = plane == PLANE_VALUES ? across->axis->after : NULL;
  Span summed = across->summed;
  float *from_rows[RESPLINE_BAND];
  float *to_rows[RESPLINE_BAND];

  rows_list (from, (Span){ y, y + RESPLINE_BAND }, 0, from_rows);
  if (plane != PLANE_VALUES && (across->channels == 3 || across->channels == 4))
    {
      bound_along_rows (across, plane, from_rows, to, y);
      return;
    }

  rows_list (to, (Span){ y, y + RESPLINE_BAND }, 0, to_rows);
  if (plane == PLANE_VALUES && axis_copies (across->axis) &&
      span_length (summed) == span_length (across->wanted))
    {
      copy_rows (across, from, to, y);
      return;
    }
  if (before)
    {
      read_columns (across, from_rows, across->inputs, across->line.first);
      recurse (across, before, span_length (across->inputs) - 2 * before->halo);
    }

  if (after)
    {
      for (int x = summed.start; x < summed.end; x += across->chunk)
        combine_chunk (across, plane, from_rows, (Span){ x, MIN (x + across->chunk, summed.end) },
                       across->line.first + (gssize) (x - summed.start) * column_size (across));
      recurse (across, after, span_length (across->wanted));
    }

  /* From the left, since each write may spill to the right. */
  for (int x = across->wanted.start; x < across->wanted.end;)
    {
      Span run = run_from (across, x, after ? span_length (across->wanted) : across->chunk);

      if (!after)
        combine_chunk (across, plane, before ? NULL : from_rows, run, across->written.first);
      write_columns (across, to_rows, x, span_length (run),
                     after ? across->line_list[after->halo + x - across->wanted.start]
                           : across->written.first);
      x += span_length (run);
    }
}
