# SPDX-License-Identifier: GPL-2.0-only
#
# The configuration file. It needs $(COMMON_SRCS) and $(LINK_SRCS).

CONFIG_SRCS := $(wildcard userspace/config/*.c)
