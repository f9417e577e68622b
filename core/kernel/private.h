/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What the catalogue, the designer and the analysis know of a kernel. */

#pragma once

#include "kernel/numeric.h"
#include "kernel/piecewise.h"

struct _ResplineKernel
{
  char *name;
  ResplinePiecewise *shape; /* NULL for sinc */
  ResplinePieces pieces;
  int regularity;
  int order;
  gboolean is_fit; /* the shape stands in for a function that is no polynomial */
  gboolean prefers_convolve;
};

/* Sets @error and returns FALSE. Messages are clauses: respline_kernel_new() puts the name first.
 */
gboolean respline_refuse (GError **error, ResplineError code, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* @shape is symmetric and not zero, or NULL for sinc. */
ResplineKernel *respline_kernel_new_from_shape (const char *name, const ResplinePiecewise *shape);

/* Fails when the catalogue has no such name, or the kernel was not built. */
ResplineKernel *respline_kernel_new_from_catalogue (const char *name, GError **error);

static inline gboolean
respline_kernel_is_polynomial (const ResplineKernel *kernel)
{
  return kernel->shape && !kernel->is_fit;
}

/* The most that a prefilter may favour one frequency over another. Past it, little is left of
 * single precision. */
#define RESPLINE_MAX_GAIN 1e4

/* The response to an impulse then takes a thousand samples to fall to 1/20000. */
#define RESPLINE_MAX_POLE 0.99

gboolean respline_kernel_check_stability (const ResplineKernel *kernel, double max_pole,
                                          GError **error);

ResplineSequence respline_sequence_from_samples (const ResplineRationals *samples);

/* The sequence's Fourier transform. */
double respline_sequence_response (const ResplineSequence *sequence, double frequency);

/* The least and the greatest value of the response. */
void respline_sequence_range (const ResplineSequence *sequence, double *least, double *greatest);

/* Whether the response is positive and varies by less than @max_gain, with no root further out than
 * @max_pole. */
gboolean respline_sequence_is_invertible (const ResplineSequence *sequence, double max_gain,
                                          double max_pole);

/* The greatest value on [from, to] of a smooth function with at most a few dozen peaks. */
double respline_maximize (ResplineFunction function, const void *data, double from, double to);
