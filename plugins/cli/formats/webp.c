/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "formats.h"

#include "../report.h"

#include <glib/gi18n.h>
#include <string.h>
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WebPAnimDecoder, WebPAnimDecoderDelete)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (WebPDemuxer, WebPDemuxDelete)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (WebPMux, WebPMuxDelete)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (WebPData, WebPDataClear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (WebPMemoryWriter, WebPMemoryWriterClear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (WebPPicture, WebPPictureFree)

#define BITSTREAM_LOSSLESS 2

static gboolean
recognize (const guint8 *start)
{
  return memcmp (start, "RIFF", 4) == 0 && memcmp (start + 8, "WEBP", 4) == 0;
}

static WebPData
as_data (GBytes *bytes)
{
  return (WebPData){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };
}

static void
read_description (Image *image, const WebPDemuxer *demuxer)
{
  WebPBitstreamFeatures features;
  WebPChunkIterator chunk;
  WebPIterator frame;

  image->layout.model = MODEL_RGB;
  image->layout.alpha = (WebPDemuxGetI (demuxer, WEBP_FF_FORMAT_FLAGS) & ALPHA_FLAG) != 0;
  note_further_frames (image, WebPDemuxGetI (demuxer, WEBP_FF_FRAME_COUNT));

  if (WebPDemuxGetFrame (demuxer, 1, &frame))
    {
      image->layout.alpha |= frame.has_alpha;
      if (WebPGetFeatures (frame.fragment.bytes, frame.fragment.size, &features) == VP8_STATUS_OK)
        image->webp_is_lossless = features.format == BITSTREAM_LOSSLESS;
      WebPDemuxReleaseIterator (&frame);
    }
  if (WebPDemuxGetChunk (demuxer, "ICCP", 1, &chunk))
    {
      image->profile = g_bytes_new (chunk.chunk.bytes, chunk.chunk.size);
      WebPDemuxReleaseChunkIterator (&chunk);
    }
}

/* To the animation decoder a still picture is one frame. */
static gboolean
read_webp (Image *image, const char *path, GError **error)
{
  WebPData file = as_data (image->file);
  WebPDemuxState state = WEBP_DEMUX_PARSING_HEADER;
  g_autoptr (WebPDemuxer) demuxer = WebPDemuxPartial (&file, &state);
  g_autoptr (WebPAnimDecoder) decoder = NULL;
  g_auto (Band) band = { 0 };
  guint8 *rgba;
  int time;

  if (state == WEBP_DEMUX_PARSE_ERROR)
    return fail_as_damaged (error, _ ("its chunks do not fit together"));
  if (state != WEBP_DEMUX_DONE)
    return fail_as_cut (error);

  read_description (image, demuxer);
  if (!image_begin (image, WebPDemuxGetI (demuxer, WEBP_FF_CANVAS_WIDTH),
                    WebPDemuxGetI (demuxer, WEBP_FF_CANVAS_HEIGHT), error))
    return FALSE;

  decoder = WebPAnimDecoderNew (&file, NULL);
  if (!decoder || !WebPAnimDecoderGetNext (decoder, &rgba, &time))
    return fail_as_damaged (error, _ ("its pixels cannot be decoded"));

  while (band_next (&band, image))
    {
      gsize bytes = layout_get_bytes (image->layout);

      for (int i = 0; i < image->width * band.height; i++, rgba += 4)
        memcpy (band.pixels + i * bytes, rgba, bytes);
      band_store (&band, image);
    }
  return TRUE;
}

static void
fill_picture (WebPPicture *picture, const Image *image)
{
  g_auto (Band) band = { 0 };
  gsize bytes = layout_get_bytes (image->layout);

  while (band_fetch_next (&band, image))
    for (int row = 0; row < band.height; row++)
      {
        const guint8 *in = band_get_row (&band, row);
        guint32 *out = picture->argb + (gsize) (band.y + row) * picture->argb_stride;

        for (int x = 0; x < image->width; x++, in += bytes)
          out[x] = (guint32) (image->layout.alpha ? in[3] : 255) << 24 | in[0] << 16 | in[1] << 8 |
                   in[2];
      }
}

static gboolean
encode (const Image *image, int quality, WebPMemoryWriter *writer, GError **error)
{
  g_auto (WebPPicture) picture = { 0 };
  WebPConfig config;

  if (!WebPConfigInit (&config) || !WebPPictureInit (&picture))
    return fail (error, _ ("the WebP library is of the wrong version"));

  config.lossless = quality ? quality == 100 : image->webp_is_lossless;
  config.exact = config.lossless;
  config.use_sharp_yuv = TRUE;
  if (!config.lossless)
    config.quality = quality ? quality : DEFAULT_QUALITY;

  picture.use_argb = TRUE;
  picture.width = image->width;
  picture.height = image->height;
  picture.writer = WebPMemoryWrite;
  picture.custom_ptr = writer;
  if (!WebPPictureAlloc (&picture))
    return fail_for_memory (error);

  fill_picture (&picture, image);
  if (!WebPEncode (&config, &picture))
    return fail (error, _ ("the WebP encoder failed with code %d"), picture.error_code);
  return TRUE;
}

static gboolean
write_webp (Image *image, int quality, FILE *file, GError **error)
{
  g_auto (WebPMemoryWriter) writer = { 0 };
  g_auto (WebPData) whole = { 0 };
  g_autoptr (WebPMux) mux = NULL;
  WebPData profile;

  WebPMemoryWriterInit (&writer);
  if (!encode (image, quality, &writer, error))
    return FALSE;

  mux = WebPMuxCreate (&(WebPData){ writer.mem, writer.size }, FALSE);
  if (image->profile)
    {
      profile = as_data (image->profile);
      if (WebPMuxSetChunk (mux, "ICCP", &profile, FALSE) != WEBP_MUX_OK)
        return fail_for_memory (error);
    }
  if (WebPMuxAssemble (mux, &whole) != WEBP_MUX_OK)
    return fail_for_memory (error);

  fwrite (whole.bytes, 1, whole.size, file);
  return TRUE;
}

const FileFormat format_webp = {
  .name = "webp",
  .label = "WebP",
  .suffixes = { "webp" },
  .holds = HOLDS_ALPHA | HOLDS_EXIF_AND_XMP | HOLDS_QUALITY,
  .depths = 1 << DEPTH_8,
  .max_side = WEBP_MAX_DIMENSION,
  .recognize = recognize,
  .read = read_webp,
  .write = write_webp,
};
