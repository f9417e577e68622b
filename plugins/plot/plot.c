/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "plot.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <pango/pangocairo.h>
#include <respline/analysis.h>

#define POINTS_PER_PIECE 48
#define ERROR_POINTS 256
#define LEAST_DECIBELS (-120)

/* How far out sinc is drawn, when no other kernel goes further. */
#define SINC_REACH 4

/* Hues that stay apart with the common kinds of colour blindness, for each kind of background. */
static const guint32 on_light[] = { 0x1664c0, 0xd9600a, 0x0a8f68, 0xb8488f, 0x8a7400, 0x505050 };
static const guint32 on_dark[] = { 0x6cb2ff, 0xffa04d, 0x3fd0a4, 0xf08fcb, 0xe3d24a, 0xc0c0c0 };

typedef struct
{
  cairo_t *cr;
  PangoLayout *layout;
  const ResplinePlotStyle *style;
  double em;
} Canvas;

typedef struct
{
  double from, to;      /* the values at its ends */
  double start, length; /* in the context's units; the length is negative upward */
} Axis;

typedef struct
{
  Axis x, y;
} Panel;

static double
place (const Axis *axis, double value)
{
  return axis->start + (value - axis->from) / (axis->to - axis->from) * axis->length;
}

static void
use_foreground (const Canvas *canvas, double strength)
{
  const ResplinePlotColor *color = &canvas->style->foreground;

  cairo_set_source_rgba (canvas->cr, color->red, color->green, color->blue,
                         color->alpha * strength);
}

/* When the colours run out they come round again, with dashes. */
static void
stroke_curve (const Canvas *canvas, int index)
{
  const ResplinePlotColor *text = &canvas->style->foreground;
  const guint32 *colors = text->red + text->green + text->blue > 1.5 ? on_dark : on_light;
  guint32 color = colors[index % G_N_ELEMENTS (on_light)];
  int round = index / (int) G_N_ELEMENTS (on_light);
  double dashes[] = { canvas->em * 0.6 / MAX (1, round), canvas->em * 0.25 };

  cairo_save (canvas->cr);
  cairo_set_source_rgb (canvas->cr, (color >> 16) / 255.0, (color >> 8 & 255) / 255.0,
                        (color & 255) / 255.0);
  cairo_set_line_width (canvas->cr, canvas->em / 7);
  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash (canvas->cr, dashes, round ? 2 : 0, 0);
  cairo_stroke (canvas->cr);
  cairo_restore (canvas->cr);
}

/* Returns its width, which is cut down to @room. */
static double
set_text (const Canvas *canvas, const char *text, double room)
{
  int width;

  pango_layout_set_width (canvas->layout, (int) (MAX (room, canvas->em) * PANGO_SCALE));
  pango_layout_set_text (canvas->layout, text, -1);
  pango_layout_get_size (canvas->layout, &width, NULL);
  return (double) width / PANGO_SCALE;
}

/* Shows the text that was set, with the middle of its left side at that point. */
static void
show_text (const Canvas *canvas, double x, double y)
{
  int height;

  pango_layout_get_size (canvas->layout, NULL, &height);
  use_foreground (canvas, 1);
  cairo_move_to (canvas->cr, x, y - height / 2.0 / PANGO_SCALE);
  pango_cairo_show_layout (canvas->cr, canvas->layout);
  cairo_new_path (canvas->cr);
}

/* Returns the height that it took, which is about @room at most. */
static double
draw_legend (const Canvas *canvas, double width, double room, const ResplinePlotCurve *curves,
             int n_curves)
{
  double em = canvas->em;
  double x = em;
  double y = em;

  for (int i = 0; i < n_curves; i++)
    {
      const char *label =
          curves[i].label ? curves[i].label : respline_kernel_get_name (curves[i].kernel);
      double length = 2.2 * em + set_text (canvas, label, width / MIN (n_curves, 2) - 4.5 * em);

      if (x > em && x + length > width - em)
        {
          if (y + 2 * em > room)
            {
              set_text (canvas, "…", em);
              show_text (canvas, x - em, y);
              break;
            }
          x = em;
          y += 1.4 * em;
        }
      cairo_move_to (canvas->cr, x, y);
      cairo_rel_line_to (canvas->cr, 1.8 * em, 0);
      stroke_curve (canvas, i);
      show_text (canvas, x + 2.2 * em, y);
      x += length + 1.2 * em;
    }
  return y + 0.7 * em;
}

