/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Loops that take codes through a tone curve's tables, and back. */

#include "narrow.h"

#define BITS_OF_ONE 0x3f800000

typedef uint16_t LooseU16 __attribute__ ((aligned (1), may_alias));

/* Look-ups copy a float's bits, since processors have more integer loads than vector ones. */
typedef uint32_t Bits __attribute__ ((may_alias));

/* Keeps the compiler from building a vector lane by lane, which takes twice as long. */
#define KEEP_SCALAR(value) __asm__("" : "+r"(value))

TEMPLATE void
look_up (float *restrict to, const void *restrict from, int pixels, const float *const *tables,
         bool deep, int channels)
{
  const Bits *table[5];

  EACH_CHANNEL (c)
    table[c] = (const Bits *) tables[c];
  _Pragma ("GCC unroll 4") for (ptrdiff_t i = 0; i < (ptrdiff_t) pixels * channels; i += channels)
      EACH_CHANNEL (c)
  {
    uint32_t bits =
        table[c][deep ? ((const LooseU16 *) from)[i + c] : ((const uint8_t *) from)[i + c]];

    KEEP_SCALAR (bits);
    ((Bits *) to)[i + c] = bits;
  }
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

/* Where values fall in an inverse table, with the rest of their mantissas below. */
TEMPLATE Mask
place_in_table (const void *values, int octaves)
{
  const Mask lowest = (Mask){ 0 } + (BITS_OF_ONE - (octaves << MANTISSA_BITS));

  return (Mask) clamp (load (values), (Vector) lowest, splat (1)) - lowest;
}

enum
{
  /* The values that go between a vector loop and a loop of look-ups: whole pixels of any size,
   * and whole vectors. */
  BATCH = 960,

  U16_SHIFT = MANTISSA_BITS - RESPLINE_U16_BITS,
};

TEMPLATE void
find_u8_slots (void *to, const void *from)
{
  store_u16 (to, place_in_table (from, RESPLINE_U8_OCTAVES) >> (MANTISSA_BITS - RESPLINE_U8_BITS));
}

TEMPLATE void
look_back_bytes (uint8_t *restrict to, const uint16_t *restrict slots, int count,
                 const void *const *tables, int channels)
{
  const uint8_t *table[5];

  EACH_CHANNEL (c)
    table[c] = tables[c];
  _Pragma ("GCC unroll 4") for (ptrdiff_t i = 0; i < count; i += channels) EACH_CHANNEL (c)
  {
    uint8_t code = table[c][slots[i + c]];

    KEEP_SCALAR (code);
    to[i + c] = code;
  }
}

static void
look_back_u8 (void *to, const float *from, int pixels, int channels, const void *const *tables)
{
  for (int done = 0; done < pixels * channels; done += BATCH)
    {
      int count = pixels * channels - done < BATCH ? pixels * channels - done : BATCH;
      uint16_t slots[BATCH];

      convert (find_u8_slots, slots, sizeof slots[0], from + done, sizeof (float), count);
      WITH_CONSTANT_CHANNELS (look_back_bytes, (uint8_t *) to + done, slots, count, tables);
    }
}

TEMPLATE void
find_u16_places (void *to, const void *from)
{
  store (to, (Vector) place_in_table (from, RESPLINE_U16_OCTAVES));
}

/* Fetches each slot's code and the next with one load. */
TEMPLATE void
look_back_pairs (float (*restrict pairs)[2], const int32_t *restrict places, int count,
                 const void *const *tables, int channels)
{
  const float *table[5];

  EACH_CHANNEL (c)
    table[c] = tables[c];
  for (ptrdiff_t i = 0; i < count; i += channels)
    EACH_CHANNEL (c)
      {
        uint64_t pair;

        memcpy (&pair, table[c] + (places[i + c] >> U16_SHIFT), sizeof pair);
        KEEP_SCALAR (pair);
        memcpy (pairs[i + c], &pair, sizeof pair);
      }
}

static void
look_back_u16 (void *to, const float *from, int pixels, int channels, const void *const *tables)
{
  for (int done = 0; done < pixels * channels; done += BATCH)
    {
      int count = pixels * channels - done < BATCH ? pixels * channels - done : BATCH;
      int32_t places[BATCH];
      float pairs[BATCH][2];

      convert (find_u16_places, places, sizeof places[0], from + done, sizeof (float), count);
      WITH_CONSTANT_CHANNELS (look_back_pairs, pairs, places, count, tables);
      for (int i = 0; i < count; i++)
        {
          float share = (float) (places[i] & ((1 << U16_SHIFT) - 1)) / (1 << U16_SHIFT);

          ((LooseU16 *) to)[done + i] =
              (uint16_t) (int) (pairs[i][0] + share * (pairs[i][1] - pairs[i][0]) + 0.5F);
        }
    }
}

const ResplineCurveLoops EXPORTED (curve_loops) = {
  .look_up = { look_up_u8, look_up_u16 },
  .look_back = { look_back_u8, look_back_u16 },
};
