/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

#include "stage.h"

/* Reduce, warp, reduce. */
#define MAX_STAGES 3

/* Each stage reads the result of the one before. */
struct _ResplinePlan
{
  ResplineRect from;
  ResplineRect to;
  ResplineRect last_box; /* what the last stage's result covers: `to`, perhaps with a margin */
  int count;
  Stage *stages[MAX_STAGES];
  ResplineSpace space;
  gboolean local;
  gboolean leaves_gaps;
  Coverage coverage; /* from `last_box` */
};
