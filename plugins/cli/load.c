/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "load.h"

#include "formats/formats.h"
#include "metadata.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Under another prefix GEGL would miss our operations, or find another version's first. GEGL_PATH
 * replaces the system's folder, and a folder that it names twice is loaded twice. */
static void
add_own_module_folder (void)
{
  const char *chosen = g_getenv ("GEGL_PATH");
  g_autofree char *path = NULL;

  if ((chosen && strstr (chosen, RESPLINE_MODULE_DIR)) ||
      g_str_equal (RESPLINE_MODULE_DIR, SYSTEM_MODULE_DIR))
    return;

  path = chosen ? g_build_path (G_SEARCHPATH_SEPARATOR_S, chosen, RESPLINE_MODULE_DIR, NULL)
                : g_build_path (G_SEARCHPATH_SEPARATOR_S, RESPLINE_MODULE_DIR, SYSTEM_MODULE_DIR,
                                NULL);
  g_setenv ("GEGL_PATH", path, TRUE);
}

void
start_gegl (void)
{
  static gboolean started;

  if (started)
    return;
  started = TRUE;

  add_own_module_folder ();

  /* babl times its look-up tables on 350 MB of memory before it uses one, and already at start-up
   * when its cache mentions one. That takes longer than most files do. */
  g_setenv ("BABL_INHIBIT_CACHE", "1", FALSE);
  g_setenv ("BABL_LUT", "0", FALSE);

  gegl_init (NULL, NULL);

  /* This removes GEGL's swap file. */
  atexit (gegl_exit);
}

/* Stops early at what is no image, since a device such as /dev/zero never ends. */
static GBytes *
read_stream (int descriptor, GError **error)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  char block[1 << 16];
  gssize got;

  while ((got = read (descriptor, block, sizeof block)) > 0)
    {
      g_string_append_len (bytes, block, got);
      if (bytes->len >= SIGNATURE_SIZE && !file_format_for_content (bytes->str, bytes->len))
        break;
    }

  if (got < 0)
    {
      fail_with_errno (error, errno, _ ("cannot read it"));
      return NULL;
    }
  return g_string_free_to_bytes (g_steal_pointer (&bytes));
}

static GBytes *
read_file (const char *path, GError **error)
{
  g_autoptr (GMappedFile) mapped = NULL;
  struct stat status;
  GBytes *bytes;
  int descriptor;

  if (g_str_equal (path, "-"))
    return read_stream (STDIN_FILENO, error);

  descriptor = open (path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    {
      fail_with_errno (error, errno, _ ("cannot open it"));
      return NULL;
    }

  if (fstat (descriptor, &status) == 0 && S_ISREG (status.st_mode) && status.st_size > 0)
    mapped = g_mapped_file_new_from_fd (descriptor, FALSE, NULL);
  bytes = mapped ? g_mapped_file_get_bytes (mapped) : read_stream (descriptor, error);
  close (descriptor);
  return bytes;
}

static gboolean
open_file (Image *image, const char *path, GError **error)
{
  g_autofree char *names = file_format_list_names ();
  const void *bytes;
  gsize size;

  image->file = read_file (path, error);
  if (!image->file)
    return FALSE;

  bytes = g_bytes_get_data (image->file, &size);
  if (size == 0)
    return fail (error, _ ("the file is empty"));

  image->file_format = file_format_for_content (bytes, size);
  if (!image->file_format)
    return fail (error, _ ("not an image in a known format (%s)"), names);
  return TRUE;
}

gboolean
image_load (Image *image, const char *path, GError **error)
{
  if (!open_file (image, path, error))
    return FALSE;

  metadata_read (image);
  if (!image->file_format->read (image, path, error))
    return FALSE;

  image_finish (image);
  return TRUE;
}

gboolean
image_verify (const char *path, GError **error)
{
  g_autoptr (Image) image = image_new ();

  image->allow_huge = image->discard_pixels = TRUE;
  return open_file (image, path, error) && image->file_format->read (image, path, error);
}

GeglBuffer *
respline_cli_load_buffer (const char *path, GError **error)
{
  g_autoptr (Image) image = image_new ();
  gboolean done;

  start_gegl ();
  report_hold_log ();
  done = image_load (image, path, error);
  return report_release_log (done ? error : NULL) && done ? g_steal_pointer (&image->buffer) : NULL;
}
