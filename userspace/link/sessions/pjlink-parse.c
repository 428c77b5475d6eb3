// SPDX-License-Identifier: GPL-2.0-only
/*
 * Real projectors answer in lower case, end lines with CR LF, pad them with
 * NULs, and put text of their own around them. So the form of a line is read
 * generously, but a value is never guessed.
 */
#include <ctype.h>
#include <string.h>

#include <linux/kernel.h>
#include <nettle/base16.h>

#include "lib/value.h"
#include "pjlink-parse.h"

#define DIGITS		"0123456789"
#define HEX_DIGITS	DIGITS "abcdefABCDEF"
#define SPACES		" \t"
#define WORD_ENDS	SPACES ";%("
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

char *pjlink_unended(struct pjlink_splitter *splitter)
{
	splitter->line[splitter->length] = '\0';
	return splitter->line;
}

static const char *skip_spaces(const char *text)
{
	return text + strspn(text, SPACES);
}

/* Returns the length of the first word, or 0 if another number follows and makes it ambiguous. */
static size_t value_length(const char *text)
{
	size_t length = strcspn(text, WORD_ENDS);

	return isdigit((u8)*skip_spaces(text + length)) ? 0 : length;
}

bool pjlink_answer_is(const char *text, const char *word)
{
	return !strncasecmp(text, word, strlen(word)) && !isalnum((u8)text[strlen(word)]);
}

enum avdisp_status pjlink_answer_status(const char *text)
{
	static const enum avdisp_status errors[] = {
		AVDISP_UNSUPPORTED, AVDISP_INVALID, AVDISP_REFUSED, AVDISP_BROKEN,
	};

	if (strncasecmp(text, "ERR", strlen("ERR")) != 0)
		return AVDISP_DONE;
	text = skip_spaces(text + strlen("ERR"));
	if (*text >= '1' && *text <= '4' && !isalnum((u8)text[1]))
		return errors[*text - '1'];
	return text[strspn(text, DIGITS)] ? AVDISP_DONE : AVDISP_GARBLED;
}

/*
 * Within a line, only the whole of "%1NAME=" marks an answer. At its start, with
 * @is_lenient, the class may be missing, and either the percent or the equals sign.
 */
static bool parse_answer(const char *text, bool is_lenient, struct pjlink_message *message)
{
	struct pjlink_message answer = { .kind = PJLINK_ANSWER, .start = text };
	bool has_percent = *text == '%', has_class;

	text = skip_spaces(text + has_percent);
	has_class = isdigit((u8)*text);
	text = skip_spaces(text + has_class);
	for (size_t i = 0; i < PJLINK_NAME_LENGTH; i++, text++) {
		if (!isalnum((u8)*text))
			return false;
		answer.name[i] = (char)toupper((u8)*text);
	}
	if (isalnum((u8)*text))
		return false;

	text = skip_spaces(text);
	if (!is_lenient && (!has_class || *text != '='))
		return false;
	/* A line with a question mark is the echo of our command. */
	if (*text != '=' && (!has_percent || *text == '?' || strchr(text, '=')))
		return false;

	answer.text = skip_spaces(text + (*text == '=' || *text == ':'));
	if (!strcasecmp(answer.text, "ERRA"))
		answer.kind = PJLINK_DENIED;
	*message = answer;
	return true;
}

static bool parse_bare_answer(const char *text, struct pjlink_message *message)
{
	const char *word = skip_spaces(text + strspn(text, "%12="));

	if (!strcasecmp(word, "ERRA"))
		message->kind = PJLINK_DENIED;
	else if (!strcasecmp(word, "OK") || pjlink_answer_status(word) != AVDISP_DONE)
		message->kind = PJLINK_BARE_ANSWER;
	else
		return false;
	message->start = text;
	message->text = word;
	return true;
}

