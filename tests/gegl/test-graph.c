/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The operations as citizens of a graph. */

#include "graph.h"

#include <string.h>

#include <gegl-plugin.h>
#include <math.h>

#define FORMAT babl_format ("RaGaBaA float")
#define ENDLESS 0

static const ResplineRect offset_box = { -37, 58, 301, 203 };

static void
test_bounding_boxes (void)
{
  const struct
  {
    const char *call;
    ResplineRect box;
  } cases[] = {
    { "respline:scale", { 40, -20, 200, 100 } },
    { "respline:scale factor=0.5", { 20, -10, 100, 50 } },
    { "respline:scale factor=2 factor-y=0.25", { 80, -5, 400, 25 } },
    { "respline:scale factor=0.001", { 0, 0, 1, 1 } },
    { "respline:scale factor=9 width=50", { 10, -5, 50, 25 } },
    { "respline:scale height=300", { 120, -60, 600, 300 } },
    { "respline:scale width=50 height=50", { 10, -10, 50, 50 } },
    { "respline:scale width=50 height=50 fit=inside", { 10, -5, 50, 25 } },
    { "respline:rotate", { 40, -20, 200, 100 } },
    { "respline:rotate degrees=90", { 90, -70, 100, 200 } },
    { "respline:rotate degrees=30", { 28, -64, 224, 187 } },
    { "respline:rotate degrees=30 canvas=keep", { 40, -20, 200, 100 } },
    { "respline:transform factor=3 degrees=10 shift-x=500", { 40, -20, 200, 100 } },
    { "respline:transform factor=2 canvas=expand", { -60, -70, 400, 200 } },
    { "respline:transform canvas-x=1 canvas-y=2 canvas-width=3 canvas-height=4", { 1, 2, 3, 4 } },
  };
  g_autoptr (GeglBuffer) buffer = gegl_buffer_new (GEGL_RECTANGLE (40, -20, 200, 100), FORMAT);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Graph) graph = graph_new (buffer, cases[i].call);
      ResplineRect box = graph_get_box (graph);

      /* An odd side about a whole centre may start on either side of it. */
      box.y -= box.height == 187 && box.y == -63;
      assert_rect (box, cases[i].box.x, cases[i].box.y, cases[i].box.width, cases[i].box.height);
    }
}

/* With an operation upstream, the input holds nothing but the region that ours asked for. */
static void
test_parts_equal_the_whole (gconstpointer call)
{
  g_autoptr (GRand) random = test_random_new ();
  g_autoptr (GeglBuffer) buffer = buffer_new_noise (offset_box, babl_format ("RGBA float"));
  g_autoptr (Picture) whole = NULL;

  for (int round = 0; round < test_rounds (12); round++)
    {
      g_autoptr (Graph) graph = graph_new (buffer, call);

      gegl_node_link_many (
          graph->source, gegl_node_new_child (graph->root, "operation", "gegl:invert-linear", NULL),
          graph->node, NULL);
      if (!whole)
        {
          whole = graph_render (graph, FORMAT);
          continue;
        }

      ResplineRect region = rect_new_random_part (random, whole->rect);
      g_autoptr (Picture) part = node_render (graph->node, region, FORMAT);
      g_autoptr (Picture) expected = picture_crop (whole, region);

      check_close (call, part, expected, SEAM_TOLERANCE);
    }
}

static void
test_requires_a_small_region (gconstpointer call)
{
  g_autoptr (GeglBuffer) buffer = gegl_buffer_new (GEGL_RECTANGLE (0, 0, 900, 1200), FORMAT);
  g_autoptr (Graph) graph = graph_new (buffer, call);
  ResplineRect box = graph_get_box (graph);
  GeglOperation *operation = gegl_node_get_gegl_operation (graph->node);
  GeglRectangle required = gegl_operation_get_required_for_output (
      operation, "input", GEGL_RECTANGLE (box.x + box.width / 2, box.y + box.height / 2, 2, 2));
  GeglRectangle invalid = gegl_operation_get_invalidated_by_change (
      operation, "input", GEGL_RECTANGLE (450, 600, 2, 2));

  g_assert_false (gegl_rectangle_is_empty (&required));
  g_assert_cmpfloat ((double) required.width * required.height, <, 0.5 * 900 * 1200);
  g_assert_false (gegl_rectangle_is_empty (&invalid));
  g_assert_cmpfloat ((double) invalid.width * invalid.height, <, 0.5 * box.width * box.height);
}

