// SPDX-License-Identifier: GPL-2.0-only
/* The keys of a section. They are gathered first, so that their order does not matter. */
#include <assert.h>
#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "lib/options.h"
#include "internal.h"

#define DIGITS		"0123456789"
#define KEY_SIZE	48
#define RANGE_PREFIX	"range."
#define OPTION_ON_ITS_LINE	"here each option has a line of its own, as id = 2"

#define KEY_LIST_SIZE	512

/* These come first in keys[]. Those up to KEY_ID say which display it is. */
enum { KEY_ADDRESS, KEY_PATH, KEY_MODEL, KEY_ID, KEY_MAC };

static bool is_pjlink(const struct avdisp_model *model)
{
	return model == &avdisp_pjlink;
}

static bool has_frame_formats(const struct avdisp_model *model)
{
	return model->family->frame_formats;
}

static bool has_backlight(const struct avdisp_model *model)
{
	return avdisp_backlight_control(model, AVDISP_BACKLIGHT_BRIGHTNESS);
}

static bool has_option(const char *text);

/* Each of these takes a value, and returns NULL or what is wrong with it. */

static const char *take_address(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;
	const char *error = address_parse(value, &link->address);

	if (error ? *config_find_option(value) : has_option(value + config_address_length(value)))
		return OPTION_ON_ITS_LINE;
	if (error)
		return error;
	if (link->address.transport == ADDRESS_SERIAL && *value != '/')
		return "the path of a tty starts with /";
	link->model = address_default_model(&link->address);
	return NULL;
}

static const char *take_path(struct loader *loader, const char *value)
{
	if (address_is_meant(value))
		return "this is an address; write address = in its place";
	if (has_option(value))
		return OPTION_ON_ITS_LINE;
	if (strlen(value) > AVDISP_PATH_MAX)
		return "it is longer than the limit of 255 bytes";
	loader->display->path = loader_copy(loader, value);
	loader_claim_place(loader, loader->entries[KEY_PATH].line, value);
	return NULL;
}

static const char *take_model(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;
	const char *error = link_parse_model(value, &link->model);

	return error || loader->display->path ? error : address_set_model(&link->address, link->model);
}

static const char *take_id(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;
	static char error[128];

	if (link->model && !avdisp_family_has_ids(link->model->family)) {
		scnprintf(error, sizeof(error), "the model %s has no IDs%s", link->model->name,
			  loader->entries[KEY_MODEL].value ? "" : "; name the display's model");
		return error;
	}
	link->has_id = true;
	return link_parse_id(value, link->model, &link->id);
}

static const char *take_mac(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;

	if (link->address.transport == ADDRESS_SERIAL)
		return "Wake-on-LAN needs a network address, and this is a serial port";
	return link_parse_mac(value, &link->wol);
}

static const char *take_wake(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;

	/* A mac that was refused has had its message. */
	if (!loader->entries[KEY_MAC].value &&
	    (!link->wol.has_mac || link->address.transport == ADDRESS_SERIAL))
		return "Wake-on-LAN needs a network address, and the display's MAC address in mac";
	return link_parse_wake(value, &link->wol);
}

/* The error of @file without its name, if that could be the password itself. */
static const char *password_file_error(const struct textfile *file, const char *path)
{
	const char *cause = strstr(file->error + strnlen(file->error, strlen(path)), ": ");

	if (*path == '/')
		return file->error;
	return cause ? cause + strlen(": ") : "the file cannot be read";
}

