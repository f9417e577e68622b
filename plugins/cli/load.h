/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Starting GEGL and reading image files. Errors give the cause, and leave naming the file to the
 * caller. */

#pragma once

#include "image.h"

/* Starts GEGL, if it is not running, with this installation's operations. */
void start_gegl (void);

/* Reads @path, or standard input for "-", into @image. */
gboolean image_load (Image *image, const char *path, GError **error);

/* Decodes @path to its end, and keeps nothing. */
gboolean image_verify (const char *path, GError **error);

/* For subcommands that need only the pixels. The buffer is upright, starts at (0, 0) and has the
 * file's own format. */
GeglBuffer *respline_cli_load_buffer (const char *path, GError **error);
