/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Theorem 3 and Corollary 3' of the 2003 paper, in both directions. */

#include "config.h"

#include "kernel/basis.h"
#include "kernel/families.h"
#include "kernel/private.h"

#include <glib/gi18n-lib.h>

gboolean
respline_class_check (const ResplineClass *klass, GError **error)
{
  if (klass->degree < 0 || klass->support < 1 || klass->regularity < -1 || klass->order < 0)
    return respline_refuse (
        error, RESPLINE_ERROR_INVALID,
        _ ("the degree and the order start at 0, the support at 1 and the regularity at "
           "-1"));
  if (klass->support > RESPLINE_MAX_SUPPORT)
    return respline_refuse (error, RESPLINE_ERROR_LIMIT,
                            _ ("a support of %d is past the limit of %d"), klass->support,
                            RESPLINE_MAX_SUPPORT);
  if (klass->degree > klass->support)
    return respline_refuse (
        error, RESPLINE_ERROR_UNSUPPORTED,
        _ ("the degree (%d) cannot exceed the support (%d), or the coefficients would no "
           "longer be free (N ≤ W)"),
        klass->degree, klass->support);
  if (klass->order > klass->support)
    return respline_refuse (error, RESPLINE_ERROR_NO_SUCH_KERNEL,
                            _ ("order %d needs a support of at least %d (L ≤ W)"), klass->order,
                            klass->order);
  if (klass->order > klass->degree + 1)
    return respline_refuse (error, RESPLINE_ERROR_NO_SUCH_KERNEL,
                            _ ("order %d needs a degree of at least %d (L ≤ N + 1)"), klass->order,
                            klass->order - 1);
  if (klass->regularity >= klass->degree)
    return respline_refuse (error, RESPLINE_ERROR_NO_SUCH_KERNEL,
                            _ ("the regularity (%d) must be below the degree (%d) (R < N)"),
                            klass->regularity, klass->degree);
  /* The paper's conditions let this one through, but its basis has no terms. */
  if (klass->regularity + 2 > klass->support)
    return respline_refuse (error, RESPLINE_ERROR_NO_SUCH_KERNEL,
                            _ ("regularity %d needs a support of at least %d (R + 2 ≤ W)"),
                            klass->regularity, klass->regularity + 2);
  return TRUE;
}

static void
append_terms (GArray *terms, ResplineTermKind kind, int l, int count)
{
  for (int k = 0; k < count; k++)
    {
      ResplineTerm term = { kind, k, l };

      g_array_append_val (terms, term);
    }
}

/* The plain B-splines come first, so that they are the terms that constraints settle. */
GArray *
respline_class_list_terms (const ResplineClass *klass)
{
  GArray *terms = g_array_new (FALSE, FALSE, sizeof (ResplineTerm));
  int last = klass->degree - MAX (klass->regularity + 1, klass->order);

  for (int l = 0; l <= last; l++)
    append_terms (terms, RESPLINE_TERM_SPLINE, l, klass->support - klass->degree + l);
  for (int l = 0; l <= klass->order - klass->regularity - 2; l++)
    append_terms (terms, RESPLINE_TERM_DERIVATIVE, l, klass->support - klass->order + 1);
  for (int l = 1; l <= last; l++)
    append_terms (terms, RESPLINE_TERM_GAMMA, l, klass->degree - klass->order - l + 1);
  return terms;
}

ResplinePiecewise *
respline_term_to_shape (const ResplineTerm *term, const ResplineClass *klass)
{
  ResplinePiecewise *shape =
      respline_piecewise_new (MAX (klass->support, klass->degree), klass->degree);
  g_autoptr (ResplinePiecewise) function = NULL;
  RESPLINE_RATIONAL (one);

  if (term->kind == RESPLINE_TERM_GAMMA)
    function = respline_family_gamma (term->l, klass->degree - klass->order - term->k,
                                      klass->order + term->k);
  else if (term->kind == RESPLINE_TERM_SPLINE)
    function = respline_piecewise_new_bspline (klass->degree - term->l, 0);
  else
    function = respline_piecewise_new_bspline (klass->order - 1, term->l);

  mpq_set_ui (one, 1, 1);
  respline_piecewise_add (shape, one, function, term->kind == RESPLINE_TERM_GAMMA ? 0 : term->k);
  return shape;
}

char *
respline_term_to_string (const ResplineTerm *term, const ResplineClass *klass)
{
  g_autofree char *place = term->k ? g_strdup_printf ("x - %d", term->k) : g_strdup ("x");
  int boxes = klass->order + term->k;

  if (term->kind == RESPLINE_TERM_SPLINE)
    return g_strdup_printf ("β%d(%s)", klass->degree - term->l, place);
  if (term->kind == RESPLINE_TERM_DERIVATIVE && term->l == 0)
    return g_strdup_printf ("β%d(%s)", klass->order - 1, place);
  if (term->kind == RESPLINE_TERM_DERIVATIVE)
    return g_strdup_printf ("D%d β%d(%s)", term->l, klass->order - 1, place);
  if (boxes == 0)
    return g_strdup_printf ("γ%d,%d(x)", term->l, klass->degree);
  return g_strdup_printf ("(β%d * γ%d,%d)(x)", boxes - 1, term->l, klass->degree - boxes);
}

