// SPDX-License-Identifier: GPL-2.0-only
/* Which level serves as the backlight. */
#include <kselftest_harness.h>

#include "engine/engine.h"
#include "families/registry.h"

static bool becomes_the_backlight(u16 flags, struct avdisp_range range)
{
	const struct avdisp_control controls[] = {
		avdisp_models[0]->controls[AVDISP_POWER_INDEX],
		avdisp_models[0]->controls[AVDISP_INPUT_INDEX],
		{ .name = "brightness", .kind = AVDISP_KIND_LEVEL, .flags = flags, .range = range },
	};
	struct avdisp_setting settings[ARRAY_SIZE(controls)] = { };
	struct avdisp_model model = *avdisp_models[0];
	struct avdisp_engine engine;

	model.controls = controls;
	model.control_count = ARRAY_SIZE(controls);
	avdisp_engine_init(&engine, &model, &(struct avdisp_options){ }, settings);
	return engine.backlight;
}

TEST(only_a_level_with_a_position_and_a_range_gets_a_backlight_device)
{
	const struct avdisp_range percent = { 0, 100 }, unknown = { };

	EXPECT_TRUE(becomes_the_backlight(AVDISP_CAN_GET | AVDISP_CAN_STEP, percent));
	EXPECT_TRUE(becomes_the_backlight(AVDISP_CAN_SET, percent));
	EXPECT_FALSE(becomes_the_backlight(AVDISP_CAN_STEP, percent));
	EXPECT_FALSE(becomes_the_backlight(AVDISP_CAN_GET | AVDISP_CAN_SET, unknown));
}

TEST_HARNESS_MAIN
