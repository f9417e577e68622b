/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Sizes, canvases, presets and limits. */

#include "reference.h"

#include <math.h>

static void
test_size_request (void)
{
  const struct
  {
    ResplineSize from;
    double factor_x, factor_y;
    ResplineSize wanted;
    ResplineFit fit;
    ResplineSize scaled;
    ResplineRect kept;
  } cases[] = {
    { { 5, 7 }, 0.5, 0, { 0, 0 }, RESPLINE_FIT_STRETCH, { 3, 4 }, { 0, 0, 3, 4 } },
    /* 45 times 0.7 is a hair below 31.5 in binary. */
    { { 45, 85 }, 0.7, 0, { 0, 0 }, RESPLINE_FIT_STRETCH, { 32, 60 }, { 0, 0, 32, 60 } },
    { { 100, 50 }, 1e-9, 3, { 0, 0 }, RESPLINE_FIT_STRETCH, { 1, 150 }, { 0, 0, 1, 150 } },
    { { 600, 400 }, 9, 9, { 100, 0 }, RESPLINE_FIT_COVER, { 100, 67 }, { 0, 0, 100, 67 } },
    { { 600, 400 }, 1, 0, { 0, 1 }, RESPLINE_FIT_STRETCH, { 2, 1 }, { 0, 0, 2, 1 } },
    { { 9000, 2 }, 1, 0, { 10, 0 }, RESPLINE_FIT_STRETCH, { 10, 1 }, { 0, 0, 10, 1 } },
    { { 600, 400 }, 1, 0, { 90, 90 }, RESPLINE_FIT_STRETCH, { 90, 90 }, { 0, 0, 90, 90 } },
    { { 600, 400 }, 1, 0, { 90, 90 }, RESPLINE_FIT_INSIDE, { 90, 60 }, { 0, 0, 90, 60 } },
    { { 600, 400 }, 1, 0, { 80, 80 }, RESPLINE_FIT_COVER, { 120, 80 }, { 20, 0, 80, 80 } },
    { { 400, 600 }, 1, 0, { 80, 20 }, RESPLINE_FIT_COVER, { 80, 120 }, { 0, 50, 80, 20 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      ResplineSize scaled;
      ResplineRect kept;

      g_assert_true (respline_size_request (cases[i].from, cases[i].factor_x, cases[i].factor_y,
                                            cases[i].wanted, cases[i].fit, &scaled, &kept, NULL));
      g_assert_cmpint (scaled.width, ==, cases[i].scaled.width);
      g_assert_cmpint (scaled.height, ==, cases[i].scaled.height);
      g_assert_cmpmem (&kept, sizeof kept, &cases[i].kept, sizeof kept);
    }
}

static void
test_turns_counter_clockwise (void)
{
  ResplineMatrix m = respline_matrix_about_centre ((ResplineRect){ 10, 20, 4, 4 }, 2, 1, 90);

  /* One step right of the centre (12, 22) is stretched to two, and then points up. */
  g_assert_cmpfloat (m.xx * 13 + m.xy * 22 + m.x0, ==, 12);
  g_assert_cmpfloat (m.yx * 13 + m.yy * 22 + m.y0, ==, 20);
}

static Job
make_random_turn (GRand *random, ResplineCanvas canvas)
{
  Job job = { .edge = RESPLINE_EDGE_TRANSPARENT, .from = random_box (random, 60) };

  job.from.width += 8;
  job.from.height += 8;
  job_turn (&job, 1, 1, g_rand_double_range (random, -360, 360), canvas);

  const ResplineMatrix *m = &job.matrix;
  double x = job.from.x + job.from.width / 2.0;
  double y = job.from.y + job.from.height / 2.0;

  g_assert_cmpfloat_with_epsilon (m->xx * x + m->xy * y + m->x0, job.to.x + job.to.width / 2.0,
                                  1e-9);
  g_assert_cmpfloat_with_epsilon (m->yx * x + m->yy * y + m->y0, job.to.y + job.to.height / 2.0,
                                  1e-9);
  return job;
}

static void
test_expand_holds_just_the_image (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (200); round++)
    {
      Job job = make_random_turn (random, RESPLINE_CANVAS_EXPAND);
      double width = fabs (job.matrix.xx) * job.from.width + fabs (job.matrix.xy) * job.from.height;
      double height =
          fabs (job.matrix.yx) * job.from.width + fabs (job.matrix.yy) * job.from.height;

      g_assert_cmpint (job.to.width, ==, ceil (width));
      g_assert_cmpint (job.to.height, ==, ceil (height));
    }
}

static double
least_coverage (const Job *job)
{
  g_autoptr (Picture) coverage = reference_coverage (job);
  g_autoptr (Picture) full = picture_new_flat (job->to, 1, 1);

  return 1 - picture_distance (coverage, full);
}

static void
test_crop_is_the_largest_filled_box (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (100); round++)
    {
      Job job = make_random_turn (random, RESPLINE_CANVAS_CROP);
      g_autoptr (ResplinePlan) plan = job_plan (&job);

      g_assert_false (respline_plan_leaves_gaps (plan));
      g_assert_cmpfloat (least_coverage (&job), >, 1 - 1e-9);
      /* Each side is the exact one, rounded down. */
      g_assert_true (job.to.width * job.from.height < (job.to.height + 1) * job.from.width);
      g_assert_true (job.to.height * job.from.width < (job.to.width + 1) * job.from.height);
      job.to = (ResplineRect){ job.to.x - 1, job.to.y - 1, job.to.width + 2, job.to.height + 2 };
      g_assert_cmpfloat (least_coverage (&job), <, 1 - 1e-9);
    }
}

