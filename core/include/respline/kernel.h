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
 * @spec: a name from the catalogue, or a `keys:`, `moms:` or `design:` string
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

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplineKernel, respline_kernel_unref)

G_END_DECLS
