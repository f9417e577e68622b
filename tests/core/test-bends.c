/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The pixels of perspectives, lenses and maps. */

#include "job.h"

#include <math.h>

static const ResplineFormat grey = { .sample = RESPLINE_SAMPLE_FLOAT, .channels = 1 };
static const ResplineFormat grey_alpha = { RESPLINE_SAMPLE_FLOAT, 2, RESPLINE_ALPHA_STRAIGHT,
                                           NULL };

/* A road that runs to a horizon just above the result. */
static const ResplinePoint road[] = { { -900, 0 }, { 1700, 0 }, { 500, 1200 }, { 300, 1200 } };

/* In cycles a pixel. */
static double
wave_at (ResplinePoint frequency, ResplinePoint point)
{
  return 0.5 + 0.5 * cos (2 * G_PI * (frequency.x * point.x + frequency.y * point.y));
}

static Picture *
picture_new_wave (ResplineRect rect, ResplinePoint frequency)
{
  Picture *picture = picture_new (rect, 1);

  for (int y = 0; y < rect.height; y++)
    for (int x = 0; x < rect.width; x++)
      *picture_at (picture, x, y) =
          wave_at (frequency, (ResplinePoint){ rect.x + x + 0.5, rect.y + y + 0.5 });
  return picture;
}

static ResplinePoint
source_of (const Job *job, double x, double y)
{
  ResplinePoint point = { job->to.x + x + 0.5, job->to.y + y + 0.5 };

  g_assert_true (respline_distortion_to_source (&job->distortion, &point));
  return point;
}

/* A hundredth of a pixel moves this wave by 6e-4. The result spans several blocks, and shrinks in
 * some of them. */
static void
test_a_slow_wave_lands_where_it_should (void)
{
  const ResplinePoint corners[] = { { 60, 50 }, { 1130, 90 }, { 800, 740 }, { 380, 700 } };
  const ResplinePoint frequency = { 0.016, -0.011 };
  Job job = { .from = { 0, 0, 1200, 800 }, .to = { 0, 0, 700, 600 } };
  g_autoptr (Picture) source = picture_new_wave (job.from, frequency);

  for (int round = 0; round < 3; round++)
    {
      double worst = 0;

      job.as_map = round & 1;
      job_straighten (&job, corners, round & 2 ? -0.02 : 0);

      g_autoptr (Picture) result = job_run (&job, source);

      for (int y = 0; y < job.to.height; y++)
        for (int x = y % 7; x < job.to.width; x += 7)
          worst = fmax (worst, fabs (*picture_at (result, x, y) -
                                     wave_at (frequency, source_of (&job, x, y))));
      job_check (&job, worst, 6e-4);
    }
}

static void
test_flat_stays_flat (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (100); round++)
    {
      Job job = job_new_random_bend (random, 150);
      g_autoptr (Picture) source = picture_new_flat (job.from, 1, 0.8);
      g_autoptr (Picture) result = job_run_as (&job, source, grey, grey_alpha);
      double worst = 0;

      for (gsize i = 0; i < picture_count (result); i += 2)
        if (result->values[i + 1] > 0.01)
          worst = fmax (worst, fabs (result->values[i] - 0.8));
      job_check (&job, worst, FLOAT_TOLERANCE);
    }
}

/* Stripes across the road crowd together with distance; those along it do so more slowly. Each is
 * judged by its own frequency in the result. */
static void
test_each_direction_has_its_own_band (void)
{
  const ResplinePoint frequencies[] = { { 0, 0.06 }, { 0.06, 0 }, { 0, 0.2 }, { 0.2, 0 } };
  Job job = { .edge = RESPLINE_EDGE_WRAP, .from = { 0, 0, 800, 1200 }, .to = { 0, 0, 400, 300 } };

  job_straighten (&job, road, 0);
  for (int round = 0; round < 8; round++)
    {
      ResplinePoint frequency = frequencies[round / 2];
      g_autoptr (Picture) source = picture_new_wave (job.from, frequency);
      double lost = 0;
      double aliased = 0;

      job.as_map = round & 1;

      g_autoptr (Picture) result = job_run (&job, source);

      for (int y = 8; y < job.to.height - 8; y++)
        for (int x = 150; x < 250; x++)
          {
            ResplinePoint here = source_of (&job, x, y);
            ResplinePoint right = source_of (&job, x + 1, y);
            ResplinePoint below = source_of (&job, x, y + 1);
            double cycles =
                fmax (fabs (frequency.x * (right.x - here.x) + frequency.y * (right.y - here.y)),
                      fabs (frequency.x * (below.x - here.x) + frequency.y * (below.y - here.y)));

            if (cycles < 0.25)
              lost = fmax (lost, 2 * fabs (*picture_at (result, x, y) - wave_at (frequency, here)));
            if (cycles > 0.8)
              aliased = fmax (aliased, 2 * fabs (*picture_at (result, x, y) - 0.5));
          }
      job_check (&job, lost, 0.05);
      job_check (&job, aliased, 0.05);
    }
}

