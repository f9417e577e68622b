/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "placement.h"

#include "image/orientation.h"

#include <resampling.h>

#define MOST_DIVISOR 8

/* With --fast, the resampler still reduces by this much, and no pixel of the result moves further
 * than this. */
#define LEAST_REDUCTION 2
#define MOST_SHIFT 0.125

static Move
find_move (const Resampling *resampling, const Page *page, gboolean is_map)
{
  ResplineRect box = resampling->box;
  Move move = { .from =
                    orientation_turn_size (page->tags_orientation, page_get_upright_size (page)),
                .to = { box.width, box.height },
                .matrix = { .xx = 1, .yy = 1 } };
  ResplineMatrix turn = orientation_get_matrix (page->tags_orientation, move.from);
  ResplineMatrix matrix;

  move.is_affine = !is_map && respline_distortion_get_matrix (&resampling->distortion, &matrix);
  if (move.is_affine)
    {
      matrix.x0 -= box.x;
      matrix.y0 -= box.y;
      turn = respline_matrix_then (&turn, &matrix);
    }
  move.matrix = turn;
  return move;
}

/* The decoder fills up its last pixel, which moves the far edge. */
static gboolean
can_divide (int from, int to, int divisor)
{
  int filling = (divisor - from % divisor) % divisor;

  return from >= divisor * LEAST_REDUCTION * to && (double) filling * to / from <= MOST_SHIFT;
}

static int
choose_divisor (const Resampling *resampling)
{
  int divisor = MOST_DIVISOR;

  while (divisor > 1 && !(can_divide (resampling->from.width, resampling->scaled.width, divisor) &&
                          can_divide (resampling->from.height, resampling->scaled.height, divisor)))
    divisor /= 2;
  return divisor;
}

/* A photograph on its side streams if it is reduced as it is stored, and turned afterwards. A
 * kernel of the user's may not be symmetric. */
static gboolean
is_turned_last (const OptionValues *values, const Resampling *resampling)
{
  return resampling->scaled.width < resampling->from.width &&
         resampling->scaled.height < resampling->from.height &&
         !option_values_is_set (values, OPTION_KERNEL) &&
         !option_values_is_set (values, OPTION_CUSTOM_KERNEL);
}

static ResplinePlan *
plan_scaling (Placement *placement, const Resampling *resampling, GError **error)
{
  int divisor = placement->divisor;
  ResplineSize stored = placement->stored_size;
  ResplineSize from = orientation_turn_size (
      placement->course.orientation, (ResplineSize){ (stored.width + divisor - 1) / divisor,
                                                     (stored.height + divisor - 1) / divisor });
  ResplineSize box = orientation_turn_size (placement->orientation, placement->move.to);
  ResplineRect scaled = resampling->scaled;

  scaled.x -= resampling->box.x;
  scaled.y -= resampling->box.y;
  return respline_plan_new_scale_in_box (
      resampling->settings, (ResplineRect){ 0, 0, from.width, from.height },
      orientation_find_stored (placement->orientation, box, scaled),
      (ResplineRect){ 0, 0, box.width, box.height }, error);
}

static Resampling *
make_resampling (const Request *request, const ResplineImage *map, const Page *page,
                 ResplineSize *padded, GError **error)
{
  OptionValues values = request->values; /* borrows the texts */
  ResplineSize size = page_get_upright_size (page);
  ResplineRect from = { 0, 0, size.width, size.height };
  Resolution resolution =
      request->save.dpi.x > 0 ? request->save.dpi : page_get_upright_resolution (page);

  if (map)
    return resampling_new_map (&values, from, map, error);
  if (request->has_size && !size_apply (&request->size, size, resolution, &values, padded, error))
    return NULL;
  return resampling_new (&values, from, error);
}

Placement *
placement_new (const Request *request, const ResplineImage *map, const Page *page,
               gboolean can_reduce, GError **error)
{
  const OptionValues *values = &request->values;
  ResplineSize padded = { 0 };
  g_autoptr (Resampling) resampling = make_resampling (request, map, page, &padded, error);
  g_autoptr (Placement) placement = g_new0 (Placement, 1);
  Course *course = &placement->course;

  if (!resampling)
    return NULL;
  if (padded.width > 0)
    resampling->box =
        (ResplineRect){ (resampling->box.width - padded.width) / 2,
                        (resampling->box.height - padded.height) / 2, padded.width, padded.height };

  *placement = (Placement){
    .course = { .orientation = page->orientation,
                .keeps_space = option_values_is_set (values, OPTION_SPACE),
                .separates_alpha =
                    option_values_get_int (values, OPTION_ALPHA) == ALPHA_USE_SEPARATE },
    .orientation = 1,
    .divisor =
        resampling->scales && request->is_fast && can_reduce ? choose_divisor (resampling) : 1,
    .move = find_move (resampling, page, map != NULL),
    .stored_size = page->size,
    .stored_orientation = page->orientation,
    .tags_orientation = page->tags_orientation,
    .resolution = page->resolution,
  };
  if (resampling->scales && is_turned_last (values, resampling))
    {
      placement->orientation = page->orientation;
      course->orientation = 1;
    }

  course->plan = placement->orientation != 1 || placement->divisor > 1 || padded.width > 0
                     ? plan_scaling (placement, resampling, error)
                     : respline_plan_ref (resampling->plan);
  if (!course->plan)
    return NULL;

  course->only_moves = respline_plan_only_moves (course->plan);
  course->motion = placement->move.is_affine ? MOTION_AFFINE : MOTION_CURVED;
  if (resampling->scales)
    course->motion = respline_plan_is_local (course->plan) ? MOTION_SCALING : MOTION_WHOLE;
  else if (!respline_plan_is_local (course->plan))
    course->motion = MOTION_WHOLE;
  return g_steal_pointer (&placement);
}

void
placement_free (Placement *placement)
{
  g_clear_pointer (&placement->course.plan, respline_plan_unref);
  g_free (placement);
}

gboolean
placement_suits (const Placement *placement, const Page *page)
{
  return placement->stored_size.width == page->size.width &&
         placement->stored_size.height == page->size.height &&
         placement->stored_orientation == page->orientation &&
         placement->tags_orientation == page->tags_orientation &&
         placement->resolution.x == page->resolution.x &&
         placement->resolution.y == page->resolution.y;
}

gboolean
placement_changes_nothing (const Placement *placement)
{
  Move move = placement->move;
  ResplineMatrix back =
      orientation_get_matrix (orientation_invert (placement->tags_orientation),
                              orientation_turn_size (placement->tags_orientation, move.from));

  /* A format that turns the picture by itself has made it upright already. */
  move.matrix = respline_matrix_then (&back, &move.matrix);
  move.from = placement->stored_size;
  return placement->course.only_moves && placement->stored_orientation == 1 && move_is_none (&move);
}
