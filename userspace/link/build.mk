# SPDX-License-Identifier: GPL-2.0-only
#
# The links to displays. They need $(CORE_SRCS), Nettle and -pthread.

LINK_SRCS := $(wildcard userspace/link/*.c)

fuzz-address-srcs = userspace/link/address.c
fuzz-tcp9715-srcs = userspace/link/maxell-net.c
fuzz-telnet-srcs = userspace/link/telnet.c
fuzz-pjlink-srcs = userspace/link/pjlink-dialogue.c userspace/link/pjlink-parse.c
fuzz-pjlink-pkgs = nettle
