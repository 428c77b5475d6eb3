# SPDX-License-Identifier: GPL-2.0-only

PROGRAMS += avdisp-policy
POLICY_SRCS = $(wildcard userspace/policy/*.c) $(COMMON_SRCS) $(CONFIG_SRCS) $(LINK_SRCS) \
	$(CORE_SRCS)
avdisp-policy-srcs = $(POLICY_SRCS)
avdisp-policy-pkgs = libsystemd libudev nettle
