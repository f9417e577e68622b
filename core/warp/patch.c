/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "patch.h"

#include <math.h>
#include <string.h>

/* The cells that are bounded together, down and across. */
#define CELL_BAND 32
#define CELL_COLUMNS 64

/* In place; the halo is left unfinished. */
static void
prefilter (Patch *patch, const Filter *filter, ResplineRect open, int channels)
{
  const ResplineLoops *loops = respline_loops ();
  int column_size = channels * RESPLINE_BAND;
  int longest = MAX (open.width, open.height);
  int length = patch->coefficients.length;
  float **list = patch->list = g_renew (float *, patch->list, longest);

  respline_rows_reserve (&patch->lines, 1, length * RESPLINE_BAND);
  respline_rows_reserve (&patch->scratch, 1, longest * RESPLINE_RECURSION_SCRATCH);

  rows_list (&patch->coefficients, (Span){ 0, open.height }, 0, list);
  loops->recursion->run (&filter->recursion, list + filter->halo, read_only (list),
                         open.height - 2 * filter->halo, filter->halo, length,
                         patch->scratch.first);

  for (int x = 0; x < open.width; x++)
    list[x] = patch->lines.first + (gssize) x * column_size;
  for (int y = filter->halo; y < open.height - filter->halo; y += RESPLINE_BAND)
    {
      float *band[RESPLINE_BAND];

      rows_list (&patch->coefficients, (Span){ y, y + RESPLINE_BAND }, 0, band);
      loops->columns->from_rows (patch->lines.first, read_only (band), 0, length);
      loops->recursion->run (&filter->recursion, list + filter->halo, read_only (list),
                             open.width - 2 * filter->halo, filter->halo, column_size,
                             patch->scratch.first);
      loops->columns->to_rows (band, 0, patch->lines.first, length);
    }
}

/* The pole of a filter that can run while the rows are decoded, or else 0. */
static float
single_pole (const Filter *filter)
{
  if (!filter || filter->recursion.zeros > 0 || filter->recursion.poles != 1 ||
      fabsf (filter->recursion.feedback[0]) > RESPLINE_MAX_POLE)
    return 0;
  return filter->recursion.feedback[0];
}

/* Each row's columns are whole vectors, as far as the open rectangle goes. */
static void
outline_rows (Patch *patch, const ResplineRect *parts, int count, ResplineRect open, int halo,
              int channels)
{
  const int unit = RESPLINE_BAND / (channels & -channels);
  Span *columns = patch->columns = g_renew (Span, patch->columns, open.height);

  for (int y = 0; y < open.height; y++)
    columns[y] = (Span){ open.width, 0 };
  for (int i = 0; i < count; i++)
    {
      ResplineRect part = rect_shift (rect_grow (parts[i], halo), -open.x, -open.y);

      for (int y = part.y; y < part.y + part.height; y++)
        columns[y] = span_hull (columns[y], rect_columns (part));
    }
  for (int y = 0; y < open.height; y++)
    columns[y] =
        span_intersect ((Span){ columns[y].start / unit * unit, round_up (columns[y].end, unit) },
                        (Span){ 0, open.width });
}

/* Bounds those cells of `rows` that have their halo. */
static void
bound_cells (Patch *patch, Span rows, int width, int halo, int channels)
{
  ResplineRect waiting = { 0 };

  for (int x = halo; x < width - halo; x += CELL_COLUMNS)
    {
      ResplineRect cells = { 0 };

      for (int y = rows.start; y < rows.end; y++)
        {
          Span inner = span_grow (
              span_intersect (patch->columns[y - halo], patch->columns[y + halo]), -halo);

          cells = rect_hull (cells,
                             rect_of_spans (span_intersect (inner, (Span){ x, x + CELL_COLUMNS }),
                                            (Span){ y, y + 1 }));
        }
      if (cells.y != waiting.y || cells.height != waiting.height)
        {
          respline_rows_bound_cells (&patch->samples, rect_columns (waiting), rect_rows (waiting),
                                     channels, &patch->lows, &patch->highs);
          waiting = cells;
        }
      waiting = rect_hull (waiting, cells);
    }
  respline_rows_bound_cells (&patch->samples, rect_columns (waiting), rect_rows (waiting), channels,
                             &patch->lows, &patch->highs);
}

