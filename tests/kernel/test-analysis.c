/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "common.h"

#include <math.h>
#include <stdlib.h>

/* Theorem 2 is measured on a circle of this many samples, which the signal does not reach round. */
#define SAMPLES 32
#define SHIFTS 8

/* A Gaussian, narrow enough to reach well past Nyquist. */
#define WIDTH 0.6

typedef struct
{
  const ResplineKernel *kernel;
  const ResplineKernel *probe;
  gboolean normalize;
  double shift;
  int index;
  double coefficients[SAMPLES];
} Experiment;

static double
signal_at (const Experiment *experiment, double x)
{
  return exp (-pow ((x - SAMPLES / 2.0 - experiment->shift) / WIDTH, 2) / 2);
}

static double
gaussian_density (double frequency, gpointer width)
{
  double variance = pow (*(double *) width, 2);

  return 2 * G_PI * variance * exp (-variance * frequency * frequency);
}

static double
probe_signal (double x, const void *data)
{
  const Experiment *experiment = data;

  return respline_kernel_evaluate (experiment->probe, x) *
         signal_at (experiment, x + experiment->index);
}

static double
probe_kernel (double x, const void *data)
{
  const Experiment *experiment = data;

  return respline_kernel_evaluate (experiment->probe, x) *
         respline_kernel_evaluate (experiment->kernel, x + experiment->index);
}

/* What @probe measures of the kernel's shifts, or the kernel's samples without one, at each
 * frequency of the circle. */
static void
find_response (const ResplineKernel *kernel, const ResplineKernel *probe, double *response)
{
  for (int f = 0; f < SAMPLES; f++)
    response[f] = 0;
  for (int k = -8; k <= 8; k++)
    {
      Experiment pair = { kernel, probe, .index = k };
      double tap =
          probe ? integrate (probe_kernel, &pair, -4, 4) : respline_kernel_evaluate (kernel, k);

      for (int f = 0; f < SAMPLES; f++)
        response[f] += tap * cos (2 * G_PI * f * k / SAMPLES);
    }
}

/* The method's digital filter, from its definition. */
static void
find_filter (const Experiment *experiment, ResplineMethod method, double *filter)
{
  const ResplineKernel *kernel = experiment->kernel;
  g_autoptr (ResplineKernel) window =
      make_kernel ("bspline%d", respline_kernel_get_support (kernel));
  double own[SAMPLES];
  double cross[SAMPLES];
  double samples[SAMPLES];

  find_response (kernel, experiment->probe, filter);
  find_response (kernel, kernel, own);
  find_response (kernel, window, cross);
  find_response (window, NULL, samples);
  for (int f = 0; f < SAMPLES; f++)
    if (method == RESPLINE_METHOD_QUASI_INTERPOLATE)
      filter[f] = cross[f] / own[f] / samples[f];
    else
      filter[f] = method == RESPLINE_METHOD_CONVOLVE ? 1 : 1 / filter[f];
}

static double
squared_error (double x, const void *data)
{
  const Experiment *experiment = data;
  double model = 0;
  double weights = 0;

  for (int k = (int) x - 4; k <= (int) x + 5; k++)
    {
      double weight = respline_kernel_evaluate (experiment->kernel, x - k);

      model += weight * experiment->coefficients[(k + SAMPLES) % SAMPLES];
      weights += weight;
    }
  return pow (model / (experiment->normalize ? weights : 1) - signal_at (experiment, x), 2);
}

static double
measure (Experiment *experiment, const double *filter)
{
  double measured[SAMPLES];
  double impulse[SAMPLES] = { 0 };

  for (int k = 0; k < SAMPLES; k++)
    {
      experiment->index = k;
      measured[k] = experiment->probe ? integrate (probe_signal, experiment, -4, 4)
                                      : signal_at (experiment, k);
      for (int f = 0; f < SAMPLES; f++)
        impulse[k] += filter[f] * cos (2 * G_PI * f * k / SAMPLES) / SAMPLES;
    }
  for (int k = 0; k < SAMPLES; k++)
    {
      experiment->coefficients[k] = 0;
      for (int i = 0; i < SAMPLES; i++)
        experiment->coefficients[k] += impulse[abs (k - i)] * measured[i];
    }
  return integrate (squared_error, experiment, 0, SAMPLES);
}

