/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Fitting an image to a file format, and writing it. */

#pragma once

#include "image.h"
#include "output.h"

typedef struct
{
  int quality; /* 0 for the format's default */
  gboolean has_depth;
  Depth depth;
  gboolean has_background;
  float background[3]; /* sRGB */
  gboolean strip;
} SaveOptions;

/* The depth that @image will have in @format. */
Depth save_choose_depth (const Image *image, const FileFormat *format, const SaveOptions *options);

/* Writes @image to @output, ready to be committed. What is lost on the way goes into the image's
 * notes. */
gboolean image_save (Image *image, const FileFormat *format, const SaveOptions *options,
                     Output *output, GError **error);
