/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* How one axis is scaled: a recursive filter, weighted sums, and another recursive filter.
 *
 * Only the filter on the smaller grid runs as a recursion; the other is folded into the weights.
 * Inputs and outputs count from the boxes' corners, and either may lie outside its box. */

#pragma once

#include "overlap.h"
#include "pixels/filter.h"
#include "pixels/span.h"

/* Widens a window just enough to hold the inputs that lie on its ends. */
#define TOUCHING 1e-9

/* What holds an output back from ringing. */
typedef enum
{
  LIMIT_NOTHING,
  LIMIT_BY_SAMPLES, /* the range of the inputs within max (1, step) */
  LIMIT_BY_CELLS,   /* the bounds of the cells that it touches; see simd/cells.c */
} Limit;

typedef struct
{
  int from;
  int to;
  double step;
  ResplineEdge edge; /* mirror, wrap or clamp */
  Limit limit;
  gboolean oversampled;

  /* The bare weights are the overlap's or else the stretched kernel's; with neither, a copy. */
  Overlap *overlap;
  ResplineKernel *kernel;
  double stretch;
  double bare_reach;

  /* Each may be NULL. */
  Filter *before;
  Filter *after;
  Filter *folded_before;
  Filter *folded_after;

  /* Inputs this far from an output have no weight worth keeping. */
  double reach;

  /* The inputs that `before` and the cells read on each side of the others. */
  int margin;

  /* The outputs that the limiter reads on each side of those that are wanted. */
  int spread;

  /* Whether the edge rule is in the weights, so that sums read only inside the image. */
  gboolean stays_inside;

  /* The outputs that need summing; the edge rule gives the rest. Empty: all. */
  Span distinct;
} Axis;

static inline gboolean
axis_copies (const Axis *axis)
{
  return !axis->kernel && !axis->overlap;
}

/* The inputs within `reach` of an output, which is moved by `phase` inputs. Leaves the distance
 * from the output to the first of them in `start`. */
Span respline_axis_around (const Axis *axis, int output, double phase, double reach, double *start);

/* The inputs that an output sums, and the inputs or cells that limit it. */
Span respline_axis_window (const Axis *axis, int output);
Span respline_axis_neighbours (const Axis *axis, int output);

/* The outputs to sum so as to have `wanted` unlimited, and which of them stands for `output`. */
Span respline_axis_summed (const Axis *axis, Span wanted);
int respline_axis_fold_output (const Axis *axis, int output);
Span respline_axis_fold_outputs (const Axis *axis, Span needed);

/* The inputs that the sums of `summed` and their limits read, without the margin. */
Span respline_axis_inputs (const Axis *axis, Span summed);

/* The image's pixels that `wanted` needs, and the result's that `changed` reaches. */
Span respline_axis_required (const Axis *axis, Span wanted);
Span respline_axis_affected (const Axis *axis, Span changed);
