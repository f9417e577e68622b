/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "parts.h"
#include "widgets.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  Model *model;
  GtkDialog *dialog;
  GtkWidget *kernel;
  GtkWidget *expander;
  GtkWidget *outcome;
} Editor;

static gboolean
overrides_preset (const Values *values)
{
  Values defaults = values_get_defaults ();

  for (Name name = NAME_KERNEL; name < N_NAMES; name++)
    if (values->names[name] != defaults.names[name])
      return TRUE;
  return FALSE;
}

static void
show_values (gpointer data)
{
  Editor *self = data;
  const Values *values = &self->model->values;
  const Layout *layout = &self->model->layout;
  g_autofree char *outcome =
      g_strdup_printf (_ ("Result: %d × %d pixels"), layout->box.width, layout->box.height);

  gtk_label_set_text (GTK_LABEL (self->outcome), self->model->layout_error ? "" : outcome);
  gtk_dialog_set_response_sensitive (self->dialog, GTK_RESPONSE_OK,
                                     !model_get_problem (self->model));
  gtk_widget_set_sensitive (self->kernel, !*values->names[NAME_CUSTOM_KERNEL]);
  gtk_expander_set_label (GTK_EXPANDER (self->expander),
                          overrides_preset (values) ? _ ("A_dvanced (overrides the preset)")
                                                    : _ ("A_dvanced"));
}

static gboolean
is_too_large (double bytes)
{
  g_autofree char *setting = gimp_gimprc_query ("max-new-image-size");
  guint64 limit;

  return setting && gimp_memsize_deserialize (setting, &limit) && bytes > (double) limit;
}

static gboolean
confirm_size (const Editor *self, double bytes)
{
  const GeglRectangle *box = &self->model->layout.box;
  g_autofree char *size = g_format_size ((guint64) bytes);
  GtkWidget *question = gtk_message_dialog_new (
      GTK_WINDOW (self->dialog), GTK_DIALOG_MODAL, GTK_MESSAGE_WARNING, GTK_BUTTONS_OK_CANCEL,
      _ ("Enlarge to %d × %d pixels?"), box->width, box->height);

  gtk_window_set_title (GTK_WINDOW (question), "Respline");
  gtk_message_dialog_format_secondary_text (
      GTK_MESSAGE_DIALOG (question),
      _ ("The result needs about %s, which is more than the maximum new image size in GIMP’s "
         "preferences."),
      size);
  gtk_dialog_set_default_response (GTK_DIALOG (question), GTK_RESPONSE_CANCEL);

  int response = gtk_dialog_run (GTK_DIALOG (question));
  gtk_widget_destroy (question);
  return response == GTK_RESPONSE_OK;
}

/* As GIMP's own scaling does, this asks before a slip of the finger fills the memory. */
static void
on_response (GtkDialog *dialog, int response, Editor *self)
{
  const Layout *layout = &self->model->layout;
  double area = (double) layout->frame.width * layout->frame.height;
  gboolean enlarges = (double) layout->scaled.width * layout->scaled.height > area;
  double bytes;

  if (response != GTK_RESPONSE_OK || !enlarges)
    return;

  bytes =
      subject_count_bytes (self->model->subject) * layout->box.width * layout->box.height / area;
  if (is_too_large (bytes) && !confirm_size (self, bytes))
    g_signal_stop_emission_by_name (dialog, "response");
}

static GtkWidget *
choices_new (Editor *self)
{
  GtkWidget *grid = host_grid_new ();
  Model *model = self->model;

  self->kernel = choice_menu_new (model, NAME_KERNEL);
  grid_add_row (grid, 0, 0, _ ("_Kernel:"), self->kernel, 1);
  grid_add_row (grid, 0, 1, _ ("Me_thod:"), choice_menu_new (model, NAME_METHOD), 1);
  grid_add_row (grid, 0, 2, _ ("Colo_ur space:"), choice_menu_new (model, NAME_SPACE), 1);
  grid_add_row (grid, 0, 3, _ ("A_nti-ringing:"), choice_menu_new (model, NAME_ANTI_RINGING), 1);
  grid_add_row (grid, 0, 4, _ ("_Beyond edges:"), choice_menu_new (model, NAME_EDGE), 1);
  return grid;
}

static GtkWidget *
advanced_new (Editor *self)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 18);

  gtk_box_pack_start (GTK_BOX (row), choices_new (self), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (row), designer_new (self->model), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (row), chart_new (self->model), TRUE, TRUE, 0);
  return row;
}

/* The expander shares its line with the notes, since height is what a small screen lacks. */
static GtkWidget *
status_line_new (Editor *self)
{
  GtkWidget *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 18);

  self->expander = gtk_expander_new_with_mnemonic ("");
  self->outcome = gtk_label_new (NULL);
  gtk_box_pack_start (GTK_BOX (line), self->expander, FALSE, FALSE, 0);
  gtk_box_pack_end (GTK_BOX (line), self->outcome, FALSE, FALSE, 0);
  if (subject_has_text (self->model->subject))
    {
      GtkWidget *note = gtk_label_new (_ ("Text layers become pixels, as in GIMP’s own scaling."));

      gimp_label_set_attributes (GTK_LABEL (note), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
      gtk_widget_set_tooltip_text (note, _ ("Editing the text afterwards discards the resampling"));
      gtk_box_pack_end (GTK_BOX (line), note, FALSE, FALSE, 0);
    }
  return line;
}

GtkWidget *
dialog_fill (GtkDialog *dialog, Model *model)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  GtkWidget *top = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  Editor *self = widget_new_state (box, sizeof *self);

  self->model = model;
  self->dialog = dialog;
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), self);
  gtk_box_pack_start (GTK_BOX (top), basics_new (model), FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (top), preview_new (model), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (box), top, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (box), status_line_new (self), FALSE, FALSE, 0);

  GtkWidget *advanced = advanced_new (self);
  gtk_box_pack_start (GTK_BOX (box), advanced, FALSE, FALSE, 0);
  model_watch (model, show_values, self);

  gtk_box_pack_start (GTK_BOX (gtk_dialog_get_content_area (dialog)), box, TRUE, TRUE, 0);
  gtk_widget_show_all (box);
  gtk_expander_set_expanded (GTK_EXPANDER (self->expander), overrides_preset (&model->values));
  g_object_bind_property (self->expander, "expanded", advanced, "visible", G_BINDING_SYNC_CREATE);

  /* Large enough to hold the expanded dialog, so that it does not grow off a small screen. */
  gtk_window_set_default_size (GTK_WINDOW (dialog), 1100, 690);
  return box;
}
