/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* How finely a block of a curved warp is sampled before it is projected onto its pixels. */

#pragma once

#include "field.h"

/* Samples for each pixel along each axis, in these parts of one. */
#define FINENESS_UNIT 4

typedef struct
{
  int x;
  int y;
} Fineness;

#define ONE_SAMPLE ((Fineness){ FINENESS_UNIT, FINENESS_UNIT })

/* Even one sample a pixel reads the source itself up to this span, so that any turn does. */
#define LEAST_SPAN 1.5F

/* Examines `block`, over which `window` is open. With `ends`, what lies outside the image does not
 * count. */
Fineness respline_fineness_survey (const Field *field, const Window *window,
                                   const ResplineReading *reading, gboolean ends,
                                   ResplineRect block);

/* Whether the image is more than a survey's step away from place `i`. */
gboolean respline_fineness_ignores (const ResplinePlaces *places, int i,
                                    const ResplineReading *reading);

/* The most source pixels that a pixel may span without aliasing, along an axis of this fineness. */
float respline_fineness_get_span (int fineness);

static inline gboolean
fineness_equal (Fineness a, Fineness b)
{
  return a.x == b.x && a.y == b.y;
}
