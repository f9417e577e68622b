/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "config.h"

#include "colour.h"

#include <glib/gi18n.h>
#include <lcms2.h>
#include <math.h>
#include <string.h>

typedef void Profile;
typedef void Transform;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Profile, cmsCloseProfile)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Transform, cmsDeleteTransform)

const Primaries colour_srgb_primaries = {
  { 0.64, 0.33 }, { 0.30, 0.60 }, { 0.15, 0.06 }, { 0.3127, 0.3290 }
};

/* Little CMS counts ink in percent when it is a float, so 16 bits are the simpler meeting point. */
static const cmsUInt32Number pixel_types[] = {
  [MODEL_GREY] = TYPE_GRAY_16, [MODEL_RGB] = TYPE_RGB_16, [MODEL_CMYK] = TYPE_CMYK_16
};

static cmsCIExyY
to_xyy (const double xy[2])
{
  return (cmsCIExyY){ xy[0], xy[1], 1.0 };
}

static Profile *
make_profile (Model model, const Primaries *primaries, double gamma)
{
  static const double srgb_curve[] = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
  cmsToneCurve *curve = gamma == COLOUR_SRGB_CURVE
                            ? cmsBuildParametricToneCurve (NULL, 4, srgb_curve)
                            : cmsBuildGamma (NULL, gamma);
  cmsToneCurve *curves[] = { curve, curve, curve };
  cmsCIExyYTRIPLE corners = { to_xyy (primaries->red), to_xyy (primaries->green),
                              to_xyy (primaries->blue) };
  cmsCIExyY white = to_xyy (primaries->white);
  Profile *profile = model == MODEL_GREY ? cmsCreateGrayProfile (cmsD50_xyY (), curve)
                                         : cmsCreateRGBProfile (&white, &corners, curves);

  cmsFreeToneCurve (curve);
  return profile;
}

void
colour_derive_profile (Image *image, double gamma)
{
  const Primaries *primaries = image->has_primaries ? &image->primaries : &colour_srgb_primaries;
  g_autoptr (Profile) profile = make_profile (image->layout.model, primaries, gamma);
  cmsUInt32Number size = 0;
  void *data;

  g_clear_pointer (&image->profile, g_bytes_unref);
  if (!profile || !cmsSaveProfileToMem (profile, NULL, &size))
    {
      image_note (image, _ ("the file's colour primaries are meaningless and were ignored"));
      return;
    }

  data = g_malloc (size);
  cmsSaveProfileToMem (profile, data, &size);
  image->profile = g_bytes_new_take (data, size);
  image->profile_is_derived = TRUE;
}

static Profile *
open_profile (const Image *image)
{
  if (!image->profile)
    return NULL;
  return cmsOpenProfileFromMem (g_bytes_get_data (image->profile, NULL),
                                g_bytes_get_size (image->profile));
}

/* babl trusts what it parses, so it sees only curves and colorants that Little CMS could read. */
static gboolean
is_plain (Profile *profile, Model model)
{
  static const cmsTagSignature rgb_tags[] = { cmsSigRedTRCTag,        cmsSigGreenTRCTag,
                                              cmsSigBlueTRCTag,       cmsSigRedColorantTag,
                                              cmsSigGreenColorantTag, cmsSigBlueColorantTag };

  if (model == MODEL_GREY)
    return cmsReadTag (profile, cmsSigGrayTRCTag) != NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (rgb_tags); i++)
    if (!cmsReadTag (profile, rgb_tags[i]))
      return FALSE;
  return TRUE;
}

/* The header is skipped, since it holds a date. */
static gboolean
is_first_foreign_profile (GBytes *profile)
{
  static GBytes *first;
  gsize size;
  const guint8 *data = g_bytes_get_data (profile, &size);
  g_autoptr (GBytes) body =
      g_bytes_new (data + sizeof (cmsICCHeader), size - sizeof (cmsICCHeader));

  if (!first)
    first = g_bytes_ref (body);
  return g_bytes_equal (first, body);
}

