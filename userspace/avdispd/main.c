// SPDX-License-Identifier: GPL-2.0-only
#include <getopt.h>
#include <libudev.h>
#include <netlink/socket.h>
#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/stdfds.h"
#include "common/version.h"
#include "daemon.h"

#define EXIT_USAGE	2

static const char help[] =
	"Usage: avdispd [OPTION]...\n"
	"Makes network and USB displays devices of the avdisp module.\n\n"
	"  -c, --config FILE             read FILE and FILE.d/*.conf, in place of\n"
	"                                " CONFIG_DEFAULT_PATH "\n"
	"  -t, --check                   only check the configuration\n"
	"      --reload                  have the running daemon reload, and wait for that\n"
	"      --notification-port PORT  for PJLink's notifications: 4352, or 0 for none\n"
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

int watch_socket(struct daemon *daemon, sd_event_source **source, int fd,
		 sd_event_io_handler_t handler)
{
	int error = sd_event_add_io(daemon->event, source, fd, EPOLLIN, handler, daemon);

	if (error >= 0)
		return sd_event_source_set_io_fd_own(*source, true);
	close(fd);
	return error;
}

/* A signal without a handler ends the loop, with the status 0. */
static int open_loop(struct daemon *daemon)
{
	int error = sd_event_new(&daemon->event);

	if (error >= 0)
		error = sd_event_add_signal(daemon->event, NULL, SIGHUP, reload_on_signal, daemon);
	if (error >= 0)
		error = sd_event_add_signal(daemon->event, NULL, SIGINT, NULL, NULL);
	if (error >= 0)
		error = sd_event_add_signal(daemon->event, NULL, SIGTERM, NULL, NULL);
	if (error >= 0)
		error = sd_event_set_watchdog(daemon->event, true);
	return min(error, 0);
}

/* A signal that comes while the configuration is being read waits for the loop. */
static void block_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	signal(SIGPIPE, SIG_IGN);
}

static int serve(struct daemon *daemon)
{
	struct config config;
	int result;

	block_signals();
	load_configuration(daemon, &config);
	/* With the default file the daemon stays, so that a reload can read the mended one. */
	if (daemon->config_path && config.errors && !config.count) {
		config_free(&config);
		return EXIT_FAILURE;
	}

	result = open_loop(daemon) ?: devices_open(daemon) ?: devices_apply(daemon, &config) ?:
		 kernel_open(daemon);
	if (!result) {
		reload_open(daemon);
		adapters_open(daemon);
		network_open(daemon);
		result = sd_event_loop(daemon->event);
	}
	if (!result)
		sd_notify(0, "STOPPING=1");
	else if (result < 0)
		log_say(LOG_ERR, "cannot run: %s", strerror(-result));

	/* The devices stay, with what is pending, for the next daemon to adopt. */
	reload_close(daemon);
	devices_close(daemon);
	config_free(&config);
	sd_event_source_unref(daemon->network_timer);
	sd_event_unref(daemon->event);
	nl_socket_free(daemon->kernel.socket);
	nl_socket_free(daemon->network);
	udev_monitor_unref(daemon->adapters);
	udev_unref(daemon->udev);
	return result ? EXIT_FAILURE : EXIT_SUCCESS;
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
		{ "reload", no_argument, NULL, 'r' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	int option, port = AVDISP_PJLINK_PORT;
	bool verbose = false, only_check = false, reload = false;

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
	log_open(verbose);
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
