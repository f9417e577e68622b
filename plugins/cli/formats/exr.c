/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* OpenEXR's C library reads the header and writes files. GEGL decodes the pixels, because older
 * releases of the C library lack some compressions. */

#include "config.h"

#include "formats.h"

#include "../colour.h"
#include "../report.h"

#include <gegl-plugin.h>
#include <glib/gi18n.h>
#include <openexr.h>
#include <respline/base.h>
#include <string.h>

/* Fixed by the format. It divides the height of a band. */
#define ZIP_CHUNK_ROWS 16

static void
finish (exr_context_t context)
{
  exr_finish (&context);
}

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (exr_context_t, finish, NULL)

/* The library's latest complaint. */
static char trouble[256];

static gboolean
recognize (const guint8 *start)
{
  return memcmp (start, "\x76\x2f\x31\x01", 4) == 0;
}

static void
on_error (exr_const_context_t context, exr_result_t code, const char *message)
{
  g_strlcpy (trouble, message, sizeof trouble);
}

static const exr_attribute_t *
find_attribute (exr_const_context_t context, const char *name, exr_attribute_type_t type)
{
  const exr_attribute_t *attribute = NULL;

  if (exr_get_attribute_by_name (context, 0, name, &attribute) || attribute->type != type)
    return NULL;
  return attribute;
}

static const exr_attr_chlist_entry_t *
find_channel (const exr_attr_chlist_t *channels, char name)
{
  for (int i = 0; i < channels->num_channels; i++)
    if (channels->entries[i].name.length == 1 && channels->entries[i].name.str[0] == name)
      return &channels->entries[i];
  return NULL;
}

static const char *
get_channel_names (Layout layout)
{
  if (layout.model == MODEL_GREY)
    return layout.alpha ? "YA" : "Y";
  return layout.alpha ? "RGBA" : "RGB";
}

static gboolean
read_layout (exr_const_context_t context, Image *image, GError **error)
{
  Layout *layout = &image->layout;
  const exr_attr_chlist_t *channels;
  const char *names;

  if (exr_get_channels (context, 0, &channels))
    return fail_as_damaged (error, trouble);

  layout->model =
      find_channel (channels, 'R') || find_channel (channels, 'G') || find_channel (channels, 'B')
          ? MODEL_RGB
          : MODEL_GREY;
  layout->alpha = find_channel (channels, 'A') != NULL;
  layout->linear = layout->premultiplied = TRUE;
  names = get_channel_names (*layout);

  for (int i = 0; i < channels->num_channels; i++)
    if (g_str_equal (channels->entries[i].name.str, "RY") ||
        g_str_equal (channels->entries[i].name.str, "BY"))
      return fail (error, _ ("EXR with luminance and chroma channels is not supported"));

  for (const char *name = names; *name; name++)
    {
      const exr_attr_chlist_entry_t *channel = find_channel (channels, *name);

      if (!channel || channel->pixel_type == EXR_PIXEL_UINT || channel->x_sampling != 1 ||
          channel->y_sampling != 1)
        return fail (error, _ ("this kind of EXR is not supported: it needs floating-point "
                               "channels named R, G and B, or Y"));
      if (name == names)
        layout->depth = channel->pixel_type == EXR_PIXEL_HALF ? DEPTH_HALF : DEPTH_FLOAT;
      else if (layout->depth == DEPTH_HALF && channel->pixel_type == EXR_PIXEL_FLOAT)
        image_note (image, _ ("the channels differ in depth, and were all read as half floats"));
    }

  note_other_channels (image, channels->num_channels - layout_get_channels (*layout));
  return TRUE;
}

static void
note_other_attributes (exr_const_context_t context, Image *image)
{
  static const char *const understood[] = {
    "channels",
    "chromaticities",
    "chunkCount",
    "compression",
    "dataWindow",
    "displayWindow",
    "dwaCompressionLevel",
    "lineOrder",
    "name",
    "pixelAspectRatio",
    "screenWindowCenter",
    "screenWindowWidth",
    "tiles",
    "type",
    "version",
    "xDensity",
    NULL,
  };
  g_autoptr (GString) names = g_string_new (NULL);
  const exr_attribute_t *attribute;
  int count = 0;

  exr_get_attribute_count (context, 0, &count);
  for (int i = 0; i < count; i++)
    if (!exr_get_attribute_by_index (context, 0, EXR_ATTR_LIST_SORTED_ORDER, i, &attribute) &&
        !g_strv_contains (understood, attribute->name))
      g_string_append_printf (names, "%s%s", names->len ? ", " : "", attribute->name);

  if (names->len)
    image_note (image, _ ("these EXR attributes were left out: %s"), names->str);
}

