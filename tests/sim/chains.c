// SPDX-License-Identifier: GPL-2.0-only
/* Signage displays on their line and their network: chains, foreign bytes, faults and waking. */
#include <kselftest_harness.h>

#include "rig.h"
#include "sim/table.h"

#define SAMSUNG		"model=samsung-mdc id=1 "
#define LG		"model=lg-signage "
#define MAC		"mac=02:00:00:aa:bb:cc "

#define POWER_1		"AA 11 01 00 12"
#define POWER_2		"AA 11 02 00 13"
#define POWER_3		"AA 11 03 00 14"
#define WAKE_1		"AA 11 01 01 01 14"
#define SLEEP_1		"AA 11 01 01 00 13"
#define ALL_ON		"AA 11 FE 01 01 11"
#define OFF_1		"AA FF 01 03 41 11 00 55"
#define ON_1		"AA FF 01 03 41 11 01 56"
#define OFF_2		"AA FF 02 03 41 11 00 56"
#define OFF_3		"AA FF 03 03 41 11 00 57"

/* Each family's question about the power of ID 1, and "on" */
static const struct family {
	const char *settings, *request, *reply;
} families[] = {
	{ SAMSUNG, POWER_1, ON_1 },
	{ LG, "6B 61 20 30 31 20 66 66 0D", "61 20 30 31 20 4F 4B 30 31 78" },
	{ "model=nec-display", "01 30 41 30 41 30 36 02 30 31 44 36 03 74 0D",
	  "01 30 30 41 42 31 32 02 30 32 30 30 44 36 30 30 30 30 30 34 30 30 30 31 03 74 0D" },
	{ "model=philips-sicp", "05 01 00 19 1D", "06 01 01 19 02 1D" },
};

#define for_each_family(family) \
	for (const struct family *family = families; family < families + ARRAY_SIZE(families); family++)

static void start_on(const struct family *family, const struct sim_protocol *protocol)
{
	start(protocol, family->settings);
	command("set power_state=on gap=0");
}

static struct sim_display *add(int id)
{
	return sim_chain_add(rig.display, id, rig.now);
}

TEST(each_display_of_a_chain_answers_for_itself)
{
	struct sim_display *second, *third;

	start(&sim_serial, SAMSUNG);
	second = add(2);
	third = add(3);
	EXPECT_EQ(third, sim_chain_find(second, 3));
	EXPECT_STREQ(OFF_2, ask(POWER_2));
	EXPECT_STREQ(OFF_3, ask(POWER_3));
	EXPECT_STREQ("", ask("AA 11 04 00 15"));
	EXPECT_EQ(1U, sim_counters(second)->frames);
	EXPECT_STREQ("0", value("frames"));
	EXPECT_STREQ("1", value("other_ids"));

	EXPECT_STREQ("", ask(ALL_ON));
	hear(3 * SIM_SECOND);
	EXPECT_EQ(SIM_ON, sim_power(rig.display));
	EXPECT_EQ(SIM_ON, sim_power(third));
	EXPECT_STREQ("0", value("undefined"));
	EXPECT_STREQ("0", value("gaps"));
}

TEST(a_chain_refuses_ids_that_cannot_be)
{
	start(&sim_serial, SAMSUNG);
	EXPECT_EQ(NULL, add(1));
	EXPECT_EQ(NULL, add(254));
	EXPECT_STREQ("error id takes 0..253\n", sim_command(rig.display, rig.now, "set id=254"));
	ASSERT_NE(NULL, add(2));
	EXPECT_STREQ("error a pjlink cannot be chained\n",
		     sim_command(rig.display, rig.now, "set model=pjlink"));
	start(&sim_serial, "");
	EXPECT_EQ(NULL, add(2));
}

TEST(an_absent_or_slow_display_leaves_the_others_alone)
{
	start(&sim_serial, SAMSUNG);
	sim_do(add(2), rig.now, "set reply_delay=1s");
	add(3);
	command("set mains=off");
	EXPECT_STREQ("", ask(POWER_1));
	EXPECT_STREQ("", ask(POWER_2));
	EXPECT_STREQ(OFF_3, ask(POWER_3));
	EXPECT_STREQ(OFF_2, hear(SIM_SECOND));
	EXPECT_STREQ("0", value("gaps"));
}

TEST(the_line_s_time_is_shared_and_counted)
{
	uint64_t wire_time = (5 + 8) * 10 * SIM_SECOND / 9600, asked_at;

	start(&sim_serial, SAMSUNG);
	add(2);
	asked_at = rig.now;
	ask(POWER_2);
	EXPECT_EQ(wire_time / 1000, (rig.replied_at - asked_at) / 1000);
	EXPECT_EQ(wire_time / 1000, sim_counters(rig.display)->line_time / 1000);

	/* A frame may follow a broadcast at once, but not a question. */
	feed(ALL_ON);
	ask(POWER_1);
	EXPECT_STREQ("0", value("gaps"));
	feed(POWER_2);
	hear(8 * SIM_MS);
	ask(POWER_1);
	EXPECT_STREQ("1", value("gaps"));
}

