/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The limiter for values that fall between the samples, as in an enlargement or a rotation.
 *
 * A cell is the square between four samples, and is named by its top left one. Holding values to
 * the range of those four stops every halo, but also flattens each peak that lies in a cell. So
 * where all four curve the same way along an axis, which they never do beside an edge, the range
 * opens that way by the least of their second differences (after the monotonicity-preserving
 * limiters of fluid dynamics). It never opens past the range of the 8 x 8 samples round the cell.
 */

#pragma once

#include "rows.h"

/* A cell's bounds need the samples up to this far from its top left one. */
#define CELL_MARGIN 4

/* It starts zeroed. */
typedef struct
{
  Rows lows;
  Rows highs;
} Cells;

/* `columns` count from the start of a row, and leave CELL_MARGIN pixels of it on both sides. */
void respline_cells_bound (Cells *cells, const Rows *samples, Span columns, Span rows, int channels,
                           const Rows *lows, const Rows *highs);

void respline_cells_clear (Cells *cells);
