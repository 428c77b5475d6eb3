// SPDX-License-Identifier: GPL-2.0-only
/* The generic netlink family's guards. avdispd must not run, as it removes strange displays. */
#include <linux/capability.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "lib/fixtures.h"
#include "lib/helper.h"

#define LABEL		"netlink"
#define MAXELL		"maxell-mp-tw4011"
#define NOBODY		65534

FIXTURE(owned) {
	struct helper *owner, *stranger;
	struct operation question;	/* about power, and not yet answered */
};

static int register_pjlink(struct helper *helper, const char *label)
{
	return helper_send(helper, helper_registration(helper, label, "pjlink", "pjlink"));
}

static int answer(struct helper *helper, const struct operation *question, unsigned int value)
{
	return helper_send(helper, helper_reply(helper, question, AVDISP_DONE, value));
}

static int send_event(struct helper *helper, unsigned int id, enum avdisp_event event)
{
	struct nl_msg *message = helper_about(helper, AVDISP_CMD_EVENT, id);

	nla_put_u8(message, AVDISP_ATTR_EVENT, event);
	return helper_send(helper, message);
}

FIXTURE_SETUP(owned)
{
	self->owner = helper_open();
	self->stranger = helper_open();
	ASSERT_TRUE(self->owner && self->stranger);
	ASSERT_EQ(0, register_pjlink(self->owner, LABEL));
	rig.directory = text("/sys/class/avdisp/avdisp%u", self->owner->id);

	ASSERT_TRUE(helper_take(self->owner, &self->question, PATIENCE));
	ASSERT_EQ(self->owner->id, self->question.id);
	ASSERT_EQ(AVDISP_GET, self->question.verb);
	ASSERT_EQ(AVDISP_PJLINK_POWR, self->question.type);
}

FIXTURE_TEARDOWN(owned)
{
	EXPECT_EQ(0, helper_unregister(self->owner, self->question.id));
	EXPECT_FALSE(exists(rig.directory));
}

TEST_F(owned, only_the_owner_is_heard)
{
	unsigned int id = self->question.id;

	EXPECT_EQ(-EPERM, answer(self->stranger, &self->question, 1));
	EXPECT_EQ(-EPERM, send_event(self->stranger, id, AVDISP_EVENT_PORT_DOWN));
	EXPECT_EQ(-EPERM, helper_unregister(self->stranger, id));
	EXPECT_EQ(-EBUSY, register_pjlink(self->stranger, LABEL));
	EXPECT_STREQ("unknown", get("link"));

	ASSERT_EQ(0, answer(self->owner, &self->question, 0));
	EXPECT_TRUE(becomes("power_state", "off"));
}

TEST_F(owned, a_reply_counts_once_and_only_for_its_operation)
{
	struct operation other = self->question;

	other.seq++;
	EXPECT_EQ(-ESTALE, answer(self->owner, &other, 1));
	other.id = AVDISP_DISPLAYS_MAX - 1;
	EXPECT_EQ(-ENODEV, answer(self->owner, &other, 1));
	EXPECT_STREQ("unknown", get("power_state"));

	ASSERT_EQ(0, answer(self->owner, &self->question, 0));
	EXPECT_EQ(-ESTALE, answer(self->owner, &self->question, 1));
	EXPECT_TRUE(becomes("power_state", "off"));
}

TEST_F(owned, an_ownerless_display_is_adopted_with_what_is_pending)
{
	unsigned int id = self->question.id;

	ASSERT_EQ(0, put("mute", "on"));
	helper_close(self->owner);
	self->owner = self->stranger;
	ASSERT_TRUE(becomes("link", "down"));
	EXPECT_EQ(-EPERM, answer(self->owner, &self->question, 1));

	ASSERT_EQ(0, register_pjlink(self->owner, LABEL));
	EXPECT_EQ(id, self->owner->id);
	EXPECT_STREQ("mute", get("pending"));
	ASSERT_TRUE(helper_take(self->owner, &self->question, PATIENCE));
	ASSERT_EQ(0, answer(self->owner, &self->question, 1));
	ASSERT_TRUE(helper_take(self->owner, &self->question, PATIENCE));
	EXPECT_EQ(AVDISP_SET, self->question.verb);
	EXPECT_EQ(AVDISP_PJLINK_AVMT_AUDIO, self->question.type);
	EXPECT_EQ(1, self->question.value);
}

