// SPDX-License-Identifier: GPL-2.0-only
/* Which family has which session. One that is not named here gets its frames as they are. */
#include "families/maxell/maxell.h"
#include "sessions.h"

const struct line_protocol *line_protocol_for(const struct link_settings *settings)
{
	return settings->address.transport == ADDRESS_PJLINK ? &pjlink_protocol : &framed_protocol;
}

const struct framed_session *framed_session_for(const struct link_settings *settings)
{
	const struct avdisp_model *model = settings->model;

	if (settings->address.transport == ADDRESS_SERIAL)
		return NULL;
	/* A Planar has no network port, but may be behind a Maxell's network bridge. */
	if (model->family == &avdisp_maxell || model == &avdisp_planar_pt3285pw)
		return &maxell_session;
	return model == &avdisp_samsung_mdc ? &samsung_session : NULL;
}
