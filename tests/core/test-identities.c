/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What the papers prove, checked on the library's output alone. */

#include "reference.h"

#include <math.h>

static const char *const splines[] = { "bspline0", "bspline1", "bspline2",
                                       "bspline3", "omoms3",   "bspline5" };

/* A polynomial of that degree in x and y together, between -1 and 1 on a square of 160 pixels. */
static double
polynomial (int degree, double x, double y)
{
  return cos (degree * acos (CLAMP ((0.6 * x + 0.4 * y - 80) / 80, -1, 1)));
}

static double
polynomial_error (const Job *job, const ResplineMatrix *back, int degree)
{
  g_autoptr (Picture) source = picture_new (job->from, 1);
  double worst = 0;

  for (int y = 0; y < job->from.height; y++)
    for (int x = 0; x < job->from.width; x++)
      *picture_at (source, x, y) = polynomial (degree, x + 0.5, y + 0.5);

  g_autoptr (Picture) result = job_run (job, source);

  /* The edges bend the polynomial, so only the middle counts. */
  for (int y = job->to.height * 2 / 5; y < job->to.height * 3 / 5; y++)
    for (int x = job->to.width * 2 / 5; x < job->to.width * 3 / 5; x++)
      {
        double expected =
            polynomial (degree, back->xx * (x + 0.5) + back->xy * (y + 0.5) + back->x0,
                        back->yx * (x + 0.5) + back->yy * (y + 0.5) + back->y0);

        worst = fmax (worst, fabs (*picture_at (result, x, y) - expected));
      }
  return worst;
}

static void
test_reproduces_polynomials (gconstpointer name)
{
  g_autoptr (ResplineKernel) kernel = respline_kernel_new (name, NULL);
  int order = respline_kernel_get_order (kernel);

  for (int method = RESPLINE_METHOD_INTERPOLATE; method < RESPLINE_METHOD_CONVOLVE; method++)
    for (int degree = 0; degree < order; degree++)
      {
        Job job = { .kernel = name,
                    .method = method,
                    .edge = RESPLINE_EDGE_MIRROR,
                    .from = { 0, 0, 160, 160 },
                    .to = { 0, 0, 117, 203 } };
        ResplineMatrix back = { .xx = 160.0 / 117, .yy = 160.0 / 203 };

        job_check (&job, polynomial_error (&job, &back, degree), FLOAT_TOLERANCE);
        job_turn (&job, 1, 1, 24, RESPLINE_CANVAS_KEEP);
        back = respline_matrix_about_centre (job.from, 1, 1, -24);
        job_check (&job, polynomial_error (&job, &back, degree), FLOAT_TOLERANCE);
      }
}

/* Tripling puts every third sample of the result on one of the source. */
static void
test_interpolates (gconstpointer name)
{
  g_autoptr (GRand) random = test_random_new ();
  Job job = { .kernel = name,
              .method = RESPLINE_METHOD_INTERPOLATE,
              .from = { 0, 0, 23, 17 },
              .to = { 0, 0, 69, 51 } };
  g_autoptr (Picture) source = picture_new_noise (random, job.from, 1);
  g_autoptr (Picture) result = job_run (&job, source);
  g_autoptr (Picture) picked = picture_new (job.from, 1);

  for (int y = 0; y < job.from.height; y++)
    for (int x = 0; x < job.from.width; x++)
      *picture_at (picked, x, y) = *picture_at (result, 3 * x + 1, 3 * y + 1);
  job_check (&job, picture_distance (picked, source), reference_tolerance (&job));
}

/* A periodic line made from coefficients that are known, so that no prefilter is needed. */
typedef struct
{
  const ResplineKernel *kernel;
  const Picture *coefficients;
} Model;

/* @x runs from 0 to 1 over one period. */
static double
model_at (const Model *model, double x)
{
  int count = model->coefficients->rect.width;
  double sum = 0;

  for (int k = -count; k < 2 * count; k++)
    sum += model->coefficients->values[(k + count) % count] *
           respline_kernel_evaluate (model->kernel, x * count - 0.5 - k);
  return sum;
}

static Picture *
model_sample (const Model *model)
{
  Picture *samples = picture_new (model->coefficients->rect, 1);

  for (int k = 0; k < samples->rect.width; k++)
    samples->values[k] = model_at (model, (k + 0.5) / samples->rect.width);
  return samples;
}

/* The coefficients that interpolate @samples, by Richardson's iteration. */
static Picture *
fit_coefficients (const ResplineKernel *kernel, const Picture *samples)
{
  Picture *coefficients = picture_new (samples->rect, 1);

  for (int step = 0; step < 200; step++)
    {
      g_autoptr (Picture) fitted = model_sample (&(Model){ kernel, coefficients });

      for (int k = 0; k < samples->rect.width; k++)
        coefficients->values[k] += samples->values[k] - fitted->values[k];
    }
  return coefficients;
}

static double
measured_residual_at (double x, gconstpointer data)
{
  const Model *models = data;

  return (model_at (&models[0], x) - model_at (&models[1], x)) * model_at (&models[2], x);
}

/* The greatest inner product of the residual with a shift of @probe_name on the new grid. */
static double
measure_residual (const Job *job, const char *probe_name, GRand *random)
{
  g_autoptr (ResplineKernel) kernel = respline_kernel_new (job->kernel, NULL);
  g_autoptr (ResplineKernel) probe = respline_kernel_new (probe_name, NULL);
  g_autoptr (Picture) before = picture_new_noise (random, job->from, 1);
  g_autoptr (Picture) source = model_sample (&(Model){ kernel, before });
  g_autoptr (Picture) result = job_run (job, source);
  g_autoptr (Picture) after = fit_coefficients (kernel, result);
  int cells = 2 * job->from.width * job->to.width; /* No knot of either grid is inside one. */
  double worst = 0;

  for (int j = 0; j < job->to.width; j++)
    {
      g_autoptr (Picture) impulse = picture_new (job->to, 1);
      const Model models[] = { { kernel, before }, { kernel, after }, { probe, impulse } };
      double product = 0;

      impulse->values[j] = job->to.width;
      for (int cell = 0; cell < cells; cell++)
        product += reference_integrate (measured_residual_at, models, (double) cell / cells,
                                        (cell + 1.0) / cells);
      worst = fmax (worst, fabs (product));
    }
  return worst;
}

