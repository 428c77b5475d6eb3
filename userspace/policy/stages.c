// SPDX-License-Identifier: GPL-2.0-only
/* Hands a hook's settings to the driver, one stage at a time. */
#include <string.h>

#include "common/clock.h"
#include "policy.h"

/* The writes that the driver keeps pending share this much time to wait for their answers. */
#define REQUEST_BUDGET	AVDISP_SEC
#define TIMEOUT_MIN	(AVDISP_SEC / 10000)

static const struct config_hook *hook_of(const struct display *display, enum config_hook_kind kind)
{
	static const struct config_hook none;

	return display->section ? &display->section->hooks[kind] : &none;
}

static enum stage stage_of(const struct config_setting *setting)
{
	/* Every model's power_state takes the same words, and this display's may be unknown. */
	const struct avdisp_control *power = &avdisp_models[0]->controls[AVDISP_POWER_INDEX];
	struct avdisp_value value;

	if (strcmp(setting->control, power->name) != 0 ||
	    avdisp_value_parse(power, setting->value, &value))
		return STAGE_SETTINGS;
	return value.form == AVDISP_ABSOLUTE && !value.number ? STAGE_POWER_OFF : STAGE_POWER_ON;
}

bool hook_has_stage(const struct display *display, enum config_hook_kind kind, enum stage stage)
{
	const struct config_hook *hook = hook_of(display, kind);

	for (unsigned int i = 0; i < hook->count; i++) {
		if (stage_of(&hook->settings[i]) == stage)
			return true;
	}
	return false;
}

void hook_request_stage(const struct display *display, enum config_hook_kind kind,
			enum stage stage, size_t display_count, u64 deadline)
{
	const struct config_hook *hook = hook_of(display, kind);

	for (unsigned int i = 0; i < hook->count; i++) {
		const struct config_setting *setting = &hook->settings[i];
		u64 timeout = REQUEST_BUDGET / display_count / hook->count, now = clock_now();

		if (stage_of(setting) != stage)
			continue;
		if (!display_holds(display, setting) && deadline > now + timeout)
			timeout = deadline - now;
		display_request(display, config_hook_name(kind), setting,
				max_t(u64, timeout, TIMEOUT_MIN));
	}
}

void hook_request_all(const struct display *displays, size_t count, enum config_hook_kind kind)
{
	u64 start = clock_now();

	for (enum stage stage = STAGE_POWER_ON; stage <= STAGE_POWER_OFF; stage++) {
		for (size_t i = 0; i < count; i++)
			hook_request_stage(&displays[i], kind, stage, count,
					   start + displays[i].timeout);
	}
}

const char *hook_find_pending(const struct display *display, enum config_hook_kind kind)
{
	const struct config_hook *hook = hook_of(display, kind);

	for (unsigned int i = 0; i < hook->count; i++) {
		if (display_is_pending(display, hook->settings[i].control))
			return hook->settings[i].control;
	}
	return NULL;
}
