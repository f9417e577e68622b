/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "report.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static gboolean progress_is_shown;
static char *held_message;
static GLogFunc usual_log_handler;

gboolean
fail (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
                     g_error_new_valist (G_FILE_ERROR, G_FILE_ERROR_FAILED, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
fail_with_errno (GError **error, int code, const char *doing)
{
  return fail (error, "%s: %s", doing, g_strerror (code));
}

static char *
make_printable (const char *text)
{
  char *printable = g_utf8_make_valid (text, -1);

  for (char *c = printable; *c; c++)
    if (g_ascii_iscntrl (*c))
      *c = '?';
  return printable;
}

char *
report_name (const char *path)
{
  g_autofree char *name = g_filename_display_name (path);

  return make_printable (name);
}

void
report_line (const char *path, const char *message)
{
  g_autofree char *name = report_name (path);
  /* The codecs' messages quote bytes of the file. */
  g_autofree char *text = make_printable (message);

  report_progress_end ();
  g_printerr ("respline: %s: %s\n", name, text);
}

void
report_progress (int done, int total, const char *path)
{
  g_autofree char *name = NULL;
  g_autofree char *line = NULL;
  struct winsize terminal = { 0 };
  int room = 79;

  if (!isatty (STDERR_FILENO) || g_strcmp0 (g_getenv ("TERM"), "dumb") == 0)
    return;
  if (ioctl (STDERR_FILENO, TIOCGWINSZ, &terminal) == 0 && terminal.ws_col > 0)
    room = terminal.ws_col - 1;

  /* A line that wraps could not be erased. */
  name = report_name (path);
  line = g_strdup_printf ("[%d/%d] %s", done + 1, total, name);
  for (char *c = line; *c; c = g_utf8_next_char (c))
    {
      room -= g_unichar_iswide (g_utf8_get_char (c)) ? 2 : 1;
      if (room < 0)
        {
          *c = '\0';
          break;
        }
    }

  g_printerr ("\r%s\033[K", line);
  progress_is_shown = TRUE;
}

void
report_progress_end (void)
{
  if (progress_is_shown)
    g_printerr ("\r\033[K");
  progress_is_shown = FALSE;
}

/* Runs on GEGL's threads too. Plain messages count, since that is how GEGL says that its swap file
 * has lost pixels. */
static void
hold_message (const char *domain, GLogLevelFlags level, const char *message, gpointer unused)
{
  char *copy;

  if (!(level & (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING | G_LOG_LEVEL_MESSAGE)) ||
      (level & G_LOG_FLAG_FATAL))
    {
      g_log_default_handler (domain, level, message, NULL);
      return;
    }

  copy = g_strdup (message);
  if (!g_atomic_pointer_compare_and_exchange (&held_message, NULL, copy))
    g_free (copy);
}

void
report_hold_log (void)
{
  usual_log_handler = g_log_set_default_handler (hold_message, NULL);
}

gboolean
report_log_has_failure (void)
{
  return g_atomic_pointer_get (&held_message) != NULL;
}

gboolean
report_release_log (GError **error)
{
  g_autofree char *message = NULL;

  g_log_set_default_handler (usual_log_handler, NULL);
  message = g_steal_pointer (&held_message);
  return message ? fail (error, "%s", message) : TRUE;
}
