/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "request.h"

#include "formats/formats.h"
#include "help.h"
#include "properties.h"
#include "report.h"

#include <glib/gi18n.h>
#include <pango/pango.h>
#include <respline/settings.h>

#define DEPTH_NAMES "8, 16, 32, half, float, double, uint32"

/* The options as they were typed. */
typedef struct
{
  char *format, *quality, *depth, *background, *size;
  gboolean help, version, list_options;
  GPtrArray *values;       /* a string or NULL for each property */
  GPtrArray *descriptions; /* owns those of the entries */
  GArray *entries;         /* GOptionEntry, for the operation */
} Typed;

static void
typed_clear (Typed *typed)
{
  g_free (typed->format);
  g_free (typed->quality);
  g_free (typed->depth);
  g_free (typed->background);
  g_free (typed->size);
  g_ptr_array_unref (typed->values);
  g_ptr_array_unref (typed->descriptions);
  g_array_unref (typed->entries);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Typed, typed_clear)

Request *
request_new (const char *command)
{
  Request *request = g_new0 (Request, 1);

  request->command = command;
  request->operation = g_strconcat ("respline:", command, NULL);
  request->properties = properties_list (request->operation);
  request->values = g_new0 (GValue, request->properties->len);
  return request;
}

void
request_free (Request *request)
{
  for (guint i = 0; i < request->properties->len; i++)
    g_value_unset (&request->values[i]);
  g_free (request->values);
  g_ptr_array_unref (request->properties);
  g_free (request->operation);
  g_strfreev (request->words);
  g_strfreev (request->inputs);
  g_free (request->output);
  g_free (request);
}

/* Returns NULL unless the option was given. */
static const GValue *
find_value (const Request *request, const char *name)
{
  for (guint i = 0; i < request->properties->len; i++)
    if (G_IS_VALUE (&request->values[i]) &&
        g_str_equal (g_param_spec_get_name (request->properties->pdata[i]), name))
      return &request->values[i];
  return NULL;
}

static void
add_operation_entries (Typed *typed, const Request *request)
{
  GOptionEntry size = {
    "size",
    0,
    0,
    G_OPTION_ARG_STRING,
    &typed->size,
    _ ("As in ImageMagick: 50%, 1600x, x900, 1600x900 (fit inside), 1600x900! (stretch), 1600x900^ "
       "(cover, without cropping), 1600x900> (only reduce)"),
    _ ("SIZE"),
  };

  typed->entries = g_array_new (TRUE, TRUE, sizeof (GOptionEntry));
  typed->descriptions = g_ptr_array_new_with_free_func (g_free);
  typed->values = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_set_size (typed->values, request->properties->len);

  if (g_str_equal (request->command, "scale"))
    g_array_append_val (typed->entries, size);

  for (guint i = 0; i < request->properties->len; i++)
    {
      GParamSpec *property = request->properties->pdata[i];
      char *description = property_describe (property);
      GOptionEntry entry = { property->name,
                             0,
                             0,
                             G_OPTION_ARG_STRING,
                             &typed->values->pdata[i],
                             description,
                             property_get_placeholder (property) };

      g_ptr_array_add (typed->descriptions, description);
      g_array_append_val (typed->entries, entry);
    }
}

static char *
list_choices (const Request *request, const char *option)
{
  GParamSpec *property = gegl_operation_find_property (request->operation, option);
  g_auto (GStrv) names = property ? property_list_choices (property) : NULL;

  if (names)
    return g_strjoinv (", ", names);
  if (g_str_equal (option, "format"))
    return file_format_list_names ();
  return g_strdup (g_str_equal (option, "depth") ? DEPTH_NAMES : "");
}

/* For the shell's completion: "--flag", or "--option=" and its choices. */
static void
list_options (const Request *request, const GOptionEntry *entries)
{
  for (const GOptionEntry *entry = entries; entry->long_name; entry++)
    if (entry->description)
      {
        g_autofree char *choices = list_choices (request, entry->long_name);

        g_print ("--%s%s%s\n", entry->long_name, entry->arg_description ? "=" : "", choices);
      }
}

static gboolean
parse_format (Request *request, const char *text, GError **error)
{
  g_autofree char *names = file_format_list_names ();

  request->format = file_format_for_suffix (text + (*text == '.'));
  return request->format || fail_with_choices (error, "format", text, names);
}

static gboolean
parse_quality (SaveOptions *save, const char *text, GError **error)
{
  gint64 quality;

  if (!g_ascii_string_to_signed (text, 10, 1, 100, &quality, NULL))
    return fail (error, _ ("--quality: \"%s\" is not a whole number from 1 to 100"), text);
  save->quality = quality;
  return TRUE;
}

static gboolean
parse_depth (SaveOptions *save, const char *text, GError **error)
{
  const char *name = g_str_equal (text, "32") ? "float" : text;

  save->has_depth = TRUE;
  for (save->depth = DEPTH_8; save->depth < N_DEPTHS; save->depth++)
    if (g_ascii_strcasecmp (name, depth_get_name (save->depth)) == 0)
      return TRUE;
  return fail_with_choices (error, "depth", text, DEPTH_NAMES);
}

/* GEGL's own parser knows few names, and answers a wrong one with a colour. */
static gboolean
parse_background (SaveOptions *save, const char *text, GError **error)
{
  PangoColor colour;

  if (g_ascii_strcasecmp (text, "none") == 0 || g_ascii_strcasecmp (text, "transparent") == 0)
    return TRUE;
  if (!pango_color_parse (&colour, text))
    return fail (
        error,
        _ ("--background: \"%s\" is not a colour; write a CSS name such as white, or #rrggbb"),
        text);

  save->has_background = TRUE;
  save->background[0] = colour.red / 65535.0F;
  save->background[1] = colour.green / 65535.0F;
  save->background[2] = colour.blue / 65535.0F;
  return TRUE;
}

