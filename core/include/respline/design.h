/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Classes of piecewise-polynomial kernels, and the basis that spans each (Blu, Thévenaz and Unser,
 * "Complete parameterization of piecewise-polynomial interpolation kernels", 2003). To pick a
 * member of a class, give respline_kernel_new() a `design:` string. */

#pragma once

#include <respline/kernel.h>

G_BEGIN_DECLS

/**
 * ResplineClass:
 * @degree: the highest degree of a piece, N
 * @support: the greatest width, W
 * @regularity: the least number of continuous derivatives, R; -1 allows jumps
 * @order: the least approximation order, L
 */
typedef struct
{
  int degree;
  int support;
  int regularity;
  int order;
} ResplineClass;

/**
 * ResplineTermKind:
 * @RESPLINE_TERM_GAMMA: a(k, l): gamma(l, N - L - k), convolved with the B-spline of degree
 *   L + k - 1
 * @RESPLINE_TERM_SPLINE: b(k, l): the B-spline of degree N - l, moved right by k
 * @RESPLINE_TERM_DERIVATIVE: c(k, l): the l-th derivative of the B-spline of degree L - 1, moved
 *   right by k
 *
 * The three sums of the paper's Theorem 3. Every function starts at 0 before it is moved.
 */
typedef enum
{
  RESPLINE_TERM_GAMMA,
  RESPLINE_TERM_SPLINE,
  RESPLINE_TERM_DERIVATIVE,
} ResplineTermKind;

/**
 * ResplineTerm:
 *
 * One function of a class's basis.
 */
typedef struct
{
  ResplineTermKind kind;
  int k;
  int l;
} ResplineTerm;

/**
 * respline_class_check:
 * @error: set to the condition that fails
 *
 * Returns: whether @klass holds a kernel and is within the limits
 */
RESPLINE_API
gboolean respline_class_check (const ResplineClass *klass, GError **error);

/**
 * respline_class_list_terms:
 * @klass: a class that passes respline_class_check(), or a kernel's own
 *
 * Lists the basis. A kernel's area is 1, so the class has one degree of freedom less than terms.
 *
 * Returns: (transfer full) (element-type ResplineTerm): the terms
 */
RESPLINE_API
GArray *respline_class_list_terms (const ResplineClass *klass);

/**
 * respline_class_list_free_terms:
 * @interpolating: whether to keep to the kernels that need no prefilter
 * @error: set when there is no such kernel
 *
 * Lists the terms whose weights are left to choose in a symmetric kernel, in the order that `free=`
 * takes them. A term that is not symmetric brings its mirror image along, with the same weight.
 *
 * Returns: (transfer full) (nullable) (element-type ResplineTerm): the terms
 */
RESPLINE_API
GArray *respline_class_list_free_terms (const ResplineClass *klass, gboolean interpolating,
                                        GError **error);

/**
 * respline_term_to_string:
 *
 * Returns: (transfer full): the formula of @term, such as "β2(x - 1)"
 */
RESPLINE_API
char *respline_term_to_string (const ResplineTerm *term, const ResplineClass *klass);

/**
 * respline_kernel_get_class:
 * @klass: (out): its true degree, support, regularity and order
 *
 * Returns: %FALSE when @kernel is no piecewise polynomial
 */
RESPLINE_API
gboolean respline_kernel_get_class (const ResplineKernel *kernel, ResplineClass *klass);

/**
 * respline_kernel_decompose:
 *
 * Returns: (transfer full) (nullable): the weight of each term of @kernel's own class, as a reduced
 *   fraction; %NULL when @kernel is no piecewise polynomial
 */
RESPLINE_API
GStrv respline_kernel_decompose (const ResplineKernel *kernel);

/**
 * respline_kernel_to_design:
 *
 * Returns: (transfer full) (nullable): the `design:` string that gives exactly @kernel by its free
 *   coefficients; %NULL when it is no piecewise polynomial, or its degree passes its support
 */
RESPLINE_API
char *respline_kernel_to_design (const ResplineKernel *kernel);

G_END_DECLS
