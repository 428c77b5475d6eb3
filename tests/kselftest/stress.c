// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything at once, for a kernel whose own reports are the verdict. It uses the displays
 * "maxell" on a UART and "tcp" and "pjlink" of avdispd, and one of its own that answers at once.
 */
#include <glob.h>
#include <sys/mman.h>

#include "lib/daemon.h"
#include "lib/fixtures.h"
#include "lib/helper.h"

#define ROUNDS		brief_or_long(2, 6)
#define USERS		8
#define GPU_DRIVER	"/sys/bus/pci/drivers/bochs-drm"

static const char *const rigs[] = { "maxell", "tcp", "pjlink" };

/* What the users do: each reads @file, or writes @value to it if there is one. */
static const struct {
	const char *file, *value;
} uses[] = {
	{ "power_state" }, { "pending" }, { "last_error" }, { "brightness" }, { "uevent" },
	{ "controls/freeze" }, { "controls/contrast" }, { "controls/name" }, { "connector" },
	{ "backlight:actual_brightness" }, { "raw" }, { "controls/contrast_range" }, { "unread" },
	{ "power_state", "on" }, { "input", "hdmi1" }, { "input", "hdmi2" }, { "mute", "toggle" },
	{ "blank", "on" }, { "brightness", "-9" }, { "brightness", "9" }, { "volume", "up" },
	{ "volume", "down 2" }, { "controls/freeze", "off" }, { "controls/brightness_reset", "1" },
	{ "raw", "get 0x2003" }, { "poll_seconds", "1" }, { "hold_seconds", "1" },
	{ "connector", "Virtual-1" }, { "connector", "\n" },
	{ "backlight:brightness", "40" }, { "backlight:bl_power", "4" },
	{ "backlight:bl_power", "0" },
	{ "brightness", "55%" }, { "brightness", "down 5%" }, { "cancel", "all" },
	{ "ranges", "brightness=-9..9 contrast=0..5" }, { "ranges", "\n" }, { "reply_seconds", "2" },
};

/* Shared with the children. */
static struct {
	_Atomic bool stop;
	_Atomic long successes, answers;
} *progress;

static void use_display(int use)
{
	const char *file = uses[use].file, *value = uses[use].value;

	if (!value)
		get(file);
	else if (!(random() % 4 ? put(file, value) : put_interrupted(file, value)))
		progress->successes++;
}

static void use_displays(void)
{
	while (!progress->stop) {
		glob_t displays;

		if (glob("/sys/class/avdisp/*", 0, NULL, &displays)) {
			pause_ms(20);
			continue;
		}
		rig.directory = displays.gl_pathv[random() % displays.gl_pathc];
		for (int i = 0; i < 4; i++)
			use_display(random() % ARRAY_SIZE(uses));
		globfree(&displays);
	}
}

/* A projector that is on and otherwise talks nonsense, and whose helper keeps leaving. */
static void answer_at_once(void)
{
	while (!progress->stop) {
		struct helper *helper = helper_open();
		struct operation operation;

		pause_ms(50);
		if (!helper)
			continue;

		helper_send(helper, helper_registration(helper, "own", "maxell-mp-tw4011", "tcp"));
		for (int left = 300; left && helper_take(helper, &operation, 500); left--) {
			int status = random() % 8 ? AVDISP_DONE : random() % (AVDISP_DEFERRED + 1);
			int value = operation.type == 0x6000 ? 1 : random() % 4;

			if (!helper_send(helper, helper_reply(helper, &operation, status, value)))
				progress->answers++;
		}
		if (random() % 4 == 0)
			helper_unregister(helper, helper->id);
		helper_close(helper);
	}
}

static pid_t start(void (*work)(void), int seed)
{
	pid_t child = fork_child();

	if (child)
		return child;
	srandom(seed);
	work();
	_exit(0);
}

/* Waits until the children have got some work done, however slow the machine is. */
static bool let_them_work(void)
{
	long successes = progress->successes + 40, answers = progress->answers + 40;

	if (eventually(progress->successes >= successes && progress->answers >= answers))
		return true;

	/* The teardown reports on one display, and any of them may be the one that is stuck. */
	for (size_t i = 0; i < ARRAY_SIZE(rigs); i++) {
		rig_use(rigs[i]);
		note("%s:", rigs[i]);
		rig_report();
	}
	return false;
}

static void expect_all_to_work(struct __test_metadata *_metadata)
{
	for (size_t i = 0; i < ARRAY_SIZE(rigs); i++) {
		rig_use(rigs[i]);
		ASSERT_TRUE(eventually(rig_find()));
		ASSERT_EQ(0, put("input", "video"));
		ASSERT_TRUE(becomes("pending", ""));
		EXPECT_STREQ("video", sim_get("input"));
	}
}

TEST_F_TIMEOUT(display, users_meet_every_way_of_coming_and_going, 1800)
{
	pid_t children[USERS + 1];
	const char *gpu;

	progress = mmap(NULL, sizeof(*progress), PROT_READ | PROT_WRITE,
			MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, progress);
	ASSERT_TRUE(shell("modprobe bochs"));
	gpu = basename(find_path(GPU_DRIVER "/0000:*"));
	for (size_t i = 0; i < ARRAY_SIZE(rigs); i++) {
		rig_use(rigs[i]);
		rig_start("power_state=on log_size=100");
	}
	for (int i = 0; i <= USERS; i++)
		children[i] = start(i ? use_displays : answer_at_once, i + 1);

	for (int round = 0; round < ROUNDS; round++) {
		for (int i = 0; i < 2; i++) {
			ASSERT_TRUE(let_them_work());
			rig_use(rigs[i]);
			rig_start("power_state=on log_size=100");
		}

		ASSERT_TRUE(let_them_work());
		ASSERT_EQ(0, write_file(text(GPU_DRIVER "/%sbind", round % 2 ? "" : "un"), gpu));
		daemon_end(SIGKILL);
		daemon_start();

		ASSERT_TRUE(let_them_work());
		/* A netlink message that is being handled holds the module. */
		ASSERT_TRUE(eventually(shell("rmmod avdisp 2>/dev/null")));
		ASSERT_TRUE(shell("modprobe avdisp"));
	}

	progress->stop = true;
	for (int i = 0; i <= USERS; i++)
		EXPECT_EQ(0, join(children[i]));
	note("%ld writes succeeded, and %ld answers", progress->successes, progress->answers);
	expect_all_to_work(_metadata);
}

TEST_HARNESS_MAIN
