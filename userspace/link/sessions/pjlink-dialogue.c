// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include <linux/kernel.h>

#include "lib/text.h"
#include "pjlink-dialogue.h"

#define GETS		BIT(AVDISP_GET)
#define GETS_SETS	(BIT(AVDISP_GET) | BIT(AVDISP_SET))
#define STEPS		(BIT(AVDISP_INCREMENT) | BIT(AVDISP_DECREMENT))

#define CLASS_1_KINDS	5
#define CLASS_1_NUMBERS	9

static const struct command {
	char name[PJLINK_NAME_LENGTH + 1];
	u8 class;
	u8 verbs;
	bool is_text;
} commands[] = {
	[AVDISP_PJLINK_POWR] = { "POWR", 1, GETS_SETS, false },
	[AVDISP_PJLINK_INPT] = { "INPT", 1, GETS_SETS, false },
	[AVDISP_PJLINK_INST] = { "INST", 1, GETS, true },
	[AVDISP_PJLINK_INNM] = { "INNM", 2, GETS, true },
	[AVDISP_PJLINK_AVMT_VIDEO] = { "AVMT", 1, GETS_SETS, false },
	[AVDISP_PJLINK_AVMT_AUDIO] = { "AVMT", 1, GETS_SETS, false },
	[AVDISP_PJLINK_AVMT_BOTH] = { "AVMT", 1, GETS_SETS, false },
	[AVDISP_PJLINK_ERST] = { "ERST", 1, GETS, false },
	[AVDISP_PJLINK_LAMP] = { "LAMP", 1, GETS, false },
	[AVDISP_PJLINK_FILT] = { "FILT", 2, GETS, false },
	[AVDISP_PJLINK_NAME] = { "NAME", 1, GETS, true },
	[AVDISP_PJLINK_INF1] = { "INF1", 1, GETS, true },
	[AVDISP_PJLINK_INF2] = { "INF2", 1, GETS, true },
	[AVDISP_PJLINK_INFO] = { "INFO", 1, GETS, true },
	[AVDISP_PJLINK_CLSS] = { "CLSS", 1, GETS, true },
	[AVDISP_PJLINK_SNUM] = { "SNUM", 2, GETS, true },
	[AVDISP_PJLINK_SVER] = { "SVER", 2, GETS, true },
	[AVDISP_PJLINK_RLMP] = { "RLMP", 2, GETS, true },
	[AVDISP_PJLINK_RFIL] = { "RFIL", 2, GETS, true },
	[AVDISP_PJLINK_IRES] = { "IRES", 2, GETS, true },
	[AVDISP_PJLINK_RRES] = { "RRES", 2, GETS, true },
	[AVDISP_PJLINK_SVOL] = { "SVOL", 2, STEPS, false },
	[AVDISP_PJLINK_MVOL] = { "MVOL", 2, STEPS, false },
	[AVDISP_PJLINK_FREZ] = { "FREZ", 2, GETS_SETS, false },
	[AVDISP_PJLINK_IRES_SIGNAL] = { "IRES", 2, GETS, false },
};

static void finish(struct pjlink_dialogue *dialogue, enum avdisp_status status, u32 value)
{
	if (dialogue->op.type == AVDISP_PJLINK_INNM) {
		dialogue->text = dialogue->names.text;
		dialogue->names = (struct pjlink_names){ };
	}
	dialogue->finished = true;
	dialogue->reply = (struct avdisp_reply){
		.status = status,
		.certain = true,
		.value = value,
		.text = status == AVDISP_DONE ? dialogue->text : NULL,
	};
}

static void ask(struct pjlink_dialogue *dialogue, int class, enum avdisp_pjlink_type type,
		const char *parameter)
{
	dialogue->asking = type;
	scnprintf(dialogue->command, sizeof(dialogue->command), "%%%d%s %s", class,
		  commands[type].name, parameter);
}

static void format_code(u32 terminal, char code[sizeof("31")])
{
	int number = AVDISP_TERMINAL_NUMBER(terminal);

	scnprintf(code, sizeof("31"), "%d%c", (int)AVDISP_TERMINAL_KIND(terminal),
		  number <= CLASS_1_NUMBERS ? '0' + number : 'A' + number - CLASS_1_NUMBERS - 1);
}

