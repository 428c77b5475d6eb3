// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PJLink session: the greeting, authentication, and one command at a time.
 *
 *	< PJLINK 1 NONCE	or PJLINK 0, and then no proof is needed
 *	> PJLINK 2		unless the digest is known to be MD5
 *	< PJLINK 2 RANDOM	anything else: connect again, and use MD5
 *	> PROOF%1POWR ?
 *	< %1POWR=1		or PJLINK ERRA
 *
 * Each of these answers gets the whole time that a reply may take. A brief
 * operation ends sooner, but its question stays open: the next operation takes
 * the answer if it asks the same, and otherwise gets a new connection.
 */
#include <string.h>
#include <sys/random.h>

#include "pjlink-dialogue.h"
#include "pjlink-login.h"
#include "sessions.h"

/* Assumed. Once a projector has been quiet for this long, it has said all that it will. */
#define PAUSE		AVDISP_SETTLING_TIME
#define SHA256_OFFER	"PJLINK 2"

enum pjlink_phase {
	PJLINK_IDLE,
	PJLINK_EXPECT_GREETING,
	PJLINK_EXPECT_RANDOM,
	PJLINK_EXPECT_ANSWER,
};

/**
 * struct pjlink - a PJLink session
 * @dialogue: the operation
 * @login: how the password is proved
 * @splitter: the line that is arriving
 * @phase: what is awaited
 * @pace: the timeouts
 * @asked_at: when @phase began
 * @deadline: for that; it may outlast a brief operation
 * @brief_deadline: when the operation ends unanswered, if it is brief; or AVDISP_NEVER
 * @pause_at: when the projector will have said no more for a while, or AVDISP_NEVER
 * @omits_line_ends: its last line came without a CR
 * @has_odd_greeting: a line on this connection was meant as the greeting, and is none
 * @proof: goes before a command
 * @proof_length: 0 if this connection needs none
 * @answers: how many commands this connection has answered
 * @hangs_up: the projector takes one command a connection
 */
struct pjlink {
	struct pjlink_dialogue dialogue;
	struct pjlink_login login;
	struct pjlink_splitter splitter;
	enum pjlink_phase phase;
	struct avdisp_pace pace;
	u64 asked_at;
	u64 deadline;
	u64 brief_deadline;
	u64 pause_at;
	bool omits_line_ends;
	bool has_odd_greeting;
	char proof[DIGEST_SHA256_LENGTH];
	size_t proof_length;
	unsigned int answers;
	bool hangs_up;
};

static bool is_own_command(const struct link *link)
{
	const struct pjlink *pjlink = link->line->priv;

	return pjlink->dialogue.asking == link->op.type;
}

/* Of the commands that switch power or input, only the last is slow. */
static u64 reply_limit(const struct link *link, enum pjlink_phase phase)
{
	const struct pjlink *pjlink = link->line->priv;
	bool slow = link->op.slow && phase == PJLINK_EXPECT_ANSWER && is_own_command(link);

	return avdisp_pace_limit(&pjlink->pace, &(struct avdisp_op){ .slow = slow });
}

static void start_brief_wait(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	pjlink->brief_deadline = AVDISP_NEVER;
	if (link->stage == LINK_WORKING && link->op.brief)
		pjlink->brief_deadline = avdisp_pace_timeout(&pjlink->pace, &link->op, link->line->now);
}

static void expect(struct link *link, enum pjlink_phase phase)
{
	struct pjlink *pjlink = link->line->priv;

	pjlink->phase = phase;
	pjlink->pause_at = AVDISP_NEVER;
	pjlink->asked_at = link->line->now;
	pjlink->deadline = link->line->now + reply_limit(link, phase);
	start_brief_wait(link);
}

static bool pjlink_attach(struct link *link)
{
	struct pjlink *pjlink = calloc(1, sizeof(*pjlink));

	if (!pjlink)
		return false;
	pjlink_login_init(&pjlink->login, &link->settings);
	pjlink->pace.reply_ms = link->settings.reply_ms;
	link->line->priv = pjlink;
	return true;
}

