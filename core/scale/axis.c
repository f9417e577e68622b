/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "axis.h"

#include <math.h>

/* An output lies at (output + 1/2) step - 1/2 among the inputs. The whole part is split off in
 * integers, so the fraction is as exact at the far end of a long line as at its start. */
static int
locate (const Axis *axis, int output, double *fraction)
{
  gint64 numerator = (2 * (gint64) output + 1) * axis->from - axis->to;
  gint64 denominator = 2 * (gint64) axis->to;
  int rest = modulo (numerator, denominator);

  *fraction = rest / (double) denominator;
  return (int) ((numerator - rest) / denominator);
}

Span
respline_axis_around (const Axis *axis, int output, double phase, double reach, double *start)
{
  double fraction;
  int whole = locate (axis, output, &fraction);
  int first = (int) floor (fraction + phase - reach) + 1;

  if (start)
    *start = first - fraction - phase;
  return (Span){ whole + first, whole + first + (int) ceil (2 * reach) };
}

Span
respline_axis_window (const Axis *axis, int output)
{
  Span window = respline_axis_around (axis, output, 0, axis->reach, NULL);
  int taps = MIN (span_length (window), axis->from);
  int first = CLAMP (window.start, 0, axis->from - taps);

  return axis->stays_inside ? (Span){ first, first + taps } : window;
}

Span
respline_axis_neighbours (const Axis *axis, int output)
{
  double reach =
      axis_copies (axis) && axis->spread == 0 ? TOUCHING : fmax (axis->step, 1) + TOUCHING;
  double fraction;
  int whole = locate (axis, output, &fraction);
  Span near = { whole + (int) ceil (fraction - reach), whole + (int) floor (fraction + reach) + 1 };

  if (axis->limit == LIMIT_BY_CELLS)
    near.end--;
  if (!axis->stays_inside)
    return near;
  if (axis->edge == RESPLINE_EDGE_WRAP)
    return fold_span (near, axis->from, axis->edge);
  return fold_span (near, axis->from, RESPLINE_EDGE_CLAMP);
}

Span
respline_axis_fold_outputs (const Axis *axis, Span needed)
{
  int origin = axis->distinct.start;

  if (span_length (axis->distinct) == 0)
    return needed;
  needed = fold_span ((Span){ needed.start - origin, needed.end - origin },
                      span_length (axis->distinct), axis->edge);
  return (Span){ needed.start + origin, needed.end + origin };
}

Span
respline_axis_summed (const Axis *axis, Span wanted)
{
  return respline_axis_fold_outputs (axis, span_grow (wanted, filter_halo (axis->after)));
}

int
respline_axis_fold_output (const Axis *axis, int output)
{
  int origin = axis->distinct.start;

  if (span_length (axis->distinct) == 0)
    return output;
  return origin + fold_index (output - origin, span_length (axis->distinct), axis->edge);
}

Span
respline_axis_inputs (const Axis *axis, Span summed)
{
  Span inputs = span_hull (respline_axis_window (axis, summed.start),
                           respline_axis_window (axis, summed.end - 1));

  if (axis->limit != LIMIT_NOTHING)
    inputs = span_hull (inputs, span_hull (respline_axis_neighbours (axis, summed.start),
                                           respline_axis_neighbours (axis, summed.end - 1)));
  return inputs;
}

Span
respline_axis_required (const Axis *axis, Span wanted)
{
  Span summed = respline_axis_summed (axis, span_grow (wanted, axis->spread));
  Span inputs = respline_axis_inputs (axis, summed);

  return fold_span (span_grow (inputs, axis->margin), axis->from, axis->edge);
}

Span
respline_axis_affected (const Axis *axis, Span changed)
{
  double reach = fmax (axis->reach, axis->step) + axis->margin + 1;
  int halo = filter_halo (axis->after) + axis->spread;
  double start = floor ((changed.start - reach) / axis->step) - halo;
  double end = ceil ((changed.end + reach) / axis->step) + halo;

  if (axis->edge == RESPLINE_EDGE_WRAP && (start < 0 || end > axis->to))
    return (Span){ 0, axis->to };
  return (Span){ (int) fmax (start, 0), (int) fmin (end, axis->to) };
}
