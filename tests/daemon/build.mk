# SPDX-License-Identifier: GPL-2.0-only
#
# Whatever runs the daemon does so in a guest: on the host it might find the
# module loaded, and take the machine's own displays for orphans.

TEST_PROGRAMS += daemon-manager
daemon-manager-srcs = tests/daemon/manager.c

TEST_SCRIPTS += tests/daemon/usage.sh

# For a bash script that prints TAP in a guest
GUEST_BASH = --file /bin/bash --file tests/system/tap.sh:tap.sh
DAEMON_TEST_FILES = $(BUILD)/san/avdispd $(BUILD)/tests/daemon-manager
DAEMON_GUEST = $(GUEST) $(GUEST_BASH) --file tests/daemon/lib.sh:lib.sh

TESTS += daemon-life
daemon-life-run = $(DAEMON_GUEST) --no-load $(DAEMON_TEST_FILES:%=--file %) tests/daemon/life.sh
daemon-life-needs = $(call guest-needs,6.1) $(DAEMON_TEST_FILES)

TESTS += daemon-reload
daemon-reload-run = $(DAEMON_GUEST) --file $(BUILD)/avdispd tests/daemon/reload.sh
daemon-reload-needs = $(call guest-needs,6.1) $(BUILD)/avdispd

SLOW_TESTS += daemon-hooks
DAEMON_HOOKS_FILES = $(BUILD)/avdispd $(BUILD)/avdisp-policy
daemon-hooks-run = $(DAEMON_GUEST) $(DAEMON_HOOKS_FILES:%=--file %) \
	--serdev maxell-mp-tw4011 --property label=stage tests/daemon/hooks.sh
daemon-hooks-needs = $(call guest-needs,6.1) $(DAEMON_HOOKS_FILES)
