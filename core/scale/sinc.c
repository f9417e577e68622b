/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The stage for the band-limited limit: each line's spectrum is cut or padded to the new size.
 * A mirrored line takes a cosine transform, a wrapped one a Fourier transform. */

#include "config.h"

#include "stages.h"

#include <glib/gi18n-lib.h>

#ifdef HAVE_FFTW

#include "across.h"
#include "axis-plan.h"
#include "limiter.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <string.h>

/* The image is kept with one axis scaled, so those pixels have a limit of their own. */
#define MAX_KEPT_PIXELS (1 << 28)

/* Columns are scaled this many at a time, which is the width of GEGL's tiles. */
#define TILE_WIDTH 128

/* FFTW's planner is not thread-safe. */
static GMutex planner;

typedef struct
{
  Axis axis;   /* for the limiter's neighbours */
  Span wanted; /* with the limiter's spread */
  double *samples;
  double *spectrum;
  double complex *turns;
  Span *neighbours;
  fftw_plan analyse;
  fftw_plan synthesize;
} Line;

static void
line_init (Line *line, const StageShape *shape, int from, int to, Span wanted)
{
  g_auto (Recipe) nearest = { respline_kernel_new ("bspline0", NULL), RESPLINE_METHOD_INTERPOLATE };
  int longest = MAX (from, to) + 2;

  *line = (Line){ 0 };
  respline_axis_init (&line->axis, &nearest, from, to, shape->edge,
                      shape->limited ? LIMIT_BY_SAMPLES : LIMIT_NOTHING, NULL);
  line->wanted = wanted = span_grow (wanted, line->axis.spread);
  line->samples = g_new (double, longest);
  line->spectrum = g_new (double, longest);
  line->neighbours = g_new0 (Span, span_length (wanted));
  for (int i = wanted.start; i < wanted.end; i++)
    line->neighbours[i - wanted.start] =
        respline_axis_neighbours (&line->axis, fold_index (i, to, shape->edge));

  /* The two grids' first samples are not at the same place. */
  line->turns = g_new (double complex, longest / 2);
  for (int k = 0; k < longest / 2; k++)
    line->turns[k] = cexp (I * G_PI * k * (1.0 / to - 1.0 / from)) / from;

  g_mutex_lock (&planner);
  if (shape->edge == RESPLINE_EDGE_WRAP)
    {
      fftw_complex *spectrum = (fftw_complex *) line->spectrum;

      line->analyse = fftw_plan_dft_r2c_1d (from, line->samples, spectrum, FFTW_ESTIMATE);
      line->synthesize = fftw_plan_dft_c2r_1d (to, spectrum, line->samples, FFTW_ESTIMATE);
    }
  else
    {
      line->analyse =
          fftw_plan_r2r_1d (from, line->samples, line->spectrum, FFTW_REDFT10, FFTW_ESTIMATE);
      line->synthesize =
          fftw_plan_r2r_1d (to, line->spectrum, line->samples, FFTW_REDFT01, FFTW_ESTIMATE);
    }
  g_mutex_unlock (&planner);
}

static void
line_clear (Line *line)
{
  g_mutex_lock (&planner);
  fftw_destroy_plan (line->analyse);
  fftw_destroy_plan (line->synthesize);
  g_mutex_unlock (&planner);
  respline_axis_clear (&line->axis);
  g_free (line->samples);
  g_free (line->spectrum);
  g_free (line->turns);
  g_free (line->neighbours);
}

static void
resize_spectrum (Line *line)
{
  int from = line->axis.from;
  int to = line->axis.to;
  double complex *spectrum = (double complex *) line->spectrum;

  if (line->axis.edge != RESPLINE_EDGE_WRAP)
    {
      for (int k = 0; k < to; k++)
        line->spectrum[k] = k < from ? line->spectrum[k] / (2 * from) : 0;
      return;
    }

  for (int k = 0; k <= to / 2; k++)
    spectrum[k] = 2 * k <= from ? spectrum[k] * line->turns[k] : 0;

  /* The source's Nyquist frequency stands for a positive and a negative one. */
  if (from < to && from % 2 == 0)
    spectrum[from / 2] /= 2;
}

