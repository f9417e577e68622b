/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* `respline scale`, `rotate` and `transform`: where each input goes. */

#include "config.h"

#include "commands.h"
#include "formats/formats.h"
#include "load.h"
#include "report.h"
#include "resample.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Holds an Outcome for each input that an earlier process has dealt with. */
#define OUTCOMES_VARIABLE "RESPLINE_BATCH_OUTCOMES"

/* Files are told apart by identity, since links and file systems that ignore case give one file
 * several names. Both tables lead from an identity to the name of an input. */
typedef struct
{
  GHashTable *inputs;
  GHashTable *written;
} Ledger;

/* The text after the last dot of the file's name, or NULL. */
static const char *
find_suffix (const char *path)
{
  const char *slash = strrchr (path, G_DIR_SEPARATOR);
  const char *dot = strrchr (slash ? slash : path, '.');

  return dot ? dot + 1 : NULL;
}

static const FileFormat *
format_for_name (const char *path)
{
  const char *suffix = find_suffix (path);

  return suffix ? file_format_for_suffix (suffix) : NULL;
}

static char *
name_in_folder (const Request *request, const char *input)
{
  g_autofree char *name = g_path_get_basename (input);
  const FileFormat *named = format_for_name (name);
  g_autofree char *stem = NULL;

  if (!request->format || request->format == named)
    return g_build_filename (request->output, name, NULL);

  /* What follows the dot of "scan.001" or "v1.2" tells files apart, so it stays. */
  if (named)
    *strrchr (name, '.') = '\0';
  stem = g_build_filename (request->output, name, NULL);
  return g_strconcat (stem, ".", request->format->suffixes[0], NULL);
}

/* Returns NULL for a file that is not there. */
static char *
identify (const char *path)
{
  struct stat status;

  if (stat (path, &status) != 0)
    return NULL;
  return g_strdup_printf ("%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT, (guint64) status.st_dev,
                          (guint64) status.st_ino);
}

static void
record (GHashTable *table, const char *path, const char *input)
{
  char *identity = identify (path);

  if (identity)
    g_hash_table_insert (table, identity, (gpointer) input);
}

static gboolean
check_target (const Ledger *ledger, const char *input, const char *target, GError **error)
{
  g_autofree char *identity = identify (target);
  g_autofree char *own_identity = identify (input);
  g_autofree char *target_name = report_name (target);
  const char *earlier = identity ? g_hash_table_lookup (ledger->written, identity) : NULL;

  if (earlier)
    {
      g_autofree char *earlier_name = report_name (earlier);

      return fail (error, _ ("skipped, because %s is already the output of %s"), target_name,
                   earlier_name);
    }
  if (identity && g_strcmp0 (identity, own_identity) != 0 &&
      g_hash_table_contains (ledger->inputs, identity))
    return fail (error, _ ("skipped, because its output would replace another input, %s"),
                 target_name);
  return TRUE;
}

static Outcome
run_into_folder (const Request *request, const Ledger *ledger, const char *input,
                 const char *target)
{
  g_autoptr (GError) error = NULL;

  if (g_file_test (input, G_FILE_TEST_IS_DIR))
    fail_with_errno (&error, EISDIR, _ ("cannot read it"));
  if (error || !check_target (ledger, input, target, &error))
    {
      report_line (input, error->message);
      return OUTCOME_FAILED;
    }
  return resample_file (request, input, target, request->format);
}

static void
report_errno (const char *path, const char *doing)
{
  g_autoptr (GError) error = NULL;

  fail_with_errno (&error, errno, doing);
  report_line (path, error->message);
}

/* Starts the same command afresh, to go on after the inputs that have an outcome. */
G_NORETURN static void
hand_over (const Request *request, const GString *outcomes)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (GStrv) words = NULL;

  g_strv_builder_add (builder, program_invocation_name);
  for (char **word = request->words; *word; word++)
    g_strv_builder_add (builder, *word);
  words = g_strv_builder_end (builder);

  report_progress_end ();
  gegl_exit ();
  g_setenv (OUTCOMES_VARIABLE, outcomes->str, TRUE);
  execv ("/proc/self/exe", words);
  execvp (words[0], words);

  report_errno (request->inputs[outcomes->len], _ ("cannot go on from this file"));
  _exit (EXIT_FAILURE);
}

