// SPDX-License-Identifier: GPL-2.0-only
/* The settings of a link, as users write them. */
#include <string.h>

#include <linux/kernel.h>

#include "internal.h"

bool link_settings_equal(const struct link_settings *a, const struct link_settings *b)
{
	return address_equal(&a->address, &b->address) && a->model == b->model &&
	       a->frame_format == b->frame_format && a->baud == b->baud &&
	       a->parity == b->parity && a->reply_ms == b->reply_ms && a->digest == b->digest &&
	       !strcmp(a->password ?: "", b->password ?: "");
}

/* Returns "@start a, b @conjunction c" for the @names, which end with NULL. */
static const char *list_names(const char *start, const char *const *names, const char *conjunction)
{
	static char text[1024];
	int length = scnprintf(text, sizeof(text), "%s %s", start, *names);

	while (*++names)
		length += scnprintf(text + length, sizeof(text) - length, "%s %s",
				    names[1] ? "," : conjunction, *names);
	return text;
}

const char *link_parse_model(const char *text, const struct avdisp_model **model)
{
	const char *names[AVDISP_MODEL_COUNT + 1] = { };

	*model = avdisp_model_find(text);
	if (*model)
		return NULL;
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		names[i] = avdisp_models[i]->name;
	return list_names("the models are", names, " and");
}

const char *link_parse_baud(const char *text, u32 *baud)
{
	int number;

	if (kstrtoint(text, 10, &number) || !tty_has_baud(number))
		return "the baud rate is 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200";
	*baud = number;
	return NULL;
}

const char *link_parse_parity(const char *text, enum link_parity *parity)
{
	if (!strcasecmp(text, "none"))
		*parity = LINK_PARITY_NONE;
	else if (!strcasecmp(text, "even"))
		*parity = LINK_PARITY_EVEN;
	else if (!strcasecmp(text, "odd"))
		*parity = LINK_PARITY_ODD;
	else
		return "the parity is none, even or odd";
	return NULL;
}

const char *link_parse_digest(const char *text, enum link_digest *digest)
{
	if (!strcasecmp(text, "auto"))
		*digest = LINK_DIGEST_AUTO;
	else if (!strcasecmp(text, "md5"))
		*digest = LINK_DIGEST_MD5;
	else if (!strcasecmp(text, "sha256") || !strcasecmp(text, "sha-256"))
		*digest = LINK_DIGEST_SHA256;
	else
		return "the digest is auto, md5 or sha256";
	return NULL;
}

const char *link_parse_frame(const char *text, const struct avdisp_model *model, const char **format)
{
	const char *name = strcasecmp(text, "as_printed") ? text : "as-printed", *error = NULL;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_family *family = avdisp_models[i]->family;
		int found = avdisp_frame_format_find(family, name);

		if (!family->frame_formats || (model && model->family != family))
			continue;
		if (found >= 0) {
			*format = family->frame_formats[found];
			return NULL;
		}
		error = error ?: list_names("the frame is", family->frame_formats, " or");
	}
	return error ?: "this model has only one frame";
}

const char *link_parse_range(const char *text, struct avdisp_range *range)
{
	const char *expected = "a range is MIN..MAX, as -32..32";
	long low, high;
	char *end;

	low = strtol(text, &end, 10);
	/* A single dot would be a decimal point. */
	if (end == text || !strspn(end, ". ,") || (end[0] == '.' && end[1] != '.'))
		return expected;
	text = end + strspn(end, ". ,");
	high = strtol(text, &end, 10);
	if (end == text || *end || low < S16_MIN || high > S16_MAX || low >= high)
		return expected;
	*range = (struct avdisp_range){ (s16)low, (s16)high };
	return NULL;
}
