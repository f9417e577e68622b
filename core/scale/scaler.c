/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The stage that scales each axis on its own. */

#include "axis-plan.h"
#include "stages.h"
#include "strip.h"

#include <math.h>

/* A strip's rows, in floats, are about this long at most, so that its scratch stays in cache. */
#define STRIP_SOURCE_FLOATS 8192
#define STRIP_RESULT_FLOATS 1536

/* Strips are cut at multiples of this, which is the width of GEGL's tiles. */
#define STRIP_UNIT 128

typedef struct
{
  Stage stage;
  Axis across;
  Axis down;
} Scaler;

static ResplineRect
scaler_required (const Stage *stage, ResplineRect region)
{
  const Scaler *scaler = (const Scaler *) stage;

  return rect_of_spans (respline_axis_required (&scaler->across, rect_columns (region)),
                        respline_axis_required (&scaler->down, rect_rows (region)));
}

static ResplineRect
scaler_affected (const Stage *stage, ResplineRect changed)
{
  const Scaler *scaler = (const Scaler *) stage;

  return rect_of_spans (respline_axis_affected (&scaler->across, rect_columns (changed)),
                        respline_axis_affected (&scaler->down, rect_rows (changed)));
}

static int
choose_strip_width (const Axis *across, const Axis *down, int channels)
{
  /* Each strip walks down all of the source, so where the rows shrink greatly, having few strips
   * matters more than the cache. */
  double result_floats = STRIP_RESULT_FLOATS * CLAMP (down->step / 16, 1, 32);
  double cached = fmin (STRIP_SOURCE_FLOATS / across->step, result_floats) / channels;

  /* Neighbouring strips both compute this much of the smaller grid; keep that to about a tenth
   * of a strip's outputs. */
  double shared = 2 * (filter_halo (across->after) + across->spread +
                       (across->reach + across->margin) / fmax (across->step, 1));

  return round_up ((int) CLAMP (fmax (cached, 10 * shared), 1, RESPLINE_MAX_SIDE), STRIP_UNIT);
}

static void
strip_clear (Strip *strip)
{
  respline_weights_clear (&strip->weights);
  respline_across_clear (&strip->across);
  respline_limiter_clear (&strip->limiter);
  respline_rows_clear (&strip->decoded);
  for (int plane = 0; plane < PLANES; plane++)
    {
      respline_rows_clear (&strip->unscaled[plane]);
      respline_rows_clear (&strip->scaled[plane]);
    }
  respline_rows_clear (&strip->finished);
  respline_rows_clear (&strip->bounds[0]);
  respline_rows_clear (&strip->bounds[1]);
  respline_rows_clear (&strip->scratch);
}

static void
scaler_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  const Scaler *scaler = (const Scaler *) stage;
  const Axis *down = &scaler->down;
  int channels = source->port.format.channels;
  int width = choose_strip_width (&scaler->across, down, channels);
  int spread = scaler->across.spread;
  Span columns = rect_columns (region);
  Strip strip = {
    .source = source,
    .sink = sink,
    .down = down,
    .rows = span_grow (rect_rows (region), down->spread),
    .planes = stage->shape.limited && !source->corners ? PLANES : 1,
  };
  Span summed = respline_axis_summed (down, strip.rows);
  Span inputs = span_grow (respline_axis_inputs (down, summed), down->margin);
  Weights weights;

  respline_weights_init (&weights, &scaler->across,
                         respline_axis_summed (&scaler->across, span_grow (columns, spread)));
  respline_weights_init (&strip.weights, down, summed);

  for (int x = columns.start; x < columns.end;)
    {
      Span part = { x, x + width - modulo ((gint64) x + sink->box.x, STRIP_UNIT) };

      /* A narrow last strip would be mostly halo. */
      if (columns.end - part.end < width / 4)
        part.end = columns.end;
      x = part.end;

      respline_across_prepare (&strip.across, &scaler->across, &weights, channels,
                               span_grow (part, spread));
      respline_source_open (source, rect_of_spans (strip.across.inputs, inputs));
      respline_sink_open (sink, rect_of_spans (part, rect_rows (region)));
      if (spread > 0 || down->spread > 0)
        respline_strip_prepare_limiter (&strip);
      if (down->step > 1)
        respline_strip_reduce (&strip);
      else
        respline_strip_enlarge (&strip);
    }

  respline_weights_clear (&weights);
  strip_clear (&strip);
}

static void
scaler_free (Stage *stage)
{
  Scaler *scaler = (Scaler *) stage;

  respline_axis_clear (&scaler->across);
  respline_axis_clear (&scaler->down);
  g_free (scaler);
}

Stage *
respline_scaler_new (StageShape shape, const Recipe *across, const Recipe *down, GError **error)
{
  static const StageClass class = { scaler_required, scaler_affected, scaler_run, scaler_free };
  Scaler *scaler = g_new0 (Scaler, 1);
  gboolean enlarges = shape.to.width > shape.from.width && shape.to.height > shape.from.height;
  Limit limit = enlarges ? LIMIT_BY_CELLS : LIMIT_BY_SAMPLES;

  if (!shape.limited)
    limit = LIMIT_NOTHING;
  scaler->stage = (Stage){ &class, shape };
  scaler->across.oversampled = scaler->down.oversampled = shape.oversampled;
  if (respline_axis_init (&scaler->across, across, shape.from.width, shape.to.width, shape.edge,
                          limit, error) &&
      respline_axis_init (&scaler->down, down, shape.from.height, shape.to.height, shape.edge,
                          limit, error))
    return &scaler->stage;
  scaler_free (&scaler->stage);
  return NULL;
}
