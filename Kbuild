# SPDX-License-Identifier: GPL-2.0-only

obj-m += avdisp.o

avdisp-y := $(addprefix driver/, module.o display.o pump.o announce.o sysfs.o \
	sysfs-controls.o backlight.o connector.o remote.o netlink.o)
avdisp-y += $(addprefix driver/engine/, engine.o lists.o request.o turns.o poll.o reading.o \
	power-reply.o presence.o power.o command.o wish.o order.o retry.o ramp.o level.o)
avdisp-y += $(addprefix driver/engine/state/, show.o goal.o scale.o cache.o wishes.o requests.o \
	readiness.o errors.o values.o)
avdisp-y += $(addprefix driver/port/, port.o channel.o received.o pace.o)
avdisp-y += $(addprefix driver/families/, registry.o family.o \
	maxell/maxell.o maxell/controls.o maxell/hours.o planar.o pjlink.o)
avdisp-y += $(addprefix driver/lib/, control.o parse.o format.o options.o text.o)
avdisp-$(CONFIG_SERIAL_DEV_BUS) += driver/serdev.o driver/firmware.o

ccflags-y += -I$(src)/driver -include $(src)/driver/compat.h
