/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The inner loops that find where the samples of a curved warp lie in its source. Each works on
 * RESPLINE_PLACES samples at once. */

#pragma once

#include <stdbool.h>
#include <stddef.h>

#define RESPLINE_PLACES 64

/* Points (u, v) of the source, and their slopes by the result's x and y. Where a sample has no
 * place, u is NaN. */
typedef struct
{
  double u[RESPLINE_PLACES];
  double v[RESPLINE_PLACES];
  float ux[RESPLINE_PLACES];
  float uy[RESPLINE_PLACES];
  float vx[RESPLINE_PLACES];
  float vy[RESPLINE_PLACES];
} ResplinePlaces;

/* Sample i lies in the result at (origin + (first + i + 1/2) step, y). */
typedef struct
{
  double origin;
  double step;
  int first;
  double y;
} ResplineStretch;

/* Radius r, in `unit`s from (x, y), reads from r (terms[0] + terms[1] r + ...) up to `limit`. From
 * there on it reads from `slope` r + `offset`. */
typedef struct
{
  double x, y, unit;
  double terms[4];
  double limit, slope, offset;
} ResplineRadial;

/* The source, and how samples may read it. */
typedef struct
{
  int width, height;
  bool wraps, clamps; /* or else it is mirrored */
  bool reduces;       /* or else every level is 0 */
  float most_x;       /* the most pixels of a level that one of the result may span, across */
  float most_y;       /* and down */
  double to_first_tap;
  int layer;
} ResplineReading;

/* Where levels fade into each other, a sample is read up to three times: at its own levels, at the
 * next along the axis that has faded further, and at the next along both. Each layer is laid over
 * those before it. */
#define RESPLINE_LAYERS 3

/* Level n of an axis is a copy that is reduced 2^n times, with its size rounded up. */
#define RESPLINE_LEVELS 20

/* A level is used where its pixels are at least this much finer than the result can show. */
#define RESPLINE_HEADROOM 1.25F

/* A sample's position counts from this far before a tile, which keeps it exact in a float. */
#define RESPLINE_TILE 512
#define RESPLINE_TILE_BORDER 64

/* A sample's key has these numbers of bits, from the top: level down, level across, tile down and
 * tile across. It is negative where the sample has no place. */
#define RESPLINE_LEVEL_BITS 5
#define RESPLINE_TILE_BITS 10

static inline int
levels_of_key (int key)
{
  return key >> 2 * RESPLINE_TILE_BITS;
}

/* Where only some samples of a row are traced: the samples from one such knot to the next, and
 * those that are filled in together. */
#define RESPLINE_KNOT_SPACING 16
#define RESPLINE_PIECE 128

/* The most that a coordinate changes from one of its samples to the next. */
#define RESPLINE_MAX_PIECE_SLOPE 3

/* The knots that are read for a piece. */
#define RESPLINE_PIECE_KNOTS (RESPLINE_PIECE / RESPLINE_KNOT_SPACING + 5)

/* How many pixels of its level one of the result spans. It is 0 where an axis does not shrink. */
typedef struct
{
  float x[RESPLINE_PLACES];
  float y[RESPLINE_PLACES];
} ResplineDemand;

typedef struct
{
  /* `back` is a projection, row by row. Beyond its horizon, places are as just before it. */
  void (*project) (ResplinePlaces *places, const double *back, ResplineStretch stretch);
  void (*bend) (ResplinePlaces *places, const ResplineRadial *radial);

  /* One coordinate of a piece's samples, plus `shift`, by cubics through the knots. Those start one
   * before the first sample. Returns the whole number that it took off; what is left is positive.
   */
  int (*between) (float *positions, const double *knots, double shift);

  /* A map's slopes along the axis whose neighbours are `step` apart, two of which it reads on each
   * side. No slope is taken across a jump. Returns how many of the points lie at one. */
  int (*slopes) (float *du, float *dv, const double *u, const double *v, ptrdiff_t step);

  /* The share of each pixel that an image of this size covers, or one without edges if it is 0. */
  void (*cover) (float *shares, const ResplinePlaces *places, int width, int height);
} ResplinePlaceLoops;

typedef struct
{
  /* Whatever `most_x` and `most_y` are. */
  void (*demand) (ResplineDemand *demand, const ResplinePlaces *places,
                  const ResplineReading *reading);

  /* Past the first layer it also gives each sample's weight, and no place where that is 0. Returns
   * whether a later layer has any weight. */
  bool (*address) (int *keys, float *x, float *y, float *weights, const ResplinePlaces *places,
                   const ResplineReading *reading);

  /* Returns how many of `count` samples have the first one's key, without a break, and widens
   * `bounds` to hold them: least x and y, then greatest. */
  int (*follow) (const int *keys, const float *x, const float *y, int count, float *bounds);
} ResplineAddressLoops;
