/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The field of a map, which gives one place for each pixel. Within a pixel the field is the plane
 * through that place, so a jump between two pixels stays a jump. */

#include "field.h"

#include <string.h>

/* The slopes read this many neighbours on each side. */
#define BORDER 2

/* The rows that are asked of the map at once. */
#define BAND 32

/* Further out, a double cannot tell one pixel from the next. */
#define FURTHEST 1e15

typedef struct
{
  Field field;
  ResplineMapFunc map;
  gpointer user_data;
  GDestroyNotify destroy;
  ResplineRect box; /* in the field's coordinates */
  ResplineRect origin;
  ResplineRect source;
} MapField;

static gssize
index_of (const Window *window, int x, int y)
{
  return (y - window->rect.y) * window->stride + x - window->rect.x;
}

/* Returns scratch for a band of points. */
static Point *
reserve_window (Window *window, ResplineRect rect)
{
  gssize stride = round_up (rect.width, RESPLINE_PLACES) + 2 * RESPLINE_BAND;
  gssize size = stride * (rect.height + 2 * BORDER + 1);
  gssize corner = BORDER * stride + RESPLINE_BAND;
  double *doubles = respline_scratch_reserve (&window->scratch,
                                              size * (2 * sizeof (double) + 4 * sizeof (float)) +
                                                  stride * BAND * sizeof (Point));
  float *floats = (float *) (doubles + 2 * size);

  window->rect = rect;
  window->stride = stride;
  window->u = doubles + corner;
  window->v = window->u + size;
  window->ux = floats + corner;
  window->uy = window->ux + size;
  window->vx = window->uy + size;
  window->vy = window->vx + size;
  return (Point *) (floats + 4 * size);
}

static void
leave_without_place (Window *window, int y, Span columns)
{
  for (gssize i = index_of (window, columns.start, y); i < index_of (window, columns.end, y); i++)
    window->u[i] = window->v[i] = NAN;
}

/* Returns how many of the points have a place. */
static int
take_row (const MapField *self, double *restrict u, double *restrict v,
          const Point *restrict points, int count)
{
  int placed = 0;

  for (int i = 0; i < count; i++)
    {
      gboolean finite = fabs (points[i].x) + fabs (points[i].y) < FURTHEST;

      u[i] = finite ? points[i].x - self->source.x : NAN;
      v[i] = finite ? points[i].y - self->source.y : NAN;
      placed += finite;
    }
  return placed;
}

/* Returns how many points have a place. */
static gint64
read_places (const MapField *self, Window *window, Point *points)
{
  ResplineRect all = rect_grow (window->rect, BORDER);
  ResplineRect known = rect_intersect (all, self->box);
  int end = window->rect.x + round_up (window->rect.width, RESPLINE_PLACES) + BORDER;
  gint64 placed = 0;

  for (int y = all.y; y < all.y + all.height; y++)
    if (rect_is_empty (known) || !span_contains (rect_rows (known), y))
      leave_without_place (window, y, (Span){ all.x, end });
    else
      {
        gssize start = index_of (window, known.x, y);
        int row = (y - known.y) % BAND;
        ResplineRect band = { known.x, y, known.width, MIN (BAND, known.y + known.height - y) };

        if (row == 0)
          self->map (rect_shift (band, self->origin.x, self->origin.y), points, self->user_data);
        leave_without_place (window, y, (Span){ all.x, known.x });
        leave_without_place (window, y, (Span){ known.x + known.width, end });
        placed += take_row (self, window->u + start, window->v + start,
                            points + (gssize) row * known.width, known.width);
      }
  window->has_places = placed > 0;
  window->has_holes = placed < rect_area (all);
  return placed;
}

static gboolean
map_open (const Field *field, Window *window, ResplineRect rect)
{
  const ResplinePlaceLoops *loops = respline_loops ()->places;
  gint64 placed = read_places ((const MapField *) field, window, reserve_window (window, rect));
  gsize bytes = window->stride * rect.height * sizeof (float);
  gint64 jumps = 0;

  for (int y = 0; y < rect.height; y++)
    for (int x = 0; x < rect.width; x += RESPLINE_PLACES)
      {
        gssize i = y * window->stride + x;

        jumps += loops->slopes (window->ux + i, window->vx + i, window->u + i, window->v + i, 1);
        jumps += loops->slopes (window->uy + i, window->vy + i, window->u + i, window->v + i,
                                window->stride);
      }

  /* Where most steps are jumps, the few that agree do so by chance. */
  if (jumps <= placed / 2)
    return FALSE;
  memset (window->ux, 0, bytes);
  memset (window->uy, 0, bytes);
  memset (window->vx, 0, bytes);
  memset (window->vy, 0, bytes);
  return TRUE;
}

