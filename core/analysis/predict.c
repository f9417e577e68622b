/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The error that a signal's spectrum leads one to expect. */

#include "analysis/private.h"
#include "kernel/least-squares.h"
#include "kernel/quadrature.h"

#include <math.h>

#define NODES 8
#define MIN_PANELS 32
#define MAX_PANELS 4096

#define TILE 64
#define MAX_TILES 24 /* along each side */

struct _ResplineSpectrum
{
  int width, height;
  double power[TILE][TILE]; /* [y][x] is at the frequencies π x / width and π y / height */
};

/* Only the loss and the aliasing are set. */
static ResplineErrorKernel
evaluate_at_step (const ResplineAnalysis *analysis, double frequency, double step)
{
  ResplineErrorKernel error = respline_analysis_evaluate (analysis, frequency * step);
  double gain = analysis->method == RESPLINE_METHOD_CONVOLVE && step > 1 ? 1 - error.loss : 1;

  /* The stretched kernel filters the signal once more before it is sampled. */
  return (ResplineErrorKernel){ .loss = (1 - gain) + gain * error.loss,
                                .aliasing = gain * gain * error.aliasing };
}

double
respline_analysis_predict (const ResplineAnalysis *analysis, ResplineDensityFunc density,
                           gpointer user_data, double limit, double step)
{
  g_return_val_if_fail (limit > 0 && step > 0 && isfinite (limit * step), NAN);

  /* E changes fastest at Nyquist, where sinc's jumps, so a panel ends there. */
  double nyquist = G_PI / step;
  double width = nyquist / ceil (MIN_PANELS * MAX (0.5, nyquist / limit));
  double nodes[NODES];
  double weights[NODES];
  double sum = 0;

  width = MAX (width, limit / MAX_PANELS);
  respline_gauss_rule (NODES, nodes, weights);
  for (int panel = 0; panel * width < limit; panel++)
    for (int i = 0; i < NODES; i++)
      {
        double span = MIN (width, limit - panel * width);
        double frequency = panel * width + nodes[i] * span;
        ResplineErrorKernel error = evaluate_at_step (analysis, frequency, step);

        sum += weights[i] * span * density (frequency, user_data) *
               (error.loss * error.loss + error.aliasing);
      }
  return sum / G_PI;
}

/* One side of the tiles. */
typedef struct
{
  int size;
  int tiles;
  int room; /* how far the last tile lies from the first */
  double window[TILE];
  double waves[TILE][TILE]; /* the orthonormal cosine transform, times the window */
} Axis;

/* Hann's window keeps the strong low frequencies from leaking into the weak high ones, where the
 * error lies. Tiles overlap by half. A tile that spans the image needs no window, as the cosine
 * transform mirrors it just as resampling does. */
static void
set_up_axis (Axis *axis, int length)
{
  int size = MIN (TILE, length);

  axis->size = size;
  axis->room = length - size;
  axis->tiles = MIN (MAX_TILES, 1 + (axis->room + TILE / 2 - 1) / (TILE / 2));
  for (int i = 0; i < size; i++)
    axis->window[i] = axis->room > 0 ? pow (sin (G_PI * (i + 0.5) / size), 2) : 1;

  double energy = respline_dot (axis->window, axis->window, size);

  for (int k = 0; k < size; k++)
    for (int i = 0; i < size; i++)
      axis->waves[k][i] =
          axis->window[i] * cos (G_PI * k * (i + 0.5) / size) * sqrt ((k ? 2 : 1) / energy);
}

static int
place_tile (const Axis *axis, int tile)
{
  return (int) ((gint64) axis->room * tile / MAX (1, axis->tiles - 1));
}

typedef struct
{
  Axis across, down;
  double tile[TILE][TILE];
  double halfway[TILE][TILE];
} Estimator;

/* Returns FALSE, and adds nothing, when a sample is not finite. */
static gboolean
add_tile (ResplineSpectrum *spectrum, Estimator *estimator, const float *samples, int channels)
{
  int width = spectrum->width;
  int height = spectrum->height;
  double mean = 0;
  double weight = 0;

  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++, samples += channels)
      {
        double window = estimator->down.window[y] * estimator->across.window[x];

        estimator->tile[y][x] = *samples;
        mean += window * (*samples - estimator->tile[0][0]);
        weight += window;
      }
  if (!isfinite (mean))
    return FALSE;

  /* The window would smear the mean, so it goes round the transform. */
  mean = mean / weight + estimator->tile[0][0];
  spectrum->power[0][0] += mean * mean * width * height;
  for (int y = 0; y < height; y++)
    {
      for (int x = 0; x < width; x++)
        estimator->tile[y][x] -= mean;
      for (int k = 0; k < width; k++)
        estimator->halfway[k][y] =
            respline_dot (estimator->tile[y], estimator->across.waves[k], width);
    }
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      {
        double amplitude = respline_dot (estimator->halfway[x], estimator->down.waves[y], height);

        spectrum->power[y][x] += amplitude * amplitude;
      }
  return TRUE;
}

/* Welch's method. */
ResplineSpectrum *
respline_spectrum_new (int width, int height, int channels, ResplineTileFunc read,
                       gpointer user_data)
{
  g_return_val_if_fail (width > 0 && height > 0 && channels > 0, NULL);

  ResplineSpectrum *spectrum = g_new0 (ResplineSpectrum, 1);
  g_autofree Estimator *estimator = g_new0 (Estimator, 1);
  g_autofree float *samples = g_new (float, (size_t) TILE *TILE *channels);
  int count = 0;

  set_up_axis (&estimator->across, width);
  set_up_axis (&estimator->down, height);
  spectrum->width = estimator->across.size;
  spectrum->height = estimator->down.size;

  for (int row = 0; row < estimator->down.tiles; row++)
    for (int column = 0; column < estimator->across.tiles; column++)
      {
        read (place_tile (&estimator->across, column), place_tile (&estimator->down, row),
              spectrum->width, spectrum->height, samples, user_data);
        for (int channel = 0; channel < channels; channel++)
          count += add_tile (spectrum, estimator, samples + channel, channels);
      }

  for (int y = 0; y < spectrum->height; y++)
    for (int x = 0; x < spectrum->width; x++)
      spectrum->power[y][x] /= (double) MAX (1, count) * spectrum->width * spectrum->height;
  return spectrum;
}

void
respline_spectrum_free (ResplineSpectrum *spectrum)
{
  g_free (spectrum);
}

/* In two dimensions the gains of the axes multiply, and so do the powers that they put out. */
static double
combine_axes (const ResplineErrorKernel *across, const ResplineErrorKernel *down)
{
  double loss = across->loss + down->loss - across->loss * down->loss;

  return loss * loss + across->aliasing * pow (1 - down->loss, 2) +
         down->aliasing * pow (1 - across->loss, 2) + across->aliasing * down->aliasing;
}

double
respline_analysis_predict_image (const ResplineAnalysis *analysis, const ResplineSpectrum *spectrum,
                                 double step)
{
  g_return_val_if_fail (step > 0 && isfinite (G_PI * step), NAN);

  ResplineErrorKernel across[TILE];
  double sum = 0;

  for (int x = 0; x < spectrum->width; x++)
    across[x] = evaluate_at_step (analysis, G_PI * x / spectrum->width, step);
  for (int y = 0; y < spectrum->height; y++)
    {
      ResplineErrorKernel down = evaluate_at_step (analysis, G_PI * y / spectrum->height, step);

      for (int x = 0; x < spectrum->width; x++)
        sum += spectrum->power[y][x] * combine_axes (&across[x], &down);
    }
  return sum;
}
