/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Where a stage's pixels come from and go to: a block of memory, or a function. */

#pragma once

#include "coverage.h"
#include "rows.h"

#include <respline/plan.h>

typedef struct
{
  ResplineFormat format;
  const ResplineImage *memory; /* or else: */
  ResplineTransferFunc transfer;
  gpointer user_data;
  gsize budget; /* the bytes to transfer at once */

  /* The function is a stage's, so its floats need no decoding, and its rows may be laid out as the
   * loops want them. */
  gboolean is_ours;

  /* It also gives a second value for each, halfway to the next row. A reduction sums the first,
   * and takes its limiter's bounds from these guides. */
  gboolean has_guides;
} Port;

/* Pixels on their way through a port's function. */
typedef struct
{
  Scratch scratch;
  guint8 *pixels;
  gssize stride;
  Span rows;
} Slab;

/* For a reduction's limiter: the range of the image round each corner of the result's pixels. The
 * reduction sets it up. The source's function fills a row of it along with the first of its own
 * rows that touches those corners. */
typedef struct
{
  ResplineRect rect; /* corner (x, y) is the top left one of that pixel */
  Rows lows;
  Rows highs;
} Corners;

/* The image, continued for ever by its edge rule. Coordinates count from its box's corner. */
typedef struct
{
  Port port;
  ResplineRect box;
  ResplineEdge edge;
  Corners *corners; /* or NULL, and the pixels or their guides give the bounds */

  /* The open rectangle, and the image's columns and rows in it: two pieces where it wraps. */
  ResplineRect open;
  Span columns[2];
  Span rows[2];
  Slab slab;
  Slab group;
} Source;

void respline_source_open (Source *source, ResplineRect rect);

/* Points at up to RESPLINE_GROUP stored rows of the open rectangle, until the next call. */
void respline_source_get_rows (Source *source, Span rows, const guint8 **pixels);
const guint8 *respline_source_get_row (Source *source, int y);

/* Where a row of the open rectangle starts in the caller's memory, for prefetching; or NULL. */
const guint8 *respline_source_peek (const Source *source, int y);

/* `columns` count from the open rectangle's left. */
void respline_source_decode_part (Source *source, int y, Span columns, float *to);

static inline void
source_decode (Source *source, int y, float *to)
{
  respline_source_decode_part (source, y, (Span){ 0, source->open.width }, to);
}

void respline_source_clear (Source *source);

/* The result. Coordinates count from its box's corner. */
typedef struct
{
  Port port;
  ResplineRect box;
  int channels;             /* of what is put, which may lack the port's alpha */
  const Coverage *coverage; /* may be NULL */

  ResplineRect open;
  Slab slab;
  Rows widened;
} Sink;

/* Steps `block`, which starts zeroed, through `region` in squares that lie on the caller's tiles.
 */
gboolean respline_sink_next_block (const Sink *sink, ResplineRect region, int side,
                                   ResplineRect *block);

/* Every row of the open rectangle is then put once, from the top. */
void respline_sink_open (Sink *sink, ResplineRect rect);

/* The columns of a row that are not left transparent; only they need values. */
Span respline_sink_get_columns (const Sink *sink, int y);

/* `values` starts at the open rectangle's left, holds three spare floats, and is scratch. */
void respline_sink_put (Sink *sink, int y, float *values);

/* The same for stored pixels, if the sink can keep the bits of their format. */
gboolean respline_sink_keeps_bits (const Sink *sink, const ResplineFormat *format);
void respline_sink_put_stored (Sink *sink, int y, const ResplineFormat *format,
                               const guint8 *pixels);

/* Makes all of `region` that lies round `inner` transparent. `inner` may be empty. */
void respline_sink_leave_round (Sink *sink, ResplineRect region, ResplineRect inner);

void respline_sink_clear (Sink *sink);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Source, respline_source_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Sink, respline_sink_clear)

static inline void
slab_reserve (Slab *slab, Span rows, gssize stride)
{
  slab->pixels = respline_scratch_reserve (&slab->scratch, (gsize) span_length (rows) * stride);
  slab->rows = rows;
  slab->stride = stride;
}

static inline guint8 *
slab_at (const Slab *slab, int y)
{
  return slab->pixels + (y - slab->rows.start) * slab->stride;
}

static inline gssize
port_stride (const Port *port, int pixels)
{
  if (port->is_ours)
    return rows_stride (pixels * port->format.channels) * (gssize) sizeof (float) *
           (port->has_guides ? 2 : 1);
  return (gssize) pixels * respline_format_get_bytes (&port->format);
}

/* The floats from a pixel of the open rectangle to its guide, or 0. */
static inline int
source_to_guides (const Source *source)
{
  return source->port.has_guides ? rows_stride (source->open.width * source->port.format.channels)
                                 : 0;
}

/* The rows round `y` to transfer together: all if they fit the budget, or else a power of two of
 * them that starts at a multiple of itself, as tiles do. */
static inline Span
port_choose_rows (const Port *port, Span rows, int y, int origin, gssize stride)
{
  int count = RESPLINE_GROUP;
  int start;

  if ((gsize) span_length (rows) * stride <= port->budget)
    return rows;
  while ((gsize) 2 * count * stride <= port->budget)
    count *= 2;
  start = y - modulo ((gint64) y + origin, count);
  return span_intersect (rows, (Span){ start, start + count });
}

static inline guint8 *
image_at (const ResplineImage *image, int x, int y)
{
  return (guint8 *) image->pixels + (y - image->rect.y) * image->stride +
         (gssize) (x - image->rect.x) * respline_format_get_bytes (&image->format);
}
