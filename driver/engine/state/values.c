// SPDX-License-Identifier: GPL-2.0-only
/* What the display has reported, and the reading that is under way. */
#include "internal.h"

/* For a prompt display. It grows to this many reply times on a slow one. */
#define NOISY_TIME	(3 * AVDISP_SEC)
#define NOISY_REPLIES	8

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

void avdisp_expect(struct avdisp_setting *setting, s32 value)
{
	setting->expected = value;
	setting->has_expected = true;
}

/* The line has misbehaved, so for a while every value must be read once more. */
void avdisp_note_noise(struct avdisp_engine *engine)
{
	engine->noisy_until = engine->now + max(NOISY_TIME, NOISY_REPLIES * engine->reply_time);
}

/* Starts the next get of @control, which goes on with its reading if one is under way. */
bool avdisp_start_reading(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_parts *parts = &avdisp_setting_of(engine, control)->parts;
	struct avdisp_op op = avdisp_control_op(control, AVDISP_GET);

	if (engine->reading.control != control) {
		engine->reading = (struct avdisp_reading){ .control = control };
		parts->step = 0;
	}
	if (control->parts)
		op.type = control->parts->next_type(control, parts);
	return avdisp_start_job(engine, AVDISP_JOB_READING, control, op);
}
