// SPDX-License-Identifier: GPL-2.0-only
#include "decoder.h"

static void seal(u8 *frame, size_t length)
{
	u8 check = 0;

	frame[0] = length;
	for (size_t i = 0; i < length - 1; i++)
		check ^= frame[i];
	frame[length - 1] = check;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_decoder(&avdisp_philips_sicp, seal, data, size);
}
