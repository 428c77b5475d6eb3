// SPDX-License-Identifier: GPL-2.0-only
/*
 * Philips's SICP. The size counts every byte, and the check is the XOR of all
 * before it. Some displays have no group byte:
 *
 *   size  ID  group  code  data...  check
 *
 * A get is answered under its own code, and all else under code 00.
 */
#include <string.h>

#include "signage.h"

#define ID_AT		1
#define GROUP_AT	2
#define SIZE_MIN	4
#define SIZE_LIMIT	41
#define TEXT_MAX	36
#define ID_ALL		0

#define STATUS		0x00
#define ACK		0x06
#define NACK		0x15
#define NAV		0x18

#define HOURS		0x0f
#define TEMPERATURE	0x2f
#define SET_TILING	0x22
#define SET_PICTURE	0x32
#define SET_VOLUME	0x44
#define MODEL		0xa1
#define PLATFORM	0xa2
#define SET_INPUT	0xac
#define GET_INPUT	0xad

#define INPUT_LEN	4
#define INPUT_MARK	0xfd
#define VOLUME_MAX	100
#define KEEP_SWITCH	0x02
#define KEEP_LEVEL	0xff
#define SECOND_USER	0x12	/* a colour temperature */
#define SHARED_MAX	7

enum { GROUP_NEEDED, GROUP_ABSENT, GROUP_ABSENT_NACK, GROUP_OPTIONAL };
enum { INPUT_STANDARD, INPUT_MARKED, INPUT_OLD };

static const struct sim_option options[] = {
	{ "philips_group_byte", "needed absent absent_nack optional" },
	{ "philips_group", .start = 1, .max = 254 },
	{ "philips_reply_group", "own request" },
	{ "philips_refusal", "nav nack" },
	{ "philips_volume_bytes", .start = 2, .min = 1, .max = 2 },
	{ "philips_input", "standard fd old" },
	{ "philips_ff_keeps", "off on" },
	{ "philips_sensors", .start = 2, .min = 1, .max = 2 },
	{ }
};

/* The frames that carry several controls, a byte for each. The get's code is the set's plus 1. */
static const struct shared {
	int set;
	const char *controls[SHARED_MAX];
	size_t count;
} shared_frames[] = {
	{ SET_PICTURE, { "brightness", "color", "contrast", "sharpness", "tint",
			 "picture_brightness", "gamma" }, 7 },
	{ SET_VOLUME, { "volume", "line_out_volume" }, 2 },
	{ SET_TILING, { "tile", "tile_compensation", "tile_position", "tile_layout" }, 4 },
};

/* The older numbering of inputs, in two bytes */
static const struct {
	const char *label;
	int code;
} old_inputs[] = {
	{ "vga", 0x0500 }, { "displayport1", 0x0701 }, { "hdmi1", 0x0900 }, { "dvi", 0x0901 },
};

struct message {
	bool grouped;
	int code;
	const uint8_t *data;
	size_t len;
};

static uint8_t check_of(const uint8_t *frame, size_t len)
{
	uint8_t check = 0;

	while (len--)
		check ^= *frame++;
	return check;
}

static enum sim_shape scan(const uint8_t *bytes, size_t len)
{
	if (*bytes < SIZE_MIN || *bytes > SIZE_LIMIT || len > *bytes)
		return SIM_NO_FRAME;
	if (len < *bytes)
		return SIM_PARTIAL;
	return check_of(bytes, len) ? SIM_DAMAGED : SIM_WHOLE;
}

/* No request has code 00, so a zero after the ID tells the two forms apart. */
static struct message parse(const struct sim_display *display, const struct sim_request *request)
{
	int form = sim_option(display, "philips_group_byte");
	bool grouped = request->len > SIZE_MIN &&
		       (form == GROUP_NEEDED || (form == GROUP_OPTIONAL && !request->bytes[GROUP_AT]));
	const uint8_t *code = request->bytes + GROUP_AT + grouped;

