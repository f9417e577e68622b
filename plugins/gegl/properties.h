/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The operations' properties. One table declares them all; each operation takes its share. */

#pragma once

#include <gegl.h>

typedef enum
{
  OPERATION_SCALE,
  OPERATION_ROTATE,
  OPERATION_TRANSFORM,
  OPERATIONS,
} OperationKind;

/* In the order that dialogs show them. Those before PROP_PRESET say where the pixels go. */
typedef enum
{
  PROP_FACTOR = 1,
  PROP_FACTOR_Y,
  PROP_WIDTH,
  PROP_HEIGHT,
  PROP_FIT,
  PROP_DEGREES,
  PROP_SHIFT_X,
  PROP_SHIFT_Y,
  PROP_MATRIX,
  PROP_CANVAS,
  PROP_CANVAS_X,
  PROP_CANVAS_Y,
  PROP_CANVAS_WIDTH,
  PROP_CANVAS_HEIGHT,
  PROP_PRESET,
  PROP_KERNEL,
  PROP_CUSTOM_KERNEL,
  PROP_METHOD,
  PROP_SPACE,
  PROP_ANTI_RINGING,
  PROP_EDGE,
  PROP_PRECISION,
  PROP_ERROR,
  PROPERTIES,
} Property;

/* Saved files hold these numbers. */
typedef enum
{
  PRECISION_SOURCE = 0,
  PRECISION_FLOAT = 1,
} Precision;

void respline_register_enums (GTypeModule *module);

/* Returns NULL if the operation has no such property. */
GParamSpec *respline_property_new (OperationKind kind, Property property);
