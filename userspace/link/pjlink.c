// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PJLink session: the greeting, authentication, and one command at a time.
 *
 *	< PJLINK 1 NONCE	or PJLINK 0, and then no proof is needed
 *	> PJLINK 2		unless the digest is known to be MD5
 *	< PJLINK 2 RANDOM	anything else: connect again, and use MD5
 *	> PROOF%1POWR ?
 *	< %1POWR=1		or PJLINK ERRA
 */
#include <string.h>
#include <sys/random.h>

#include "internal.h"

/* Answers are due in 2 s, and a denial is delayed by 2 s more. */
#define ANSWER_TIMEOUT	(5 * AVDISP_SEC)
/* An older projector may wait in silence for the rest of an MD5 digest. */
#define OFFER_TIMEOUT	(2500 * AVDISP_MSEC)
#define SHA256_OFFER	"PJLINK 2"

static void expect(struct link *link, enum pjlink_phase phase)
{
	link->pjlink.phase = phase;
	link->pjlink.deadline = link->now + ANSWER_TIMEOUT;
	if (phase == PJLINK_EXPECT_RANDOM && link->pjlink.login.digest == LINK_DIGEST_AUTO)
		link->pjlink.deadline = link->now + OFFER_TIMEOUT;
}

static void pjlink_init(struct link *link)
{
	pjlink_login_init(&link->pjlink.login, &link->settings);
}

static void finish_if_done(struct link *link)
{
	const struct pjlink_dialogue *dialogue = &link->pjlink.dialogue;

	if (!dialogue->finished)
		return;
	if (dialogue->reply.status == AVDISP_GARBLED)
		link_blame(link, "the answer to %s makes no sense", dialogue->command);
	link_finish(link, dialogue->reply);
}

static void pjlink_begin(struct link *link)
{
	struct pjlink *pjlink = &link->pjlink;

	/* What answers after an outage may be another projector. */
	if (link->reply.status == AVDISP_UNREACHABLE) {
		pjlink->dialogue.facts = (struct pjlink_facts){ };
		pjlink_login_init(&pjlink->login, &link->settings);
	}
	pjlink_dialogue_begin(&pjlink->dialogue, &link->op);
	finish_if_done(link);
}

static void pjlink_opened(struct link *link)
{
	link->pjlink.splitter.length = 0;
	link->pjlink.proof_length = 0;
	link->pjlink.answers = 0;
	expect(link, PJLINK_EXPECT_GREETING);
}

static void become_ready(struct link *link, size_t proof_length)
{
	link->authentication = NULL;
	if (proof_length)
		link->authentication = proof_length == DIGEST_MD5_LENGTH ? "md5" : "sha256";
	link->pjlink.proof_length = proof_length;
	link->pjlink.phase = PJLINK_IDLE;
	link_ready(link);
}

static void deny(struct link *link)
{
	link_blame_password(link);
	link_denied(link);
}

/* A command that gets PJLINK ERRA is not carried out, so even a step can be sent again. */
static void hear_denial(struct link *link)
{
	struct pjlink *pjlink = &link->pjlink;
	enum pjlink_phase phase = pjlink->phase;

	pjlink->phase = PJLINK_IDLE;
	link->sent &= phase != PJLINK_EXPECT_ANSWER;
	if (phase == PJLINK_IDLE && pjlink->answers) {
		link_hang_up(link);
	} else if (phase != PJLINK_EXPECT_ANSWER || !pjlink->proof_length) {
		link_blame(link, "the display turns the connection away before any password");
		link->remedy = "it may be busy, or have locked this address out";
		link_lose(link);
	} else if (pjlink_login_rejected(&pjlink->login, pjlink->answers)) {
		link_trace(link, "rejected: logging in again");
		link_hang_up(link);
	} else {
		deny(link);
	}
}

static void hear_greeting(struct link *link, const struct pjlink_message *message)
{
	struct pjlink *pjlink = &link->pjlink;

	if (message->kind == PJLINK_OPEN) {
		become_ready(link, 0);
	} else if (message->kind == PJLINK_NONCE && !pjlink_login_start(&pjlink->login)) {
		digest_md5(message->text, link->settings.password, pjlink->proof);
		become_ready(link, DIGEST_MD5_LENGTH);
	} else if (message->kind == PJLINK_NONCE) {
		link_trace(link, "> " SHA256_OFFER);
		if (link_send(link, SHA256_OFFER "\r", strlen(SHA256_OFFER "\r"), false))
			expect(link, PJLINK_EXPECT_RANDOM);
	}
}

static void offer_declined(struct link *link)
{
	link->pjlink.phase = PJLINK_IDLE;
	if (pjlink_login_offer_declined(&link->pjlink.login)) {
		link_trace(link, "no SHA-256: starting again with MD5");
		link_hang_up(link);
	} else if (link->settings.digest == LINK_DIGEST_SHA256) {
		link_blame(link, "the display does not offer SHA-256");
		link->remedy = "set the digest to auto or md5";
		link_denied(link);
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
		link_open_failed(link, false);
		return;
	}
	pjlink_login_offer_taken(&link->pjlink.login);
	digest_sha256(message->random, ours, link->settings.password, link->pjlink.proof);
	become_ready(link, DIGEST_SHA256_LENGTH);
}

static void hear_answer(struct link *link, const struct pjlink_message *message)
{
	struct pjlink *pjlink = &link->pjlink;

	if (!pjlink_dialogue_hear(&pjlink->dialogue, message))
		return;
	pjlink->phase = PJLINK_IDLE;
	if (pjlink->proof_length)
		pjlink_login_answered(&pjlink->login, pjlink->answers);
	pjlink->answers++;
	link_progress(link);
	finish_if_done(link);
}

