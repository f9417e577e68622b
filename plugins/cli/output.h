/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A file that is written beside its target and takes its place only when it is whole. */

#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct _Output Output;

/* One output may exist at a time. @target "-" is standard output. */
Output *output_new (const char *target, GError **error);

/* Removes the file unless it was committed, as a fatal signal does. */
void output_free (Output *output);

FILE *output_get_file (const Output *output);

/* Where the file is until it is committed; an absolute path. */
const char *output_get_path (const Output *output);

/* Closes output_get_file(), and fails if any write to it did. */
gboolean output_close (Output *output, GError **error);

/* After someone else has failed to write to the closed file: sets @error and returns FALSE if the
 * reason is that the file cannot grow. */
gboolean output_check_room (const Output *output, GError **error);

gboolean output_commit (Output *output, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Output, output_free)
