/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Sample types, channels, strides, alpha, curves and values that are out of the ordinary. */

#include "reference.h"

#include <math.h>
#include <string.h>

static const struct
{
  const char *name;
  /* The most that rounding to it can change a value below 2. */
  double rounding;
} samples[] = {
  [RESPLINE_SAMPLE_U8] = { "u8", 0.5 / 255 }, [RESPLINE_SAMPLE_U16] = { "u16", 0.5 / 65535 },
  [RESPLINE_SAMPLE_FLOAT] = { "float", 0 },   [RESPLINE_SAMPLE_HALF] = { "half", 1.0 / 2048 },
  [RESPLINE_SAMPLE_U32] = { "u32", 0 },       [RESPLINE_SAMPLE_DOUBLE] = { "double", 0 },
};

static gboolean
is_integer (ResplineSample sample)
{
  return sample == RESPLINE_SAMPLE_U8 || sample == RESPLINE_SAMPLE_U16 ||
         sample == RESPLINE_SAMPLE_U32;
}

static void
clamp_values (Picture *picture)
{
  for (gsize i = 0; i < picture_count (picture); i++)
    picture->values[i] = CLAMP (picture->values[i], 0, 1);
}

/* Noise from @low to @high, in values that @format holds exactly. */
static Picture *
make_noise (GRand *random, ResplineRect rect, ResplineFormat format, double low, double high)
{
  g_autoptr (Picture) noise = picture_new_noise (random, rect, format.channels);

  for (gsize i = 0; i < picture_count (noise); i++)
    noise->values[i] = low + (high - low) * noise->values[i];

  g_autoptr (Packed) packed = picture_pack (noise, format, NULL);

  return picture_unpack (&packed->image);
}

static Job
make_plain_job (GRand *random)
{
  Job job = { .kernel = "bspline3",
              .method = RESPLINE_METHOD_LEAST_SQUARES,
              .edge = random_opaque_edge (random) };

  job.from = random_box (random, 36);
  job.to = random_box (random, 36);
  if (g_rand_int_range (random, 0, 3) == 0)
    job_turn (&job, 1, 1, g_rand_double_range (random, 0, 360), RESPLINE_CANVAS_KEEP);
  return job;
}

static void
test_sample_type (gconstpointer data)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (30); round++)
    {
      Job job = make_plain_job (random);
      ResplineFormat from = { .sample = GPOINTER_TO_INT (data), .channels = 1 + round % 5 };
      ResplineFormat to = { .sample = round % G_N_ELEMENTS (samples), .channels = from.channels };
      g_autoptr (Picture) source = make_noise (random, job.from, from, 0, 1);
      g_autoptr (Picture) expected = reference_run (&job, source);
      g_autoptr (Packed) in = picture_pack (source, from, random);
      g_autoptr (Packed) out = packed_new (job.to, to, random);
      g_autoptr (ResplinePlan) plan = job_plan (&job);

      respline_plan_run (plan, &in->image, &out->image);

      g_autoptr (Picture) result = picture_unpack (&out->image);
      g_autoptr (Picture) source_afterwards = picture_unpack (&in->image);

      if (is_integer (to.sample))
        clamp_values (expected);
      job_check (&job, picture_distance (result, expected),
                 samples[to.sample].rounding + FLOAT_TOLERANCE);
      job_check (&job, picture_distance (source_afterwards, source), 0);
      g_assert_true (packed_padding_is_intact (out));
    }
}

/* Each colour has a power of its own. */
static double
decode_colour (double stored, int colour)
{
  return pow (stored, 1.6 + 0.3 * colour);
}

static ResplineCurve *
make_curve (ResplineSample sample, int colours)
{
  int codes = sample == RESPLINE_SAMPLE_U8 ? 256 : 65536;
  g_autofree float *values = g_malloc_n (codes, sizeof (float) * colours);

  for (int i = 0; i < codes * colours; i++)
    values[i] = decode_colour (floor ((double) i / colours) / (codes - 1), i % colours);
  return respline_curve_new (sample, colours, values);
}