gboolean
colour_read_profile (Image *image, GError **error)
{
  static const cmsColorSpaceSignature signatures[] = {
    [MODEL_GREY] = cmsSigGrayData, [MODEL_RGB] = cmsSigRgbData, [MODEL_CMYK] = cmsSigCmykData
  };
  g_autoptr (Profile) profile = open_profile (image);
  const Babl *space = NULL;
  const char *reason = NULL;

  image->space = babl_space ("sRGB");
  if (!image->profile)
    return TRUE;

  if (!profile || cmsGetColorSpace (profile) != signatures[image->layout.model])
    {
      image_note (
          image,
          _ ("the ICC profile is damaged or is for another kind of image, and was left out"));
      g_clear_pointer (&image->profile, g_bytes_unref);
      return TRUE;
    }

  /* Inks are resampled as they are stored, so their profile only travels along. */
  if (image->layout.model != MODEL_CMYK && is_plain (profile, image->layout.model))
    space = babl_space_from_icc (g_bytes_get_data (image->profile, NULL),
                                 g_bytes_get_size (image->profile),
                                 BABL_ICC_INTENT_RELATIVE_COLORIMETRIC, &reason);
  if (space && space != image->space && !is_first_foreign_profile (image->profile))
    {
      g_set_error_literal (error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
                           "a second colour space needs a new process");
      return FALSE;
    }

  if (space)
    image->space = space;
  image->profile_is_opaque = !space;
  return TRUE;
}

