/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "output.h"

#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_LINKS 40

struct _Output
{
  char *target; /* NULL for standard output */
  gboolean replaces;
  struct stat old;
  FILE *file;
};

/* Static, since a signal may come on any thread at any time. */
static char temporary[PATH_MAX];
static volatile sig_atomic_t temporary_exists;

static void
on_fatal_signal (int number)
{
  if (temporary_exists)
    unlink (temporary);
  raise (number);
}

static void
catch_signals (void)
{
  static const int fatal[] = {
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGABRT, SIGTRAP
  };
  struct sigaction action = { .sa_handler = on_fatal_signal, .sa_flags = SA_RESETHAND };
  struct sigaction old;

  /* What nohup has set to be ignored stays so. */
  for (gsize i = 0; i < G_N_ELEMENTS (fatal); i++)
    if (sigaction (fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
      sigaction (fatal[i], &action, NULL);

  /* A limit on file sizes then fails the write, like a full disk. */
  signal (SIGXFSZ, SIG_IGN);
}

static gboolean
fail_to_write (GError **error, int code)
{
  return fail_with_errno (error, code, _ ("cannot write it"));
}

/* Renaming onto a link would replace the link and leave its file as it was. */
static char *
follow_links (const char *path)
{
  char *current = g_strdup (path);

  for (int i = 0; i < MAX_LINKS; i++)
    {
      g_autofree char *link = g_file_read_link (current, NULL);
      g_autofree char *folder = NULL;

      if (!link)
        break;
      folder = g_path_get_dirname (current);
      g_free (current);
      current = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
    }
  return current;
}

static gboolean
inspect_target (Output *output, const char *target, GError **error)
{
  output->target = follow_links (target);
  output->replaces = stat (target, &output->old) == 0;

  if (!output->replaces)
    return errno == ENOENT || fail_to_write (error, errno);
  if (S_ISDIR (output->old.st_mode))
    return fail_to_write (error, EISDIR);
  if (!S_ISREG (output->old.st_mode))
    return fail (error, _ ("not a regular file; \"-o -\" writes to standard output"));
  return access (target, W_OK) == 0 || fail_to_write (error, errno);
}

static gboolean
create_temporary (Output *output, GError **error)
{
  g_autofree char *folder =
      output->target ? g_path_get_dirname (output->target) : g_strdup (g_get_tmp_dir ());
  gboolean is_private = output->replaces || !output->target;
  int descriptor;

  if (!realpath (folder, temporary))
    return fail_to_write (error, errno);
  if (g_strlcat (temporary, "/.respline-XXXXXX", sizeof temporary) >= sizeof temporary)
    return fail_to_write (error, ENAMETOOLONG);

  catch_signals ();
  temporary_exists = TRUE;
  descriptor = g_mkstemp_full (temporary, O_RDWR | O_CLOEXEC, is_private ? 0600 : 0666);
  temporary_exists = descriptor >= 0;
  output->file = descriptor >= 0 ? fdopen (descriptor, "w+") : NULL;
  return output->file || fail_to_write (error, errno);
}

Output *
output_new (const char *target, GError **error)
{
  g_autoptr (Output) output = g_new0 (Output, 1);

  if (!g_str_equal (target, "-") && !inspect_target (output, target, error))
    return NULL;
  return create_temporary (output, error) ? g_steal_pointer (&output) : NULL;
}

void
output_free (Output *output)
{
  if (output->file)
    fclose (output->file);
  if (temporary_exists)
    unlink (temporary);
  temporary_exists = FALSE;
  g_free (output->target);
  g_free (output);
}

FILE *
output_get_file (const Output *output)
{
  return output->file;
}

const char *
output_get_path (const Output *output)
{
  return temporary;
}

gboolean
output_check_room (const Output *output, GError **error)
{
  static const char probe[1 << 16];
  int descriptor = open (temporary, O_WRONLY | O_APPEND | O_CLOEXEC);
  gboolean has_room = descriptor >= 0;

  /* The first write may be a partial one, which gives no reason. */
  for (int i = 0; i < 2 && has_room; i++)
    has_room = write (descriptor, probe, sizeof probe) >= 0;

  if (!has_room)
    fail_to_write (error, errno);
  if (descriptor >= 0)
    close (descriptor);
  return has_room;
}

gboolean
output_close (Output *output, GError **error)
{
  gboolean failed_earlier = ferror (output->file);

  if (fclose (g_steal_pointer (&output->file)) != 0)
    return fail_to_write (error, errno);
  if (failed_earlier)
    return output_check_room (output, error) && fail_to_write (error, EIO);
  return TRUE;
}

static gboolean
copy_to_standard_output (int descriptor)
{
  char block[1 << 16];
  gssize got;

  while ((got = read (descriptor, block, sizeof block)) > 0)
    for (gssize done = 0, put; done < got; done += put)
      {
        put = write (STDOUT_FILENO, block + done, got - done);
        if (put < 0)
          return FALSE;
      }
  return got == 0;
}

static gboolean
take_place_of_target (const Output *output, int descriptor)
{
  if (output->replaces)
    {
      mode_t mode = output->old.st_mode & 0777;

      /* Only root may give a file away. Rights meant for one group must not go to another. */
      if (fchown (descriptor, output->old.st_uid, output->old.st_gid) != 0 &&
          fchown (descriptor, -1, output->old.st_gid) != 0)
        mode = (mode & ~S_IRWXG) | (mode & S_IRWXO) << 3;
      fchmod (descriptor, mode);
    }

  /* Without this a crash could leave the new name on a file whose data never reached the disk. */
  if (fsync (descriptor) != 0 && errno != EINVAL)
    return FALSE;
  if (rename (temporary, output->target) != 0)
    return FALSE;
  temporary_exists = FALSE;
  return TRUE;
}

gboolean
output_commit (Output *output, GError **error)
{
  int descriptor = open (temporary, O_RDONLY | O_CLOEXEC);
  gboolean done;

  if (descriptor < 0)
    return fail_to_write (error, errno);

  done = output->target ? take_place_of_target (output, descriptor)
                        : copy_to_standard_output (descriptor);
  if (!done)
    fail_to_write (error, errno);
  close (descriptor);
  return done;
}
