/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The kernel with the least interpolation error over a band.
 *
 * Interpolating the wave e^(jωx) gives, at the phase t between two samples, that wave times
 *
 *   (the sum over k of kernel(t - k) e^(-jω(t - k))) / b(ω),
 *
 * where b is the transform of the kernel's samples. The error kernel E(ω) is the mean over t of the
 * squared distance of this from 1. So its integral is a sum of squares of ratios of linear
 * functions of the kernel, which the Levenberg-Marquardt method makes least. */

#include "kernel/choose.h"
#include "kernel/least-squares.h"
#include "kernel/private.h"
#include "kernel/quadrature.h"

#include <math.h>
#include <string.h>

#define MAX_FREQUENCIES 32
#define MAX_PHASES 16

/* The best kernel for a band may need a prefilter of enormous gain outside it. So the search pays a
 * penalty wherever b leaves these bounds, at this many frequencies up to Nyquist. */
#define GUARDS 65
#define FLOOR 4e-3
#define CEILING 2.0

/* Errors below this are the rounding of the sums themselves. */
#define PERFECT 1e-28

/* Multiplications that the search may spend, which bounds its time in the largest classes. */
#define BUDGET 6e8
#define MAX_STEPS 300

#define MAX_DECIMALS 30

/* A profile holds the linear functions of one kernel: for each frequency the `errors` numerators,
 * then b at each frequency, then b at each guard. */
typedef struct
{
  int frequencies;
  int phases;
  int errors;   /* for each frequency: two for each phase */
  int length;   /* of a profile */
  int rows;     /* residuals: the errors and the guards */
  int unknowns; /* the dimension of the flat */
  double frequency[MAX_FREQUENCIES], frequency_weight[MAX_FREQUENCIES];
  double phase[MAX_PHASES], phase_weight[MAX_PHASES];
  double *profiles; /* of each direction, scaled by `scales`, and then of the start */
  double *scales;
  double floor, ceiling;
  double penalty;
  double spent;
} Problem;

static int
prefilter_index (const Problem *problem, int frequency)
{
  return problem->frequencies * problem->errors + frequency;
}

/* For each frequency and each of the errors, the weights of the kernel's values at that phase. */
static double *
tabulate_waves (const Problem *problem, int support)
{
  double *waves = g_new (double, (size_t) problem->frequencies * problem->errors * support);
  double *wave = waves;

  for (int f = 0; f < problem->frequencies; f++)
    for (int error = 0; error < problem->errors; error++)
      for (int piece = 0; piece < support; piece++)
        {
          double x = piece + problem->phase[error / 2] - support / 2.0;

          *wave++ = error % 2 ? sin (problem->frequency[f] * x) : cos (problem->frequency[f] * x);
        }
  return waves;
}

static void
fill_profile (const Problem *problem, const double *waves, const ResplinePiecewise *shape,
              double *profile)
{
  g_autoptr (ResplineKernel) kernel = respline_kernel_new_from_shape (NULL, shape);
  ResplineSequence samples = respline_kernel_samples (kernel);
  int support = respline_piecewise_support (shape);
  double values[MAX_PHASES][RESPLINE_MAX_SUPPORT];
  double *prefilter = profile + prefilter_index (problem, 0);

  for (int p = 0; p < problem->phases; p++)
    for (int piece = 0; piece < support; piece++)
      values[p][piece] =
          respline_kernel_evaluate (kernel, piece + problem->phase[p] - support / 2.0);

  for (int f = 0; f < problem->frequencies; f++)
    {
      prefilter[f] = respline_sequence_response (&samples, problem->frequency[f]);
      for (int error = 0; error < problem->errors; error++, waves += support)
        *profile++ =
            sqrt (problem->frequency_weight[f] * problem->phase_weight[error / 2]) *
            (respline_dot (values[error / 2], waves, support) - (error % 2 ? 0 : prefilter[f]));
    }
  for (int guard = 0; guard < GUARDS; guard++)
    prefilter[problem->frequencies + guard] =
        respline_sequence_response (&samples, G_PI * guard / (GUARDS - 1));
}

static double *
get_profile (const Problem *problem, int column)
{
  return problem->profiles + (size_t) column * problem->length;
}

static void
choose_nodes (Problem *problem, const ResplinePiecewise *shape, double band)
{
  double nodes[2 * MAX_FREQUENCIES];
  double weights[2 * MAX_FREQUENCIES];

  /* The error is even in the frequency, and about the middle phase: half of each rule will do. */
  problem->frequencies = MAX_FREQUENCIES;
  respline_gauss_rule (2 * problem->frequencies, nodes, weights);
  for (int f = 0; f < problem->frequencies; f++)
    {
      problem->frequency[f] = G_PI * band * (1 - 2 * nodes[f]);
      problem->frequency_weight[f] = 2 * weights[f];
    }

  problem->phases = MAX (5, respline_piecewise_degree (shape) / 2 + 2);
  respline_gauss_rule (2 * problem->phases, nodes, weights);
  for (int p = 0; p < problem->phases; p++)
    {
      problem->phase[p] = nodes[p];
      problem->phase_weight[p] = 2 * weights[p];
    }
}