static void finish_if_done(struct link *link)
{
	const struct pjlink *pjlink = link->line->priv;
	const struct pjlink_dialogue *dialogue = &pjlink->dialogue;

	if (!dialogue->finished)
		return;
	if (dialogue->reply.status == AVDISP_GARBLED)
		link_blame(link, "the answer to %s makes no sense", dialogue->command);
	link_finish(link, dialogue->reply);
}

static void pjlink_begin(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;
	struct avdisp_op last = pjlink->dialogue.op;

	if (pjlink->phase == PJLINK_EXPECT_ANSWER &&
	    (link->op.verb != AVDISP_GET || last.verb != AVDISP_GET || link->op.type != last.type))
		line_hang_up(link->line);
	/* What answers after an outage may be another projector. */
	if (link->reply.status == AVDISP_UNREACHABLE) {
		pjlink_dialogue_release(&pjlink->dialogue);
		pjlink_login_init(&pjlink->login, &link->settings);
	}
	start_brief_wait(link);
	pjlink_dialogue_begin(&pjlink->dialogue, &link->op);
	finish_if_done(link);
}

static void pjlink_opened(struct line *line)
{
	struct pjlink *pjlink = line->priv;

	pjlink->splitter.length = 0;
	pjlink->proof_length = 0;
	pjlink->answers = 0;
	pjlink->has_odd_greeting = false;
	expect(line_first(line), PJLINK_EXPECT_GREETING);
}

/* An answer after the operation has ended makes the engine poll: the projector is only slow. */
static void cue_if_late(struct link *link)
{
	if (link->stage == LINK_IDLE)
		link_cue(link);
}

static void become_ready(struct link *link, size_t proof_length)
{
	struct pjlink *pjlink = link->line->priv;

	link->authentication = NULL;
	if (proof_length)
		link->authentication = proof_length == DIGEST_MD5_LENGTH ? "md5" : "sha256";
	pjlink->proof_length = proof_length;
	pjlink->phase = PJLINK_IDLE;
	line_ready(link->line);
	cue_if_late(link);
}

static void deny(struct link *link)
{
	link_blame_password(link);
	line_deny(link->line, AVDISP_AUTH_FAILED);
	cue_if_late(link);
}

/* A command that gets PJLINK ERRA is not carried out, so even a step can be sent again. */
static void hear_denial(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;
	enum pjlink_phase phase = pjlink->phase;

	pjlink->phase = PJLINK_IDLE;
	link->sent &= phase != PJLINK_EXPECT_ANSWER;
	if (phase == PJLINK_IDLE && pjlink->answers) {
		line_hang_up(link->line);
	} else if (phase != PJLINK_EXPECT_ANSWER || !pjlink->proof_length) {
		link_blame(link, "the display turns the connection away before any password");
		link->failure.remedy = "it may be busy, or have locked this address out";
		line_lose(link->line);
	} else if (pjlink_login_rejected(&pjlink->login, pjlink->answers)) {
		link_trace(link, "rejected: logging in again");
		line_hang_up(link->line);
	} else {
		deny(link);
	}
}

static void hear_greeting(struct link *link, const struct pjlink_message *message)
{
	struct pjlink *pjlink = link->line->priv;

	if (message->kind == PJLINK_OPEN) {
		become_ready(link, 0);
	} else if (message->kind == PJLINK_NONCE && !pjlink_login_start(&pjlink->login)) {
		digest_md5(message->nonce, link->settings.password, pjlink->proof);
		become_ready(link, DIGEST_MD5_LENGTH);
	} else if (message->kind == PJLINK_NONCE) {
		link_trace(link, "> " SHA256_OFFER);
		if (link_send(link, SHA256_OFFER "\r", strlen(SHA256_OFFER "\r"), false))
			expect(link, PJLINK_EXPECT_RANDOM);
	} else if (message->kind == PJLINK_ODD_GREETING) {
		pjlink->has_odd_greeting = true;
	}
}