static bool is_input_within(u32 terminal, u32 kinds, u32 numbers)
{
	return AVDISP_TERMINAL_KIND(terminal) - 1 < kinds &&
	       AVDISP_TERMINAL_NUMBER(terminal) - 1 < numbers;
}

static bool sets_input(const struct avdisp_op *op)
{
	return op->type == AVDISP_PJLINK_INPT && op->verb == AVDISP_SET;
}

/* Returns 0 when there is none left. */
static u32 first_unnamed(const struct pjlink_dialogue *dialogue)
{
	return max(avdisp_code_set_next(&dialogue->names.unnamed, 0), 0);
}

static void ask_next_name(struct pjlink_dialogue *dialogue)
{
	char parameter[sizeof("?31")] = "?";

	if (!dialogue->names.listed) {
		ask(dialogue, 2, AVDISP_PJLINK_INST, parameter);
	} else if (first_unnamed(dialogue) && strlen(dialogue->names.text) < AVDISP_TEXT_MAX) {
		format_code(first_unnamed(dialogue), parameter + 1);
		ask(dialogue, 2, AVDISP_PJLINK_INNM, parameter);
	} else {
		finish(dialogue, AVDISP_DONE, 0);
	}
}

static void ask_own(struct pjlink_dialogue *dialogue, int class)
{
	const struct avdisp_op *op = &dialogue->op;
	bool on = op->verb == AVDISP_SET ? op->value : op->verb == AVDISP_INCREMENT;
	int av_mute = dialogue->second_try ? AVDISP_PJLINK_AVMT_BOTH : op->type;
	char parameter[sizeof("31")] = "?";

	if (sets_input(op))
		format_code(op->value, parameter);
	else if (op->verb == AVDISP_SET && !strcmp(commands[op->type].name, "AVMT"))
		scnprintf(parameter, sizeof(parameter), "%d%d",
			  av_mute - AVDISP_PJLINK_AVMT_VIDEO + 1, on);
	else if (op->verb != AVDISP_GET)
		scnprintf(parameter, sizeof(parameter), "%d", on);
	ask(dialogue, class, op->type, parameter);
}

static bool needs_class_2(const struct pjlink_dialogue *dialogue)
{
	const struct avdisp_op *op = &dialogue->op;

	if (sets_input(op))
		return !is_input_within(op->value, CLASS_1_KINDS, CLASS_1_NUMBERS);
	return commands[op->type].class == 2;
}

/* Class 2 has more inputs, which the class 1 questions cannot name. */
static bool prefers_class_2(const struct pjlink_dialogue *dialogue)
{
	const struct avdisp_op *op = &dialogue->op;

	if (op->type == AVDISP_PJLINK_INPT && op->verb == AVDISP_GET)
		return dialogue->facts.class >= 2 || dialogue->second_try;
	return op->type == AVDISP_PJLINK_INST;
}

/* Chooses the next command. A class 1 unit may stay silent at a class 2 one. */
static void plan(struct pjlink_dialogue *dialogue)
{
	const struct pjlink_facts *facts = &dialogue->facts;
	const struct avdisp_op *op = &dialogue->op;
	bool maxell_only = sets_input(op) && op->value & AVDISP_TERMINAL_MAXELL_ONLY;
	bool needs = needs_class_2(dialogue), prefers = prefers_class_2(dialogue);

	if (maxell_only && facts->maker == PJLINK_MAKER_UNKNOWN)
		ask(dialogue, 1, AVDISP_PJLINK_INF1, "?");
	else if (maxell_only && facts->maker != PJLINK_MAKER_MAXELL)
		finish(dialogue, AVDISP_INVALID, 0);
	else if ((needs || prefers) && !facts->class && !dialogue->class_withheld)
		ask(dialogue, 1, AVDISP_PJLINK_CLSS, "?");
	else if (needs && facts->class == 1)
		finish(dialogue, sets_input(op) ? AVDISP_INVALID : AVDISP_UNSUPPORTED, 0);
	else if (op->type == AVDISP_PJLINK_INNM)
		ask_next_name(dialogue);
	else
		ask_own(dialogue, needs || (prefers && facts->class >= 2) ? 2 : 1);
}

void pjlink_dialogue_release(struct pjlink_dialogue *dialogue)
{
	free(dialogue->text);
	free(dialogue->names.text);
	*dialogue = (struct pjlink_dialogue){ };
}

