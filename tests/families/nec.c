// SPDX-License-Identifier: GPL-2.0-only
/* What NEC's displays are known or suspected to do. The rig insists on their pacing. */
#include <kselftest_harness.h>

#include "../unit/rig.h"

#define MODEL	"nec-display"

static struct avdisp_range range_of(const char *name)
{
	return avdisp_engine_range(&rig.engine, rig_control(name));
}

static void start_on(const char *settings)
{
	rig_start_model_on(MODEL, settings);
	rig_run(15 * SECONDS);
}

static void cut_mains(void)
{
	rig_sim("set mains=off");
	rig_sim("set mains=on");
}

TEST(a_writer_does_not_sit_out_the_pauses_after_power_and_input)
{
	u64 start;

	start_on("");
	start = rig.now;
	EXPECT_EQ(0, rig_write("input", "hdmi2"));
	EXPECT_EQ(0, rig_write("volume", "3"));
	EXPECT_GT(start + 3 * SECONDS, rig.now);
	EXPECT_STREQ("input volume", rig_pending());
	rig_settle();
	EXPECT_EQ(3, rig_actual("volume"));

	EXPECT_EQ(0, rig_write("power_state", "off"));
	EXPECT_EQ(0, rig_apply("power_state", "on"));
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
	EXPECT_EQ(0U, rig_counters()->refusals);
}

TEST(every_check_byte_is_taken_for_what_it_is)
{
	char text[8];

	start_on("");
	for (int level = 0; level <= 100; level++) {
		scnprintf(text, sizeof(text), "%d", level);
		EXPECT_EQ(0, rig_write("brightness", text));
		EXPECT_STREQ(text, rig_read("brightness"));
	}
	EXPECT_EQ(0U, rig.engine.statistics.retries);
}

TEST(a_level_s_range_is_the_display_s_unless_one_is_stated)
{
	start_on("range.brightness=0..255 range.volume=0..63 range.sharpness=0..24");
	EXPECT_EQ(255, range_of("brightness").max);
	EXPECT_EQ(0, rig_apply("brightness", "40%"));
	EXPECT_EQ(102, rig_actual("brightness"));
	EXPECT_EQ(-ERANGE, rig_write("volume", "64"));
	EXPECT_EQ(0, rig_apply("sharpness", "50%"));
	EXPECT_EQ(12, rig_actual("sharpness"));

	avdisp_engine_set_ranges(&rig.engine, rig.now, "volume=0..20");
	EXPECT_EQ(0, rig_apply("volume", "50%"));
	EXPECT_EQ(10, rig_actual("volume"));
}

TEST(a_held_value_that_is_beyond_the_display_s_range_moves_nothing)
{
	rig_start(MODEL, NULL, "range.volume=0..63 volume=20 nec_beyond_maximum=clamp");
	EXPECT_EQ(0, rig_write("volume", "80"));
	EXPECT_EQ(-EIO, rig_apply("power_state", "on"));
	EXPECT_STREQ("volume: 80 is outside the range 0..63", rig.engine.error);
	EXPECT_EQ(20, rig_actual("volume"));
}

TEST(the_echo_of_a_set_is_not_its_read_back)
{
	start_on("");
	rig_sim("inject ignore on=set count=9");
	EXPECT_EQ(-EIO, rig_apply("brightness", "9"));
	EXPECT_STREQ("brightness: acknowledged, but not carried out", rig.engine.error);
	EXPECT_STREQ("50", rig_read("brightness"));
}

TEST(a_level_that_is_obeyed_without_a_reply_is_in_force)
{
	start_on("lacks=volume.set lack_reply=unacknowledged");
	rig_write("volume", "9");
	rig_settle();
	EXPECT_EQ(9, rig_actual("volume"));
	EXPECT_STREQ("9", rig_read("volume"));
	EXPECT_STREQ("", rig.engine.error);
}

TEST(levels_are_saved_once_when_they_have_settled)
{
	start_on("nec_unsaved=lost");
	EXPECT_EQ(0, rig_write("brightness", "20"));
	EXPECT_EQ(0, rig_write("brightness", "30"));
	EXPECT_EQ(0, rig_write("volume", "5"));
	EXPECT_EQ(0U, rig_counters()->actions);
	rig_run(600 * SECONDS);
	EXPECT_EQ(1U, rig_counters()->actions);
	cut_mains();
	EXPECT_EQ(30, rig_actual("brightness"));
}

TEST(levels_are_saved_before_power_off)
{
	start_on("nec_unsaved=lost");
	EXPECT_EQ(0, rig_write("brightness", "20"));
	EXPECT_EQ(0, rig_apply("power_state", "off"));
	cut_mains();
	EXPECT_EQ(20, rig_actual("brightness"));
}

TEST(a_display_that_refuses_to_save_is_not_asked_for_ever)
{
	start_on("lacks=save");
	EXPECT_EQ(0, rig_write("brightness", "20"));
	rig_run(600 * SECONDS);
	EXPECT_EQ(3U, rig_counters()->refusals);
	EXPECT_STREQ("", rig.engine.error);
}

