/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The generic netlink family through which a helper in userspace carries out
 * the operations of a display. See Documentation/netlink.md.
 *
 * Every number in this file is ABI: add at the end, never renumber.
 */
#ifndef _UAPI_AVDISP_H
#define _UAPI_AVDISP_H

#define AVDISP_GENL_NAME	"avdisp"
#define AVDISP_GENL_VERSION	1

/* Longest strings, in bytes, without the terminator. */
#define AVDISP_LABEL_MAX	63
#define AVDISP_PATH_MAX		255
#define AVDISP_CONNECTOR_MAX	31
#define AVDISP_TEXT_MAX		1023
#define AVDISP_RANGES_MAX	4095
/* The most bytes that follow the command of a raw operation */
#define AVDISP_DATA_MAX		8

#define AVDISP_DISPLAYS_MAX	4096

/* The longest that a display may take to answer. No manual gives it. */
#define AVDISP_REPLY_MS_DEFAULT	5000
#define AVDISP_REPLY_MS_MIN	1000
#define AVDISP_REPLY_MS_MAX	60000

/**
 * enum avdisp_cmd - netlink messages; attributes in brackets are optional
 * @AVDISP_CMD_UNSPEC: never sent
 * @AVDISP_CMD_REGISTER: LABEL, MODEL, TRANSPORT, [PATH], [BACKLIGHT],
 *	[RANGE_MIN and RANGE_MAX], [ABSOLUTE_LEVELS], [STARTUP_MS], [CONNECTOR],
 *	[REPLY_MS], [RANGES], [CHAIN_ID]. Answered with ID. Adopts an ownerless display
 *	of the same label.
 * @AVDISP_CMD_UNREGISTER: ID, of an own or an ownerless display
 * @AVDISP_CMD_LIST: dump of the registered displays: ID, LABEL, [OWNED]
 * @AVDISP_CMD_OPERATION: from the kernel: ID, SEQ, VERB, TYPE, VALUE, [SLOW], [BRIEF],
 *	[SUBTYPE], [PRIORITY], [DATA]
 * @AVDISP_CMD_REPLY: ID, SEQ, STATUS, [VALUE], [TEXT], [CERTAIN], [MAXIMUM], [CHAIN_ID]
 * @AVDISP_CMD_EVENT: ID, EVENT
 */
enum avdisp_cmd {
	AVDISP_CMD_UNSPEC,
	AVDISP_CMD_REGISTER,
	AVDISP_CMD_UNREGISTER,
	AVDISP_CMD_LIST,
	AVDISP_CMD_OPERATION,
	AVDISP_CMD_REPLY,
	AVDISP_CMD_EVENT,
};

enum avdisp_attr {
	AVDISP_ATTR_UNSPEC,
	AVDISP_ATTR_ID,			/* u32: the N of avdispN */
	AVDISP_ATTR_LABEL,		/* string */
	AVDISP_ATTR_MODEL,		/* string */
	AVDISP_ATTR_TRANSPORT,		/* string: a word of up to 31 bytes, as tcp */
	AVDISP_ATTR_PATH,		/* string: where it is attached */
	AVDISP_ATTR_BACKLIGHT,		/* u8: enum avdisp_backlight_source */
	AVDISP_ATTR_RANGE_MIN,		/* s16 */
	AVDISP_ATTR_RANGE_MAX,		/* s16 */
	AVDISP_ATTR_ABSOLUTE_LEVELS,	/* flag */
	AVDISP_ATTR_STARTUP_MS,		/* u32 */
	AVDISP_ATTR_CONNECTOR,		/* string: a DRM connector, as HDMI-A-1 */
	AVDISP_ATTR_OWNED,		/* flag */
	AVDISP_ATTR_SEQ,		/* u32: ties a reply to its operation */
	AVDISP_ATTR_VERB,		/* u8: enum avdisp_verb */
	AVDISP_ATTR_TYPE,		/* u16 */
	AVDISP_ATTR_VALUE,		/* u32 */
	AVDISP_ATTR_STATUS,		/* u8: enum avdisp_status */
	AVDISP_ATTR_TEXT,		/* string: UTF-8, no control characters */
	AVDISP_ATTR_CERTAIN,		/* flag: the reply cannot be noise */
	AVDISP_ATTR_EVENT,		/* u8: enum avdisp_event */
	AVDISP_ATTR_REPLY_MS,		/* u32: how long the helper waits for a reply */
	AVDISP_ATTR_RANGES,		/* string: as the file "ranges" takes it */
	AVDISP_ATTR_SLOW,		/* flag: the reply may take twice as long */
	AVDISP_ATTR_BRIEF,		/* flag: silence is expected; do not wait long */
	AVDISP_ATTR_SUBTYPE,		/* u16: a sub-command or a field, unless it is 0 */
	AVDISP_ATTR_PRIORITY,		/* u8: enum avdisp_priority, unless it is 0 */
	AVDISP_ATTR_DATA,		/* binary, may be empty: the operation is raw bytes */
	AVDISP_ATTR_MAXIMUM,		/* u16: the top of a level's range, as the display gives it */
	AVDISP_ATTR_CHAIN_ID,		/* u16: the display's number on its chain */

	__AVDISP_ATTR_COUNT,
	AVDISP_ATTR_MAX = __AVDISP_ATTR_COUNT - 1
};

enum avdisp_backlight_source {
	AVDISP_BACKLIGHT_BRIGHTNESS,
	AVDISP_BACKLIGHT_LIGHT_OUTPUT_LEVEL,
	AVDISP_BACKLIGHT_NONE,
};

