/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The command line of `respline scale`, `rotate` and `transform`. */

#pragma once

#include "save.h"
#include "size.h"

typedef struct
{
  const char *command;
  char *operation;
  GPtrArray *properties; /* GParamSpec */
  GValue *values;        /* one for each property, unset where the option was not given */

  GStrv words; /* the command line as it was given, from the subcommand on */
  GStrv inputs;
  char *output;
  const FileFormat *format; /* NULL unless --format was given */
  gboolean has_size;
  Size size;
  SaveOptions save;
  gboolean allow_huge;
  gboolean quiet;
  gboolean is_answered; /* it asked for help or the like, and there is nothing more to do */
} Request;

/* @command is the operation's name without "respline:". */
Request *request_new (const char *command);
void request_free (Request *request);

/* Errors are bad usage. */
gboolean request_parse (Request *request, int argc, char **argv, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Request, request_free)
