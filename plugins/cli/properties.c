/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "properties.h"

#include "report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

GPtrArray *
properties_list (const char *operation)
{
  GPtrArray *list = g_ptr_array_new ();
  guint count = 0;
  g_autofree GParamSpec **properties = gegl_operation_list_properties (operation, &count);

  for (guint i = 0; i < count; i++)
    if (!g_str_equal (properties[i]->name, "error"))
      g_ptr_array_add (list, properties[i]);
  return list;
}

GStrv
property_list_choices (GParamSpec *property)
{
  GEnumClass *choices;
  GStrv names;

  if (!G_IS_PARAM_SPEC_ENUM (property))
    return NULL;

  choices = G_PARAM_SPEC_ENUM (property)->enum_class;
  names = g_new0 (char *, choices->n_values + 1);
  for (guint i = 0; i < choices->n_values; i++)
    names[i] = g_strdup (choices->values[i].value_nick);
  return names;
}

static char *
join_choices (GParamSpec *property)
{
  g_auto (GStrv) names = property_list_choices (property);

  return g_strjoinv (", ", names);
}

const char *
property_get_placeholder (GParamSpec *property)
{
  if (G_IS_PARAM_SPEC_ENUM (property))
    return _ ("NAME");
  if (G_IS_PARAM_SPEC_STRING (property))
    return _ ("TEXT");
  return G_IS_PARAM_SPEC_INT (property) ? "N" : "X";
}

char *
property_describe (GParamSpec *property)
{
  const char *blurb = g_param_spec_get_blurb (property);
  g_autofree char *choices = NULL;
  GParamSpecEnum *enumeration;

  if (!blurb || !*blurb)
    blurb = g_param_spec_get_nick (property);
  if (!G_IS_PARAM_SPEC_ENUM (property))
    return g_strdup (blurb);

  enumeration = G_PARAM_SPEC_ENUM (property);
  choices = join_choices (property);
  return g_strdup_printf (
      _ ("%s\nOne of %s; the default is %s"), blurb, choices,
      g_enum_get_value (enumeration->enum_class, enumeration->default_value)->value_nick);
}

gboolean
fail_with_choices (GError **error, const char *option, const char *text, const char *choices)
{
  return fail (error, _ ("--%s: unknown name \"%s\"; the valid ones are %s"), option, text,
               choices);
}

static gboolean
parse_choice (GParamSpec *property, const char *text, GValue *value, GError **error)
{
  g_autofree char *nick = g_ascii_strdown (text, -1);
  g_autofree char *choices = join_choices (property);
  const GEnumValue *choice =
      g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (property)->enum_class, nick);

  if (!choice)
    return fail_with_choices (error, property->name, text, choices);
  g_value_set_enum (value, choice->value);
  return TRUE;
}

/* The decimal mark is a point in every locale, so that scripts travel. */
static gboolean
parse_number (GParamSpec *property, const char *text, GValue *value, GError **error)
{
  gboolean is_whole = G_IS_PARAM_SPEC_INT (property);
  double least =
      is_whole ? G_PARAM_SPEC_INT (property)->minimum : G_PARAM_SPEC_DOUBLE (property)->minimum;
  double most =
      is_whole ? G_PARAM_SPEC_INT (property)->maximum : G_PARAM_SPEC_DOUBLE (property)->maximum;
  char *end;
  double number = g_ascii_strtod (text, &end);

  /* C would read the size 0x900 as a hexadecimal number. */
  if (end == text || *end || !isfinite (number) || strpbrk (text, "xX"))
    return fail (error, _ ("--%s: \"%s\" is not a number like 2 or 0.5"), property->name, text);
  if (is_whole && number != floor (number))
    return fail (error, _ ("--%s: \"%s\" is not a whole number"), property->name, text);
  if (number < least || number > most)
    return fail (error, _ ("--%s: %s is past the limit of %.10g"), property->name, text,
                 number < least ? least : most);

  if (is_whole)
    g_value_set_int (value, number);
  else
    g_value_set_double (value, number);
  return TRUE;
}

gboolean
property_parse (GParamSpec *property, const char *text, GValue *value, GError **error)
{
  g_value_init (value, property->value_type);

  if (G_IS_PARAM_SPEC_ENUM (property))
    return parse_choice (property, text, value, error);
  if (G_IS_PARAM_SPEC_INT (property) || G_IS_PARAM_SPEC_DOUBLE (property))
    return parse_number (property, text, value, error);

  g_return_val_if_fail (G_IS_PARAM_SPEC_STRING (property), FALSE);
  g_value_set_string (value, text);
  return TRUE;
}
