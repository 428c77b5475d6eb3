// SPDX-License-Identifier: GPL-2.0-only
/* The backlight device below a DRM connector. It needs a GPU, and the module to itself. */
#include "lib/fixtures.h"
#include "lib/trace.h"

#define CONNECTOR	"Virtual-1"
#define GPU_DRIVER	"/sys/bus/pci/drivers/bochs-drm"

static const char *connector_directory(void)
{
	return find_path("/sys/class/drm/card*-" CONNECTOR) ?: "(no connector)";
}

static bool is_below(const char *directory)
{
	const char *parent = real_path(path_of("backlight:device"));

	return *parent && !strcmp(parent, real_path(directory));
}

static bool backlight_works(int level)
{
	return becomes("backlight:brightness", text("%ld", get_number("brightness") + 32)) &&
	       !put_number("backlight:brightness", level + 32) &&
	       becomes("backlight:actual_brightness", text("%d", level + 32)) &&
	       sim_number("brightness") == level;
}

static bool load_gpu_driver(void)
{
	return shell("modprobe bochs") && eventually(exists(connector_directory()));
}

static bool holds_drm(void)
{
	return strcmp(read_file("/sys/module/drm/refcnt"), "0") != 0;
}

static bool rests_for_three_seconds(void)
{
	trace_start("workqueue:workqueue_queue_work");
	pause_ms(3000);
	for (const char **line = trace_stop(); *line; line++)
		if (strstr(*line, "[avdisp]") && !strstr(*line, "pump_work"))
			return false;
	return true;
}

TEST_F(lit, waits_for_drm_without_loading_it_or_waking_up)
{
	ASSERT_FALSE(exists("/sys/module/drm"));
	ASSERT_EQ(0, put("connector", CONNECTOR));
	EXPECT_TRUE(eventually(rests_for_three_seconds()));
	EXPECT_FALSE(exists("/sys/module/drm"));
	EXPECT_TRUE(backlight_works(1));
}

TEST_F(lit, holds_drm_only_while_a_connector_is_named)
{
	for (int round = 0; round < 2; round++) {
		uevents_listen();
		ASSERT_EQ(0, put("connector", CONNECTOR));
		ASSERT_TRUE(shell("modprobe drm"));
		ASSERT_TRUE(eventually(holds_drm()));
		EXPECT_TRUE(eventually(rests_for_three_seconds()));

		ASSERT_EQ(0, put("connector", "\n"));
		ASSERT_TRUE(eventually(!holds_drm()));
		/* The device that showed the driver DRM's class has left no trace. */
		EXPECT_NULL(find_path("/sys/class/drm/avdisp*"));
		EXPECT_FALSE(uevent_within(0, "SUBSYSTEM=drm", "ACTION=*"));
		ASSERT_TRUE(shell("rmmod drm"));
	}
}

TEST_F(lit, follows_a_gpu_driver_that_loads_late_and_is_unbound)
{
	const char *gpu;

	ASSERT_FALSE(exists(GPU_DRIVER));
	EXPECT_STREQ("", get("connector"));
	ASSERT_EQ(0, put("connector", CONNECTOR "\n"));
	EXPECT_STREQ(CONNECTOR, get("connector"));
	EXPECT_TRUE(is_below(rig.directory));

	ASSERT_TRUE(load_gpu_driver());
	gpu = basename(find_path(GPU_DRIVER "/0000:*"));
	for (int round = 1; round <= 2; round++) {
		ASSERT_TRUE(eventually(is_below(connector_directory())));
		EXPECT_TRUE(backlight_works(round));

		ASSERT_EQ(0, write_file(GPU_DRIVER "/unbind", gpu));
		ASSERT_TRUE(eventually(is_below(rig.directory)));
		EXPECT_TRUE(backlight_works(-round));
		ASSERT_EQ(0, write_file(GPU_DRIVER "/bind", gpu));
	}
}

TEST_F(lit, takes_a_card_and_can_be_changed_in_the_middle_of_a_ramp)
{
	ASSERT_TRUE(load_gpu_driver());
	ASSERT_EQ(0, put("backlight:brightness", "52"));

	uevents_listen();
	ASSERT_EQ(0, put("connector", basename(connector_directory())));
	ASSERT_TRUE(eventually(is_below(connector_directory())));
	EXPECT_TRUE(backlight_announces("ACTION=add"));
	ASSERT_EQ(0, put("connector", "card9-" CONNECTOR));
	ASSERT_TRUE(eventually(is_below(rig.directory)));
	ASSERT_EQ(0, put("connector", CONNECTOR));
	ASSERT_TRUE(eventually(is_below(connector_directory())));

	EXPECT_EQ(-EINVAL, put("connector", text("%032d", 1)));
	EXPECT_EQ(-EINVAL, put("connector", "../" CONNECTOR));
	EXPECT_STREQ(CONNECTOR, get("connector"));

	ASSERT_EQ(0, put("connector", "\n"));
	ASSERT_TRUE(eventually(is_below(rig.directory)));
	ASSERT_TRUE(becomes("pending", ""));
	EXPECT_EQ(20, sim_number("brightness"));
	EXPECT_TRUE(becomes("backlight:brightness", "52"));
}

TEST_F(lit, console_blanking_does_not_reach_the_display)
{
	const char *blank = "/sys/class/graphics/fb0/blank";

	ASSERT_TRUE(load_gpu_driver());
	if (!exists("/sys/class/graphics"))
		SKIP(return, "this kernel has no frame buffer console");
	ASSERT_TRUE(eventually(exists(blank)));
	ASSERT_EQ(0, put("connector", CONNECTOR));
	ASSERT_TRUE(eventually(is_below(connector_directory())));

	ASSERT_EQ(0, write_file(blank, "0"));
	ASSERT_EQ(0, write_file(blank, "4"));
	EXPECT_TRUE(backlight_works(1));
	ASSERT_EQ(0, write_file(blank, "0"));
	EXPECT_TRUE(backlight_works(2));
	EXPECT_STREQ("brightness+ brightness+", sim_commands());
}

TEST_F(lit, either_module_can_be_unloaded_first)
{
	ASSERT_TRUE(load_gpu_driver());
	ASSERT_EQ(0, put("connector", CONNECTOR));
	ASSERT_TRUE(eventually(is_below(connector_directory())));
	ASSERT_TRUE(shell("rmmod avdisp"));
	EXPECT_NULL(find_path(text("%s/avdisp*", connector_directory())));

	ASSERT_TRUE(shell("modprobe avdisp"));
	ASSERT_TRUE(eventually(rig_find() && !put("connector", CONNECTOR)));
	ASSERT_TRUE(eventually(is_below(connector_directory())));
	ASSERT_TRUE(shell("echo $(basename " GPU_DRIVER "/0000:*) >" GPU_DRIVER "/unbind"));
	ASSERT_TRUE(shell("rmmod bochs"));
	EXPECT_TRUE(eventually(is_below(rig.directory)));
}

TEST_HARNESS_MAIN
