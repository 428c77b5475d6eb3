// SPDX-License-Identifier: GPL-2.0-only
/*
 * Replies carry no checksum and no ID, and the projector sends unspecified
 * test data when it is plugged in and when its light comes on. So bytes count
 * as a reply only if nothing else arrives from the command until the line has
 * been quiet again for the gap. Waiting for that costs nothing, since the next
 * command could not go out sooner, and it lets the engine choose that command
 * at the last moment.
 *
 * A command that has timed out may still be answered. A display answers in
 * order, so the line keeps a list of unanswered commands, and gives each reply
 * to the oldest that it suits. The current command then takes:
 *
 *  - the reply that reaches it in that list, as an ACK does after lost gets;
 *  - the first reply, if all were the same get, or if the command is brief;
 *  - or else the last reply, once the display has had time for another.
 */
#include <linux/kernel.h>
#include <linux/string.h>

#include "channel.h"

/* A line that is never quiet must not stop the clock. */
#define NOISE_LIMIT	(3 * AVDISP_SEC)
/* With this many commands unanswered, none is brief, or a slow display could never catch up. */
#define BACKLOG_LIMIT	(AVDISP_UNANSWERED_MAX - 4)
/* Nothing tells when a frame has reached a write-only display, so allow for FIFOs. */
#define UNSEEN_DELAY	(4 * AVDISP_MSEC)

/**
 * struct tally - the received bytes, matched with the unanswered commands
 * @first: the index of the command that the first reply went to
 * @settled: how many commands are answered, or were passed over and never will be
 * @replies: how many replies that took
 * @last: the last of those
 * @junk: something was no reply, or suited no command
 * @partial: the bytes end within a reply
 */
struct tally {
	unsigned int first;
	unsigned int settled;
	unsigned int replies;
	const u8 *last;
	bool junk;
	bool partial;
};

void avdisp_line_init(struct avdisp_line *line, enum avdisp_frame_format format,
		      u32 baud, bool parity, u64 now)
{
	memset(line, 0, sizeof(*line));
	line->format = format;
	line->pace.reply_ms = AVDISP_REPLY_MS_DEFAULT;
	line->byte_time = ((u32)AVDISP_SEC / baud + 1) * (parity ? 11 : 10);
	line->active_at = now;
}

static bool is_write_only(const struct avdisp_line *line)
{
	return line->format != AVDISP_FRAME_MAXELL;
}

static struct avdisp_reply decode(const struct avdisp_line *line, const struct avdisp_op *op,
				  const u8 *bytes)
{
	struct avdisp_reply reply = avdisp_reply_decode(op->verb, bytes, avdisp_reply_length(*bytes));

	if (!line->network && (reply.status == AVDISP_BUSY || reply.status == AVDISP_AUTH_FAILED))
		reply.status = AVDISP_GARBLED;
	return reply;
}

/* A display that works through a queue begins each command when it has answered the last. */
static bool has_had(const struct avdisp_line *line, unsigned int index, unsigned int limits, u64 now)
{
	const struct avdisp_unanswered *command = &line->unanswered[index];

	return now >= max(command->since, line->answered_at) +
		      limits * avdisp_pace_limit(&line->pace, &command->op);
}

static bool is_prompt(const struct avdisp_line *line)
{
	return line->state == AVDISP_LINE_EXPECT_REPLY &&
	       line->active_at <= line->since + AVDISP_PROMPT;
}

/* A prompt reply from a prompt display is not for a command that is past its limit. */
static unsigned int count_lost(const struct avdisp_line *line)
{
	unsigned int lost = 0;

	if (!is_prompt(line) || avdisp_pace_is_slow(&line->pace))
		return 0;
	while (lost + 1 < line->unanswered_count &&
	       (line->unanswered[lost].abandoned || has_had(line, lost, 1, line->since)))
		lost++;
	return lost;
}

