// SPDX-License-Identifier: GPL-2.0-only
/* The driver's side of the made-up family. It is also the example for a new one. */
#include <string.h>

#include "families/table.h"
#include "made-up.h"

#define OVERHEAD	(AT_DATA + 1)
#define REPLY_MAX	40
#define PICTURE_FIELDS	2

static u8 checksum(const u8 *bytes, size_t length)
{
	u8 sum = 0;

	while (length--)
		sum ^= *bytes++;
	return sum;
}

size_t made_up_frame(u8 *frame, u8 id, u8 kind, u8 type, const void *data, size_t length)
{
	frame[AT_SIZE] = length + OVERHEAD;
	frame[AT_ID] = id;
	frame[AT_KIND] = kind;
	frame[AT_TYPE] = type;
	memcpy(frame + AT_DATA, data, length);
	frame[AT_DATA + length] = checksum(frame, AT_DATA + length);
	return length + OVERHEAD;
}

/* A set of one field begins with a get of the whole frame. */
static bool is_asking(const struct avdisp_op *op)
{
	return op->verb == AVDISP_GET || (op->type == MADE_UP_PICTURE && !op->step);
}

static size_t encode(const struct avdisp_unit *unit, const struct avdisp_op *op,
		     const u8 *previous, u8 frame[AVDISP_FRAME_MAX])
{
	u8 data[PICTURE_FIELDS] = { is_asking(op) ? op->subtype : op->value };

	if (is_asking(op))
		return made_up_frame(frame, unit->id, 'G', op->type, data, op->type == MADE_UP_STATUS);
	if (op->type != MADE_UP_PICTURE)
		return made_up_frame(frame, unit->id, 'S', op->type, data, 1);

	memcpy(data, previous + AT_DATA, sizeof(data));
	data[op->subtype] = op->value;
	return made_up_frame(frame, unit->id, 'S', op->type, data, sizeof(data));
}

static void take_answer(const struct avdisp_op *op, const u8 *data, size_t length,
			struct avdisp_decoded *reply)
{
	size_t at = op->type == MADE_UP_STATUS ? 1 : op->subtype;

	if (at >= length || (op->type == MADE_UP_STATUS && data[0] != op->subtype))
		return;
	reply->status = AVDISP_DONE;
	reply->value = data[at];
	reply->continues = op->verb == AVDISP_SET;
	if (op->type == MADE_UP_PRODUCT)
		memcpy(reply->text, data, length);
}

static struct avdisp_decoded decode(const struct avdisp_unit *unit, const struct avdisp_op *op,
				    const u8 *bytes, size_t length)
{
	struct avdisp_decoded reply = { AVDISP_TOKEN_REPLY, bytes[AT_SIZE], AVDISP_GARBLED };

	if (reply.length < OVERHEAD || reply.length > REPLY_MAX)
		return (struct avdisp_decoded){ AVDISP_TOKEN_JUNK };
	if (reply.length > length)
		return (struct avdisp_decoded){ AVDISP_TOKEN_PARTIAL };
	if (checksum(bytes, reply.length))
		return (struct avdisp_decoded){ AVDISP_TOKEN_JUNK };

	if (bytes[AT_ID] != unit->id)
		reply.token = AVDISP_TOKEN_FOREIGN;
	else if (bytes[AT_KIND] == 'K' && !is_asking(op))
		reply.status = AVDISP_DONE;
	else if (bytes[AT_KIND] == 'N' && bytes[AT_TYPE] == op->type)
		reply.status = AVDISP_REFUSED;
	else if (bytes[AT_KIND] == 'A' && bytes[AT_TYPE] == op->type && is_asking(op))
		take_answer(op, bytes + AT_DATA, reply.length - OVERHEAD, &reply);
	return reply;
}

static const struct avdisp_family family = {
	.name = "Made-up",
	.traits = AVDISP_INFERRED_WARM_UP | AVDISP_DISTINCT_REPLIES | AVDISP_CHECKED_REPLIES,
	.baud = 9600,
	.ids = { 1, 99 },
	.gap = MADE_UP_GAP,
	.reply_ms = 2000,
	.encode = encode,
	.decode = decode,
};

static const struct avdisp_choice power[] = { { "off", 1 }, { "on", 2 }, { } };
static const struct avdisp_choice power_saving[] = { { "off", 3 }, { "warming", 0 }, { } };
static const struct avdisp_choice inverted[] = { { "off", 1 }, { "on", 0 }, { } };
static const struct avdisp_choice inputs[] = { { "hdmi1", 0x21 }, { "hdmi2", 0x23 }, { } };
static const struct avdisp_choice pc_inputs[] = { { "hdmi1", 0x22 }, { "hdmi2", 0x24 }, { } };
static const struct avdisp_choice signal[] = { { "absent", 0 }, { "present", 1 }, { } };

#define PICTURE(name, field) \
	CONTROL(name, LEVEL, MADE_UP_PICTURE, GET_SET, .subtype = field, .range = { 0, 100 })

static const struct avdisp_control controls[] = {
	CONTROL("power_state", SWITCH, MADE_UP_POWER, GET_SET | AVDISP_EVERYDAY, .choices = power,
		.also_reads = power_saving),
	CONTROL("input", CHOICE, MADE_UP_INPUT, GET_SET | AVDISP_EVERYDAY | AVDISP_MODE,
		.choices = inputs, .also_reads = pc_inputs, .busy_ms = MADE_UP_BUSY_MS),
	CONTROL("mute", SWITCH, MADE_UP_MUTE, GET_SET, .choices = inverted),
	PICTURE("brightness", 0),
	PICTURE("contrast", 1),
	CONTROL("signal", CHOICE, MADE_UP_STATUS, AVDISP_CAN_GET, .subtype = 2, .choices = signal),
	CONTROL("temperature", LEVEL, MADE_UP_STATUS, AVDISP_CAN_GET, .subtype = 3),
	CONTROL("product", TEXT, MADE_UP_PRODUCT, AVDISP_CAN_GET),
};

const struct avdisp_model made_up_model = MODEL("made-up", "Made-up", NULL, &family, controls);
