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

/* Whether the image is more than a survey's step away along one axis of the source. */
static gboolean
lies_off (double position, float by_x, float by_y, int size)
{
  return fabs (position - size / 2.0) - size / 2.0 > SURVEY_STEP * (fabsf (by_x) + fabsf (by_y));
}

gboolean
respline_fineness_ignores (const ResplinePlaces *places, int i, const ResplineReading *reading)
{
  return lies_off (places->u[i], places->ux[i], places->uy[i], reading->width) ||
         lies_off (places->v[i], places->vx[i], places->vy[i], reading->height);
}

/* A place past a clamped edge demands nothing, but it stands for those within a step of it. */
static void
draw_onto_image (ResplinePlaces *places, const ResplineReading *reading)
{
  for (int i = 0; i < RESPLINE_PLACES; i++)
    {
      if (!lies_off (places->u[i], places->ux[i], places->uy[i], reading->width))
        places->u[i] = CLAMP (places->u[i], 0, reading->width);
      if (!lies_off (places->v[i], places->vx[i], places->vy[i], reading->height))
        places->v[i] = CLAMP (places->v[i], 0, reading->height);
    }
}

typedef struct
{
  const Field *field;
  const Window *window;
  const ResplineReading *reading;
  gboolean ends;

  gboolean found_a_place;
  float across;
  float down;
} Survey;

static void
survey_stretch (Survey *survey, ResplineStretch stretch, int count)
{
  ResplinePlaces places;
  ResplineDemand demand;

  survey->field->trace (survey->field, survey->window, &places, stretch);
  if (survey->reading->clamps)
    draw_onto_image (&places, survey->reading);
  respline_loops ()->addresses->demand (&demand, &places, survey->reading);
  for (int i = 0; i < count; i++)
    if (!isnan (places.u[i]))
      {
        survey->found_a_place = TRUE;
        if (survey->ends && respline_fineness_ignores (&places, i, survey->reading))
          continue;
        survey->across = MAX (survey->across, demand.x[i]);
        survey->down = MAX (survey->down, demand.y[i]);
      }
}

static void
survey_block (Survey *survey, ResplineRect block, int step)
{
  const int columns = (block.width + step - 1) / step;
  const int rows = (block.height + step - 1) / step;

  for (int row = 0; row < rows; row++)
    for (int first = 0; first < columns; first += RESPLINE_PLACES)
      survey_stretch (survey,
                      (ResplineStretch){ block.x, (double) block.width / columns, first,
                                         block.y + (row + 0.5) * block.height / rows },
                      MIN (columns - first, RESPLINE_PLACES));
}

Fineness
respline_fineness_survey (const Field *field, const Window *window, const ResplineReading *reading,
                          gboolean ends, ResplineRect block)
{
  Survey survey = { .field = field, .window = window, .reading = reading, .ends = ends };
  int x;
  int y;

  survey_block (&survey, block, SURVEY_STEP);

  /* A map's holes may leave a sliver between the survey's points. */
  if (window->has_places && !survey.found_a_place)
    survey_block (&survey, block, 1);

  x = choose (survey.across);
  y = choose (survey.down);
  while (x * y > MAX_SAMPLES * FINENESS_UNIT * FINENESS_UNIT)
    if (x > y)
      x = next_coarser (x);
    else
      y = next_coarser (y);
  return (Fineness){ x, y };
}
