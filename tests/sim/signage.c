// SPDX-License-Identifier: GPL-2.0-only
/* The signage families, against the frames that manuals and captures print, and their quirks. */
#include <kselftest_harness.h>

#include "rig.h"

#define SAMSUNG		"model=samsung-mdc power_state=on "
#define LG		"model=lg-signage power_state=on "
#define NEC		"model=nec-display power_state=on "
#define PHILIPS		"model=philips-sicp power_state=on "
#define OFF		"power_state=off "

#define REPLY_TIME	(700 * SIM_MS)

/* With @settings, a new display answers @request with @reply, and then @name has @value. */
struct example {
	const char *settings, *request, *reply, *name, *value;
};

typedef const char *(*exchange_fn)(const char *request);

static const char *in_hex(const char *request)
{
	feed(request);
	return hear(REPLY_TIME);
}

static const char *in_text(const char *request)
{
	sim_feed(rig.port, request, strlen(request), rig.now);
	return hear_text(REPLY_TIME);
}

/* Takes and gives an NEC packet's type and message, as "C0010". */
static const char *in_nec_packet(const char *request)
{
	static char message[256];
	char packet[64], check = 0;
	const char *reply;
	int len;

	len = snprintf(packet, sizeof(packet), "%c0A0%c%02zX\x02%s\x03", 1, *request,
		       strlen(request) + 1, request + 1);
	for (int i = 1; i < len; i++)
		check ^= packet[i];
	sim_feed(rig.port, packet, len, rig.now);
	sim_feed(rig.port, (char []){ check, '\r' }, 2, rig.now);
	reply = hear_text(REPLY_TIME);
	if (!*reply)
		return "";
	snprintf(message, sizeof(message), "%c%.*s", reply[4], (int)strcspn(reply + 8, "\x03"),
		 reply + 8);
	return message;
}

static void check(struct __test_metadata *_metadata, const struct example *example, size_t count,
		  exchange_fn exchange)
{
	for (; count--; example++) {
		start(&sim_serial, example->settings);
		EXPECT_STREQ(example->reply, exchange(example->request))
			TH_LOG("%s: %s", example->settings, example->request);
		if (example->name)
			EXPECT_STREQ(example->value, value(example->name))
				TH_LOG("%s: %s", example->settings, example->request);
	}
}

#define CHECK(examples, exchange) check(_metadata, examples, ARRAY_SIZE(examples), exchange)

TEST(samsung_s_printed_frames)
{
	static const struct example examples[] = {
		{ SAMSUNG, "AA 11 00 00 11", "AA FF 00 03 41 11 01 55" },
		{ SAMSUNG, "AA 11 00 01 00 12", "AA FF 00 03 41 11 00 54", "power_state", "off" },
		{ SAMSUNG OFF "id=3 volume=40 input=displayport1", "AA 00 03 00 03",
		  "AA FF 03 09 41 00 00 28 00 25 01 00 00 9A" },
		{ SAMSUNG "id=1 temperature=54", "AA 0D 01 00 0E",
		  "AA FF 01 08 41 0D 00 00 02 00 36 00 8E" },
		{ SAMSUNG, "AA 58 00 01 50 A9", "AA FF 00 03 41 58 50 EB", "brightness", "80" },
		{ SAMSUNG, "AA 12 00 01 55 68", "AA FF 00 03 41 12 55 AA", "volume", "85" },
		{ SAMSUNG, "AA 8A 00 00 8A", "AA FF 00 07 41 8A 51 4D 35 35 42 1B" },
		{ SAMSUNG "inputs=hdmi1,hdmi2,media", "AA 14 00 01 25 3A", "AA FF 00 03 4E 14 01 65",
		  "input", "hdmi1" },
		{ SAMSUNG OFF, "AA 11 FE 01 01 11", "", "power_state", "warming" },
	};

	CHECK(examples, in_hex);
}

