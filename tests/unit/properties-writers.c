// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers that overlap, are killed and cancel, on a line that loses things.
 * Every write that reported success must be in force, superseded by a later
 * write, cancelled, or named in last_error.
 */
#include <kselftest_harness.h>

#include "seeded.h"

#define RUNS		5000
#define WRITES_MAX	10
#define VOLUME_MAX	48

/**
 * struct account - what the writers of one control have been promised
 * @name: the control
 * @values: what may be written to it
 * @low: the least that it may end at, going by the writes that succeeded
 * @high: the most, counting steps whose writer was killed
 * @latest: the last write of a value, or of a reset
 * @is_open: a write has succeeded, and nothing has excused it since
 * @was_written: by anybody
 */
static struct account {
	const char *name;
	struct avdisp_range values;
	int low, high;
	const struct writer *latest;
	bool is_open;
	bool was_written;
} accounts[] = {
	{ "volume", { 0, 20 } }, { "contrast", { -15, 15 } }, { "tint", { -15, 15 } },
	{ "mute", { 0, 1 } }, { "blank", { 0, 1 } },
};

#define for_each_account(account) \
	for (struct account *account = accounts; account < accounts + ARRAY_SIZE(accounts); account++)

static struct writer {
	struct avdisp_request request;
	struct account *account;
	enum { VALUE, STEPS, RESET } kind;
	int steps;
	bool is_waiting;
} writers[WRITES_MAX];

static bool is_named_in_error(const char *name)
{
	return !strncmp(rig.engine.error, name, strlen(name));
}

static void note_report(void)
{
	for_each_account(account)
		if (rig.engine.changes & AVDISP_CHANGED_ERROR && is_named_in_error(account->name) &&
		    !strstr(rig.engine.error, "_reset: refused"))
			account->is_open = false;
}

static void promise(struct account *account, int value)
{
	account->low = value;
	account->high = value;
	account->is_open = true;
}

static void tell(struct writer *writer, int result)
{
	struct account *account = writer->account;

	writer->is_waiting = result == -EINPROGRESS;
	if (writer->is_waiting || writer < account->latest)
		return;

	if (writer->kind == STEPS && !result)
		account->low = min(account->low + writer->steps, VOLUME_MAX);
	if (writer->kind == RESET && !result) {
		account->latest = writer;
		promise(account, 0);
	}
	/* A reset whose writer has gone may or may not have been carried out. */
	if (writer->kind == RESET && result && result != -EIO && !writer->request.unsent)
		account->is_open = false;
}

static void collect(void)
{
	for (struct writer *writer = writers; writer < writers + WRITES_MAX; writer++)
		if (writer->is_waiting)
			tell(writer, writer->request.result);
}

static void run_for(u64 duration)
{
	for (u64 end = rig.now + duration; rig.now < end; collect())
		rig_run(20 * MS);
}

static void start_writer(struct writer *writer, struct account *account)
{
	bool is_level = account->values.max > 1, is_other = is_level && between(0, 1);
	int value = between(account->values.min, account->values.max);
	char name[32], text[16];

	*writer = (struct writer){ .account = account, .request.unsent = true };
	scnprintf(name, sizeof(name), "%s", account->name);
	scnprintf(text, sizeof(text), "%d", value);
	account->was_written = true;

	if (!is_other) {
		account->latest = writer;
		promise(account, value);
	} else if (account == accounts) {
		writer->kind = STEPS;
		writer->steps = between(1, 12);
		account->high = min(account->high + writer->steps, VOLUME_MAX);
		scnprintf(text, sizeof(text), "up %d", writer->steps);
	} else {
		writer->kind = RESET;
		scnprintf(name, sizeof(name), "%s_reset", account->name);
		scnprintf(text, sizeof(text), "1");
	}
	tell(writer, rig_submit(&writer->request, name, text));
}

static void meddle(unsigned int started)
{
	struct writer *victim = &writers[between(0, (int)started - 1)];
	int what = between(0, 19);

	if (what < 6 && victim->is_waiting) {
		avdisp_engine_cancel(&rig.engine, &victim->request);
	} else if (what == 6) {
		avdisp_engine_withdraw(&rig.engine, rig.now, victim->account->name);
		victim->account->is_open = false;
	}
	rig_pump();
	collect();
}

static bool anybody_waits(void)
{
	for (struct writer *writer = writers; writer < writers + WRITES_MAX; writer++)
		if (writer->is_waiting)
			return true;
	return false;
}

static void write_all_at_once(unsigned int seed)
{
	unsigned int count = between(2, WRITES_MAX);
	char settings[80];

	memset(writers, 0, sizeof(writers));
	scnprintf(settings, sizeof(settings), "seed=%u side_effects=off volume=5 contrast=3 tint=3",
		  seed);
	rig.on_announce = note_report;
	rig_start_on(settings);
	for_each_account(account) {
		promise(account, rig_actual(account->name));
		account->latest = writers;
		account->was_written = false;
	}
	for (int n = between(0, 2); n; n--) {
		const char *fault = ONE_OF("lose_command", "lose_reply", "split_reply", "nak", "refuse");

		rig_sim("set chance.%s=%d", fault, between(1, 8));
	}

	for (unsigned int i = 0; i < count; i++) {
		start_writer(&writers[i], &accounts[between(0, ARRAY_SIZE(accounts) - 1) / between(1, 2)]);
		if (between(0, 1))
			run_for(between(0, 400) * MS);
		meddle(i + 1);
	}
	for (int seconds = 0; anybody_waits(); seconds++) {
		RIG_CHECK(seconds < 300, "a writer is still waiting");
		run_for(SECONDS);
	}
	rig_sim("calm");
	rig_settle();

	for_each_account(account) {
		int actual = rig_actual(account->name);

		RIG_CHECK(!account->is_open || (actual >= account->low && actual <= account->high),
			  "%s is %d, not %d..%d", account->name, actual, account->low, account->high);
		if (account->was_written)
			count_write(account->is_open);
	}
}

FIXTURE(seeded) {
};

FIXTURE_SETUP(seeded)
{
}

FIXTURE_TEARDOWN(seeded)
{
}

TEST_F_TIMEOUT(seeded, no_successful_write_is_lost, SEEDED_TIMEOUT)
{
	run_seeds(write_all_at_once, RUNS, 80);
}

TEST_HARNESS_MAIN
