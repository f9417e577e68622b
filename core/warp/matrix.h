/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Matrix arithmetic. */

#pragma once

#include <respline/distortion.h>

#include <math.h>

/* No pixel's coordinate is larger, so that sums of two stay within an int. */
#define RESPLINE_MAX_COORDINATE (1 << 29)

/* Pixels of rounding error that a length may carry and still count as whole. */
#define SLACK 1e-7

typedef ResplinePoint Point;

/* The smallest upright rectangle round some points. */
typedef struct
{
  Point low;
  Point high;
} Bounds;

static inline Bounds
bounds_add (Bounds bounds, Point point)
{
  return (Bounds){ { MIN (bounds.low.x, point.x), MIN (bounds.low.y, point.y) },
                   { MAX (bounds.high.x, point.x), MAX (bounds.high.y, point.y) } };
}

/* Whether they lie wholly outside an image of this size. */
static inline gboolean
bounds_miss (Bounds bounds, ResplineSize size)
{
  return bounds.high.x < 0 || bounds.high.y < 0 || bounds.low.x > size.width ||
         bounds.low.y > size.height;
}

#define NO_BOUNDS ((Bounds){ { INFINITY, INFINITY }, { -INFINITY, -INFINITY } })

/* Clockwise from the top left. */
static inline Point
corner_of (ResplineRect rect, int index)
{
  return (Point){ (double) rect.x + (index == 1 || index == 2 ? rect.width : 0),
                  (double) rect.y + (index >= 2 ? rect.height : 0) };
}

static inline Point
centre_of (ResplineRect rect)
{
  return (Point){ rect.x + rect.width / 2.0, rect.y + rect.height / 2.0 };
}

static inline Point
matrix_apply (const ResplineMatrix *matrix, double x, double y)
{
  return (Point){ matrix->xx * x + matrix->xy * y + matrix->x0,
                  matrix->yx * x + matrix->yy * y + matrix->y0 };
}

static inline ResplineMatrix
matrix_translation (double x, double y)
{
  return (ResplineMatrix){ 1, 0, x, 0, 1, y };
}

static inline double
matrix_determinant (const ResplineMatrix *matrix)
{
  return matrix->xx * matrix->yy - matrix->xy * matrix->yx;
}

ResplineMatrix respline_matrix_invert (const ResplineMatrix *matrix);

/* Whether it is a flip or a turn by right angles, shifted or not. */
gboolean respline_matrix_keeps_the_grid (const ResplineMatrix *matrix);

/* Whether `matrix` takes every pixel exactly onto a pixel. */
gboolean respline_matrix_only_moves (const ResplineMatrix *matrix);

/* Round the image of `rect`, after `inset` is taken off each of its sides. */
Bounds respline_matrix_bound (const ResplineMatrix *matrix, ResplineRect rect, double inset);

/* The most that a matrix lengthens any step: its greater singular value. */
static inline double
matrix_greatest_stretch (const ResplineMatrix *m)
{
  return (hypot (m->xx + m->yy, m->yx - m->xy) + hypot (m->xx - m->yy, m->yx + m->xy)) / 2;
}
