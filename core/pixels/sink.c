/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Finishing rows of the result: alpha, the transparent edge, encoding and handing over. */

#include "codec.h"
#include "port.h"

#include <string.h>

#define STREAMED_RESULT_BYTES (16 << 20)
#define STREAMED_ROW_BYTES 512

gboolean
respline_sink_next_block (const Sink *sink, ResplineRect region, int side, ResplineRect *block)
{
  int x = block->width > 0 ? block->x + block->width : region.x;
  int y = block->width > 0 ? block->y : region.y;

  if (x == region.x + region.width)
    {
      x = region.x;
      y += block->height;
    }
  *block = rect_of_spans (span_piece (rect_columns (region), x, side, sink->box.x),
                          span_piece (rect_rows (region), y, side, sink->box.y));
  return !rect_is_empty (*block);
}

void
respline_sink_open (Sink *sink, ResplineRect rect)
{
  sink->open = rect;
  sink->slab.rows = (Span){ rect.y, rect.y };
}

static Span
columns_covered (const Sink *sink, int y, CoverageKind kind)
{
  Span columns = rect_columns (sink->open);

  return sink->coverage ? sink->coverage->find (sink->coverage, kind, y, columns) : columns;
}

Span
respline_sink_get_columns (const Sink *sink, int y)
{
  return columns_covered (sink, y, COVERED_AT_ALL);
}

/* Makes the row transparent outside `columns`, and returns where they start. */
static guint8 *
begin_row (Sink *sink, int y, Span columns)
{
  ResplineRect open = sink->open;
  gssize bytes = respline_format_get_bytes (&sink->port.format);
  guint8 *row;

  if (sink->port.memory)
    row = image_at (sink->port.memory, sink->box.x + open.x, sink->box.y + y);
  else
    {
      if (y == sink->slab.rows.end)
        slab_reserve (
            &sink->slab,
            port_choose_rows (&sink->port, rect_rows (open), y, sink->box.y, open.width * bytes),
            open.width * bytes);
      row = slab_at (&sink->slab, y);
    }

  if (span_length (columns) < open.width)
    {
      memset (row, 0, (columns.start - open.x) * bytes);
      memset (row + (columns.end - open.x) * bytes, 0, (open.x + open.width - columns.end) * bytes);
    }
  return row + (columns.start - open.x) * bytes;
}

static void
end_row (Sink *sink, int y)
{
  if (!sink->port.memory && y + 1 == sink->slab.rows.end)
    {
      ResplineRect rect = rect_of_spans (rect_columns (sink->open), sink->slab.rows);
      ResplineImage part = { sink->slab.pixels, sink->slab.stride,
                             rect_shift (rect, sink->box.x, sink->box.y), sink->port.format };

      sink->port.transfer (&part, sink->port.user_data);
    }
}

/* `values` holds the premultiplied pixels of `columns`. */
static void
fade_border (const Sink *sink, int y, Span columns, Span whole, float *values)
{
  int channels = sink->port.format.channels;
  ResplineAlpha alpha = sink->port.format.alpha;

  for (int x = columns.start; x < columns.end; x++)
    if (span_contains (whole, x))
      x = whole.end - 1;
    else
      {
        float *pixel = values + (gssize) (x - columns.start) * channels;
        float factor = (float) sink->coverage->measure (sink->coverage, x, y);

        if (alpha == RESPLINE_ALPHA_STRAIGHT || alpha == RESPLINE_ALPHA_PREMULTIPLIED)
          factor /= MAX (pixel[channels - 1], 1);
        for (int c = alpha == RESPLINE_ALPHA_SEPARATE ? channels - 1 : 0; c < channels; c++)
          pixel[c] *= factor;
      }
}

