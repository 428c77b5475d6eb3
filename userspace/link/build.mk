# SPDX-License-Identifier: GPL-2.0-only
#
# The links to displays. They need $(CORE_SRCS), Nettle and -pthread.

LINK_SRCS := $(wildcard userspace/link/*.c userspace/link/*/*.c)