/* Other lines are not shown: a nonce helps to guess a password, and an echo has the digest. */
static void trace_message(const struct link *link, const struct pjlink_message *message,
			  const char *line)
{
	static const char *const descriptions[] = {
		[PJLINK_STRAY] = "(stray text)",
		[PJLINK_OPEN] = "PJLINK 0",
		[PJLINK_NONCE] = "PJLINK 1 (nonce)",
		[PJLINK_RANDOM] = "PJLINK 2 (random number)",
		[PJLINK_DENIED] = "PJLINK ERRA",
		[PJLINK_ODD_GREETING] = "PJLINK (not understood)",
	};

	link_trace(link, "< %s", message->kind == PJLINK_ANSWER ? strchr(line, '%') :
								  descriptions[message->kind]);
}

static void hear_line(struct link *link, char *line)
{
	struct pjlink_message message = pjlink_parse(line);

	trace_message(link, &message, line);
	if (message.kind == PJLINK_ANSWER)
		link_traffic(link, false, strchr(line, '%'), strlen(strchr(line, '%')));
	if (link->pjlink.phase == PJLINK_EXPECT_RANDOM) {
		hear_random(link, &message);
	} else if (message.kind == PJLINK_DENIED) {
		hear_denial(link);
	} else if (link->pjlink.phase == PJLINK_IDLE) {
		return;
	} else if (link->pjlink.phase == PJLINK_EXPECT_GREETING) {
		hear_greeting(link, &message);
	} else {
		hear_answer(link, &message);
	}
}

static void pjlink_receive(struct link *link, const u8 *bytes, size_t length)
{
	for (size_t i = 0; i < length && link->state != LINK_CLOSED; i++) {
		char *line = pjlink_split(&link->pjlink.splitter, bytes[i]);

		if (line)
			hear_line(link, line);
	}
}

static bool needs_new_connection(const struct link *link, bool acts)
{
	const struct pjlink *pjlink = &link->pjlink;

	if (!pjlink->answers)
		return false;
	if (pjlink->proof_length && pjlink->login.proof_use == PJLINK_PROVE_BY_RECONNECTING)
		return true;
	/* A step that met the close could not be sent again. */
	return acts && !link->repeatable && pjlink->hangs_up;
}

static void send_command(struct link *link)
{
	struct pjlink *pjlink = &link->pjlink;
	const struct pjlink_dialogue *dialogue = &pjlink->dialogue;
	char packet[sizeof(pjlink->proof) + sizeof(dialogue->command) + 1];
	bool proves = !pjlink->answers || pjlink->login.proof_use == PJLINK_PROVE_EVERY_COMMAND;
	int length, proof_length = proves ? (int)pjlink->proof_length : 0;
	bool acts = dialogue->asking == link->op.type;

	if (needs_new_connection(link, acts)) {
		link_hang_up(link);
		return;
	}

	length = scnprintf(packet, sizeof(packet), "%.*s%s\r", proof_length, pjlink->proof,
			   dialogue->command);
	link_trace(link, "> %s%s", proof_length ? "(digest) " : "", dialogue->command);
	link_traffic(link, true, dialogue->command, strlen(dialogue->command));
	pjlink->splitter.length = 0;
	if (link_send(link, packet, length, acts))
		expect(link, PJLINK_EXPECT_ANSWER);
}

static void pjlink_run(struct link *link)
{
	struct pjlink *pjlink = &link->pjlink;

	if (pjlink->phase == PJLINK_IDLE) {
		if (link->state == LINK_READY && link->stage == LINK_WORKING)
			send_command(link);
	} else if (link->now < pjlink->deadline) {
		return;
	} else if (pjlink->phase == PJLINK_EXPECT_RANDOM && pjlink->login.digest == LINK_DIGEST_AUTO) {
		link_trace(link, "no answer to the offer: starting again with MD5");
		link_hang_up(link);
	} else {
		if (pjlink->phase == PJLINK_EXPECT_ANSWER && pjlink->proof_length)
			pjlink_login_unanswered(&pjlink->login, pjlink->answers);
		link_blame(link, pjlink->phase == PJLINK_EXPECT_GREETING ?
			   "connected, but there is no PJLink greeting" :
			   "the display does not answer");
		link_silent(link);
	}
}

static u64 pjlink_deadline(const struct link *link)
{
	return link->pjlink.phase == PJLINK_IDLE ? AVDISP_NEVER : link->pjlink.deadline;
}

/* An answer finishes its operation at once. */
static bool pjlink_has_reply(const struct link *link)
{
	return false;
}

static void pjlink_interrupt(struct link *link)
{
	struct pjlink *pjlink = &link->pjlink;

	/* The failures of an outage must not end the operation before MD5 is tried. */
	if (pjlink->phase == PJLINK_EXPECT_RANDOM && pjlink_login_offer_lost(&pjlink->login))
		link->failures = 0;
	if (link->state == LINK_READY && pjlink->answers)
		pjlink->hangs_up = pjlink->answers == 1;
	pjlink->phase = PJLINK_IDLE;
}

static void pjlink_release(struct link *link)
{
	pjlink_dialogue_release(&link->pjlink.dialogue);
}

const struct link_protocol pjlink_protocol = {
	.init = pjlink_init,
	.begin = pjlink_begin,
	.opened = pjlink_opened,
	.receive = pjlink_receive,
	.run = pjlink_run,
	.deadline = pjlink_deadline,
	.has_reply = pjlink_has_reply,
	.interrupt = pjlink_interrupt,
	.release = pjlink_release,
};
