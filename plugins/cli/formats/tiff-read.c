/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Reads TIFF in strips or tiles, interleaved or in planes, at any depth. */

#include "config.h"

#include "tiff-file.h"

#include "../report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

/* A block may be this large whatever the image's size; beyond it, only in proportion. */
#define HARMLESS_BLOCK_BYTES (64 << 20)

typedef struct
{
  TIFF *tiff;
  Image *image;
  guint16 photometric, bits, sample_format;
  int samples;      /* in a pixel */
  int colours;      /* samples before the extra ones */
  int alpha_sample; /* -1 for none */
  gboolean in_planes;
  guint16 *palette[3];
  int palette_shift;
} Reader;

static guint16
get_short (TIFF *tiff, guint32 tag)
{
  guint16 value = 0;

  TIFFGetFieldDefaulted (tiff, tag, &value);
  return value;
}

static guint32
get_long (TIFF *tiff, guint32 tag)
{
  guint32 value = 0;

  TIFFGetFieldDefaulted (tiff, tag, &value);
  return value;
}

static gboolean
fail_with_trouble (GError **error)
{
  return fail_as_damaged (error, tiff_get_trouble () ? tiff_get_trouble ()
                                                     : _ ("its pixels cannot be decoded"));
}

static void
read_description (TIFF *tiff, Image *image)
{
  int orientation = get_short (tiff, TIFFTAG_ORIENTATION);
  int unit = get_short (tiff, TIFFTAG_RESOLUTIONUNIT);
  double scale = unit == RESUNIT_CENTIMETER ? 2.54 : 1;
  float x = 0, y = 0;
  guint64 offset;
  guint32 size;
  void *data;

  image->orientation = orientation >= 1 && orientation <= 8 ? orientation : 1;
  image->tiff_compression = get_short (tiff, TIFFTAG_COMPRESSION);
  if (TIFFGetField (tiff, TIFFTAG_ICCPROFILE, &size, &data))
    image->profile = g_bytes_new (data, size);

  TIFFGetField (tiff, TIFFTAG_XRESOLUTION, &x);
  TIFFGetField (tiff, TIFFTAG_YRESOLUTION, &y);
  if (x > 0 && y > 0 && isfinite (x + y) && (unit != RESUNIT_NONE || x != y))
    image->resolution = (Resolution){ x * scale, y * scale, unit != RESUNIT_NONE };

  if (TIFFIsBigTIFF (tiff) && (TIFFGetField (tiff, TIFFTAG_EXIFIFD, &offset) ||
                               TIFFGetField (tiff, TIFFTAG_XMLPACKET, &size, &data) ||
                               TIFFGetField (tiff, TIFFTAG_RICHTIFFIPTC, &size, &data)))
    image_note (
        image,
        _ ("the EXIF, XMP and IPTC data of a BigTIFF file cannot be read, and were left out"));
}

