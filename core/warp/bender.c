/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The stage for perspectives, lenses and maps. Where the warp shrinks, a block samples the spline
 * on a finer grid and projects that onto its pixels by least squares, along the axes that shrink.
 * Blocks start at the canvas's corner, so a pixel depends neither on the region that it is computed
 * in nor on where the canvas lies. */

#include "bender.h"
#include "mask.h"
#include "sampler.h"
#include "sweeper.h"

#include <string.h>

/* A projection damps the very finest detail and plain sampling does not. So where one block
 * projects along an axis and its neighbour does not, they are blended over this many pixels. */
#define FADE 32

/* A map is read at most this far round a block. */
#define MAX_WINDOW_MARGIN 96

/* The bytes of samples that the sampler takes at once, since it loads a patch each time. */
#define SAMPLE_BUDGET (3 << 20)

/* The rows to sample at once where there is no projection. */
#define PLAIN_ROWS 128

typedef struct
{
  const Bender *bender;
  Sink *sink;
  int channels;
  Window window;
  Mask mask;
  Pyramid pyramid;
  Patch patch;
  Sampler sampler;
  Sweeper sweeper;
  Sweep sweep; /* what is not swept, the sampler takes */
  Source samples;
  Corners corners;
  Grid grid;
  Span columns[BENDER_BLOCK]; /* the grid's */
  Rows pixels;
  Rows blended;
} Bend;

/* The part of the canvas in the block that holds a pixel. */
static ResplineRect
block_at (const Bender *bender, int x, int y)
{
  return rect_intersect (bender->bending.canvas,
                         (ResplineRect){ x - (x - bender->bending.canvas.x) % BENDER_BLOCK,
                                         y - (y - bender->bending.canvas.y) % BENDER_BLOCK,
                                         BENDER_BLOCK, BENDER_BLOCK });
}

static void
open_block (Bend *bend, ResplineRect block)
{
  const Field *field = bend->bender->bending.field;

  bend->grid.scattered = field->open (
      field, &bend->window, rect_grow (block, MIN (bend->bender->halo, MAX_WINDOW_MARGIN)));
}

/* Threads that survey the same block find the same. */
static Fineness
fineness_of (Bend *bend, ResplineRect block, gboolean is_open)
{
  const Bender *bender = bend->bender;
  gint *known =
      bender->finenesses +
      (gssize) (block.y - bender->bending.canvas.y) / BENDER_BLOCK * bender->blocks_across +
      (block.x - bender->bending.canvas.x) / BENDER_BLOCK;
  int packed = g_atomic_int_get (known);
  Fineness fineness;

  if (!bender->reading.reduces)
    return ONE_SAMPLE;
  if (packed)
    return (Fineness){ packed & 0xff, packed >> 8 };
  if (!is_open)
    open_block (bend, block);
  fineness = respline_fineness_survey (bender->bending.field, &bend->window, &bender->reading,
                                       bender->bending.ends, block);
  g_atomic_int_set (known, fineness.x | fineness.y << 8);
  return fineness;
}

static ResplineImage
reserve_pixels (const Bend *bend, Rows *rows, ResplineRect rect)
{
  respline_rows_reserve (rows, rect.height, rect.width * bend->channels);
  return (ResplineImage){ rows->first, (gssize) (rows->stride * sizeof (float)), rect,
                          format_between_stages (bend->channels) };
}

static void
put_pixels (Sink *sink, const ResplineImage *pixels)
{
  ResplineRect rect = pixels->rect;

  for (int y = rect.y; y < rect.y + rect.height; y++)
    respline_sink_put (sink, y, (float *) image_at (pixels, rect.x, y));
}

static Span
covered_columns (const Bend *bend, ResplineRect rect, int y)
{
  const Coverage *coverage = bend->sink->coverage;

  return coverage ? coverage->find (coverage, COVERED_AT_ALL, y, rect_columns (rect))
                  : rect_columns (rect);
}

static ResplineRect
covered_part (const Bend *bend, ResplineRect rect)
{
  ResplineRect covered = { 0 };

  for (int y = rect.y; y < rect.y + rect.height; y++)
    covered =
        rect_hull (covered, rect_of_spans (covered_columns (bend, rect, y), (Span){ y, y + 1 }));
  return covered;
}

