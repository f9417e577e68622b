/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* One file's way through the operation. */

#pragma once

#include "request.h"

/* Reports its own notes and errors. With a NULL @format the output has the input's. */
gboolean resample_file (const Request *request, const char *input, const char *target,
                        const FileFormat *format);