	return (struct message){ grouped, *code, code + 1, request->len - SIZE_MIN - grouped };
}

static enum sim_audience audience(const struct sim_display *display,
				  const struct sim_request *request)
{
	int id = request->bytes[ID_AT], group = request->bytes[GROUP_AT];
	int form = sim_option(display, "philips_group_byte");

	if (form == GROUP_NEEDED && request->len == SIZE_MIN)
		return SIM_FOR_ANOTHER;
	if (form == GROUP_NEEDED && group)
		return group == sim_option(display, "philips_group") ? SIM_FOR_ALL : SIM_FOR_ANOTHER;
	if (form == GROUP_ABSENT && !group)
		return SIM_FOR_ANOTHER;
	if (id == ID_ALL)
		return SIM_FOR_ALL;
	return id == display->state.settings.id ? SIM_FOR_IT : SIM_FOR_ANOTHER;
}

static const struct shared *shared_frame(int set)
{
	for (size_t i = 0; i < ARRAY_SIZE(shared_frames); i++)
		if (shared_frames[i].set == set)
			return &shared_frames[i];
	return NULL;
}

static bool has_selector(int code)
{
	return code == HOURS || code == MODEL || code == PLATFORM;
}

/* The table's frames have a group byte. A selector becomes the high byte of the command. */
static int command_of(const struct sim_row *row)
{
	const uint8_t *code = row->frame.bytes + GROUP_AT + 1;

	return has_selector(*code) ? code[1] << 8 | *code : *code;
}

/* Of the choices in shared frames, only these two are not in the first byte. */
static int code_of(const struct sim_row *row)
{
	const uint8_t *code = row->frame.bytes + GROUP_AT + 1;

	if (*code == SET_PICTURE)
		return code[SHARED_MAX];
	/* tile_compensation's rows leave the tile off, and tile's leave the compensation off. */
	return *code == SET_TILING ? code[1] | code[2] : code[1];
}

/* How many bytes a get of @shared returns, before extra_bytes and most_bytes. */
static size_t control_count(const struct sim_display *display, const struct shared *shared)
{
	return shared->set == SET_VOLUME ? (size_t)sim_option(display, "philips_volume_bytes") :
					   shared->count;
}

static bool keeps(const struct sim_display *display, int set, size_t index, uint8_t byte)
{
	if (set == SET_VOLUME)
		return byte > VOLUME_MAX;
	if (set == SET_TILING)
		return byte == (index < 2 ? KEEP_SWITCH : 0);
	return byte == KEEP_LEVEL && sim_option(display, "philips_ff_keeps");
}

/* What the byte at @index of a shared frame makes of its control. */
static int new_value(const struct sim_display *display, const struct message *message, size_t index)
{
	int control = sim_named(display, shared_frame(message->code)->controls[index]);
	const struct sim_level *level = &display->state.level[control];

	if (index >= message->len || index >= control_count(display, shared_frame(message->code)) ||
	    keeps(display, message->code, index, message->data[index]))
		return level->value;
	return level->min < 0 ? (int8_t)message->data[index] : message->data[index];
}

/* A set of a shared frame is logged under the first control that it changes. */
static void decode_shared(struct sim_exchange *exchange, const struct message *message)
{
	const struct shared *shared = shared_frame(message->code);
	const struct sim_display *display = exchange->display;
	size_t changed = 0;

	for (size_t i = shared->count; i--;)
		if (new_value(display, message, i) != sim_value(display, shared->controls[i]))
			changed = i;
	sim_decode_as(exchange, shared->controls[changed], shared->controls[changed], SIM_OP_SET);
	exchange->frame.label = NULL;
	exchange->frame.value = new_value(display, message, changed);
}