static void
test_theorem_2 (void)
{
  static const char *const specs[] = { "bspline0", "bspline3", "omoms2",          "omoms3",
                                       "keys",     "lanczos3", "moms:4:-0.2,0.05" };
  g_autoptr (ResplineKernel) box = make_kernel ("bspline0");
  double width = WIDTH;

  for (size_t i = 0; i < G_N_ELEMENTS (specs); i++)
    for (int method = RESPLINE_METHOD_INTERPOLATE; method <= RESPLINE_METHOD_CONVOLVE; method++)
      {
        g_autoptr (ResplineKernel) kernel = make_kernel ("%s", specs[i]);
        g_autoptr (ResplineAnalysis) analysis = make_analysis (specs[i], method);
        Experiment experiment = { kernel, .normalize = method == RESPLINE_METHOD_CONVOLVE };
        double filter[SAMPLES];
        double mean = 0;

        if (method == RESPLINE_METHOD_LEAST_SQUARES || method == RESPLINE_METHOD_OBLIQUE)
          experiment.probe = method == RESPLINE_METHOD_OBLIQUE ? box : kernel;
        find_filter (&experiment, method, filter);
        for (int shift = 0; shift < SHIFTS; shift++)
          {
            experiment.shift = (double) shift / SHIFTS;
            mean += measure (&experiment, filter) / SHIFTS;
          }

        double predicted = respline_analysis_predict (analysis, gaussian_density, &width, 10, 1);
        assert_relative (predicted, mean, 1e-5);
      }
}

/* The 1999 paper's Figure 2: at small steps the error follows its asymptote, below its bounds. */
static void
test_bounds_hold (void)
{
  static const char *const specs[] = { "bspline1", "omoms3", "keys", "mitchell", "bspline7" };
  double width = 1;

  for (size_t i = 0; i < G_N_ELEMENTS (specs); i++)
    for (int method = RESPLINE_METHOD_INTERPOLATE; method <= RESPLINE_METHOD_CONVOLVE; method++)
      {
        g_autoptr (ResplineAnalysis) analysis = make_analysis (specs[i], method);
        ResplineBounds bounds = respline_analysis_get_bounds (analysis);
        int order = respline_analysis_get_order (analysis);
        double constant = respline_analysis_get_constant (analysis);

        for (int halvings = 0; halvings <= 12; halvings += halvings < 2 ? 1 : 10)
          {
            double step = ldexp (1, -halvings);
            double error =
                sqrt (respline_analysis_predict (analysis, gaussian_density, &width, 9, step));
            /* The norm of the Gaussian's n-th derivative is the root of gamma (n + 1/2). */
            double first = sqrt (tgamma (order + 0.5)) * pow (step, order);
            double second = sqrt (tgamma (order + 1.5)) * pow (step, order + 1);

            g_assert_cmpfloat (error, <=, bounds.general * first);
            g_assert_cmpfloat (error, <=, constant * first + bounds.remainder * second);
            if (halvings == 12)
              assert_relative (error, constant * first, 1e-3);
          }
        g_assert_true (constant <= bounds.band_limited && bounds.band_limited < bounds.general);
      }
}

/* A B-spline's aliases are a sum of positive terms, which needs no cancellation. */
static void
test_tiny_errors (void)
{
  static const double frequencies[] = { 1e-8, 1e-3, 0.4, 3, 7, -1000 };
  g_autoptr (ResplineAnalysis) analysis = make_analysis ("moms:15", RESPLINE_METHOD_LEAST_SQUARES);

  for (size_t i = 0; i < G_N_ELEMENTS (frequencies); i++)
    {
      double aliases = 0;

      for (int n = -200; n <= 200; n++)
        aliases += n ? pow (frequencies[i] / (frequencies[i] + 2 * G_PI * n), 32) : 0;
      assert_relative (respline_analysis_evaluate (analysis, frequencies[i]).total,
                       aliases / (1 + aliases), 1e-12);
    }
  g_assert_cmpfloat (respline_analysis_evaluate (analysis, 0).total, <, 1e-200);
}

static void
test_riesz_bounds (void)
{
  g_autoptr (ResplineKernel) kernel = make_kernel ("bspline3");
  double lower;
  double upper;

  respline_kernel_get_riesz_bounds (kernel, &lower, &upper);
  assert_relative (lower, 17.0 / 315, 1e-13);
  assert_relative (upper, 1.0, 1e-13);
}

