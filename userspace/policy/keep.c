// SPDX-License-Identifier: GPL-2.0-only
/* Puts kept settings back, without fighting a person or wearing out a lamp. */
#include <string.h>

#include "policy.h"

/* The pause after a correction doubles for as long as corrections are needed. */
#define PAUSE_LEAST	(30 * AVDISP_SEC)
#define PAUSE_MOST	(600 * AVDISP_SEC)
/* Controls without a cache cost a question on the wire. */
#define QUESTION_PERIOD	(60 * AVDISP_SEC)
/* A write-only display cannot say that it has changed, so its settings are sent this often. */
#define REWRITE_PERIOD	(300 * AVDISP_SEC)

static bool is_power(const struct display *display, const struct avdisp_control *control)
{
	return control == &display->model->controls[AVDISP_POWER_INDEX];
}

/*
 * The range may be a guess. So a percentage is written once even if it seems right, which makes
 * the driver find the scale out. A number that is outside the range is written only once, to get
 * its error logged.
 */
static bool level_differs(const struct keep *keep, struct avdisp_range range, s32 level,
			  struct avdisp_value kept)
{
	bool has_corrected = keep->next_correction;

	if (kept.form == AVDISP_FRACTION)
		return !has_corrected ||
		       (avdisp_range_is_known(range) && level != avdisp_value_level(kept, range));
	if (has_corrected && avdisp_range_excludes(range, kept.number))
		return false;
	return level != kept.number;
}

static bool differs(const struct keep *keep, const struct display *display,
		    const struct avdisp_control *control, const char *reading, const char *setting)
{
	struct avdisp_value actual, kept;

	if (avdisp_value_parse(control, reading, &actual) ||
	    avdisp_value_parse(control, setting, &kept))
		return false;
	if (control->kind == AVDISP_KIND_LEVEL)
		return level_differs(keep, display_range(display, control->name), actual.number, kept);
	return avdisp_control_read_back(control, actual.number) !=
	       avdisp_control_read_back(control, kept.number);
}

/* Returns 1, 0 or -EINTR. A control that is unknown or pending counts as unchanged. */
static int has_changed(const struct keep *keep, const struct display *display,
		       const struct config_setting *setting, bool may_ask)
{
	const struct avdisp_control *control = avdisp_control_find(display->model,
								   setting->control);
	char value[VALUE_SIZE];
	const char *actual = value;
	int length;

	if (!control || display_is_pending(display, control->name))
		return 0;
	if (!is_power(display, control) && !display_says(display, "power_state", "on"))
		return 0;
	if (!(control->flags & AVDISP_EVERYDAY) && !may_ask)
		return 0;
	length = display_ask(display, control->name, value);
	if (length < 0)
		return length == -EINTR ? length : 0;

	if (is_power(display, control) && !strcmp(value, "warming"))
		actual = "on";
	else if (is_power(display, control) && !strcmp(value, "cooling"))
		actual = "off";
	return differs(keep, display, control, actual, setting->value);
}

static bool any_has_changed(struct keep *keep, const struct display *display, u64 now)
{
	const struct config_hook *hook = &display->section->hooks[CONFIG_KEEP];
	bool may_ask = now >= keep->next_question;
	int result = 0;

	if (may_ask)
		keep->next_question = now + QUESTION_PERIOD;
	/* After a signal, the next question would hold up a reload or the shutdown. */
	for (unsigned int i = 0; i < hook->count && !result; i++)
		result = has_changed(keep, display, &hook->settings[i], may_ask);
	return result > 0;
}

static bool is_due(struct keep *keep, const struct display *display, u64 now)
{
	if (display_says(display, "link", "write-only") &&
	    (!keep->pause || now >= keep->next_correction - keep->pause + REWRITE_PERIOD)) {
		keep->pause = 0;
		return true;
	}
	return now >= keep->next_correction && !display_says(display, "link", "down") &&
	       any_has_changed(keep, display, now);
}

void keep_check(struct keep *keep, const struct display *display, u64 now)
{
	if (!display->model || !display->section->hooks[CONFIG_KEEP].count ||
	    !is_due(keep, display, now))
		return;

	/* Write every kept setting, since one can change others. The driver holds what must wait. */
	hook_request_all(display, 1, CONFIG_KEEP);

	if (now >= keep->next_correction + PAUSE_MOST)
		keep->pause = 0;
	keep->pause = clamp(2 * keep->pause, (u64)PAUSE_LEAST, (u64)PAUSE_MOST);
	keep->next_correction = now + keep->pause;
}
