/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Colour models, sample types, ICC spaces, and the space that the work is done in. */

#include "graph.h"
#include "reference.h"

#include <math.h>

static const ResplineRect source_box = { 0, 0, 23, 19 };

/* A colour model, and the models with its colours that the spaces of work have. */
typedef struct
{
  const char *name;
  const char *with_alpha;
  const char *linear;
  const char *perceptual;
  const char *stored;
} Model;

/* Ink has no linear light, so CMYK is always resampled as it is. */
static const Model models[] = {
  { "Y", "YA", "YaA", "Y'aA", "YaA" },
  { "YA", "YA", "YaA", "Y'aA", "YaA" },
  { "Y'", "Y'A", "YaA", "Y'aA", "Y'aA" },
  { "Y'A", "Y'A", "YaA", "Y'aA", "Y'aA" },
  { "YaA", "YaA", "YaA", "Y'aA", "YaA" },
  { "Y'aA", "Y'aA", "YaA", "Y'aA", "Y'aA" },
  { "RGB", "RGBA", "RaGaBaA", "R'aG'aB'aA", "RaGaBaA" },
  { "RGBA", "RGBA", "RaGaBaA", "R'aG'aB'aA", "RaGaBaA" },
  { "RaGaBaA", "RaGaBaA", "RaGaBaA", "R'aG'aB'aA", "RaGaBaA" },
  { "R'G'B'", "R'G'B'A", "RaGaBaA", "R'aG'aB'aA", "R'aG'aB'aA" },
  { "R'G'B'A", "R'G'B'A", "RaGaBaA", "R'aG'aB'aA", "R'aG'aB'aA" },
  { "R~G~B~A", "R~G~B~A", "RaGaBaA", "R~aG~aB~aA", "R~aG~aB~aA" },
  { "CMYK", "CMYKA", "CaMaYaKaA", "CaMaYaKaA", "CaMaYaKaA" },
  { "CMYKA", "CMYKA", "CaMaYaKaA", "CaMaYaKaA", "CaMaYaKaA" },
  { "cmykA", "cmykA", "camayakaA", "camayakaA", "camayakaA" },
};

static const struct
{
  const char *name;
  double rounding;
} types[] = { { "u8", U8_CURVE_ROUNDING }, { "u16", 0.5 / 65535 }, { "u32", 0 },
              { "half", 1.0 / 4096 },      { "float", 0 },         { "double", 0 } };

/* NULL where babl has no such format. */
static const Babl *
find_format (const char *model, const char *type, const Babl *space)
{
  g_autofree char *name = g_strconcat (model, " ", type, NULL);

  return babl_format_exists (name) ? babl_format_with_space (name, space) : NULL;
}

static const Babl *
choose_space (const Model *model, gsize round)
{
  const char *const names[] = { "sRGB", "ProPhoto", "Adobish" };

  return g_ascii_tolower (model->name[0]) == 'c' ? NULL
                                                 : babl_space (names[round % G_N_ELEMENTS (names)]);
}

/* babl converts to and from the space of work, and the slow reference does the rest. */
static void
check_scaling (const Babl *format, double rounding, const char *space, const char *working_model)
{
  const Job job = { .kernel = "bspline3",
                    .method = RESPLINE_METHOD_LEAST_SQUARES,
                    .from = source_box,
                    .to = { 0, 0, 14, 11 } };
  const Babl *working = find_format (working_model, "double", babl_format_get_space (format));
  g_autofree char *call =
      g_strconcat ("respline:scale width=14 height=11 anti-ringing=off space=", space, NULL);
  g_autofree char *what = g_strconcat (babl_get_name (format), " in ", space, NULL);
  g_autoptr (GeglBuffer) buffer = buffer_new_noise (source_box, format);
  g_autoptr (Graph) graph = graph_new (buffer, call);
  g_autoptr (Picture) source = buffer_read (buffer, working);
  g_autoptr (Picture) scaled = reference_run (&job, source);
  g_autoptr (GeglBuffer) scaled_buffer = buffer_new (scaled, working);
  g_autoptr (Picture) expected = buffer_read (scaled_buffer, format);
  g_autoptr (Picture) result = graph_render (graph, format);

  g_assert_cmpstr (babl_get_name (graph_get_format (graph)), ==, babl_get_name (format));
  /* Dividing by alpha and the curve's slope each enlarge an error by up to two. */
  check_close (what, result, expected, rounding + 4 * FLOAT_TOLERANCE);
}