TEST(samsung_s_quirks)
{
	static const struct example examples[] = {
		{ SAMSUNG, "AA 11 01 00 12", "", "other_ids", "1" },
		{ SAMSUNG "samsung_any_id=on", "AA 11 FF 00 10", "AA FF 00 03 41 11 01 55" },
		{ SAMSUNG, "AA 11 00 00 12", "", "undefined", "1" },
		{ SAMSUNG "bad_checksum=refuse", "AA 11 00 00 12", "AA FF 00 03 4E 11 01 62" },
		{ SAMSUNG, "AA 01 00 00 01", "AA FF 00 03 4E 01 01 52", "undefined", "1" },
		{ SAMSUNG, "AA 12 00 01 65 78", "AA FF 00 03 4E 12 01 63", "volume", "50" },
		{ SAMSUNG, "AA 11 00 01 02 14", "AA FF 00 03 41 11 02 56", "power_state", "warming" },
		{ SAMSUNG "input_alias=on", "AA 14 00 00 14", "AA FF 00 03 41 14 22 79" },
		{ SAMSUNG, "AA 14 00 01 24 39", "AA FF 00 03 4E 14 01 65", "input", "hdmi1" },
		{ SAMSUNG "reports.brightness=0xff", "AA 58 00 00 58", "AA FF 00 03 41 58 FF 9A" },
		{ SAMSUNG "samsung_picture=pc", "AA 24 00 00 24", "AA FF 00 03 4E 24 01 75" },
		{ SAMSUNG "samsung_picture=by_input input=vga", "AA 37 00 01 10 48",
		  "AA FF 00 03 41 37 10 8A", "contrast", "16" },
		{ SAMSUNG OFF, "AA 13 00 00 13", "AA FF 00 03 4E 13 01 64" },
		{ SAMSUNG OFF "standby_replies=silent", "AA 13 00 00 13", "" },
		{ SAMSUNG OFF "standby_replies=answer samsung_standby_mute=on", "AA 13 00 00 13",
		  "AA FF 00 03 41 13 01 57" },
		{ SAMSUNG OFF "standby_replies=answer samsung_standby_fault=on", "AA 0D 00 00 0D",
		  "AA FF 00 08 41 0D 01 00 02 00 20 00 78" },
		{ SAMSUNG OFF "samsung_standby_locks=on", "AA 5F 00 01 01 61",
		  "AA FF 00 03 41 5F 01 A3", "key_lock", "on" },
		{ SAMSUNG "samsung_fan=absent samsung_sensor=absent input=media", "AA 0D 00 00 0D",
		  "AA FF 00 08 41 0D 00 00 00 02 20 02 79" },
		{ SAMSUNG "fault=fan signal=absent most_bytes=4", "AA 0D 00 00 0D",
		  "AA FF 00 06 41 0D 00 00 02 01 56" },
		{ SAMSUNG "extra_bytes=2", "AA 11 00 00 11", "AA FF 00 05 41 11 01 00 00 57" },
		{ SAMSUNG "light_hours=100", "AA 83 00 00 83", "AA FF 00 04 41 83 02 58 21" },
		{ SAMSUNG "samsung_name_checksum=bad", "AA 67 00 01 41 A9", "AA FF 00 03 41 67 41 EC",
		  "name", "A" },
		{ SAMSUNG, "AA 89 00 02 33 05 C3", "AA FF 00 04 41 89 33 05 05", "tile_layout", "3x3" },
		{ SAMSUNG "wall_rules=on tile=on", "AA 15 00 00 15", "AA FF 00 03 4E 15 01 66" },
		{ SAMSUNG "input=media internal_refuses=picture", "AA 58 00 00 58",
		  "AA FF 00 03 4E 58 01 A9" },
		{ SAMSUNG "control_port=network", "AA 11 00 00 11", "" },
	};

	CHECK(examples, in_hex);
}

TEST(lg_s_printed_frames)
{
	static const struct example examples[] = {
		{ LG OFF, "ka 01 01\r", "a 01 OK01x", "power_state", "warming" },
		{ LG, "xb 01 ff\r", "b 01 OK90x" },
		{ LG "brightness=75", "mg 01 ff\r", "g 01 OK4bx" },
		{ LG "picture_mode=standard", "dx 01 ff\r", "x 01 OK01x" },
		{ LG, "sv 01 02 ff\r", "v 01 OK0201x" },
		{ LG "light_hours=7210", "dl 01 ff\r", "l 01 OK1c2ax" },
		{ LG, "fv 01 ff\r", "v 01 OK3735554835462d484ax" },
		{ LG, "fz 01 ff\r", "z 01 OK041350x" },
		{ LG OFF, "dn 01 ff\r", "n 01 NG00x" },
	};

	CHECK(examples, in_text);
}

