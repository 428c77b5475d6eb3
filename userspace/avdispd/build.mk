# SPDX-License-Identifier: GPL-2.0-only

PROGRAMS += avdispd
avdispd-srcs = $(wildcard userspace/avdispd/*.c) $(CONFIG_SRCS) $(COMMON_SRCS) $(LINK_SRCS) \
	$(CORE_SRCS)
avdispd-pkgs = libnl-genl-3.0 libsystemd libudev nettle
avdispd-libs = -pthread
