// SPDX-License-Identifier: GPL-2.0-only
/* What Samsung's displays are known or suspected to do. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

#define MODEL	"samsung-mdc"

static u64 power_frames[8];
static unsigned int power_frame_count;

static void note_power_frame(const struct sim_frame *frame)
{
	if (frame->operation == SIM_OP_SET && !strcmp(frame->control, "power_state") &&
	    power_frame_count < ARRAY_SIZE(power_frames))
		power_frames[power_frame_count++] = frame->time;
}

TEST(a_lone_display_is_found_at_either_factory_id)
{
	static const struct { const char *settings; int id; } units[] = {
		{ "id=0", 0 }, { "id=1", 1 }, { "id=0 reply_delay=3s", 0 }, { "id=1 reply_delay=3s", 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start(MODEL, NULL, units[i].settings);
		EXPECT_EQ(AVDISP_NO_ID, avdisp_channel_id(&rig.channel));
		EXPECT_EQ(0, rig_apply("power_state", "on"));
		EXPECT_EQ(units[i].id, avdisp_channel_id(&rig.channel));
		EXPECT_GE(1U, rig_counters()->other_ids);
		EXPECT_EQ(0U, rig.engine.statistics.timeouts);
	}
}

TEST(the_first_reply_of_several_settles_the_id)
{
	struct avdisp_unit unit;

	/* As a new link does for an engine that is running */
	rig_start_model_on(MODEL, "id=0");
	unit = avdisp_unit_at(rig.engine.model->family, AVDISP_NO_ID);
	avdisp_port_detach(&rig.port, &rig.channel, rig.now);
	avdisp_port_attach(&rig.port, &rig.channel, &unit, rig.now);

	rig_sim("inject lose_command on=set");
	EXPECT_EQ(0, rig_apply("tile_layout", "2x2"));
	EXPECT_STREQ("2x2", rig_actual_choice("tile_layout"));
	EXPECT_EQ(0U, rig_counters()->other_ids);
}

TEST(the_other_id_is_tried_again_only_after_a_long_silence)
{
	rig_start_model_on(MODEL, "id=0");
	rig_sim("set id=1");
	rig_run(300 * SECONDS);
	EXPECT_STREQ("down", rig_link());
	rig_run(400 * SECONDS);
	EXPECT_STREQ("on", rig_read("power_state"));
	EXPECT_EQ(1, avdisp_channel_id(&rig.channel));
}

TEST(a_stated_id_is_the_only_one_asked)
{
	rig_start_unit(MODEL, 0, NULL, "id=1");
	rig_run(1000 * SECONDS);
	EXPECT_STREQ("down", rig_link());
	EXPECT_EQ(0U, rig_counters()->frames);
}

TEST(power_is_sent_three_times_two_seconds_apart)
{
	rig.on_frame = note_power_frame;
	rig_start(MODEL, NULL, "");
	rig_settle();
	rig_sim("inject lose_command on=set count=2");
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	ASSERT_EQ(3U, power_frame_count);
	for (int i = 1; i < 3; i++) {
		EXPECT_LE(2000 * MS, power_frames[i] - power_frames[i - 1]);
		EXPECT_GE(2050 * MS, power_frames[i] - power_frames[i - 1]);
	}
}

TEST(half_a_minute_of_silence_after_power_on_is_warming)
{
	rig_start(MODEL, NULL, "warmup=30s warmup_mode=silent");
	rig_settle();
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_STREQ("off warming on ", rig.powers);
}

TEST(an_input_that_reads_back_as_its_twin_is_in_force)
{
	static const char *const inputs[] = { "hdmi2", "hdmi1", "hdmi3", "hdmi4", "dvi" };

	rig_start_model_on(MODEL, "input_alias=on");
	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
		EXPECT_EQ(0, rig_apply("input", inputs[i]));
		EXPECT_STREQ(inputs[i], rig_read("input"));
	}
	EXPECT_EQ(ARRAY_SIZE(inputs), rig_counters()->sets);
}

TEST(mute_and_faults_are_not_believed_in_standby)
{
	rig_start_model_on(MODEL, "standby_replies=answer samsung_standby_mute=on samsung_standby_fault=on");
	EXPECT_EQ(0, rig_apply("power_state", "off"));
	rig_run(700 * SECONDS);
	EXPECT_STREQ("off", rig_read("mute"));
	EXPECT_STREQ("none", rig_read("fault"));
}

TEST(each_fault_has_its_name_and_a_part_that_is_not_fitted_has_none)
{
	static const char *const faults[] = { "light", "temperature", "other", "fan", "none" };

	rig_start_model_on(MODEL, "");
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		rig_sim("set fault=%s", faults[i]);
		rig_run(6 * SECONDS);
		EXPECT_STREQ(faults[i], rig_read("fault"));
	}
	rig_start_model_on(MODEL, "samsung_fan=absent samsung_sensor=absent");
	EXPECT_STREQ("none", rig_read("fault"));
}

TEST(one_reply_gives_fault_signal_and_temperature)
{
	rig_start_model_on(MODEL, "");
	rig_run(2 * SECONDS);
	rig_sim("clear");
	rig_run(50 * SECONDS);
	/* Power, five settings and the health, in each of ten rounds */
	EXPECT_EQ(70U, rig_counters()->frames);
}

