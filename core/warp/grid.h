/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The samples that a curved warp takes: a grid over the result that is finer than its pixels. */

#pragma once

#include "fineness.h"

typedef struct
{
  Fineness fineness;
  gboolean scattered;
  Span rows;           /* of pixels; those beyond count as the nearest of them */
  const Span *columns; /* for each row, the pixels whose samples matter; the others are 0 */
} Grid;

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
