/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Sizes as ImageMagick spells them. */

#pragma once

#include <gegl.h>

typedef struct
{
  double width, height; /* 0 when left out */
  gboolean percent;     /* % */
  gboolean area;        /* @ */
  gboolean exact;       /* ! */
  gboolean fill;        /* ^ */
  gboolean only_shrink; /* > */
  gboolean only_grow;   /* < */
  gboolean crop;        /* --fit cover */
} Size;

gboolean size_parse (Size *size, const char *text, GError **error);

/* Sets the properties of the respline:scale @node, for a source of @width by @height. */
gboolean size_apply (const Size *size, GeglNode *node, int width, int height, GError **error);
