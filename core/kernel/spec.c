/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Kernel strings. */

#include "config.h"

#include "kernel/choose.h"
#include "kernel/families.h"
#include "kernel/private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* These bound the time that exact arithmetic can take. */
#define MAX_LENGTH 32768
#define MAX_BITS 1024
#define MAX_EXPONENT 300

/* How much of the user's text a message repeats. */
#define QUOTED_CHARACTERS 60

#define DIGITS "0123456789"

static char *
quote (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *start =
      g_utf8_substring (valid, 0, MIN (g_utf8_strlen (valid, -1), QUOTED_CHARACTERS));

  for (char *c = start; *c; c++)
    if (g_ascii_iscntrl (*c))
      *c = '?';
  return g_strconcat (start, strlen (start) < strlen (valid) ? "…" : "", NULL);
}

/* @format has a %s for @text. */
static gboolean
refuse_text (GError **error, const char *format, const char *text)
{
  g_autofree char *quoted = quote (text);

  return respline_refuse (error, RESPLINE_ERROR_INVALID, format, quoted);
}

static GStrv
split (const char *text, const char *separator)
{
  GStrv parts = g_strsplit (text, separator, -1);

  for (GStrv part = parts; *part; part++)
    g_strstrip (*part);
  return parts;
}

/* Appends the digits at @text to @number. Returns how many there were. */
static int
read_digits (const char **text, mpz_ptr number)
{
  int count = (int) strspn (*text, DIGITS);

  for (int i = 0; i < count; i++)
    {
      mpz_mul_ui (number, number, 10);
      mpz_add_ui (number, number, *(*text)++ - '0');
    }
  return count;
}

/* Reads "-3", "1/42", ".5" or "2.5e-3" into a fraction that is zero. */
static gboolean
read_number (const char *text, mpq_ptr value)
{
  gboolean negative = *text == '-';
  gint64 exponent = 0;
  int decimals = 0;

  text += *text == '-' || *text == '+';

  int whole = read_digits (&text, mpq_numref (value));

  if (*text == '/')
    {
      text++;
      mpz_set_ui (mpq_denref (value), 0);
      read_digits (&text, mpq_denref (value));
    }
  else
    {
      if (*text == '.')
        {
          text++;
          decimals = read_digits (&text, mpq_numref (value));
        }
      if (*text == 'e' &&
          g_ascii_string_to_signed (text + 1, 10, -MAX_EXPONENT, MAX_EXPONENT, &exponent, NULL))
        text = "";

      mpz_ui_pow_ui (mpq_denref (value), 10, ABS (exponent - decimals));
      if (exponent > decimals)
        {
          mpz_mul (mpq_numref (value), mpq_numref (value), mpq_denref (value));
          mpz_set_ui (mpq_denref (value), 1);
        }
    }

  if (*text || whole + decimals == 0 || mpz_sgn (mpq_denref (value)) == 0)
    return FALSE;

  mpq_canonicalize (value);
  if (negative)
    mpq_neg (value, value);
  return TRUE;
}

static gboolean
check_digits (const ResplineRationals *numbers, GError **error)
{
  RESPLINE_RATIONAL (common);

  mpq_set_ui (common, 1, 1);
  for (int i = 0; i < numbers->rows * numbers->columns; i++)
    {
      mpz_lcm (mpq_numref (common), mpq_numref (common), mpq_denref (numbers->cells[i]));
      if (mpz_sizeinbase (mpq_numref (common), 2) > MAX_BITS ||
          mpz_sizeinbase (mpq_numref (numbers->cells[i]), 2) > MAX_BITS)
        return respline_refuse (error, RESPLINE_ERROR_LIMIT,
                                _ ("its numbers, over their common denominator, are past the limit "
                                   "of 300 digits"));
    }
  return TRUE;
}

/* A list with commas, as one row. */
static ResplineRationals *
parse_numbers (const char *text, GError **error)
{
  g_auto (GStrv) parts = split (text, ",");
  g_autoptr (ResplineRationals) numbers = respline_rationals_new (1, (int) g_strv_length (parts));

  for (int i = 0; parts[i]; i++)
    if (!read_number (parts[i], numbers->cells[i]))
      {
        refuse_text (error, _ ("“%s” is not a number such as 3, -0.5 or 1/42"), parts[i]);
        return NULL;
      }
  return check_digits (numbers, error) ? g_steal_pointer (&numbers) : NULL;
}

