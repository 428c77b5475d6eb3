// SPDX-License-Identifier: GPL-2.0-only
/* The settings: their names and defaults, and how each type is parsed and printed. */
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

enum type {
	TYPE_CHOICE,
	TYPE_NUMBER,
	TYPE_SEED,
	TYPE_TIME,
	TYPE_DELAYS,
	TYPE_RANGE,
	TYPE_BYTES,
	TYPE_MAC,
	TYPE_TEXT,
};

struct sim_setting {
	const char *name;
	size_t offset;
	enum type type;
	const char *choices;
	int min, max;		/* of a number, or of a length other than 0 */
};

static struct sim_settings defaults = {
	.mains = true,
	.reply_delay = { .count = 1 },
	.scale = { -32, 32 },
	.warmup = 3 * SIM_SECOND,
	.cooldown = 2 * SIM_SECOND,
	.noise_delay = 100 * SIM_MS,
	.power_noise = { 10, { 0x00, 0x06, 0x1d, 0x01, 0x00, 0x15, 0x1c, 0x00, 0x00, 0xff } },
	.light_noise = { 9, { 0x1d, 0x00, 0x00, 0x06, 0x1c, 0x00, 0x00, 0x15, 0xfe } },
	.tcp9715_auth = true,
	.idle_cut = 30 * SIM_SECOND,
	.pjlink = {
		.class = 2,
		.warmup = SIM_WARM_REPORT,
		.lamps = 1,
		.denial_delay = 2 * SIM_SECOND,
		.inputs = "11 12 21 31 32 51 6A",
	},
	.late_by = 1500 * SIM_MS,
	.split_by = 10 * SIM_MS,
	.outage = 2 * SIM_SECOND,
	.storm = 5,
};

#define AT(member)			offsetof(struct sim_settings, member)
#define CHOICE(name, member, list)	{ name, AT(member), TYPE_CHOICE, list, 0, 0 }
#define SWITCH(name, member)		CHOICE(name, member, "off on")
#define SIZED(name, member, type, min, max) { name, AT(member), type, NULL, min, max }
#define TIME(name, member)		SIZED(name, member, TYPE_TIME, 0, 0)
#define TEXT(name, member)		SIZED(name, member, TYPE_TEXT, 1, SIM_TEXT_MAX - 1)

