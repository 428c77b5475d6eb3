// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw commands, as users write them: "OPERATION TYPE [VALUE]...".
 *
 * A family with a struct avdisp_raw_syntax takes bytes after the type. They are
 * hexadecimal, as in its manual. But after a type with 0x, a number without 0x
 * is decimal, as it is for every other family.
 */
#include <linux/string.h>

#include "lib/value.h"
#include "family.h"
#include "hex.h"

static const struct avdisp_choice verbs[] = {
	{ "set", AVDISP_SET }, { "get", AVDISP_GET }, { "increment", AVDISP_INCREMENT },
	{ "decrement", AVDISP_DECREMENT }, { "execute", AVDISP_EXECUTE }, { }
};

static const char *skip_0x(const char *word)
{
	return word[0] == '0' && word[1] == 'x' ? word + 2 : word;
}

static int parse_value(const char *word, s32 *value)
{
	int error;

	if (word[0] != '-')
		return avdisp_code_parse(word, value);
	error = kstrtoint(word, 10, value);
	return error ?: *value < S16_MIN ? -ERANGE : 0;
}

static int parse_numbers(const char *type_word, const char *rest, struct avdisp_op *op)
{
	char word[AVDISP_WORD_SIZE], extra[AVDISP_WORD_SIZE];
	int length = avdisp_next_word(&rest, word), error;
	s32 type = 0, value = 0;

	if (length < 0 || !length != (op->verb != AVDISP_SET) || avdisp_next_word(&rest, extra))
		return -EINVAL;

	error = avdisp_code_parse(type_word, &type) ?: length ? parse_value(word, &value) : 0;
	op->type = type;
	op->value = value;
	return error;
}

static int add_byte(struct avdisp_op *op, int byte)
{
	if (byte < 0 || op->length == AVDISP_DATA_MAX)
		return byte < 0 ? -EINVAL : -ERANGE;
	op->data[op->length++] = byte;
	return 0;
}

/* Two digits make a byte. If their number is odd, the first stands alone. */
static int add_hex(struct avdisp_op *op, const char *digits)
{
	size_t width = 2 - strlen(digits) % 2;
	int error = *digits ? 0 : -EINVAL;

	for (; *digits && !error; digits += width, width = 2)
		error = add_byte(op, avdisp_hex_get((const u8 *)digits, width));
	return error;
}

static int add_decimal(struct avdisp_op *op, const char *word)
{
	s32 number = 0;
	int error = avdisp_code_parse(word, &number);

	if (!error && number > 0xff)
		error = add_byte(op, number >> 8);
	return error ?: add_byte(op, number & 0xff);
}

static int parse_byte_type(const char *word, struct avdisp_op *op)
{
	int type = strlen(word) <= 2 ? avdisp_hex_get((const u8 *)word, strlen(word)) : -EINVAL;

	op->type = type;
	return min(type, 0);
}

static int parse_bytes(const struct avdisp_raw_syntax *syntax, const char *type_word,
		       const char *rest, struct avdisp_op *op)
{
	bool is_decimal = skip_0x(type_word) != type_word;
	int error = (syntax->parse_type ?: parse_byte_type)(skip_0x(type_word), op);
	char word[AVDISP_WORD_SIZE];
	int length = 0;

	op->is_raw = true;
	while (!error && (length = avdisp_next_word(&rest, word)) > 0)
		error = is_decimal && skip_0x(word) == word ? add_decimal(op, word) :
							      add_hex(op, skip_0x(word));
	if (error || length)
		return error ?: length;
	if (syntax->data_max && op->length > syntax->data_max(op))
		return -ERANGE;

	/* These protocols have no steps, and a set without data would be a get. */
	if (op->verb == AVDISP_INCREMENT || op->verb == AVDISP_DECREMENT)
		return -EINVAL;
	return op->verb != AVDISP_GET && !op->length ? -EINVAL : 0;
}

int avdisp_op_parse(const struct avdisp_family *family, const char *text, struct avdisp_op *op)
{
	char word[AVDISP_WORD_SIZE];
	const struct avdisp_choice *verb;

	if (avdisp_next_word(&text, word) <= 0)
		return -EINVAL;
	verb = avdisp_choice_find(verbs, word);
	if (!verb || avdisp_next_word(&text, word) <= 0)
		return -EINVAL;

	*op = (struct avdisp_op){ .verb = verb->code };
	return family->raw ? parse_bytes(family->raw, word, text, op) : parse_numbers(word, text, op);
}
