/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include <libintl.h>
#include <respline/base.h>

GQuark
respline_error_quark (void)
{
  return g_quark_from_static_string ("respline-error-quark");
}

const char *
respline_get_version (void)
{
  return RESPLINE_VERSION;
}

void
respline_bind_translations (void)
{
  const char *folder = g_getenv ("RESPLINE_LOCALEDIR");

  bindtextdomain (GETTEXT_PACKAGE, folder ? folder : RESPLINE_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}