/* The settings that all families have. Choices are in the order of their enums. */
static const struct sim_setting common[] = {
	SWITCH("mains", mains),
	SWITCH("silent", silent),
	SIZED("id", id, TYPE_NUMBER, 0, UINT16_MAX),
	SIZED("baud", baud, TYPE_NUMBER, 0, 4000000),
	CHOICE("baud_mismatch", baud_mismatch, "ignore garbage silent"),
	SIZED("reply_delay", reply_delay, TYPE_DELAYS, 0, 0),
	SIZED("switch_delay", switch_delay, TYPE_DELAYS, 0, 0),
	TIME("gap", gap),
	TIME("least_gap", least_gap),
	CHOICE("control_port", control_port, "both serial network"),
	SIZED("lacks", lacks, TYPE_TEXT, 1, SIM_LIST_MAX - 1),
	SIZED("inputs", inputs, TYPE_TEXT, 1, SIM_LIST_MAX - 1),
	CHOICE("lack_reply", lack_reply, "refuse nak silent unacknowledged"),
	CHOICE("echo", echo, "off before after"),
	SIZED("reply_prefix", reply_prefix, TYPE_BYTES, 1, SIM_NOISE_MAX),
	SIZED("reply_suffix", reply_suffix, TYPE_BYTES, 1, SIM_NOISE_MAX),
	TIME("warmup", warmup),
	TIME("cooldown", cooldown),
	CHOICE("warmup_mode", warmup_mode, "refuse silent on off"),
	TIME("warmup_off_for", warmup_off_for),
	CHOICE("standby_replies", standby_replies, "refuse answer silent deaf deaf_unacknowledged"),
	CHOICE("cooling_power_on", cooling_power_on, "refuse accept ignore"),
	SWITCH("deep_standby", deep_standby),
	TIME("network_linger", network_linger),
	TIME("network_delay", network_delay),
	SIZED("mac", mac, TYPE_MAC, 0, 0),
	TIME("auto_off", auto_off),
	SIZED("power_noise", power_noise, TYPE_BYTES, 1, SIM_NOISE_MAX),
	SIZED("light_noise", light_noise, TYPE_BYTES, 1, SIM_NOISE_MAX),
	TIME("noise_delay", noise_delay),
	CHOICE("ranges", ranges, "signed unsigned random scale"),
	SIZED("scale", scale, TYPE_RANGE, 0, 0),
	SWITCH("broadcast_replies", signage.broadcast_replies),
	CHOICE("bad_checksum", signage.bad_checksum, "silent refuse"),
	CHOICE("power_ack", signage.power_ack, "prompt late lost"),
	CHOICE("power_on_connection", signage.power_on_connection, "keep close reset dead"),
	SWITCH("one_command", signage.one_command),
	TIME("power_busy", signage.power_busy),
	TIME("input_busy", signage.input_busy),
	TIME("aspect_busy", signage.aspect_busy),
	CHOICE("busy_replies", signage.busy_replies, "refuse silent answer"),
	TIME("hang_within", signage.hang_within),
	CHOICE("internal_refuses", signage.internal_refuses, "nothing picture all"),
	SWITCH("wall_rules", signage.wall_rules),
	SWITCH("input_alias", signage.input_alias),
	TIME("input_lag", signage.input_lag),
	SIZED("hdmi3_code", signage.hdmi3_code, TYPE_NUMBER, 0, UINT8_MAX),
	SIZED("extra_bytes", signage.extra_bytes, TYPE_NUMBER, 0, 16),
	SIZED("most_bytes", signage.most_bytes, TYPE_NUMBER, 0, 16),
	TEXT("product", signage.product),
	TEXT("name", signage.name),
	TEXT("serial_number", signage.serial_number),
	TEXT("software_version", signage.software_version),
	TEXT("sicp_version", signage.sicp_version),
	TEXT("philips_platform", signage.platform),
	SIZED("nec_diagnosis", signage.diagnosis, TYPE_BYTES, 1, SIM_NOISE_MAX),
	{ },	/* the families' options are listed here */
	SIZED("seed", seed, TYPE_SEED, 0, 0),
	TIME("late_by", late_by),
	TIME("split_by", split_by),
	TIME("outage", outage),
	SIZED("storm", storm, TYPE_NUMBER, 1, 1000000),
	TIME("jitter", jitter),
	SIZED("log_size", log_size, TYPE_NUMBER, 0, 10000000),
	TEXT("password", password),
	SWITCH("tcp_auth", tcp_auth),
	SWITCH("tcp9715_auth", tcp9715_auth),
	SWITCH("digest_every_command", digest_every_command),
	SWITCH("close_on_denial", close_on_denial),
	SIZED("challenge", challenge, TYPE_TEXT, SIM_CHALLENGE_LEN, SIM_CHALLENGE_LEN),
	TIME("idle_cut", idle_cut),
	CHOICE("second_connection", second_connection, "reset replace allow"),
	SWITCH("bridge", bridge),
	SWITCH("telnet", telnet),
	TEXT("banner", banner),
	SIZED("pjlink_class", pjlink.class, TYPE_NUMBER, 1, 2),
	CHOICE("pjlink_auth", pjlink.auth, "auto none md5 sha256 sha256_only"),
	SIZED("pjlink_random", pjlink.random, TYPE_BYTES, SIM_RANDOM_LEN, SIM_RANDOM_LEN),
	SWITCH("pjlink_digest_every_command", pjlink.digest_every_command),
	TIME("pjlink_denial_delay", pjlink.denial_delay),
	CHOICE("pjlink_warmup", pjlink.warmup, "refuse silent on off report"),
	TEXT("pjlink_inputs", pjlink.inputs),
	TEXT("pjlink_name", pjlink.name),
	TEXT("pjlink_manufacturer", pjlink.manufacturer),
	TEXT("pjlink_product", pjlink.product),
	TEXT("pjlink_info", pjlink.info),
	TEXT("pjlink_serial", pjlink.serial),
	TEXT("pjlink_resolution", pjlink.resolution),
	TEXT("pjlink_errors", pjlink.errors),
	SIZED("pjlink_lamps", pjlink.lamps, TYPE_NUMBER, 1, 8),
	TEXT("pjlink_notify", pjlink.notify),
	CHOICE("pjlink_case", pjlink.lower_case, "upper lower"),
	CHOICE("pjlink_ending", pjlink.ending, "cr crlf nul"),
	CHOICE("pjlink_stray", pjlink.stray, "none before after both"),
	SWITCH("pjlink_class_text", pjlink.class_text),
	TEXT("pjlink_unsupported", pjlink.unsupported),
	TEXT("pjlink_broken", pjlink.broken),
	CHOICE("pjlink_standby_inputs", pjlink.standby_inputs, "refuse answer"),
	CHOICE("pjlink_avmt", pjlink.joint_avmt, "separate joint"),
	SWITCH("pjlink_one_command", pjlink.one_command),
};

/* Every setting, in the order in which they are printed; list_settings() fills it once. */
static struct sim_setting all_settings[1 + ARRAY_SIZE(common) + SIM_MAX_OPTIONS];
static int setting_count, option_count;

