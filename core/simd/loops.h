/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The inner loops. Each is written once, built per instruction set, and chosen at run time.
 *
 * A row of floats needs no alignment. A `length` counts floats and is a multiple of
 * RESPLINE_BAND; a `count` may be any number, and nothing past it is touched. */

#pragma once

#include "place-loops.h"
#include "steer-loops.h"
#include "warp-loops.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The rows that are turned into columns together, so that work along a row runs across vector
 * lanes. It is also the widest vector. */
#define RESPLINE_BAND 16

/* The source rows that a reduction takes in together. */
#define RESPLINE_GROUP 8

#define RESPLINE_MAX_ORDER 24

/* Larger magnitudes could overflow inside a filter. */
#define RESPLINE_HUGE 1e28F

/* y[n] = sum of forward[k] x[n - k] + sum of feedback[k] y[n - 1 - k], run in both directions.
 * Unused coefficients are zero, and all sum to one, so a constant passes unchanged. */
typedef struct
{
  int zeros;
  int poles;
  float forward[RESPLINE_MAX_ORDER + 1];
  float feedback[RESPLINE_MAX_ORDER];
} ResplineRecursion;

/* A pole is at most this large where it is run along a row, and reads this far. */
#define RESPLINE_MAX_POLE 0.75F
#define RESPLINE_POLE_REACH 32

/* The floats of scratch that a recursion needs for each row. */
#define RESPLINE_RECURSION_SCRATCH 64

/* Output i reads the inputs from first[i]: `taps` of them with weights[i * taps ...], or for the
 * extremes those up to end[i]. */
typedef struct
{
  const int *first;
  const int *end;
  const float *weights;
  int taps;
} ResplineWindows;

/* What a group of rows adds to one sum. Only the rows from `first` up to `end` have weight,
 * and neither of those falls from one share to the next. */
typedef struct
{
  float *sum;
  bool started; /* or else the sum holds nothing yet */
  int first;
  int end;
  float weights[RESPLINE_GROUP];
} ResplineShare;

/* Stored rows that will be read next. A loop asks for them bit by bit as it goes, so that memory
 * works while it computes. It never touches them. */
typedef struct
{
  const uint8_t *const *rows;
  int count;
  int sample_bytes;
} ResplineAhead;

/* A curve's inverse is tabulated by the leading bits of a float from 2^-octaves to 1. */
#define RESPLINE_U8_OCTAVES 24
#define RESPLINE_U8_BITS 10
#define RESPLINE_U16_OCTAVES 44
#define RESPLINE_U16_BITS 9

typedef void (*ResplineUnpackFunc) (float *to, const void *from, int count);
typedef void (*ResplinePackFunc) (void *to, const float *from, int count);
typedef void (*ResplineLookUpFunc) (float *to, const void *from, int pixels, int channels,
                                    const float *const *tables);
typedef void (*ResplineLookBackFunc) (void *to, const float *from, int pixels, int channels,
                                      const void *const *tables);
typedef void (*ResplineAlphaFunc) (float *row, int pixels, int channels);

/* Columns are `channels * RESPLINE_BAND` floats each; `from` starts at the input `origin`. */
typedef void (*ResplineColumnsFunc) (float *to, const float *from, int origin,
                                     const ResplineWindows *windows, int count, int channels);

typedef void (*ResplineAlongFunc) (float *const *to, const float *const *from, int origin,
                                   const ResplineWindows *windows, int count, int channels);

typedef struct
{
  /* to = the weighted sum of the rows. */
  void (*sum) (float *to, const float *const *rows, const float *weights, int taps, int length);

  /* Adds RESPLINE_GROUP rows into `count` sums, each from its float `offset` on. */
  void (*scatter) (const ResplineShare *shares, int count, int offset, const float *const *rows,
                   int length, ResplineAhead ahead);

  /* The least of `lows` and the greatest of `highs`; `low` and `high` may be among them. */
  void (*extremes) (float *low, float *high, const float *const *lows, const float *const *highs,
                    int count, int length);

  /* Clamps `row` between the least of `lows` and the greatest of `highs`. */
  void (*limit) (float *row, const float *const *lows, const float *const *highs, int count,
                 int length);

  /* The extremes of `count` windows along each of RESPLINE_BAND rows, whose pixels have up to four
   * channels. `from` starts at the input `origin`. All rows hold three spare floats. */
  ResplineAlongFunc least_along;
  ResplineAlongFunc greatest_along;
} ResplineLineLoops;