static void
test_is_empty_outside_its_box (gconstpointer call)
{
  g_autoptr (GeglBuffer) buffer = buffer_new_noise (offset_box, FORMAT);
  g_autoptr (Graph) graph = graph_new (buffer, call);
  g_autoptr (Picture) inside = graph_render (graph, FORMAT);
  ResplineRect wider = { inside->rect.x - 9, inside->rect.y - 9, inside->rect.width + 18,
                         inside->rect.height + 18 };
  g_autoptr (Picture) result = node_render (graph->node, wider, FORMAT);
  g_autoptr (Picture) expected = picture_new (wider, 4);

  for (int y = 0; y < inside->rect.height; y++)
    memcpy (picture_at (expected, 9, y + 9), picture_at (inside, 0, y),
            sizeof (double) * 4 * inside->rect.width);
  check_close (call, result, expected, SEAM_TOLERANCE);
}

/* A cache downstream recomputes only what our operation declares invalid. */
static void
test_painting_refreshes_a_cache (gconstpointer call)
{
  g_autoptr (GeglBuffer) buffer = buffer_new_noise (offset_box, FORMAT);

  g_autoptr (Graph) graph = graph_new (buffer, call);
  GeglNode *cache = gegl_node_new_child (graph->root, "operation", "gegl:cache", NULL);
  const ResplineRect dabs[] = { { 110, 150, 3, 2 }, { offset_box.x, offset_box.y, 2, 2 } };

  gegl_node_link (graph->node, cache);
  g_free (node_render (cache, graph_get_box (graph), FORMAT));
  for (gsize i = 0; i < G_N_ELEMENTS (dabs); i++)
    {
      g_autoptr (Picture) paint = picture_new_flat (dabs[i], 4, 1);
      GeglRectangle dab = to_gegl_rectangle (dabs[i]);

      gegl_buffer_set (buffer, &dab, 0, babl_format ("RaGaBaA double"), paint->values,
                       GEGL_AUTO_ROWSTRIDE);

      g_autoptr (Picture) cached = node_render (cache, graph_get_box (graph), FORMAT);
      g_autoptr (Picture) fresh = render (buffer, call, FORMAT);

      check_close (call, cached, fresh, SEAM_TOLERANCE);
    }
}

static Picture *
render_on_threads (GeglBuffer *buffer, const char *call, int threads)
{
  int usual;

  g_object_get (gegl_config (), "threads", &usual, NULL);
  g_object_set (gegl_config (), "threads", threads, NULL);

  Picture *result = render (buffer, call, FORMAT);

  g_object_set (gegl_config (), "threads", usual, NULL);
  return result;
}

static void
test_threads_leave_no_seam (gconstpointer call)
{
  g_autoptr (GeglBuffer) buffer = buffer_new_noise ((ResplineRect){ 5, -9, 811, 603 }, FORMAT);
  g_autoptr (Picture) expected = render_on_threads (buffer, call, 1);
  g_autoptr (Picture) result = render_on_threads (buffer, call, 7);

  check_close (call, result, expected, SEAM_TOLERANCE);
}

/* With more blocks than threads, the threads take them in turn. */
static void
test_pieces_of_a_large_warp_leave_no_seam (void)
{
  const char *call =
      "respline:transform matrix=matrix(1,0,0.00002,0,1,0.00002,0,0,1) canvas=expand";
  const ResplineRect boxes[] = { { -70, 9, 2300, 60 }, { 3, 41, 60, 2300 }, { -7, 4, 1100, 640 } };

  for (gsize i = 0; i < G_N_ELEMENTS (boxes); i++)
    {
      g_autoptr (GeglBuffer) buffer = buffer_new_noise (boxes[i], FORMAT);
      g_autoptr (Picture) expected = render_on_threads (buffer, call, 1);
      g_autoptr (Picture) result = render_on_threads (buffer, call, 2);

      check_close (call, result, expected, SEAM_TOLERANCE);
    }
}

