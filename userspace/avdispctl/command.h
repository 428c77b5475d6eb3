/* SPDX-License-Identifier: GPL-2.0-only */
/* One run of avdispctl: its options, its verb and its displays. */
#ifndef AVDISPCTL_COMMAND_H
#define AVDISPCTL_COMMAND_H

#include "avdispctl/output/output.h"
#include "config/config.h"
#include "lib/options.h"

struct command;
struct display;

/* Without a display named, the verb takes all that the kernel has. */
#define VERB_DEFAULTS_TO_ALL	BIT(0)
/* With --model and no display named, or with none present, the verb describes the model. */
#define VERB_SUITS_A_MODEL	BIT(1)
/* What follows the verb is not searched for options. */
#define VERB_OWN_OPTIONS	BIT(2)
/* The verb never ends, and prints its own JSON. Addresses are polled, and read from the cache. */
#define VERB_WATCHES		BIT(3)
/* The verb has no displays, and uses --model itself. */
#define VERB_TAKES_A_MODEL	BIT(4)
/* The verb has one display, so its calls wait in place and never return -EINPROGRESS. */
#define VERB_ONE_DISPLAY	BIT(5)
/* The verb finds the model out, so an address that states none keeps a NULL link.model. */
#define VERB_FINDS_THE_MODEL	BIT(6)

/* The model where neither --model nor an address gives one. */
#define DEFAULT_MODEL		address_default_model(&(struct address){ ADDRESS_SERIAL })

#define VERB_ANY_COUNT		(~0U)
#define VERB_USUAL_TIMEOUT	(120 * AVDISP_SEC)

/**
 * struct verb - what can be asked for
 * @name: as typed
 * @synopsis: its arguments, for --help
 * @summary: what it does, for --help
 * @min_args: the least number of arguments
 * @max_args: the greatest, or VERB_ANY_COUNT
 * @flags: VERB_*
 * @timeout: the default of --timeout; 0 is none
 * @state_size: of the memory that @each gets for a display, which starts as zeroes
 * @start: runs first; a verb without @each does all its work here
 * @each: runs for each display, unless @start has failed. Returns 0, an error for
 *	display_fail(), or -EINPROGRESS to be called again; see display/resume.h.
 * @finish: runs last, unless @start has failed
 *
 * Each may be NULL. They fail through output_error(). With @each, the displays
 * are chosen before @start; any other verb may call displays_choose() itself.
 */
struct verb {
	const char *name;
	const char *synopsis;
	const char *summary;
	unsigned int min_args;
	unsigned int max_args;
	unsigned int flags;
	u64 timeout;
	size_t state_size;
	void (*start)(struct command *command);
	int (*each)(struct display *display, void *state);
	void (*finish)(struct command *command);
};

/* An argument of -d, or of --from. */
struct display_source {
	const char *text;
	bool is_file;
};

/**
 * struct command - the command line, and what came of it
 * @verb: what to do
 * @args: its arguments, ended by NULL; args[-1] is the verb, to suit getopt()
 * @arg_count: their number
 * @sources: the displays named
 * @source_count: their number
 * @all: --all
 * @no_wait: --no-wait
 * @json: --json
 * @verbose: -v
 * @yes: --yes
 * @timeout: for each display, in nanoseconds; 0 is none
 * @has_timeout: --timeout was given, so @timeout is not the verb's default
 * @poll_seconds: for watching an address
 * @password_file: or NULL
 * @link: the defaults for addresses; its model is that of --model, or NULL
 * @engine: for addresses
 * @ranges: for addresses
 * @range_count: their number
 * @displays: in the order named, each one once
 * @display_count: their number
 * @has_host_names: some of them need a name look-up
 * @settings: what set or restore applies
 * @output: for what concerns no single display
 */
struct command {
	const struct verb *verb;
	char **args;
	unsigned int arg_count;
	struct display_source *sources;
	unsigned int source_count;
	bool all;
	bool no_wait;
	bool json;
	bool verbose;
	bool yes;
	u64 timeout;
	bool has_timeout;
	u32 poll_seconds;
	const char *password_file;
	struct link_settings link;
	struct avdisp_options engine;
	struct config_range *ranges;
	unsigned int range_count;

	struct display **displays;
	unsigned int display_count;
	bool has_host_names;
	const struct settings *settings;
	struct output output;
};

/* verbs/verbs.c: an unknown name is reported, and gives NULL */
const struct verb *verb_find(struct output *output, const char *name);
void verbs_print(void);

/* cli/options.c: ends the program after --help or --version */
void options_parse(struct command *command, int argc, char **argv);
/* Returns NULL, or a sentence that lists the models. */
const char *options_parse_model(const char *text, const struct avdisp_model **model);

/* cli/options-unused.c: for when the displays have been chosen */
void options_warn_of_unused(const struct command *command);

/* cli/confirm.c: prints "TEXT Go on? [y/N] " and reads the answer; for a terminal */
__printf(1, 2) bool user_agrees(const char *format, ...);

/* display/choose.c: a display that cannot be used is listed with a failed output and no model */
void displays_choose(struct command *command);
/* Appends a display that has only its name. */
struct display *displays_add(struct command *command, const char *name);
/* Appends a display that is reached at the address of @section, which must outlast it. */
struct display *displays_add_section(struct command *command, const char *name,
				     const struct config_display *section);
/* Calls @check for each usable display, or for the command if all have the same model. */
void displays_check(struct command *command,
		    void (*check)(const struct command *command, struct output *output,
				  const struct avdisp_model *model));
/* The model of several displays that have the same, to report a mistake once; or NULL. */
const struct avdisp_model *displays_shared_model(const struct command *command);

/* display/run.c: calls the each() of @verb for the displays that can be used */
void displays_run(struct command *command, const struct verb *verb);

#endif /* AVDISPCTL_COMMAND_H */
