// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds the machine up until the displays have taken on_shutdown or on_suspend.
 * Each display goes at its own pace: its settings, and then its power-off.
 */
#include "common/clock.h"
#include "policy.h"

/* The timeout of each stage for a display that can take nothing, whose link may yet come back. */
#define SHORT_WAIT	(2 * AVDISP_SEC)
/* Assumed, as in the driver: a display that is switched on takes settings within this time. */
#define WARM_UP_WAIT	(60 * AVDISP_SEC)
#define TICK		(AVDISP_SEC / 20)

static bool can_take_settings(const struct display *display)
{
	return (display_says(display, "link", "up") || display_says(display, "link", "unknown") ||
		display_says(display, "link", "write-only")) &&
	       (display_says(display, "power_state", "on") ||
		display_says(display, "power_state", "unknown"));
}

/* A display that is deaf in standby has its link down, and yet can be switched on. */
static u64 wait_limit(const struct display *display, enum config_hook_kind kind)
{
	if (display->stage == STAGE_SETTINGS && hook_has_stage(display, kind, STAGE_POWER_ON) &&
	    !display_says(display, "link", "auth-failed"))
		return min(display->timeout + WARM_UP_WAIT, TIMEOUT_MAX);
	return can_take_settings(display) ? display->timeout : SHORT_WAIT;
}

/* Moves on to the power-off when the settings are taken. Returns false once the wait is over. */
static bool advance(struct display *display, enum config_hook_kind kind, size_t display_count)
{
	const char *control = hook_find_pending(display, kind);

	if (control && clock_now() < display->stage_since + wait_limit(display, kind))
		return true;

	if (display->stage == STAGE_SETTINGS && hook_has_stage(display, kind, STAGE_POWER_OFF)) {
		display->stage = STAGE_POWER_OFF;
		display->stage_since = clock_now();
		hook_request_stage(display, kind, STAGE_POWER_OFF, display_count, 0);
		return true;
	}
	display->stage = STAGE_OVER;
	if (control)
		say(LOG_WARNING, "%s: %s: the display did not take %s in time",
		    display->section->name, config_hook_name(kind), control);
	return false;
}

void hook_run_and_wait(const struct config *config, enum config_hook_kind kind)
{
	const struct timespec tick = clock_timespec(TICK);
	struct display *displays;
	size_t count = display_open_all(&displays, config);
	u64 start = clock_now();
	bool is_waiting;

	for (size_t i = 0; i < count; i++)
		hook_request_stage(&displays[i], kind, STAGE_POWER_ON, count, 0);
	for (size_t i = 0; i < count; i++) {
		displays[i].stage = STAGE_SETTINGS;
		displays[i].stage_since = start;
		hook_request_stage(&displays[i], kind, STAGE_SETTINGS, count,
				   start + displays[i].timeout);
	}

	do {
		is_waiting = false;
		for (size_t i = 0; i < count; i++)
			if (displays[i].stage != STAGE_OVER)
				is_waiting |= advance(&displays[i], kind, count);
		if (is_waiting)
			nanosleep(&tick, NULL);
	} while (is_waiting);
	free(displays);
}
