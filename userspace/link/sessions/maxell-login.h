/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out whether a Maxell's port wants the password, how, and when that is wrong. No I/O. */
#ifndef AVDISP_MAXELL_LOGIN_H
#define AVDISP_MAXELL_LOGIN_H

#include "maxell-net.h"

/**
 * struct maxell_login - what is known of the port's authentication
 * @is_wrapped: it is port 9715, which is no serial server and has no banner
 * @is_write_only: the display behind it never answers
 * @greeting: of this connection
 * @answers: how many commands this connection has taken
 * @trusts_greeting: a frame without a digest was rejected after a doubtful greeting
 * @repeats_digest: every command gets the digest, and not only a connection's first
 * @repeat_is_settled: a connection's second command has been taken that way
 * @has_worked: the last digest was accepted
 */
struct maxell_login {
	bool is_wrapped;
	bool is_write_only;
	struct greeting greeting;
	unsigned int answers;
	bool trusts_greeting;
	bool repeats_digest;
	bool repeat_is_settled;
	bool has_worked;
};

void maxell_login_init(struct maxell_login *login, bool is_wrapped, bool is_write_only);
void maxell_login_opened(struct maxell_login *login);
bool maxell_login_is_challenged(const struct maxell_login *login);
/* These two are about the next command. */
bool maxell_login_needs_digest(const struct maxell_login *login);
bool maxell_login_is_on_trial(const struct maxell_login *login);

/* Whether 1F 04 00 is a rejection here, and not noise from behind a serial server. */
bool maxell_login_can_reject(const struct maxell_login *login);
/* Returns true if a new connection is worth a try, and false if the password is wrong. */
bool maxell_login_rejected(struct maxell_login *login);
void maxell_login_answered(struct maxell_login *login, enum avdisp_status status);

#endif /* AVDISP_MAXELL_LOGIN_H */
