/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Every sample of the result is a weighted sum of an endless line of samples. The weights are
 * worked out on that line, and only then folded into the image by the edge rule. Positions here
 * count in samples, so sample k is at k. */

#include "reference.h"

#include <float.h>
#include <math.h>

#define FREQUENCIES 512
#define NEGLIGIBLE 1e-9
#define GAUSS_NODES 17 /* Exact for the product of two pieces of degree 16. */

/* Quadrature */

static struct
{
  double place;
  double weight;
} gauss[GAUSS_NODES];

/* The roots of the Legendre polynomial, by Newton's method. */
static void
find_gauss_nodes (void)
{
  for (int i = 0; i < GAUSS_NODES; i++)
    {
      double x = cos (G_PI * (i + 0.75) / (GAUSS_NODES + 0.5));
      double slope = 1;

      for (int step = 0; step < 8; step++)
        {
          double value = x;
          double lower = 1;

          for (int n = 2; n <= GAUSS_NODES; n++)
            {
              double higher = ((2 * n - 1) * x * value - (n - 1) * lower) / n;

              lower = value;
              value = higher;
            }
          slope = GAUSS_NODES * (x * value - lower) / (x * x - 1);
          x -= value / slope;
        }
      gauss[i].place = (x + 1) / 2;
      gauss[i].weight = 1 / ((1 - x * x) * slope * slope);
    }
}

double
reference_integrate (double (*function) (double x, gconstpointer data), gconstpointer data,
                     double start, double end)
{
  double sum = 0;

  if (gauss[0].weight == 0)
    find_gauss_nodes ();
  for (int i = 0; i < GAUSS_NODES; i++)
    sum += gauss[i].weight * function (start + gauss[i].place * (end - start), data);
  return sum * (end - start);
}

/* A kernel that is moved and stretched; without a kernel, the B-spline of that support. */
typedef struct
{
  const ResplineKernel *kernel;
  int support;
  double centre;
  double stretch;
} Bump;

static const Bump box = { NULL, 1, 0, 1 };

/* By the recurrence of Cox and de Boor. */
static double
bspline (int order, double x)
{
  double values[RESPLINE_MAX_SUPPORT + 2] = { 0 };
  double t = x + order / 2.0;

  if (t < 0 || t >= order)
    return 0;
  values[(int) t] = 1;
  for (int n = 1; n < order; n++)
    for (int k = 0; k < order - n; k++)
      values[k] = ((t - k) * values[k] + (k + n + 1 - t) * values[k + 1]) / n;
  return values[0];
}

static double
bump_at (const Bump *bump, double x)
{
  double t = (x - bump->centre) / bump->stretch;

  /* Rounding must not decide on which side of a jump a sample falls. */
  if (fabs (2 * t - round (2 * t)) < 1e-11)
    t = round (2 * t) / 2;
  return bump->kernel ? respline_kernel_evaluate (bump->kernel, t) : bspline (bump->support, t);
}

static double
bump_knot (const Bump *bump, int index)
{
  return bump->centre + (index - bump->support / 2.0) * bump->stretch;
}

static Bump
bump_moved (Bump bump, double centre, double stretch)
{
  return (Bump){ bump.kernel, bump.support, centre, stretch };
}

static double
product_at (double x, gconstpointer data)
{
  const Bump *pair = data;

  return bump_at (&pair[0], x) * bump_at (&pair[1], x);
}

static double
inner_product (Bump one, Bump other)
{
  const Bump pair[] = { one, other };
  double sum = 0;

  for (int i = 0; i < one.support; i++)
    for (int j = 0; j < other.support; j++)
      {
        double start = MAX (bump_knot (&one, i), bump_knot (&other, j));
        double end = MIN (bump_knot (&one, i + 1), bump_knot (&other, j + 1));

        if (start < end)
          sum += reference_integrate (product_at, pair, start, end);
      }
  return sum;
}

/* Symmetric filters, as their response at evenly spaced frequencies and as taps */

typedef struct
{
  double response[FREQUENCIES];
  double taps[FREQUENCIES / 2];
  int reach;
} Filter;

static double
cosine (int turns)
{
  static double table[FREQUENCIES];

  if (table[0] == 0)
    for (int i = 0; i < FREQUENCIES; i++)
      table[i] = cos (2 * G_PI * i / FREQUENCIES);
  return table[turns % FREQUENCIES];
}

static void
filter_init (Filter *filter)
{
  for (int f = 0; f < FREQUENCIES; f++)
    filter->response[f] = 1;
}