/* The least round step whose marks are at least @gap apart. */
static double
choose_step (const Axis *axis, double gap)
{
  static const double steps[] = { 1, 2, 2.5, 5 };
  double least = (axis->to - axis->from) * gap / fabs (axis->length);
  double decade = pow (10, floor (log10 (least)));

  /* Quarters look right only where they end on the axis's end. */
  for (size_t i = 0; i < G_N_ELEMENTS (steps); i++)
    if (steps[i] * decade >= least && (steps[i] != 2.5 || axis->to == 1))
      return steps[i] * decade;
  return 10 * decade;
}

static double
set_number (const Canvas *canvas, double value)
{
  g_autofree char *text = g_strdup_printf ("%s%g", value < 0 ? "−" : "", fabs (value));

  return set_text (canvas, text, 5 * canvas->em);
}

/* A line across the panel, on whole units so that it is crisp. */
static void
draw_rule (const Canvas *canvas, double x, double y, double width, double height, double strength)
{
  use_foreground (canvas, strength);
  cairo_rectangle (canvas->cr, floor (x), floor (y), round (width) + 1, round (height) + 1);
  cairo_fill (canvas->cr);
}

static void
draw_axes (const Canvas *canvas, const Panel *panel, const char *x_label, const char *y_label)
{
  const Axis *x = &panel->x;
  const Axis *y = &panel->y;
  double em = canvas->em;
  double top = y->start + y->length;
  double step = choose_step (x, 2.6 * em);

  for (int i = (int) ceil (x->from / step - 1e-9); i * step <= x->to + 1e-9; i++)
    {
      draw_rule (canvas, place (x, i * step), top, 0, -y->length, i ? 0.12 : 0.45);
      show_text (canvas, place (x, i * step) - set_number (canvas, i * step) / 2,
                 y->start + 0.85 * em);
    }

  step = choose_step (y, 1.9 * em);
  for (int i = (int) ceil (y->from / step - 1e-9); i * step <= y->to + 1e-9; i++)
    {
      draw_rule (canvas, x->start, place (y, i * step), x->length, 0, i ? 0.12 : 0.45);
      show_text (canvas, x->start - 0.4 * em - set_number (canvas, i * step), place (y, i * step));
    }

  show_text (canvas, x->start + (x->length - set_text (canvas, x_label, x->length + em)) / 2,
             y->start + 2.1 * em);
  set_text (canvas, y_label, x->length + 2 * em);
  show_text (canvas, x->start - 1.5 * em, top - 1.1 * em);
}

static void
line_to (const Canvas *canvas, const Panel *panel, double x, double y)
{
  cairo_line_to (canvas->cr, place (&panel->x, x), place (&panel->y, y));
}

static double
get_reach (const ResplineKernel *kernel, double of_sinc)
{
  int support = respline_kernel_get_support (kernel);

  return support ? support / 2.0 : of_sinc;
}

/* Each piece is drawn to just inside its ends, so that jumps stand upright. */
static void
trace_kernel (const Canvas *canvas, const Panel *panel, const ResplineKernel *kernel)
{
  double reach = get_reach (kernel, panel->x.to);

  line_to (canvas, panel, -reach, 0);
  for (int piece = 0; piece < 2 * reach; piece++)
    for (int i = 0; i <= POINTS_PER_PIECE; i++)
      {
        double x = piece - reach + CLAMP ((double) i / POINTS_PER_PIECE, 1e-9, 1 - 1e-9);

        line_to (canvas, panel, x, respline_kernel_evaluate (kernel, x));
      }
  line_to (canvas, panel, reach, 0);
}

