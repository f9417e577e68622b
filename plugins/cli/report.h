/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What the command tells its user: errors, notes and progress, all on standard error. */

#pragma once

#include <glib.h>

/* Sets @error and returns FALSE. */
gboolean fail (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Sets @error to "@doing: the system's words for @code" and returns FALSE. */
gboolean fail_with_errno (GError **error, int code, const char *doing);

/* A file name that is safe to print: valid UTF-8, with no control characters. */
char *report_name (const char *path);

/* Prints "respline: @path: @message". */
void report_line (const char *path, const char *message);

/* Shows which file is being worked on, when standard error is a terminal. */
void report_progress (int done, int total, const char *path);
void report_progress_end (void);

/* GEGL reports failures only by logging them. Between these two calls what is logged is held back,
 * and the first such message becomes @error. */
void report_hold_log (void);
gboolean report_log_has_failure (void);
gboolean report_release_log (GError **error);
