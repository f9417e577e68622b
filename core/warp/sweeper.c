/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Along a row, every RESPLINE_KNOT_SPACING-th sample is a knot. Knots are traced, and cubics
 * through them give the places between. They are fixed on the grid, as are the pieces whose places
 * count from one origin, so no place depends on the region. */

#include "sweeper.h"

/* A cubic errs by 3/128 of the knots' fourth difference, so by less than a float's rounding. */
#define MAX_FOURTH_DIFFERENCE 2e-3

/* The range at a pixel's corners flattens peaks that a projection would not have damped, or that
 * show since a pixel spans less of the source than this. */
#define LEAST_CORNER_SPAN 0.85F

/* Where it spans more, a source pixel may lie in none of its corners' cells. */
#define MOST_CORNER_SPAN 2.0F

/* The rows of samples between those that are examined. */
#define EXAMINED_ROWS 16

/* The rows of pixels that one patch serves. Its halo is then a small part of it. */
#define BAND_ROWS 64

/* A band's outline in the source is found from parts of this many samples. */
#define PART_ROWS 16
#define PART_COLUMNS 32

static double
fourth_difference (const double *at)
{
  return fabs (at[-2] - 4 * at[-1] + 6 * at[0] - 4 * at[1] + at[2]);
}

static gboolean
suits_corners (float span)
{
  return span >= LEAST_CORNER_SPAN && span <= MOST_CORNER_SPAN;
}

static Sweep
examine_knots (const ResplinePlaces *knots, int count, const ResplineReading *reading,
               gboolean ends)
{
  Sweep sweep = SWEEP_WITH_CORNERS;
  int keys[RESPLINE_PLACES];
  float unused[3][RESPLINE_PLACES];
  ResplinePlaces shown = *knots;

  for (int i = 0; i < count - 4; i++)
    if (!(fourth_difference (knots->u + i + 2) + fourth_difference (knots->v + i + 2) <
          MAX_FOURTH_DIFFERENCE))
      return SWEEP_NOT;

  for (int i = 0; i < RESPLINE_PLACES; i++)
    if (i < 2 || i >= count - 2 || (ends && respline_fineness_ignores (knots, i, reading)))
      shown.ux[i] = shown.uy[i] = shown.vx[i] = shown.vy[i] = 0;
    else if (!suits_corners (fabsf (shown.ux[i]) + fabsf (shown.uy[i])) ||
             !suits_corners (fabsf (shown.vx[i]) + fabsf (shown.vy[i])))
      sweep = SWEEP_WITH_CELLS;
  if (respline_loops ()->addresses->address (keys, unused[0], unused[1], unused[2], &shown,
                                             reading))
    return SWEEP_NOT;
  for (int i = 0; i < count; i++)
    if (levels_of_key (keys[i]) != 0)
      return SWEEP_NOT;
  return sweep;
}

Sweep
respline_sweeper_examine (const Field *field, ResplineReading reading, gboolean ends,
                          ResplineRect rect, Fineness fineness)
{
  const int pitch = RESPLINE_KNOT_SPACING * FINENESS_UNIT;
  const Span knots = { rect.x * fineness.x / pitch - 2,
                       (rect.x + rect.width) * fineness.x / pitch + 4 };
  const Span rows = { rect.y * fineness.y / FINENESS_UNIT,
                      (rect.y + rect.height) * fineness.y / FINENESS_UNIT };
  Sweep sweep = fineness_equal (fineness, ONE_SAMPLE) ? SWEEP_WITH_CELLS : SWEEP_WITH_CORNERS;
  Extent extent;

  /* A piece counts from its middle, which may lie outside. */
  if (!field->bound (field, rect_grow (rect, RESPLINE_PIECE / 2), &extent) ||
      !(fmax (fmax (-extent.bounds.low.x, extent.bounds.high.x),
              fmax (-extent.bounds.low.y, extent.bounds.high.y)) < RESPLINE_MAX_COORDINATE / 2.0) ||
      !(fmax (fmax (extent.ux, extent.uy), fmax (extent.vx, extent.vy)) < RESPLINE_MAX_PIECE_SLOPE))
    return SWEEP_NOT;

  reading.most_x = respline_fineness_get_span (fineness.x);
  reading.most_y = respline_fineness_get_span (fineness.y);
  for (int y = rows.start; sweep != SWEEP_NOT && y < rows.end; y += EXAMINED_ROWS)
    for (int first = knots.start; first < knots.end - 4; first += RESPLINE_PLACES - 4)
      {
        ResplinePlaces places;
        Sweep found;

        field->trace (field, NULL, &places,
                      grid_stretch (fineness, y, first, RESPLINE_KNOT_SPACING));
        found = examine_knots (&places, MIN (knots.end - first, RESPLINE_PLACES), &reading, ends);
        sweep = MIN (sweep, found);
      }
  return sweep;
}