TEST(winding_down_saves_at_once_and_sits_out_a_pause)
{
	u64 start, until;

	start_on("");
	EXPECT_EQ(0U, avdisp_engine_wind_down(&rig.engine, rig.now));
	EXPECT_EQ(0, rig_write("brightness", "20"));
	for (start = rig.now; (until = avdisp_engine_wind_down(&rig.engine, rig.now));) {
		rig_pump();
		rig_run(until - rig.now);
	}
	EXPECT_EQ(1U, rig_counters()->actions);
	EXPECT_GT(start + 3 * SECONDS, rig.now);

	EXPECT_EQ(0, rig_write("input", "hdmi2"));
	EXPECT_EQ(rig.now + 10 * SECONDS, avdisp_engine_wind_down(&rig.engine, rig.now));
}

TEST(null_replies_of_a_busy_display_are_waited_out)
{
	start_on("");
	rig.powers[0] = '\0';
	rig_sim("inject nak count=5");
	EXPECT_EQ(0, rig_apply("volume", "4"));
	EXPECT_EQ(4, rig_actual("volume"));
	EXPECT_STREQ("", rig.powers);
}

TEST(null_replies_to_one_control_mean_that_the_display_lacks_it)
{
	char unanswered[64];

	start_on("lacks=aspect lack_reply=nak");
	EXPECT_STREQ("ENODATA", rig_read("aspect"));
	EXPECT_EQ(0, avdisp_engine_format_unanswered(&rig.engine, unanswered, sizeof(unanswered)));
	EXPECT_EQ(-EIO, rig_apply("aspect", "zoom"));
	EXPECT_STREQ("aspect: not understood by the display", rig.engine.error);
	EXPECT_STREQ("up", rig_link());
}

TEST(power_saving_reads_as_off)
{
	static const char *const units[] = {
		"nec_standby_reading=power_save", "nec_standby_reading=suspend", "nec_standby_refusal=null",
	};

	for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
		rig_start(MODEL, NULL, units[i]);
		rig_run(60 * SECONDS);
		EXPECT_EQ(0, rig_apply("power_state", "on"));
		EXPECT_STREQ("off warming on ", rig.powers);
	}
}

TEST(the_locks_work_under_either_type)
{
	static const char *const units[] = { "nec_locks=usual", "nec_locks=twins" };
	static const char *const locks[] = { "key_lock", "remote_lock" };

	for (size_t i = 0; i < 4; i++) {
		start_on(units[i / 2]);
		EXPECT_STREQ("off", rig_read(locks[i % 2]));
		EXPECT_EQ(0, rig_apply(locks[i % 2], "on"));
		EXPECT_STREQ("on", rig_actual_choice(locks[i % 2]));
		EXPECT_STREQ("on", rig_read(locks[i % 2]));
	}
	start_on("nec_locks=none");
	EXPECT_EQ(-EIO, rig_apply("key_lock", "on"));
	EXPECT_STREQ("key_lock: refused by the display", rig.engine.error);
}

TEST(the_e_series_has_another_code_for_its_third_hdmi)
{
	start_on("hdmi3_code=0x13");
	EXPECT_EQ(0, rig_apply("input", "0x13"));
	EXPECT_STREQ("hdmi3", rig_read("input"));
}

TEST(temperature_is_signed_and_in_half_degrees)
{
	start_on("temperature=25 nec_half_degree=on");
	EXPECT_STREQ("25", rig_read("temperature"));
	start_on("temperature=-5");
	EXPECT_STREQ("-5", rig_read("temperature"));
}

TEST(a_sensor_that_is_not_fitted_has_no_value)
{
	start_on("fan_state=error");
	EXPECT_STREQ("error", rig_read("fan_state"));
	start_on("range.fan_index=0..0 range.sensor_index=0..0");
	EXPECT_STREQ("ENODATA", rig_read("fan_state"));
	EXPECT_STREQ("ENODATA", rig_read("temperature"));
}

TEST(no_signal_and_a_full_log_are_no_faults)
{
	start_on("signal=absent nec_diagnosis=D0");
	EXPECT_STREQ("none", rig_read("fault"));
	EXPECT_STREQ("absent", rig_read("signal"));

	start_on("fault=fan nec_diagnosis=A1E3");
	EXPECT_STREQ("fan temperature-warning other", rig_read("fault"));
	EXPECT_STREQ("present", rig_read("signal"));
}

TEST(a_counter_that_has_run_out_has_no_value)
{
	start_on("light_hours=40000 nec_hours_overflow=stop");
	EXPECT_STREQ("ENODATA", rig_read("light_hours"));
}

TEST(texts_are_read_under_either_reply_code)
{
	start_on("product=P403 software_version=R1.000AA nec_firmware_reply=CB01");
	EXPECT_STREQ("P403", rig_read("product"));
	EXPECT_STREQ("R1.000AA", rig_read("software_version"));
	rig_sim("set nec_firmware_reply=CB02");
	EXPECT_STREQ("R1.000AA", rig_read("software_version"));
}

TEST(raw_commands_are_parameters_or_of_type_a)
{
	start_on("product=P403");
	EXPECT_STREQ("", rig_raw("set 0010 0009"));
	EXPECT_STREQ("0009 0064", rig_raw("get 0010"));
	EXPECT_STREQ("", rig_raw("set 0x10 70"));
	EXPECT_EQ(70, rig_actual("brightness"));
	EXPECT_STREQ("C31750343033", rig_raw("get A C217"));
	EXPECT_STREQ("ERANGE", rig_raw("set 0010 01 00 09"));
	EXPECT_STREQ("ERANGE", rig_raw("get 0010 1"));
}

TEST_HARNESS_MAIN
