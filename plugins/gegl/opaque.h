/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Many layers have an alpha channel and no transparent pixel. Resampling them without it gives the
 * same result, and saves up to a quarter of the work. */

#pragma once

#include "formats.h"

/* Whether `rect` is opaque, in a layout that is cheap to examine and to strip. */
gboolean respline_may_drop_alpha (GeglBuffer *buffer, const Layout *layout, ResplineRect rect);

/* `part` has the colours of `layout`, which may drop its alpha. */
void respline_read_without_alpha (GeglBuffer *buffer, const Layout *layout,
                                  const ResplineImage *part);
