/* SPDX-License-Identifier: GPL-2.0-only */
/* The PJLink commands that carry out an operation: usually one. No I/O. */
#ifndef AVDISP_PJLINK_DIALOGUE_H
#define AVDISP_PJLINK_DIALOGUE_H

#include "core/value.h"
#include "pjlink-parse.h"

enum pjlink_maker {
	PJLINK_MAKER_UNKNOWN,
	PJLINK_MAKER_MAXELL,
	PJLINK_MAKER_OTHER,
};

/* What has been learned about the projector. Zeroed, it is nothing. */
struct pjlink_facts {
	u8 class;
	enum pjlink_maker maker;
};

/**
 * struct pjlink_dialogue - one operation; begins zeroed
 * @facts: these outlast the operation
 * @op: the operation
 * @finished: @reply is final
 * @reply: its outcome
 * @command: until then, what to send next, without its CR
 * @asking: the type of @command; unless that is the type of @op, it changes nothing
 * @class_withheld: the projector would not say its class, so class 2 is tried
 * @second_try: the usual command has been turned down
 * @listed: @unnamed has been filled
 * @unnamed: the inputs whose names are still to be asked
 * @text: AVDISP_TEXT_MAX + 1 bytes behind @reply, or NULL
 */
struct pjlink_dialogue {
	struct pjlink_facts facts;
	struct avdisp_op op;
	bool finished;
	struct avdisp_reply reply;
	char command[sizeof("%2INNM ?31")];
	enum avdisp_pjlink_type asking;
	bool class_withheld;
	bool second_try;
	bool listed;
	struct avdisp_terminals unnamed;
	char *text;
};

void pjlink_dialogue_begin(struct pjlink_dialogue *dialogue, const struct avdisp_op *op);
/* Returns false if @message does not answer the command. */
bool pjlink_dialogue_hear(struct pjlink_dialogue *dialogue, const struct pjlink_message *message);
void pjlink_dialogue_release(struct pjlink_dialogue *dialogue);

#endif /* AVDISP_PJLINK_DIALOGUE_H */
