// SPDX-License-Identifier: GPL-2.0-only
/* Parsing the values that users write. */
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "value.h"

#define WORDS_MAX	3

struct words {
	char word[WORDS_MAX][AVDISP_WORD_SIZE];
	unsigned int count;
};

int avdisp_next_word(const char **text, char word[AVDISP_WORD_SIZE])
{
	int length = 0;

	while (isspace((u8)**text))
		++*text;
	for (; **text && !isspace((u8)**text); ++*text) {
		if (length == AVDISP_WORD_SIZE - 1)
			return -EINVAL;
		word[length++] = (char)tolower((u8)**text);
	}
	word[length] = '\0';
	return length;
}

/* Splits @text at white space, into lower case. It must have a word. */
static int split(const char *text, struct words *words)
{
	char word[AVDISP_WORD_SIZE];
	int length;

	memset(words, 0, sizeof(*words));
	while ((length = avdisp_next_word(&text, word)) > 0) {
		if (words->count == WORDS_MAX)
			return -EINVAL;
		memcpy(words->word[words->count++], word, length);
	}
	return length || !words->count ? -EINVAL : 0;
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
int avdisp_code_parse(const char *word, s32 *code)
{
	return parse_number(word, is_hex(word) ? 16 : 10, 0, U16_MAX, code);
}

static int parse_index(const struct avdisp_choice *choices, const char *word, s32 *index)
{
	const struct avdisp_choice *choice = avdisp_choice_find(choices, word);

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
	const struct avdisp_choice *choice = avdisp_choice_find(control->choices, word);
	s32 limit = control->flags & AVDISP_BYTE_CODES ? 0xfe : U16_MAX;

	if (!choice)
		return is_hex(word) ? parse_number(word, 16, 0, limit, code) : -EINVAL;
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
	case AVDISP_KIND_OPEN_CHOICE:
		value->number = control->syntax->parse(word);
		return min(value->number, 0);
	default:
		return -EINVAL;
	}
}
