/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The compiler's vector types at the width of the instruction set that is being built. */

#pragma once

#include "loops.h"

#include <string.h>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define EACH_OF_4(f, at, s) f ((at), s), f ((at) + 1, s), f ((at) + 2, s), f ((at) + 3, s)

#if defined(__AVX512F__)
#define LANES 16
#define EACH_LANE(f, s)                                                                            \
  EACH_OF_4 (f, 0, s), EACH_OF_4 (f, 4, s), EACH_OF_4 (f, 8, s), EACH_OF_4 (f, 12, s)
#elif defined(__AVX2__)
#define LANES 8
#define EACH_LANE(f, s) EACH_OF_4 (f, 0, s), EACH_OF_4 (f, 4, s)
#else
#define LANES 4
#define EACH_LANE(f, s) EACH_OF_4 (f, 0, s)
#endif

/* The build names the set, since its own flags may widen even the baseline. */
#define JOIN(name, set) respline_##name##_##set
#define EXPAND_AND_JOIN(name, set) JOIN (name, set)
#define EXPORTED(name) EXPAND_AND_JOIN (name, RESPLINE_SIMD_SET)

/* A loop body is written once with its sizes as arguments, and inlined with constants for them. */
#define TEMPLATE static inline __attribute__ ((always_inline))
#define UNROLL _Pragma ("GCC unroll 24")

#define EACH_CHANNEL(c)                                                                            \
  UNROLL                                                                                           \
  for (int (c) = 0; (c) < channels; (c)++)

/* The most vectors of a row that a loop keeps in registers at once. */
#define WIDE 4

/* Runs `step (..., at, vectors)` over `length` floats, `wide` vectors at a time while it can. */
#define ALONG(length, wide, step, ...)                                                             \
  do                                                                                               \
    {                                                                                              \
      int at = 0;                                                                                  \
      for (; at + (wide) *LANES <= (length); at += (wide) *LANES)                                  \
        step (__VA_ARGS__, at, wide);                                                              \
      for (; at < (length); at += LANES)                                                           \
        step (__VA_ARGS__, at, 1);                                                                 \
    }                                                                                              \
  while (0)

#define EACH_VECTOR(v)                                                                             \
  UNROLL                                                                                           \
  for (ptrdiff_t (v) = 0; (v) < vectors; (v)++)

#define MANTISSA_BITS 23

/* Calls `body (..., channels)` with the variable `channels` as a constant. */
#define WITH_CONSTANT_CHANNELS(body, ...)                                                          \
  (channels == 4   ? body (__VA_ARGS__, 4)                                                         \
   : channels == 3 ? body (__VA_ARGS__, 3)                                                         \
   : channels == 1 ? body (__VA_ARGS__, 1)                                                         \
   : channels == 2 ? body (__VA_ARGS__, 2)                                                         \
                   : body (__VA_ARGS__, 5))

typedef float Vector __attribute__ ((vector_size (4 * LANES)));
typedef int32_t Mask __attribute__ ((vector_size (4 * LANES)));
typedef float Quad __attribute__ ((vector_size (16)));

typedef Vector LooseVector __attribute__ ((aligned (1), may_alias));
typedef Quad LooseQuad __attribute__ ((aligned (1), may_alias));

#define OWN_LANE(lane, unused) (lane)
#define LANE_NUMBERS ((Mask){ EACH_LANE (OWN_LANE, 0) })

/* Lane i of the result is lane pick (i, s) of a and b laid end to end. */
#ifdef __clang__
#define SHUFFLE(a, b, pick, s) __builtin_shufflevector (a, b, EACH_LANE (pick, s))
#else
#define SHUFFLE(a, b, pick, s) __builtin_shuffle (a, b, (Mask){ EACH_LANE (pick, s) })
#endif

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

TEMPLATE Vector
load (const float *from)
{
  return *(const LooseVector *) from;
}

/* For a value that is used several times, which GCC would otherwise load for each use. */
TEMPLATE Vector
load_once (const float *from)
{
  Vector value = load (from);

#ifdef __SSE2__
  __asm__("" : "+v"(value));
#endif
  return value;
}

TEMPLATE void
store (float *to, Vector value)
{
  *(LooseVector *) to = value;
}

TEMPLATE Vector
splat (float value)
{
  return value - (Vector){ 0 };
}

TEMPLATE Vector
choose (Mask mask, Vector yes, Vector no)
{
  return (Vector) ((mask & (Mask) yes) | (~mask & (Mask) no));
}

TEMPLATE Quad
quad_load (const float *from)
{
  return *(const LooseQuad *) from;
}

TEMPLATE void
quad_store (float *to, Quad value)
{
  *(LooseQuad *) to = value;
}

/* GCC does not find the one instruction by itself. */
TEMPLATE Vector
repeat_quad (const float *from)
{
#if LANES == 16
  return _mm512_broadcast_f32x4 (quad_load (from));
#elif LANES == 8
  return _mm256_broadcast_ps ((const __m128 *) from);
#else
  return quad_load (from);
#endif
}

/* The vector extensions have no minimum or maximum. */
#if defined(__SSE2__)
#define quad_min _mm_min_ps
#define quad_max _mm_max_ps
#elif defined(__aarch64__)
#define quad_min vminq_f32
#define quad_max vmaxq_f32
#else
#define quad_min(a, b) choose ((a) < (b), a, b)
#define quad_max(a, b) choose ((a) > (b), a, b)
#endif

#if LANES == 16
#define vector_min _mm512_min_ps
#define vector_max _mm512_max_ps
#elif LANES == 8
#define vector_min _mm256_min_ps
#define vector_max _mm256_max_ps
#else
#define vector_min quad_min
#define vector_max quad_max
#endif

/* To an aligned address. */
#if LANES == 16
#define store_past_cache _mm512_stream_ps
#elif LANES == 8
#define store_past_cache _mm256_stream_ps
#elif defined(__SSE2__)
#define store_past_cache _mm_stream_ps
#else
#define store_past_cache store
#endif

TEMPLATE Vector
clamp (Vector value, Vector low, Vector high)
{
  return vector_min (vector_max (value, low), high);
}

typedef struct
{
  Vector low;
  Vector high;
} Range;

TEMPLATE Range
between (Vector a, Vector b)
{
  return (Range){ vector_min (a, b), vector_max (a, b) };
}

TEMPLATE Range
join (Range a, Range b)
{
  return (Range){ vector_min (a.low, b.low), vector_max (a.high, b.high) };
}
