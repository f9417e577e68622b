/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What the resampler needs of a kernel, in floating point. */

#pragma once

#include <complex.h>
#include <respline/kernel.h>

/* The kernel's unit intervals, from the left. On the i-th, its value at a distance u from the
 * interval's middle (-1/2 < u < 1/2) is the sum of coefficients[i * (degree + 1) + p] * u^p.
 * Powers about the middle cancel far less than powers about an end.
 * Lanczos is no polynomial: its pieces are a fit, within 1e-9. `sinc` has none. */
typedef struct
{
  int support;
  int degree;
  const double *coefficients;
} ResplinePieces;

const ResplinePieces *respline_kernel_pieces (const ResplineKernel *kernel);

gboolean respline_kernel_is_sinc (const ResplineKernel *kernel);

/* Whether method=auto means `convolve` for this kernel. */
gboolean respline_kernel_prefers_convolve (const ResplineKernel *kernel);

/* Any degree up to RESPLINE_MAX_SUPPORT, which the quasi-interpolator's window needs. */
ResplineKernel *respline_kernel_new_bspline (int degree);

#define RESPLINE_MAX_REACH (RESPLINE_MAX_SUPPORT + 1)

/* A symmetric sequence: taps[k] stands at k and at -k. taps[reach] is the last that is not zero. */
typedef struct
{
  int reach;
  double taps[RESPLINE_MAX_REACH + 1];
} ResplineSequence;

/* The kernel's values at the integers. */
ResplineSequence respline_kernel_samples (const ResplineKernel *kernel);

/* The integrals of a(x) b(x - k) at the integers k. Neither kernel may be `sinc`. */
ResplineSequence respline_kernel_correlate (const ResplineKernel *a, const ResplineKernel *b);

/* Finds the sequence->reach roots of its z-transform that lie inside the unit circle, largest
 * first. A real root has no imaginary part at all, and a complex one is followed by its exact
 * conjugate. Returns FALSE when a root lies on the circle. */
gboolean respline_sequence_roots (const ResplineSequence *sequence, double complex *roots);