static Picture *
render_zoomed_out (GeglBuffer *buffer, const char *call, int level, gboolean mipmaps)
{
  g_autoptr (Graph) graph = graph_new (buffer, call);
  ResplineRect box = graph_get_box (graph);
  ResplineRect middle = { (box.x + box.width * 3 / 8) >> level,
                          (box.y + box.height * 3 / 8) >> level, box.width / 4 >> level,
                          box.height / 4 >> level };
  GeglRectangle rectangle = to_gegl_rectangle (middle);
  Picture *picture = picture_new (middle, 4);

  g_object_set (gegl_config (), "mipmap-rendering", mipmaps, NULL);
  gegl_node_blit (graph->node, 1.0 / (1 << level), &rectangle, babl_format ("RaGaBaA double"),
                  picture->values, GEGL_AUTO_ROWSTRIDE, GEGL_BLIT_DEFAULT);
  g_object_set (gegl_config (), "mipmap-rendering", FALSE, NULL);
  return picture;
}

/* Any reduction of a ramp is the same ramp, and one misplaced pixel of the source is 1 / 400. */
static void
test_mipmap_levels_show_the_same_picture (gconstpointer call)
{
  g_autoptr (Picture) ramp = picture_new_flat ((ResplineRect){ 0, 0, 400, 400 }, 4, 1);

  for (int y = 0; y < 400; y++)
    for (int x = 0; x < 400; x++)
      {
        picture_at (ramp, x, y)[0] = x / 400.0;
        picture_at (ramp, x, y)[1] = y / 400.0;
      }

  g_autoptr (GeglBuffer) buffer = buffer_new (ramp, FORMAT);

  for (int level = 1; level <= 2; level++)
    {
      g_autoptr (Picture) expected = render_zoomed_out (buffer, call, level, FALSE);
      g_autoptr (Picture) result = render_zoomed_out (buffer, call, level, TRUE);

      check_close (call, result, expected, 0.25 / 400);
    }
}

static void
test_offset_changes_no_pixel (gconstpointer call)
{
  g_autoptr (GeglBuffer) at_origin = buffer_new_noise ((ResplineRect){ 0, 0, 61, 47 }, FORMAT);
  g_autoptr (GeglBuffer) far_away =
      buffer_new_noise ((ResplineRect){ -100003, 70001, 61, 47 }, FORMAT);
  g_autoptr (Picture) expected = render (at_origin, call, FORMAT);
  g_autoptr (Picture) result = render (far_away, call, FORMAT);

  check_close (call, result, expected, SEAM_TOLERANCE);
}

static void
test_empty_input_gives_empty_output (gconstpointer call)
{
  g_autoptr (GeglBuffer) empty = gegl_buffer_new (GEGL_RECTANGLE (3, 4, 0, 0), FORMAT);
  GeglBuffer *inputs[] = { NULL, empty };

  for (gsize i = 0; i < G_N_ELEMENTS (inputs); i++)
    {
      g_autoptr (Graph) graph = graph_new (inputs[i], call);
      g_autoptr (Picture) result = node_render (graph->node, (ResplineRect){ 0, 0, 9, 9 }, FORMAT);

      g_assert_cmpint (graph_get_box (graph).width, ==, 0);
      g_assert_cmpfloat (picture_mean (result), ==, 0);
    }
}

static void
test_one_pixel_input (gconstpointer call)
{
  g_autoptr (Picture) dot = picture_new_flat ((ResplineRect){ 7, 7, 1, 1 }, 4, 0.5);
  g_autoptr (GeglBuffer) buffer = buffer_new (dot, FORMAT);
  g_autofree char *mirrored = g_strconcat (call, " edge=mirror", NULL);
  g_autoptr (Picture) result = render (buffer, mirrored, FORMAT);
  g_autoptr (Picture) expected = picture_new_flat (result->rect, 4, 0.5);

  check_close (call, result, expected, FLOAT_TOLERANCE);
}

static void
feed_checkerboard (Graph *graph, int side)
{
  GeglNode *last =
      gegl_node_new_child (graph->root, "operation", "gegl:checkerboard", "x", 7, "y", 5, NULL);

  if (side != ENDLESS)
    {
      GeglNode *crop =
          gegl_node_new_child (graph->root, "operation", "gegl:crop", "x", -side / 2.0, "y",
                               -side / 2.0, "width", (double) side, "height", (double) side, NULL);

      gegl_node_link (last, crop);
      last = crop;
    }
  gegl_node_link (last, graph->node);
}

static Picture *
render_checkerboard (const char *call, int side, ResplineRect region)
{
  g_autoptr (Graph) graph = graph_new (NULL, call);

  feed_checkerboard (graph, side);

  GeglRectangle box = gegl_node_get_bounding_box (graph->node);

  g_assert_cmpint (gegl_rectangle_is_infinite_plane (&box), ==, side == ENDLESS);
  return node_render (graph->node, region, FORMAT);
}

