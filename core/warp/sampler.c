/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "sampler.h"

/* A batch's samples, across and down. Its patch stays in cache. Each batch of scattered samples
 * may read all of the source, so those are as tall as they come. */
#define BATCH_WIDTH 512
#define BATCH_HEIGHT 128
#define SCATTERED_HEIGHT 512

/* The most pixels that are loaded together to serve several tiles. */
#define MAX_PATCH ((gint64) 2 * RESPLINE_TILE * RESPLINE_TILE)

/* Shorter runs are gathered, since the loop weighs a fixed number of points. */
#define SHORT_RUN 24
#define GATHERED 256

/* Samples side by side that have one key. */
typedef struct
{
  guint16 x, y;
  int length;
  int next; /* in its group, or -1 */
} Run;

/* All of a batch's samples that have one key. */
typedef struct
{
  int key;
  int first_run;
  int last_run;
  float bounds[4];
} Group;

typedef struct
{
  Sampler *sampler;
  const Grid *grid;
  const ResplineImage *part;
  ResplineRect rect;
  int stride; /* of `x`, `y` and `weights` */
  float *x;
  float *y;
  float *weights;
  Run *runs;
  int run_count;
} Batch;

/* Samples from short runs, and where each belongs. */
typedef struct
{
  int count;
  float x[GATHERED + RESPLINE_SPARE_POINTS];
  float y[GATHERED + RESPLINE_SPARE_POINTS];
  float *targets[GATHERED];
} Gathering;

static int
bits_of (int key, int first, int count)
{
  return key >> first & ((1 << count) - 1);
}

/* Where the positions of a key's tile count from, in its level. */
static int
origin_of (int key, int axis)
{
  return bits_of (key, axis * RESPLINE_TILE_BITS, RESPLINE_TILE_BITS) * RESPLINE_TILE -
         RESPLINE_TILE_BORDER;
}

static float *
target_of (const Batch *batch, int x, int y)
{
  return (float *) image_at (batch->part, batch->rect.x + x, batch->rect.y + y);
}

static void
leave_black (const Batch *batch, int y, Span columns)
{
  grid_leave_black (batch->grid, batch->part, batch->rect.y + y,
                    (Span){ batch->rect.x + columns.start, batch->rect.x + columns.end });
}

static Group *
find_group (Sampler *sampler, int key)
{
  guint place =
      GPOINTER_TO_UINT (g_hash_table_lookup (sampler->group_of_key, GINT_TO_POINTER (key)));

  if (place == 0)
    {
      Group group = { key, -1, -1, { INFINITY, INFINITY, -INFINITY, -INFINITY } };

      place = g_array_append_val (sampler->groups, group)->len;
      g_hash_table_insert (sampler->group_of_key, GINT_TO_POINTER (key), GUINT_TO_POINTER (place));
    }
  return &g_array_index (sampler->groups, Group, place - 1);
}

/* `y` counts from the batch's corner, as `columns` do. Returns those that the next layer needs. */
static Span
address_row (Batch *batch, int y, Span columns)
{
  const ResplineAddressLoops *loops = respline_loops ()->addresses;
  Sampler *sampler = batch->sampler;
  float *xs = batch->x + (gssize) y * batch->stride;
  float *ys = batch->y + (gssize) y * batch->stride;
  float *weights = batch->weights + (gssize) y * batch->stride;
  int keys[BATCH_WIDTH + RESPLINE_PLACES];
  Span fading = { 0, 0 };

  for (int x = columns.start; x < columns.end; x += RESPLINE_PLACES)
    {
      ResplinePlaces places;

      sampler->field->trace (
          sampler->field, sampler->window, &places,
          grid_stretch (batch->grid->fineness, batch->rect.y + y, batch->rect.x + x, 1));
      if (loops->address (keys + x, xs + x, ys + x, weights + x, &places, &sampler->reading))
        fading =
            (Span){ fading.end > 0 ? fading.start : x, MIN (x + RESPLINE_PLACES, columns.end) };
    }

  for (int x = columns.start; x < columns.end;)
    {
      Group *group = find_group (sampler, keys[x]);
      int length = loops->follow (keys + x, xs + x, ys + x, columns.end - x, group->bounds);

      if (keys[x] < 0)
        leave_black (batch, y, (Span){ x, x + length });
      *(group->last_run < 0 ? &group->first_run : &batch->runs[group->last_run].next) =
          batch->run_count;
      group->last_run = batch->run_count;
      batch->runs[batch->run_count++] = (Run){ x, y, length, -1 };
      x += length;
    }
  return fading;
}

