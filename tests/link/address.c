// SPDX-License-Identifier: GPL-2.0-only
/* Addresses, as users write them. */
#include <kselftest_harness.h>

#include "link/link.h"

TEST(each_has_one_spelling_and_one_path)
{
	static const char *const cases[][3] = {
		{ "/dev/ttyUSB0", "/dev/ttyUSB0", "serial-ttyUSB0" },
		{ "/dev/serial/by-id/usb-X", "/dev/serial/by-id/usb-X", "serial-by-id-usb-X" },
		{ "TCP://Lobby.Example:23/", "tcp://lobby.example", "tcp-lobby.example:23" },
		{ "tcp://192.0.2.7:2001", "tcp://192.0.2.7:2001", "tcp-192.0.2.7:2001" },
		{ "tcp://lobby:9715", "tcp9715://lobby", "tcp9715-lobby:9715" },
		{ "tcp9715://lobby:23", "tcp9715://lobby:23", "tcp9715-lobby:23" },
		{ "pjlink://[2001:DB8:0::7]", "pjlink://[2001:db8::7]", "pjlink-[2001:db8::7]:4352" },
		{ "pjlink://[fe80::1%eth0]:1", "pjlink://[fe80::1%eth0]:1", "pjlink-[fe80::1%eth0]:1" },
	};
	char text[ADDRESS_TEXT_SIZE], path[AVDISP_PATH_MAX + 1];
	struct address address;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(NULL, address_parse(cases[i][0], &address));
		address_format(&address, text);
		address_format_path(&address, path);
		EXPECT_STREQ(cases[i][1], text);
		EXPECT_STREQ(cases[i][2], path);
	}
}

TEST(a_bad_one_is_told_why)
{
	static const char *const cases[][2] = {
		{ "", "an address is" },
		{ "192.0.2.7", "an address is" },
		{ "http://lobby", "an address is" },
		{ "tcp://", "host is missing" },
		{ "tcp://lobby:", "port is a number" },
		{ "tcp://lobby:0", "port is a number" },
		{ "tcp://lobby:65536", "port is a number" },
		{ "tcp://lobby:99999999999999999999999", "port is a number" },
		{ "tcp://lobby/path", "nothing may follow" },
		{ "tcp://lob by", "a host name has" },
		{ "tcp://192.0.2.010", "leading zeros" },
		{ "tcp://192.0.2", "four numbers" },
		{ "pjlink://me:secret@lobby", "no user or password" },
		{ "pjlink://2001:db8::7", "in brackets" },
		{ "pjlink://[2001:db8::7", "closing bracket" },
		{ "pjlink://[lobby]", "not an IPv6" },
		{ "/dev/tty\033", "control character" },
	};
	struct address address;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_NE(NULL, strstr(address_parse(cases[i][0], &address) ?: "", cases[i][1]))
			TH_LOG("%s", cases[i][0]);
	}
}

TEST(limits_are_exact_and_long_paths_stay_apart)
{
	char text[1024], paths[2][AVDISP_PATH_MAX + 1];
	struct address address;

	for (int i = 0; i < 2; i++) {
		sprintf(text, "/%0*d", ADDRESS_PATH_MAX - 1, i);
		ASSERT_EQ(NULL, address_parse(text, &address));
		address_format_path(&address, paths[i]);
	}
	EXPECT_STRNE(paths[0], paths[1]);
	EXPECT_NE(NULL, strstr(address_parse(strcat(text, "0"), &address), "limit of 511"));

	sprintf(text, "tcp://h%0*d", ADDRESS_HOST_MAX - 1, 0);
	EXPECT_EQ(NULL, address_parse(text, &address));
	EXPECT_NE(NULL, strstr(address_parse(strcat(text, "0"), &address), "limit of 253"));
}

TEST(a_path_keeps_its_id_however_long_it_is)
{
	struct link_settings settings = { .model = &avdisp_lg_signage, .id = 1000 };
	char path[AVDISP_PATH_MAX + 1], name[ADDRESS_PATH_MAX + 1] = "/";

	ASSERT_EQ(NULL, address_parse("/dev/ttyUSB0", &settings.address));
	link_format_path(&settings, path);
	EXPECT_STREQ("serial-ttyUSB0", path);

	settings.has_id = true;
	for (size_t length = 1; length < ADDRESS_PATH_MAX; length++) {
		name[length] = 'x';
		ASSERT_EQ(NULL, address_parse(name, &settings.address));
		link_format_path(&settings, path);
		EXPECT_STREQ("-id1000", strrchr(path, '-'));
	}
}

TEST(ids_are_decimal_and_the_models_own)
{
	static const char *const bad[] = { "", "0", "101", "-1", "+1", "0x10", "1.5", "99999999999" };
	u16 id = 0;

	EXPECT_EQ(NULL, link_parse_id("010", &avdisp_nec_display, &id));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_STREQ("the ID is a decimal number from 1 to 100",
			     link_parse_id(bad[i], &avdisp_nec_display, &id));
	EXPECT_STREQ("this model has no ID", link_parse_id("1", &avdisp_pjlink, &id));
	EXPECT_EQ(10, id);
	EXPECT_EQ(NULL, link_parse_id("0", NULL, &id));
	EXPECT_EQ(NULL, link_parse_id("1000", NULL, &id));
}

TEST(wake_on_lan_takes_a_mac_and_a_host)
{
	static const char *const bad[] = {
		"", "02:00:5e:00:53", "02:00:5e:00:53:0g", "02:00-5e:00:53:01", "2:0:5e:0:53:1",
		"02:00:5e:00:53:01:", "00:00:00:00:00:00", "ff:ff:ff:ff:ff:ff",
	};
	struct link_wol wol = { };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_NE(NULL, strstr(link_parse_mac(bad[i], &wol) ?: "", "MAC address is"));
	EXPECT_FALSE(wol.has_mac);
	EXPECT_EQ(NULL, link_parse_mac("02-00-5E-00-53-a1", &wol));
	EXPECT_EQ(0, memcmp("\x02\x00\x5e\x00\x53\xa1", wol.mac, LINK_MAC_SIZE));

	EXPECT_EQ(NULL, link_parse_wake("192.0.2.255", &wol));
	EXPECT_EQ(9, wol.port);
	EXPECT_EQ(NULL, link_parse_wake("[ff02::1%eth0]:7", &wol));
	EXPECT_STREQ("ff02::1%eth0", wol.host);
	EXPECT_EQ(7, wol.port);
	EXPECT_NE(NULL, strstr(link_parse_wake("udp://wall", &wol) ?: "", "HOST:PORT"));
	EXPECT_NE(NULL, strstr(link_parse_wake("wall:0", &wol) ?: "", "1 to 65535"));
}

TEST_HARNESS_MAIN
