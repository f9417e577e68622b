/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* One file's way through the operation. */

#pragma once

#include "request.h"

typedef enum
{
  OUTCOME_WRITTEN = 'w',
  OUTCOME_FAILED = 'f',
  OUTCOME_NEEDS_NEW_PROCESS = 'n', /* never for a process's first file */
} Outcome;

/* Fails when the operation would refuse its settings whatever the image. */
gboolean resample_check_settings (const Request *request, GError **error);

/* Reports its own notes and errors. With a NULL @format the output has the input's. */
Outcome resample_file (const Request *request, const char *input, const char *target,
                       const FileFormat *format);