static gboolean
parse_integer (const char *text, int *value, GError **error)
{
  gint64 parsed;

  if (!g_ascii_string_to_signed (text, 10, -G_MAXINT / 2, G_MAXINT / 2, &parsed, NULL))
    return refuse_text (error, _ ("“%s” is not a small whole number"), text);

  *value = (int) parsed;
  return TRUE;
}

static gpointer
refuse_form (GError **error, const char *form)
{
  respline_refuse (error, RESPLINE_ERROR_INVALID, _ ("expected the form %s"), form);
  return NULL;
}

static ResplinePiecewise *
parse_keys (GStrv fields, GError **error)
{
  g_autoptr (ResplineRationals) slope = parse_numbers (fields[0], error);

  if (!slope)
    return NULL;
  if (slope->columns != 1 || fields[1])
    return refuse_form (error, "keys:A");
  return respline_family_keys (slope->cells[0]);
}

static ResplinePiecewise *
parse_moms (GStrv fields, GError **error)
{
  int degree = 0;

  if (g_strv_length (fields) > 2 || !*fields[0])
    return refuse_form (error, "moms:DEGREE:L2,L4,...");
  if (!parse_integer (fields[0], &degree, error) ||
      !respline_class_check (&(ResplineClass){ degree, degree + 1, -1, 0 }, error))
    return NULL;

  g_autoptr (ResplineRationals) even = parse_numbers (fields[1] ? fields[1] : "", error);

  if (!even)
    return NULL;
  if (even->columns > degree / 2)
    {
      respline_refuse (error, RESPLINE_ERROR_INVALID,
                       _ ("there are more weights (%d) than degree %d has even derivatives (%d)"),
                       even->columns, degree, degree / 2);
      return NULL;
    }

  g_autoptr (ResplineRationals) weights = respline_rationals_new (1, degree + 1);

  mpq_set_ui (weights->cells[0], 1, 1);
  for (int i = 0; i < even->columns; i++)
    mpq_set (weights->cells[2 * i + 2], even->cells[i]);
  return respline_family_moms (degree, weights);
}

/* The kernel of those pieces, scaled to unit area. */
static ResplinePiecewise *
join_pieces (const ResplineRationals *pieces, GError **error)
{
  g_autoptr (ResplinePiecewise) given = respline_piecewise_new_from_pieces (pieces, pieces->rows);
  g_autoptr (ResplinePiecewise) doubled = respline_piecewise_symmetrize (given);
  RESPLINE_RATIONAL (number);

  for (int i = 0; i < given->rows * given->columns; i++)
    {
      mpq_mul_2exp (number, given->cells[i], 1);
      if (!mpq_equal (number, doubled->cells[i]))
        {
          respline_refuse (error, RESPLINE_ERROR_UNSUPPORTED,
                           _ ("the pieces are not symmetric about their middle"));
          return NULL;
        }
    }

  respline_piecewise_moment (number, given, 0);
  if (mpq_sgn (number) == 0)
    {
      respline_refuse (error, RESPLINE_ERROR_UNSTABLE, _ ("the area under the pieces is zero"));
      return NULL;
    }
  for (int i = 0; i < given->rows * given->columns; i++)
    mpq_div (given->cells[i], given->cells[i], number);
  return g_steal_pointer (&given);
}

static ResplinePiecewise *
parse_pieces (GStrv fields, GError **error)
{
  int support = (int) g_strv_length (fields);

  if (!respline_class_check (&(ResplineClass){ 0, support, -1, 0 }, error))
    return NULL;

  g_autoptr (ResplineRationals) pieces = respline_rationals_new (support, RESPLINE_MAX_SUPPORT + 1);

  for (int piece = 0; piece < support; piece++)
    {
      g_autoptr (ResplineRationals) numbers = parse_numbers (fields[piece], error);

      if (!numbers)
        return NULL;
      if (numbers->columns == 0)
        return refuse_form (error, "pieces:C0,C1,...:C0,C1,...");
      if (numbers->columns > pieces->columns)
        {
          respline_refuse (error, RESPLINE_ERROR_LIMIT,
                           _ ("a degree of %d is past the limit of %d"), numbers->columns - 1,
                           pieces->columns - 1);
          return NULL;
        }
      for (int power = 0; power < numbers->columns; power++)
        mpq_set (respline_rationals_at (pieces, piece, power), numbers->cells[power]);
    }
  return check_digits (pieces, error) ? join_pieces (pieces, error) : NULL;
}

