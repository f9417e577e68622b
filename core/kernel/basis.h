/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The basis of a class, and the symmetric kernels in it. */

#pragma once

#include "kernel/piecewise.h"

#include <respline/design.h>

/* With room for the class's degree, and for a support that is no less than the degree. */
ResplinePiecewise *respline_term_to_shape (const ResplineTerm *term, const ResplineClass *klass);

/* The kernels origin + the sum of weight[i] * directions[i], for all weights. */
typedef struct
{
  ResplinePiecewise *origin;
  GPtrArray *directions; /* of ResplinePiecewise */
  GArray *terms;         /* for each direction, the ResplineTerm whose weight it sets */
} ResplineFlat;

/* The symmetric kernels of unit area in a class that passes respline_class_check(); NULL when there
 * is none. */
ResplineFlat *respline_flat_new (const ResplineClass *klass, gboolean interpolating);

/* As above for any class; the error says why there is no kernel. */
ResplineFlat *respline_flat_new_checked (const ResplineClass *klass, gboolean interpolating,
                                         GError **error);

ResplineFlat *respline_flat_copy (const ResplineFlat *flat);

void respline_flat_free (ResplineFlat *flat);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplineFlat, respline_flat_free)

static inline int
respline_flat_dimension (const ResplineFlat *flat)
{
  return (int) flat->directions->len;
}

/* The directions in turn, and then the origin: the order of the columns of an equation. */
static inline ResplinePiecewise *
respline_flat_column (const ResplineFlat *flat, int column)
{
  return column < respline_flat_dimension (flat) ? flat->directions->pdata[column] : flat->origin;
}

/* Keeps the kernels on which some linear functions vanish. Each row of @equations holds one's
 * values on the columns of @flat, and is used up. The earliest directions are the ones to go. When
 * no kernel would be left, returns FALSE and keeps them all. */
gboolean respline_flat_restrict (ResplineFlat *flat, ResplineRationals *equations);

/* The kernel with that row of weights. */
ResplinePiecewise *respline_flat_get_member (const ResplineFlat *flat,
                                             const ResplineRationals *weights);

/* The row of weights of a kernel that lies in @flat. */
ResplineRationals *respline_flat_locate (const ResplineFlat *flat, const ResplinePiecewise *member);
