/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* What the catalogue, the designer and the analysis know of a kernel. */

#pragma once

#include "kernel/numeric.h"
#include "kernel/piecewise.h"

struct _ResplineKernel
{
  char *name;
  ResplinePiecewise *shape; /* NULL for sinc */
  ResplinePieces pieces;
  int regularity;
  int order;
  gboolean is_fit; /* the shape stands in for a function that is no polynomial */
  gboolean prefers_convolve;
};

/* @shape is symmetric and not zero, or NULL for sinc. */
ResplineKernel *respline_kernel_new_from_shape (const char *name, const ResplinePiecewise *shape);

/* Fails when the catalogue has no such name, or the kernel was not built. */
ResplineKernel *respline_kernel_new_from_catalogue (const char *name, GError **error);

ResplineSequence respline_sequence_from_samples (const ResplineMatrix *samples);

/* The sequence's Fourier transform. */
double respline_sequence_response (const ResplineSequence *sequence, double frequency);
