// SPDX-License-Identifier: GPL-2.0-only
/* Addresses, as users write them. */
#include <kselftest_harness.h>

#include "link/address.h"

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

TEST_HARNESS_MAIN