/* How often a term counts in the symmetric basis: twice with its mirror image, once when it is its
 * own, and not at all when the other terms already give it. */
static int
symmetric_copies (const ResplineTerm *term, const ResplineClass *klass)
{
  if (term->kind == RESPLINE_TERM_GAMMA)
    return (klass->degree - klass->order - term->k - term->l) % 2 ? 2 : 0;

  gboolean is_spline = term->kind == RESPLINE_TERM_SPLINE;
  int width = is_spline ? klass->degree - term->l + 1 : klass->order;
  int mirrored = klass->support - width - term->k;

  if (term->k == mirrored)
    return is_spline || term->l % 2 == 0;
  return term->k < mirrored ? 2 : 0;
}

static void
add_direction (ResplineFlat *flat, const ResplineTerm *term, const ResplineClass *klass)
{
  int copies = symmetric_copies (term, klass);

  if (copies == 0)
    return;

  g_autoptr (ResplinePiecewise) shape = respline_term_to_shape (term, klass);
  g_ptr_array_add (flat->directions,
                   copies == 1 ? g_steal_pointer (&shape) : respline_piecewise_symmetrize (shape));
  g_array_append_val (flat->terms, *term);
}

/* Unit area, and then zeros at the integers. The origin is still zero. */
static ResplineRationals *
write_constraints (const ResplineFlat *flat, int zeros)
{
  int count = respline_flat_dimension (flat);
  ResplineRationals *equations = respline_rationals_new (1 + zeros, count + 1);

  mpq_set_si (respline_rationals_at (equations, 0, count), -1, 1);
  for (int column = 0; column < count; column++)
    {
      const ResplinePiecewise *direction = respline_flat_column (flat, column);
      g_autoptr (ResplineRationals) samples = respline_piecewise_samples (direction);

      respline_piecewise_moment (respline_rationals_at (equations, 0, column), direction, 0);
      for (int k = 1; k <= zeros; k++)
        mpq_set (respline_rationals_at (equations, k, column), samples->cells[k]);
    }
  return equations;
}

ResplineFlat *
respline_flat_new (const ResplineClass *klass, gboolean interpolating)
{
  g_autoptr (GArray) terms = respline_class_list_terms (klass);
  g_autoptr (ResplineFlat) flat = g_new (ResplineFlat, 1);

  flat->origin = respline_piecewise_new (klass->support, klass->degree);
  flat->directions = g_ptr_array_new_with_free_func ((GDestroyNotify) respline_rationals_free);
  flat->terms = g_array_new (FALSE, FALSE, sizeof (ResplineTerm));
  for (guint i = 0; i < terms->len; i++)
    add_direction (flat, &g_array_index (terms, ResplineTerm, i), klass);

  g_autoptr (ResplineRationals) equations =
      write_constraints (flat, interpolating ? klass->support / 2 : 0);
  return respline_flat_restrict (flat, equations) ? g_steal_pointer (&flat) : NULL;
}

/* Without a prefilter some member always exists at regularity -1, as Lagrange's kernels show. */
static int
find_interpolating_regularity (ResplineClass klass)
{
  while (--klass.regularity > -1)
    {
      g_autoptr (ResplineFlat) flat = respline_flat_new (&klass, TRUE);

      if (flat)
        break;
    }
  return klass.regularity;
}

ResplineFlat *
respline_flat_new_checked (const ResplineClass *klass, gboolean interpolating, GError **error)
{
  if (!respline_class_check (klass, error))
    return NULL;

  /* Any member plus its mirror image is symmetric, so only interpolation can ask too much. */
  ResplineFlat *flat = respline_flat_new (klass, interpolating);

  if (!flat)
    respline_refuse (
        error, RESPLINE_ERROR_NO_SUCH_KERNEL,
        _ ("no kernel with these properties is interpolating; allow a prefilter, or lower the "
           "regularity to %d"),
        find_interpolating_regularity (*klass));
  return flat;
}

static gpointer
copy_direction (gconstpointer direction, gpointer unused)
{
  return respline_rationals_copy (direction);
}

ResplineFlat *
respline_flat_copy (const ResplineFlat *flat)
{
  ResplineFlat *copy = g_new (ResplineFlat, 1);

  copy->origin = respline_rationals_copy (flat->origin);
  copy->directions = g_ptr_array_copy (flat->directions, copy_direction, NULL);
  copy->terms = g_array_copy (flat->terms);
  return copy;
}

void
respline_flat_free (ResplineFlat *flat)
{
  respline_rationals_free (flat->origin);
  g_ptr_array_unref (flat->directions);
  g_array_unref (flat->terms);
  g_free (flat);
}

