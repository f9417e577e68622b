/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Resampling by its definitions, slowly and in double precision. It takes nothing from the library
 * but the kernel's values, which the kernels' own tests check. */

#pragma once

#include "job.h"

/* @job names its kernel, method and edge. A warp must not shrink. The limiter is not modelled. */
Picture *reference_run (const Job *job, const Picture *source);

/* FLOAT_TOLERANCE, plus one rounding amplified by the gain of @job's filters on both axes. */
double reference_tolerance (const Job *job);

/* The share of each of the result's pixels that the source's box covers. */
Picture *reference_coverage (const Job *job);

/* The integral of @function from @start to @end, for a function that is a polynomial there. */
double reference_integrate (double (*function) (double x, gconstpointer data), gconstpointer data,
                            double start, double end);
