// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <string.h>

#include "ids.h"

/* Moves *@text past a decimal number, and returns it; or -EINVAL. */
static int take_id(const char **text)
{
	char *end;
	long id;

	if (!isdigit((u8)**text))
		return -EINVAL;
	id = strtol(*text, &end, 10);
	*text = end;
	return id < ID_LIMIT ? (int)id : -EINVAL;
}

bool ids_parse(const char *text, struct id_set *ids)
{
	if (!strcasecmp(text, "all")) {
		memset(ids->has, true, sizeof(ids->has));
		return true;
	}

	do {
		int first = take_id(&text), last = first;

		if (*text == '-') {
			text++;
			last = take_id(&text);
		}
		if (first < 0 || last < first || (*text && *text != ','))
			return false;
		while (first <= last)
			ids->has[first++] = true;
	} while (*text++);
	return true;
}

const char *ids_format(const struct id_set *ids, char text[IDS_TEXT_SIZE])
{
	char list[IDS_TEXT_SIZE - sizeof("IDs ...")] = "";
	size_t length = 0;

	for (int id = 0; id < ID_LIMIT; id++) {
		bool continues_run = id && ids->has[id - 1];

		if (!ids->has[id] || (continues_run && id + 1 < ID_LIMIT && ids->has[id + 1]))
			continue;
		length += scnprintf(list + length, sizeof(list) - length, "%s%d",
				    continues_run ? "-" : length ? "," : "", id);
	}

	text[0] = '\0';
	if (length)
		scnprintf(text, IDS_TEXT_SIZE, "%s %s%s", strpbrk(list, ",-") ? "IDs" : "ID", list,
			  length == sizeof(list) - 1 ? "..." : "");
	return text;
}