gboolean
respline_flat_restrict (ResplineFlat *flat, ResplineRationals *equations)
{
  g_autofree int *pivots = g_new (int, equations->rows);
  int rank = respline_rationals_reduce (equations, pivots);
  RESPLINE_RATIONAL (weight);

  for (int row = 0; row < rank; row++)
    for (int column = pivots[row] + 1; column < equations->columns; column++)
      {
        mpq_neg (weight, respline_rationals_at (equations, row, column));
        respline_piecewise_add (respline_flat_column (flat, column), weight,
                                respline_flat_column (flat, pivots[row]), 0);
      }
  for (int row = rank - 1; row >= 0; row--)
    {
      g_ptr_array_remove_index (flat->directions, pivots[row]);
      g_array_remove_index (flat->terms, pivots[row]);
    }
  return rank >= 0;
}

ResplinePiecewise *
respline_flat_get_member (const ResplineFlat *flat, const ResplineRationals *weights)
{
  ResplinePiecewise *member = respline_rationals_copy (flat->origin);

  for (int i = 0; i < respline_flat_dimension (flat); i++)
    respline_piecewise_add (member, weights->cells[i], respline_flat_column (flat, i), 0);
  return member;
}

/* The weights with which independent @shapes add up to @sum, from the first @count cells. */
static ResplineRationals *
find_weights (const GPtrArray *shapes, const ResplinePiecewise *sum, int count)
{
  int unknowns = (int) shapes->len;
  g_autoptr (ResplineRationals) equations = respline_rationals_new (count, unknowns + 1);
  g_autofree int *pivots = g_new (int, count);
  ResplineRationals *weights = respline_rationals_new (1, unknowns);

  for (int column = 0; column <= unknowns; column++)
    {
      const ResplinePiecewise *shape = column < unknowns ? shapes->pdata[column] : sum;

      for (int i = 0; i < MIN (count, shape->rows * shape->columns); i++)
        mpq_set (respline_rationals_at (equations, i, column), shape->cells[i]);
    }

  int rank = respline_rationals_reduce (equations, pivots);

  g_assert (rank == unknowns);
  for (int i = 0; i < rank; i++)
    mpq_set (weights->cells[i], respline_rationals_at (equations, i, unknowns));
  return weights;
}

ResplineRationals *
respline_flat_locate (const ResplineFlat *flat, const ResplinePiecewise *member)
{
  g_autoptr (ResplinePiecewise) offset = respline_rationals_copy (member);
  RESPLINE_RATIONAL (minus_one);

  mpq_set_si (minus_one, -1, 1);
  respline_piecewise_add (offset, minus_one, flat->origin, 0);
  /* The right half repeats the left. */
  return find_weights (flat->directions, offset, (offset->rows + 1) / 2 * offset->columns);
}

GArray *
respline_class_list_free_terms (const ResplineClass *klass, gboolean interpolating, GError **error)
{
  g_autoptr (ResplineFlat) flat = respline_flat_new_checked (klass, interpolating, error);

  return flat ? g_array_ref (flat->terms) : NULL;
}

gboolean
respline_kernel_get_class (const ResplineKernel *kernel, ResplineClass *klass)
{
  *klass = (ResplineClass){ kernel->pieces.degree, kernel->pieces.support, kernel->regularity,
                            kernel->order };
  return respline_kernel_is_polynomial (kernel);
}

GStrv
respline_kernel_decompose (const ResplineKernel *kernel)
{
  ResplineClass klass;

  if (!respline_kernel_get_class (kernel, &klass))
    return NULL;

  g_autoptr (GArray) terms = respline_class_list_terms (&klass);
  g_autoptr (GPtrArray) shapes =
      g_ptr_array_new_with_free_func ((GDestroyNotify) respline_rationals_free);

  for (guint i = 0; i < terms->len; i++)
    g_ptr_array_add (shapes,
                     respline_term_to_shape (&g_array_index (terms, ResplineTerm, i), &klass));

  g_autoptr (ResplineRationals) weights = find_weights (
      shapes, kernel->shape, (MAX (klass.support, klass.degree) + 1) * (klass.degree + 1));
  return respline_rationals_to_strings (weights);
}

char *
respline_kernel_to_design (const ResplineKernel *kernel)
{
  ResplineClass klass;

  if (!respline_kernel_get_class (kernel, &klass) || !respline_class_check (&klass, NULL))
    return NULL;

  g_autoptr (ResplineFlat) flat = respline_flat_new (&klass, FALSE);
  g_autoptr (ResplineRationals) weights = respline_flat_locate (flat, kernel->shape);
  g_auto (GStrv) strings = respline_rationals_to_strings (weights);
  g_autofree char *list = g_strjoinv (",", strings);

  return g_strdup_printf ("design:%d,%d,%d,%d%s%s", klass.degree, klass.support, klass.regularity,
                          klass.order, *list ? ":free=" : "", list);
}
