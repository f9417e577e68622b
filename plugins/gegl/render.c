/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "render.h"

#include "opaque.h"
#include "rect.h"

#include <math.h>

/* The pixels, read and written, that pay for waking a thread. */
#define PIXELS_PER_THREAD 16384

/* Shares are cut at multiples of this where they are large, so that threads write apart tiles. */
#define TILE_SIDE 64

/* A piece of a curved warp that reads all of the source makes its own reduced copies of that, so
 * such pieces are strips, and few. */
#define STRIPS_PER_THREAD 4

/* A region is small if both the result and what it requires are this many times as large. */
#define SMALL_REGION 16

typedef struct
{
  const ResplinePlan *plan;
  const Formats *formats;
  GeglBuffer *input;
  GeglBuffer *output;
  ResplineRect region;
  int level;
  gboolean side_by_side;
  gboolean drops_alpha;
  ResplineSize pieces; /* of whole blocks, which threads take in turn; 0 where each has one share */
  gint next_piece;
} Job;

static void
read_part (const ResplineImage *part, gpointer user_data)
{
  const Job *job = user_data;
  GeglRectangle rect = rect_to_gegl (part->rect);

  if (job->drops_alpha)
    respline_read_without_alpha (job->input, &job->formats->read, part);
  else
    gegl_buffer_get (job->input, &rect, ldexp (1, -job->level), job->formats->read.babl,
                     part->pixels, (int) part->stride,
                     job->level > 0 ? GEGL_ABYSS_CLAMP : GEGL_ABYSS_NONE);
}

static void
write_part (const ResplineImage *part, gpointer user_data)
{
  const Job *job = user_data;
  GeglRectangle rect = rect_to_gegl (part->rect);

  gegl_buffer_set (job->output, &rect, job->level, job->formats->written.babl, part->pixels,
                   (int) part->stride);
}

static int
cut (int start, int length, int index, int count)
{
  int place = start + (int) ((gint64) length * index / count);

  if (index > 0 && index < count && length / count >= 8 * TILE_SIDE)
    place = (int) round ((double) place / TILE_SIDE) * TILE_SIDE;
  return place;
}

static ResplineRect
share_of (const Job *job, int index, int count)
{
  ResplineRect share = job->region;
  int *start = job->side_by_side ? &share.x : &share.y;
  int *length = job->side_by_side ? &share.width : &share.height;
  int end = cut (*start, *length, index + 1, count);

  *start = cut (*start, *length, index, count);
  *length = end - *start;
  return share;
}

static double
area_of (ResplineRect rect)
{
  return (double) rect.width * rect.height;
}

static double
pixels_read (const Job *job, ResplineRect region)
{
  return area_of (respline_plan_get_required (job->plan, region));
}

static double
cost_of (const Job *job, ResplineRect region)
{
  return pixels_read (job, region) + area_of (region);
}

/* How many blocks meet a run of pixels, where the blocks start at `corner`. */
static int
count_blocks (int start, int length, int corner, int side)
{
  return (start + length - 1 - corner) / side - (start - corner) / side + 1;
}

/* Those of a curved warp that the region meets; other plans have none. */
static ResplineSize
blocks_of (const Job *job)
{
  const ResplineRect box = respline_plan_get_box (job->plan);
  const int side = respline_plan_get_block_side (job->plan);

  if (side == 0)
    return (ResplineSize){ 0 };
  return (ResplineSize){ count_blocks (job->region.x, job->region.width, box.x, side),
                         count_blocks (job->region.y, job->region.height, box.y, side) };
}

/* Shares of a small result need nearly the same source, so more threads stop helping. A warp's
 * blocks may each ask for all of it, but read only their own part. */