Primaries
colour_measure_primaries (const Image *image)
{
  static const float corners[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
  Primaries primaries = colour_srgb_primaries;
  double *const results[] = { primaries.red, primaries.green, primaries.blue };
  cmsCIExyY white = to_xyy (primaries.white);
  cmsCIEXYZ daylight;
  float measured[3][3];

  cmsxyY2XYZ (&daylight, &white);
  babl_process (
      babl_fish (babl_format_with_space ("RGB float", image->space), babl_format ("CIE XYZ float")),
      corners, measured, 3);

  for (int i = 0; i < 3; i++)
    {
      cmsCIEXYZ adapted;
      cmsCIExyY xyy;

      cmsAdaptToIlluminant (&adapted, cmsD50_XYZ (), &daylight,
                            &(cmsCIEXYZ){ measured[i][0], measured[i][1], measured[i][2] });
      cmsXYZ2xyY (&xyy, &adapted);
      results[i][0] = xyy.x;
      results[i][1] = xyy.y;
    }
  return primaries;
}

/* A view of @image that reads or writes its buffer in another layout. It owns nothing. */
static Image
view_as (const Image *image, Depth depth)
{
  Image view = *image;

  view.layout.depth = depth;
  view.layout.premultiplied = FALSE;
  return view;
}

static GeglBuffer *
new_buffer_for (const Image *image)
{
  return gegl_buffer_new (GEGL_RECTANGLE (0, 0, image->width, image->height),
                          layout_get_format (image->layout, image->space));
}

/* With no profile, grey is repeated and each ink takes its share of the light. */
static void
guess_srgb (Model model, const guint16 *colour, guint16 *rgb)
{
  for (int c = 0; c < 3; c++)
    rgb[c] = model == MODEL_CMYK ? ((65535U - colour[c]) * (65535U - colour[3]) + 32767) / 65535
                                 : colour[0];
}

static void
convert_in_16_bits (Image *image)
{
  g_autoptr (Profile) profile = open_profile (image);
  g_autoptr (Profile) srgb = cmsCreate_sRGBProfile ();
  g_autoptr (Transform) transform = NULL;
  g_auto (Band) from = { 0 };
  g_auto (Band) to = { 0 };
  Image source = view_as (image, DEPTH_16);
  Image result = source;
  int from_channels = layout_get_channels (source.layout);
  int to_channels = source.layout.alpha ? 4 : 3;
  cmsUInt32Number extra = EXTRA_SH (source.layout.alpha ? 1 : 0);

  source.layout.linear = result.layout.linear = FALSE;
  result.layout.model = MODEL_RGB;
  result.space = babl_space ("sRGB");
  result.buffer = new_buffer_for (&result);
  if (profile)
    transform = cmsCreateTransform (profile, pixel_types[source.layout.model] | extra, srgb,
                                    TYPE_RGB_16 | extra, INTENT_RELATIVE_COLORIMETRIC,
                                    cmsFLAGS_BLACKPOINTCOMPENSATION);

  while (band_fetch_next (&from, &source) && band_next (&to, &result))
    {
      const guint16 *in = (const guint16 *) from.pixels;
      guint16 *out = (guint16 *) to.pixels;
      int count = source.width * from.height;

      if (transform)
        cmsDoTransform (transform, in, out, count);
      for (int i = 0; i < count; i++, in += from_channels, out += to_channels)
        {
          if (!transform)
            guess_srgb (source.layout.model, in, out);
          if (source.layout.alpha)
            out[3] = in[from_channels - 1];
        }
      band_store (&to, &result);
    }

  g_object_unref (image->buffer);
  image->buffer = result.buffer;
}

void
colour_convert_to_srgb (Image *image)
{
  Depth depth = image->layout.depth;

  /* Grey that 16 bits would clip or round stays in its buffer, for babl to convert when read. */
  if (image->layout.model != MODEL_GREY || image->profile_is_opaque || depth == DEPTH_8 ||
      depth == DEPTH_16)
    convert_in_16_bits (image);

  image->space = babl_space ("sRGB");
  image->layout.model = MODEL_RGB;
  image->has_primaries = image->profile_is_derived = image->profile_is_opaque = FALSE;
  g_clear_pointer (&image->profile, g_bytes_unref);
  g_ptr_array_set_size (image->png_colour_chunks, 0);
}

/* Gives the sRGB colour @rgb as the image stores it. */
static void
express_colour (const Image *image, const float rgb[3], float stored[4])
{
  g_autoptr (Profile) profile = image->profile_is_opaque ? open_profile (image) : NULL;
  g_autoptr (Profile) srgb = cmsCreate_sRGBProfile ();
  g_autoptr (Transform) transform = NULL;
  Layout layout = { image->layout.model, DEPTH_FLOAT, .linear = image->layout.linear };

  if (profile)
    transform = cmsCreateTransform (srgb, TYPE_RGB_FLT, profile, pixel_types[layout.model],
                                    INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_BLACKPOINTCOMPENSATION);

  if (transform)
    {
      guint16 codes[4] = { 0 };

      cmsDoTransform (transform, rgb, codes, 1);
      for (int c = 0; c < 4; c++)
        stored[c] = codes[c] / 65535.0F;
    }
  else if (layout.model == MODEL_CMYK)
    {
      float light = fmaxf (rgb[0], fmaxf (rgb[1], rgb[2]));

      for (int c = 0; c < 3; c++)
        stored[c] = light > 0 ? 1 - rgb[c] / light : 0;
      stored[3] = 1 - light;
    }
  else
    babl_process (
        babl_fish (babl_format ("R'G'B' float"), layout_get_format (layout, image->space)), rgb,
        stored, 1);
}

/* These two pack the colours in place, and return whether any of @under shows. */
static gboolean
mix_floats (float *pixels, int count, int colours, gboolean premultiplied, const float *under)
{
  const float *in = pixels;
  gboolean shows = FALSE;

  for (int i = 0; i < count; i++, in += colours + 1)
    {
      float alpha = in[colours];

      shows |= alpha < 1;
      for (int c = 0; c < colours; c++)
        *pixels++ = in[c] * (premultiplied ? 1 : alpha) + under[c] * (1 - alpha);
    }
  return shows;
}

/* Every rotated JPEG comes this way, and babl's route through floats would double its time. */
static gboolean
mix_bytes (guint8 *pixels, int count, int colours, const float *under)
{
  const guint8 *in = pixels;
  gboolean shows = FALSE;
  int codes[4];

  for (int c = 0; c < colours; c++)
    codes[c] = lroundf (CLAMP (under[c], 0, 1) * 255);

  for (int i = 0; i < count; i++, in += colours + 1)
    {
      int alpha = in[colours];

      shows |= alpha < 255;
      for (int c = 0; c < colours; c++)
        *pixels++ = (in[c] * alpha + codes[c] * (255 - alpha) + 127) / 255;
    }
  return shows;
}

/* The stored numbers are mixed, as browsers and viewers mix them. */
gboolean
colour_flatten (Image *image, const float background[3])
{
  g_auto (Band) band = { 0 };
  gboolean in_bytes =
      babl_format_get_type (gegl_buffer_get_format (image->buffer), 0) == babl_type ("u8");
  Image source = view_as (image, in_bytes ? DEPTH_8 : DEPTH_FLOAT);
  Image result = source;
  int colours = layout_get_colours (image->layout);
  gboolean shows = FALSE;
  float under[4] = { 0 };

  /* In EXR a flame or a glow gives light and covers nothing. */
  source.layout.premultiplied = image->layout.linear && image->layout.premultiplied;
  express_colour (image, background, under);
  result.layout.alpha = FALSE;
  result.buffer = new_buffer_for (&result);

  while (band_fetch_next (&band, &source))
    {
      int count = image->width * band.height;

      shows |= in_bytes ? mix_bytes (band.pixels, count, colours, under)
                        : mix_floats ((float *) band.pixels, count, colours,
                                      source.layout.premultiplied, under);
      image_put (&result, (GeglRectangle){ 0, band.y, image->width, band.height }, band.pixels,
                 image->width * layout_get_bytes (result.layout));
    }

  g_object_unref (image->buffer);
  image->buffer = result.buffer;
  image->layout.alpha = FALSE;
  return shows;
}
