/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Every inner loop, on every instruction set that this processor runs, against plain C in double
 * precision. Sizes are random. Each buffer ends at a page that may not be touched and starts after
 * a canary, so its alignment varies with its size and any overrun shows. */

#include "simd/loops.h"

#include <float.h>
#include <glib.h>
#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define ROUNDS 60
#define CANARY 0xa5
#define MAX_TAPS 150

typedef struct
{
  guint8 *mapping;
  gsize mapped;
  guint8 *start;
} Fenced;

typedef struct
{
  const ResplineLoops *loops;
  GRand *random;
  GArray *buffers;
} Trial;

static int
pick (Trial *trial, int low, int high)
{
  return g_rand_int_range (trial->random, low, high + 1);
}

static void *
new_bytes (Trial *trial, gsize size)
{
  gsize page = sysconf (_SC_PAGESIZE);
  Fenced fenced = { .mapped = (size / page + 3) * page };

  fenced.mapping =
      mmap (NULL, fenced.mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  g_assert_true (fenced.mapping != MAP_FAILED);
  memset (fenced.mapping, CANARY, fenced.mapped);
  g_assert_cmpint (mprotect (fenced.mapping + fenced.mapped - page, page, PROT_NONE), ==, 0);
  fenced.start = fenced.mapping + fenced.mapped - page - size;
  g_array_append_val (trial->buffers, fenced);
  return fenced.start;
}

static void
release_fenced (gpointer data)
{
  Fenced *fenced = data;

  for (int i = 1; i <= 256; i++)
    g_assert_cmpint (fenced->start[-i], ==, CANARY);
  munmap (fenced->mapping, fenced->mapped);
}

static float *
new_floats (Trial *trial, int count)
{
  float *values = new_bytes (trial, count * sizeof (float));

  for (int i = 0; i < count; i++)
    values[i] = (float) g_rand_double_range (trial->random, -0.25, 1.25);
  return values;
}

/* Lengths are whole vectors, so a gap between the rows is what varies their alignment. */
static float **
new_rows (Trial *trial, int count, int length)
{
  float **rows = new_bytes (trial, count * sizeof (float *));
  int stride = length + pick (trial, 0, 5);
  float *values = new_floats (trial, (count - 1) * stride + length);

  for (int i = 0; i < count; i++)
    rows[i] = values + (gsize) i * stride;
  return rows;
}

static int
pick_length (Trial *trial)
{
  return RESPLINE_BAND * pick (trial, 1, 11);
}

#define READ_ONLY(rows) ((const float *const *) (rows))

static void
check_sum (Trial *trial)
{
  int taps = pick (trial, 1, 24);
  int length = pick_length (trial);
  float **rows = new_rows (trial, taps, length);
  float *weights = new_floats (trial, taps);
  float *got = new_floats (trial, length);

  trial->loops->lines->sum (got, READ_ONLY (rows), weights, taps, length);
  for (int i = 0; i < length; i++)
    {
      double want = 0;

      for (int tap = 0; tap < taps; tap++)
        want += (double) weights[tap] * rows[tap][i];
      g_assert_cmpfloat_with_epsilon (got[i], want, 1e-5);
    }
}

static void
check_scatter (Trial *trial)
{
  int count = pick (trial, 1, 12);
  int started = pick (trial, 0, count);
  int length = pick_length (trial);
  float **rows = new_rows (trial, RESPLINE_GROUP, length);
  float **sums = new_rows (trial, count, length);
  float *weights = new_floats (trial, count * RESPLINE_GROUP);
  g_autofree double *want = g_new (double, (gsize) count *length);

  for (int i = 0; i < count * length; i++)
    {
      want[i] = i / length < started ? sums[i / length][i % length] : 0;
      for (int row = 0; row < RESPLINE_GROUP; row++)
        want[i] += (double) weights[i / length * RESPLINE_GROUP + row] * rows[row][i % length];
    }
  trial->loops->lines->scatter (sums, count, started, READ_ONLY (rows), weights, length);
  for (int i = 0; i < count * length; i++)
    g_assert_cmpfloat_with_epsilon (sums[i / length][i % length], want[i], 1e-5);
}

static void
check_extremes_and_limit (Trial *trial)
{
  int count = pick (trial, 1, 9);
  int length = pick_length (trial);
  float **lows = new_rows (trial, count, length);
  float **highs = new_rows (trial, count, length);
  float **got = new_rows (trial, 3, length);
  g_autofree float *values = g_memdup2 (got[2], length * sizeof (float));

  trial->loops->lines->extremes (got[0], got[1], READ_ONLY (lows), READ_ONLY (highs), count,
                                 length);
  trial->loops->lines->limit (got[2], READ_ONLY (lows), READ_ONLY (highs), count, length);
  for (int i = 0; i < length; i++)
    {
      float low = INFINITY;
      float high = -INFINITY;

      for (int row = 0; row < count; row++)
        {
          low = fminf (low, lows[row][i]);
          high = fmaxf (high, highs[row][i]);
        }
      g_assert_cmpfloat (got[0][i], ==, low);
      g_assert_cmpfloat (got[1][i], ==, high);
      g_assert_cmpfloat (got[2][i], ==, fminf (fmaxf (values[i], low), high));
    }
}

static void
check_cells (Trial *trial)
{
  int channels = pick (trial, 1, 5);
  int length = pick_length (trial);
  float **rows = new_rows (trial, 4, length + 3 * channels);
  float **got = new_rows (trial, 2, length);
  g_autofree float *wide_low = g_memdup2 (got[0], length * sizeof (float));
  g_autofree float *wide_high = g_memdup2 (got[1], length * sizeof (float));

  for (int y = 0; y < 4; y++)
    rows[y] += channels;
  trial->loops->lines->narrow_to_cells (got[0], got[1], READ_ONLY (rows), channels, length);

  for (int i = 0; i < length; i++)
    {
      /* Of the corners, and of their second differences across and down. */
      double low[3] = { INFINITY, INFINITY, INFINITY };
      double high[3] = { -INFINITY, -INFINITY, -INFINITY };

      for (int y = 1; y <= 2; y++)
        for (int x = i; x <= i + channels; x += channels)
          {
            double values[3] = { rows[y][x],
                                 rows[y][x - channels] - 2.0 * rows[y][x] + rows[y][x + channels],
                                 rows[y - 1][x] - 2.0 * rows[y][x] + rows[y + 1][x] };

            for (int k = 0; k < 3; k++)
              {
                low[k] = fmin (low[k], values[k]);
                high[k] = fmax (high[k], values[k]);
              }
          }
      g_assert_cmpfloat_with_epsilon (
          got[0][i], fmax (wide_low[i], low[0] - fmax (low[1], 0) - fmax (low[2], 0)), 1e-6);
      g_assert_cmpfloat_with_epsilon (
          got[1][i], fmin (wide_high[i], high[0] - fmin (high[1], 0) - fmin (high[2], 0)), 1e-6);
    }
}

/* Before its start, a line is taken to have always had its first value. */
static void
recurse_and_reverse (const ResplineRecursion *recursion, double *line, int count)
{
  g_autofree double *out = g_new (double, count);

  for (int n = 0; n < count; n++)
    {
      out[n] = 0;
      for (int k = 0; k <= recursion->zeros; k++)
        out[n] += recursion->forward[k] * line[MAX (n - k, 0)];
      for (int k = 1; k <= recursion->poles; k++)
        out[n] += recursion->feedback[k - 1] * (n >= k ? out[n - k] : line[0]);
    }
  for (int n = 0; n < count; n++)
    line[n] = out[count - 1 - n];
}

static void
check_recurse (Trial *trial)
{
  int order = pick (trial, 0, 1) ? pick (trial, 1, 4) : pick (trial, 1, RESPLINE_MAX_ORDER);
  ResplineRecursion recursion = { .zeros = pick (trial, 0, order), .poles = order };
  int count = pick (trial, 1, 30);
  int halo = pick (trial, 0, 10);
  int total = count + 2 * halo;
  int length = pick_length (trial);
  float **from = new_rows (trial, total, length);
  float **to = pick (trial, 0, 1) ? from + halo : new_rows (trial, count, length);
  g_autofree double *want = g_new (double, (gsize) total *length);

  /* Feedback that sums to less than one in size is stable. */
  recursion.forward[0] = 1;
  for (int k = 1; k <= recursion.zeros; k++)
    recursion.forward[0] -= recursion.forward[k] =
        (float) g_rand_double (trial->random) / (float) order;
  for (int k = 0; k < order; k++)
    recursion.forward[0] -= recursion.feedback[k] =
        (float) g_rand_double_range (trial->random, -0.7, 0.7) / (float) order;

  for (int i = 0; i < length; i++)
    {
      double *line = want + (gsize) i * total;

      for (int n = 0; n < total; n++)
        line[n] = from[n][i];
      recurse_and_reverse (&recursion, line, total);
      recurse_and_reverse (&recursion, line, total);
    }
  trial->loops->lines->recurse (&recursion, to, READ_ONLY (from), count, halo, length,
                                new_floats (trial, total * RESPLINE_RECURSION_SCRATCH));
  for (int i = 0; i < length; i++)
    for (int n = 0; n < count; n++)
      g_assert_cmpfloat_with_epsilon (to[n][i], want[i * total + halo + n], 1e-5);
}

static void
check_transposes (Trial *trial)
{
  int length = pick_length (trial);
  int offset = pick (trial, 0, 20);
  float **rows = new_rows (trial, RESPLINE_BAND, offset + length);
  float **back = new_rows (trial, RESPLINE_BAND, offset + length);
  float *columns = new_floats (trial, length * RESPLINE_BAND);

  trial->loops->lines->to_columns (columns, READ_ONLY (rows), offset, length);
  trial->loops->lines->to_rows (back, offset, columns, length);
  for (int i = 0; i < length; i++)
    for (int row = 0; row < RESPLINE_BAND; row++)
      {
        g_assert_cmpfloat (columns[i * RESPLINE_BAND + row], ==, rows[row][offset + i]);
        g_assert_cmpfloat (back[row][offset + i], ==, rows[row][offset + i]);
      }
}

static void
check_columns (Trial *trial)
{
  int channels = pick (trial, 1, 5);
  int size = channels * RESPLINE_BAND;
  int count = pick (trial, 1, 9);
  int taps = pick (trial, 1, pick (trial, 0, 1) ? 20 : MAX_TAPS);
  int origin = pick (trial, -9, 9);
  int first[9];
  int end[9];
  ResplineWindows windows = { first, end, new_floats (trial, count * taps), taps };
  float *from = new_floats (trial, (count - 1 + taps) * size);
  float **got = new_rows (trial, 3, count * size);

  for (int i = 0; i < count; i++)
    {
      first[i] = origin + i;
      end[i] = first[i] + pick (trial, 1, taps);
    }
  trial->loops->lines->sum_columns (got[0], from, origin, &windows, count, channels);
  trial->loops->lines->least_columns (got[1], from, origin, &windows, count, channels);
  trial->loops->lines->greatest_columns (got[2], from, origin, &windows, count, channels);

  for (int i = 0; i < count * size; i++)
    {
      double sum = 0;
      float low = INFINITY;
      float high = -INFINITY;

      for (int tap = 0; tap < taps; tap++)
        sum += (double) windows.weights[i / size * taps + tap] * from[i + tap * size];
      for (int tap = 0; tap < end[i / size] - first[i / size]; tap++)
        {
          low = fminf (low, from[i + tap * size]);
          high = fmaxf (high, from[i + tap * size]);
        }
      g_assert_cmpfloat_with_epsilon (got[0][i], sum, 1e-6 * taps);
      g_assert_cmpfloat (got[1][i], ==, low);
      g_assert_cmpfloat (got[2][i], ==, high);
    }
}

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
weigh_plainly (const ResplineSurface *surface, double position, double *weights)
{
  double fraction = position - floor (position);
  double total = 0;

  for (int tap = 0; tap < surface->taps; tap++)
    {
      weights[tap] = 0;
      for (int power = 0; power <= surface->degree; power++)
        weights[tap] +=
            surface->polynomials[tap * (surface->degree + 1) + power] * pow (fraction - 0.5, power);
      if (surface->at_jump && fraction < RESPLINE_JUMP_WIDTH)
        weights[tap] = surface->at_jump[tap];
      total += weights[tap];
    }
  for (int tap = 0; surface->normalize && tap < surface->taps; tap++)
    weights[tap] /= total;
}

static double
sample_plainly (const ResplineSurface *surface, double x, double y, int channel)
{
  double across[RESPLINE_MAX_WARP_TAPS];
  double down[RESPLINE_MAX_WARP_TAPS];
  int cell = (int) (y + surface->to_cell) * surface->stride +
             (int) (x + surface->to_cell) * surface->channels + channel;
  double value = 0;

  weigh_plainly (surface, x, across);
  weigh_plainly (surface, y, down);
  for (int j = 0; j < surface->taps; j++)
    for (int i = 0; i < surface->taps; i++)
      value += down[j] * across[i] *
               surface->coefficients[((int) y + j) * surface->stride +
                                     ((int) x + i) * surface->channels + channel];

  return surface->lows ? fmin (fmax (value, surface->lows[cell]), surface->highs[cell]) : value;
}

static void
check_sample (Trial *trial)
{
  const int side = 60;
  int taps = pick (trial, 0, 1) ? pick (trial, 2, 4) : pick (trial, 1, RESPLINE_MAX_WARP_TAPS);
  int channels = pick (trial, 1, 5);
  int degree = pick (trial, 0, 7);
  int count = pick (trial, 0, 150);
  int stride = side * channels + RESPLINE_BAND;
  float *polynomials = new_floats (trial, taps * (degree + 1));
  float *at_jump = new_floats (trial, taps);
  ResplineSurface surface = {
    .coefficients = new_floats (trial, side * stride),
    .lows = pick (trial, 0, 1) ? new_floats (trial, side * stride) : NULL,
    .highs = new_floats (trial, side * stride),
    .stride = stride,
    .channels = channels,
    .taps = taps,
    .degree = degree,
    .polynomials = polynomials,
    .at_jump = pick (trial, 0, 1) ? at_jump : NULL,
    .normalize = pick (trial, 0, 1),
    .to_cell = (taps - 1) / 2.0,
  };

  /* Binary fractions, so that positions are exact and some fall on jumps. */
  ResplineRay ray = { 20 + pick (trial, 0, 63) / 64.0, 20 + pick (trial, 0, 63) / 64.0,
                      pick (trial, -8, 8) / 64.0, pick (trial, -8, 8) / 64.0 };
  float *got = new_floats (trial, count * channels + 3);

  /* Weights that sum to about one. */
  for (int i = 0; i < taps * (degree + 1); i++)
    polynomials[i] = (i % (degree + 1) ? polynomials[i] / 4 : 1) / (float) taps;
  for (int tap = 0; tap < taps; tap++)
    at_jump[tap] = (0.5F + at_jump[tap]) / (float) taps;

  trial->loops->warp->sample (got, &surface, ray, count);
  for (int i = 0; i < count; i++)
    for (int c = 0; c < channels; c++)
      g_assert_cmpfloat_with_epsilon (
          got[i * channels + c],
          sample_plainly (&surface, ray.x + i * ray.step_x, ray.y + i * ray.step_y, c), 1e-5);
}

typedef struct
{
  const ResplineLoops *loops;
  void (*check) (Trial *trial);
} Case;

static void
run_case (gconstpointer data)
{
  const Case *test = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < ROUNDS; round++)
    {
      Trial trial = { test->loops, random, g_array_new (FALSE, FALSE, sizeof (Fenced)) };

      g_array_set_clear_func (trial.buffers, release_fenced);
      test->check (&trial);
      g_array_unref (trial.buffers);
    }
}

