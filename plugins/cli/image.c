/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "image.h"

#include "colour.h"
#include "report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <respline/base.h>
#include <string.h>

/* The height of GEGL's tiles divides it. */
#define BAND_HEIGHT 128

/* Photographs unpack to 5 to 50 times their file's size, and files made to exhaust memory to a
 * thousand times or more. Below the floor no ratio does harm. */
#define HUGE_RATIO 200
#define HUGE_FLOOR (G_GINT64_CONSTANT (256) << 20)

static const struct
{
  const char *name;
  const char *babl_type;
  int bytes;
} depths[N_DEPTHS] = {
  [DEPTH_8] = { "8", "u8", 1 },
  [DEPTH_HALF] = { "half", "half", 2 },
  [DEPTH_16] = { "16", "u16", 2 },
  [DEPTH_32] = { "uint32", "u32", 4 },
  [DEPTH_FLOAT] = { "float", "float", 4 },
  [DEPTH_DOUBLE] = { "double", "double", 8 },
};

gboolean
depth_is_float (Depth depth)
{
  return depth == DEPTH_HALF || depth >= DEPTH_FLOAT;
}

int
depth_get_bytes (Depth depth)
{
  return depths[depth].bytes;
}

const char *
depth_get_name (Depth depth)
{
  return depths[depth].name;
}

int
layout_get_colours (Layout layout)
{
  static const int colours[] = { [MODEL_GREY] = 1, [MODEL_RGB] = 3, [MODEL_CMYK] = 4 };

  return colours[layout.model];
}

int
layout_get_channels (Layout layout)
{
  return layout_get_colours (layout) + (layout.alpha ? 1 : 0);
}

gsize
layout_get_bytes (Layout layout)
{
  return (gsize) layout_get_channels (layout) * depth_get_bytes (layout.depth);
}

const Babl *
layout_get_format (Layout layout, const Babl *space)
{
  static const char *const letters[] = {
    [MODEL_GREY] = "Y", [MODEL_RGB] = "RGB", [MODEL_CMYK] = "CMYK"
  };
  g_autoptr (GString) name = g_string_new (NULL);

  for (const char *letter = letters[layout.model]; *letter; letter++)
    {
      g_string_append_c (name, *letter);
      if (!layout.linear && layout.model != MODEL_CMYK)
        g_string_append_c (name, '\'');
      if (layout.alpha && layout.premultiplied)
        g_string_append_c (name, 'a');
    }
  g_string_append_printf (name, "%s %s", layout.alpha ? "A" : "", depths[layout.depth].babl_type);
  /* The one layout that babl does not have ready. */
  if (g_str_equal (name->str, "CaMaYaKaA u32") && !babl_format_exists (name->str))
    babl_format_new ("name", name->str, babl_model ("CaMaYaKaA"), babl_type ("u32"),
                     babl_component ("Ca"), babl_component ("Ma"), babl_component ("Ya"),
                     babl_component ("Ka"), babl_component ("A"), NULL);

  return babl_format_with_space (name->str, space);
}

Image *
image_new (void)
{
  Image *image = g_new0 (Image, 1);

  image->orientation = 1;
  image->png_colour_chunks = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  image->comments = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  image->notes = g_ptr_array_new_with_free_func (g_free);
  return image;
}

void
image_free (Image *image)
{
  g_clear_object (&image->buffer);
  g_clear_object (&image->metadata);
  g_bytes_unref (image->profile);
  g_bytes_unref (image->file);
  g_ptr_array_unref (image->png_colour_chunks);
  g_ptr_array_unref (image->comments);
  g_ptr_array_unref (image->notes);
  g_free (image);
}

void
image_note (Image *image, const char *format, ...)
{
  g_autofree char *note = NULL;
  va_list arguments;

  va_start (arguments, format);
  note = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (!g_ptr_array_find_with_equal_func (image->notes, note, g_str_equal, NULL))
    g_ptr_array_add (image->notes, g_steal_pointer (&note));
}

static gboolean
check_declared_size (const Image *image, gint64 width, gint64 height, GError **error)
{
  g_autofree char *size =
      g_strdup_printf ("%" G_GINT64_FORMAT " x %" G_GINT64_FORMAT, width, height);
  gint64 packed = g_bytes_get_size (image->file);
  gint64 unpacked;

  if (width < 1 || height < 1)
    return fail (error, _ ("the file is damaged: it declares %s pixels"), size);
  if (width > RESPLINE_MAX_SIDE || height > RESPLINE_MAX_SIDE ||
      width * height > RESPLINE_MAX_PIXELS)
    return fail (error,
                 _ ("the file declares %s pixels, past the limit of %d a side and 2^32 in all"),
                 size, RESPLINE_MAX_SIDE);

  unpacked = width * height * (gint64) layout_get_bytes (image->layout);
  if (!image->allow_huge && unpacked > HUGE_FLOOR && unpacked / HUGE_RATIO > packed)
    {
      g_autofree char *packed_text = g_format_size (packed);
      g_autofree char *unpacked_text = g_format_size (unpacked);

      return fail (error,
                   _ ("a file of %s declares %s pixels (%s), past the limit for so small a file; "
                      "if you trust it, pass --allow-huge"),
                   packed_text, size, unpacked_text);
    }
  return TRUE;
}

