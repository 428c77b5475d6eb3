// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <string.h>

#include "pjlink-peer.h"

void open_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value)
{
	connect_for(rig, verb, type, value);
	peer_say(rig, "PJLINK 0\r");
}

bool serve(struct rig *rig, const char *command, const char *answer)
{
	const char *got = peer_read_line(rig);
	char line[2 * AVDISP_TEXT_MAX];

	if (strcmp(got, command) != 0) {
		fprintf(stderr, "# expected %s, got %s\n", command, got);
		return false;
	}
	peer_write(rig, line, snprintf(line, sizeof(line), "%.6s=%s\r", strchr(command, '%'), answer));
	return true;
}