/* Scales one channel of a line whose samples lie `from_step` and `to_step` floats apart. */
static void
line_run (Line *line, Plane plane, const float *from, gssize from_step, float *to, gssize to_step)
{
  const Axis *axis = &line->axis;

  for (int i = 0; i < axis->from; i++)
    line->samples[i] = from[i * from_step];
  if (plane == PLANE_VALUES && axis->from != axis->to)
    {
      fftw_execute (line->analyse);
      resize_spectrum (line);
      fftw_execute (line->synthesize);
    }

  for (int i = 0; i < span_length (line->wanted); i++)
    {
      Span near = line->neighbours[i];
      double value = line->samples[plane == PLANE_VALUES
                                       ? fold_index (line->wanted.start + i, axis->to, axis->edge)
                                       : fold_index (near.start, axis->from, axis->edge)];

      for (int k = near.start + 1; plane != PLANE_VALUES && k < near.end; k++)
        {
          double next = line->samples[fold_index (k, axis->from, axis->edge)];

          value = plane == PLANE_LOWS ? MIN (value, next) : MAX (value, next);
        }
      to[i * to_step] = (float) value;
    }
}

/* Rows without padding, since they may be one pixel long and very many. */
typedef struct
{
  Scratch scratch;
  float *values;
  gssize stride;
  gssize plane_size; /* 0 where the values are their own bounds */
} Block;

typedef struct
{
  Source *source;
  Sink *sink;
  int channels;
  int planes;
  Line across;
  Line down;
  Block read;
  Block kept;
  Block scaled;
  Rows decoded;
  Rows latest[PLANES];
  Limiter limiter;
} Work;

static void
block_reserve (const Work *work, Block *block, int width, int height, int planes)
{
  block->stride = (gssize) width * work->channels;
  block->plane_size = planes > 1 ? block->stride * height : 0;
  block->values =
      respline_scratch_reserve (&block->scratch, sizeof (float) * block->stride * height * planes);
}

static float *
block_at (const Work *work, const Block *block, Plane plane, gssize x, int y)
{
  return block->values + plane * block->plane_size + y * block->stride + x * work->channels;
}

/* Reads rows of the source's open rectangle. */
static void
read_rows (Work *work, Span rows)
{
  int width = work->source->open.width;

  respline_rows_reserve (&work->decoded, 1, width * work->channels);
  block_reserve (work, &work->read, width, span_length (rows), 1);
  for (int y = rows.start; y < rows.end; y++)
    {
      source_decode (work->source, y, work->decoded.first);
      memcpy (block_at (work, &work->read, PLANE_VALUES, 0, y - rows.start), work->decoded.first,
              sizeof (float) * work->read.stride);
    }
}

static void
scale_row (Work *work, const Block *from, int from_y, const Block *to, int to_y)
{
  for (int plane = 0; plane < work->planes; plane++)
    for (int c = 0; c < work->channels; c++)
      line_run (&work->across, plane, block_at (work, from, plane, 0, from_y) + c, work->channels,
                block_at (work, to, plane, 0, to_y) + c, work->channels);
}

static void
scale_columns (Work *work, const Block *from, int from_x, const Block *to, int to_x, int count)
{
  for (int plane = 0; plane < work->planes; plane++)
    for (int i = 0; i < count * work->channels; i++)
      line_run (&work->down, plane, block_at (work, from, plane, from_x, 0) + i, from->stride,
                block_at (work, to, plane, to_x, 0) + i, to->stride);
}

/* Also makes room in `scaled` for `height` rows of it. */
static void
open_result (Work *work, ResplineRect rect, int height)
{
  int width = rect.width + 2 * work->across.axis.spread;

  respline_sink_open (work->sink, rect);
  respline_limiter_prepare (&work->limiter, work->sink, work->across.axis.spread > 0,
                            work->down.axis.spread > 0);
  block_reserve (work, &work->scaled, width, height, work->planes);
  for (int plane = 0; plane < work->planes; plane++)
    respline_rows_reserve (&work->latest[plane], LIMITER_REACH + 1, width * work->channels);
}

static void
put_row (Work *work, int scaled_y, int y)
{
  float *rows[PLANES] = { NULL };

  for (int plane = 0; plane < work->planes; plane++)
    rows[plane] = memcpy (rows_at (&work->latest[plane], y),
                          block_at (work, &work->scaled, plane, 0, scaled_y),
                          sizeof (float) * work->scaled.stride);
  if (work->planes > 1)
    respline_limiter_take (&work->limiter, y, rows[PLANE_VALUES], rows[PLANE_LOWS],
                           rows[PLANE_HIGHS]);
  else
    respline_sink_put (work->sink, y, rows[PLANE_VALUES]);
}

