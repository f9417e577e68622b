/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Plans, and the stages of one that only scales. */

#include "plan-private.h"

#include "kernel/numeric.h"
#include "limits-private.h"
#include "scale/stages.h"
#include "warp/stages.h"

ResplinePlan *
respline_plan_new_empty (const ResplineSettings *settings, ResplineRect from, ResplineRect to,
                         double area_factor)
{
  ResplinePlan *plan = g_atomic_rc_box_new0 (ResplinePlan);

  plan->from = from;
  plan->to = plan->last_box = to;
  plan->space = respline_settings_resolve_space (settings, area_factor < 1 - 1e-12);
  plan->local = TRUE;
  return plan;
}

static void
plan_clear (gpointer data)
{
  ResplinePlan *plan = data;

  for (int i = 0; i < plan->count; i++)
    plan->stages[i]->class->free (plan->stages[i]);
}

ResplinePlan *
respline_plan_ref (ResplinePlan *plan)
{
  return g_atomic_rc_box_acquire (plan);
}

void
respline_plan_unref (ResplinePlan *plan)
{
  g_atomic_rc_box_release_full (plan, plan_clear);
}

gboolean
respline_plan_add_stage (ResplinePlan *plan, Stage *stage)
{
  if (stage)
    plan->stages[plan->count++] = stage;
  return stage != NULL;
}

StageShape
respline_stage_shape (const ResplineSettings *settings, ResplineSize from, ResplineSize to)
{
  ResplineEdge edge = respline_settings_resolve_edge (settings, RESPLINE_EDGE_MIRROR);

  return (StageShape){ .from = from,
                       .to = to,
                       .edge = edge == RESPLINE_EDGE_TRANSPARENT ? RESPLINE_EDGE_MIRROR : edge,
                       .limited = respline_settings_resolve_anti_ringing (settings) };
}

gboolean
respline_plan_add_mover (ResplinePlan *plan, const ResplineSettings *settings, ResplineSize from,
                         const ResplineMatrix *back, GError **error)
{
  ResplineRect all = { 0, 0, plan->to.width, plan->to.height };

  /* A mover is always the last stage. */
  plan->only_moves = plan->count == 0;
  if (plan->only_moves)
    plan->space = RESPLINE_SPACE_STORED;
  return respline_bounds_check (respline_matrix_bound (back, all, 0), error) &&
         respline_plan_add_stage (
             plan,
             respline_mover_new (respline_stage_shape (settings, from, size_of (plan->to)), back));
}

static Recipe
recipe_for_axis (const ResplineSettings *settings, int from, int to)
{
  return respline_settings_resolve_recipe (settings, to < from ? RESPLINE_TASK_REDUCE
                                                               : RESPLINE_TASK_ENLARGE);
}

ResplineSize
respline_plan_add_steering (ResplinePlan *plan, const ResplineSettings *settings, double growth)
{
  g_autoptr (ResplineKernel) kernel =
      respline_settings_resolve_kernel (settings, RESPLINE_TASK_ENLARGE);
  ResplineSize from = size_of (plan->from);
  Stage *steerer = NULL;

  if (respline_settings_resolve_steering (settings) && !respline_kernel_is_sinc (kernel))
    steerer = respline_steerer_new (respline_stage_shape (settings, from, from), growth);
  return respline_plan_add_stage (plan, steerer) ? steerer->shape.to : from;
}

gboolean
respline_plan_add_scaling (ResplinePlan *plan, const ResplineSettings *settings, ResplineSize to,
                           GError **error)
{
  ResplineSize from = size_of (plan->from);
  double growth = MIN ((double) to.width / from.width, (double) to.height / from.height);
  StageShape shape =
      respline_stage_shape (settings, respline_plan_add_steering (plan, settings, growth), to);
  g_auto (Recipe) across = recipe_for_axis (settings, shape.from.width, to.width);
  g_auto (Recipe) down = recipe_for_axis (settings, shape.from.height, to.height);
  gboolean sinc = respline_kernel_is_sinc (across.kernel);

  if (shape.from.width == to.width && shape.from.height == to.height &&
      (sinc || !recipe_filters_on_purpose (&across)))
    return TRUE;

  plan->local = !sinc;
  return respline_plan_add_stage (plan, sinc ? respline_sinc_new (shape, error)
                                             : respline_scaler_new (shape, &across, &down, error));
}

ResplinePlan *
respline_plan_new_scale (const ResplineSettings *settings, ResplineRect from, ResplineRect to,
                         GError **error)
{
  const ResplineMatrix identity = matrix_translation (0, 0);
  g_autoptr (ResplinePlan) plan = NULL;

  if (!respline_box_check (from, error) || !respline_box_check (to, error))
    return NULL;
  plan = respline_plan_new_empty (
      settings, from, to, (double) to.width * to.height / ((double) from.width * from.height));
  if (!respline_plan_add_scaling (plan, settings, size_of (to), error) ||
      (plan->count == 0 &&
       !respline_plan_add_mover (plan, settings, size_of (from), &identity, error)))
    return NULL;
  return g_steal_pointer (&plan);
}

ResplinePlan *
respline_plan_new_scale_in_box (const ResplineSettings *settings, ResplineRect from,
                                ResplineRect to, ResplineRect box, GError **error)
{
  ResplinePlan *plan =
      respline_box_check (box, error) ? respline_plan_new_scale (settings, from, to, error) : NULL;

  if (plan)
    {
      ResplineRect filled = rect_intersect (box, to);

      plan->to = box;
      plan->leaves_gaps = filled.width < box.width || filled.height < box.height;
    }
  return plan;
}

ResplineRect
respline_plan_get_box (const ResplinePlan *plan)
{
  return plan->to;
}

ResplineSpace
respline_plan_get_space (const ResplinePlan *plan)
{
  return plan->space;
}

gboolean
respline_plan_leaves_gaps (const ResplinePlan *plan)
{
  return plan->leaves_gaps;
}

gboolean
respline_plan_only_moves (const ResplinePlan *plan)
{
  return plan->only_moves;
}

gboolean
respline_plan_is_local (const ResplinePlan *plan)
{
  return plan->local;
}

int
respline_plan_get_block_side (const ResplinePlan *plan)
{
  return plan->block_side;
}