/* Takes the recursion one step, from row `previous`. A column that it lacks starts afresh. */
static void
step (const Patch *patch, int y, int previous, float pole, int channels)
{
  Span both = span_intersect (patch->columns[y], patch->columns[previous]);
  gssize offset = (gssize) both.start * channels;

  respline_loops ()->recursion->step (rows_at (&patch->coefficients, y) + offset,
                                      rows_at (&patch->coefficients, previous) + offset, pole,
                                      round_up (span_length (both) * channels, RESPLINE_BAND));
}

/* Does all that it can to each row while that is in the nearest cache. */
static void
load_rows (Patch *patch, const Spline *spline, Source *source, gboolean keeps_samples)
{
  const float pole = single_pole (spline->filter);
  const int channels = source->port.format.channels;
  const int margin = RESPLINE_POLE_REACH * channels;
  const int halo = spline_halo (spline);
  const ResplineRect open = source->open;
  Span cells = { halo, MIN (halo + CELL_BAND, open.height - halo) };

  respline_rows_reserve (&patch->lines, 2, patch->coefficients.length + 2 * margin);
  for (int y = 0; y < open.height; y++)
    {
      const Span columns = patch->columns[y];
      const gssize offset = (gssize) columns.start * channels;
      float *row = rows_at (&patch->coefficients, y) + offset;
      float *samples = pole != 0 ? patch->lines.first + margin : row;

      respline_source_decode_part (source, open.y + y, columns, samples);
      if (keeps_samples || spline->limited)
        memcpy (rows_at (&patch->samples, y) + offset, samples,
                sizeof (float) * span_length (columns) * channels);
      if (pole != 0)
        respline_loops ()->recursion->along (row, samples, samples + patch->lines.stride, pole,
                                             span_length (columns), channels);
      if (pole != 0 && y > 0)
        step (patch, y, y - 1, pole, channels);
      if (!keeps_samples && spline->limited && y + 1 == cells.end + RESPLINE_CELL_MARGIN)
        {
          bound_cells (patch, cells, open.width, halo, channels);
          cells = (Span){ cells.end, MIN (cells.end + CELL_BAND, open.height - halo) };
        }
    }

  for (int y = open.height - 2; pole != 0 && y >= halo; y--)
    step (patch, y, y + 1, pole, channels);
  if (spline->filter && pole == 0)
    prefilter (patch, spline->filter, open, channels);
}

ResplineSurface
respline_patch_load (Patch *patch, const Spline *spline, Source *source, const ResplineRect *parts,
                     int count, gboolean keeps_samples)
{
  const int halo = spline_halo (spline);
  const int channels = source->port.format.channels;
  ResplineSurface surface = spline->surface;
  ResplineRect taps = { 0 };
  ResplineRect open;

  for (int i = 0; i < count; i++)
    taps = rect_hull (taps, parts[i]);
  open = rect_grow (taps, halo);

  /* A longer recursion runs over the whole rectangle. */
  if (spline->filter && single_pole (spline->filter) == 0)
    outline_rows (patch, &taps, 1, open, halo, channels);
  else
    outline_rows (patch, parts, count, open, halo, channels);

  respline_source_open (source, open);
  respline_rows_reserve (&patch->coefficients, open.height + RESPLINE_BAND, open.width * channels);
  if (keeps_samples)
    respline_rows_reserve (&patch->samples, open.height, open.width * channels);
  else if (spline->limited)
    {
      respline_rows_reserve (&patch->samples, CELL_BAND + 2 * RESPLINE_CELL_MARGIN,
                             open.width * channels);
      respline_rows_reserve (&patch->lows, open.height, open.width * channels);
      respline_rows_reserve (&patch->highs, open.height, open.width * channels);
      surface.lows = patch->lows.first;
      surface.highs = patch->highs.first;
    }
  load_rows (patch, spline, source, keeps_samples);

  surface.coefficients = patch->coefficients.first;
  surface.stride = patch->coefficients.stride;
  surface.channels = channels;
  return surface;
}

void
respline_patch_clear (Patch *patch)
{
  respline_rows_clear (&patch->samples);
  respline_rows_clear (&patch->coefficients);
  respline_rows_clear (&patch->lows);
  respline_rows_clear (&patch->highs);
  respline_rows_clear (&patch->lines);
  respline_rows_clear (&patch->scratch);
  g_free (patch->list);
  g_free (patch->columns);
}
