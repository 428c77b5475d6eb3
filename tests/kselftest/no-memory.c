// SPDX-License-Identifier: GPL-2.0-only
/*
 * Allocations fail, one at a time, while a display is added. For the debug kernel, which finds
 * what is leaked or freed twice. avdispd must not run.
 */
#include <fcntl.h>

#include "lib/fixtures.h"
#include "lib/helper.h"

#define NEVER		1000000
/* The allocations between the first and the last hundred make sysfs files, so fewer of them fail. */
#define END_LENGTH	100
#define MIDDLE_STRIDE	97

static int fail_nth = -1;

static void fail_allocation(long nth)
{
	if (dprintf(fail_nth, "%ld", nth) < 0)
		die("fail-nth: %m");
}

/* Ends the injection, and returns how far away the failure still was. */
static long allocations_left(void)
{
	char count[16] = "";

	if (pread(fail_nth, count, sizeof(count) - 1, 0) < 0)
		die("fail-nth: %m");
	fail_allocation(0);
	return strtol(count, NULL, 10);
}

/*
 * An attempt adds a display with its @nth allocation failing, checks that the display is there
 * whole or not at all, and removes it. It returns whether it was there, and sets @left.
 */
typedef bool attempt_fn(struct __test_metadata *_metadata, long nth, long *left);

static bool bind_serdev(struct __test_metadata *_metadata, long nth, long *left)
{
	const char *device = basename(real_path(text("/run/rig/%s/device", rig.name)));
	int bind = open(SERDEV_DRIVER "/bind", O_WRONLY);
	bool bound;

	fail_allocation(nth);
	bound = write(bind, device, strlen(device)) > 0;
	*left = allocations_left();
	close(bind);

	ASSERT_EQ(bound, rig_find());
	ASSERT_EQ(bound, exists(text("/sys/class/backlight/avdisp-%s", rig.name)));
	ASSERT_EQ(bound, !!find_path(text("/run/rig/%s/device/avdisp/*", rig.name)));
	rig_detach();
	return bound;
}

static struct nl_msg *registration(struct helper *helper)
{
	return helper_registration(helper, "remote", "planar-pt3285pw", "serial");
}

static bool register_remote(struct __test_metadata *_metadata, long nth, long *left)
{
	struct helper *helper = helper_open();
	struct nl_msg *message = registration(helper);
	bool added;
	int error;

	nla_put_string(message, AVDISP_ATTR_CONNECTOR, "HDMI-A-1");
	nla_put_string(message, AVDISP_ATTR_RANGES, "volume=0..50");
	fail_allocation(nth);
	error = helper_send(helper, message);
	*left = allocations_left();
	helper_close(helper);

	/* The display may exist although the answer to the registration was lost. */
	added = find_path("/sys/class/avdisp/*");
	ASSERT_TRUE(added || error);
	ASSERT_EQ(added, exists("/sys/class/backlight/avdisp-remote"));

	/* A second registration gives the ID. It comes after the checks, as it makes what is missing. */
	helper = helper_open();
	ASSERT_TRUE(eventually(!helper_send(helper, registration(helper))));
	ASSERT_TRUE(exists("/sys/class/backlight/avdisp-remote"));
	ASSERT_EQ(0, helper_unregister(helper, helper->id));
	ASSERT_NULL(find_path("/sys/class/avdisp/*"));
	helper_close(helper);
	return !error;
}

static void fail_in_turn(struct __test_metadata *_metadata, attempt_fn *attempt)
{
	long total, left, refusals = 0;

	rig_reset("power_state=on");
	ASSERT_EQ(0, write_file("/sys/kernel/debug/failslab/ignore-gfp-wait", "N"));
	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	ASSERT_GE(fail_nth, 0);

	ASSERT_TRUE(attempt(_metadata, NEVER, &left));
	total = NEVER - left;
	for (long nth = 1; nth <= total; nth++) {
		bool is_at_end = nth <= END_LENGTH || nth > total - END_LENGTH;

		if (is_at_end || nth % MIDDLE_STRIDE == 0)
			refusals += !attempt(_metadata, nth, &left);
	}
	note("%ld allocations; %ld failures ended in a refusal", total, refusals);
	EXPECT_GT(refusals, 20);
	EXPECT_TRUE(attempt(_metadata, NEVER, &left));
}

TEST_F_TIMEOUT(display, probe_fails_cleanly, 1800)
{
	fail_in_turn(_metadata, bind_serdev);
}

/* The rig is the chain's last display, which is there only if all are. */
TEST_F_TIMEOUT(display, probe_of_a_chain_fails_cleanly, 1800)
{
	rig_use("wall-3");
	fail_in_turn(_metadata, bind_serdev);
}

TEST_F_TIMEOUT(display, registration_fails_cleanly, 1800)
{
	fail_in_turn(_metadata, register_remote);
}

TEST_HARNESS_MAIN
