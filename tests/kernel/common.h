/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

#include <respline/analysis.h>
#include <respline/design.h>

/* The kernel of that string, which must exist. */
ResplineKernel *make_kernel (const char *format, ...) G_GNUC_PRINTF (1, 2);

ResplineAnalysis *make_analysis (const char *spec, ResplineMethod method);

/* Its pieces as exact text, in the form of a `pieces:` string. */
char *spell_pieces (const ResplineKernel *kernel);

void assert_same_kernel (const char *spec, const char *other);

#define assert_relative(got, wanted, share)                                                        \
  g_assert_cmpfloat (fabs ((got) - (wanted)), <=, fabs (wanted) * (share))

/* Gauss quadrature on half samples, so exact for pieces up to degree 31. */
double integrate (double (*function) (double x, const void *data), const void *data, double from,
                  double to);

/* The same numbers on every run, unless RESPLINE_TEST_SEED picks others. */
GRand *make_random (void);
