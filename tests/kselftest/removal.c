// SPDX-License-Identifier: GPL-2.0-only
/* A Maxell's device goes away in the middle of its work. Nothing else may run meanwhile. */
#include <fcntl.h>
#include <poll.h>

#include "lib/fixtures.h"

FIXTURE(busy) {
	pid_t waiters[5];
	int power;
};

/* A single read would soon be answered, so the child reads again and again until that fails. */
static pid_t start_reader(const char *file)
{
	int fd = watch(file);
	pid_t child = fork_child();
	char value[NAME_MAX];

	if (!child) {
		while (pread(fd, value, sizeof(value), 0) > 0)
			;
		_exit(errno);
	}
	close(fd);
	return child;
}

/* Starts a ramp, steps and an action, none of which would end within the test's time. */
FIXTURE_SETUP(busy)
{
	rig_use(NULL);
	rig_start("power_state=on range.contrast=-30000..30000 range.tint=-30000..30000");
	rig_quieten();
	self->power = watch("power_state");

	ASSERT_EQ(0, put("controls/contrast", "30000"));
	ASSERT_TRUE(sim_reaches("contrast>=3"));
	self->waiters[0] = start_waiter("controls/tint", "up 1000");
	self->waiters[1] = start_waiter("controls/picture_memory_load", "1");
	self->waiters[2] = start_waiter("controls/focus", "up 1000");
	self->waiters[3] = start_reader("controls/language");
	self->waiters[4] = start_reader("controls/gamma");
	ASSERT_EQ(0, put("backlight:brightness", "64"));
	ASSERT_TRUE(sim_reaches("tint>=3"));
}

FIXTURE_TEARDOWN(busy)
{
	report_on_failure(_metadata);
}

static void expect_clean_end(struct __test_metadata *_metadata, FIXTURE_DATA(busy) * self)
{
	struct pollfd power = { .fd = self->power, .events = POLLPRI };
	char byte;
	long frames;

	for (size_t i = 0; i < ARRAY_SIZE(self->waiters); i++)
		EXPECT_EQ(-ENODEV, join(self->waiters[i]));
	EXPECT_EQ(1, poll(&power, 1, 0));
	EXPECT_EQ(-1, pread(self->power, &byte, 1, 0));
	EXPECT_FALSE(exists(rig.directory));
	EXPECT_FALSE(exists(text("/sys/class/backlight/avdisp-%s", rig.name)));

	/* The removal did not wait for the steps and the action, and nothing more is sent. */
	pause_ms(200);
	EXPECT_LT(sim_number("tint"), 1000);
	EXPECT_EQ(0, sim_number("actions"));
	frames = sim_number("frames");
	pause_ms(300);
	EXPECT_EQ(frames, sim_number("frames"));
	sim("clear");
}

static void expect_fresh_start(struct __test_metadata *_metadata)
{
	ASSERT_TRUE(eventually(rig_find()));
	EXPECT_TRUE(becomes("filter_hours", "321"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_STREQ("", sim_commands());
}

TEST_F(busy, unbinding_releases_everybody)
{
	rig_detach();
	EXPECT_TRUE(shell("dmesg | grep -q 'removed before it took: contrast brightness$'"));
	expect_clean_end(_metadata, self);
	rig_attach("");
	expect_fresh_start(_metadata);
}

TEST_F(busy, unloading_releases_everybody)
{
	ASSERT_TRUE(shell("rmmod avdisp"));
	EXPECT_FALSE(exists("/sys/class/avdisp"));
	expect_clean_end(_metadata, self);
	ASSERT_TRUE(shell("modprobe avdisp"));
	expect_fresh_start(_metadata);
}

TEST_HARNESS_MAIN