static void add_options(const struct sim_option *option)
{
	for (; option && option->name; option++) {
		if (sim_find_setting(option->name))
			continue;
		assert(option_count < SIM_MAX_OPTIONS);
		all_settings[setting_count++] = (struct sim_setting){
			option->name, AT(option) + option_count * sizeof(int),
			option->choices ? TYPE_CHOICE : TYPE_NUMBER,
			option->choices, option->min, option->max,
		};
		defaults.option[option_count++] = option->start;
	}
}

static void list_settings(void)
{
	all_settings[setting_count++] =
		(struct sim_setting)CHOICE("model", model, sim_model_names());
	for (size_t i = 0; i < ARRAY_SIZE(common); i++) {
		if (common[i].name)
			all_settings[setting_count++] = common[i];
		else
			for (int model = 0; sim_model_at(model); model++)
				add_options(sim_model_at(model)->family->options);
	}
}

void sim_default_settings(struct sim_settings *settings, int model)
{
	const struct sim_family *family = sim_model_at(model)->family;
	struct sim_text error = { 0 };
	struct sim_words words;

	if (!setting_count)
		list_settings();
	*settings = defaults;
	settings->model = model;
	settings->baud = family->baud;
	settings->gap = family->gap;

	for (const char *const *pair = family->defaults; pair && *pair; pair++) {
		const struct sim_setting *setting;

		sim_split(*pair, &words);
		setting = sim_find_setting(strsep(words.word, "="));
		sim_parse_setting(settings, setting, *words.word, &error);
	}
	assert(!error.len);
}

static bool same_value(const struct sim_setting *setting, const struct sim_settings *a,
		       const struct sim_settings *b)
{
	struct sim_text first = { 0 }, second = { 0 };
	bool same;

	sim_print_setting(a, setting, &first);
	sim_print_setting(b, setting, &second);
	same = !strcmp(sim_string(&first), sim_string(&second));
	sim_text_free(&first);
	sim_text_free(&second);
	return same;
}

/* After a change of model: each setting that had the old model's default gets the new one's. */
void sim_change_defaults(struct sim_settings *settings, int old_model)
{
	struct sim_text value = { 0 }, error = { 0 };
	struct sim_settings before, after;

	sim_default_settings(&before, old_model);
	sim_default_settings(&after, settings->model);
	for (int i = 0; i < setting_count; i++) {
		const struct sim_setting *setting = &all_settings[i];

		if (same_value(setting, &before, &after) || !same_value(setting, &before, settings))
			continue;
		sim_truncate(&value, 0);
		sim_print_setting(&after, setting, &value);
		sim_parse_setting(settings, setting, sim_string(&value), &error);
	}
	assert(!error.len);
	sim_text_free(&value);
}

const struct sim_setting *sim_find_setting(const char *name)
{
	for (int i = 0; i < setting_count; i++)
		if (*all_settings[i].name == *name && !strcmp(all_settings[i].name, name))
			return &all_settings[i];
	return NULL;
}

/* The value of a family's option: its number, or the position of its choice. */
int sim_option(const struct sim_display *display, const char *name)
{
	size_t index = (sim_find_setting(name)->offset - AT(option)) / sizeof(int);

	return display->state.settings.option[index];
}

static bool parse_seed(const char *word, uint64_t *seed)
{
	char *end;

	errno = 0;
	*seed = strtoull(word, &end, 0);
	return isdigit((uint8_t)*word) && !*end && !errno;
}

bool sim_parse_range(const char *word, struct sim_range *range, struct sim_text *error)
{
	const char *dots = strstr(word, "..");
	char min[SIM_LINE_MAX];

	snprintf(min, sizeof(min), "%.*s", dots ? (int)(dots - word) : 0, word);
	return (dots && sim_parse_int(min, INT16_MIN, INT16_MAX, &range->min) &&
		sim_parse_int(dots + 2, range->min, INT16_MAX, &range->max)) ||
	       sim_fail(error, "a range is MIN..MAX, in 16 signed bits");
}

static bool parse_span(char *word, struct sim_span *span)
{
	char *dots = strstr(word, "..");

	if (dots)
		*dots = '\0';
	return sim_parse_time(word, &span->shortest) &&
	       sim_parse_time(dots ? dots + 2 : word, &span->longest) &&
	       span->shortest <= span->longest;
}

/* "none" is the empty list. */
static bool parse_delays(const char *word, struct sim_delays *delays)
{
	char copy[SIM_LINE_MAX], *rest = copy;

	*delays = (struct sim_delays){ 0 };
	if (!strcmp(word, "none"))
		return true;
	snprintf(copy, sizeof(copy), "%s", word);
	while (rest)
		if (delays->count == SIM_DELAYS_MAX ||
		    !parse_span(strsep(&rest, ","), &delays->span[delays->count++]))
			return false;
	return true;
}

