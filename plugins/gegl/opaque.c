/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "opaque.h"

#include "rect.h"

#include <string.h>

/* The pixels whose examination pays for waking a thread. */
#define PIXELS_PER_THREAD (1 << 19)

typedef struct
{
  GeglBuffer *buffer;
  const Layout *layout;
  gint found_transparency;
} Search;

static GeglBufferIterator *
iterate (GeglBuffer *buffer, const Layout *layout, const GeglRectangle *rect)
{
  return gegl_buffer_iterator_new (buffer, rect, 0, layout->babl, GEGL_ACCESS_READ, GEGL_ABYSS_NONE,
                                   1);
}

/* An opaque code has all of its bits set, and a word holds whole pixels. */
static gboolean
are_opaque (const guint8 *pixels, gsize count, const ResplineFormat *format)
{
  const gsize bytes = respline_format_get_bytes (format);
  const gsize words = count * bytes / sizeof (guint64);
  guint64 all = G_MAXUINT64;
  guint8 common[sizeof all];

  memcpy (&all, pixels + words * sizeof all, count * bytes % sizeof all);
  for (gsize i = 0; i < words; i++)
    {
      guint64 word;

      memcpy (&word, pixels + i * sizeof word, sizeof word);
      all &= word;
    }
  memcpy (common, &all, sizeof all);
  for (gsize i = 0; i < sizeof all; i++)
    if (i % bytes >= bytes - bytes / format->channels && common[i] != G_MAXUINT8)
      return FALSE;
  return TRUE;
}

static void
search_area (const GeglRectangle *area, gpointer user_data)
{
  Search *search = user_data;
  GeglBufferIterator *tiles = iterate (search->buffer, search->layout, area);

  while (gegl_buffer_iterator_next (tiles))
    if (g_atomic_int_get (&search->found_transparency) ||
        !are_opaque (tiles->items[0].data, tiles->length, &search->layout->core))
      {
        g_atomic_int_set (&search->found_transparency, TRUE);
        gegl_buffer_iterator_stop (tiles);
        return;
      }
}

gboolean
respline_may_drop_alpha (GeglBuffer *buffer, const Layout *layout, ResplineRect rect)
{
  const ResplineFormat *format = &layout->core;
  const GeglRectangle area = rect_to_gegl (rect);
  Search search = { buffer, layout, FALSE };
  guint64 cached;

  /* Reading twice is dear where babl converts, or where tiles come from the swap. */
  g_object_get (gegl_config (), "tile-cache-size", &cached, NULL);
  if (format->alpha != RESPLINE_ALPHA_STRAIGHT || format->channels % 2 != 0 ||
      (format->sample != RESPLINE_SAMPLE_U8 && format->sample != RESPLINE_SAMPLE_U16) ||
      layout->babl != gegl_buffer_get_format (buffer) || gegl_rectangle_is_empty (&area) ||
      (guint64) area.width * area.height > cached / 2 / respline_format_get_bytes (format))
    return FALSE;

  gegl_parallel_distribute_area (&area, PIXELS_PER_THREAD, GEGL_SPLIT_STRATEGY_HORIZONTAL,
                                 search_area, &search);
  return !search.found_transparency;
}

/* With constant sizes, each pixel but the last is one move, whose alpha the next overwrites. */
static inline void
strip_row (guint8 *to, const guint8 *from, gsize count, gsize bytes, gsize kept)
{
  _Pragma ("GCC unroll 8") for (gsize i = 0; i < count - 1; i++)
      memcpy (to + i * kept, from + i * bytes, bytes);
  memcpy (to + (count - 1) * kept, from + (count - 1) * bytes, kept);
}

void
respline_read_without_alpha (GeglBuffer *buffer, const Layout *layout, const ResplineImage *part)
{
  const GeglRectangle rect = rect_to_gegl (part->rect);
  const gssize bytes = respline_format_get_bytes (&layout->core);
  const gssize kept = respline_format_get_bytes (&part->format);
  GeglBufferIterator *tiles = iterate (buffer, layout, &rect);

  while (gegl_buffer_iterator_next (tiles))
    {
      const GeglRectangle tile = tiles->items[0].roi;
      const guint8 *from = tiles->items[0].data;
      guint8 *to =
          (guint8 *) part->pixels + (tile.y - rect.y) * part->stride + (tile.x - rect.x) * kept;

      for (int y = 0; y < tile.height; y++, from += tile.width * bytes, to += part->stride)
        if (kept == 3)
          strip_row (to, from, tile.width, 4, 3);
        else if (kept == 6)
          strip_row (to, from, tile.width, 8, 6);
        else if (kept == 1)
          strip_row (to, from, tile.width, 2, 1);
        else
          strip_row (to, from, tile.width, 4, 2);
    }
}
