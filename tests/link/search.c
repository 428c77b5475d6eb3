// SPDX-License-Identifier: GPL-2.0-only
/* PJLink's datagrams, by unicast on loopback. Broadcast is tested in a guest: broadcast.sh. */
#include <netinet/in.h>
#include <poll.h>

#include <kselftest_harness.h>

#include "link/sessions/pjlink-parse.h"
#include "simulator.h"

struct findings {
	char address[ADDRESS_TEXT_SIZE];
	char mac[SEARCH_MAC_SIZE];
};

static void found(void *user, const struct address *address, const char *mac)
{
	struct findings *findings = user;

	address_format(address, findings->address);
	strcpy(findings->mac, mac);
}

TEST(finds_a_projector_once)
{
	struct search *search = search_new();
	struct findings findings = { };
	struct simulator simulator;

	simulator_start(&simulator, "--pjlink 0");
	ASSERT_EQ(NULL, search_add(search, simulator.address));
	ASSERT_EQ(NULL, search_add(search, simulator.address + strlen("pjlink://")));
	EXPECT_EQ(1, search_run(search, 25 * AVDISP_SEC, found, &findings));
	EXPECT_STREQ(simulator.address, findings.address);
	EXPECT_EQ(SEARCH_MAC_SIZE - 1, strlen(findings.mac));
	simulator_stop(&simulator);
	free(search);
}

TEST(bad_targets_and_too_many_are_refused)
{
	struct search *search = search_new();

	EXPECT_EQ(-EDESTADDRREQ, search_run(search, 0, found, NULL));
	EXPECT_STREQ("only PJLink has a search", search_add(search, "tcp://127.0.0.1"));
	EXPECT_NE(NULL, search_add(search, "127.0.0.1:0"));
	for (int i = 0; i < SEARCH_TARGETS_MAX; i++)
		ASSERT_EQ(NULL, search_add(search, "127.0.0.1:1"));
	EXPECT_NE(NULL, strstr(search_add(search, "127.0.0.1:1"), "limit of 1024"));
	free(search);
}

TEST(an_answer_is_a_whole_mac_address)
{
	static const char *const cases[][2] = {
		{ "%2ACKN=02:00:5E:10:00:0A\r", "02:00:5e:10:00:0a" },
		{ "hello\r\n%2ackn=02-00-5e-10-00-0a", "02:00:5e:10:00:0a" },
		{ "%2ACKN=02005e10000a\r", "02:00:5e:10:00:0a" },
		{ "%2ACKN=02:00:5e:10:00\r", "none" },
		{ "%2ACKN=02:00:5e:10:00:0a; reboot\r", "none" },
		{ "%2SRCH\r", "none" },
	};
	char mac[SEARCH_MAC_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bool is_good = pjlink_parse_search_answer((u8 *)cases[i][0], strlen(cases[i][0]), mac);

		if (!is_good)
			strcpy(mac, "none");
		EXPECT_STREQ(cases[i][1], mac);
	}
}

/* With SO_REUSEADDR, port 0 may give one that a simulator has, which would get the datagrams. */
static u16 unused_udp_port(void)
{
	union peer local = { .ipv4.sin_family = AF_INET };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	socklen_t size = sizeof(local);

	if (bind(fd, &local.any, size) || getsockname(fd, &local.any, &size))
		abort();
	close(fd);
	return ntohs(local.ipv4.sin_port);
}

TEST(notifications_are_told_from_other_datagrams)
{
	static const char *const datagrams[] = {
		"%2SRCH\r", "", "%2ACKN=02:00:5e:10:00:0a\r",
		"%2LKUP=02:00:5e:10:00:0a\r", "%2POWR=1\r", "%2inpt=31", "%2ERST=000000\r",
	};
	struct pollfd listener = { notification_open(unused_udp_port()), POLLIN };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	union peer local, sender;
	struct sockaddr_in *to = &local.ipv4;
	socklen_t size = sizeof(local);

	ASSERT_EQ(0, getsockname(listener.fd, (void *)&local, &size));
	*to = (struct sockaddr_in){ AF_INET, to->sin_port, { htonl(INADDR_LOOPBACK) } };
	for (size_t i = 0; i < ARRAY_SIZE(datagrams); i++) {
		sendto(fd, datagrams[i], strlen(datagrams[i]), 0, (void *)to, sizeof(*to));
		ASSERT_EQ(1, poll(&listener, 1, -1));
		EXPECT_EQ(i >= 3, notification_receive(listener.fd, &sender));
		EXPECT_EQ(AF_INET, sender.any.sa_family);
	}
}

TEST_HARNESS_MAIN
