// SPDX-License-Identifier: GPL-2.0-only
/* The life of an operation, and the events of one display. */
#include <string.h>

#include "internal.h"

#define CUE_INTERVAL	(100 * AVDISP_MSEC)

static void emit(struct link *link, enum avdisp_event event)
{
	/* The link's user may be asleep, while a neighbour runs the line. */
	link->is_due |= line_is_shared(link->line);
	if (link->callbacks->event)
		link->callbacks->event(link->user, event);
}

void link_announce(struct link *link)
{
	if (link->port != LINK_PORT_UNKNOWN)
		emit(link, link->port == LINK_PORT_UP ? AVDISP_EVENT_PORT_UP : AVDISP_EVENT_PORT_DOWN);
}

void link_set_port(struct link *link, enum link_port port)
{
	if (link->port == port)
		return;
	link->port = port;
	link_announce(link);
}

void link_cue(struct link *link)
{
	if (link->line->now < link->cue_at)
		return;
	link->cue_at = link->line->now + CUE_INTERVAL;
	emit(link, AVDISP_EVENT_CUE);
}

void link_finish(struct link *link, struct avdisp_reply reply)
{
	if (link->stage != LINK_WORKING)
		return;
	link->reply = reply;
	link->stage = LINK_FINISHED;
}

void link_give_up(struct link *link)
{
	struct line *line = link->line;

	if (link->stage != LINK_WORKING)
		return;
	link_finish(link, (struct avdisp_reply){
		.status = link->sent ? AVDISP_SILENT : AVDISP_UNREACHABLE,
	});
	if (line->protocol->withdraw)
		line->protocol->withdraw(link);
	/* After this reply the engine takes a write-only display for absent, until a new PORT_UP. */
	if (line_is_write_only(line) && link->port == LINK_PORT_UP && !line_is_open(line))
		link->port = LINK_PORT_UNKNOWN;
}

void link_finish_denied(struct link *link)
{
	struct line *line = link->line;

	link_finish(link, (struct avdisp_reply){ .status = line->denial, .certain = true });
	if (line->protocol->withdraw)
		line->protocol->withdraw(link);
}

void link_silent(struct link *link)
{
	/* The port answered even if no command went out, so report SILENT and not UNREACHABLE. */
	link->sent |= link->repeatable;
	if (chain_note_silence(link))
		line_silent(link->line);
	link_give_up(link);
}

static u64 op_deadline(const struct link *link)
{
	if (link->stage != LINK_WORKING)
		return AVDISP_NEVER;
	return link->op_deadline + (line_is_shared(link->line) ? LINK_TURN_TIMEOUT : 0);
}

void link_begin(struct link *link, const struct avdisp_op *op, u64 now)
{
	struct line *line = link->line;

	line_set_time(line, now);
	link->stage = LINK_WORKING;
	link->op = *op;
	link->begun_at = now;
	link->op_deadline = now + LINK_OPERATION_TIMEOUT / AVDISP_REPLY_MS_DEFAULT *
				  max_t(u32, link->settings.reply_ms, AVDISP_REPLY_MS_DEFAULT);
	link->sent = false;
	link->repeatable = op_is_repeatable(link->settings.model, op);
	link->is_due = true;
	wol_begin(link);

	if (now < line->denied_until)
		link_finish_denied(link);
	else
		line->protocol->begin(link);
}

void link_cancel(struct link *link)
{
	if (link->stage != LINK_WORKING)
		return;
	if (!line_is_shared(link->line))
		line_hang_up(link->line);
	wol_cancel(link);
	link_give_up(link);
}

bool link_run(struct link *link, u64 now, struct avdisp_reply *reply)
{
	struct line *line = link->line;

	line_set_time(line, now);
	if (link->port == LINK_PORT_UNKNOWN &&
	    (!line_stays_open(line) || (line_is_shared(line) && line->state == LINE_READY)))
		link_set_port(link, LINK_PORT_UP);
	if (now >= op_deadline(link)) {
		link_blame(link, "the operation took too long");
		link_cancel(link);
	}

	line_run(line);
	wol_run(link);
	link->is_due = false;
	chain_reschedule(line, link);

	if (link->stage != LINK_FINISHED)
		return false;
	link->stage = LINK_IDLE;
	*reply = link->reply;
	reply->status = wol_status(link);
	return true;
}

u64 link_deadline(const struct link *link)
{
	u64 deadline = min(op_deadline(link), wol_deadline(link));

	if (link->is_due || link->stage == LINK_FINISHED)
		return 0;
	/* Where neighbours can wake each other, one timer is enough for the line. */
	if (link->callbacks->reschedule && link != line_first(link->line))
		return deadline;
	return min(deadline, line_deadline(link->line));
}

bool link_is_busy(const struct link *link)
{
	return link->stage != LINK_IDLE;
}

u64 link_settled_at(const struct link *link)
{
	return link ? link->line->settled_at : 0;
}

void link_hold_back(struct link *link, u64 until)
{
	link->line->settled_at = max(link->line->settled_at, until);
}

int link_fd(const struct link *link)
{
	return link->line->fd;
}

short link_events(const struct link *link)
{
	return line_events(link->line);
}

void link_wake(struct link *link)
{
	bool has_failed = link->port == LINK_PORT_DOWN || link->reply.status == AVDISP_SILENT ||
			  link->reply.status == AVDISP_UNREACHABLE;
	struct line *line = link->line;

	if (!has_failed)
		return;
	line->failures = 0;
	line->retry_at = 0;
	line->tcp.fresh_until = 0;
	if (!line_stays_open(line)) {
		link->port = LINK_PORT_UP;
		link_announce(link);
	}
	chain_reschedule(line, link);
}

struct link *link_new(const struct link_settings *settings,
		      const struct link_callbacks *callbacks, void *user)
{
	static const struct link_callbacks no_callbacks;
	struct link *link = calloc(1, sizeof(*link));

	if (!link)
		return NULL;

	link->settings = *settings;
	link->settings.password = strdup(settings->password ?: "");
	link->settings.baud = settings->baud ?: settings->model->family->baud;
	link->settings.reply_ms = settings->reply_ms ?: avdisp_family_reply_ms(settings->model->family);
	link->callbacks = callbacks ?: &no_callbacks;
	link->user = user;
	link->is_due = true;
	if (link->settings.password && chain_add_link(link))
		return link;

	free(link->settings.password);
	free(link);
	return NULL;
}

void link_free(struct link *link)
{
	if (!link)
		return;
	wol_cancel(link);
	chain_remove_link(link);
	explicit_bzero(link->settings.password, strlen(link->settings.password));
	free(link->settings.password);
	free(link);
}
