/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Running a plan from one GeglBuffer into another, on GEGL's threads. */

#pragma once

#include "formats.h"

/* `region` is in the pixels of the mipmap level, as the plan is. */
void respline_render (const ResplinePlan *plan, const Formats *formats, GeglBuffer *input,
                      GeglBuffer *output, ResplineRect region, int level);
