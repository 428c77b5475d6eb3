# SPDX-License-Identifier: GPL-2.0-only

PROGRAMS += avdispd
avdispd-srcs = $(wildcard userspace/avdispd/*.c) $(SERVICE_SRCS) $(CONFIG_SRCS) $(COMMON_SRCS) \
	$(LINK_SRCS) $(CORE_SRCS)
avdispd-pkgs = libevent_core libnl-genl-3.0 nettle $(SERVICE_PKGS)
avdispd-cflags = $(SERVICE_CFLAGS)
avdispd-libs = -pthread
