/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The stage that doubles an image with kernels chosen for each pixel's neighbourhood, as in
 * resolution synthesis (Atkins, Bouman and Allebach 2001) and RAISR (Romano, Isidoro and Milanfar
 * 2017). It streams down one strip at a time. */

#include "pixels/feed.h"
#include "stages.h"
#include "steer-kernels.h"

#include <string.h>

/* Splines do as well on a smaller growth, and on an image that is already eight times as large. */
#define LEAST_GROWTH 1.25
#define MOST_DOUBLINGS 3

/* In the result's pixels; a multiple of the width of GEGL's tiles. */
#define STRIP_WIDTH 512

typedef struct
{
  Stage stage;
  int doublings;
} Steerer;

/* One doubling, whose input is the result of those before it. */
typedef struct
{
  Stage stage;
  const float *kernels;
  const float *shares; /* of each channel in the choice of kernels */
} Doubler;

typedef struct
{
  Rows interleaved;
  Rows samples; /* planar, like the next three */
  Rows products;
  Rows blurred;
  Rows doubled;
} Work;

static const float *
get_kernels (int doubling)
{
  static _Alignas(CACHE_LINE) float kernels[STEER_TABLES][STEER_SYMMETRIES * STEER_TABLE_SIZE];
  static gsize unfolded[STEER_TABLES];
  int i = MIN (doubling, STEER_TABLES - 1);

  if (g_once_init_enter (&unfolded[i]))
    {
      respline_steer_unfold (kernels[i], respline_steer_tables[i]);
      g_once_init_leave (&unfolded[i], 1);
    }
  return kernels[i];
}

static Span
inputs_of (Span outputs)
{
  return span_grow ((Span){ outputs.start / 2, (outputs.end + 1) / 2 }, STEER_MARGIN);
}

static Span
required_span (Span span, int size, ResplineEdge edge, int doublings)
{
  while (doublings-- > 0)
    span = fold_span (inputs_of (span), size << doublings, edge);
  return span;
}

static ResplineRect
required_rect (const StageShape *shape, ResplineRect region, int doublings)
{
  return rect_of_spans (
      required_span (rect_columns (region), shape->from.width, shape->edge, doublings),
      required_span (rect_rows (region), shape->from.height, shape->edge, doublings));
}

static ResplineRect
doubler_required (const Stage *stage, ResplineRect region)
{
  return required_rect (&stage->shape, region, 1);
}

/* The loops run on past the last pixel, where they must find numbers. */
static void
reserve_zeroed (Rows *rows, int count, int floats)
{
  respline_rows_reserve (rows, count, floats);
  memset (rows->first, 0, sizeof (float) * count * rows->stride);
}

static void
double_strip (const Doubler *doubler, Work *work, Source *source, Sink *sink)
{
  const ResplineSteerLoops *loops = respline_loops ()->steer;
  const ResplineRect open = source->open;
  const int length = round_up (open.width - 2 * STEER_MARGIN, RESPLINE_BAND);
  const ResplinePlanes planes = { source->port.format.channels, length + 2 * RESPLINE_BAND };
  const ResplinePlanes doubled = { planes.channels, 2 * planes.stride };
  int classes[STRIP_WIDTH / 2 + RESPLINE_BAND];
  float *list[STEER_SIDE];

  respline_rows_reserve (&work->interleaved, 1, doubled.channels * doubled.stride);
  reserve_zeroed (&work->samples, STEER_SIDE + 1, planes.channels * planes.stride);
  respline_rows_reserve (&work->products, STEER_SIDE, 3 * planes.stride);
  respline_rows_reserve (&work->blurred, 1, 3 * planes.stride);
  respline_rows_reserve (&work->doubled, 2, doubled.channels * doubled.stride);

  for (int read = open.y; read < open.y + open.height; read++)
    {
      int y = read - STEER_MARGIN;
      Span near = span_grow ((Span){ y, y + 1 }, STEER_REACH);
      Span outputs = span_intersect ((Span){ 2 * y, 2 * y + 2 }, rect_rows (sink->open));

      source_decode (source, read, work->interleaved.first);
      loops->split (rows_at (&work->samples, read), work->interleaved.first, planes, open.width);
      if (read < open.y + 2)
        continue;
      rows_list (&work->samples, (Span){ read - 2, read + 1 }, 1, list);
      loops->multiply (rows_at (&work->products, read - 1), read_only (list), planes,
                       doubler->shares, length + RESPLINE_BAND);
      if (span_length (outputs) == 0)
        continue;

      rows_list (&work->products, near, 0, list);
      loops->classify (classes, read_only (list), planes.stride, length, work->blurred.first);
      rows_list (&work->samples, near, STEER_MARGIN, list);
      loops->apply (rows_at (&work->doubled, 0), rows_at (&work->doubled, 1), read_only (list),
                    planes, classes, doubler->kernels, doubler->stage.shape.limited, length);
      for (int row = outputs.start; row < outputs.end; row++)
        {
          loops->merge (work->interleaved.first, rows_at (&work->doubled, row) + sink->open.x % 2,
                        doubled, sink->open.width);
          respline_sink_put (sink, row, work->interleaved.first);
        }
    }
}