static void
test_a_turned_reduction_does_not_alias (void)
{
  for (int round = 0; round < 30; round++)
    {
      double factor = (double[]){ 0.6, 0.5, 0.2 }[round % 3];
      int degrees = 5 * (round / 3);
      Job job = { .from = { 0, 0, 500, 500 } };
      g_autoptr (Picture) source = NULL;
      g_autoptr (Picture) result = NULL;
      double worst = 0;

      job_turn (&job, factor, factor, degrees, RESPLINE_CANVAS_CROP);
      source =
          picture_new_wave (job.from, (ResplinePoint){ 0.8 * job.matrix.xx, 0.8 * job.matrix.xy });
      result = job_run (&job, source);
      for (int y = 20; y < job.to.height - 20; y++)
        for (int x = 20; x < job.to.width - 20; x++)
          worst = fmax (worst, 2 * fabs (*picture_at (result, x, y) - 0.5));
      job_check (&job, worst, 0.03);
    }
}

/* A slanted edge, as a camera's pixels average it, enlarged by a turn and by a perspective. */
static void
test_detail_steers_warps_that_grow (void)
{
  const ResplinePoint corners[] = { { 8, 9 }, { 52, 7 }, { 54, 53 }, { 6, 51 } };
  const ResplineRect from = { 0, 0, 60, 60 };
  g_autoptr (Picture) source = picture_new (from, 1);

  for (int y = 0; y < from.height; y++)
    for (int x = 0; x < from.width; x++)
      *picture_at (source, x, y) = CLAMP (0.5 + (y + 0.5 - 20 - 0.3 * (x + 0.5)), 0, 1);

  for (int bends = 0; bends < 2; bends++)
    {
      double errors[2] = { 0 };

      for (int steers = 0; steers < 2; steers++)
        {
          Job job = { .preset = steers ? "detail" : "photo",
                      .from = from,
                      .to = { 0, 0, 150, 150 } };

          if (bends)
            job_straighten (&job, corners, 0.01);
          else
            job_turn (&job, 3, 3, 10, RESPLINE_CANVAS_KEEP);

          g_autoptr (Picture) result = job_run (&job, source);

          if (!bends)
            job.distortion.projection = respline_projection_of_matrix (&job.matrix);
          for (int y = 0; y < job.to.height; y++)
            for (int x = 0; x < job.to.width; x++)
              {
                ResplinePoint at = source_of (&job, x, y);

                errors[steers] += pow (*picture_at (result, x, y) -
                                           CLAMP (0.5 + 3 * (at.y - 20 - 0.3 * at.x), 0, 1),
                                       2);
              }
        }
      g_assert_cmpfloat (errors[1], <, 0.7 * errors[0]);
    }
}

/* By the shoelace formula, round the image's border. */
static double
area_in_result (const Job *job)
{
  const int steps = 500;
  ResplinePoint last = { 0 };
  double twice = 0;

  for (int i = 0; i <= 4 * steps; i++)
    {
      double t = (double) i / steps;
      ResplinePoint point = { job->from.width * CLAMP (1.5 - fabs (t - 1.5), 0, 1),
                              job->from.height * CLAMP (1.5 - fabs (t - 2.5), 0, 1) };

      g_assert_true (respline_distortion_to_result (&job->distortion, &point));
      twice += i > 0 ? last.x * point.y - last.y * point.x : 0;
      last = point;
    }
  return fabs (twice) / 2;
}