static void tally_reply(const struct avdisp_line *line, struct tally *tally, const u8 *reply)
{
	for (unsigned int i = tally->settled; i < line->unanswered_count; i++) {
		enum avdisp_status status = decode(line, &line->unanswered[i].op, reply).status;

		if (status == AVDISP_GARBLED)
			continue;
		if (!tally->replies++)
			tally->first = i;
		/* A wrong password is the answer to every command. */
		tally->settled = status == AVDISP_AUTH_FAILED ? line->unanswered_count : i + 1;
		tally->last = reply;
		return;
	}

	/* Some lines say everything twice. */
	if (!tally->last || memcmp(tally->last, reply, avdisp_reply_length(*reply)) != 0)
		tally->junk = true;
}

static struct tally take_tally(const struct avdisp_line *line)
{
	struct tally tally = {
		.settled = count_lost(line), .junk = avdisp_received_is_full(&line->received),
	};
	enum avdisp_token token;
	size_t offset = 0;
	const u8 *reply;

	while ((token = avdisp_received_next(&line->received, &offset, &reply))) {
		if (token == AVDISP_TOKEN_REPLY)
			tally_reply(line, &tally, reply);
		tally.junk |= token == AVDISP_TOKEN_JUNK;
		tally.partial |= token == AVDISP_TOKEN_PARTIAL;
	}
	return tally;
}

static bool is_complete(const struct avdisp_line *line, const struct tally *tally)
{
	return tally->settled == line->unanswered_count;
}

static struct avdisp_reply judge(const struct avdisp_line *line, const struct tally *tally)
{
	const struct avdisp_received *received = &line->received;
	struct avdisp_reply reply = { .status = AVDISP_SILENT };

	if (is_write_only(line)) {
		reply = avdisp_reply_decode(line->op.verb, received->bytes, received->length);
		if (!line->network || reply.status != AVDISP_AUTH_FAILED)
			reply.status = AVDISP_DONE;
		return reply;
	}

	if (tally->last)
		reply = decode(line, &line->op, tally->last);
	/* That was the reply to an earlier command. */
	if (reply.status == AVDISP_GARBLED)
		reply.status = AVDISP_SILENT;
	/* A NAK gets an action sent again, so it must be the action's own. */
	if (tally->junk || tally->partial || (reply.status == AVDISP_NAK && !is_complete(line, tally)))
		reply.status = AVDISP_GARBLED;
	return reply;
}

static bool any_reply_will_do(const struct avdisp_line *line, const struct tally *tally)
{
	if (line->op.brief)
		return true;
	for (unsigned int i = tally->first; i < line->unanswered_count; i++)
		if (line->unanswered[i].op.verb != AVDISP_GET ||
		    line->unanswered[i].op.type != line->op.type)
			return false;
	return true;
}

/* One reply with a bit flipped. From a slow display it may be noise ahead of the reply. */
static bool is_corrupt_reply(const struct avdisp_line *line)
{
	return line->received.length == (line->op.verb == AVDISP_GET ? AVDISP_REPLY_MAX : 1) &&
	       !avdisp_pace_is_slow(&line->pace);
}

/* How long the first reply took, if it was not prompt and so may be an earlier command's. */
static u64 lateness(const struct avdisp_line *line, const struct tally *tally)
{
	u64 since = is_prompt(line) ? line->since : line->unanswered[tally->first].since;

	return line->active_at - min(since, line->active_at);
}

/* When the display will have had time for its next reply. */
static u64 next_reply_due(const struct avdisp_line *line, const struct tally *tally)
{
	u64 since = max(line->since, tally->replies ? line->active_at : line->answered_at);
	u64 due = avdisp_pace_timeout(&line->pace, &line->op, since);
	u64 late;

	if (line->op.brief && line->unanswered_count >= BACKLOG_LIMIT)
		return since + avdisp_pace_limit(&line->pace, &line->op);
	if (!tally->replies || line->op.brief)
		return due;

	for (unsigned int i = tally->settled; i < line->unanswered_count; i++)
		due = max(due, since + avdisp_pace_limit(&line->pace, &line->unanswered[i].op));
	/* A unit that is beyond the limit must fail, not give one control another's value. */
	late = lateness(line, tally);
	return max(due, since + late + late / 4);
}

