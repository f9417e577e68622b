/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* stb_image_resize2 with its default filters, on 8-bit sRGB with alpha weighting. */

#include "bench.h"

#ifdef __FMA__
#define STBIR_USE_FMA
#endif
/* The analyzer would follow our call into stb's code, which is not ours to judge. */
#ifndef __clang_analyzer__
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#endif
#include <stb/stb_image_resize2.h>

static void
resize (Trial *trial)
{
  const ResplineImage *in = &trial->source;
  const ResplineImage *out = &trial->result;

  if (!stbir_resize_uint8_srgb (in->pixels, in->rect.width, in->rect.height, in->stride,
                                out->pixels, out->rect.width, out->rect.height, out->stride,
                                STBIR_RGBA))
    g_error ("stb_image_resize2 could not scale");
}

const Contender contender_stb = { .name = "stb_image_resize2, sRGB and alpha", .run = resize };
