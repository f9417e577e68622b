/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Samples a block whose field is smooth, and reads the source itself everywhere. Few of its places
 * need tracing, and no sample needs sorting, so rows are sampled as they are asked for. */

#pragma once

#include "grid.h"
#include "patch.h"

/* For one thread. What follows `patch` starts zeroed. */
typedef struct
{
  const Spline *spline;
  const Field *field;
  Source *source;
  Patch *patch;

  Corners *corners;
  ResplineRect band; /* the samples that the patch serves */
  ResplineSurface surface;
  GArray *parts;
} Sweeper;

/* Each allows what those before it do. */
typedef enum
{
  SWEEP_NOT,
  SWEEP_WITH_CELLS,
  SWEEP_WITH_CORNERS,
} Sweep;

/* How the pixels of `rect` may be swept at this fineness. With `ends`, what lies outside the image
 * does not count. */
Sweep respline_sweeper_examine (const Field *field, ResplineReading reading, gboolean ends,
                                ResplineRect rect, Fineness fineness);

/* Comes before each grid. Given `corners`, the sweeper fills those instead of limiting its samples,
 * which takes a fraction of the time. */
static inline void
sweeper_restart (Sweeper *sweeper, Corners *corners)
{
  sweeper->corners = corners;
  sweeper->band = (ResplineRect){ 0 };
}

/* `part` is floats with a spare pixel after each row, and lies within `all`. Both count in samples.
 * It is quickest to ask for the parts from the top. */
void respline_sweeper_fill (Sweeper *sweeper, const Grid *grid, ResplineRect all,
                            const ResplineImage *part);
void respline_sweeper_clear (Sweeper *sweeper);
