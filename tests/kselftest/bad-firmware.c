// SPDX-License-Identifier: GPL-2.0-only
/* Each rig is named after a property that its firmware gets wrong. */
#include "lib/fixtures.h"

TEST_F(display, is_refused_with_the_name_of_the_property)
{
	const char *device = basename(real_path(text("/run/rig/%s/device", rig.name)));

	EXPECT_FALSE(rig_find());
	EXPECT_EQ(-EINVAL, write_file(SERDEV_DRIVER "/bind", device));
	EXPECT_TRUE(shell("dmesg | grep -q 'avdisp %s: .*%s'", device, rig.name));
	EXPECT_EQ(0, sim_number("frames"));
}

TEST_HARNESS_MAIN