/* "none" is no address. */
bool sim_parse_mac(const char *word, struct sim_bytes *mac, struct sim_text *error)
{
	*mac = (struct sim_bytes){ 0 };
	if (!strcmp(word, "none"))
		return true;
	for (; mac->len < SIM_MAC_LEN; word += strlen("00:")) {
		if (!isxdigit((uint8_t)word[0]) || !isxdigit((uint8_t)word[1]) ||
		    word[2] != (mac->len < SIM_MAC_LEN - 1 ? ':' : '\0'))
			return sim_fail(error, "a MAC address is like 02:00:00:00:00:01");
		mac->data[mac->len++] = (uint8_t)strtoul(word, NULL, 16);
	}
	return true;
}

static bool length_fits(const struct sim_setting *setting, int len)
{
	return !len || (len >= setting->min && len <= setting->max);
}

bool sim_parse_setting(struct sim_settings *settings, const struct sim_setting *setting,
		       const char *word, struct sim_text *error)
{
	void *member = (char *)settings + setting->offset;
	const char *name = setting->name;
	struct sim_bytes *bytes = member;
	int len;

	switch (setting->type) {
	case TYPE_CHOICE:
		*(int *)member = sim_list_index(setting->choices, word);
		return *(int *)member >= 0 ||
		       sim_fail(error, "%s takes one of: %s", name, setting->choices);
	case TYPE_NUMBER:
		return sim_parse_int(word, setting->min, setting->max, member) ||
		       sim_fail(error, "%s takes %d..%d", name, setting->min, setting->max);
	case TYPE_SEED:
		return parse_seed(word, member) || sim_fail(error, "%s takes a number", name);
	case TYPE_TIME:
		return sim_parse_time(word, member) ||
		       sim_fail(error, "%s takes a time such as 0, 250ms or 3s", name);
	case TYPE_DELAYS:
		return parse_delays(word, member) ||
		       sim_fail(error, "%s takes up to %d times or spans, such as 250ms,0..3s",
				name, SIM_DELAYS_MAX);
	case TYPE_RANGE:
		return sim_parse_range(word, member, error);
	case TYPE_BYTES:
		len = strcmp(word, "none") ? sim_parse_hex(word, bytes->data, SIM_NOISE_MAX) : 0;
		bytes->len = (uint8_t)len;
		return length_fits(setting, len) ||
		       sim_fail(error, "%s takes %d..%d bytes in hex, or none", name,
				setting->min, setting->max);
	case TYPE_MAC:
		return sim_parse_mac(word, member, error);
	case TYPE_TEXT:
		len = (int)strlen(word);
		if (!length_fits(setting, len))
			return sim_fail(error, "%s takes %d..%d bytes of text, or nothing", name,
					setting->min, setting->max);
		memcpy(member, word, len + 1);
		break;
	}
	return true;
}

static void print_delays(const struct sim_delays *delays, struct sim_text *out)
{
	if (!delays->count)
		sim_print(out, "none");
	for (int i = 0; i < delays->count; i++) {
		const struct sim_span *span = &delays->span[i];

		sim_print(out, "%s", i ? "," : "");
		sim_print_time(out, span->shortest);
		if (span->longest != span->shortest) {
			sim_print(out, "..");
			sim_print_time(out, span->longest);
		}
	}
}

static void print_choice(const char *list, int index, struct sim_text *out)
{
	while (index--)
		list += strcspn(list, " ") + 1;
	sim_append(out, list, strcspn(list, " "));
}

void sim_print_setting(const struct sim_settings *settings, const struct sim_setting *setting,
		       struct sim_text *out)
{
	const void *member = (const char *)settings + setting->offset;
	const struct sim_bytes *bytes = member;
	const struct sim_range *range = member;

	switch (setting->type) {
	case TYPE_CHOICE:
		print_choice(setting->choices, *(const int *)member, out);
		break;
	case TYPE_NUMBER:
		sim_print(out, "%d", *(const int *)member);
		break;
	case TYPE_SEED:
		sim_print(out, "%" PRIu64, *(const uint64_t *)member);
		break;
	case TYPE_TIME:
		sim_print_time(out, *(const uint64_t *)member);
		break;
	case TYPE_DELAYS:
		print_delays(member, out);
		break;
	case TYPE_RANGE:
		sim_print(out, "%d..%d", range->min, range->max);
		break;
	case TYPE_BYTES:
	case TYPE_MAC:
		sim_print_hex(out, bytes->data, bytes->len, setting->type == TYPE_MAC ? ":" : "");
		if (!bytes->len)
			sim_print(out, "none");
		break;
	case TYPE_TEXT:
		sim_print_escaped(out, member, strlen(member));
		break;
	}
}

void sim_print_settings(const struct sim_settings *settings, struct sim_text *out)
{
	for (int i = 0; i < setting_count; i++) {
		sim_print(out, "%s=", all_settings[i].name);
		sim_print_setting(settings, &all_settings[i], out);
		sim_print(out, "\n");
	}
}
