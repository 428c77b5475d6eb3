// SPDX-License-Identifier: GPL-2.0-only
/* The rig's firmware is wrong, and $COMPLAINT is part of what the kernel should log. */
#include "lib/fixtures.h"

TEST_F(display, is_refused_with_the_cause)
{
	const char *device = basename(real_path(text("/run/rig/%s/device", rig.name)));

	EXPECT_FALSE(rig_find());
	EXPECT_EQ(-EINVAL, write_file(SERDEV_DRIVER "/bind", device));
	EXPECT_TRUE(shell("dmesg | grep -q 'avdisp %s: .*%s'", device, getenv("COMPLAINT")));
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_HARNESS_MAIN