/* Only the samples within `halo` of a covered pixel are taken. The whole block decides how. */
static void
choose_grid (Bend *bend, ResplineRect rect, Fineness fineness, int halo)
{
  const Bender *bender = bend->bender;

  bend->sweep =
      respline_sweeper_examine (bender->bending.field, bender->reading, bender->bending.ends,
                                rect_grow (block_at (bender, rect.x, rect.y), halo), fineness);
  bend->grid.fineness = fineness;
  bend->grid.has_guides = FALSE;
  bend->grid.rows = rect_rows (rect);
  bend->grid.columns = bend->columns;
  memset (bend->columns, 0, sizeof bend->columns);
  for (int y = 0; y < rect.height; y++)
    {
      Span covered = covered_columns (bend, rect, rect.y + y);
      Span near = span_intersect ((Span){ y - halo, y + halo + 1 }, (Span){ 0, rect.height });
      Span wanted = span_grow (covered, halo);

      for (int i = near.start; span_length (covered) > 0 && i < near.end; i++)
        bend->columns[i] =
            span_length (bend->columns[i]) > 0 ? span_hull (bend->columns[i], wanted) : wanted;
    }
}

static void
fill (Bend *bend, ResplineRect all, const ResplineImage *part)
{
  if (bend->sweep != SWEEP_NOT)
    respline_sweeper_fill (&bend->sweeper, &bend->grid, all, part);
  else
    respline_sampler_fill (&bend->sampler, &bend->grid, part);
}

static void
sample_plainly (Bend *bend, Sink *sink, ResplineRect rect)
{
  int rows;

  choose_grid (bend, rect, ONE_SAMPLE, 0);
  sweeper_restart (&bend->sweeper, NULL);
  rows = bend->sweep != SWEEP_NOT ? 1 : bend->grid.scattered ? BENDER_BLOCK : PLAIN_ROWS;
  respline_sink_open (sink, rect);
  for (Span band = { 0, rect.y }; band.end < rect.y + rect.height;)
    {
      ResplineImage pixels;

      band = span_piece (rect_rows (rect), band.end, rows, sink->box.y);
      pixels = reserve_pixels (bend, &bend->pixels, rect_of_spans (rect_columns (rect), band));
      fill (bend, rect, &pixels);
      put_pixels (sink, &pixels);
    }
}

static void
take_samples (const ResplineImage *part, gpointer user_data)
{
  Bend *bend = user_data;

  fill (bend, rect_of_spans (rect_columns (part->rect), bend->samples.rows[0]), part);
}

static void
project (Bend *bend, Sink *sink, ResplineRect rect, Fineness fineness)
{
  const Bender *bender = bend->bender;
  ResplineSize to = bender->stage.shape.to;
  ResplineSize fine = { to.width / FINENESS_UNIT * fineness.x,
                        to.height / FINENESS_UNIT * fineness.y };
  const Stage *projection = respline_reductions_get (
      bender->bending.reductions,
      (StageShape){ .from = fine, .to = to, .edge = RESPLINE_EDGE_MIRROR, .oversampled = TRUE });

  if (bend->window.has_holes)
    bender->bending.field->fill_holes (&bend->window);
  choose_grid (bend, rect, fineness, bender->halo);
  bend->grid.has_guides = bender->spline.limited && bend->sweep != SWEEP_WITH_CORNERS;
  bend->samples = (Source){
    .port = { .format = format_between_stages (bend->channels),
              .transfer = take_samples,
              .user_data = bend,
              .budget = bend->sweep == SWEEP_NOT ? SAMPLE_BUDGET << bend->grid.has_guides : 0,
              .is_ours = TRUE,
              .has_guides = bend->grid.has_guides },
    .box = rect_of_size (fine),
    .edge = RESPLINE_EDGE_MIRROR,
    .corners = bender->spline.limited && !bend->grid.has_guides ? &bend->corners : NULL,
  };
  sweeper_restart (&bend->sweeper, bend->samples.corners);
  projection->class->run (projection, &bend->samples, sink, rect);
  respline_source_clear (&bend->samples);
}

static void
render (Bend *bend, Sink *sink, ResplineRect rect, Fineness fineness)
{
  const Bender *bender = bend->bender;

  /* The projection's limiter keeps the light, which it must do on both sides of a join. */
  gboolean keeps_light = bender->spline.limited && bender->reading.reduces && !bend->grid.scattered;

  if (fineness_equal (fineness, ONE_SAMPLE) && !keeps_light)
    sample_plainly (bend, sink, rect);
  else
    project (bend, sink, rect, fineness);
}

