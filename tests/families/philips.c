// SPDX-License-Identifier: GPL-2.0-only
/* What Philips's displays are known or suspected to do. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

#define MODEL	"philips-sicp"

TEST(a_reply_s_group_is_not_compared)
{
	static const char *const units[] = { "philips_group=7", "philips_reply_group=request" };

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start_model_on(MODEL, units[i]);
		EXPECT_EQ(0, rig_apply("volume", "3"));
	}
}

TEST(the_format_no_group_reaches_a_display_without_that_byte)
{
	rig_start_unit(MODEL, 1, "no-group", "philips_group_byte=absent");
	EXPECT_EQ(0, rig_write("power_state", "on"));
	EXPECT_EQ(0, rig_apply("brightness", "40%"));
	EXPECT_EQ(40, rig_actual("brightness"));
}

TEST(both_refusals_mean_the_same)
{
	static const char *const units[] = {
		"lacks=mute philips_refusal=nav", "lacks=mute philips_refusal=nack",
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start_model_on(MODEL, units[i]);
		EXPECT_EQ(-EIO, rig_apply("mute", "on"));
		EXPECT_STREQ("mute: refused by the display", rig.engine.error);
	}
}

TEST(a_late_acknowledgement_is_not_taken_for_another_set_s)
{
	for (int late_ms = 2000; late_ms < 5000; late_ms += 150) {
		rig_start_model_on(MODEL, "lacks=blank.set");
		rig_sim("set late_by=%dms", late_ms);
		rig_sim("inject late_reply on=set");
		EXPECT_EQ(0, rig_write("mute", "on"));
		EXPECT_EQ(-EIO, rig_apply("blank", "on"));
		EXPECT_STREQ("on", rig_read("mute"));
		EXPECT_STREQ("off", rig_read("blank"));
	}
}

TEST(texts_that_share_a_code_are_told_apart_by_their_order)
{
	for (int late_ms = 2000; late_ms < 5000; late_ms += 150) {
		rig_start_model_on(MODEL, "product=55BDL4050D software_version=FB04.01");
		rig_sim("set late_by=%dms", late_ms);
		rig_sim("inject late_reply on=product");
		EXPECT_STREQ("55BDL4050D", rig_read("product"));
		EXPECT_STREQ("FB04.01", rig_read("software_version"));
	}
}

TEST(the_longest_text_is_read_whole)
{
	rig_start_model_on(MODEL, "product=ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
	EXPECT_STREQ("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", rig_read("product"));
}

TEST(a_picture_level_is_written_with_the_others_as_they_are_now)
{
	rig_start_model_on(MODEL, "philips_ff_keeps=off range.tint=-50..50");
	rig_sim("set contrast=12 tint=-1 gamma=dicom");
	EXPECT_EQ(0, rig_apply("brightness", "80"));
	EXPECT_EQ(12, rig_actual("contrast"));
	EXPECT_EQ(-1, rig_actual("tint"));
	EXPECT_STREQ("dicom", rig_actual_choice("gamma"));
}

TEST(volume_is_written_with_as_many_bytes_as_were_read)
{
	rig_start_model_on(MODEL, "line_out_volume=10");
	EXPECT_EQ(0, rig_apply("volume", "22"));
	EXPECT_STREQ("16 0A", rig_raw("get 45"));

	rig_start_model_on(MODEL, "philips_volume_bytes=1");
	EXPECT_EQ(0, rig_apply("volume", "22"));
	EXPECT_STREQ("16", rig_raw("get 45"));
}

TEST(the_wall_s_settings_keep_each_other)
{
	rig_start_model_on(MODEL, "");
	EXPECT_EQ(0, rig_apply("tile_layout", "7"));
	EXPECT_EQ(0, rig_apply("tile_position", "3"));
	EXPECT_EQ(0, rig_apply("tile_compensation", "on"));
	EXPECT_EQ(0, rig_apply("tile", "on"));
	EXPECT_STREQ("01 01 03 07", rig_raw("get 23"));
}

TEST(a_percentage_is_right_on_either_scale)
{
	static const struct { const char *name; int min, max, start; } levels[] = {
		{ "sharpness", 0, 100, 5 }, { "sharpness", 0, 10, 5 }, { "tint", 0, 100, 50 },
		{ "tint", -50, 50, 0 },
	};
	char settings[64], text[8];

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		for (int percent = 0; percent <= 100; percent += 10) {
			scnprintf(settings, sizeof(settings), "range.%s=%d..%d %s=%d", levels[i].name,
				  levels[i].min, levels[i].max, levels[i].name, levels[i].start);
			scnprintf(text, sizeof(text), "%d%%", percent);
			rig_start_model_on(MODEL, settings);
			EXPECT_EQ(0, rig_apply(levels[i].name, text));
			EXPECT_EQ(levels[i].min + (levels[i].max - levels[i].min) * percent / 100,
				  rig_actual(levels[i].name));
		}
	}
}

TEST(a_volume_finds_the_smaller_scale_only_by_a_value_beyond_it)
{
	rig_start_model_on(MODEL, "range.volume=0..60 volume=30");
	EXPECT_EQ(0, rig_apply("volume", "20%"));
	EXPECT_EQ(20, rig_actual("volume"));
	EXPECT_EQ(0, rig_apply("volume", "80%"));
	EXPECT_EQ(48, rig_actual("volume"));
	EXPECT_EQ(0, rig_apply("volume", "20%"));
	EXPECT_EQ(12, rig_actual("volume"));
	EXPECT_EQ(-ERANGE, rig_write("volume", "61"));
}

TEST(steps_succeed_at_the_end_of_either_scale)
{
	static const struct { int end, start; } ends[] = { { 60, 58 }, { 60, 60 }, { 100, 98 } };
	char settings[64];

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		scnprintf(settings, sizeof(settings), "range.volume=0..%d volume=%d", ends[i].end,
			  ends[i].start);
		rig_start_model_on(MODEL, settings);
		EXPECT_EQ(0, rig_apply("volume", "up 5"));
		EXPECT_EQ(0, rig_apply("volume", "up"));
		EXPECT_EQ(ends[i].end, rig_actual("volume"));
		EXPECT_EQ(0, rig_apply("volume", "down 200"));
		EXPECT_EQ(0, rig_actual("volume"));
	}
}

TEST(a_number_beyond_the_smaller_scale_moves_nothing)
{
	rig_start_model_on(MODEL, "range.volume=0..60 volume=30");
	EXPECT_EQ(-EIO, rig_apply("volume", "80"));
	EXPECT_STREQ("volume: refused by the display", rig.engine.error);
	EXPECT_EQ(30, rig_actual("volume"));
}

TEST(refusals_that_pass_or_that_meet_every_value_show_no_scale)
{
	rig_start_model_on(MODEL, "volume=30");
	rig_sim("inject refuse on=set count=2");
	EXPECT_EQ(0, rig_apply("volume", "80%"));
	EXPECT_EQ(80, rig_actual("volume"));

	rig_start_model_on(MODEL, "volume=30 lacks=volume.set");
	EXPECT_EQ(-EIO, rig_apply("volume", "80%"));
	EXPECT_STREQ("volume: refused by the display", rig.engine.error);
	EXPECT_EQ(100, avdisp_engine_range(&rig.engine, rig_control("volume")).max);

	/* 48 is where 80% would be on the smaller scale. */
	rig_start_model_on(MODEL, "volume=48 chance.ignore=100");
	EXPECT_EQ(-EIO, rig_apply("volume", "80%"));
	EXPECT_STREQ("volume: acknowledged, but not carried out", rig.engine.error);
	EXPECT_EQ(100, avdisp_engine_range(&rig.engine, rig_control("volume")).max);
}

