# SPDX-License-Identifier: GPL-2.0-only

obj-m += avdisp.o

avdisp-y := $(addprefix driver/, module.o display.o pump.o announce.o sysfs.o \
	sysfs-controls.o backlight.o connector.o remote.o netlink.o)
avdisp-y += $(addprefix driver/engine/, engine.o turns.o order.o request.o wish.o \
	state/goal.o level.o state/scale.o ramp.o command.o power.o presence.o reading.o \
	poll.o state/show.o lists.o)
avdisp-y += $(addprefix driver/port/, port.o channel.o received.o pace.o)
avdisp-y += $(addprefix driver/families/, registry.o family.o \
	maxell/maxell.o maxell/controls.o maxell/hours.o planar.o pjlink.o)
avdisp-y += $(addprefix driver/lib/, control.o parse.o format.o options.o text.o)
avdisp-$(CONFIG_SERIAL_DEV_BUS) += driver/serdev.o driver/firmware.o

ccflags-y += -I$(src)/driver -include $(src)/driver/compat.h
