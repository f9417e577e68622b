/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "table.h"

#include <math.h>
#include <string.h>

static int
count_cells_wide (const char *text)
{
  int width = 0;

  for (; *text; text = g_utf8_next_char (text))
    width += g_unichar_iswide (g_utf8_get_char (text)) ? 2 : 1;
  return width;
}

void
append_table (GString *text, const char *indent, const char *alignments, const char *rows)
{
  int columns = (int) strlen (alignments);
  g_autofree int *widths = g_new0 (int, columns);
  g_auto (GStrv) lines = g_strsplit (rows, "\n", -1);

  for (GStrv line = lines; *line; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, "\t", columns);

      for (int i = 0; cells[i]; i++)
        widths[i] = MAX (widths[i], count_cells_wide (cells[i]));
    }

  for (GStrv line = lines; line[0] && line[1]; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, "\t", columns);

      for (int i = 0; cells[i]; i++)
        {
          int spare = widths[i] - count_cells_wide (cells[i]);
          int before = alignments[i] == 'r' ? spare : 0;

          g_string_append_printf (text, "%s%*s%s%*s", i ? "  " : indent, before, "", cells[i],
                                  cells[i + 1] ? spare - before : 0, "");
        }
      g_string_append_c (text, '\n');
    }
}

void
append_decibels (GString *rows, double ratio, int decimals)
{
  double decibels = 10 * log10 (ratio);

  if (isinf (decibels))
    g_string_append (rows, decibels > 0 ? "\t∞" : "\t-∞");
  else
    g_string_append_printf (rows, "\t%.*f", decimals, decibels);
}