/* Multiplies by a power of the filter whose taps are @bump's inner products with the shifts of
 * @other, or its samples when there is no other. */
static void
filter_chain (Filter *filter, int power, Bump bump, const Bump *other)
{
  double response[FREQUENCIES] = { 0 };

  for (int k = 0; k <= RESPLINE_MAX_SUPPORT + 1; k++)
    {
      double tap = other ? inner_product (bump, bump_moved (*other, k, 1)) : bump_at (&bump, k);

      for (int f = 0; f < FREQUENCIES; f++)
        response[f] += (k ? 2 : 1) * tap * cosine (f * k);
    }
  for (int f = 0; f < FREQUENCIES; f++)
    filter->response[f] *= pow (response[f] / response[0], power);
}

static void
filter_find_taps (Filter *filter)
{
  /* No filter here has so many small taps in a row before its end. */
  for (int k = 0; k < MIN (FREQUENCIES / 2, filter->reach + 8); k++)
    {
      for (int f = 0; f < FREQUENCIES; f++)
        filter->taps[k] += filter->response[f] * cosine (f * k) / FREQUENCIES;
      if (fabs (filter->taps[k]) > NEGLIGIBLE * MAX (1, fabs (filter->taps[0])))
        filter->reach = k;
    }
  g_assert_cmpint (filter->reach, <, FREQUENCIES / 2 - 1);
}

static double
filter_get_gain (const Filter *filter)
{
  double gain = 1;

  for (int f = 0; f < FREQUENCIES; f++)
    gain = MAX (gain, fabs (filter->response[f]));
  return gain;
}

/* Methods */

typedef struct
{
  ResplineKernel *kernel;
  ResplineMethod method;
  ResplineEdge edge;
  Bump basis;
  /* What a projection measures with. */
  Bump probe;
  /* From the source's samples to the coefficients of its model. */
  Filter before;
  /* From a projection's measurements to the result's samples. */
  Filter after;
} Scheme;

static gboolean
scheme_projects (const Scheme *scheme)
{
  return scheme->method == RESPLINE_METHOD_LEAST_SQUARES ||
         scheme->method == RESPLINE_METHOD_OBLIQUE;
}

static Scheme *
scheme_new (const Job *job)
{
  Scheme *scheme = g_new0 (Scheme, 1);
  ResplineKernel *kernel = respline_kernel_new (job->kernel, NULL);
  Bump basis = { kernel, respline_kernel_get_support (kernel), 0, 1 };
  Bump window = { NULL, basis.support + 1, 0, 1 };

  *scheme = (Scheme){ kernel, job->method, job->edge, basis,
                      .probe = job->method == RESPLINE_METHOD_OBLIQUE ? box : basis };
  if (job_is_warp (job) && scheme_projects (scheme))
    scheme->method = RESPLINE_METHOD_INTERPOLATE;

  filter_init (&scheme->before);
  filter_init (&scheme->after);
  if (scheme->method == RESPLINE_METHOD_QUASI_INTERPOLATE)
    {
      /* Interpolate with the window's spline, and project that onto the kernel's shifts. */
      filter_chain (&scheme->before, -1, window, NULL);
      filter_chain (&scheme->before, 1, basis, &window);
      filter_chain (&scheme->before, -1, basis, &basis);
    }
  else if (scheme->method != RESPLINE_METHOD_CONVOLVE)
    filter_chain (&scheme->before, -1, basis, NULL);
  if (scheme_projects (scheme))
    {
      filter_chain (&scheme->after, -1, basis, &scheme->probe);
      filter_chain (&scheme->after, 1, basis, NULL);
    }
  filter_find_taps (&scheme->before);
  filter_find_taps (&scheme->after);
  return scheme;
}

static void
scheme_free (Scheme *scheme)
{
  respline_kernel_unref (scheme->kernel);
  g_free (scheme);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scheme, scheme_free)

static int
fold (int index, int length, ResplineEdge edge)
{
  if (edge == RESPLINE_EDGE_CLAMP)
    return CLAMP (index, 0, length - 1);

  int period = edge == RESPLINE_EDGE_WRAP ? length : 2 * length;
  int phase = (index % period + period) % period;

  return phase < length ? phase : period - 1 - phase;
}

/* The weights of the model's coefficients in one reading at @place, for a grid whose samples are
 * @step apart. The picture is one row, and its box says which coefficients they are. */