static void
trace_error (const Canvas *canvas, const Panel *panel, const ResplinePlotCurve *curve)
{
  g_autoptr (ResplineAnalysis) analysis =
      respline_analysis_new (curve->kernel, curve->method, NULL);

  /* The points crowd toward zero, where the curve is steep. The last lies just past Nyquist, where
   * sinc's error jumps up from nothing. */
  for (int i = 0; analysis && i <= ERROR_POINTS + 1; i++)
    {
      double share = i <= ERROR_POINTS ? pow ((double) i / ERROR_POINTS, 1.5) : 1 + 1e-9;
      double error = respline_analysis_evaluate (analysis, G_PI * share).total;

      line_to (canvas, panel, share, MAX (10 * log10 (error), 2 * LEAST_DECIBELS));
    }
}

static void
fit_kernels (Panel *panel, const ResplinePlotCurve *curves, int n_curves)
{
  double least = -0.2;
  double greatest = 1;
  double reach = 2;

  for (int i = 0; i < n_curves; i++)
    reach = MAX (reach, ceil (get_reach (curves[i].kernel, SINC_REACH)));
  for (int i = 0; i < n_curves; i++)
    for (int point = 0; point < reach * POINTS_PER_PIECE; point++)
      {
        double value =
            respline_kernel_evaluate (curves[i].kernel, (double) point / POINTS_PER_PIECE);

        least = MIN (least, value);
        greatest = MAX (greatest, value);
      }
  panel->x.from = -reach;
  panel->x.to = reach;
  panel->y.from = least - 0.013 * (greatest - least);
  panel->y.to = greatest + 0.031 * (greatest - least);
}

static void
draw_panels (const Canvas *canvas, double width, double top, double height,
             const ResplinePlotCurve *curves, int n_curves)
{
  double em = canvas->em;
  double half = (width - 0.4 * em) / 2;
  Axis upward = { LEAST_DECIBELS, 6, round (height - 2.9 * em), round (top + 4.9 * em - height) };
  Panel kernels = { { 0, 1, round (3.3 * em), round (half - 4 * em) }, upward };
  Panel errors = { { 0, 1, round (half + 3.2 * em), round (half - 3.7 * em) }, upward };

  if (errors.x.length < em || upward.length > -em)
    return;

  fit_kernels (&kernels, curves, n_curves);
  draw_axes (canvas, &kernels, _ ("Distance in pixels"), _ ("Weight"));
  draw_axes (canvas, &errors, _ ("Frequency / Nyquist"), _ ("Error in dB (lower is better)"));

  cairo_rectangle (canvas->cr, 0, upward.start + upward.length, width, -upward.length);
  cairo_clip (canvas->cr);
  for (int i = n_curves - 1; i >= 0; i--)
    {
      trace_kernel (canvas, &kernels, curves[i].kernel);
      stroke_curve (canvas, i);
      trace_error (canvas, &errors, &curves[i]);
      stroke_curve (canvas, i);
    }
}

void
respline_plot_draw (cairo_t *cr, double width, double height, const ResplinePlotStyle *style,
                    const ResplinePlotCurve *curves, int n_curves)
{
  g_autoptr (PangoFontDescription) font = pango_font_description_new ();
  g_autoptr (PangoLayout) layout = pango_cairo_create_layout (cr);
  const ResplinePlotColor *background = &style->background;
  Canvas canvas = { cr, layout, style, style->font_size };

  pango_font_description_set_family (font, style->font_family ? style->font_family : "sans");
  pango_font_description_set_absolute_size (font, style->font_size * PANGO_SCALE);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_MIDDLE);
  pango_layout_set_auto_dir (layout, FALSE);

  cairo_save (cr);
  cairo_new_path (cr);
  cairo_rectangle (cr, 0, 0, width, height);
  cairo_clip (cr);
  cairo_set_source_rgba (cr, background->red, background->green, background->blue,
                         background->alpha);
  cairo_paint (cr);
  draw_panels (&canvas, width, draw_legend (&canvas, width, height / 3, curves, n_curves), height,
               curves, n_curves);
  cairo_restore (cr);
}
