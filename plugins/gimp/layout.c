/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "layout.h"

#include <math.h>

/* Keeps rounding errors from adding a row or a column. */
#define SLACK 1e-6

gboolean
layout_init (Layout *layout, GeglRectangle frame, gboolean in_place, const Values *values,
             GError **error)
{
  ResplineSize wanted = { values->width, values->height };
  ResplineSize size;
  ResplineRect scaled;

  *layout = (Layout){ .frame = frame };
  if (!values_check (values, error) ||
      !respline_size_request ((ResplineSize){ frame.width, frame.height }, values->factor, 0,
                              wanted, RESPLINE_FIT_STRETCH, &size, &scaled, error))
    return FALSE;

  double degrees = fmod (values->degrees, 360);
  ResplineMatrix turn = respline_matrix_about_centre (scaled, 1, 1, degrees);
  ResplineRect box = scaled;
  if (degrees != 0 &&
      !respline_canvas_place (values_get_choice (values, NAME_CANVAS), scaled, &turn, &box, error))
    return FALSE;

  int x = in_place ? frame.x + (frame.width - box.width) / 2 : 0;
  int y = in_place ? frame.y + (frame.height - box.height) / 2 : 0;
  double across = (double) size.width / frame.width;
  double down = (double) size.height / frame.height;
  ResplineMatrix scale = { across, 0, -across * frame.x, 0, down, -down * frame.y };

  layout->scaled = size;
  layout->degrees = degrees;
  layout->box = (GeglRectangle){ x, y, box.width, box.height };
  layout->matrix = respline_matrix_then (&scale, &turn);
  layout->matrix.x0 += x - box.x;
  layout->matrix.y0 += y - box.y;
  return TRUE;
}

void
layout_map_point (const Layout *layout, double *x, double *y)
{
  const ResplineMatrix *matrix = &layout->matrix;
  double mapped_x = matrix->xx * *x + matrix->xy * *y + matrix->x0;

  *y = matrix->yx * *x + matrix->yy * *y + matrix->y0;
  *x = mapped_x;
}

/* Scaled layers snap to whole pixels as in GIMP's own scaling, so that neighbours still meet.
 * Turned ones get every pixel that they touch. */
static void
snap_span (const Layout *layout, double low, double high, int *start, int *length)
{
  const double farthest = 1 << 29; /* past every limit, and safe to add in an int */
  double first = floor (low + SLACK + (layout->degrees == 0 ? 0.5 : 0));
  double last = layout->degrees == 0 ? floor (high + SLACK + 0.5) : ceil (high - SLACK);

  *start = (int) CLAMP (first, -farthest, farthest);
  *length = (int) CLAMP (last - first, 1, farthest);
}

GeglRectangle
layout_map_box (const Layout *layout, GeglRectangle from)
{
  double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;
  GeglRectangle to;

  if (gegl_rectangle_equal (&from, &layout->frame))
    return layout->box;

  for (int corner = 0; corner < 4; corner++)
    {
      double x = from.x + (corner & 1 ? from.width : 0);
      double y = from.y + (corner & 2 ? from.height : 0);

      layout_map_point (layout, &x, &y);
      left = fmin (left, x);
      right = fmax (right, x);
      top = fmin (top, y);
      bottom = fmax (bottom, y);
    }
  snap_span (layout, left, right, &to.x, &to.width);
  snap_span (layout, top, bottom, &to.y, &to.height);
  return to;
}