static void
test_the_cap_chooses_each_set (void)
{
  const ResplineLoops *widest = NULL;

  for (int i = 0; respline_loops_available (i); i++)
    {
      const ResplineLoops *loops = respline_loops_available (i);

      g_assert_true (respline_loops_choose (loops->name) == loops);
      g_assert_true (!widest || widest->lines->sum != loops->lines->sum);
      widest = loops;
    }
  g_assert_true (respline_loops_choose (NULL) == widest);
  g_assert_true (respline_loops_choose ("no such set") == widest);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*check) (Trial *trial);
  } checks[] = {
    { "sum", check_sum },
    { "scatter", check_scatter },
    { "extremes-and-limit", check_extremes_and_limit },
    { "cells", check_cells },
    { "recurse", check_recurse },
    { "transposes", check_transposes },
    { "columns", check_columns },
    { "unpack", check_unpack },
    { "pack", check_pack },
    { "look-up", check_look_up },
    { "look-back", check_look_back },
    { "alpha", check_alpha },
    { "add-alpha", check_add_alpha },
    { "sample", check_sample },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/simd/the-cap-chooses-each-set", test_the_cap_chooses_each_set);
  for (int set = 0; respline_loops_available (set); set++)
    for (gsize i = 0; i < G_N_ELEMENTS (checks); i++)
      {
        Case test = { respline_loops_available (set), checks[i].check };
        g_autofree char *path =
            g_strdup_printf ("/simd/%s/%s-matches-plain-c", test.loops->name, checks[i].name);

        g_test_add_data_func_full (path, g_memdup2 (&test, sizeof test), run_case, g_free);
      }
  return g_test_run ();
}
