/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

#include "properties.h"

/* The name of an operation's GType. */
const char *respline_operation_get_type_name (OperationKind kind);

void respline_operation_register (GTypeModule *module, OperationKind kind);
