/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Loops between stored pixels and the premultiplied floats that are resampled.
 * The plain loops here are left to the compiler's vectorizer, which also handles their ends. */

#include "vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef uint16_t LooseU16 __attribute__ ((aligned (1), may_alias));
typedef uint32_t LooseU32 __attribute__ ((aligned (1), may_alias));
typedef float LooseFloat __attribute__ ((aligned (1), may_alias));
typedef double LooseDouble __attribute__ ((aligned (1), may_alias));

#define MANTISSA_BITS 23
#define BITS_OF_ONE 0x3f800000U

/* A half has 10 bits of mantissa, and an exponent whose bias is 112 less than a float's. */
#define HALF_SHIFT 13
#define HALF_BIAS (112U << MANTISSA_BITS)
#define HALF_SIGN 0x8000U
#define HALF_SMALLEST_NORMAL 0x0400U
#define HALF_INFINITY 0x7c00U
#define HALF_MAX 65504.F

/* Less alpha than this is rounding noise, and the colour under it means nothing. */
#define CLEAR 1e-9F

/* Rounding must not make an opaque image translucent; half a 16-bit code is let go. */
#define OPAQUE (1 - 0.5F / 65536)

TEMPLATE uint32_t
bits_of (float value)
{
  uint32_t bits;

  memcpy (&bits, &value, sizeof bits);
  return bits;
}

TEMPLATE float
float_of (uint32_t bits)
{
  float value;

  memcpy (&value, &bits, sizeof value);
  return value;
}

TEMPLATE float
bound (float value, float low, float high)
{
  value = value > low ? value : low;
  return value < high ? value : high;
}

/* One NaN or infinity would spread along a whole line of a recursive filter. */
TEMPLATE float
make_finite (float value)
{
  float stand_in = value > 0 ? 1.F : 0.F;

  return fabsf (value) <= FLT_MAX ? bound (value, -RESPLINE_HUGE, RESPLINE_HUGE) : stand_in;
}

static void
unpack_u8 (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = (float) ((const uint8_t *) from)[i] * (1.F / UINT8_MAX);
}

static void
unpack_u16 (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = (float) ((const LooseU16 *) from)[i] * (1.F / UINT16_MAX);
}

static void
unpack_u32 (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = (float) ((const LooseU32 *) from)[i] * 0x1p-32F;
}

static void
unpack_float (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = make_finite (((const LooseFloat *) from)[i]);
}

static void
unpack_double (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = make_finite ((float) ((const LooseDouble *) from)[i]);
}

static void
unpack_half (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    {
      uint32_t half = ((const LooseU16 *) from)[i];
      uint32_t size = half & ~HALF_SIGN;
      float value = size < HALF_SMALLEST_NORMAL ? (float) (int) size * 0x1p-24F
                                                : float_of ((size << HALF_SHIFT) + HALF_BIAS);

      value = half & HALF_SIGN ? -value : value;
      to[i] = size < HALF_INFINITY ? value : (float) (half == HALF_INFINITY);
    }
}

/* The nearest integer to a value from 0 to 2^22: adding 2^23 leaves it in the mantissa. */
TEMPLATE uint32_t
round_small (float value)
{
  return bits_of (value + 0x1p23F) - bits_of (0x1p23F);
}

static void
pack_u8 (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((uint8_t *) to)[i] = (uint8_t) round_small (bound (from[i], 0, 1) * UINT8_MAX);
}

static void
pack_u16 (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((LooseU16 *) to)[i] = (uint16_t) round_small (bound (from[i], 0, 1) * UINT16_MAX);
}

static void
pack_u32 (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((LooseU32 *) to)[i] = (uint32_t) llrint ((double) bound (from[i], 0, 1) * UINT32_MAX);
}

static void
pack_float (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((LooseFloat *) to)[i] = bound (from[i], -FLT_MAX, FLT_MAX);
}

static void
pack_double (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((LooseDouble *) to)[i] = from[i];
}

