// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Maxell's frames:
 *
 *   0              5     7        9      11
 *   BE EF 03 06 00 | CRC | action | type | setting code     (words low byte first)
 *
 * A reply is 06 (done), 15 (not understood), or 1C (refused), 1D (a reading) or
 * 1F (busy, on the network only) followed by a word.
 */
#include <string.h>

#include "sim/line/port.h"

#define FRAME_LEN	13
#define CRC_AT		5
#define ACTION_AT	7
#define TYPE_AT		9
#define CODE_AT		11

#define TYPE_VOLUMES	0x2060	/* plus the code of an input */
#define STANDBY_SAVING	1

#define REPLY_ACK	0x06
#define REPLY_NAK	0x15
#define REPLY_ERROR	0x1c
#define REPLY_DATA	0x1d
#define REPLY_NETWORK	0x1f
#define REASON_BUSY	0x01	/* assumed: the manual allows any but 04 */

/* The use of state.memory[]: numbered slots, then a picture for each input and mode. */
#define PICTURE_SLOTS	0
#define SETUP_SLOTS	4
#define LENS_SLOTS	8
#define PICTURES	11
#define INPUTS		9	/* the table's first, and one for all others */
#define PICTURE_MODES	10	/* likewise */

enum { UNDEFINED_NAK, UNDEFINED_REFUSE, UNDEFINED_SILENT };
enum { HOURS_SPLIT, HOURS_WIDE, HOURS_LOW_ONLY };

static const struct sim_option options[] = {
	{ "at_limit", "ack refuse" },
	{ "absolute_sets", "undefined accept" },
	{ "relative", "off on" },
	{ "undefined_reply", "nak refuse silent" },
	{ "side_effects", "off on", .start = true },
	{ "hours_encoding", "split wide low_only" },
	{ }
};

static const char *const picture_levels[] = {
	"brightness", "contrast", "color", "tint", "sharpness", NULL
};

static const char *const setup_levels[] = { "keystone_v", "keystone_h", "digital_zoom", NULL };

static const char *const lens_levels[] = { "zoom", "lens_shift_v", "lens_shift_h", NULL };

static const uint8_t header[] = { 0xbe, 0xef, 0x03, 0x06, 0x00 };

static const enum sim_operation actions[] = {
	[1] = SIM_OP_SET,
	[2] = SIM_OP_GET,
	[4] = SIM_OP_INCREMENT,
	[5] = SIM_OP_DECREMENT,
	[6] = SIM_OP_EXECUTE,
};

static int word_at(const uint8_t *bytes, int at)
{
	return bytes[at] | bytes[at + 1] << 8;
}

static int code_of(const struct sim_row *row)
{
	return word_at(row->frame.bytes, CODE_AT);
}

