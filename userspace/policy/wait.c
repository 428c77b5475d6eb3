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

/**
 * struct progress - how far one display has come
 * @stage: the last that was requested
 * @since: when that was
 * @is_over: nothing more is waited for
 */
struct progress {
	enum stage stage;
	u64 since;
	bool is_over;
};

static bool can_take_settings(const struct display *display)
{
	return (display_says(display, "link", "up") || display_says(display, "link", "unknown") ||
		display_says(display, "link", "write-only")) &&
	       (display_says(display, "power_state", "on") ||
		display_says(display, "power_state", "unknown"));
}

/* A display that is deaf in standby has its link down, and yet can be switched on. */
static u64 wait_limit(const struct display *display, enum config_hook_kind kind, enum stage stage)
{
	if (stage == STAGE_SETTINGS && hook_has_stage(display, kind, STAGE_POWER_ON) &&
	    !display_says(display, "link", "auth-failed"))
		return min(display->timeout + WARM_UP_WAIT, TIMEOUT_MAX);
	return can_take_settings(display) ? display->timeout : SHORT_WAIT;
}

static void advance(struct progress *progress, const struct display *display,
		    enum config_hook_kind kind, size_t display_count)
{
	const char *control = hook_find_pending(display, kind);

	if (control && clock_now() < progress->since + wait_limit(display, kind, progress->stage))
		return;

	if (progress->stage == STAGE_SETTINGS && hook_has_stage(display, kind, STAGE_POWER_OFF)) {
		*progress = (struct progress){ STAGE_POWER_OFF, clock_now() };
		hook_request_stage(display, kind, STAGE_POWER_OFF, display_count, 0);
		return;
	}
	progress->is_over = true;
	if (control)
		say(LOG_WARNING, "%s: %s: the display did not take %s in time",
		    display->section->name, config_hook_name(kind), control);
}

static void wait_for_all(const struct display *displays, struct progress *progress, size_t count,
			 enum config_hook_kind kind)
{
	const struct timespec tick = clock_timespec(TICK);
	bool is_over;

	do {
		is_over = true;
		for (size_t i = 0; i < count; i++) {
			if (!progress[i].is_over)
				advance(&progress[i], &displays[i], kind, count);
			is_over &= progress[i].is_over;
		}
		if (!is_over)
			nanosleep(&tick, NULL);
	} while (!is_over);
}

void hook_run_and_wait(const struct config *config, enum config_hook_kind kind)
{
	struct display *displays;
	size_t count = display_open_all(&displays, config);
	struct progress *progress = calloc(count + 1, sizeof(*progress));
	u64 start = clock_now();

	if (!progress) {
		say(LOG_ERR, "%s: out of memory; not waiting", config_hook_name(kind));
		hook_request_all(displays, count, kind);
		free(displays);
		return;
	}

	for (size_t i = 0; i < count; i++)
		hook_request_stage(&displays[i], kind, STAGE_POWER_ON, count, 0);
	for (size_t i = 0; i < count; i++) {
		progress[i] = (struct progress){ STAGE_SETTINGS, start };
		hook_request_stage(&displays[i], kind, STAGE_SETTINGS, count,
				   start + displays[i].timeout);
	}
	wait_for_all(displays, progress, count, kind);
	free(progress);
	free(displays);
}