/* From a pixel to the nearest one that has a place. */
typedef struct
{
  gint16 x, y;
} Way;

#define NO_WAY (G_MAXINT16 / 2)

static void
try_way (Way *way, Way neighbours, int x, int y)
{
  Way other = { (gint16) (neighbours.x + x), (gint16) (neighbours.y + y) };

  if (neighbours.x != NO_WAY && ABS (other.x) + ABS (other.y) < ABS (way->x) + ABS (way->y))
    *way = other;
}

/* One of the two sweeps of a distance transform; `sign` is its direction. */
static void
sweep (Way *ways, ResplineSize size, int sign)
{
  for (int row = 0; row < size.height; row++)
    {
      Way *way = ways + (gssize) (sign > 0 ? row : size.height - 1 - row) * size.width +
                 (sign > 0 ? 0 : size.width - 1);

      for (int column = 0; column < size.width; column++, way += sign)
        if (way->x != 0 || way->y != 0)
          {
            if (column > 0)
              try_way (way, way[-sign], -sign, 0);
            if (row > 0)
              try_way (way, way[(gssize) -sign * size.width], 0, -sign);
          }
    }
}

static void
map_fill_holes (Window *window)
{
  ResplineSize size = { window->rect.width, window->rect.height };
  Scratch scratch = { 0 };
  Way *ways = respline_scratch_reserve (&scratch, rect_area (window->rect) * sizeof (Way));

  for (gssize y = 0; y < size.height; y++)
    for (gssize x = 0; x < size.width; x++)
      ways[y * size.width + x] = (Way){ isnan (window->u[y * window->stride + x]) ? NO_WAY : 0, 0 };
  sweep (ways, size, 1);
  sweep (ways, size, -1);

  for (gssize y = 0; y < size.height; y++)
    for (gssize x = 0; x < size.width; x++)
      {
        Way way = ways[y * size.width + x];
        gssize to = y * window->stride + x;
        gssize from = to + way.y * window->stride + way.x;

        if (way.x == NO_WAY || from == to)
          continue;
        window->ux[to] = window->ux[from];
        window->uy[to] = window->uy[from];
        window->vx[to] = window->vx[from];
        window->vy[to] = window->vy[from];
        window->u[to] =
            window->u[from] - (double) window->ux[to] * way.x - (double) window->uy[to] * way.y;
        window->v[to] =
            window->v[from] - (double) window->vx[to] * way.x - (double) window->vy[to] * way.y;
      }
  window->has_holes = FALSE;
  respline_scratch_clear (&scratch);
}

/* Past the window, the planes of its outermost pixels go on. */
static void
map_trace (const Field *field, const Window *window, ResplinePlaces *places,
           ResplineStretch stretch)
{
  const Window near = *window;
  double y = stretch.y - near.rect.y;
  int row = CLAMP ((int) y, 0, near.rect.height - 1);
  double down = y - row - 0.5;

  for (int i = 0; i < RESPLINE_PLACES; i++)
    {
      double x = stretch.origin + (stretch.first + i + 0.5) * stretch.step - near.rect.x;
      int column = CLAMP ((int) x, 0, near.rect.width - 1);
      double across = x - column - 0.5;
      gssize at = row * near.stride + column;

      places->ux[i] = near.ux[at];
      places->uy[i] = near.uy[at];
      places->vx[i] = near.vx[at];
      places->vy[i] = near.vy[at];
      places->u[i] = near.u[at] + places->ux[i] * across + places->uy[i] * down;
      places->v[i] = near.v[at] + places->vx[i] * across + places->vy[i] * down;
    }
}

static gboolean
map_bound (const Field *field, ResplineRect rect, Extent *extent)
{
  return FALSE;
}

static void
map_free (Field *field)
{
  MapField *self = (MapField *) field;

  if (self->destroy)
    self->destroy (self->user_data);
  g_free (self);
}

Field *
respline_field_new_map (ResplineMapFunc map, gpointer user_data, GDestroyNotify destroy,
                        ResplineRect box, ResplineRect origin, ResplineRect source)
{
  MapField *self = g_new (MapField, 1);

  *self = (MapField){
    .field = { map_open, map_fill_holes, map_trace, map_bound, map_free },
    .map = map,
    .user_data = user_data,
    .destroy = destroy,
    .box = rect_shift (box, -origin.x, -origin.y),
    .origin = origin,
    .source = source,
  };
  return &self->field;
}