TEST(a_negative_tint_shows_the_signed_scale)
{
	rig_start_model_on(MODEL, "range.tint=-50..50 tint=-3");
	EXPECT_STREQ("-3", rig_read("tint"));
	EXPECT_EQ(0, rig_apply("tint", "10%"));
	EXPECT_EQ(-40, rig_actual("tint"));
}

TEST(replies_may_be_shorter_or_longer)
{
	rig_start_model_on(MODEL, "most_bytes=3 philips_sensors=1");
	EXPECT_STREQ("50", rig_read("contrast"));
	EXPECT_STREQ("ENODATA", rig_read("gamma"));
	EXPECT_STREQ("32", rig_read("temperature"));
	EXPECT_EQ(-EIO, rig_apply("gamma", "2.4"));
	EXPECT_EQ(0U, rig_counters()->sets);

	rig_start_model_on(MODEL, "extra_bytes=4");
	EXPECT_STREQ("50", rig_read("brightness"));
	EXPECT_STREQ("hdmi1", rig_read("input"));
	EXPECT_STREQ("1234", rig_read("light_hours"));
}

TEST(one_odd_value_spoils_only_itself)
{
	rig_start_model_on(MODEL, "reports.color=0xFF reports.temperature=0xFF reports.signal=7");
	EXPECT_STREQ("ENODATA", rig_read("color"));
	EXPECT_STREQ("50", rig_read("contrast"));
	EXPECT_STREQ("ENODATA", rig_read("temperature"));
	EXPECT_STREQ("ENODATA", rig_read("signal"));
}

TEST(an_input_may_be_reported_behind_a_mark)
{
	rig_start_model_on(MODEL, "philips_input=fd");
	EXPECT_EQ(0, rig_apply("input", "hdmi2"));
	EXPECT_STREQ("hdmi2", rig_read("input"));
}

TEST(a_display_with_the_older_input_numbers_fails_clearly)
{
	rig_start_model_on(MODEL, "philips_input=old");
	EXPECT_EQ(-EIO, rig_apply("input", "hdmi2"));
	EXPECT_EQ(0, strncmp(rig.engine.error, "input: ", strlen("input: ")));
}

TEST(the_picture_is_out_of_reach_only_while_an_internal_source_is_shown)
{
	rig_start_model_on(MODEL, "internal_refuses=picture input=media");
	EXPECT_STREQ("ENODATA", rig_read("brightness"));
	EXPECT_EQ(-EIO, rig_apply("brightness", "20"));
	EXPECT_EQ(0, rig_write("input", "hdmi1"));
	EXPECT_STREQ("50", rig_read("brightness"));
}

TEST(power_on_waits_until_the_display_has_been_off_for_long_enough)
{
	rig_start_model_on(MODEL, "hang_within=15s");
	EXPECT_EQ(0, rig_write("power_state", "off"));
	EXPECT_STREQ("off", rig_read("power_state"));
	EXPECT_LT(rig.now + 14 * SECONDS, avdisp_engine_wind_down(&rig.engine, rig.now));
	EXPECT_EQ(0, rig_write("power_state", "on"));
	EXPECT_STREQ("power_state", rig_pending());
	rig_settle();
	EXPECT_STREQ("on", rig_read("power_state"));

	/* The same after the remote control */
	rig_sim("set power_state=off");
	rig_run(6 * SECONDS);
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_STREQ("on", rig_read("power_state"));
}

TEST(raw_commands_are_the_manual_s_bytes)
{
	rig_start_model_on(MODEL, "");
	EXPECT_STREQ("02", rig_raw("get 19"));
	EXPECT_STREQ("", rig_raw("set AC 06 09 01 00"));
	EXPECT_STREQ("hdmi2", rig_read("input"));
}

TEST_HARNESS_MAIN
