/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "kernel/choose.h"
#include "kernel/private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define NAMED_TERMS 8

/* Where the designer has a choice, it keeps the filters short enough for every method. */
#define SAFE_POLE 0.95

static char *
list_terms (const GArray *terms, const ResplineClass *klass)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < MIN (terms->len, NAMED_TERMS); i++)
    {
      g_autofree char *formula =
          respline_term_to_string (&g_array_index (terms, ResplineTerm, i), klass);

      g_string_append_printf (list, "%s%s", i ? "; " : "", formula);
    }
  if (terms->len > NAMED_TERMS)
    g_string_append (list, "; …");
  return g_string_free (list, FALSE);
}

static ResplinePiecewise *
choose_by_weights (const ResplineDesign *design, const ResplineFlat *flat, GError **error)
{
  int count = respline_flat_dimension (flat);

  if (design->weights->columns == count)
    return respline_flat_get_member (flat, design->weights);

  g_autofree char *list = list_terms (flat->terms, &design->klass);

  if (count == 0)
    respline_refuse (error, RESPLINE_ERROR_INVALID,
                     _ ("only one kernel has these properties, so no coefficient is free"));
  else
    respline_refuse (error, RESPLINE_ERROR_INVALID,
                     g_dngettext (GETTEXT_PACKAGE, "free= takes %d number here, the weight of %s",
                                  "free= takes %d numbers here, the weights of %s", count),
                     count, list);
  return NULL;
}

double
respline_shape_get_gain (const ResplinePiecewise *shape)
{
  g_autoptr (ResplineKernel) kernel = respline_kernel_new_from_shape (NULL, shape);
  ResplineSequence samples = respline_kernel_samples (kernel);
  double least;
  double greatest;

  respline_sequence_range (&samples, &least, &greatest);
  return respline_kernel_check_stability (kernel, SAFE_POLE, NULL) ? greatest / least : INFINITY;
}

static ResplinePiecewise *
choose_by_band (const ResplineDesign *design, const ResplineFlat *flat)
{
  g_autoptr (ResplinePiecewise) start =
      respline_choose_least_constant (&design->klass, design->interpolating);

  if (isinf (respline_shape_get_gain (start)))
    {
      ResplinePiecewise *direct = respline_choose_least_constant (&design->klass, TRUE);

      if (!direct)
        return g_steal_pointer (&start);

      respline_rationals_free (start);
      start = direct;
    }
  return respline_choose_for_band (flat, start, design->band);
}

ResplinePiecewise *
respline_design_choose (const ResplineDesign *design, GError **error)
{
  if (!respline_class_check (&design->klass, error))
    return NULL;

  if (!design->weights && design->band == 0)
    {
      ResplinePiecewise *shape =
          respline_choose_least_constant (&design->klass, design->interpolating);

      if (shape)
        return shape;
    }

  g_autoptr (ResplineFlat) flat =
      respline_flat_new_checked (&design->klass, design->interpolating, error);

  if (!flat)
    return NULL;
  return design->weights ? choose_by_weights (design, flat, error) : choose_by_band (design, flat);
}
