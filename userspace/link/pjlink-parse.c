// SPDX-License-Identifier: GPL-2.0-only
/*
 * Real projectors answer in lower case, end lines with CR LF, pad them with
 * NULs, and put text of their own around them.
 */
#include <ctype.h>
#include <string.h>

#include <linux/kernel.h>
#include <nettle/base16.h>

#include "core/value.h"
#include "pjlink-parse.h"

#define DIGITS		"0123456789"
#define HEX_DIGITS	DIGITS "abcdefABCDEF"
#define SPACES		" \t"
#define GREETING	"PJLINK"
#define NUMBER_DIGITS	7
#define FAULT_DIGITS	6

char *pjlink_split(struct pjlink_splitter *splitter, u8 byte)
{
	if (byte != '\r' && byte != '\n') {
		if (byte && splitter->length < PJLINK_LINE_MAX)
			splitter->line[splitter->length++] = (char)byte;
		return NULL;
	}
	if (!splitter->length)
		return NULL;
	splitter->line[splitter->length] = '\0';
	splitter->length = 0;
	return splitter->line;
}

static const char *skip_spaces(const char *text)
{
	return text + strspn(text, SPACES);
}

static bool parse_answer(const char *text, struct pjlink_message *message)
{
	if (!isdigit((u8)text[1]))
		return false;
	text += strlen("%1");
	for (size_t i = 0; i < PJLINK_NAME_LENGTH; i++, text++) {
		if (!isalnum((u8)*text))
			return false;
		message->name[i] = (char)toupper((u8)*text);
	}
	text = skip_spaces(text);
	if (*text != '=')
		return false;

	message->text = skip_spaces(text + 1);
	message->kind = strcasecmp(message->text, "ERRA") ? PJLINK_ANSWER : PJLINK_DENIED;
	return true;
}

static bool parse_random(const char *text, u8 random[DIGEST_RANDOM_SIZE])
{
	size_t digits = strlen(text), length;
	struct base16_decode_ctx context;

	if (digits != BASE16_ENCODE_LENGTH((size_t)DIGEST_RANDOM_SIZE) ||
	    strspn(text, HEX_DIGITS) != digits)
		return false;
	base16_decode_init(&context);
	return base16_decode_update(&context, &length, random, digits, text);
}

/* @text follows the word PJLINK. */
static enum pjlink_message_kind parse_greeting(const char *text, struct pjlink_message *message)
{
	if (!strncasecmp(text, "ERRA", strlen("ERRA")))
		return PJLINK_DENIED;
	if (!*text || (text[1] && !isblank((u8)text[1])))
		return PJLINK_ODD_GREETING;

	message->text = skip_spaces(text + 1);
	if (*text == '0')
		return PJLINK_OPEN;
	if (*text == '1' && *message->text && strlen(message->text) <= PJLINK_NONCE_MAX)
		return PJLINK_NONCE;
	if (*text == '2' && parse_random(message->text, message->random))
		return PJLINK_RANDOM;
	return PJLINK_ODD_GREETING;
}

struct pjlink_message pjlink_parse(char *line)
{
	struct pjlink_message message = { .kind = PJLINK_STRAY, .text = "" };
	size_t length = strlen(line);
	const char *at;

	while (length && isblank((u8)line[length - 1]))
		line[--length] = '\0';

	for (at = strchr(line, '%'); at; at = strchr(at + 1, '%'))
		if (parse_answer(at, &message))
			return message;

	for (at = strcasestr(line, GREETING); at; at = strcasestr(at + 1, GREETING))
		message.kind = parse_greeting(skip_spaces(at + strlen(GREETING)), &message);
	return message;
}

enum avdisp_status pjlink_answer_status(const char *text)
{
	static const enum avdisp_status errors[] = {
		AVDISP_UNSUPPORTED, AVDISP_INVALID, AVDISP_REFUSED, AVDISP_BROKEN,
	};

	if (strncasecmp(text, "ERR", 3) != 0 || text[3] < '1' || text[3] > '4' || text[4])
		return AVDISP_DONE;
	return errors[text[3] - '1'];
}

