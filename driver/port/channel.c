// SPDX-License-Identifier: GPL-2.0-only
/*
 * A reply may have no checksum, and nothing that ties it to its command. So bytes
 * count as a reply only if nothing else arrives from the command until the line
 * has been quiet again for the gap. Waiting for that costs nothing, since the
 * next command could not go out sooner, and it lets the engine choose that
 * command at the last moment.
 *
 * A command that has timed out may still be answered. A display answers in
 * order, so the channel keeps a list of unanswered commands, and gives each reply
 * to the oldest that it suits. The current command then takes:
 *
 *  - the reply that reaches it in that list, as an ACK does after lost gets;
 *  - the first reply, if all were the same get, or if the command is brief;
 *  - or else the last reply, once the display has had time for another.
 */
#include <linux/string.h>

#include "channel.h"
#include "lib/text.h"

/* No exchange lasts longer than this many times the limit of a reply. */
#define EXCHANGE_LIMITS	4
/* With this many commands unanswered, none is brief, or a slow display could never catch up. */
#define BACKLOG_LIMIT	(AVDISP_UNANSWERED_MAX - 4)
/* How often a power command goes out in one operation, for a family with power_retry_ms */
#define POWER_TRIES	3
/* Before the other factory ID is tried. A later reply from the first still counts. */
#define OTHER_ID_DELAY	(2 * AVDISP_PROMPT)
/* A display that has been silent for so long may have been replaced by one with the other ID. */
#define ID_LIFETIME	(600 * AVDISP_SEC)

/**
 * struct tally - the received bytes, matched with the unanswered commands
 * @first: the index of the command that the first reply went to
 * @settled: how many commands are answered, or were passed over and never will be
 * @replies: how many replies that took
 * @last: the last of those
 * @junk: something was no reply, or suited no command
 * @partial: the bytes end within a reply
 * @has_ignored_junk: junk or a partial reply that counts only if no whole reply comes
 */
struct tally {
	unsigned int first;
	unsigned int settled;
	unsigned int replies;
	struct avdisp_span last;
	bool junk;
	bool partial;
	bool has_ignored_junk;
};

void avdisp_channel_init(struct avdisp_channel *channel, const struct avdisp_unit *unit, u64 now)
{
	memset(channel, 0, sizeof(*channel));
	channel->unit = *unit;
	channel->pace.reply_ms = avdisp_family_reply_ms(unit->family);
	channel->active_at = now;
	channel->seeks_id = unit->id_is_open;
}

void avdisp_channel_fix_id(struct avdisp_channel *channel)
{
	if (channel->unit.id_is_open)
		channel->unit.id = channel->unit.family->ids.min;
	channel->unit.id_is_open = false;
	channel->seeks_id = false;
}

static struct avdisp_decoded decode(const struct avdisp_channel *channel,
				    const struct avdisp_op *op, struct avdisp_span reply)
{
	return channel->unit.family->decode(&channel->unit, op, reply.bytes, reply.length);
}

/* Whether a command has had @limits reply times, counted from when the display could begin it. */
static bool has_waited(const struct avdisp_channel *channel, unsigned int index,
		       unsigned int limits, u64 now)
{
	const struct avdisp_unanswered *command = &channel->unanswered[index];

	return now >= max(command->sent_at, channel->answered_at) +
		      limits * avdisp_pace_limit(&channel->pace, &command->op);
}

static bool is_prompt(const struct avdisp_channel *channel)
{
	return channel->state == AVDISP_CHANNEL_SENT &&
	       channel->active_at <= channel->sent_at + AVDISP_PROMPT;
}

/* How many of the oldest commands are so overdue that a prompt reply cannot be to them. */
static unsigned int count_lost(const struct avdisp_channel *channel)
{
	unsigned int lost = 0;

	if (!is_prompt(channel) || avdisp_pace_is_slow(&channel->pace))
		return 0;
	while (lost + 1 < channel->unanswered_count &&
	       (channel->unanswered[lost].abandoned ||
		has_waited(channel, lost, 1, channel->sent_at)))
		lost++;
	return lost;
}

static void tally_reply(const struct avdisp_channel *channel, struct tally *tally,
			struct avdisp_span reply)
{
	for (unsigned int i = tally->settled; i < channel->unanswered_count; i++) {
		const struct avdisp_op *op = &channel->unanswered[i].op;
		enum avdisp_status status = decode(channel, op, reply).status;

		if (status == AVDISP_GARBLED)
			continue;
		if (!tally->replies++)
			tally->first = i;
		/* A wrong password is the answer to every command. */
		tally->settled = status == AVDISP_AUTH_FAILED ? channel->unanswered_count : i + 1;
		tally->last = reply;
		return;
	}

