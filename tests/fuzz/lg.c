// SPDX-License-Identifier: GPL-2.0-only
#include "decoder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_decoder(&avdisp_lg_signage, NULL, data, size);
}
