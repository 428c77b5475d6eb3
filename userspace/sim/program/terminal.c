// SPDX-License-Identifier: GPL-2.0-only
/* Terminals and their speeds. */
#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "program.h"

static const struct {
	speed_t code;
	int baud;
} speeds[] = {
	{ B300, 300 }, { B600, 600 }, { B1200, 1200 }, { B2400, 2400 }, { B4800, 4800 },
	{ B9600, 9600 }, { B19200, 19200 }, { B38400, 38400 }, { B57600, 57600 },
	{ B115200, 115200 }, { B230400, 230400 }, { B460800, 460800 }, { B921600, 921600 },
};

/* The speed that the terminal's user has set. One that is not listed matches no display. */
int terminal_baud(int fd)
{
	struct termios terminal;

	if (tcgetattr(fd, &terminal))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].code == cfgetospeed(&terminal))
			return speeds[i].baud;
	return -1;
}

static bool make_raw(int fd, int baud)
{
	struct termios raw;

	if (tcgetattr(fd, &raw))
		return false;
	cfmakeraw(&raw);
	raw.c_cflag = (raw.c_cflag | CLOCAL | CREAD) & ~(CRTSCTS | CSTOPB);
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			cfsetspeed(&raw, speeds[i].code);
	return !tcsetattr(fd, TCSANOW, &raw);
}

/* Opens a terminal that exists, as 8N1. It keeps its speed if @baud is not listed. */
int terminal_open(const char *path, int baud)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	int error;

	if (fd < 0 || make_raw(fd, baud))
		return fd;
	error = errno;
	close(fd);
	errno = error;
	return -1;
}
