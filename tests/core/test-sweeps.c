/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Gentle perspectives and lenses, which are traced at few places and limited by corners. The same
 * warp as a map is neither, so it shows what they should give. */

#include "job.h"

#include <math.h>

/* A large source, of which the result shows a small part from `least` to `most` times as coarse
 * along each axis, turned by any angle. */
static Job
job_new_gentle (GRand *random, double least, double most)
{
  Job job = {
    .preset = "photo",
    .edge = g_rand_int_range (random, RESPLINE_EDGE_MIRROR, RESPLINE_EDGE_TRANSPARENT + 1),
    .from = { -20, 30, 700, 600 },
    .to = { 5, -9, g_rand_int_range (random, 90, 200), g_rand_int_range (random, 90, 200) }
  };
  const double angle =
      g_rand_double_range (random, -G_PI, G_PI) / (g_rand_boolean (random) ? 1 : 20);
  const double width = job.to.width * g_rand_double_range (random, least, most);
  const double height = job.to.height * g_rand_double_range (random, least, most);
  const double middle_x = job.from.x + g_rand_double_range (random, 0, job.from.width);
  const double middle_y = job.from.y + g_rand_double_range (random, 0, job.from.height);
  ResplinePoint corners[4];

  for (int i = 0; i < 4; i++)
    {
      double x = width * ((i == 1 || i == 2) - 0.5 + g_rand_double_range (random, -0.01, 0.01));
      double y = height * ((i >= 2) - 0.5 + g_rand_double_range (random, -0.01, 0.01));

      corners[i] = (ResplinePoint){ middle_x + x * cos (angle) - y * sin (angle),
                                    middle_y + x * sin (angle) + y * cos (angle) };
    }
  job_straighten (&job, corners, g_rand_boolean (random) ? 0.004 : 0);
  return job;
}

/* Noise changes by up to 2 in a pixel, and each of the two rounds a position by up to 3e-5. */
static void
test_places_are_exact (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (12); round++)
    {
      Job job = job_new_gentle (random, 0.3, 0.9);
      g_autoptr (Picture) source = picture_new_noise (random, job.from, 1);

      job.anti_ringing = RESPLINE_ANTI_RINGING_OFF;
      job.edge = random_opaque_edge (random);

      g_autoptr (Picture) swept = job_run (&job, source);

      job.as_map = TRUE;

      g_autoptr (Picture) traced = job_run (&job, source);

      job_check (&job, picture_distance (swept, traced), 1.2e-4 + 2 * FLOAT_TOLERANCE);
    }
}

/* One channel of the whole is what any region of several gives, from only what it requires. */
static void
test_regions_and_channels_agree (void)
{
  const char *kernels[] = { NULL, NULL, "bspline1", "bspline2", "omoms5", "keys" };
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (30); round++)
    {
      Job job = job_new_gentle (random, 0.5, 1.8);
      const ResplineFormat format = { .sample = RESPLINE_SAMPLE_FLOAT, .channels = 1 + round % 5 };
      const int channel = g_rand_int_range (random, 0, format.channels);

      job.kernel = kernels[round % G_N_ELEMENTS (kernels)];

      g_autoptr (ResplinePlan) plan = job_plan (&job);
      const ResplineRect region = rect_new_random_part (random, job.to);
      g_autoptr (Picture) source = picture_new_noise (random, job.from, format.channels);
      g_autoptr (Picture) required =
          picture_crop (source, respline_plan_get_required (plan, region));
      g_autoptr (Packed) in = picture_pack (required, format, random);
      g_autoptr (Packed) out = packed_new (region, format, random);

      respline_plan_run (plan, &in->image, &out->image);

      g_autoptr (Picture) part = picture_unpack (&out->image);
      g_autoptr (Picture) got = picture_extract_channel (part, channel);
      g_autoptr (Picture) plane = picture_extract_channel (source, channel);
      g_autoptr (Picture) whole = job_run (&job, plane);
      g_autoptr (Picture) expected = picture_crop (whole, region);

      job_check (&job, picture_distance (got, expected), 2 * FLOAT_TOLERANCE);
    }
}

#define SQUARE 20

/* The most by which a pixel inside a square of a grey board differs from that square. One may feel
 * an edge whose cell, half a source pixel to each side, holds any of its eight neighbours. */
