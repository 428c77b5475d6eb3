/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * avdispctl probe finds out what is at an address:
 *
 *	probe.c		the verb, and what it says when nothing is found
 *	network.c	which ports to try, and displays that want a login
 *	search.c	the order of speeds, families and IDs
 *	chain.c		the rest of a chain, and the product names
 *	ask.c		the pace of the queries, and which have been answered
 *	section.c	prints what was found
 */
#ifndef AVDISPCTL_PROBE_H
#define AVDISPCTL_PROBE_H

#include "avdispctl/cli/control.h"
#include "avdispctl/command.h"
#include "ids.h"
#include "query.h"

/* How many silent IDs in a row end a chain, unless the user has named the IDs */
#define CHAIN_HOLE_MAX	8
/* Their number times the least pause between two is more than any family's reply time. */
#define RECENT_QUERIES	32
#define SPEEDS_MAX	8

/**
 * struct probe - what the user has asked for
 * @output: for progress and traces; searches run in threads, and must add nothing to it
 * @given: the address as typed and its options; the model is NULL unless it was named
 * @password_file: or NULL
 * @verbose: -v
 * @has_ids: the user has named @ids
 * @ids: those to ask for
 * @deadline: the end of --timeout
 */
struct probe {
	const struct output *output;
	struct link_settings given;
	const char *password_file;
	bool verbose;
	bool has_ids;
	struct id_set ids;
	u64 deadline;
};

/**
 * struct found_display - one that has answered
 * @id: or AVDISP_NO_ID
 * @power: AVDISP_POWER_UNKNOWN if it has not told
 * @product: in any encoding; empty if it has not told
 */
struct found_display {
	int id;
	enum avdisp_power power;
	char product[AVDISP_DECODED_TEXT_MAX + 1];
};

/**
 * struct finding - the displays at one address
 * @model: theirs; NULL if there is none
 * @unit: the first that answered
 * @reply_time: how long it takes
 * @need: what keeps them from obeying
 * @displays: by rising ID
 * @count: their number
 * @is_cut_short: the search of the chain has not come to its end
 */
struct finding {
	const struct avdisp_model *model;
	struct avdisp_unit unit;
	u64 reply_time;
	enum need need;
	struct found_display *displays;
	unsigned int count;
	bool is_cut_short;
};

/**
 * struct search - the search of one tty or TCP port
 * @probe: what it is for
 * @models: one for each family to try
 * @model_count: their number
 * @wire: the way there
 * @recent: a ring of the last queries at this speed, whose replies may yet come
 * @sent: how many have gone into @recent
 * @speeds: those that have been tried
 * @speed_count: their number
 * @asked: the IDs that have been tried; once a family is found, those tried on its chain
 * @has_logged_in: the password that was given has been tried
 * @finding: the outcome
 */
struct search {
	const struct probe *probe;
	const struct avdisp_model *models[AVDISP_MODEL_COUNT];
	unsigned int model_count;
	struct wire wire;
	struct query recent[RECENT_QUERIES];
	unsigned int sent;
	u32 speeds[SPEEDS_MAX];
	unsigned int speed_count;
	struct id_set asked;
	bool has_logged_in;
	struct finding finding;
};

static inline bool probe_is_on_tty(const struct probe *probe)
{
	return probe->given.address.transport == ADDRESS_SERIAL;
}

/* The longest that a display of @model may take to answer */
static inline u64 probe_reply_limit(const struct probe *probe, const struct avdisp_model *model)
{
	return (probe->given.reply_ms ?: avdisp_family_reply_ms(model->family)) * AVDISP_MSEC;
}

/* search.c */

/* The model that stands for @family: the one that the user named, or its first in the registry. */
const struct avdisp_model *probe_model_of(const struct probe *probe, const struct avdisp_family *family);
/* Whether @model stands for a family that can be asked, and suits what the user has given. */
bool probe_wants(const struct probe *probe, const struct avdisp_model *model);
/* Tries all that probe_wants() if @only is NULL. Does no I/O. */
struct search *search_create(const struct probe *probe, const struct address *address,
			     const struct avdisp_model *only);
void search_destroy(struct search *search);
/* Sends bare frames until a family answers, or all have been tried. */
void search_frames(struct search *search);

/* ask.c */

/*
 * Sends @query once the line has been quiet for long enough, and returns its place
 * in @search->recent. If the wire is not usable, the query just stays unanswered.
 */
struct query *ask(struct search *search, struct query query);
/* Takes replies until @until, or until @awaited has its own, if that is not NULL. */
void await_reply(struct search *search, const struct query *awaited, u64 until);
/* The same, until any of the recent queries has one. */
void await_any_reply(struct search *search, u64 until);
/* The oldest of the recent queries that has a reply, or NULL. */
const struct query *first_answered(const struct search *search);
/* Forgets the recent queries, so that no reply is taken for theirs. */
void forget_queries(struct search *search);

/* chain.c */

struct found_display *finding_add(struct finding *finding, int id);
/* Takes the outcome of a get of power. */
void found_display_set_power(struct found_display *display, const struct avdisp_model *model,
			     enum avdisp_status status, u32 value);
/* Fills in the finding, beginning with the display that has answered @proof. */
void search_chain(struct search *search, const struct query *proof);

/* network.c */

#define SEARCHES_MAX	(AVDISP_MODEL_COUNT + 1)

/* Fills in @searches with one for each port that it has tried, and returns their number. */
unsigned int search_network(const struct probe *probe, struct search *searches[SEARCHES_MAX]);

/* section.c: for searches that have found something */
void sections_print(struct output *output, struct search *const *searches, unsigned int count);

#endif /* AVDISPCTL_PROBE_H */
