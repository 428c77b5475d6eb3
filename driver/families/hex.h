/* SPDX-License-Identifier: GPL-2.0-only */
/* Hexadecimal text, in frames and in the answers to raw commands. */
#ifndef AVDISP_HEX_H
#define AVDISP_HEX_H

#include "family.h"

/* The number that one to seven digits spell, in either case; otherwise -EINVAL. */
int avdisp_hex_get(const u8 *digits, size_t count);
/* Makes @reply's text from pairs of digits, one a character. False if they are not that. */
bool avdisp_text_from_hex(struct avdisp_decoded *reply, const u8 *digits, size_t count);
/* Makes it from @bytes as they are, without the spaces and NULs that pad them. */
void avdisp_text_from_bytes(struct avdisp_decoded *reply, const u8 *bytes, size_t count);
/* Makes it from @bytes in hexadecimal, as "00 2A". */
void avdisp_text_as_hex(struct avdisp_decoded *reply, const u8 *bytes, size_t count);

#endif /* AVDISP_HEX_H */
