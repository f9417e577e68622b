/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/private.h"

#include <math.h>

static ResplinePieces
round_pieces (const ResplinePiecewise *shape)
{
  g_autoptr (ResplineMatrix) exact = respline_piecewise_to_pieces (shape, TRUE);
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
  respline_matrix_free (kernel->shape);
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

  g_autoptr (ResplineMatrix) samples = respline_piecewise_samples (kernel->shape);
  return respline_sequence_from_samples (samples);
}

ResplineSequence
respline_kernel_correlate (const ResplineKernel *a, const ResplineKernel *b)
{
  g_assert (a->shape && b->shape);

  g_autoptr (ResplinePiecewise) product = respline_piecewise_convolve (a->shape, b->shape);
  g_autoptr (ResplineMatrix) samples = respline_piecewise_samples (product);
  return respline_sequence_from_samples (samples);
}
