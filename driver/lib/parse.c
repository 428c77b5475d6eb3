// SPDX-License-Identifier: GPL-2.0-only
/* Parsing what users write, and formatting what they read. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "value.h"

#define WORD_SIZE	32
#define WORDS_MAX	3

struct words {
	char word[WORDS_MAX][WORD_SIZE];
	unsigned int count;
};

static const char *const terminal_kinds[AVDISP_TERMINAL_KINDS] = {
	"rgb", "video", "digital", "storage", "network", "internal",
};

static const struct avdisp_choice maxell_terminals[] = {
	{ "computer1", AVDISP_TERMINAL(1, 1) }, { "computer2", AVDISP_TERMINAL(1, 2) },
	{ "video", AVDISP_TERMINAL(2, 3) },
	{ "hdmi1", AVDISP_TERMINAL(3, 1) }, { "hdmi2", AVDISP_TERMINAL(3, 3) },
	{ "usb-a", AVDISP_TERMINAL(4, 1) },
	{ "lan", AVDISP_TERMINAL(5, 1) }, { "usb-b", AVDISP_TERMINAL(5, 2) },
	{ }
};

/* Splits @text at white space, into lower case. It must have a word. */
static int split(const char *text, struct words *words)
{
	memset(words, 0, sizeof(*words));
	for (;;) {
		size_t length = 0;

		while (isspace((u8)*text))
			text++;
		if (!*text)
			return words->count ? 0 : -EINVAL;
		if (words->count == WORDS_MAX)
			return -EINVAL;

		for (; *text && !isspace((u8)*text); text++) {
			if (length == WORD_SIZE - 1)
				return -EINVAL;
			words->word[words->count][length++] = (char)tolower((u8)*text);
		}
		words->count++;
	}
}

static int parse_number(const char *word, unsigned int base, s32 low, s32 high, s32 *number)
{
	int error = kstrtoint(word, base, number);

	if (error)
		return error;
	return *number < low || *number > high ? -ERANGE : 0;
}

static bool is_hex(const char *word)
{
	return word[0] == '0' && word[1] == 'x';
}

/* A leading zero must not mean octal. */
static int parse_code(const char *word, s32 *code)
{
	return parse_number(word, is_hex(word) ? 16 : 10, 0, U16_MAX, code);
}

static const struct avdisp_choice *find_choice(const struct avdisp_choice *choice,
					       const char *name)
{
	for (; choice->name; choice++)
		if (!strcmp(choice->name, name))
			return choice;
	return NULL;
}

static int parse_index(const struct avdisp_choice *choices, const char *word, s32 *index)
{
	const struct avdisp_choice *choice = find_choice(choices, word);

	if (!choice)
		return -EINVAL;
	*index = (s32)(choice - choices);
	return 0;
}

static int parse_switch(const struct avdisp_control *control, const char *word,
			struct avdisp_value *value)
{
	if (!strcmp(word, "toggle")) {
		value->form = AVDISP_TOGGLE;
		return 0;
	}
	if (!strcmp(word, "0") || !strcmp(word, "1")) {
		value->number = word[0] - '0';
		return 0;
	}
	return parse_index(control->choices, word, &value->number);
}

static int parse_choice(const struct avdisp_control *control, const char *word, s32 *code)
{
	const struct avdisp_choice *choice = find_choice(control->choices, word);

	if (!choice)
		return is_hex(word) ? parse_code(word, code) : -EINVAL;
	*code = choice->code;
	return 0;
}

/* Takes the sign off "40%" or "40 %", and says whether there was one. */
static bool take_percent_sign(struct words *words)
{
	char *last = words->word[words->count - 1];
	size_t length = strlen(last);

	if (last[length - 1] != '%')
		return false;

	last[length - 1] = '\0';
	if (length == 1)
		words->count--;
	return true;
}

static int parse_level(const struct avdisp_control *control, struct words *words,
		       struct avdisp_value *value)
{
	bool percent = take_percent_sign(words);
	bool down = !strcmp(words->word[0], "down");
	int error = 0;

	if (percent && !avdisp_control_is_readable(control))
		return -EINVAL;

