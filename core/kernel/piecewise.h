/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Exact piecewise polynomials with knots at the integers, zero outside [0, support]. */

#pragma once

#include "kernel/rational.h"

/* The cell in row k and column n is the jump of the n-th derivative at the knot k, so the function
 * is the sum of cell * (x - k)+^n / n! (Blu, Thévenaz and Unser 2003, Lemma 1). In this form
 * convolution is a product of polynomials, and regularity and order can be read off. */
typedef ResplineRationals ResplinePiecewise;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplinePiecewise, respline_rationals_free)

typedef double (*ResplineFunction) (double x, const void *data);

static inline int
respline_piecewise_support (const ResplinePiecewise *shape)
{
  return shape->rows - 1;
}

static inline int
respline_piecewise_degree (const ResplinePiecewise *shape)
{
  return shape->columns - 1;
}

/* Zero, with room for that support and degree. */
ResplinePiecewise *respline_piecewise_new (int support, int degree);

/* That derivative of the B-spline; @derivative is at most @degree. */
ResplinePiecewise *respline_piecewise_new_bspline (int degree, int derivative);

/* Row i of @pieces holds the coefficients of the powers of x - i on the i-th interval. */
ResplinePiecewise *respline_piecewise_new_from_pieces (const ResplineRationals *pieces,
                                                       int support);

/* The inverse of the above; or, @about_middle, the powers of x - i - 1/2. */
ResplineRationals *respline_piecewise_to_pieces (const ResplinePiecewise *shape,
                                                 gboolean about_middle);

/* sum(x) += weight * term(x - shift), which must fit. */
void respline_piecewise_add (ResplinePiecewise *sum, mpq_srcptr weight,
                             const ResplinePiecewise *term, int shift);

/* shape(x) + shape(support - x) */
ResplinePiecewise *respline_piecewise_symmetrize (const ResplinePiecewise *shape);

ResplinePiecewise *respline_piecewise_convolve (const ResplinePiecewise *a,
                                                const ResplinePiecewise *b);

/* The same function, moved to start at 0, with its true support and degree. It must not be zero. */
ResplinePiecewise *respline_piecewise_trim (const ResplinePiecewise *shape);

int respline_piecewise_regularity (const ResplinePiecewise *shape);

int respline_piecewise_order (const ResplinePiecewise *shape);

/* Of a symmetric function, the values 0, 1, 2... from the middle of its support, as one row. At a
 * jump they are the mean of the two sides. */
ResplineRationals *respline_piecewise_samples (const ResplinePiecewise *shape);

/* The integral of shape(x) (x - support / 2)^power / power!. */
void respline_piecewise_moment (mpq_ptr moment, const ResplinePiecewise *shape, int power);