TEST(one_odd_value_spoils_only_itself)
{
	rig_start_model_on(MODEL, "reports.signal=2 reports.brightness=0xFF");
	EXPECT_STREQ("ENODATA", rig_read("signal"));
	EXPECT_STREQ("ENODATA", rig_read("brightness"));
	EXPECT_STREQ("32", rig_read("temperature"));

	rig_start_model_on(MODEL, "reports.temperature=0xFB reports.input=0x7A");
	EXPECT_STREQ("ENODATA", rig_read("temperature"));
	EXPECT_STREQ("0x7a", rig_read("input"));
	EXPECT_STREQ("present", rig_read("signal"));
	EXPECT_STREQ("none", rig_read("fault"));
}

TEST(replies_may_be_shorter_or_longer)
{
	rig_start_model_on(MODEL, "most_bytes=4");
	EXPECT_STREQ("present", rig_read("signal"));
	EXPECT_STREQ("none", rig_read("fault"));
	EXPECT_STREQ("ENODATA", rig_read("temperature"));

	rig_start_model_on(MODEL, "extra_bytes=5");
	EXPECT_STREQ("32", rig_read("temperature"));
	EXPECT_STREQ("50", rig_read("brightness"));

	rig_start_model_on(MODEL, "samsung_hours_bytes=4 light_hours=20000");
	EXPECT_STREQ("20000", rig_read("light_hours"));
}

TEST(a_start_byte_may_be_data_or_a_checksum)
{
	rig_start_model_on(MODEL, "");
	EXPECT_EQ(0, rig_apply("volume", "85"));
	EXPECT_EQ(0, rig_apply("tile_layout", "10x10"));
	EXPECT_STREQ("10x10", rig_read("tile_layout"));
	EXPECT_EQ(0U, rig.engine.statistics.retries);
}

TEST(contrast_and_black_level_work_in_either_picture_group)
{
	static const char *const groups[] = { "both", "by_input", "video", "pc" };
	char settings[64];

	for (size_t i = 0; i < ARRAY_SIZE(groups); i++) {
		scnprintf(settings, sizeof(settings), "input=vga samsung_picture=%s", groups[i]);
		rig_start_model_on(MODEL, settings);
		EXPECT_EQ(0, rig_apply("contrast", "61"));
		EXPECT_EQ(0, rig_apply("picture_brightness", "62"));
		EXPECT_EQ(61, rig_actual("contrast"));
		EXPECT_STREQ("62", rig_read("picture_brightness"));
	}
}

TEST(layout_and_position_keep_each_other)
{
	rig_start_model_on(MODEL, "wall_rules=on");
	EXPECT_EQ(0, rig_apply("tile", "on"));
	EXPECT_EQ(0, rig_apply("tile_layout", "4x4"));
	EXPECT_EQ(0, rig_apply("tile_position", "7"));
	EXPECT_STREQ("4x4", rig_read("tile_layout"));
	EXPECT_EQ(0, rig_apply("tile_layout", "3x3"));
	EXPECT_STREQ("7", rig_read("tile_position"));
	EXPECT_EQ(0, rig_apply("tile_layout", "2x2"));
	EXPECT_STREQ("1", rig_read("tile_position"));

	EXPECT_EQ(0, rig_apply("tile_layout", "0x23"));
	EXPECT_STREQ("0x23", rig_read("tile_layout"));
	EXPECT_EQ(-ERANGE, rig_write("tile_layout", "0x123"));

	EXPECT_EQ(-EIO, rig_apply("aspect", "4:3"));
	EXPECT_STREQ("aspect: refused by the display", rig.engine.error);
}

TEST(a_dark_panel_shows_as_blank)
{
	rig_start_model_on(MODEL, "blank=on");
	EXPECT_STREQ("on", rig_read("power_state"));
	EXPECT_STREQ("on", rig_read("blank"));
}

TEST(text_comes_without_its_padding)
{
	rig_start_model_on(MODEL, "product=QM55B serial_number=0ABC123 samsung_serial_padding=3");
	EXPECT_STREQ("QM55B", rig_read("product"));
	EXPECT_STREQ("0ABC123", rig_read("serial_number"));
	EXPECT_EQ(-EINVAL, rig_write("name", "lobby"));
}

TEST(raw_commands_are_the_manual_s_bytes)
{
	rig_start_model_on(MODEL, "temperature=54");
	EXPECT_STREQ("00 00 02 00 36 00", rig_raw("get 0D"));
	EXPECT_STREQ("1E", rig_raw("set 12 1e"));
	EXPECT_EQ(30, rig_actual("volume"));
	EXPECT_STREQ("14", rig_raw("set 0x12 20"));
	EXPECT_STREQ("20", rig_read("volume"));
	EXPECT_STREQ("EIO", rig_raw("set 12 7f"));
	EXPECT_STREQ("raw: refused by the display", rig.engine.error);
	EXPECT_STREQ("ERANGE", rig_raw("set 67 41 42 43 44 45 46 47 48 49"));
}

TEST_HARNESS_MAIN
