// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "question.h"

/* A PJLink line starts as "%1POWR". */
#define PJLINK_NAME_START	2
#define PJLINK_NAME_END		6

void traffic_append(struct traffic *traffic, const u8 *bytes, size_t length)
{
	if (traffic->length < TRAFFIC_MAX)
		memcpy(traffic->bytes + traffic->length, bytes,
		       min(length, TRAFFIC_MAX - traffic->length));
	traffic->length += length;
}

static bool answers_line(const struct traffic *sent, const u8 *line, size_t length)
{
	return length >= PJLINK_NAME_END &&
	       !strncasecmp((const char *)sent->bytes + PJLINK_NAME_START,
			    (const char *)line + PJLINK_NAME_START,
			    PJLINK_NAME_END - PJLINK_NAME_START);
}

static void on_traffic(void *user, bool sent, const u8 *bytes, size_t length)
{
	struct direct_link *direct = user;
	struct question *question = &direct->last;

	/* A link may ask something else first, or connect again. The last try counts. */
	if (sent) {
		question->sent.length = 0;
		question->received.length = 0;
		traffic_append(&question->sent, bytes, length);
		question->sent_at = clock_now();
		return;
	}
	if (!question->sent.length) {
		traffic_append(&question->unasked, bytes, length);
		return;
	}

	if (direct->display->model == &avdisp_pjlink) {
		if (!answers_line(&question->sent, bytes, length))
			return;
		question->received.length = 0;
	}
	traffic_append(&question->received, bytes, length);
	question->received_at = clock_now();
}

static void on_trace(void *user, const char *text)
{
	output_note(&((struct direct_link *)user)->display->output, "%s", text);
}

u32 direct_baud(const struct display *display)
{
	return display_link(display)->baud ?: display->model->family->baud;
}

void direct_open(struct direct_link *direct, struct display *display, u32 baud)
{
	static const struct link_callbacks verbose = { .traffic = on_traffic, .trace = on_trace };
	static const struct link_callbacks quiet = { .traffic = on_traffic };
	const struct command *command = display->command;
	struct link_settings settings;

	address_link_settings(display, &settings);
	settings.baud = baud ?: settings.baud;
	*direct = (struct direct_link){ .display = display };
	direct->link = or_die(link_new(&settings, command->verbose ? &verbose : &quiet, direct));
}

void direct_close(struct direct_link *direct)
{
	link_free(direct->link);
	direct->link = NULL;
}

int direct_ask(struct direct_link *direct, const struct avdisp_control *control, u16 type)
{
	struct display *display = direct->display;
	struct link *link = direct->link;

	if (!link_is_busy(link)) {
		direct->last = (struct question){ avdisp_control_op(control, AVDISP_GET) };
		direct->last.op.type = type;
		link_begin(link, &direct->last.op, clock_now());
	}
	while (!link_run(link, clock_now(), &direct->last.reply)) {
		if (clock_now() >= display->deadline)
			return -ETIME;
		if (display_sleep(display, link, display->deadline))
			return -EINPROGRESS;
	}
	return 0;
}
