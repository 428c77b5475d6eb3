# SPDX-License-Identifier: GPL-2.0-only

TEST_PROGRAMS += abi-words
abi-words-srcs = tests/abi/words.c $(CORE_SRCS)

TESTS += abi-commands abi-formats abi-kernel
abi-commands-run = tests/abi/commands.sh
abi-commands-needs = tools
abi-formats-run = tests/abi/formats.sh
abi-formats-needs = tools $(BUILD)/tests/abi-words $(BUILD)/avdisp.dtbo
abi-kernel-run = tests/abi/kernel.sh
abi-kernel-needs = $(call guest-needs,6.1) $(BUILD)/avdispd

HELP += 'pin-abi: record additions to the public interface in tests/abi/pinned/'
.PHONY: pin-abi
pin-abi:
	+@AVDISP_PIN=yes $(MAKE) check T='abi-%'