static void offer_declined(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	pjlink->phase = PJLINK_IDLE;
	if (pjlink_login_offer_declined(&pjlink->login)) {
		link_trace(link, "no SHA-256: starting again with MD5");
		line_hang_up(link->line);
	} else if (link->settings.digest == LINK_DIGEST_SHA256) {
		link_blame(link, "the display does not offer SHA-256");
		link->failure.remedy = "set the digest to auto or md5";
		line_deny(link->line, AVDISP_AUTH_FAILED);
	} else {
		deny(link);
	}
}

/*
 * A box without an entropy source may take minutes to seed its generator. The
 * number is sent in the clear, so the best that the kernel has will do until then.
 */
static bool draw_random(u8 bytes[DIGEST_RANDOM_SIZE])
{
	return getrandom(bytes, DIGEST_RANDOM_SIZE, GRND_NONBLOCK) == DIGEST_RANDOM_SIZE ||
	       getrandom(bytes, DIGEST_RANDOM_SIZE, GRND_INSECURE) == DIGEST_RANDOM_SIZE;
}

static void hear_random(struct link *link, const struct pjlink_message *message)
{
	struct pjlink *pjlink = link->line->priv;
	u8 ours[DIGEST_RANDOM_SIZE];

	if (message->kind == PJLINK_STRAY ||
	    (message->kind == PJLINK_ANSWER && pjlink_answer_status(message->text) == AVDISP_DONE))
		return;
	if (message->kind != PJLINK_RANDOM) {
		offer_declined(link);
		return;
	}

	if (!draw_random(ours)) {
		link_blame(link, "no random numbers yet: %s", strerror(errno));
		line_open_failed(link->line, false);
		return;
	}
	pjlink_login_offer_taken(&pjlink->login);
	digest_sha256(message->random, ours, link->settings.password, pjlink->proof);
	become_ready(link, DIGEST_SHA256_LENGTH);
}

static void answered(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	avdisp_pace_replied(&pjlink->pace, &link->op, link->line->now - pjlink->asked_at);
	cue_if_late(link);
	pjlink->phase = PJLINK_IDLE;
	if (pjlink->proof_length)
		pjlink_login_answered(&pjlink->login, pjlink->answers);
	pjlink->answers++;
	line_progress(link->line);
	finish_if_done(link);
}

/* Only answers are shown: a nonce helps to guess a password, and an echo has the digest. */
static void trace_message(const struct link *link, const struct pjlink_message *message)
{
	static const char *const descriptions[] = {
		[PJLINK_STRAY] = "(stray text)",
		[PJLINK_OPEN] = "PJLINK 0",
		[PJLINK_NONCE] = "PJLINK 1 (nonce)",
		[PJLINK_RANDOM] = "PJLINK 2 (random number)",
		[PJLINK_DENIED] = "PJLINK ERRA",
		[PJLINK_ODD_GREETING] = "PJLINK (not understood)",
	};

	if (message->kind != PJLINK_ANSWER && message->kind != PJLINK_BARE_ANSWER) {
		link_trace(link, "< %s", descriptions[message->kind]);
		return;
	}
	link_trace(link, "< %s", message->start);
	link_traffic(link, false, message->start, strlen(message->start));
}

static void hear(struct link *link, const struct pjlink_message *message)
{
	struct pjlink *pjlink = link->line->priv;

	trace_message(link, message);
	if (pjlink->phase == PJLINK_EXPECT_RANDOM)
		hear_random(link, message);
	else if (message->kind == PJLINK_DENIED)
		hear_denial(link);
	else if (pjlink->phase == PJLINK_EXPECT_GREETING)
		hear_greeting(link, message);
	else if (pjlink->phase == PJLINK_EXPECT_ANSWER &&
		 pjlink_dialogue_hear(&pjlink->dialogue, message))
		answered(link);
}

