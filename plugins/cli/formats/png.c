/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "formats.h"

#include "../colour.h"
#include "../report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <png.h>
#include <respline/base.h>
#include <string.h>

#define METRES_PER_INCH 0.0254
#define CHUNK_NAME_SIZE 4

/* libpng hands these over unread, so that they can be copied exactly. Each is kept as its name
 * followed by its data. */
static const png_byte copied_chunks[] = "gAMA\0cHRM\0sRGB\0cICP\0tEXt\0zTXt\0iTXt\0acTL";

/* All that must be freed after libpng has jumped out of an error. */
typedef struct
{
  Image *image;
  GError **error;
  png_structp png;
  png_infop info;
  gboolean writing;
  gsize position;
  Band band;
} Codec;

static gboolean
recognize (const guint8 *start)
{
  return png_sig_cmp (start, 0, 4) == 0;
}

static void
on_error (png_structp png, const char *message)
{
  Codec *codec = png_get_error_ptr (png);

  if (codec->writing)
    fail (codec->error, "%s", message);
  else
    fail_as_damaged (codec->error, message);
  png_longjmp (png, 1);
}

static void
on_warning (png_structp png, const char *message)
{
  Codec *codec = png_get_error_ptr (png);

  image_note (codec->image, "%s", message);
}

static void
read_bytes (png_structp png, png_bytep bytes, size_t count)
{
  Codec *codec = png_get_io_ptr (png);
  gsize size;
  const guint8 *file = g_bytes_get_data (codec->image->file, &size);

  if (count > size - codec->position)
    {
      fail_as_cut (codec->error);
      png_longjmp (png, 1);
    }
  memcpy (bytes, file + codec->position, count);
  codec->position += count;
}