/* The border is some 500 pixels long, so half a pixel's area is a thousandth of one along it. */
static void
test_borders_cover_the_right_area (void)
{
  const ResplinePoint corners[] = { { 30, 20 }, { 170, 35 }, { 190, 130 }, { 15, 110 } };

  for (int round = 0; round < 4; round++)
    {
      Job job = { .from = { 0, 0, 200, 150 }, .to = { 0, 0, 90, 70 }, .as_map = round & 1 };
      g_autoptr (Picture) source = picture_new_flat (job.from, 1, 1);
      double covered = 0;

      job_straighten (&job, corners, round & 2 ? 0.03 : 0);
      g_assert_true (respline_distortion_place (RESPLINE_CANVAS_EXPAND, job.from, &job.distortion,
                                                &job.to, NULL));

      g_autoptr (Picture) result = job_run_as (&job, source, grey, grey_alpha);

      for (gsize i = 1; i < picture_count (result); i += 2)
        covered += result->values[i];
      job_check (&job, fabs (covered - area_in_result (&job)), 1);
    }
}

static Picture *
run_map (const ResplineSettings *settings, const Picture *source, const Picture *map,
         ResplineCoordinates coordinates)
{
  g_autoptr (Packed) in = picture_pack (source, grey, NULL);
  g_autoptr (Packed) out = packed_new (map->rect, grey_alpha, NULL);
  g_autoptr (Packed) positions =
      picture_pack (map, (ResplineFormat){ .sample = RESPLINE_SAMPLE_DOUBLE, .channels = 2 }, NULL);
  g_autoptr (ResplinePlan) plan =
      respline_plan_new_map (settings, source->rect, &positions->image, coordinates, NULL);

  respline_plan_run (plan, &in->image, &out->image);
  return picture_unpack (&out->image);
}

/* Each pixel reads the centre of one of the source's: rolled round, scattered, or with holes. */
static void
test_maps_of_whole_pixels_copy_them (void)
{
  const ResplineRect rect = { 7, -3, 150, 90 };
  g_autoptr (GRand) random = test_random_new ();
  g_autoptr (Picture) source = picture_new_noise (random, rect, 1);
  g_autoptr (ResplineSettings) settings = respline_settings_new (RESPLINE_PRESET_FAITHFUL);

  for (int round = 0; round < 6; round++)
    {
      g_autoptr (Picture) map = picture_new (rect, 2);
      g_autoptr (Picture) expected = picture_new (rect, 2);
      gboolean st = round & 1;

      for (int y = 0; y < rect.height; y++)
        for (int x = 0; x < rect.width; x++)
          {
            int u =
                round / 2 == 1 ? g_rand_int_range (random, 0, rect.width) : (x + 40) % rect.width;
            int v = round / 2 == 1 ? g_rand_int_range (random, 0, rect.height) : y;
            gboolean hole = round / 2 == 2 && (x / 9 + y / 7) % 3 == 0;
            double *position = picture_at (map, x, y);

            position[0] = hole ? NAN : st ? (u + 0.5) / rect.width : rect.x + u + 0.5;
            position[1] = st ? 1 - (v + 0.5) / rect.height : rect.y + v + 0.5;
            picture_at (expected, x, y)[0] = hole ? 0 : *picture_at (source, u, v);
            picture_at (expected, x, y)[1] = !hole;
          }

      g_autoptr (Picture) result = run_map (
          settings, source, map, st ? RESPLINE_COORDINATES_ST : RESPLINE_COORDINATES_PIXELS);

      g_assert_cmpfloat (picture_distance (result, expected), <, 2e-4);
    }
}

static void
test_wild_positions_give_finite_pixels (void)
{
  const double wild[] = { NAN, INFINITY, -INFINITY, 1e300, -1e300, 3e9, -7e5, 1e-300 };
  g_autoptr (GRand) random = test_random_new ();
  g_autoptr (Picture) source = picture_new_noise (random, (ResplineRect){ 0, 0, 90, 70 }, 1);
  g_autoptr (ResplineSettings) settings = respline_settings_new (RESPLINE_PRESET_FAITHFUL);

  for (int round = 0; round < test_rounds (12); round++)
    {
      g_autoptr (Picture) map = picture_new (random_box (random, 120), 2);
      double step = pow (10, round % 6 - 0.5);

      for (gsize i = 0; i < picture_count (map); i++)
        map->values[i] =
            g_rand_int_range (random, 0, 40)
                ? step * (double) (i % 2 ? i / 2 / map->rect.width : i / 2 % map->rect.width)
                : wild[g_rand_int_range (random, 0, G_N_ELEMENTS (wild))];

      g_autoptr (Picture) result = run_map (settings, source, map, RESPLINE_COORDINATES_PIXELS);

      for (gsize i = 0; i < picture_count (result); i++)
        g_assert_cmpfloat (fabs (result->values[i] - 0.5), <, 1.5);
    }
}

