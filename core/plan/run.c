/* SPDX-License-Identifier: LGPL-3.0-or-later */

/* Running a plan's stages for a region. */

#include "pixels/codec.h"
#include "pixels/feed.h"
#include "plan-private.h"

/* The bytes that go through the caller's functions at once stay in cache. */
#define CALLER_BUDGET (1 << 20)

ResplineRect
respline_plan_get_required (const ResplinePlan *plan, ResplineRect region)
{
  region = rect_intersect (rect_intersect (region, plan->to), plan->last_box);
  if (rect_is_empty (region))
    return (ResplineRect){ 0 };

  region = rect_shift (region, -plan->last_box.x, -plan->last_box.y);
  for (int i = plan->count - 1; i >= 0; i--)
    region = plan->stages[i]->class->required (plan->stages[i], region);
  return rect_shift (region, plan->from.x, plan->from.y);
}

ResplineRect
respline_plan_get_affected (const ResplinePlan *plan, ResplineRect changed)
{
  changed = rect_intersect (changed, plan->from);
  if (rect_is_empty (changed))
    return (ResplineRect){ 0 };

  changed = rect_shift (changed, -plan->from.x, -plan->from.y);
  for (int i = 0; i < plan->count && !rect_is_empty (changed); i++)
    changed = plan->stages[i]->class->affected (plan->stages[i], changed);
  changed = rect_intersect (rect_shift (changed, plan->last_box.x, plan->last_box.y), plan->to);
  return rect_is_empty (changed) ? (ResplineRect){ 0 } : changed;
}

static void
run_stages (const ResplinePlan *plan, Port from, Port to, ResplineRect region)
{
  gboolean fades = plan->leaves_gaps && to.format.alpha != RESPLINE_ALPHA_NONE;
  g_auto (Sink) sink = { .port = to,
                         .box = plan->last_box,
                         .channels = from.format.channels,
                         .coverage =
                             fades && plan->outline.count > 0 ? &plan->outline.coverage : NULL };
  g_auto (Source) first = { .port = from, .box = plan->from, .edge = plan->stages[0]->shape.edge };
  const int last = plan->count - 1;
  Feed feeds[MAX_STAGES];
  ResplineRect inner;
  ResplineRect needed;

  region = rect_shift (region, -plan->last_box.x, -plan->last_box.y);
  inner = rect_intersect (region, (ResplineRect){ 0, 0, sink.box.width, sink.box.height });
  respline_sink_leave_round (&sink, region, inner);
  if (rect_is_empty (inner))
    return;

  needed = inner;
  for (int i = last - 1; i >= 0; i--)
    {
      const Stage *reader = plan->stages[i + 1];

      needed = reader->class->required (reader, needed);
      respline_feed_init (&feeds[i], plan->stages[i], i > 0 ? &feeds[i - 1].source : &first,
                          from.format.channels, reader->shape.edge, needed);
    }
  plan->stages[last]->class->run (plan->stages[last], last > 0 ? &feeds[last - 1].source : &first,
                                  &sink, inner);
  for (int i = 0; i < last; i++)
    respline_feed_clear (&feeds[i]);
}

static gboolean
formats_go_together (const ResplineFormat *source, const ResplineFormat *result)
{
  int source_alpha = source->alpha != RESPLINE_ALPHA_NONE;
  int result_alpha = result->alpha != RESPLINE_ALPHA_NONE;

  return respline_format_is_valid (source) && respline_format_is_valid (result) &&
         result_alpha >= source_alpha &&
         (!source_alpha || (source->alpha == RESPLINE_ALPHA_SEPARATE) ==
                               (result->alpha == RESPLINE_ALPHA_SEPARATE)) &&
         source->channels - source_alpha == result->channels - result_alpha;
}

void
respline_plan_run (const ResplinePlan *plan, const ResplineImage *source,
                   const ResplineImage *result)
{
  unsigned mode;

  g_return_if_fail (formats_go_together (&source->format, &result->format));
  g_return_if_fail (rect_holds (plan->to, result->rect));
  g_return_if_fail (rect_holds (source->rect, respline_plan_get_required (plan, result->rect)));
  if (rect_is_empty (result->rect))
    return;

  mode = respline_loops_begin ();
  run_stages (plan, (Port){ .format = source->format, .memory = source },
              (Port){ .format = result->format, .memory = result }, result->rect);
  respline_loops_end (mode);
}

/* One of the caller's functions, which runs in the caller's floating-point mode. */
typedef struct
{
  ResplineTransferFunc function;
  gpointer user_data;
  unsigned mode;
} Callback;

static void
call_back (const ResplineImage *part, gpointer user_data)
{
  const Callback *callback = user_data;

  respline_loops_end (callback->mode);
  callback->function (part, callback->user_data);
  respline_loops_begin ();
}

static Port
port_of_caller (const ResplineFormat *format, Callback *callback)
{
  return (Port){
    .format = *format, .transfer = call_back, .user_data = callback, .budget = CALLER_BUDGET
  };
}

void
respline_plan_stream (const ResplinePlan *plan, ResplineRect region,
                      const ResplineFormat *source_format, ResplineTransferFunc read,
                      const ResplineFormat *result_format, ResplineTransferFunc write,
                      gpointer user_data)
{
  Callback reader = { read, user_data, 0 };
  Callback writer = { write, user_data, 0 };

  g_return_if_fail (formats_go_together (source_format, result_format));
  g_return_if_fail (rect_holds (plan->to, region));
  if (rect_is_empty (region))
    return;

  reader.mode = writer.mode = respline_loops_begin ();
  run_stages (plan, port_of_caller (source_format, &reader),
              port_of_caller (result_format, &writer), region);
  respline_loops_end (reader.mode);
}
