// SPDX-License-Identifier: GPL-2.0-only
/* The displays that are chosen by address: their options, their names, and who shares a line. */
#include <arpa/inet.h>
#include <search.h>
#include <string.h>

#include "display.h"

#define NAME_SIZE	(ADDRESS_TEXT_SIZE + sizeof(",id=65535"))

/* A tty or a connection. @key is the same for all of its names, and @first was named first. */
struct line {
	char *key;
	struct display *first;
	unsigned int length;
};

/* A display on a line. */
struct unit {
	struct line *line;
	int id;
	struct display *display;
};

static int compare_lines(const void *a, const void *b)
{
	return strcmp(((const struct line *)a)->key, ((const struct line *)b)->key);
}

static int compare_units(const void *a, const void *b)
{
	const struct unit *left = a, *right = b;

	return compare_lines(left->line, right->line) ?: left->id - right->id;
}

static bool needs_look_up(const char *host)
{
	struct in6_addr number;

	return *host && !inet_pton(AF_INET, host, &number) && !inet_pton(AF_INET6, host, &number);
}

struct display *displays_add_section(struct command *command, const char *name,
				     const struct config_display *section)
{
	const struct address *address = &section->link.address;
	struct display *display = displays_add(command, name);
	char location[ADDRESS_TEXT_SIZE];

	address_format(address, location);
	display->ops = &address_ops;
	display->section = section;
	display->model = section->link.model ?: address_default_model(address);
	display->location = or_die(strdup(location));
	command->has_host_names |= address->transport != ADDRESS_SERIAL &&
				   (needs_look_up(address->name) || needs_look_up(section->link.wol.host));
	return display;
}

/* The display's name leaves out the options, as one could be a password. */
static void refuse(struct command *command, const char *origin, const char *text, const char *error)
{
	const char *at = strstr(text, "://") ? strrchr(text, '@') : NULL;
	size_t length = config_address_length(text);
	char *name;

	/* What stands before an '@' may be a password too, even if it has a comma. */
	if (at && memchr(text, '@', length))
		error = "an address has no user or password; use --password-file";
	else if (strstr(text, "://") && memchr(text, '=', length))
		error = "options follow an address after commas, as tcp://HOST,id=2";
	if (at) {
		text = at < text + length ? at + 1 : "?";
		length = strcspn(text, ",");
	}
	if (memchr(text, '=', length))
		length = strcspn(text, ",;?& \t=");
	name = or_die(strndup(text, length));
	output_error(&displays_add(command, name)->output, STATUS_USAGE, NULL, "%s%s", origin, error);
	free(name);
}

/* The command's options are for the addresses that can take them. */
static bool fit_defaults(struct link_settings *link, char error[TEXTFILE_ERROR_SIZE])
{
	const struct avdisp_family *family = link->model ? link->model->family : NULL;

	if (link->address.transport == ADDRESS_SERIAL || !link->wol.has_mac)
		link->wol = (struct link_wol){ };
	if (family && !avdisp_family_has_ids(family))
		link->has_id = false;
	if (!family || !link->has_id || avdisp_range_contains(family->ids, link->id))
		return true;
	scnprintf(error, TEXTFILE_ERROR_SIZE, "--id: the model %s has IDs from %d to %d",
		  link->model->name, family->ids.min, family->ids.max);
	return false;
}

static struct config_display *parse(const struct command *command, bool is_listed, const char *text,
				    char error[TEXTFILE_ERROR_SIZE])
{
	unsigned int flags = command->verb->flags & VERB_FINDS_THE_MODEL ? CONFIG_ANY_MODEL : 0;
	struct config_display defaults = {
		.link = command->link,
		.options = command->engine,
		.ranges = command->ranges,
		.range_count = command->range_count,
	}, *section;

	/* In a mixed list, --model is meant for the displays that need one. */
	if (is_listed && !strncasecmp(text, "pjlink://", strlen("pjlink://")))
		defaults.link.model = NULL;
	section = config_parse_address(text, &defaults, flags | CONFIG_READ_PASSWORDS, error);
	if (!section || fit_defaults(&section->link, error))
		return section;
	config_free_display(section);
	return NULL;
}