static void
test_scales_in_each_space (gconstpointer data)
{
  const Model *model = data;

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    {
      const Babl *format =
          find_format (model->name, types[i].name, choose_space (model, i + (model - models)));

      if (!format)
        continue;
      check_scaling (format, types[i].rounding, "linear", model->linear);
      check_scaling (format, types[i].rounding, "perceptual", model->perceptual);
      check_scaling (format, types[i].rounding, "stored", model->stored);
    }
}

/* Elsewhere `perceptual` is the space's own curve, but this space has none. */
static void
test_perceptual_in_a_linear_space (void)
{
  const Babl *space = babl_space ("ACEScg");

  check_scaling (find_format ("R'G'B'A", "u16", space), 0.5 / 65535, "perceptual", "R~aG~aB~aA");
  check_scaling (find_format ("RGB", "float", space), 0, "perceptual", "R~aG~aB~aA");
}

static void
assert_output_format (GeglBuffer *buffer, const char *call, const Babl *expected)
{
  g_autoptr (Graph) graph = graph_new (buffer, call);

  g_assert_cmpstr (babl_get_name (graph_get_format (graph)), ==, babl_get_name (expected));
}

static void
test_gains_alpha_only_for_gaps (gconstpointer data)
{
  const Model *model = data;

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    {
      const Babl *space = choose_space (model, i);
      const Babl *format = find_format (model->name, types[i].name, space);

      if (!format)
        continue;

      g_autoptr (GeglBuffer) buffer = buffer_new_noise (source_box, format);
      const Babl *with_alpha = find_format (model->with_alpha, types[i].name, space);

      assert_output_format (buffer, "respline:rotate degrees=10", with_alpha);
      assert_output_format (buffer, "respline:transform shift-x=1", with_alpha);
      assert_output_format (buffer, "respline:rotate degrees=10 canvas=crop", format);
      assert_output_format (buffer, "respline:rotate degrees=10 edge=mirror", format);
      assert_output_format (buffer, "respline:rotate degrees=270", format);
      assert_output_format (buffer, "respline:transform factor=2", format);
      assert_output_format (buffer, "respline:scale factor=2 edge=transparent", format);

      g_autoptr (Picture) turned = render (buffer, "respline:rotate degrees=30", with_alpha);
      g_autoptr (Picture) filled =
          render (buffer, "respline:rotate degrees=30 edge=mirror", with_alpha);
      ResplineRect middle = { 8, 6, 7, 7 };
      g_autoptr (Picture) result = picture_crop (turned, middle);
      g_autoptr (Picture) expected = picture_crop (filled, middle);

      g_assert_cmpfloat (turned->values[turned->channels - 1], ==, 0);
      check_close (babl_get_name (format), result, expected,
                   2 * types[i].rounding + SEAM_TOLERANCE);
    }
}

static void
test_float_precision_is_not_rounded (gconstpointer data)
{
  const Model *model = data;
  const Babl *space = choose_space (model, 1);
  const Babl *floats = find_format (model->name, "float", space);
  g_autoptr (GeglBuffer) coarse =
      buffer_new_noise (source_box, find_format (model->name, "u8", space));
  g_autoptr (Picture) numbers = buffer_read (coarse, floats);
  g_autoptr (GeglBuffer) fine = buffer_new (numbers, floats);
  g_autoptr (Graph) graph = graph_new (coarse, "respline:scale factor=0.7 precision=float");
  g_autoptr (Picture) result = graph_render (graph, floats);
  g_autoptr (Picture) expected = render (fine, "respline:scale factor=0.7", floats);

  g_assert_true (babl_format_get_type (graph_get_format (graph), 0) == babl_type ("float"));
  g_assert_true (babl_format_get_space (graph_get_format (graph)) ==
                 babl_format_get_space (floats));
  check_close (model->name, result, expected, 4 * FLOAT_TOLERANCE);
}

static void
test_moves_change_no_bit (gconstpointer data)
{
  const Model *model = data;
  const char *const calls[] = { "respline:scale", "respline:rotate degrees=360",
                                "respline:transform shift-x=3 shift-y=-2 canvas=expand" };

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    {
      const Babl *format = find_format (model->name, types[i].name, choose_space (model, i));

      if (!format)
        continue;

      g_autoptr (GeglBuffer) buffer = buffer_new_noise (source_box, format);
      g_autoptr (Picture) expected = buffer_read (buffer, format);
      g_autoptr (Graph) turn = graph_new (buffer, "respline:rotate degrees=90");
      GeglNode *back =
          gegl_node_new_child (turn->root, "operation", "respline:rotate", "degrees", -90.0, NULL);

      gegl_node_link (turn->node, back);

      g_autoptr (Picture) turned_back = node_render (back, source_box, format);

      check_close (babl_get_name (format), turned_back, expected, 0);
      for (gsize j = 0; j < G_N_ELEMENTS (calls); j++)
        {
          g_autoptr (Picture) result = render (buffer, calls[j], format);

          check_close (calls[j], result, expected, 0);
        }
    }
}

