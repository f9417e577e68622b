/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Where each point of the result lies in the source. Both count from the corners of their boxes. */

#pragma once

#include "matrix.h"
#include "pixels/rows.h"

#include <respline/plan.h>

/* The part of a map that one thread has at hand. It starts zeroed. */
typedef struct
{
  Scratch scratch;
  ResplineRect rect;
  gssize stride;
  double *u, *v; /* each points at the corner of `rect` */
  float *ux, *uy, *vx, *vy;
  gboolean has_places;
  gboolean has_holes;
} Window;

/* What the points of a rectangle reach, and the most that each slope comes to there. */
typedef struct
{
  Bounds bounds;
  double ux, uy, vx, vy;
} Extent;

typedef struct _Field Field;

struct _Field
{
  /* Prepares to trace within `rect`. Returns whether the places are scattered, so that neighbours
   * tell nothing of each other; their slopes are then 0. */
  gboolean (*open) (const Field *field, Window *window, ResplineRect rect);

  /* Gives the points that have no place that of a surface which goes on smoothly. It is
   * called only for a window that has holes. */
  void (*fill_holes) (Window *window);

  void (*trace) (const Field *field, const Window *window, ResplinePlaces *places,
                 ResplineStretch stretch);

  /* Returns FALSE where the rectangle may reach anything. */
  gboolean (*bound) (const Field *field, ResplineRect rect, Extent *extent);

  void (*free) (Field *field);
};

/* `back` leads to the corrected picture, which `lens` bends; it must not fold. */
Field *respline_field_new_distortion (const ResplineProjection *back, const ResplineLens *lens);

/* The map has places within `box`, and leads into `source`. The field's result starts at `origin`.
 * All three are in the caller's coordinates. */
Field *respline_field_new_map (ResplineMapFunc map, gpointer user_data, GDestroyNotify destroy,
                               ResplineRect box, ResplineRect origin, ResplineRect source);

static inline void
window_clear (Window *window)
{
  respline_scratch_clear (&window->scratch);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Window, window_clear)