static void
choose_columns (const Batch *batch, Span *chosen)
{
  ResplineRect rect = batch->rect;

  for (int y = 0; y < rect.height; y++)
    {
      Span columns = grid_columns (batch->grid, rect.y + y, rect_columns (rect));

      columns = (Span){ columns.start - rect.x, columns.end - rect.x };
      leave_black (batch, y, (Span){ 0, columns.start });
      leave_black (batch, y, (Span){ columns.end, rect.width });
      chosen[y] = columns;
    }
}

static void
sample_gathered (Gathering *gathering, const ResplineSurface *surface, ResplinePoints points)
{
  enum
  {
    ROOM = GATHERED * RESPLINE_MAX_CHANNELS + 3
  };
  const int channels = surface->channels;
  float values[2 * ROOM];
  ResplineSurface own = *surface;

  own.to_limited = surface->to_limited ? ROOM : 0;
  points.x = gathering->x;
  points.y = gathering->y;
  respline_loops ()->warp->sample_points (values, &own, points, gathering->count);
  for (gssize i = 0; i < gathering->count; i++)
    for (int c = 0; c < channels; c++)
      {
        gathering->targets[i][c] = values[i * channels + c];
        gathering->targets[i][surface->to_limited + c] = values[own.to_limited + i * channels + c];
      }
  gathering->count = 0;
}

/* The loop writes a little past its last pixel, unless that has four channels. So the end of a
 * run is gathered too, which overwrites what was spoilt. */
static void
sample_group (const Batch *batch, const Group *group, const ResplineSurface *surface,
              ResplineRect open)
{
  const int channels = surface->channels;
  const int spoilt = channels == 4 ? 0 : channels == 1 ? 3 : 1;
  ResplinePoints points = { NULL, NULL, origin_of (group->key, 0) - open.x,
                            origin_of (group->key, 1) - open.y };
  Gathering gathering;

  gathering.count = 0;
  for (int index = group->first_run; index >= 0; index = batch->runs[index].next)
    {
      Run run = batch->runs[index];
      float *target = target_of (batch, run.x, run.y);
      int direct = run.length < SHORT_RUN ? 0 : run.length - spoilt;

      points.x = batch->x + (gssize) run.y * batch->stride + run.x;
      points.y = batch->y + (gssize) run.y * batch->stride + run.x;
      if (direct > 0)
        respline_loops ()->warp->sample_points (target, surface, points, direct);
      for (gssize i = direct; i < run.length; i++)
        {
          gathering.x[gathering.count] = points.x[i];
          gathering.y[gathering.count] = points.y[i];
          gathering.targets[gathering.count++] = target + i * channels;
          if (gathering.count == GATHERED)
            sample_gathered (&gathering, surface, points);
        }
    }
  sample_gathered (&gathering, surface, points);
}

/* With one more all round for the limiter, and the halo. */
static ResplineRect
patch_of (const Group *group, const Spline *spline)
{
  Span spans[2];

  for (int axis = 0; axis < 2; axis++)
    spans[axis] = (Span){ origin_of (group->key, axis) + (int) group->bounds[axis],
                          origin_of (group->key, axis) + (int) group->bounds[axis + 2] +
                              spline->surface.taps };
  return rect_grow (rect_of_spans (spans[0], spans[1]), 1 + spline_halo (spline));
}

/* Returns how many of the groups share one patch with the first, which saves their halos. */
static guint
join_patches (const Group *groups, guint count, const Spline *spline, ResplineRect *patch)
{
  gint64 apart;
  guint joined = 1;
  ResplineRect hull = *patch = patch_of (groups, spline);

  apart = rect_area (hull);
  for (guint i = 1; i < count && levels_of_key (groups[i].key) == levels_of_key (groups->key); i++)
    {
      ResplineRect own = patch_of (groups + i, spline);

      hull = rect_hull (hull, own);
      apart += rect_area (own);
      if (rect_area (hull) > MAX_PATCH)
        break;
      if (rect_area (hull) <= apart)
        {
          joined = i + 1;
          *patch = hull;
        }
    }
  return joined;
}

static int
compare_groups (gconstpointer a, gconstpointer b)
{
  return ((const Group *) a)->key - ((const Group *) b)->key;
}

static void
sample_batch (const Batch *batch)
{
  Sampler *sampler = batch->sampler;
  const Group *groups = (const Group *) sampler->groups->data;
  guint count = sampler->groups->len;

  g_array_sort (sampler->groups, compare_groups);
  for (guint i = count > 0 && groups->key < 0; i < count;)
    {
      int levels = levels_of_key (groups[i].key);
      Source *source =
          respline_pyramid_get (sampler->pyramid, bits_of (levels, 0, RESPLINE_LEVEL_BITS),
                                levels >> RESPLINE_LEVEL_BITS);
      ResplineRect patch;
      guint end = i + join_patches (groups + i, count - i, sampler->spline, &patch);
      ResplineRect taps = rect_grow (patch, -spline_halo (sampler->spline));
      ResplineSurface surface =
          respline_patch_load (sampler->patch, sampler->spline, source, &taps, 1, FALSE);

      surface.to_limited = grid_to_limited (batch->grid, batch->part);
      for (; i < end; i++)
        sample_group (batch, groups + i, &surface, patch);
    }
  g_array_set_size (sampler->groups, 0);
  g_hash_table_remove_all (sampler->group_of_key);
}

