// SPDX-License-Identifier: GPL-2.0-only
/* The state as text, and other questions that need no wire. */
#include "internal.h"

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
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);

	/* Power-on is done once accepted. Its wish stays in case the display does not start. */
	if (control == avdisp_power_control(engine) && wish->value.number == AVDISP_POWER_ON)
		return wish->stage == AVDISP_WISH_SEND;
	return wish->stage != AVDISP_WISH_NONE;
}

bool avdisp_engine_target(const struct avdisp_engine *engine,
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
	int length = scnprintf(buf, size, "%s",
			       avdisp_engine_is_pending(engine, power) ? power->name : "");

	list_for_each_entry(wish, &engine->wishes, node)
		length = avdisp_append_word(buf, size, length,
					    avdisp_wish_control(engine, wish)->name);
	return length;
}

int avdisp_engine_format_ranges(const struct avdisp_engine *engine, char *buf, size_t size)
{
	int length = scnprintf(buf, size, "%s", "");
	const struct avdisp_control *control;

	avdisp_for_each_control(control, engine->model) {
		struct avdisp_range range = avdisp_setting_of(engine, control)->stated;

		if (avdisp_range_is_known(range))
			length += scnprintf(buf + length, size - length, "%s%s=%d..%d",
					    length ? " " : "", control->name, range.min, range.max);
	}
	return length;
}

int avdisp_engine_format_unanswered(const struct avdisp_engine *engine, char *buf, size_t size)
{
	int length = scnprintf(buf, size, "%s", "");
	const struct avdisp_control *control;

	avdisp_for_each_control(control, engine->model)
		if (avdisp_setting_of(engine, control)->unanswered)
			length = avdisp_append_word(buf, size, length, control->name);
	return length;
}

int avdisp_engine_format_unread(const struct avdisp_engine *engine, char *buf, size_t size)
{
	int length = scnprintf(buf, size, "%s", "");

	for (unsigned int i = 0; i < engine->cache.count; i++) {
		const struct avdisp_control *control = engine->cache.controls[i];
		const struct avdisp_setting *setting = avdisp_setting_of(engine, control);

		if (!setting->read_in_this_state && setting->stale && !setting->unsupported &&
		    avdisp_can_ask(engine, control))
			length = avdisp_append_word(buf, size, length, control->name);
	}
	return length;
}
