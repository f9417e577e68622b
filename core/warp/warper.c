/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The stage that samples the source's spline under an affine map, in cache-sized blocks. */

#include "matrix.h"
#include "patch.h"
#include "reach.h"
#include "stages.h"

#define BLOCK 128
#define MAX_BLOCK (4 * BLOCK)

/* A block's outline in the source is found from this many parts along each side. */
#define PARTS 8

typedef struct
{
  Stage stage;
  ResplineMatrix back;
  Spline spline;
} Warper;

typedef struct
{
  const Warper *warper;
  Source *source;
  Sink *sink;
  Patch patch;
  Rows finished;
} Warp;

static ResplineRect
warper_required (const Stage *stage, ResplineRect region)
{
  const Warper *warper = (const Warper *) stage;

  return respline_affine_required (stage->shape, &warper->back, spline_margin (&warper->spline),
                                   region);
}

static ResplineRect
warper_affected (const Stage *stage, ResplineRect changed)
{
  const Warper *warper = (const Warper *) stage;

  return respline_affine_affected (stage->shape, &warper->back, spline_margin (&warper->spline),
                                   changed);
}

static Point
position_of (const Warper *warper, int x, int y)
{
  Point point = matrix_apply (&warper->back, x + 0.5, y + 0.5);

  return (Point){ point.x + warper->spline.to_first_tap, point.y + warper->spline.to_first_tap };
}

/* Round the places of the covered pixels. */
static Bounds
bound_covered (const Warper *warper, const Span *covered, ResplineRect part)
{
  Bounds bounds = NO_BOUNDS;

  for (int y = 0; y < part.height; y++)
    {
      Span columns = span_intersect (covered[y], rect_columns (part));

      for (int i = 0; i < 2 && span_length (columns) > 0; i++)
        bounds = bounds_add (bounds, matrix_apply (&warper->back,
                                                   (i ? columns.end - 1 : columns.start) + 0.5,
                                                   part.y + y + 0.5));
    }
  return bounds;
}

/* Returns a surface without coefficients where no pixel is covered. */
static ResplineSurface
load_block (Warp *warp, ResplineRect block, const Span *covered)
{
  const Spline *spline = &warp->warper->spline;
  ResplineRect parts[PARTS * PARTS];
  ResplineSize size = { (block.width - 1) / PARTS + 1, (block.height - 1) / PARTS + 1 };
  int count = 0;

  for (int y = 0; y < block.height; y += size.height)
    for (int x = 0; x < block.width; x += size.width)
      {
        Bounds bounds =
            bound_covered (warp->warper, covered + y,
                           rect_intersect (block, (ResplineRect){ block.x + x, block.y + y,
                                                                  size.width, size.height }));

        if (bounds.low.x <= bounds.high.x)
          parts[count++] = respline_spline_find_taps (spline, bounds);
      }
  return count > 0 ? respline_patch_load (&warp->patch, spline, warp->source, parts, count, FALSE)
                   : (ResplineSurface){ 0 };
}

static void
warp_block (Warp *warp, ResplineRect block)
{
  const Warper *warper = warp->warper;
  Span covered[MAX_BLOCK] = { 0 };
  ResplineSurface surface;

  respline_sink_open (warp->sink, block);
  for (int y = 0; y < block.height; y++)
    covered[y] = respline_sink_get_columns (warp->sink, block.y + y);
  surface = load_block (warp, block, covered);

  for (int y = block.y; y < block.y + block.height; y++)
    {
      Span columns = covered[y - block.y];
      Point start = position_of (warper, columns.start, y);
      ResplineRay ray = { start.x - warp->source->open.x, start.y - warp->source->open.y,
                          warper->back.xx, warper->back.yx };

      respline_loops ()->warp->sample (warp->finished.first +
                                           (gssize) (columns.start - block.x) * surface.channels,
                                       &surface, ray, span_length (columns));
      respline_sink_put (warp->sink, y, warp->finished.first);
    }
}

static void
warper_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  Warp warp = { .warper = (const Warper *) stage, .source = source, .sink = sink };
  int side = round_up (MAX (8 * filter_halo (warp.warper->spline.filter), 1), BLOCK);

  side = MIN (side, MAX_BLOCK);
  respline_rows_reserve (&warp.finished, 1, side * source->port.format.channels);
  for (ResplineRect block = { 0 }; respline_sink_next_block (sink, region, side, &block);)
    warp_block (&warp, block);

  respline_patch_clear (&warp.patch);
  respline_rows_clear (&warp.finished);
}

static void
warper_free (Stage *stage)
{
  Warper *warper = (Warper *) stage;

  respline_spline_clear (&warper->spline);
  g_free (warper);
}

Stage *
respline_warper_new (StageShape shape, const Recipe *recipe, const ResplineMatrix *back,
                     GError **error)
{
  static const StageClass class = { warper_required, warper_affected, warper_run, warper_free };
  Warper *warper = g_new0 (Warper, 1);

  warper->stage = (Stage){ &class, shape };
  warper->back = *back;
  if (respline_spline_init (&warper->spline, recipe, shape.limited, error))
    return &warper->stage;
  g_free (warper);
  return NULL;
}
