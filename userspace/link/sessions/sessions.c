// SPDX-License-Identifier: GPL-2.0-only
/* Which family has which session. One that is not named here gets its frames as they are. */
#include "sessions.h"

const struct link_protocol *link_protocol_for(const struct link_settings *settings)
{
	return settings->address.transport == ADDRESS_PJLINK ? &pjlink_protocol : &framed_protocol;
}

const struct framed_session *framed_session_for(const struct link_settings *settings)
{
	enum avdisp_protocol protocol = settings->model->protocol;

	if (settings->address.transport == ADDRESS_SERIAL)
		return NULL;
	/* A Planar has no network port, but may be behind a Maxell's network bridge. */
	if (protocol == AVDISP_PROTOCOL_MAXELL || protocol == AVDISP_PROTOCOL_PLANAR)
		return &maxell_session;
	return NULL;
}
