/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "common.h"
#include "fuzz.h"

#include <string.h>

static void
test_spellings (void)
{
  static const char *const pairs[][2] = {
    { " OMOMS3\n", "omoms3" },
    { "keys:-0.5", "keys" },
    { "keys:-.50", "keys" },
    { "keys:-5E-1", "keys" },
    { "keys: -2/4 ", "keys" },
    { "keys:-0.005e+2", "keys" },
    { "moms:3", "bspline3" },
    { "moms:3:+1/42", "omoms3" },
    { "moms:5:5/198", "somoms5" },
    { "moms:5:-1/4, 1/30", "imoms5" },
    { "design: 3, 4, 1, 3 : Interpolating", "keys" },
    { "design:3,4,0,4 : free = 1/42", "omoms3" },
    { "design:3,4,0,4:band = 0.5", "design:3,4,0,4:band=1/2" },
    { "pieces:0,1:1,-1", "bspline1" },
    { "pieces:0:0,6:6,-6,0:0", "bspline1" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (pairs); i++)
    assert_same_kernel (pairs[i][0], pairs[i][1]);
}

static void
assert_refused (const char *spec, ResplineError code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_test_message ("%.60s", g_utf8_validate (spec, -1, NULL) ? spec : "");
  g_assert_null (respline_kernel_new (spec, &error));
  g_assert_error (error, RESPLINE_ERROR, (int) code);
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_refusals (void)
{
  static const struct
  {
    const char *spec;
    ResplineError code;
    const char *words;
  } cases[] = {
    { "", RESPLINE_ERROR_INVALID, "no kernel of that name" },
    { "omoms", RESPLINE_ERROR_INVALID, "“omoms”" },
    { "cubic:1", RESPLINE_ERROR_INVALID, "“cubic” is no family" },
    { "keys:", RESPLINE_ERROR_INVALID, "keys:A" },
    { "keys:-0,5", RESPLINE_ERROR_INVALID, "keys:A" },
    { "keys:1/0", RESPLINE_ERROR_INVALID, "“1/0” is not a number" },
    { "keys:nan", RESPLINE_ERROR_INVALID, "“nan” is not a number" },
    { "keys:1e999999999", RESPLINE_ERROR_INVALID, "not a number" },
    { "keys:1 2", RESPLINE_ERROR_INVALID, "not a number" },
    { "keys:\xff", RESPLINE_ERROR_INVALID, "not a number" },
    { "keys:1e300", RESPLINE_ERROR_UNSTABLE, "no stable basis" },
    { "moms:3:1,2", RESPLINE_ERROR_INVALID, "more weights" },
    { "moms:-1", RESPLINE_ERROR_INVALID, "start at 0" },
    { "moms:16", RESPLINE_ERROR_LIMIT, "limit of 16" },
    { "moms:3:1/12", RESPLINE_ERROR_UNSTABLE, "“moms:3:1/12”: its prefilter is unstable" },
    { "moms:3:0.08333", RESPLINE_ERROR_UNSTABLE, "prefilter is unstable" },
    { "design:3,4,1", RESPLINE_ERROR_INVALID, "DEGREE,SUPPORT,REGULARITY,ORDER" },
    { "design:3,4,1,3.5", RESPLINE_ERROR_INVALID, "“3.5”" },
    { "design:3,99999999999,1,3", RESPLINE_ERROR_INVALID, "“99999999999”" },
    { "design:3,4,-2,3", RESPLINE_ERROR_INVALID, "regularity at -1" },
    { "design:3,17,1,3", RESPLINE_ERROR_LIMIT, "limit of 16" },
    { "design:5,4,1,3", RESPLINE_ERROR_UNSUPPORTED, "N ≤ W" },
    { "design:3,3,1,4", RESPLINE_ERROR_NO_SUCH_KERNEL, "L ≤ W" },
    { "design:2,4,1,4", RESPLINE_ERROR_NO_SUCH_KERNEL, "L ≤ N + 1" },
    { "design:3,4,3,4", RESPLINE_ERROR_NO_SUCH_KERNEL, "R < N" },
    { "design:3,3,2,1", RESPLINE_ERROR_NO_SUCH_KERNEL, "R + 2 ≤ W" },
    { "design:3,4,2,4:interpolating", RESPLINE_ERROR_NO_SUCH_KERNEL, "regularity to 0" },
    { "design:3,5,2,4", RESPLINE_ERROR_UNSTABLE, "no stable basis" },
    { "design:3,5,2,4:band=0.5", RESPLINE_ERROR_UNSTABLE, "no stable basis" },
    { "design:3,4,0,4:smooth", RESPLINE_ERROR_INVALID, "“smooth” is no option" },
    { "design:3,4,0,4:band=0", RESPLINE_ERROR_INVALID, "above 0" },
    { "design:3,4,0,4:band=1.01", RESPLINE_ERROR_INVALID, "up to 1" },
    { "design:3,4,0,4:free=0:band=1", RESPLINE_ERROR_INVALID, "only one" },
    { "design:3,4,0,4:free=1,2", RESPLINE_ERROR_INVALID, "takes 1 number here, the weight of D2" },
    { "design:3,4,2,4:free=1", RESPLINE_ERROR_INVALID, "no coefficient is free" },
    { "pieces:0,1", RESPLINE_ERROR_UNSUPPORTED, "not symmetric" },
    { "pieces:0", RESPLINE_ERROR_UNSTABLE, "area" },
    { "pieces:1::1", RESPLINE_ERROR_INVALID, "pieces:C0" },
    { "pieces:1:1", RESPLINE_ERROR_UNSTABLE, "no stable basis" },
    { "pieces:1,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0", RESPLINE_ERROR_LIMIT, "degree of 17" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i].spec, cases[i].code, cases[i].words);
}

static void
test_long_strings (void)
{
  g_autofree char *digits = g_strnfill (100000, '7');
  g_autofree char *endless = g_strconcat ("keys:-0.", digits, NULL);
  g_autofree char *precise = g_strndup (endless, 400);

  assert_refused (endless, RESPLINE_ERROR_LIMIT, "…”: it is past the limit");
  assert_refused (precise, RESPLINE_ERROR_LIMIT, "300 digits");
}

static void
mutate (GString *spec, GRand *random)
{
  static const char alphabet[] = "0011223456789--,,::/.e= *\n\xc3";
  int at = g_rand_int_range (random, 0, (int) spec->len + 1);

  if (at < (int) spec->len && g_rand_boolean (random))
    g_string_erase (spec, at, 1);
  if (g_rand_int_range (random, 0, 4) > 0)
    g_string_insert_c (spec, at, alphabet[g_rand_int_range (random, 0, sizeof alphabet - 1)]);
}

/* The seeds are those that the fuzzer starts from. */
static void
test_fuzz_seeds (void)
{
  g_autofree char *text = NULL;
  GRand *random = make_random ();

  g_assert_true (
      g_file_get_contents (g_test_get_filename (G_TEST_DIST, "fuzz-seeds.txt", NULL), &text, 0, 0));

  g_auto (GStrv) seeds = g_strsplit (g_strchomp (text), "\n", -1);

  for (GStrv seed = seeds; *seed; seed++)
    for (int round = 0; round < (g_test_thorough () ? 3000 : 60); round++)
      {
        g_autoptr (GString) spec = g_string_new (*seed);

        for (int changes = round ? 1 + round % 2 : 0; changes > 0; changes--)
          mutate (spec, random);
        LLVMFuzzerTestOneInput ((const uint8_t *) spec->str, spec->len);
      }
  g_rand_free (random);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spec/spellings-agree", test_spellings);
  g_test_add_func ("/spec/refusals-name-their-cause", test_refusals);
  g_test_add_func ("/spec/long-strings-are-refused", test_long_strings);
  g_test_add_func ("/spec/mutations-give-a-kernel-or-an-error", test_fuzz_seeds);
  return g_test_run ();
}
