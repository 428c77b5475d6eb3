// SPDX-License-Identifier: GPL-2.0-only
/*
 * What was found, as sections of the configuration and as JSON. What a display has
 * said goes only into a comment, and output_line() keeps that to one clean line.
 */
#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "common/textfile.h"
#include "lib/text.h"
#include "probe.h"

/* Leaves room in a name for the make before it and the ID after it. */
#define PLACE_MAX	40

static const struct {
	const char *name;
	const char *advice;
} needs[] = {
	[NEED_PASSWORD] = { "password",
		"It asks for a password. Unless that is blank, put it in a file and add password_file." },
	[NEED_OTHER_PASSWORD] = { "other-password", "It refuses the password that was given." },
	[NEED_TLS_OFF] = { "tls-off",
		"It demands TLS, which avdisp does not speak. Turn off its secured protocol, or use RS-232." },
};

static void add_key(struct output *output, struct json_object *facts, const char *key,
		    const char *value)
{
	const char *quote = !strpbrk(value, "#; ") ? "" : strchr(value, '"') ? "'" : "\"";

	json_add_text(facts, key, value);
	output_line(output, "%s = %s%s%s", key, quote, value, quote);
}

static void add_number(struct output *output, struct json_object *facts, const char *key, u32 value)
{
	json_object_object_add(facts, key, json_object_new_int64(value));
	output_line(output, "%s = %u", key, value);
}

/* The configuration takes no relative path. A link, as in /dev/serial/by-id, stays a link. */
static const char *absolute(const char *path, char buf[PATH_MAX])
{
	size_t length;

	if (*path == '/' || !getcwd(buf, PATH_MAX))
		return path;
	length = strlen(buf);
	scnprintf(buf + length, PATH_MAX - length, "/%s", strncmp(path, "./", 2) ? path : path + 2);
	return buf;
}

/* As "samsung-ttyUSB0-1". It has the place, so that sections from several runs can share a file. */
static void make_name(const struct search *search, int id, char name[AVDISP_LABEL_MAX + 1])
{
	const struct address *given = &search->probe->given.address;
	char place[ADDRESS_TEXT_SIZE + sizeof("-65535")];
	int length = scnprintf(place, sizeof(place), "%s", kbasename(given->name)), make_length;

	if (given->has_port)
		length += scnprintf(place + length, sizeof(place) - length, "-%u", given->port);
	/* Long names tend to differ at their ends. */
	length = scnprintf(name, AVDISP_LABEL_MAX + 1, "%s-%s", search->finding.model->family->name,
			   place + max(length - PLACE_MAX, 0));
	if (id != AVDISP_NO_ID)
		scnprintf(name + length, AVDISP_LABEL_MAX + 1 - length, "-%d", id);

	make_length = (int)strlen(search->finding.model->family->name);
	for (int i = 0; i < length; i++)
		if (!isascii(name[i]) || !(isalnum(name[i]) || strchr("._-", name[i])))
			name[i] = '_';
		else if (i < make_length)
			name[i] = (char)tolower(name[i]);
}

static const char *format_address(const struct search *search, char text[ADDRESS_TEXT_SIZE])
{
	struct address address = search->wire.settings.address;

	address.has_port = true;
	address_set_model(&address, search->finding.model);
	address_format(&address, text);
	return text;
}

static void add_other_models(struct output *output, struct json_object *facts,
			     const struct avdisp_model *model)
{
	struct json_object *others = or_die(json_object_new_array());
	char names[256];
	int length = 0;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		if (avdisp_models[i] == model || avdisp_models[i]->family != model->family)
			continue;
		json_object_array_add(others, json_format("%s", avdisp_models[i]->name));
		length += scnprintf(names + length, sizeof(names) - length, "%s%s",
				    length ? " or " : "", avdisp_models[i]->name);
	}
	if (length)
		output_line(output, "# It may also be a %s, which answer alike. Go by its label.", names);
	json_object_object_add(facts, "other_models", others);
}

static void add_comments(struct output *output, struct json_object *facts,
			 const struct search *search, const struct found_display *display)
{
	const struct finding *finding = &search->finding;
	char product[2 * sizeof(display->product)], *trimmed;

	avdisp_text_clean(product, sizeof(product), display->product, strlen(display->product));
	trimmed = textfile_trim(product);
	json_add_text(facts, "product", *trimmed ? trimmed : NULL);
	json_add_text(facts, "power_state", avdisp_power_name(display->power));
	json_add_text(facts, "needs", needs[finding->need].name);

	if (*trimmed)
		output_line(output, "# Product: %s", trimmed);
	else if (display->power == AVDISP_POWER_OFF && avdisp_control_find(finding->model, "product"))
		output_line(output, "# It is in standby, and has not told its product name.");
	if (finding->need)
		output_line(output, "# %s", needs[finding->need].advice);
	if (!search->probe->given.model)
		add_other_models(output, facts, finding->model);
}

