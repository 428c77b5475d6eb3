/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The scales and choices that the Maxell's table shares with its relatives'.
 *
 * No manual gives the range of any level. The scales here are those of related
 * models, except the first for brightness. That is an assumption, as is its
 * reset landing on 0.
 */
#ifndef AVDISP_MAXELL_LISTS_H
#define AVDISP_MAXELL_LISTS_H

#include "families/table.h"
#include "maxell.h"

static const struct avdisp_range brightness_scales[] = {
	{ -32, 32 }, { 0, 100 }, { 96, 160 }, { 0, 64 }, { }
};

static const struct avdisp_range volume_scales[] = { { 0, 48 }, { 0, 32 }, { 0, 20 }, { } };

#define VOLUME(name, type, flags) \
	LEVEL(name, type, AVDISP_LOUD | (flags), .range = { 0, 48 }, .scales = volume_scales)

#define SPLIT_HOURS(name, low, high) \
	CONTROL(name, HOURS, low, HEALTH | AVDISP_SLOW, .high_type = high, \
		.parts = &avdisp_maxell_hours)

/* From "cover" on, these are not in the manual: related models report them. */
static const struct avdisp_choice faults[] = {
	{ "none", 0x00 }, { "fan", 0x02 }, { "light", 0x03 }, { "temperature", 0x04 },
	{ "airflow", 0x05 }, { "cold", 0x07 }, { "filter", 0x08 },
	{ "light1-warning", 0x13 }, { "light2-warning", 0x23 }, { "other", 0x65 },
	{ "cover", 0x01 }, { "lamp-time", 0x06 }, { "filter-missing", 0x09 },
	{ "shutter", 0x0f }, { "lens-shift", 0x10 }, { "mains-failure", 0x60 }, { }
};

static const struct avdisp_choice gamma_choices[] = {
	{ "default1", 0x20 }, { "custom1", 0x10 }, { "default2", 0x21 },
	{ "custom2", 0x11 }, { "default3", 0x22 }, { "custom3", 0x12 },
	{ "default4", 0x23 }, { "custom4", 0x13 }, { "default5", 0x24 },
	{ "custom5", 0x14 }, { "default6", 0x25 }, { "custom6", 0x15 },
	{ "default7", 0x26 }, { "custom7", 0x16 }, { "default8", 0x27 },
	{ "custom8", 0x17 }, { }
};

static const struct avdisp_choice color_temperature_choices[] = {
	{ "high", 0x03 }, { "custom1", 0x13 }, { "mid1", 0x02 }, { "custom2", 0x12 },
	{ "mid2", 0x04 }, { "custom3", 0x14 }, { "low", 0x01 }, { "custom4", 0x11 },
	{ "hi-bright1", 0x08 }, { "custom5", 0x18 }, { "hi-bright2", 0x09 },
	{ "custom6", 0x19 }, { "hi-bright3", 0x0a }, { "custom7", 0x1a }, { }
};

static const struct avdisp_choice picture_memories[] = {
	{ "1", 0x00 }, { "2", 0x01 }, { "3", 0x02 }, { "4", 0x03 }, { }
};

static const struct avdisp_choice aspect_choices[] = {
	{ "4:3", 0x00 }, { "16:9", 0x01 }, { "native", 0x08 }, { "14:9", 0x09 },
	{ "16:10", 0x0a }, { "normal", 0x10 }, { "zoom", 0x30 }, { }
};

#endif /* AVDISP_MAXELL_LISTS_H */
