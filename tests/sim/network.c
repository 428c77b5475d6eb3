// SPDX-License-Identifier: GPL-2.0-only
/* The simulator's TCP ports and PJLink. The digests are the published examples. */
#include <kselftest_harness.h>

#include "rig.h"

#define MAXELL_LOGIN	"challenge=a572f60c password=password"
#define MAXELL_DIGEST	"e3d97429adffa11bce1f7275813d4bde"

#define PJLINK_LOGIN	"challenge=498e4a67 password=JBMIAProjectorLink"
#define PJLINK_MD5	"5d8409bc1c3fa39749434aa3a5c38682"
#define THEIR_RANDOM	"3db25e10f69c47a85adb24cf361897e0"
#define OUR_RANDOM	"c14b279e603d8a5f17e849ba360f2dc5"
#define PJLINK_SHA256	"70ab129eac6924d4c129c9c4fcf45be42e1e776325a66db67e5b6eee50f2a692"

#define WRAPPED_GET	"02 0D" GET_POWER "ED 5A"

TEST(port_23_takes_the_manuals_digest)
{
	start(&sim_tcp, MAXELL_LOGIN " tcp_auth=on");
	EXPECT_STREQ("a572f60c", hear_text(SIM_SECOND));
	EXPECT_STREQ("1F 04 00", ask(GET_POWER));
	ask_text(MAXELL_DIGEST);
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	command("set digest_every_command=on close_on_denial=on");
	EXPECT_STREQ("1F 04 00", ask(GET_POWER));
	EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));
	EXPECT_STREQ("2", value("auth_failures"));
}

TEST(port_9715_checks_digest_and_sum_and_returns_the_id)
{
	start(&sim_tcp9715, MAXELL_LOGIN);
	EXPECT_STREQ("a572f60c", hear_text(SIM_SECOND));
	ask_text(PJLINK_MD5);
	EXPECT_STREQ("1F 04 00 5A", ask(WRAPPED_GET));
	ask_text(MAXELL_DIGEST);
	EXPECT_STREQ("1D 00 00 5A", ask(WRAPPED_GET));
	command("inject busy");
	EXPECT_STREQ("1F 01 00 5A", ask(WRAPPED_GET));
	EXPECT_STREQ("15 5A", ask("02 0D" GET_POWER "EE 5A"));
}

TEST(an_idle_or_second_connection_is_cut)
{
	start(&sim_tcp, "");
	EXPECT_EQ(NULL, sim_port_open(rig.display, &sim_tcp, rig.now));
	EXPECT_STREQ("", hear(30 * SIM_SECOND - 1));
	EXPECT_EQ(SIM_PORT_OPEN, sim_port_state(rig.port));
	hear(1);
	EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));

	start(&sim_tcp, "second_connection=replace");
	EXPECT_NE(NULL, sim_port_open(rig.display, &sim_tcp, rig.now));
	EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));
}

TEST(deep_standby_takes_the_network_but_not_a_bridge)
{
	start(&sim_tcp, "deep_standby=on");
	EXPECT_EQ(NULL, rig.port);
	start(&sim_tcp, "deep_standby=on bridge=on");
	EXPECT_STREQ("06", ask(POWER_ON));
}

TEST(connections_fail_in_each_way)
{
	static const struct {
		const char *fault, *reply;
		enum sim_port_state state;
	} faults[] = {
		{ "inject close", "", SIM_PORT_CLOSED },
		{ "inject reset", "", SIM_PORT_RESET },
		{ "inject close_mid_reply", "%1PO", SIM_PORT_CLOSED },
		{ "inject half_open", "", SIM_PORT_OPEN },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		start(&sim_pjlink, "second_connection=allow");
		hear(0);
		command(faults[i].fault);
		EXPECT_STREQ(faults[i].reply, ask_text("%1POWR ?\r"));
		EXPECT_STREQ("", ask_text("%1POWR ?\r"));
		EXPECT_EQ(faults[i].state, sim_port_state(rig.port));
	}
	command("inject refuse_connection");
	EXPECT_EQ(NULL, sim_port_open(rig.display, &sim_pjlink, rig.now));
	command("inject silent_connection");
	rig.port = sim_port_open(rig.display, &sim_pjlink, rig.now);
	EXPECT_STREQ("", ask_text("%1POWR ?\r"));
}

TEST(pjlink_takes_md5_on_any_command)
{
	start(&sim_pjlink, PJLINK_LOGIN);
	EXPECT_STREQ("PJLINK 1 498e4a67\r", hear_text(0));
	EXPECT_STREQ("%1POWR=0\r", ask_text(PJLINK_MD5 "%1POWR ?\r"));
	EXPECT_STREQ("%1POWR=0\r", ask_text("%1POWR ?\r"));
	EXPECT_STREQ("%1POWR=0\r", ask_text(PJLINK_MD5 "%1POWR ?\r"));
}

