/* SPDX-License-Identifier: GPL-2.0-only */
/* The answers to a display's challenge, in lower-case hex and without a terminator. */
#ifndef AVDISP_DIGEST_H
#define AVDISP_DIGEST_H

#include <linux/types.h>

#define DIGEST_RANDOM_SIZE	16
#define DIGEST_MD5_LENGTH	32
#define DIGEST_SHA256_LENGTH	(2 * DIGEST_RANDOM_SIZE + 64)

/* MD5(@challenge + @password), for ports 23 and 9715 and for PJLink. */
void digest_md5(const char *challenge, const char *password, char out[DIGEST_MD5_LENGTH]);

/* PJLink 2.10: @ours, then SHA-256(hex(@theirs XOR @ours) + @password). */
void digest_sha256(const u8 theirs[DIGEST_RANDOM_SIZE], const u8 ours[DIGEST_RANDOM_SIZE],
		   const char *password, char out[DIGEST_SHA256_LENGTH]);

#endif /* AVDISP_DIGEST_H */
