/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Kernel strings. */

#include "kernel/private.h"

ResplineKernel *
respline_kernel_new (const char *spec, GError **error)
{
  g_return_val_if_fail (spec != NULL, NULL);

  return respline_kernel_new_from_catalogue (spec, error);
}
