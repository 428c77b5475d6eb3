// SPDX-License-Identifier: GPL-2.0-only
/* Every transport against avdisp-sim, in real time. A busy machine may lose any reply. */
#include <poll.h>

#include <kselftest_harness.h>

#include "link/link.h"
#include "simulator.h"

#define TRIES		30
#define TIMEOUT		240

FIXTURE(display) {
	struct simulator simulator;
	struct link_settings settings;
	struct link *link;
};

FIXTURE_VARIANT(display) {
	const char *arguments;
	char *password;
};

FIXTURE_VARIANT_ADD(display, tty) { "--pty \"$PWD/tty\"" };
FIXTURE_VARIANT_ADD(display, tcp) { "--tcp 0" };
FIXTURE_VARIANT_ADD(display, tcp_blank_password) { "--tcp 0 tcp_auth=on" };
FIXTURE_VARIANT_ADD(display, tcp_password) { "--tcp 0 tcp_auth=on password=pw", "pw" };
FIXTURE_VARIANT_ADD(display, tcp9715) { "--tcp9715 0 tcp9715_auth=off" };
FIXTURE_VARIANT_ADD(display, tcp9715_blank_password) { "--tcp9715 0" };
FIXTURE_VARIANT_ADD(display, tcp9715_password) {
	"--tcp9715 0 digest_every_command=on password=pw", "pw"
};

FIXTURE_VARIANT_ADD(display, pjlink_one_command) { "--pjlink 0 pjlink_one_command=on" };
FIXTURE_VARIANT_ADD(display, pjlink_md5) {
	"--pjlink 0 password=pw pjlink_denial_delay=0 pjlink_ending=nul pjlink_stray=both", "pw"
};

FIXTURE_VARIANT_ADD(display, pjlink_sha256) {
	"--pjlink 0 password=pw pjlink_auth=sha256_only pjlink_case=lower", "pw"
};

FIXTURE_VARIANT_ADD(display, pjlink_digest_every_command) {
	"--pjlink 0 password=pw pjlink_auth=sha256 pjlink_denial_delay=0 pjlink_digest_every_command=on",
	"pw"
};

FIXTURE_SETUP(display)
{
	simulator_start(&self->simulator, variant->arguments);
	simulator_ask(&self->simulator, "set power_state=on volume=0");
	ASSERT_EQ(NULL, address_parse(self->simulator.address, &self->settings.address));
	self->settings.model = address_default_model(&self->settings.address);
	self->settings.password = variant->password;
	self->link = link_new(&self->settings, NULL, NULL);
}

FIXTURE_TEARDOWN(display)
{
	link_free(self->link);
	EXPECT_EQ(0, simulator_ask(&self->simulator, "get gaps"));
	EXPECT_EQ(0, simulator_ask(&self->simulator, "get undefined"));
	simulator_stop(&self->simulator);
}

static struct avdisp_reply carry_out(struct link *link, enum avdisp_verb verb, u16 type)
{
	struct avdisp_reply reply;

	link_begin(link, &(struct avdisp_op){ verb, type }, clock_now());
	while (!link_run(link, clock_now(), &reply)) {
		struct pollfd pollfd = { link_fd(link), link_events(link) };
		u64 now = clock_now(), deadline = link_deadline(link);
		struct timespec wait = clock_timespec(deadline > now ? deadline - now : 0);

		ppoll(&pollfd, 1, &wait, NULL);
	}
	return reply;
}

static bool finds_it_on(struct link *link, const struct avdisp_model *model)
{
	for (int i = 0; i < TRIES; i++) {
		struct avdisp_reply reply = carry_out(link, AVDISP_GET,
						      model->controls[AVDISP_POWER_INDEX].type);

		if (reply.status == AVDISP_DONE && reply.value == 1)
			return true;
	}
	return false;
}

TEST_F_TIMEOUT(display, steps_once_at_most_and_recovers, TIMEOUT)
{
	static const char *const faults[] = {
		"calm", "inject split_reply", "inject double_reply", "inject busy",
		/* From here on, they need a connection. */
		"inject close on=step", "inject reset on=step", "inject close_mid_reply", "drop",
	};
	const struct avdisp_model *model = self->settings.model;
	size_t count = self->settings.address.transport == ADDRESS_SERIAL ? 4 : ARRAY_SIZE(faults);
	u16 volume = avdisp_control_find(model, "volume")->type;
	long before = 0, after;

	for (size_t i = 0; i < count; i++, before = after) {
		enum avdisp_status status;

		ASSERT_TRUE(finds_it_on(self->link, model));
		simulator_ask(&self->simulator, faults[i]);
		status = carry_out(self->link, AVDISP_INCREMENT, volume).status;
		simulator_ask(&self->simulator, "calm");
		ASSERT_TRUE(finds_it_on(self->link, model));

		after = simulator_ask(&self->simulator, "get steps");
		EXPECT_LE(after - before, 1);
		if (status == AVDISP_SILENT || status == AVDISP_GARBLED)
			continue;
		EXPECT_EQ(status == AVDISP_DONE, after - before);
	}
	EXPECT_LT(0, before);
}

TEST_F_TIMEOUT(display, keeps_the_gap_between_runs, TIMEOUT)
{
	for (int run = 0; run < 3; run++) {
		ASSERT_TRUE(finds_it_on(self->link, self->settings.model));
		link_free(self->link);
		self->link = link_new(&self->settings, NULL, NULL);
	}
}

TEST_HARNESS_MAIN
