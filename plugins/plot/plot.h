/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Draws kernels and their error kernels with Cairo. */

#pragma once

#include <cairo.h>
#include <respline/settings.h>

G_BEGIN_DECLS

/* Laid out as GdkRGBA is. */
typedef struct
{
  double red, green, blue, alpha;
} ResplinePlotColor;

typedef struct
{
  ResplinePlotColor background; /* an alpha of 0 leaves what is there */
  ResplinePlotColor foreground; /* text and axes; if it is light, so are the curves */
  const char *font_family;      /* NULL for "sans" */
  double font_size;             /* in the context's units; margins and lines follow it */
} ResplinePlotStyle;

typedef struct
{
  const ResplineKernel *kernel;
  ResplineMethod method; /* whose error is drawn; `auto` is the kernel's own way to interpolate */
  const char *label;     /* plain text for the legend; NULL for the kernel's name */
} ResplinePlotCurve;

/* Fills (0, 0, width, height) with two panels under a legend: the kernels, and their errors in
 * decibels against frequency. It is legible from about 36 by 14 times the font size. The first
 * curve lies on top. With no curves it draws the empty axes. */
void respline_plot_draw (cairo_t *cr, double width, double height, const ResplinePlotStyle *style,
                         const ResplinePlotCurve *curves, int n_curves);

G_END_DECLS
