/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Which pixels depend on which, under a curved warp. */

#include "bender.h"
#include "pyramid.h"

/* A change is followed into pieces of the result down to this side, or this share of it. */
#define SMALLEST_PIECE 64
#define MOST_PIECES 64

/* No sample whose slopes along a source axis are at most these reads a coarser level of it. Beyond
 * the level that loses nothing, a slant and the rounding may each double the pitch. */
static double
greatest_pitch (double by_x, double by_y)
{
  return exp2 (floor (log2 (fmax (4 * fmax (by_x, by_y) / LEAST_SPAN, 1) * (1 + 1e-4))));
}

static Span
fold_reach (double low, double high, int size, ResplineEdge edge)
{
  const double far = RESPLINE_MAX_COORDINATE;

  if (!(low > -far && high < far))
    return (Span){ 0, size };
  return fold_span ((Span){ (int) floor (low), (int) ceil (high) }, size, edge);
}

/* `outside` is set where all of `region` lies past the image's edges. */
static ResplineRect
find_read (const Bender *bender, ResplineRect region, gboolean *outside)
{
  const Field *field = bender->bending.field;
  StageShape shape = bender->stage.shape;
  Point margin = { spline_margin (&bender->spline), spline_margin (&bender->spline) };
  Extent extent;
  Bounds bounds;

  *outside = FALSE;
  if (!field->bound (field, rect_grow (region, bender->halo), &extent))
    return rect_of_size (shape.from);

  if (bender->reading.reduces &&
      fmax (extent.ux + extent.vx, extent.uy + extent.vy) * (1 + 1e-4) > LEAST_SPAN)
    {
      double in_level = margin.x + PYRAMID_HALOS * bender->halo;

      margin = (Point){ in_level * greatest_pitch (extent.ux, extent.uy),
                        in_level * greatest_pitch (extent.vx, extent.vy) };
    }
  bounds = extent.bounds;
  *outside = bounds_miss (bounds, shape.from);

  /* Past a clamped edge, samples stop a little way out and read from there. */
  if (shape.edge == RESPLINE_EDGE_CLAMP)
    bounds = (Bounds){
      { CLAMP (bounds.low.x, 0, shape.from.width), CLAMP (bounds.low.y, 0, shape.from.height) },
      { CLAMP (bounds.high.x, 0, shape.from.width), CLAMP (bounds.high.y, 0, shape.from.height) }
    };
  return rect_of_spans (
      fold_reach (bounds.low.x - margin.x, bounds.high.x + margin.x, shape.from.width, shape.edge),
      fold_reach (bounds.low.y - margin.y, bounds.high.y + margin.y, shape.from.height,
                  shape.edge));
}

ResplineRect
respline_bender_required (const Stage *stage, ResplineRect region)
{
  ResplineRect all = rect_of_size (stage->shape.from);
  gboolean outside;
  ResplineRect read = find_read ((const Bender *) stage, region, &outside);

  /* With all of the source at hand, its small levels can be kept. */
  return 2 * rect_area (read) >= rect_area (all) ? all : read;
}

ResplineRect
respline_bender_affected (const Stage *stage, ResplineRect changed)
{
  const Bender *bender = (const Bender *) stage;
  ResplineRect canvas = bender->bending.canvas;
  int side = MAX (SMALLEST_PIECE, MAX (canvas.width, canvas.height) / MOST_PIECES);
  ResplineRect affected = { 0 };

  for (int y = canvas.y; y < canvas.y + canvas.height; y += side)
    for (int x = canvas.x; x < canvas.x + canvas.width; x += side)
      {
        ResplineRect piece = rect_intersect (canvas, (ResplineRect){ x, y, side, side });
        gboolean outside;

        if (!rect_holds (affected, piece) &&
            !rect_is_empty (rect_intersect (find_read (bender, piece, &outside), changed)) &&
            !(outside && bender->bending.ends))
          affected = rect_hull (affected, piece);
      }
  return affected;
}