static gboolean
is_on_its_side (const Image *image)
{
  return image->orientation >= 5;
}

gboolean
image_begin (Image *image, gint64 width, gint64 height, GError **error)
{
  GeglRectangle upright = { 0 };

  if (!check_declared_size (image, width, height, error))
    return FALSE;

  image->width = width;
  image->height = height;
  if (image->discard_pixels)
    return TRUE;

  if (!colour_read_profile (image, error))
    return FALSE;
  upright.width = is_on_its_side (image) ? height : width;
  upright.height = is_on_its_side (image) ? width : height;
  image->buffer = gegl_buffer_new (&upright, layout_get_format (image->layout, image->space));
  return TRUE;
}

/* Each orientation is up to two mirrorings of the stored image, and then perhaps a transposition.
 */
static void
put_turned (Image *image, GeglRectangle rect, const guint8 *pixels, gsize stride)
{
  static const gboolean mirrors_x[9] = { [2] = TRUE, [3] = TRUE, [7] = TRUE, [8] = TRUE };
  static const gboolean mirrors_y[9] = { [3] = TRUE, [4] = TRUE, [6] = TRUE, [7] = TRUE };
  gssize bytes = layout_get_bytes (image->layout);
  gssize across = bytes;
  gssize down = stride;
  g_autofree guint8 *turned = g_malloc (bytes * rect.width * rect.height);
  guint8 *next = turned;

  if (mirrors_x[image->orientation])
    {
      rect.x = image->width - rect.x - rect.width;
      pixels += (rect.width - 1) * across;
      across = -across;
    }
  if (mirrors_y[image->orientation])
    {
      rect.y = image->height - rect.y - rect.height;
      pixels += (rect.height - 1) * down;
      down = -down;
    }
  if (is_on_its_side (image))
    {
      gssize stored_across = across;

      rect = (GeglRectangle){ rect.y, rect.x, rect.height, rect.width };
      across = down;
      down = stored_across;
    }

  for (int y = 0; y < rect.height; y++)
    for (int x = 0; x < rect.width; x++, next += bytes)
      memcpy (next, pixels + y * down + x * across, bytes);
  gegl_buffer_set (image->buffer, &rect, 0, NULL, turned, GEGL_AUTO_ROWSTRIDE);
}

void
image_put (Image *image, GeglRectangle rect, const guint8 *pixels, gsize stride)
{
  if (image->discard_pixels)
    return;

  for (int y = 0; y < rect.height; y += BAND_HEIGHT)
    {
      GeglRectangle part = { rect.x, rect.y + y, rect.width, MIN (BAND_HEIGHT, rect.height - y) };

      if (image->orientation == 1)
        gegl_buffer_set (image->buffer, &part, 0, NULL, pixels + y * stride, stride);
      else
        put_turned (image, part, pixels + y * stride, stride);
    }
}

void
image_finish (Image *image)
{
  Resolution stored = image->resolution;

  if (is_on_its_side (image))
    image->resolution = (Resolution){ stored.y, stored.x, stored.per_inch };
  image->width = gegl_buffer_get_width (image->buffer);
  image->height = gegl_buffer_get_height (image->buffer);
  image->orientation = 1;
}

gboolean
band_next (Band *band, const Image *image)
{
  band->y += band->height;
  band->height = MIN (BAND_HEIGHT, image->height - band->y);
  if (!band->pixels)
    {
      band->stride = image->width * layout_get_bytes (image->layout);
      band->pixels = g_malloc (band->stride * band->height);
    }
  return band->height > 0;
}

gboolean
band_fetch_next (Band *band, const Image *image)
{
  const GeglRectangle *box = gegl_buffer_get_extent (image->buffer);

  if (!band_next (band, image))
    return FALSE;

  gegl_buffer_get (
      image->buffer, GEGL_RECTANGLE (box->x, box->y + band->y, box->width, band->height), 1.0,
      layout_get_format (image->layout, image->space), band->pixels, band->stride, GEGL_ABYSS_NONE);
  return TRUE;
}

Extremes
image_find_extremes (const Image *image)
{
  g_auto (Band) band = { 0 };
  Image view = *image;
  Extremes extremes = { 0 };

  view.layout.depth = DEPTH_FLOAT;
  while (band_fetch_next (&band, &view))
    {
      const float *values = (const float *) band.pixels;

      for (gsize i = 0; i < band.stride / sizeof *values * band.height; i++)
        if (isfinite (values[i]))
          {
            extremes.least = MIN (extremes.least, values[i]);
            extremes.greatest = MAX (extremes.greatest, values[i]);
          }
        else
          extremes.has_non_finite = TRUE;
    }
  return extremes;
}

void
band_store (const Band *band, Image *image)
{
  image_put (image, (GeglRectangle){ 0, band->y, image->width, band->height }, band->pixels,
             band->stride);
}

guint8 *
band_get_row (const Band *band, int row)
{
  return band->pixels + row * band->stride;
}

void
band_clear (Band *band)
{
  g_clear_pointer (&band->pixels, g_free);
}
