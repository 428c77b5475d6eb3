// SPDX-License-Identifier: GPL-2.0-only
/*
 * A serial server would pass a digest on to the display, as 32 undefined bytes.
 * So a greeting that may be its banner gets a bare frame first, and counts as a
 * challenge only once that frame has been rejected.
 *
 * A rejection has more causes than a wrong password: a later command without the
 * digest or with it, and a session that has expired. A new connection tells.
 */
#include "maxell-login.h"

void maxell_login_init(struct maxell_login *login, bool is_wrapped, bool is_write_only)
{
	*login = (struct maxell_login){
		.is_wrapped = is_wrapped,
		.is_write_only = is_write_only,
		/* Some projectors want it every time, but a bridge might pass a second one on. */
		.repeats_digest = !is_write_only,
	};
}

void maxell_login_opened(struct maxell_login *login)
{
	login->greeting = (struct greeting){ };
	login->answers = 0;
}

bool maxell_login_is_challenged(const struct maxell_login *login)
{
	if (login->greeting.kind == GREETING_DOUBTFUL)
		return login->is_wrapped || login->trusts_greeting;
	return login->greeting.kind == GREETING_CHALLENGE;
}

bool maxell_login_needs_digest(const struct maxell_login *login)
{
	return maxell_login_is_challenged(login) && (!login->answers || login->repeats_digest);
}

/* Only a connection's second command tells whether to repeat the digest. */
static bool tests_repeat(const struct maxell_login *login)
{
	return maxell_login_is_challenged(login) && login->answers == 1 && !login->repeat_is_settled;
}

bool maxell_login_is_on_trial(const struct maxell_login *login)
{
	return (login->greeting.kind != GREETING_NONE && !login->answers) || tests_repeat(login);
}

bool maxell_login_can_reject(const struct maxell_login *login)
{
	return login->is_wrapped || maxell_login_is_challenged(login) ||
	       maxell_login_is_on_trial(login);
}

bool maxell_login_rejected(struct maxell_login *login)
{
	bool had_worked = login->has_worked;

	if (login->greeting.kind == GREETING_DOUBTFUL && !maxell_login_is_challenged(login)) {
		login->trusts_greeting = true;
		return true;
	}
	if (!login->answers) {
		login->has_worked = false;
		return had_worked;
	}
	if (login->answers > 1)
		return true;

	login->repeat_is_settled = false;
	login->repeats_digest = !login->repeats_digest;
	/* A bridge's silence is no proof, so when both ways have failed, it is the password. */
	login->has_worked = !login->is_write_only;
	return !login->is_write_only || login->repeats_digest;
}

void maxell_login_answered(struct maxell_login *login, enum avdisp_status status)
{
	/* That is how a display takes a digest which it has not asked for. */
	if (!login->answers && (status == AVDISP_NAK || status == AVDISP_GARBLED))
		login->trusts_greeting = false;
	if (status == AVDISP_GARBLED || status == AVDISP_NAK)
		return;
	login->repeat_is_settled |= tests_repeat(login);
	login->has_worked = true;
	login->answers++;
}