/* Adds the taps of every point in `rect`, which counts in samples. Over so short a way the field
 * hardly bends. */
static void
add_parts (Sweeper *sweeper, Fineness fineness, ResplineRect rect)
{
  const int count = MIN ((rect.width + PART_COLUMNS - 1) / PART_COLUMNS, RESPLINE_PLACES - 1);
  const Point pitch = { (double) FINENESS_UNIT / fineness.x, (double) FINENESS_UNIT / fineness.y };
  const double step = pitch.x * rect.width / count;
  ResplinePlaces sides[2];

  for (int side = 0; side < 2; side++)
    sweeper->field->trace (sweeper->field, NULL, &sides[side],
                           (ResplineStretch){ pitch.x * rect.x - step / 2, step, 0,
                                              pitch.y * (rect.y + side * rect.height) });

  for (int i = 0; i < count; i++)
    {
      Bounds bounds = NO_BOUNDS;
      ResplineRect taps;

      for (int k = 0; k < 4; k++)
        bounds =
            bounds_add (bounds, (Point){ sides[k / 2].u[i + k % 2], sides[k / 2].v[i + k % 2] });
      taps = respline_spline_find_taps (sweeper->spline, bounds);
      g_array_append_val (sweeper->parts, taps);
    }
}

static void
load_band (Sweeper *sweeper, const Grid *grid, ResplineRect all, int top)
{
  const int left = all.y + all.height - top;
  const int bands = MAX (left * FINENESS_UNIT / (BAND_ROWS * grid->fineness.y), 1);
  const Span rows = { top, top + left / bands };

  if (!sweeper->parts)
    sweeper->parts = g_array_new (FALSE, FALSE, sizeof (ResplineRect));
  g_array_set_size (sweeper->parts, 0);
  for (Span some = { 0, top }; some.end < rows.end;)
    {
      ResplineRect hull = { 0 };

      some = span_piece (rows, some.end, PART_ROWS, -top);
      for (int y = some.start; y < some.end; y++)
        hull = rect_hull (
            hull, rect_of_spans (grid_columns (grid, y, rect_columns (all)), (Span){ y, y + 1 }));
      if (!rect_is_empty (hull))
        add_parts (sweeper, grid->fineness, hull);
    }

  sweeper->band = rect_of_spans (rect_columns (all), rows);
  if (sweeper->parts->len > 0)
    sweeper->surface = respline_patch_load (sweeper->patch, sweeper->spline, sweeper->source,
                                            (const ResplineRect *) sweeper->parts->data,
                                            (int) sweeper->parts->len, sweeper->corners != NULL);
}

/* Samples into `to`; or, given `highs`, bounds into both. They start at the first of `columns`.
 * `knots` is the stretch of the row's knots. */
