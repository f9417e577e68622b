/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The formulas of the published kernels. */

#pragma once

#include "kernel/piecewise.h"

/* The B-spline's derivatives 0, 1, 2..., weighted by the terms of @weights. */
ResplinePiecewise *respline_family_moms (int degree, const ResplineRationals *weights);

ResplinePiecewise *respline_family_omoms (int degree);

ResplinePiecewise *respline_family_imoms (int degree);

ResplinePiecewise *respline_family_keys (mpq_srcptr slope);

/* A polynomial fit that is exact at the integers. */
ResplinePiecewise *respline_family_lanczos (int lobes);

/* Fits a symmetric function whose shifts add up to 1, and keeps that property exactly. */
ResplinePiecewise *respline_family_fit_partition (ResplineFunction function, const void *data,
                                                  int support);

/* The series of (-log (1 - t) / t)^k, whose terms are the lambda(k, l) of the 2003 paper. */
ResplineRationals *respline_family_lambda (int k, int terms);

/* The 2003 paper's gamma(k, n), convolved with @boxes boxes. */
ResplinePiecewise *respline_family_gamma (int k, int n, int boxes);