/* A result too large for the caches goes round them, which saves reading what it overwrites. */
static void
encode (Sink *sink, const ResplineFormat *format, guint8 *row, float *values, int pixels)
{
  const ResplineImage *memory = sink->port.memory;
  gsize bytes = (gsize) pixels * respline_format_get_bytes (format);
  void *stored;

  if (!memory || ABS (memory->stride) * memory->rect.height < STREAMED_RESULT_BYTES ||
      bytes < STREAMED_ROW_BYTES)
    {
      respline_encode (format, row, values, pixels);
      return;
    }

  stored = format->sample == RESPLINE_SAMPLE_FLOAT
               ? values
               : respline_scratch_reserve (&sink->slab.scratch, bytes);
  respline_encode (format, stored, values, pixels);
  respline_loops ()->pixels->stream (row, stored, bytes);
}

/* Where alpha was added, only the faded ends of a row are not opaque. Returns the format in which
 * to encode it then. */
static ResplineFormat
unpremultiply_ends (ResplineFormat format, Span columns, Span whole, float *values)
{
  const ResplineAlphaFunc unpremultiply = respline_loops ()->pixels->unpremultiply;

  if (format.alpha != RESPLINE_ALPHA_STRAIGHT || span_length (whole) == 0)
    return format;
  unpremultiply (values, whole.start - columns.start, format.channels);
  unpremultiply (values + (gssize) (whole.end - columns.start) * format.channels,
                 columns.end - whole.end, format.channels);
  format.alpha = RESPLINE_ALPHA_SEPARATE;
  return format;
}

void
respline_sink_put (Sink *sink, int y, float *values)
{
  ResplineFormat format = sink->port.format;
  Span columns = respline_sink_get_columns (sink, y);
  Span whole = span_intersect (columns_covered (sink, y, COVERED_WHOLLY), columns);
  guint8 *row = begin_row (sink, y, columns);

  values += (gssize) (columns.start - sink->open.x) * sink->channels;
  if (format.channels > sink->channels)
    {
      respline_rows_reserve (&sink->widened, 1, sink->open.width * format.channels);
      respline_loops ()->pixels->add_alpha (sink->widened.first, values, span_length (columns),
                                            sink->channels);
      values = sink->widened.first;
    }
  if (sink->coverage)
    fade_border (sink, y, columns, whole, values);
  if (format.channels > sink->channels)
    format = unpremultiply_ends (format, columns, whole, values);
  encode (sink, &format, row, values, span_length (columns));
  end_row (sink, y);
}

static void
leave_empty (Sink *sink, ResplineRect rect)
{
  if (rect_is_empty (rect))
    return;
  respline_sink_open (sink, rect);
  for (int y = rect.y; y < rect.y + rect.height; y++)
    {
      begin_row (sink, y, (Span){ rect.x, rect.x });
      end_row (sink, y);
    }
}

void
respline_sink_leave_round (Sink *sink, ResplineRect region, ResplineRect inner)
{
  Span columns = rect_columns (region);
  Span rows = rect_is_empty (inner) ? (Span){ region.y, region.y } : rect_rows (inner);

  leave_empty (sink, rect_of_spans (columns, (Span){ region.y, rows.start }));
  leave_empty (sink, rect_of_spans ((Span){ region.x, inner.x }, rows));
  leave_empty (sink, rect_of_spans ((Span){ inner.x + inner.width, columns.end }, rows));
  leave_empty (sink, rect_of_spans (columns, (Span){ rows.end, region.y + region.height }));
}

gboolean
respline_sink_keeps_bits (const Sink *sink, const ResplineFormat *format)
{
  const ResplineFormat *own = &sink->port.format;

  return own->sample == format->sample && own->curve == format->curve &&
         (own->alpha == format->alpha || own->channels > format->channels);
}

void
respline_sink_put_stored (Sink *sink, int y, const ResplineFormat *format, const guint8 *pixels)
{
  Span columns = respline_sink_get_columns (sink, y);
  gssize bytes = respline_format_get_bytes (format);
  guint8 *row = begin_row (sink, y, columns);

  pixels += (columns.start - sink->open.x) * bytes;
  if (sink->port.format.channels > format->channels)
    respline_copy_adding_alpha (format, row, pixels, span_length (columns));
  else
    memcpy (row, pixels, span_length (columns) * bytes);
  end_row (sink, y);
}

void
respline_sink_clear (Sink *sink)
{
  respline_scratch_clear (&sink->slab.scratch);
  respline_rows_clear (&sink->widened);
}
