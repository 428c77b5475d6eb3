// SPDX-License-Identifier: GPL-2.0-only
/* What adapters and serial servers do to a line. */
#include <kselftest_harness.h>

#include "rig.h"

#define TELNET_OPENING	"FF FB 03 FF FB 01 FF FE 01 FF FD 00"

/* An undefined frame, for the log to show how its FF arrived. */
#define WITH_FF(ff)	"BE EF 03 06 00 " ff " 00 02 00 00 60 00 00"

TEST(a_command_is_echoed_before_or_after_its_reply)
{
	start(&sim_serial, "echo=before");
	EXPECT_STREQ(GET_POWER " 1D 00 00", ask(GET_POWER));
	command("set echo=after");
	EXPECT_STREQ("1D 00 00 " GET_POWER, ask(GET_POWER));
	command("set echo=before mains=off");
	EXPECT_STREQ(GET_POWER, ask(GET_POWER));
}

TEST(an_echo_does_not_wait_for_a_slow_reply)
{
	start(&sim_tcp, "echo=before reply_delay=1s");
	EXPECT_STREQ(GET_POWER, ask(GET_POWER));
	EXPECT_STREQ("1D 00 00", hear(SIM_SECOND));
}

TEST(padding_stands_around_replies_only)
{
	start(&sim_serial, "reply_prefix=02 reply_suffix=0D0A");
	EXPECT_STREQ("02 1D 00 00 0D 0A", ask(GET_POWER));
	EXPECT_STREQ("02 1C 00 00 0D 0A", ask(HDMI1));
	command("set standby_replies=silent");
	EXPECT_STREQ("", ask(HDMI1));
}

TEST(a_wrong_speed_gets_garbage_or_nothing)
{
	start(&sim_serial, "");
	sim_port_set_baud(rig.port, 9600);
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	command("set baud_mismatch=silent");
	EXPECT_STREQ("", ask(POWER_ON));

	command("set baud_mismatch=garbage");
	for (int i = 0; i < 50; i++) {
		const char *heard = ask(POWER_ON);

		EXPECT_STRNE("", heard);
		EXPECT_EQ(NULL, strstr(heard, "06"));
	}
	EXPECT_STREQ("off", value("power_state"));
	sim_port_set_baud(rig.port, 19200);
	EXPECT_STREQ("06", ask(POWER_ON));
}

TEST(telnet_opens_as_ser2net_does_and_doubles_ff)
{
	start(&sim_tcp, "telnet=on power_state=on brightness=-1");
	EXPECT_STREQ(TELNET_OPENING, hear(SIM_SECOND));
	EXPECT_STREQ("1D FF FF FF FF", ask(GET_BRIGHTNESS));
}

TEST(telnet_keeps_the_clients_negotiation_from_the_display)
{
	start(&sim_tcp, "telnet=on");
	hear(SIM_SECOND);
	EXPECT_STREQ("", ask("FF FD 03 FF FB 00 FF F1 FF FA 2C FF FF 01 FF F0"));
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	EXPECT_STREQ("0", value("undefined"));
}

TEST(telnet_needs_ff_doubled)
{
	start(&sim_tcp, "telnet=on log_size=1");
	hear(SIM_SECOND);
	EXPECT_STREQ("15", ask(WITH_FF("FF FF")));
	command("log");
	EXPECT_NE(NULL, strstr(sim_answer(rig.display), "\t" WITH_FF("FF") "\t"));
	/* A single FF takes the next byte with it, and leaves the frame short. */
	EXPECT_STREQ("", ask(WITH_FF("FF")));
}

TEST(a_banner_is_no_challenge)
{
	start(&sim_tcp, "banner=Welcome!\\x0d\\x0a");
	EXPECT_STREQ("Welcome!\r\n", hear_text(SIM_SECOND));
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	ask_text("e3d97429adffa11bce1f7275813d4bde");
	EXPECT_STREQ("1", value("undefined"));

	start(&sim_tcp, "telnet=on banner=Hi silent=on");
	EXPECT_STREQ(TELNET_OPENING " 48 69", hear(SIM_SECOND));
}

TEST_HARNESS_MAIN
