/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Reading an image file, for subcommands that need only its pixels. */

#pragma once

#include <gegl.h>

/* Starts GEGL when it is not yet running. The buffer is upright, starts at (0, 0) and has the
 * file's own format. The error gives the cause and leaves naming the file to the caller. */
GeglBuffer *respline_cli_load_buffer (const char *path, GError **error);