static gboolean
parse_band (const char *text, double *band, GError **error)
{
  RESPLINE_RATIONAL (value);

  if (!read_number (text, value) || mpq_sgn (value) <= 0 || mpq_cmp_ui (value, 1, 1) > 0)
    return refuse_text (error, _ ("the band is a share of Nyquist, above 0 and up to 1, not “%s”"),
                        text);

  *band = MAX (mpq_get_d (value), G_MINDOUBLE);
  return TRUE;
}

static gboolean
parse_option (const char *option, ResplineDesign *design, GError **error)
{
  g_auto (GStrv) sides = split (option, "=");
  gboolean has_value = g_strv_length (sides) == 2;
  gboolean is_band = has_value && g_str_equal (sides[0], "band");

  if (g_str_equal (option, "interpolating"))
    {
      design->interpolating = TRUE;
      return TRUE;
    }
  if (!is_band && !(has_value && g_str_equal (sides[0], "free")))
    return refuse_text (
        error, _ ("“%s” is no option; there are interpolating, band=B and free=C1,C2,..."), option);
  if (design->band > 0 || design->weights)
    return respline_refuse (error, RESPLINE_ERROR_INVALID,
                            _ ("band= and free= each pick the kernel, so give only one, once"));
  if (is_band)
    return parse_band (sides[1], &design->band, error);

  design->weights = parse_numbers (sides[1], error);
  return design->weights != NULL;
}

static ResplinePiecewise *
parse_design (GStrv fields, GError **error)
{
  g_auto (GStrv) numbers = split (fields[0], ",");
  ResplineDesign design = { 0 };

  if (g_strv_length (numbers) != 4)
    return refuse_form (error, "design:DEGREE,SUPPORT,REGULARITY,ORDER");

  gboolean valid = parse_integer (numbers[0], &design.klass.degree, error) &&
                   parse_integer (numbers[1], &design.klass.support, error) &&
                   parse_integer (numbers[2], &design.klass.regularity, error) &&
                   parse_integer (numbers[3], &design.klass.order, error);

  for (GStrv option = fields + 1; valid && *option; option++)
    valid = parse_option (*option, &design, error);

  ResplinePiecewise *shape = valid ? respline_design_choose (&design, error) : NULL;

  respline_rationals_free (design.weights);
  return shape;
}

static const struct
{
  const char *prefix;
  ResplinePiecewise *(*parse) (GStrv fields, GError **error);
} forms[] = {
  { "design", parse_design },
  { "keys", parse_keys },
  { "moms", parse_moms },
  { "pieces", parse_pieces },
};

static ResplinePiecewise *
parse_form (GStrv fields, GError **error)
{
  for (size_t i = 0; i < G_N_ELEMENTS (forms); i++)
    if (g_str_equal (fields[0], forms[i].prefix))
      return forms[i].parse (fields + 1, error);

  refuse_text (error, _ ("“%s” is no family; there are design, keys, moms and pieces"), fields[0]);
  return NULL;
}

static ResplineKernel *
parse (const char *spec, GError **error)
{
  if (strlen (spec) > MAX_LENGTH)
    {
      respline_refuse (error, RESPLINE_ERROR_LIMIT, _ ("it is past the limit of %d characters"),
                       MAX_LENGTH);
      return NULL;
    }

  g_autofree char *name = g_strstrip (g_strdup (spec));
  g_autofree char *lower = g_ascii_strdown (g_strdelimit (name, "\t\n\v\f\r", ' '), -1);

  if (!strchr (lower, ':'))
    return respline_kernel_new_from_catalogue (lower, error);

  g_auto (GStrv) fields = split (lower, ":");
  g_autoptr (ResplinePiecewise) shape = parse_form (fields, error);

  if (!shape)
    return NULL;

  g_autoptr (ResplineKernel) kernel = respline_kernel_new_from_shape (name, shape);
  return respline_kernel_check_stability (kernel, RESPLINE_MAX_POLE, error)
             ? g_steal_pointer (&kernel)
             : NULL;
}

ResplineKernel *
respline_kernel_new (const char *spec, GError **error)
{
  g_return_val_if_fail (spec != NULL, NULL);

  ResplineKernel *kernel = parse (spec, error);

  if (!kernel)
    {
      g_autofree char *quoted = quote (spec);

      g_prefix_error (error, _ ("Kernel “%s”: "), quoted);
    }
  return kernel;
}