static gboolean
run_batch (const Request *request)
{
  g_autoptr (GHashTable) inputs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) written = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) outcomes = g_string_new (g_getenv (OUTCOMES_VARIABLE));
  Ledger ledger = { inputs, written };
  int total = g_strv_length (request->inputs);
  int failed = 0;

  if (g_mkdir_with_parents (request->output, 0777) != 0)
    {
      report_errno (request->output, _ ("cannot make the folder"));
      return FALSE;
    }

  for (int i = 0; i < total; i++)
    record (inputs, request->inputs[i], request->inputs[i]);

  for (int i = 0; i < total; i++)
    {
      const char *input = request->inputs[i];
      g_autofree char *target = name_in_folder (request, input);

      if ((gsize) i == outcomes->len)
        {
          Outcome outcome;

          if (!request->quiet)
            report_progress (i, total, input);
          outcome = run_into_folder (request, &ledger, input, target);
          if (outcome == OUTCOME_NEEDS_NEW_PROCESS)
            hand_over (request, outcomes);
          g_string_append_c (outcomes, outcome);
        }

      if (outcomes->str[i] == OUTCOME_WRITTEN)
        record (written, target, input);
      else
        failed++;
    }

  report_progress_end ();
  if (failed && total > 1)
    g_printerr (
        ngettext ("respline: %d of %d files failed\n", "respline: %d of %d files failed\n", failed),
        failed, total);
  return failed == 0;
}

static gboolean
names_a_folder (const char *output)
{
  return !g_str_equal (output, "-") &&
         (g_str_has_suffix (output, G_DIR_SEPARATOR_S) || g_file_test (output, G_FILE_TEST_IS_DIR));
}

static gboolean
check_folder (const Request *request, GError **error)
{
  g_autofree char *name = report_name (request->output);

  if (g_strv_contains ((const char *const *) request->inputs, "-"))
    return fail (error, _ ("standard input has no name, so -o must name a file"));
  if (!names_a_folder (request->output) &&
      (g_str_equal (request->output, "-") || format_for_name (request->output) ||
       g_file_test (request->output, G_FILE_TEST_EXISTS)))
    return fail (error, _ ("several inputs cannot go to the one file %s; give -o a folder"), name);
  return TRUE;
}

/* Leaves @format NULL where the input's format is to be kept. */
static gboolean
choose_format (const Request *request, const FileFormat **format, GError **error)
{
  const FileFormat *named = format_for_name (request->output);
  const char *suffix = find_suffix (request->output);
  g_autofree char *name = report_name (request->output);
  g_autofree char *names = file_format_list_names ();

  *format = named ? named : request->format;
  if (named && request->format && named != request->format)
    return fail (error, _ ("--format %s contradicts the name %s"), request->format->name, name);
  if (!*format && suffix && g_strcmp0 (suffix, find_suffix (request->inputs[0])) != 0)
    return fail (error, _ ("the suffix of %s names no known format; the valid ones are %s"), name,
                 names);
  if (g_str_equal (request->output, "-") && isatty (STDOUT_FILENO))
    return fail (error, _ ("an image is not written to a terminal"));
  return TRUE;
}

static int
refuse_usage (const Request *request, const GError *error)
{
  g_printerr ("respline %s: %s\n", request->command, error->message);
  g_printerr (_ ("Try \"%s --help\".\n"), g_get_prgname ());
  return EXIT_USAGE;
}

static int
run_request (const Request *request)
{
  g_autoptr (GError) error = NULL;
  const FileFormat *format;

  if (!resample_check_settings (request, &error))
    return refuse_usage (request, error);

  if (request->inputs[1] || names_a_folder (request->output))
    {
      if (!check_folder (request, &error))
        return refuse_usage (request, error);
      return run_batch (request) ? EXIT_SUCCESS : EXIT_FAILURE;
    }

  if (!choose_format (request, &format, &error))
    return refuse_usage (request, error);
  return resample_file (request, request->inputs[0], request->output, format) == OUTCOME_WRITTEN
             ? EXIT_SUCCESS
             : EXIT_FAILURE;
}

int
respline_cli_resample (int argc, char **argv)
{
  g_autoptr (Request) request = NULL;
  g_autoptr (GError) error = NULL;

  start_gegl ();
  if (!gegl_has_operation ("respline:scale"))
    {
      g_printerr (_ ("respline: GEGL did not find Respline's operations; they belong in %s, or in "
                     "a folder that GEGL_PATH names\n"),
                  RESPLINE_MODULE_DIR);
      return EXIT_FAILURE;
    }

  request = request_new (argv[0]);
  if (!request_parse (request, argc, argv, &error))
    return refuse_usage (request, error);
  return request->is_answered ? EXIT_SUCCESS : run_request (request);
}
