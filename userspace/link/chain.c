// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which links are on which line. Displays with IDs share one if they have the
 * same address and speed; any other display has a line to itself.
 */
#include <sys/stat.h>

#include "internal.h"

/* A line on which nobody has answered for so long is suspect, even if not all were asked. */
#define SILENCE_LIMIT	(30 * AVDISP_SEC)

static struct list_head shareable_lines = { &shareable_lines, &shareable_lines };

/* A tty may have several names, as in /dev/serial/by-id. */
static bool is_same_tty(const struct address *a, const struct address *b)
{
	struct stat first, second;

	return a->transport == ADDRESS_SERIAL && b->transport == ADDRESS_SERIAL &&
	       !stat(a->name, &first) && !stat(b->name, &second) && S_ISCHR(first.st_mode) &&
	       S_ISCHR(second.st_mode) && first.st_rdev == second.st_rdev;
}

static struct line *find_line(const struct link_settings *settings)
{
	struct line *line;

	list_for_each_entry(line, &shareable_lines, node) {
		const struct link_settings *other = line_settings(line);

		if ((address_equal(&settings->address, &other->address) ||
		     is_same_tty(&settings->address, &other->address)) &&
		    settings_have_same_speed(settings, other))
			return line;
	}
	return NULL;
}

const struct line *chain_find_holder(const struct line *line)
{
	const struct line *other;

	list_for_each_entry(other, &shareable_lines, node)
		if (line_is_open(other) &&
		    is_same_tty(&line_settings(line)->address, &line_settings(other)->address))
			return other;
	return NULL;
}

static struct line *new_line(const struct link_settings *settings)
{
	struct line *line = calloc(1, sizeof(*line));

	if (!line)
		return NULL;
	INIT_LIST_HEAD(&line->node);
	INIT_LIST_HEAD(&line->links);
	line->protocol = line_protocol_for(settings);
	line->fd = -1;
	line->renew_at = AVDISP_NEVER;
	return line;
}

static void free_line(struct line *line)
{
	list_del(&line->node);
	free(line->priv);
	free(line);
}

bool chain_add_link(struct link *link)
{
	bool may_share = link_settings_id(&link->settings) != AVDISP_NO_ID;
	struct line *shared = may_share ? find_line(&link->settings) : NULL;
	struct line *line = shared ?: new_line(&link->settings);

	if (!line)
		return false;
	link->line = line;
	if (!line->protocol->attach(link)) {
		if (!shared)
			free_line(line);
		return false;
	}

	if (shared && !line_is_open(line))
		link->failure = line_first(line)->failure;
	list_add_tail(&link->node, &line->links);
	if (may_share && !shared)
		list_add_tail(&line->node, &shareable_lines);
	return true;
}

void chain_remove_link(struct link *link)
{
	struct line *line = link->line;
	bool is_watching = link == line_first(line) && line->fd >= 0;

	if (!line_is_shared(line)) {
		line_enter(line, LINE_CLOSED, -1);
		line->protocol->detach(link);
		free_line(line);
		return;
	}

	if (is_watching)
		line_watch(line, -1);
	list_del(&link->node);
	line->protocol->detach(link);
	if (is_watching)
		line_watch(line, line->fd);
	chain_reschedule(line, link);
}

void chain_reschedule(const struct line *line, const struct link *caller)
{
	const struct link *link;

	line_for_each_link(link, line) {
		if (link == caller || !link->callbacks->reschedule)
			continue;
		if (link == line_first(line) || link->is_due || link->stage == LINK_FINISHED)
			link->callbacks->reschedule(link->user, link_deadline(link));
	}
}

void chain_forget_silence(struct line *line)
{
	struct link *link;

	if (!line->silent_since)
		return;
	line->silent_since = 0;
	line_for_each_link(link, line)
		link->is_silent = false;
}

/* One display may be absent or starting, so its silence alone says nothing about a chain's line. */
bool chain_note_silence(struct link *link)
{
	struct line *line = link->line;
	const struct link *other;
	u64 duration;

	if (!line_is_shared(line))
		return true;
	link->is_silent = true;
	line->silent_since = line->silent_since ?: line->now;
	duration = line->now - min(line->now, line->silent_since);
	if (duration < link->settings.reply_ms * AVDISP_MSEC)
		return false;

	line_for_each_link(other, line)
		if (!other->is_silent && (other->stage == LINK_WORKING || duration < SILENCE_LIMIT))
			return false;
	chain_forget_silence(line);
	return true;
}
