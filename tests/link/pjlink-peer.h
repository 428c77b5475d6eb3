/* SPDX-License-Identifier: GPL-2.0-only */
/* The rig's peer as a PJLink projector. */
#ifndef AVDISP_TEST_PJLINK_PEER_H
#define AVDISP_TEST_PJLINK_PEER_H

#include "rig.h"

/* As connect_for(), and greets without a password. */
void open_for(struct rig *rig, enum avdisp_verb verb, u16 type, u16 value);
/* Whether the next command is @command; it gets @answer. */
bool serve(struct rig *rig, const char *command, const char *answer);

#endif /* AVDISP_TEST_PJLINK_PEER_H */