/* A camera's raw file is a TIFF whose first image is a thumbnail or a preview. */
static gboolean
is_camera_raw (TIFF *tiff, const Image *image)
{
  const guint8 *file = g_bytes_get_data (image->file, NULL);
  guint64 *offsets;
  guint16 count;
  guint8 *version;

  return TIFFGetField (tiff, TIFFTAG_DNGVERSION, &version) || memcmp (file + 8, "CR\2", 3) == 0 ||
         ((get_long (tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) &&
          TIFFGetField (tiff, TIFFTAG_SUBIFD, &count, &offsets));
}

/* Returns FALSE for colours that only libtiff's own 8-bit conversion understands. */
static gboolean
choose_model (Reader *reader)
{
  Layout *layout = &reader->image->layout;

  if (reader->photometric == PHOTOMETRIC_YCBCR &&
      reader->image->tiff_compression == COMPRESSION_JPEG && !reader->in_planes)
    {
      TIFFSetField (reader->tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      reader->photometric = PHOTOMETRIC_RGB;
    }

  layout->model = MODEL_RGB;
  switch (reader->photometric)
    {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MINISWHITE:
      layout->model = MODEL_GREY;
      break;
    case PHOTOMETRIC_SEPARATED:
      layout->model = MODEL_CMYK;
      break;
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_RGB:
      break;
    default:
      return FALSE;
    }
  reader->colours = reader->photometric == PHOTOMETRIC_PALETTE ? 1 : layout_get_colours (*layout);
  return TRUE;
}

/* Palettes have 16 bits, but most were made from 8. */
static gboolean
read_palette (Reader *reader)
{
  guint16 **palette = reader->palette;
  gboolean fine = FALSE;
  guint16 largest = 0;

  if (reader->bits > 16 ||
      !TIFFGetField (reader->tiff, TIFFTAG_COLORMAP, &palette[0], &palette[1], &palette[2]))
    return FALSE;

  for (int c = 0; c < 3; c++)
    for (int i = 0; i < 1 << reader->bits; i++)
      {
        guint16 value = palette[c][i];

        largest = MAX (largest, value);
        fine |= value % 257 != 0 && value % 256 != 0;
      }

  /* Some old programs wrote the 8 bits unscaled. */
  reader->image->layout.depth = fine && largest > 255 ? DEPTH_16 : DEPTH_8;
  reader->palette_shift = !fine && largest > 255 ? 8 : 0;
  return TRUE;
}

static gboolean
choose_depth (Reader *reader)
{
  Depth *depth = &reader->image->layout.depth;
  int bits = reader->bits;

  if (reader->sample_format == SAMPLEFORMAT_IEEEFP)
    {
      *depth = bits == 16 ? DEPTH_HALF : bits == 32 ? DEPTH_FLOAT : DEPTH_DOUBLE;
      return bits == 8 * depth_get_bytes (*depth) && reader->photometric != PHOTOMETRIC_PALETTE &&
             reader->photometric != PHOTOMETRIC_MINISWHITE;
    }
  if (reader->sample_format != SAMPLEFORMAT_UINT && reader->sample_format != SAMPLEFORMAT_VOID)
    return FALSE;
  if (reader->photometric == PHOTOMETRIC_PALETTE)
    return read_palette (reader);

  *depth = bits <= 8 ? DEPTH_8 : bits <= 16 ? DEPTH_16 : DEPTH_32;
  return (bits >= 1 && bits <= 16) || bits == 32;
}

static void
find_alpha (Reader *reader)
{
  Layout *layout = &reader->image->layout;
  guint16 count = 0;
  guint16 *kinds = NULL;

  reader->alpha_sample = -1;
  TIFFGetField (reader->tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds);
  for (int i = 0; i < count && !layout->alpha; i++)
    if (kinds[i] != EXTRASAMPLE_UNSPECIFIED && reader->samples - count + i >= reader->colours)
      {
        reader->alpha_sample = reader->samples - count + i;
        layout->alpha = TRUE;
        layout->premultiplied = kinds[i] == EXTRASAMPLE_ASSOCALPHA;
      }

  note_other_channels (reader->image, reader->samples - reader->colours - (layout->alpha ? 1 : 0));
}

/* For up to 16 bits. libtiff puts whole bytes in the machine's order; the rest is a bit stream. */
static guint
get_sample (const guint8 *row, gsize index, int bits)
{
  guint value = 0;
  guint16 word;

  if (bits == 8)
    return row[index];
  if (bits == 16)
    {
      memcpy (&word, row + 2 * index, sizeof word);
      return word;
    }

  for (gsize bit = index * bits; bit < (index + 1) * bits; bit++)
    value = value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
  return value;
}

static void
set_channel (guint8 *pixel, int channel, int bytes, guint16 value)
{
  if (bytes == 1)
    pixel[channel] = value;
  else
    memcpy (pixel + channel * sizeof value, &value, sizeof value);
}

/* Moves one sample of each of a row's pixels to its place in @out. */
static void
unpack_samples (const Reader *reader, int sample, const guint8 *row, int width, guint8 *out)
{
  Layout layout = reader->image->layout;
  gboolean is_alpha = sample == reader->alpha_sample;
  int channel = is_alpha ? layout_get_colours (layout) : sample;
  int bytes = depth_get_bytes (layout.depth);
  gsize pixel_bytes = layout_get_bytes (layout);
  gsize step = reader->in_planes ? 1 : reader->samples;
  gsize index = reader->in_planes ? 0 : sample;

  for (int x = 0; x < width; x++, index += step, out += pixel_bytes)
    {
      guint8 *place = out + (gsize) channel * bytes;

      if (reader->palette[0] && !is_alpha)
        for (int c = 0; c < 3; c++)
          set_channel (out, c, bytes,
                       reader->palette[c][get_sample (row, index, reader->bits)] >>
                           reader->palette_shift);
      else if (reader->bits == 8 * bytes)
        memcpy (place, row + index * bytes, bytes);
      else
        set_channel (out, channel, bytes,
                     lround (get_sample (row, index, reader->bits) *
                             (bytes == 1 ? 255.0 : 65535.0) / (ldexp (1, reader->bits) - 1)));

      if (reader->photometric == PHOTOMETRIC_MINISWHITE && !is_alpha)
        for (int i = 0; i < bytes; i++)
          place[i] = ~place[i];
    }
}

static gboolean
is_stored_as_laid_out (const Reader *reader)
{
  Layout layout = reader->image->layout;

  return !reader->in_planes && !reader->palette[0] &&
         reader->photometric != PHOTOMETRIC_MINISWHITE &&
         reader->samples == layout_get_channels (layout) &&
         reader->bits == 8 * depth_get_bytes (layout.depth);
}

static gboolean
decode_block (TIFF *tiff, GeglRectangle rect, int plane, guint8 *block, gsize needed)
{
  tmsize_t got =
      TIFFIsTiled (tiff)
          ? TIFFReadTile (tiff, block, rect.x, rect.y, 0, plane)
          : TIFFReadEncodedStrip (tiff, TIFFComputeStrip (tiff, rect.y, plane), block, needed);

  return got >= (tmsize_t) needed && !tiff_get_trouble ();
}

/* Reads the strip or tile at @rect, from every plane. */
static gboolean
read_block (const Reader *reader, GeglRectangle rect, guint8 *block, GError **error)
{
  TIFF *tiff = reader->tiff;
  gsize block_stride = TIFFIsTiled (tiff) ? TIFFTileRowSize (tiff) : TIFFScanlineSize (tiff);
  gsize stride = rect.width * layout_get_bytes (reader->image->layout);
  g_autofree guint8 *pixels = NULL;

  if (!reader->in_planes && !decode_block (tiff, rect, 0, block, block_stride * rect.height))
    return fail_with_trouble (error);
  if (is_stored_as_laid_out (reader))
    {
      image_put (reader->image, rect, block, block_stride);
      return TRUE;
    }

  pixels = g_try_malloc_n (rect.height, stride);
  if (!pixels)
    return fail_for_memory (error);

  for (int sample = 0; sample < reader->samples; sample++)
    {
      if (sample >= reader->colours && sample != reader->alpha_sample)
        continue;
      if (reader->in_planes &&
          !decode_block (tiff, rect, sample, block, block_stride * rect.height))
        return fail_with_trouble (error);
      for (int y = 0; y < rect.height; y++)
        unpack_samples (reader, sample, block + y * block_stride, rect.width, pixels + y * stride);
    }
  image_put (reader->image, rect, pixels, stride);
  return TRUE;
}

static gsize
get_block_bytes (TIFF *tiff)
{
  return TIFFIsTiled (tiff) ? TIFFTileSize (tiff) : TIFFStripSize (tiff);
}

static gboolean
read_blocks (const Reader *reader, GError **error)
{
  TIFF *tiff = reader->tiff;
  const Image *image = reader->image;
  gint64 width = TIFFIsTiled (tiff) ? get_long (tiff, TIFFTAG_TILEWIDTH) : (guint32) image->width;
  gint64 height = get_long (tiff, TIFFIsTiled (tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
  g_autofree guint8 *block = g_try_malloc0 (get_block_bytes (tiff));

  if (width < 1 || height < 1)
    return fail_with_trouble (error);
  if (!block)
    return fail_for_memory (error);

  for (gint64 y = 0; y < image->height; y += height)
    for (gint64 x = 0; x < image->width; x += width)
      if (!read_block (reader,
                       (GeglRectangle){ x, y, MIN (width, image->width - x),
                                        MIN (height, image->height - y) },
                       block, error))
        return FALSE;
  return TRUE;
}

static gboolean
read_through_rgba (const Reader *reader, GError **error)
{
  Image *image = reader->image;
  g_autofree guint32 *raster = g_try_malloc_n (image->height, image->width * sizeof *raster);
  guint8 *rgb = (guint8 *) raster;

  if (!raster)
    return fail_for_memory (error);

  /* Asking for the stored orientation keeps libtiff from mirroring. */
  if (!TIFFReadRGBAImageOriented (reader->tiff, image->width, image->height, raster,
                                  image->orientation, TRUE) ||
      tiff_get_trouble ())
    return fail_with_trouble (error);

  for (gsize i = 0; i < (gsize) image->width * image->height; i++)
    memcpy (rgb + 3 * i,
            (guint8[]){ TIFFGetR (raster[i]), TIFFGetG (raster[i]), TIFFGetB (raster[i]) }, 3);
  image_put (image, (GeglRectangle){ 0, 0, image->width, image->height }, rgb,
             (gsize) image->width * 3);

  if (reader->photometric != PHOTOMETRIC_YCBCR)
    image_note (image, _ ("Lab and LogLuv colours were converted to 8-bit RGB"));
  return TRUE;
}

static gboolean
read_pixels (TIFF *tiff, Image *image, GError **error)
{
  Reader reader = {
    .tiff = tiff,
    .image = image,
    .photometric = get_short (tiff, TIFFTAG_PHOTOMETRIC),
    .bits = get_short (tiff, TIFFTAG_BITSPERSAMPLE),
    .sample_format = get_short (tiff, TIFFTAG_SAMPLEFORMAT),
    .samples = get_short (tiff, TIFFTAG_SAMPLESPERPIXEL),
    .in_planes = get_short (tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
  };
  gboolean is_direct = choose_model (&reader);
  char reason[1024];

  if (!is_direct && !TIFFRGBAImageOK (tiff, reason))
    return fail (error, _ ("this kind of TIFF is not supported: %s"), reason);
  if (is_direct && reader.sample_format == SAMPLEFORMAT_INT)
    return fail (error,
                 _ ("TIFF with signed integers is not supported; convert it to floating point"));
  if (is_direct && (reader.samples < reader.colours || !choose_depth (&reader)))
    return fail (
        error,
        _ ("this kind of TIFF is not supported: %d channels of %d bits, in sample format %d"),
        reader.samples, reader.bits, reader.sample_format);
  if (is_direct)
    find_alpha (&reader);

  if (!image_begin (image, get_long (tiff, TIFFTAG_IMAGEWIDTH),
                    get_long (tiff, TIFFTAG_IMAGELENGTH), error))
    return FALSE;
  if (get_block_bytes (tiff) > MAX (HARMLESS_BLOCK_BYTES, g_bytes_get_size (image->file)) &&
      get_block_bytes (tiff) / 4 > layout_get_bytes (image->layout) * image->width * image->height)
    return fail (error,
                 _ ("the file's strips or tiles are past the limit: far larger than its image"));

  return is_direct ? read_blocks (&reader, error) : read_through_rgba (&reader, error);
}

gboolean
tiff_read (Image *image, const char *path, GError **error)
{
  gsize size;
  const void *bytes = g_bytes_get_data (image->file, &size);
  g_autoptr (FILE) file = fmemopen ((void *) bytes, size, "r");
  g_autoptr (TIFF) tiff = file ? tiff_open (file, "r") : NULL;
  int pages;

  if (!tiff)
    return fail_with_trouble (error);
  if (is_camera_raw (tiff, image))
    return fail (error, _ ("this is a camera's raw file; develop it first"));

  /* A bad value in a tag is an error to libtiff even when it goes on without the tag. */
  if (tiff_get_trouble () && strstr (tiff_get_trouble (), "IO error"))
    return fail_with_trouble (error);
  tiff_forget_trouble ();

  read_description (tiff, image);
  if (!read_pixels (tiff, image, error))
    return FALSE;

  /* The slices of a volume count as pages. */
  pages = CLAMP (get_long (tiff, TIFFTAG_IMAGEDEPTH), 1, G_MAXINT / 2);
  while (TIFFReadDirectory (tiff))
    if (!(get_long (tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE))
      pages++;
  if (pages > 1)
    image_note (image, _ ("only the first of %d pages was read"), pages);
  else if (tiff_get_trouble ())
    image_note (image, _ ("only the first page was read; what follows it is damaged"));
  return TRUE;
}