static void
run_rows_first (Work *work, ResplineSize from, ResplineRect region)
{
  Span columns = rect_columns (region);
  Span rows = work->down.wanted;

  block_reserve (work, &work->kept, span_length (work->across.wanted), from.height, work->planes);
  respline_source_open (work->source, rect_of_size (from));
  for (int y = 0; y < from.height; y++)
    {
      read_rows (work, (Span){ y, y + 1 });
      scale_row (work, &work->read, 0, &work->kept, y);
    }

  for (Span part = { 0, columns.start }; part.end < columns.end;)
    {
      part = span_piece (columns, part.end, TILE_WIDTH, work->sink->box.x);
      open_result (work, rect_of_spans (part, rect_rows (region)), span_length (rows));
      scale_columns (work, &work->kept, part.start - columns.start, &work->scaled, 0,
                     span_length (span_grow (part, work->across.axis.spread)));
      for (int y = rows.start; y < rows.end; y++)
        put_row (work, y - rows.start, y);
    }
}

static void
run_columns_first (Work *work, ResplineSize from, ResplineRect region)
{
  ResplineRect whole = rect_of_size (from);
  Span rows = work->down.wanted;

  block_reserve (work, &work->kept, from.width, span_length (rows), work->planes);
  for (Span part = { 0, 0 }; part.end < from.width;)
    {
      part = span_piece (rect_columns (whole), part.end, TILE_WIDTH, work->source->box.x);
      respline_source_open (work->source, rect_of_spans (part, rect_rows (whole)));
      read_rows (work, rect_rows (whole));
      scale_columns (work, &work->read, 0, &work->kept, part.start, span_length (part));
    }

  open_result (work, region, 1);
  for (int y = rows.start; y < rows.end; y++)
    {
      scale_row (work, &work->kept, y - rows.start, &work->scaled, 0);
      put_row (work, 0, y);
    }
}

/* The order that keeps fewer pixels, which are never more than the source's or the result's. */
static gboolean
scales_rows_first (const StageShape *shape)
{
  return (gint64) shape->to.width * shape->from.height <=
         (gint64) shape->from.width * shape->to.height;
}

static void
sinc_run (const Stage *stage, Source *source, Sink *sink, ResplineRect region)
{
  const StageShape *shape = &stage->shape;
  Work work = { .source = source,
                .sink = sink,
                .channels = sink->channels,
                .planes = shape->limited ? PLANES : 1 };

  line_init (&work.across, shape, shape->from.width, shape->to.width, rect_columns (region));
  line_init (&work.down, shape, shape->from.height, shape->to.height, rect_rows (region));
  if (scales_rows_first (shape))
    run_rows_first (&work, shape->from, region);
  else
    run_columns_first (&work, shape->from, region);

  line_clear (&work.across);
  line_clear (&work.down);
  respline_scratch_clear (&work.read.scratch);
  respline_scratch_clear (&work.kept.scratch);
  respline_scratch_clear (&work.scaled.scratch);
  respline_rows_clear (&work.decoded);
  for (int plane = 0; plane < PLANES; plane++)
    respline_rows_clear (&work.latest[plane]);
  respline_limiter_clear (&work.limiter);
}

static ResplineRect
sinc_required (const Stage *stage, ResplineRect region)
{
  return (ResplineRect){ 0, 0, stage->shape.from.width, stage->shape.from.height };
}

static ResplineRect
sinc_affected (const Stage *stage, ResplineRect changed)
{
  return (ResplineRect){ 0, 0, stage->shape.to.width, stage->shape.to.height };
}

static void
sinc_free (Stage *stage)
{
  g_free (stage);
}

Stage *
respline_sinc_new (StageShape shape, GError **error)
{
  static const StageClass class = { sinc_required, sinc_affected, sinc_run, sinc_free };
  const Stage stage = { &class, shape };
  const ResplineRect kept = scales_rows_first (&shape)
                                ? (ResplineRect){ 0, 0, shape.to.width, shape.from.height }
                                : (ResplineRect){ 0, 0, shape.from.width, shape.to.height };

  if (shape.edge == RESPLINE_EDGE_CLAMP)
    g_set_error_literal (
        error, RESPLINE_ERROR, RESPLINE_ERROR_UNSUPPORTED,
        _ ("the kernel “sinc” cannot use the edge “clamp”; choose “mirror” or “wrap”"));
  else if (rect_area (kept) > MAX_KEPT_PIXELS)
    g_set_error (error, RESPLINE_ERROR, RESPLINE_ERROR_LIMIT,
                 _ ("the kernel “sinc” would hold %d x %d pixels in memory, past its limit of %d"),
                 kept.width, kept.height, MAX_KEPT_PIXELS);
  else
    return g_memdup2 (&stage, sizeof stage);
  return NULL;
}

#else

/* Without FFTW, respline_kernel_new() refuses `sinc`. */
Stage *
respline_sinc_new (StageShape shape, GError **error)
{
  g_return_val_if_reached (NULL);
}

#endif