static void
pack_half (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    {
      float size = bound (fabsf (from[i]), 0, HALF_MAX);
      uint32_t normal = (bits_of (size) - HALF_BIAS + (1U << (HALF_SHIFT - 1))) >> HALF_SHIFT;
      uint32_t half = size < 0x1p-14F ? round_small (size * 0x1p24F) : normal;

      ((LooseU16 *) to)[i] = (uint16_t) (half | (from[i] < 0 ? HALF_SIGN : 0));
    }
}

#define EACH_CHANNEL(c)                                                                            \
  UNROLL                                                                                           \
  for (int c = 0; (c) < channels; (c)++)

TEMPLATE void
look_up (float *restrict to, const void *restrict from, int pixels, const float *const *tables,
         bool deep, int channels)
{
  const float *table[5];

  EACH_CHANNEL (c)
    table[c] = tables[c];
  for (ptrdiff_t i = 0; i < pixels * channels; i += channels)
    EACH_CHANNEL (c)
      to[i + c] =
          table[c][deep ? ((const LooseU16 *) from)[i + c] : ((const uint8_t *) from)[i + c]];
}

static void
look_up_u8 (float *to, const void *from, int pixels, int channels, const float *const *tables)
{
  WITH_CONSTANT_CHANNELS (look_up, to, from, pixels, tables, false);
}

static void
look_up_u16 (float *to, const void *from, int pixels, int channels, const float *const *tables)
{
  WITH_CONSTANT_CHANNELS (look_up, to, from, pixels, tables, true);
}

/* Where a value falls in an inverse table, with the rest of its mantissa below. */
TEMPLATE uint32_t
place_in_table (float value, uint32_t octaves)
{
  const uint32_t lowest = BITS_OF_ONE - (octaves << MANTISSA_BITS);

  return bits_of (bound (value, float_of (lowest), 1)) - lowest;
}

enum
{
  /* The values that go between a vector loop and a loop of look-ups; whole pixels of any size. */
  BATCH = 960
};

TEMPLATE void
look_back_bytes (uint8_t *restrict to, const uint32_t *restrict places, int count,
                 const void *const *tables, int channels)
{
  const uint8_t *table[5];

  EACH_CHANNEL (c)
    table[c] = tables[c];
  for (ptrdiff_t i = 0; i < count; i += channels)
    EACH_CHANNEL (c)
      to[i + c] = table[c][places[i + c]];
}

static void
look_back_u8 (void *to, const float *from, int pixels, int channels, const void *const *tables)
{
  for (int done = 0; done < pixels * channels; done += BATCH)
    {
      int count = pixels * channels - done < BATCH ? pixels * channels - done : BATCH;
      uint32_t places[BATCH];

      for (int i = 0; i < count; i++)
        places[i] = place_in_table (from[done + i], RESPLINE_U8_OCTAVES) >>
                    (MANTISSA_BITS - RESPLINE_U8_BITS);
      WITH_CONSTANT_CHANNELS (look_back_bytes, (uint8_t *) to + done, places, count, tables);
    }
}

TEMPLATE void
look_back_pairs (float (*restrict pairs)[2], const uint32_t *restrict places, int count,
                 const void *const *tables, int channels)
{
  const float *table[5];

  EACH_CHANNEL (c)
    table[c] = tables[c];
  for (ptrdiff_t i = 0; i < count; i += channels)
    EACH_CHANNEL (c)
      memcpy (pairs[i + c], table[c] + (places[i + c] >> (MANTISSA_BITS - RESPLINE_U16_BITS)),
              sizeof pairs[0]);
}

static void
look_back_u16 (void *to, const float *from, int pixels, int channels, const void *const *tables)
{
  const uint32_t step = 1U << (MANTISSA_BITS - RESPLINE_U16_BITS);

  for (int done = 0; done < pixels * channels; done += BATCH)
    {
      int count = pixels * channels - done < BATCH ? pixels * channels - done : BATCH;
      uint32_t places[BATCH];
      float pairs[BATCH][2];

      for (int i = 0; i < count; i++)
        places[i] = place_in_table (from[done + i], RESPLINE_U16_OCTAVES);
      WITH_CONSTANT_CHANNELS (look_back_pairs, pairs, places, count, tables);
      for (int i = 0; i < count; i++)
        {
          float share = (float) (int) (places[i] % step) / (float) step;

          ((LooseU16 *) to)[done + i] =
              (uint16_t) round_small (pairs[i][0] + share * (pairs[i][1] - pairs[i][0]));
        }
    }
}