/* The finenesses that meet at a block's top left corner: bit 0 of the index stands for the left,
 * and bit 1 for above. */
typedef struct
{
  ResplineRect block;
  Fineness finenesses[4];
} Meeting;

static float
share_of (const Meeting *meeting, Fineness fineness, int x, int y)
{
  float own_x = MIN (((float) (x - meeting->block.x) + 0.5F) / FADE, 1);
  float own_y = MIN (((float) (y - meeting->block.y) + 0.5F) / FADE, 1);
  float share = 0;

  for (int i = 0; i < 4; i++)
    if (fineness_equal (meeting->finenesses[i], fineness))
      share += (i & 1 ? 1 - own_x : own_x) * (i & 2 ? 1 - own_y : own_y);
  return share;
}

static void
add_share (Bend *bend, const Meeting *meeting, Fineness fineness, const ResplineImage *sum)
{
  ResplineRect rect = sum->rect;
  Rows rows = { 0 };
  ResplineImage pixels = reserve_pixels (bend, &rows, rect);
  g_auto (Sink) sink = { .port = { .format = pixels.format, .memory = &pixels },
                         .channels = bend->channels };

  render (bend, &sink, rect, fineness);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      const float *from = (const float *) image_at (&pixels, rect.x, y);
      float *to = (float *) image_at (sum, rect.x, y);

      for (int x = rect.x; x < rect.x + rect.width; x++)
        {
          float share = share_of (meeting, fineness, x, y);

          for (int c = 0; c < bend->channels; c++)
            *to++ += share * *from++;
        }
    }
  respline_rows_clear (&rows);
}

static void
blend (Bend *bend, const Meeting *meeting, ResplineRect rect)
{
  ResplineImage sum;

  if (rect_is_empty (rect))
    return;
  sum = reserve_pixels (bend, &bend->blended, rect);
  memset (sum.pixels, 0, sum.stride * rect.height);
  for (int i = 0; i < 4; i++)
    {
      Fineness fineness = meeting->finenesses[i];
      gboolean is_new = TRUE;

      for (int earlier = 0; earlier < i; earlier++)
        is_new &= !fineness_equal (meeting->finenesses[earlier], fineness);
      if (is_new && (i == 0 || share_of (meeting, fineness, rect.x, rect.y) > 0))
        add_share (bend, meeting, fineness, &sum);
    }
  respline_sink_open (bend->sink, rect);
  put_pixels (bend->sink, &sum);
}

/* Opens the block. Two projections hardly differ, so a neighbour's is taken as the block's own. */
static Meeting
meet (Bend *bend, ResplineRect part)
{
  const Bender *bender = bend->bender;
  ResplineRect canvas = bender->bending.canvas;
  Meeting meeting = { .block = block_at (bender, part.x, part.y) };
  int left = MAX (meeting.block.x - (part.x < meeting.block.x + FADE), canvas.x);
  int above = MAX (meeting.block.y - (part.y < meeting.block.y + FADE), canvas.y);
  Fineness *own = meeting.finenesses;

  for (int i = 3; i >= 0; i--)
    {
      if (i == 0)
        open_block (bend, meeting.block);
      own[i] = fineness_of (bend, block_at (bender, i & 1 ? left : part.x, i & 2 ? above : part.y),
                            i == 0);
    }
  for (int i = 1; i < 4; i++)
    {
      if (own[i].x > FINENESS_UNIT && own->x > FINENESS_UNIT)
        own[i].x = own->x;
      if (own[i].y > FINENESS_UNIT && own->y > FINENESS_UNIT)
        own[i].y = own->y;
    }
  return meeting;
}

static void
bend_covered (Bend *bend, const Meeting *meeting, ResplineRect part)
{
  const Fineness *near = meeting->finenesses;
  ResplineRect block = meeting->block;
  int left = fineness_equal (near[0], near[1]) && fineness_equal (near[2], near[3]) ? 0 : FADE;
  int top = fineness_equal (near[0], near[2]) && fineness_equal (near[1], near[3]) ? 0 : FADE;
  ResplineRect rest = rect_intersect (
      part, (ResplineRect){ block.x + left, block.y + top, BENDER_BLOCK, BENDER_BLOCK });

  blend (bend, meeting,
         rect_intersect (part, (ResplineRect){ block.x, block.y, BENDER_BLOCK, top }));
  blend (bend, meeting,
         rect_intersect (part, (ResplineRect){ block.x, block.y + top, left, BENDER_BLOCK }));
  if (!rect_is_empty (rest))
    render (bend, bend->sink, rest, near[0]);
}

