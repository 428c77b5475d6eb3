// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping a report free of names and secrets. They can turn up inside other
 * things: a serial server's banner and an echoed digest are among the bytes
 * received, and a firmware string may quote the serial number.
 */
#include <ctype.h>
#include <regex.h>
#include <string.h>

#include "avdispctl/cli/suggest.h"
#include "report.h"

#define WITHHELD	"(withheld)"
/* A shorter word would match by chance, unless it stands alone. */
#define WORD_MIN	4
#define WHOLE_WORD_MIN	2
#define IPV4_OR_MAC	"([0-9]{1,3}\\.){3}[0-9]{1,3}|([[:xdigit:]]{2}[:-]){5}[[:xdigit:]]{2}"
/* A prompt, or the ID that ends a reply on port 9715, is too short to tell anything. */
#define HARMLESS_TEXT	2

/* Makers put anything into "info", such as a serial number or a MAC address. */
bool report_is_private(const struct avdisp_control *control)
{
	return words_contain("name serial_number input_names info", control->name);
}

/* Replaces @length bytes at @found, which is within @text. Returns what follows. */
static char *withhold(char *text, char *found, size_t length)
{
	size_t room = VALUE_SIZE - (found - text);
	char rest[VALUE_SIZE];

	scnprintf(rest, sizeof(rest), "%s", found + length);
	return found + min_t(size_t, scnprintf(found, room, WITHHELD "%s", rest), strlen(WITHHELD));
}

static void withhold_word(char *text, const char *word)
{
	size_t length = strlen(word);
	char *found = text;

	while (length >= WHOLE_WORD_MIN && (found = strcasestr(found, word))) {
		bool is_whole = (found == text || !isalnum((u8)found[-1])) && !isalnum((u8)found[length]);

		found = length >= WORD_MIN || is_whole ? withhold(text, found, length) : found + 1;
	}
}

static void withhold_addresses(char *text)
{
	regmatch_t match;
	regex_t pattern;

	if (regcomp(&pattern, IPV4_OR_MAC, REG_EXTENDED)) {
		withhold(text, text, strlen(text));
		return;
	}
	for (char *rest = text; !regexec(&pattern, rest, 1, &match, 0);)
		rest = withhold(text, rest + match.rm_so, match.rm_eo - match.rm_so);
	regfree(&pattern);
}

void report_withhold(char *text, const struct private_words *words)
{
	withhold_word(text, words->name);
	withhold_word(text, words->serial_number);
	withhold_addresses(text);
}

/* Whether @byte can be part of a word in UTF-8. */
static bool may_be_text(u8 byte)
{
	return byte > ' ' && byte != 0x7f && byte <= 0xf4;
}

/* A reply that comes late may have the private text that an earlier question asked for. */
static bool is_text_reply(const struct report *report, const struct question *question,
			  size_t offset, size_t length)
{
	const struct avdisp_unit *unit = &report->unit;
	const u8 *bytes = question->received.bytes + offset;
	const struct avdisp_control *control;

	avdisp_for_each_control(control, report->display->model) {
		struct avdisp_op op = avdisp_control_op(control, AVDISP_GET);

		if (report_is_private(control) && unit->family->decode(unit, &op, bytes, length).text[0])
			return true;
	}
	return unit->family->decode(unit, &question->op, bytes, length).text[0];
}

/* The length of the display's reply at @offset, or 0 if there is none. */
static size_t reply_length(const struct report *report, const struct question *question,
			   size_t offset)
{
	const struct avdisp_family *family = report->unit.family;
	size_t left = traffic_kept(&question->received) - offset;
	struct avdisp_decoded decoded = family->decode(&report->unit, &question->op,
						       question->received.bytes + offset, left);

	if (decoded.token == AVDISP_TOKEN_PARTIAL)
		return left < family->answer_size ? left : 0;
	return decoded.token == AVDISP_TOKEN_REPLY ? decoded.length : 0;
}

/* The length of the echo, or the reply without text, at @offset; or 0. Those are safe to show. */
static size_t known_length(const struct report *report, const struct question *question,
			   size_t offset)
{
	const struct traffic *sent = &question->sent;
	size_t length;

	if (traffic_kept(&question->received) - offset >= sent->length &&
	    !memcmp(question->received.bytes + offset, sent->bytes, sent->length))
		return sent->length;
	length = reply_length(report, question, offset);
	return length && is_text_reply(report, question, offset, length) ? 0 : length;
}

static size_t count_text(const struct report *report, const struct question *question)
{
	size_t count = 0, known;

	for (size_t i = 0; i < traffic_kept(&question->received); i += known ?: 1) {
		known = known_length(report, question, i);
		count += !known && may_be_text(question->received.bytes[i]);
	}
	return count;
}

/* The length of the text at @offset, with its spaces. */
static size_t text_length(const struct traffic *traffic, size_t offset)
{
	size_t end = offset;

	while (end < traffic_kept(traffic) &&
	       (may_be_text(traffic->bytes[end]) || traffic->bytes[end] == ' '))
		end++;
	return end - offset;
}

static int add_hex(char *text, int used, const u8 *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		used += scnprintf(text + used, VALUE_SIZE - used, "%s%02X", used ? " " : "", bytes[i]);
	return used;
}

void report_format_received(const struct report *report, const struct question *question, char *text)
{
	const struct traffic *received = &question->received;
	bool has_text = count_text(report, question) > HARMLESS_TEXT;
	size_t length;
	int used = 0;

	text[0] = '\0';
	for (size_t i = 0; i < traffic_kept(received); i += length) {
		size_t known = known_length(report, question, i);
		size_t hidden = !known && has_text ? text_length(received, i) : 0;

		length = known ?: hidden ?: 1;
		if (hidden)
			used += scnprintf(text + used, VALUE_SIZE - used, "%s(%zu withheld)",
					  used ? " " : "", hidden);
		else
			used = add_hex(text, used, received->bytes + i, length);
	}
}

void report_format_sent(const struct question *question, char *text)
{
	text[0] = '\0';
	add_hex(text, 0, question->sent.bytes, traffic_kept(&question->sent));
}

size_t report_reply_length(const struct report *report, const struct question *question)
{
	size_t longest = 0, known;

	for (size_t i = 0; i < traffic_kept(&question->received); i += known ?: 1) {
		known = known_length(report, question, i);
		longest = max(longest, reply_length(report, question, i));
	}
	return longest;
}

bool report_heard_echo(const struct question *question)
{
	return question->sent.length &&
	       memmem(question->received.bytes, traffic_kept(&question->received),
		      question->sent.bytes, question->sent.length);
}
