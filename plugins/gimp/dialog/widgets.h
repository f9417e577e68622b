/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The controls that the dialog's parts share. */

#pragma once

#include "model.h"

/* Returns a zeroed struct that lives as long as @widget. */
gpointer widget_new_state (GtkWidget *widget, gsize size);

/* Puts a label in @column of @grid, and @control in the @columns after it. Returns the label. */
GtkWidget *grid_add_row (GtkWidget *grid, int column, int row, const char *label,
                         GtkWidget *control, int columns);

/* Returns a small italic label that wraps at @characters. */
GtkWidget *hint_new (const char *text, int characters);

/* GTK drops the decimal mark that is not the locale's, which would make 5 of 0.5. */
void spin_accept_point_and_comma (GtkWidget *spin);

/* Calls @changed with @data alone. */
GtkWidget *spin_new (double lower, double upper, double step, int digits, GCallback changed,
                     gpointer data);

/* A menu of named entries. */
GtkWidget *menu_new (void);
void menu_add (GtkWidget *menu, const char *name, const char *label);
void menu_add_kernels (GtkWidget *menu);
void menu_set_name (GtkWidget *menu, const char *name);

/* Returns an interned string. */
const char *menu_get_name (GtkWidget *menu);

/* Returns the menu of an argument's choices, tied to @model. Its tooltip explains the choice. */
GtkWidget *choice_menu_new (Model *model, Name name);

/* Returns the translated line on what the chosen value is for, or NULL. */
const char *choice_get_purpose (const Values *values, Name name);

/* Returns the translated label of a kernel of the catalogue, or else @spec itself. */
const char *kernel_get_label (const char *spec);
const char *rival_get_label (const char *rival);