static void
set_up (const Codec *codec)
{
  png_set_benign_errors (codec->png, TRUE);
  png_set_option (codec->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  png_set_user_limits (codec->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_keep_unknown_chunks (codec->png, PNG_HANDLE_CHUNK_ALWAYS, copied_chunks,
                               sizeof copied_chunks / (CHUNK_NAME_SIZE + 1));
}

/* Some text is metadata that gexiv2 carries, and some is ImageMagick's record of the old file. */
static gboolean
is_text_worth_copying (const png_unknown_chunk *chunk)
{
  static const char *const keys[] = { "Raw profile type", "XML:com.adobe.xmp",
                                      "exif:", "date:", "Thumb::" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (chunk->size >= strlen (keys[i]) && memcmp (chunk->data, keys[i], strlen (keys[i])) == 0)
      return FALSE;
  return TRUE;
}

static int
on_chunk (png_structp png, png_unknown_chunkp chunk)
{
  Codec *codec = png_get_user_chunk_ptr (png);
  const char *name = (const char *) chunk->name;
  GPtrArray *list = NULL;

  if (strstr ("gAMA cHRM sRGB cICP", name))
    list = codec->image->png_colour_chunks;
  else if (strstr ("tEXt zTXt iTXt", name) && is_text_worth_copying (chunk))
    list = codec->image->comments;
  else if (g_str_equal (name, "acTL") && chunk->size == 8)
    note_further_frames (codec->image, png_get_int_32 (chunk->data));
  else if (g_ascii_isupper (name[0]))
    png_chunk_error (png, "unknown critical chunk");

  if (list)
    {
      GByteArray *copy = g_byte_array_append (g_byte_array_new (), chunk->name, CHUNK_NAME_SIZE);

      g_ptr_array_add (
          list, g_byte_array_free_to_bytes (g_byte_array_append (copy, chunk->data, chunk->size)));
    }
  return 1;
}

static const guint8 *
find_colour_chunk (const Image *image, const char *name, gsize size)
{
  for (guint i = 0; i < image->png_colour_chunks->len; i++)
    {
      gsize found_size;
      const guint8 *chunk = g_bytes_get_data (image->png_colour_chunks->pdata[i], &found_size);

      if (found_size == CHUNK_NAME_SIZE + size && memcmp (chunk, name, CHUNK_NAME_SIZE) == 0)
        return chunk + CHUNK_NAME_SIZE;
    }
  return NULL;
}

static double
get_fixed (const guint8 *data, gsize index)
{
  return png_get_uint_32 (data + 4 * index) / 100000.0;
}

/* Many programs say sRGB with a gamma of 1/2.2 and sRGB's primaries, so that needs no profile. */
static void
read_gamma_and_primaries (Image *image)
{
  const guint8 *gamma_chunk = find_colour_chunk (image, "gAMA", 4);
  const guint8 *primaries_chunk = find_colour_chunk (image, "cHRM", 32);
  double exponent = gamma_chunk ? get_fixed (gamma_chunk, 0) : 0;
  gboolean has_gamma = exponent > 0.1 && exponent < 10 && fabs (exponent - 1 / 2.2) > 0.005;

  if (primaries_chunk && image->layout.model == MODEL_RGB)
    {
      Primaries *primaries = &image->primaries;
      double *const points[] = { primaries->white, primaries->red, primaries->green,
                                 primaries->blue };

      *primaries = colour_srgb_primaries;
      for (int i = 0; i < 8; i++)
        {
          image->has_primaries |=
              fabs (points[i / 2][i % 2] - get_fixed (primaries_chunk, i)) > 0.001;
          points[i / 2][i % 2] = get_fixed (primaries_chunk, i);
        }
    }

  if (has_gamma || image->has_primaries)
    colour_derive_profile (image, has_gamma ? 1 / exponent : COLOUR_SRGB_CURVE);
}

/* 300 to the inch is stored as 11811 to the metre, and should come back as 300. */
static double
to_per_inch (png_uint_32 per_metre)
{
  double whole = round (per_metre * METRES_PER_INCH);

  return round (whole / METRES_PER_INCH) == per_metre ? whole : per_metre * METRES_PER_INCH;
}

static void
read_description (const Codec *codec)
{
  Image *image = codec->image;
  int type = png_get_color_type (codec->png, codec->info);
  png_uint_32 x, y, size;
  png_bytep profile;
  png_charp name;
  int unit, compression;

  image->layout.model = type & PNG_COLOR_MASK_COLOR ? MODEL_RGB : MODEL_GREY;
  image->layout.alpha =
      (type & PNG_COLOR_MASK_ALPHA) || png_get_valid (codec->png, codec->info, PNG_INFO_tRNS);
  image->layout.depth = png_get_bit_depth (codec->png, codec->info) == 16 ? DEPTH_16 : DEPTH_8;

  if (png_get_iCCP (codec->png, codec->info, &name, &compression, &profile, &size))
    image->profile = g_bytes_new (profile, size);
  else if (!find_colour_chunk (image, "sRGB", 1))
    read_gamma_and_primaries (image);

  if (png_get_pHYs (codec->png, codec->info, &x, &y, &unit) && x && y)
    {
      if (unit == PNG_RESOLUTION_METER)
        image->resolution = (Resolution){ to_per_inch (x), to_per_inch (y), TRUE };
      else if (x != y)
        image->resolution = (Resolution){ x, y, FALSE };
    }
}

/* Every pass of an interlaced file touches the whole image, so it is one band. */
static gboolean
read_interlaced (Codec *codec, int passes)
{
  Band *band = &codec->band;

  band->stride = png_get_rowbytes (codec->png, codec->info);
  band->height = codec->image->height;
  band->pixels = g_try_malloc_n (band->height, band->stride);
  if (!band->pixels)
    return fail_for_memory (codec->error);

  for (int pass = 0; pass < passes; pass++)
    for (int row = 0; row < band->height; row++)
      png_read_row (codec->png, band_get_row (band, row), NULL);
  band_store (band, codec->image);
  return TRUE;
}

static gboolean
decode (Codec *codec)
{
  png_structp png = codec->png;
  int passes;

  set_up (codec);
  png_set_chunk_malloc_max (png, 64 << 20);
  png_set_read_fn (png, codec, read_bytes);
  png_set_read_user_chunk_fn (png, codec, on_chunk);
  png_read_info (png, codec->info);
  read_description (codec);
  if (!image_begin (codec->image, png_get_image_width (png, codec->info),
                    png_get_image_height (png, codec->info), codec->error))
    return FALSE;

  png_set_expand (png);
  if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
    png_set_swap (png);
  passes = png_set_interlace_handling (png);
  png_read_update_info (png, codec->info);
  if (png_get_rowbytes (png, codec->info) !=
      codec->image->width * layout_get_bytes (codec->image->layout))
    png_error (png, "the chunks disagree about transparency");

  if (passes > 1 && !read_interlaced (codec, passes))
    return FALSE;
  while (band_next (&codec->band, codec->image))
    {
      for (int row = 0; row < codec->band.height; row++)
        png_read_row (png, band_get_row (&codec->band, row), NULL);
      band_store (&codec->band, codec->image);
    }

  png_read_end (png, codec->info);
  return TRUE;
}

static gboolean
run_guarded (gboolean (*run) (Codec *), Codec *codec)
{
  if (!codec->info)
    return fail_for_memory (codec->error);
  if (setjmp (png_jmpbuf (codec->png)))
    return FALSE;
  return run (codec);
}

static gboolean
read_png (Image *image, const char *path, GError **error)
{
  Codec codec = { .image = image, .error = error };
  gboolean done;

  codec.png = png_create_read_struct (PNG_LIBPNG_VER_STRING, &codec, on_error, on_warning);
  codec.info = png_create_info_struct (codec.png);
  done = run_guarded (decode, &codec);
  png_destroy_read_struct (&codec.png, &codec.info, NULL);
  band_clear (&codec.band);
  return done;
}

static void
write_chunks (png_structp png, const GPtrArray *chunks)
{
  for (guint i = 0; i < chunks->len; i++)
    {
      gsize size;
      const guint8 *chunk = g_bytes_get_data (chunks->pdata[i], &size);

      png_write_chunk (png, chunk, chunk + CHUNK_NAME_SIZE, size - CHUNK_NAME_SIZE);
    }
}

static void
write_description (const Codec *codec)
{
  const Image *image = codec->image;
  Resolution resolution = image->resolution;
  double unit = resolution.per_inch ? METRES_PER_INCH : 1;
  gboolean chunks_say_it = image->profile_is_derived && image->png_colour_chunks->len > 0;

  png_set_IHDR (codec->png, codec->info, image->width, image->height,
                8 * depth_get_bytes (image->layout.depth),
                (image->layout.model == MODEL_RGB ? PNG_COLOR_MASK_COLOR : 0) |
                    (image->layout.alpha ? PNG_COLOR_MASK_ALPHA : 0),
                PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  if (image->profile && !chunks_say_it)
    png_set_iCCP (codec->png, codec->info, "ICC profile", PNG_COMPRESSION_TYPE_BASE,
                  g_bytes_get_data (image->profile, NULL), g_bytes_get_size (image->profile));
  if (resolution.x > 0)
    png_set_pHYs (codec->png, codec->info, lround (fmin (resolution.x / unit, PNG_UINT_31_MAX)),
                  lround (fmin (resolution.y / unit, PNG_UINT_31_MAX)),
                  resolution.per_inch ? PNG_RESOLUTION_METER : PNG_RESOLUTION_UNKNOWN);

  png_write_info (codec->png, codec->info);
  write_chunks (codec->png, image->png_colour_chunks);
  write_chunks (codec->png, image->comments);
}

static gboolean
encode (Codec *codec)
{
  set_up (codec);
  write_description (codec);
  if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
    png_set_swap (codec->png);

  while (band_fetch_next (&codec->band, codec->image))
    for (int row = 0; row < codec->band.height; row++)
      png_write_row (codec->png, band_get_row (&codec->band, row));
  png_write_end (codec->png, NULL);
  return TRUE;
}

static gboolean
write_png (Image *image, int quality, FILE *file, GError **error)
{
  Codec codec = { .image = image, .error = error, .writing = TRUE };
  gboolean done;

  codec.png = png_create_write_struct (PNG_LIBPNG_VER_STRING, &codec, on_error, on_warning);
  codec.info = png_create_info_struct (codec.png);
  png_init_io (codec.png, file);
  done = run_guarded (encode, &codec);
  png_destroy_write_struct (&codec.png, &codec.info);
  band_clear (&codec.band);
  return done;
}

const FileFormat format_png = {
  .name = "png",
  .label = "PNG",
  .suffixes = { "png" },
  .holds = HOLDS_GREY | HOLDS_ALPHA | HOLDS_RESOLUTION | HOLDS_EXIF_AND_XMP | HOLDS_IPTC,
  .depths = 1 << DEPTH_8 | 1 << DEPTH_16,
  .max_side = RESPLINE_MAX_SIDE,
  .recognize = recognize,
  .read = read_png,
  .write = write_png,
};
