/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "kernel/quadrature.h"

#include <math.h>

void
respline_gauss_rule (int count, double *nodes, double *weights)
{
  for (int i = 0; i < count; i++)
    {
      double x = -cos (M_PI * (i + 0.75) / (count + 0.5));
      double slope = 1;

      /* Newton's method on Legendre's polynomial; the start is good to two digits. */
      for (int step = 0; step < 6; step++)
        {
          double previous = 1;
          double value = x;

          for (int n = 2; n <= count; n++)
            {
              double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;

              previous = value;
              value = next;
            }
          slope = count * (x * value - previous) / (x * x - 1);
          x -= value / slope;
        }
      nodes[i] = (1 + x) / 2;
      weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}
