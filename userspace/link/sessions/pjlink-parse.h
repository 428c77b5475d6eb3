/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines that a PJLink projector sends, read generously. No I/O. */
#ifndef AVDISP_PJLINK_PARSE_H
#define AVDISP_PJLINK_PARSE_H

#include "families/pjlink.h"
#include "digest.h"
#include "search.h"

/*
 * The standard allows 136 bytes. This has room for the longest text that the
 * driver takes, and for what goes before it. The rest of a line is dropped.
 */
#define PJLINK_LINE_MAX		(AVDISP_TEXT_MAX + 64)
#define PJLINK_NAME_LENGTH	4
#define PJLINK_NONCE_LENGTH	8
#define PJLINK_NONCE_MAX	32

/* Begins zeroed. */
struct pjlink_splitter {
	char line[PJLINK_LINE_MAX + 1];
	size_t length;
};

enum pjlink_message_kind {
	PJLINK_STRAY,
	PJLINK_OPEN,		/* PJLINK 0 */
	PJLINK_NONCE,		/* PJLINK 1 NONCE */
	PJLINK_RANDOM,		/* PJLINK 2 RANDOM */
	PJLINK_DENIED,		/* PJLINK ERRA */
	PJLINK_ODD_GREETING,	/* a line that starts with PJLINK, and is none of these */
	PJLINK_ANSWER,		/* %1NAME=TEXT */
	PJLINK_BARE_ANSWER,	/* OK or ERRn, which names no command */
};

/**
 * struct pjlink_message - one line
 * @kind: what it is
 * @name: the command that it answers, in upper case
 * @start: where an answer starts in the line
 * @text: the answer, trimmed; it points into the line
 * @nonce: of PJLINK_NONCE
 * @random: of PJLINK_RANDOM
 */
struct pjlink_message {
	enum pjlink_message_kind kind;
	char name[PJLINK_NAME_LENGTH + 1];
	const char *start;
	const char *text;
	char nonce[PJLINK_NONCE_MAX + 1];
	u8 random[DIGEST_RANDOM_SIZE];
};

/* Returns the line that @byte ends, which lasts until the next call, or NULL. */
char *pjlink_split(struct pjlink_splitter *splitter, u8 byte);
/* Returns what has come of the next line, until the next call of either. */
char *pjlink_unended(struct pjlink_splitter *splitter);
struct pjlink_message pjlink_parse(char *line);

/* The status that "ERRn" stands for, GARBLED for an unknown n, and DONE for any other answer. */
enum avdisp_status pjlink_answer_status(const char *text);
/* Whether @text is @word in any letter case, perhaps with a remark after it. */
bool pjlink_answer_is(const char *text, const char *word);
/* Returns the value of a get of @type, or the number of a class; -EINVAL if it is odd. */
int pjlink_answer_value(enum avdisp_pjlink_type type, const char *text);

/* Both take a datagram. */
bool pjlink_parse_search_answer(const u8 *bytes, size_t length, char mac[SEARCH_MAC_SIZE]);
bool pjlink_is_notification(const u8 *bytes, size_t length);

#endif /* AVDISP_PJLINK_PARSE_H */
