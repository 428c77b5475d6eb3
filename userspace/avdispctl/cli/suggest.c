// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "avdispctl/output/output.h"
#include "suggest.h"

#define COMPARED_MAX	40
/* Enough for the values of any choice. A model's 200 controls would bury the nearest. */
#define LISTED_ALL_MAX	48
#define LISTED_NEAREST	8

struct suggestion {
	char *name;
	size_t order;
	int distance;
};

static void add(struct suggestions *suggestions, const char *name, size_t length)
{
	size_t count = suggestions->count;

	for (size_t i = 0; i < count; i++)
		if (!strncmp(suggestions->list[i].name, name, length) &&
		    !suggestions->list[i].name[length])
			return;
	suggestions->count++;
	suggestions->list = or_die(reallocarray(suggestions->list, count + 1,
						sizeof(*suggestions->list)));
	suggestions->list[count] = (struct suggestion){ or_die(strndup(name, length)), count, 0 };
}

void suggest_add(struct suggestions *suggestions, const char *name)
{
	add(suggestions, name, strlen(name));
}

void suggest_add_words(struct suggestions *suggestions, const char *names)
{
	while (*names) {
		size_t length = strcspn(names, " ");

		if (length)
			add(suggestions, names, length);
		names += length ?: 1;
	}
}

bool words_contain(const char *words, const char *word)
{
	size_t length = strlen(word);

	for (const char *at = words; length && (at = strstr(at, word)); at++)
		if ((at == words || at[-1] == ' ') && (!at[length] || at[length] == ' '))
			return true;
	return false;
}

static bool same(char a, char b)
{
	return tolower((u8)a) == tolower((u8)b);
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, const char *b)
{
	size_t a_length = strnlen(a, COMPARED_MAX), b_length = strnlen(b, COMPARED_MAX);
	int cost[COMPARED_MAX + 1][COMPARED_MAX + 1] = { };

	for (size_t i = 0; i <= a_length; i++) {
		for (size_t j = 0; j <= b_length; j++) {
			int best;

			if (!i || !j) {
				cost[i][j] = (int)(i + j);
				continue;
			}
			best = min(cost[i - 1][j], cost[i][j - 1]) + 1;
			best = min(best, cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
				best = min(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_length][b_length];
}

/* A name that contains what was typed, as power_state does "power", is about one slip away. */
static int distance(const char *typed, const char *name)
{
	int slip = 4 * COMPARED_MAX, edits = edit_distance(typed, name);
	const char *inside = strlen(typed) > 2 ? strcasestr(name, typed) : NULL;

	return min(edits * slip, inside ? slip + edits + (inside != name) * COMPARED_MAX : INT_MAX);
}

static int compare(const void *left, const void *right)
{
	const struct suggestion *a = left, *b = right;

	return a->distance - b->distance ?: (int)a->order - (int)b->order;
}

const char *suggest_finish(struct suggestions *suggestions, const char *typed)
{
	size_t count = suggestions->count, shown = count > LISTED_ALL_MAX ? LISTED_NEAREST : count;
	struct suggestion *list = suggestions->list;
	char *buf = suggestions->text;
	int length = scnprintf(buf, SUGGEST_SIZE, "%s", count ? "" : "none");

	for (size_t i = 0; i < count; i++)
		list[i].distance = distance(typed, list[i].name);
	if (count)
		qsort(list, count, sizeof(*list), compare);

	for (size_t i = 0; i < count; i++) {
		if (i < shown)
			length += scnprintf(buf + length, SUGGEST_SIZE - length, "%s%s",
					    i ? ", " : "", list[i].name);
		free(list[i].name);
	}
	if (shown < count)
		scnprintf(buf + length, SUGGEST_SIZE - length, " and %zu more", count - shown);
	free(list);
	return buf;
}
