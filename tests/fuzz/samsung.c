// SPDX-License-Identifier: GPL-2.0-only
#include "decoder.h"

static void seal(u8 *frame, size_t length)
{
	if (length < 5)
		return;
	frame[3] = length - 5;
	frame[length - 1] = 0;
	for (size_t i = 1; i < length - 1; i++)
		frame[length - 1] += frame[i];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_decoder(&avdisp_samsung_mdc, seal, data, size);
}