/* The numbers are the action codes of the Maxell protocol. */
enum avdisp_verb {
	AVDISP_SET = 1,
	AVDISP_GET = 2,
	AVDISP_INCREMENT = 4,
	AVDISP_DECREMENT = 5,
	AVDISP_EXECUTE = 6,
};

/**
 * enum avdisp_priority - an operation's place on a line that displays share
 * @AVDISP_PRIORITY_NORMAL: in the order of arrival
 * @AVDISP_PRIORITY_POLLING: nobody waits for it, so it may be AVDISP_DEFERRED
 * @AVDISP_PRIORITY_POWER: it switches power, and goes ahead of the others
 */
enum avdisp_priority {
	AVDISP_PRIORITY_NORMAL,
	AVDISP_PRIORITY_POLLING,
	AVDISP_PRIORITY_POWER,
};

/**
 * enum avdisp_status - how an operation ended
 * @AVDISP_DONE: acknowledged or answered; for a write-only display, sent
 * @AVDISP_REFUSED: not possible now (1C, ERR3)
 * @AVDISP_NAK: not understood, so not carried out (15)
 * @AVDISP_BUSY: not carried out; worth sending again shortly (1F)
 * @AVDISP_SILENT: sent, and nothing came back; it may have been carried out
 * @AVDISP_GARBLED: sent, and no usable reply came; it may have been carried out
 * @AVDISP_UNREACHABLE: not sent, as there is no port or connection
 * @AVDISP_AUTH_FAILED: the password is wrong
 * @AVDISP_UNSUPPORTED: the display lacks this command (ERR1)
 * @AVDISP_INVALID: the display does not take this value (ERR2)
 * @AVDISP_BROKEN: the display has a fault (ERR4)
 * @AVDISP_DEFERRED: not sent; polling is to go on after VALUE milliseconds
 */
enum avdisp_status {
	AVDISP_DONE,
	AVDISP_REFUSED,
	AVDISP_NAK,
	AVDISP_BUSY,
	AVDISP_SILENT,
	AVDISP_GARBLED,
	AVDISP_UNREACHABLE,
	AVDISP_AUTH_FAILED,
	AVDISP_UNSUPPORTED,
	AVDISP_INVALID,
	AVDISP_BROKEN,
	AVDISP_DEFERRED,
};

/**
 * enum avdisp_event - what a link notices between operations
 * @AVDISP_EVENT_PORT_UP: the port or the network is there (again)
 * @AVDISP_EVENT_PORT_DOWN: it is gone; a closed connection is not this
 * @AVDISP_EVENT_CUE: noise or a notification suggests that something changed
 */
enum avdisp_event {
	AVDISP_EVENT_PORT_UP,
	AVDISP_EVENT_PORT_DOWN,
	AVDISP_EVENT_CUE,
};

/*
 * TYPE is the command's number on the wire. PJLink has none, so these stand
 * in. The comments give VALUE, or say that the answer is TEXT.
 */
enum avdisp_pjlink_type {
	AVDISP_PJLINK_POWR = 1,		/* 0 off, 1 on, 2 cooling, 3 warming */
	AVDISP_PJLINK_INPT,		/* AVDISP_TERMINAL() */
	AVDISP_PJLINK_INST,		/* text: codes as on the wire, "11 31 3A" */
	AVDISP_PJLINK_INNM,		/* text: "rgb1=PC; digital1=HDMI 1" */
	AVDISP_PJLINK_AVMT_VIDEO,	/* 0 or 1 */
	AVDISP_PJLINK_AVMT_AUDIO,	/* 0 or 1 */
	AVDISP_PJLINK_AVMT_BOTH,	/* 0 or 1 */
	AVDISP_PJLINK_ERST,		/* two bits a digit, the fan's lowest */
	AVDISP_PJLINK_LAMP,		/* hours of the most used lamp */
	AVDISP_PJLINK_FILT,		/* hours */
	AVDISP_PJLINK_NAME,		/* text, as all down to RRES */
	AVDISP_PJLINK_INF1,
	AVDISP_PJLINK_INF2,
	AVDISP_PJLINK_INFO,
	AVDISP_PJLINK_CLSS,
	AVDISP_PJLINK_SNUM,
	AVDISP_PJLINK_SVER,
	AVDISP_PJLINK_RLMP,
	AVDISP_PJLINK_RFIL,
	AVDISP_PJLINK_IRES,
	AVDISP_PJLINK_RRES,
	AVDISP_PJLINK_SVOL,		/* increment and decrement only */
	AVDISP_PJLINK_MVOL,		/* increment and decrement only */
	AVDISP_PJLINK_FREZ,		/* 0 or 1 */
	AVDISP_PJLINK_IRES_SIGNAL,	/* 0 if IRES says that there is no signal, else 1 */
};

/* A PJLink input: kind 1 to 6, number 1 to 35 (1-9 and A-Z on the wire). */
#define AVDISP_TERMINAL(kind, number)	((kind) << 8 | (number))
#define AVDISP_TERMINAL_KIND(value)	((value) >> 8 & 0x7f)
#define AVDISP_TERMINAL_NUMBER(value)	((value) & 0xff)
/* Named as on a Maxell: on another make the answer is AVDISP_INVALID. */
#define AVDISP_TERMINAL_MAXELL_ONLY	0x8000

#endif /* _UAPI_AVDISP_H */