static void
test_presets (void)
{
  const ResplineMethod sample = RESPLINE_METHOD_INTERPOLATE;
  const ResplineMethod project = RESPLINE_METHOD_LEAST_SQUARES;
  const struct
  {
    const char *name;
    const char *kernels[3];
    ResplineMethod enlarge;
    ResplineSpace spaces[2];
    gboolean limits;
  } presets[] = {
    { "photo",
      { "bspline3", "omoms3", "omoms3" },
      sample,
      { RESPLINE_SPACE_LINEAR, RESPLINE_SPACE_PERCEPTUAL },
      TRUE },
    { "faithful",
      { "omoms5", "omoms5", "omoms7" },
      project,
      { RESPLINE_SPACE_STORED, RESPLINE_SPACE_STORED },
      FALSE },
    { "graphics",
      { "bspline1", "bspline2", "bspline2" },
      sample,
      { RESPLINE_SPACE_PERCEPTUAL, RESPLINE_SPACE_PERCEPTUAL },
      TRUE },
    { "pixel-art",
      { "bspline0", "bspline0", "bspline0" },
      project,
      { RESPLINE_SPACE_PERCEPTUAL, RESPLINE_SPACE_PERCEPTUAL },
      FALSE },
  };
  g_autoptr (GRand) random = test_random_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (presets); i++)
    for (int task = RESPLINE_TASK_REDUCE; task <= RESPLINE_TASK_ROTATE; task++)
      {
        int side = task == RESPLINE_TASK_REDUCE ? 13 : 47;
        Job job = { .preset = presets[i].name,
                    .from = { 0, 0, 30, 30 },
                    .to = { 0, 0, side, side } };

        if (task == RESPLINE_TASK_ROTATE)
          job_turn (&job, 1, 1, 20, RESPLINE_CANVAS_KEEP);

        Job spelled = job;

        spelled.preset = presets[(i + 1) % G_N_ELEMENTS (presets)].name;
        spelled.kernel = presets[i].kernels[task];
        spelled.method = (ResplineMethod[]){ project, presets[i].enlarge, sample }[task];
        spelled.anti_ringing =
            presets[i].limits ? RESPLINE_ANTI_RINGING_ON : RESPLINE_ANTI_RINGING_OFF;

        g_autoptr (ResplinePlan) plan = job_plan (&job);
        g_autoptr (Picture) source = picture_new_noise (random, job.from, 1);
        g_autoptr (Picture) result = job_run (&job, source);
        g_autoptr (Picture) expected = job_run (&spelled, source);

        job_check (&job, picture_distance (result, expected), 0);
        g_assert_cmpint (respline_plan_get_space (plan), ==,
                         presets[i].spaces[task != RESPLINE_TASK_REDUCE]);
      }
}