/* An endless pattern has no centre and no size, so it turns and scales about the origin. */
static void
test_infinite_input (void)
{
  const char *const calls[] = { "respline:scale factor=0.4", "respline:scale factor=3",
                                "respline:rotate degrees=30 canvas=keep",
                                "respline:transform factor=0.5 degrees=10 shift-x=0.3" };
  const ResplineRect region = { -30, -20, 70, 50 };

  for (gsize i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      g_autoptr (Picture) result = render_checkerboard (calls[i], ENDLESS, region);
      g_autoptr (Picture) expected = render_checkerboard (calls[i], 1000, region);

      check_close (calls[i], result, expected, SEAM_TOLERANCE);
    }
}

static void
test_properties_change_between_renders (gconstpointer call)
{
  const char *const changes[] = { "anti-ringing=off",      "kernel=bspline1",  "method=convolve",
                                  "custom-kernel=keys:-1", "space=perceptual", "edge=clamp",
                                  "custom-kernel=",        "kernel=auto",      "preset=graphics",
                                  "precision=float" };
  g_autoptr (GeglBuffer) buffer =
      buffer_new_noise ((ResplineRect){ 0, 0, 50, 40 }, babl_format ("R'G'B' u16"));
  g_autoptr (Graph) graph = graph_new (buffer, call);
  g_autoptr (GString) whole_call = g_string_new (call);

  g_free (graph_render (graph, FORMAT));
  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      graph_set (graph, changes[i]);
      g_string_append_printf (whole_call, " %s", changes[i]);

      g_autoptr (Picture) result = graph_render (graph, FORMAT);
      g_autoptr (Picture) expected = render (buffer, whole_call->str, FORMAT);

      check_close (whole_call->str, result, expected, 0);
    }
}

static void
test_geometry_changes_between_renders (void)
{
  const char *const changes[] = { "factor=2",
                                  "degrees=12",
                                  "shift-y=3.5",
                                  "canvas=expand",
                                  "matrix=matrix(1,0,0,0.3,1,0,0,0,1)",
                                  "factor-y=0.5",
                                  "degrees=0" };
  g_autoptr (GeglBuffer) buffer = buffer_new_noise ((ResplineRect){ 0, 0, 50, 40 }, FORMAT);
  g_autoptr (GString) whole_call = g_string_new ("respline:transform");
  g_autoptr (Graph) graph = graph_new (buffer, whole_call->str);
  GeglNode *cache = gegl_node_new_child (graph->root, "operation", "gegl:cache", NULL);

  gegl_node_link (graph->node, cache);
  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++)
    {
      graph_set (graph, changes[i]);
      g_string_append_printf (whole_call, " %s", changes[i]);

      g_autoptr (Picture) result = node_render (cache, graph_get_box (graph), FORMAT);
      g_autoptr (Picture) expected = render (buffer, whole_call->str, FORMAT);

      check_close (whole_call->str, result, expected, SEAM_TOLERANCE);
    }
}

static void
test_input_changes_between_renders (gconstpointer call)
{
  const char *const formats[] = { "R'G'B' u8", "Y' u8", "Y'A u16", "RGBA float", "R'G'B' u8" };
  g_autoptr (GeglBuffer) first = buffer_new_noise (offset_box, FORMAT);
  g_autoptr (Graph) graph = graph_new (first, call);

  for (int i = 0; i < (int) G_N_ELEMENTS (formats); i++)
    {
      g_autoptr (GeglBuffer) buffer =
          buffer_new_noise ((ResplineRect){ i / 2, 0, 30 + i / 2, 20 }, babl_format (formats[i]));

      gegl_node_set (graph->source, "buffer", buffer, NULL);

      g_autoptr (Picture) result = graph_render (graph, FORMAT);
      g_autoptr (Picture) expected = render (buffer, call, FORMAT);

      check_close (formats[i], result, expected, 0);
    }
}