TEST(pjlink_can_want_the_digest_on_every_command)
{
	start(&sim_pjlink, PJLINK_LOGIN " pjlink_digest_every_command=on pjlink_denial_delay=0");
	hear(0);
	EXPECT_STREQ("%1POWR=0\r", ask_text(PJLINK_MD5 "%1POWR ?\r"));
	EXPECT_STREQ("%1POWR=0\r", ask_text(PJLINK_MD5 "%1POWR ?\r"));
	EXPECT_STREQ("PJLINK ERRA\r", ask_text("%1POWR ?\r"));
}

TEST(pjlink_takes_sha256)
{
	start(&sim_pjlink, PJLINK_LOGIN " pjlink_auth=sha256_only pjlink_random=" THEIR_RANDOM);
	hear(0);
	EXPECT_STREQ("PJLINK 2 " THEIR_RANDOM "\r", ask_text("PJLINK 2\r"));
	EXPECT_STREQ("%1POWR=0\r", ask_text(OUR_RANDOM PJLINK_SHA256 "%1POWR ?\r"));
}

TEST(pjlink_denies_late_and_hangs_up)
{
	static const char *const attempts[][2] = {
		{ PJLINK_LOGIN, "%1POWR 1\r" },
		{ PJLINK_LOGIN, MAXELL_DIGEST "%1POWR 1\r" },
		{ PJLINK_LOGIN, "PJLINK 2\r" },
		{ PJLINK_LOGIN " pjlink_auth=sha256_only", PJLINK_MD5 "%1POWR 1\r" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(attempts); i++) {
		start(&sim_pjlink, attempts[i][0]);
		hear(0);
		EXPECT_STREQ("", ask_text(attempts[i][1]));
		EXPECT_STREQ("PJLINK ERRA\r", hear_text(2 * SIM_SECOND));
		EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));
		EXPECT_STREQ("off", value("power_state"));
	}
}

TEST(pjlink_answers_and_has_the_oddities_of_real_units)
{
	static const char *const dialogues[][3] = {
		{ "power_state=warming", "%1POWR ?\r", "%1POWR=3\r" },
		{ "power_state=cooling", "%1POWR 1\r", "%1POWR=ERR3\r" },
		{ "", "%1POWR 2\r", "%1POWR=ERR2\r" },
		{ "", "%1NONE ?\r", "%1NONE=ERR1\r" },
		{ "power_state=on", "%1INPT 33\r%1INPT ?\r", "%1INPT=OK\r%1INPT=33\r" },
		{ "model=pjlink power_state=on", "%1INST ?\r", "%1INST=11 12 21 31 32 51\r" },
		{ "model=pjlink power_state=on", "%2INPT 6A\r", "%2INPT=OK\r" },
		{ "", "%2INNM ?31\r", "%2INNM=HDMI1\r" },
		{ "power_state=on", "%1AVMT 21\r%1AVMT ?\r", "%1AVMT=OK\r%1AVMT=21\r" },
		{ "power_state=on pjlink_avmt=joint", "%1AVMT 21\r", "%1AVMT=ERR2\r" },
		{ "fault=2", "%1ERST ?\r", "%1ERST=200000\r" },
		{ "pjlink_lamps=2", "%1LAMP ?\r", "%1LAMP=1234 0 617 0\r" },
		{ "pjlink_class=1", "%2FILT ?\r", "%2FILT=ERR1\r" },
		{ "pjlink_broken=LAMP", "%1LAMP ?\r", "%1LAMP=ERR4\r" },
		{ "pjlink_case=lower", "%1POWR ?\r", "%1powr=0\r" },
		{ "pjlink_ending=crlf", "%1POWR ?\r", "%1POWR=0\r\n" },
		{ "pjlink_stray=before", "%1POWR ?\r", "System ready.\r%1CLSS=1\r%1POWR=0\r" },
		{ "pjlink_class=1 pjlink_class_text=on", "%1CLSS ?\r", "%1CLSS=Class 1\r" },
		{ "pjlink_unsupported=LAMP,FILT", "%1LAMP ?\r", "%1LAMP=ERR1\r" },
		{ "", "%1INST ?\r%1INPT ?\r", "%1INST=ERR3\r%1INPT=ERR3\r" },
		{ "pjlink_name=\"Room B\\xfcro\"", "%1NAME ?\r", "%1NAME=Room B\xfcro\r" },
		{ "pjlink_warmup=off", "%1POWR 1\r%1POWR ?\r", "%1POWR=OK\r%1POWR=0\r" },
		{ "pjlink_warmup=silent", "%1POWR 1\r%1POWR ?\r", "%1POWR=OK\r" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(dialogues); i++) {
		start(&sim_pjlink, dialogues[i][0]);
		hear(0);
		EXPECT_STREQ(dialogues[i][2], ask_text(dialogues[i][1]));
	}

	start(&sim_pjlink, "pjlink_ending=nul");
	EXPECT_STREQ("50 4A 4C 49 4E 4B 20 30 0D 00", hear(0));
	EXPECT_STREQ("00 00 25 31 50 4F 57 52 3D 30 0D 00", ask("25 31 50 4F 57 52 20 3F 0D"));
}

TEST_HARNESS_MAIN