	/* A reply that suits no command is junk, unless the line has only sent it twice. */
	if (!tally->replies || tally->last.length != reply.length ||
	    memcmp(tally->last.bytes, reply.bytes, reply.length) != 0)
		tally->junk = true;
}

static struct tally take_tally(const struct avdisp_channel *channel)
{
	struct tally tally = {
		.settled = count_lost(channel), .junk = avdisp_received_is_full(&channel->received),
	};
	struct avdisp_scan scan = { };

	while (avdisp_received_next(&channel->received, &channel->unit, &scan)) {
		if (scan.token == AVDISP_TOKEN_REPLY)
			tally_reply(channel, &tally, scan.span);
		tally.junk |= scan.token == AVDISP_TOKEN_JUNK;
		tally.partial |= scan.token == AVDISP_TOKEN_PARTIAL;
	}
	/* Junk does not spoil a distinct reply, and does not end the wait for one. */
	if (channel->unit.family->traits & AVDISP_DISTINCT_REPLIES &&
	    !avdisp_received_is_full(&channel->received)) {
		tally.has_ignored_junk = tally.junk || tally.partial;
		tally.junk = false;
		tally.partial = false;
	}
	return tally;
}

static bool is_complete(const struct avdisp_channel *channel, const struct tally *tally)
{
	return tally->settled == channel->unanswered_count;
}

static struct avdisp_decoded judge(const struct avdisp_channel *channel, const struct tally *tally)
{
	struct avdisp_decoded reply = { .status = AVDISP_SILENT };

	if (tally->last.length)
		reply = decode(channel, &channel->op, tally->last);
	/* A reply that does not suit the current command was to an earlier one. */
	if (reply.status == AVDISP_GARBLED)
		reply.status = AVDISP_SILENT;
	/* A NAK gets an action sent again, so it must be the action's own. */
	if (tally->junk || tally->partial || (tally->has_ignored_junk && !tally->replies) ||
	    (reply.status == AVDISP_NAK && !is_complete(channel, tally)))
		reply.status = AVDISP_GARBLED;
	return reply;
}

/* A write-only display says nothing, but a bridge in front of it may reject the password. */
static enum avdisp_status write_only_status(const struct avdisp_channel *channel)
{
	struct avdisp_span all = { channel->received.bytes, channel->received.length };
	struct avdisp_decoded reply = { };

	if (all.length && channel->unit.family->decode)
		reply = decode(channel, &channel->op, all);
	return reply.status == AVDISP_AUTH_FAILED && reply.length == all.length ?
	       AVDISP_AUTH_FAILED : AVDISP_DONE;
}

/* Whether @op's reply is as good as the current get's own. */
static bool asks_the_same(const struct avdisp_channel *channel, const struct avdisp_op *op)
{
	if (op->type != channel->op.type || op->subtype != channel->op.subtype || op->is_raw)
		return false;
	/* Where a set of power is answered like a get, the engine's next check corrects its echo. */
	if (op->priority == AVDISP_PRIORITY_POWER)
		return channel->op.verb == AVDISP_GET &&
		       channel->unit.family->traits & AVDISP_DISTINCT_REPLIES;
	return op->verb == AVDISP_GET && op->step == channel->op.step;
}

static bool any_reply_will_do(const struct avdisp_channel *channel, const struct tally *tally)
{
	if (channel->op.brief)
		return true;
	for (unsigned int i = tally->first; i < channel->unanswered_count; i++)
		if (!asks_the_same(channel, &channel->unanswered[i].op))
			return false;
	return true;
}

/* Whether the bytes look like one corrupt reply. A slow display's may be noise ahead of it. */
static bool is_corrupt_reply(const struct avdisp_channel *channel)
{
	const struct avdisp_family *family = channel->unit.family;
	size_t size = channel->op.verb == AVDISP_GET ? family->answer_size : family->ack_size;

	return size && channel->received.length == size && !avdisp_pace_is_slow(&channel->pace);
}

/* How long the first reply took, if it was not prompt and so may be an earlier command's. */
static u64 lateness(const struct avdisp_channel *channel, const struct tally *tally)
{
	u64 since = is_prompt(channel) ? channel->sent_at :
					 channel->unanswered[tally->first].sent_at;

	return channel->active_at - min(since, channel->active_at);
}

