/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A part of the source, made ready for sampling: its spline's coefficients and its cells' bounds.
 */

#pragma once

#include "pixels/port.h"
#include "spline.h"

/* Scratch; it starts zeroed. */
typedef struct
{
  Rows samples; /* all, or the latest few */
  Rows coefficients;
  Rows lows;
  Rows highs;
  Rows lines;
  Rows scratch;
  float **list;
  Span *columns; /* that each row needs */
} Patch;

/* Opens `source` round all of `parts`, and readies the taps that lie in any of them. So a slanted
 * area costs no more than an upright one. The surface's positions count from the open rectangle's
 * corner. With `keeps_samples`, those are laid out as the coefficients are, and no cell is bounded.
 */
ResplineSurface respline_patch_load (Patch *patch, const Spline *spline, Source *source,
                                     const ResplineRect *parts, int count, gboolean keeps_samples);
void respline_patch_clear (Patch *patch);
