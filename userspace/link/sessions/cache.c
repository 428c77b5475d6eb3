// SPDX-License-Identifier: GPL-2.0-only
/*
 * A fact is an empty file, as ~/.cache/avdispctl/pjlink-192.0.2.7:4352.md5. So
 * there is nothing to parse or to lock, and no descriptor is needed, of which a
 * run with many displays has none to spare.
 */
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <linux/kernel.h>

#include "cache.h"

/* A projector whose firmware has gained SHA-256 is offered it again after this. */
#define LIFETIME_SECONDS	(30L * 24 * 60 * 60)

static const char *absolute_path_in(const char *variable)
{
	const char *path = secure_getenv(variable);

	return path && *path == '/' ? path : NULL;
}

static bool find_path(const struct link_settings *settings, const char *fact, char path[PATH_MAX])
{
	const char *cache = absolute_path_in("XDG_CACHE_HOME"), *home = absolute_path_in("HOME");
	char display[AVDISP_PATH_MAX + 1];

	if (!settings->use_cache || (!cache && !home))
		return false;
	address_format_path(&settings->address, display);
	return snprintf(path, PATH_MAX, "%s%s/avdispctl/%s.%s", cache ?: home,
			cache ? "" : "/.cache", display, fact) < PATH_MAX;
}

bool cache_has(const struct link_settings *settings, const char *fact)
{
	char path[PATH_MAX];
	struct stat status;

	return find_path(settings, fact, path) && !lstat(path, &status) && S_ISREG(status.st_mode) &&
	       llabs(time(NULL) - status.st_mtime) < LIFETIME_SECONDS;
}

/*
 * Makes the folders that lead to @path. Under sudo, HOME may still be the user's,
 * who could not write to a cache that root had made there.
 */
static bool make_folders(char *path)
{
	bool may_make = false;

	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		struct stat status;
		bool exists;

		*slash = '\0';
		if (may_make && access(path, F_OK))
			mkdir(path, 0700);
		exists = !stat(path, &status);
		*slash = '/';
		if (!exists)
			return false;
		may_make = status.st_uid == geteuid() || status.st_mode & S_ISVTX;
	}
	return may_make;
}

void cache_set(const struct link_settings *settings, const char *fact, bool is_true)
{
	char path[PATH_MAX];

	if (!find_path(settings, fact, path) || cache_has(settings, fact) == is_true)
		return;
	unlink(path);
	if (is_true && make_folders(path))
		mknod(path, S_IFREG | 0600, 0);
}
