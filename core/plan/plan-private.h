/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

#include "pixels/stage.h"
#include "settings-private.h"
#include "warp/outline.h"

/* Steer, reduce, warp, reduce. */
#define MAX_STAGES 4

/* An oversampled warp goes this far past the result, where the reduction's filters end. */
#define OVERSAMPLED_MARGIN 64

/* Each stage reads the result of the one before. */
struct _ResplinePlan
{
  ResplineRect from;
  ResplineRect to;
  ResplineRect
      last_box; /* what the last stage's result covers: `to`, with a margin or less padding */
  int count;
  Stage *stages[MAX_STAGES];
  ResplineSpace space;
  gboolean local;
  gboolean only_moves;
  int block_side;
  gboolean oversampled; /* the last stage reduces an affine warp */
  gboolean leaves_gaps;
  Outline outline; /* from `last_box` */
};

ResplinePlan *respline_plan_new_empty (const ResplineSettings *settings, ResplineRect from,
                                       ResplineRect to, double area_factor);

/* `stage` is NULL after a failure. */
gboolean respline_plan_add_stage (ResplinePlan *plan, Stage *stage);

StageShape respline_stage_shape (const ResplineSettings *settings, ResplineSize from,
                                 ResplineSize to);

gboolean respline_plan_add_mover (ResplinePlan *plan, const ResplineSettings *settings,
                                  ResplineSize from, const ResplineMatrix *back, GError **error);

/* For an empty plan whose image grows at least `growth` times in every direction. Returns the size
 * that is left to go on from. */
ResplineSize respline_plan_add_steering (ResplinePlan *plan, const ResplineSettings *settings,
                                         double growth);

/* Adds no stage where that would change nothing. */
gboolean respline_plan_add_scaling (ResplinePlan *plan, const ResplineSettings *settings,
                                    ResplineSize to, GError **error);

/* The projection that keeps a warp from aliasing. */
Recipe respline_band_limit_recipe (const ResplineSettings *settings);

/* Fails for the kernel that only scales. */
gboolean respline_recipe_check_warps (const Recipe *recipe, GError **error);

static inline ResplineSize
size_of (ResplineRect rect)
{
  return (ResplineSize){ rect.width, rect.height };
}
