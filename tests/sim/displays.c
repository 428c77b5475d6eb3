// SPDX-License-Identifier: GPL-2.0-only
/* The simulated Maxell and Planar on a serial line, and the control commands. */
#include <kselftest_harness.h>

#include "rig.h"
#include "sim/families/family.h"

#define PLANAR		"model=planar-pt3285pw power_state=on"
#define MAXELL_TABLE	"userspace/sim/tables/maxell-mp-tw4011.tsv"
#define PLANAR_TABLE	"userspace/sim/tables/planar-pt3285pw.tsv"

enum { CONTROL, OPERATION, VALUE, FRAME, AS_PRINTED, COLUMNS };

/* Whether the frame in @column is logged as the row that it stands in. */
static bool is_understood(char **cells, int column)
{
	char *placeholder = strstr(cells[column], "VV");
	const char *word = placeholder ? strstr(cells[VALUE], "..") + 2 : cells[VALUE];
	char logged[256];

	/* A level is sent at its maximum. */
	if (placeholder) {
		snprintf(logged, sizeof(logged), "%02X", atoi(word));
		memcpy(placeholder, logged, 2);
	}
	snprintf(logged, sizeof(logged), "\t%s\t%s\t%s\t%s\t", cells[CONTROL], cells[OPERATION],
		 word, cells[column]);
	command("reset");
	feed(cells[column]);
	hear(SIM_SECOND);
	command("log");
	return strstr(sim_answer(rig.display), logged);
}

static int count_understood(const char *path, int column, const char *settings)
{
	FILE *table = fopen(path, "r");
	char line[512], *cells[COLUMNS];
	int count = 0;

	start(&sim_serial, settings);
	command("set log_size=4");
	command("save");
	for (int row = 0; table && fgets(line, sizeof(line), table); row++) {
		char *rest = line;

		for (int i = 0; i < COLUMNS; i++)
			cells[i] = strsep(&rest, "\t\n");
		count += row && is_understood(cells, column);
	}
	if (table)
		fclose(table);
	return count;
}

TEST(every_frame_of_the_tables_is_understood)
{
	EXPECT_EQ(702, count_understood(MAXELL_TABLE, FRAME, "power_state=on"));
	EXPECT_STREQ("0", value("undefined"));
	EXPECT_EQ(31, count_understood(PLANAR_TABLE, FRAME, PLANAR));
	EXPECT_EQ(31, count_understood(PLANAR_TABLE, AS_PRINTED, PLANAR));
	EXPECT_STREQ("0", value("undefined"));
}

#define ZOOM_IN		"BE EF 03 06 00 96 92 04 00 01 24 00 00"
#define GET_ZOOM	"BE EF 03 06 00 F0 92 02 00 01 24 00 00"
#define HITACHI		"model=hitachi-projector power_state=on "

TEST(a_hitachi_keeps_its_lens_in_memories)
{
	start(&sim_serial, HITACHI);
	EXPECT_STREQ("06", ask(ZOOM_IN));
	command("remote lens_shift_v=10 lens_memory_index=3 lens_memory_save=1");
	command("remote zoom=0 lens_shift_center=1 lens_memory_index=1 lens_memory_load=1");
	EXPECT_STREQ("1D 00 00", ask(GET_ZOOM));
	EXPECT_STREQ("50", value("lens_shift_v_position"));
	command("remote lens_memory_index=3 lens_memory_load=1");
	EXPECT_STREQ("1D 33 00", ask(GET_ZOOM));
	EXPECT_STREQ("10", value("lens_shift_v_position"));
	command("remote zoom=0 lens_memory_clear=1 lens_memory_load=1 light_hours_reset=1");
	EXPECT_STREQ("0", value("zoom"));
	EXPECT_STREQ("0", value("light_hours"));
}

TEST(a_hitachi_may_lack_controls)
{
	start(&sim_serial, HITACHI "lacks=zoom_position,brightness.set");
	EXPECT_STREQ("06", ask(ZOOM_IN));
	EXPECT_STREQ("1C 00 00", ask(GET_ZOOM));
	command("set lack_reply=nak");
	EXPECT_STREQ("15", ask(BRIGHTER));
	EXPECT_STREQ("1D 00 00", ask(GET_BRIGHTNESS));
}

/* The library relies on every table having power_state and brightness. */
TEST(every_model_of_the_registry_has_its_table_and_starts)
{
	for (int i = 0; sim_model_at(i); i++) {
		const struct sim_model *model = sim_model_at(i);
		char settings[128];

		ASSERT_NE(NULL, sim_find_table(model->table));
		snprintf(settings, sizeof(settings), "model=%s", model->name);
		start(&sim_serial, settings);
		EXPECT_STREQ(model->name, value("model"));
		EXPECT_EQ(model->family->baud, atoi(value("baud")));
		command("remote power_state=on");
		hear(60 * SIM_SECOND);
		EXPECT_STREQ("on", value("power_state"));
		command("remote brightness=up");
	}
}

