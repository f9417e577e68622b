/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Every drawable that a run changes, resampled in this process while the image stays untouched. */

#pragma once

#include "subject.h"

/* The rest of the progress bar is for handing the pixels to GIMP. */
#define RENDERING_SHARE 0.7

typedef enum
{
  PIECE_LAYER,
  PIECE_MASK,       /* changes size with its layer */
  PIECE_GROUP_MASK, /* changes size with its group's children */
  PIECE_CHANNEL,
  PIECE_SELECTION,
} PieceKind;

typedef struct
{
  PieceKind kind;
  Item item;
  GeglRectangle from;
  GeglRectangle to;
  Values values;
  GeglBuffer *pixels; /* the result, from the origin */
} Piece;

/* Returns an array of Piece, in which each mask comes after the layers that it covers. */
GArray *pieces_render (const Subject *subject, const Layout *layout, const Values *values,
                       GError **error);