static void
doubler_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  Span columns = rect_columns (region);
  Span rows = rect_rows (region);
  Work work = { 0 };

  for (Span part = { 0, columns.start }; part.end < columns.end;)
    {
      part = span_piece (columns, part.end, STRIP_WIDTH, sink->box.x);
      respline_source_open (source, rect_of_spans (inputs_of (part), inputs_of (rows)));
      respline_sink_open (sink, rect_of_spans (part, rows));
      double_strip ((const Doubler *) stage, &work, source, sink);
    }

  respline_rows_clear (&work.interleaved);
  respline_rows_clear (&work.samples);
  respline_rows_clear (&work.products);
  respline_rows_clear (&work.blurred);
  respline_rows_clear (&work.doubled);
}

static ResplineSize
doubled_size (ResplineSize size, int doublings)
{
  return (ResplineSize){ size.width << doublings, size.height << doublings };
}

static ResplineRect
steerer_required (const Stage *stage, ResplineRect region)
{
  return required_rect (&stage->shape, region, ((const Steerer *) stage)->doublings);
}

static Span
affected_span (Span span, int size, ResplineEdge edge, int doublings)
{
  for (; doublings > 0; doublings--, size *= 2)
    {
      span = fold_span (span_grow (span, STEER_MARGIN), size, edge);
      span = (Span){ 2 * span.start, 2 * span.end };
    }
  return span;
}

static ResplineRect
steerer_affected (const Stage *stage, ResplineRect changed)
{
  const StageShape *shape = &stage->shape;
  int doublings = ((const Steerer *) stage)->doublings;

  return rect_of_spans (
      affected_span (rect_columns (changed), shape->from.width, shape->edge, doublings),
      affected_span (rect_rows (changed), shape->from.height, shape->edge, doublings));
}

/* The colours together count as much as alpha, so a grey image gets the same kernels in any model,
 * and with an opaque alpha or without. */
static void
find_shares (const ResplineFormat *format, float *shares)
{
  int colours = format->channels - (format->alpha != RESPLINE_ALPHA_NONE);

  for (int c = 0; c < format->channels; c++)
    shares[c] = c < colours ? 1 / (float) colours : 1;
}

static void
steerer_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  static const StageClass class = { .required = doubler_required, .run = doubler_run };
  const int last = ((const Steerer *) stage)->doublings - 1;
  float shares[RESPLINE_MAX_CHANNELS];
  Doubler doublers[MOST_DOUBLINGS];
  Feed feeds[MOST_DOUBLINGS];

  find_shares (&source->port.format, shares);
  for (int i = 0; i <= last; i++)
    {
      doublers[i] = (Doubler){ { &class, stage->shape }, get_kernels (i), shares };
      doublers[i].stage.shape.from = doubled_size (stage->shape.from, i);
      doublers[i].stage.shape.to = doubled_size (stage->shape.from, i + 1);
      if (i == last)
        doubler_run (&doublers[i].stage, source, sink, region);
      else
        {
          respline_feed_init (&feeds[i], &doublers[i].stage, source, source->port.format.channels,
                              stage->shape.edge, (ResplineRect){ 0 });
          source = &feeds[i].source;
        }
    }
  for (int i = 0; i < last; i++)
    respline_feed_clear (&feeds[i]);
}

static void
steerer_free (Stage *stage)
{
  g_free (stage);
}

Stage *
respline_steerer_new (StageShape shape, double growth)
{
  static const StageClass class = { steerer_required, steerer_affected, steerer_run, steerer_free };
  int doublings = 0;
  Steerer *steerer;

  while (doublings < MOST_DOUBLINGS && growth > LEAST_GROWTH * (1 << doublings))
    doublings++;
  if (doublings == 0)
    return NULL;

  shape.to = doubled_size (shape.from, doublings);
  steerer = g_new (Steerer, 1);
  *steerer = (Steerer){ { &class, shape }, doublings };
  return &steerer->stage;
}
