/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Scratch for rows of floats, and the inner loops that work on them. */

#pragma once

#include "scratch.h"
#include "simd/loops.h"
#include "span.h"

/* The loops for this processor, capped by the environment's RESPLINE_SIMD. */
const ResplineLoops *respline_loops (void);

/* A ring: row y takes the place of row y - count. Rows are aligned for any vector. */
typedef struct
{
  Scratch scratch;
  float *first;
  int count;
  int length; /* in floats, rounded up as the loops want it */
  int stride; /* leaves a spare vector after each row */
} Rows;

/* An odd number of cache lines keeps the rows of a column out of each other's cache sets. */
static inline int
rows_stride (int floats)
{
  return (round_up (floats, RESPLINE_BAND) + RESPLINE_BAND) | RESPLINE_BAND;
}

/* Gives zeroed or used `rows` this shape, keeping their memory if it is large enough. */
void respline_rows_reserve (Rows *rows, int count, int floats);
void respline_rows_clear (Rows *rows);

static inline float *
rows_at (const Rows *rows, int y)
{
  return rows->first + (gsize) modulo (y, rows->count) * rows->stride;
}

/* Lists the rows of `span`, each from the float `offset` on. */
static inline void
rows_list (const Rows *rows, Span span, int offset, float **list)
{
  int place = modulo (span.start, rows->count);

  for (int i = 0; i < span_length (span); i++)
    {
      list[i] = rows->first + (gsize) place * rows->stride + offset;
      place = place + 1 < rows->count ? place + 1 : 0;
    }
}

/* Bounds cells for the limiter. `columns` count pixels from the start of a row. */
void respline_rows_bound_cells (const Rows *samples, Span columns, Span rows, int channels,
                                const Rows *lows, const Rows *highs);

/* C does not add both qualifiers unasked. */
static inline const float *const *
read_only (float **list)
{
  return (const float *const *) list;
}
