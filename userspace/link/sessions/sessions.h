/* SPDX-License-Identifier: GPL-2.0-only */
/* The sessions that sessions.c chooses from. */
#ifndef AVDISP_SESSIONS_H
#define AVDISP_SESSIONS_H

#include "link/framed.h"

extern const struct framed_session maxell_session;
extern const struct framed_session samsung_session;
extern const struct line_protocol pjlink_protocol;

#endif /* AVDISP_SESSIONS_H */
