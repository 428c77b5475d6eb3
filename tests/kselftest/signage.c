// SPDX-License-Identifier: GPL-2.0-only
/*
 * A signage display or a Hitachi, on any transport. An NEC's cold start takes half
 * a minute, so each test carries on from the last.
 */
#include "lib/fixtures.h"

/**
 * struct make - what differs between the models
 * @model: its name
 * @settings: for the simulator
 * @brightness: the level that 40% is
 * @id: the content of that file
 * @raw_set: sets the volume to 30
 * @raw_get: asks for the volume
 * @raw_answer: what that gives
 */
struct make {
	const char *model, *settings, *brightness, *id;
	const char *raw_set, *raw_get, *raw_answer;
};

/* The Samsung has the second of its two factory IDs, and the NEC tells its own maximum. */
static const struct make makes[] = {
	{ "samsung-mdc", "id=1", "40", "1", "set 12 1E", "get 12", "1E" },
	{ "lg-signage", "", "40", "1", "set kf 1e", "get kf", "1e" },
	{ "nec-display", "range.brightness=0..255", "102", "1", "set 0062 001E", "get 0062",
	  "001E 0064" },
	{ "philips-sicp", "philips_volume_bytes=1", "40", "1", "set 44 1E", "get 45", "1E" },
	{ "hitachi-projector", "", "-6", "ENOENT" },
};

static const struct make *make(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(makes); i++)
		if (!strcmp(makes[i].model, rig_fact("model")))
			return &makes[i];
	die("%s is no signage display", rig.name);
}

static bool is_projector(void)
{
	return !make()->raw_get;
}

TEST_F(display, a_cold_start_ends_with_all_in_force)
{
	rig_start(text("warmup=1500ms %s", make()->settings));
	ASSERT_EQ(0, put("power_state", "on\n"));
	ASSERT_EQ(0, put("input", "hdmi2\n"));
	ASSERT_EQ(0, put("brightness", "40%\n"));
	ASSERT_TRUE(sim_reaches("input=hdmi2"));
	ASSERT_TRUE(sim_reaches(text("brightness=%s", make()->brightness)));
	ASSERT_TRUE(becomes("pending", ""));

	EXPECT_STREQ("on", sim_get("power_state"));
	EXPECT_STREQ("hdmi2", sim_get("input"));
	EXPECT_STREQ(make()->brightness, sim_get("brightness"));
	EXPECT_STREQ("on", get("power_state"));
	EXPECT_STREQ("hdmi2", get("input"));
	EXPECT_STREQ(make()->brightness, get("brightness"));
	EXPECT_STREQ(is_projector() ? "26" : "40", get("backlight:actual_brightness"));
	EXPECT_STREQ(rig_fact("model"), get("model"));
	EXPECT_STREQ(rig_fact("transport"), get("transport"));
	EXPECT_STREQ(make()->id, get("id"));
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ("", get("last_error"));
}

TEST_F(display, raw_speaks_in_the_terms_of_the_manual)
{
	if (is_projector()) {
		ASSERT_EQ(0, put("raw", "get 0x2000"));
		EXPECT_STREQ("13", get("raw"));
		return;
	}
	ASSERT_EQ(0, put("raw", make()->raw_set));
	EXPECT_STREQ("30", sim_get("volume"));
	ASSERT_EQ(0, put("raw", make()->raw_get));
	EXPECT_STREQ(make()->raw_answer, get("raw"));
	EXPECT_EQ(-EINVAL, put("raw", "increment 12"));
}

TEST_F(display, signal_and_temperature_follow_the_display)
{
	int signal, temperature;

	if (is_projector()) {
		EXPECT_STREQ("ENOENT", get("temperature"));
		EXPECT_STREQ("ENOENT", get("hwmon:name"));
		return;
	}
	ASSERT_TRUE(becomes("signal", "present"));
	ASSERT_TRUE(becomes("temperature", "32"));
	signal = watch("signal");
	temperature = watch("temperature");

	sim("set signal=absent temperature=47");
	EXPECT_TRUE(wakes_with(signal, "absent"));
	EXPECT_TRUE(wakes_with(temperature, "47"));
	if (!exists("/sys/class/hwmon"))
		return;
	EXPECT_STREQ("47000", get("hwmon:temp1_input"));
	EXPECT_STREQ(basename(rig.directory), get("hwmon:name"));
	EXPECT_STREQ(rig.serdev ? rig_fact("model") : rig.name, get("hwmon:temp1_label"));
}

TEST_F(display, nothing_is_measured_in_standby_or_left_after_removal)
{
	bool has_sensor = !is_projector() && exists("/sys/class/hwmon");
	const char *sensor = real_path(path_of("hwmon:name"));

	ASSERT_EQ(0, put("power_state", "off"));
	ASSERT_TRUE(becomes("power_state", "off"));
	EXPECT_STREQ(is_projector() ? "ENOENT" : "ENODATA", get("signal"));
	EXPECT_STREQ(has_sensor ? "ENODATA" : "ENOENT", get("hwmon:temp1_input"));

	EXPECT_EQ(has_sensor, exists(sensor));
	rig_detach();
	EXPECT_FALSE(exists(sensor));
}

TEST_HARNESS_MAIN
