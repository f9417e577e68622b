/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The subcommands of `respline`. Each gets its own name in argv[0] and returns the exit status. */

#pragma once

enum
{
  EXIT_USAGE = 2
};

int respline_cli_resample (int argc, char **argv);
int respline_cli_kernel (int argc, char **argv);
