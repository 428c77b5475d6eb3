// SPDX-License-Identifier: GPL-2.0-only
#include "seeded.h"

/* With fewer runs than this, a share is a matter of luck. */
#define RUNS_FOR_A_SHARE	100

static unsigned short random_state[3];
static unsigned int writes, writes_in_force;

int between(int low, int high)
{
	return low + (int)(nrand48(random_state) % (high - low + 1));
}

struct avdisp_range any_listed_scale(void)
{
	static const struct avdisp_range scales[] = { { -32, 32 }, { 0, 64 }, { 0, 100 }, { 96, 160 } };

	return scales[between(0, ARRAY_SIZE(scales) - 1)];
}

void spoil_line(void)
{
	for (int n = between(1, 3); n; n--) {
		const char *fault = ONE_OF("lose_command", "lose_reply", "late_reply", "double_reply",
					   "split_reply", "corrupt_reply", "nak", "busy", "refuse",
					   "noise", "ignore");

		rig_sim("set chance.%s=%d", fault, between(1, 12));
	}
}

void count_write(bool in_force)
{
	writes++;
	writes_in_force += in_force;
}

void run_seeds(void (*run)(unsigned int seed), unsigned int runs, unsigned int floor)
{
	const char *one = getenv("RIG_SEED"), *wanted = getenv("RIG_RUNS");
	unsigned int first = one ? strtoul(one, NULL, 10) : 1;

	if (one || wanted)
		runs = wanted ? strtoul(wanted, NULL, 10) : 1;

	for (unsigned int seed = first; seed < first + runs; seed++) {
		random_state[0] = seed;
		random_state[1] = seed >> 16 ^ seed * 40503;
		random_state[2] = seed * 25173;
		run(seed);
	}
	rig_stop();

	if (!floor || runs < RUNS_FOR_A_SHARE)
		return;
	printf("# %u runs: %u of %u writes in force\n", runs, writes_in_force, writes);
	RIG_CHECK(writes && writes_in_force * 100ULL >= (u64)writes * floor, "the floor is %u %%",
		  floor);
}
