/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* zimg works on aligned float planes. It gets them for nothing: splitting and joining the channels
 * is not timed. */

#include "bench.h"

#include <stdlib.h>
#include <zimg.h>

#define ALIGNMENT 64

typedef struct
{
  ResplineImage sources[RESPLINE_MAX_CHANNELS];
  ResplineImage results[RESPLINE_MAX_CHANNELS];
} Planes;

static ResplineImage
plane_new (ResplineRect box)
{
  int lanes = ALIGNMENT / sizeof (float);

  return picture_new ((ResplineSize){ (box.width + lanes - 1) / lanes * lanes, box.height },
                      (ResplineFormat){ .sample = RESPLINE_SAMPLE_FLOAT, .channels = 1 });
}

static void
copy_channel (const ResplineImage *picture, int channel, const ResplineImage *plane,
              gboolean into_plane)
{
  int channels = picture->format.channels;

  for (gsize y = 0; y < (gsize) picture->rect.height; y++)
    {
      float *mixed = (float *) picture->pixels + y * picture->rect.width * channels + channel;
      float *alone = (float *) plane->pixels + y * plane->rect.width;

      for (gsize x = 0; x < (gsize) picture->rect.width; x++)
        if (into_plane)
          alone[x] = mixed[x * channels];
        else
          mixed[x * channels] = alone[x];
    }
}

static void
split_planes (Trial *trial)
{
  Planes *planes = g_new0 (Planes, 1);

  for (int c = 0; c < trial->entrant->channels; c++)
    {
      planes->sources[c] = plane_new (trial->source.rect);
      planes->results[c] = plane_new (trial->result.rect);
      copy_channel (&trial->source, c, &planes->sources[c], TRUE);
    }
  trial->state = planes;
}

static void
join_planes (Trial *trial)
{
  Planes *planes = trial->state;

  for (int c = 0; c < trial->entrant->channels; c++)
    {
      copy_channel (&trial->result, c, &planes->results[c], FALSE);
      picture_clear (&planes->sources[c]);
      picture_clear (&planes->results[c]);
    }
  g_free (planes);
}

static zimg_image_format
describe_plane (ResplineSize size)
{
  zimg_image_format format;

  zimg_image_format_default (&format, ZIMG_API_VERSION);
  format.width = size.width;
  format.height = size.height;
  format.pixel_type = ZIMG_PIXEL_FLOAT;
  return format;
}

static void
scale_planes (Trial *trial)
{
  const Planes *planes = trial->state;
  zimg_image_format from = describe_plane (trial->entrant->job.from);
  zimg_image_format to = describe_plane (trial->entrant->job.to);
  zimg_graph_builder_params parameters;
  size_t scratch_bytes;
  void *scratch;

  zimg_graph_builder_params_default (&parameters, ZIMG_API_VERSION);
  parameters.resample_filter = ZIMG_RESIZE_LANCZOS;
  parameters.filter_param_a = 3;
  parameters.cpu_type = ZIMG_CPU_AUTO_64B;

  zimg_filter_graph *graph = zimg_filter_graph_build (&from, &to, &parameters);

  if (!graph || zimg_filter_graph_get_tmp_size (graph, &scratch_bytes) != ZIMG_ERROR_SUCCESS ||
      posix_memalign (&scratch, ALIGNMENT, scratch_bytes) != 0)
    g_error ("zimg could not plan");

  for (int c = 0; c < trial->entrant->channels; c++)
    {
      const ResplineImage *in = &planes->sources[c];
      const ResplineImage *out = &planes->results[c];
      zimg_image_buffer_const source = { ZIMG_API_VERSION,
                                         { { in->pixels, in->stride, ZIMG_BUFFER_MAX } } };
      zimg_image_buffer result = { ZIMG_API_VERSION,
                                   { { out->pixels, out->stride, ZIMG_BUFFER_MAX } } };

      if (zimg_filter_graph_process (graph, &source, &result, scratch, NULL, NULL, NULL, NULL) !=
          ZIMG_ERROR_SUCCESS)
        g_error ("zimg could not scale");
    }
  free (scratch);
  zimg_filter_graph_free (graph);
}

const Contender contender_zimg = {
  .name = "zimg, Lanczos 3", .open = split_planes, .run = scale_planes, .close = join_planes
};