void pjlink_dialogue_begin(struct pjlink_dialogue *dialogue, const struct avdisp_op *op)
{
	char **text = op->type == AVDISP_PJLINK_INNM ? &dialogue->names.text : &dialogue->text;

	free(dialogue->text);
	*dialogue = (struct pjlink_dialogue){
		.facts = dialogue->facts, .names = dialogue->names, .op = *op,
	};

	if (op->type >= ARRAY_SIZE(commands) || op->verb > AVDISP_EXECUTE ||
	    !(commands[op->type].verbs & BIT(op->verb))) {
		finish(dialogue, AVDISP_UNSUPPORTED, 0);
		return;
	}
	if (sets_input(op) ?
	    !is_input_within(op->value, AVDISP_TERMINAL_KINDS, AVDISP_TERMINAL_NUMBERS) :
	    op->value > 1) {
		finish(dialogue, AVDISP_INVALID, 0);
		return;
	}
	if (commands[op->type].is_text && !*text) {
		*text = calloc(1, AVDISP_TEXT_MAX + 1);
		if (!*text) {
			finish(dialogue, AVDISP_BUSY, 0);
			return;
		}
	}
	plan(dialogue);
}

static void append(char *buf, const char *text)
{
	size_t length = strlen(buf);

	avdisp_text_clean(buf + length, AVDISP_TEXT_MAX + 1 - length, text, strlen(text));
}

/* An input that has no name is left out. */
static void hear_name(struct pjlink_dialogue *dialogue, const char *name)
{
	u32 terminal = first_unnamed(dialogue);
	char input[32], *names = dialogue->names.text;

	dialogue->names.unnamed.bits[terminal / 64] &= ~BIT_ULL(terminal % 64);
	if (!*name)
		return;

	avdisp_pjlink_inputs.format(terminal, input, sizeof(input));
	append(names, *names ? "; " : "");
	append(names, input);
	append(names, "=");
	append(names, name);
}

static bool is_turned_down(enum avdisp_status status)
{
	return status == AVDISP_UNSUPPORTED || status == AVDISP_INVALID;
}

static void learn(struct pjlink_dialogue *dialogue, enum avdisp_status status, const char *text)
{
	struct pjlink_facts *facts = &dialogue->facts;

	if (status != AVDISP_DONE && !is_turned_down(status))
		return;
	if (dialogue->asking == AVDISP_PJLINK_INF1)
		facts->maker = strcasestr(text, "maxell") ? PJLINK_MAKER_MAXELL : PJLINK_MAKER_OTHER;
	if (dialogue->asking == AVDISP_PJLINK_CLSS)
		facts->class = status ? 1 : max(pjlink_answer_value(AVDISP_PJLINK_CLSS, text), 0);
}

/* The answer to a question that only prepares the operation. */
static void hear_preparatory(struct pjlink_dialogue *dialogue, enum avdisp_status status,
		       const char *text)
{
	if (dialogue->asking == AVDISP_PJLINK_CLSS) {
		dialogue->class_withheld = !dialogue->facts.class;
	} else if (dialogue->asking == AVDISP_PJLINK_INST && status == AVDISP_DONE) {
		avdisp_pjlink_inputs.parse_list(text, &dialogue->names.unnamed);
		dialogue->names.listed = true;
	} else if (dialogue->asking == AVDISP_PJLINK_INST || !dialogue->facts.maker) {
		finish(dialogue, status, 0);
	}
}

static bool has_second_try(const struct pjlink_dialogue *dialogue)
{
	const struct avdisp_op *op = &dialogue->op;

	if (dialogue->second_try)
		return false;
	if (op->verb == AVDISP_SET)
		return op->type == AVDISP_PJLINK_AVMT_VIDEO;
	return op->type == AVDISP_PJLINK_INPT && !dialogue->facts.class;
}

static void hear_own(struct pjlink_dialogue *dialogue, enum avdisp_status status, const char *text)
{
	enum avdisp_pjlink_type type = dialogue->op.type;
	int value = pjlink_answer_value(type, text);

	if (is_turned_down(status) && has_second_try(dialogue)) {
		dialogue->second_try = true;
	} else if (type == AVDISP_PJLINK_INNM &&
		   (status == AVDISP_DONE || status == AVDISP_INVALID)) {
		hear_name(dialogue, status == AVDISP_DONE ? text : "");
	} else if (status != AVDISP_DONE || dialogue->op.verb != AVDISP_GET) {
		finish(dialogue, status, 0);
	} else if (type == AVDISP_PJLINK_CLSS && value > 0) {
		scnprintf(dialogue->text, AVDISP_TEXT_MAX + 1, "%d", value);
		finish(dialogue, AVDISP_DONE, 0);
	} else if (commands[type].is_text && type != AVDISP_PJLINK_CLSS) {
		append(dialogue->text, text);
		finish(dialogue, AVDISP_DONE, 0);
	} else {
		finish(dialogue, value < 0 ? AVDISP_GARBLED : AVDISP_DONE, max(value, 0));
	}
}

