/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Profiles, and the few changes of colour that a file format can force. */

#pragma once

#include "image.h"

/* Stands for a gamma, in colour_derive_profile(). */
#define COLOUR_SRGB_CURVE 0.0

extern const Primaries colour_srgb_primaries;

/* Gives the image a profile with its primaries, or sRGB's when it has none, and with the curve
 * that raises stored values to the power @gamma. */
void colour_derive_profile (Image *image, double gamma);

/* Sets the image's space from its profile, and drops a profile that is unusable.
 *
 * babl can be trusted with one foreign space in a process: it confuses spaces whose curves are
 * tables, slows down steeply with each space, and crashes at about ten. A second one fails with
 * G_FILE_ERROR_AGAIN. */
gboolean colour_read_profile (Image *image, GError **error);

/* The primaries of the image's space under daylight, D65. */
Primaries colour_measure_primaries (const Image *image);

/* Turns the image into sRGB, with no profile. */
void colour_convert_to_srgb (Image *image);

/* Lays the image over @background, an sRGB colour, and so removes its alpha. Returns whether any of
 * the background shows. */
gboolean colour_flatten (Image *image, const float background[3]);
