/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "formats.h"

#include "../report.h"

#include <glib/gi18n.h>
#include <jerror.h>
#include <jpeglib.h>
#include <math.h>
#include <setjmp.h>
#include <string.h>

/* Each scan of a progressive file costs a pass over the image, and real files have a dozen. */
#define MAX_SCANS 500

/* From this quality on, colour keeps the full resolution. */
#define FULL_CHROMA_QUALITY 90

enum
{
  UNIT_NONE,
  UNIT_INCH,
  UNIT_CENTIMETRE,
};

/* All that must be freed after libjpeg has jumped out of an error. */
typedef struct
{
  Image *image;
  GError **error;
  jmp_buf escape;
  struct jpeg_error_mgr errors;
  struct jpeg_progress_mgr progress;
  struct jpeg_decompress_struct in;
  struct jpeg_compress_struct out;
  FILE *file;
  int quality;
  Band band;
} Codec;

static const J_COLOR_SPACE colour_spaces[] = {
  [MODEL_GREY] = JCS_GRAYSCALE, [MODEL_RGB] = JCS_RGB, [MODEL_CMYK] = JCS_CMYK
};

static gboolean
recognize (const guint8 *start)
{
  return memcmp (start, "\xff\xd8\xff", 3) == 0;
}

static void
on_error (j_common_ptr jpeg)
{
  Codec *codec = jpeg->client_data;
  char message[JMSG_LENGTH_MAX];
  int code = jpeg->err->msg_code;

  jpeg->err->format_message (jpeg, message);
  if (code == JWRN_JPEG_EOF)
    fail_as_cut (codec->error);
  else if (code == JERR_OUT_OF_MEMORY)
    fail_for_memory (codec->error);
  else if (code == JERR_IMAGE_TOO_BIG)
    fail (codec->error, _ ("the file declares %u x %u pixels, past JPEG's limit of %d a side"),
          codec->in.image_width, codec->in.image_height, format_jpeg.max_side);
  else if (!jpeg->is_decompressor || code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED)
    fail (codec->error, "%s", message);
  else
    fail_as_damaged (codec->error, message);
  longjmp (codec->escape, 1);
}

/* After most warnings libjpeg would go on and paint the rest grey. */
static void
on_message (j_common_ptr jpeg, int level)
{
  Codec *codec = jpeg->client_data;
  char message[JMSG_LENGTH_MAX];

  if (level >= 0)
    return;

  switch (jpeg->err->msg_code)
    {
    case JWRN_ADOBE_XFORM:
    case JWRN_BOGUS_ICC:
    case JWRN_EXTRANEOUS_DATA:
    case JWRN_JFIF_MAJOR:
    case JWRN_NOT_SEQUENTIAL:
      jpeg->err->format_message (jpeg, message);
      image_note (codec->image, "%s", message);
      break;
    default:
      on_error (jpeg);
    }
}

static void
on_progress (j_common_ptr jpeg)
{
  Codec *codec = jpeg->client_data;

  if (codec->in.input_scan_number > MAX_SCANS)
    {
      fail (codec->error, _ ("the file is past the limit of %d progressive scans"), MAX_SCANS);
      longjmp (codec->escape, 1);
    }
}

static gboolean
run_guarded (gboolean (*run) (Codec *), Codec *codec)
{
  codec->in.err = codec->out.err = jpeg_std_error (&codec->errors);
  codec->in.client_data = codec->out.client_data = codec;
  codec->errors.error_exit = on_error;
  codec->errors.emit_message = on_message;

  if (setjmp (codec->escape))
    return FALSE;
  return run (codec);
}

/* Adobe's CMYK files, which are nearly all there are, store the absence of ink. */
static void
invert (const Band *band)
{
  for (gsize i = 0; i < band->stride * band->height; i++)
    band->pixels[i] = 255 - band->pixels[i];
}

static gboolean
has_marker (const Codec *codec, const char *signature)
{
  for (jpeg_saved_marker_ptr marker = codec->in.marker_list; marker; marker = marker->next)
    if (marker->data_length > strlen (signature) &&
        memcmp (marker->data, signature, strlen (signature) + 1) == 0)
      return TRUE;
  return FALSE;
}

static void
read_description (Codec *codec)
{
  struct jpeg_decompress_struct *in = &codec->in;
  Image *image = codec->image;
  double unit = in->density_unit == UNIT_CENTIMETRE ? 2.54 : 1;
  JOCTET *profile;
  unsigned int size;

  image->layout.model = in->num_components == 1   ? MODEL_GREY
                        : in->num_components == 4 ? MODEL_CMYK
                                                  : MODEL_RGB;
  if (jpeg_read_icc_profile (in, &profile, &size))
    image->profile = g_bytes_new_with_free_func (profile, size, free, profile);
  if (in->X_density && in->Y_density &&
      (in->density_unit != UNIT_NONE || in->X_density != in->Y_density))
    image->resolution =
        (Resolution){ in->X_density * unit, in->Y_density * unit, in->density_unit != UNIT_NONE };

  for (jpeg_saved_marker_ptr marker = in->marker_list; marker; marker = marker->next)
    if (marker->marker == JPEG_COM)
      g_ptr_array_add (image->comments, g_bytes_new (marker->data, marker->data_length));

  if (has_marker (codec, "MPF"))
    image_note (image, _ ("only the first picture was read; further frames, previews and gain maps "
                          "were left out"));
  if (has_marker (codec, "http://ns.adobe.com/xmp/extension/"))
    image_note (image, _ ("the extended part of the XMP data was left out"));
}

