/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A family is a description: all that differs between the makes of display.
 * The engine and the port go by it, and name no family themselves. See "Adding
 * a family" in Documentation/architecture.md.
 */
#ifndef AVDISP_FAMILY_H
#define AVDISP_FAMILY_H

#include "lib/control.h"

#define AVDISP_FRAME_MAX	32
#define AVDISP_DECODED_TEXT_MAX	96

/* The display never replies, so a control reads as the last value sent. */
#define AVDISP_WRITE_ONLY	BIT(0)
/* Power does not read "warming", so the engine works that out from what is refused or ignored. */
#define AVDISP_INFERRED_WARM_UP	BIT(1)
/* Noise does not look like a reply, so a reply counts even with junk beside it. */
#define AVDISP_DISTINCT_REPLIES	BIT(2)
/* Replies have a checksum, so one reading is enough unless it may answer an earlier command. */
#define AVDISP_CHECKED_REPLIES	BIT(3)
/* A display that is on may refuse a get of the input for good, so that is no proof of warm-up. */
#define AVDISP_REFUSES_WHILE_ON	BIT(4)
/* Power-on may be acknowledged only once the display has started. */
#define AVDISP_LATE_POWER_ACK	BIT(5)
/* A lone display has the lowest ID or the next. */
#define AVDISP_TWO_FACTORY_IDS	BIT(6)
/* A reading of a level brings that level's maximum. */
#define AVDISP_REPORTS_RANGES	BIT(7)

/* In place of an ID that the user has not given */
#define AVDISP_NO_ID		(-1)

/**
 * struct avdisp_unit - one display, as its frames address it
 * @family: what it speaks
 * @id: its number on a chain, where the family has those
 * @frame_format: an index into the family's @frame_formats
 * @on_network: it is reached over TCP
 * @id_is_open: it has either of AVDISP_TWO_FACTORY_IDS, and @id is the one to try
 */
struct avdisp_unit {
	const struct avdisp_family *family;
	u16 id;
	u8 frame_format;
	bool on_network;
	bool id_is_open;
};

enum avdisp_token {
	AVDISP_TOKEN_JUNK,	/* no reply starts with the first byte */
	AVDISP_TOKEN_PARTIAL,	/* more bytes are needed to tell */
	AVDISP_TOKEN_FOREIGN,	/* a reply from another display on the chain */
	AVDISP_TOKEN_REPLY,	/* a reply from this one */
};

/**
 * struct avdisp_decoded - what some received bytes start with
 * @token: which kind of thing
 * @length: how many bytes a reply takes, foreign or not; at least one
 * @status: what a reply says of the operation; AVDISP_GARBLED if it is not to that one.
 *	Left at 0, it is AVDISP_DONE.
 * @value: the answer to a get, as a code that avdisp_control_decode() takes
 * @continues: the operation needs another frame, as the set after the get of a shared frame
 * @maximum: the top of the level's range, if the reply gives it
 * @id: the sender's; only a family with AVDISP_TWO_FACTORY_IDS need give it
 * @text: the answer to a get of text or a raw one, in any encoding; it need not be terminated
 */
struct avdisp_decoded {
	enum avdisp_token token;
	size_t length;
	enum avdisp_status status;
	u32 value;
	bool continues;
	u16 maximum;
	u16 id;
	char text[AVDISP_DECODED_TEXT_MAX];
};

/**
 * struct avdisp_raw_syntax - raw commands that are written as the family's manual prints them
 * @parse_type: takes the word after the operation, in lower case, into @op's type and
 *	subtype. Returns 0 or -EINVAL. If NULL, the word is one byte.
 * @data_max: how many bytes may follow that; if NULL, AVDISP_DATA_MAX
 * @examples: for a message
 */
struct avdisp_raw_syntax {
	int (*parse_type)(const char *word, struct avdisp_op *op);
	size_t (*data_max)(const struct avdisp_op *op);
	const char *examples;
};

