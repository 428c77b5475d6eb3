# SPDX-License-Identifier: GPL-2.0-only

SLOW_TESTS += raspberry-pi
raspberry-pi-run = tests/platforms/raspberry-pi.sh
raspberry-pi-needs = $(call guest-needs,arm64) $(BUILD)/avdisp.dtbo

SLOW_TESTS += module-builds
module-builds-run = tests/platforms/module-builds.sh
module-builds-timeout = 1200
