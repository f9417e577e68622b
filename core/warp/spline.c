/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "spline.h"

#include "kernel/numeric.h"

#include <math.h>

/* Tap k lies on the kernel's k-th piece from the right. Where a kernel jumps, a position on the
 * jump also reaches the sample at the far end of the support, which takes one more tap. */
static void
describe_kernel (Spline *spline, const Recipe *recipe)
{
  const ResplinePieces *pieces = respline_kernel_pieces (recipe->kernel);
  gboolean nearest = recipe_takes_nearest (recipe);
  int extra = respline_kernel_get_regularity (recipe->kernel) < 0 && !nearest;
  int taps = pieces->support + extra;
  int terms = pieces->degree + 1;
  double first_tap = 1 - extra - pieces->support / 2.0;

  spline->polynomials = g_new0 (float, (gsize) taps *terms);
  for (int tap = extra; tap < taps; tap++)
    for (int power = 0; power < terms; power++)
      spline->polynomials[tap * terms + power] =
          (float) pieces->coefficients[(taps - 1 - tap) * terms + power];
  for (int tap = 0; extra && tap < taps; tap++)
    spline->at_jump[tap] = (float) respline_kernel_evaluate (recipe->kernel, first_tap + tap);

  spline->to_first_tap = first_tap - 0.5 + RESPLINE_JUMP_WIDTH / 2;
  spline->surface = (ResplineSurface){
    .taps = taps,
    .degree = pieces->degree,
    .polynomials = spline->polynomials,
    .at_jump = extra ? spline->at_jump : NULL,
    .normalize = respline_kernel_get_order (recipe->kernel) == 0,
    .to_cell = -first_tap,
  };
}

gboolean
respline_spline_init (Spline *spline, const Recipe *recipe, gboolean limited, GError **error)
{
  if (!respline_filter_new_before (recipe, &spline->filter, error))
    return FALSE;
  spline->limited = limited;
  describe_kernel (spline, recipe);
  return TRUE;
}

void
respline_spline_clear (Spline *spline)
{
  g_free (spline->filter);
  g_free (spline->polynomials);
}

ResplineRect
respline_spline_find_taps (const Spline *spline, Bounds bounds)
{
  const double shift = spline->to_first_tap;
  const int taps = spline->surface.taps;

  return rect_grow (
      rect_of_spans (
          (Span){ (int) floor (bounds.low.x + shift), (int) floor (bounds.high.x + shift) + taps },
          (Span){ (int) floor (bounds.low.y + shift), (int) floor (bounds.high.y + shift) + taps }),
      1);
}