static gboolean
parse_size (Request *request, const char *text, GError **error)
{
  static const char *const rivals[] = { "width", "height", "factor", "factor-y" };
  const GValue *fit = find_value (request, "fit");
  Size *size = &request->size;

  for (gsize i = 0; i < G_N_ELEMENTS (rivals); i++)
    if (find_value (request, rivals[i]))
      return fail (error, _ ("--size and --%s do not go together"), rivals[i]);

  request->has_size = TRUE;
  if (!size_parse (size, text, error))
    return FALSE;
  if (!fit)
    return TRUE;

  size->crop = g_value_get_enum (fit) == RESPLINE_FIT_COVER;
  if (size->percent || size->area || size->exact || (size->fill && !size->crop) ||
      size->width == 0 || size->height == 0)
    return fail (error, _ ("--fit needs a plain --size such as 1600x900"));
  size->exact = g_value_get_enum (fit) == RESPLINE_FIT_STRETCH;
  return TRUE;
}

static gboolean
parse_values (Request *request, const Typed *typed, GError **error)
{
  const GValue *precision;

  for (guint i = 0; i < request->properties->len; i++)
    if (typed->values->pdata[i] &&
        !property_parse (request->properties->pdata[i], typed->values->pdata[i],
                         &request->values[i], error))
      return FALSE;

  /* Precision that the file then rounds away would be of no use. */
  precision = find_value (request, "precision");
  if (precision && g_value_get_enum (precision) != 0)
    request->save =
        (SaveOptions){ .has_depth = TRUE, .depth = DEPTH_FLOAT, .strip = request->save.strip };

  return (!typed->size || parse_size (request, typed->size, error)) &&
         (!typed->format || parse_format (request, typed->format, error)) &&
         (!typed->quality || parse_quality (&request->save, typed->quality, error)) &&
         (!typed->depth || parse_depth (&request->save, typed->depth, error)) &&
         (!typed->background || parse_background (&request->save, typed->background, error));
}

static gboolean
answer (const Request *request, const Typed *typed, const GOptionEntry *file_entries)
{
  const GOptionEntry *operation_entries = (const GOptionEntry *) typed->entries->data;

  if (typed->help)
    help_print (request->command, file_entries, operation_entries);
  else if (typed->version)
    g_print ("respline %s\n", respline_get_version ());
  else if (typed->list_options)
    {
      list_options (request, file_entries);
      list_options (request, operation_entries);
    }
  return typed->help || typed->version || typed->list_options;
}

gboolean
request_parse (Request *request, int argc, char **argv, GError **error)
{
  g_auto (Typed) typed = { 0 };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  const GOptionEntry file_entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &request->output,
      _ ("The file to write, whose suffix gives the format; a folder, for any number of inputs; "
         "or - for standard output"),
      _ ("OUTPUT") },
    { "format", 0, 0, G_OPTION_ARG_STRING, &typed.format,
      _ ("png, jpeg, tiff, webp or exr; in a folder each file otherwise keeps its format"),
      _ ("NAME") },
    { "quality", 0, 0, G_OPTION_ARG_STRING, &typed.quality,
      _ ("For JPEG and WebP, from 1 to 100; the default is 92. WebP is lossless at 100"), "N" },
    { "depth", 0, 0, G_OPTION_ARG_STRING, &typed.depth,
      _ ("8, 16, half, float (or 32), double or uint32; the default is the input's"), _ ("NAME") },
    { "background", 0, 0, G_OPTION_ARG_STRING, &typed.background,
      _ ("Fill what is transparent with a CSS colour name or #rrggbb; formats without alpha get "
         "white by default"),
      _ ("COLOUR") },
    { "strip", 0, 0, G_OPTION_ARG_NONE, &request->save.strip,
      _ ("Leave out EXIF, XMP, IPTC and comments; the ICC profile stays"), NULL },
    { "allow-huge", 0, 0, G_OPTION_ARG_NONE, &request->allow_huge,
      _ ("Read a small file even if it declares an enormous image"), NULL },
    { "quiet", 'q', 0, G_OPTION_ARG_NONE, &request->quiet,
      _ ("Print errors only, with no notes or progress"), NULL },
    { "help", 'h', 0, G_OPTION_ARG_NONE, &typed.help, _ ("Show this help"), NULL },
    { "version", 0, 0, G_OPTION_ARG_NONE, &typed.version, NULL, NULL },
    { "list-options", 0, 0, G_OPTION_ARG_NONE, &typed.list_options, NULL, NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request->inputs, NULL, NULL },
    { 0 },
  };

  request->words = g_strdupv (argv);
  add_operation_entries (&typed, request);
  g_option_context_set_help_enabled (context, FALSE);
  g_option_context_add_main_entries (context, file_entries, NULL);
  g_option_context_add_main_entries (context, (const GOptionEntry *) typed.entries->data, NULL);
  if (!g_option_context_parse (context, &argc, &argv, error))
    return FALSE;

  request->is_answered = answer (request, &typed, file_entries);
  if (request->is_answered)
    return TRUE;

  if (!parse_values (request, &typed, error))
    return FALSE;
  if (!request->inputs)
    return fail (error, _ ("name at least one input file"));
  if (!request->output || !*request->output)
    return fail (error, _ ("name the output with -o"));
  return TRUE;
}