static const char *take_password_file(struct loader *loader, const char *value)
{
	struct config_display *display = loader->display;
	char password[LINK_PASSWORD_MAX + 1];
	static struct textfile file;	/* its error is returned */
	struct stat status;

	/* The message does not quote the value, which could be the password itself. */
	if (*value != '/' && !loader->is_address)
		return "expected the absolute path of a file that holds the password";
	if (display->link.address.transport == ADDRESS_SERIAL)
		return "a serial port has no password";
	display->password_file = loader_copy(loader, value);
	if (!(loader->flags & CONFIG_READ_PASSWORDS))
		return NULL;

	/* Reading a pipe or a terminal could hold up every display. */
	if (!strcmp(value, "-") || (!stat(value, &status) && !S_ISREG(status.st_mode)))
		return "it is not a regular file";
	if (textfile_read_password(&file, value, password, sizeof(password)))
		return password_file_error(&file, value);
	display->link.password = loader_copy(loader, password);
	explicit_bzero(password, sizeof(password));
	return NULL;
}

static const char *take_digest(struct loader *loader, const char *value)
{
	return link_parse_digest(value, &loader->display->link.digest);
}

static const char *take_baud(struct loader *loader, const char *value)
{
	return link_parse_baud(value, &loader->display->link.baud);
}

static const char *take_parity(struct loader *loader, const char *value)
{
	return link_parse_parity(value, &loader->display->link.parity);
}

static const char *take_frame(struct loader *loader, const char *value)
{
	return link_parse_frame(value, loader->display->link.model,
				&loader->display->link.frame_format);
}

static const char *take_reply_seconds(struct loader *loader, const char *value)
{
	struct link_settings *link = &loader->display->link;
	int seconds;

	if (link->model && avdisp_model_is_write_only(link->model))
		return "this model never replies";
	if (kstrtoint(value, 10, &seconds) || seconds < AVDISP_REPLY_MS_MIN / 1000 ||
	    seconds > AVDISP_REPLY_MS_MAX / 1000)
		return "expected whole seconds from 1 to 60";
	link->reply_ms = seconds * 1000;
	return NULL;
}

static const char *take_startup_seconds(struct loader *loader, const char *value)
{
	char *end;
	double milliseconds = strtod(value, &end) * 1000;

	if (value[strspn(value, DIGITS ".")] || *end || milliseconds > AVDISP_STARTUP_MS_MAX)
		return "expected seconds from 0 to 600, as 7.5";
	loader->display->options.startup_ms = (u32)milliseconds;
	return NULL;
}

static const char *take_absolute_levels(struct loader *loader, const char *value)
{
	static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (!strcasecmp(value, words[i])) {
			loader->display->options.absolute_levels = i % 2;
			return NULL;
		}
	}
	return "expected yes or no";
}

static const char *take_backlight(struct loader *loader, const char *value)
{
	struct config_display *display = loader->display;
	const struct avdisp_model *model = display->link.model;
	int source = avdisp_backlight_source_find(value);

	if (source != AVDISP_BACKLIGHT_NONE) {
		if (model && !has_backlight(model))
			return "this model has no brightness, and so no backlight device";
		if (source < 0)
			return "expected " AVDISP_BACKLIGHT_SOURCES;
		if (model && !avdisp_backlight_control(model, source))
			return "this model has no light_output_level";
	}
	display->options.backlight = source;
	return NULL;
}

static const char *take_range(struct loader *loader, const char *value)
{
	return link_parse_range(value, &loader->display->options.range);
}

static const char *parse_connector(struct loader *loader, const char *value, char **connector)
{
	if (strlen(value) > AVDISP_CONNECTOR_MAX)
		return "it is longer than the limit of 31 bytes";
	if (!avdisp_connector_name_is_valid(value))
		return "expected a name from /sys/class/drm, as HDMI-A-1";
	*connector = loader_copy(loader, value);
	return NULL;
}

static const char *take_connector(struct loader *loader, const char *value)
{
	if (loader->display->options.backlight == AVDISP_BACKLIGHT_NONE)
		return "there is no backlight device to put below it";
	return parse_connector(loader, value, &loader->display->connector);
}

static const char *take_output(struct loader *loader, const char *value)
{
	return parse_connector(loader, value, &loader->display->output);
}

static const char *parse_seconds(const char *value, int *seconds)
{
	if (kstrtoint(value, 10, seconds) || *seconds < 0 || *seconds > CONFIG_SECONDS_MAX)
		return "expected whole seconds from 0 to 86400";
	return NULL;
}