	if (!down && strcmp(words->word[0], "up") != 0) {
		if (words->count != 1 || !avdisp_control_is_readable(control))
			return -EINVAL;
		if (!percent)
			return parse_number(words->word[0], 10, S16_MIN, S16_MAX, &value->number);

		*value = (struct avdisp_value){ .form = AVDISP_FRACTION, .whole = 100 };
		/* Elsewhere "+5%" means "up 5%". Taken for 5%, it would darken the picture. */
		if (words->word[0][0] == '+')
			return -EINVAL;
		return parse_number(words->word[0], 10, 0, 100, &value->number);
	}
	if (words->count > 2 || (percent && words->count != 2))
		return -EINVAL;

	value->form = percent ? AVDISP_PERCENT_STEPS : AVDISP_STEPS;
	value->number = 1;
	if (words->count == 2)
		error = parse_number(words->word[1], 10, 1, percent ? 100 : AVDISP_STEPS_MAX,
				     &value->number);
	if (!error && down)
		value->number = -value->number;
	return error;
}

s32 avdisp_value_level(struct avdisp_value value, struct avdisp_range range)
{
	u32 span = range.max - range.min;

	if (value.form != AVDISP_FRACTION)
		return value.number;
	return range.min + (s32)(((u32)value.number * span + value.whole / 2) / value.whole);
}

static int parse_terminal(const char *word, s32 *terminal)
{
	const struct avdisp_choice *maxell = find_choice(maxell_terminals, word);
	const char *code = is_hex(word) ? word + 2 : word;

	if (maxell) {
		*terminal = maxell->code | AVDISP_TERMINAL_MAXELL_ONLY;
		return 0;
	}
	if (strlen(code) == 2) {
		*terminal = avdisp_terminal_from_code(code);
		return *terminal < 0 ? -EINVAL : 0;
	}
	for (int kind = 1; kind <= AVDISP_TERMINAL_KINDS; kind++) {
		size_t length = strlen(terminal_kinds[kind - 1]);
		s32 number;

		if (strncmp(word, terminal_kinds[kind - 1], length) != 0 ||
		    !isdigit((u8)word[length]) ||
		    parse_number(word + length, 10, 1, AVDISP_TERMINAL_NUMBERS, &number))
			continue;
		*terminal = AVDISP_TERMINAL(kind, number);
		return 0;
	}
	return -EINVAL;
}

int avdisp_value_parse(const struct avdisp_control *control, const char *text,
		       struct avdisp_value *value)
{
	struct words words;
	const char *word = words.word[0];

	*value = (struct avdisp_value){ .form = AVDISP_ABSOLUTE };
	if (!avdisp_control_is_writable(control) || split(text, &words))
		return -EINVAL;
	if (control->kind == AVDISP_KIND_LEVEL)
		return parse_level(control, &words, value);
	if (words.count > 1)
		return -EINVAL;

	switch (control->kind) {
	case AVDISP_KIND_SWITCH:
		return parse_switch(control, word, value);
	case AVDISP_KIND_CHOICE:
		return parse_choice(control, word, &value->number);
	case AVDISP_KIND_ACTION:
		return parse_index(control->choices, word, &value->number);
	case AVDISP_KIND_TERMINAL:
		return parse_terminal(word, &value->number);
	default:
		return -EINVAL;
	}
}

int avdisp_op_parse(const char *text, struct avdisp_op *op)
{
	static const struct avdisp_choice verbs[] = {
		{ "set", AVDISP_SET }, { "get", AVDISP_GET }, { "increment", AVDISP_INCREMENT },
		{ "decrement", AVDISP_DECREMENT }, { "execute", AVDISP_EXECUTE }, { }
	};
	const struct avdisp_choice *verb;
	struct words words;
	s32 type, value = 0;
	int error;

	if (split(text, &words))
		return -EINVAL;
	verb = find_choice(verbs, words.word[0]);
	if (!verb || words.count != (verb->code == AVDISP_SET ? 3 : 2))
		return -EINVAL;

	error = parse_code(words.word[1], &type);
	if (!error && words.word[2][0] == '-')
		error = parse_number(words.word[2], 10, S16_MIN, 0, &value);
	else if (!error && words.count == 3)
		error = parse_code(words.word[2], &value);
	if (error)
		return error;

	*op = (struct avdisp_op){ .verb = verb->code, .type = type, .value = value };
	return 0;
}