/* `part` lies within one block. */
static void
bend_part (Bend *bend, ResplineRect part)
{
  const Bender *bender = bend->bender;
  const Bending *bending = &bender->bending;
  Sink *sink = bend->sink;
  const Coverage *outline = sink->coverage;
  ResplineRect covered = covered_part (bend, part);
  Meeting meeting = { 0 };

  if (!rect_is_empty (covered))
    meeting = meet (bend, covered);
  if (!rect_is_empty (covered) && bending->masked && bender->stage.shape.has_gaps &&
      sink->port.format.alpha != RESPLINE_ALPHA_NONE)
    {
      respline_mask_measure (&bend->mask, bending->field, &bend->window,
                             bending->ends ? bender->stage.shape.from : (ResplineSize){ 0 },
                             covered, outline);
      sink->coverage = &bend->mask.coverage;
      covered = covered_part (bend, covered);
    }

  respline_sink_leave_round (sink, part, covered);
  if (!rect_is_empty (covered))
    bend_covered (bend, &meeting, covered);
  sink->coverage = outline;
}

static void
bender_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  const Bender *bender = (const Bender *) stage;
  g_autofree Bend *bend = g_new0 (Bend, 1);

  bend->bender = bender;
  bend->sink = sink;
  bend->channels = source->port.format.channels;
  bend->pyramid.source = source;
  bend->pyramid.reductions = bender->bending.reductions;
  bend->pyramid.whole =
      rect_holds (respline_bender_required (stage, region), rect_of_size (stage->shape.from));
  bend->sampler = (Sampler){ .spline = &bender->spline,
                             .field = bender->bending.field,
                             .window = &bend->window,
                             .pyramid = &bend->pyramid,
                             .patch = &bend->patch,
                             .reading = bender->reading };
  bend->sweeper = (Sweeper){ .spline = &bender->spline,
                             .field = bender->bending.field,
                             .source = source,
                             .patch = &bend->patch };

  for (int y = region.y; y < region.y + region.height;)
    {
      ResplineRect part = { 0 };

      for (int x = region.x; x < region.x + region.width; x += part.width)
        {
          part = rect_intersect (region, block_at (bender, x, y));
          bend_part (bend, part);
        }
      y += part.height;
    }

  window_clear (&bend->window);
  respline_mask_clear (&bend->mask);
  respline_pyramid_clear (&bend->pyramid);
  respline_patch_clear (&bend->patch);
  respline_sampler_clear (&bend->sampler);
  respline_sweeper_clear (&bend->sweeper);
  respline_rows_clear (&bend->corners.lows);
  respline_rows_clear (&bend->corners.highs);
  respline_rows_clear (&bend->pixels);
  respline_rows_clear (&bend->blended);
}

static void
bender_free (Stage *stage)
{
  Bender *bender = (Bender *) stage;

  bender->bending.field->free (bender->bending.field);
  g_clear_pointer (&bender->bending.reductions, respline_reductions_free);
  respline_spline_clear (&bender->spline);
  g_free (bender->finenesses);
  g_free (bender);
}

Stage *
respline_bender_new (StageShape shape, const Recipe *recipe, const Bending *bending, GError **error)
{
  static const StageClass class = { respline_bender_required, respline_bender_affected, bender_run,
                                    bender_free };
  Bender *bender = g_new0 (Bender, 1);
  ResplineRect canvas = bending->canvas;

  bender->stage = (Stage){ &class, shape };
  bender->bending = *bending;
  if (!respline_spline_init (&bender->spline, recipe, shape.limited, error))
    {
      bender_free (&bender->stage);
      return NULL;
    }

  bender->reading = (ResplineReading){ .width = shape.from.width,
                                       .height = shape.from.height,
                                       .wraps = shape.edge == RESPLINE_EDGE_WRAP,
                                       .clamps = shape.edge == RESPLINE_EDGE_CLAMP,
                                       .reduces = bending->reductions != NULL,
                                       .to_first_tap = bender->spline.to_first_tap };
  bender->halo = bending->reductions ? respline_reductions_get_halo (bending->reductions) : 0;
  bender->blocks_across = canvas.width / BENDER_BLOCK + 2;
  bender->finenesses =
      g_new0 (gint, (gsize) bender->blocks_across * (canvas.height / BENDER_BLOCK + 2));
  return &bender->stage;
}
