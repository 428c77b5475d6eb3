// SPDX-License-Identifier: GPL-2.0-only
/* Opens a serial port: raw, without flow control, and for us alone. */
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include <linux/major.h>
#include <linux/serial.h>

#include "common/fd.h"
#include "internal.h"

static speed_t speed_of(u32 baud)
{
	static const struct {
		u32 baud;
		speed_t speed;
	} speeds[] = {
		{ 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 }, { 9600, B9600 },
		{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return B0;
}

bool tty_has_baud(int baud)
{
	return speed_of(baud) != B0;
}

/* A USB adapter otherwise sits on a reply for up to 16 ms. Not every port can do this. */
static void ask_for_low_latency(int fd)
{
	struct serial_struct serial;

	if (ioctl(fd, TIOCGSERIAL, &serial) || serial.flags & ASYNC_LOW_LATENCY)
		return;
	serial.flags |= ASYNC_LOW_LATENCY;
	ioctl(fd, TIOCSSERIAL, &serial);
}

/* Returns 0, or -1 with errno set. */
static int configure(int fd, const struct link_settings *settings, bool is_pty)
{
	struct termios termios;

	if (tcgetattr(fd, &termios) || flock(fd, LOCK_EX | LOCK_NB))
		return -1;

	cfmakeraw(&termios);
	termios.c_iflag &= ~(IXOFF | IXANY | INPCK);
	/* Without HUPCL, a converter that lives on DTR stays powered between runs. */
	termios.c_cflag &= ~(CRTSCTS | CSTOPB | PARODD | CMSPAR | HUPCL);
	termios.c_cflag |= CLOCAL | CREAD;
	if (settings->parity != LINK_PARITY_NONE && !is_pty)
		termios.c_cflag |= PARENB | (settings->parity == LINK_PARITY_ODD ? PARODD : 0);
	if (cfsetspeed(&termios, speed_of(settings->baud)) || tcsetattr(fd, TCSANOW, &termios))
		return -1;

	/* On a pty, exclusive mode would outlast us and lock out the next run. */
	if (!is_pty) {
		ioctl(fd, TIOCEXCL);
		ask_for_low_latency(fd);
	}
	return tcflush(fd, TCIFLUSH);
}

/* Returns a descriptor or a negative errno. */
static int open_port(const struct link_settings *settings)
{
	struct stat status;
	int fd;

	if (stat(settings->address.name, &status))
		return -errno;
	if (!S_ISCHR(status.st_mode))
		return -ENOTTY;

	fd = open(settings->address.name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	if (!configure(fd, settings, major(status.st_rdev) == UNIX98_PTY_SLAVE_MAJOR))
		return fd;
	return close_with_errno(fd);
}

static void blame_port(struct line *line, int error)
{
	bool is_held = error == EWOULDBLOCK || error == EBUSY;
	const struct line *holder = is_held ? chain_find_holder(line) : NULL;

	if (holder) {
		line_blame(line, "the port is open for another display, as %s",
			   line_settings(holder)->address.name);
		line_advise(line, "give the displays of a chain the same address, speed and parity");
	} else if (is_held) {
		line_blame(line, "the port is in use by another program");
		line_advise(line, "if that is avdispd, use the name from 'avdispctl list'");
	} else if (error == ENOTTY) {
		line_blame(line, "not a serial port");
		line_advise(line, "USB adapters are in /dev/serial/by-id");
	} else {
		line_blame(line, "cannot open the port: %s", strerror(error));
		line_advise(line, error == EACCES ? "join the port's group, usually dialout" :
				  "check the path, and that the adapter is plugged in");
	}
}

void tty_open(struct line *line)
{
	int fd = open_port(line_settings(line));

	if (fd >= 0) {
		link_trace(line_first(line), "opened at %u baud", line_settings(line)->baud);
		line_opened(line, fd);
		return;
	}

	blame_port(line, -fd);
	line_open_failed(line, true);
}

void tty_close(int fd)
{
	int queued;

	/* close() would wait up to 30 s for a stuck port. */
	if (!ioctl(fd, TIOCOUTQ, &queued) && queued)
		tcflush(fd, TCOFLUSH);
	ioctl(fd, TIOCNXCL);
	close(fd);
}