typedef struct
{
  /* Filters down `count + 2 * halo` rows and writes the middle `count`, in place or not. */
  void (*run) (const ResplineRecursion *recursion, float *const *to, const float *const *from,
               int count, int halo, int length, float *scratch);

  /* The rest serve a recursion of one pole, a row at a time. */

  /* Filters along the `pixels` of `line`, by way of two `spares`. All three have
   * RESPLINE_POLE_REACH pixels on each side that it may spoil. */
  void (*along) (float *to, float *line, float *const *spares, float pole, int pixels,
                 int channels);

  /* One step down or up, from the `previous` row's outputs. */
  void (*step) (float *to, const float *row, const float *previous, float pole, int length);
} ResplineRecursionLoops;

typedef struct
{
  /* columns[i * RESPLINE_BAND + r] = rows[r][offset + i], and back. */
  void (*from_rows) (float *columns, const float *const *rows, int offset, int length);
  void (*to_rows) (float *const *rows, int offset, const float *columns, int length);

  ResplineColumnsFunc sum;
  ResplineColumnsFunc least;
  ResplineColumnsFunc greatest;
} ResplineColumnLoops;

typedef struct
{
  /* By ResplineSample. Unpacking makes every value finite; packing rounds and saturates. */
  ResplineUnpackFunc unpack[6];
  ResplinePackFunc pack[6];

  /* Alpha is last, and each leaves it within 0 to 1. */
  ResplineAlphaFunc premultiply;
  ResplineAlphaFunc unpremultiply;
  ResplineAlphaFunc bound_alpha;

  /* Appends an opaque alpha to each pixel. Both rows hold three spare floats. */
  void (*add_alpha) (float *to, const float *from, int pixels, int channels);

  /* A copy that goes round the caches where it can; respline_loops_end() completes it. */
  void (*stream) (void *to, const void *from, size_t bytes);
} ResplinePixelLoops;

/* Through a table for each channel; for 8 bits and for 16. */
typedef struct
{
  ResplineLookUpFunc look_up[2];
  ResplineLookBackFunc look_back[2];
} ResplineCurveLoops;

/* A cell is the square between four samples, and is named by its top left one. Its bounds need
 * the samples that are up to this far after that one, and less far before it. */
#define RESPLINE_CELL_MARGIN 4

typedef struct
{
  /* The bounds of `count` rows of cells. `rows` and each of them have the margin on both sides. */
  void (*bound) (float *const *lows, float *const *highs, const float *const *rows, int count,
                 int channels, int length);
} ResplineCellLoops;

/* The rows of a row's four neighbours. */
typedef struct
{
  const float *left;
  const float *right;
  const float *above;
  const float *below;
} ResplineCross;

typedef struct
{
  const float *lows;
  const float *highs;
} ResplineBounds;

typedef struct
{
  /* Splits `values` into what lies within the bounds and the rest. */
  void (*clip) (float *clamped, float *excess, const float *values, ResplineBounds bounds,
                int length);

  /* The same after adding the mean of `excesses`. `room` is the way to the nearer bound. */
  void (*spread) (float *clamped, float *excess, float *room, const float *values,
                  ResplineCross excesses, ResplineBounds bounds, int length);

  /* The part of the neighbours' room that `excess` fills, from -1 to 1. */
  void (*share) (float *shares, const float *excess, ResplineCross rooms, int length);

  /* Adds each neighbour's share of `room`, and clamps. */
  void (*settle) (float *to, const float *values, const float *room, ResplineCross shares,
                  ResplineBounds bounds, int length);
} ResplineLimitLoops;

typedef struct
{
  const char *name;
  const ResplineLineLoops *lines;
  const ResplineRecursionLoops *recursion;
  const ResplineColumnLoops *columns;
  const ResplinePixelLoops *pixels;
  const ResplineCurveLoops *curves;
  const ResplineCellLoops *cells;
  const ResplineLimitLoops *limits;
  const ResplineWarpLoops *warp;
  const ResplinePlaceLoops *places;
  const ResplineAddressLoops *addresses;
  const ResplineSteerLoops *steer;
} ResplineLoops;

/* The instruction sets that this processor runs, narrowest first; NULL past the last. */
const ResplineLoops *respline_loops_available (int index);

/* The widest of them, or the one named `cap` if that is among them. */
const ResplineLoops *respline_loops_choose (const char *cap);

/* The loops run between these two. The first returns the calling thread's floating-point mode, and
 * turns off denormal numbers, which a recursive filter decays into on black and which are very slow
 * on some processors. The second restores the mode, and lets other threads see what was streamed.
 */
unsigned respline_loops_begin (void);
void respline_loops_end (unsigned mode);
