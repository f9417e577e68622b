/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The named kernels. */

#include "config.h"

#include "kernel/families.h"
#include "kernel/private.h"

#include <glib/gi18n-lib.h>

/* weight times that derivative of the B-spline of that degree. */
typedef struct
{
  const char *weight;
  int degree;
  int derivative;
} Term;

#define MAX_TERMS 3

typedef struct
{
  ResplineKernelEntry entry;
  ResplinePiecewise *(*family) (int parameter);
  int parameter;
  gboolean prefers_convolve;
  /* Without a family: the support is the parameter, and the kernel is the mean of the sum of these
   * terms and its mirror image. */
  Term terms[MAX_TERMS];
} Recipe;

static ResplinePiecewise *
bspline (int degree)
{
  return respline_piecewise_new_bspline (degree, 0);
}

/* Blu, Thévenaz and Unser 2003, section V-E. */
static ResplinePiecewise *
www3 (int support)
{
  g_autoptr (ResplinePiecewise) gamma = respline_family_gamma (1, 2, 1);
  g_autoptr (ResplinePiecewise) quadratic = bspline (2);
  g_autoptr (ResplinePiecewise) half = respline_piecewise_new (support, support);
  RESPLINE_RATIONAL (weight);

  mpq_set_si (weight, -2, 1);
  respline_piecewise_add (half, weight, gamma, 0);
  mpq_set_si (weight, 5, 2);
  respline_piecewise_add (half, weight, quadratic, 0);
  return respline_piecewise_symmetrize (half);
}

#define BSPLINES N_ ("B-splines")
#define OMOMS N_ ("Optimal MOMS")
#define SOMOMS N_ ("Smooth MOMS")
#define IMOMS N_ ("Interpolating MOMS")
#define CLASSIC N_ ("Classic kernels")

/* Saved files hold the ids: give a new kernel the next free one, wherever it stands here. */
/* clang-format off */
static const Recipe recipes[] = {
  { { 1, "bspline0", N_ ("Box (B-spline 0)"), BSPLINES }, bspline, .parameter = 0 },
  { { 2, "bspline1", N_ ("Linear (B-spline 1)"), BSPLINES }, bspline, .parameter = 1 },
  { { 3, "bspline2", N_ ("B-spline 2"), BSPLINES }, bspline, .parameter = 2 },
  { { 4, "bspline3", N_ ("B-spline 3"), BSPLINES }, bspline, .parameter = 3 },
  { { 5, "bspline4", N_ ("B-spline 4"), BSPLINES }, bspline, .parameter = 4 },
  { { 6, "bspline5", N_ ("B-spline 5"), BSPLINES }, bspline, .parameter = 5 },
  { { 7, "bspline6", N_ ("B-spline 6"), BSPLINES }, bspline, .parameter = 6 },
  { { 8, "bspline7", N_ ("B-spline 7"), BSPLINES }, bspline, .parameter = 7 },
  { { 9, "omoms2", N_ ("O-MOMS 2"), OMOMS }, respline_family_omoms, .parameter = 2 },
  { { 10, "omoms3", N_ ("O-MOMS 3"), OMOMS }, respline_family_omoms, .parameter = 3 },
  { { 11, "omoms4", N_ ("O-MOMS 4"), OMOMS }, respline_family_omoms, .parameter = 4 },
  { { 12, "omoms5", N_ ("O-MOMS 5"), OMOMS }, respline_family_omoms, .parameter = 5 },
  { { 13, "omoms6", N_ ("O-MOMS 6"), OMOMS }, respline_family_omoms, .parameter = 6 },
  { { 14, "omoms7", N_ ("O-MOMS 7"), OMOMS }, respline_family_omoms, .parameter = 7 },
  /* The simplest fraction by the weight that design:3,4,0,4:band=0.65 finds, 0.0332. */
  { { 28, "tmoms3", N_ ("Tuned MOMS 3"), OMOMS }, .parameter = 4,
    .terms = { { "1", 3, 0 }, { "1/30", 3, 2 } } },
  { { 15, "somoms4", N_ ("SO-MOMS 4"), SOMOMS }, .parameter = 5,
    .terms = { { "1", 4, 0 }, { "1/40", 4, 2 } } },
  { { 16, "somoms5", N_ ("SO-MOMS 5"), SOMOMS }, .parameter = 6,
    .terms = { { "1", 5, 0 }, { "5/198", 5, 2 } } },
  { { 17, "imoms2", N_ ("I-MOMS 2"), IMOMS }, respline_family_imoms, .parameter = 2 },
  { { 18, "imoms3", N_ ("I-MOMS 3"), IMOMS }, respline_family_imoms, .parameter = 3 },
  { { 19, "imoms4", N_ ("I-MOMS 4"), IMOMS }, respline_family_imoms, .parameter = 4 },
  { { 20, "imoms5", N_ ("I-MOMS 5"), IMOMS }, respline_family_imoms, .parameter = 5 },
  { { 21, "keys", N_ ("Keys (Catmull-Rom)"), CLASSIC }, .parameter = 4,
    .terms = { { "3", 3, 0 }, { "-2", 2, 0 } } },
  { { 22, "dodgson", N_ ("Dodgson"), CLASSIC }, .parameter = 3,
    .terms = { { "2", 2, 0 }, { "-1", 1, 0 } } },
  /* Translators: German is a person's name, not the language. */
  { { 23, "german", N_ ("German’s quartic"), CLASSIC }, .parameter = 6,
    .terms = { { "1", 4, 0 }, { "-3/2", 4, 1 }, { "5/12", 4, 2 } } },
  { { 24, "www3", N_ ("WWW 3"), CLASSIC }, www3, .parameter = 3 },
  /* B = C = 1/3: a third of the B-spline and two thirds of Keys' cubic. */
  { { 25, "mitchell", N_ ("Mitchell"), CLASSIC }, .parameter = 4, .prefers_convolve = TRUE,
    .terms = { { "7/3", 3, 0 }, { "-4/3", 2, 0 } } },
  { { 26, "lanczos3", N_ ("Lanczos 3"), CLASSIC }, respline_family_lanczos, .parameter = 3,
    .prefers_convolve = TRUE },
  { { 27, "sinc", N_ ("Sinc (scaling only)"), CLASSIC }, .parameter = 0 },
};
/* clang-format on */

