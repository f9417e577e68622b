/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "resample.h"

#include "formats/formats.h"
#include "load.h"
#include "properties.h"
#include "report.h"

#include <gegl-plugin.h>
#include <glib/gi18n.h>
#include <string.h>

static void
ask_for_floats (GeglNode *node)
{
  g_auto (GValue) value = G_VALUE_INIT;

  if (property_parse (gegl_node_find_property (node, "precision"), "float", &value, NULL))
    gegl_node_set_property (node, "precision", &value);
}

static GeglNode *
add_operation (GeglNode *graph, const Request *request)
{
  GeglNode *node = gegl_node_new_child (graph, "operation", request->operation, NULL);

  for (guint i = 0; i < request->properties->len; i++)
    if (G_IS_VALUE (&request->values[i]))
      gegl_node_set_property (node, g_param_spec_get_name (request->properties->pdata[i]),
                              &request->values[i]);
  return node;
}

/* Comes after the last property, or the operation would plan, and perhaps refuse, after each. */
static gboolean
connect_source (GeglNode *node, GeglBuffer *source, GeglRectangle *box, GError **error)
{
  g_autofree char *prefix = g_strconcat (gegl_node_get_operation (node), ": ", NULL);
  g_autofree char *refusal = NULL;

  gegl_node_link (gegl_node_new_child (gegl_node_get_parent (node), "operation",
                                       "gegl:buffer-source", "buffer", source, NULL),
                  node);
  *box = gegl_node_get_bounding_box (node);
  if (!gegl_rectangle_is_empty (box))
    return TRUE;

  gegl_node_get (node, "error", &refusal, NULL);
  return fail (error, "%s", refusal + (g_str_has_prefix (refusal, prefix) ? strlen (prefix) : 0));
}

static gboolean
try_size (const Request *request, int width, int height, GError **error)
{
  g_autoptr (GeglBuffer) blank =
      gegl_buffer_new (GEGL_RECTANGLE (0, 0, width, height), babl_format ("RGB float"));
  g_autoptr (GeglNode) graph = gegl_node_new ();
  GeglRectangle box;
  gboolean accepted;

  report_hold_log ();
  accepted = connect_source (add_operation (graph, request), blank, &box, error);
  report_release_log (NULL);
  return accepted;
}

/* A refusal that is about the size names the size, so one that is the same for two is not. */
gboolean
resample_check_settings (const Request *request, GError **error)
{
  g_autoptr (GError) first = NULL;
  g_autoptr (GError) second = NULL;

  if (try_size (request, 1, 1, &first) || try_size (request, 3, 2, &second) ||
      !g_str_equal (first->message, second->message))
    return TRUE;
  return fail (error, "%s", first->message);
}

static gboolean
run_operation (const Request *request, Image *image, const FileFormat *format, GError **error)
{
  g_autoptr (GeglNode) graph = gegl_node_new ();
  GeglNode *node = add_operation (graph, request);
  Depth depth = image->layout.depth;
  const Babl *result_format;
  gboolean had_non_finite;
  GeglBuffer *result;
  GeglRectangle box;

  /* A deeper file should get the fractions that the input's depth would round away. */
  if (depth < DEPTH_FLOAT && save_choose_depth (image, format, &request->save) > depth)
    ask_for_floats (node);

  if (request->has_size && !size_apply (&request->size, node, image->width, image->height, error))
    return FALSE;
  if (!connect_source (node, image->buffer, &box, error))
    return FALSE;
  if (MAX (box.width, box.height) > format->max_side)
    return fail (error, _ ("%d x %d pixels is past the limit of %s, %d a side"), box.width,
                 box.height, format->label, format->max_side);

  had_non_finite = depth_is_float (depth) && image_find_extremes (image).has_non_finite;
  result_format = gegl_operation_get_format (gegl_node_get_gegl_operation (node), "output");
  result = gegl_buffer_new (&box, result_format);
  gegl_node_blit_buffer (node, result, &box, 0, GEGL_ABYSS_NONE);

  g_object_unref (image->buffer);
  image->buffer = result;
  image->width = box.width;
  image->height = box.height;
  image->layout.alpha |= babl_format_has_alpha (result_format);

  /* They last where pixels are only moved. */
  if (had_non_finite && !image_find_extremes (image).has_non_finite)
    image_note (image, _ ("NaN and minus infinity were read as 0, and infinity as 1"));
  return TRUE;
}

/* Sets @culprit to the file that an error is about. The output is opened before the long part, so
 * that a place that cannot be written is found at once. */
static gboolean
convert (const Request *request, Image *image, const char *input, const char *target,
         const FileFormat *format, const char **culprit, GError **error)
{
  g_autoptr (Output) output = NULL;
  gboolean done;

  *culprit = target;
  output = output_new (target, error);
  if (!output)
    return FALSE;

  *culprit = input;
  report_hold_log ();
  done = image_load (image, input, error);
  if (!format)
    format = image->file_format;
  done = done && run_operation (request, image, format, error);

  if (done)
    {
      *culprit = target;
      done = image_save (image, format, &request->save, output, error);
    }
  return report_release_log (done ? error : NULL) && done && output_commit (output, error);
}

Outcome
resample_file (const Request *request, const char *input, const char *target,
               const FileFormat *format)
{
  g_autoptr (Image) image = image_new ();
  g_autoptr (GError) error = NULL;
  const char *culprit;

  image->allow_huge = request->allow_huge;
  if (!convert (request, image, input, target, format, &culprit, &error))
    {
      if (g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_AGAIN))
        return OUTCOME_NEEDS_NEW_PROCESS;
      report_line (culprit, error->message);
      return OUTCOME_FAILED;
    }

  for (guint i = 0; i < image->notes->len && !request->quiet; i++)
    {
      g_autofree char *note =
          g_strdup_printf (_ ("note: %s"), (const char *) image->notes->pdata[i]);

      report_line (input, note);
    }
  return OUTCOME_WRITTEN;
}
