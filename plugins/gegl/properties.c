/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "properties.h"

#include <gegl-paramspecs.h>
#include <glib/gi18n-lib.h>
#include <respline/respline.h>

enum
{
  SCALE = 1 << OPERATION_SCALE,
  ROTATE = 1 << OPERATION_ROTATE,
  TRANSFORM = 1 << OPERATION_TRANSFORM,
  ALL = SCALE | ROTATE | TRANSFORM,
};

/* What a value means, which decides its type and its slider. */
typedef enum
{
  FACTOR,
  ANGLE,
  DISTANCE,
  PIXELS,
  TEXT,
  CHOICE,
} Meaning;

typedef struct
{
  const char *name;
  int operations;
  Meaning meaning;
  const char *label;
  const char *description;
  gboolean for_programs; /* left out of dialogs */
} Declaration;

static const Declaration declarations[PROPERTIES] = {
  [PROP_FACTOR] = { "factor", SCALE | TRANSFORM, FACTOR, N_ ("Factor"),
                    N_ ("How many times as large the image becomes"), FALSE },
  [PROP_FACTOR_Y] = { "factor-y", SCALE | TRANSFORM, FACTOR, N_ ("Vertical factor"),
                      N_ ("A factor for the height alone; 0 keeps the shape"), FALSE },
  [PROP_WIDTH] = { "width", SCALE, PIXELS, N_ ("Width"),
                   N_ ("The new width in pixels, which wins over the factors; 0 leaves it unset"),
                   FALSE },
  [PROP_HEIGHT] = { "height", SCALE, PIXELS, N_ ("Height"),
                    N_ ("The new height in pixels, which wins over the factors; 0 leaves it unset"),
                    FALSE },
  [PROP_FIT] = { "fit", SCALE, CHOICE, N_ ("Fit"),
                 N_ ("How the image fills the box when both width and height are set"), FALSE },
  [PROP_DEGREES] = { "degrees", ROTATE | TRANSFORM, ANGLE, N_ ("Degrees"),
                     N_ ("The angle to turn by, counter-clockwise about the centre"), FALSE },
  [PROP_SHIFT_X] = { "shift-x", TRANSFORM, DISTANCE, N_ ("Horizontal shift"),
                     N_ ("Pixels to move to the right, after scaling and turning"), FALSE },
  [PROP_SHIFT_Y] = { "shift-y", TRANSFORM, DISTANCE, N_ ("Vertical shift"),
                     N_ ("Pixels to move down, after scaling and turning"), FALSE },
  [PROP_MATRIX] = { "matrix", TRANSFORM, TEXT, N_ ("Matrix"),
                    N_ ("An affine transform to apply last: matrix(xx,yx,0,xy,yy,0,x0,y0,1) or "
                        "translate(x,y)"),
                    FALSE },
  [PROP_CANVAS] = { "canvas", ROTATE | TRANSFORM, CHOICE, N_ ("Canvas"),
                    N_ ("What becomes of the image’s box"), FALSE },
  [PROP_CANVAS_X] = { "canvas-x", TRANSFORM, PIXELS, N_ ("Canvas left"),
                      N_ ("The left side of an exact box for the result"), TRUE },
  [PROP_CANVAS_Y] = { "canvas-y", TRANSFORM, PIXELS, N_ ("Canvas top"),
                      N_ ("The top of an exact box for the result"), TRUE },
  [PROP_CANVAS_WIDTH] = { "canvas-width", TRANSFORM, PIXELS, N_ ("Canvas width"),
                          N_ ("The width of an exact box for the result, which wins over the "
                              "canvas; 0 leaves it unset"),
                          TRUE },
  [PROP_CANVAS_HEIGHT] = { "canvas-height", TRANSFORM, PIXELS, N_ ("Canvas height"),
                           N_ ("The height of an exact box for the result, which wins over the "
                               "canvas; 0 leaves it unset"),
                           TRUE },
  [PROP_PRESET] = { "preset", ALL, CHOICE, N_ ("Preset"),
                    N_ ("Chooses every setting that is left automatic"), FALSE },
  [PROP_KERNEL] = { "kernel", ALL, CHOICE, N_ ("Kernel"),
                    N_ ("The curve that models the image between its pixels"), FALSE },
  [PROP_CUSTOM_KERNEL] = { "custom-kernel", ALL, TEXT, N_ ("Custom kernel"),
                           N_ ("A kernel string such as keys:-0.75, moms:3:1/42 or design:3,4,0,4; "
                               "it wins over the kernel"),
                           FALSE },
  [PROP_METHOD] = { "method", ALL, CHOICE, N_ ("Method"),
                    N_ ("How the new pixels are found from the model"), FALSE },
  [PROP_SPACE] = { "space", ALL, CHOICE, N_ ("Space"), N_ ("Which numbers are resampled"), FALSE },
  [PROP_ANTI_RINGING] = { "anti-ringing", ALL, CHOICE, N_ ("Anti-ringing"),
                          N_ ("Keeps halos away from hard edges"), FALSE },
  [PROP_EDGE] = { "edge", ALL, CHOICE, N_ ("Edge"), N_ ("How the image goes on past its border"),
                  FALSE },
  [PROP_PRECISION] = { "precision", ALL, CHOICE, N_ ("Precision"),
                       N_ ("The result’s type: the source’s, or float for a chain of operations"),
                       TRUE },
  [PROP_ERROR] = { "error", ALL, TEXT, N_ ("Error"),
                   N_ ("Why the result is empty, once its bounding box has been asked for"), TRUE },
};