/* The display in $RIG has its name as its label in firmware. */
TEST_F(display, a_label_that_is_taken_is_refused_to_a_helper_and_logged_for_firmware)
{
	struct helper *helper = helper_open();
	const char *number;

	rig_start("");
	EXPECT_EQ(-EEXIST, register_pjlink(helper, rig.name));
	EXPECT_FALSE(shell("dmesg | grep -q 'is also that of'"));

	rig_reset("power_state=on");
	ASSERT_EQ(0, helper_send(helper, helper_registration(helper, rig.name, MAXELL, "tcp")));
	rig_attach("");
	number = basename(rig.directory);
	EXPECT_TRUE(shell("dmesg | grep -q '%s: the label \"%s\" of %s is also that of avdisp%u '",
			  number, rig.name, get("path"), helper->id));
	EXPECT_STREQ(rig.name, get("label"));
	EXPECT_TRUE(exists(text("/sys/class/backlight/%s", number)));
	EXPECT_EQ(0, put("input", "hdmi2"));
	EXPECT_TRUE(sim_reaches("input=hdmi2"));

	EXPECT_EQ(0, helper_unregister(helper, helper->id));
	rig_start("");
}

/* A display gets its backlight device last, and loses it first. */
static bool is_half_made(unsigned int id)
{
	return !exists("/sys/class/backlight/avdisp-other") &&
	       exists(text("/sys/devices/virtual/avdisp/avdisp%u", id));
}

static int register_other(struct helper *helper)
{
	return helper_send(helper, helper_registration(helper, "other", MAXELL, "tcp"));
}

/* Whether @owner's reply got its verdict while a child was making or removing display @id. */
static bool is_heard_meanwhile(struct helper *owner, const struct operation *question,
			       struct helper *other, unsigned int id, bool removing)
{
	bool heard = false;
	pid_t child;

	if (removing && register_other(other))
		die("cannot register");
	child = fork_child();
	if (!child)
		_exit(-(removing ? helper_unregister(other, id) : register_other(other)));

	while (!heard && !waitpid(child, NULL, WNOHANG)) {
		usleep(200);
		heard = is_half_made(id) && answer(owner, question, 0) == -ESTALE && is_half_made(id);
	}
	waitpid(child, NULL, 0);
	helper_unregister(other, id);
	return heard;
}

TEST_F(owned, a_reply_does_not_wait_for_another_display_to_be_made_or_removed)
{
	const struct sched_param priority = { .sched_priority = 1 };
	struct operation stale = self->question;
	unsigned int id;

	/* The lowest free ID is used again. */
	ASSERT_EQ(0, register_other(self->stranger));
	id = self->stranger->id;
	ASSERT_EQ(0, helper_unregister(self->stranger, id));

	stale.seq--;
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority));
	EXPECT_TRUE(eventually(is_heard_meanwhile(self->owner, &stale, self->stranger, id, false)));
	EXPECT_TRUE(eventually(is_heard_meanwhile(self->owner, &stale, self->stranger, id, true)));
}

static int become_nobody(void)
{
	return setuid(NOBODY);
}

static int drop_net_admin(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

	if (syscall(SYS_capget, &header, data))
		return -1;
	data[CAP_TO_INDEX(CAP_NET_ADMIN)].effective &= ~CAP_TO_MASK(CAP_NET_ADMIN);
	return syscall(SYS_capset, &header, data);
}

static int enter_user_namespace(void)
{
	return unshare(CLONE_NEWUSER);
}

/* Even on the owner's socket, which a child has inherited. */
TEST_F(owned, every_command_needs_cap_net_admin)
{
	int (*const ways[])(void) = { become_nobody, drop_net_admin, enter_user_namespace };
	struct helper *helper = self->owner;
	unsigned int id = self->question.id;

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		pid_t child = fork_child();

		if (!child) {
			EXPECT_EQ(0, ways[i]());
			EXPECT_EQ(-EPERM, register_pjlink(helper, "unprivileged"));
			EXPECT_EQ(-EPERM, answer(helper, &self->question, 1));
			EXPECT_EQ(-EPERM, send_event(helper, id, AVDISP_EVENT_PORT_DOWN));
			EXPECT_EQ(-EPERM, helper_unregister(helper, id));
			_exit(!_metadata->passed);
		}
		EXPECT_EQ(0, join(child));
	}
	EXPECT_STREQ("unknown", get("link"));
}

