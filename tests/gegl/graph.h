/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* A graph of one source and one of our operations, driven through GEGL's public interface. */

#pragma once

#include "job.h"

#include <gegl.h>

/* Two ways to the same pixel are each within FLOAT_TOLERANCE of the truth. */
#define SEAM_TOLERANCE (2 * FLOAT_TOLERANCE)

typedef struct
{
  GeglNode *root;
  GeglNode *source;
  GeglNode *node;
} Graph;

/* Starts GLib's tests and GEGL, and runs the tests and stops GEGL. */
void graph_tests_init (int *argc, char ***argv);
int graph_tests_run (void);

/* Adds one test for each operation, which gets a call such as "respline:scale factor=2". */
void graph_tests_add_for_each_call (const char *promise, GTestDataFunc run);

/* @call is an operation and its properties, as the gegl command spells them. @buffer may be NULL.
 */
Graph *graph_new (GeglBuffer *buffer, const char *call);
void graph_free (Graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Graph, graph_free)

void graph_set (Graph *graph, const char *properties);
ResplineRect graph_get_box (const Graph *graph);
const Babl *graph_get_format (const Graph *graph);

/* @format names the layout and the space; its sample type does not matter. */
Picture *graph_render (const Graph *graph, const Babl *format);
Picture *node_render (GeglNode *node, ResplineRect region, const Babl *format);
Picture *render (GeglBuffer *buffer, const char *call, const Babl *format);

/* Holds @picture's numbers in @format, rounded to its sample type. */
GeglBuffer *buffer_new (const Picture *picture, const Babl *format);
GeglBuffer *buffer_new_noise (ResplineRect rect, const Babl *format);
GeglBuffer *buffer_load (const char *path);
Picture *buffer_read (GeglBuffer *buffer, const Babl *format);

GeglRectangle to_gegl_rectangle (ResplineRect rect);

#define assert_rect(rect, ...)                                                                     \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const ResplineRect found = (rect);                                                             \
    const ResplineRect wanted = { __VA_ARGS__ };                                                   \
                                                                                                   \
    g_assert_cmpint (found.x, ==, wanted.x);                                                       \
    g_assert_cmpint (found.y, ==, wanted.y);                                                       \
    g_assert_cmpint (found.width, ==, wanted.width);                                               \
    g_assert_cmpint (found.height, ==, wanted.height);                                             \
  }                                                                                                \
  G_STMT_END

/* Fails the test unless the pictures are within @bound, and then says @what was compared. */
#define check_close(what, one, other, bound) check_close_at (G_STRLOC, what, one, other, bound)
void check_close_at (const char *place, const char *what, const Picture *one, const Picture *other,
                     double bound);
