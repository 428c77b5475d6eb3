// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim.h"
#include "text.h"

#define LONGEST_TIME	(365.0 * 24 * 3600 * SIM_SECOND)

void *sim_alloc(void *old, size_t size)
{
	void *memory = realloc(old, size);

	if (!memory)
		abort();
	return memory;
}

void sim_append(struct sim_text *text, const void *bytes, size_t len)
{
	if (text->len + len >= text->size) {
		text->size = 2 * (text->len + len) + 64;
		text->data = sim_alloc(text->data, text->size);
	}
	memcpy(text->data + text->len, bytes, len);
	text->len += len;
	text->data[text->len] = '\0';
}

void sim_print(struct sim_text *text, const char *format, ...)
{
	char piece[SIM_LINE_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(piece, sizeof(piece), format, arguments);
	va_end(arguments);
	sim_append(text, piece, strlen(piece));
}

static void print_visible(struct sim_text *text, const uint8_t *byte, size_t len)
{
	for (; len; len--, byte++) {
		if (*byte < ' ' || *byte > '~' || *byte == '\\')
			sim_print(text, "\\x%02x", *byte);
		else
			sim_append(text, byte, 1);
	}
}

/* Escapes @bytes so that they stay on one line, and cannot be read as "ok" or "error". */
void sim_print_escaped(struct sim_text *text, const void *bytes, size_t len)
{
	const uint8_t *byte = bytes;

	if ((len == 2 && !memcmp(byte, "ok", 2)) || (len >= 5 && !memcmp(byte, "error", 5))) {
		sim_print(text, "\\x%02x", *byte++);
		len--;
	}
	print_visible(text, byte, len);
}

void sim_print_hex(struct sim_text *text, const uint8_t *bytes, size_t len, const char *between)
{
	for (size_t i = 0; i < len; i++)
		sim_print(text, "%s%02X", i ? between : "", bytes[i]);
}

void sim_print_time(struct sim_text *text, uint64_t time)
{
	if (!time)
		sim_print(text, "0");
	else if (time % SIM_SECOND == 0)
		sim_print(text, "%llus", time / SIM_SECOND);
	else if (time % SIM_MS == 0)
		sim_print(text, "%llums", time / SIM_MS);
	else
		sim_print(text, "%" PRIu64 "us", time / 1000);
}

bool sim_fail(struct sim_text *text, const char *format, ...)
{
	char reason[SIM_LINE_MAX];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(reason, sizeof(reason), format, arguments);
	va_end(arguments);
	sim_print(text, "error ");
	print_visible(text, (const uint8_t *)reason, strlen(reason));
	sim_print(text, "\n");
	return false;
}

const char *sim_string(const struct sim_text *text)
{
	return text->data ? text->data : "";
}

void sim_truncate(struct sim_text *text, size_t len)
{
	text->len = len;
	if (text->data)
		text->data[len] = '\0';
}

void sim_text_free(struct sim_text *text)
{
	free(text->data);
	*text = (struct sim_text){ 0 };
}

/* Returns the byte that two hex digits stand for, or -1. */
static int hex_pair(const char *digits)
{
	if (!isxdigit((uint8_t)digits[0]) || !isxdigit((uint8_t)digits[1]))
		return -1;
	return (int)strtol((char []){ digits[0], digits[1], '\0' }, NULL, 16);
}

const char *sim_split(const char *line, struct sim_words *words)
{
	char *out = words->store;
	int count = 0;

	if (strlen(line) >= sizeof(words->store))
		return "the line is too long";

	while (*(line += strspn(line, " \t\r\n"))) {
		bool quoted = false;

		if (count == SIM_MAX_WORDS)
			return "too many words";
		words->word[count++] = out;
		for (; *line && (quoted || !isspace((uint8_t)*line)); line++) {
			if (*line == '"') {
				quoted = !quoted;
			} else if (*line != '\\') {
				*out++ = *line;
			} else if (line[1] == 'x' && hex_pair(line + 2) > 0) {
				*out++ = (char)hex_pair(line + 2);
				line += 3;
			} else {
				return "a backslash must start \\x01 to \\xff";
			}
		}
		if (quoted)
			return "a quote is not closed";
		*out++ = '\0';
		if (*line)
			line++;
	}
	words->word[count] = NULL;
	return NULL;
}

const char *sim_after(const char *word, const char *prefix)
{
	size_t len = strlen(prefix);

	return strncmp(word, prefix, len) ? NULL : word + len;
}

int sim_list_index(const char *list, const char *word)
{
	for (int index = 0; *list; index++) {
		size_t len = strcspn(list, " ");

		if (!strncmp(list, word, len) && !word[len])
			return index;
		list += len + strspn(list + len, " ");
	}
	return -1;
}

bool sim_parse_int(const char *word, int min, int max, int *number)
{
	char *end;
	long long parsed = strtoll(word, &end, sim_after(word, "0x") ? 16 : 10);

	if (end == word || *end || parsed < min || parsed > max)
		return false;
	*number = (int)parsed;
	return true;
}

bool sim_parse_time(const char *word, uint64_t *time)
{
	char *unit;
	double amount = strtod(word, &unit);

	if (!isdigit((uint8_t)*word))
		return false;
	if (!strcmp(unit, "s"))
		amount *= SIM_SECOND;
	else if (!strcmp(unit, "ms"))
		amount *= SIM_MS;
	else if (!strcmp(unit, "us"))
		amount *= 1000;
	else if (*unit || amount != 0)
		return false;
	if (amount > LONGEST_TIME)
		return false;
	*time = (uint64_t)amount;
	return true;
}

int sim_parse_hex(const char *word, uint8_t *bytes, size_t size)
{
	size_t len = 0;

	for (; *(word += strspn(word, " ")); word += 2) {
		if (hex_pair(word) < 0 || len == size)
			return -1;
		bytes[len++] = (uint8_t)hex_pair(word);
	}
	return (int)len;
}
