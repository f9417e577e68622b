/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "widgets.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

enum
{
  COLUMN_NAME, /* NULL for a family of kernels */
  COLUMN_LABEL,
  N_COLUMNS,
};

gpointer
widget_new_state (GtkWidget *widget, gsize size)
{
  gpointer state = g_malloc0 (size);

  g_object_set_data_full (G_OBJECT (widget), "respline-state", state, g_free);
  return state;
}

GtkWidget *
grid_add_row (GtkWidget *grid, int column, int row, const char *label, GtkWidget *control,
              int columns)
{
  GtkWidget *widget = gtk_label_new_with_mnemonic (label);

  gtk_label_set_xalign (GTK_LABEL (widget), 0);
  gtk_label_set_mnemonic_widget (GTK_LABEL (widget), control);
  host_grid_attach (grid, widget, column, row, 1, 1);
  host_grid_attach (grid, control, column + 1, row, columns, 1);
  return widget;
}

GtkWidget *
hint_new (const char *text, int characters)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "width-chars",
                                   characters, "max-width-chars", characters, NULL);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  gtk_label_set_yalign (GTK_LABEL (label), 0);
  gimp_label_set_attributes (GTK_LABEL (label), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC,
                             PANGO_ATTR_SCALE, 0.9, -1);
  return label;
}

static void
on_number_typed (GtkEditable *spin, const char *text, int length, int *position, gpointer data)
{
  g_autofree char *typed = length < 0 ? g_strdup (text) : g_strndup (text, length);
  g_auto (GStrv) parts = g_strsplit_set (typed, ".,", -1);
  g_autofree char *local = g_strjoinv (localeconv ()->decimal_point, parts);

  if (g_str_equal (typed, local))
    return;
  g_signal_stop_emission_by_name (spin, "insert-text");
  gtk_editable_insert_text (spin, local, (int) strlen (local), position);
}

void
spin_accept_point_and_comma (GtkWidget *spin)
{
  g_signal_connect (spin, "insert-text", G_CALLBACK (on_number_typed), NULL);
}

GtkWidget *
spin_new (double lower, double upper, double step, int digits, GCallback changed, gpointer data)
{
  GtkAdjustment *adjustment =
      GTK_ADJUSTMENT (gtk_adjustment_new (lower, lower, upper, step, 10 * step, 0));
  GtkWidget *spin = gimp_spin_button_new (adjustment, step, digits);

  gtk_spin_button_set_numeric (GTK_SPIN_BUTTON (spin), TRUE);
  spin_accept_point_and_comma (spin);
  g_signal_connect_swapped (spin, "value-changed", changed, data);
  return spin;
}

/* GTK repeats a submenu's title as its first item, which must not be chosen. */
static void
disable_families (GtkCellLayout *layout, GtkCellRenderer *cell, GtkTreeModel *store,
                  GtkTreeIter *iter, gpointer data)
{
  g_object_set (cell, "sensitive", !gtk_tree_model_iter_has_child (store, iter), NULL);
}

GtkWidget *
menu_new (void)
{
  GtkTreeStore *store = gtk_tree_store_new (N_COLUMNS, G_TYPE_POINTER, G_TYPE_STRING);
  GtkWidget *menu = gtk_combo_box_new_with_model (GTK_TREE_MODEL (store));
  GtkCellRenderer *cell = gtk_cell_renderer_text_new ();

  gtk_cell_layout_pack_start (GTK_CELL_LAYOUT (menu), cell, TRUE);
  gtk_cell_layout_add_attribute (GTK_CELL_LAYOUT (menu), cell, "text", COLUMN_LABEL);
  gtk_cell_layout_set_cell_data_func (GTK_CELL_LAYOUT (menu), cell, disable_families, NULL, NULL);
  g_object_unref (store);
  return menu;
}

static GtkTreeIter
add_entry (GtkWidget *menu, GtkTreeIter *parent, const char *name, const char *label)
{
  GtkTreeStore *store = GTK_TREE_STORE (gtk_combo_box_get_model (GTK_COMBO_BOX (menu)));
  GtkTreeIter iter;

  gtk_tree_store_insert_with_values (store, &iter, parent, -1, COLUMN_NAME, g_intern_string (name),
                                     COLUMN_LABEL, label, -1);
  return iter;
}

