/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Fourier transforms of symmetric kernels and sequences, as exact series or to any precision.
 * An error kernel is a tiny difference of such transforms, far below what doubles can tell. */

#pragma once

#include "kernel/piecewise.h"

/* Transforms are even, so these series run in powers of ω². */

ResplineRationals *respline_shape_series (const ResplinePiecewise *shape, int terms);

/* @taps is a row as respline_piecewise_samples() gives it. */
ResplineRationals *respline_taps_series (const ResplineRationals *taps, int terms);

static inline void
respline_real_clear (mpf_t *value)
{
  mpf_clear (*value);
}

/* Declares a number of that many bits that starts at zero and is freed with its scope. */
#define RESPLINE_REAL(name, bits)                                                                  \
  __attribute__ ((cleanup (respline_real_clear))) mpf_t (name);                                    \
  mpf_init2 (name, bits)

/* A frequency, with the cosine and sine of its half. */
typedef struct
{
  mp_bitcnt_t bits;
  mpf_t frequency;
  mpf_t cosine;
  mpf_t sine;
} ResplineWave;

void respline_wave_init (ResplineWave *wave, double frequency, mp_bitcnt_t bits);

void respline_wave_clear (ResplineWave *wave);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ResplineWave, respline_wave_clear)

/* Near zero this loses the bits of frequency^(degree + 1) to cancellation. */
void respline_shape_transform (mpf_ptr value, const ResplinePiecewise *shape,
                               const ResplineWave *wave);

void respline_taps_transform (mpf_ptr value, const ResplineRationals *taps,
                              const ResplineWave *wave);
