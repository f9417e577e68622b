/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The continuous model of a source. */

#pragma once

#include "matrix.h"
#include "pixels/filter.h"
#include "pixels/span.h"

/* It must not move once it is set up. */
typedef struct
{
  Filter *filter;
  gboolean limited;
  ResplineSurface surface; /* the part that describes the kernel */
  float *polynomials;
  float at_jump[RESPLINE_MAX_WARP_TAPS];
  double to_first_tap; /* from a point of the source to the position that the loops take */
} Spline;

gboolean respline_spline_init (Spline *spline, const Recipe *recipe, gboolean limited,
                               GError **error);
void respline_spline_clear (Spline *spline);

/* The samples that are read round the taps. */
static inline int
spline_halo (const Spline *spline)
{
  return MAX (filter_halo (spline->filter), spline->limited ? RESPLINE_CELL_MARGIN : 0);
}

/* No tap, cell or halo lies this far from the point sampled. */
static inline double
spline_margin (const Spline *spline)
{
  return spline->surface.taps / 2.0 + spline_halo (spline) + 3;
}

/* The taps of the points within `bounds`, and one more all round for the limiter and rounding. */
ResplineRect respline_spline_find_taps (const Spline *spline, Bounds bounds);
