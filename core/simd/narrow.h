/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Between 8- or 16-bit integers in memory and 32-bit lanes. On x86 these take intrinsics, since
 * GCC makes a dozen instructions of __builtin_convertvector() where one or two will do. */

#pragma once

#include "vector.h"

#include <string.h>

typedef uint8_t Bytes __attribute__ ((vector_size (LANES), aligned (1), may_alias));
typedef uint16_t Words __attribute__ ((vector_size (2 * LANES), aligned (1), may_alias));

TEMPLATE Mask
load_u8 (const void *from)
{
#if LANES == 16
  return (Mask) _mm512_cvtepu8_epi32 (_mm_loadu_si128 (from));
#elif LANES == 8
  return (Mask) _mm256_cvtepu8_epi32 (_mm_loadl_epi64 (from));
#elif defined(__SSE2__)
  const __m128i zero = _mm_setzero_si128 ();

  return (Mask) _mm_unpacklo_epi16 (_mm_unpacklo_epi8 (_mm_loadu_si32 (from), zero), zero);
#else
  return __builtin_convertvector(__builtin_convertvector(*(const Bytes *) from, Words), Mask);
#endif
}

TEMPLATE Mask
load_u16 (const void *from)
{
#if LANES == 16
  return (Mask) _mm512_cvtepu16_epi32 (_mm256_loadu_si256 (from));
#elif LANES == 8
  return (Mask) _mm256_cvtepu16_epi32 (_mm_loadu_si128 (from));
#else
  return __builtin_convertvector(*(const Words *) from, Mask);
#endif
}

/* The lanes are within the range of the narrow type. */
TEMPLATE void
store_u16 (void *to, Mask lanes)
{
#if LANES == 8
  _mm_storeu_si128 (to, _mm_packus_epi32 (_mm256_castsi256_si128 ((__m256i) lanes),
                                          _mm256_extracti128_si256 ((__m256i) lanes, 1)));
#else
  *(Words *) to = __builtin_convertvector(lanes, Words);
#endif
}

TEMPLATE void
store_u8 (void *to, Mask lanes)
{
#if LANES == 16
  _mm_storeu_si128 (to, _mm512_cvtepi32_epi8 ((__m512i) lanes));
#elif LANES == 8
  __m128i words;

  store_u16 (&words, lanes);
  _mm_storel_epi64 (to, _mm_packus_epi16 (words, words));
#elif defined(__SSE2__)
  __m128i words = _mm_packs_epi32 ((__m128i) lanes, (__m128i) lanes);

  _mm_storeu_si32 (to, _mm_packus_epi16 (words, words));
#else
  *(Bytes *) to = __builtin_convertvector(__builtin_convertvector(lanes, Words), Bytes);
#endif
}

/* Runs `step (to, from)`, which converts one vector, over `count` samples of the given sizes. The
 * last few go through a copy, so nothing past them is touched. */
TEMPLATE void
convert (void (*step) (void *, const void *), void *to, size_t to_size, const void *from,
         size_t from_size, size_t count)
{
  size_t done = 0;

  _Pragma ("GCC unroll 4") for (; done + LANES <= count; done += LANES)
      step ((char *) to + done * to_size, (const char *) from + done * from_size);

  if (done < count)
    {
      Vector in = { 0 };
      Vector out;

      memcpy (&in, (const char *) from + done * from_size, (count - done) * from_size);
      step (&out, &in);
      memcpy ((char *) to + done * to_size, &out, (count - done) * to_size);
    }
}
