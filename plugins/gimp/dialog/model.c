/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "model.h"

typedef struct
{
  ModelFunc func;
  gpointer data;
} Watcher;

static void
notify_from (Model *model, guint first)
{
  model->notifying = TRUE;
  for (guint i = first; i < model->watchers->len; i++)
    {
      const Watcher *watcher = &g_array_index (model->watchers, Watcher, i);

      watcher->func (watcher->data);
    }
  model->notifying = FALSE;
}

Model *
model_new (const Subject *subject)
{
  Model *model = g_new0 (Model, 1);

  model->subject = subject;
  model->values = values_get_defaults ();
  model->rival = g_intern_string (RIVAL_NONE);
  model->watchers = g_array_new (FALSE, FALSE, sizeof (Watcher));
  subject_lay_out (subject, &model->values, &model->layout, NULL);
  return model;
}

void
model_free (Model *model)
{
  g_array_unref (model->watchers);
  g_free (model->layout_error);
  g_free (model->refusal);
  g_free (model);
}

void
model_watch (Model *model, ModelFunc func, gpointer data)
{
  g_array_append_val (model->watchers, ((Watcher){ func, data }));
  notify_from (model, model->watchers->len - 1);
}

void
model_set_values (Model *model, const Values *values)
{
  g_autoptr (GError) error = NULL;
  Layout layout;

  if (model->notifying || values_equal (values, &model->values))
    return;

  model->values = *values;
  g_clear_pointer (&model->layout_error, g_free);
  if (subject_lay_out (model->subject, values, &layout, &error))
    model->layout = layout;
  else
    model->layout_error = g_strdup (error->message);
  notify_from (model, 0);
}

void
model_set_name (Model *model, Name name, const char *text)
{
  Values values = model->values;

  values_set_name (&values, name, text);
  model_set_values (model, &values);
}

void
model_set_rival (Model *model, const char *rival)
{
  if (model->notifying)
    return;
  model->rival = g_intern_string (rival);
  notify_from (model, 0);
}

void
model_set_refusal (Model *model, const char *refusal)
{
  if (g_strcmp0 (refusal, model->refusal) == 0)
    return;
  g_free (model->refusal);
  model->refusal = g_strdup (refusal);
  notify_from (model, 0);
}

const char *
model_get_problem (const Model *model)
{
  return model->layout_error ? model->layout_error : model->refusal;
}