static const char *take_poll_seconds(struct loader *loader, const char *value)
{
	return parse_seconds(value, &loader->display->poll_seconds);
}

static const char *take_hold_seconds(struct loader *loader, const char *value)
{
	return parse_seconds(value, &loader->display->hold_seconds);
}

static const char *take_blank_seconds(struct loader *loader, const char *value)
{
	return parse_seconds(value, &loader->display->blank_seconds);
}

/**
 * struct key_type - what a key is for; they are applied in order, as one may depend on another
 * @name: as users write it
 * @take: stores its value
 * @suits: whether it applies to a model at an address; NULL for every model
 * @when_bound: it also applies to a display that the kernel has bound
 * @is_policy: avdisp-policy carries it out, so it is no option of an address
 */
static const struct key_type {
	const char *name;
	const char *(*take)(struct loader *loader, const char *value);
	bool (*suits)(const struct avdisp_model *model);
	bool when_bound;
	bool is_policy;
} keys[] = {
	[KEY_ADDRESS] = { "address", take_address },
	[KEY_PATH] = { "path", take_path },
	[KEY_MODEL] = { "model", take_model, .when_bound = true },
	[KEY_ID] = { "id", take_id },
	[KEY_MAC] = { "mac", take_mac },
	{ "wake", take_wake },
	{ "password_file", take_password_file },
	{ "digest", take_digest, is_pjlink },
	{ "baud", take_baud, avdisp_model_has_frames },
	{ "parity", take_parity, avdisp_model_has_frames },
	{ "frame", take_frame, has_frame_formats },
	{ "reply_seconds", take_reply_seconds, .when_bound = true },
	{ "startup_seconds", take_startup_seconds, avdisp_model_is_write_only },
	{ "absolute_levels", take_absolute_levels, avdisp_model_has_ramps },
	{ "backlight", take_backlight },
	{ "range", take_range, has_backlight },
	{ "connector", take_connector, has_backlight, .when_bound = true },
	{ "output", take_output, .when_bound = true, .is_policy = true },
	{ "blank_seconds", take_blank_seconds, .when_bound = true, .is_policy = true },
	{ "poll_seconds", take_poll_seconds, .when_bound = true, .is_policy = true },
	{ "hold_seconds", take_hold_seconds, .when_bound = true, .is_policy = true },
};

#define KEY_COUNT	((int)ARRAY_SIZE(keys))
static_assert(KEY_COUNT <= KEYS_MAX, "a loader has an entry for each key");

static void normalize_key(char name[KEY_SIZE], const char *key, size_t length)
{
	scnprintf(name, KEY_SIZE, "%.*s", (int)length, key);
	for (char *at = name; *at; at++)
		*at = (char)(*at == '-' || *at == ' ' ? '_' : tolower((u8)*at));
}

/* Whether @text has ",KEY=" with one of the keys. Any other may be part of a path. */
static bool has_option(const char *text)
{
	char name[KEY_SIZE];

	while (*(text = config_find_option(text))) {
		text += 1 + strspn(text + 1, " \t");
		normalize_key(name, text, strcspn(text, " \t="));
		if (!strncmp(name, RANGE_PREFIX, strlen(RANGE_PREFIX)))
			return true;
		for (int i = 0; i < KEY_COUNT; i++)
			if (!strcmp(name, keys[i].name))
				return true;
	}
	return false;
}

static bool is_kernel_name(const char *name)
{
	const char *number = name + strlen("avdisp");

	return !strncasecmp(name, "avdisp", strlen("avdisp")) && *number &&
	       !number[strspn(number, DIGITS)];
}