static int format_faults(u32 digits, char *buf, size_t size)
{
	static const char *const parts[] = {
		"fan", "light", "temperature", "cover", "filter", "other",
	};
	int length = 0;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++, digits >>= 2)
		if (digits & 3)
			length += scnprintf(buf + length, size - length, "%s%s%s",
					    length ? " " : "", parts[i],
					    (digits & 3) == 1 ? "-warning" : "");
	return length ?: scnprintf(buf, size, "none");
}

int avdisp_value_format(const struct avdisp_control *control, s32 number, char *buf, size_t size)
{
	const struct avdisp_choice *choice;

	switch (control->kind) {
	case AVDISP_KIND_SWITCH:
	case AVDISP_KIND_ACTION:
	case AVDISP_KIND_CHOICE:
		for (choice = control->choices; choice->name; choice++) {
			s32 index = (s32)(choice - control->choices);

			if (number == (control->kind == AVDISP_KIND_CHOICE ? choice->code : index))
				return scnprintf(buf, size, "%s", choice->name);
		}
		return scnprintf(buf, size, "0x%02x", number);
	case AVDISP_KIND_TERMINAL:
		return avdisp_terminal_format(number, buf, size);
	case AVDISP_KIND_FAULT_SET:
		return format_faults(number, buf, size);
	default:
		return scnprintf(buf, size, "%d", number);
	}
}

int avdisp_choices_format(const struct avdisp_control *control, char *buf, size_t size)
{
	int length = scnprintf(buf, size, "%s", "");

	for (const struct avdisp_choice *at = control->choices; at && at->name; at++)
		length += scnprintf(buf + length, size - length, "%s%s",
				    length ? " " : "", at->name);
	return length;
}

static bool is_terminal(u32 terminal)
{
	u32 kind = AVDISP_TERMINAL_KIND(terminal);
	u32 number = AVDISP_TERMINAL_NUMBER(terminal);

	return kind >= 1 && kind <= AVDISP_TERMINAL_KINDS &&
	       number >= 1 && number <= AVDISP_TERMINAL_NUMBERS;
}

int avdisp_terminal_format(u32 terminal, char *buf, size_t size)
{
	if (!is_terminal(terminal))
		return scnprintf(buf, size, "0x%02x", terminal);
	return scnprintf(buf, size, "%s%u", terminal_kinds[AVDISP_TERMINAL_KIND(terminal) - 1],
			 AVDISP_TERMINAL_NUMBER(terminal));
}

int avdisp_terminals_format(const struct avdisp_terminals *terminals, char *buf, size_t size)
{
	int length = scnprintf(buf, size, "%s", "");

	for (u32 kind = 1; kind <= AVDISP_TERMINAL_KINDS; kind++)
		for (u32 number = 1; number <= AVDISP_TERMINAL_NUMBERS; number++)
			if (avdisp_terminals_contain(terminals, AVDISP_TERMINAL(kind, number)))
				length += scnprintf(buf + length, size - length, "%s%s%u",
						    length ? " " : "", terminal_kinds[kind - 1],
						    number);
	return length;
}

int avdisp_terminal_from_code(const char *code)
{
	int second;

	if (code[0] < '1' || code[0] > '0' + AVDISP_TERMINAL_KINDS)
		return -EINVAL;

	second = tolower((u8)code[1]);
	if (second >= '1' && second <= '9')
		return AVDISP_TERMINAL(code[0] - '0', second - '0');
	if (second >= 'a' && second <= 'z')
		return AVDISP_TERMINAL(code[0] - '0', second - 'a' + 10);
	return -EINVAL;
}

/* An odd code spoils only itself. */
void avdisp_terminals_parse(const char *codes, struct avdisp_terminals *terminals)
{
	memset(terminals, 0, sizeof(*terminals));
	while (*codes) {
		size_t length = strcspn(codes, " ,");
		int terminal = length == 2 ? avdisp_terminal_from_code(codes) : -EINVAL;

		if (terminal >= 0)
			terminals->numbers[AVDISP_TERMINAL_KIND(terminal) - 1] |=
				BIT_ULL(AVDISP_TERMINAL_NUMBER(terminal));
		codes += length ?: 1;
	}
}

bool avdisp_terminals_contain(const struct avdisp_terminals *terminals, u32 terminal)
{
	return is_terminal(terminal) &&
	       terminals->numbers[AVDISP_TERMINAL_KIND(terminal) - 1] &
	       BIT_ULL(AVDISP_TERMINAL_NUMBER(terminal));
}
