/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Pictures in double precision, and their passage to and from the library's images. */

#pragma once

#include <respline/pixels.h>

typedef struct
{
  ResplineRect rect;
  int channels;
  double values[];
} Picture;

Picture *picture_new (ResplineRect rect, int channels);
Picture *picture_new_flat (ResplineRect rect, int channels, double value);
Picture *picture_new_noise (GRand *random, ResplineRect rect, int channels);
Picture *picture_crop (const Picture *picture, ResplineRect rect);
Picture *picture_extract_channel (const Picture *picture, int channel);
gsize picture_count (const Picture *picture);

/* @x and @y count from the picture's own corner. */
static inline double *
picture_at (const Picture *picture, int x, int y)
{
  return (double *) picture->values + ((gsize) y * picture->rect.width + x) * picture->channels;
}

/* The greatest difference of two samples; infinite if the shapes differ or a sample is NaN. */
double picture_distance (const Picture *one, const Picture *other);
double picture_mean (const Picture *picture);
double picture_psnr (const Picture *one, const Picture *other);

/* Multiplies the colours by the last channel. */
Picture *picture_premultiply (const Picture *picture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, g_free)

/* An image in a block that ends with its last pixel, so that a sanitizer sees any overrun. */
typedef struct
{
  ResplineImage image;
  gsize size;
  guint8 *block;
} Packed;

/* With @random, the rows get an odd padding, an odd address and either direction. */
Packed *packed_new (ResplineRect rect, ResplineFormat format, GRand *random);
Packed *picture_pack (const Picture *picture, ResplineFormat format, GRand *random);
Picture *picture_unpack (const ResplineImage *image);
gboolean packed_padding_is_intact (const Packed *packed);
void packed_free (Packed *packed);

/* Copies @rect, which both hold in the same format. */
void image_copy (const ResplineImage *from, const ResplineImage *to, ResplineRect rect);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Packed, packed_free)

gboolean rect_contains (ResplineRect outer, ResplineRect inner);
ResplineRect rect_new_random_part (GRand *random, ResplineRect whole);