void section_begin(struct loader *loader, const char *name)
{
	const struct config_display *twin = config_find(loader->config, name);
	unsigned int line = loader->file.line;

	if (!*name)
		loader_fail(loader, line, "the heading needs a name, as [lobby]");
	else if (strlen(name) > AVDISP_LABEL_MAX)
		loader_fail(loader, line, "the name is longer than the limit of %d bytes",
			    AVDISP_LABEL_MAX);
	else if (address_is_meant(name))
		loader_fail(loader, line, "a heading is a name, as [lobby]; address = goes below it");
	else if (is_kernel_name(name))
		loader_fail(loader, line, "[%s] is how the kernel numbers displays; choose a name",
			    name);
	else if (twin)
		loader_fail(loader, line, "[%s] is already at %s:%u", name, twin->file, twin->line);
	else
		loader->display = loader_add_display(loader, name);

	loader->is_skipping = !loader->display;
	if (!loader->display)
		return;
	memset(loader->entries, 0, sizeof(loader->entries));
	loader->display->options.startup_ms = AVDISP_STARTUP_MS_DEFAULT;
	loader->display->blank_seconds = CONFIG_BLANK_SECONDS_DEFAULT;
	loader->display->poll_seconds = CONFIG_UNSET;
	loader->display->hold_seconds = CONFIG_UNSET;
}

static bool takes_key(const struct loader *loader, int key)
{
	return !loader->is_address || (key >= KEY_MODEL && !keys[key].is_policy);
}

static const char *list_keys(const struct loader *loader, char list[KEY_LIST_SIZE])
{
	int length = 0;

	for (int i = 0; i < KEY_COUNT; i++)
		if (takes_key(loader, i))
			length += scnprintf(list + length, KEY_LIST_SIZE - length, "%s ", keys[i].name);
	for (int kind = 0; !loader->is_address && kind < CONFIG_HOOK_COUNT; kind++)
		length += scnprintf(list + length, KEY_LIST_SIZE - length, "%s ",
				    config_hook_name(kind));
	scnprintf(list + length, KEY_LIST_SIZE - length, RANGE_PREFIX "CONTROL");
	return list;
}

void section_refuse_word(struct loader *loader)
{
	char valid[KEY_LIST_SIZE];

	loader_fail(loader, 0, "an option of an address is KEY=VALUE; the keys are: %s",
		    list_keys(loader, valid));
}

static void reject_key(struct loader *loader, const char *name)
{
	unsigned int line = loader->file.line;
	char valid[KEY_LIST_SIZE];

	if (!strcmp(name, "password")) {
		loader_fail(loader, line, "a password goes in a file of its own: see password_file");
		return;
	}
	if (!loader->is_address && controls_find(name)) {
		loader_fail(loader, line, "%s is a control; write on_start = %s=VALUE", name, name);
		return;
	}
	loader_fail(loader, line, "there is no key \"%s\"; the keys are: %s", name,
		    list_keys(loader, valid));
}

static void gather(struct loader *loader, int key, const char *value)
{
	unsigned int line = loader->file.line;

	if (loader->entries[key].value && loader->is_address) {
		loader_fail(loader, line, "%s is given twice", keys[key].name);
		return;
	}
	if (loader->entries[key].value) {
		loader_fail(loader, line, "%s is already given on line %u", keys[key].name,
			    loader->entries[key].line);
		return;
	}
	loader->entries[key].value = value;
	loader->entries[key].line = line;
}

void section_take(struct loader *loader, const char *key, char *value)
{
	char name[KEY_SIZE];

	if (!loader->display) {
		loader_fail(loader, loader->file.line, "a [NAME] heading must come first");
		loader->is_skipping = true;
		return;
	}

	normalize_key(name, key, strlen(key));
	for (int i = 0; i < KEY_COUNT; i++) {
		if (!strcmp(name, keys[i].name) && takes_key(loader, i)) {
			gather(loader, i, textfile_unquote(value));
			return;
		}
	}
	for (int kind = 0; !loader->is_address && kind < CONFIG_HOOK_COUNT; kind++) {
		if (!strcmp(name, config_hook_name(kind))) {
			hook_take(loader, kind, value);
			return;
		}
	}
	if (!strncmp(name, RANGE_PREFIX, strlen(RANGE_PREFIX)))
		range_take(loader, name + strlen(RANGE_PREFIX), textfile_unquote(value));
	else
		reject_key(loader, name);
}

