# SPDX-License-Identifier: GPL-2.0-only

PROGRAMS += avdispctl
AVDISPCTL_SRCS = $(wildcard userspace/avdispctl/*.c userspace/avdispctl/*/*.c) $(COMMON_SRCS) \
	$(CONFIG_SRCS) $(LINK_SRCS) $(CORE_SRCS)
avdispctl-srcs = $(AVDISPCTL_SRCS)
avdispctl-pkgs = json-c nettle
avdispctl-libs = -pthread