static void
set_up (Problem *problem, const ResplineFlat *flat, const ResplinePiecewise *start, double band)
{
  choose_nodes (problem, start, band);
  problem->errors = 2 * problem->phases;
  problem->rows = problem->frequencies * problem->errors + GUARDS;
  problem->length = problem->rows + problem->frequencies;
  problem->unknowns = respline_flat_dimension (flat);
  problem->profiles = g_new (double, (size_t) problem->length *(problem->unknowns + 1));
  problem->scales = g_new (double, problem->unknowns);

  g_autofree double *waves = tabulate_waves (problem, respline_piecewise_support (start));

  for (int i = 0; i < problem->unknowns; i++)
    {
      double *profile = get_profile (problem, i);

      fill_profile (problem, waves, respline_flat_column (flat, i), profile);
      problem->scales[i] = 1 / sqrt (respline_dot (profile, profile, problem->length));
      for (int j = 0; j < problem->length; j++)
        profile[j] *= problem->scales[i];
    }

  double *profile = get_profile (problem, problem->unknowns);

  fill_profile (problem, waves, start, profile);
  problem->floor = FLOOR;
  problem->ceiling = CEILING;
  for (int i = problem->length - GUARDS; i < problem->length; i++)
    {
      problem->floor = MIN (problem->floor, profile[i] / 2);
      problem->ceiling = MAX (problem->ceiling, profile[i]);
    }
}

/* A kernel, by its distance from the start. */
typedef struct
{
  double *offsets;
  double *profile;
  double *residuals;
  double error;
} Point;

static Point *
point_new (const Problem *problem)
{
  int count = problem->unknowns + problem->length + problem->rows;
  Point *point = g_malloc0 (sizeof *point + count * sizeof (double));

  point->offsets = (double *) (point + 1);
  point->profile = point->offsets + problem->unknowns;
  point->residuals = point->profile + problem->length;
  return point;
}

/* The bound that @response has passed, or 0. */
static double
passed_bound (const Problem *problem, double response)
{
  if (response < problem->floor)
    return problem->floor;
  return response > problem->ceiling ? problem->ceiling : 0;
}

/* Brings the rest of @point up to date with its offsets. */
static void
measure (const Problem *problem, Point *point)
{
  const double *prefilter = point->profile + prefilter_index (problem, 0);
  int errors = problem->rows - GUARDS;

  memcpy (point->profile, get_profile (problem, problem->unknowns),
          problem->length * sizeof (double));
  for (int i = 0; i < problem->unknowns; i++)
    respline_add_scaled (point->profile, point->offsets[i], get_profile (problem, i),
                         problem->length);

  for (int row = 0; row < errors; row++)
    point->residuals[row] = point->profile[row] / prefilter[row / problem->errors];
  for (int guard = 0; guard < GUARDS; guard++)
    {
      double response = prefilter[problem->frequencies + guard];
      double bound = passed_bound (problem, response);

      point->residuals[errors + guard] = bound > 0 ? problem->penalty * (response / bound - 1) : 0;
    }
  point->error = respline_dot (point->residuals, point->residuals, problem->rows);

  for (int i = 0; i < problem->frequencies + GUARDS; i++)
    if (!(prefilter[i] > problem->floor / 2))
      point->error = INFINITY;
}

/* The slopes of the residuals along each direction, and then the residuals. */
static void
linearize (const Problem *problem, const Point *point, double *matrix)
{
  const double *prefilter = point->profile + prefilter_index (problem, 0);
  int errors = problem->rows - GUARDS;

  for (int i = 0; i < problem->unknowns; i++, matrix += problem->rows)
    {
      const double *direction = get_profile (problem, i);
      const double *change = direction + prefilter_index (problem, 0);

      for (int f = 0, row = 0; f < problem->frequencies; f++)
        for (int error = 0; error < problem->errors; error++, row++)
          matrix[row] = (direction[row] - point->residuals[row] * change[f]) / prefilter[f];
      for (int guard = 0; guard < GUARDS; guard++)
        {
          double bound = passed_bound (problem, prefilter[problem->frequencies + guard]);

          matrix[errors + guard] =
              bound > 0 ? problem->penalty * change[problem->frequencies + guard] / bound : 0;
        }
    }
  memcpy (matrix, point->residuals, problem->rows * sizeof *matrix);
}

