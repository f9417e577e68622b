/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Dense linear least squares, for the search over a band. */

#pragma once

/* Matrices are stored column by column. The last column is the right side. */

/* Makes @matrix upper triangular by Householder reflections, which keep the solution. It needs at
 * least as many rows as columns. */
void respline_triangulate (double *matrix, int rows, int columns);

/* Finds the x that makes |A x + b|² + damping² |x|² least, where [A b] is @triangle. */
void respline_solve_damped (const double *triangle, int rows, int columns, double damping,
                            double *x);

double respline_dot (const double *a, const double *b, int count);

/* sum += factor * term */
void respline_add_scaled (double *restrict sum, double factor, const double *restrict term,
                          int count);
