// SPDX-License-Identifier: GPL-2.0-only
/* The tracepoints, with a Maxell on a UART. */
#include "lib/fixtures.h"
#include "lib/trace.h"

/* Whether this event of our display comes at or after *@line, which then moves past it. */
static bool comes_next(const char ***line, const char *event, const char *beginning)
{
	const char *wanted = text(": %s: %s: %s", event, basename(rig.directory), beginning);

	for (const char **next = *line; *next; next++) {
		if (strstr(*next, wanted)) {
			*line = next + 1;
			return true;
		}
	}
	return false;
}

TEST_F(lit, a_write_can_be_followed_to_the_wire_and_back)
{
	const char **line;

	trace_start("avdisp:*");
	ASSERT_EQ(0, put("input", "hdmi1"));
	line = trace_stop();

	EXPECT_TRUE(comes_next(&line, "avdisp_operation", "set input type=0x2000 value=0x0003"));
	EXPECT_TRUE(comes_next(&line, "avdisp_frame", "be ef 03 06 00 0e d2 01 00 00 20 03 00"));
	EXPECT_TRUE(comes_next(&line, "avdisp_receive", "06"));
	EXPECT_TRUE(comes_next(&line, "avdisp_reply", "done"));
	EXPECT_TRUE(comes_next(&line, "avdisp_operation", "get input"));
	EXPECT_TRUE(comes_next(&line, "avdisp_reply", "done value=0x0003"));
	EXPECT_TRUE(comes_next(&line, "avdisp_value", "input=hdmi1"));
}

TEST_F(lit, power_shows_its_priority)
{
	const char **line;

	trace_start("avdisp:*");
	ASSERT_EQ(0, put("power_state", "off"));
	line = trace_stop();

	EXPECT_TRUE(comes_next(&line, "avdisp_operation",
			       "set power_state type=0x6000 value=0x0000 subtype=0x0000 priority=power"));
}

TEST_F(lit, noise_refusals_and_silence_show)
{
	const char **line;

	trace_start("avdisp:*");
	sim("noise FE");
	/* Noise makes the driver read the display again. */
	ASSERT_TRUE(sim_reaches("gets>=1"));
	sim("inject refuse on=set count=2");
	ASSERT_EQ(-EIO, put("mute", "on"));
	sim("set silent=on");
	get("controls/freeze");
	ASSERT_TRUE(becomes("link", "down"));
	line = trace_stop();

	EXPECT_TRUE(comes_next(&line, "avdisp_receive", "fe"));
	EXPECT_TRUE(comes_next(&line, "avdisp_reply", "refused"));
	EXPECT_TRUE(comes_next(&line, "avdisp_state", "power=on link=up error=mute: "));
	EXPECT_TRUE(comes_next(&line, "avdisp_reply", "silent"));
	EXPECT_TRUE(comes_next(&line, "avdisp_state", "power=unknown link=down"));
}

TEST_HARNESS_MAIN
