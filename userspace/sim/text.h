/* SPDX-License-Identifier: GPL-2.0-only */
/* A growing string, and the parsers of the control protocol's words. */
#ifndef SIM_TEXT_H
#define SIM_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif

#define SIM_PRINTF(at)		__attribute__((__format__(printf, at, (at) + 1)))

#define SIM_LINE_MAX		2048
#define SIM_MAX_WORDS		128

/* A string; all zero is the empty one. Running out of memory ends the program. */
struct sim_text {
	char *data;
	size_t len, size;
};

struct sim_words {
	char *word[SIM_MAX_WORDS + 1];	/* ends with NULL */
	char store[SIM_LINE_MAX];
};

void *sim_alloc(void *old, size_t size);

void sim_append(struct sim_text *text, const void *bytes, size_t len);
SIM_PRINTF(2) void sim_print(struct sim_text *text, const char *format, ...);
void sim_print_escaped(struct sim_text *text, const void *bytes, size_t len);
void sim_print_hex(struct sim_text *text, const uint8_t *bytes, size_t len, const char *between);
void sim_print_time(struct sim_text *text, uint64_t time);
/* Appends an error line, and returns false for the caller to pass on. */
SIM_PRINTF(2) bool sim_fail(struct sim_text *text, const char *format, ...);
const char *sim_string(const struct sim_text *text);
void sim_truncate(struct sim_text *text, size_t len);
void sim_text_free(struct sim_text *text);

/* Splits @line into words. Returns NULL, or what is wrong with the line. */
const char *sim_split(const char *line, struct sim_words *words);
/* Returns what follows @prefix, or NULL. */
const char *sim_after(const char *word, const char *prefix);
/* The position of @word in a space-separated list, or -1. */
int sim_list_index(const char *list, const char *word);

bool sim_parse_int(const char *word, int min, int max, int *number);
bool sim_parse_time(const char *word, uint64_t *time);
/* Returns the number of bytes, or -1. */
int sim_parse_hex(const char *word, uint8_t *bytes, size_t size);

#endif
