/* SPDX-License-Identifier: GPL-2.0-only */
/* The PJLink commands that carry out an operation: usually one. No I/O. */
#ifndef AVDISP_PJLINK_DIALOGUE_H
#define AVDISP_PJLINK_DIALOGUE_H

#include "families/pjlink.h"
#include "pjlink-parse.h"

#define PJLINK_COMMAND_SIZE	sizeof("%2INNM ?31")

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
 * struct pjlink_names - the names of the inputs, while they are being asked
 * @listed: @unnamed has been filled
 * @unnamed: the inputs whose names are still to be asked
 * @text: those so far, in AVDISP_TEXT_MAX + 1 bytes; or NULL
 */
struct pjlink_names {
	bool listed;
	struct avdisp_code_set unnamed;
	char *text;
};

/**
 * struct pjlink_dialogue - one operation; begins zeroed
 * @facts: these outlast the operation
 * @names: so do these, as a slow projector may need several tries to give them all
 * @op: the operation
 * @finished: @reply is final
 * @reply: its outcome
 * @command: until then, what to send next, without its CR
 * @asking: the type of @command; unless that is the type of @op, it changes nothing
 * @class_withheld: the projector would not say its class, so class 2 is tried
 * @second_try: the usual command has been turned down
 * @has_loose_answer: a line has come that does as the answer, if no better one follows
 * @loose_status: what that line says
 * @text: AVDISP_TEXT_MAX + 1 bytes behind @reply, or NULL
 */
struct pjlink_dialogue {
	struct pjlink_facts facts;
	struct pjlink_names names;
	struct avdisp_op op;
	bool finished;
	struct avdisp_reply reply;
	char command[PJLINK_COMMAND_SIZE];
	enum avdisp_pjlink_type asking;
	bool class_withheld;
	bool second_try;
	bool has_loose_answer;
	enum avdisp_status loose_status;
	char *text;
};

void pjlink_dialogue_begin(struct pjlink_dialogue *dialogue, const struct avdisp_op *op);
/* Returns true if @message is the proper answer to the command. It may be a loose one. */
bool pjlink_dialogue_hear(struct pjlink_dialogue *dialogue, const struct pjlink_message *message);
/* No better answer has followed the loose one. */
void pjlink_dialogue_take_loose_answer(struct pjlink_dialogue *dialogue);
/* Whether @message is meant for the command, properly or loosely. */
bool pjlink_dialogue_is_for(const struct pjlink_dialogue *dialogue,
			    const struct pjlink_message *message);
/* Whether such a message cannot be the first part of a longer answer. */
bool pjlink_dialogue_is_whole(const struct pjlink_dialogue *dialogue,
			      const struct pjlink_message *message);
/* Forgets the projector too. The dialogue can be begun again. */
void pjlink_dialogue_release(struct pjlink_dialogue *dialogue);

#endif /* AVDISP_PJLINK_DIALOGUE_H */
