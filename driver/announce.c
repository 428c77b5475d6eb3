// SPDX-License-Identifier: GPL-2.0-only
/* Telling userspace what has changed: poll(2), uevents, the log and the trace. */
#include <linux/slab.h>

#include "display.h"
#include "trace.h"

enum { POWER_KEY, INPUT_KEY, LINK_KEY, FAULT_KEY, ERROR_KEY, KEY_COUNT };

#define KEY_SIZE	(sizeof("AVDISP_POWER_STATE=") + AVDISP_ERROR_SIZE)

static const char *const control_in_key[KEY_COUNT] = {
	[POWER_KEY] = "power_state", [INPUT_KEY] = "input", [FAULT_KEY] = "fault",
};

static bool is_in_uevents(const struct avdisp_control *control)
{
	for (int key = 0; key < KEY_COUNT; key++)
		if (control_in_key[key] && !strcmp(control->name, control_in_key[key]))
			return true;
	return false;
}

/* Writes KEY=VALUE. VALUE is empty if the model lacks the control, or its value is not known. */
static void format_key(const struct avdisp_engine *engine, int key, char *buf)
{
	static const char *const names[KEY_COUNT] = {
		[POWER_KEY] = "POWER_STATE", [INPUT_KEY] = "INPUT", [LINK_KEY] = "LINK",
		[FAULT_KEY] = "FAULT", [ERROR_KEY] = "ERROR",
	};
	int length = scnprintf(buf, KEY_SIZE, "AVDISP_%s=", names[key]);
	const struct avdisp_control *control;
	size_t size = KEY_SIZE - length;

	buf += length;
	if (key == LINK_KEY) {
		strscpy(buf, avdisp_link_state_name(engine->presence.link), size);
	} else if (key == ERROR_KEY) {
		strscpy(buf, engine->error, size);
	} else {
		control = avdisp_control_find(engine->model, control_in_key[key]);
		if (control)
			avdisp_engine_format_value(engine, control, buf, size);
	}
}

static void send_uevent(struct avdisp_display *display)
{
	char *keys = kmalloc_array(KEY_COUNT, KEY_SIZE, GFP_KERNEL);
	char *environment[KEY_COUNT + 1] = { };

	if (!keys)
		return;

	for (int key = 0; key < KEY_COUNT; key++) {
		environment[key] = keys + key * KEY_SIZE;
		format_key(&display->engine, key, environment[key]);
	}
	kobject_uevent_env(&display->dev.kobj, KOBJ_CHANGE, environment);
	kfree(keys);
}

/* Wakes the pollers of each value and range that has changed. Returns whether a uevent is due. */
static bool announce_controls(struct avdisp_display *display)
{
	struct avdisp_engine *engine = &display->engine;
	const struct avdisp_control *control;
	bool uevent = false;

	avdisp_for_each_control(control, engine->model) {
		struct avdisp_setting *setting = avdisp_setting_of(engine, control);

		if (setting->range_changed)
			avdisp_range_notify(display, control);
		if (setting->changed) {
			trace_avdisp_value(display, control);
			avdisp_control_notify(display, control);
			uevent |= is_in_uevents(control);
		}
		setting->range_changed = false;
		setting->changed = false;
	}
	return uevent;
}

static void announce_link(struct avdisp_display *display)
{
	enum avdisp_link_state link = display->engine.presence.link;

	sysfs_notify(&display->dev.kobj, NULL, "link");
	/* Only a display on a UART has a parent. A helper logs why its own displays are down. */
	if (link == AVDISP_LINK_DOWN && display->dev.parent && __ratelimit(&display->log_limit))
		dev_notice(&display->dev, "the display does not answer\n");
}

static void announce_error(struct avdisp_display *display)
{
	sysfs_notify(&display->dev.kobj, NULL, "last_error");
	if (display->engine.error[0] && __ratelimit(&display->log_limit))
		dev_notice(&display->dev, "%s\n", display->engine.error);
}

/* Takes the ID at which the link has found the display. AVDISP_NO_ID leaves the last one. */
void avdisp_announce_id(struct avdisp_display *display, int chain_id)
{
	lockdep_assert_held(display->lock);

	if (chain_id == AVDISP_NO_ID || chain_id == display->chain_id)
		return;
	display->chain_id = chain_id;
	sysfs_notify(&display->dev.kobj, NULL, "id");
}

/* Logs the settings that are still held when a display is removed, since last_error goes too. */
void avdisp_announce_loss(struct avdisp_display *display)
{
	char pending[128];

	lockdep_assert_held(display->lock);

	if (avdisp_engine_format_pending(&display->engine, pending, sizeof(pending)))
		dev_notice(&display->dev, "removed before it took: %s\n", pending);
}

void avdisp_announce(struct avdisp_display *display)
{
	unsigned int changes = display->engine.changes;
	bool uevent = changes & (AVDISP_CHANGED_LINK | AVDISP_CHANGED_ERROR);

	lockdep_assert_held(display->lock);

	avdisp_backlight_notify(display);
	display->engine.changes = 0;

	if (changes & (AVDISP_CHANGED_VALUE | AVDISP_CHANGED_RANGE))
		uevent |= announce_controls(display);
	if (changes & AVDISP_CHANGED_LINK)
		announce_link(display);
	if (changes & AVDISP_CHANGED_ERROR)
		announce_error(display);
	if (changes & AVDISP_CHANGED_PENDING)
		sysfs_notify(&display->dev.kobj, NULL, "pending");

	if (uevent) {
		trace_avdisp_state(display);
		send_uevent(display);
	}
}
