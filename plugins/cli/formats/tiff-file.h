/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What TIFF's reader and writer share. */

#pragma once

#include "formats.h"

#include <tiffio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TIFF, TIFFClose)

/* As TIFFOpen(). Closing the result leaves @file open. */
TIFF *tiff_open (FILE *file, const char *mode);

/* The first thing that went wrong since tiff_open(), or NULL. */
const char *tiff_get_trouble (void);
void tiff_forget_trouble (void);

gboolean tiff_read (Image *image, const char *path, GError **error);
