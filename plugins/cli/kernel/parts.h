/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* The parts of `respline kernel`. Each appends to a text that is printed when all has gone well. */

#pragma once

#include <respline/respline.h>

/* A kernel that the command was asked about. */
typedef struct
{
  ResplineKernel *kernel;
  ResplineAnalysis *analysis; /* of the method that ranks and plots it */
  double error;               /* the mean square that it is ranked by */
} Subject;

static inline const char *
method_name (ResplineMethod method)
{
  return respline_choice_get (RESPLINE_OPTION_METHOD, (int) method)->name;
}

/* rank.c: these two set each Subject's error and sort them. */
void rank_by_cost (GPtrArray *subjects);
gboolean rank_on_image (GPtrArray *subjects, const char *path, double step, GError **error);
void write_cost_ranking (GString *text, const GPtrArray *subjects);
void write_image_ranking (GString *text, const GPtrArray *subjects);

/* describe.c; a class must pass respline_class_check(). */
void describe_kernel (GString *text, const ResplineKernel *kernel);
void describe_class (GString *text, const ResplineClass *klass);

/* json.c */
void write_kernels_json (GString *text, const GPtrArray *subjects, gboolean predicted);
void write_class_json (GString *text, const ResplineClass *klass);

/* emit.c */
gboolean emit_knows_language (const char *name);
gboolean emit_kernels (GString *text, const GPtrArray *subjects, const char *language_name,
                       GError **error);

/* picture.c */
gboolean picture_knows_format (const char *path);
gboolean save_picture (const GPtrArray *subjects, const char *path, GError **error);
