/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What `respline scale`, `rotate` and `transform` say of their options. */

#pragma once

#include <glib.h>

/* Each list of entries ends with an empty one. */
void help_print (const char *command, const GOptionEntry *file_entries,
                 const GOptionEntry *operation_entries);
