/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* One step of a plan. Its coordinates count from the corners of its source and of its result. */

#pragma once

#include "port.h"
#include "recipe.h"

typedef struct _Stage Stage;

typedef struct
{
  ResplineRect (*required) (const Stage *stage, ResplineRect region);
  ResplineRect (*affected) (const Stage *stage, ResplineRect changed);
  void (*run) (const Stage *stage, Source *source, Sink *sink, ResplineRect region);
  void (*free) (Stage *stage);
} StageClass;

/* What every stage is told. */
typedef struct
{
  ResplineSize from;
  ResplineSize to;
  ResplineEdge edge; /* mirror, wrap or clamp */
  gboolean limited;
  gboolean oversampled; /* the source is points of a warp, so dense that sums are integrals */
  gboolean has_gaps;    /* whatever lies past the image ends up transparent */
  int fringe;           /* but a later stage reads this many of the result's pixels past it */
} StageShape;

struct _Stage
{
  const StageClass *class;
  StageShape shape;
};
