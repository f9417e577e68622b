/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Picks the best symmetric kernel of a class. */

#pragma once

#include "kernel/basis.h"

/* What a `design:` string asks for. */
typedef struct
{
  ResplineClass klass;
  gboolean interpolating;
  double band;                /* 0 when not given */
  ResplineRationals *weights; /* NULL when not given */
} ResplineDesign;

ResplinePiecewise *respline_design_choose (const ResplineDesign *design, GError **error);

/* How much its prefilter favours one frequency over another; infinite when it is unstable, or
 * nearly. */
double respline_shape_get_gain (const ResplinePiecewise *shape);

/* The one with the least asymptotic constant, with room for the class's support and degree; NULL
 * when the class, which passes respline_class_check(), has no interpolating member. */
ResplinePiecewise *respline_choose_least_constant (const ResplineClass *klass,
                                                   gboolean interpolating);

/* The one with the least interpolation error over frequencies up to @band times Nyquist, found by
 * descent from @start, a stable member of @flat. */
ResplinePiecewise *respline_choose_for_band (const ResplineFlat *flat,
                                             const ResplinePiecewise *start, double band);