/* A map that shrinks by 2.4, in which the image starts at column 100. The columns before it are
 * holes, or lie past its edge. */
static Picture *
run_sliver (const Picture *source, int shown, gboolean holes)
{
  g_autoptr (ResplineSettings) settings = respline_settings_new (RESPLINE_PRESET_FAITHFUL);
  g_autoptr (Picture) map = picture_new ((ResplineRect){ 0, 0, 100 + shown, 40 }, 2);

  for (int y = 0; y < map->rect.height; y++)
    for (int x = 0; x < map->rect.width; x++)
      {
        picture_at (map, x, y)[0] = holes && x < 100 ? NAN : 2.4 * (x - 99.5);
        picture_at (map, x, y)[1] = 2.4 * (y + 10);
      }
  respline_settings_set_edge (settings, RESPLINE_EDGE_CLAMP);

  g_autoptr (Picture) result = run_map (settings, source, map, RESPLINE_COORDINATES_PIXELS);

  return picture_crop (result, (ResplineRect){ 100, 0, 2, 40 });
}

/* A block's few columns of the image are band-limited as they are when it holds many. Between
 * holes it takes three columns to tell a slope from a jump. */
static void
test_a_sliver_is_like_the_rest (void)
{
  g_autoptr (GRand) random = test_random_new ();
  g_autoptr (Picture) source = picture_new_noise (random, (ResplineRect){ 0, 0, 200, 150 }, 1);

  for (int holes = 0; holes < 2; holes++)
    for (int shown = 2 + holes; shown < 6; shown++)
      {
        g_autoptr (Picture) sliver = run_sliver (source, shown, holes);
        g_autoptr (Picture) broad = run_sliver (source, 30, holes);

        g_assert_cmpfloat (picture_distance (sliver, broad), <, 2 * FLOAT_TOLERANCE);
      }
}

/* What a preview of a large result reads follows what it shows. */
static void
test_a_window_reads_what_it_shows (void)
{
  const ResplinePoint corners[] = { { 900, 500 }, { 5200, 200 }, { 5900, 3900 }, { 100, 3600 } };
  Job job = { .preset = "photo", .from = { 0, 0, 6000, 4000 }, .to = { 0, 0, 5000, 3400 } };

  job_straighten (&job, corners, -0.01);

  g_autoptr (ResplinePlan) plan = job_plan (&job);
  ResplineRect required = respline_plan_get_required (plan, (ResplineRect){ 2400, 1600, 256, 256 });

  job_check (&job, MAX (required.width, required.height), 3 * 256);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/bends/a-slow-wave-lands-where-it-should",
                   test_a_slow_wave_lands_where_it_should);
  g_test_add_func ("/bends/flat-stays-flat", test_flat_stays_flat);
  g_test_add_func ("/bends/each-direction-has-its-own-band", test_each_direction_has_its_own_band);
  g_test_add_func ("/bends/a-turned-reduction-does-not-alias",
                   test_a_turned_reduction_does_not_alias);
  g_test_add_func ("/bends/detail-steers-warps-that-grow", test_detail_steers_warps_that_grow);
  g_test_add_func ("/bends/borders-cover-the-right-area", test_borders_cover_the_right_area);
  g_test_add_func ("/bends/maps-of-whole-pixels-copy-them", test_maps_of_whole_pixels_copy_them);
  g_test_add_func ("/bends/wild-positions-give-finite-pixels",
                   test_wild_positions_give_finite_pixels);
  g_test_add_func ("/bends/a-sliver-is-like-the-rest", test_a_sliver_is_like_the_rest);
  g_test_add_func ("/bends/a-window-reads-what-it-shows", test_a_window_reads_what_it_shows);
  return g_test_run ();
}