void
menu_add (GtkWidget *menu, const char *name, const char *label)
{
  add_entry (menu, NULL, name, label);
}

void
menu_add_kernels (GtkWidget *menu)
{
  const ResplineKernelEntry *entry;
  const char *family = NULL;
  GtkTreeIter parent;

  for (int i = 0; (entry = respline_catalogue_get (i)); i++)
    {
      if (g_strcmp0 (entry->family, family) != 0)
        parent = add_entry (menu, NULL, NULL, _ (entry->family));
      family = entry->family;
      add_entry (menu, &parent, entry->name, _ (entry->label));
    }
}

typedef struct
{
  GtkComboBox *menu;
  const char *name;
} Search;

static gboolean
select_if_named (GtkTreeModel *store, GtkTreePath *path, GtkTreeIter *iter, gpointer data)
{
  const Search *search = data;
  const char *name;

  gtk_tree_model_get (store, iter, COLUMN_NAME, &name, -1);
  if (name == search->name)
    gtk_combo_box_set_active_iter (search->menu, iter);
  return name == search->name;
}

void
menu_set_name (GtkWidget *menu, const char *name)
{
  Search search = { GTK_COMBO_BOX (menu), g_intern_string (name) };

  if (menu_get_name (menu) != search.name)
    gtk_tree_model_foreach (gtk_combo_box_get_model (search.menu), select_if_named, &search);
}

const char *
menu_get_name (GtkWidget *menu)
{
  const char *name = NULL;
  GtkTreeIter iter;

  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (menu), &iter))
    gtk_tree_model_get (gtk_combo_box_get_model (GTK_COMBO_BOX (menu)), &iter, COLUMN_NAME, &name,
                        -1);
  return name;
}

const char *
choice_get_purpose (const Values *values, Name name)
{
  ResplineChoice choice;

  for (int i = 0; name_get_choice (name, i, &choice); i++)
    if (g_str_equal (choice.name, values->names[name]) && choice.purpose)
      return _ (choice.purpose);
  return NULL;
}

const char *
kernel_get_label (const char *spec)
{
  const ResplineKernelEntry *entry;

  for (int i = 0; (entry = respline_catalogue_get (i)); i++)
    if (g_str_equal (entry->name, spec))
      return _ (entry->label);
  return spec;
}

const char *
rival_get_label (const char *rival)
{
  if (g_str_equal (rival, RIVAL_NONE))
    return _ ("Nothing");
  if (g_str_equal (rival, RIVAL_CUBIC))
    return _ ("GIMP’s Cubic");
  if (g_str_equal (rival, RIVAL_NOHALO))
    return _ ("GIMP’s NoHalo");
  return kernel_get_label (rival);
}

typedef struct
{
  Model *model;
  Name name;
  GtkWidget *menu;
} ChoiceMenu;

static void
on_choice_changed (ChoiceMenu *self)
{
  model_set_name (self->model, self->name, menu_get_name (self->menu));
}

static void
show_choice (gpointer data)
{
  ChoiceMenu *self = data;

  menu_set_name (self->menu, self->model->values.names[self->name]);
  gtk_widget_set_tooltip_text (self->menu, choice_get_purpose (&self->model->values, self->name));
}

GtkWidget *
choice_menu_new (Model *model, Name name)
{
  GtkWidget *menu = menu_new ();
  ChoiceMenu *self = widget_new_state (menu, sizeof *self);
  int ungrouped = name == NAME_KERNEL ? 1 : G_MAXINT;
  ResplineChoice choice;

  *self = (ChoiceMenu){ model, name, menu };
  for (int i = 0; i < ungrouped && name_get_choice (name, i, &choice); i++)
    menu_add (menu, choice.name, _ (choice.label));
  if (name == NAME_KERNEL)
    menu_add_kernels (menu);

  g_signal_connect_swapped (menu, "changed", G_CALLBACK (on_choice_changed), self);
  model_watch (model, show_choice, self);
  return menu;
}
