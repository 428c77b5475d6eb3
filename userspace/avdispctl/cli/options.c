// SPDX-License-Identifier: GPL-2.0-only
/* The command line. Options may stand before or after the verb. */
#include <ctype.h>
#include <getopt.h>
#include <string.h>

#include "common/version.h"
#include "engine/engine.h"
#include "options.h"
#include "suggest.h"

#define SECONDS_MAX	(366 * 86400)

/* What getopt returns for a word that is no option. */
#define OPTION_ARGUMENT	1

/* The last argument of each option that was given; empty if it takes none. */
static const char *given[OPTION_END - OPTION_FIRST];

static const char short_options[] = "-:ad:hvVy";
static const struct option long_options[] = {
	{ "absolute-levels", no_argument, NULL, OPTION_ABSOLUTE_LEVELS },
	{ "all", no_argument, NULL, 'a' },
	{ "baud", required_argument, NULL, OPTION_BAUD },
	{ "digest", required_argument, NULL, OPTION_DIGEST },
	{ "display", required_argument, NULL, 'd' },
	{ "frame", required_argument, NULL, OPTION_FRAME },
	{ "from", required_argument, NULL, OPTION_FROM },
	{ "help", no_argument, NULL, 'h' },
	{ "id", required_argument, NULL, OPTION_ID },
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "mac", required_argument, NULL, OPTION_MAC },
	{ "model", required_argument, NULL, OPTION_MODEL },
	{ "no-wait", no_argument, NULL, OPTION_NO_WAIT },
	{ "parity", required_argument, NULL, OPTION_PARITY },
	/* Only to refuse it: taken for --password-file, its value would be in an error. */
	{ "password", optional_argument, NULL, OPTION_PASSWORD },
	{ "password-file", required_argument, NULL, OPTION_PASSWORD_FILE },
	{ "poll-seconds", required_argument, NULL, OPTION_POLL },
	{ "range", required_argument, NULL, OPTION_RANGE },
	{ "reply-seconds", required_argument, NULL, OPTION_REPLY },
	{ "startup-seconds", required_argument, NULL, OPTION_STARTUP },
	{ "timeout", required_argument, NULL, OPTION_TIMEOUT },
	{ "verbose", no_argument, NULL, 'v' },
	{ "version", no_argument, NULL, 'V' },
	{ "wake", required_argument, NULL, OPTION_WAKE },
	{ "yes", no_argument, NULL, 'y' },
	/* Without this entry, --mac would make that short form of --model ambiguous. */
	{ "m", required_argument, NULL, OPTION_MODEL },
	{ }
};

/* avdispctl.bash reads the models and the frame formats from these lines. */
static void print_models(void)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		printf("%-30s%s%s\n", i ? "" : "      --model MODEL", avdisp_models[i]->name,
		       avdisp_models[i] == DEFAULT_MODEL ? " (the default)" : "");

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const char *const *format = avdisp_models[i]->family->frame_formats;

		if (!format)
			continue;
		printf("%-30sof %s: %s", "      --frame FORMAT", avdisp_models[i]->name, *format);
		while (*++format)
			printf("%s %s", format[1] ? "," : " or", *format);
		putchar('\n');
	}
}

static void print_help(void)
{
	puts("Usage: avdispctl [OPTION]... VERB [ARGUMENT]...\n"
	     "Controls projectors and signage monitors.\n\nVerbs:");
	verbs_print();
	puts("\nOptions:\n"
	     "  -d, --display DISPLAY       avdispN, a label, a udev name, or an address:\n"
	     "                              /dev/ttyUSB0, tcp://HOST, tcp9715://HOST, pjlink://HOST\n"
	     "  -a, --all                   every display that the kernel has\n"
	     "      --from FILE             the displays in FILE, one a line\n"
	     "      --timeout SECONDS       for each display; 0 is no limit\n"
	     "      --no-wait               do not wait for settings to be in force\n"
	     "      --json                  print JSON\n"
	     "  -y, --yes                   do not ask first\n"
	     "  -v, --verbose               show what is sent and received\n"
	     "  -h, --help\n"
	     "  -V, --version\n"
	     "\nFor addresses; each address can have its own, as tcp://HOST,model=lg-signage,id=2:");
	print_models();
	puts("      --id N                  the display's number on its chain\n"
	     "      --mac MAC               Wake-on-LAN, for a power-on that finds no connection\n"
	     "      --wake HOST[:PORT]      where that packet goes, in place of a broadcast\n"
	     "      --password-file FILE    or else $AVDISP_PASSWORD\n"
	     "      --digest DIGEST         PJLink's authentication: auto, md5 or sha256\n"
	     "      --baud RATE             by default, that of a new display of the model\n"
	     "      --parity PARITY         none, even or odd\n"
	     "      --reply-seconds N       for a display that takes over 5 s to answer\n"
	     "      --startup-seconds N     how long a display that never answers takes to start\n"
	     "      --range LEVEL=MIN..MAX  without LEVEL=, of brightness\n"
	     "      --absolute-levels       set levels in one command, not by steps\n"
	     "      --poll-seconds N        how often watch asks\n"
	     "\nExit status: 0 done, 1 refused or not in time, 2 usage or a bad value,\n"
	     "3 unreachable or silent, 4 wrong password.\n"
	     "\nExample: avdispctl -d pjlink://projector.example set power_state=on input=digital1");
}

