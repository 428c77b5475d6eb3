// SPDX-License-Identifier: GPL-2.0-only
/* Any PJLink projector, class 1 or 2. The helper speaks the protocol. */
#include "table.h"

#define TEXT(name, type)	CONTROL(name, TEXT, type, AVDISP_CAN_GET | AVDISP_IN_STANDBY)

static const struct avdisp_control controls[] = {
	SWITCH("power_state", AVDISP_PJLINK_POWR, AVDISP_EVERYDAY),
	CONTROL("input", TERMINAL, AVDISP_PJLINK_INPT,
		GET_SET | AVDISP_EVERYDAY | AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	CONTROL("input_available", TERMINAL_LIST, AVDISP_PJLINK_INST, HEALTH | AVDISP_SLOW),
	/* Some units can only blank and mute together. */
	SWITCH("blank", AVDISP_PJLINK_AVMT_VIDEO, AVDISP_EVERYDAY | AVDISP_SIDE_EFFECTS),
	SWITCH("mute", AVDISP_PJLINK_AVMT_AUDIO, AVDISP_EVERYDAY | AVDISP_SIDE_EFFECTS),
	STEPS("volume", AVDISP_PJLINK_SVOL, AVDISP_EVERYDAY),
	CONTROL("fault", FAULT_SET, AVDISP_PJLINK_ERST, HEALTH),
	CONTROL("light_hours", HOURS, AVDISP_PJLINK_LAMP, HEALTH | AVDISP_SLOW),
	CONTROL("filter_hours", HOURS, AVDISP_PJLINK_FILT, HEALTH | AVDISP_SLOW),
	SWITCH("av_mute", AVDISP_PJLINK_AVMT_BOTH, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	SWITCH("freeze", AVDISP_PJLINK_FREZ, 0),
	STEPS("microphone_volume", AVDISP_PJLINK_MVOL, 0),
	TEXT("input_names", AVDISP_PJLINK_INNM),
	TEXT("name", AVDISP_PJLINK_NAME),
	TEXT("manufacturer", AVDISP_PJLINK_INF1),
	TEXT("product", AVDISP_PJLINK_INF2),
	TEXT("info", AVDISP_PJLINK_INFO),
	TEXT("pjlink_class", AVDISP_PJLINK_CLSS),
	TEXT("serial_number", AVDISP_PJLINK_SNUM),
	TEXT("software_version", AVDISP_PJLINK_SVER),
	TEXT("lamp_part", AVDISP_PJLINK_RLMP),
	TEXT("filter_part", AVDISP_PJLINK_RFIL),
	TEXT("input_resolution", AVDISP_PJLINK_IRES),
	TEXT("recommended_resolution", AVDISP_PJLINK_RRES),
};

const struct avdisp_model avdisp_pjlink = {
	.name = "pjlink",
	.protocol = AVDISP_PROTOCOL_PJLINK,
	.controls = controls,
	.control_count = ARRAY_SIZE(controls),
};
