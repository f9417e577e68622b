/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "mask.h"

/* The side of the squares in which a large rectangle is examined. */
#define PIECE 256

/* The rows of a stretch of places that are ruled in or out together. */
#define BAND 32

static Span
find (const Coverage *coverage, CoverageKind kind, int y, Span columns)
{
  const Mask *mask = (const Mask *) coverage;
  Span found = span_intersect (columns, mask->spans[y - mask->rect.y][kind]);

  if (span_length (found) == 0)
    return (Span){ columns.start, columns.start };
  return mask->within ? mask->within->find (mask->within, kind, y, found) : found;
}

static double
measure (const Coverage *coverage, int x, int y)
{
  const Mask *mask = (const Mask *) coverage;
  double share = span_contains (mask->spans[y - mask->rect.y][COVERED_WHOLLY], x)
                     ? 1
                     : rows_at (&mask->shares, y - mask->rect.y)[x - mask->rect.x];

  return mask->within ? fmin (share, mask->within->measure (mask->within, x, y)) : share;
}

/* All that is covered at all, and the first run within it that is covered wholly. */
static void
find_spans (const float *shares, Span columns, Span *spans)
{
  Span any = { 0, span_length (columns) };
  Span whole;

  while (any.start < any.end && shares[any.start] == 0)
    any.start++;
  while (any.start < any.end && shares[any.end - 1] == 0)
    any.end--;
  whole.start = any.start;
  while (whole.start < any.end && shares[whole.start] < 1)
    whole.start++;
  whole.end = whole.start;
  while (whole.end < any.end && shares[whole.end] >= 1)
    whole.end++;

  spans[COVERED_AT_ALL] = (Span){ columns.start + any.start, columns.start + any.end };
  spans[COVERED_WHOLLY] = (Span){ columns.start + whole.start, columns.start + whole.end };
}

/* Returns the share that all of `rect` has, 0 or 1; or -1 if its pixels need measuring. */
static float
common_share (const Field *field, ResplineSize image, ResplineRect rect)
{
  Extent extent;
  Bounds bounds;

  if (image.width == 0 || !field->bound (field, rect_grow (rect, 1), &extent))
    return -1;
  bounds = extent.bounds;
  if (bounds_miss (bounds, image))
    return 0;
  return bounds.low.x > 0 && bounds.low.y > 0 && bounds.high.x < image.width &&
                 bounds.high.y < image.height
             ? 1
             : -1;
}

/* `part` is at most RESPLINE_PLACES wide. */
static void
measure_part (const Mask *mask, const Field *field, const Window *window, ResplineSize image,
              ResplineRect part)
{
  const float common = common_share (field, image, part);

  for (int y = part.y; y < part.y + part.height; y++)
    {
      float *shares = rows_at (&mask->shares, y - mask->rect.y) + (part.x - mask->rect.x);
      ResplinePlaces places;

      if (common >= 0)
        {
          for (int i = 0; i < RESPLINE_PLACES; i++)
            shares[i] = common;
          continue;
        }
      field->trace (field, window, &places, (ResplineStretch){ 0, 1, part.x, y + 0.5 });
      respline_loops ()->places->cover (shares, &places, image.width, image.height);
    }
}

void
respline_mask_measure (Mask *mask, const Field *field, const Window *window, ResplineSize image,
                       ResplineRect rect, const Coverage *within)
{
  mask->coverage = (Coverage){ find, measure };
  mask->within = within;
  mask->rect = rect;
  mask->spans = g_realloc_n (mask->spans, rect.height, sizeof *mask->spans);
  respline_rows_reserve (&mask->shares, rect.height, round_up (rect.width, RESPLINE_PLACES));

  for (int top = rect.y; top < rect.y + rect.height; top += BAND)
    {
      ResplineRect band = rect_intersect (rect, (ResplineRect){ rect.x, top, rect.width, BAND });
      gboolean is_inside = common_share (field, image, band) == 1;

      for (int x = rect.x; !is_inside && x < rect.x + rect.width; x += RESPLINE_PLACES)
        measure_part (mask, field, window, image,
                      rect_intersect (band, (ResplineRect){ x, top, RESPLINE_PLACES, BAND }));
      for (int y = top - rect.y; y < top - rect.y + band.height; y++)
        if (is_inside)
          mask->spans[y][COVERED_AT_ALL] = mask->spans[y][COVERED_WHOLLY] = rect_columns (rect);
        else
          find_spans (rows_at (&mask->shares, y), rect_columns (rect), mask->spans[y]);
    }
}

void
respline_mask_clear (Mask *mask)
{
  respline_rows_clear (&mask->shares);
  g_clear_pointer (&mask->spans, g_free);
}

gboolean
respline_field_fills (const Field *field, ResplineSize image, ResplineRect rect)
{
  g_auto (Window) window = { 0 };
  g_auto (Mask) mask = { 0 };

  for (int y = 0; y < rect.height; y += PIECE)
    for (int x = 0; x < rect.width; x += PIECE)
      {
        ResplineRect piece =
            rect_intersect (rect, (ResplineRect){ rect.x + x, rect.y + y, PIECE, PIECE });

        field->open (field, &window, piece);
        respline_mask_measure (&mask, field, &window, image, piece, NULL);
        for (int row = 0; row < piece.height; row++)
          if (span_length (mask.spans[row][COVERED_WHOLLY]) < piece.width)
            return FALSE;
      }
  return TRUE;
}