static void
test_method_is_chosen_per_axis (void)
{
  g_autoptr (GRand) random = test_random_new ();
  Job both = { .preset = "photo",
               .anti_ringing = RESPLINE_ANTI_RINGING_OFF,
               .from = { 0, 0, 30, 20 },
               .to = { 0, 0, 11, 33 } };
  Job across = { .kernel = "bspline3",
                 .method = RESPLINE_METHOD_LEAST_SQUARES,
                 .from = both.from,
                 .to = { 0, 0, 11, 20 } };
  Job down = {
    .kernel = "omoms3", .method = RESPLINE_METHOD_INTERPOLATE, .from = across.to, .to = both.to
  };
  g_autoptr (Picture) source = picture_new_noise (random, both.from, 1);
  g_autoptr (Picture) narrow = reference_run (&across, source);
  g_autoptr (Picture) expected = reference_run (&down, narrow);
  g_autoptr (Picture) result = job_run (&both, source);

  job_check (&both, picture_distance (result, expected), FLOAT_TOLERANCE);
}

static void
test_familiar_kernels_convolve (void)
{
  const char *const kernels[] = { "lanczos3", "mitchell" };

  for (gsize i = 0; i < G_N_ELEMENTS (kernels); i++)
    for (int task = RESPLINE_TASK_REDUCE; task <= RESPLINE_TASK_ROTATE; task++)
      {
        g_autoptr (ResplineSettings) settings = job_make_settings (&(Job){ .kernel = kernels[i] });

        g_assert_cmpint (respline_settings_resolve_method (settings, task), ==,
                         RESPLINE_METHOD_CONVOLVE);
      }
}

static void
test_sizes_past_the_limits_are_refused (void)
{
  const ResplineRect small = { 0, 0, 10, 10 };
  const ResplineRect large[] = { { 0, 0, RESPLINE_MAX_SIDE + 1, 1 },
                                 { 0, 0, 1, G_MAXINT },
                                 { 0, 0, 65537, 65536 } };
  const ResplineMatrix turn = respline_matrix_about_centre (small, 1, 1, 5);

  for (gsize i = 0; i < G_N_ELEMENTS (large); i++)
    {
      const Job jobs[] = { { .from = small, .to = large[i] },
                           { .from = large[i], .to = small },
                           { .from = small, .to = large[i], .matrix = turn },
                           { .from = large[i], .to = small, .matrix = turn } };

      for (gsize j = 0; j < G_N_ELEMENTS (jobs); j++)
        {
          g_autoptr (GError) error = NULL;

          g_assert_null (job_try_plan (&jobs[j], &error));
          g_assert_error (error, RESPLINE_ERROR, RESPLINE_ERROR_LIMIT);
        }
    }
}

static void
test_sizes_at_the_limits_are_planned (void)
{
  const ResplineRect dot = { 0, 0, 1, 1 };
  const ResplineRect line = { 0, 0, RESPLINE_MAX_SIDE, 1 };
  const Job jobs[] = { { .preset = "photo", .from = dot, .to = line },
                       { .preset = "photo", .from = line, .to = dot } };
  g_autoptr (ResplinePlan) largest = job_plan (&(Job){ .from = dot, .to = { 0, 0, 65536, 65536 } });

  g_assert_cmpint (respline_plan_get_box (largest).width, ==, 65536);
  for (gsize i = 0; i < G_N_ELEMENTS (jobs); i++)
    {
      g_autoptr (GRand) random = test_random_new ();
      g_autoptr (Picture) source = picture_new_noise (random, jobs[i].from, 1);
      g_autoptr (Picture) result = job_run (&jobs[i], source);

      job_check (&jobs[i], fabs (picture_mean (result) - picture_mean (source)), FLOAT_TOLERANCE);
    }
}

static void
test_senseless_factors_are_refused (void)
{
  const double factors[] = { 0, -1, NAN, INFINITY, 1e300, 1e5 };

  for (gsize i = 0; i < G_N_ELEMENTS (factors); i++)
    {
      g_autoptr (GError) error = NULL;
      ResplineSize scaled;
      ResplineRect kept;

      g_assert_false (respline_size_request ((ResplineSize){ 10, 10 }, factors[i], 0,
                                             (ResplineSize){ 0, 0 }, RESPLINE_FIT_STRETCH, &scaled,
                                             &kept, &error));
      g_assert_nonnull (error);
    }
}