/* Takes one word, and the spaces after it. */
static int take_number(const char **text)
{
	const char *word = *text;
	size_t length = strcspn(word, SPACES);

	*text = skip_spaces(word + length);
	if (!length || length > NUMBER_DIGITS || strspn(word, DIGITS) != length)
		return -EINVAL;
	return (int)strtol(word, NULL, 10);
}

static int parse_number(const char *text)
{
	int number = take_number(&text);

	return *text ? -EINVAL : number;
}

/* Hours and whether it is lit, for each lamp. */
static int parse_lamps(const char *text)
{
	int most = -EINVAL;

	while (*text) {
		most = max(most, take_number(&text));
		take_number(&text);
	}
	return most;
}

static int parse_faults(const char *text)
{
	int faults = 0;

	if (strlen(text) != FAULT_DIGITS || strspn(text, "012") != FAULT_DIGITS)
		return -EINVAL;
	for (int i = 0; i < FAULT_DIGITS; i++)
		faults |= (text[i] - '0') << 2 * i;
	return faults;
}

/* The first digit is a mask of picture (1) and sound (2); the second, whether they are off. */
static int parse_av_mute(const char *text, int wanted)
{
	if (text[0] < '1' || text[0] > '3' || (text[1] != '0' && text[1] != '1') || text[2])
		return -EINVAL;
	return text[1] == '1' && ((text[0] - '0') & wanted) == wanted;
}

int pjlink_answer_value(enum avdisp_pjlink_type type, const char *text)
{
	switch (type) {
	case AVDISP_PJLINK_INPT:
		return strlen(text) == 2 ? avdisp_terminal_from_code(text) : -EINVAL;
	case AVDISP_PJLINK_AVMT_VIDEO:
	case AVDISP_PJLINK_AVMT_AUDIO:
	case AVDISP_PJLINK_AVMT_BOTH:
		return parse_av_mute(text, (int)type - AVDISP_PJLINK_AVMT_VIDEO + 1);
	case AVDISP_PJLINK_ERST:
		return parse_faults(text);
	case AVDISP_PJLINK_LAMP:
		return parse_lamps(text);
	case AVDISP_PJLINK_CLSS:
		text = strpbrk(text, "123456789");
		return text ? *text - '0' : -EINVAL;
	case AVDISP_PJLINK_FREZ:
		return parse_number(text) <= 1 ? parse_number(text) : -EINVAL;
	default:
		return parse_number(text);
	}
}

/* The first answer in a datagram, whose last line may lack its end. */
static bool parse_datagram(const u8 *bytes, size_t length, struct pjlink_splitter *splitter,
			   struct pjlink_message *message)
{
	for (size_t i = 0; i <= length; i++) {
		char *line = pjlink_split(splitter, i < length ? bytes[i] : '\r');

		if (!line)
			continue;
		*message = pjlink_parse(line);
		if (message->kind == PJLINK_ANSWER)
			return true;
	}
	return false;
}

bool pjlink_parse_search_answer(const u8 *bytes, size_t length, char mac[SEARCH_MAC_SIZE])
{
	struct pjlink_splitter splitter = { };
	struct pjlink_message message;
	const char *text;

	if (!parse_datagram(bytes, length, &splitter, &message) || strcmp(message.name, "ACKN") != 0)
		return false;

	text = message.text;
	for (size_t i = 0; i < SEARCH_MAC_SIZE; i += strlen("00:")) {
		text += i && (*text == ':' || *text == '-');
		if (strspn(text, HEX_DIGITS) < 2)
			return false;
		mac[i] = (char)tolower((u8)*text++);
		mac[i + 1] = (char)tolower((u8)*text++);
		mac[i + 2] = ':';
	}
	mac[SEARCH_MAC_SIZE - 1] = '\0';
	return !*text;
}

bool pjlink_is_notification(const u8 *bytes, size_t length)
{
	static const char *const names[] = { "LKUP", "POWR", "INPT", "ERST" };
	struct pjlink_splitter splitter = { };
	struct pjlink_message message;

	if (!parse_datagram(bytes, length, &splitter, &message))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(message.name, names[i]))
			return true;
	return false;
}