/* The next point downhill, or NULL at the bottom. @damping is relative to the residuals' length. */
static Point *
take_step (Problem *problem, const Point *from, double *damping)
{
  int columns = problem->unknowns + 1;
  double length = sqrt (from->error);
  g_autofree double *matrix = g_new (double, (size_t) problem->rows *columns);
  g_autofree Point *trial = point_new (problem);

  linearize (problem, from, matrix);
  respline_triangulate (matrix, problem->rows, columns);
  problem->spent += (double) problem->rows * columns * columns;

  while (*damping * length < 1e3)
    {
      respline_solve_damped (matrix, problem->rows, columns, *damping * length + 1e-15,
                             trial->offsets);
      problem->spent += 2.0 * columns * columns * columns;
      respline_add_scaled (trial->offsets, 1, from->offsets, problem->unknowns);
      measure (problem, trial);
      if (trial->error < from->error * (1 - 1e-11))
        {
          *damping /= 8;
          return g_steal_pointer (&trial);
        }
      *damping *= 4;
    }
  return NULL;
}

/* Every point on the way, from the start. */
static GPtrArray *
descend (Problem *problem)
{
  GPtrArray *path = g_ptr_array_new_with_free_func (g_free);
  Point *point = point_new (problem);
  double damping = 1e-3;

  measure (problem, point);
  for (; point; point = take_step (problem, point, &damping))
    {
      g_ptr_array_add (path, point);
      if (path->len == MAX_STEPS || problem->spent > BUDGET || point->error < PERFECT)
        break;

      /* Sinking to half the floor then costs a quarter of the error, however small that is. */
      problem->penalty = sqrt (point->error);
      measure (problem, point);
    }
  return path;
}

/* Rounds the weights of @best to that many decimals; @rounded gets the same kernel. */
static ResplineRationals *
round_weights (const Problem *problem, const ResplineRationals *start, const Point *best,
               int decimals, Point *rounded)
{
  ResplineRationals *weights = respline_rationals_new (1, problem->unknowns);
  RESPLINE_RATIONAL (unit);
  RESPLINE_RATIONAL (offset);

  mpz_ui_pow_ui (mpq_numref (unit), 10, decimals);
  for (int i = 0; i < problem->unknowns; i++)
    {
      mpq_ptr weight = weights->cells[i];

      mpq_set_d (weight, best->offsets[i] * problem->scales[i]);
      mpq_add (weight, weight, start->cells[i]);
      mpq_mul (weight, weight, unit);
      mpq_set_ui (offset, 1, 2);
      mpq_add (weight, weight, offset);
      mpz_fdiv_q (mpq_numref (weight), mpq_numref (weight), mpq_denref (weight));
      mpz_set_ui (mpq_denref (weight), 1);
      mpq_div (weight, weight, unit);

      mpq_sub (offset, weight, start->cells[i]);
      rounded->offsets[i] = mpq_get_d (offset) / problem->scales[i];
    }
  measure (problem, rounded);
  return weights;
}

/* The fewest decimals that cost nothing keep the fractions readable. */
static ResplinePiecewise *
make_exact (const Problem *problem, const ResplineFlat *flat, const ResplineRationals *start,
            Point *point)
{
  g_autofree Point *rounded = point_new (problem);

  measure (problem, point);
  for (int decimals = 1;; decimals++)
    {
      g_autoptr (ResplineRationals) weights =
          round_weights (problem, start, point, decimals, rounded);

      if (rounded->error <= point->error * (1 + 1e-7) + PERFECT / 100 || decimals == MAX_DECIMALS)
        return respline_flat_get_member (flat, weights);
    }
}

/* A band that reaches Nyquist asks for ever sharper filters, so the path may leave the stable
 * kernels. Its end is tried first, and then bisection finds where it left them. */
static ResplinePiecewise *
find_last_stable (const Problem *problem, const ResplineFlat *flat, const ResplinePiecewise *start,
                  const GPtrArray *path)
{
  g_autoptr (ResplineRationals) weights = respline_flat_locate (flat, start);
  ResplinePiecewise *best = respline_rationals_copy (start);
  guint stable = 0;
  guint unstable = path->len;

  for (guint step = unstable - 1; step > stable; step = (stable + unstable) / 2)
    {
      g_autoptr (ResplinePiecewise) shape = make_exact (problem, flat, weights, path->pdata[step]);

      if (isinf (respline_shape_get_gain (shape)))
        unstable = step;
      else
        {
          stable = step;
          respline_rationals_free (best);
          best = g_steal_pointer (&shape);
        }
    }
  return best;
}

ResplinePiecewise *
respline_choose_for_band (const ResplineFlat *flat, const ResplinePiecewise *start, double band)
{
  if (respline_flat_dimension (flat) == 0)
    return respline_rationals_copy (start);

  Problem problem = { 0 };

  set_up (&problem, flat, start, band);

  g_autoptr (GPtrArray) path = descend (&problem);
  ResplinePiecewise *shape = find_last_stable (&problem, flat, start, path);

  g_free (problem.profiles);
  g_free (problem.scales);
  return shape;
}
