/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "load.h"

#include <glib/gi18n.h>

GeglBuffer *
respline_cli_load_buffer (const char *path, GError **error)
{
  GeglBuffer *buffer = NULL;
  GeglNode *graph;

  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    {
      g_set_error_literal (error, G_FILE_ERROR, G_FILE_ERROR_NOENT, _("no such file"));
      return NULL;
    }

  gegl_init (NULL, NULL);
  graph = gegl_node_new ();
  GeglNode *load = gegl_node_new_child (graph, "operation", "gegl:load", "path", path, NULL);
  GeglNode *sink =
      gegl_node_new_child (graph, "operation", "gegl:buffer-sink", "buffer", &buffer, NULL);
  gegl_node_link (load, sink);
  gegl_node_process (sink);
  g_object_unref (graph);
  return buffer;
}
