# SPDX-License-Identifier: GPL-2.0-only

PROGRAMS += avdisp-policy
avdisp-policy-srcs = $(wildcard userspace/policy/*.c) $(SERVICE_SRCS) $(COMMON_SRCS) \
	$(CONFIG_SRCS) $(LINK_SRCS) $(CORE_SRCS)
avdisp-policy-pkgs = nettle $(SERVICE_PKGS)
avdisp-policy-cflags = $(SERVICE_CFLAGS)
avdisp-policy-libs = -pthread
