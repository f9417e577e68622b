/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The loops between stored pixels and floats. */

#include "trial.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum
{
  U8,
  U16,
  FLOAT,
  HALF,
  U32,
  DOUBLE,
  SAMPLES
};

static const gsize sample_bytes[SAMPLES] = { 1, 2, 4, 2, 4, 8 };

static double
half_to_double (guint16 half)
{
  int exponent = half >> 10 & 31;
  int mantissa = half & 1023;
  double size = exponent == 0 ? ldexp (mantissa, -24) : ldexp (1024 + mantissa, exponent - 25);

  if (exponent == 31)
    size = mantissa ? NAN : INFINITY;
  return half >> 15 ? -size : size;
}

static double
read_sample (int sample, const guint8 *samples, gsize index)
{
  union
  {
    guint8 u8;
    guint16 u16;
    guint32 u32;
    float single;
    double twice;
  } value = { .twice = 0 };

  memcpy (&value, samples + index * sample_bytes[sample], sample_bytes[sample]);
  switch (sample)
    {
    case U8:
      return value.u8 / 255.0;
    case U16:
      return value.u16 / 65535.0;
    case U32:
      return value.u32 / 4294967295.0;
    case HALF:
      return half_to_double (value.u16);
    case FLOAT:
      return value.single;
    default:
      return (float) value.twice;
    }
}

/* Random bytes, at any address. */
static guint8 *
new_samples (Trial *trial, int sample, int count)
{
  gsize size = count * sample_bytes[sample];
  guint8 *bytes = new_bytes (trial, size + pick (trial, 0, 1));

  for (gsize i = 0; i < size; i++)
    bytes[i] = (guint8) pick (trial, 0, 255);
  return bytes;
}

static void
check_unpack (Trial *trial)
{
  for (int sample = 0; sample < SAMPLES; sample++)
    {
      int count = pick (trial, 0, 300);
      guint8 *from = new_samples (trial, sample, count);
      float *got = new_floats (trial, count);

      trial->loops->pixels->unpack[sample](got, from, count);
      for (int i = 0; i < count; i++)
        {
          double value = read_sample (sample, from, i);
          double want = isfinite (value) ? CLAMP (value, -RESPLINE_HUGE, RESPLINE_HUGE) : value > 0;

          g_assert_cmpfloat (fabs (got[i] - want), <=, FLT_EPSILON * fabs (want));
        }
    }
}

static void
check_pack (Trial *trial)
{
  static const double half_steps[SAMPLES] = { 0.5001 / 255, 0.505 / 65535, 0, 0x1p-11, 0x1p-32, 0 };

  for (int sample = 0; sample < SAMPLES; sample++)
    {
      gboolean integer = sample == U8 || sample == U16 || sample == U32;
      int count = pick (trial, 0, 300);
      float *from = new_floats (trial, count);
      guint8 *got = new_samples (trial, sample, count);

      for (int i = 0; i < count; i += 3)
        from[i] = ldexpf (from[i], pick (trial, -28, 15));
      trial->loops->pixels->pack[sample](got, from, count);
      for (int i = 0; i < count; i++)
        {
          double want = integer ? CLAMP (from[i], 0, 1) : from[i];
          double scale = integer ? 1 : fmax (fabs (want), 0x1p-14);

          g_assert_cmpfloat (fabs (read_sample (sample, got, i) - want), <=,
                             half_steps[sample] * scale);
        }
    }
}

static void
check_look_up (Trial *trial)
{
  int sample = pick (trial, 0, 7) ? U8 : U16;
  int codes = sample == U8 ? 256 : 65536;
  int channels = pick (trial, 1, 5);
  int pixels = pick (trial, 0, 100);
  float **tables = new_rows (trial, channels, codes);
  guint8 *from = new_samples (trial, sample, pixels * channels);
  float *got = new_floats (trial, pixels * channels);

  trial->loops->curves->look_up[sample](got, from, pixels, channels, READ_ONLY (tables));
  for (int i = 0; i < pixels * channels; i++)
    g_assert_cmpfloat (got[i], ==,
                       tables[i % channels][lrint (read_sample (sample, from, i) * (codes - 1))]);
}

