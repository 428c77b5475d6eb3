// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdint.h>
#include <unistd.h>

#include "common/reload.h"
#include "notify.h"

#ifdef HAVE_LIBSYSTEMD
#include <systemd/sd-daemon.h>
#else
static int sd_notify(int unset_environment, const char *state)
{
	return 0;
}

static int sd_watchdog_enabled(int unset_environment, uint64_t *usec)
{
	return 0;
}
#endif

#define STATUS_KEY	"STATUS="

static int ready_fd = -1;

const char *notify_set_ready_fd(const char *text)
{
	int fd, flags;

	if (kstrtoint(text, 10, &fd) || fd <= STDERR_FILENO)
		return "--ready-fd takes the number of a descriptor, 3 or more";
	flags = fcntl(fd, F_GETFL);
	if (flags < 0 || !(flags & (O_WRONLY | O_RDWR)))
		return "the descriptor of --ready-fd is not open for writing";
	ready_fd = fd;
	return NULL;
}

void notify_close_ready_fd(void)
{
	if (ready_fd >= 0)
		close(ready_fd);
	ready_fd = -1;
}

void notify_ready(void)
{
	sd_notify(0, "READY=1");
	/* A reader that has stopped waiting is no error. */
	if (ready_fd >= 0)
		dprintf(ready_fd, "\n");
	notify_close_ready_fd();
}

void notify_status(const char *format, ...)
{
	char state[2 * RELOAD_FAILURE_SIZE] = STATUS_KEY;
	va_list args;

	va_start(args, format);
	vscnprintf(state + strlen(STATUS_KEY), sizeof(state) - strlen(STATUS_KEY), format, args);
	va_end(args);
	sd_notify(0, state);
}

void notify_stopping(void)
{
	sd_notify(0, "STOPPING=1");
}

u64 notify_alive_period(void)
{
	uint64_t timeout_usec;

	return sd_watchdog_enabled(0, &timeout_usec) > 0 ? timeout_usec * 1000 / 2 : 0;
}

void notify_alive(void)
{
	sd_notify(0, "WATCHDOG=1");
}
