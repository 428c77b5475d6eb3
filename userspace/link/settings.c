// SPDX-License-Identifier: GPL-2.0-only
/* The settings of a link, as users write them. */
#include <ctype.h>
#include <string.h>

#include <linux/kernel.h>

#include "internal.h"

static bool wol_equal(const struct link_wol *a, const struct link_wol *b)
{
	return a->has_mac == b->has_mac && !memcmp(a->mac, b->mac, sizeof(a->mac)) &&
	       a->port == b->port && !strcmp(a->host, b->host);
}

bool link_settings_equal(const struct link_settings *a, const struct link_settings *b)
{
	return address_equal(&a->address, &b->address) && a->model == b->model &&
	       a->frame_format == b->frame_format && a->baud == b->baud &&
	       a->parity == b->parity && a->reply_ms == b->reply_ms && a->digest == b->digest &&
	       !strcmp(a->password ?: "", b->password ?: "") && a->has_id == b->has_id &&
	       (!a->has_id || a->id == b->id) && wol_equal(&a->wol, &b->wol);
}

int link_settings_id(const struct link_settings *settings)
{
	const struct avdisp_family *family = settings->model->family;

	if (!avdisp_family_has_ids(family))
		return AVDISP_NO_ID;
	return settings->has_id ? settings->id : family->ids.min;
}

bool settings_have_same_speed(const struct link_settings *a, const struct link_settings *b)
{
	return (a->baud ?: a->model->family->baud) == (b->baud ?: b->model->family->baud) &&
	       a->parity == b->parity;
}

const char *link_settings_conflict(const struct link_settings *a, const struct link_settings *b)
{
	if (link_settings_id(a) == AVDISP_NO_ID || link_settings_id(b) == AVDISP_NO_ID)
		return "only models that have IDs can share an address";
	if (link_settings_id(a) == link_settings_id(b))
		return "displays that share an address need different IDs";
	if (!settings_have_same_speed(a, b))
		return "displays that share an address need the same baud rate and parity";
	return NULL;
}

void link_format_path(const struct link_settings *settings, char path[AVDISP_PATH_MAX + 1])
{
	char suffix[sizeof("-id65535")] = "";

	if (settings->has_id)
		scnprintf(suffix, sizeof(suffix), "-id%u", settings->id);
	address_format_path_with(&settings->address, suffix, path);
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

/* From the lowest ID of any model to the highest. */
static struct avdisp_range all_ids(void)
{
	struct avdisp_range all = { S16_MAX, 0 };

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_family *family = avdisp_models[i]->family;

		if (!avdisp_family_has_ids(family))
			continue;
		all.min = min(all.min, family->ids.min);
		all.max = max(all.max, family->ids.max);
	}
	return all;
}

const char *link_parse_id(const char *text, const struct avdisp_model *model, u16 *id)
{
	struct avdisp_range ids = model ? model->family->ids : all_ids();
	static char expected[64];
	int number;

	if (!avdisp_range_is_known(ids))
		return "this model has no ID";
	if (isdigit((u8)*text) && !kstrtoint(text, 10, &number) && number >= ids.min &&
	    number <= ids.max) {
		*id = number;
		return NULL;
	}
	scnprintf(expected, sizeof(expected), "the ID is a decimal number from %d to %d", ids.min,
		  ids.max);
	return expected;
}

const char *link_parse_mac(const char *text, struct link_wol *wol)
{
	const char *expected = "a MAC address is six pairs of hex digits, as 02:00:5e:00:53:01";
	static const u8 zero[LINK_MAC_SIZE];
	u8 mac[LINK_MAC_SIZE];

	if (strlen(text) != 3 * sizeof(mac) - 1 || !strchr(":-", text[2]))
		return expected;
	for (size_t i = 0; i < sizeof(mac); i++) {
		const char *pair = text + 3 * i;

		if (!isxdigit((u8)pair[0]) || !isxdigit((u8)pair[1]) || (pair[2] && pair[2] != text[2]))
			return expected;
		mac[i] = strtoul(pair, NULL, 16);
	}
	if (mac[0] & 1 || !memcmp(mac, zero, sizeof(mac)))
		return "a display's MAC address is neither zero nor a multicast address";
	memcpy(wol->mac, mac, sizeof(mac));
	wol->has_mac = true;
	return NULL;
}

const char *link_parse_wake(const char *text, struct link_wol *wol)
{
	struct address address;
	const char *error;

	if (strchr(text, '/'))
		return "the wake address is HOST or HOST:PORT, as 192.0.2.255:9";
	error = address_parse_host(text, ADDRESS_TCP, &address);
	if (error)
		return error;
	scnprintf(wol->host, sizeof(wol->host), "%s", address.name);
	wol->port = address.has_port ? address.port : LINK_WOL_PORT;
	return NULL;
}