/* How far @light lies outside the values that round to @stored. */
static double
miss_through_curve (double stored, double light, int colour, double rounding)
{
  double below = decode_colour (MAX (stored - rounding, 0), colour);
  double above = decode_colour (stored + rounding, colour);

  light = CLAMP (light, 0, 1);
  return MAX (below - light, light - above);
}

static void
test_curve (gconstpointer data)
{
  g_autoptr (GRand) random = test_random_new ();
  ResplineSample sample = GPOINTER_TO_INT (data);
  double rounding = sample == RESPLINE_SAMPLE_U8 ? U8_CURVE_ROUNDING : samples[sample].rounding;

  for (int colours = 1; colours <= 4; colours++)
    {
      g_autoptr (ResplineCurve) curve = make_curve (sample, colours);
      ResplineFormat format = { sample, colours, RESPLINE_ALPHA_NONE, curve };

      for (int round = 0; round < test_rounds (6); round++)
        {
          Job job = make_plain_job (random);
          g_autoptr (Picture) source =
              make_noise (random, job.from, format, 0, round % 2 ? 1 : 0.2);
          g_autoptr (Picture) result = job_run_as (&job, source, format, format);

          for (gsize i = 0; i < picture_count (source); i++)
            source->values[i] = decode_colour (source->values[i], i % colours);

          g_autoptr (Picture) light = reference_run (&job, source);
          double worst = 0;

          for (gsize i = 0; i < picture_count (light); i++)
            worst = MAX (worst, miss_through_curve (result->values[i], light->values[i],
                                                    i % colours, rounding));
          job_check (&job, worst, FLOAT_TOLERANCE);
        }
    }
}

/* On images of several blocks and with the limiter, which the reference is too slow and too plain
 * for. Steering is the one method that looks at all channels. */
static void
test_channels_stand_alone (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (40); round++)
    {
      Job job = job_new_random (random, 300);

      if (g_str_equal (job.preset, "detail") && job.method == RESPLINE_METHOD_AUTO)
        job.method = RESPLINE_METHOD_LEAST_SQUARES;

      g_autoptr (Picture) source = picture_new_noise (random, job.from, 2 + round % 4);
      g_autoptr (Picture) together = job_run (&job, source);
      int channel = g_rand_int_range (random, 0, source->channels);
      g_autoptr (Picture) alone = picture_extract_channel (source, channel);
      g_autoptr (Picture) expected = job_run (&job, alone);
      g_autoptr (Picture) result = picture_extract_channel (together, channel);

      job_check (&job, picture_distance (result, expected), 2 * FLOAT_TOLERANCE);
    }
}

/* The commonest pixels of all, with areas that are opaque, clear and in between. */
static void
test_codes_agree_with_floats (void)
{
  g_autoptr (GRand) random = test_random_new ();
  g_autoptr (ResplineCurve) curve = make_curve (RESPLINE_SAMPLE_U8, 3);
  const ResplineFormat codes = { RESPLINE_SAMPLE_U8, 4, RESPLINE_ALPHA_STRAIGHT, curve };
  const ResplineFormat floats = { RESPLINE_SAMPLE_FLOAT, 4, RESPLINE_ALPHA_STRAIGHT, NULL };

  for (int round = 0; round < test_rounds (30); round++)
    {
      Job job = job_new_random (random, 250);
      g_autoptr (Picture) source = make_noise (random, job.from, codes, 0, 1);
      gsize run = 4 * (gsize) g_rand_int_range (random, 50, 20000);
      double worst = 0;

      for (gsize i = 3; i < picture_count (source); i += 4)
        source->values[i] = (double[]){ 1, source->values[i], 0 }[i / run % 3];

      g_autoptr (Picture) result = job_run_as (&job, source, codes, codes);

      for (gsize i = 0; i < picture_count (source); i++)
        if (i % 4 < 3)
          source->values[i] = decode_colour (source->values[i], i % 4);

      g_autoptr (Picture) light = job_run_as (&job, source, floats, floats);

      for (gsize i = 0; i < picture_count (light); i++)
        if (i % 4 < 3)
          worst = MAX (worst, light->values[i | 3] * miss_through_curve (result->values[i],
                                                                         light->values[i], i % 4,
                                                                         U8_CURVE_ROUNDING));
        else
          worst = MAX (worst, fabs (result->values[i] - light->values[i]) - U8_CURVE_ROUNDING);
      job_check (&job, worst, 2 * FLOAT_TOLERANCE);
    }
}