/**
 * struct avdisp_family - displays that speak the same protocol
 * @name: as a message names it
 * @traits: AVDISP_WRITE_ONLY and the flags after it
 * @baud: the speed that a display leaves the factory with
 * @tcp_port: where it listens
 * @ids: those that a display may have; equal if frames carry none
 * @gap: the least time from the last byte on the line to the next frame
 * @gap_max: if no manual gives @gap, how far it may grow for a display that ignores frames
 * @reply_ms: the longest that a reply may take; 0 is AVDISP_REPLY_MS_DEFAULT
 * @power_retry_ms: if not 0, a power command that is unanswered for so long is sent again
 * @busy_pause_ms: the pause after a first AVDISP_BUSY, if the default is too short
 * @restart_ms: the least time from power-off to power-on
 * @answer_size: the length of every answer to a get, if that is fixed
 * @ack_size: likewise for an acknowledgement
 * @frame_formats: the names of the layouts that a user can choose from, the
 *	default first and NULL last; or NULL
 * @menu_advice: what to do in its menu before it listens on a UART, for a message; or NULL
 * @raw: NULL if a raw command is a type and a value of 16 bits each
 * @encode: writes the frame for @op, and returns its length. From the second
 *	&avdisp_op.step on, @previous is the reply to the step before.
 * @decode: is given at least one byte, and is asked about the same bytes many
 *	times: for each unanswered @op, and for a get of type 0 to find where replies
 *	end. So the token and the length must not depend on @op. A write-only
 *	family may leave it NULL.
 *
 * A family that only a helper in userspace speaks has no @encode, and needs
 * nothing else but @name, @traits and @tcp_port.
 */
struct avdisp_family {
	const char *name;
	u32 traits;
	u32 baud;
	u16 tcp_port;
	struct avdisp_range ids;
	u64 gap;
	u64 gap_max;
	u32 reply_ms;
	u16 power_retry_ms;
	u16 busy_pause_ms;
	u16 restart_ms;
	u8 answer_size;
	u8 ack_size;
	const char *const *frame_formats;
	const char *menu_advice;
	const struct avdisp_raw_syntax *raw;
	size_t (*encode)(const struct avdisp_unit *unit, const struct avdisp_op *op,
			 const u8 *previous, u8 frame[AVDISP_FRAME_MAX]);
	struct avdisp_decoded (*decode)(const struct avdisp_unit *unit, const struct avdisp_op *op,
					const u8 *bytes, size_t length);
};

/* Returns the index of the family's frame format of that name, or -EINVAL. */
int avdisp_frame_format_find(const struct avdisp_family *family, const char *name);

/* Parses a raw command, as "get 0x2003". Returns 0, -EINVAL or -ERANGE. */
int avdisp_op_parse(const struct avdisp_family *family, const char *text, struct avdisp_op *op);

static inline bool avdisp_family_has_ids(const struct avdisp_family *family)
{
	return avdisp_range_is_known(family->ids);
}

/* @id is one of the family's, or AVDISP_NO_ID for that of a display from the factory. */
static inline struct avdisp_unit avdisp_unit_at(const struct avdisp_family *family, int id)
{
	return (struct avdisp_unit){
		.family = family,
		.id = id == AVDISP_NO_ID ? family->ids.min : id,
		.id_is_open = id == AVDISP_NO_ID && family->traits & AVDISP_TWO_FACTORY_IDS,
	};
}

/* The display's number on its chain, or AVDISP_NO_ID if it has none or that is not known yet. */
static inline int avdisp_unit_id(const struct avdisp_unit *unit)
{
	return avdisp_family_has_ids(unit->family) && !unit->id_is_open ? unit->id : AVDISP_NO_ID;
}

static inline u32 avdisp_family_reply_ms(const struct avdisp_family *family)
{
	return family->reply_ms ?: AVDISP_REPLY_MS_DEFAULT;
}

static inline bool avdisp_model_has(const struct avdisp_model *model, u32 trait)
{
	return model->family->traits & trait;
}

static inline bool avdisp_model_is_write_only(const struct avdisp_model *model)
{
	return avdisp_model_has(model, AVDISP_WRITE_ONLY);
}

/* Whether a port can carry it. Such a model has a speed, and takes raw commands. */
static inline bool avdisp_model_has_frames(const struct avdisp_model *model)
{
	return model->family->encode;
}

#endif /* AVDISP_FAMILY_H */