static void add_line_keys(struct output *output, struct json_object *facts, const struct search *search)
{
	const struct link_settings *given = &search->probe->given;
	const struct finding *finding = &search->finding;
	const struct avdisp_family *family = finding->model->family;
	u64 reply_seconds = given->reply_ms / 1000;

	if (avdisp_model_has_frames(finding->model)) {
		if (probe_is_on_tty(search->probe) || given->baud)
			add_number(output, facts, "baud", given->baud ?: search->wire.settings.baud);
		if (given->parity)
			add_key(output, facts, "parity", given->parity == LINK_PARITY_ODD ? "odd" : "even");
	} else if (given->digest) {
		add_key(output, facts, "digest", given->digest == LINK_DIGEST_MD5 ? "md5" : "sha256");
	}
	if (finding->unit.frame_format)
		add_key(output, facts, "frame", family->frame_formats[finding->unit.frame_format]);
	if (finding->reply_time > probe_reply_limit(search->probe, finding->model))
		reply_seconds = min(2 * finding->reply_time / AVDISP_SEC, AVDISP_REPLY_MS_MAX / 1000ULL);
	if (reply_seconds)
		add_number(output, facts, "reply_seconds", reply_seconds);
}

static void add_wol_keys(struct output *output, struct json_object *facts, const struct search *search)
{
	const struct link_wol *wol = &search->probe->given.wol;
	char text[ADDRESS_TEXT_SIZE];
	int length = 0;

	if (!wol->has_mac)
		return;
	if (search->finding.count > 1) {
		output_line(output, "# If the mac that was given is this display's, add it here.");
		return;
	}

	for (int i = 0; i < LINK_MAC_SIZE; i++)
		length += scnprintf(text + length, sizeof(text) - length, "%s%02x", i ? ":" : "", wol->mac[i]);
	add_key(output, facts, "mac", text);
	if (!*wol->host)
		return;
	length = scnprintf(text, sizeof(text), strchr(wol->host, ':') ? "[%s]" : "%s", wol->host);
	if (wol->port != LINK_WOL_PORT)
		scnprintf(text + length, sizeof(text) - length, ":%u", wol->port);
	add_key(output, facts, "wake", text);
}

static struct json_object *print_section(struct output *output, const struct search *search,
					 const struct found_display *display)
{
	char name[AVDISP_LABEL_MAX + 1], address[ADDRESS_TEXT_SIZE], path[PATH_MAX];
	struct json_object *facts = or_die(json_object_new_object());
	const struct probe *probe = search->probe;

	make_name(search, display->id, name);
	format_address(search, address);
	json_add_text(facts, "name", name);
	output_line(output, "[%s]", name);
	add_comments(output, facts, search, display);

	add_key(output, facts, "address", probe_is_on_tty(probe) ? absolute(address, path) : address);
	add_key(output, facts, "model", search->finding.model->name);
	if (display->id != AVDISP_NO_ID)
		add_number(output, facts, "id", display->id);
	add_line_keys(output, facts, search);
	add_wol_keys(output, facts, search);
	if (search->has_logged_in && probe->password_file)
		add_key(output, facts, "password_file", absolute(probe->password_file, path));
	else if (search->has_logged_in && *probe->given.password)
		output_line(output, "# Put its password in a file, and add password_file.");

	json_object_array_add(output_member(output, "found", json_type_array), facts);
	return facts;
}

/* Of two ways to one display: one that works, then the make's own protocol, has the higher rank. */
static int rank(const struct search *search)
{
	return 2 * !search->finding.need + avdisp_model_has_frames(search->finding.model);
}

/* The search that gets the section for the display of searches[@index] */
static unsigned int best_way(struct search *const *searches, unsigned int count, unsigned int index)
{
	const struct avdisp_model *model = searches[index]->finding.model;
	unsigned int best = index;

	for (unsigned int i = 0; i < count; i++) {
		const struct avdisp_model *other = searches[i]->finding.model;
		bool is_same_display = other == model || !avdisp_model_has_frames(other) ||
				       !avdisp_model_has_frames(model);

		if (is_same_display && (rank(searches[i]) > rank(searches[best]) ||
					(rank(searches[i]) == rank(searches[best]) && i < best)))
			best = i;
	}
	return best;
}

static void add_other_ways(struct output *output, struct json_object *facts,
			   struct search *const *searches, unsigned int count, unsigned int index)
{
	struct json_object *others = or_die(json_object_new_array());

	for (unsigned int i = 0; i < count; i++) {
		const struct finding *finding = &searches[i]->finding;
		char address[ADDRESS_TEXT_SIZE];

		if (i == index || best_way(searches, count, i) != index)
			continue;
		json_object_array_add(others, json_format("%s", format_address(searches[i], address)));
		output_line(output, "# It is also at %s, as a %s.%s%s", address, finding->model->name,
			    finding->need ? " " : "", needs[finding->need].advice ?: "");
	}
	json_object_object_add(facts, "also_at", others);
}

void sections_print(struct output *output, struct search *const *searches, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		const struct finding *finding = &searches[i]->finding;

		if (best_way(searches, count, i) != i)
			continue;
		for (unsigned int j = 0; j < finding->count; j++) {
			struct json_object *facts = print_section(output, searches[i], &finding->displays[j]);

			add_other_ways(output, facts, searches, j ? 0 : count, i);
			output_line(output, "%s", "");
		}
		if (finding->need == NEED_OTHER_PASSWORD)
			output_error(output, STATUS_PASSWORD, NULL, "the display rejects the password; %s",
				     "check the one in --password-file or AVDISP_PASSWORD");
	}
}