static void pjlink_receive(struct line *line, const u8 *bytes, size_t length)
{
	struct pjlink *pjlink = line->priv;
	struct link *link = line_first(line);

	for (size_t i = 0; i < length && line->state != LINE_CLOSED; i++) {
		char *text = pjlink_split(&pjlink->splitter, bytes[i]);
		struct pjlink_message message;

		if (!text)
			continue;
		message = pjlink_parse(text);
		pjlink->omits_line_ends &= message.kind != PJLINK_ANSWER;
		hear(link, &message);
	}
	pjlink->pause_at = line->now + PAUSE;
}

/* Whether a line can be taken without its CR. Text may have been cut short by the network. */
static bool is_whole(const struct pjlink *pjlink, const struct pjlink_message *message)
{
	if (message->kind == PJLINK_DENIED)
		return true;
	if (pjlink->phase == PJLINK_EXPECT_ANSWER)
		return pjlink_dialogue_is_for(&pjlink->dialogue, message) &&
		       (pjlink_dialogue_is_whole(&pjlink->dialogue, message) ||
			pjlink->omits_line_ends);
	if (message->kind == PJLINK_NONCE)
		return strlen(message->nonce) == PJLINK_NONCE_LENGTH;
	return message->kind == PJLINK_OPEN || message->kind == PJLINK_RANDOM;
}

/* The projector has fallen quiet, so what it has said is all that there is. */
static void hear_pause(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;
	struct pjlink_splitter unended = pjlink->splitter;
	struct pjlink_message message = pjlink_parse(pjlink_unended(&unended));

	pjlink->pause_at = AVDISP_NEVER;
	if (is_whole(pjlink, &message)) {
		pjlink->splitter.length = 0;
		pjlink->omits_line_ends |= pjlink->phase == PJLINK_EXPECT_ANSWER;
		hear(link, &message);
	}
	if (pjlink->phase != PJLINK_EXPECT_ANSWER || !pjlink->dialogue.has_loose_answer)
		return;

	pjlink_dialogue_take_loose_answer(&pjlink->dialogue);
	answered(link);
	/* If a proper answer follows after all, it must not meet the next command. */
	line_hang_up(link->line);
}

static bool needs_new_connection(const struct link *link, bool acts)
{
	const struct pjlink *pjlink = link->line->priv;

	if (!pjlink->answers)
		return false;
	if (pjlink->proof_length && pjlink->login.proof_use == PJLINK_PROVE_BY_RECONNECTING)
		return true;
	/* If the projector closed the connection during a step, that could not be sent again. */
	return acts && !link->repeatable && pjlink->hangs_up;
}

static void send_command(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;
	const struct pjlink_dialogue *dialogue = &pjlink->dialogue;
	char packet[sizeof(pjlink->proof) + sizeof(dialogue->command) + 1];
	bool proves = !pjlink->answers || pjlink->login.proof_use == PJLINK_PROVE_EVERY_COMMAND;
	int length, proof_length = proves ? (int)pjlink->proof_length : 0;
	bool acts = is_own_command(link);

	/* No time is left for this command. The engine retries, and the dialogue keeps its facts. */
	if (link->line->now + reply_limit(link, PJLINK_EXPECT_ANSWER) > link->op_deadline) {
		link_blame(link, "the operation took too long");
		link_finish(link, (struct avdisp_reply){ .status = AVDISP_BUSY });
		return;
	}
	if (needs_new_connection(link, acts)) {
		line_hang_up(link->line);
		return;
	}

	length = scnprintf(packet, sizeof(packet), "%.*s%s\r", proof_length, pjlink->proof,
			   dialogue->command);
	link_trace(link, "> %s%s", proof_length ? "(digest) " : "", dialogue->command);
	link_traffic(link, true, dialogue->command, strlen(dialogue->command));
	pjlink->splitter.length = 0;
	pjlink->dialogue.has_loose_answer = false;
	if (link_send(link, packet, length, acts))
		expect(link, PJLINK_EXPECT_ANSWER);
}

static void note_silence(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	avdisp_pace_silent(&pjlink->pace, &link->op, link->line->now);
	if (pjlink->phase != PJLINK_EXPECT_GREETING)
		link_blame(link, "the display does not answer");
	else if (pjlink->has_odd_greeting)
		link_blame(link, "connected, but the PJLink greeting makes no sense");
	else
		link_blame(link, "connected, but there is no PJLink greeting");
}

