/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "picture.h"

#include <math.h>
#include <string.h>

#define PADDING_BYTE 0xa5

Picture *
picture_new (ResplineRect rect, int channels)
{
  Picture *picture =
      g_malloc0 (sizeof (Picture) + sizeof (double) * rect.width * rect.height * channels);

  picture->rect = rect;
  picture->channels = channels;
  return picture;
}

Picture *
picture_extract_channel (const Picture *picture, int channel)
{
  Picture *grey = picture_new (picture->rect, 1);

  for (gsize i = 0; i < picture_count (grey); i++)
    grey->values[i] = picture->values[i * picture->channels + channel];
  return grey;
}

gsize
picture_count (const Picture *picture)
{
  return (gsize) picture->rect.width * picture->rect.height * picture->channels;
}

Picture *
picture_new_flat (ResplineRect rect, int channels, double value)
{
  Picture *picture = picture_new (rect, channels);

  for (gsize i = 0; i < picture_count (picture); i++)
    picture->values[i] = value;
  return picture;
}

/* The values are exact in single precision. */
Picture *
picture_new_noise (GRand *random, ResplineRect rect, int channels)
{
  Picture *picture = picture_new (rect, channels);

  for (gsize i = 0; i < picture_count (picture); i++)
    picture->values[i] = (float) g_rand_double (random);
  return picture;
}

Picture *
picture_crop (const Picture *picture, ResplineRect rect)
{
  Picture *part = picture_new (rect, picture->channels);

  g_assert_true (rect_contains (picture->rect, rect));
  for (int y = 0; y < rect.height; y++)
    memcpy (picture_at (part, 0, y),
            picture_at (picture, rect.x - picture->rect.x, rect.y - picture->rect.y + y),
            sizeof (double) * rect.width * picture->channels);
  return part;
}

double
picture_distance (const Picture *one, const Picture *other)
{
  double worst = 0;

  if (one->rect.width != other->rect.width || one->rect.height != other->rect.height ||
      one->channels != other->channels)
    return INFINITY;
  for (gsize i = 0; i < picture_count (one); i++)
    {
      double difference = fabs (one->values[i] - other->values[i]);

      worst = isnan (difference) ? INFINITY : MAX (worst, difference);
    }
  return worst;
}

double
picture_mean (const Picture *picture)
{
  double sum = 0;

  for (gsize i = 0; i < picture_count (picture); i++)
    sum += picture->values[i];
  return sum / picture_count (picture);
}

double
picture_psnr (const Picture *one, const Picture *other)
{
  double squares = 0;

  g_assert_cmpuint (picture_count (one), ==, picture_count (other));
  for (gsize i = 0; i < picture_count (one); i++)
    squares += pow (one->values[i] - other->values[i], 2);
  return 10 * log10 (picture_count (one) / squares);
}

Picture *
picture_premultiply (const Picture *picture)
{
  Picture *result = picture_crop (picture, picture->rect);
  int colours = picture->channels - 1;

  for (gsize i = 0; i < picture_count (result); i += result->channels)
    for (int c = 0; c < colours; c++)
      result->values[i + c] *= result->values[i + colours];
  return result;
}

/* Samples */

typedef union
{
  guint8 u8;
  guint16 u16;
  guint32 u32;
  float single;
  double wide;
} Sample;

static guint16
half_from_double (double value)
{
  int exponent = value == 0 ? -14 : MAX (ilogb (value), -14);

  return (value < 0) << 15 |
         (((exponent + 14) << 10) + lrint (ldexp (fabs (value), 10 - exponent)));
}

static double
half_to_double (guint16 bits)
{
  int exponent = bits >> 10 & 31;
  int fraction = bits & 1023;
  double size = exponent ? ldexp (1024 + fraction, exponent - 25) : ldexp (fraction, -24);

  if (exponent == 31)
    size = fraction ? NAN : INFINITY;
  return bits >> 15 ? -size : size;
}

static Sample
encode (ResplineSample type, double value)
{
  switch (type)
    {
    case RESPLINE_SAMPLE_U8:
      return (Sample){ .u8 = lrint (CLAMP (value, 0, 1) * G_MAXUINT8) };
    case RESPLINE_SAMPLE_U16:
      return (Sample){ .u16 = lrint (CLAMP (value, 0, 1) * G_MAXUINT16) };
    case RESPLINE_SAMPLE_U32:
      return (Sample){ .u32 = llrint (CLAMP (value, 0, 1) * G_MAXUINT32) };
    case RESPLINE_SAMPLE_HALF:
      return (Sample){ .u16 = half_from_double (value) };
    case RESPLINE_SAMPLE_FLOAT:
      return (Sample){ .single = value };
    default:
      return (Sample){ .wide = value };
    }
}