static Picture *
weigh_coefficients (const Scheme *scheme, double place, double step)
{
  gboolean convolves = scheme->method == RESPLINE_METHOD_CONVOLVE;
  Bump sampler = bump_moved (scheme->basis, place, convolves ? MAX (step, 1) : 1);
  Bump probe = bump_moved (scheme->probe, place, step);
  int reach = ceil (scheme->basis.support * (1 + step) / 2) + 1;
  Picture *weights = picture_new ((ResplineRect){ (int) place - reach, 0, 2 * reach + 1, 1 }, 1);

  for (int i = 0; i < weights->rect.width; i++)
    {
      int k = weights->rect.x + i;

      weights->values[i] = scheme_projects (scheme)
                               ? inner_product (bump_moved (scheme->basis, k, 1), probe)
                               : bump_at (&sampler, k);
    }
  return weights;
}

/* The same reading, @shift samples further on, as weights of a line's @length samples. They sum to
 * one, which Lanczos's do not by themselves: a flat area must stay flat. */
static double *
weigh_samples (const Scheme *scheme, const Picture *coefficients, int shift, int length)
{
  double *weights = g_new0 (double, length);
  double total = picture_mean (coefficients) * coefficients->rect.width;

  for (int k = 0; k < coefficients->rect.width; k++)
    for (int i = -scheme->before.reach; i <= scheme->before.reach; i++)
      weights[fold (coefficients->rect.x + shift + k + i, length, scheme->edge)] +=
          coefficients->values[k] / total * scheme->before.taps[ABS (i)];
  return weights;
}

static double *
read_model (const Scheme *scheme, int length, double place)
{
  g_autoptr (Picture) coefficients = weigh_coefficients (scheme, place, 1);

  return weigh_samples (scheme, coefficients, 0, length);
}

/* A picture of weights: row j holds those of the result's sample j. */
static Picture *
weigh_axis (const Job *job, int from, int to)
{
  g_autoptr (Scheme) scheme = scheme_new (job);
  Picture *matrix = picture_new ((ResplineRect){ 0, 0, from, to }, 1);
  double step = (double) from / to;
  int reach = scheme->after.reach;

  /* The two grids meet in the same way again after each length of the line. */
  for (int phase = 0; phase < to; phase++)
    {
      g_autoptr (Picture) coefficients =
          weigh_coefficients (scheme, (phase + 0.5) * step - 0.5, step);

      for (int lap = -(reach + phase) / to; phase + lap * to < to + reach; lap++)
        {
          g_autofree double *weights = weigh_samples (scheme, coefficients, lap * from, from);
          int reading = phase + lap * to;

          for (int j = MAX (reading - reach, 0); j <= MIN (reading + reach, to - 1); j++)
            for (int i = 0; i < from; i++)
              *picture_at (matrix, i, j) += scheme->after.taps[ABS (j - reading)] * weights[i];
        }
    }
  return matrix;
}

/* The sum of the waves that both grids can hold. A wave at the very limit of a periodic grid is
 * left to the tests, which avoid even periods. */
static Picture *
weigh_axis_by_sinc (const Job *job, int from, int to)
{
  Picture *matrix = picture_new ((ResplineRect){ 0, 0, from, to }, 1);
  int periods = job->edge == RESPLINE_EDGE_WRAP ? 1 : 2;
  int period = periods * from;

  for (int j = 0; j < to; j++)
    for (int k = 0; k < period; k++)
      for (int wave = 0; 2 * wave < periods * MIN (from, to); wave++)
        *picture_at (matrix, fold (k, from, job->edge), j) +=
            (wave ? 2 : 1) * cos (2 * G_PI * wave * ((j + 0.5) * from / to - 0.5 - k) / period) /
            period;
  return matrix;
}

static Picture *
scale_rows_and_transpose (const Picture *source, const Picture *matrix)
{
  Picture *result = picture_new ((ResplineRect){ 0, 0, source->rect.height, matrix->rect.height },
                                 source->channels);

  for (int row = 0; row < source->rect.height; row++)
    for (int j = 0; j < matrix->rect.height; j++)
      for (int i = 0; i < source->rect.width; i++)
        for (int c = 0; c < source->channels; c++)
          picture_at (result, row, j)[c] +=
              *picture_at (matrix, i, j) * picture_at (source, i, row)[c];
  return result;
}

