/* SPDX-License-Identifier: LGPL-3.0-or-later */

#pragma once

/* Gauss-Legendre nodes and weights for the mean over [0, 1]. */
void respline_gauss_rule (int count, double *nodes, double *weights);
