/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The samples that a curved warp takes: a grid over the result that is finer than its pixels. */

#pragma once

#include "fineness.h"
#include "pixels/port.h"

#include <string.h>

typedef struct
{
  Fineness fineness;
  gboolean scattered;
  gboolean has_guides; /* samples are not limited, and their limited values lie half a row on */
  Span rows;           /* of pixels; those beyond count as the nearest of them */
  const Span *columns; /* for each row, the pixels whose samples matter; the others are 0 */
} Grid;

/* The floats from a sample in `part` to its limited value. */
static inline int
grid_to_limited (const Grid *grid, const ResplineImage *part)
{
  return grid->has_guides ? (int) (part->stride / 2 / sizeof (float)) : 0;
}

/* Makes some samples of a row 0. */
static inline void
grid_leave_black (const Grid *grid, const ResplineImage *part, int y, Span columns)
{
  float *first = (float *) image_at (part, columns.start, y);
  gsize bytes = sizeof (float) * span_length (columns) * part->format.channels;

  memset (first, 0, bytes);
  if (grid->has_guides)
    memset (first + grid_to_limited (grid, part), 0, bytes);
}

/* Those of a row's samples `within` that matter. */
static inline Span
grid_columns (const Grid *grid, int y, Span within)
{
  int row = (int) ((gint64) y * FINENESS_UNIT / grid->fineness.y);
  Span pixels = grid->columns[CLAMP (row, grid->rows.start, grid->rows.end - 1) - grid->rows.start];
  Span columns = span_intersect ((Span){ pixels.start * grid->fineness.x / FINENESS_UNIT,
                                         pixels.end * grid->fineness.x / FINENESS_UNIT },
                                 within);

  return span_length (columns) > 0 ? columns : (Span){ within.start, within.start };
}

/* Every `spacing`th sample of row `y`, from the sample `first` times that. */
static inline ResplineStretch
grid_stretch (Fineness fineness, int y, int first, int spacing)
{
  double step = (double) FINENESS_UNIT / fineness.x;

  return (ResplineStretch){ step * (1 - spacing) / 2, step * spacing, first,
                            (y + 0.5) * FINENESS_UNIT / fineness.y };
}
