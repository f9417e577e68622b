/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Reading the source, wherever its pixels are and whichever the edge rule asks for. */

#include "codec.h"
#include "port.h"

static void
fold_into_pieces (Span span, int size, ResplineEdge edge, Span pieces[2])
{
  int first = fold_index (span.start, size, edge);
  int end = first + span_length (span);

  pieces[0] = fold_span (span, size, edge);
  pieces[1] = (Span){ 0, 0 };
  if (edge == RESPLINE_EDGE_WRAP && end > size && span_length (span) < size)
    {
      pieces[0] = (Span){ first, size };
      pieces[1] = (Span){ 0, end - size };
    }
}

void
respline_source_open (Source *source, ResplineRect rect)
{
  source->open = rect;
  source->slab.rows = (Span){ 0, 0 };
  fold_into_pieces (rect_columns (rect), source->box.width, source->edge, source->columns);
  fold_into_pieces (rect_rows (rect), source->box.height, source->edge, source->rows);
}

/* Reads the rows round the image's row `y`, with the pieces of columns side by side. */
static void
fill_slab (Source *source, int y)
{
  const Port *port = &source->port;
  gssize bytes = respline_format_get_bytes (&port->format);
  gssize stride = port_stride (port, port->has_guides ? source->open.width
                                                      : span_length (source->columns[0]) +
                                                            span_length (source->columns[1]));
  Span piece = source->rows[span_contains (source->rows[0], y) ? 0 : 1];
  Span rows = port_choose_rows (port, piece, y, source->box.y, stride);
  ResplineImage part = { .stride = stride, .format = port->format };

  slab_reserve (&source->slab, rows, stride);
  for (int i = 0; i < 2 && span_length (source->columns[i]) > 0; i++)
    {
      part.pixels = source->slab.pixels + i * bytes * span_length (source->columns[0]);
      part.rect =
          rect_shift (rect_of_spans (source->columns[i], rows), source->box.x, source->box.y);
      port->transfer (&part, port->user_data);
    }
}

static gboolean
is_at_hand (const Source *source, int y)
{
  return source->port.memory || span_contains (source->slab.rows, y);
}

/* A pixel inside the image. */
static const guint8 *
find_pixel (Source *source, int x, int y)
{
  const Span *columns = source->columns;
  gssize place =
      span_contains (columns[0], x) ? x - columns[0].start : span_length (columns[0]) + x;

  if (source->port.memory)
    return image_at (source->port.memory, source->box.x + x, source->box.y + y);
  if (!is_at_hand (source, y))
    fill_slab (source, y);
  return slab_at (&source->slab, y) + place * respline_format_get_bytes (&source->port.format);
}

/* Copies the open columns of the image's row `y`, in runs that go forwards, backwards or nowhere.
 */
static void
assemble_row (Source *source, int y, gssize offset, guint8 *to)
{
  int bytes = respline_format_get_bytes (&source->port.format);
  int size = source->box.width;
  Span columns = rect_columns (source->open);

  for (Span run = { 0, columns.start }; run.end < columns.end;)
    {
      int x = run.end;
      int step = bytes;

      run = span_piece (columns, x, size, 0);
      if (source->edge == RESPLINE_EDGE_MIRROR && modulo (x, 2 * (gint64) size) >= size)
        step = -bytes;
      else if (source->edge == RESPLINE_EDGE_CLAMP && (x < 0 || x >= size))
        step = 0;
      respline_copy_pixels (to + offset + (gssize) (x - columns.start) * bytes,
                            find_pixel (source, fold_index (x, size, source->edge), y) + offset,
                            step, span_length (run), bytes);
    }
}

void
respline_source_get_rows (Source *source, Span rows, const guint8 **pixels)
{
  ResplineRect open = source->open;
  gboolean in_place = open.x >= 0 && open.x + open.width <= source->box.width;
  int count = span_length (rows);

  /* Rows can be used where they lie unless reading a later one would replace the first. */
  for (int i = 0; in_place && i < count; i++)
    {
      int y = fold_index (rows.start + i, source->box.height, source->edge);

      in_place = i == 0 || is_at_hand (source, y);
      if (in_place)
        pixels[i] = find_pixel (source, open.x, y);
    }
  if (in_place)
    return;

  slab_reserve (&source->group, rows, port_stride (&source->port, open.width));
  for (int i = 0; i < count; i++)
    {
      guint8 *row = slab_at (&source->group, rows.start + i);
      int y = fold_index (rows.start + i, source->box.height, source->edge);

      assemble_row (source, y, 0, row);
      if (source->port.has_guides)
        assemble_row (source, y, source->group.stride / 2, row);
      pixels[i] = row;
    }
}

const guint8 *
respline_source_get_row (Source *source, int y)
{
  const guint8 *pixels = NULL;

  respline_source_get_rows (source, (Span){ y, y + 1 }, &pixels);
  return pixels;
}

const guint8 *
respline_source_peek (const Source *source, int y)
{
  if (!source->port.memory || !span_contains (source->rows[0], y))
    return NULL;
  return image_at (source->port.memory, source->box.x + source->columns[0].start,
                   source->box.y + y);
}

void
respline_source_decode_part (Source *source, int y, Span columns, float *to)
{
  const gssize bytes = respline_format_get_bytes (&source->port.format);
  const guint8 *soon = respline_source_peek (source, y + 2);
  const gssize end = MIN (columns.end, span_length (source->columns[0])) * bytes;

  /* Strips and blocks touch short runs of many rows, which the processor does not foresee. */
  for (gssize at = columns.start * bytes; soon && at < end; at += CACHE_LINE)
    __builtin_prefetch (soon + at);
  if (span_length (columns) > 0)
    respline_decode (&source->port.format, to,
                     respline_source_get_row (source, y) + columns.start * bytes,
                     span_length (columns));
}

void
respline_source_clear (Source *source)
{
  respline_scratch_clear (&source->slab.scratch);
  respline_scratch_clear (&source->group.scratch);
}
