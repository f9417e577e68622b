/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* libvips on the stored numbers, its quickest path: Lanczos 3 to reduce, bicubic otherwise. */

#include "bench.h"

#include <vips/vips.h>

static void
start_vips (Trial *trial)
{
  if (VIPS_INIT ("respline-bench"))
    vips_error_exit (NULL);
  vips_concurrency_set (trial->entrant->threads);
  /* Or a repeat would find its result there. */
  vips_cache_set_max (0);
}

static VipsImage *
wrap (const ResplineImage *picture)
{
  return vips_image_new_from_memory (
      picture->pixels, picture_get_bytes (picture), picture->rect.width, picture->rect.height,
      picture->format.channels,
      picture->format.sample == RESPLINE_SAMPLE_U8 ? VIPS_FORMAT_UCHAR : VIPS_FORMAT_FLOAT);
}

/* With centres of pixels at halves and no premultiplying, as for the other contenders. */
static int
warp (VipsImage *source, VipsImage **result, const Job *job)
{
  ResplineRect from = { 0, 0, job->from.width, job->from.height };
  ResplineMatrix m = respline_matrix_about_centre (from, 1, 1, job->degrees);
  VipsInterpolate *bicubic = vips_interpolate_new ("bicubic");
  VipsArrayInt *area = vips_array_int_newv (4, 0, 0, job->to.width, job->to.height);

  if (job->degrees == 0)
    m = (ResplineMatrix){ .xx = (double) job->to.width / from.width,
                          .yy = (double) job->to.height / from.height };

  int status = vips_affine (source, result, m.xx, m.xy, m.yx, m.yy, "interpolate", bicubic, "idx",
                            0.5, "idy", 0.5, "odx", m.x0 - 0.5, "ody", m.y0 - 0.5, "oarea", area,
                            "extend", VIPS_EXTEND_COPY, "premultiplied", TRUE, NULL);

  vips_area_unref (VIPS_AREA (area));
  g_object_unref (bicubic);
  return status;
}

static int
reduce (VipsImage *source, VipsImage **result, const Job *job)
{
  return vips_resize (source, result, (double) job->to.width / job->from.width, "vscale",
                      (double) job->to.height / job->from.height, NULL);
}

static void
resample (Trial *trial)
{
  const Job *job = &trial->entrant->job;
  VipsImage *source = wrap (&trial->source);
  VipsImage *target = wrap (&trial->result);
  VipsImage *result = NULL;

  if ((job->to.width < job->from.width ? reduce : warp) (source, &result, job) ||
      vips_image_write (result, target))
    vips_error_exit (NULL);
  g_object_unref (result);
  g_object_unref (target);
  g_object_unref (source);
}

const Contender contender_vips = { .name = "libvips, Lanczos 3 or bicubic",
                                   .open = start_vips,
                                   .run = resample };