static void decode_input(struct sim_exchange *exchange, const struct message *message)
{
	bool old = sim_option(exchange->display, "philips_input") == INPUT_OLD;
	int code = !old && message->len == INPUT_LEN ? message->data[0] : -1;

	for (size_t i = 0; old && message->len == 2 && i < ARRAY_SIZE(old_inputs); i++)
		if (old_inputs[i].code == (message->data[0] << 8 | message->data[1]))
			code = sim_code_of(exchange->display, "input", old_inputs[i].label);
	sim_decode_set(exchange, SET_INPUT, code);
}

static void decode_selector(struct sim_exchange *exchange, int code, int selector)
{
	if (sim_decode_get(exchange, selector << 8 | code))
		return;
	if (code == MODEL && selector <= 3)
		sim_decode_as(exchange, "build", "software_version", SIM_OP_GET);
	else if (code == PLATFORM && selector <= 2)
		sim_decode_as(exchange, "platform", "sicp_version", SIM_OP_GET);
}

static void decode(struct sim_exchange *exchange)
{
	struct message message = parse(exchange->display, exchange->request);

	if (has_selector(message.code) && message.len == 1)
		decode_selector(exchange, message.code, message.data[0]);
	else if (has_selector(message.code))
		return;
	else if (!message.len)
		sim_decode_get(exchange, message.code);
	else if (shared_frame(message.code))
		decode_shared(exchange, &message);
	else if (message.code == SET_INPUT)
		decode_input(exchange, &message);
	else if (message.len == 1)
		sim_decode_set(exchange, message.code, message.data[0]);
}

static void add_input(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	int style = sim_option(display, "philips_input"), old = 0;

	if (style == INPUT_OLD) {
		for (size_t i = 0; i < ARRAY_SIZE(old_inputs); i++)
			if (sim_is(display, "input", old_inputs[i].label))
				old = old_inputs[i].code;
		sim_add_number(exchange, old, 2);
		return;
	}
	if (style == INPUT_MARKED)
		sim_add_number(exchange, INPUT_MARK, 1);
	sim_add_number(exchange, sim_report(display, "input"), 1);
	if (style != INPUT_MARKED)
		sim_add_number(exchange, 0, 1);
	sim_add_number(exchange, 0x0100, 2);
}

/* The setting philips_platform holds the platform's name and then its version. */
static void add_text(struct sim_exchange *exchange, const struct message *message)
{
	const char *platform = sim_signage(exchange->display)->platform;
	size_t name_len = strcspn(platform, " ");

	if (exchange->row) {
		sim_add_text(exchange, sim_report_text(exchange->display, exchange->frame.control));
	} else if (message->code == MODEL) {
		sim_add_text(exchange, message->data[0] == 2 ? "Jan 01 2020" : "FB03.01");
	} else if (message->data[0] == 1) {
		sim_add_text(exchange, platform);
		exchange->data_len = name_len;
	} else {
		sim_add_text(exchange, platform + name_len + !!platform[name_len]);
	}
	exchange->data_len = sim_earlier(exchange->data_len, TEXT_MAX);
}

static void get(struct sim_exchange *exchange, const struct message *message)
{
	const struct shared *shared = shared_frame(message->code - 1);
	const struct sim_display *display = exchange->display;

	if (sim_control(display, exchange->control)->kind == SIM_TEXT) {
		add_text(exchange, message);
		return;
	}
	if (shared)
		for (size_t i = 0; i < control_count(display, shared); i++)
			sim_add_number(exchange, sim_report(display, shared->controls[i]), 1);
	else if (message->code == GET_INPUT)
		add_input(exchange);
	else
		sim_add_number(exchange, sim_report(display, exchange->frame.control),
			       message->code == HOURS ? 2 : 1);
	/* The second sensor is a little warmer, so that a test can tell them apart. */
	if (message->code == TEMPERATURE && sim_option(display, "philips_sensors") == 2)
		sim_add_number(exchange, sim_value(display, "temperature") + 3, 1);
	sim_resize_data(exchange);
}

/* The frame must be as long as a get's reply, and one bad value refuses it all. */
static enum sim_outcome set_shared(struct sim_display *display, const struct message *message)
{
	const struct shared *shared = shared_frame(message->code);