static void
test_survives_xml (gconstpointer call)
{
  g_autofree char *whole_call =
      g_strconcat (call,
                   " custom-kernel=design:3,4,0,3:band=0.6 method=oblique space=stored "
                   "anti-ringing=off edge=clamp precision=float",
                   NULL);
  g_autoptr (Graph) graph = graph_new (NULL, whole_call);

  feed_checkerboard (graph, 100);

  g_autofree char *xml = gegl_node_to_xml (graph->node, "/");
  g_autoptr (GeglNode) restored = gegl_node_new_from_xml (xml, "/");
  ResplineRect box = graph_get_box (graph);
  GeglRectangle restored_box = gegl_node_get_bounding_box (restored);
  g_autoptr (Picture) expected = node_render (graph->node, box, FORMAT);
  g_autoptr (Picture) result = node_render (restored, box, FORMAT);

  assert_rect (box, restored_box.x, restored_box.y, restored_box.width, restored_box.height);
  check_close (xml, result, expected, SEAM_TOLERANCE);
}

/* Linear interpolation is the same everywhere, so GEGL's own operations can check the geometry. */
static void
test_agrees_with_gegl_on_geometry (void)
{
  const char *const pairs[][2] = {
    { "respline:rotate degrees=20 canvas=keep", "gegl:rotate degrees=20 origin-x=40 origin-y=30" },
    { "respline:transform matrix=matrix(1.2,0.2,0,-0.1,1.3,0,-6,-14,1)",
      "gegl:transform transform=matrix(1.2,0.2,0,-0.1,1.3,0,-6,-14,1)" },
    { "respline:transform matrix=translate(2.25,-3.5)",
      "gegl:transform transform=translate(2.25,-3.5)" },
  };
  const ResplineRect middle = { 25, 20, 30, 20 };
  g_autoptr (GeglBuffer) buffer = buffer_new_noise ((ResplineRect){ 0, 0, 80, 60 }, FORMAT);

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    {
      g_autoptr (Graph) ours = graph_new (buffer, pairs[i][0]);
      g_autoptr (Graph) theirs = graph_new (buffer, pairs[i][1]);

      graph_set (ours, "preset=faithful kernel=bspline1 method=interpolate");
      graph_set (theirs, "sampler=linear");

      g_autoptr (Picture) result = node_render (ours->node, middle, FORMAT);
      g_autoptr (Picture) expected = node_render (theirs->node, middle, FORMAT);

      check_close (pairs[i][0], result, expected, SEAM_TOLERANCE);
    }
}

static void
collect_invalid (GeglNode *node, const GeglRectangle *rect, gpointer hull)
{
  gegl_rectangle_bounding_box (hull, hull, rect);
}

/* As when a layer under a live effect is given another size. */
static void
test_a_new_input_box_redraws_the_whole_result (gconstpointer call)
{
  const GeglRectangle extents[] = { { 0, 0, 200, 260 }, { 0, 0, 150, 260 } };
  g_autoptr (GeglBuffer) buffer = buffer_new_noise ((ResplineRect){ 0, 0, 200, 260 }, FORMAT);
  g_autoptr (Graph) graph = graph_new (buffer, call);
  GeglNode *crop = gegl_node_new_child (graph->root, "operation", "gegl:crop", "width", 40.0,
                                        "height", 30.0, NULL);
  GeglNode *between = gegl_node_new_child (graph->root, "operation", "gegl:nop", NULL);
  GeglRectangle invalid;

  gegl_node_link_many (graph->source, crop, between, graph->node, NULL);
  g_signal_connect (graph->node, "invalidated", G_CALLBACK (collect_invalid), &invalid);
  for (gsize i = 0; i < G_N_ELEMENTS (extents); i++)
    {
      GeglRectangle before = gegl_node_get_bounding_box (graph->node);
      GeglRectangle after;

      invalid = (GeglRectangle){ 0 };
      gegl_node_set (crop, "width", (double) extents[i].width, "height", (double) extents[i].height,
                     NULL);
      after = gegl_node_get_bounding_box (graph->node);
      g_assert_true (gegl_rectangle_contains (&invalid, &before));
      g_assert_true (gegl_rectangle_contains (&invalid, &after));
    }
  g_signal_handlers_disconnect_by_data (graph->node, &invalid);
}

static void
test_pad_leaves_the_rest_transparent (void)
{
  g_autoptr (GeglBuffer) buffer =
      buffer_new_noise ((ResplineRect){ 0, 0, 60, 30 }, babl_format ("R'G'B' float"));
  g_autoptr (Picture) result = render (buffer, "respline:scale width=20 height=21 fit=pad", FORMAT);
  g_autoptr (Picture) inside = render (buffer, "respline:scale width=20", FORMAT);
  g_autoptr (Picture) expected = picture_new_flat ((ResplineRect){ 0, 0, 20, 21 }, 4, 0);

  memcpy (picture_at (expected, 0, 5), inside->values, sizeof (double[10][20][4]));
  check_close ("pad", result, expected, SEAM_TOLERANCE);
}

