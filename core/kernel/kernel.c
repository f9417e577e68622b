/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "kernel/private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

gboolean
respline_refuse (GError **error, ResplineError code, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (RESPLINE_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}

static ResplinePieces
round_pieces (const ResplinePiecewise *shape)
{
  g_autoptr (ResplineRationals) exact = respline_piecewise_to_pieces (shape, TRUE);
  int count = exact->rows * exact->columns;
  double *coefficients = g_new (double, count);

  for (int i = 0; i < count; i++)
    coefficients[i] = mpq_get_d (exact->cells[i]);
  return (ResplinePieces){ exact->rows, exact->columns - 1, coefficients };
}

ResplineKernel *
respline_kernel_new_from_shape (const char *name, const ResplinePiecewise *shape)
{
  ResplineKernel *kernel = g_atomic_rc_box_new0 (ResplineKernel);

  kernel->name = g_strdup (name);
  kernel->regularity = RESPLINE_UNBOUNDED;
  kernel->order = RESPLINE_UNBOUNDED;
  if (shape)
    {
      kernel->shape = respline_piecewise_trim (shape);
      kernel->pieces = round_pieces (kernel->shape);
      kernel->regularity = respline_piecewise_regularity (kernel->shape);
      kernel->order = respline_piecewise_order (kernel->shape);
    }
  return kernel;
}

ResplineKernel *
respline_kernel_new_bspline (int degree)
{
  g_autofree char *name = g_strdup_printf ("bspline%d", degree);
  g_autoptr (ResplinePiecewise) shape = respline_piecewise_new_bspline (degree, 0);

  return respline_kernel_new_from_shape (name, shape);
}

gboolean
respline_kernel_check_stability (const ResplineKernel *kernel, double max_pole, GError **error)
{
  ResplineSequence products = respline_kernel_correlate (kernel, kernel);
  ResplineSequence samples = respline_kernel_samples (kernel);

  if (!respline_sequence_is_invertible (&products, RESPLINE_MAX_GAIN * RESPLINE_MAX_GAIN, max_pole))
    return respline_refuse (error, RESPLINE_ERROR_UNSTABLE,
                            _ ("its shifts form no stable basis: some pattern of them adds up to "
                               "nothing, or nearly"));
  if (!respline_sequence_is_invertible (&samples, RESPLINE_MAX_GAIN, max_pole))
    return respline_refuse (error, RESPLINE_ERROR_UNSTABLE,
                            _ ("its prefilter is unstable: a pole lies on the unit circle, or too "
                               "near it"));
  return TRUE;
}

ResplineKernel *
respline_kernel_ref (ResplineKernel *kernel)
{
  return g_atomic_rc_box_acquire (kernel);
}

static void
clear_kernel (gpointer data)
{
  ResplineKernel *kernel = data;

  g_free (kernel->name);
  respline_rationals_free (kernel->shape);
  g_free ((double *) kernel->pieces.coefficients);
}

void
respline_kernel_unref (ResplineKernel *kernel)
{
  g_atomic_rc_box_release_full (kernel, clear_kernel);
}

const char *
respline_kernel_get_name (const ResplineKernel *kernel)
{
  return kernel->name;
}

int
respline_kernel_get_support (const ResplineKernel *kernel)
{
  return kernel->pieces.support;
}

int
respline_kernel_get_order (const ResplineKernel *kernel)
{
  return kernel->order;
}

int
respline_kernel_get_regularity (const ResplineKernel *kernel)
{
  return kernel->regularity;
}

static double
evaluate_piece (const ResplinePieces *pieces, int piece, double from_middle)
{
  double value = 0;

  if (piece >= 0 && piece < pieces->support)
    for (int power = pieces->degree; power >= 0; power--)
      value = value * from_middle + pieces->coefficients[piece * (pieces->degree + 1) + power];
  return value;
}

double
respline_kernel_evaluate (const ResplineKernel *kernel, double x)
{
  if (respline_kernel_is_sinc (kernel))
    return x == 0 ? 1 : sin (G_PI * x) / (G_PI * x);

  const ResplinePieces *pieces = &kernel->pieces;
  double from_left = pieces->support / 2.0 - fabs (x);

  if (!(from_left >= 0))
    return 0;

  int piece = (int) from_left;
  double value = evaluate_piece (pieces, piece, from_left - piece - 0.5);

  return from_left == piece ? (value + evaluate_piece (pieces, piece - 1, 0.5)) / 2 : value;
}

gboolean
respline_kernel_is_interpolating (const ResplineKernel *kernel)
{
  return respline_kernel_samples (kernel).reach == 0;
}

GStrv
respline_kernel_format_pieces (const ResplineKernel *kernel)
{
  if (!respline_kernel_is_polynomial (kernel))
    return NULL;

  g_autoptr (ResplineRationals) pieces = respline_piecewise_to_pieces (kernel->shape, FALSE);
  return respline_rationals_to_strings (pieces);
}

const double *
respline_kernel_get_coefficients (const ResplineKernel *kernel, int *degree)
{
  *degree = kernel->pieces.degree;
  return kernel->pieces.coefficients;
}

GArray *
respline_kernel_list_poles (const ResplineKernel *kernel)
{
  GArray *poles = g_array_new (FALSE, FALSE, sizeof (ResplinePole));
  ResplineSequence samples = respline_kernel_samples (kernel);
  double complex roots[RESPLINE_MAX_REACH];

  if (respline_sequence_roots (&samples, roots))
    for (int i = 0; i < samples.reach; i++)
      {
        ResplinePole pole = { creal (roots[i]), cimag (roots[i]) };

        g_array_append_val (poles, pole);
      }
  return poles;
}

const ResplinePieces *
respline_kernel_pieces (const ResplineKernel *kernel)
{
  return &kernel->pieces;
}

gboolean
respline_kernel_is_sinc (const ResplineKernel *kernel)
{
  return kernel->shape == NULL;
}

gboolean
respline_kernel_prefers_convolve (const ResplineKernel *kernel)
{
  return kernel->prefers_convolve;
}

ResplineSequence
respline_kernel_samples (const ResplineKernel *kernel)
{
  if (respline_kernel_is_sinc (kernel))
    return (ResplineSequence){ .taps = { 1 } };

  g_autoptr (ResplineRationals) samples = respline_piecewise_samples (kernel->shape);
  return respline_sequence_from_samples (samples);
}

ResplineSequence
respline_kernel_correlate (const ResplineKernel *a, const ResplineKernel *b)
{
  g_assert (a->shape && b->shape);

  g_autoptr (ResplinePiecewise) product = respline_piecewise_convolve (a->shape, b->shape);
  g_autoptr (ResplineRationals) samples = respline_piecewise_samples (product);
  return respline_sequence_from_samples (samples);
}