	if (message->len != sim_resized(display, control_count(display, shared)))
		return SIM_REFUSED;
	for (size_t i = 0; i < shared->count; i++) {
		int control = sim_named(display, shared->controls[i]);
		int value = new_value(display, message, i);

		if (value != sim_read(display, control) && !sim_takes(display, control, value))
			return SIM_REFUSED;
	}
	for (size_t i = 0; i < shared->count; i++)
		sim_choose(display, sim_named(display, shared->controls[i]),
			   new_value(display, message, i));
	return SIM_DONE;
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	struct message message = parse(exchange->display, exchange->request);
	enum sim_outcome outcome = sim_admit(exchange);

	if (outcome != SIM_DONE)
		return outcome;
	if (exchange->frame.operation == SIM_OP_GET)
		get(exchange, &message);
	else if (shared_frame(message.code))
		return set_shared(exchange->display, &message);
	else if (sim_concerns(exchange, "color_temperature") && exchange->frame.value == SECOND_USER)
		sim_choose(exchange->display, exchange->control, SECOND_USER);
	else
		return sim_signage_obey(exchange);
	return SIM_DONE;
}

static uint8_t status_of(const struct sim_exchange *exchange)
{
	enum sim_outcome outcome = exchange->frame.outcome;

	if (sim_acknowledges(exchange))
		return ACK;
	if (outcome == SIM_NAK || (outcome == SIM_UNDEFINED && !exchange->request->damaged))
		return NACK;
	return sim_option(exchange->display, "philips_refusal") ? NACK : NAV;
}

static void encode(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	struct message message = parse(display, exchange->request);
	uint8_t group = sim_option(display, "philips_reply_group") ?
				exchange->request->bytes[GROUP_AT] : sim_option(display, "philips_group");
	struct sim_output frame = { 0 };
	uint8_t check;

	sim_put(&frame, (uint8_t []){ 0, exchange->id, group }, GROUP_AT + message.grouped);
	if (sim_acknowledges(exchange) && exchange->frame.operation == SIM_OP_GET) {
		sim_put(&frame, (uint8_t []){ message.code }, 1);
		sim_put(&frame, exchange->data, exchange->data_len);
	} else {
		sim_put(&frame, (uint8_t []){ STATUS, status_of(exchange) }, 2);
	}
	frame.bytes[0] = frame.len + 1;
	check = check_of(frame.bytes, frame.len);
	sim_put(&frame, &check, 1);
	sim_signage_reply(exchange, frame.bytes, frame.len);
}

static bool saves_power(const struct sim_display *display)
{
	return !sim_is(display, "standby_mode", "network") &&
	       !sim_is(display, "power_save_mode", "mode3 mode4");
}

static bool ignores_wake(const struct sim_display *display)
{
	return !sim_is(display, "standby_mode", "wake-on-lan on");
}

static const char *const defaults[] = {
	SIM_SIGNAGE_DEFAULTS, "id=1", "bad_checksum=refuse", "product=55BDL4050D",
	"serial_number=AU1A2012345678", "software_version=V1.105", "sicp_version=2.03",
	"philips_platform=\"Dragon 1.0\"", NULL
};

static const char *const start_values[] = {
	"input=hdmi1", "gamma=2.2", "standby_mode=network", "tile_position=1", "tile_layout=1",
	NULL
};

static const struct sim_family philips = {
	SIM_SIGNAGE_FAMILY,
	.options = options,
	.defaults = defaults,
	.min_id = 1,
	.max_id = 255,
	.code = code_of,
	.decode = decode,
	.execute = execute,
	.encode = encode,
	.saves_power = saves_power,
	.ignores_wake = ignores_wake,
	.scan = scan,
	.audience = audience,
	.command = command_of,
};

const struct sim_model sim_philips_models[] = {
	{ "philips-sicp", &philips, "philips-sicp", .start = start_values },
	{ }
};