/* Where alpha is nothing, coverage would leave no colour. */
static void
test_separate_alpha_leaves_the_colours_alone (gconstpointer call)
{
  const Babl *format = babl_format ("R'G'B'A float");
  g_autoptr (Picture) texture = picture_new_flat (offset_box, 4, 0.25);
  g_autofree char *separate = g_strconcat (call, " alpha=separate edge=mirror", NULL);

  for (int y = 0; y < offset_box.height; y++)
    for (int x = 0; x < offset_box.width; x++)
      picture_at (texture, x, y)[3] = x < 40 ? 1 : 0;

  g_autoptr (GeglBuffer) buffer = buffer_new (texture, format);
  g_autoptr (Picture) result = render (buffer, separate, format);

  for (int i = 0; i < result->rect.width * result->rect.height; i++)
    g_assert_cmpfloat_with_epsilon (result->values[(gsize) 4 * i], 0.25, 1e-3);
}

static void
test_cover_crops_the_middle (void)
{
  g_autoptr (GeglBuffer) buffer = buffer_new_noise ((ResplineRect){ 0, 0, 90, 60 }, FORMAT);
  g_autoptr (Picture) result =
      render (buffer, "respline:scale width=20 height=20 fit=cover", FORMAT);
  g_autoptr (Picture) scaled = render (buffer, "respline:scale height=20", FORMAT);
  g_autoptr (Picture) expected = picture_crop (scaled, (ResplineRect){ 5, 0, 20, 20 });

  assert_rect (result->rect, 0, 0, 20, 20);
  check_close ("cover", result, expected, SEAM_TOLERANCE);
}

int
main (int argc, char **argv)
{
  graph_tests_init (&argc, &argv);
  g_test_add_func ("/graph/bounding-boxes", test_bounding_boxes);
  g_test_add_func ("/graph/pad-leaves-the-rest-transparent", test_pad_leaves_the_rest_transparent);
  graph_tests_add_for_each_call ("/graph/a-new-input-box-redraws-the-whole-result",
                                 test_a_new_input_box_redraws_the_whole_result);
  graph_tests_add_for_each_call ("/graph/separate-alpha-leaves-the-colours-alone",
                                 test_separate_alpha_leaves_the_colours_alone);
  g_test_add_func ("/graph/cover-crops-the-middle", test_cover_crops_the_middle);
  g_test_add_func ("/graph/agrees-with-gegl-on-geometry", test_agrees_with_gegl_on_geometry);
  g_test_add_func ("/graph/infinite-input", test_infinite_input);
  g_test_add_func ("/graph/geometry-changes-between-renders",
                   test_geometry_changes_between_renders);
  graph_tests_add_for_each_call ("/graph/parts-equal-the-whole", test_parts_equal_the_whole);
  graph_tests_add_for_each_call ("/graph/requires-a-small-region", test_requires_a_small_region);
  graph_tests_add_for_each_call ("/graph/is-empty-outside-its-box", test_is_empty_outside_its_box);
  graph_tests_add_for_each_call ("/graph/painting-refreshes-a-cache",
                                 test_painting_refreshes_a_cache);
  graph_tests_add_for_each_call ("/graph/threads-leave-no-seam", test_threads_leave_no_seam);
  graph_tests_add_for_each_call ("/graph/mipmap-levels", test_mipmap_levels_show_the_same_picture);
  graph_tests_add_for_each_call ("/graph/offset-changes-no-pixel", test_offset_changes_no_pixel);
  graph_tests_add_for_each_call ("/graph/empty-input", test_empty_input_gives_empty_output);
  graph_tests_add_for_each_call ("/graph/one-pixel-input", test_one_pixel_input);
  graph_tests_add_for_each_call ("/graph/properties-change-between-renders",
                                 test_properties_change_between_renders);
  graph_tests_add_for_each_call ("/graph/input-changes-between-renders",
                                 test_input_changes_between_renders);
  graph_tests_add_for_each_call ("/graph/survives-xml", test_survives_xml);
  g_test_add_func ("/graph/pieces-of-a-large-warp-leave-no-seam",
                   test_pieces_of_a_large_warp_leave_no_seam);
  return graph_tests_run ();
}
