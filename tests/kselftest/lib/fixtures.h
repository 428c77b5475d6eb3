/* SPDX-License-Identifier: GPL-2.0-only */
/* What every test program includes: the harness, the rig and the usual starting points. */
#ifndef KSELFTEST_FIXTURES_H
#define KSELFTEST_FIXTURES_H

#include <kselftest_harness.h>

#include "notice.h"
#include "rig.h"
#include "sim.h"

/* Every wait has a deadline of its own. This one is for a hang in the kernel. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	600

static inline void report_on_failure(const struct __test_metadata *test)
{
	if (!test->passed)
		rig_report();
}

/* The test sets the display in $RIG up by itself. */
FIXTURE(display) {
};

FIXTURE_SETUP(display)
{
	rig_use(NULL);
}

FIXTURE_TEARDOWN(display)
{
	report_on_failure(_metadata);
}

/* A projector that is on and known, with polling off and nothing in the frame log. */
FIXTURE(lit) {
};

FIXTURE_SETUP(lit)
{
	rig_use(NULL);
	rig_start_lit("");
}

FIXTURE_TEARDOWN(lit)
{
	report_on_failure(_metadata);
}

/* PJLink has its own names for inputs and commands, and lacks some controls. */
#define PJLINK_OR(pjlink_text, maxell_text)	(rig.pjlink ? (pjlink_text) : (maxell_text))
#define COMPUTER1	PJLINK_OR("rgb1", "computer1")
#define HDMI1		PJLINK_OR("digital1", "hdmi1")
#define HDMI2		PJLINK_OR("digital3", "hdmi2")
/* A level that takes only steps, which are never held. */
#define BLIND_LEVEL	PJLINK_OR("volume", "controls/focus")

#endif /* KSELFTEST_FIXTURES_H */