static void
read_description (exr_const_context_t context, Image *image)
{
  const exr_attribute_t *primaries =
      find_attribute (context, "chromaticities", EXR_ATTR_CHROMATICITIES);
  const exr_attribute_t *density = find_attribute (context, "xDensity", EXR_ATTR_FLOAT);
  float aspect = 1;
  int parts = 1;

  if (primaries && image->layout.model == MODEL_RGB)
    {
      const exr_attr_chromaticities_t *c = primaries->chromaticities;

      image->has_primaries = TRUE;
      image->primaries = (Primaries){ { c->red_x, c->red_y },
                                      { c->green_x, c->green_y },
                                      { c->blue_x, c->blue_y },
                                      { c->white_x, c->white_y } };
      colour_derive_profile (image, COLOUR_SRGB_CURVE);
    }

  exr_get_pixel_aspect_ratio (context, 0, &aspect);
  if (density && density->f > 0)
    image->resolution = (Resolution){ density->f, density->f * aspect, TRUE };
  else if (aspect != 1)
    image->resolution = (Resolution){ 1000, 1000 * aspect, FALSE };

  exr_get_count (context, &parts);
  if (parts > 1)
    image_note (image, _ ("only the first of %d parts was read"), parts);
  note_other_attributes (context, image);
}

/* GEGL's releases disagree on whether EXR is premultiplied, so its numbers are taken as they are.
 */
static gboolean
decode (Image *image, const char *path, GError **error)
{
  g_autoptr (GeglNode) graph = gegl_node_new ();
  g_autoptr (GeglBuffer) decoded = NULL;
  g_auto (Band) band = { 0 };
  GeglRectangle box;
  const Babl *format;
  GeglNode *loader;

  if (!gegl_has_operation ("gegl:exr-load"))
    return fail (error, _ ("this GEGL was built without EXR"));

  loader = gegl_node_new_child (graph, "operation", "gegl:exr-load", "path", path, NULL);
  g_object_set (loader, "cache-policy", GEGL_CACHE_POLICY_NEVER, NULL);
  box = gegl_node_get_bounding_box (loader);
  format = gegl_operation_get_format (gegl_node_get_gegl_operation (loader), "output");
  if (format &&
      (gsize) babl_format_get_bytes_per_pixel (format) == layout_get_bytes (image->layout))
    {
      decoded = gegl_buffer_new (&box, format);
      gegl_node_blit_buffer (loader, decoded, &box, 0, GEGL_ABYSS_NONE);
    }
  if (!decoded || report_log_has_failure ())
    return fail_as_damaged (error, _ ("its pixels cannot be decoded"));

  while (band_next (&band, image))
    {
      gegl_buffer_get (decoded, GEGL_RECTANGLE (0, band.y, image->width, band.height), 1.0, NULL,
                       band.pixels, band.stride, GEGL_ABYSS_NONE);
      band_store (&band, image);
    }
  return TRUE;
}

