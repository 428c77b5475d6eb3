# SPDX-License-Identifier: GPL-2.0-only

TESTS += runner
runner-run = tests/scripts/runner/selftest.sh
runner-needs = $(BUILD)/avdisp-sim

TESTS += runner-archive
runner-archive-run = tests/scripts/cache/selftest.sh