/* Half black and half white is half the light, which sRGB stores as 188. */
static void
test_photo_reduces_in_linear_light (void)
{
  const Babl *format = babl_format ("Y' u8");
  g_autoptr (Picture) stripes = picture_new ((ResplineRect){ 0, 0, 64, 8 }, 1);

  for (gsize i = 0; i < picture_count (stripes); i += 2)
    stripes->values[i] = 1;

  g_autoptr (GeglBuffer) buffer = buffer_new (stripes, format);
  g_autoptr (Picture) result = render (buffer, "respline:scale factor=0.25 edge=wrap", format);
  g_autoptr (Picture) expected =
      picture_new_flat (result->rect, 1, 1.055 * pow (0.5, 1 / 2.4) - 0.055);

  check_close ("stripes", result, expected, 0.5 / 255 + FLOAT_TOLERANCE);
}

static void
test_every_code_survives (gconstpointer call)
{
  const char *const spaces[] = { "sRGB", "ProPhoto", "Adobish" };

  for (gsize i = 0; i < G_N_ELEMENTS (spaces); i++)
    for (int code = 0; code < 256; code += 3)
      {
        const Babl *format = babl_format_with_space ("R'G'B' u8", babl_space (spaces[i]));
        g_autoptr (Picture) flat = picture_new ((ResplineRect){ 0, 0, 6, 6 }, 3);

        for (gsize k = 0; k < picture_count (flat); k++)
          flat->values[k] = MIN (code + k % 3, 255) / 255.0;

        g_autoptr (GeglBuffer) buffer = buffer_new (flat, format);
        g_autoptr (Picture) result = render (buffer, call, format);
        g_autoptr (Picture) expected = picture_crop (flat, (ResplineRect){ 0, 0, 3, 3 });

        check_close (spaces[i], result, expected, 0.1 / 255);
      }
}

static void
test_bright_and_negative_floats_survive (gconstpointer call)
{
  const Babl *format = babl_format ("RGB float");
  /* Far above this, babl's own curves lose a digit. */
  const double colour[] = { -0.25, 0.5, 4 };
  g_autoptr (Picture) flat = picture_new (source_box, 3);
  g_autofree char *mirrored = g_strconcat (call, " edge=mirror", NULL);

  for (gsize i = 0; i < picture_count (flat); i++)
    flat->values[i] = colour[i % 3];

  g_autoptr (GeglBuffer) buffer = buffer_new (flat, format);
  g_autoptr (Picture) result = render (buffer, mirrored, format);

  for (gsize i = 0; i < picture_count (result); i++)
    g_assert_cmpfloat_with_epsilon (result->values[i] / colour[i % 3], 1, 4 * FLOAT_TOLERANCE);
}

/* Formats that are none of grey, RGB and CMYK still give the right colours. */
static void
test_other_models (void)
{
  const char *const names[] = { "CIE Lab float", "CIE Lab alpha float", "Y'CbCr u8", "cairo-ARGB32",
                                "B'aG'aR'aA u8" };
  const Babl *plain = babl_format ("R'G'B'A float");
  g_autoptr (GeglBuffer) noise = buffer_new_noise (source_box, plain);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      if (!babl_format_exists (names[i]))
        continue;

      g_autoptr (GeglBuffer) odd =
          gegl_buffer_new (gegl_buffer_get_extent (noise), babl_format (names[i]));

      gegl_buffer_copy (noise, NULL, GEGL_ABYSS_NONE, odd, NULL);

      g_autoptr (Picture) colours = buffer_read (odd, plain);
      g_autoptr (GeglBuffer) usual = buffer_new (colours, plain);
      g_autoptr (Picture) result = render (odd, "respline:scale factor=0.6 precision=float", plain);
      g_autoptr (Picture) expected = render (usual, "respline:scale factor=0.6", plain);

      /* babl's short cuts for these formats are good to a code. */
      check_close (names[i], result, expected, 1.0 / 255);
    }
}

static const char *const droppable_alphas[] = { "R'G'B'A u8", "R'G'B'A u16", "Y'A u8", "YA u16" };

