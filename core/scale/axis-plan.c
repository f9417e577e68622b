/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "axis-plan.h"

#include "kernel/numeric.h"
#include "limiter.h"
#include "weights.h"

#include <math.h>

/* A recursion with more gain amplifies the other axis's rounding errors too much, and is folded
 * into the weights as well, where it is computed in double precision. That multiplies the taps,
 * so it stops at a ratio. */
#define MAX_RECURSIVE_GAIN 64
#define MAX_STEP_TO_FOLD_BOTH 64

/* Dense points need no spline through them, if the kernel is smooth enough not to alias on them. */
static gboolean
sums_points (const Axis *axis, const Recipe *recipe)
{
  return axis->oversampled && recipe->method == RESPLINE_METHOD_LEAST_SQUARES &&
         respline_kernel_get_regularity (recipe->kernel) >= 2;
}

static void
choose_bare_weights (Axis *axis, const Recipe *recipe)
{
  int support = respline_kernel_get_support (recipe->kernel);
  gboolean nearest = support == 1 && recipe->method == RESPLINE_METHOD_INTERPOLATE;

  if (recipe_projects (recipe) && !sums_points (axis, recipe))
    {
      g_autoptr (ResplineKernel) probe = respline_recipe_get_probe (recipe);

      axis->overlap = respline_overlap_new (recipe->kernel, probe, axis->step);
      axis->bare_reach = respline_overlap_get_reach (axis->overlap);
      return;
    }

  axis->kernel = respline_kernel_ref (recipe->kernel);
  axis->stretch = recipe->method == RESPLINE_METHOD_CONVOLVE || sums_points (axis, recipe)
                      ? fmax (axis->step, 1)
                      : 1;
  axis->bare_reach = support * axis->stretch / 2;
  if (respline_kernel_get_regularity (recipe->kernel) < 0 && !nearest)
    axis->bare_reach += TOUCHING;
}

static gboolean
choose_filters (Axis *axis, const Recipe *recipe, GError **error)
{
  gboolean reducing = axis->step > 1;
  Filter **on_smaller_grid = reducing ? &axis->folded_after : &axis->folded_before;

  if ((!sums_points (axis, recipe) &&
       !respline_filter_new_before (recipe, &axis->folded_before, error)) ||
      !respline_filter_new_after (recipe, &axis->folded_after, error))
    return FALSE;
  if (filter_gain (*on_smaller_grid) <= MAX_RECURSIVE_GAIN || axis->step > MAX_STEP_TO_FOLD_BOTH)
    *(reducing ? &axis->after : &axis->before) = g_steal_pointer (on_smaller_grid);
  return TRUE;
}

/* Past the result's box the sums repeat, so a thumbnail need not sum a halo of its own. */
static Span
find_distinct (const Axis *axis)
{
  Span box = { 0, axis->to };

  if (axis->edge == RESPLINE_EDGE_CLAMP)
    return span_grow (box, (int) ceil (axis->reach / axis->step) + 1 + axis->spread);

  /* A region at a wrapped edge would then need the whole box, which pays only if that is small. */
  if (axis->edge == RESPLINE_EDGE_WRAP && axis->to > 2 * filter_halo (axis->after))
    return (Span){ 0, 0 };
  return box;
}

gboolean
respline_axis_init (Axis *axis, const Recipe *recipe, int from, int to, ResplineEdge edge,
                    Limit limit, GError **error)
{
  axis->from = from;
  axis->to = to;
  axis->step = (double) from / to;
  axis->edge = edge;
  axis->limit = limit;

  /* A warp keeps the light in every block alike, or their joins would show. */
  axis->spread = limit == LIMIT_BY_SAMPLES && (to < from || axis->oversampled) ? LIMITER_REACH : 0;
  axis->bare_reach = 0.5;

  if (from != to || recipe_filters_on_purpose (recipe))
    {
      if (!choose_filters (axis, recipe, error))
        return FALSE;
      choose_bare_weights (axis, recipe);
    }

  axis->reach = respline_weights_find_reach (axis);
  axis->margin =
      MAX (filter_halo (axis->before), limit == LIMIT_BY_CELLS ? RESPLINE_CELL_MARGIN : 0);
  axis->distinct = find_distinct (axis);

  /* A wrapped window is in two pieces, unless it goes all the way round. */
  axis->stays_inside =
      axis->margin == 0 && (edge != RESPLINE_EDGE_WRAP || (to <= 2 && 2 * axis->reach >= from));
  return TRUE;
}

void
respline_axis_clear (Axis *axis)
{
  g_clear_pointer (&axis->overlap, respline_overlap_free);
  g_clear_pointer (&axis->kernel, respline_kernel_unref);
  g_clear_pointer (&axis->before, g_free);
  g_clear_pointer (&axis->after, g_free);
  g_clear_pointer (&axis->folded_before, g_free);
  g_clear_pointer (&axis->folded_after, g_free);
}
