/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* GOption's own help does not wrap, and the operations' descriptions are long. */

#include "config.h"

#include "help.h"

#include <glib/gi18n.h>

#define LINE_WIDTH 80
#define INDENT 26

static const struct
{
  const char *command;
  const char *lines;
} examples[] = {
  { "scale", "  respline scale photo.jpg -o small.jpg --width 1600\n"
             "  respline scale *.jpg -o web/ --size '1600x1600>' --format webp --strip\n"
             "  respline scale photo.jpg -o square.jpg --size 400x400 --fit cover\n"
             "  respline scale sprite.png -o large.png --factor 4 --preset pixel-art\n" },
  { "rotate", "  respline rotate photo.jpg -o level.jpg --degrees 2.5 --canvas crop\n"
              "  respline rotate scans/*.tif -o upright/ --degrees -90\n"
              "  respline rotate page.png -o tilted.jpg --degrees 10 --background black\n" },
  { "transform",
    "  respline transform in.png -o out.png --factor 0.5 --degrees 30 --canvas expand\n"
    "  respline transform in.tif -o out.tif --shift-x 0.25 --preset faithful\n"
    "  respline transform in.png -o out.png --matrix 'matrix(1,0,0,0.2,1,0,0,0,1)'\n" },
};

/* The cursor is at the indent. */
static void
print_wrapped (const char *text)
{
  g_auto (GStrv) paragraphs = g_strsplit (text, "\n", -1);

  for (char **paragraph = paragraphs; *paragraph; paragraph++)
    {
      g_auto (GStrv) words = g_strsplit (*paragraph, " ", -1);
      long column = paragraph == paragraphs ? INDENT - 1 : LINE_WIDTH;

      for (char **word = words; *word; word++)
        {
          long length = g_utf8_strlen (*word, -1);

          if (column + 1 + length > LINE_WIDTH)
            {
              g_print ("\n%*s", INDENT - 1, "");
              column = INDENT - 1;
            }
          g_print (" %s", *word);
          column += 1 + length;
        }
    }
  g_print ("\n");
}

static void
print_entries (const char *heading, const GOptionEntry *entries)
{
  g_print ("\n%s\n", heading);
  for (const GOptionEntry *entry = entries; entry->long_name; entry++)
    if (entry->description)
      {
        g_autoptr (GString) usage = g_string_new ("  ");

        if (entry->short_name)
          g_string_append_printf (usage, "-%c, ", entry->short_name);
        g_string_append_printf (usage, "--%s %s", entry->long_name,
                                entry->arg_description ? entry->arg_description : "");
        g_print ("%s%*s", usage->str, (int) MAX (INDENT - 1 - g_utf8_strlen (usage->str, -1), 0),
                 "");
        print_wrapped (entry->description);
      }
}

void
help_print (const char *command, const GOptionEntry *file_entries,
            const GOptionEntry *operation_entries)
{
  g_print (_ ("Usage: respline %s INPUT... -o OUTPUT [OPTION...]\n"), command);
  g_print ("\n%s\n",
           _ ("Reads and writes PNG, JPEG, TIFF, WebP and EXR. Depth, alpha, profile,\n"
              "resolution and metadata are kept, and the EXIF orientation is applied first."));

  for (gsize i = 0; i < G_N_ELEMENTS (examples); i++)
    if (g_str_equal (examples[i].command, command))
      g_print ("\n%s\n%s", _ ("Examples:"), examples[i].lines);

  print_entries (_ ("Files:"), file_entries);
  print_entries (_ ("Resampling:"), operation_entries);
  g_print ("\n%s\n",
           _ ("The exit status is 0 on success, 1 if any file failed, and 2 for bad usage."));
}
