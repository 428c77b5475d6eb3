// SPDX-License-Identifier: GPL-2.0-only
/* The challenges and digests of the network protocols. */
#include <nettle/base16.h>
#include <string.h>

#include "common/hashes.h"
#include "network.h"

/* Challenges have their own generator, so that connections do not change the seeded faults. */
static void fill_randomly(struct sim_display *display, uint8_t *bytes, size_t len)
{
	while (len--)
		*bytes++ = (uint8_t)sim_next_random(&display->challenge_random);
}

void sim_new_challenge(struct sim_port *port)
{
	const struct sim_settings *settings = &port->display->state.settings;
	struct sim_session *session = &port->session;
	uint8_t challenge[SIM_CHALLENGE_LEN / 2];

	session->required = true;
	fill_randomly(port->display, challenge, sizeof(challenge));
	base16_encode_update(session->challenge, sizeof(challenge), challenge);
	if (*settings->challenge)
		memcpy(session->challenge, settings->challenge, SIM_CHALLENGE_LEN);

	fill_randomly(port->display, session->random, SIM_RANDOM_LEN);
	memcpy(session->random, settings->pjlink.random.data, settings->pjlink.random.len);
}

bool sim_md5_matches(const struct sim_port *port, const char *digits)
{
	const char *password = port->display->state.settings.password;
	char expected[SIM_MD5_DIGITS];
	uint8_t digest[MD5_DIGEST_SIZE];
	struct md5_ctx md5;

	md5_init(&md5);
	md5_update(&md5, SIM_CHALLENGE_LEN, (const uint8_t *)port->session.challenge);
	md5_update(&md5, strlen(password), (const uint8_t *)password);
	md5_digest(&md5, digest);
	base16_encode_update(expected, sizeof(digest), digest);
	return !memcmp(digits, expected, SIM_MD5_DIGITS);
}

bool sim_sha256_matches(const struct sim_port *port, const char *digits)
{
	const char *password = port->display->state.settings.password;
	char text[SIM_SHA256_DIGITS + 1] = "";
	uint8_t digest[SHA256_DIGEST_SIZE];
	uint8_t mixed[SIM_RANDOM_LEN];
	struct sha256_ctx sha256;

	memcpy(text, digits, SIM_RANDOM_DIGITS);
	if (sim_parse_hex(text, mixed, sizeof(mixed)) != SIM_RANDOM_LEN)
		return false;
	for (int i = 0; i < SIM_RANDOM_LEN; i++)
		mixed[i] ^= port->session.random[i];
	base16_encode_update(text, sizeof(mixed), mixed);

	sha256_init(&sha256);
	sha256_update(&sha256, SIM_RANDOM_DIGITS, (const uint8_t *)text);
	sha256_update(&sha256, strlen(password), (const uint8_t *)password);
	sha256_digest(&sha256, digest);
	base16_encode_update(text, sizeof(digest), digest);
	return !memcmp(digits + SIM_RANDOM_DIGITS, text, SIM_SHA256_DIGITS);
}
