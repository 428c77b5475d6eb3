// SPDX-License-Identifier: GPL-2.0-only
/* The Maxell's relatives, each of which has a subset of one table. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

#define MODEL	"hitachi-projector"

TEST(the_cold_start_ends_right)
{
	rig_start(MODEL, NULL, "scale=0..100");
	EXPECT_EQ(0, rig_write("power_state", "on"));
	EXPECT_EQ(0, rig_write("input", "hdmi2"));
	EXPECT_EQ(0, rig_apply("brightness", "40%"));
	EXPECT_STREQ("hdmi2", rig_actual_choice("input"));
	EXPECT_EQ(40, rig_actual("brightness"));
}

TEST(a_control_that_the_unit_lacks_costs_little_and_fails_clearly)
{
	static const char *const units[][2] = {
		{ "lacks=shutter,zoom,pbyp_swap,hdcr lack_reply=refuse", "refused by the display" },
		{ "lacks=shutter,zoom,pbyp_swap,hdcr lack_reply=nak", "not understood by the display" },
	};
	static const char *const writes[][2] = {
		{ "shutter", "on" }, { "zoom", "up 50" }, { "pbyp_swap", "1" },
	};
	char error[AVDISP_ERROR_SIZE];
	u64 start;

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start_model_on(MODEL, units[i][0]);
		start = rig.now;
		EXPECT_STREQ("ENODATA", rig_read("shutter"));
		EXPECT_GT(start + 1200 * MS, rig.now);

		for (size_t j = 0; j < ARRAY_SIZE(writes); j++) {
			rig_settle();
			start = rig.now;
			EXPECT_EQ(-EIO, rig_write(writes[j][0], writes[j][1]));
			EXPECT_GT(start + 2500 * MS, rig.now);
			scnprintf(error, sizeof(error), "%s: %s", writes[j][0], units[i][1]);
			EXPECT_STREQ(error, rig.engine.error);
		}

		start = rig.now;
		EXPECT_EQ(-EIO, rig_apply("hdcr", "3"));
		EXPECT_GT(start + 9 * SECONDS, rig.now);
		scnprintf(error, sizeof(error), "hdcr: %s", units[i][1]);
		EXPECT_STREQ(error, rig.engine.error);
		EXPECT_STREQ("on ", rig.powers);
	}
}

TEST(polling_seldom_asks_for_what_is_not_understood)
{
	rig_start_model_on(MODEL, "lacks=volume,blank lack_reply=nak");
	rig_run(60 * SECONDS);
	rig.engine.statistics.retries = 0;
	rig_run(600 * SECONDS);
	EXPECT_GE(24U, rig.engine.statistics.retries);
	EXPECT_STREQ("on ", rig.powers);
}

TEST(a_lens_that_only_steps_is_moved)
{
	int before;

	rig_start_model_on(MODEL, "lacks=zoom_position");
	before = rig_actual("zoom");
	EXPECT_EQ(0, rig_write("zoom", "up 3"));
	EXPECT_EQ(before + 3, rig_actual("zoom"));
	EXPECT_STREQ("ENODATA", rig_read("zoom_position"));
}

TEST(a_lens_memory_is_chosen_before_it_is_used)
{
	struct avdisp_request requests[4];
	int saved;

	rig_start_model_on(MODEL, "");
	EXPECT_EQ(0, rig_write("lens_shift_v", "up 4"));
	saved = rig_actual("lens_shift_v");

	/* Nobody waits, as with several writers at once. */
	rig_submit(&requests[0], "lens_memory_index", "2");
	rig_submit(&requests[1], "lens_memory_save", "1");
	rig_submit(&requests[2], "lens_memory_index", "3");
	rig_run(5 * SECONDS);
	EXPECT_EQ(0, requests[1].result);

	EXPECT_EQ(0, rig_write("lens_shift_center", "1"));
	EXPECT_NE(saved, rig_actual("lens_shift_v"));
	EXPECT_EQ(0, rig_write("lens_memory_index", "2"));
	EXPECT_EQ(0, rig_write("lens_memory_load", "1"));
	EXPECT_EQ(saved, rig_actual("lens_shift_v"));
}

TEST(a_fault_whose_meaning_differs_between_models_is_other)
{
	rig_start_model_on(MODEL, "fault=0x10");
	EXPECT_STREQ("other", rig_read("fault"));
}

TEST_HARNESS_MAIN
