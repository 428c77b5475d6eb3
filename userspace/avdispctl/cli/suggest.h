/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISPCTL_SUGGEST_H
#define AVDISPCTL_SUGGEST_H

#include <stdbool.h>
#include <stddef.h>

#define SUGGEST_SIZE	1024

/* Candidates for something that was mistyped; starts as zeroes. */
struct suggestions {
	struct suggestion *list;
	size_t count;
	char text[SUGGEST_SIZE];
};

/* A name that is there already is not added again. */
void suggest_add(struct suggestions *suggestions, const char *name);
/* Adds each word of @names. */
void suggest_add_words(struct suggestions *suggestions, const char *names);
/* Lists the candidates, those nearest to @typed first, and frees them. Returns their @text. */
const char *suggest_finish(struct suggestions *suggestions, const char *typed);

/* Whether @word is one of @words, which stand between spaces. */
bool words_contain(const char *words, const char *word);

#endif /* AVDISPCTL_SUGGEST_H */
