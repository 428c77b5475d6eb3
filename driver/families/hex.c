// SPDX-License-Identifier: GPL-2.0-only
#include <linux/string.h>

#include "hex.h"

#define DIGITS_MAX	7

int avdisp_hex_get(const u8 *digits, size_t count)
{
	int number = 0;

	if (!count || count > DIGITS_MAX)
		return -EINVAL;
	while (count--) {
		int digit = hex_to_bin(*digits++);

		if (digit < 0)
			return -EINVAL;
		number = number << 4 | digit;
	}
	return number;
}

static bool is_padding(u8 byte)
{
	return !byte || byte == ' ';
}

void avdisp_text_from_bytes(struct avdisp_decoded *reply, const u8 *bytes, size_t count)
{
	while (count && is_padding(*bytes)) {
		bytes++;
		count--;
	}
	count = strnlen((const char *)bytes, min(count, sizeof(reply->text)));
	while (count && is_padding(bytes[count - 1]))
		count--;
	memcpy(reply->text, bytes, count);
}

bool avdisp_text_from_hex(struct avdisp_decoded *reply, const u8 *digits, size_t count)
{
	u8 bytes[sizeof(reply->text)];
	size_t length = min(count / 2, sizeof(bytes));

	if (count % 2)
		return false;
	for (size_t i = 0; i < length; i++) {
		int byte = avdisp_hex_get(digits + 2 * i, 2);

		if (byte < 0)
			return false;
		bytes[i] = byte;
	}
	avdisp_text_from_bytes(reply, bytes, length);
	return true;
}

void avdisp_text_as_hex(struct avdisp_decoded *reply, const u8 *bytes, size_t count)
{
	int length = 0;

	for (size_t i = 0; i < count && length + sizeof(" 00") <= sizeof(reply->text); i++)
		length += scnprintf(reply->text + length, sizeof(reply->text) - length, "%s%02X",
				    i ? " " : "", bytes[i]);
}
