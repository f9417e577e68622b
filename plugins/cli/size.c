/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "size.h"

#include "report.h"

#include <glib/gi18n.h>
#include <math.h>
#include <respline/settings.h>
#include <string.h>

/* A side that is left out reads as 0, and one that is given as 0 as -1. */
static double
get_side (const GMatchInfo *match, const char *name)
{
  g_autofree char *digits = g_match_info_fetch_named (match, name);
  double side;

  if (!digits || !*digits)
    return 0;
  side = g_ascii_strtod (digits, NULL);
  return side > 0 ? side : -1;
}

static gboolean
makes_sense (const Size *size)
{
  gboolean whole = size->width == floor (size->width) && size->height == floor (size->height);

  if (size->width < 0 || size->height < 0 || size->width + size->height == 0)
    return FALSE;
  if (size->percent + size->area + size->exact + size->fill > 1 ||
      (size->only_shrink && size->only_grow))
    return FALSE;
  return size->percent || (whole && !(size->area && size->height > 0));
}

gboolean
size_parse (Size *size, const char *text, GError **error)
{
  g_autoptr (GRegex) grammar =
      g_regex_new ("^\\s*(?<width>[0-9]*\\.?[0-9]+)?%?\\s*(?:(?:x|X|\xc3\x97)\\s*(?<height>[0-9]*"
                   "\\.?[0-9]+)?)?[%@!^<>]*\\s*$",
                   G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  *size = (Size){
    .percent = strchr (text, '%') != NULL,
    .area = strchr (text, '@') != NULL,
    .exact = strchr (text, '!') != NULL,
    .fill = strchr (text, '^') != NULL,
    .only_shrink = strchr (text, '>') != NULL,
    .only_grow = strchr (text, '<') != NULL,
  };
  if (g_regex_match (grammar, text, 0, &match))
    {
      size->width = get_side (match, "width");
      size->height = get_side (match, "height");
    }

  if (!makes_sense (size))
    return fail (error, _ ("--size: \"%s\" is not a size; write one like %s"), text,
                 "50%, 1600x, x900, 1600x900, 1600x900!, 1600x900^, 1600x900>");
  return TRUE;
}

static void
find_factors (const Size *size, int width, int height, double *x, double *y)
{
  *x = size->width / (size->percent ? 100 : width);
  *y = size->height / (size->percent ? 100 : height);

  if (size->area)
    *x = *y = sqrt (size->width / width / height);
  else if (size->exact)
    {
      *x = *x > 0 ? *x : 1;
      *y = *y > 0 ? *y : 1;
    }
  else if (*x == 0 || *y == 0 || size->fill || size->crop)
    *x = *y = fmax (*x, *y);
  else if (!size->percent)
    *x = *y = fmin (*x, *y);
}

/* An area is a ceiling, so its sides round down. The small term lifts exact halves and wholes that
 * the division left just short. */
static double
scale_side (const Size *size, int side, double factor)
{
  if ((size->only_shrink && factor > 1) || (size->only_grow && factor < 1))
    return side;
  return fmax (floor (side * factor + (size->area ? 0 : 0.5) + 1e-9), 1);
}

gboolean
size_apply (const Size *size, GeglNode *node, int width, int height, GError **error)
{
  double x, y, new_width, new_height;

  find_factors (size, width, height, &x, &y);
  new_width = scale_side (size, width, x);
  new_height = scale_side (size, height, y);
  if (size->crop)
    {
      new_width = fmin (new_width, size->width);
      new_height = fmin (new_height, size->height);
    }

  if (fmax (new_width, new_height) > RESPLINE_MAX_SIDE)
    return fail (error, _ ("--size: %.0f x %.0f is past the limit of %d pixels a side"), new_width,
                 new_height, RESPLINE_MAX_SIDE);

  gegl_node_set (node, "width", (int) new_width, "height", (int) new_height, "fit",
                 size->crop ? RESPLINE_FIT_COVER : RESPLINE_FIT_STRETCH, NULL);
  return TRUE;
}
