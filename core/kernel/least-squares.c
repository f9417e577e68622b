/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/least-squares.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define LANES 8

/* Separate sums let the compiler use vectors without reordering anything. */
double
respline_dot (const double *a, const double *b, int count)
{
  double sums[LANES] = { 0 };
  double sum = 0;
  int i = 0;

  for (; i + LANES <= count; i += LANES)
    for (int lane = 0; lane < LANES; lane++)
      sums[lane] += a[i + lane] * b[i + lane];
  for (; i < count; i++)
    sum += a[i] * b[i];
  for (int lane = 0; lane < LANES; lane++)
    sum += sums[lane];
  return sum;
}

void
respline_add_scaled (double *restrict sum, double factor, const double *restrict term, int count)
{
  for (int i = 0; i < count; i++)
    sum[i] += factor * term[i];
}

void
respline_triangulate (double *matrix, int rows, int columns)
{
  for (int i = 0; i < columns; i++)
    {
      double *mirror = matrix + (size_t) i * rows + i;
      int count = rows - i;
      double length = copysign (sqrt (respline_dot (mirror, mirror, count)), mirror[0]);

      if (length == 0)
        continue;

      mirror[0] += length;
      for (int later = i + 1; later < columns; later++)
        {
          double *column = matrix + (size_t) later * rows + i;

          respline_add_scaled (column, -respline_dot (mirror, column, count) / length / mirror[0],
                               mirror, count);
        }
      memset (mirror, 0, count * sizeof *mirror);
      mirror[0] = -length;
    }
}

void
respline_solve_damped (const double *triangle, int rows, int columns, double damping, double *x)
{
  int unknowns = columns - 1;
  int height = columns + unknowns;
  g_autofree double *stack = g_new0 (double, (size_t) height *columns);

  for (int i = 0; i < columns; i++)
    {
      memcpy (stack + (size_t) i * height, triangle + (size_t) i * rows, (i + 1) * sizeof *stack);
      if (i < unknowns)
        stack[i * height + columns + i] = damping;
    }
  respline_triangulate (stack, height, columns);

  for (int i = unknowns - 1; i >= 0; i--)
    {
      double sum = stack[unknowns * height + i];

      for (int later = i + 1; later < unknowns; later++)
        sum += stack[later * height + i] * x[later];
      x[i] = -sum / stack[i * height + i];
    }
}
