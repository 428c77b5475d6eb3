// SPDX-License-Identifier: GPL-2.0-only
/* What is known about a display, and how it is shown. */
#include <linux/string.h>

#include "engine/internal.h"

/* Long enough for the engine's user to announce a report; see avdisp_can_report(). */
#define REPORT_PAUSE	AVDISP_MSEC

void avdisp_mark_changed(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	avdisp_setting_of(engine, control)->changed = true;
	engine->changes |= AVDISP_CHANGED_VALUE;
}

void avdisp_store(struct avdisp_engine *engine, const struct avdisp_control *control, s32 value)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (!setting->known || setting->value != value)
		avdisp_mark_changed(engine, control);
	setting->value = value;
	setting->known = true;
}

void avdisp_forget(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (setting->known)
		avdisp_mark_changed(engine, control);
	setting->known = false;
}

void avdisp_believe(struct avdisp_setting *setting, s32 value)
{
	setting->belief = value;
	setting->has_belief = true;
}

static const char *name_in_reports(const struct avdisp_control *control)
{
	return control ? control->name : "raw";
}

void avdisp_report(struct avdisp_engine *engine, const struct avdisp_control *control,
		   const char *reason, ...)
{
	int length = scnprintf(engine->error, sizeof(engine->error), "%s: ",
			       name_in_reports(control));
	va_list args;

	va_start(args, reason);
	vscnprintf(engine->error + length, sizeof(engine->error) - length, reason, args);
	va_end(args);
	engine->pause_until = max(engine->pause_until, engine->now + REPORT_PAUSE);
	engine->changes |= AVDISP_CHANGED_ERROR;
}

void avdisp_clear_report(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const char *name = name_in_reports(control);
	size_t length = strlen(name);

	if (!strncmp(engine->error, name, length) && engine->error[length] == ':') {
		engine->error[0] = '\0';
		engine->changes |= AVDISP_CHANGED_ERROR;
	}
}

/* Returns the error for the writer. */
int avdisp_report_obstacle(struct avdisp_engine *engine, const struct avdisp_control *control,
			   enum avdisp_status obstacle)
{
	static const char *const reasons[] = {
		[AVDISP_DONE] = "acknowledged, but not carried out",
		[AVDISP_REFUSED] = "refused by the display",
		[AVDISP_NAK] = "not understood by the display",
		[AVDISP_BUSY] = "the display stays busy",
		[AVDISP_SILENT] = "no answer",
		[AVDISP_GARBLED] = "no clear answer",
		[AVDISP_UNREACHABLE] = "the link is down",
		[AVDISP_AUTH_FAILED] = "wrong password",
		[AVDISP_UNSUPPORTED] = "not supported by the display",
		[AVDISP_INVALID] = "the display does not take this value",
		[AVDISP_BROKEN] = "the display reports a fault",
	};

	avdisp_report(engine, control, "%s", reasons[obstacle]);
	if (obstacle == AVDISP_UNSUPPORTED)
		return -EOPNOTSUPP;
	return avdisp_is_unclear(obstacle) ? -ETIMEDOUT : -EIO;
}

const char *avdisp_link_state_name(enum avdisp_link_state link)
{
	static const char *const names[] = {
		[AVDISP_LINK_UNKNOWN] = "unknown",
		[AVDISP_LINK_UP] = "up",
		[AVDISP_LINK_DOWN] = "down",
		[AVDISP_LINK_AUTH_FAILED] = "auth-failed",
		[AVDISP_LINK_WRITE_ONLY] = "write-only",
	};

	return names[link];
}

int avdisp_engine_format_value(const struct avdisp_engine *engine,
			       const struct avdisp_control *control, char *buf, size_t size)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (control == avdisp_power_control(engine))
		return scnprintf(buf, size, "%s", avdisp_power_name(engine->presence.power));
	if (!setting->known || control->kind == AVDISP_KIND_TEXT)
		return -ENODATA;
	if (control->kind == AVDISP_KIND_CHOICE_LIST)
		return avdisp_code_set_format(control, &engine->listed, buf, size);
	return avdisp_value_format(control, setting->value, buf, size);
}

bool avdisp_engine_is_pending(const struct avdisp_engine *engine,
			      const struct avdisp_control *control)
{
	if (control == avdisp_power_control(engine) && avdisp_power_is_under_way(engine))
		return false;
	return avdisp_wish_of(engine, control)->stage != AVDISP_WISH_NONE;
}

bool avdisp_engine_heading(const struct avdisp_engine *engine,
			   const struct avdisp_control *control, s32 *value)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	const struct avdisp_wish *wish = &setting->wish;

	if (wish->stage && control->kind == AVDISP_KIND_LEVEL && !wish->goal.needs_reading)
		*value = avdisp_goal_target(engine, control);
	else if (wish->stage && wish->value.form == AVDISP_ABSOLUTE)
		*value = wish->value.number;
	else if (setting->known)
		*value = setting->value;
	else
		return false;
	return true;
}

int avdisp_engine_format_pending(const struct avdisp_engine *engine, char *buf, size_t size)
{
	const struct avdisp_control *power = avdisp_power_control(engine);
	const struct avdisp_wish *wish;
	int length;

	length = scnprintf(buf, size, "%s",
			   avdisp_engine_is_pending(engine, power) ? power->name : "");
	list_for_each_entry(wish, &engine->wishes, node)
		length += scnprintf(buf + length, size - length, "%s%s", length ? " " : "",
				    avdisp_wish_control(engine, wish)->name);
	return length;
}