const ResplineKernelEntry *
respline_catalogue_get (int index)
{
  return index >= 0 && index < (int) G_N_ELEMENTS (recipes) ? &recipes[index].entry : NULL;
}

static ResplinePiecewise *
sum_terms (const Recipe *recipe)
{
  g_autoptr (ResplinePiecewise) half =
      respline_piecewise_new (recipe->parameter, recipe->terms[0].degree);
  RESPLINE_RATIONAL (weight);

  for (const Term *term = recipe->terms; term < recipe->terms + MAX_TERMS && term->weight; term++)
    {
      g_autoptr (ResplinePiecewise) shape =
          respline_piecewise_new_bspline (term->degree, term->derivative);

      mpq_set_str (weight, term->weight, 10);
      mpq_div_2exp (weight, weight, 1);
      respline_piecewise_add (half, weight, shape, 0);
    }
  return respline_piecewise_symmetrize (half);
}

static ResplineKernel *
new_sinc (const char *name, GError **error)
{
#ifdef HAVE_FFTW
  return respline_kernel_new_from_shape (name, NULL);
#else
  g_set_error_literal (error, RESPLINE_ERROR, RESPLINE_ERROR_UNSUPPORTED,
                       _ ("it was not built, as it needs FFTW"));
  return NULL;
#endif
}

static ResplineKernel *
follow_recipe (const Recipe *recipe, GError **error)
{
  if (!recipe->family && !recipe->terms[0].weight)
    return new_sinc (recipe->entry.name, error);

  g_autoptr (ResplinePiecewise) shape =
      recipe->family ? recipe->family (recipe->parameter) : sum_terms (recipe);
  ResplineKernel *kernel = respline_kernel_new_from_shape (recipe->entry.name, shape);

  kernel->prefers_convolve = recipe->prefers_convolve;
  if (recipe->family == respline_family_lanczos)
    {
      /* Both of its factors vanish at its ends, so the slope is continuous; the fit's is nearly. */
      kernel->is_fit = TRUE;
      kernel->regularity = 1;
    }
  return kernel;
}

ResplineKernel *
respline_kernel_new_from_catalogue (const char *name, GError **error)
{
  for (size_t i = 0; i < G_N_ELEMENTS (recipes); i++)
    if (g_str_equal (name, recipes[i].entry.name))
      return follow_recipe (&recipes[i], error);

  g_set_error_literal (error, RESPLINE_ERROR, RESPLINE_ERROR_INVALID,
                       _ ("there is no kernel of that name; “respline kernel” lists them"));
  return NULL;
}
