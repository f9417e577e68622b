/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "fineness.h"

/* Few enough that blocks share their projections. */
static const int choices[] = { 4, 5, 6, 7, 8, 10, 12, 16, 24, 32 };

/* Past this many samples a pixel, a coarser level is read instead. */
#define MAX_SAMPLES 16

/* Pixels between the points of a survey, and how much more may lie hidden between them. */
#define SURVEY_STEP 8
#define SURVEY_SLACK 1.1F

/* A pixel that spans s source pixels meets frequencies up to s / 2, and their images a little
 * further. With n samples those fold to n - s / 2, where the projection must remove them. */
static float
span_without_aliasing (int fineness)
{
  float samples = (float) fineness / FINENESS_UNIT;

  return fmaxf (samples, (samples - 0.55F) / 0.7F);
}

float
respline_fineness_get_span (int fineness)
{
  return fmaxf (SURVEY_SLACK * span_without_aliasing (fineness), LEAST_SPAN);
}

static int
choose (float span)
{
  int chosen = FINENESS_UNIT;

  for (gsize i = 1; span > 0 && i < G_N_ELEMENTS (choices); i++)
    if (i == 1 || span_without_aliasing (chosen) < span)
      chosen = choices[i];
  return chosen;
}

static int
next_coarser (int fineness)
{
  int chosen = FINENESS_UNIT;

  for (gsize i = 1; i < G_N_ELEMENTS (choices) && choices[i] < fineness; i++)
    chosen = choices[i];
  return chosen;
}

gboolean
respline_fineness_ignores (const ResplinePlaces *places, int i, const ResplineReading *reading)
{
  return fabs (places->u[i] - reading->width / 2.0) - reading->width / 2.0 >
             SURVEY_STEP * (fabsf (places->ux[i]) + fabsf (places->uy[i])) ||
         fabs (places->v[i] - reading->height / 2.0) - reading->height / 2.0 >
             SURVEY_STEP * (fabsf (places->vx[i]) + fabsf (places->vy[i]));
}

Fineness
respline_fineness_survey (const Field *field, const Window *window, const ResplineReading *reading,
                          gboolean ends, ResplineRect block)
{
  int columns = MIN ((block.width + SURVEY_STEP - 1) / SURVEY_STEP, RESPLINE_PLACES);
  int rows = (block.height + SURVEY_STEP - 1) / SURVEY_STEP;
  float across = 0;
  float down = 0;
  int x;
  int y;

  for (int row = 0; row < rows; row++)
    {
      ResplinePlaces places;
      ResplineDemand demand;

      field->trace (field, window, &places,
                    (ResplineStretch){ block.x, (double) block.width / columns, 0,
                                       block.y + (row + 0.5) * block.height / rows });
      respline_loops ()->addresses->demand (&demand, &places, reading);
      for (int i = 0; i < columns; i++)
        if (!isnan (places.u[i]) && !(ends && respline_fineness_ignores (&places, i, reading)))
          {
            across = MAX (across, demand.x[i]);
            down = MAX (down, demand.y[i]);
          }
    }

  x = choose (across);
  y = choose (down);
  while (x * y > MAX_SAMPLES * FINENESS_UNIT * FINENESS_UNIT)
    if (x > y)
      x = next_coarser (x);
    else
      y = next_coarser (y);
  return (Fineness){ x, y };
}
