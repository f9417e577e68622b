/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The two procedures, as far as both versions of GIMP agree on them. */

#pragma once

#include "subject.h"

#define PLUG_IN_NAME "respline"
#define PLUG_IN_AUTHORS "The Respline project"
#define PLUG_IN_LICENSE "LGPL-3.0-or-later"
#define PLUG_IN_DATE "2026"

/* Every kind, so that an indexed image gets advice instead of a greyed menu item. */
#define PLUG_IN_IMAGE_TYPES "*"

/* The texts are untranslated. */
typedef struct
{
  const char *name;
  const char *menu_label;
  const char *title;
  const char *blurb;
  const char *help;
  gboolean whole;
} Procedure;

enum
{
  N_PROCEDURES = 2,
};

extern const Procedure procedures[N_PROCEDURES];

/* The arguments that are numbers, in the order that scripts pass them; the names follow. */
typedef struct
{
  const char *name;
  const char *help;
} Number;

enum
{
  NUMBER_WIDTH,
  NUMBER_HEIGHT,
  NUMBER_FACTOR,
  NUMBER_DEGREES,
  N_NUMBER_ARGUMENTS,
};

extern const Number numbers[N_NUMBER_ARGUMENTS];

const Procedure *procedure_find (const char *name);

/* Lets the user change @values. Returns FALSE if they cancel. */
typedef gboolean (*AskFunc) (const Procedure *procedure, const Subject *subject, Values *values,
                             gpointer data);

/* @ask is NULL when there is to be no dialog. */
GimpPDBStatusType procedure_run (const Procedure *procedure, Image image, const Item *drawables,
                                 int count, Values *values, AskFunc ask, gpointer data,
                                 GError **error);