static double
squared_tent_transform (double frequency, gpointer unused)
{
  return pow (sin (frequency / 2) / (frequency / 2), 4);
}

static void
test_shift_error (void)
{
  g_autoptr (ResplineKernel) box = make_kernel ("bspline0");
  g_autoptr (ResplineKernel) tent = make_kernel ("bspline1");
  g_autoptr (ResplineAnalysis) analysis = make_analysis ("bspline1", RESPLINE_METHOD_LEAST_SQUARES);

  /* A box moved by t keeps t² + (1 - t)² of its energy. */
  assert_relative (respline_kernel_get_shift_error (box), 1.0 / 3, 1e-12);
  assert_relative (respline_kernel_get_shift_error (tent),
                   respline_analysis_predict (analysis, squared_tent_transform, NULL, 150, 1),
                   1e-4);
}

static void
test_unstable_method (void)
{
  g_autoptr (ResplineKernel) kernel = make_kernel ("pieces:1,-12,12");
  g_autoptr (GError) error = NULL;

  g_assert_null (respline_analysis_new (kernel, RESPLINE_METHOD_CONVOLVE, &error));
  g_assert_error (error, RESPLINE_ERROR, RESPLINE_ERROR_UNSTABLE);
}

static void
read_stripes (int x, int y, int width, int height, float *samples, gpointer frequencies)
{
  const double *along = frequencies;

  for (int row = y; row < y + height; row++)
    for (int column = x; column < x + width; column++)
      *samples++ = row + column ? 0.5 + cos (along[0] * column + along[1] * row + 1) : NAN;
}

static void
test_image_of_one_wave (void)
{
  g_autoptr (ResplineAnalysis) analysis = make_analysis ("keys", RESPLINE_METHOD_INTERPOLATE);
  double across[] = { 1.5, 0 };
  double slanted[] = { 1.5, 1.5 };
  g_autoptr (ResplineSpectrum) upright = respline_spectrum_new (500, 3, 1, read_stripes, across);
  g_autoptr (ResplineSpectrum) diagonal =
      respline_spectrum_new (200, 150, 1, read_stripes, slanted);
  ResplineErrorKernel error = respline_analysis_evaluate (analysis, 1.5);
  double gain = pow (1 - error.loss, 2);

  /* The wave's power is a half. */
  assert_relative (respline_analysis_predict_image (analysis, upright, 1), error.total / 2, 0.05);
  assert_relative (respline_analysis_predict_image (analysis, upright, 1.5),
                   respline_analysis_evaluate (analysis, 2.25).total / 2, 0.05);
  assert_relative (respline_analysis_predict_image (analysis, diagonal, 1),
                   (1 - 2 * gain + pow (gain + error.aliasing, 2)) / 2, 0.05);
}

#ifdef HAVE_FFTW
static void
test_sinc (void)
{
  g_autoptr (ResplineAnalysis) analysis = make_analysis ("sinc", RESPLINE_METHOD_AUTO);
  double width = WIDTH;

  /* It loses just what lies past Nyquist. */
  assert_relative (respline_analysis_predict (analysis, gaussian_density, &width, 12, 1),
                   WIDTH * sqrt (G_PI) * erfc (WIDTH * G_PI), 1e-10);
}
#endif

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/analysis/prediction-equals-the-mean-over-shifts", test_theorem_2);
  g_test_add_func ("/analysis/bounds-and-asymptotes-hold", test_bounds_hold);
  g_test_add_func ("/analysis/tiny-errors-keep-their-digits", test_tiny_errors);
  g_test_add_func ("/analysis/riesz-bounds-of-the-cubic-spline", test_riesz_bounds);
  g_test_add_func ("/analysis/shift-error-follows-its-definition", test_shift_error);
  g_test_add_func ("/analysis/unstable-method-is-refused", test_unstable_method);
  g_test_add_func ("/analysis/image-of-one-wave-has-its-error", test_image_of_one_wave);
#ifdef HAVE_FFTW
  g_test_add_func ("/analysis/sinc-loses-what-passes-nyquist", test_sinc);
#endif
  return g_test_run ();
}