/* When the display will have had time for its next reply. */
static u64 next_reply_due(const struct avdisp_channel *channel, const struct tally *tally)
{
	u64 since = max(channel->sent_at,
			tally->replies ? channel->active_at : channel->answered_at);
	u64 due = avdisp_pace_timeout(&channel->pace, &channel->op, since);
	u64 late;

	if (channel->op.brief && channel->unanswered_count >= BACKLOG_LIMIT)
		return since + avdisp_pace_limit(&channel->pace, &channel->op);
	if (!tally->replies || channel->op.brief)
		return due;

	for (unsigned int i = tally->settled; i < channel->unanswered_count; i++)
		due = max(due, since + avdisp_pace_limit(&channel->pace,
							 &channel->unanswered[i].op));
	/* A unit that is beyond the limit must fail, not give one control another's value. */
	late = lateness(channel, tally);
	return max(due, since + late + late / 4);
}

/* When the frame goes out again if nothing has answered it. */
static u64 resend_time(const struct avdisp_channel *channel)
{
	u32 retry_ms = channel->unit.family->power_retry_ms;

	if (channel->unit.id_is_open)
		return channel->resends ? AVDISP_NEVER : channel->sent_at + OTHER_ID_DELAY;
	if (retry_ms && channel->op.priority == AVDISP_PRIORITY_POWER && !channel->op.brief &&
	    channel->resends + 1 < POWER_TRIES)
		return channel->sent_at + retry_ms * AVDISP_MSEC;
	return AVDISP_NEVER;
}

static u64 end_of_exchange(const struct avdisp_channel *channel)
{
	struct tally tally = take_tally(channel);
	enum avdisp_status status = judge(channel, &tally).status;
	u64 settled = channel->active_at + AVDISP_SETTLING_TIME;
	u64 gap = channel->active_at + avdisp_channel_gap(channel);

	if (avdisp_received_is_full(&channel->received))
		return min(settled, channel->sent_at + AVDISP_NOISE_LIMIT);
	/* Junk twice in a row is no passing noise, but a wrong speed or a bad cable. */
	if (tally.junk && (is_complete(channel, &tally) || is_corrupt_reply(channel) ||
			   channel->reply.status == AVDISP_GARBLED))
		return settled;
	if (status == AVDISP_NAK)
		return max(settled, channel->sent_at + 2 * channel->pace.slowest);
	if (status != AVDISP_SILENT && status != AVDISP_GARBLED &&
	    (is_complete(channel, &tally) || any_reply_will_do(channel, &tally)))
		return gap;
	if (tally.replies)
		return max(gap, next_reply_due(channel, &tally));
	/* The neighbours of a silent display may never leave the line quiet for its longer gap. */
	return max(channel->active_at + channel->unit.family->gap,
		   min(next_reply_due(channel, &tally), resend_time(channel)));
}

static u64 exchange_limit(const struct avdisp_channel *channel)
{
	static const struct avdisp_op get = { .verb = AVDISP_GET };

	return channel->sent_at + EXCHANGE_LIMITS * avdisp_pace_limit(&channel->pace, &get);
}

bool avdisp_channel_is_silent(const struct avdisp_channel *channel)
{
	return !avdisp_channel_is_write_only(channel) && !take_tally(channel).replies;
}

u64 avdisp_channel_deadline(const struct avdisp_channel *channel)
{
	u64 end = avdisp_channel_is_write_only(channel) ?
		  channel->active_at + channel->unit.family->gap : end_of_exchange(channel);

	return min(end, exchange_limit(channel));
}

static void forget(struct avdisp_channel *channel, unsigned int count)
{
	channel->unanswered_count -= count;
	memmove(channel->unanswered, channel->unanswered + count,
		channel->unanswered_count * sizeof(channel->unanswered[0]));
}

/* Takes the commands that @tally has found answered off the list. */
static void settle(struct avdisp_channel *channel, const struct tally *tally)
{
	/* Junk that did not come promptly may be a late reply in padding not yet learnt. */
	if (tally->junk ? !channel->began_promptly : tally->replies)
		channel->answered_at = channel->active_at;
	if (!tally->replies || tally->junk)
		return;
	avdisp_pace_replied(&channel->pace, &channel->unanswered[tally->first].op,
			    lateness(channel, tally));
	forget(channel, tally->settled);
}

void avdisp_channel_take_late_replies(struct avdisp_channel *channel, u64 now)
{
	struct tally tally;

	/* It has given up the line and goes on waiting. None of these bytes were for it. */
	if (channel->state == AVDISP_CHANNEL_SENT) {
		channel->received.length = 0;
		return;
	}

	/* Learn padding here too, as all of a slow display's replies may come between exchanges. */
	if (channel->unanswered_count)
		avdisp_received_learn(&channel->received, &channel->unit,
				      &channel->unanswered[0].op);
	if (!avdisp_channel_is_write_only(channel)) {
		tally = take_tally(channel);
		settle(channel, &tally);
	}
	channel->received.length = 0;
	while (channel->unanswered_count == AVDISP_UNANSWERED_MAX ||
	       (channel->unanswered_count && has_waited(channel, 0, 2, now)))
		forget(channel, 1);
}