static double
place_of (float value, int octaves, int bits)
{
  int exponent;
  double mantissa = frexp (CLAMP (value, ldexp (1, -octaves), 1), &exponent);

  return ldexp (exponent - 1 + octaves + 2 * mantissa - 1, bits);
}

static void
check_look_back (Trial *trial)
{
  int channels = pick (trial, 1, 5);
  int pixels = pick (trial, 0, 500);
  float *from = new_floats (trial, pixels * channels);
  guint8 *bytes = new_samples (trial, U8, (RESPLINE_U8_OCTAVES << RESPLINE_U8_BITS) + channels);
  float *codes = new_floats (trial, (RESPLINE_U16_OCTAVES << RESPLINE_U16_BITS) + 1 + channels);
  guint8 *got[] = { new_samples (trial, U8, pixels * channels),
                    new_samples (trial, U16, pixels * channels) };
  const void *tables[2][5];

  for (int i = 0; i < (RESPLINE_U16_OCTAVES << RESPLINE_U16_BITS) + 1 + channels; i++)
    codes[i] = 1000 + 1000 * codes[i];
  for (int c = 0; c < channels; c++)
    {
      tables[U8][c] = bytes + c;
      tables[U16][c] = codes + c;
    }
  for (int sample = U8; sample <= U16; sample++)
    trial->loops->curves->look_back[sample](got[sample], from, pixels, channels, tables[sample]);

  for (int i = 0; i < pixels * channels; i++)
    {
      int slot = (int) place_of (from[i], RESPLINE_U8_OCTAVES, RESPLINE_U8_BITS);
      double place = place_of (from[i], RESPLINE_U16_OCTAVES, RESPLINE_U16_BITS);
      const float *pair = codes + i % channels + (int) place;

      g_assert_cmpint (got[U8][i], ==, bytes[i % channels + slot]);
      g_assert_cmpfloat_with_epsilon (read_sample (U16, got[U16], i) * 65535,
                                      pair[0] + fmod (place, 1) * (pair[1] - pair[0]), 0.501);
    }
}

static void
check_alpha (Trial *trial)
{
  const ResplinePixelLoops *loops = trial->loops->pixels;
  const ResplineAlphaFunc changes[] = { loops->premultiply, loops->unpremultiply,
                                        loops->bound_alpha };

  for (gsize change = 0; change < G_N_ELEMENTS (changes); change++)
    {
      int channels = pick (trial, 1, 5);
      int pixels = pick (trial, 1, 70);
      float *got = new_floats (trial, pixels * channels);
      g_autofree float *from = g_memdup2 (got, sizeof (float) * pixels * channels);

      changes[change](got, pixels, channels);
      for (int i = 0; i < pixels * channels; i++)
        {
          double alpha = from[i - i % channels + channels - 1];
          double bounded = CLAMP (alpha, 0, 1);
          double factors[] = { bounded, alpha > 0 ? 1 / alpha : 0, bounded / alpha };
          double want = i % channels == channels - 1 ? bounded : from[i] * factors[change];

          g_assert_cmpfloat (fabs (got[i] - want), <=, 1e-5 * fabs (want));
        }
    }
}

static void
check_add_alpha (Trial *trial)
{
  int channels = pick (trial, 1, 4);
  int pixels = pick (trial, 0, 70);
  float *from = new_floats (trial, pixels * channels + 3);
  float *got = new_floats (trial, pixels * (channels + 1) + 3);

  trial->loops->pixels->add_alpha (got, from, pixels, channels);
  for (int i = 0; i < pixels; i++)
    for (int c = 0; c <= channels; c++)
      g_assert_cmpfloat (got[i * (channels + 1) + c], ==,
                         c < channels ? from[i * channels + c] : 1);
}

static void
check_stream (Trial *trial)
{
  int bytes = pick (trial, 0, 600);
  guint8 *from = new_samples (trial, U8, bytes);
  guint8 *got = new_samples (trial, U8, bytes);

  trial->loops->pixels->stream (got, from, bytes);
  g_assert_cmpmem (got, bytes, from, bytes);
}

const Check pixel_checks[] = {
  { "unpack", check_unpack },   { "pack", check_pack },
  { "look-up", check_look_up }, { "look-back", check_look_back },
  { "alpha", check_alpha },     { "add-alpha", check_add_alpha },
  { "stream", check_stream },   { NULL },
};
