/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What GEGL calls when it loads the module. */

#include "operation.h"

#include <gegl-plugin.h>
#include <respline/respline.h>

G_MODULE_EXPORT const GeglModuleInfo *gegl_module_query (GTypeModule *module);
G_MODULE_EXPORT gboolean gegl_module_register (GTypeModule *module);
G_MODULE_EXPORT const char *g_module_check_init (GModule *module);

/* GEGL unloads a module between uses, which would lose the kept curves and enum values. */
const char *
g_module_check_init (GModule *module)
{
  g_module_make_resident (module);
  return NULL;
}

const GeglModuleInfo *
gegl_module_query (GTypeModule *module)
{
  static const GeglModuleInfo info = { GEGL_MODULE_ABI_VERSION };

  return &info;
}

gboolean
gegl_module_register (GTypeModule *module)
{
  GType registered = g_type_from_name (respline_operation_get_type_name (OPERATION_SCALE));

  /* With one copy installed for the system and one for the user, the first to load wins. */
  if (registered && g_type_get_plugin (registered) != G_TYPE_PLUGIN (module))
    return TRUE;

  respline_bind_translations ();
  respline_register_enums (module);
  for (OperationKind kind = OPERATION_SCALE; kind < OPERATIONS; kind++)
    respline_operation_register (module, kind);
  return TRUE;
}
