# SPDX-License-Identifier: GPL-2.0-only
#
# What the programs share. It needs $(CORE_SRCS).

COMMON_SRCS := $(wildcard userspace/common/*.c)
