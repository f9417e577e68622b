/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Plans: made once, then run for any region, from any number of threads. */

#pragma once

#include <respline/distortion.h>
#include <respline/pixels.h>

G_BEGIN_DECLS

typedef struct _ResplinePlan ResplinePlan;

/**
 * respline_plan_new_scale:
 * @from: the source's box
 * @to: the box that @from is mapped onto
 * @error: set when a size is past the limits or the settings do not go together
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_scale (const ResplineSettings *settings, ResplineRect from,
                                       ResplineRect to, GError **error);

/**
 * respline_plan_new_scale_in_box:
 * @box: the result's box. It crops @to, and is transparent where it reaches past that, or zero in
 *   a result without alpha.
 *
 * Otherwise as respline_plan_new_scale().
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_scale_in_box (const ResplineSettings *settings, ResplineRect from,
                                              ResplineRect to, ResplineRect box, GError **error);

/**
 * respline_plan_new_warp:
 * @from: the source's box
 * @matrix: takes the source to the result
 * @to: the result's box; see respline_canvas_place()
 * @error: set when a size is past the limits, @matrix flattens the image, or the kernel is `sinc`
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_warp (const ResplineSettings *settings, ResplineRect from,
                                      const ResplineMatrix *matrix, ResplineRect to,
                                      GError **error);

/**
 * respline_plan_new_distortion:
 * @from: the source's box
 * @distortion: takes the source to the result
 * @to: the result's box; see respline_distortion_place()
 * @error: as for respline_plan_new_warp(), and set when the lens folds the picture
 *
 * Plans a perspective and a lens's correction as one resampling. What lies beyond the horizon is
 * transparent, whatever the edge. An affine @distortion gives respline_plan_new_warp()'s plan.
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_distortion (const ResplineSettings *settings, ResplineRect from,
                                            const ResplineDistortion *distortion, ResplineRect to,
                                            GError **error);

/**
 * ResplineCoordinates:
 * @RESPLINE_COORDINATES_PIXELS: the source's own, with the centre of pixel k at k + 1/2. Integer
 *   samples give their codes.
 * @RESPLINE_COORDINATES_ST: from 0 to 1 over the source's box, with y upwards
 *
 * What the numbers in an image of positions mean.
 */
typedef enum
{
  RESPLINE_COORDINATES_PIXELS = 0,
  RESPLINE_COORDINATES_ST = 1,
} ResplineCoordinates;

/**
 * respline_plan_new_map:
 * @from: the source's box
 * @map: its first two channels, as stored, give the place in the source of each of the result's
 *   pixels, and its rectangle is the result's box. Its pixels must outlive the plan.
 * @error: set when a size is past the limits, @map has one channel, or the kernel is `sinc`
 *
 * Plans any warp. A position that is not finite gives a transparent pixel. The map may jump. Any
 * region requires all of the source.
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_map (const ResplineSettings *settings, ResplineRect from,
                                     const ResplineImage *map, ResplineCoordinates coordinates,
                                     GError **error);

/**
 * ResplineMapFunc:
 * @part: pixels of the result, within %RESPLINE_MAP_REACH of the region that is being computed
 * @positions: (out caller-allocates) (array): row by row, the point of the source for the centre
 *   of each pixel
 *
 * It is called on the threads that run the plan, for some pixels more than once.
 */
typedef void (*ResplineMapFunc) (ResplineRect part, ResplinePoint *positions, gpointer user_data);

#define RESPLINE_MAP_REACH 768

/**
 * respline_plan_new_map_func:
 * @to: the result's box
 * @map: (scope notified): gives the same positions each time
 * @destroy: (nullable): frees @user_data with the plan, or at once if there is none
 *
 * As respline_plan_new_map(). The plan cannot tell whether it leaves gaps, and says that it does.
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_map_func (const ResplineSettings *settings, ResplineRect from,
                                          ResplineRect to, ResplineMapFunc map, gpointer user_data,
                                          GDestroyNotify destroy, GError **error);

/**
 * respline_map_decode:
 * @map: has two channels or more
 * @from: the source's box
 * @positions: (out caller-allocates) (array): one for each pixel of @map
 *
 * Reads part of an image of positions, for a #ResplineMapFunc.
 */
