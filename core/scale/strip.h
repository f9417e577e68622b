/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A scaling streams down one strip of the result at a time. Rows are scaled along their length
 * where there are fewest of them: after the sums down when reducing, before them when enlarging. */

#pragma once

#include "across.h"
#include "limiter.h"

/* The memory is kept from strip to strip. */
typedef struct
{
  Source *source;
  Sink *sink;
  const Axis *down;
  Weights weights; /* of `down` */
  Span rows;       /* with the limiter's spread */
  int planes;
  Across across;
  Limiter limiter;

  Rows decoded;
  Rows unscaled[PLANES]; /* what `across` reads */
  Rows scaled[PLANES];   /* and what it writes */
  Rows finished;
  Rows bounds[2]; /* of the rows that the limiter holds: lows, then highs */
  Rows scratch;
} Strip;

/* The source and the sink are open. */
void respline_strip_reduce (Strip *strip);
void respline_strip_enlarge (Strip *strip);

/* Sets up the limiter that keeps the light, and the source's corners if it has any. `across` is
 * prepared, and the sink is open. */
void respline_strip_prepare_limiter (Strip *strip);

/* Hands that limiter a finished row, whose bounds are the extremes of `count` rows. */
void respline_strip_limit (Strip *strip, int y, const float *row, const float *const *lows,
                           const float *const *highs, int count);

/* Hands on a finished row that has no planes of bounds. */
void respline_strip_put (Strip *strip, int y, float *row);

static inline gboolean
strip_is_limited (const Strip *strip)
{
  return strip->down->limit != LIMIT_NOTHING;
}

static inline int
strip_result_floats (const Strip *strip)
{
  return span_length (strip->across.wanted) * strip->across.channels;
}

/* The rows to run a recursion down at once, so that its halos are the smaller part. */
static inline int
strip_block_rows (const Filter *filter)
{
  return round_up (MAX (3 * filter_halo (filter), 1), RESPLINE_BAND);
}