TEST_F(owned, another_network_namespace_has_no_such_family)
{
	pid_t child = fork_child();

	if (!child)
		_exit(unshare(CLONE_NEWNET) || helper_open());
	EXPECT_EQ(0, join(child));
}

static bool is_malformed(int verdict)
{
	return verdict == -EINVAL || verdict == -ERANGE;
}

TEST_F(owned, bad_names_are_refused)
{
	const char *const cases[][3] = {
		{ NULL, MAXELL, "tcp" }, { "x", NULL, "tcp" }, { "x", MAXELL, NULL },
		{ "", MAXELL, "tcp" }, { text("%0*d", AVDISP_LABEL_MAX + 1, 0), MAXELL, "tcp" },
		{ "two\nlines", MAXELL, "tcp" }, { "\x1b[2J", MAXELL, "tcp" },
		{ "B\xfcro", MAXELL, "tcp" }, { "x", "overhead", "tcp" }, { "x", MAXELL, "serdev" },
		{ "x", MAXELL, "" }, { "x", MAXELL, "two words" }, { "x", MAXELL, "tcp\n" },
		{ "x", MAXELL, "t\xc3\xa9l" }, { "x", MAXELL, text("%032d", 0) },
	};
	struct helper *helper = self->stranger;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nl_msg *message = helper_registration(helper, cases[i][0], cases[i][1],
							     cases[i][2]);

		EXPECT_TRUE(is_malformed(helper_send(helper, message)))
			TH_LOG("case %zu: %d", i, helper->result);
	}

	ASSERT_EQ(0, register_pjlink(helper, text("%0*d", AVDISP_LABEL_MAX, 0)));
	EXPECT_EQ(0, helper_unregister(helper, helper->id));
}

TEST_F(owned, a_helper_names_its_transport)
{
	const char *const words[] = { "rfc2217+TLS_1.3-x", text("%031d", 0) };
	struct helper *helper = self->stranger;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		uevents_listen();
		ASSERT_EQ(0, helper_send(helper, helper_registration(helper, "x", MAXELL, words[i])));
		EXPECT_STREQ(words[i], read_file(text("/sys/class/avdisp/avdisp%u/transport", helper->id)));
		EXPECT_TRUE(uevent_within(PATIENCE, "ACTION=add", text("AVDISP_TRANSPORT=%s", words[i])));
	}
	EXPECT_EQ(0, helper_unregister(helper, helper->id));
}

struct attribute {
	int type, length;
	const void *data;
};

/* The guests are little-endian. */
#define NUMBER(type, bits, value)	{ type, (bits) / 8, &(__u64){ value } }
#define STRING(type, value)		{ type, strlen(value) + 1, value }

static int send_with(struct helper *helper, struct nl_msg *message, const struct attribute *extra)
{
	if (nla_put(message, extra->type, extra->length, extra->data))
		die("attribute %d does not fit", extra->type);
	return helper_send(helper, message);
}