RESPLINE_API
void respline_map_decode (const ResplineImage *map, ResplineCoordinates coordinates,
                          ResplineRect from, ResplinePoint *positions);

/**
 * respline_plan_new_unbounded:
 * @error: as for respline_plan_new_warp()
 *
 * Plans the transform of a source that has no edges, such as a pattern. It serves the result's
 * pixels within respline_plan_get_box(), which is at least 500,000 pixels wide.
 *
 * Returns: (transfer full) (nullable): the plan
 */
RESPLINE_API
ResplinePlan *respline_plan_new_unbounded (const ResplineSettings *settings,
                                           const ResplineMatrix *matrix, GError **error);

/**
 * respline_plan_ref:
 *
 * Returns: (transfer full): @plan
 */
RESPLINE_API
ResplinePlan *respline_plan_ref (ResplinePlan *plan);

RESPLINE_API
void respline_plan_unref (ResplinePlan *plan);

/**
 * respline_plan_get_box:
 *
 * Returns: the result's box
 */
RESPLINE_API
ResplineRect respline_plan_get_box (const ResplinePlan *plan);

/**
 * respline_plan_get_space:
 *
 * The library knows no colour spaces: the caller gives it pixels in this space, or a
 * #ResplineCurve that leads there.
 *
 * Returns: the space that the settings ask for; %RESPLINE_SPACE_STORED when pixels only move
 */
RESPLINE_API
ResplineSpace respline_plan_get_space (const ResplinePlan *plan);

/**
 * respline_plan_leaves_gaps:
 *
 * Returns: whether a transparent edge leaves part of the result uncovered, so that it needs alpha
 */
RESPLINE_API
gboolean respline_plan_leaves_gaps (const ResplinePlan *plan);

/**
 * respline_plan_only_moves:
 *
 * Returns: whether pixels land on pixels and are copied, as in a flip or a turn by a right angle
 */
RESPLINE_API
gboolean respline_plan_only_moves (const ResplinePlan *plan);

/**
 * respline_plan_is_local:
 *
 * Returns: %FALSE for `sinc`, where any region needs the whole source and is best computed at once
 */
RESPLINE_API
gboolean respline_plan_is_local (const ResplinePlan *plan);

/**
 * respline_plan_get_block_side:
 *
 * A perspective, a lens or a map is computed in squares that start at the corner of its box. Their
 * costs differ, and regions that are cut along them share little work.
 *
 * Returns: the side of those squares, or 0 for any other plan
 */
RESPLINE_API
int respline_plan_get_block_side (const ResplinePlan *plan);

/**
 * respline_plan_get_required:
 *
 * Returns: the part of the source that computing @region reads; it may be empty
 */
RESPLINE_API
ResplineRect respline_plan_get_required (const ResplinePlan *plan, ResplineRect region);

/**
 * respline_plan_get_affected:
 *
 * Returns: the part of the result that depends on the source's pixels in @changed; gaps count as
 *   transparent
 */
RESPLINE_API
ResplineRect respline_plan_get_affected (const ResplinePlan *plan, ResplineRect changed);

/**
 * respline_plan_run:
 * @source: holds at least respline_plan_get_required() of the result's rectangle
 * @result: any rectangle within the plan's box
 *
 * Computes @result on the calling thread. The two formats have the same colours. The result may
 * have alpha where the source has none, but not the reverse; without alpha, gaps are filled as a
 * mirrored edge fills them.
 */
RESPLINE_API
void respline_plan_run (const ResplinePlan *plan, const ResplineImage *source,
                        const ResplineImage *result);

/**
 * ResplineTransferFunc:
 * @part: the pixels to fill from the source, or to take into the result
 */
typedef void (*ResplineTransferFunc) (const ResplineImage *part, gpointer user_data);

/**
 * respline_plan_stream:
 * @region: any rectangle within the plan's box
 * @read: (scope call): fills parts of respline_plan_get_required(), some more than once
 * @write: (scope call): takes each pixel of @region once
 *
 * As respline_plan_run(), for images that are not in one block of memory.
 */
RESPLINE_API
void respline_plan_stream (const ResplinePlan *plan, ResplineRect region,
                           const ResplineFormat *source_format, ResplineTransferFunc read,
                           const ResplineFormat *result_format, ResplineTransferFunc write,
                           gpointer user_data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ResplinePlan, respline_plan_unref)

G_END_DECLS