TEST(a_planar_can_insist_on_one_form)
{
	EXPECT_EQ(0, count_understood(PLANAR_TABLE, AS_PRINTED, PLANAR " planar_frame=padded"));
	EXPECT_EQ(0, count_understood(PLANAR_TABLE, FRAME, PLANAR " planar_frame=crc"));
	EXPECT_EQ(31, count_understood(PLANAR_TABLE, AS_PRINTED,
				       PLANAR " planar_frame=as_printed"));
}

TEST(a_planar_answers_in_each_style_and_is_deaf_while_it_starts)
{
	start(&sim_serial, "model=planar-pt3285pw");
	EXPECT_STREQ("", ask(PLANAR_ON));
	command("set planar_reply=ack");
	EXPECT_STREQ("", ask(PLANAR_ON));
	hear(3 * SIM_SECOND);
	EXPECT_STREQ("06", ask(PLANAR_ON));
	command("set planar_reply=nak");
	EXPECT_STREQ("15", ask(PLANAR_ON));
	command("set planar_reply=echo");
	EXPECT_EQ(0, strncmp("1E BE EF 03 19", ask(PLANAR_ON), 14));
}

TEST(the_wire_takes_its_time)
{
	uint64_t sent;

	start(&sim_serial, "power_state=on");
	sent = rig.now;
	EXPECT_STREQ("06", ask(BRIGHTER));
	EXPECT_EQ(7291, (rig.replied_at - sent) / 1000);
	sent = rig.now;
	EXPECT_STREQ("1D 01 00", ask(GET_BRIGHTNESS));
	EXPECT_EQ(8333, (rig.replied_at - sent) / 1000);
}

TEST(power_goes_through_warm_up_and_cool_down)
{
	start(&sim_serial, "warmup=45s cooldown=90s power_noise=AA light_noise=BB");
	EXPECT_STREQ("1D 00 00", ask(GET_POWER));
	EXPECT_STREQ("1C 00 00", ask(HDMI1));
	EXPECT_STREQ("06", ask(POWER_ON));
	EXPECT_STREQ("AA", hear(44 * SIM_SECOND));
	EXPECT_STREQ("1C 00 00", ask(HDMI1));
	EXPECT_STREQ("BB", hear(SIM_SECOND));
	EXPECT_STREQ("06", ask(HDMI1));
	EXPECT_STREQ("06", ask(POWER_OFF));
	EXPECT_STREQ("1D 02 00", ask(GET_POWER));
	EXPECT_STREQ("1C 00 00", ask(POWER_ON));
	hear(90 * SIM_SECOND);
	EXPECT_STREQ("off", value("power_state"));
	EXPECT_STREQ("1", value("warmup_questions"));
}

