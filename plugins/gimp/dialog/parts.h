/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The dialog's parts. Each follows @model, which must outlive it. */

#pragma once

#include "model.h"

/* Size, rotation and preset: all that most people need. */
GtkWidget *basics_new (Model *model);

/* The kernel designer. */
GtkWidget *designer_new (Model *model);

/* The kernel in use and its error, beside a kernel to compare it with. */
GtkWidget *chart_new (Model *model);

/* The live preview with its own controls. */
GtkWidget *preview_new (Model *model);

/* Puts all the parts into @dialog, whose OK button then works only when the values do.
 * Returns the box that holds them. */
GtkWidget *dialog_fill (GtkDialog *dialog, Model *model);