static void
sweep_row (const Sweeper *sweeper, ResplineStretch knots, Span columns, float *to, float *highs)
{
  const ResplineLoops *loops = respline_loops ();
  const double shift = sweeper->spline->to_first_tap;
  const ResplineRect open = sweeper->source->open;
  ResplineSurface surface = sweeper->surface;
  ResplinePlaces places;

  if (highs)
    surface.coefficients = sweeper->patch->samples.first;
  for (Span piece = { 0, columns.start }; piece.end < columns.end;)
    {
      const int skipped = piece.end % RESPLINE_PIECE;
      const int first = (piece.end - skipped) / RESPLINE_KNOT_SPACING - 1;
      const gssize done = (gssize) (piece.end - columns.start) * surface.channels;
      float xs[RESPLINE_PIECE + RESPLINE_SPARE_POINTS];
      float ys[RESPLINE_PIECE + RESPLINE_SPARE_POINTS];
      ResplinePoints points = { xs + skipped, ys + skipped, -open.x, -open.y };

      if (done == 0 || first + RESPLINE_PIECE_KNOTS > knots.first + RESPLINE_PLACES)
        {
          knots.first = first;
          sweeper->field->trace (sweeper->field, NULL, &places, knots);
        }
      points.shift_x += loops->places->between (xs, places.u + first - knots.first, shift);
      points.shift_y += loops->places->between (ys, places.v + first - knots.first, shift);

      piece = span_piece (columns, piece.end, RESPLINE_PIECE, 0);
      if (highs)
        loops->warp->bound_points (to + done, highs + done, &surface, points, span_length (piece));
      else
        loops->warp->sample_points (to + done, &surface, points, span_length (piece));
    }
}

/* Fills a row of corners as far as these samples go. */
static void
bound_corners (const Sweeper *sweeper, Fineness fineness, int row, Span samples)
{
  const Corners *corners = sweeper->corners;
  const Span columns =
      span_intersect ((Span){ (samples.start * FINENESS_UNIT + fineness.x - 1) / fineness.x,
                              samples.end * FINENESS_UNIT / fineness.x + 1 },
                      rect_columns (corners->rect));
  const gssize offset = (gssize) (columns.start - corners->rect.x) * sweeper->surface.channels;
  ResplineStretch knots = grid_stretch (ONE_SAMPLE, row, 0, RESPLINE_KNOT_SPACING);

  if (!span_contains (rect_rows (corners->rect), row) || span_length (samples) == 0)
    return;
  knots.origin -= 0.5;
  knots.y -= 0.5;
  sweep_row (sweeper, knots, columns, rows_at (&corners->lows, row) + offset,
             rows_at (&corners->highs, row) + offset);
}

void
respline_sweeper_fill (Sweeper *sweeper, const Grid *grid, ResplineRect all,
                       const ResplineImage *part)
{
  const ResplineRect rect = part->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const Span columns = grid_columns (grid, y, rect_columns (rect));

      if (!rect_holds (sweeper->band, (ResplineRect){ rect.x, y, rect.width, 1 }))
        load_band (sweeper, grid, all, y);
      sweeper->surface.to_limited = grid_to_limited (grid, part);
      grid_leave_black (grid, part, y, (Span){ rect.x, columns.start });
      sweep_row (sweeper, grid_stretch (grid->fineness, y, 0, RESPLINE_KNOT_SPACING), columns,
                 (float *) image_at (part, columns.start, y), NULL);
      grid_leave_black (grid, part, y, (Span){ columns.end, rect.x + rect.width });

      /* The corners on a row's top edge belong to the row above it, if there is one. */
      for (int row = (y * FINENESS_UNIT - (y == all.y)) / grid->fineness.y + 1;
           sweeper->corners && row * grid->fineness.y <= (y + 1) * FINENESS_UNIT; row++)
        bound_corners (sweeper, grid->fineness, row, columns);
    }
}

void
respline_sweeper_clear (Sweeper *sweeper)
{
  g_clear_pointer (&sweeper->parts, g_array_unref);
}