/* A flat area that moved by one code would show beside untouched pixels. */
static void
test_flat_stays_flat (gconstpointer data)
{
  g_autoptr (GRand) random = test_random_new ();
  ResplineSample sample = GPOINTER_TO_INT (data);
  g_autoptr (ResplineCurve) curve = make_curve (sample, 3);

  for (int round = 0; round < test_rounds (160); round++)
    {
      Job job = job_new_random (random, 30);
      gboolean alpha = round & 1;
      ResplineFormat format = { sample, 3 + alpha,
                                alpha ? RESPLINE_ALPHA_STRAIGHT : RESPLINE_ALPHA_NONE,
                                round & 2 ? curve : NULL };
      g_autoptr (Picture) colour =
          make_noise (random, (ResplineRect){ 0, 0, 1, 1 }, format, 0.01, round & 4 ? 1.5 : 0.1);
      g_autoptr (Picture) source = picture_new (job.from, format.channels);
      g_autoptr (Picture) expected = picture_new (job.to, format.channels);

      job.edge = random_opaque_edge (random);
      for (gsize i = 0; i < picture_count (source); i++)
        source->values[i] = colour->values[i % format.channels];
      for (gsize i = 0; i < picture_count (expected); i++)
        expected->values[i] = colour->values[i % format.channels];

      g_autoptr (Picture) result = job_run_as (&job, source, format, format);

      job_check (&job, picture_distance (result, expected), 0);
    }
}

/* Alpha stays clear of 0 and 1 here, so that no clamp comes into it. */
static void
test_colour_is_weighted_by_alpha (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (48); round++)
    {
      Job job = make_plain_job (random);
      ResplineFormat from = { round % G_N_ELEMENTS (samples), g_rand_int_range (random, 2, 6),
                              RESPLINE_ALPHA_STRAIGHT, NULL };
      ResplineFormat to = { RESPLINE_SAMPLE_FLOAT, from.channels, RESPLINE_ALPHA_PREMULTIPLIED,
                            NULL };
      g_autoptr (Picture) source = make_noise (random, job.from, from, 0.3, 0.7);
      g_autoptr (Picture) weighted = picture_premultiply (source);
      g_autoptr (Picture) expected = reference_run (&job, weighted);
      g_autoptr (Picture) from_straight = job_run_as (&job, source, from, to);
      g_autoptr (Picture) from_weighted = job_run_as (&job, weighted, to, to);

      to.alpha = RESPLINE_ALPHA_STRAIGHT;

      g_autoptr (Picture) straight = job_run_as (&job, source, from, to);
      g_autoptr (Picture) weighted_again = picture_premultiply (straight);

      job_check (&job, picture_distance (from_straight, expected), FLOAT_TOLERANCE);
      job_check (&job, picture_distance (from_weighted, expected), FLOAT_TOLERANCE);
      job_check (&job, picture_distance (weighted_again, expected), FLOAT_TOLERANCE);
    }
}

