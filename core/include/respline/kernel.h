/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Kernels: the catalogue, kernel strings, and what a kernel says of itself. */

#pragma once

#include <respline/base.h>

G_BEGIN_DECLS

/**
 * ResplineKernel:
 *
 * A symmetric kernel, centred on zero. It is immutable, so threads may share it.
 */
typedef struct _ResplineKernel ResplineKernel;

/**
 * RESPLINE_UNBOUNDED:
 *
 * The order and the regularity of `sinc`.
 */
#define RESPLINE_UNBOUNDED G_MAXINT

/**
 * ResplineKernelEntry:
 * @id: its number in saved files, from 1; it never changes
 * @name: what users type
 * @label: what menus show, untranslated
 * @family: the heading that menus group it under, untranslated
 *
 * One kernel of the catalogue.
 */
typedef struct
{
  int id;
  const char *name;
  const char *label;
  const char *family;
} ResplineKernelEntry;

/**
 * respline_catalogue_get:
 * @index: counts from 0, in menu order
 *
 * Returns: (transfer none) (nullable): the entry, or %NULL past the last
 */
RESPLINE_API
const ResplineKernelEntry *respline_catalogue_get (int index);

/**
 * respline_kernel_new:
 * @spec: a name from the catalogue, or a `keys:`, `moms:`, `design:` or `pieces:` string
 * @error: set when @spec is malformed, or names no kernel or an unstable one
 *
 * Returns: (transfer full) (nullable): the kernel
 */
RESPLINE_API
ResplineKernel *respline_kernel_new (const char *spec, GError **error);

/**
 * respline_kernel_ref:
 *
 * Returns: (transfer full): @kernel
 */
RESPLINE_API
ResplineKernel *respline_kernel_ref (ResplineKernel *kernel);

RESPLINE_API
void respline_kernel_unref (ResplineKernel *kernel);

/**
 * respline_kernel_get_name:
 *
 * Returns: (transfer none): the string that @kernel was made from
 */
RESPLINE_API
const char *respline_kernel_get_name (const ResplineKernel *kernel);

/**
 * respline_kernel_get_support:
 *
 * Returns: the width, in samples, outside which @kernel is zero; 0 for `sinc`, which never ends
 */
RESPLINE_API
int respline_kernel_get_support (const ResplineKernel *kernel);

/**
 * respline_kernel_get_order:
 *
 * Returns: the approximation order: @kernel reproduces the polynomials of lower degree
 */
RESPLINE_API
int respline_kernel_get_order (const ResplineKernel *kernel);

/**
 * respline_kernel_get_regularity:
 *
 * Returns: how many continuous derivatives @kernel has; -1 when it jumps
 */
RESPLINE_API
int respline_kernel_get_regularity (const ResplineKernel *kernel);

/**
 * respline_kernel_evaluate:
 *
 * Returns: the value at @x; at a jump, the mean of the two sides
 */
RESPLINE_API
double respline_kernel_evaluate (const ResplineKernel *kernel, double x);

/**
 * respline_kernel_is_interpolating:
 *
 * Returns: whether @kernel is zero at the integers but 0, so that it needs no prefilter
 */
RESPLINE_API
gboolean respline_kernel_is_interpolating (const ResplineKernel *kernel);

/**
 * respline_kernel_format_pieces:
 *
 * Gives the exact polynomials, one for each unit interval from the left. Each has degree + 1
 * reduced fractions: the coefficients of 1, t, t²..., where t runs from 0 to 1 across the interval.
 *
 * Returns: (transfer full) (nullable): the coefficients of all pieces in one list; %NULL when
 *   @kernel is no piecewise polynomial
 */
RESPLINE_API
GStrv respline_kernel_format_pieces (const ResplineKernel *kernel);

/**
 * respline_kernel_get_coefficients:
 * @degree: (out): the degree of the pieces
 *
 * Gives the pieces in the form that is best for computing: for each unit interval from the left,
 * the coefficients of 1, u, u²..., where u runs from -1/2 to 1/2. Those of `lanczos3` are a fit.
 *
 * Returns: (transfer none) (nullable): support × (@degree + 1) numbers; %NULL for `sinc`
 */
RESPLINE_API
const double *respline_kernel_get_coefficients (const ResplineKernel *kernel, int *degree);

/**
 * ResplinePole:
 *
 * A pole of a recursive filter, inside the unit circle.
 */
typedef struct
{
  double real;
  double imaginary;
} ResplinePole;

/**
 * respline_kernel_list_poles:
 *
 * Lists the poles of the prefilter that makes @kernel interpolate, largest first. A complex pole is
 * followed by its conjugate.
 *
 * Returns: (transfer full) (element-type ResplinePole): the poles
 */
RESPLINE_API
GArray *respline_kernel_list_poles (const ResplineKernel *kernel);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplineKernel, respline_kernel_unref)

G_END_DECLS