TEST_F(owned, bad_attributes_of_a_registration_are_refused)
{
	const struct attribute cases[] = {
		NUMBER(AVDISP_ATTR_UNSPEC, 32, 0),
		NUMBER(AVDISP_ATTR_MAX + 1, 32, 0),
		NUMBER(AVDISP_ATTR_BACKLIGHT, 8, AVDISP_BACKLIGHT_NONE + 1),
		NUMBER(AVDISP_ATTR_BACKLIGHT, 32, 0),
		NUMBER(AVDISP_ATTR_RANGE_MIN, 16, 5),
		NUMBER(AVDISP_ATTR_CHAIN_ID, 16, 0),
		NUMBER(AVDISP_ATTR_STARTUP_MS, 32, 600001),
		NUMBER(AVDISP_ATTR_STARTUP_MS, 16, 1),
		NUMBER(AVDISP_ATTR_ABSOLUTE_LEVELS, 8, 1),
		{ AVDISP_ATTR_PATH, 3, "unterminated" },
		STRING(AVDISP_ATTR_PATH, "two\nlines"),
		STRING(AVDISP_ATTR_PATH, text("%0*d", AVDISP_PATH_MAX + 1, 0)),
		NUMBER(AVDISP_ATTR_REPLY_MS, 32, AVDISP_REPLY_MS_MIN - 1),
		NUMBER(AVDISP_ATTR_REPLY_MS, 32, AVDISP_REPLY_MS_MAX + 1),
		STRING(AVDISP_ATTR_RANGES, "brightness=5..5"),
		STRING(AVDISP_ATTR_RANGES, "contrast=0..5 lustre=0..5"),
		STRING(AVDISP_ATTR_RANGES, text("%*s", AVDISP_RANGES_MAX + 1, "tint=0..5")),
		STRING(AVDISP_ATTR_CONNECTOR, "../card0"),
		STRING(AVDISP_ATTR_CONNECTOR, text("%0*d", AVDISP_CONNECTOR_MAX + 1, 0)),
	};
	struct helper *helper = self->stranger;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nl_msg *message = helper_registration(helper, "x", MAXELL, "tcp");

		EXPECT_TRUE(is_malformed(send_with(helper, message, &cases[i])))
			TH_LOG("case %zu: %d", i, helper->result);
	}
}

static int register_ranges(struct helper *helper, const char *ranges)
{
	struct nl_msg *message = helper_registration(helper, "ranges", MAXELL, "tcp");

	if (ranges)
		nla_put_string(message, AVDISP_ATTR_RANGES, ranges);
	return helper_send(helper, message);
}

TEST_F(owned, registering_again_changes_the_ranges_of_the_same_device)
{
	struct helper *helper = self->stranger;
	const char *owned = rig.directory;
	unsigned int id;

	ASSERT_EQ(0, register_ranges(helper, "contrast=0..5"));
	id = helper->id;
	rig.directory = text("/sys/class/avdisp/avdisp%u", id);
	EXPECT_STREQ("0 5", get("controls/contrast_range"));
	/* The helper does the waiting. */
	EXPECT_STREQ("ENOENT", get("reply_seconds"));

	/* What was written stands until the helper's ranges change. */
	EXPECT_EQ(0, put("ranges", "tint=0..9"));
	EXPECT_EQ(0, register_ranges(helper, "contrast=0..5"));
	EXPECT_STREQ("tint=0..9", get("ranges"));
	EXPECT_EQ(0, register_ranges(helper, "brightness=96..160"));
	EXPECT_STREQ("96 160", get("brightness_range"));
	EXPECT_STREQ("ENOENT", get("controls/tint_range"));

	EXPECT_EQ(0, register_ranges(helper, NULL));
	EXPECT_STREQ("", get("ranges"));
	EXPECT_EQ(id, helper->id);
	EXPECT_EQ(0, helper_unregister(helper, helper->id));
	rig.directory = owned;
}

static int register_samsung(struct helper *helper, int chain_id)
{
	struct nl_msg *message = helper_registration(helper, "samsung", "samsung-mdc", "tcp");
	int error;

	if (chain_id >= 0)
		nla_put_u16(message, AVDISP_ATTR_CHAIN_ID, chain_id);
	error = helper_send(helper, message);
	rig.directory = text("/sys/class/avdisp/avdisp%u", helper->id);
	return error;
}

static int answer_as(struct helper *helper, const struct operation *question, int chain_id)
{
	struct nl_msg *message = helper_reply(helper, question, AVDISP_DONE, 0);

	nla_put_u16(message, AVDISP_ATTR_CHAIN_ID, chain_id);
	return helper_send(helper, message);
}

