// SPDX-License-Identifier: GPL-2.0-only
/* An address that is accepted is clean text, and means the same once it has been printed. */
#include "lib/text.h"
#include "fuzz.h"
#include "link/address.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = fuzz_string(data, size), printed[ADDRESS_TEXT_SIZE], path[AVDISP_PATH_MAX + 1];
	struct address address, again;

	if (!address_parse(text, &address)) {
		FUZZ_CHECK(address_is_meant(text));
		FUZZ_CHECK(!address_set_model(&address, address_default_model(&address)));
		address_format(&address, printed);
		FUZZ_CHECK(avdisp_text_is_clean(printed));
		FUZZ_CHECK(!address_parse(printed, &again) && address_equal(&address, &again));
		address_format_path(&address, path);
		FUZZ_CHECK(avdisp_text_is_clean(path) && !strchr(path, '/'));
	}
	free(text);
	return 0;
}