TEST(a_frame_that_comes_too_soon_may_be_ignored)
{
	start(&sim_serial, SAMSUNG "least_gap=100ms");
	EXPECT_STREQ(OFF_1, ask(POWER_1));
	EXPECT_STREQ("", ask(POWER_1));
	hear(50 * SIM_MS);
	EXPECT_STREQ(OFF_1, ask(POWER_1));
	EXPECT_STREQ("1", value("too_soon"));
	EXPECT_STREQ("0", value("gaps"));
}

TEST(another_protocol_s_bytes_cost_no_later_frame)
{
	static const char *const junk[] = { GET_POWER, "AA 00 01 F0", "28", "6B 61 20 30", "01 30" };

	for_each_family(family) {
		for (size_t i = 0; i < ARRAY_SIZE(junk) + ARRAY_SIZE(families); i++) {
			start_on(family, &sim_serial);
			ask(i < ARRAY_SIZE(junk) ? junk[i] : families[i - ARRAY_SIZE(junk)].request);
			EXPECT_STREQ(family->reply, ask(family->request))
				TH_LOG("%s, junk %zu", family->settings, i);
		}
	}
}

TEST(random_bytes_never_wedge_a_display)
{
	srand(1);
	for_each_family(family) {
		start_on(family, &sim_serial);
		command("save");
		for (int round = 0; round < 300; round++) {
			uint8_t bytes[64];
			int len = sim_parse_hex(family->request, bytes, sizeof(bytes));

			for (int changes = 1 + rand() % 3; changes; changes--)
				bytes[rand() % len] = rand();
			sim_feed(rig.port, bytes, 1 + rand() % len, rig.now);
			sim_feed(rig.port, bytes, len, rig.now);
			hear(round % 2 ? 200 * SIM_MS : 2 * SIM_SECOND);
			command("reset");
			ASSERT_STREQ(family->reply, ask(family->request))
				TH_LOG("%s, round %d", family->settings, round);
		}
	}
}

static const char *with(const struct family *family, const char *line)
{
	start_on(family, &sim_serial);
	command(line);
	feed(family->request);
	return hear(2 * SIM_SECOND);
}

TEST(every_family_suffers_the_faults)
{
	static const char *const spoiling[] = {
		"inject corrupt_reply", "inject nak", "inject busy", "inject refuse",
	};
	static const char *const adding[] = {
		"inject double_reply", "inject noise", "set echo=before", "set reply_suffix=00",
	};

	for_each_family(family) {
		EXPECT_STREQ("", with(family, "inject lose_reply"));
		EXPECT_STREQ("", with(family, "inject mains_loss"));
		EXPECT_STREQ(family->reply, with(family, "inject split_reply"));
		EXPECT_STREQ(family->reply, with(family, "inject late_reply"));
		for (size_t i = 0; i < ARRAY_SIZE(spoiling); i++) {
			const char *heard = with(family, spoiling[i]);

			EXPECT_TRUE(*heard && strcmp(heard, family->reply) != 0)
				TH_LOG("%s: %s", family->settings, spoiling[i]);
			heard = with(family, adding[i]);
			EXPECT_TRUE(strstr(heard, family->reply) && strcmp(heard, family->reply) != 0)
				TH_LOG("%s: %s", family->settings, adding[i]);
		}

		start_on(family, &sim_serial);
		command("set baud_mismatch=silent");
		sim_port_set_baud(rig.port, 19200);
		EXPECT_STREQ("", ask(family->request));
		sim_port_set_baud(rig.port, 9600);
		EXPECT_STREQ(family->reply, ask(family->request));
	}
}

TEST(a_chain_recovers_from_all_faults_on_all_commands)
{
	for_each_family(family) {
		const struct sim_table *table;
		int id;

		start_on(family, &sim_serial);
		table = sim_find_table(value("model"));
		command("set power_busy=0 input_busy=0 lacks=power_state.set,input.hdmi2");
		command("save");
		add(2);
		/* The tables are for the ID that a display leaves the factory with. */
		id = strcmp(table->name, "samsung-mdc") != 0;
		sim_do(rig.display, rig.now, "set id=%d chance.all=15 chance.mains_loss=0", id);
		for (int i = 0; i < 10 * table->row_count; i++) {
			const struct sim_pattern *frame = &table->rows[i % table->row_count].frame;

			sim_feed(rig.port, frame->bytes, frame->len, rig.now);
			hear(100 * SIM_MS);
		}
		hear(5 * SIM_SECOND);
		EXPECT_LT((uint64_t)table->row_count, sim_counters(rig.display)->injected);
		command("reset");
		EXPECT_STREQ(family->reply, ask(family->request)) TH_LOG("%s", family->settings);
	}
}

TEST(the_acknowledgement_of_power_may_be_late)
{
	start(&sim_serial, SAMSUNG "power_ack=late");
	EXPECT_STREQ("", ask(WAKE_1));
	EXPECT_STREQ(ON_1, hear(3 * SIM_SECOND));
}