/* It starts within a tile, and has no whole number of words in a row. */
static Picture *
picture_new_opaque (const Babl *format)
{
  g_autoptr (GRand) random = test_random_new ();
  Picture *picture = picture_new_noise (random, (ResplineRect){ 101, 50, 171, 93 },
                                        babl_format_get_n_components (format));

  for (gsize i = picture->channels - 1; i < picture_count (picture); i += picture->channels)
    picture->values[i] = 1;
  return picture;
}

/* The same numbers as floats keep their alpha throughout. */
static void
test_opaque_layers_get_the_same_pixels (gconstpointer call)
{
  for (gsize i = 0; i < G_N_ELEMENTS (droppable_alphas); i++)
    {
      const Babl *format = babl_format (droppable_alphas[i]);
      const Babl *floats =
          find_format (babl_get_name (babl_format_get_model (format)), "float", NULL);
      g_autofree char *unrounded = g_strconcat (call, " space=stored precision=float", NULL);
      g_autoptr (Picture) source = picture_new_opaque (format);
      g_autoptr (GeglBuffer) codes = buffer_new (source, format);
      g_autoptr (Picture) rounded = buffer_read (codes, format);
      g_autoptr (GeglBuffer) same = buffer_new (rounded, floats);
      g_autoptr (Picture) expected = render (same, unrounded, floats);
      g_autoptr (Picture) result = render (codes, unrounded, floats);

      check_close (droppable_alphas[i], result, expected, SEAM_TOLERANCE);
    }
}

/* Linear interpolation at half a pixel gives half of the alpha that is missing to each of two. */
static void
test_one_translucent_pixel_is_found (void)
{
  const char *call = "respline:transform shift-x=0.5 kernel=bspline1 edge=wrap precision=float";

  for (gsize round = 0; round < 4 * G_N_ELEMENTS (droppable_alphas); round++)
    {
      const Babl *format = babl_format (droppable_alphas[round / 4]);
      g_autoptr (Picture) source = picture_new_opaque (format);
      const int bits = 8 * babl_format_get_bytes_per_pixel (format) / source->channels;
      const double missing = (bits == 8 ? 1 : round % 2 ? 256 : 4) / (exp2 (bits) - 1);
      const int x = (int[]){ 0, 170, 60, 170 }[round % 4];
      const int y = (int[]){ 0, 13, 40, 92 }[round % 4];

      picture_at (source, x, y)[source->channels - 1] -= missing;

      g_autoptr (GeglBuffer) buffer = buffer_new (source, format);
      g_autoptr (Picture) result = render (buffer, call, format);

      g_assert_cmpfloat_with_epsilon (picture_at (result, x, y)[source->channels - 1],
                                      1 - missing / 2, missing / 8);
    }
}

static void
add_for_each_model (const char *promise, GTestDataFunc run)
{
  for (gsize i = 0; i < G_N_ELEMENTS (models); i++)
    {
      g_autofree char *path = g_strconcat ("/formats/", promise, "/", models[i].name, NULL);

      g_test_add_data_func (path, &models[i], run);
    }
}

int
main (int argc, char **argv)
{
  graph_tests_init (&argc, &argv);
  add_for_each_model ("scales-in-each-space", test_scales_in_each_space);
  add_for_each_model ("gains-alpha-only-for-gaps", test_gains_alpha_only_for_gaps);
  add_for_each_model ("float-precision-is-not-rounded", test_float_precision_is_not_rounded);
  add_for_each_model ("moves-change-no-bit", test_moves_change_no_bit);
  g_test_add_func ("/formats/photo-reduces-in-linear-light", test_photo_reduces_in_linear_light);
  g_test_add_data_func ("/formats/every-code-survives/linear",
                        "respline:scale factor=0.5 space=linear", test_every_code_survives);
  g_test_add_data_func ("/formats/every-code-survives/perceptual",
                        "respline:scale factor=0.5 space=perceptual", test_every_code_survives);
  graph_tests_add_for_each_call ("/formats/bright-and-negative-floats-survive",
                                 test_bright_and_negative_floats_survive);
  g_test_add_func ("/formats/perceptual-in-a-linear-space", test_perceptual_in_a_linear_space);
  graph_tests_add_for_each_call ("/formats/opaque-layers-get-the-same-pixels",
                                 test_opaque_layers_get_the_same_pixels);
  g_test_add_func ("/formats/one-translucent-pixel-is-found", test_one_translucent_pixel_is_found);
  g_test_add_func ("/formats/other-models", test_other_models);
  return graph_tests_run ();
}