static void
test_senseless_matrices_are_refused (void)
{
  const ResplineMatrix matrices[] = {
    { 1, 2, 0, 2, 4, 0 },           { 1, 0, 0, 0, 0, 0 },   { NAN, 0, 0, 0, 1, 0 },
    { 1, 0, INFINITY, 0, 1, 0 },    { 1, 0, 0, 0, 1, NAN }, { 1e300, 0, 0, 0, 1e300, 0 },
    { 1e-300, 0, 0, 0, 1e-300, 0 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (matrices); i++)
    {
      g_autoptr (GError) plan_error = NULL;
      g_autoptr (GError) canvas_error = NULL;
      Job job = { .from = { 0, 0, 10, 10 }, .to = { 0, 0, 10, 10 }, .matrix = matrices[i] };

      g_assert_null (job_try_plan (&job, &plan_error));
      g_assert_nonnull (plan_error);
      g_assert_false (respline_canvas_place (RESPLINE_CANVAS_EXPAND, job.from, &job.matrix, &job.to,
                                             &canvas_error));
      g_assert_nonnull (canvas_error);
    }
}

static double
random_magnitude (GRand *random, double decades)
{
  return pow (10, g_rand_double_range (random, -decades, decades));
}

/* However wild a transform is, it is refused or it leaves a flat image flat. */
static void
test_wild_transforms (void)
{
  g_autoptr (GRand) random = test_random_new ();
  int planned = 0;

  for (int round = 0; round < test_rounds (150); round++)
    {
      Job job = job_new_random (random, 40);
      double factor_x = random_magnitude (random, 6);
      double factor_y = round & 1 ? factor_x : random_magnitude (random, 6);
      double degrees = g_rand_boolean (random) ? random_magnitude (random, 9) : 0;
      ResplineMatrix shear = { 1,
                               round & 2 ? random_magnitude (random, 5) : 0,
                               round & 4 ? random_magnitude (random, 11) : 0,
                               0,
                               1,
                               0 };
      ResplineMatrix turn = respline_matrix_about_centre (job.from, factor_x, factor_y, degrees);
      g_autoptr (GError) error = NULL;

      job.matrix = respline_matrix_then (&turn, &shear);

      g_autoptr (ResplinePlan) plan = job_try_plan (&job, &error);

      g_assert_true ((plan == NULL) == (error != NULL));
      if (!plan)
        continue;

      g_autoptr (Picture) source = picture_new_flat (job.from, 1, 0.5);
      g_autoptr (Picture) expected = picture_new_flat (job.to, 1, 0.5);
      g_autoptr (Picture) result = job_run (&job, source);

      job_check (&job, picture_distance (result, expected), FLOAT_TOLERANCE);
      g_assert_true (rect_contains (job.from, respline_plan_get_required (plan, job.to)));
      g_assert_true (rect_contains (job.to, respline_plan_get_affected (plan, job.from)));
      planned++;
    }
  g_assert_cmpint (planned, >, test_rounds (75));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/geometry/sizes-round-half-up-and-fit", test_size_request);
  g_test_add_func ("/geometry/turns-counter-clockwise", test_turns_counter_clockwise);
  g_test_add_func ("/geometry/expand-holds-just-the-image", test_expand_holds_just_the_image);
  g_test_add_func ("/geometry/crop-is-the-largest-filled-box", test_crop_is_the_largest_filled_box);
  g_test_add_func ("/settings/presets-are-as-documented", test_presets);
  g_test_add_func ("/settings/method-is-chosen-per-axis", test_method_is_chosen_per_axis);
  g_test_add_func ("/settings/familiar-kernels-convolve", test_familiar_kernels_convolve);
  g_test_add_func ("/limits/sizes-past-them-are-refused", test_sizes_past_the_limits_are_refused);
  g_test_add_func ("/limits/sizes-at-them-are-planned", test_sizes_at_the_limits_are_planned);
  g_test_add_func ("/limits/senseless-factors-are-refused", test_senseless_factors_are_refused);
  g_test_add_func ("/limits/senseless-matrices-are-refused", test_senseless_matrices_are_refused);
  g_test_add_func ("/limits/wild-transforms-are-refused-or-right", test_wild_transforms);
  return g_test_run ();
}