static int
count_shares (const Job *job)
{
  double whole = cost_of (job, job->region);
  ResplineSize blocks = blocks_of (job);
  int count;

  g_object_get (gegl_config (), "threads", &count, NULL);
  count = (int) fmin (count, whole / PIXELS_PER_THREAD);
  count = MIN (count, MAX (job->region.width, job->region.height));
  for (; count > MAX (blocks.width * blocks.height, 1); count /= 2)
    {
      int half = count / 2;

      if (cost_of (job, share_of (job, half, count)) <
          0.9 * cost_of (job, share_of (job, half / 2, half)))
        break;
    }
  return MAX (count, 1);
}

/* Narrows a run of pixels to one of `count` pieces. */
static void
cut_blocks (int *start, int *length, int corner, int side, int index, int count)
{
  gint64 blocks = count_blocks (*start, *length, corner, side);
  int first = corner + (*start - corner) / side * side;
  int end = MIN (first + (int) (blocks * (index + 1) / count) * side, *start + *length);

  *start = MAX (first + (int) (blocks * index / count) * side, *start);
  *length = end - *start;
}

static ResplineRect
piece_of (const Job *job, ResplineSize pieces, int index)
{
  ResplineRect box = respline_plan_get_box (job->plan);
  ResplineRect piece = job->region;
  int side = respline_plan_get_block_side (job->plan);

  cut_blocks (&piece.x, &piece.width, box.x, side, index % pieces.width, pieces.width);
  cut_blocks (&piece.y, &piece.height, box.y, side, index / pieces.width, pieces.height);
  return piece;
}

/* The smaller the pieces, the less a thread waits for the others at the end. */
static ResplineSize
choose_pieces (const Job *job, int threads)
{
  const int most = STRIPS_PER_THREAD * threads;
  const double all = pixels_read (job, job->region);
  ResplineSize blocks = threads > 1 ? blocks_of (job) : (ResplineSize){ 0 };
  gboolean apart = TRUE;

  for (int i = 0; apart && i < blocks.width * blocks.height; i++)
    apart = pixels_read (job, piece_of (job, blocks, i)) < all;
  if (!apart)
    blocks = job->side_by_side ? (ResplineSize){ MIN (blocks.width, most), 1 }
                               : (ResplineSize){ 1, MIN (blocks.height, most) };
  return blocks.width * blocks.height > threads ? blocks : (ResplineSize){ 0 };
}

/* A small region of a map, or at a wrapped edge, requires far more of the source than it reads. */
static gboolean
may_drop_alpha (const Job *job)
{
  const ResplineRect box = respline_plan_get_box (job->plan);
  const ResplineRect read = respline_plan_get_required (job->plan, job->region);

  return job->level == 0 && !respline_plan_only_moves (job->plan) &&
         SMALL_REGION * area_of (job->region) >= fmin (area_of (box), area_of (read)) &&
         respline_may_drop_alpha (job->input, &job->formats->read, read);
}

static void
render_part (Job *job, ResplineRect part)
{
  ResplineFormat read = job->formats->read.core;

  if (job->drops_alpha)
    read = (ResplineFormat){ read.sample, read.channels - 1, RESPLINE_ALPHA_NONE, read.curve };
  respline_plan_stream (job->plan, part, &read, read_part, &job->formats->written.core, write_part,
                        job);
}

static void
render_share (int index, int count, gpointer user_data)
{
  Job *job = user_data;
  int pieces = job->pieces.width * job->pieces.height;

  if (pieces == 0)
    render_part (job, share_of (job, index, count));
  else
    for (int piece; (piece = g_atomic_int_add (&job->next_piece, 1)) < pieces;)
      render_part (job, piece_of (job, job->pieces, piece));
}

void
respline_render (const ResplinePlan *plan, const Formats *formats, GeglBuffer *input,
                 GeglBuffer *output, ResplineRect region, int level)
{
  Job job = {
    plan, formats, input, output, region, level, .side_by_side = region.width > region.height
  };
  int threads = respline_plan_is_local (plan) ? count_shares (&job) : 1;

  job.drops_alpha = may_drop_alpha (&job);
  job.pieces = choose_pieces (&job, threads);
  gegl_parallel_distribute (threads, render_share, &job);
}
