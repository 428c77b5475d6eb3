# SPDX-License-Identifier: GPL-2.0-only
#
# What avdispd and avdisp-policy need of the system around them.

SERVICE_SRCS := $(wildcard userspace/service/*.c)
SERVICE_PKGS := $(if $(WITH_SYSTEMD),libsystemd) $(if $(WITH_UDEV),libudev)
SERVICE_CFLAGS := $(if $(WITH_SYSTEMD),-DHAVE_LIBSYSTEMD) $(if $(WITH_UDEV),-DHAVE_LIBUDEV)
