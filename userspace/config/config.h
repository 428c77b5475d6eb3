/* SPDX-License-Identifier: GPL-2.0-only */
/* displays.conf and displays.conf.d: see avdisp-displays.conf(5). */
#ifndef AVDISP_CONFIG_H
#define AVDISP_CONFIG_H

#include "common/textfile.h"
#include "lib/options.h"
#include "lib/value.h"
#include "link/link.h"

#define CONFIG_DEFAULT_PATH	"/etc/avdisp/displays.conf"

#define CONFIG_REPORTS_MAX	100	/* errors reported one by one */
/* Reading ends at this many errors, two for every section: the file is of some other kind. */
#define CONFIG_ERRORS_MAX	(CONFIG_REPORTS_MAX + 2 * AVDISP_DISPLAYS_MAX)
#define CONFIG_HOOK_MAX		256	/* settings in one hook */
#define CONFIG_SECONDS_MAX	86400
#define CONFIG_BLANK_SECONDS_DEFAULT	60
#define CONFIG_UNSET		(-1)
#define CONFIG_RANGES_SIZE	(AVDISP_RANGES_MAX + 1)

enum config_hook_kind {
	CONFIG_ON_START,
	CONFIG_ON_SHUTDOWN,
	CONFIG_ON_SUSPEND,
	CONFIG_ON_RESUME,
	CONFIG_ON_BLANK,
	CONFIG_ON_UNBLANK,
	CONFIG_KEEP,
	CONFIG_HOOK_COUNT,
};

/* One CONTROL=VALUE: the control's name as in sysfs, and the text to write there. */
struct config_setting {
	const char *control;
	char *value;
	unsigned int line;
};

/*
 * The settings of one hook, in the order written. They suit the display's
 * model; in a section with a path and no model, they suit some model. None is
 * a destructive action, and those of "keep" are readable, and no steps or toggles.
 */
struct config_hook {
	struct config_setting *settings;
	unsigned int count;
};

/* One range.CONTROL. As a hook's setting does, it suits the display's model, or else some model. */
struct config_range {
	const char *control;
	struct avdisp_range range;
	unsigned int line;
};

/**
 * struct config_display - one section
 * @name: the section's name, which is the display's label
 * @file: where the section is
 * @line: the line of its heading
 * @index: its place in &config.displays
 * @bad: it has an error; nothing below is valid
 * @path: of a display that the kernel has bound; NULL when it has an address
 * @place: as the path file in sysfs shows it, made from @path, or the address and the ID
 * @link: with @path, only the model, which may be NULL, and the reply time are valid
 * @is_model_assumed: config_parse_address() found no model for an address that any make can have
 * @options: for the engine
 * @ranges: in the order written
 * @range_count: their number
 * @password_file: an absolute path, or NULL
 * @connector: or NULL
 * @output: or NULL; see config_output()
 * @blank_seconds: how long the output is off before on_blank
 * @poll_seconds: or CONFIG_UNSET
 * @hold_seconds: or CONFIG_UNSET
 * @hooks: by &enum config_hook_kind
 */
struct config_display {
	char *name;
	char *file;
	unsigned int line;
	unsigned int index;
	bool bad;

	char *path;
	char *place;
	struct link_settings link;
	bool is_model_assumed;
	struct avdisp_options options;
	struct config_range *ranges;
	unsigned int range_count;
	char *password_file;
	char *connector;
	char *output;
	int blank_seconds;
	int poll_seconds;
	int hold_seconds;
	struct config_hook hooks[CONFIG_HOOK_COUNT];
};

/**
 * struct config - every section that could be read
 * @displays: in the order read; names are unique, whatever their letter case
 * @count: their number
 * @errors: how many were found; if any, a section may be missing
 * @first_error: as it was reported
 * @by_name: a tsearch(3) tree of @displays
 * @by_place: likewise
 */
struct config {
	struct config_display **displays;
	unsigned int count;
	unsigned int errors;
	char first_error[TEXTFILE_ERROR_SIZE];
	void *by_name;
	void *by_place;
};

/* Without this flag, no password file is opened and link.password is NULL. */
#define CONFIG_READ_PASSWORDS	BIT(0)
/* For an address: link.model stays NULL unless one is stated, and any model's keys will do. */
#define CONFIG_ANY_MODEL	BIT(1)

/* Gets each error as clean text: "FILE:LINE: [SECTION] cause". */
typedef void config_report_fn(void *user, const char *message);

/*
 * Reads @path and then every *.conf in "@path.d". A NULL @path is the default
 * one, which need not exist. @report may be NULL. Always call config_free().
 */
void config_load(struct config *config, const char *path, unsigned int flags,
		 config_report_fn *report, void *user);
void config_free(struct config *config);
/* One line for a @config that has errors. */
void config_describe_errors(const struct config *config, char *buf, size_t size);

/* Both return NULL for none, and may return a bad section. The name ignores letter case. */
struct config_display *config_find(const struct config *config, const char *name);
/* By the path file in sysfs, whether the section has a path or an address. */
struct config_display *config_find_path(const struct config *config, const char *path);

/* For two displays at one address: NULL if they can share it, or else a constant sentence. */
const char *config_sharing_conflict(const struct link_settings *a, const struct link_settings *b);

/*
 * Reads "ADDRESS[,KEY=VALUE]..." into a section that has no name and no place. What it does not
 * state comes from the link, the options and the ranges of @defaults, but for the password.
 * Returns NULL with an @error, which quotes no value.
 */
struct config_display *config_parse_address(const char *text, const struct config_display *defaults,
					    unsigned int flags, char error[TEXTFILE_ERROR_SIZE]);
/* For what that returns, or NULL. */
void config_free_display(struct config_display *display);
/* How much of such a @text is the address. */
size_t config_address_length(const char *text);
/* The first comma that is followed by "KEY=", or else the end of @text. */
const char *config_find_option(const char *text);

/* The DRM connector that feeds the display, or NULL. There is one if it has on_blank or on_unblank. */
static inline const char *config_output(const struct config_display *display)
{
	return display->output ?: display->connector;
}

/* NULL if the section states none for @control. */
const struct config_range *config_find_range(const struct config_display *display,
					     const char *control);
bool config_range_suits(const struct config_range *range, const struct avdisp_model *model);
/* The section's ranges that suit @model, as the ranges file in sysfs shows them. */
void config_format_ranges(const struct config_display *display, const struct avdisp_model *model,
			  char text[CONFIG_RANGES_SIZE]);

/* The key, as "on_start". */
const char *config_hook_name(enum config_hook_kind kind);

#endif /* AVDISP_CONFIG_H */
