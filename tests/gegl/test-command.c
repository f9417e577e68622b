/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The real gegl command, on real files. It exits 0 whatever happens, so the files are the proof. */

#include "graph.h"

#include <glib/gstdio.h>
#include <string.h>

#define FORMAT babl_format ("R'G'B'A float")

static char *folder;

/* The file is removed after the test. */
static const char *
name_file (const char *name)
{
  char *path = g_build_filename (folder, name, NULL);

  g_test_queue_free (path);
  g_test_queue_destroy ((GDestroyNotify) (GCallback) g_remove, path);
  return path;
}

/* Returns what it wrote to standard error. */
static char *
run_gegl (const char *input, const char *output, const char *chain)
{
  g_autofree char *quoted_input = g_shell_quote (input);
  g_autofree char *quoted_output = g_shell_quote (output);
  g_autofree char *command = g_strdup_printf ("gegl %s -o %s %s %s", quoted_input, quoted_output,
                                              *chain ? "--" : "", chain);
  g_autoptr (GError) error = NULL;
  char *complaints;
  int status;

  g_spawn_command_line_sync (command, NULL, &complaints, &status, &error);
  g_assert_no_error (error);
  g_assert_cmpint (status, ==, 0);
  return complaints;
}

static void
run_gegl_quietly (const char *input, const char *output, const char *chain)
{
  g_autofree char *complaints = run_gegl (input, output, chain);

  g_assert_cmpstr (complaints, ==, "");
}

static Picture *
read_file (const char *path)
{
  g_autoptr (GeglBuffer) buffer = buffer_load (path);

  return buffer_read (buffer, FORMAT);
}

static void
test_scales_and_straightens_a_jpeg (void)
{
  const char *photo = name_file ("photo.jpg");
  const char *small = name_file ("small.jpg");

  run_gegl_quietly (SAMPLE_PHOTOGRAPH, photo, "");
  run_gegl_quietly (photo, small,
                    "respline:scale width=1600 respline:rotate degrees=2.5 canvas=crop");

  g_autoptr (GeglBuffer) source = buffer_load (photo);
  g_autoptr (Graph) graph = graph_new (source, "respline:scale width=1600");
  GeglNode *rotate = gegl_node_new_child (graph->root, "operation", "respline:rotate", "degrees",
                                          2.5, "canvas", RESPLINE_CANVAS_CROP, NULL);

  gegl_node_link (graph->node, rotate);

  GeglRectangle box = gegl_node_get_bounding_box (rotate);
  g_autoptr (Picture) expected =
      node_render (rotate, (ResplineRect){ box.x, box.y, box.width, box.height }, FORMAT);
  g_autoptr (Picture) result = read_file (small);

  /* 1600 x 1067, times 1067 / (1600 sin 2.5 + 1067 cos 2.5). */
  assert_rect (result->rect, 0, 0, 1503, 1002);
  /* JPEG at GEGL's quality of 90 keeps about 40 dB; a shift of one pixel would leave under 35. */
  g_assert_cmpfloat (picture_psnr (result, expected), >, 38);
}

/* The command asks for the result in chunks, and these results take several. */
static void
test_chunks_leave_no_seam (gconstpointer call)
{
  const char *path = name_file ("result.tif");
  g_autoptr (GeglBuffer) source = buffer_load (SAMPLE_PHOTOGRAPH);

  run_gegl_quietly (SAMPLE_PHOTOGRAPH, path, call);

  g_autoptr (Picture) straight_result = read_file (path);
  g_autoptr (Picture) straight_expected = render (source, call, FORMAT);
  g_autoptr (Picture) result = picture_premultiply (straight_result);
  g_autoptr (Picture) expected = picture_premultiply (straight_expected);

  /* A value on the brink may round either way. */
  check_close (call, result, expected, 1.0 / 255 + SEAM_TOLERANCE);
  g_assert_cmpfloat (picture_psnr (result, expected), >, 70);
}