static double
decode (ResplineSample type, Sample sample)
{
  switch (type)
    {
    case RESPLINE_SAMPLE_U8:
      return sample.u8 / (double) G_MAXUINT8;
    case RESPLINE_SAMPLE_U16:
      return sample.u16 / (double) G_MAXUINT16;
    case RESPLINE_SAMPLE_U32:
      return sample.u32 / (double) G_MAXUINT32;
    case RESPLINE_SAMPLE_HALF:
      return half_to_double (sample.u16);
    case RESPLINE_SAMPLE_FLOAT:
      return sample.single;
    default:
      return sample.wide;
    }
}

/* Images */

static gsize
get_row_bytes (const ResplineImage *image)
{
  return (gsize) image->rect.width * respline_format_get_bytes (&image->format);
}

static guint8 *
get_pixel (const ResplineImage *image, int x, int y)
{
  return (guint8 *) image->pixels + y * image->stride +
         (gssize) x * respline_format_get_bytes (&image->format);
}

Packed *
packed_new (ResplineRect rect, ResplineFormat format, GRand *random)
{
  Packed *packed = g_new0 (Packed, 1);
  ResplineImage *image = &packed->image;
  int offset = random ? g_rand_int_range (random, 0, 8) : 0;

  *image = (ResplineImage){ .rect = rect, .format = format };
  image->stride = get_row_bytes (image) + (random ? g_rand_int_range (random, 0, 12) : 0);

  gssize last_row = image->stride * MAX (rect.height - 1, 0);

  packed->size = MAX (offset + last_row + get_row_bytes (image), 1);
  packed->block = memset (g_malloc (packed->size), PADDING_BYTE, packed->size);
  image->pixels = packed->block + offset;
  if (random && g_rand_boolean (random))
    {
      image->pixels = packed->block + offset + last_row;
      image->stride = -image->stride;
    }
  return packed;
}

void
packed_free (Packed *packed)
{
  g_free (packed->block);
  g_free (packed);
}

gboolean
packed_padding_is_intact (const Packed *packed)
{
  g_autofree guint8 *copy = g_memdup2 (packed->block, packed->size);

  for (int y = 0; y < packed->image.rect.height; y++)
    memset (copy + (get_pixel (&packed->image, 0, y) - packed->block), PADDING_BYTE,
            get_row_bytes (&packed->image));
  for (gsize i = 0; i < packed->size; i++)
    if (copy[i] != PADDING_BYTE)
      return FALSE;
  return TRUE;
}

Packed *
picture_pack (const Picture *picture, ResplineFormat format, GRand *random)
{
  Packed *packed = packed_new (picture->rect, format, random);
  gsize bytes = respline_format_get_bytes (&format) / format.channels;

  g_assert_cmpint (format.channels, ==, picture->channels);
  for (int y = 0; y < picture->rect.height; y++)
    {
      guint8 *row = get_pixel (&packed->image, 0, y);

      for (int i = 0; i < picture->rect.width * picture->channels; i++)
        {
          Sample sample = encode (format.sample, picture_at (picture, 0, y)[i]);

          memcpy (row + i * bytes, &sample, bytes);
        }
    }
  return packed;
}

Picture *
picture_unpack (const ResplineImage *image)
{
  Picture *picture = picture_new (image->rect, image->format.channels);
  gsize bytes = respline_format_get_bytes (&image->format) / picture->channels;

  for (int y = 0; y < picture->rect.height; y++)
    {
      const guint8 *row = get_pixel (image, 0, y);

      for (int i = 0; i < picture->rect.width * picture->channels; i++)
        {
          Sample sample = { .wide = 0 };

          memcpy (&sample, row + i * bytes, bytes);
          picture_at (picture, 0, y)[i] = decode (image->format.sample, sample);
        }
    }
  return picture;
}

void
image_copy (const ResplineImage *from, const ResplineImage *to, ResplineRect rect)
{
  g_assert_true (rect_contains (from->rect, rect));
  g_assert_true (rect_contains (to->rect, rect));
  for (int y = rect.y; y < rect.y + rect.height; y++)
    memcpy (get_pixel (to, rect.x - to->rect.x, y - to->rect.y),
            get_pixel (from, rect.x - from->rect.x, y - from->rect.y),
            (gsize) rect.width * respline_format_get_bytes (&from->format));
}

/* Rectangles */

gboolean
rect_contains (ResplineRect outer, ResplineRect inner)
{
  return inner.width == 0 || inner.height == 0 ||
         (inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
          inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height);
}

ResplineRect
rect_new_random_part (GRand *random, ResplineRect whole)
{
  int x = g_rand_int_range (random, 0, whole.width);
  int y = g_rand_int_range (random, 0, whole.height);
  int width = g_rand_int_range (random, 0, whole.width - x) + 1;
  int height = g_rand_int_range (random, 0, whole.height - y) + 1;

  return (ResplineRect){ whole.x + x, whole.y + y, width, height };
}