/* The parsers return NULL, or what they expected. */

static const char *parse_seconds(const char *text, double limit, u64 *nanoseconds)
{
	static char too_long[48];
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || (*end && strcmp(end, "s") != 0) || !(seconds >= 0))
		return "expected a number of seconds, as 30 or 0.5";
	if (seconds > limit) {
		snprintf(too_long, sizeof(too_long), "the limit is %.0f seconds", limit);
		return too_long;
	}
	*nanoseconds = seconds ? max((u64)(seconds * AVDISP_SEC), 1ULL) : 0;
	return NULL;
}

const char *options_parse_model(const char *text, const struct avdisp_model **model)
{
	static char expected[SUGGEST_SIZE + 32];
	struct suggestions names = { };

	*model = avdisp_model_find(text);
	if (*model)
		return NULL;
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		suggest_add(&names, avdisp_models[i]->name);
	snprintf(expected, sizeof(expected), "no such model; try: %s",
		 suggest_finish(&names, text));
	return expected;
}

static const char *take_option(struct command *command, int option, const char *text)
{
	const char *problem = NULL;
	u64 time = 0;

	switch (option) {
	case 'd':
	case OPTION_FROM:
		command->sources[command->source_count++] =
			(struct display_source){ text, option == OPTION_FROM };
		return *text ? NULL : "it is empty";
	case 'a':
		command->all = true;
		return NULL;
	case 'v':
		command->verbose = true;
		return NULL;
	case 'y':
		command->yes = true;
		return NULL;
	case OPTION_JSON:
		command->json = true;
		return NULL;
	case OPTION_NO_WAIT:
		command->no_wait = true;
		return NULL;
	case OPTION_ABSOLUTE_LEVELS:
		command->engine.absolute_levels = true;
		return NULL;
	case OPTION_PASSWORD_FILE:
		command->password_file = text;
		return NULL;
	case OPTION_TIMEOUT:
		command->has_timeout = true;
		return parse_seconds(text, SECONDS_MAX, &command->timeout);
	case OPTION_MODEL:
		return options_parse_model(text, &command->link.model);
	case OPTION_ID:
		command->link.has_id = true;
		return link_parse_id(text, NULL, &command->link.id);
	case OPTION_MAC:
		return link_parse_mac(text, &command->link.wol);
	case OPTION_WAKE:
		return link_parse_wake(text, &command->link.wol);
	case OPTION_BAUD:
		return link_parse_baud(text, &command->link.baud);
	case OPTION_PARITY:
		return link_parse_parity(text, &command->link.parity);
	case OPTION_DIGEST:
		return link_parse_digest(text, &command->link.digest);
	case OPTION_RANGE:
		return option_take_range(command, text);
	case OPTION_FRAME:
		return link_parse_frame(text, NULL, &command->link.frame_format);
	case OPTION_REPLY:
		problem = parse_seconds(text, AVDISP_REPLY_MS_MAX / 1000.0, &time);
		command->link.reply_ms = time / AVDISP_MSEC;
		if (!problem && command->link.reply_ms < AVDISP_REPLY_MS_MIN)
			problem = "expected at least 1 second";
		break;
	case OPTION_STARTUP:
		problem = parse_seconds(text, AVDISP_STARTUP_MS_MAX / 1000.0, &time);
		command->engine.startup_ms = time / AVDISP_MSEC;
		break;
	case OPTION_POLL:
		problem = parse_seconds(text, AVDISP_POLL_SECONDS_MAX, &time);
		command->poll_seconds = time / AVDISP_SEC;
		if (!problem && (!time || time % AVDISP_SEC))
			problem = "expected whole seconds, from 1";
		break;
	}
	return problem;
}

const char *option_name(int option)
{
	const struct option *entry = long_options;

	while (entry->name && entry->val != option)
		entry++;
	return entry->name;
}

bool option_is_given(int option)
{
	return given[option - OPTION_FIRST];
}

/* Whether @option differs in @old and @new. Parsed values are compared, so 30 equals 30s. */
static bool contradicts(const struct command *old, const struct command *new, int option)
{
	struct link_settings links[] = { old->link, new->link };

	switch (option) {
	case OPTION_MODEL:
		return old->link.model != new->link.model;
	case OPTION_PASSWORD_FILE:
		return strcmp(old->password_file, new->password_file) != 0;
	case OPTION_TIMEOUT:
	case OPTION_POLL:
		/* These change nothing that is sent, and a wrapper may supply a default. */
		return false;
	case OPTION_ID:
		return old->link.id != new->link.id;
	case OPTION_REPLY:
		return old->link.reply_ms != new->link.reply_ms;
	case OPTION_STARTUP:
		return old->engine.startup_ms != new->engine.startup_ms;
	default:
		links[0].model = DEFAULT_MODEL;
		links[1].model = DEFAULT_MODEL;
		return !link_settings_equal(&links[0], &links[1]);
	}
}