static void set_reply(struct avdisp_channel *channel, const struct avdisp_decoded *decoded,
		      bool certain)
{
	size_t length = avdisp_text_clean(channel->text, sizeof(channel->text), decoded->text,
					  strnlen(decoded->text, sizeof(decoded->text)));

	channel->reply = (struct avdisp_reply){
		.status = decoded->status,
		.certain = certain,
		.value = decoded->value,
		.text = length ? channel->text : NULL,
		.maximum = decoded->maximum,
	};
}

static void queue_frame(struct avdisp_channel *channel, const u8 *previous_reply)
{
	channel->frame_length = channel->unit.family->encode(&channel->unit, &channel->op,
							     previous_reply, channel->frame);
	channel->state = AVDISP_CHANNEL_QUEUED;
}

/* Whichever of the frames is answered, that is one reply, so they count as one command. */
static void resend(struct avdisp_channel *channel)
{
	channel->unanswered_count--;
	channel->resends++;
	channel->state = AVDISP_CHANNEL_QUEUED;
	if (channel->unit.id_is_open) {
		channel->unit.id++;
		queue_frame(channel, NULL);
	}
}

/* Notes what the operation that has just ended has shown of the display. */
static void learn(struct avdisp_channel *channel, const struct tally *tally, u64 now)
{
	const struct avdisp_family *family = channel->unit.family;

	if (channel->reply.status == AVDISP_SILENT) {
		avdisp_gap_ignored(&channel->gap, family, &channel->op,
				   channel->pace.silences ? AVDISP_NEVER : channel->pause);
		avdisp_pace_silent(&channel->pace, &channel->op, now);
	}
	if (avdisp_is_unclear(channel->reply.status))
		return;

	avdisp_gap_answered(&channel->gap, family, &channel->op);
	if (channel->reply.certain)
		avdisp_fields_keep(&channel->fields, &channel->op, tally->last, now);
}

static void take_reply(struct avdisp_channel *channel, u64 now)
{
	/* Junk has cut the wait short, even if it is about to be learnt as padding. */
	bool ended_early = now >= exchange_limit(channel) || take_tally(channel).junk;
	bool is_padded = channel->op.verb == AVDISP_GET &&
			 avdisp_received_learn(&channel->received, &channel->unit, &channel->op);
	struct tally tally = take_tally(channel);
	struct avdisp_decoded decoded = judge(channel, &tally);

	set_reply(channel, &decoded, channel->unit.family->traits & AVDISP_CHECKED_REPLIES &&
				     channel->unanswered_count == 1);
	if (ended_early && !is_complete(channel, &tally))
		channel->reply.status = AVDISP_GARBLED;

	if (channel->reply.status == AVDISP_GARBLED) {
		/* A corrupt reply to the only command that is waiting still answers it. */
		if (channel->unanswered_count == count_lost(channel) + 1 &&
		    (is_padded || is_corrupt_reply(channel)))
			tally = (struct tally){ .settled = channel->unanswered_count, .replies = 1,
						.first = channel->unanswered_count - 1 };
		channel->pace.silences = 0;
	} else if (channel->reply.status != AVDISP_SILENT && !any_reply_will_do(channel, &tally)) {
		tally.settled = channel->unanswered_count;
	}

	/* A display that was a reply behind only seemed prompt, so take it for slow from now on. */
	if (!tally.replies && channel->was_behind)
		channel->pace.slowest = avdisp_pace_limit(&channel->pace, &channel->op);
	settle(channel, &tally);
	channel->was_behind = tally.replies && !tally.junk && channel->unanswered_count;

	if (channel->unit.id_is_open && !avdisp_is_unclear(channel->reply.status)) {
		channel->unit.id = decoded.id;
		channel->unit.id_is_open = false;
	}
	if (channel->reply.status == AVDISP_DONE && decoded.continues) {
		channel->op.step++;
		channel->resends = 0;
		queue_frame(channel, tally.last.bytes);
	} else {
		learn(channel, &tally, now);
	}
	/* A display that has obeyed an earlier try may refuse this one, as it is starting. */
	if (channel->resends && channel->op.verb == AVDISP_SET && avdisp_is_refusal(decoded.status))
		channel->reply.status = AVDISP_GARBLED;
}

