// SPDX-License-Identifier: GPL-2.0-only
/* avdisp-sim's command line, start-up and end. */
#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/stdfds.h"
#include "program.h"

#define PLACES_MAX	64
#define USAGE_INDENT	24
#define USAGE_WIDTH	80

static const char usage_head[] =
	"usage: avdisp-sim [OPTION]... [NAME=VALUE]...\n"
	"       avdisp-sim --connect PATH [COMMAND [WORD]...]\n"
	"\n"
	"Plays a projector or a monitor. NAME=VALUE sets a control or a setting.\n"
	"\n"
	"  --model MODEL         ";

static const char usage_tail[] =
	"  --pty PATH             a serial line on a pseudo-terminal, linked from PATH\n"
	"  --tty PATH             a serial line on a terminal that exists\n"
	"  --unix PATH            a serial line on a Unix socket, for QEMU\n"
	"  --tcp [HOST:]PORT      bare frames, as on port 23; port 0 picks a free one\n"
	"  --tcp9715 [HOST:]PORT  wrapped frames, as on port 9715\n"
	"  --pjlink [HOST:]PORT   PJLink, and its search on the same UDP port\n"
	"  --wol [HOST:]PORT      a UDP port for Wake-on-LAN; see the setting mac\n"
	"  --control PATH         the control socket\n"
	"  --fleet N              N displays, each with its own network ports\n"
	"  --chain IDS            displays on one line, with IDs such as 1-16 or 1,2,5\n"
	"  --watch                print each change\n"
	"  --panel                keep the state on the terminal\n"
	"  --background PIDFILE   return once ready, and carry on in the background\n"
	"  --connect PATH         send commands to a running simulator\n"
	"  --help                 print this\n"
	"\n"
	"See avdisp-sim(1) for the commands and settings.\n";

/* The transports' options have the values of enum kind, and come in its order. */
enum {
	OPTION_CONTROL = KIND_ANY, OPTION_MODEL, OPTION_FLEET, OPTION_CHAIN, OPTION_WATCH,
	OPTION_PANEL, OPTION_BACKGROUND, OPTION_CONNECT, OPTION_HELP,
};

static const struct option long_options[] = {
	{ "pty", required_argument, NULL, KIND_PTY },
	{ "tty", required_argument, NULL, KIND_TTY },
	{ "unix", required_argument, NULL, KIND_UNIX },
	{ "tcp", required_argument, NULL, KIND_TCP },
	{ "tcp9715", required_argument, NULL, KIND_TCP9715 },
	{ "pjlink", required_argument, NULL, KIND_PJLINK },
	{ "wol", required_argument, NULL, KIND_WOL },
	{ "control", required_argument, NULL, OPTION_CONTROL },
	{ "model", required_argument, NULL, OPTION_MODEL },
	{ "fleet", required_argument, NULL, OPTION_FLEET },
	{ "chain", required_argument, NULL, OPTION_CHAIN },
	{ "watch", no_argument, NULL, OPTION_WATCH },
	{ "panel", no_argument, NULL, OPTION_PANEL },
	{ "background", required_argument, NULL, OPTION_BACKGROUND },
	{ "connect", required_argument, NULL, OPTION_CONNECT },
	{ "help", no_argument, NULL, OPTION_HELP },
	{ 0 }
};

struct options {
	const char *value[OPTION_HELP];	/* NULL if not given; "" if it takes none */
	int fleet;
	struct place {
		int option;
		const char *where;
	} places[PLACES_MAX];
	int place_count;
};

static void print_usage(void)
{
	int column = USAGE_INDENT;

	fputs(usage_head, stdout);
	for (int i = 0; sim_model_at(i); i++) {
		const char *name = sim_model_at(i)->name;

		if (column + strlen(name) + strlen("  or") > USAGE_WIDTH)
			column = printf("\n%*s", USAGE_INDENT, "") - 1;
		column += printf(" %s%s", name, i ? "" : " (default)");
		if (sim_model_at(i + 1))
			column += printf("%s", sim_model_at(i + 2) ? "," : " or");
	}
	printf("\n%s", usage_tail);
}

static void parse_options(int argc, char **argv, struct options *options)
{
	int option;

	while ((option = getopt_long(argc, argv, "", long_options, NULL)) != -1) {
		if (option == '?')
			errx(STATUS_USAGE, "see avdisp-sim --help");
		if (option == OPTION_HELP) {
			print_usage();
			exit(STATUS_OK);
		}
		if (option == OPTION_FLEET && !sim_parse_int(optarg, 1, FLEET_MAX, &options->fleet))
			errx(STATUS_USAGE, "--fleet takes 1..%d", FLEET_MAX);
		options->value[option] = optarg ?: "";
		if (option > OPTION_CONTROL)
			continue;
		if (options->place_count == PLACES_MAX)
			errx(STATUS_USAGE, "more than %d transports", PLACES_MAX);
		options->places[options->place_count++] = (struct place){ option, optarg };
	}
}

static void fail(enum status status, const char *error_line)
{
	const char *reason = error_line + strlen("error ");

	errx(status, "%.*s", (int)strcspn(reason, "\n"), reason);
}