TEST(a_display_that_is_woken_too_soon_may_hang)
{
	start(&sim_serial, SAMSUNG "power_state=on hang_within=15s");
	ask(SLEEP_1);
	ask(WAKE_1);
	hear(60 * SIM_SECOND);
	EXPECT_STREQ("", ask(POWER_1));
	command("set mains=off");
	command("set mains=on");
	EXPECT_STREQ(OFF_1, ask(POWER_1));
}

TEST(a_display_may_switch_itself)
{
	start(&sim_serial, LG "power_state=on direct_power_on=last auto_off=900s");
	command("set mains=off");
	command("set mains=on");
	EXPECT_STREQ("warming", value("power_state"));
	hear(904 * SIM_SECOND);
	command("set mains=off");
	command("set mains=on");
	EXPECT_STREQ("off", value("power_state"));
}

TEST(the_input_may_read_late)
{
	start(&sim_serial, LG "power_state=on input_lag=5s");
	command("remote input=media");
	EXPECT_STREQ("b 01 OK90x", ask_text("xb 01 ff\r"));
	hear(5 * SIM_SECOND);
	EXPECT_STREQ("b 01 OKe0x", ask_text("xb 01 ff\r"));
}

TEST(the_network_goes_a_while_after_the_power)
{
	start(&sim_tcp, SAMSUNG "power_state=on standby_mode=saving network_linger=60s");
	EXPECT_STREQ(OFF_1, ask(SLEEP_1));
	hear(59 * SIM_SECOND);
	EXPECT_STREQ(OFF_1, ask(POWER_1));
	hear(SIM_SECOND);
	EXPECT_EQ(SIM_PORT_RESET, sim_port_state(rig.port));
	EXPECT_FALSE(sim_network_up(rig.display));
}

TEST(a_connection_may_not_last)
{
	start(&sim_tcp, SAMSUNG "power_on_connection=close network_delay=10s");
	EXPECT_STREQ(OFF_1, ask(POWER_1));
	EXPECT_STREQ(ON_1, ask(WAKE_1));
	EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));
	EXPECT_EQ(NULL, sim_port_open(rig.display, &sim_tcp, rig.now + 9 * SIM_SECOND));
	EXPECT_NE(NULL, sim_port_open(rig.display, &sim_tcp, rig.now + 10 * SIM_SECOND));

	start(&sim_tcp, SAMSUNG "one_command=on");
	EXPECT_STREQ(OFF_1, ask(POWER_1));
	EXPECT_EQ(SIM_PORT_CLOSED, sim_port_state(rig.port));
}

TEST(a_samsung_may_demand_tls)
{
	start(&sim_tcp, SAMSUNG "samsung_tls=on");
	EXPECT_STREQ("MDCSTART<<TLS>>", hear_text(SIM_SECOND));
	EXPECT_STREQ("", ask(POWER_1));
	start(&sim_serial, SAMSUNG "samsung_tls=on");
	EXPECT_STREQ(OFF_1, ask(POWER_1));
}

static bool send_magic(uint8_t last_byte, int repeats)
{
	uint8_t packet[17 * 6];

	memset(packet, 0xff, 6);
	for (size_t at = 6; at < sizeof(packet); at += 6)
		memcpy(packet + at, (uint8_t []){ 2, 0, 0, 0xaa, 0xbb, last_byte }, 6);
	return sim_wake_on_lan(rig.display, packet, 6 + 6 * repeats, rig.now);
}

TEST(only_its_magic_packet_wakes_a_display)
{
	start(&sim_serial, MAC "deep_standby=on");
	EXPECT_FALSE(send_magic(0xcd, 16));
	EXPECT_FALSE(send_magic(0xcc, 15));
	EXPECT_FALSE(sim_network_up(rig.display));
	EXPECT_TRUE(send_magic(0xcc, 16));
	EXPECT_STREQ("warming", value("power_state"));
	EXPECT_TRUE(sim_network_up(rig.display));

	start(&sim_serial, LG MAC "standby_mode=saving wake_on_lan=off");
	command("wake");
	EXPECT_STREQ("off", value("power_state"));
	command("set wake_on_lan=on");
	command("wake 02:00:00:AA:BB:CC");
	EXPECT_STREQ("warming", value("power_state"));
	EXPECT_STREQ("2", value("wakes"));
}

TEST(bad_settings_are_named)
{
	static const char *const cases[][2] = {
		{ "set mac=02:00", "error a MAC address is like 02:00:00:00:00:01\n" },
		{ "wake 02:00:00:00:00:01", "error 02:00:00:00:00:01 is not the display's mac\n" },
		{ "set lacks=volume,zoom", "error lacks: this display has no zoom\n" },
		{ "set lacks=input.hdmi9", "error lacks: this display has no input.hdmi9\n" },
		{ "set inputs=hdmi1,scart", "error inputs: input has no value scart\n" },
		{ "set reports.volume=loud", "error reports.volume takes a number, or none\n" },
		{ "set temperature=126", "error temperature takes -60..125\n" },
	};

	start(&sim_serial, SAMSUNG);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][1], sim_command(rig.display, rig.now, cases[i][0]));
	EXPECT_STREQ("", value("lacks"));
}

TEST_HARNESS_MAIN
