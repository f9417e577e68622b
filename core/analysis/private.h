/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

#include "kernel/private.h"

#include <respline/analysis.h>

/* Every method measures the signal through a window, and runs a digital filter over the results. */
struct _ResplineAnalysis
{
  ResplineMethod method;
  int order;
  ResplinePiecewise *shape;     /* the kernel; NULL for sinc */
  ResplineRationals *products;  /* the kernel's autocorrelation at the integers */
  ResplinePiecewise *window;    /* NULL for point samples */
  ResplineRationals *numerator; /* the filter's taps */
  ResplineRationals *denominator;
};

/* The first terms of E, in powers of ω² from the constant on. Not for sinc. */
ResplineRationals *respline_analysis_series (const ResplineAnalysis *analysis, int terms);