static Picture *
scale (const Job *job, const Picture *source)
{
  Picture *(*weigh) (const Job *, int, int) =
      g_str_equal (job->kernel, "sinc") ? weigh_axis_by_sinc : weigh_axis;
  g_autoptr (Picture) across = weigh (job, job->from.width, job->to.width);
  g_autoptr (Picture) down = weigh (job, job->from.height, job->to.height);
  g_autoptr (Picture) half_done = scale_rows_and_transpose (source, across);
  Picture *result = scale_rows_and_transpose (half_done, down);

  result->rect = job->to;
  return result;
}

/* Warps */

typedef struct
{
  double along[2];
} Point;

/* From the corner of the result's box to the corner of the source's. */
static Point
trace_back (const Job *job, double x, double y)
{
  const ResplineMatrix *m = &job->matrix;
  double determinant = m->xx * m->yy - m->xy * m->yx;
  double dx = job->to.x + x - m->x0;
  double dy = job->to.y + y - m->y0;

  return (Point){ { (m->yy * dx - m->xy * dy) / determinant - job->from.x,
                    (m->xx * dy - m->yx * dx) / determinant - job->from.y } };
}

static Picture *
warp (const Job *job, const Picture *source)
{
  g_autoptr (Scheme) scheme = scheme_new (job);
  Picture *result = picture_new (job->to, source->channels);

  for (int y = 0; y < job->to.height; y++)
    for (int x = 0; x < job->to.width; x++)
      {
        Point point = trace_back (job, x + 0.5, y + 0.5);
        g_autofree double *across = read_model (scheme, job->from.width, point.along[0] - 0.5);
        g_autofree double *down = read_model (scheme, job->from.height, point.along[1] - 0.5);

        for (int j = 0; j < job->from.height; j++)
          for (int i = 0; i < job->from.width; i++)
            for (int c = 0; c < source->channels; c++)
              picture_at (result, x, y)[c] += down[j] * across[i] * picture_at (source, i, j)[c];
      }
  return result;
}

Picture *
reference_run (const Job *job, const Picture *source)
{
  return job_is_warp (job) ? warp (job, source) : scale (job, source);
}

double
reference_tolerance (const Job *job)
{
  g_autoptr (Scheme) scheme = scheme_new (job);
  double gain = MAX (filter_get_gain (&scheme->before), filter_get_gain (&scheme->after));

  return FLOAT_TOLERANCE + FLT_EPSILON * gain * gain;
}

/* Coverage */

typedef struct
{
  int count;
  Point corners[8];
} Polygon;

/* Keeps the part where @side times the distance from @limit along @axis is not negative. */
static Polygon
polygon_clip (const Polygon *polygon, int axis, double limit, int side)
{
  Polygon kept = { 0 };

  for (int i = 0; i < polygon->count; i++)
    {
      const double *here = polygon->corners[i].along;
      const double *next = polygon->corners[(i + 1) % polygon->count].along;
      gboolean inside = side * (here[axis] - limit) >= 0;

      if (inside)
        kept.corners[kept.count++] = polygon->corners[i];
      if (inside != (side * (next[axis] - limit) >= 0))
        {
          double share = (limit - here[axis]) / (next[axis] - here[axis]);

          kept.corners[kept.count++] = (Point){ { here[0] + share * (next[0] - here[0]),
                                                  here[1] + share * (next[1] - here[1]) } };
        }
    }
  return kept;
}

static double
polygon_get_area (const Polygon *polygon)
{
  double twice = 0;

  for (int i = 0; i < polygon->count; i++)
    {
      const double *here = polygon->corners[i].along;
      const double *next = polygon->corners[(i + 1) % polygon->count].along;

      twice += here[0] * next[1] - here[1] * next[0];
    }
  return fabs (twice) / 2;
}

Picture *
reference_coverage (const Job *job)
{
  Picture *coverage = picture_new (job->to, 1);
  const int sides[] = { job->from.width, job->from.height };

  for (int y = 0; y < job->to.height; y++)
    for (int x = 0; x < job->to.width; x++)
      {
        Polygon pixel = { 4,
                          { trace_back (job, x, y), trace_back (job, x + 1, y),
                            trace_back (job, x + 1, y + 1), trace_back (job, x, y + 1) } };
        Polygon covered = pixel;

        for (int axis = 0; axis < 2; axis++)
          {
            covered = polygon_clip (&covered, axis, 0, 1);
            covered = polygon_clip (&covered, axis, sides[axis], -1);
          }
        *picture_at (coverage, x, y) = polygon_get_area (&covered) / polygon_get_area (&pixel);
      }
  return coverage;
}
