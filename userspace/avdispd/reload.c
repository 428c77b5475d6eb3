// SPDX-License-Identifier: GPL-2.0-only
/* Reading the configuration again, for SIGHUP or for `avdispd --reload`, which waits. */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon.h"
#include "service/notify.h"

#define SOCKET_DIRECTORY	"/run/avdispd"
#define SOCKET_PATH		SOCKET_DIRECTORY "/reload"
/* Begins the answer when the configuration is in force, but the kernel refused a display. */
#define IN_PART			"the files are in force, except that "
#define EXIT_IN_PART		3

static void report(void *unused, const char *message)
{
	log_say(LOG_ERR, "%s", message);
}

void load_configuration(const struct daemon *daemon, struct config *config)
{
	config_load(config, daemon->config_path, CONFIG_READ_PASSWORDS, report, NULL);
}

/* Returns false with the @failure, having changed nothing. */
static bool reload(struct daemon *daemon, char failure[RELOAD_FAILURE_SIZE])
{
	struct config config;

	load_configuration(daemon, &config);
	if (config.errors) {
		log_say(LOG_ERR, "the configuration has errors; keeping the running one");
		config_describe_errors(&config, failure, RELOAD_FAILURE_SIZE);
		config_free(&config);
	} else if (devices_apply(daemon, &config)) {
		log_say(LOG_ERR, "out of memory; keeping the running configuration");
		scnprintf(failure, RELOAD_FAILURE_SIZE, "out of memory");
	} else {
		log_say(LOG_INFO, "reloaded the configuration");
		return true;
	}
	notify_status("Not reloaded: %s", failure);
	return false;
}

void reload_on_signal(struct daemon *daemon)
{
	char failure[RELOAD_FAILURE_SIZE];

	/* If another daemon had the reload socket, it may have gone since. */
	reload_open(daemon);
	reload(daemon, failure);
}

static void on_caller(int fd, short events, void *user)
{
	char failure[RELOAD_FAILURE_SIZE];
	struct daemon *daemon = user;
	int caller = reload_accept(fd);

	if (caller == -EAGAIN)
		return;
	if (caller < 0) {
		/* Closing the socket tells the caller, where leaving it would spin the loop. */
		log_say(LOG_ERR, "cannot take a reload request: %s", strerror(-caller));
		reload_close(daemon);
		reload_open(daemon);
	} else if (reload(daemon, failure)) {
		/* The next caller waits its turn, as the files may change again. */
		daemon->reload_caller = caller;
		event_del(daemon->reload_listener);
	} else {
		reload_answer(caller, failure);
	}
}

void reload_finish(struct daemon *daemon, const char *failure)
{
	char answer[RELOAD_FAILURE_SIZE];

	if (daemon->reload_caller < 0)
		return;
	scnprintf(answer, sizeof(answer), "%s%s", *failure ? IN_PART : "", failure);
	reload_answer(daemon->reload_caller, answer);
	daemon->reload_caller = -1;
	event_add(daemon->reload_listener, NULL);
}

void reload_open(struct daemon *daemon)
{
	int fd, error;

	if (daemon->reload_listener)
		return;
	fd = mkdir(SOCKET_DIRECTORY, 0755) && errno != EEXIST ? -errno : reload_listen(SOCKET_PATH);
	error = loop_adopt(daemon, &daemon->reload_listener, fd, on_caller);
	if (error)
		log_say(LOG_WARNING, SOCKET_PATH ": %s; only SIGHUP reloads this daemon",
			strerror(-error));
}

void reload_close(struct daemon *daemon)
{
	reload_finish(daemon, "the daemon is stopping");
	if (daemon->reload_listener)
		unlink(SOCKET_PATH);
	loop_close_adopted(&daemon->reload_listener);
}

int reload_running_daemon(void)
{
	char failure[RELOAD_FAILURE_SIZE];
	int error = reload_request(SOCKET_PATH, failure);

	if (error == -ENOENT || error == -ECONNREFUSED)
		log_say(LOG_ERR, "cannot reload: the daemon is not running");
	else if (error)
		log_say(LOG_ERR, "cannot reload: " SOCKET_PATH ": %s", strerror(-error));
	else if (*failure)
		log_say(LOG_ERR, "the reload failed: %s", failure);
	if (!error && !strncmp(failure, IN_PART, strlen(IN_PART)))
		return EXIT_IN_PART;
	return error || *failure ? EXIT_FAILURE : EXIT_SUCCESS;
}
