// SPDX-License-Identifier: GPL-2.0-only
/* The Planar PT3285PW monitor. It has no get, and every command is a set. */
#include "table.h"

#define SET_SWITCH(name, type, list, flags) \
	CONTROL(name, SWITCH, type, AVDISP_CAN_SET | (flags), .choices = list)
#define SET_CHOICE(name, type, list, flags) \
	CONTROL(name, CHOICE, type, AVDISP_CAN_SET | (flags), .choices = list)
#define SET_LEVEL(name, type, low, high, flags) \
	CONTROL(name, LEVEL, type, AVDISP_CAN_SET | (flags), .range = { low, high })
#define SET_ACTION(name, type, flags) \
	CONTROL(name, ACTION, type, AVDISP_CAN_SET | (flags), .choices = run)

static const struct avdisp_choice run[] = { { "1", 1 }, { } };
static const struct avdisp_choice power[] = { { "off", 4 }, { "on", 0 }, { } };
static const struct avdisp_choice power_lock[] = { { "off", 2 }, { "on", 1 }, { } };
static const struct avdisp_choice osd_lock[] = { { "off", 4 }, { "on", 3 }, { } };
static const struct avdisp_choice mute[] = { { "off", 1, 0x0306 }, { "on", 1, 0x0206 }, { } };
static const struct avdisp_choice inputs[] = { { "vga", 1 }, { "dvi", 3 }, { } };

static const struct avdisp_choice languages[] = {
	{ "en", 1 }, { "fr", 2 }, { "de", 3 }, { "it", 4 }, { "es", 5 }, { "ja", 6 },
	{ "zh-hant", 7 }, { "zh-hans", 8 }, { }
};

static const struct avdisp_choice color_temperatures[] = {
	{ "9300k", 1 }, { "6500k", 2 }, { "5500k", 3 }, { "7500k", 4 }, { "user", 5 }, { }
};

static const struct avdisp_control controls[] = {
	SET_SWITCH("power_state", 0x0200, power, AVDISP_EVERYDAY),
	SET_CHOICE("input", 0x1049, inputs, AVDISP_EVERYDAY | AVDISP_MODE),
	SET_LEVEL("brightness", 0x0247, 0, 100, AVDISP_EVERYDAY),
	SET_LEVEL("volume", 0x0106, 0, 100, AVDISP_EVERYDAY),
	SET_SWITCH("mute", 0, mute, AVDISP_EVERYDAY),
	SET_LEVEL("contrast", 0x0248, 0, 100, 0),
	SET_CHOICE("color_temperature", 0x0105, color_temperatures, AVDISP_MODE),
	SET_CHOICE("language", 0x0104, languages, 0),
	SET_LEVEL("menu_position_h", 0x0103, 0, 100, 0),
	SET_LEVEL("menu_position_v", 0x0203, 0, 100, 0),
	SET_LEVEL("menu_timeout", 0x0303, 5, 60, 0),
	SET_SWITCH("power_lock", 0x0101, power_lock, 0),
	SET_SWITCH("osd_lock", 0x0101, osd_lock, 0),
	SET_ACTION("auto_adjust", 0x0102, 0),
	SET_ACTION("factory_reset", 0x0403, AVDISP_SIDE_EFFECTS | AVDISP_DESTRUCTIVE),
};

const struct avdisp_model avdisp_planar_pt3285pw = {
	.name = "planar-pt3285pw",
	.protocol = AVDISP_PROTOCOL_PLANAR,
	.controls = controls,
	.control_count = ARRAY_SIZE(controls),
};