static void take_answer(struct pjlink_dialogue *dialogue, enum avdisp_status status,
			const char *text)
{
	dialogue->has_loose_answer = false;
	learn(dialogue, status, text);
	if (dialogue->asking == dialogue->op.type)
		hear_own(dialogue, status, text);
	else
		hear_preparatory(dialogue, status, text);
	if (!dialogue->finished)
		plan(dialogue);
}

static bool is_question(const struct pjlink_dialogue *dialogue)
{
	return strchr(dialogue->command, '?');
}

bool pjlink_dialogue_is_for(const struct pjlink_dialogue *dialogue,
			    const struct pjlink_message *message)
{
	if (dialogue->finished)
		return false;
	if (message->kind != PJLINK_ANSWER)
		return message->kind == PJLINK_BARE_ANSWER &&
		       !(is_question(dialogue) && pjlink_answer_is(message->text, "OK"));
	/* An echo of the command proves nothing. */
	return !strcmp(message->name, commands[dialogue->asking].name) &&
	       strcasecmp(message->start, dialogue->command) != 0;
}

static bool is_free_text(enum avdisp_pjlink_type type)
{
	return commands[type].is_text && type != AVDISP_PJLINK_INST && type != AVDISP_PJLINK_CLSS;
}

/* A name such as "Err 3 Hall" is no error with a remark. */
static enum avdisp_status status_of(const struct pjlink_dialogue *dialogue,
				    const struct pjlink_message *message)
{
	if (message->kind == PJLINK_ANSWER && is_free_text(dialogue->asking) &&
	    strlen(message->text) != strlen("ERR1"))
		return AVDISP_DONE;
	return pjlink_answer_status(message->text);
}

bool pjlink_dialogue_is_whole(const struct pjlink_dialogue *dialogue,
			      const struct pjlink_message *message)
{
	enum avdisp_status status = status_of(dialogue, message);
	enum avdisp_pjlink_type type = dialogue->asking;

	if (status != AVDISP_DONE)
		return status != AVDISP_GARBLED;
	if (pjlink_answer_is(message->text, "OK"))
		return !is_free_text(type);
	if (is_free_text(type) || type == AVDISP_PJLINK_INST || type == AVDISP_PJLINK_LAMP ||
	    type == AVDISP_PJLINK_FILT)
		return false;
	return pjlink_answer_value(type, message->text) >= 0;
}

/* Some projectors acknowledge a set by giving the value. */
static bool confirms_set(const struct pjlink_dialogue *dialogue, const char *text)
{
	return pjlink_answer_is(text, "OK") ||
	       pjlink_answer_is(text, dialogue->command + strlen("%1NAME "));
}

/*
 * A value where OK is due, the reverse, or an answer without a name is loose: it
 * may be left over from another exchange, and then the real answer follows.
 */
bool pjlink_dialogue_hear(struct pjlink_dialogue *dialogue, const struct pjlink_message *message)
{
	enum avdisp_status status = status_of(dialogue, message);
	bool is_due = pjlink_answer_is(message->text, "OK") != is_question(dialogue);

	if (!pjlink_dialogue_is_for(dialogue, message))
		return false;
	if (message->kind == PJLINK_ANSWER &&
	    (status != AVDISP_DONE || is_free_text(dialogue->asking) || is_due)) {
		take_answer(dialogue, status, message->text);
		return true;
	}

	if (status == AVDISP_DONE && (is_question(dialogue) || !confirms_set(dialogue, message->text)))
		status = AVDISP_GARBLED;
	dialogue->has_loose_answer = true;
	dialogue->loose_status = status;
	return false;
}

void pjlink_dialogue_take_loose_answer(struct pjlink_dialogue *dialogue)
{
	take_answer(dialogue, dialogue->loose_status, "");
}
