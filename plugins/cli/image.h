/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* An image on its way from one file to another: its pixels, and all else that the file held. */

#pragma once

#include <gegl.h>
#include <gexiv2/gexiv2.h>

typedef enum
{
  MODEL_GREY,
  MODEL_RGB,
  MODEL_CMYK,
} Model;

/* From coarse to fine. */
typedef enum
{
  DEPTH_8,
  DEPTH_HALF,
  DEPTH_16,
  DEPTH_32,
  DEPTH_FLOAT,
  DEPTH_DOUBLE,
  N_DEPTHS
} Depth;

typedef struct
{
  Model model;
  Depth depth;
  gboolean alpha;
  gboolean premultiplied;
  gboolean linear; /* linear light, whatever the curve of the image's space */
} Layout;

typedef struct
{
  double x, y;       /* 0 when the file gives none */
  gboolean per_inch; /* otherwise only their ratio means anything */
} Resolution;

typedef struct
{
  double red[2], green[2], blue[2], white[2];
} Primaries;

typedef struct _FileFormat FileFormat;

typedef struct
{
  /* Set before reading. */
  gboolean allow_huge;
  gboolean discard_pixels;

  GBytes *file;
  const FileFormat *file_format;

  /* While reading, the size is the stored one. The buffer is always upright. */
  int width, height;
  int orientation; /* as EXIF numbers it */
  Layout layout;
  GeglBuffer *buffer;

  const Babl *space;
  GBytes *profile;             /* ICC */
  gboolean profile_is_derived; /* made from the primaries or the gamma that the file gave */
  gboolean profile_is_opaque;  /* babl cannot model it, and @space is sRGB in its stead */
  gboolean has_primaries;
  Primaries primaries;

  Resolution resolution;
  GExiv2Metadata *metadata;

  /* These survive only into a file of the same format. */
  GPtrArray *png_colour_chunks;
  GPtrArray *comments; /* PNG's text chunks or JPEG's comments */
  int tiff_compression;
  gboolean webp_is_lossless;

  GPtrArray *notes;
} Image;

gboolean depth_is_float (Depth depth);
int depth_get_bytes (Depth depth);
const char *depth_get_name (Depth depth);

int layout_get_colours (Layout layout);
int layout_get_channels (Layout layout);
gsize layout_get_bytes (Layout layout);
const Babl *layout_get_format (Layout layout, const Babl *space);

Image *image_new (void);
void image_free (Image *image);

/* Remembers something to tell the user once the file has been written. */
void image_note (Image *image, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* For readers, once the layout, the orientation and the profile are known and before they take any
 * memory: checks the declared size and makes the buffer. */
gboolean image_begin (Image *image, gint64 width, gint64 height, GError **error);

/* For readers: @pixels are in the image's layout, and @rect is where the file stores them. */
void image_put (Image *image, GeglRectangle rect, const guint8 *pixels, gsize stride);

/* For readers, at the end: the size and the resolution become those that people see. */
void image_finish (Image *image);

typedef struct
{
  float least, greatest; /* of zero and the finite samples */
  gboolean has_non_finite;
} Extremes;

/* Reads every sample, as a float in the image's layout. */
Extremes image_find_extremes (const Image *image);

/* Rows of the image in its layout, without padding. */
typedef struct
{
  guint8 *pixels;
  gsize stride;
  int y, height;
} Band;

/* Moves a zeroed @band down the image, some rows at a time; returns FALSE past the last. */
gboolean band_next (Band *band, const Image *image);

/* As band_next(), and fills the band from the image. */
gboolean band_fetch_next (Band *band, const Image *image);

/* Fills the image from the band. */
void band_store (const Band *band, Image *image);

guint8 *band_get_row (const Band *band, int row);
void band_clear (Band *band);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Image, image_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Band, band_clear)