/* Shapes of one colour, over transparent pixels that hide other colours. */
static void
test_hidden_colour_stays_hidden (void)
{
  g_autoptr (GRand) random = test_random_new ();
  const ResplineFormat format = { RESPLINE_SAMPLE_FLOAT, 2, RESPLINE_ALPHA_STRAIGHT, NULL };
  const double colour = 0.75;

  for (int round = 0; round < test_rounds (100); round++)
    {
      Job job = job_new_random (random, 40);
      g_autoptr (Picture) source = picture_new_noise (random, job.from, 2);
      double fringe = 0;
      double stray_alpha = 0;

      for (int y = 0; y < job.from.height; y++)
        for (int x = 0; x < job.from.width; x++)
          {
            double *pixel = picture_at (source, x, y);

            pixel[1] = (x / 5 + y / 3) % 2;
            pixel[0] = pixel[1] ? colour : pixel[0];
          }

      g_autoptr (Picture) result = job_run_as (&job, source, format, format);

      for (const double *pixel = result->values; pixel < result->values + picture_count (result);
           pixel += 2)
        {
          g_assert_true (isfinite (pixel[0]) && isfinite (pixel[1]));
          fringe = MAX (fringe, fabs (pixel[0] - colour) * pixel[1]);
          stray_alpha = MAX (stray_alpha, MAX (-pixel[1], pixel[1] - 1));
        }
      job_check (&job, fringe, FLOAT_TOLERANCE);
      job_check (&job, stray_alpha, 0);
    }
}

/* Resampling, the limiter included, commutes with a change of black and white point. */
static void
test_values_outside_the_unit_range_survive (void)
{
  g_autoptr (GRand) random = test_random_new ();
  const double gain = 4096;

  for (int round = 0; round < test_rounds (60); round++)
    {
      Job job = job_new_random (random, 30);
      g_autoptr (Picture) source = picture_new_noise (random, job.from, 3);
      g_autoptr (Picture) expected = job_run (&job, source);

      for (gsize i = 0; i < picture_count (source); i++)
        source->values[i] = (source->values[i] - 0.5) * gain;

      g_autoptr (Picture) result = job_run (&job, source);

      for (gsize i = 0; i < picture_count (result); i++)
        result->values[i] = result->values[i] / gain + 0.5;
      job_check (&job, picture_distance (result, expected), 2 * FLOAT_TOLERANCE);
    }
}

static void
test_damage_stays_local (void)
{
  g_autoptr (GRand) random = test_random_new ();
  const double poisons[] = { NAN, INFINITY, -INFINITY };

  for (int round = 0; round < 24; round++)
    {
      Job job = { .preset = round & 1 ? "photo" : "faithful",
                  .edge = RESPLINE_EDGE_MIRROR,
                  .from = { 0, 0, 160, 160 } };
      int side = round & 2 ? 100 : 230;

      job.to = (ResplineRect){ 0, 0, side, side };
      if (round & 4)
        job_turn (&job, side / 160.0, side / 160.0, 10, RESPLINE_CANVAS_CROP);

      g_autoptr (Picture) source = picture_new_noise (random, job.from, 1);
      g_autoptr (Picture) clean = job_run (&job, source);

      *picture_at (source, 80, 80) = poisons[round % 3];

      g_autoptr (Picture) damaged = job_run (&job, source);
      /* These strips cross the bad pixel's row and column, 45 of the source's pixels away. */
      const ResplineRect far[] = { { job.to.x, job.to.y, job.to.width, job.to.height / 6 },
                                   { job.to.x, job.to.y, job.to.width / 6, job.to.height } };

      for (gsize i = 0; i < G_N_ELEMENTS (far); i++)
        {
          g_autoptr (Picture) expected = picture_crop (clean, far[i]);
          g_autoptr (Picture) result = picture_crop (damaged, far[i]);

          job_check (&job, picture_distance (result, expected), FLOAT_TOLERANCE);
        }
    }
}

