/* SPDX-License-Identifier: LGPL-3.0-or-later */

#include "feed.h"

#include <string.h>

/* The bytes to compute at once. Each piece costs the stage a halo, so they are many. */
#define PIECE_BUDGET (8 << 20)

#define KEPT_BUDGET (16 << 20)

/* A copy is made once the pieces have cost this many times as much as it would. */
#define WORTH_KEEPING 2

void
respline_stage_run_into (const Stage *stage, Source *source, const ResplineImage *part)
{
  g_auto (Sink) sink = { .port = { .format = part->format, .memory = part },
                         .channels = part->format.channels };

  stage->class->run (stage, source, &sink, part->rect);
}

static gint64
cost_of (const Feed *feed, ResplineRect rect)
{
  return rect_area (feed->stage->class->required (feed->stage, rect));
}

static void
keep_needed (Feed *feed)
{
  const ResplineFormat *format = &feed->source.port.format;
  gssize stride = (gssize) feed->needed.width * respline_format_get_bytes (format);

  feed->kept =
      (ResplineImage){ respline_scratch_reserve (&feed->scratch, stride * feed->needed.height),
                       stride, feed->needed, *format };
  respline_stage_run_into (feed->stage, feed->input, &feed->kept);
}

static void
serve (const ResplineImage *part, gpointer user_data)
{
  Feed *feed = user_data;
  ResplineRect rect = part->rect;

  if (!feed->kept.pixels && !rect_is_empty (feed->needed))
    {
      feed->credit -= cost_of (feed, rect);
      if (feed->credit < 0)
        keep_needed (feed);
    }
  if (!rect_holds (feed->kept.rect, rect))
    {
      respline_stage_run_into (feed->stage, feed->input, part);
      return;
    }
  for (int y = rect.y; y < rect.y + rect.height; y++)
    memcpy (image_at (part, rect.x, y), image_at (&feed->kept, rect.x, y),
            (gsize) rect.width * respline_format_get_bytes (&part->format));
}

void
respline_feed_init (Feed *feed, const Stage *stage, Source *input, int channels, ResplineEdge edge,
                    ResplineRect needed)
{
  ResplineFormat format = format_between_stages (channels);

  *feed = (Feed){ .source = { .port = { format, NULL, serve, feed, PIECE_BUDGET, .is_ours = TRUE },
                              .box = rect_of_size (stage->shape.to),
                              .edge = edge },
                  .stage = stage,
                  .input = input };
  if (!rect_is_empty (needed) &&
      rect_area (needed) <= KEPT_BUDGET / respline_format_get_bytes (&format))
    {
      feed->needed = needed;
      feed->credit = WORTH_KEEPING * cost_of (feed, needed);
    }
}

void
respline_feed_clear (Feed *feed)
{
  respline_source_clear (&feed->source);
  respline_scratch_clear (&feed->scratch);
}
