// SPDX-License-Identifier: GPL-2.0-only
/* What a PJLink projector sends, by TCP and UDP. The first four bytes choose the operation. */
#include "lib/text.h"
#include "fuzz.h"
#include "link/sessions/pjlink-dialogue.h"

#define HEADER	4

static void check_dialogue(const struct pjlink_dialogue *dialogue)
{
	const char *text = dialogue->reply.text;

	if (!dialogue->finished)
		FUZZ_CHECK(dialogue->command[0] == '%' && avdisp_text_is_clean(dialogue->command));
	else if (text)
		FUZZ_CHECK(avdisp_text_is_clean(text) && strlen(text) <= AVDISP_TEXT_MAX);
}

static void converse(const struct avdisp_op *op, const u8 *bytes, size_t length)
{
	struct pjlink_dialogue dialogue = { };
	struct pjlink_splitter splitter = { };

	pjlink_dialogue_begin(&dialogue, op);
	for (size_t i = 0; i < length; i++) {
		char *line = pjlink_split(&splitter, bytes[i]);
		struct pjlink_message message;

		if (!line)
			continue;
		message = pjlink_parse(line);
		FUZZ_CHECK(message.kind != PJLINK_NONCE || *message.nonce);
		if (pjlink_dialogue_is_for(&dialogue, &message))
			pjlink_dialogue_is_whole(&dialogue, &message);
		pjlink_dialogue_hear(&dialogue, &message);
		/* LF stands for a pause. */
		if (dialogue.has_loose_answer && bytes[i] == '\n')
			pjlink_dialogue_take_loose_answer(&dialogue);
		check_dialogue(&dialogue);
		if (dialogue.finished)
			pjlink_dialogue_begin(&dialogue, op);
	}
	pjlink_dialogue_release(&dialogue);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char mac[SEARCH_MAC_SIZE];
	bool is_notification;

	if (size < HEADER)
		return 0;
	converse(&(struct avdisp_op){ data[0], data[1], data[2] << 8 | data[3] }, data + HEADER,
		 size - HEADER);

	is_notification = pjlink_is_notification(data + HEADER, size - HEADER);
	if (pjlink_parse_search_answer(data + HEADER, size - HEADER, mac))
		FUZZ_CHECK(!is_notification && strspn(mac, "0123456789abcdef:") == sizeof(mac) - 1);
	return 0;
}
