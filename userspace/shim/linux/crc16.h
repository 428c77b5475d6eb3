/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/crc16.h>. */
#ifndef AVDISP_SHIM_CRC16_H
#define AVDISP_SHIM_CRC16_H

#include <linux/types.h>

static inline u16 crc16(u16 crc, const u8 *bytes, size_t length)
{
	while (length--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? crc >> 1 ^ 0xa001 : crc >> 1;
	}
	return crc;
}

#endif /* AVDISP_SHIM_CRC16_H */
