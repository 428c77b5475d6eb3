// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include <nettle/base16.h>
#include <nettle/memxor.h>

#include "common/hashes.h"
#include "digest.h"

void digest_md5(const char *challenge, const char *password, char out[DIGEST_MD5_LENGTH])
{
	u8 sum[MD5_DIGEST_SIZE];
	struct md5_ctx context;

	md5_init(&context);
	md5_update(&context, strlen(challenge), (const u8 *)challenge);
	md5_update(&context, strlen(password), (const u8 *)password);
	md5_digest(&context, sum);
	explicit_bzero(&context, sizeof(context));
	base16_encode_update(out, sizeof(sum), sum);
}

void digest_sha256(const u8 theirs[DIGEST_RANDOM_SIZE], const u8 ours[DIGEST_RANDOM_SIZE],
		   const char *password, char out[DIGEST_SHA256_LENGTH])
{
	u8 mixed[DIGEST_RANDOM_SIZE], sum[SHA256_DIGEST_SIZE];
	char mixed_hex[2 * DIGEST_RANDOM_SIZE];
	struct sha256_ctx context;

	memxor3(mixed, theirs, ours, sizeof(mixed));
	base16_encode_update(mixed_hex, sizeof(mixed), mixed);

	sha256_init(&context);
	sha256_update(&context, sizeof(mixed_hex), (const u8 *)mixed_hex);
	sha256_update(&context, strlen(password), (const u8 *)password);
	sha256_digest(&context, sum);
	explicit_bzero(&context, sizeof(context));

	base16_encode_update(out, DIGEST_RANDOM_SIZE, ours);
	base16_encode_update(out + sizeof(mixed_hex), sizeof(sum), sum);
}