static void
lay_over (const Batch *layer, const ResplineImage *under, const Span *columns)
{
  const int channels = under->format.channels;
  const int from_guide = grid_to_limited (layer->grid, layer->part);
  const int to_guide = grid_to_limited (layer->grid, under);

  for (int y = 0; y < layer->rect.height; y++)
    for (int x = columns[y].start; x < columns[y].end; x++)
      {
        float weight = layer->weights[(gssize) y * layer->stride + x];
        const float *from = target_of (layer, x, y);
        float *to = (float *) image_at (under, layer->rect.x + x, layer->rect.y + y);

        for (int c = 0; c < channels; c++)
          to[c] += weight * (from[c] - to[c]);
        for (int c = 0; to_guide > 0 && c < channels; c++)
          to[to_guide + c] += weight * (from[from_guide + c] - to[to_guide + c]);
      }
}

static void
fill_batch (Batch batch)
{
  Sampler *sampler = batch.sampler;
  const ResplineImage *part = batch.part;
  const gssize stride = (gssize) batch.rect.width * respline_format_get_bytes (&part->format) *
                        (batch.grid->has_guides ? 2 : 1);
  ResplineImage over = { NULL, stride, batch.rect, part->format };
  Span columns[RESPLINE_LAYERS + 1][SCATTERED_HEIGHT];
  gboolean fades = TRUE;

  choose_columns (&batch, columns[0]);
  for (int layer = 0; fades && layer < RESPLINE_LAYERS; layer++)
    {
      if (layer == 1)
        {
          over.pixels = respline_scratch_reserve (&sampler->layer, stride * batch.rect.height);
          batch.part = &over;
        }
      sampler->reading.layer = layer;
      batch.run_count = 0;
      fades = FALSE;
      for (int y = 0; y < batch.rect.height; y++)
        {
          columns[layer + 1][y] = address_row (&batch, y, columns[layer][y]);
          fades |= span_length (columns[layer + 1][y]) > 0;
        }
      sample_batch (&batch);
      if (layer > 0)
        lay_over (&batch, part, columns[layer]);
    }
}

/* The length of the fewest equal pieces, each a multiple of `unit` and at most `most`. */
static int
piece_of (int length, int most, int unit)
{
  int pieces = (length + most - 1) / most;

  return round_up ((length + pieces - 1) / pieces, unit);
}

void
respline_sampler_fill (Sampler *sampler, const Grid *grid, const ResplineImage *part)
{
  ResplineRect all = part->rect;
  int width = piece_of (all.width, BATCH_WIDTH, RESPLINE_PLACES);
  int height = piece_of (all.height, grid->scattered ? SCATTERED_HEIGHT : BATCH_HEIGHT, 1);
  int stride = width + RESPLINE_PLACES;
  gssize size = (gssize) stride * height + RESPLINE_SPARE_POINTS;
  float *addresses =
      respline_scratch_reserve (&sampler->addresses, size * (3 * sizeof (float) + sizeof (Run)));

  if (!sampler->groups)
    {
      sampler->groups = g_array_new (FALSE, FALSE, sizeof (Group));
      sampler->group_of_key = g_hash_table_new (NULL, NULL);
    }
  sampler->reading.most_x = respline_fineness_get_span (grid->fineness.x);
  sampler->reading.most_y = respline_fineness_get_span (grid->fineness.y);

  for (int y = all.y; y < all.y + all.height; y += height)
    for (int x = all.x; x < all.x + all.width; x += width)
      {
        Batch batch = { .sampler = sampler,
                        .grid = grid,
                        .part = part,
                        .rect = rect_intersect (all, (ResplineRect){ x, y, width, height }),
                        .stride = stride,
                        .x = addresses,
                        .y = addresses + size,
                        .weights = addresses + 2 * size,
                        .runs = (Run *) (addresses + 3 * size) };

        fill_batch (batch);
      }
}

void
respline_sampler_clear (Sampler *sampler)
{
  respline_scratch_clear (&sampler->addresses);
  respline_scratch_clear (&sampler->layer);
  g_clear_pointer (&sampler->groups, g_array_unref);
  g_clear_pointer (&sampler->group_of_key, g_hash_table_unref);
}