static bool parse_random(const char *text, size_t digits, u8 random[DIGEST_RANDOM_SIZE])
{
	/* Nettle 4 reads this as the size of the buffer. */
	size_t length = DIGEST_RANDOM_SIZE;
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
	const char *argument;
	size_t length;

	text += strspn(text, SPACES "=:");
	if (!strncasecmp(text, "ERRA", strlen("ERRA")))
		return PJLINK_DENIED;
	if (pjlink_answer_is(text, "0"))
		return PJLINK_OPEN;
	if (*text != '1' && *text != '2')
		return PJLINK_ODD_GREETING;

	argument = text + 1 + strspn(text + 1, SPACES);
	length = strcspn(argument, SPACES);
	if (*text == '2')
		return parse_random(argument, length, message->random) ? PJLINK_RANDOM :
									 PJLINK_ODD_GREETING;
	/* Without a space before it, the nonce may be a version: "PJLink 1.04". */
	if (!length || length > PJLINK_NONCE_MAX ||
	    (argument == text + 1 && strspn(argument, HEX_DIGITS) != PJLINK_NONCE_LENGTH))
		return PJLINK_ODD_GREETING;
	scnprintf(message->nonce, sizeof(message->nonce), "%.*s", (int)length, argument);
	return PJLINK_NONCE;
}

struct pjlink_message pjlink_parse(char *line)
{
	struct pjlink_message message = { .kind = PJLINK_STRAY, .text = "" };
	size_t length = strlen(line);
	const char *start = line, *at;

	while (length && isblank((u8)line[length - 1]))
		line[--length] = '\0';
	/* Skips a prompt. */
	while (*start && *start != '%' && !isalnum((u8)*start))
		start++;

	for (at = strchr(start, '%'); at; at = strchr(at + 1, '%'))
		if (parse_answer(at, false, &message))
			return message;
	if (parse_answer(start, true, &message) || parse_bare_answer(start, &message))
		return message;

	for (at = strcasestr(start, GREETING); at; at = strcasestr(at + 1, GREETING)) {
		enum pjlink_message_kind kind = parse_greeting(at + strlen(GREETING), &message);

		if (kind != PJLINK_ODD_GREETING || at == start)
			message.kind = kind;
	}
	return message;
}

static int parse_digits(const char *word, size_t length)
{
	if (!length || length > NUMBER_DIGITS || strspn(word, DIGITS) != length)
		return -EINVAL;
	return (int)strtol(word, NULL, 10);
}

/* Each lamp has its hours and whether it is lit. One unreadable lamp spoils the maximum. */
static int parse_lamps(const char *text)
{
	int most = -EINVAL;

	for (bool is_hours = true; *text != '%' && strpbrk(text, DIGITS); is_hours = !is_hours) {
		size_t length = strcspn(text, WORD_ENDS);
		int number = parse_digits(text, length);

		if (number < 0 || (!is_hours && length > 1))
			return -EINVAL;
		if (is_hours)
			most = max(most, number);
		text = skip_spaces(text + length);
	}
	return most;
}

static int parse_faults(const char *text)
{
	int faults = 0;

	if (value_length(text) != FAULT_DIGITS || strspn(text, "012") != FAULT_DIGITS)
		return -EINVAL;
	for (int i = 0; i < FAULT_DIGITS; i++)
		faults |= (text[i] - '0') << 2 * i;
	return faults;
}

/* The first digit is a mask of picture (1) and sound (2); the second, whether they are off. */
static int parse_av_mute(const char *text, int wanted)
{
	int named = text[0] - '0';

	if (value_length(text) != 2 || named < 1 || named > 3 || (text[1] != '0' && text[1] != '1'))
		return -EINVAL;
	return text[1] == '1' && (named & wanted) == wanted;
}

/* "-" is no signal, "*" one that the projector cannot name, and a resolution any other. */
static int parse_signal(const char *text)
{
	if (!strcmp(text, "-"))
		return 0;
	return *text == '*' || (*text >= '1' && *text <= '9') ? 1 : -EINVAL;
}

int pjlink_answer_value(enum avdisp_pjlink_type type, const char *text)
{
	int number = parse_digits(text, value_length(text));

	switch (type) {
	case AVDISP_PJLINK_INPT:
		return value_length(text) == 2 ? avdisp_pjlink_input_from_wire(text) : -EINVAL;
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
	case AVDISP_PJLINK_IRES_SIGNAL:
		return parse_signal(text);
	case AVDISP_PJLINK_FREZ:
		return number <= 1 ? number : -EINVAL;
	default:
		return number;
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
