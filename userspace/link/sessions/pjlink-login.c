// SPDX-License-Identifier: GPL-2.0-only
/*
 * PJLINK ERRA has many causes: the offer of SHA-256 to a projector without it,
 * MD5 to one that has only SHA-256, a later command without a proof or with one,
 * and a session that has expired. The password is wrong only when none is left.
 */
#include "cache.h"
#include "pjlink-login.h"

#define FACT_MD5		"md5"
#define FACT_EVERY_COMMAND	"every-command"
#define FACT_ONE_COMMAND	"one-command"

void pjlink_login_init(struct pjlink_login *login, const struct link_settings *settings)
{
	*login = (struct pjlink_login){ .settings = settings, .digest = settings->digest };
}

static void read_cache(struct pjlink_login *login)
{
	login->has_read_cache = true;
	if (login->digest == LINK_DIGEST_AUTO && cache_has(login->settings, FACT_MD5))
		login->digest = LINK_DIGEST_MD5;
	if (cache_has(login->settings, FACT_ONE_COMMAND))
		login->proof_use = PJLINK_PROVE_BY_RECONNECTING;
	else if (cache_has(login->settings, FACT_EVERY_COMMAND))
		login->proof_use = PJLINK_PROVE_EVERY_COMMAND;
}

bool pjlink_login_start(struct pjlink_login *login)
{
	if (!login->has_read_cache)
		read_cache(login);
	return login->digest != LINK_DIGEST_MD5;
}

void pjlink_login_answered(struct pjlink_login *login, unsigned int earlier)
{
	if (!login->has_worked && login->digest == LINK_DIGEST_MD5 &&
	    login->settings->digest == LINK_DIGEST_AUTO)
		cache_set(login->settings, FACT_MD5, true);
	if (earlier && !login->proof_use_works) {
		login->proof_use_works = true;
		cache_set(login->settings, FACT_EVERY_COMMAND,
			  login->proof_use == PJLINK_PROVE_EVERY_COMMAND);
	}
	login->has_worked = true;
	login->sha256_declined = false;
	login->md5_rejected = false;
}

/* Silence at a connection's second command may mean that it needed the proof in another way. */
void pjlink_login_unanswered(struct pjlink_login *login, unsigned int earlier)
{
	if (earlier == 1 && !login->proof_use_works &&
	    login->proof_use != PJLINK_PROVE_BY_RECONNECTING)
		login->proof_use++;
}

/* The password is wrong. The next login, after a pause, finds out the digest anew. */
static bool give_up(struct pjlink_login *login)
{
	login->digest = login->settings->digest;
	login->sha256_declined = false;
	login->md5_rejected = false;
	return false;
}

bool pjlink_login_rejected(struct pjlink_login *login, unsigned int earlier)
{
	if (earlier) {
		pjlink_login_unanswered(login, earlier);
		login->proof_use_works &= earlier > 1;
		cache_set(login->settings, FACT_ONE_COMMAND,
			  login->proof_use == PJLINK_PROVE_BY_RECONNECTING);
		return true;
	}
	/* A password that has just worked gets a second try. */
	if (login->has_worked) {
		login->has_worked = false;
		return true;
	}
	if (login->settings->digest != LINK_DIGEST_AUTO || login->digest != LINK_DIGEST_MD5 ||
	    login->sha256_declined || login->md5_rejected)
		return give_up(login);

	/* MD5 was remembered or guessed, and this projector may have only SHA-256. */
	login->md5_rejected = true;
	login->digest = LINK_DIGEST_AUTO;
	return true;
}

bool pjlink_login_offer_declined(struct pjlink_login *login)
{
	if (login->settings->digest == LINK_DIGEST_SHA256)
		return give_up(login);
	cache_set(login->settings, FACT_MD5, true);
	if (login->md5_rejected)
		return give_up(login);
	login->digest = LINK_DIGEST_MD5;
	login->sha256_declined = true;
	login->has_worked = false;
	return true;
}

void pjlink_login_offer_taken(struct pjlink_login *login)
{
	login->digest = LINK_DIGEST_SHA256;
	cache_set(login->settings, FACT_MD5, false);
}

/* An older projector may ignore the offer, or hang up. One that knew SHA-256 gets a second chance. */
bool pjlink_login_offer_lost(struct pjlink_login *login)
{
	if (login->digest == LINK_DIGEST_SHA256) {
		login->digest = login->settings->digest;
		return false;
	}
	login->digest = LINK_DIGEST_MD5;
	login->has_worked = false;
	return true;
}