static double
unevenness (const Job *job, double coarseness)
{
  g_autoptr (Picture) source = picture_new (job->from, 1);
  double worst = 0;

  for (int y = 0; y < job->from.height; y++)
    for (int x = 0; x < job->from.width; x++)
      *picture_at (source, x, y) = (x / SQUARE + y / SQUARE) % 2 ? 0.75 : 0.25;

  g_autoptr (Picture) result = job_run (job, source);

  for (int y = 0; y < job->to.height; y++)
    for (int x = 0; x < job->to.width; x++)
      {
        ResplinePoint at = { job->to.x + x + 0.5, job->to.y + y + 0.5 };

        g_assert_true (respline_distortion_to_source (&job->distortion, &at));
        at = (ResplinePoint){ at.x - job->from.x, at.y - job->from.y };
        if (at.x > 0 && at.y > 0 && at.x < job->from.width && at.y < job->from.height &&
            fmin (fabs (remainder (at.x, SQUARE)), fabs (remainder (at.y, SQUARE))) >
                G_SQRT2 * coarseness + 0.5)
          worst = fmax (worst, fabs (*picture_at (result, x, y) -
                                     *picture_at (source, (int) at.x, (int) at.y)));
      }
  return worst;
}

/* A ring's second lobe points towards the other grey, so bounds that look too far let it pass. */
static void
test_flat_areas_beside_edges_stay_flat (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (24); round++)
    {
      const double coarseness = 0.7 + 0.2 * (round / 2 % 6);
      Job job = job_new_gentle (random, coarseness - 0.05, coarseness);

      job.as_map = round % 2;
      job_check (&job, unevenness (&job, coarseness), FLOAT_TOLERANCE);
      job.anti_ringing = RESPLINE_ANTI_RINGING_OFF;
      g_assert_cmpfloat (unevenness (&job, coarseness), >, 0.005);
    }
}

/* A star that lay between the cells of its pixel's corners would be clamped away. */
static void
test_no_star_is_lost (void)
{
  const int pitch = 23;
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (24); round++)
    {
      const double coarseness = 1.5 + 0.3 * (round % 4);
      Job job = job_new_gentle (random, coarseness - 0.05, coarseness);
      g_autoptr (Picture) source = picture_new_flat (job.from, 1, 0);
      double faintest = 1;

      for (int y = 0; y < job.from.height; y += pitch)
        for (int x = 0; x < job.from.width; x += pitch)
          *picture_at (source, x, y) = 1;

      g_autoptr (Picture) result = job_run (&job, source);

      for (int y = 0; y < job.from.height; y += pitch)
        for (int x = 0; x < job.from.width; x += pitch)
          {
            ResplinePoint at = { job.from.x + x + 0.5, job.from.y + y + 0.5 };

            g_assert_true (respline_distortion_to_result (&job.distortion, &at));

            const ResplineRect near = { (int) lround (at.x) - 2, (int) lround (at.y) - 2, 4, 4 };
            g_autoptr (Picture) star =
                rect_contains (job.to, near) ? picture_crop (result, near) : NULL;

            if (star)
              faintest = fmin (faintest, 16 * picture_mean (star) * coarseness * coarseness);
          }
      job_check (&job, 1 - faintest, 0.5);
    }
}

/* The warp goes from growing by a third to shrinking to a third, so its blocks are of every
 * kind. A clamp would lighten these dots by 0.03, and draw the blocks if only some did. */
static void
test_every_block_keeps_the_light (void)
{
  const ResplinePoint corners[] = { { 124, 20 }, { 196, 20 }, { 232, 3150 }, { 88, 3150 } };
  const int window = 48;
  Job job = { .preset = "photo", .from = { 0, 0, 320, 3170 }, .to = { 0, 0, 2 * window, 2100 } };
  g_autoptr (Picture) source = picture_new (job.from, 1);

  for (int y = 0; y < job.from.height; y++)
    for (int x = 0; x < job.from.width; x++)
      *picture_at (source, x, y) = x % 3 == 0 && y % 3 < 2;
  job_straighten (&job, corners, 0);

  for (int round = 0; round < 2; round++)
    {
      double worst = 0;

      job.as_map = round;

      g_autoptr (Picture) result = job_run (&job, source);

      for (int y = 0; y + 2 * window <= job.to.height; y += window)
        {
          g_autoptr (Picture) part =
              picture_crop (result, (ResplineRect){ 0, y, 2 * window, 2 * window });

          worst = fmax (worst, fabs (picture_mean (part) - 2.0 / 9));
        }
      job_check (&job, worst, 0.015);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweeps/places-are-exact", test_places_are_exact);
  g_test_add_func ("/sweeps/regions-and-channels-agree", test_regions_and_channels_agree);
  g_test_add_func ("/sweeps/flat-areas-beside-edges-stay-flat",
                   test_flat_areas_beside_edges_stay_flat);
  g_test_add_func ("/sweeps/every-block-keeps-the-light", test_every_block_keeps_the_light);
  g_test_add_func ("/sweeps/no-star-is-lost", test_no_star_is_lost);
  return g_test_run ();
}
