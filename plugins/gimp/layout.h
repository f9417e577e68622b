/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Where everything goes, in the image's coordinates. */

#pragma once

#include "values.h"

#include <gegl.h>

typedef struct
{
  GeglRectangle frame;   /* what is resampled: the canvas, or the box round the chosen layers */
  ResplineSize scaled;   /* the frame's size after scaling and before turning */
  GeglRectangle box;     /* what the frame becomes */
  ResplineMatrix matrix; /* takes the frame to the box */
  double degrees;        /* counter-clockwise, within one turn; 0 for scaling alone */
} Layout;

/* With @in_place the result keeps the frame's centre, as a layer does; without, it starts at the
 * origin, as a canvas does. Only @layout's frame is set on failure. */
gboolean layout_init (Layout *layout, GeglRectangle frame, gboolean in_place, const Values *values,
                      GError **error);

void layout_map_point (const Layout *layout, double *x, double *y);

/* Returns the box, never empty, that a layer at @from needs. The frame itself gets the layout's. */
GeglRectangle layout_map_box (const Layout *layout, GeglRectangle from);