TEST(lg_s_quirks)
{
	static const struct example examples[] = {
		{ LG "id=10", "ka 10 ff\r", "", "other_ids", "1" },
		{ LG "id=1000 lg_id_digits=2", "ka 3e8 ff\r", "a 3e8 OK01x" },
		{ LG "lg_id_digits=3", "ka 01 ff\r", "" },
		{ LG "lg_id_digits=3 lg_reply_id_digits=1", "ka 001 ff\r", "a 1 OK01x" },
		{ LG "lg_data_digits=short", "kd 01 01\r", "", "blank", "off" },
		{ LG "lg_data_digits=short", "kd 01 1\r", "d 01 OK01x", "blank", "on" },
		{ LG "lg_case=upper", "ka 01 ff\r", "" },
		{ LG "id=10 lg_reply_case=upper brightness=75", "mg 0A FF\r", "g 0A OK4Bx" },
		{ LG, "ke 00 00\r", "", "mute", "on" },
		{ LG "broadcast_replies=on", "ka 00 ff\r", "a 01 OK01x" },
		{ LG OFF, "ka 01 ff\r", "a 01 OK00x" },
		{ LG OFF "lg_standby_power=ng", "ka 01 ff\r", "a 01 NG00x" },
		{ LG OFF "lg_standby_power=silent", "ka 01 ff\r", "" },
		{ LG "lg_ng_data=sent", "kk 01 33\r", "k 01 NG33x", "sharpness", "25" },
		{ LG, "zz 01 ff\r", "z 01 NG00x", "undefined", "1" },
		{ LG "lg_fan=absent", "dw 01 ff\r", "w 01 OK02x" },
		{ LG "lg_fan=refuse", "dw 01 ff\r", "w 01 NG00x" },
		{ LG "blank=on", "sv 01 03 ff\r", "v 01 OK0301x" },
		{ LG, "sn 01 0c 00\r", "n 01 OK0c00x", "standby_mode", "saving" },
		{ LG "input_alias=on", "xb 01 ff\r", "b 01 OKa0x" },
		{ LG "hdmi3_code=0xc2", "xb 01 92\r", "b 01 NG00x" },
		{ LG "hdmi3_code=0xc2", "xb 01 c2\r", "b 01 OKc2x", "input", "hdmi3" },
		{ LG, "dd 01 ff\r", "d 01 OKffx", "tile_layout", "0xff" },
		{ LG "tile_layout=0x32", "dz 01 ff\r", "z 01 OK010203x" },
		{ LG "tile_layout=0x32 lg_wall_order=columns", "dz 01 ff\r", "z 01 OK010302x" },
		{ LG "lg_wall_command=dk", "dk 01 23\r", "k 01 OK23x", "tile_layout", "0x32" },
		{ LG "wall_rules=on tile_layout=2x2", "di 01 05\r", "i 01 NG00x" },
		{ LG "input=media internal_refuses=all", "kf 01 ff\r", "f 01 NG00x" },
		{ LG "input=media internal_refuses=all", "mc 01 08\r", "c 01 OK08x" },
		{ LG "lacks=temperature lack_reply=silent", "dn 01 ff\r", "" },
		{ LG, "mn 01 01\r", "n 01 OK01x", "no_remote_off", "1" },
		{ LG "lg_hours_digits=6", "dl 01 ff\r", "l 01 OK0004d2x" },
	};

	CHECK(examples, in_text);
}

TEST(nec_s_printed_frames)
{
	static const struct example examples[] = {
		{ NEC, "01 30 41 30 41 30 36 02 30 31 44 36 03 74 0D",
		  "01 30 30 41 42 31 32 02 30 32 30 30 44 36 30 30 30 30 30 34 30 30 30 31 03 74 0D" },
		{ NEC OFF, "01 30 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 31 03 73 0D",
		  "01 30 30 41 42 30 45 02 30 30 43 32 30 33 44 36 30 30 30 31 03 76 0D" },
		{ NEC "brightness=9", "01 30 41 30 43 30 36 02 30 30 31 30 03 04 0D",
		  "01 30 30 41 44 31 32 02 30 30 30 30 31 30 30 30 30 30 36 34 30 30 30 39 03 0D 0D" },
		{ NEC, "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 77 0D",
		  "01 30 30 41 46 31 32 02 30 30 30 30 31 30 30 30 30 30 36 34 30 30 36 34 03 04 0D",
		  "brightness", "100" },
		{ NEC, "01 30 41 30 41 30 36 02 43 32 31 37 03 70 0D",
		  "01 30 30 41 42 30 45 02 43 33 31 37 35 30 33 34 33 30 33 33 03 00 0D" },
		{ NEC "power_ack=lost", "01 30 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 34 03 76 0D",
		  "", "power_state", "off" },
		/* A wrong check, and then a packet for all */
		{ NEC, "01 30 41 30 41 30 36 02 30 31 44 36 03 75 0D",
		  "01 30 30 41 42 30 34 02 42 45 03 01 0D" },
		{ NEC, "01 30 2A 30 45 30 41 02 30 30 31 30 30 30 36 34 03 1C 0D", "",
		  "brightness", "100" },
	};

	CHECK(examples, in_hex);
}

