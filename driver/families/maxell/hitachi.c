// SPDX-License-Identifier: GPL-2.0-only
/*
 * The Maxell's relatives: Hitachi's CP, ED and LP projectors, and those sold under
 * other names. The table has the Maxell's everyday and picture controls, and what
 * the relatives' manuals add. Each unit has a subset, and none can be asked which.
 *
 * Types whose meaning differs between models are left out: the Maxell's
 * light_output, which is eco_mode here, and the position of the magnified area.
 */
#include "lists.h"

/* 10 is the lens shift on some models and a sensor on others. */
static const struct avdisp_choice further_faults[] = {
	{ "temperature", 0x5a }, { "temperature", 0x63 }, { "cold", 0x0a }, { "other", 0x10 }, { }
};

/* On older models hdmi1 is the DVI or M1-D socket, and computer2 may be BNC. */
static const struct avdisp_choice inputs[] = {
	{ "computer1", 0x00 }, { "computer2", 0x04 }, { "hdmi1", 0x03 }, { "hdmi2", 0x0d },
	{ "video", 0x01 }, { "usb-a", 0x06 }, { "lan", 0x0b }, { "usb-b", 0x0c },
	{ "s-video", 0x02 }, { "component", 0x05 }, { "bnc", 0x07 }, { "dvi", 0x09 },
	{ "video2", 0x0a }, { "hdbaset", 0x11 }, { "sdi", 0x12 }, { "displayport", 0x13 }, { }
};

static const struct avdisp_choice picture_modes[] = {
	{ "standard", 0x06 }, { "natural", 0x00 }, { "cinema", 0x01 }, { "dynamic", 0x04 },
	{ "whiteboard", 0x22 }, { "dicom", 0x41 }, { "user1", 0x10 }, { "user2", 0x11 },
	{ "user3", 0x12 }, { "blackboard", 0x20 }, { "greenboard", 0x21 }, { "daytime", 0x40 },
	{ "hdr-cinema", 0x60 }, { "hdr-broadcast", 0x61 }, { }
};

static const struct avdisp_choice shutter_timers[] = {
	{ "1h", 0x01 }, { "3h", 0x03 }, { "6h", 0x06 }, { }
};

static const struct avdisp_choice lens_memories[] = {
	{ "1", 0x00 }, { "2", 0x01 }, { "3", 0x02 }, { }
};

static const struct avdisp_choice eco_modes[] = {
	{ "normal", 0x00 }, { "eco", 0x01 }, { "eco2", 0x02 }, { }
};

static const struct avdisp_choice split_screens[] = {
	{ "off", 0x00 }, { "pbyp", 0x01 }, { "pip", 0x02 }, { }
};

static const struct avdisp_choice split_inputs[] = {
	{ "computer1", 0x00 }, { "computer2", 0x04 }, { "hdmi1", 0x03 }, { "hdmi2", 0x0d },
	{ "video", 0x01 }, { "s-video", 0x02 }, { "component", 0x05 }, { "bnc", 0x07 },
	{ "dvi", 0x09 }, { "video2", 0x0a }, { "hdbaset", 0x11 }, { "sdi", 0x12 },
	{ "displayport", 0x13 }, { }
};

static const struct avdisp_choice split_areas[] = {
	{ "left", 0x00 }, { "right", 0x01 }, { }
};

static const struct avdisp_choice edge_blendings[] = {
	{ "off", 0x00 }, { "manual", 0x01 }, { "camera", 0x02 }, { }
};

static const struct avdisp_choice remote_ids[] = {
	{ "all", 0x00 }, { "1", 0x01 }, { "2", 0x02 }, { "3", 0x03 }, { "4", 0x04 }, { }
};

/* Most lenses only step, so a motor's position is a control of its own. */
#define POSITION(name, type)	CONTROL(name, LEVEL, type, AVDISP_CAN_GET)

static const struct avdisp_control controls[] = {
	POWER(0x6000),
	CHOICE("input", 0x2000, inputs, AVDISP_EVERYDAY | AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	CONTROL("fault", CHOICE, 0x6020, HEALTH, .choices = faults, .also_reads = further_faults),
	SWITCH("freeze", 0x3002, 0),
	CHOICE("picture_mode", 0x30ba, picture_modes, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
#include "picture-rows.h"
	CHOICE("eco_mode", 0x3300, eco_modes, AVDISP_MODE),
	LEVEL("dimming_level", 0x3307, 0),
	VOLUME("volume", 0x2050, AVDISP_EVERYDAY),
	VOLUME("volume_master", 0x2001, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_sdi", 0x20e5, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_displayport", 0x20f5, AVDISP_SIDE_EFFECTS),
	LEVEL("microphone_volume", 0x20a2, AVDISP_LOUD),
	SWITCH("mute", 0x2002, AVDISP_EVERYDAY),
	SWITCH("av_mute", 0x20a0, AVDISP_SIDE_EFFECTS),
	SWITCH("blank", 0x3020, AVDISP_EVERYDAY),
	SWITCH("shutter", 0x2405, 0),
	CHOICE("shutter_timer", 0x2406, shutter_timers, 0),
	STEPS("focus", 0x2400, 0),
	STEPS("zoom", 0x2401, 0),
	POSITION("zoom_position", 0x2401),
	STEPS("lens_shift_v", 0x2402, 0),
	POSITION("lens_shift_v_position", 0x2402),
	STEPS("lens_shift_h", 0x2403, 0),
	POSITION("lens_shift_h_position", 0x2403),
	ACTION("lens_shift_center", 0x2404, 0),
	/* The next three act on the memory that this chooses, so each keeps its place among writes. */
	CHOICE("lens_memory_index", 0x2407, lens_memories, 0),
	ACTION("lens_memory_load", 0x2408, AVDISP_SETS_MANY),
	ACTION("lens_memory_save", 0x2409, AVDISP_SETS_MANY | AVDISP_SAVES | AVDISP_DESTRUCTIVE),
	ACTION("lens_memory_clear", 0x240a, AVDISP_SETS_MANY | AVDISP_DESTRUCTIVE),
	CHOICE("pbyp", 0x2310, split_screens, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	CHOICE("pbyp_left_input", 0x2315, split_inputs, AVDISP_SIDE_EFFECTS),
	CHOICE("pbyp_right_input", 0x2312, split_inputs, AVDISP_SIDE_EFFECTS),
	CHOICE("pbyp_main_area", 0x2313, split_areas, AVDISP_SIDE_EFFECTS),
	ACTION("pbyp_swap", 0x2316, 0),
	CHOICE("edge_blending", 0x314c, edge_blendings, 0),
	SWITCH("remote_receiver_front", 0x2600, 0),
	SWITCH("remote_receiver_rear", 0x2601, 0),
	SWITCH("remote_receiver_top", 0x2602, 0),
	CHOICE("remote_id", 0x2608, remote_ids, 0),
	SPLIT_HOURS("light_hours", 0x1090, 0x109e),
	ACTION("light_hours_reset", 0x7030, AVDISP_DESTRUCTIVE),
	SPLIT_HOURS("filter_hours", 0x10a0, 0x109f),
	ACTION("filter_hours_reset", 0x7040, AVDISP_DESTRUCTIVE),
};

const struct avdisp_model avdisp_hitachi_projector =
	MODEL("hitachi-projector", "Hitachi projector", "hitachi,projector", &avdisp_maxell, controls,
	      .is_generic = true);
