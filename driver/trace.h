/* SPDX-License-Identifier: GPL-2.0-only */
/* A bound UART has no tty node, so these tracepoints are the way to see the line. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM avdisp

#if !defined(AVDISP_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define AVDISP_TRACE_H

#include <linux/tracepoint.h>

#include "families/family.h"
#include "display.h"

#define AVDISP_TRACE_TEXT	48

TRACE_DEFINE_ENUM(AVDISP_SET);
TRACE_DEFINE_ENUM(AVDISP_GET);
TRACE_DEFINE_ENUM(AVDISP_INCREMENT);
TRACE_DEFINE_ENUM(AVDISP_DECREMENT);
TRACE_DEFINE_ENUM(AVDISP_EXECUTE);

#define show_avdisp_verb(verb) __print_symbolic(verb, \
	{ AVDISP_SET, "set" }, { AVDISP_GET, "get" }, { AVDISP_INCREMENT, "increment" }, \
	{ AVDISP_DECREMENT, "decrement" }, { AVDISP_EXECUTE, "execute" })

TRACE_DEFINE_ENUM(AVDISP_PRIORITY_NORMAL);
TRACE_DEFINE_ENUM(AVDISP_PRIORITY_POLLING);
TRACE_DEFINE_ENUM(AVDISP_PRIORITY_POWER);

#define show_avdisp_priority(priority) __print_symbolic(priority, \
	{ AVDISP_PRIORITY_NORMAL, "normal" }, { AVDISP_PRIORITY_POLLING, "polling" }, \
	{ AVDISP_PRIORITY_POWER, "power" })

TRACE_DEFINE_ENUM(AVDISP_DONE);
TRACE_DEFINE_ENUM(AVDISP_REFUSED);
TRACE_DEFINE_ENUM(AVDISP_NAK);
TRACE_DEFINE_ENUM(AVDISP_BUSY);
TRACE_DEFINE_ENUM(AVDISP_SILENT);
TRACE_DEFINE_ENUM(AVDISP_GARBLED);
TRACE_DEFINE_ENUM(AVDISP_UNREACHABLE);
TRACE_DEFINE_ENUM(AVDISP_AUTH_FAILED);
TRACE_DEFINE_ENUM(AVDISP_UNSUPPORTED);
TRACE_DEFINE_ENUM(AVDISP_INVALID);
TRACE_DEFINE_ENUM(AVDISP_BROKEN);
TRACE_DEFINE_ENUM(AVDISP_DEFERRED);

#define show_avdisp_status(status) __print_symbolic(status, \
	{ AVDISP_DONE, "done" }, { AVDISP_REFUSED, "refused" }, { AVDISP_NAK, "nak" }, \
	{ AVDISP_BUSY, "busy" }, { AVDISP_SILENT, "silent" }, { AVDISP_GARBLED, "garbled" }, \
	{ AVDISP_UNREACHABLE, "unreachable" }, { AVDISP_AUTH_FAILED, "auth-failed" }, \
	{ AVDISP_UNSUPPORTED, "unsupported" }, { AVDISP_INVALID, "invalid" }, \
	{ AVDISP_BROKEN, "broken" }, { AVDISP_DEFERRED, "deferred" })

DECLARE_EVENT_CLASS(avdisp_bytes,
	TP_PROTO(const struct avdisp_display *display, const u8 *bytes, size_t length),
	TP_ARGS(display, bytes, length),
	TP_STRUCT__entry(
		__field(int, id)
		__field(int, length)
		__array(u8, bytes, AVDISP_FRAME_MAX)
	),
	TP_fast_assign(
		__entry->id = display->id;
		__entry->length = min_t(size_t, length, AVDISP_FRAME_MAX);
		memcpy(__entry->bytes, bytes, __entry->length);
	),
	TP_printk("avdisp%d: %s", __entry->id, __print_hex(__entry->bytes, __entry->length))
);

DEFINE_EVENT(avdisp_bytes, avdisp_frame,
	TP_PROTO(const struct avdisp_display *display, const u8 *bytes, size_t length),
	TP_ARGS(display, bytes, length)
);

DEFINE_EVENT(avdisp_bytes, avdisp_receive,
	TP_PROTO(const struct avdisp_display *display, const u8 *bytes, size_t length),
	TP_ARGS(display, bytes, length)
);

TRACE_EVENT(avdisp_operation,
	TP_PROTO(const struct avdisp_display *display, const struct avdisp_op *op),
	TP_ARGS(display, op),
	TP_STRUCT__entry(
		__field(int, id)
		__field(u16, verb)
		__field(u16, type)
		__field(u16, value)
		__array(char, control, AVDISP_TRACE_TEXT)
		__field(u16, subtype)
		__field(u8, priority)
		__field(u8, length)
		__array(u8, data, AVDISP_DATA_MAX)
	),
	TP_fast_assign(
		const struct avdisp_control *control = display->engine.job.control;

		__entry->id = display->id;
		__entry->verb = op->verb;
		__entry->type = op->type;
		__entry->value = op->value;
		strscpy(__entry->control, control ? control->name : "raw", AVDISP_TRACE_TEXT);
		__entry->subtype = op->subtype;
		__entry->priority = op->priority;
		__entry->length = op->length;
		memcpy(__entry->data, op->data, AVDISP_DATA_MAX);
	),
	TP_printk("avdisp%d: %s %s type=0x%04x value=0x%04x subtype=0x%04x priority=%s%s%s",
		  __entry->id, show_avdisp_verb(__entry->verb), __entry->control, __entry->type,
		  __entry->value, __entry->subtype, show_avdisp_priority(__entry->priority),
		  __entry->length ? " data=" : "", __print_hex(__entry->data, __entry->length))
);

TRACE_EVENT(avdisp_reply,
	TP_PROTO(const struct avdisp_display *display, const struct avdisp_reply *reply),
	TP_ARGS(display, reply),
	TP_STRUCT__entry(
		__field(int, id)
		__field(u32, status)
		__field(u32, value)
		__field(u16, maximum)
		__array(char, text, AVDISP_TRACE_TEXT)
	),
	TP_fast_assign(
		__entry->id = display->id;
		__entry->status = reply->status;
		__entry->value = reply->value;
		__entry->maximum = reply->maximum;
		strscpy(__entry->text, reply->text ?: "", AVDISP_TRACE_TEXT);
	),
	TP_printk("avdisp%d: %s value=0x%04x maximum=%u%s%s", __entry->id,
		  show_avdisp_status(__entry->status), __entry->value, __entry->maximum,
		  __entry->text[0] ? " text=" : "", __entry->text)
);

TRACE_EVENT(avdisp_state,
	TP_PROTO(const struct avdisp_display *display),
	TP_ARGS(display),
	TP_STRUCT__entry(
		__field(int, id)
		__array(char, power, AVDISP_TRACE_TEXT)
		__array(char, link, AVDISP_TRACE_TEXT)
		__array(char, error, AVDISP_ERROR_SIZE)
	),
	TP_fast_assign(
		const struct avdisp_presence *presence = &display->engine.presence;

		__entry->id = display->id;
		strscpy(__entry->power, avdisp_power_name(presence->power), AVDISP_TRACE_TEXT);
		strscpy(__entry->link, avdisp_link_state_name(presence->link), AVDISP_TRACE_TEXT);
		strscpy(__entry->error, display->engine.error, AVDISP_ERROR_SIZE);
	),
	TP_printk("avdisp%d: power=%s link=%s error=%s", __entry->id, __entry->power,
		  __entry->link, __entry->error)
);

TRACE_EVENT(avdisp_value,
	TP_PROTO(const struct avdisp_display *display, const struct avdisp_control *control),
	TP_ARGS(display, control),
	TP_STRUCT__entry(
		__field(int, id)
		__array(char, control, AVDISP_TRACE_TEXT)
		__array(char, value, AVDISP_TRACE_TEXT)
	),
	TP_fast_assign(
		__entry->id = display->id;
		strscpy(__entry->control, control->name, AVDISP_TRACE_TEXT);
		if (avdisp_engine_format_value(&display->engine, control, __entry->value,
					       AVDISP_TRACE_TEXT) < 0)
			strscpy(__entry->value, "?", AVDISP_TRACE_TEXT);
	),
	TP_printk("avdisp%d: %s=%s", __entry->id, __entry->control, __entry->value)
);

#endif /* AVDISP_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
