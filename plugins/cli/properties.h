/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* An operation's properties as command-line options. */

#pragma once

#include <gegl.h>

/* The GParamSpec of each property of @operation that can be set. */
GPtrArray *properties_list (const char *operation);

/* The names that an enumeration takes, or NULL for another kind of property. */
GStrv property_list_choices (GParamSpec *property);

/* Stands for the value in help: "N", "NAME"... */
const char *property_get_placeholder (GParamSpec *property);

/* The property's description, with its choices and its default. */
char *property_describe (GParamSpec *property);

/* Initializes @value from @text. Nothing is clamped or guessed. */
gboolean property_parse (GParamSpec *property, const char *text, GValue *value, GError **error);

/* For any option that takes one of a list of names. */
gboolean fail_with_choices (GError **error, const char *option, const char *text,
                            const char *choices);
