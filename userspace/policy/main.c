// SPDX-License-Identifier: GPL-2.0-only
/* The command line of avdisp-policy; see avdisp-policy(8). */
#include <string.h>
#include <sys/stat.h>

#include "common/stdfds.h"
#include "lib/text.h"
#include "policy.h"
#include "service/notify.h"

static const char *root = "";

static const struct {
	const char *name;
	int (*run)(const struct config *config);
} verbs[] = {
	{ "udev", handle_uevent },
	{ "shutdown", hook_shutdown },
	{ "suspend", hook_suspend },
	{ "resume", hook_resume },
};

void say(int priority, const char *format, ...)
{
	char text[1024], clean[2 * sizeof(text)];
	va_list args;
	int length;

	va_start(args, format);
	length = vscnprintf(text, sizeof(text), format, args);
	va_end(args);
	avdisp_text_clean(clean, sizeof(clean), text, length);

	/* udev drops what its helpers print. */
	if (*root)
		fprintf(stderr, "%s\n", clean);
	else
		syslog(priority, "%s", clean);
}

char *rooted(char path[PATH_MAX], const char *format, ...)
{
	int length = scnprintf(path, PATH_MAX, "%s", root);
	va_list args;

	va_start(args, format);
	vscnprintf(path + length, PATH_MAX - length, format, args);
	va_end(args);
	return path;
}

const char *variable(const char *name, const char *fallback)
{
	const char *value = getenv(name);

	return value && *value ? value : fallback;
}

void load_configuration(struct config *config)
{
	char path[PATH_MAX];

	config_load(config, *root ? rooted(path, CONFIG_DEFAULT_PATH) : NULL, 0, NULL, NULL);
}

static int run_verb(int (*run)(const struct config *config))
{
	struct config config;
	int status;

	load_configuration(&config);
	status = run(&config);
	config_free(&config);
	return status;
}

static int watch_with_ready_fd(const char *number)
{
	const char *mistake = notify_set_ready_fd(number);

	if (!mistake)
		return watch();
	fprintf(stderr, "avdisp-policy: %s\n", mistake);
	return 2;
}

int main(int argc, char **argv)
{
	bool help = argc == 2 && !strcmp(argv[1], "--help");

	stdfds_reserve();
	/* Everybody may follow the names. */
	umask(022);
	openlog("avdisp-policy", 0, LOG_DAEMON);
	if (argc > 3 && !strcmp(argv[1], "--root")) {
		root = argv[2];
		argv += 2;
		argc -= 2;
	}

	/* NetworkManager drops the network before systemd starts to suspend. */
	if (argc == 3 && !strcmp(argv[2], "pre-down"))
		return machine_is_suspending() ? run_verb(hook_suspend) : 0;

	if (argc == 2 && !strcmp(argv[1], "watch"))
		return watch();
	if (argc == 4 && !strcmp(argv[1], "watch") && !strcmp(argv[2], "--ready-fd"))
		return watch_with_ready_fd(argv[3]);
	if (argc == 2 && !strcmp(argv[1], "reload"))
		return reload_service();

	for (size_t i = 0; argc == 2 && i < ARRAY_SIZE(verbs); i++) {
		if (!strcmp(argv[1], verbs[i].name))
			return run_verb(verbs[i].run);
	}
	fputs("usage: avdisp-policy [--root DIRECTORY] udev|watch|reload|shutdown|suspend|resume\n"
	      "       avdisp-policy [--root DIRECTORY] watch --ready-fd FD\n",
	      help ? stdout : stderr);
	return help ? 0 : 2;
}