TEST(nec_s_quirks)
{
	static const struct example examples[] = {
		{ NEC "id=2", "A01D6", "", "undefined", "0" },
		{ NEC, "G0010", "BBE" },
		{ NEC, "C0001", "D0100010000000000", "undefined", "1" },
		{ NEC "range.sharpness=0..24", "C0087", "D0000870000180005" },
		{ NEC, "E008C000B", "F01008C0000000000", "sharpness", "5" },
		{ NEC "nec_beyond_maximum=clamp", "E008C000B", "F00008C00000A000B", "sharpness", "10" },
		{ NEC OFF "nec_standby_reading=power_save", "A01D6", "B0200D60000040002" },
		{ NEC, "AC203D60002", "B01C203D60002", "power_state", "on" },
		{ NEC OFF, "C0010", "D0100100000000000" },
		{ NEC OFF "nec_standby_refusal=null", "C0010", "BBE" },
		{ NEC "lacks=volume lack_reply=nak", "C0062", "BBE" },
		{ NEC "lacks=volume lack_reply=unacknowledged", "E00620007", "", "volume", "7" },
		{ NEC "input=vga", "E00600004", "F0000600000880004", "input", "hdmi1" },
		{ NEC "mute=on", "E008D0000", "F00008D0000020000", "mute", "off" },
		{ NEC "nec_locks=twins", "C00FB", "D0100FB0000000000" },
		{ NEC "nec_locks=twins", "E116A0002", "F00116A0000020002", "key_lock", "on" },
		{ NEC "nec_locks=twins remote_lock=on", "C023F", "D00023F0000040004" },
		{ NEC, "C0279", "D0102790000000000" },
		{ NEC, "E02780001", "F0002780000030001", "sensor_index", "1" },
		{ NEC "sensor_index=1 temperature=25", "C0279", "D00027900FFFF0032" },
		{ NEC "sensor_index=1 temperature=-5 nec_half_degree=on", "C0279", "D00027900FFFFFFF5" },
		{ NEC "range.fan_index=0..0", "E027A0001", "F01027A0000000000" },
		{ NEC "light_hours=40000 nec_hours_overflow=stop", "C00FF", "D0000FF00FFFFFFFF" },
		{ NEC, "AB1", "BA100" },
		{ NEC "signal=absent", "AB1", "BA1B0" },
		{ NEC "fault=fan nec_diagnosis=A1D0", "AB1", "BA180A1D0" },
		{ NEC, "ACA0200", "BCB020000R1.000AA" },
		{ NEC "nec_firmware_reply=CB01", "ACA0200", "BCB010000R1.000AA" },
		{ NEC, "A0C", "B000C", "actions", "1" },
	};

	CHECK(examples, in_nec_packet);
}

TEST(nec_demands_its_pauses)
{
	start(&sim_serial, NEC);
	EXPECT_STREQ("F0000600000880012", in_nec_packet("E00600012"));
	EXPECT_STREQ("BBE", in_nec_packet("C0060"));
	EXPECT_STREQ("1", value("gaps"));
	hear(9 * SIM_SECOND);
	EXPECT_STREQ("D0000600000880012", in_nec_packet("C0060"));
	EXPECT_STREQ("1", value("gaps"));

	feed("01 30 41 30 43 30 36 02 30 30 31 30 03 04 0D");
	hear(600 * SIM_MS);
	in_nec_packet("C0060");
	EXPECT_STREQ("2", value("gaps"));
}

TEST(nec_may_lose_unsaved_levels_with_the_mains)
{
	start(&sim_serial, NEC "nec_unsaved=lost");
	in_nec_packet("E00100007");
	in_nec_packet("A0C");
	in_nec_packet("E00100008");
	command("set mains=off");
	command("set mains=on");
	EXPECT_STREQ("7", value("brightness"));
}

#define LEVELS_55 "brightness=55 color=55 contrast=55 sharpness=55 tint=55 picture_brightness=55"
#define ECHO_GROUP "philips_reply_group=request "