TEST_F(owned, the_chain_id_comes_with_the_registration_or_with_a_reply)
{
	struct helper *helper = self->stranger;
	const char *owned = rig.directory;
	struct operation question;
	int id;

	EXPECT_STREQ("ENOENT", get("id"));
	EXPECT_EQ(-EINVAL, register_samsung(helper, 254));
	ASSERT_EQ(0, register_samsung(helper, -1));
	EXPECT_STREQ("ENODATA", get("id"));

	id = watch("id");
	ASSERT_TRUE(helper_take(helper, &question, PATIENCE));
	EXPECT_EQ(-EINVAL, answer_as(helper, &question, 254));
	EXPECT_FALSE(is_woken(id));
	EXPECT_EQ(0, answer_as(helper, &question, 1));
	EXPECT_TRUE(wakes_with(id, "1"));

	/* What is held for one display must not go to another. */
	EXPECT_EQ(0, put("mute", "on"));
	EXPECT_STREQ("mute", get("pending"));
	ASSERT_EQ(0, register_samsung(helper, 7));
	EXPECT_STREQ("7", get("id"));
	EXPECT_STREQ("", get("pending"));
	EXPECT_EQ(0, helper_unregister(helper, helper->id));
	rig.directory = owned;
}

TEST_F(owned, polling_can_be_deferred_and_power_has_priority)
{
	struct operation *question = &self->question;
	struct helper *helper = self->owner;
	pid_t writer;

	ASSERT_EQ(0, put("poll_seconds", "1"));
	while (question->priority != AVDISP_PRIORITY_POLLING || !strcmp(get("link"), "unknown")) {
		ASSERT_EQ(0, answer(helper, question, 0));
		ASSERT_TRUE(helper_take(helper, question, PATIENCE));
	}
	EXPECT_EQ(-1, question->length);
	ASSERT_EQ(0, helper_send(helper, helper_reply(helper, question, AVDISP_DEFERRED, 30000)));
	EXPECT_FALSE(helper_take(helper, question, 1500));
	EXPECT_STREQ("up", get("link"));

	writer = start_waiter("power_state", "on");
	ASSERT_TRUE(helper_take(helper, question, PATIENCE));
	EXPECT_EQ(AVDISP_SET, question->verb);
	EXPECT_EQ(AVDISP_PRIORITY_POWER, question->priority);
	EXPECT_EQ(0, answer(helper, question, 0));
	EXPECT_EQ(0, join(writer));
}

TEST_F(owned, bad_replies_events_and_commands_are_refused)
{
	const struct attribute cases[] = {
		NUMBER(AVDISP_ATTR_STATUS, 8, AVDISP_DEFERRED + 1),
		NUMBER(AVDISP_ATTR_SEQ, 16, 0),
		NUMBER(AVDISP_ATTR_MAXIMUM, 8, 100),
		NUMBER(AVDISP_ATTR_CHAIN_ID, 16, 0),
		NUMBER(AVDISP_ATTR_VALUE, 64, 0),
		STRING(AVDISP_ATTR_TEXT, "two\nlines"),
		STRING(AVDISP_ATTR_TEXT, "B\xfcro"),
		STRING(AVDISP_ATTR_TEXT, text("%0*d", AVDISP_TEXT_MAX + 1, 0)),
	};
	struct helper *helper = self->owner;
	unsigned int id = self->question.id;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nl_msg *message = helper_reply(helper, &self->question, AVDISP_DONE, 1);

		EXPECT_TRUE(is_malformed(send_with(helper, message, &cases[i])))
			TH_LOG("case %zu: %d", i, helper->result);
	}
	EXPECT_TRUE(is_malformed(send_event(helper, id, AVDISP_EVENT_CUE + 1)));
	EXPECT_EQ(-EINVAL, helper_send(helper, helper_about(helper, AVDISP_CMD_REPLY, id)));
	EXPECT_EQ(-EINVAL, helper_send(helper, helper_about(helper, AVDISP_CMD_EVENT, id)));
	EXPECT_EQ(-EINVAL, helper_send(helper, helper_message(helper, AVDISP_CMD_UNREGISTER)));
	EXPECT_EQ(-EOPNOTSUPP, helper_send(helper, helper_about(helper, AVDISP_CMD_OPERATION, id)));
	EXPECT_EQ(-EOPNOTSUPP, helper_send(helper, helper_about(helper, AVDISP_CMD_EVENT + 1, id)));
	EXPECT_STREQ("unknown", get("link"));
}

TEST_HARNESS_MAIN
