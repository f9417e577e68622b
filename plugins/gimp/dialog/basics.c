/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "parts.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define HINT_CHARACTERS 34

enum
{
  FIELD_WIDTH,
  FIELD_HEIGHT,
  N_FIELDS,
};

typedef struct
{
  Model *model;
  GimpSizeEntry *size;
  int shown[N_FIELDS]; /* in pixels, to tell which field the user changed */
  GimpChainButton *chain;
  GtkSpinButton *factor;
  GtkSpinButton *angle;
  GtkWidget *purpose;
  GtkSizeGroup *labels; /* these line up the sections; their widgets keep them alive */
  GtkSizeGroup *menus;
} Basics;

static int
get_field (const Basics *self, int field)
{
  return (int) lround (gimp_size_entry_get_refval (self->size, field));
}

/* The values keep the size in the way that it was given, so that repeating them on another image
 * means the same: that factor, that width, that height, or both. */
static void
set_size (Basics *self, int width, int height, double factor)
{
  Values values = self->model->values;

  values.width = width;
  values.height = height;
  values.factor = factor;
  model_set_values (self->model, &values);
}

/* With the chain closed, one field gives the size. A percentage is a factor. */
static void
follow_field (Basics *self, int field)
{
  if (gimp_size_entry_get_unit (self->size) == gimp_unit_percent ())
    set_size (self, 0, 0, gimp_size_entry_get_value (self->size, field) / 100);
  else if (field == FIELD_WIDTH)
    set_size (self, get_field (self, field), 0, 1);
  else
    set_size (self, 0, get_field (self, field), 1);
}

static void
on_size_changed (Basics *self)
{
  int width = get_field (self, FIELD_WIDTH);
  int height = get_field (self, FIELD_HEIGHT);

  if (!gimp_chain_button_get_active (self->chain))
    set_size (self, width, height, 1);
  else if (width != self->shown[FIELD_WIDTH])
    follow_field (self, FIELD_WIDTH);
  else if (height != self->shown[FIELD_HEIGHT])
    follow_field (self, FIELD_HEIGHT);
}

static void
on_chain_toggled (Basics *self)
{
  if (gimp_chain_button_get_active (self->chain))
    follow_field (self, FIELD_WIDTH);
  else
    on_size_changed (self);
}

static void
on_factor_changed (Basics *self)
{
  set_size (self, 0, 0, gtk_spin_button_get_value (self->factor));
}

static void
on_angle_changed (Basics *self)
{
  Values values = self->model->values;

  /* The slider can stop between the values that the field shows. Adding 0 turns -0 into 0. */
  values.degrees = round (-100 * gtk_spin_button_get_value (self->angle)) / 100 + 0.0;
  model_set_values (self->model, &values);
}

static double
get_factor (const Model *model)
{
  const Values *values = &model->values;

  if (values->width > 0)
    return (double) values->width / model->layout.frame.width;
  if (values->height > 0)
    return (double) values->height / model->layout.frame.height;
  return values->factor;
}

/* A size that is refused has no layout, but the fields still show what was asked for. */
static void
show_field (Basics *self, int field, int asked, int scaled, int original)
{
  double pixels = self->model->layout_error ? original * get_factor (self->model) : scaled;

  self->shown[field] = asked > 0 ? asked : (int) lround (CLAMP (pixels, 1, RESPLINE_MAX_SIDE));
  if (get_field (self, field) != self->shown[field])
    gimp_size_entry_set_refval (self->size, field, self->shown[field]);
}

static void
show_values (gpointer data)
{
  Basics *self = data;
  const Values *values = &self->model->values;
  const Layout *layout = &self->model->layout;

  show_field (self, FIELD_WIDTH, values->width, layout->scaled.width, layout->frame.width);
  show_field (self, FIELD_HEIGHT, values->height, layout->scaled.height, layout->frame.height);
  gimp_chain_button_set_active (self->chain, values->width == 0 || values->height == 0);
  gtk_spin_button_set_value (self->factor, round (1000 * get_factor (self->model)) / 1000);
  gtk_spin_button_set_value (self->angle, 0.0 - remainder (values->degrees, 360));
  gtk_label_set_text (GTK_LABEL (self->purpose), choice_get_purpose (values, NAME_PRESET));
}

static GtkWidget *
add_section (GtkWidget *box, const char *title)
{
  GtkWidget *frame = gimp_frame_new (title);
  GtkWidget *grid = host_grid_new ();

  gtk_container_add (GTK_CONTAINER (frame), grid);
  gtk_box_pack_start (GTK_BOX (box), frame, FALSE, FALSE, 0);
  return grid;
}

static GtkLabel *
add_row (Basics *self, GtkWidget *grid, int row, const char *text, GtkWidget *control)
{
  GtkWidget *label = grid_add_row (grid, 0, row, text, control, 1);

  gtk_size_group_add_widget (self->labels, label);
  if (GTK_IS_COMBO_BOX (control))
    gtk_size_group_add_widget (self->menus, control);
  return GTK_LABEL (label);
}