TEST(philips_s_printed_frames)
{
	static const struct example examples[] = {
		{ PHILIPS, "05 01 00 19 1D", "06 01 01 19 02 1D" },
		{ PHILIPS OFF ECHO_GROUP, "06 01 00 18 02 1D", "06 01 00 00 06 01",
		  "power_state", "warming" },
		{ PHILIPS "input=vga", "09 01 00 AC 0D 09 01 00 A1", "06 01 01 00 06 00",
		  "input", "hdmi1" },
		{ PHILIPS, "05 01 00 AD A9", "09 01 01 AD 0D 00 01 00 A8" },
		{ PHILIPS ECHO_GROUP "volume=22 line_out_volume=10", "05 01 00 45 41",
		  "07 01 00 45 16 0A 5F" },
		{ PHILIPS ECHO_GROUP LEVELS_55, "05 01 00 33 37", "0C 01 00 33 37 37 37 37 37 37 03 3D" },
		{ PHILIPS ECHO_GROUP LEVELS_55, "0C 01 00 32 50 37 37 37 37 37 03 5B",
		  "06 01 00 00 06 01", "brightness", "80" },
		{ PHILIPS ECHO_GROUP, "05 01 00 01 05", "06 01 00 00 15 12" },
		{ PHILIPS OFF ECHO_GROUP, "05 01 00 71 75", "06 01 00 00 18 1F" },
		{ PHILIPS ECHO_GROUP "temperature=28", "05 01 00 2F 2B", "07 01 00 2F 1C 1F 2A" },
		{ PHILIPS "philips_group_byte=absent", "04 01 19 1C", "05 01 19 02 1F" },
		{ PHILIPS, "06 01 00 A2 00 A5", "09 01 01 A2 32 2E 30 33 B4" },
	};

	CHECK(examples, in_hex);
}

#define SICP_ACK	"06 01 01 00 06 00"
#define SICP_NAV	"06 01 01 00 18 1E"

TEST(philips_s_quirks)
{
	static const struct example examples[] = {
		{ PHILIPS, "05 02 00 19 1E", "", "other_ids", "1" },
		{ PHILIPS, "06 00 00 18 01 1F", "", "power_state", "off" },
		{ PHILIPS, "06 07 01 18 01 19", "", "power_state", "off" },
		{ PHILIPS, "05 01 00 19 1C", SICP_NAV },
		{ PHILIPS, "04 01 19 1C", "" },
		{ PHILIPS "philips_group_byte=absent", "05 01 00 19 1D", "" },
		{ PHILIPS "philips_group_byte=absent_nack", "05 01 00 19 1D", "05 01 00 15 11" },
		{ PHILIPS "philips_volume_bytes=1", "05 01 00 45 41", "06 01 01 45 32 71" },
		{ PHILIPS "philips_volume_bytes=1", "07 01 00 44 10 10 42", SICP_NAV },
		{ PHILIPS, "07 01 00 44 10 FF AD", SICP_ACK, "line_out_volume", "50" },
		{ PHILIPS "range.volume=0..60", "07 01 00 44 3D 32 4D", SICP_NAV, "volume", "50" },
		{ PHILIPS "range.tint=-50..50", "0C 01 00 32 32 32 32 32 FF 32 03 F1", SICP_ACK,
		  "tint", "-1" },
		{ PHILIPS "philips_ff_keeps=on", "0C 01 00 32 32 32 32 32 FF 32 03 F1", SICP_ACK,
		  "tint", "50" },
		{ PHILIPS "input=browser internal_refuses=picture", "05 01 00 33 37", SICP_NAV },
		{ PHILIPS "lacks=contrast", "05 01 00 33 37", SICP_NAV },
		{ PHILIPS "philips_input=fd", "05 01 00 AD A9", "09 01 01 AD FD 0D 01 00 55" },
		{ PHILIPS "philips_input=old", "07 01 00 AC 09 01 A2", SICP_ACK, "input", "dvi" },
		{ PHILIPS "tile_position=4", "09 01 00 22 01 02 00 00 29", SICP_ACK, "tile_position", "4" },
		{ PHILIPS, "09 01 00 22 02 01 00 00 29", SICP_ACK, "tile_compensation", "on" },
		{ PHILIPS "light_hours=19712", "06 01 00 0F 02 0A", "07 01 01 0F 4D 00 45" },
		{ PHILIPS, "06 01 00 A2 02 A7", "08 01 01 A2 31 2E 30 85" },
	};

	CHECK(examples, in_hex);
}

TEST_HARNESS_MAIN
