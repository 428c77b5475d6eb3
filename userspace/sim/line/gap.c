// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the family's gap between a reply and the next command.
 *
 * A breach fails a test, so the gap measured must never be shorter than the
 * one that the sender kept. It is measured from the reply only when the sender
 * can have recognised that reply. Otherwise it is measured from the
 * earliest moment at which the previous frame can have been sent.
 *
 * A sender must wait for a reply that comes at once. It may give up on a slow
 * one, and must then keep the gap after its own last frame and any reply since.
 *
 * A chain has one gap for its line. It is demanded only of a frame that a display
 * would answer, but no frame may run into a reply.
 */
#include "port.h"

/* A sender may have given up on a reply that takes this long. */
#define SENDER_TIMEOUT	(200 * SIM_MS)

/* The frames after noise that are not timed from a reply: the sender may take noise for one. */
#define FRAMES_AFTER_NOISE	2

static bool runs_into_reply(const struct sim_pace *pace, const struct sim_request *request)
{
	return !pace->frames_after_noise && pace->replied_at == SIM_NEVER && pace->reply_owed &&
	       request->time <= pace->reply_overdue_at;
}

static uint64_t gap_start(const struct sim_pace *pace, const struct sim_request *request)
{
	if (pace->frames_after_noise)
		return pace->heard_at;
	if (pace->replied_at != SIM_NEVER)
		return pace->replied_at;
	return runs_into_reply(pace, request) ? request->time : pace->heard_at;
}

static bool is_early(const struct sim_display *first, const struct sim_request *request)
{
	if (sim_family(first)->audience && runs_into_reply(&first->pace, request))
		return true;
	sim_for_each_on_line(each, first)
		if (sim_would_answer(each, request) &&
		    (request->gap < each->state.settings.gap ||
		     request->time < each->state.history.quiet_until))
			return true;
	return false;
}

static bool is_answered(const struct sim_display *first, const struct sim_request *request)
{
	sim_for_each_on_line(each, first)
		if (sim_would_answer(each, request))
			return true;
	return false;
}

void sim_pace_request(struct sim_port *port, struct sim_request *request)
{
	struct sim_display *display = port->display;
	const struct sim_family *family = sim_family(display);
	struct sim_counters *counters = &display->counters;
	struct sim_pace *pace = &display->pace;
	uint64_t sent_at = request->earliest;

	request->gap = SIM_NEVER;
	if (port->protocol->text)
		return;

	if (pace->sequence) {
		uint64_t start = gap_start(pace, request);

		request->gap = request->time - sim_earlier(start, request->time);
		counters->min_gap = sim_earlier(counters->min_gap, request->gap);
		counters->gaps += is_early(display, request);
	}
	if (pace->frames_after_noise)
		pace->frames_after_noise--;

	pace->busy = NULL;
	if (family->write_only)
		sent_at += sim_wire_time(port, request->len);
	pace->reply_owed = !family->write_only && port->working_until <= display->now &&
			   is_answered(display, request);
	pace->heard_at = sent_at - sim_earlier(sent_at, display->state.settings.jitter);
	pace->replied_at = SIM_NEVER;
	pace->reply_overdue_at = request->earliest + SENDER_TIMEOUT;
	request->sequence = ++pace->sequence;
}

/* Whether the sender's next frame cannot have set out before @reply reached it. */
static bool is_surely_seen(const struct sim_display *display, const struct sim_output *reply)
{
	const struct sim_pace *pace = &display->pace;

	if (reply->reply_to == pace->sequence && display->now <= pace->reply_overdue_at)
		return true;
	/* A slow reply may cross the sender's next frame, but only if there is jitter. */
	return reply->slow && !display->state.settings.jitter && display->now == reply->due;
}

void sim_pace_output(struct sim_display *display, const struct sim_output *output)
{
	struct sim_pace *pace = &display->pace;

	if (sim_family(display)->write_only || (!output->reply_to && !output->spurious))
		return;
	if (output->spurious || !is_surely_seen(display, output)) {
		pace->frames_after_noise = FRAMES_AFTER_NOISE;
		return;
	}
	pace->replied_at = display->now;
	/* Only a sender that has seen the acknowledgement can know to keep quiet. */
	if (pace->busy && !pace->frames_after_noise)
		pace->busy->state.history.quiet_until = pace->busy->state.history.busy_until;
}

void sim_pace_no_reply(struct sim_display *display, uint64_t sequence)
{
	if (sequence == display->pace.sequence)
		display->pace.reply_owed = false;
}