/* In "-d A --model X -d B --model Y", letting the last one win would send A the frames of Y. */
static void take_once(struct command *command, int option, const char *text)
{
	const struct command old = *command;
	const char *problem = take_option(command, option, text), *earlier = NULL;

	if (option >= OPTION_FIRST && option < OPTION_END) {
		earlier = given[option - OPTION_FIRST];
		given[option - OPTION_FIRST] = text;
	}
	if (problem)
		output_error(&command->output, STATUS_USAGE, NULL, "--%s '%s': %s",
			     option_name(option), text, problem);
	else if (earlier && contradicts(&old, command, option))
		output_error(&command->output, STATUS_USAGE, NULL,
			     "--%s is given as both '%s' and '%s'; " OPTION_IS_FOR_ALL,
			     option_name(option), earlier, text);
}

/* Reports an unknown option, without what follows its name, which may be a password. */
static void refuse_option(struct command *command, const char *word)
{
	struct suggestions names = { };
	char name[32], typed[32];

	if (word[1] != '-') {
		output_error(&command->output, STATUS_USAGE, NULL, "no option -%c; see --help",
			     optopt);
		return;
	}

	scnprintf(typed, sizeof(typed), "%.*s", (int)strcspn(word, "="), word);
	for (const struct option *entry = long_options; entry->name; entry++) {
		snprintf(name, sizeof(name), "--%s", entry->name);
		if (entry->val != OPTION_PASSWORD && entry->name[1])
			suggest_add(&names, name);
	}
	output_error(&command->output, STATUS_USAGE, NULL, "bad option %s; try: %s", typed,
		     suggest_finish(&names, typed));
}

static void exit_with_help(void)
{
	print_help();
	exit(fflush(stdout) ? STATUS_REFUSED : STATUS_DONE);
}

static void take_argument(struct command *command, char *word)
{
	if (command->verb) {
		command->args[command->arg_count++] = word;
		return;
	}
	if (!strcmp(word, "help"))
		exit_with_help();
	command->verb = verb_find(&command->output, word);
	command->args[-1] = word;
}

static void check_arguments(struct command *command)
{
	const struct verb *verb = command->verb;

	if (!verb)
		output_error(&command->output, STATUS_USAGE, NULL, "no verb given; see --help");
	else if (command->arg_count < verb->min_args || command->arg_count > verb->max_args)
		output_error(&command->output, STATUS_USAGE, NULL,
			     "usage: avdispctl [OPTION]... %s%s%s", verb->name,
			     verb->synopsis ? " " : "", verb->synopsis ?: "");
	else if (command->link.has_id && verb->flags & VERB_TAKES_A_MODEL)
		output_error(&command->output, STATUS_USAGE, NULL,
			     "--id is for addresses; for %s, write id=%u after the model", verb->name,
			     command->link.id);
	else if (!command->has_timeout)
		command->timeout = verb->timeout;
}

/* Returns false when the options have ended. */
static bool take_next(struct command *command, int argc, char **argv)
{
	const char *word = argv[optind];
	int option;

	/* A negative number is an argument. Before the verb, getopt may not have begun. */
	if (command->verb && word[0] == '-' && isdigit((u8)word[1])) {
		take_argument(command, argv[optind++]);
		return true;
	}

	option = getopt_long(argc, argv, short_options, long_options, NULL);
	switch (option) {
	case -1:
		return false;
	case OPTION_ARGUMENT:
		take_argument(command, optarg);
		return !command->verb || !(command->verb->flags & VERB_OWN_OPTIONS);
	case 'h':
		exit_with_help();
		break;
	case 'V':
		puts("avdispctl " AVDISP_VERSION);
		exit(fflush(stdout) ? STATUS_REFUSED : STATUS_DONE);
	case '?':
		refuse_option(command, word);
		break;
	case ':':
		output_error(&command->output, STATUS_USAGE, NULL, "%s needs an argument", word);
		break;
	case OPTION_PASSWORD:
		output_error(&command->output, STATUS_USAGE, NULL,
			     "others can see arguments; use --password-file or AVDISP_PASSWORD");
		break;
	default:
		take_once(command, option, optarg ?: "");
	}
	return true;
}

void options_parse(struct command *command, int argc, char **argv)
{
	command->args = (char **)or_die(calloc(argc + 2, sizeof(char *))) + 1;
	command->sources = or_die(calloc(argc + 1, sizeof(*command->sources)));
	command->poll_seconds = AVDISP_POLL_SECONDS_DEFAULT;
	command->engine.startup_ms = AVDISP_STARTUP_MS_DEFAULT;

	while (!command->output.status && optind < argc && take_next(command, argc, argv))
		;
	while (!command->output.status && optind < argc)
		take_argument(command, argv[optind++]);
	if (!command->output.status)
		check_arguments(command);

	/* An error is JSON too, even if it came before the option. */
	for (int i = 1; command->output.status && i < argc; i++)
		command->json |= !strcmp(argv[i], "--json");
}
