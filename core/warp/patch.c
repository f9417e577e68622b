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

/* One step of the recursion down or up, from `row` into `to`. A column that the `previous` row
 * lacks starts afresh. */
static void
step (float *to, const float *row, Span columns, const float *previous, Span previous_columns,
      float pole, gssize channels)
{
  Span both = span_intersect (columns, previous_columns);

  if (span_length (both) == 0)
    both = (Span){ columns.end, columns.end };
  memcpy (to + columns.start * channels, row + columns.start * channels,
          sizeof (float) * (both.start - columns.start) * channels);
  respline_loops ()->recursion->step (
      to + both.start * channels, row + both.start * channels, previous + both.start * channels,
      pole, round_up (span_length (both) * (int) channels, RESPLINE_BAND));
  memcpy (to + both.end * channels, row + both.end * channels,
          sizeof (float) * (columns.end - both.end) * channels);
}

/* Decodes the rows, and does all that it can to each while that is in the nearest cache. */
static void
go_down (Patch *patch, const Spline *spline, Source *source, gboolean bounds_cells)
{
  const Rows *coefficients = &patch->coefficients;
  const float pole = single_pole (spline->filter);
  const int channels = source->port.format.channels;
  const int halo = spline_halo (spline);
  const ResplineRect open = source->open;
  Span cells = { halo, MIN (halo + CELL_BAND, open.height - halo) };

  for (int y = 0; y < open.height; y++)
    {
      const Span columns = patch->columns[y];
      float *samples = rows_at (&patch->samples, y);

      respline_source_decode_part (source, open.y + y, columns,
                                   samples + (gssize) columns.start * channels);
      step (rows_at (coefficients, y), samples, columns, rows_at (coefficients, y - 1),
            pole != 0 && y > 0 ? patch->columns[y - 1] : (Span){ 0 }, pole, channels);
      if (bounds_cells && y + 1 == cells.end + RESPLINE_CELL_MARGIN)
        {
          bound_cells (patch, cells, open.width, halo, channels);
          cells = (Span){ cells.end, MIN (cells.end + CELL_BAND, open.height - halo) };
        }
    }
}

/* Finishes the recursion of one pole. The halo's rows are not filtered along. */
static void
go_up (Patch *patch, float pole, int height, int halo, int channels)
{
  const int margin = RESPLINE_POLE_REACH * channels;

  respline_rows_reserve (&patch->lines, 4, patch->coefficients.length + 2 * margin);
  for (int y = height - 1; y >= halo; y--)
    {
      const Span columns = patch->columns[y];
      const gssize offset = (gssize) columns.start * channels;
      float *row = rows_at (&patch->coefficients, y);
      float *line = rows_at (&patch->lines, y % 2) + margin;
      float *const spares[] = { rows_at (&patch->lines, 2) + margin,
                                rows_at (&patch->lines, 3) + margin };

      step (line, row, columns, rows_at (&patch->lines, (y + 1) % 2) + margin,
            y + 1 < height ? patch->columns[y + 1] : (Span){ 0 }, pole, channels);
      if (y < height - halo && span_length (columns) > 0)
        respline_loops ()->recursion->along (row + offset, line + offset, spares, pole,
                                             span_length (columns), channels);
    }
}

ResplineSurface
respline_patch_load (Patch *patch, const Spline *spline, Source *source, const ResplineRect *parts,
                     int count, gboolean keeps_samples)
{
  const int halo = spline_halo (spline);
  const int channels = source->port.format.channels;
  const float pole = single_pole (spline->filter);
  const gboolean bounds_cells = spline->limited && !keeps_samples;
  ResplineSurface surface = spline->surface;
  ResplineRect taps = { 0 };
  ResplineRect open;

  for (int i = 0; i < count; i++)
    taps = rect_hull (taps, parts[i]);
  open = rect_grow (taps, halo);

  /* A longer recursion runs over the whole rectangle. */
  if (spline->filter && pole == 0)
    outline_rows (patch, &taps, 1, open, halo, channels);
  else
    outline_rows (patch, parts, count, open, halo, channels);

  respline_source_open (source, open);
  respline_rows_reserve (&patch->coefficients, open.height + RESPLINE_BAND, open.width * channels);
  respline_rows_reserve (&patch->samples,
                         keeps_samples  ? open.height
                         : bounds_cells ? CELL_BAND + 2 * RESPLINE_CELL_MARGIN
                                        : 1,
                         open.width * channels);
  if (bounds_cells)
    {
      respline_rows_reserve (&patch->lows, open.height, open.width * channels);
      respline_rows_reserve (&patch->highs, open.height, open.width * channels);
      surface.lows = patch->lows.first;
      surface.highs = patch->highs.first;
    }

  go_down (patch, spline, source, bounds_cells);
  if (pole != 0)
    go_up (patch, pole, open.height, halo, channels);
  else if (spline->filter)
    prefilter (patch, spline->filter, open, channels);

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
