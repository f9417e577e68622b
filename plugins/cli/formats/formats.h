/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The file formats, and what each can hold.
 *
 * GEGL's own loaders turn a cut file into a picture and its savers do not report a failed write,
 * so the codec libraries are called directly. */

#pragma once

#include "../image.h"

#include <stdio.h>

#define DEFAULT_QUALITY 92
#define SIGNATURE_SIZE 12

enum
{
  HOLDS_GREY = 1 << 0,
  HOLDS_CMYK = 1 << 1,
  HOLDS_ALPHA = 1 << 2,
  HOLDS_PREMULTIPLIED = 1 << 3,
  HOLDS_ONLY_LIGHT = 1 << 4, /* linear and premultiplied, with primaries in place of a profile */
  HOLDS_RESOLUTION = 1 << 5, /* in its own header, without EXIF */
  HOLDS_EXIF_AND_XMP = 1 << 6,
  HOLDS_IPTC = 1 << 7,
  HOLDS_QUALITY = 1 << 8,
};

struct _FileFormat
{
  const char *name;
  const char *label;
  const char *suffixes[5]; /* the usual one first */
  guint holds;
  guint depths; /* a bit for each Depth */
  int max_side;

  /* @start has SIGNATURE_SIZE bytes. */
  gboolean (*recognize) (const guint8 *start);
  /* Reads image->file, which came from @path. */
  gboolean (*read) (Image *image, const char *path, GError **error);
  /* The image's layout is one that the format holds. @quality is 0 for the default. The caller
   * checks @file for errors. */
  gboolean (*write) (Image *image, int quality, FILE *file, GError **error);
};

extern const FileFormat format_png, format_jpeg, format_tiff, format_webp, format_exr;

/* Ends with NULL. */
extern const FileFormat *const file_formats[];

const FileFormat *file_format_for_content (const void *bytes, gsize size);

/* @suffix has no dot, and any case. */
const FileFormat *file_format_for_suffix (const char *suffix);

/* "png, jpeg, ..." */
char *file_format_list_names (void);

gboolean tiff_is_big (GBytes *file);

gboolean fail_as_cut (GError **error);
gboolean fail_as_damaged (GError **error, const char *detail);
gboolean fail_for_memory (GError **error);
void note_further_frames (Image *image, int frames);
void note_other_channels (Image *image, int channels);