static struct line *find_line(struct address_list *list, const struct address *address)
{
	struct line *line = or_die(calloc(1, sizeof(*line))), **found;
	char text[ADDRESS_TEXT_SIZE + sizeof("tcp9715 65535 ")];

	/* A tty has several names, such as those in /dev/serial. */
	if (address->transport == ADDRESS_SERIAL)
		line->key = realpath(address->name, NULL);
	scnprintf(text, sizeof(text), "%s %u %s", address_transport_name(address->transport),
		  address->port, address->name);
	line->key = line->key ?: or_die(strdup(text));

	found = or_die(tsearch(line, &list->lines, compare_lines));
	if (*found != line) {
		free(line->key);
		free(line);
	}
	return *found;
}

/* The settings of a link, with a model even if the verb is yet to find that out. */
static struct link_settings with_model(const struct config_display *section)
{
	struct link_settings link = section->link;

	link.model = link.model ?: address_default_model(&link.address);
	return link;
}

/* For two sections of one display. What is left to a default equals that default. */
static bool are_equal(const struct config_display *a, const struct config_display *b)
{
	struct link_settings links[] = { with_model(a), with_model(b) };
	char ranges[2][CONFIG_RANGES_SIZE];

	for (int i = 0; i < 2; i++) {
		links[i].id = link_settings_id(&links[i]);
		links[i].has_id = true;
		links[i].baud = links[i].baud ?: links[i].model->family->baud;
		config_format_ranges(i ? b : a, links[i].model, ranges[i]);
	}
	return link_settings_equal(&links[0], &links[1]) && !strcmp(ranges[0], ranges[1]) &&
	       avdisp_options_equal(&a->options, &b->options);
}

/* An address with options is named by what tells it from the others. */
static const char *name_of(const char *text, const struct link_settings *link, char name[NAME_SIZE])
{
	if (!text[config_address_length(text)])
		return text;
	address_format(&link->address, name);
	if (link->has_id)
		scnprintf(name + strlen(name), NAME_SIZE - strlen(name), ",id=%u", link->id);
	return name;
}

/* Returns whether @section is now a display's. */
static bool join_line(struct address_list *list, struct command *command, const char *origin,
		      const char *name, struct config_display *section)
{
	struct link_settings link = with_model(section), first;
	struct line *line = find_line(list, &link.address);
	struct unit unit = { line, section->link.has_id ? link.id : link_settings_id(&link) };
	struct unit **twin = tfind(&unit, &list->units, compare_units);
	const char *conflict = NULL;

	if (line->first) {
		/* Links share a tty only if they know it by one name. */
		first = with_model(line->first->section);
		memcpy(section->link.address.name, first.address.name, sizeof(first.address.name));
		conflict = twin ? "a display that is named twice needs the same options" :
				  config_sharing_conflict(&first, &link);
	}
	/* A display that is named twice is listed once: a toggle or a step must not happen twice. */
	if (twin && are_equal((*twin)->display->section, section))
		return false;
	if (conflict) {
		output_error(&displays_add(command, name)->output, STATUS_USAGE, NULL,
			     "%s%s has this address too, and %s", origin,
			     (twin ? (*twin)->display : line->first)->output.name, conflict);
		return false;
	}

	unit.display = displays_add_section(command, name, section);
	line->first = line->first ?: unit.display;
	line->length++;
	or_die(tsearch(memcpy(or_die(malloc(sizeof(unit))), &unit, sizeof(unit)), &list->units,
		       compare_units));
	return true;
}

void addresses_add(struct address_list *list, struct command *command, const char *origin,
		   const char *text)
{
	char error[TEXTFILE_ERROR_SIZE], name[NAME_SIZE];
	struct config_display *section = parse(command, *origin, text, error);

	if (!section)
		refuse(command, origin, text, error);
	else if (!join_line(list, command, origin, name_of(text, &section->link, name), section))
		config_free_display(section);
}

static void finish_unit(void *pointer)
{
	struct unit *unit = pointer;

	unit->display->chain_length = unit->line->length;
	free(unit);
}

static void free_line(void *pointer)
{
	struct line *line = pointer;

	free(line->key);
	free(line);
}

void addresses_finish(struct address_list *list)
{
	tdestroy(list->units, finish_unit);
	tdestroy(list->lines, free_line);
}