typedef enum
{
  PREMULTIPLY,
  UNPREMULTIPLY,
  BOUND_ALPHA,
} AlphaChange;

/* Returns what the colours are multiplied by, and leaves the new alpha in `alpha`. */
TEMPLATE Vector
change_alpha (AlphaChange change, Vector *alpha)
{
  const Vector old = *alpha;
  const Vector zero = splat (0);
  const Vector one = splat (1);

  if (change == PREMULTIPLY)
    return *alpha = clamp (old, zero, one);

  *alpha = choose (old > OPAQUE, one, choose (old > CLEAR, old, zero));
  if (change == UNPREMULTIPLY)
    return choose (old > CLEAR, one / old, zero);
  return choose (old > OPAQUE, one / old, choose (old < 0, zero, one));
}

#define LAST_OF_PIXEL(i, channels) ((i) | ((channels) -1))
#define LAST_FROM_SECOND(i, channels) ((i) == LAST_OF_PIXEL (i, channels) ? LANES + (i) : (i))

/* For two and four channels, where a vector holds whole pixels. Returns the pixels done. */
TEMPLATE int
change_whole_vectors (AlphaChange change, float *row, int pixels, int channels)
{
  int done = 0;

  for (; done + LANES / channels <= pixels; done += LANES / channels, row += LANES)
    {
      Vector value = load (row);
      Vector alpha = channels == 4 ? SHUFFLE (value, value, LAST_OF_PIXEL, 4)
                                   : SHUFFLE (value, value, LAST_OF_PIXEL, 2);

      value *= change_alpha (change, &alpha);
      store (row, channels == 4 ? SHUFFLE (value, alpha, LAST_FROM_SECOND, 4)
                                : SHUFFLE (value, alpha, LAST_FROM_SECOND, 2));
    }
  return done;
}

TEMPLATE void
change_pixels (AlphaChange change, float *row, int pixels, int channels)
{
  int done = channels % 2 == 0 ? change_whole_vectors (change, row, pixels, channels) : 0;

  for (; done < pixels; done += LANES)
    {
      float *pixel = row + (ptrdiff_t) done * channels;
      int count = pixels - done < LANES ? pixels - done : LANES;
      Vector alpha = splat (1);
      Vector factor;

      for (int i = 0; i < count; i++)
        alpha[i] = pixel[(i + 1) * channels - 1];
      factor = change_alpha (change, &alpha);
      for (int i = 0; i < count; i++, pixel += channels)
        EACH_CHANNEL (c)
          pixel[c] = c < channels - 1 ? pixel[c] * factor[i] : alpha[i];
    }
}

static void
premultiply (float *row, int pixels, int channels)
{
  WITH_CONSTANT_CHANNELS (change_pixels, PREMULTIPLY, row, pixels);
}

static void
unpremultiply (float *row, int pixels, int channels)
{
  WITH_CONSTANT_CHANNELS (change_pixels, UNPREMULTIPLY, row, pixels);
}

static void
bound_alpha (float *row, int pixels, int channels)
{
  WITH_CONSTANT_CHANNELS (change_pixels, BOUND_ALPHA, row, pixels);
}

static void
add_alpha (float *to, const float *from, int pixels, int channels)
{
  for (int i = 0; i < pixels; i++, from += channels, to += channels + 1)
    {
      quad_store (to, quad_load (from));
      to[channels] = 1;
    }
}

const ResplinePixelLoops EXPORTED (pixel_loops) = {
  .unpack = { unpack_u8, unpack_u16, unpack_float, unpack_half, unpack_u32, unpack_double },
  .pack = { pack_u8, pack_u16, pack_float, pack_half, pack_u32, pack_double },
  .look_up = { look_up_u8, look_up_u16 },
  .look_back = { look_back_u8, look_back_u16 },
  .premultiply = premultiply,
  .unpremultiply = unpremultiply,
  .bound_alpha = bound_alpha,
  .add_alpha = add_alpha,
};
