// SPDX-License-Identifier: GPL-2.0-only
/* usage: daemon-manager SOCKET. Plays systemd: prints what sd_notify() sends there. */
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>

int main(int argc, char **argv)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_DGRAM, 0);
	char message[256];
	ssize_t length;

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", argv[argc - 1]);
	if (bind(fd, (struct sockaddr *)&address, sizeof(address))) {
		perror(address.sun_path);
		return 1;
	}
	while ((length = recv(fd, message, sizeof(message), 0)) >= 0)
		dprintf(1, "%.*s\n", (int)length, message);
	return 1;
}
