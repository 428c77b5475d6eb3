// SPDX-License-Identifier: GPL-2.0-only
/* What LG's displays are known or suspected to do. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

#define MODEL	"lg-signage"

TEST(replies_may_have_any_id_width_and_either_case)
{
	static const char *const units[] = {
		"lg_reply_id_digits=1", "lg_reply_id_digits=3", "lg_reply_case=upper",
	};
	char settings[80];

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		scnprintf(settings, sizeof(settings), "power_state=on id=10 brightness=75 %s", units[i]);
		rig_start_unit(MODEL, 10, NULL, settings);
		rig_settle();
		EXPECT_STREQ("75", rig_read("brightness")) TH_LOG("%s", units[i]);
	}
}

TEST(the_frame_formats_reach_displays_that_insist_on_them)
{
	rig_start_unit(MODEL, 1, "wide-id", "lg_id_digits=3");
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_EQ(SIM_ON, sim_power(rig.display));

	rig_start_unit(MODEL, 1, "short-data", "lg_data_digits=short");
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
}

TEST(a_reply_may_begin_with_its_terminator)
{
	rig_start_model_on(MODEL, "picture_mode=cinema");
	EXPECT_STREQ("cinema", rig_read("picture_mode"));
	EXPECT_EQ(0, rig_apply("picture_mode", "hospital"));
	EXPECT_EQ(0U, rig.engine.statistics.retries);
}

TEST(a_late_reply_does_not_land_in_a_control_with_the_same_letter)
{
	for (int late_ms = 2000; late_ms < 6000; late_ms += 150) {
		rig_start_model_on(MODEL, "brightness=75 contrast=20");
		rig_sim("set late_by=%dms", late_ms);
		rig_sim("inject late_reply on=contrast");
		EXPECT_STREQ("20", rig_read("contrast"));
		for (int i = 0; i < 100; i++) {
			EXPECT_STREQ("75", rig_read("brightness"));
			rig_run(100 * MS);
		}
	}
}

TEST(each_answer_to_the_question_for_power_in_standby_lets_it_be_switched_on)
{
	static const char *const units[][2] = {
		{ "lg_standby_power=ok", "off" }, { "lg_standby_power=ng", "off" },
		{ "lg_standby_power=silent", "unknown" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start(MODEL, NULL, units[i][0]);
		rig_run(30 * SECONDS);
		EXPECT_STREQ(units[i][1], rig_read("power_state"));
		EXPECT_EQ(0, rig_apply("power_state", "on"));
		EXPECT_STREQ("on", rig_read("power_state"));
		EXPECT_EQ(0, rig_apply("power_state", "off"));
		EXPECT_EQ(SIM_OFF, sim_power(rig.display));
	}
}

TEST(a_display_that_answers_power_on_only_once_started_is_warming)
{
	rig_start(MODEL, NULL, "power_ack=late warmup=12s warmup_mode=silent");
	rig_settle();
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_STREQ("off warming on ", rig.powers);
}

TEST(input_and_aspect_are_followed_by_their_pauses)
{
	rig_start_model_on(MODEL, "input_busy=2s aspect_busy=1s busy_replies=silent");
	EXPECT_EQ(0, rig_apply("input", "hdmi2"));
	EXPECT_EQ(0, rig_apply("aspect", "normal"));
	EXPECT_EQ(0U, rig.engine.statistics.timeouts);
}

TEST(an_input_reads_the_same_under_each_of_its_codes)
{
	rig_start_model_on(MODEL, "input_alias=on");
	EXPECT_EQ(0, rig_apply("input", "hdmi2"));
	EXPECT_EQ(0, rig_apply("input", "displayport1"));
	EXPECT_STREQ("displayport1", rig_read("input"));

	rig_start_model_on(MODEL, "hdmi3_code=0x96");
	EXPECT_EQ(0, rig_apply("input", "0x96"));
	EXPECT_STREQ("hdmi3", rig_read("input"));
}

TEST(an_input_that_is_reported_late_is_waited_for)
{
	rig_start_model_on(MODEL, "input_lag=8s");
	EXPECT_EQ(0, rig_apply("input", "media"));
	EXPECT_STREQ("media", rig_read("input"));
}

TEST(mute_is_inverted_and_blank_is_not)
{
	rig_start_model_on(MODEL, "");
	EXPECT_EQ(0, rig_apply("mute", "on"));
	EXPECT_EQ(0, rig_apply("blank", "on"));
	EXPECT_STREQ("00", rig_raw("get ke"));
	EXPECT_STREQ("01", rig_raw("get kd"));
	EXPECT_STREQ("on", rig_read("power_state"));
	EXPECT_STREQ("off", rig_read("panel_state"));
}

TEST(a_display_without_a_fan_has_no_fault)
{
	static const char *const units[][2] = {
		{ "lg_fan=absent", "ENODATA" }, { "lg_fan=refuse", "ENODATA" }, { "fault=none", "none" },
		{ "fault=fan", "fan" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start_model_on(MODEL, units[i][0]);
		EXPECT_STREQ(units[i][1], rig_read("fault"));
	}
}

TEST(the_data_of_a_refusal_is_no_reading)
{
	rig_start_model_on(MODEL, "lacks=volume,mute,temperature");
	EXPECT_STREQ("ENODATA", rig_read("volume"));
	EXPECT_STREQ("ENODATA", rig_read("mute"));
	EXPECT_STREQ("ENODATA", rig_read("temperature"));
}

TEST(hours_may_have_any_width)
{
	rig_start_model_on(MODEL, "lg_hours_digits=6 light_hours=7210");
	EXPECT_STREQ("7210", rig_read("light_hours"));
	rig_start_model_on(MODEL, "lg_hours_digits=2 light_hours=255");
	EXPECT_STREQ("255", rig_read("light_hours"));
}

TEST(sharpness_may_go_to_50_or_to_100)
{
	rig_start_model_on(MODEL, "range.sharpness=0..100 sharpness=20");
	EXPECT_EQ(0, rig_apply("sharpness", "80%"));
	EXPECT_EQ(80, rig_actual("sharpness"));

	rig_start_model_on(MODEL, "range.sharpness=0..50 sharpness=20");
	EXPECT_EQ(0, rig_apply("sharpness", "80%"));
	EXPECT_EQ(40, rig_actual("sharpness"));
}

TEST(only_a_square_wall_is_read_since_the_order_of_its_sides_is_disputed)
{
	static const char *const orders[] = { "lg_wall_order=rows", "lg_wall_order=columns" };

	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		rig_start_model_on(MODEL, orders[i]);
		EXPECT_EQ(0, rig_apply("tile_layout", "3x3"));
		EXPECT_STREQ("3x3", rig_read("tile_layout"));
		EXPECT_EQ(0, rig_apply("tile_layout", "0x23"));
		EXPECT_EQ(0x23, rig_actual("tile_layout"));
		EXPECT_STREQ("ENODATA", rig_read("tile_layout"));
		EXPECT_EQ(0, rig_apply("tile_layout", "off"));
		EXPECT_STREQ("off", rig_read("tile_layout"));
	}
}

TEST(ff_is_not_sent_where_it_is_no_question)
{
	rig_start_model_on(MODEL, "");
	EXPECT_STREQ("EINVAL", rig_raw("get dd"));
	EXPECT_STREQ("EINVAL", rig_raw("get mc"));
	EXPECT_EQ(-ERANGE, rig_write("tile_layout", "0xff"));
	EXPECT_EQ(0U, rig_counters()->frames);
}

TEST(texts_read_as_the_menu_shows_them)
{
	rig_start_model_on(MODEL, "product=75UH5F-HJ serial_number=012KCXY34567 software_version=041350");
	EXPECT_STREQ("75UH5F-HJ", rig_read("product"));
	EXPECT_STREQ("012KCXY34567", rig_read("serial_number"));
	EXPECT_STREQ("04.13.50", rig_read("software_version"));
}

TEST(raw_commands_are_the_manual_s_letters)
{
	rig_start_model_on(MODEL, "");
	EXPECT_STREQ("1e", rig_raw("set KF 1E"));
	EXPECT_EQ(30, rig_actual("volume"));
	EXPECT_STREQ("0201", rig_raw("get sv 02"));
	EXPECT_STREQ("ERANGE", rig_raw("get kf 1 2 3 4 5 6 7 8"));
}

TEST_HARNESS_MAIN