static u64 end_of_exchange(const struct avdisp_line *line)
{
	struct tally tally = take_tally(line);
	enum avdisp_status status = judge(line, &tally).status;
	u64 settled = line->active_at + AVDISP_SETTLING_TIME;
	u64 gap = line->active_at + AVDISP_GAP;

	if (is_write_only(line))
		return gap;
	if (avdisp_received_is_full(&line->received))
		return min(settled, line->since + NOISE_LIMIT);
	/* Junk twice in a row is no passing noise, but a wrong speed or a bad cable. */
	if (tally.junk && (is_complete(line, &tally) || is_corrupt_reply(line) ||
			   line->reply.status == AVDISP_GARBLED))
		return settled;
	if (status == AVDISP_NAK)
		return max(settled, line->since + 2 * line->pace.slowest);
	if (status != AVDISP_SILENT && status != AVDISP_GARBLED &&
	    (is_complete(line, &tally) || any_reply_will_do(line, &tally)))
		return gap;
	return max(gap, next_reply_due(line, &tally));
}

static u64 exchange_limit(const struct avdisp_line *line)
{
	static const struct avdisp_op get = { .verb = AVDISP_GET };

	return line->since + AVDISP_EXCHANGE_LIMITS * avdisp_pace_limit(&line->pace, &get);
}

u64 avdisp_line_deadline(const struct avdisp_line *line)
{
	switch (line->state) {
	case AVDISP_LINE_EXPECT_QUIET:
		return min(line->active_at + AVDISP_GAP, line->since + NOISE_LIMIT);
	case AVDISP_LINE_EXPECT_REPLY:
		return min(end_of_exchange(line), exchange_limit(line));
	default:
		return AVDISP_NEVER;
	}
}

static void forget(struct avdisp_line *line, unsigned int count)
{
	line->unanswered_count -= count;
	memmove(line->unanswered, line->unanswered + count,
		line->unanswered_count * sizeof(line->unanswered[0]));
}

static void settle(struct avdisp_line *line, const struct tally *tally)
{
	/* Junk may be a late reply with padding, but not if it began with a prompt one. */
	if (tally->junk ? !line->began_promptly : tally->replies)
		line->answered_at = line->active_at;
	if (!tally->replies || tally->junk)
		return;
	avdisp_pace_heard(&line->pace, &line->unanswered[tally->first].op, lateness(line, tally));
	forget(line, tally->settled);
}

static void prepare_to_send(struct avdisp_line *line, u64 now)
{
	struct tally tally;

	/* Every reply of a slow display may fall between two brief gets. */
	if (line->unanswered_count)
		avdisp_received_learn(&line->received);
	tally = take_tally(line);
	settle(line, &tally);
	line->received.length = 0;
	while (line->unanswered_count == AVDISP_UNANSWERED_MAX ||
	       (line->unanswered_count && has_had(line, 0, 2, now)))
		forget(line, 1);
}

static void conclude(struct avdisp_line *line, u64 now)
{
	/* Junk ends an exchange early, even if it now turns out to be padding. */
	bool ended_early = now >= exchange_limit(line) || take_tally(line).junk;
	bool is_padded = line->op.verb == AVDISP_GET && avdisp_received_learn(&line->received);
	struct tally tally = take_tally(line);

	line->reply = judge(line, &tally);
	if (ended_early && !is_complete(line, &tally))
		line->reply.status = AVDISP_GARBLED;

	if (line->reply.status == AVDISP_GARBLED) {
		if (line->unanswered_count == count_lost(line) + 1 &&
		    (is_padded || is_corrupt_reply(line)))
			tally = (struct tally){ .settled = line->unanswered_count, .replies = 1,
						.first = line->unanswered_count - 1 };
		line->pace.silences = 0;
	} else if (line->reply.status != AVDISP_SILENT && !any_reply_will_do(line, &tally)) {
		tally.settled = line->unanswered_count;
	}

	/* Late replies can fall just after each new command, and so pass for prompt ones. */
	if (!tally.replies && line->was_behind)
		line->pace.slowest = avdisp_pace_limit(&line->pace, &line->op);
	settle(line, &tally);
	if (line->reply.status == AVDISP_SILENT)
		avdisp_pace_silent(&line->pace, &line->op, now);
	line->was_behind = tally.replies && !tally.junk && line->unanswered_count;
}