TEST(each_reading_of_an_unknown_can_be_played)
{
	static const char *const readings[][3] = {
		{ "power_state=warming", GET_POWER, "1C 00 00" },
		{ "power_state=warming warmup_mode=silent", GET_POWER, "" },
		{ "power_state=warming warmup_mode=on", GET_POWER, "1D 01 00" },
		{ "power_state=warming warmup_mode=on", HDMI1, "1C 00 00" },
		{ "power_state=warming warmup_mode=off", GET_POWER, "1D 00 00" },
		{ "standby_replies=answer", GET_BRIGHTNESS, "1D 00 00" },
		{ "standby_replies=silent", GET_BRIGHTNESS, "" },
		{ "power_state=cooling cooling_power_on=ignore", POWER_ON, "06" },
		{ "power_state=on brightness=-32", GET_BRIGHTNESS, "1D E0 FF" },
		{ "power_state=on ranges=unsigned", GET_BRIGHTNESS, "1D 20 00" },
		{ "power_state=on brightness=32", BRIGHTER, "06" },
		{ "power_state=on brightness=32 at_limit=refuse", BRIGHTER, "1C 00 00" },
		{ "power_state=on", "BE EF 03 06 00 C2 FF 02 00 90 10 00 00", "1D D2 00" },
		{ "power_state=on hours_encoding=wide", "BE EF 03 06 00 C2 FF 02 00 90 10 00 00",
		  "1D D2 04" },
		{ "power_state=on", "BE EF 03 06 00 2A FD 02 00 9E 10 00 00", "1D 04 00" },
		{ "power_state=on hours_encoding=low_only light_hours=259",
		  "BE EF 03 06 00 C2 FF 02 00 90 10 00 00", "1D 03 01" },
		{ "power_state=on hours_encoding=low_only",
		  "BE EF 03 06 00 2A FD 02 00 9E 10 00 00", "1C 00 00" },
		{ "silent=on", GET_POWER, "" },
		{ "mains=off", GET_POWER, "" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(readings); i++) {
		start(&sim_serial, readings[i][0]);
		EXPECT_STREQ(readings[i][2], ask(readings[i][1]))
			TH_LOG("with %s", readings[i][0]);
	}
}

TEST(a_level_stops_at_its_limit_and_lands_where_it_is_told)
{
	start(&sim_serial, "power_state=on range.brightness=-1..9 landing.brightness=7");
	ask(DARKER);
	ask(DARKER);
	EXPECT_STREQ("-1", value("brightness"));
	ask(RESET_BRIGHTNESS);
	EXPECT_STREQ("7", value("brightness"));
}

TEST(a_scale_covers_the_centred_levels_and_starts_in_the_middle)
{
	static const char *const scales[][4] = {
		{ "scale=-32..32", "-32..32", "0", "1D 00 00" },
		{ "scale=0..64", "0..64", "32", "1D 20 00" },
		{ "scale=0..100", "0..100", "50", "1D 32 00" },
		{ "scale=96..160", "96..160", "128", "1D 80 00" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
		start(&sim_serial, scales[i][0]);
		command("set power_state=on");
		EXPECT_STREQ(scales[i][1], value("range.contrast"));
		EXPECT_STREQ("0..48", value("range.volume"));
		EXPECT_STREQ(scales[i][3], ask(GET_BRIGHTNESS));
		ask(BRIGHTER);
		ask(RESET_BRIGHTNESS);
		EXPECT_STREQ(scales[i][2], value("brightness"));
	}
}

TEST(the_range_of_the_volume_holds_on_every_input)
{
	start(&sim_serial, "power_state=on range.volume=0..20");
	ask(HDMI1);
	EXPECT_STREQ("0..20", value("range.volume"));
	EXPECT_STREQ("20", value("volume"));
}

TEST(an_input_brings_its_own_levels)
{
	start(&sim_serial, "power_state=on brightness=9 av_mute=on volume_hdmi1=5");
	ask(HDMI1);
	EXPECT_STRNE("9", value("brightness"));
	EXPECT_STREQ("off", value("av_mute"));
	EXPECT_STREQ("5", value("volume"));
	command("remote input=computer1 brightness=up");
	EXPECT_STREQ("10", value("brightness"));
}

TEST(what_no_table_has_is_counted)
{
	start(&sim_serial, "power_state=on");
	EXPECT_STREQ("15", ask("BE EF 03 06 00 00 00 02 00 00 60 00 00"));
	EXPECT_STREQ("1", value("undefined"));
	EXPECT_STREQ("1D 01 00", ask("41 54 0D" GET_POWER));
	EXPECT_STREQ("2", value("undefined"));
	feed("BE EF 03");
	EXPECT_STREQ("15", hear(2 * SIM_SECOND));
	command("reset");
	EXPECT_STREQ("3", value("undefined"));
}

TEST(a_bad_command_says_why_and_changes_nothing)
{
	static const char *const mistakes[][2] = {
		{ "set contrast=5 brightness=33", "error brightness takes -32..32\n" },
		{ "set contrast=5 warmup=3", "error warmup takes a time such as 0, 250ms or 3s\n" },
		{ "set contrast=5 input=\\x1b", "error input has no value \\x1b\n" },
		{ "reset contrast=5 contrast", "error contrast is not NAME=VALUE\n" },
		{ "set \"contrast=5", "error a quote is not closed\n" },
		{ "remote contrast=5", "error the display is off\n" },
		{ "set contrast=5 scale=9..1", "error a range is MIN..MAX, in 16 signed bits\n" },
		{ "sett", "error there is no command sett\n" },
	};

	start(&sim_serial, "contrast=1");
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		EXPECT_STREQ(mistakes[i][1], sim_command(rig.display, rig.now, mistakes[i][0]));
		EXPECT_STREQ("1", value("contrast"));
	}
}

TEST(a_value_cannot_pass_for_the_end_of_an_answer)
{
	start(&sim_serial, "pjlink_name=ok pjlink_info=a\\x0aok");
	EXPECT_STREQ("\\x6fk\na\\x0aok\nok\n",
		     sim_command(rig.display, rig.now, "get pjlink_name pjlink_info"));
}

TEST_HARNESS_MAIN