static bool take_entry(struct loader *loader, int key)
{
	const struct config_display *display = loader->display;
	const struct avdisp_model *model = display->link.model;
	const char *value = loader->entries[key].value, *error;

	if (!value)
		return true;
	if (!*value)
		error = "the value is missing";
	else if (display->path && !keys[key].when_bound)
		error = "a display that the kernel has bound takes this from its firmware";
	else if (!display->path && model && keys[key].suits && !keys[key].suits(model))
		error = "this does not apply to the display's model";
	else
		error = keys[key].take(loader, value);

	if (error)
		loader_fail(loader, loader->entries[key].line, "%s: %s", keys[key].name, error);
	return !error;
}

/* The place comes last, as it has the model's port and the ID in it. */
static bool identify_by_address(struct loader *loader)
{
	if (!take_entry(loader, KEY_ADDRESS) || !take_entry(loader, KEY_MODEL) ||
	    !take_entry(loader, KEY_ID))
		return false;
	chain_claim_unit(loader, loader->entries[KEY_ADDRESS].line);
	return loader->display->place;
}

/* Takes the keys that say which display it is, as all others depend on that. */
static bool identify(struct loader *loader)
{
	bool has_address = loader->entries[KEY_ADDRESS].value;
	bool has_path = loader->entries[KEY_PATH].value;

	if (has_address && !has_path)
		return identify_by_address(loader);
	if (has_path && !has_address)
		return take_entry(loader, KEY_PATH) && take_entry(loader, KEY_MODEL) &&
		       take_entry(loader, KEY_ID) && loader->display->place;
	if (has_path)
		loader_fail(loader, loader->entries[KEY_PATH].line,
			    "a display has an address or a path, not both");
	else if (!loader->display->bad)
		loader_fail(loader, loader->display->line,
			    "needs an address, or the path of a display that the kernel has bound");
	return false;
}

static void require_output(struct loader *loader, enum config_hook_kind kind)
{
	const struct config_display *display = loader->display;
	const struct config_hook *hook = &display->hooks[kind];

	/* In a bad section, the key may be there and have been refused. */
	if (hook->count && !config_output(display) && !display->bad)
		loader_fail(loader, hook->settings[0].line,
			    "%s: name the video output that feeds this display, as output = HDMI-A-1",
			    config_hook_name(kind));
}

void section_end(struct loader *loader)
{
	if (loader->display && identify(loader)) {
		for (int key = KEY_ID + 1; key < KEY_COUNT; key++)
			take_entry(loader, key);
		if (!loader->display->path && !loader->display->bad)
			chain_join(loader, loader->entries[KEY_ADDRESS].line);
		ranges_check(loader);
		for (int kind = 0; kind < CONFIG_HOOK_COUNT; kind++)
			hook_check(loader, kind);
		require_output(loader, CONFIG_ON_BLANK);
		require_output(loader, CONFIG_ON_UNBLANK);
	}
	loader->display = NULL;
}

void section_apply_options(struct loader *loader)
{
	struct link_settings *link = &loader->display->link;
	const char *error = NULL;

	if (!link->model && !(loader->flags & CONFIG_ANY_MODEL)) {
		link->model = address_default_model(&link->address);
		loader->display->is_model_assumed = !loader->entries[KEY_MODEL].value &&
						    (link->address.transport == ADDRESS_SERIAL ||
						     link->address.transport == ADDRESS_TCP);
	}
	if (link->model && !loader->entries[KEY_MODEL].value)
		error = address_set_model(&link->address, link->model);
	if (error)
		loader_fail(loader, 0, "%s", error);
	for (int key = KEY_MODEL; key < KEY_COUNT && !loader->display->bad; key++)
		take_entry(loader, key);
}