enum avdisp_line_action avdisp_line_poll(struct avdisp_line *line, u64 now)
{
	if (line->state == AVDISP_LINE_IDLE || now < avdisp_line_deadline(line))
		return AVDISP_LINE_WAIT;
	if (line->state == AVDISP_LINE_EXPECT_QUIET) {
		prepare_to_send(line, now);
		return AVDISP_LINE_SEND;
	}

	if (is_write_only(line))
		line->reply = (struct avdisp_reply){ .status = avdisp_line_status(line) };
	else
		conclude(line, now);
	line->received.length = 0;
	line->state = AVDISP_LINE_IDLE;
	return AVDISP_LINE_DONE;
}

enum avdisp_status avdisp_line_status(const struct avdisp_line *line)
{
	struct tally tally = take_tally(line);

	return judge(line, &tally).status;
}

void avdisp_line_begin(struct avdisp_line *line, const struct avdisp_op *op, u64 now)
{
	line->op = *op;
	line->frame_length = avdisp_frame_encode(line->format, op, line->frame);
	line->state = AVDISP_LINE_EXPECT_QUIET;
	line->since = now;
}

void avdisp_line_sent(struct avdisp_line *line, u64 now)
{
	line->state = AVDISP_LINE_EXPECT_REPLY;
	line->since = now + (u64)line->byte_time * line->frame_length;
	line->active_at = line->since + (is_write_only(line) ? UNSEEN_DELAY : 0);
	if (!is_write_only(line))
		line->unanswered[line->unanswered_count++] =
			(struct avdisp_unanswered){ .op = line->op, .since = line->since };
}

bool avdisp_line_receive(struct avdisp_line *line, const u8 *bytes, size_t length, u64 now)
{
	size_t offset = 0;
	const u8 *reply;

	if (!length)
		return false;

	line->active_at = max(line->active_at, now);
	if (!line->received.length)
		line->began_promptly = is_prompt(line);
	avdisp_received_add(&line->received, bytes, length, line->frame,
			    is_write_only(line) ? 0 : line->frame_length);
	return line->state != AVDISP_LINE_EXPECT_REPLY && !is_write_only(line) &&
	       avdisp_received_next(&line->received, &offset, &reply);
}

void avdisp_line_receive_own(struct avdisp_line *line, const u8 *reply, size_t length, u64 now)
{
	if (line->state != AVDISP_LINE_EXPECT_REPLY) {
		avdisp_line_receive_late(line, now);
	} else if (!line->received.length) {
		forget(line, line->unanswered_count - 1);
		avdisp_line_receive(line, reply, length, now);
	}
}

void avdisp_line_receive_late(struct avdisp_line *line, u64 now)
{
	line->active_at = max(line->active_at, now);
	if (line->unanswered_count <= (line->state == AVDISP_LINE_EXPECT_REPLY))
		return;

	avdisp_pace_heard(&line->pace, &line->unanswered[0].op,
			  now - min(line->unanswered[0].since, now));
	line->answered_at = now;
	forget(line, 1);
}

void avdisp_line_abort(struct avdisp_line *line)
{
	if (line->state == AVDISP_LINE_EXPECT_REPLY) {
		line->received.length = 0;
		if (line->unanswered_count)
			line->unanswered[line->unanswered_count - 1].abandoned = true;
	}
	line->state = AVDISP_LINE_IDLE;
}