static void
test_residual_is_orthogonal (gconstpointer name)
{
  g_autoptr (GRand) random = test_random_new ();
  const int lengths[][2] = { { 11, 4 }, { 5, 7 } };

  for (gsize i = 0; i < G_N_ELEMENTS (lengths); i++)
    {
      Job job = { .kernel = name,
                  .method = RESPLINE_METHOD_LEAST_SQUARES,
                  .edge = RESPLINE_EDGE_WRAP,
                  .from = { 0, 0, lengths[i][0], 1 },
                  .to = { 0, 0, lengths[i][1], 1 } };

      job_check (&job, measure_residual (&job, name, random), FLOAT_TOLERANCE);
      job.method = RESPLINE_METHOD_OBLIQUE;
      job_check (&job, measure_residual (&job, "bspline0", random), FLOAT_TOLERANCE);
    }
}

static void
test_keeps_the_mean (gconstpointer name)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (16); round++)
    {
      Job job = { .kernel = name,
                  .method = round & 1 ? RESPLINE_METHOD_LEAST_SQUARES : RESPLINE_METHOD_OBLIQUE,
                  .edge = round & 2 ? RESPLINE_EDGE_MIRROR : RESPLINE_EDGE_WRAP };

      job.from = random_box (random, 90);
      job.to = random_box (random, 90);

      g_autoptr (Picture) source = picture_new_noise (random, job.from, 1);
      g_autoptr (Picture) result = job_run (&job, source);

      job_check (&job, fabs (picture_mean (result) - picture_mean (source)), FLOAT_TOLERANCE);
    }
}

/* A spline is also a spline on a grid three times as fine, so neither step loses anything. */
static void
test_enlarge_then_reduce_restores (gconstpointer name)
{
  g_autoptr (GRand) random = test_random_new ();
  Job up = { .kernel = name,
             .method = RESPLINE_METHOD_LEAST_SQUARES,
             .from = { 0, 0, 31, 20 },
             .to = { 0, 0, 93, 100 } };
  Job down = up;
  Job interpolation = up;

  down.from = up.to;
  down.to = up.from;
  interpolation.method = RESPLINE_METHOD_INTERPOLATE;

  g_autoptr (Picture) source = picture_new_noise (random, up.from, 1);
  g_autoptr (Picture) large = job_run (&up, source);
  g_autoptr (Picture) interpolated = job_run (&interpolation, source);
  g_autoptr (Picture) restored = job_run (&down, large);

  job_check (&up, picture_distance (large, interpolated), 2 * FLOAT_TOLERANCE);
  job_check (&down, picture_distance (restored, source), 2 * FLOAT_TOLERANCE);
}

/* The transform that maps box onto box is a scaling by another name. */
static void
test_upright_warp_is_a_scaling (void)
{
  g_autoptr (GRand) random = test_random_new ();

  for (int round = 0; round < test_rounds (40); round++)
    {
      Job scale = { .preset = round % 2 ? "photo" : "faithful",
                    .edge = random_opaque_edge (random) };

      scale.from = random_box (random, 50);
      scale.to = random_box (random, 50);

      Job warp = scale;
      double factor_x = (double) scale.to.width / scale.from.width;
      double factor_y = (double) scale.to.height / scale.from.height;

      warp.matrix = (ResplineMatrix){ factor_x, 0,        scale.to.x - factor_x * scale.from.x,
                                      0,        factor_y, scale.to.y - factor_y * scale.from.y };

      g_autoptr (Picture) source = picture_new_noise (random, scale.from, 1);
      g_autoptr (Picture) scaled = job_run (&scale, source);
      g_autoptr (Picture) warped = job_run (&warp, source);

      job_check (&warp, picture_distance (warped, scaled), 2 * FLOAT_TOLERANCE);
    }
}

static void
add_test (const char *promise, const char *kernel, GTestDataFunc run)
{
  g_autofree char *path = g_strdup_printf ("/identities/%s/%s", promise, kernel);

  g_test_add_data_func (path, kernel, run);
}

int
main (int argc, char **argv)
{
  const ResplineKernelEntry *entry;

  g_test_init (&argc, &argv, NULL);
  for (int i = 0; (entry = respline_catalogue_get (i)); i++)
    {
      if (g_str_equal (entry->name, "sinc"))
        continue;
      add_test ("interpolates-the-samples", entry->name, test_interpolates);
      /* Lanczos has order 0: it does not even reproduce a constant. */
      if (!g_str_equal (entry->name, "lanczos3"))
        add_test ("reproduces-polynomials", entry->name, test_reproduces_polynomials);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (splines); i++)
    {
      add_test ("residual-is-orthogonal", splines[i], test_residual_is_orthogonal);
      add_test ("keeps-the-mean", splines[i], test_keeps_the_mean);
      if (g_str_has_prefix (splines[i], "bspline"))
        add_test ("enlarge-then-reduce-restores", splines[i], test_enlarge_then_reduce_restores);
    }
  g_test_add_func ("/identities/upright-warp-is-a-scaling", test_upright_warp_is_a_scaling);
  return g_test_run ();
}
