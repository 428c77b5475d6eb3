// SPDX-License-Identifier: GPL-2.0-only
#include <getopt.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/stdfds.h"
#include "common/version.h"
#include "daemon.h"
#include "service/notify.h"

#define EXIT_USAGE	2

static const char help[] =
	"Usage: avdispd [OPTION]...\n"
	"Makes network and USB displays devices of the avdisp module.\n\n"
	"  -c, --config FILE             read FILE and FILE.d/*.conf, in place of\n"
	"                                " CONFIG_DEFAULT_PATH "\n"
	"  -t, --check                   only check the configuration\n"
	"      --reload                  have the running daemon reload, and wait for that\n"
	"      --notification-port PORT  for PJLink's notifications: 4352, or 0 for none\n"
	"      --ready-fd FD             write a newline to FD once the displays are registered\n"
	"      --syslog                  log to syslog, in place of standard error\n"
	"  -v, --verbose                 log what is sent and received\n"
	"  -h, --help\n"
	"  -V, --version\n\n"
	"SIGHUP reloads too. See avdispd(8) and avdisp-displays.conf(5).";

static int check(const struct daemon *daemon)
{
	char address[ADDRESS_TEXT_SIZE];
	struct config config;
	int status;

	load_configuration(daemon, &config);
	for (unsigned int i = 0; i < config.count; i++) {
		const struct config_display *section = config.displays[i];

		if (section->bad)
			continue;
		if (!section->path)
			address_format(&section->link.address, address);
		printf("%s\t%s\t%s\n", section->name, section->path ?: address,
		       section->link.model ? section->link.model->name : "-");
	}
	status = config.errors ? EXIT_FAILURE : EXIT_SUCCESS;
	config_free(&config);
	return status;
}

static void on_signal(int fd, short events, void *user)
{
	struct daemon *daemon = user;
	struct signalfd_siginfo info;

	if (read(fd, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGHUP)
		reload_on_signal(daemon);
	else
		event_base_loopbreak(daemon->loop);
}

/* A signal interrupts nothing, and waits for the loop while the configuration is being read. */
static void block_signals(sigset_t *signals)
{
	sigemptyset(signals);
	sigaddset(signals, SIGHUP);
	sigaddset(signals, SIGINT);
	sigaddset(signals, SIGTERM);
	sigprocmask(SIG_BLOCK, signals, NULL);
	signal(SIGPIPE, SIG_IGN);
}

static int watch_signals(struct daemon *daemon, const sigset_t *signals)
{
	int fd = signalfd(-1, signals, SFD_CLOEXEC | SFD_NONBLOCK);

	return loop_adopt(daemon, &daemon->signals, fd < 0 ? -errno : fd, on_signal);
}

static void on_watchdog(int fd, short events, void *unused)
{
	notify_alive();
}

static int feed_watchdog(struct daemon *daemon)
{
	u64 period = notify_alive_period();

	if (!period)
		return 0;
	daemon->watchdog = event_new(daemon->loop, -1, EV_PERSIST, on_watchdog, NULL);
	if (!daemon->watchdog)
		return -ENOMEM;
	notify_alive();
	loop_start_timer(daemon->watchdog, period);
	return 0;
}

/* The kernel's devices stay, with what is pending, for the next daemon to adopt. */
static void close_all(struct daemon *daemon)
{
	reload_close(daemon);
	devices_close(daemon);
	kernel_close(daemon);
	adapters_close(daemon);
	network_close(daemon);
	loop_drop(&daemon->watchdog);
	loop_close_adopted(&daemon->signals);
	if (daemon->loop)
		event_base_free(daemon->loop);
}

static int serve(struct daemon *daemon)
{
	struct config config;
	sigset_t signals;
	int error;

	block_signals(&signals);
	load_configuration(daemon, &config);
	/* With the default file the daemon stays, so that a reload can read the mended one. */
	if (daemon->config_path && config.errors && !config.count) {
		config_free(&config);
		return EXIT_FAILURE;
	}

	error = loop_open(daemon) ?: watch_signals(daemon, &signals) ?: feed_watchdog(daemon) ?:
		devices_open(daemon) ?: devices_apply(daemon, &config) ?: kernel_open(daemon);
	if (!error) {
		reload_open(daemon);
		adapters_open(daemon);
		network_open(daemon);
		error = event_base_dispatch(daemon->loop) ? -(errno ?: EIO) : 0;
	}
	if (error)
		log_say(LOG_ERR, "cannot run: %s", strerror(-error));
	else if (!daemon->has_failed)
		notify_stopping();

	close_all(daemon);
	config_free(&config);
	return error || daemon->has_failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int usage_error(void)
{
	fputs("Try 'avdispd --help'.\n", stderr);
	return EXIT_USAGE;
}

/* Returns an exit status. */
static int run(int argc, char **argv, struct daemon *daemon)
{
	static const struct option options[] = {
		{ "check", no_argument, NULL, 't' },
		{ "config", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "notification-port", required_argument, NULL, 'p' },
		{ "ready-fd", required_argument, NULL, 'f' },
		{ "reload", no_argument, NULL, 'r' },
		{ "syslog", no_argument, NULL, 's' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	int option, port = AVDISP_PJLINK_PORT;
	bool verbose = false, only_check = false, reload = false, use_syslog = false;
	const char *mistake;

	while ((option = getopt_long(argc, argv, "c:htvV", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			daemon->config_path = optarg;
			break;
		case 't':
			only_check = true;
			break;
		case 'r':
			reload = true;
			break;
		case 's':
			use_syslog = true;
			break;
		case 'f':
			mistake = notify_set_ready_fd(optarg);
			if (!mistake)
				break;
			log_say(LOG_ERR, "%s", mistake);
			return usage_error();
		case 'v':
			verbose = true;
			break;
		case 'p':
			if (!kstrtoint(optarg, 10, &port) && port >= 0 && port <= U16_MAX)
				break;
			log_say(LOG_ERR, "--notification-port takes a number from 0 to 65535");
			return usage_error();
		case 'h':
			puts(help);
			return EXIT_SUCCESS;
		case 'V':
			puts("avdispd " AVDISP_VERSION);
			return EXIT_SUCCESS;
		default:
			return usage_error();
		}
	}
	if (optind < argc) {
		log_say(LOG_ERR, "unexpected argument \"%s\"; a file follows --config", argv[optind]);
		return usage_error();
	}
	if (reload && (only_check || daemon->config_path)) {
		log_say(LOG_ERR, "--reload stands alone: the daemon reads the files that it began with");
		return usage_error();
	}
	daemon->notification_port = port;
	/* Whoever checks or reloads is waiting for the answer. */
	log_open(verbose, use_syslog && !reload && !only_check);
	if (reload)
		return reload_running_daemon();
	return only_check ? check(daemon) : serve(daemon);
}

int main(int argc, char **argv)
{
	struct daemon daemon = { .reload_caller = -1 };
	int status;

	stdfds_reserve();
	INIT_LIST_HEAD(&daemon.queue);
	status = run(argc, argv, &daemon);
	if (fflush(stdout) || ferror(stdout)) {
		log_say(LOG_ERR, "cannot write to standard output");
		return status ?: EXIT_FAILURE;
	}
	return status;
}