static void
add_size_field (Basics *self, GtkWidget *grid, int row, const char *label)
{
  GtkAdjustment *adjustment = GTK_ADJUSTMENT (gtk_adjustment_new (1, 1, 1, 1, 10, 0));
  GtkWidget *spin = gimp_spin_button_new (adjustment, 1, 0);

  gtk_entry_set_width_chars (GTK_ENTRY (spin), 8);
  spin_accept_point_and_comma (spin);
  gimp_size_entry_add_field (self->size, GTK_SPIN_BUTTON (spin), NULL);
  add_row (self, grid, row, label, spin);
}

static void
describe_field (Basics *self, int field, double resolution, int pixels)
{
  gimp_size_entry_set_resolution (self->size, field, resolution, FALSE);
  gimp_size_entry_set_refval_boundaries (self->size, field, 1, RESPLINE_MAX_SIDE);
  gimp_size_entry_set_size (self->size, field, 0, pixels);
}

static void
add_size (Basics *self, GtkWidget *grid)
{
  const Subject *subject = self->model->subject;
  GtkWidget *entry = gimp_size_entry_new (0, gimp_unit_pixel (), "%a", TRUE, TRUE, FALSE, 8,
                                          GIMP_SIZE_ENTRY_UPDATE_SIZE);
  GtkWidget *chain = gimp_chain_button_new (GIMP_CHAIN_RIGHT);
  GtkWidget *factor = spin_new (0.001, 1000, 0.05, 3, G_CALLBACK (on_factor_changed), self);
  double across = 72, down = 72;

  self->size = GIMP_SIZE_ENTRY (entry);
  self->chain = GIMP_CHAIN_BUTTON (chain);
  self->factor = GTK_SPIN_BUTTON (factor);

  /* Each field that is added becomes the first. */
  add_size_field (self, grid, 1, _ ("H_eight:"));
  add_size_field (self, grid, 0, _ ("_Width:"));
  gimp_image_get_resolution (subject->image, &across, &down);
  describe_field (self, FIELD_WIDTH, across, subject->frame.width);
  describe_field (self, FIELD_HEIGHT, down, subject->frame.height);

  host_grid_attach (grid, chain, 2, 0, 1, 2);
  host_grid_attach (grid, entry, 3, 1, 1, 1);
  gtk_entry_set_width_chars (GTK_ENTRY (factor), 8);
  add_row (self, grid, 2, _ ("_Factor:"), factor);
  gtk_widget_set_tooltip_text (chain, _ ("Keep the proportions"));
  gtk_widget_set_tooltip_text (factor, _ ("0.5 halves the width and the height; 2 doubles them"));

  g_signal_connect_swapped (entry, "value-changed", G_CALLBACK (on_size_changed), self);
  g_signal_connect_swapped (chain, "toggled", G_CALLBACK (on_chain_toggled), self);
}

static void
add_rotation (Basics *self, GtkWidget *grid)
{
  GtkWidget *angle = spin_new (-180, 180, 0.1, 2, G_CALLBACK (on_angle_changed), self);
  GtkWidget *slider = gtk_scale_new (GTK_ORIENTATION_HORIZONTAL,
                                     gtk_spin_button_get_adjustment (GTK_SPIN_BUTTON (angle)));
  const char *tooltip = _ ("Degrees, clockwise");

  self->angle = GTK_SPIN_BUTTON (angle);
  gtk_spin_button_set_wrap (self->angle, TRUE); /* a typed 270 is -90, and not 180 */
  gtk_entry_set_width_chars (GTK_ENTRY (angle), 8);
  gtk_scale_set_draw_value (GTK_SCALE (slider), FALSE);
  g_object_set (slider, "width-request", 140, "tooltip-text", tooltip, NULL);
  gtk_widget_set_tooltip_text (angle, tooltip);
  if (g_object_class_find_property (G_OBJECT_GET_CLASS (slider), "has-origin"))
    g_object_set (slider, "has-origin", FALSE, NULL);

  GtkWidget *both = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_pack_start (GTK_BOX (both), angle, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (both), slider, TRUE, TRUE, 0);
  gtk_size_group_add_widget (self->menus, both);
  gtk_label_set_mnemonic_widget (add_row (self, grid, 0, _ ("_Angle:"), both), angle);
  add_row (self, grid, 1, _ ("Can_vas:"), choice_menu_new (self->model, NAME_CANVAS));
}

static void
add_quality (Basics *self, GtkWidget *grid)
{
  add_row (self, grid, 0, _ ("_Preset:"), choice_menu_new (self->model, NAME_PRESET));
  self->purpose = hint_new (NULL, HINT_CHARACTERS);
  host_grid_attach (grid, self->purpose, 1, 1, 1, 1);
  gtk_size_group_add_widget (self->menus, self->purpose);
}

GtkWidget *
basics_new (Model *model)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  Basics *self = widget_new_state (box, sizeof *self);

  self->model = model;
  self->labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  self->menus = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);
  add_size (self, add_section (box, _ ("Size")));
  add_rotation (self, add_section (box, _ ("Rotation")));

  add_quality (self, add_section (box, _ ("Quality")));
  g_object_unref (self->labels);
  g_object_unref (self->menus);

  model_watch (model, show_values, self);
  return box;
}
