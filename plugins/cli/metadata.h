/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* EXIF, XMP and IPTC, through gexiv2. */

#pragma once

#include "image.h"

/* Reads the metadata of image->file, and from it the orientation and a first guess at the
 * resolution. */
void metadata_read (Image *image);

/* Makes the metadata true of the image as it is now, and fit for @format. Afterwards
 * image->metadata is NULL when there is nothing to write. */
void metadata_update (Image *image, const FileFormat *format);

/* Adds image->metadata to the finished file at the absolute @path. */
gboolean metadata_write (Image *image, const char *path, GError **error);
