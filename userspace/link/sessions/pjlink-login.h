/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out how a PJLink projector takes its password, and when that is wrong. No network I/O. */
#ifndef AVDISP_PJLINK_LOGIN_H
#define AVDISP_PJLINK_LOGIN_H

#include "link/link.h"

/* Which commands get the proof of the password. Each is tried when the one before has failed. */
enum pjlink_proof_use {
	PJLINK_PROVE_ONCE,
	PJLINK_PROVE_EVERY_COMMAND,
	PJLINK_PROVE_BY_RECONNECTING,
};

/**
 * struct pjlink_login - what is known of the projector's authentication
 * @settings: of the link
 * @digest: pinned, or as found out; LINK_DIGEST_AUTO while that is open
 * @proof_use: as found out
 * @proof_use_works: a connection's second command has been answered that way
 * @has_read_cache: so it is not read again
 * @has_worked: the last proof was accepted
 * @sha256_declined: since then, the projector has answered the offer with a no
 * @md5_rejected: since then, it has rejected an MD5 proof
 */
struct pjlink_login {
	const struct link_settings *settings;
	enum link_digest digest;
	enum pjlink_proof_use proof_use;
	bool proof_use_works;
	bool has_read_cache;
	bool has_worked;
	bool sha256_declined;
	bool md5_rejected;
};

void pjlink_login_init(struct pjlink_login *login, const struct link_settings *settings);
/* The projector wants a password. Returns whether to offer SHA-256, rather than use MD5. */
bool pjlink_login_start(struct pjlink_login *login);

/* In these, @earlier is how many commands the connection had answered before this one. */
void pjlink_login_answered(struct pjlink_login *login, unsigned int earlier);
void pjlink_login_unanswered(struct pjlink_login *login, unsigned int earlier);
/* These two return true if a new connection is worth a try, and false if the password is wrong. */
bool pjlink_login_rejected(struct pjlink_login *login, unsigned int earlier);
bool pjlink_login_offer_declined(struct pjlink_login *login);
void pjlink_login_offer_taken(struct pjlink_login *login);
/* The offer has met silence or a close. Returns true if MD5 is now to be tried. */
bool pjlink_login_offer_lost(struct pjlink_login *login);

#endif /* AVDISP_PJLINK_LOGIN_H */
