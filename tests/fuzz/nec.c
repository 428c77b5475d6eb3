// SPDX-License-Identifier: GPL-2.0-only
#include "decoder.h"

static void seal(u8 *frame, size_t length)
{
	if (length < 11)
		return;
	scnprintf((char *)frame + 5, sizeof("00"), "%02X", (u8)(length - 9));
	frame[7] = 2;
	frame[length - 3] = 3;
	frame[length - 2] = 0;
	for (size_t i = 1; i < length - 2; i++)
		frame[length - 2] ^= frame[i];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_decoder(&avdisp_nec_display, seal, data, size);
}