static gboolean
read_exr (Image *image, const char *path, GError **error)
{
  exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
  g_auto (exr_context_t) context = NULL;
  exr_attr_box2i_t data, display;
  exr_storage_t storage;

  if (g_str_equal (path, "-") || !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return fail (error, _ ("EXR cannot be read from a pipe"));

  setup.error_handler_fn = on_error;
  if (exr_start_read (&context, path, &setup) || exr_get_storage (context, 0, &storage) ||
      exr_get_data_window (context, 0, &data) || exr_get_display_window (context, 0, &display))
    return fail_as_damaged (error, trouble);
  if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
    return fail (error, _ ("deep EXR is not supported"));
  if (!read_layout (context, image, error))
    return FALSE;

  read_description (context, image);
  if (memcmp (&data, &display, sizeof data) != 0)
    image_note (image,
                _ ("the data window was taken as the image, and the display window left out"));

  return image_begin (image, (gint64) data.max.x - data.min.x + 1,
                      (gint64) data.max.y - data.min.y + 1, error) &&
         decode (image, path, error);
}

static int64_t
write_bytes (exr_const_context_t context, void *file, const void *bytes, uint64_t count,
             uint64_t offset, exr_stream_error_func_ptr_t report)
{
  return fseeko (file, offset, SEEK_SET) == 0 ? (int64_t) fwrite (bytes, 1, count, file) : -1;
}

static gboolean
write_header (exr_context_t context, const Image *image)
{
  const Primaries *p = &image->primaries;
  exr_attr_chromaticities_t primaries = { p->red[0],  p->red[1],  p->green[0], p->green[1],
                                          p->blue[0], p->blue[1], p->white[0], p->white[1] };
  exr_pixel_type_t type = image->layout.depth == DEPTH_HALF ? EXR_PIXEL_HALF : EXR_PIXEL_FLOAT;
  Resolution resolution = image->resolution;
  int part;

  if (exr_add_part (context, NULL, EXR_STORAGE_SCANLINE, &part) ||
      exr_initialize_required_attr_simple (context, 0, image->width, image->height,
                                           EXR_COMPRESSION_ZIP))
    return FALSE;
  for (const char *name = get_channel_names (image->layout); *name; name++)
    if (exr_add_channel (context, 0, (char[]){ *name, '\0' }, type, EXR_PERCEPTUALLY_LOGARITHMIC, 1,
                         1))
      return FALSE;

  return !(image->has_primaries &&
           exr_attr_set_chromaticities (context, 0, "chromaticities", &primaries)) &&
         !(resolution.x > 0 &&
           exr_set_pixel_aspect_ratio (context, 0, resolution.y / resolution.x)) &&
         !(resolution.per_inch && exr_attr_set_float (context, 0, "xDensity", resolution.x)) &&
         !exr_write_header (context);
}

static gboolean
write_chunk (exr_context_t context, const Image *image, const Band *band, int row)
{
  exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
  const char *names = get_channel_names (image->layout);
  exr_chunk_info_t chunk;
  gboolean done;

  if (exr_write_scanline_chunk_info (context, 0, band->y + row, &chunk) ||
      exr_encoding_initialize (context, 0, &chunk, &encoder))
    return FALSE;

  for (int i = 0; i < encoder.channel_count; i++)
    {
      exr_coding_channel_info_t *channel = &encoder.channels[i];

      channel->encode_from_ptr =
          band_get_row (band, row) +
          (strchr (names, channel->channel_name[0]) - names) * channel->bytes_per_element;
      channel->user_bytes_per_element = (guint8) channel->bytes_per_element;
      channel->user_data_type = channel->data_type;
      channel->user_pixel_stride = layout_get_bytes (image->layout);
      channel->user_line_stride = band->stride;
    }

  done = !exr_encoding_choose_default_routines (context, 0, &encoder) &&
         !exr_encoding_run (context, 0, &encoder);
  exr_encoding_destroy (context, &encoder);
  return done;
}

static gboolean
write_exr (Image *image, int quality, FILE *file, GError **error)
{
  exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
  g_auto (exr_context_t) context = NULL;
  g_auto (Band) band = { 0 };
  gboolean done;

  setup.error_handler_fn = on_error;
  setup.write_fn = write_bytes;
  setup.user_data = file;
  done = !exr_start_write (&context, "EXR", EXR_WRITE_FILE_DIRECTLY, &setup) &&
         write_header (context, image);

  while (done && band_fetch_next (&band, image))
    for (int row = 0; done && row < band.height; row += ZIP_CHUNK_ROWS)
      done = write_chunk (context, image, &band, row);
  return done || fail (error, _ ("the EXR encoder failed: %s"), trouble);
}

const FileFormat format_exr = {
  .name = "exr",
  .label = "EXR",
  .suffixes = { "exr" },
  .holds = HOLDS_GREY | HOLDS_ALPHA | HOLDS_PREMULTIPLIED | HOLDS_ONLY_LIGHT | HOLDS_RESOLUTION,
  .depths = 1 << DEPTH_HALF | 1 << DEPTH_FLOAT,
  .max_side = RESPLINE_MAX_SIDE,
  .recognize = recognize,
  .read = read_exr,
  .write = write_exr,
};
