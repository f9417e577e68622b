/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Samples the source's spline wherever a field leads. The samples of a batch are sorted by the
 * level and the tile that they read, so that even scattered ones need only small patches. */

#pragma once

#include "grid.h"
#include "patch.h"
#include "pyramid.h"

/* For one thread. What follows `reading` starts zeroed. */
typedef struct
{
  const Spline *spline;
  const Field *field;
  const Window *window;
  Pyramid *pyramid;
  Patch *patch;
  ResplineReading reading;

  Scratch addresses;
  Scratch layer;
  GArray *groups;
  GHashTable *group_of_key;
} Sampler;

/* `part` is floats, and counts in samples. */
void respline_sampler_fill (Sampler *sampler, const Grid *grid, const ResplineImage *part);
void respline_sampler_clear (Sampler *sampler);