bool avdisp_channel_conclude(struct avdisp_channel *channel, u64 now)
{
	if (avdisp_channel_is_write_only(channel))
		channel->reply = (struct avdisp_reply){ .status = write_only_status(channel) };
	else if (now >= resend_time(channel) && avdisp_channel_is_silent(channel))
		resend(channel);
	else
		take_reply(channel, now);
	channel->received.length = 0;
	if (channel->state == AVDISP_CHANNEL_SENT)
		channel->state = AVDISP_CHANNEL_IDLE;
	return channel->state == AVDISP_CHANNEL_IDLE;
}

enum avdisp_status avdisp_channel_status(const struct avdisp_channel *channel)
{
	struct avdisp_decoded reply;
	struct tally tally;

	if (avdisp_channel_is_write_only(channel))
		return write_only_status(channel);
	tally = take_tally(channel);
	reply = judge(channel, &tally);
	return reply.continues ? AVDISP_SILENT : reply.status;
}

/* Answers a get from the last reply, if that was to the same frame. */
static void take_field(struct avdisp_channel *channel, u64 now)
{
	struct avdisp_span kept = avdisp_fields_take(&channel->fields, &channel->op, now);
	struct avdisp_decoded decoded;

	if (!kept.length)
		return;
	decoded = decode(channel, &channel->op, kept);
	if (!avdisp_is_answer(decoded.status) || decoded.continues)
		return;
	set_reply(channel, &decoded, true);
	channel->state = AVDISP_CHANNEL_SPARED;
}

void avdisp_channel_begin(struct avdisp_channel *channel, const struct avdisp_op *op, u64 now)
{
	u8 last_frame[AVDISP_FRAME_MAX];
	size_t last_length = channel->frame_length;

	if (channel->seeks_id && channel->pace.silences && now >= channel->answered_at + ID_LIFETIME)
		channel->unit.id_is_open = true;
	if (channel->unit.id_is_open)
		channel->unit.id = channel->unit.family->ids.min;

	memcpy(last_frame, channel->frame, last_length);
	channel->op = *op;
	channel->resends = 0;
	queue_frame(channel, NULL);
	if (channel->frame_length == last_length && !memcmp(channel->frame, last_frame, last_length))
		take_field(channel, now);
	if (channel->state != AVDISP_CHANNEL_SPARED)
		channel->fields.length = 0;
}

void avdisp_channel_sent(struct avdisp_channel *channel, u64 sent_at)
{
	channel->state = AVDISP_CHANNEL_SENT;
	channel->sent_at = sent_at;
	if (!avdisp_channel_is_write_only(channel))
		channel->unanswered[channel->unanswered_count++] =
			(struct avdisp_unanswered){ .op = channel->op, .sent_at = sent_at };
}

bool avdisp_channel_receive(struct avdisp_channel *channel, const struct avdisp_channel *sender,
			    const u8 *bytes, size_t length, u64 now)
{
	bool is_write_only = avdisp_channel_is_write_only(channel);
	struct avdisp_scan scan = { };

	channel->active_at = max(channel->active_at, now);
	if (!channel->received.length)
		channel->began_promptly = is_prompt(channel);
	avdisp_received_add(&channel->received, bytes, length, sender->frame,
			    is_write_only ? 0 : sender->frame_length);
	return !is_write_only && avdisp_received_next(&channel->received, &channel->unit, &scan);
}

void avdisp_channel_receive_own(struct avdisp_channel *channel, const u8 *reply, size_t length,
				u64 now)
{
	if (channel->state != AVDISP_CHANNEL_SENT) {
		avdisp_channel_receive_late(channel, now);
	} else if (!channel->received.length) {
		forget(channel, channel->unanswered_count - 1);
		avdisp_channel_receive(channel, channel, reply, length, now);
	}
}

void avdisp_channel_receive_late(struct avdisp_channel *channel, u64 now)
{
	channel->active_at = max(channel->active_at, now);
	if (channel->unanswered_count <= (channel->state == AVDISP_CHANNEL_SENT))
		return;

	avdisp_pace_replied(&channel->pace, &channel->unanswered[0].op,
			    now - min(channel->unanswered[0].sent_at, now));
	channel->answered_at = now;
	forget(channel, 1);
}

void avdisp_channel_abort(struct avdisp_channel *channel)
{
	if (channel->state == AVDISP_CHANNEL_SENT) {
		channel->received.length = 0;
		if (channel->unanswered_count)
			channel->unanswered[channel->unanswered_count - 1].abandoned = true;
	}
	channel->state = AVDISP_CHANNEL_IDLE;
}
