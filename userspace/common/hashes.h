/* SPDX-License-Identifier: GPL-2.0-only */
/* Nettle's MD5 and SHA-256, called as in Nettle 4, whose digest functions take no length. */
#ifndef AVDISP_HASHES_H
#define AVDISP_HASHES_H

#include <nettle/md5.h>
#include <nettle/sha2.h>
#include <nettle/version.h>

#if NETTLE_VERSION_MAJOR < 4
#undef md5_digest
#undef sha256_digest
#define md5_digest(context, sum)	nettle_md5_digest(context, MD5_DIGEST_SIZE, sum)
#define sha256_digest(context, sum)	nettle_sha256_digest(context, SHA256_DIGEST_SIZE, sum)
#endif

#endif /* AVDISP_HASHES_H */
