# SPDX-License-Identifier: GPL-2.0-only
#
# What the tests take from the cache of kernels, and the module built for each.

GUEST = tests/scripts/guest.sh
CHECK_KERNELS = 6.1 6.12
SLOW_KERNELS = latest debug

guest-needs = module-$1 $(BUILD)/avdisp-sim

HARNESS_DIR = $(AVDISP_CACHE)/kernel-tools/tools/testing/selftests

$(HARNESS_DIR)/kselftest_harness.h:
	$(Q)tests/scripts/cache/kernel.sh tools >/dev/null

HELP += 'module-KERNEL: build the module for 6.1, 6.12, latest, debug, arm64 or armhf'
module-%: FORCE
	+$(Q)kernel=$$(tests/scripts/cache/kernel.sh $*) && \
		$(call kbuild,$(BUILD)/module-$*,$$kernel/build) \
		$(if $(filter debug,$*),UBSAN_SANITIZE=y) $(if $(V),,-s) modules

.PHONY: FORCE