static gboolean
decode (Codec *codec)
{
  struct jpeg_decompress_struct *in = &codec->in;
  Image *image = codec->image;
  Band *band = &codec->band;

  jpeg_create_decompress (in);
  codec->progress.progress_monitor = on_progress;
  in->progress = &codec->progress;
  jpeg_mem_src (in, g_bytes_get_data (image->file, NULL), g_bytes_get_size (image->file));
  jpeg_save_markers (in, JPEG_APP0 + 1, 64);
  jpeg_save_markers (in, JPEG_APP0 + 2, G_MAXUINT16);
  jpeg_save_markers (in, JPEG_COM, G_MAXUINT16);
  jpeg_read_header (in, TRUE);
  read_description (codec);
  if (!image_begin (image, in->image_width, in->image_height, codec->error))
    return FALSE;

  in->out_color_space = colour_spaces[image->layout.model];
  jpeg_start_decompress (in);
  while (band_next (band, image))
    {
      for (int row = 0; row < band->height; row++)
        jpeg_read_scanlines (in, &(JSAMPROW){ band_get_row (band, row) }, 1);
      if (image->layout.model == MODEL_CMYK && in->saw_Adobe_marker)
        invert (band);
      band_store (band, image);
    }
  jpeg_finish_decompress (in);
  return TRUE;
}

static gboolean
read_jpeg (Image *image, const char *path, GError **error)
{
  Codec codec = { .image = image, .error = error };
  gboolean done = run_guarded (decode, &codec);

  jpeg_destroy_decompress (&codec.in);
  band_clear (&codec.band);
  return done;
}

static void
describe (Codec *codec)
{
  struct jpeg_compress_struct *out = &codec->out;
  const Image *image = codec->image;

  out->image_width = image->width;
  out->image_height = image->height;
  out->input_components = layout_get_colours (image->layout);
  out->in_color_space = colour_spaces[image->layout.model];
  jpeg_set_defaults (out);
  jpeg_set_quality (out, codec->quality, TRUE);
  out->optimize_coding = TRUE;
  if (codec->quality >= FULL_CHROMA_QUALITY)
    out->comp_info[0].h_samp_factor = out->comp_info[0].v_samp_factor = 1;

  if (image->resolution.x > 0)
    {
      out->write_JFIF_header = TRUE;
      out->density_unit = image->resolution.per_inch ? UNIT_INCH : UNIT_NONE;
      out->X_density = lround (CLAMP (image->resolution.x, 1, G_MAXUINT16));
      out->Y_density = lround (CLAMP (image->resolution.y, 1, G_MAXUINT16));
    }
}

static gboolean
encode (Codec *codec)
{
  struct jpeg_compress_struct *out = &codec->out;
  const Image *image = codec->image;
  Band *band = &codec->band;

  jpeg_create_compress (out);
  jpeg_stdio_dest (out, codec->file);
  describe (codec);
  jpeg_start_compress (out, TRUE);
  if (image->profile)
    jpeg_write_icc_profile (out, g_bytes_get_data (image->profile, NULL),
                            g_bytes_get_size (image->profile));
  for (guint i = 0; i < image->comments->len; i++)
    jpeg_write_marker (out, JPEG_COM, g_bytes_get_data (image->comments->pdata[i], NULL),
                       g_bytes_get_size (image->comments->pdata[i]));

  while (band_fetch_next (band, image))
    {
      if (image->layout.model == MODEL_CMYK)
        invert (band);
      for (int row = 0; row < band->height; row++)
        jpeg_write_scanlines (out, &(JSAMPROW){ band_get_row (band, row) }, 1);
    }
  jpeg_finish_compress (out);
  return TRUE;
}

static gboolean
write_jpeg (Image *image, int quality, FILE *file, GError **error)
{
  Codec codec = {
    .image = image, .error = error, .file = file, .quality = quality ? quality : DEFAULT_QUALITY
  };
  gboolean done = run_guarded (encode, &codec);

  jpeg_destroy_compress (&codec.out);
  band_clear (&codec.band);
  return done;
}

const FileFormat format_jpeg = {
  .name = "jpeg",
  .label = "JPEG",
  .suffixes = { "jpg", "jpeg", "jpe", "jfif" },
  .holds =
      HOLDS_GREY | HOLDS_CMYK | HOLDS_RESOLUTION | HOLDS_EXIF_AND_XMP | HOLDS_IPTC | HOLDS_QUALITY,
  .depths = 1 << DEPTH_8,
  .max_side = JPEG_MAX_DIMENSION,
  .recognize = recognize,
  .read = read_jpeg,
  .write = write_jpeg,
};
