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

TESTS += daemon-life
daemon-life-run = $(GUEST) --no-load $(DAEMON_TEST_FILES:%=--file %) $(GUEST_BASH) \
	tests/daemon/life.sh
daemon-life-needs = $(call guest-needs,6.1) $(DAEMON_TEST_FILES)