/* A partial or loose answer that came just before the deadline still gets its PAUSE. */
static u64 time_limit(const struct pjlink *pjlink)
{
	bool has_answer = pjlink->splitter.length || pjlink->dialogue.has_loose_answer;

	return pjlink->deadline + (has_answer && pjlink->pause_at != AVDISP_NEVER ? PAUSE : 0);
}

static void time_out(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	if (pjlink->phase == PJLINK_EXPECT_RANDOM && pjlink->login.digest == LINK_DIGEST_AUTO) {
		link_trace(link, "no answer to the offer: starting again with MD5");
		line_hang_up(link->line);
		return;
	}
	if (pjlink->phase == PJLINK_EXPECT_ANSWER && pjlink->proof_length)
		pjlink_login_unanswered(&pjlink->login, pjlink->answers);
	/* The question was that of an earlier operation, so the current one has not timed out. */
	if (link->stage != LINK_WORKING || pjlink->asked_at < link->begun_at) {
		line_hang_up(link->line);
		return;
	}
	note_silence(link);
	link_silent(link);
}

static void end_brief_wait(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	pjlink->brief_deadline = AVDISP_NEVER;
	note_silence(link);
	link_finish(link, (struct avdisp_reply){ .status = AVDISP_SILENT });
}

static void pjlink_run(struct line *line)
{
	struct pjlink *pjlink = line->priv;
	struct link *link = line_first(line);

	if (pjlink->phase != PJLINK_IDLE && line->now >= pjlink->pause_at)
		hear_pause(link);
	if (pjlink->phase != PJLINK_IDLE && line->now >= time_limit(pjlink))
		time_out(link);
	if (pjlink->phase != PJLINK_IDLE && line->now >= pjlink->brief_deadline)
		end_brief_wait(link);
	if (pjlink->phase == PJLINK_IDLE && line->state == LINE_READY && link->stage == LINK_WORKING)
		send_command(link);
}

static u64 pjlink_deadline(const struct line *line)
{
	const struct pjlink *pjlink = line->priv;
	u64 limit = min(time_limit(pjlink), pjlink->brief_deadline);

	return pjlink->phase == PJLINK_IDLE ? AVDISP_NEVER : min(pjlink->pause_at, limit);
}

/* Only a loose answer can be waiting, since a proper one finishes its operation at once. */
static bool pjlink_has_reply(const struct link *link)
{
	const struct pjlink *pjlink = link->line->priv;

	return pjlink->phase == PJLINK_EXPECT_ANSWER && pjlink->dialogue.has_loose_answer;
}

static void pjlink_interrupt(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	/* The failures of an outage must not end the operation before MD5 is tried. */
	if (pjlink->phase == PJLINK_EXPECT_RANDOM && pjlink_login_offer_lost(&pjlink->login))
		link->line->failures = 0;
	if (link->line->state == LINE_READY && pjlink->answers)
		pjlink->hangs_up = pjlink->answers == 1;
	pjlink->phase = PJLINK_IDLE;
}

static void pjlink_detach(struct link *link)
{
	struct pjlink *pjlink = link->line->priv;

	pjlink_dialogue_release(&pjlink->dialogue);
}

const struct line_protocol pjlink_protocol = {
	.attach = pjlink_attach,
	.detach = pjlink_detach,
	.begin = pjlink_begin,
	.opened = pjlink_opened,
	.receive = pjlink_receive,
	.run = pjlink_run,
	.deadline = pjlink_deadline,
	.has_reply = pjlink_has_reply,
	.interrupt = pjlink_interrupt,
};

void link_notify(struct link *link, const union peer *sender, u64 now)
{
	const struct peers *peers = &link->line->tcp.peers;

	if (link->line->protocol != &pjlink_protocol)
		return;
	for (unsigned int i = 0; i < peers->count; i++) {
		if (!peer_same_host(&peers->list[i], sender))
			continue;
		link->line->now = now;
		link_cue(link);
		return;
	}
}
