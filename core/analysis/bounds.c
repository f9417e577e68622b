/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Single figures that sum up a kernel or an error kernel. */

#include "analysis/private.h"
#include "analysis/transform.h"

#include <math.h>

/* Closer to zero, a ratio is taken from its series. */
#define NEAR_ZERO 1e-2

/* The trapezoid rule on a period converges as the largest pole to the power of twice this. */
#define SHIFT_NODES 512

/* (E(ω) - leading ω^(power - 2)) / ω^power */
typedef struct
{
  const ResplineAnalysis *analysis;
  int power;
  double leading;
} Ratio;

static double
evaluate_ratio (double frequency, const void *data)
{
  const Ratio *ratio = data;
  double error = respline_analysis_evaluate (ratio->analysis, frequency).total;
  double scaled = error / pow (frequency, ratio->power);

  return ratio->leading != 0 ? scaled - ratio->leading / (frequency * frequency) : scaled;
}

static double
maximize_ratio (const Ratio *ratio, double at_zero)
{
  return fmax (at_zero, respline_maximize (evaluate_ratio, ratio, NEAR_ZERO, G_PI));
}

/* Far out, the kernel's transform has died away: all of a wave is lost, and point samples put their
 * aliases in its place. */
static double
far_error (double frequency, const void *data)
{
  const ResplineAnalysis *analysis = data;
  ResplineErrorKernel error = respline_analysis_evaluate (analysis, frequency);

  return analysis->window ? 1 : 1 + (1 - error.loss) * (1 - error.loss) + error.aliasing;
}

/* The greatest value of E at any frequency. */
static double
find_peak (const ResplineAnalysis *analysis)
{
  return fmax (respline_maximize (evaluate_ratio, &(Ratio){ analysis, 0, 0 }, 0, 8 * G_PI),
               respline_maximize (far_error, analysis, 0, G_PI));
}

/* The square of K(r) in equation 24, for a peak of 1: ζ(2r) / π^2r. */
static double
out_of_band (int r)
{
  const int terms = 1000;
  double zeta = pow (terms + 0.5, 1 - 2 * r) / (2 * r - 1);

  for (int n = terms; n > 0; n--)
    zeta += pow (n, -2 * r);
  return zeta / pow (G_PI, 2 * r);
}

ResplineBounds
respline_analysis_get_bounds (const ResplineAnalysis *analysis)
{
  if (!analysis->shape)
    return (ResplineBounds){ 0 };

  int order = analysis->order;
  g_autoptr (ResplineRationals) series = respline_analysis_series (analysis, order + 2);
  double leading = mpq_get_d (series->cells[order]);
  double peak = find_peak (analysis);
  double in_band = maximize_ratio (&(Ratio){ analysis, 2 * order, 0 }, leading);
  double rest = maximize_ratio (&(Ratio){ analysis, 2 * order + 2, leading },
                                mpq_get_d (series->cells[order + 1]));

  return (ResplineBounds){
    .band_limited = sqrt (in_band),
    .general = order > 0 ? sqrt (in_band + peak * out_of_band (order)) : INFINITY,
    .remainder = sqrt (fmax (0, rest) + peak * out_of_band (order + 1)),
  };
}

void
respline_kernel_get_riesz_bounds (const ResplineKernel *kernel, double *lower, double *upper)
{
  ResplineSequence products = { .taps = { 1 } };

  if (!respline_kernel_is_sinc (kernel))
    products = respline_kernel_correlate (kernel, kernel);
  respline_sequence_range (&products, lower, upper);
}

static double
least_squares_constant (const ResplineKernel *kernel)
{
  g_autoptr (ResplineAnalysis) analysis =
      respline_analysis_new (kernel, RESPLINE_METHOD_LEAST_SQUARES, NULL);

  return respline_analysis_get_constant (analysis);
}

/* Blu, Thévenaz and Unser 2001, equation 17. */
double
respline_kernel_get_sampling_gain (const ResplineKernel *kernel)
{
  if (respline_kernel_is_sinc (kernel) || kernel->order == 0)
    return NAN;

  g_autoptr (ResplineKernel) bspline = respline_kernel_new_bspline (kernel->order - 1);
  return pow (least_squares_constant (bspline) / least_squares_constant (kernel),
              1.0 / kernel->order);
}

/* Folding equation 16 onto one period gives the mean of A - Q / A, where A and Q are the transforms
 * of the samples of two and of four kernels convolved. */
double
respline_kernel_get_shift_error (const ResplineKernel *kernel)
{
  if (respline_kernel_is_sinc (kernel))
    return 0;

  g_autoptr (ResplinePiecewise) two = respline_piecewise_convolve (kernel->shape, kernel->shape);
  g_autoptr (ResplinePiecewise) four = respline_piecewise_convolve (two, two);
  g_autoptr (ResplineRationals) squares = respline_piecewise_samples (two);
  g_autoptr (ResplineRationals) fourths = respline_piecewise_samples (four);
  double kept = 0;

  for (int node = 0; node < SHIFT_NODES; node++)
    {
      g_auto (ResplineWave) wave;

      respline_wave_init (&wave, G_PI * (node + 0.5) / SHIFT_NODES, 128);

      RESPLINE_REAL (above, wave.bits);
      RESPLINE_REAL (below, wave.bits);

      respline_taps_transform (above, fourths, &wave);
      respline_taps_transform (below, squares, &wave);
      kept += mpf_get_d (above) / mpf_get_d (below) / SHIFT_NODES;
    }
  return mpq_get_d (squares->cells[0]) - kept;
}