static void
test_keeps_depth_and_profile (void)
{
  const Babl *wide = babl_format_with_space ("R'G'B' u16", babl_space ("ProPhoto"));
  const char *input = name_file ("wide gamut.png");
  const char *output = name_file ("réduit.png");
  g_autoptr (GeglBuffer) noise = buffer_new_noise ((ResplineRect){ 0, 0, 60, 40 }, wide);
  g_autoptr (Graph) saver = graph_new (noise, "gegl:png-save bitdepth=16");

  gegl_node_set (saver->node, "path", input, NULL);
  gegl_node_process (saver->node);
  run_gegl_quietly (input, output,
                    "respline:scale factor=0.5 custom-kernel=design:3,4,0,3:band=0.6");

  g_autoptr (GeglBuffer) source = buffer_load (input);
  g_autoptr (GeglBuffer) written = buffer_load (output);
  const Babl *format = gegl_buffer_get_format (source);
  g_autoptr (Picture) result = buffer_read (written, format);
  g_autoptr (Picture) expected =
      render (source, "respline:scale factor=0.5 custom-kernel=design:3,4,0,3:band=0.6", format);

  g_assert_true (babl_format_get_space (format) != babl_space ("sRGB"));
  g_assert_true (gegl_buffer_get_format (written) == format);
  check_close ("the file", result, expected, SEAM_TOLERANCE);
}

static void
test_renders_xml (void)
{
  const char *input = name_file ("graph.xml");
  const char *output = name_file ("graph.png");
  g_autofree char *xml =
      g_markup_printf_escaped ("<gegl><respline:rotate degrees='90'/><respline:scale width='150' "
                               "preset='graphics'/><gegl:load path='%s'/></gegl>",
                               SAMPLE_PHOTOGRAPH);

  g_assert_true (g_file_set_contents (input, xml, -1, NULL));
  run_gegl_quietly (input, output, "");

  g_autoptr (Picture) result = read_file (output);

  assert_rect (result->rect, 0, 0, 100, 150);
}

static void
test_refuses_once_and_draws_nothing (void)
{
  const char *output = name_file ("refused.png");
  g_autofree char *complaints =
      run_gegl (SAMPLE_PHOTOGRAPH, output, "respline:scale factor=2 custom-kernel=bicubic");
  g_auto (GStrv) parts = g_strsplit (complaints, "Respline-WARNING", -1);
  GStatBuf facts;

  g_assert_cmpuint (g_strv_length (parts), ==, 2);
  g_assert_nonnull (strstr (parts[1], "bicubic"));
  /* GEGL's saver may leave a file without pixels. */
  g_assert_true (g_stat (output, &facts) != 0 || facts.st_size < 100);
}

int
main (int argc, char **argv)
{
  /* This reaches only the children: gegl never frees the chain that it parses. */
  g_setenv ("ASAN_OPTIONS", "detect_leaks=0:abort_on_error=1", TRUE);
  graph_tests_init (&argc, &argv);
  folder = g_dir_make_tmp ("respline-XXXXXX", NULL);
  g_test_add_func ("/gegl-command/scales-and-straightens-a-jpeg",
                   test_scales_and_straightens_a_jpeg);
  g_test_add_data_func ("/gegl-command/chunks-leave-no-seam/scale", "respline:scale width=2100",
                        test_chunks_leave_no_seam);
  g_test_add_data_func ("/gegl-command/chunks-leave-no-seam/transform",
                        "respline:transform factor=3 degrees=10 canvas=expand",
                        test_chunks_leave_no_seam);
  g_test_add_func ("/gegl-command/keeps-depth-and-profile", test_keeps_depth_and_profile);
  g_test_add_func ("/gegl-command/renders-xml", test_renders_xml);
  g_test_add_func ("/gegl-command/refuses-once-and-draws-nothing",
                   test_refuses_once_and_draws_nothing);

  int status = graph_tests_run ();

  g_rmdir (folder);
  g_free (folder);
  return status;
}
