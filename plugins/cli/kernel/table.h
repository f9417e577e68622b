/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Text in columns. */

#pragma once

#include <glib.h>

/* Lines up @rows, whose cells are parted by tabs, and appends them with @indent before each.
 * @alignments has a letter for each column: l for left, r for right. */
void append_table (GString *text, const char *indent, const char *alignments, const char *rows);

/* Appends a tab and the power ratio in decibels. */
void append_decibels (GString *rows, double ratio, int decimals);