static GType enum_types[PROPERTIES];

static GArray *
values_new (void)
{
  return g_array_new (TRUE, TRUE, sizeof (GEnumValue));
}

/* GEGL and GIMP show a value's name, and take its nick from users. */
static void
add_value (GArray *values, int number, const char *nick, const char *label)
{
  GEnumValue value = { number, _ (label), nick };

  g_array_append_val (values, value);
}

static void
register_values (GTypeModule *module, Property property, const char *name, GArray *values)
{
  static gpointer kept[PROPERTIES];

  /* GEGL registers a module again each time that it comes back into use. */
  if (kept[property])
    g_array_unref (values);
  else
    kept[property] = g_array_free (values, FALSE);
  enum_types[property] = g_type_module_register_enum (module, name, kept[property]);
}

static void
register_option (GTypeModule *module, Property property, const char *name, ResplineOption option)
{
  GArray *values = values_new ();
  const ResplineChoice *choice;

  for (int i = 0; (choice = respline_choice_get (option, i)); i++)
    add_value (values, choice->value, choice->name, choice->label);
  register_values (module, property, name, values);
}

void
respline_register_enums (GTypeModule *module)
{
  GArray *kernels = values_new ();
  GArray *precisions = values_new ();
  const ResplineKernelEntry *entry;

  add_value (kernels, 0, "auto", N_ ("Automatic"));
  for (int i = 0; (entry = respline_catalogue_get (i)); i++)
    add_value (kernels, entry->id, entry->name, entry->label);
  register_values (module, PROP_KERNEL, "ResplineKernelChoice", kernels);

  add_value (precisions, PRECISION_SOURCE, "source", N_ ("As the source"));
  add_value (precisions, PRECISION_FLOAT, "float", N_ ("Floating point"));
  register_values (module, PROP_PRECISION, "ResplinePrecision", precisions);

  register_option (module, PROP_FIT, "ResplineFit", RESPLINE_OPTION_FIT);
  register_option (module, PROP_CANVAS, "ResplineCanvas", RESPLINE_OPTION_CANVAS);
  register_option (module, PROP_PRESET, "ResplinePreset", RESPLINE_OPTION_PRESET);
  register_option (module, PROP_METHOD, "ResplineMethod", RESPLINE_OPTION_METHOD);
  register_option (module, PROP_SPACE, "ResplineSpace", RESPLINE_OPTION_SPACE);
  register_option (module, PROP_ANTI_RINGING, "ResplineAntiRinging", RESPLINE_OPTION_ANTI_RINGING);
  register_option (module, PROP_EDGE, "ResplineEdge", RESPLINE_OPTION_EDGE);
}

typedef struct
{
  double minimum, maximum, gamma;
  double small_step, big_step;
  int digits;
} Slider;

static const Slider sliders[] = {
  [FACTOR] = { 0.1, 4, 2, 0.01, 0.1, 4 },
  [ANGLE] = { -180, 180, 1, 0.1, 5, 2 },
  [DISTANCE] = { -1000, 1000, 1, 1, 10, 2 },
  [PIXELS] = { 0, 8192, 2, 1, 100, 0 },
};

/* Numbers take any value, because GObject would put another in place of one out of range, and
 * the operation must refuse it instead. */
static GParamSpec *
number_new (const Declaration *declared, double initial, GParamFlags flags)
{
  const Slider *slider = &sliders[declared->meaning];
  GParamSpec *spec;

  if (declared->meaning == PIXELS)
    {
      spec = gegl_param_spec_int (declared->name, _ (declared->label), _ (declared->description),
                                  G_MININT, G_MAXINT, (int) initial, (int) slider->minimum,
                                  (int) slider->maximum, slider->gamma, flags);
      gegl_param_spec_int_set_steps (GEGL_PARAM_SPEC_INT (spec), (int) slider->small_step,
                                     (int) slider->big_step);
      return spec;
    }

  spec = gegl_param_spec_double (declared->name, _ (declared->label), _ (declared->description),
                                 -G_MAXDOUBLE, G_MAXDOUBLE, initial,
                                 declared->meaning == FACTOR && initial == 0 ? 0 : slider->minimum,
                                 slider->maximum, slider->gamma, flags);
  gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), slider->small_step,
                                    slider->big_step);
  gegl_param_spec_double_set_digits (GEGL_PARAM_SPEC_DOUBLE (spec), slider->digits);
  return spec;
}

GParamSpec *
respline_property_new (OperationKind kind, Property property)
{
  const Declaration *declared = &declarations[property];
  const GParamFlags flags = G_PARAM_READWRITE;
  GParamSpec *spec;

  if (!(declared->operations & (1 << kind)))
    return NULL;

  if (declared->meaning == TEXT)
    spec = g_param_spec_string (declared->name, _ (declared->label), _ (declared->description), "",
                                flags);
  else if (declared->meaning == CHOICE)
    spec = gegl_param_spec_enum (
        declared->name, _ (declared->label), _ (declared->description), enum_types[property],
        property == PROP_CANVAS && kind == OPERATION_TRANSFORM ? RESPLINE_CANVAS_KEEP : 0, flags);
  else
    spec = number_new (declared, property == PROP_FACTOR ? 1 : 0, flags);

  /* An angle must not get the unit "degree": GIMP would wrap it round the property's whole range,
   * which is so wide that every angle comes back as zero. */
  if (declared->for_programs)
    gegl_param_spec_set_property_key (spec, "visible", "0");
  return spec;
}