static void apply_settings(char **words)
{
	struct sim_text line = { 0 };

	for (; *words; words++)
		client_quote(&line, *words);
	for (int i = 0; i < fleet.count; i++) {
		struct sim_display *display = fleet.units[i].display;

		if (!sim_do(display, loop_now(), "set%s", sim_string(&line)))
			fail(STATUS_USAGE, sim_answer(display));
		sim_do(display, loop_now(), "save");
		unit_update(&fleet.units[i]);
	}
	sim_text_free(&line);
}

/* The chain is made once the settings are applied, so that each display gets them. */
static void make_chain(const char *ids)
{
	static struct sim_text error;

	if (fleet.count > 1)
		errx(STATUS_USAGE, "give --chain or --fleet, not both");
	if (!fleet_chain(ids, &error))
		fail(STATUS_USAGE, sim_string(&error));
}

/* In a fleet, the serial lines lead to the first display. */
static void open_place(const struct place *place)
{
	int count = place->option < KIND_TCP || fleet.chained ? 1 : fleet.count;
	struct sim_text out = { 0 };

	if (place->option == OPTION_CONTROL) {
		if (!console_listen(place->where))
			err(STATUS_ERROR, "cannot listen on %s", place->where);
		printf("control %s\n", place->where);
		return;
	}
	for (int i = 0; i < count; i++) {
		sim_truncate(&out, 0);
		if (!endpoint_add(&fleet.units[i], place->option, place->where, i, &out))
			fail(STATUS_ERROR, sim_string(&out));
		printf("%s %s", long_options[place->option].name, sim_string(&out));
	}
	sim_text_free(&out);
}

/* Closes standard streams that are pipes, whose readers would wait for the simulator's end. */
static void detach_from_pipes(void)
{
	int null = open("/dev/null", O_RDWR | O_CLOEXEC);
	struct stat status;

	for (int fd = STDIN_FILENO; null >= 0 && fd <= STDERR_FILENO; fd++)
		if (!fstat(fd, &status) && (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)))
			dup2(null, fd);
	if (null > STDERR_FILENO)
		close(null);
}

static void announce_ready(const char *pid_file)
{
	FILE *file = pid_file ? fopen(pid_file, "we") : NULL;
	pid_t child;

	if (pid_file && !file)
		err(STATUS_ERROR, "%s", pid_file);
	puts("ready");
	if (!file)
		return;

	child = fork();
	if (child < 0)
		err(STATUS_ERROR, "fork");
	if (child)
		fprintf(file, "%d\n", child);
	fclose(file);
	if (child)
		_exit(STATUS_OK);
	detach_from_pipes();
}

static void quit(struct source *source, uint32_t events)
{
	fleet.quitting = true;
}

static const char *ask_first(void *context, const char *command)
{
	return sim_command(fleet.units[0].display, 0, command);
}

static void serve(const sigset_t *stop, bool panel)
{
	struct source signals = { .fd = signalfd(-1, stop, SFD_CLOEXEC), .ready = quit };

	loop_watch(&signals, EPOLLIN);
	while (!fleet.quitting) {
		uint64_t deadline;

		/* Advance the displays before the commands, which may bring a deadline nearer. */
		fleet_run();
		deadline = console_run();
		deadline = sim_earlier(deadline, fleet_deadline());
		if (panel)
			panel_draw(ask_first, NULL);
		if (!fleet.quitting)
			loop_once(deadline);
	}
	loop_close(&signals);
}

static void allow_many_descriptors(void)
{
	struct rlimit limit;

	if (!getrlimit(RLIMIT_NOFILE, &limit)) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

int main(int argc, char **argv)
{
	struct options options = { .value[OPTION_MODEL] = sim_model_at(0)->name, .fleet = 1 };
	const char *control;
	sigset_t stop;

	stdfds_reserve();
	parse_options(argc, argv, &options);
	setvbuf(stdout, NULL, _IOLBF, 0);
	control = options.value[OPTION_CONNECT];
	if (control && options.place_count)
		errx(STATUS_USAGE, "--connect takes no transport");
	if (control)
		return options.value[OPTION_PANEL] ? client_panel(control) :
						     client_run(control, argv + optind);
	if (!options.place_count)
		errx(STATUS_USAGE, "give a transport, such as --pty PATH; see avdisp-sim --help");

	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigaddset(&stop, SIGINT);
	sigaddset(&stop, SIGHUP);
	sigprocmask(SIG_BLOCK, &stop, NULL);
	signal(SIGPIPE, SIG_IGN);
	allow_many_descriptors();
	if (!loop_init())
		err(STATUS_ERROR, "cannot make the event loop");
	atexit(fleet_destroy);
	atexit(console_close);
	if (!fleet_create(options.value[OPTION_MODEL], options.fleet))
		errx(STATUS_USAGE, "the models are: %s", sim_model_names());

	apply_settings(argv + optind);
	if (options.value[OPTION_CHAIN])
		make_chain(options.value[OPTION_CHAIN]);
	for (int i = 0; i < options.place_count; i++)
		open_place(&options.places[i]);
	announce_ready(options.value[OPTION_BACKGROUND]);
	fleet.print_changes = options.value[OPTION_WATCH];
	serve(&stop, options.value[OPTION_PANEL]);
	fleet_finish();
	return STATUS_OK;
}