static void
check_pixels_only_move (const Job *job, const ResplineImage *source, const ResplineImage *result)
{
  const ResplineMatrix *m = &job->matrix;
  gssize bytes = respline_format_get_bytes (&source->format);
  int changed = 0;

  for (int y = 0; y < job->from.height; y++)
    for (int x = 0; x < job->from.width; x++)
      {
        double centre_x = job->from.x + x + 0.5;
        double centre_y = job->from.y + y + 0.5;
        int column =
            job_is_warp (job) ? floor (m->xx * centre_x + m->xy * centre_y + m->x0) - job->to.x : x;
        int row =
            job_is_warp (job) ? floor (m->yx * centre_x + m->yy * centre_y + m->y0) - job->to.y : y;

        changed +=
            memcmp ((guint8 *) source->pixels + y * source->stride + x * bytes,
                    (guint8 *) result->pixels + row * result->stride + column * bytes, bytes) != 0;
      }
  job_check (job, changed, 0);
}

/* Random bytes hold NaNs, subnormals and colours under transparent pixels. */
static void
test_moves_change_no_bit (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (180); round++)
    {
      Job job = job_new_random (random, 70);
      ResplineFormat format = { round % G_N_ELEMENTS (samples), 2 + round / 6 % 4,
                                g_rand_int_range (random, 0, 3), NULL };

      job.method = g_rand_int_range (random, RESPLINE_METHOD_AUTO, RESPLINE_METHOD_OBLIQUE + 1);
      job.matrix = (ResplineMatrix){ 0 };
      job.to = (ResplineRect){ 3, -4, job.from.width, job.from.height };
      if (round % 5)
        {
          job_turn (&job, g_rand_boolean (random) ? 1 : -1, 1, 90 * (round % 5 - 2),
                    RESPLINE_CANVAS_EXPAND);
          job.matrix.x0 += 7;
          job.to.x += 7;
        }

      g_autoptr (Packed) in = packed_new (job.from, format, random);
      g_autoptr (Packed) out = packed_new (job.to, format, random);
      g_autoptr (ResplinePlan) plan = job_plan (&job);

      for (gsize i = 0; i < in->size; i++)
        in->block[i] = g_rand_int (random);
      respline_plan_run (plan, &in->image, &out->image);
      check_pixels_only_move (&job, &in->image, &out->image);
      g_assert_false (respline_plan_leaves_gaps (plan));
      g_assert_cmpint (respline_plan_get_space (plan), ==, RESPLINE_SPACE_STORED);
    }
}

static void
add_sample_test (const char *promise, ResplineSample sample, GTestDataFunc run)
{
  g_autofree char *path = g_strdup_printf ("/pixels/%s/%s", promise, samples[sample].name);

  g_test_add_data_func (path, GINT_TO_POINTER (sample), run);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize sample = 0; sample < G_N_ELEMENTS (samples); sample++)
    add_sample_test ("any-channels-and-stride", sample, test_sample_type);
  for (int sample = RESPLINE_SAMPLE_U8; sample <= RESPLINE_SAMPLE_U16; sample++)
    {
      add_sample_test ("curve-leads-there-and-back", sample, test_curve);
      add_sample_test ("flat-stays-flat", sample, test_flat_stays_flat);
    }
  g_test_add_func ("/pixels/channels-stand-alone", test_channels_stand_alone);
  g_test_add_func ("/pixels/codes-agree-with-floats", test_codes_agree_with_floats);
  g_test_add_func ("/pixels/alpha/weights-the-colour", test_colour_is_weighted_by_alpha);
  g_test_add_func ("/pixels/alpha/hidden-colour-stays-hidden", test_hidden_colour_stays_hidden);
  g_test_add_func ("/pixels/float/values-outside-0-to-1-survive",
                   test_values_outside_the_unit_range_survive);
  g_test_add_func ("/pixels/float/nan-and-infinity-stay-local", test_damage_stays_local);
  g_test_add_func ("/pixels/moves-change-no-bit", test_moves_change_no_bit);
  return g_test_run ();
}