/* CRC-16/MODBUS of the frame with its CRC field zero, sent high byte first. */
bool sim_maxell_crc_matches(const uint8_t *frame, size_t len)
{
	unsigned int crc = 0xffff;

	for (size_t i = 0; i < len; i++) {
		if (i != CRC_AT && i != CRC_AT + 1)
			crc ^= frame[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
	}
	return frame[CRC_AT] == crc >> 8 && frame[CRC_AT + 1] == (crc & 0xff);
}

/* The control that a get of @type reads, or @otherwise if the table has no such get. */
static int control_of_type(const struct sim_table *table, int type, int otherwise)
{
	for (const struct sim_row *row = table->rows; row < table->rows + table->row_count; row++)
		if (row->operation == SIM_OP_GET && word_at(row->frame.bytes, TYPE_AT) == type)
			return row->control;
	return otherwise;
}

static void receive(struct sim_port *port, uint8_t byte)
{
	if (!port->incoming.len && byte != header[0]) {
		sim_stray(port, byte);
		return;
	}
	sim_collect(port, byte);
	if (port->incoming.len >= FRAME_LEN)
		sim_submit(port);
}

/* A well-formed frame that the manual lacks, but that this unit may take. */
static void decode_unlisted(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	const uint8_t *bytes = exchange->request->bytes;
	int unlisted = sim_named(display, "unlisted");
	int control = control_of_type(display->state.table, word_at(bytes, TYPE_AT), unlisted);
	enum sim_kind kind = sim_control(display, control)->kind;
	size_t action = word_at(bytes, ACTION_AT);
	enum sim_operation operation;
	bool defined;

	if (action >= ARRAY_SIZE(actions) || memcmp(bytes, header, sizeof(header)) != 0 ||
	    !sim_maxell_crc_matches(bytes, FRAME_LEN))
		return;
	operation = actions[action];

	if (control == unlisted)
		defined = sim_option(display, "relative") && operation != SIM_OP_UNDEFINED;
	else if (kind == SIM_LEVEL)
		defined = sim_option(display, "absolute_sets") && operation == SIM_OP_SET;
	else
		defined = sim_option(display, "relative") && operation == SIM_OP_SET &&
			  kind == SIM_CHOICE;
	if (!defined)
		return;

	exchange->control = control;
	exchange->frame.control = sim_control(display, control)->name;
	exchange->frame.operation = operation;
	exchange->frame.label = NULL;
	exchange->frame.value = word_at(bytes, CODE_AT);
	if (kind == SIM_LEVEL)
		exchange->frame.value = (int16_t)exchange->frame.value;
}

static void decode(struct sim_exchange *exchange)
{
	const struct sim_request *request = exchange->request;
	const struct sim_row *row;

	if (request->len != FRAME_LEN)
		return;
	row = sim_row_by_frame(exchange->display->state.table, request->bytes, FRAME_LEN);
	if (row)
		sim_decoded(exchange, row);
	else
		decode_unlisted(exchange);
}

static enum sim_outcome get(struct sim_exchange *exchange)
{
	int value = sim_code(exchange->display, exchange->control);

	if (sim_control(exchange->display, exchange->control)->kind == SIM_HOURS) {
		int encoding = sim_option(exchange->display, "hours_encoding");
		bool high = !strcmp(exchange->frame.label, "high");

		if (high && encoding == HOURS_LOW_ONLY)
			return SIM_REFUSED;
		if (high)
			value >>= 8;
		else if (encoding == HOURS_SPLIT)
			value &= 0xff;
	}
	exchange->reading = value;
	return SIM_DONE;
}

static enum sim_outcome execute(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	const struct sim_settings *settings = &display->state.settings;
	bool power = sim_control(display, exchange->control)->kind == SIM_POWER;
	bool question = exchange->frame.operation == SIM_OP_GET;

	if (display->state.power == SIM_WARMING) {
		if (power && question)
			return sim_warmup_reading(display, settings->warmup_mode,
						  &exchange->reading);
		return settings->warmup_mode == SIM_WARM_SILENT ? SIM_UNHEARD : SIM_REFUSED;
	}
	if (display->state.power == SIM_ON || power ||
	    (question && settings->standby_replies == SIM_STANDBY_ANSWER))
		return question ? get(exchange) : sim_obey(exchange);
	return settings->standby_replies >= SIM_STANDBY_SILENT ? SIM_UNHEARD : SIM_REFUSED;
}

static void reply_byte(struct sim_exchange *exchange, uint8_t code)
{
	sim_put(&exchange->reply, &code, 1);
}

static void reply_word(struct sim_exchange *exchange, uint8_t code, int word)
{
	sim_put(&exchange->reply, (uint8_t []){ code, word & 0xff, (word >> 8) & 0xff }, 3);
}

static void encode(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	enum sim_outcome outcome = exchange->frame.outcome;
	int undefined = outcome == SIM_UNDEFINED ? sim_option(display, "undefined_reply") : -1;

	if (undefined == UNDEFINED_SILENT)
		return;
	if (outcome == SIM_NAK || undefined == UNDEFINED_NAK)
		reply_byte(exchange, REPLY_NAK);
	else if (outcome == SIM_BUSY && exchange->port->protocol->network)
		reply_word(exchange, REPLY_NETWORK, REASON_BUSY);
	else if (outcome == SIM_DONE && exchange->frame.operation == SIM_OP_GET)
		reply_word(exchange, REPLY_DATA, exchange->reading);
	else if (outcome == SIM_DONE || outcome == SIM_IGNORED ||
		 (outcome == SIM_AT_LIMIT && !sim_option(display, "at_limit")))
		reply_byte(exchange, REPLY_ACK);
	else
		reply_word(exchange, REPLY_ERROR, 0);
}

/* "volume" is the volume of the present input. A lens's position follows its motor in the table. */
static int resolve(const struct sim_display *display, int control)
{
	const char *name = sim_control(display, control)->name;
	const char *suffix = strrchr(name, '_');
	int input;

	if (suffix && !strcmp(suffix, "_position"))
		return control - 1;
	if (*name != 'v' || strcmp(name, "volume") != 0)
		return control;
	input = sim_value(display, "input");
	if (input > 0x0f)
		return control;
	return control_of_type(display->state.table, TYPE_VOLUMES + input, control);
}

static void store(struct sim_display *display, const char *const *names, int index)
{
	struct sim_memory *memory = &display->state.memory[index];

	for (int i = 0; names[i]; i++)
		memory->value[i] = (int16_t)sim_value(display, names[i]);
	memory->written = true;
}

/* A memory that was never written holds levels @offset from those after a reset. */
static void recall(struct sim_display *display, const char *const *names, int index, int offset)
{
	const struct sim_memory *memory = &display->state.memory[index];

	for (int i = 0; names[i]; i++) {
		struct sim_level *level = sim_level(display, sim_named(display, names[i]));

		sim_set_level(level, memory->written ? memory->value[i] : level->landing + offset);
	}
}

/* Where a choice's value stands in the table; @count - 1 if it is later, or unlisted. */
static int position(const struct sim_display *display, const char *name, int count)
{
	int control = sim_named(display, name);
	const struct sim_row *row = sim_chosen_row(display, control);

	return (int)sim_earlier(row ? row - sim_control(display, control)->rows : count, count - 1);
}

/* The memory of the present input and picture mode, and its @offset for recall(). */
static int present_picture(const struct sim_display *display, int *offset)
{
	int input = position(display, "input", INPUTS);
	int mode = position(display, "picture_mode", PICTURE_MODES);

	*offset = input - 2 * mode;
	return PICTURES + input * PICTURE_MODES + mode;
}

/* Each input and picture mode has its own picture levels, and a new input ends av_mute. */
static void choose(struct sim_display *display, int control, int code)
{
	const char *name = sim_control(display, control)->name;
	struct sim_level *level = sim_level(display, control);
	bool input = !strcmp(name, "input");
	int picture, offset;

	if ((!input && strcmp(name, "picture_mode") != 0) || !sim_option(display, "side_effects")) {
		level->value = code;
		return;
	}

	store(display, picture_levels, present_picture(display, &offset));
	level->value = code;
	picture = present_picture(display, &offset);
	recall(display, picture_levels, picture, offset);
	if (input)
		sim_level(display, sim_named(display, "av_mute"))->value = 0;
}

/* In the table, a reset follows the control that it resets; a fit_ reset, a run of them. */
static void reset_preceding(struct sim_display *display, int control)
{
	bool group = sim_after(sim_control(display, control)->name, "fit_");

	do {
		struct sim_level *level = sim_level(display, --control);
		bool hours = sim_control(display, control)->kind == SIM_HOURS;

		sim_set_level(level, hours ? 0 : level->landing);
	} while (group && sim_control(display, control - 1)->kind == SIM_LEVEL);
}

/* Loading a memory that is empty leaves the lens where it is. */
static void move_lens(struct sim_display *display, const char *action)
{
	int index = LENS_SLOTS + sim_value(display, "lens_memory_index") % (PICTURES - LENS_SLOTS);

	if (!strcmp(action, "memory_save")) {
		store(display, lens_levels, index);
	} else if (!strcmp(action, "memory_clear")) {
		display->state.memory[index].written = false;
	} else if (!strcmp(action, "shift_center")) {
		for (const char *const *name = lens_levels + 1; *name; name++) {
			struct sim_level *level = sim_level(display, sim_named(display, *name));

			sim_set_level(level, level->landing);
		}
	} else if (display->state.memory[index].written) {
		recall(display, lens_levels, index, 0);
	}
}

static void swap_pictures(struct sim_display *display)
{
	struct sim_level *left = sim_level(display, sim_named(display, "pbyp_left_input"));
	struct sim_level *right = sim_level(display, sim_named(display, "pbyp_right_input"));
	int input = left->value;

	left->value = right->value;
	right->value = input;
}

static void act(struct sim_display *display, const struct sim_row *row)
{
	const char *name = sim_control(display, row->control)->name;
	int slot = row->label[0] - '1';

	if (strstr(name, "_reset"))
		reset_preceding(display, row->control);
	else if (sim_after(name, "lens_"))
		move_lens(display, sim_after(name, "lens_"));
	else if (!strcmp(name, "pbyp_swap"))
		swap_pictures(display);
	else if (!strcmp(name, "picture_memory_save"))
		store(display, picture_levels, PICTURE_SLOTS + slot);
	else if (!strcmp(name, "picture_memory_load"))
		recall(display, picture_levels, PICTURE_SLOTS + slot, 3 * (slot + 1));
	else if (!strcmp(name, "setup_memory_save"))
		store(display, setup_levels, SETUP_SLOTS + slot);
	else if (!strcmp(name, "setup_memory_load"))
		recall(display, setup_levels, SETUP_SLOTS + slot, 3 * (slot + 1));
}

static bool saves_power(const struct sim_display *display)
{
	return sim_value(display, "standby_mode") == STANDBY_SAVING;
}

const struct sim_family sim_maxell = {
	.options = options,
	.baud = 19200,
	.gap = 40 * SIM_MS,
	.has_network = true,
	.cools_down = true,
	.sends_power_noise = true,
	.code = code_of,
	.receive = receive,
	.decode = decode,
	.execute = execute,
	.encode = encode,
	.resolve = resolve,
	.choose = choose,
	.act = act,
	.saves_power = saves_power,
};

static const struct sim_pjlink_input inputs[] = {
	{ "11", "computer1", "COMPUTER IN1" },
	{ "12", "computer2", "COMPUTER IN2" },
	{ "23", "video", "VIDEO" },
	{ "31", "hdmi1", "HDMI1" },
	{ "33", "hdmi2", "HDMI2" },
	{ "41", "usb-a", "USB TYPE A" },
	{ "51", "lan", "LAN" },
	{ "52", "usb-b", "USB TYPE B" },
	{ }
};

const struct sim_model sim_maxell_models[] = {
	{ "maxell-mp-tw4011", &sim_maxell, "maxell-mp-tw4011",
	  .pjlink = "INF1=maxell INF2=MP-TW4011 RRES=1280x800 MVOL=ERR1", inputs },
	{ "maxell-mp-tw3011", &sim_maxell, "maxell-mp-tw4011",
	  .pjlink = "INF1=maxell INF2=MP-TW3011 RRES=1280x800 MVOL=ERR1", inputs },
	{ "hitachi-projector", &sim_maxell, "hitachi-projector" },
	{ }
};
