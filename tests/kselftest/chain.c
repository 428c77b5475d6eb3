// SPDX-License-Identifier: GPL-2.0-only
/*
 * Three Samsungs on one line, from firmware or from avdispd's configuration. Their
 * rigs are $RIG-left, $RIG-right and $RIG-3, and their IDs 1 to 3. In firmware, the
 * second has no backlight device, and the third has no label of its own.
 */
#include "lib/fixtures.h"

enum { LEFT, RIGHT, THIRD, DISPLAYS };

static void use(int display)
{
	static const char *const names[] = { "left", "right", "3" };

	rig_use(text("%s-%s", getenv("RIG"), names[display]));
}

static void detach_all(void)
{
	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		rig_detach();
	}
}

static void start_all(const char *settings, const char *settings_of_third)
{
	detach_all();
	/* The last frame may still be inside QEMU. */
	pause_ms(100);
	sim("@all reset %s", settings);
	sim("reset %s %s", settings, settings_of_third);
	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		if (!rig_find())
			rig_attach("");
	}
}

FIXTURE(chain) {
};

FIXTURE_SETUP(chain)
{
}

FIXTURE_TEARDOWN(chain)
{
	report_on_failure(_metadata);
	detach_all();
	/* Later tests reload the module, which binds firmware's chain again. */
	sim("@all calm");
}

TEST_F(chain, each_display_is_a_device_of_its_own)
{
	static const char *const inputs[] = { "hdmi2", "hdmi1", "dvi" };
	const char *line;

	start_all("warmup=1s", "");
	line = text("%.*s", (int)(strlen(get("path")) - strlen("-id3")), get("path"));
	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		EXPECT_EQ(i + 1, get_number("id"));
		EXPECT_STREQ(text("%s-id%d", line, i + 1), get("path"));
		EXPECT_EQ(!rig.serdev || i != RIGHT, exists(path_of("backlight:")));
		ASSERT_EQ(0, put("power_state", "on"));
		ASSERT_EQ(0, put("input", inputs[i]));
		ASSERT_EQ(0, put_number("brightness", 10 + i));
		sim("set temperature=%d", 40 + i);
	}
	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		ASSERT_TRUE(becomes("pending", ""));
		EXPECT_STREQ(inputs[i], sim_get("input"));
		EXPECT_STREQ(inputs[i], get("input"));
		EXPECT_EQ(10 + i, sim_number("brightness"));
		EXPECT_EQ(10 + i, get_number("brightness"));
		EXPECT_TRUE(becomes("temperature", text("%d", 40 + i)));
		EXPECT_STREQ("", get("last_error"));
	}
}

TEST_F(chain, an_absent_display_spoils_nothing_and_is_served_when_it_comes)
{
	start_all("power_state=on", "silent=on");
	ASSERT_EQ(0, put("volume", "7"));
	for (int i = LEFT; i <= RIGHT; i++) {
		use(i);
		ASSERT_TRUE(becomes("link", "up"));
		ASSERT_EQ(0, put("volume", "9"));
		EXPECT_TRUE(sim_reaches("volume=9"));
	}

	use(THIRD);
	EXPECT_TRUE(becomes("link", "down"));
	EXPECT_STREQ("volume", get("pending"));
	sim("set silent=off");
	EXPECT_TRUE(sim_reaches("volume=7"));
	EXPECT_TRUE(becomes("link", "up"));
	use(LEFT);
	EXPECT_STREQ("up", get("link"));
	EXPECT_STREQ("9", get("volume"));
}

/* A write to a display that is ready waits for the reply, and so for ever if that is lost. */
static pid_t start_unanswered_write(void)
{
	pid_t writer;

	if (!becomes("power_state", "on") || put("poll_seconds", "0") || !becomes("unread", ""))
		die("%s does not come to rest", rig.name);
	if (rig.serdev)
		rig_wait_for_replies();
	sim("inject lose_command on=set count=100");
	writer = start_waiter("volume", "3");
	if (!sim_reaches("injected>=1"))
		die("%s is not sent the write", rig.name);
	return writer;
}

static void unbind_with_waiting_writers(struct __test_metadata *_metadata)
{
	pid_t writers[DISPLAYS];
	long frames;

	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		writers[i] = start_unanswered_write();
	}
	rig_detach();
	for (int i = 0; i < DISPLAYS; i++) {
		use(i);
		EXPECT_EQ(-ENODEV, join(writers[i]));
		EXPECT_FALSE(rig_find());
	}

	pause_ms(200);
	frames = sim_number("frames");
	pause_ms(300);
	EXPECT_EQ(frames, sim_number("frames"));
}

static void remove_first_section(struct __test_metadata *_metadata)
{
	const char *directory;

	use(THIRD);
	directory = rig.directory;
	use(LEFT);
	rig_detach();

	use(THIRD);
	EXPECT_STREQ(directory, rig.directory);
	ASSERT_EQ(0, put("volume", "9"));
	EXPECT_TRUE(sim_reaches("volume=9"));
	EXPECT_TRUE(becomes("volume", "9"));
}

TEST_F(chain, removal_takes_all_of_firmwares_displays_but_only_one_of_avdispds)
{
	start_all("power_state=on", "");
	if (rig.serdev)
		unbind_with_waiting_writers(_metadata);
	else
		remove_first_section(_metadata);
}

TEST_HARNESS_MAIN
