/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Loops between stored pixels and the premultiplied floats that are resampled.
 * The rarer types have plain loops, which are left to the compiler's vectorizer. */

#include "narrow.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef uint16_t LooseU16 __attribute__ ((aligned (1), may_alias));
typedef uint32_t LooseU32 __attribute__ ((aligned (1), may_alias));

typedef double LooseDouble __attribute__ ((aligned (1), may_alias));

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

TEMPLATE float
bound (float value, float low, float high)
{
  value = value > low ? value : low;
  return value < high ? value : high;
}

TEMPLATE void
unpack_u8_step (void *to, const void *from)
{
  store (to, __builtin_convertvector(load_u8 (from), Vector) * (1.F / UINT8_MAX));
}

static void
unpack_u8 (float *to, const void *from, int count)
{
  convert (unpack_u8_step, to, sizeof (float), from, sizeof (uint8_t), count);
}

TEMPLATE void
unpack_u16_step (void *to, const void *from)
{
  store (to, __builtin_convertvector(load_u16 (from), Vector) * (1.F / UINT16_MAX));
}

static void
unpack_u16 (float *to, const void *from, int count)
{
  convert (unpack_u16_step, to, sizeof (float), from, sizeof (uint16_t), count);
}

static void
unpack_u32 (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = (float) ((const LooseU32 *) from)[i] * 0x1p-32F;
}

/* One NaN or infinity would spread along a whole line of a recursive filter. */
TEMPLATE void
unpack_float_step (void *to, const void *from)
{
  Vector value = load (from);
  Vector stand_in = choose (value > 0, splat (1), splat (0));

  store (to, choose ((Vector) ((Mask) value & INT32_MAX) <= FLT_MAX,
                     clamp (value, splat (-RESPLINE_HUGE), splat (RESPLINE_HUGE)), stand_in));
}

static void
unpack_float (float *to, const void *from, int count)
{
  convert (unpack_float_step, to, sizeof (float), from, sizeof (float), count);
}

static void
unpack_double (float *restrict to, const void *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    to[i] = (float) ((const LooseDouble *) from)[i];
  unpack_float (to, to, count);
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

/* The nearest integers, to values that are not negative. */
TEMPLATE Mask
round_lanes (Vector value)
{
  return __builtin_convertvector(value + 0.5F, Mask);
}

TEMPLATE void
pack_u8_step (void *to, const void *from)
{
  store_u8 (to, round_lanes (clamp (load (from), splat (0), splat (1)) * UINT8_MAX));
}

static void
pack_u8 (void *to, const float *from, int count)
{
  convert (pack_u8_step, to, sizeof (uint8_t), from, sizeof (float), count);
}

TEMPLATE void
pack_u16_step (void *to, const void *from)
{
  store_u16 (to, round_lanes (clamp (load (from), splat (0), splat (1)) * UINT16_MAX));
}

static void
pack_u16 (void *to, const float *from, int count)
{
  convert (pack_u16_step, to, sizeof (uint16_t), from, sizeof (float), count);
}

static void
pack_u32 (void *restrict to, const float *restrict from, int count)
{
  for (int i = 0; i < count; i++)
    ((LooseU32 *) to)[i] = (uint32_t) llrint ((double) bound (from[i], 0, 1) * UINT32_MAX);
}

static void
pack_float (void *to, const float *from, int count)
{
  if (to != from)
    memcpy (to, from, count * sizeof (float));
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
      uint32_t half = size < 0x1p-14F ? (uint32_t) (int) (size * 0x1p24F + 0.5F) : normal;

      ((LooseU16 *) to)[i] = (uint16_t) (half | (from[i] < 0 ? HALF_SIGN : 0));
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

TEMPLATE void
append_alpha (float *to, const float *from, int pixels, int channels)
{
  _Pragma ("GCC unroll 4") for (int i = 0; i < pixels; i++, from += channels, to += channels + 1)
  {
    Quad pixel = quad_load (from);

    if (channels < 4)
      pixel[channels] = 1;
    else
      to[channels] = 1;
    quad_store (to, pixel);
  }
}

static void
add_alpha (float *to, const float *from, int pixels, int channels)
{
  WITH_CONSTANT_CHANNELS (append_alpha, to, from, pixels);
}

static void
stream (void *to, const void *from, size_t bytes)
{
  const size_t line = RESPLINE_BAND * sizeof (float);
  size_t done = -(uintptr_t) to % line < bytes ? -(uintptr_t) to % line : bytes;

  memcpy (to, from, done);
  for (; done + line <= bytes; done += line)
    UNROLL
  for (size_t at = done; at < done + line; at += sizeof (Vector))
    store_past_cache ((float *) ((char *) to + at),
                      load ((const float *) ((const char *) from + at)));
  memcpy ((char *) to + done, (const char *) from + done, bytes - done);
}

const ResplinePixelLoops EXPORTED (pixel_loops) = {
  .unpack = { unpack_u8, unpack_u16, unpack_float, unpack_half, unpack_u32, unpack_double },
  .pack = { pack_u8, pack_u16, pack_float, pack_half, pack_u32, pack_double },
  .premultiply = premultiply,
  .unpremultiply = unpremultiply,
  .bound_alpha = bound_alpha,
  .add_alpha = add_alpha,
  .stream = stream,
};
