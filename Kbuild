# SPDX-License-Identifier: GPL-2.0-only

obj-m += avdisp.o

avdisp-y := $(addprefix driver/, module.o display.o pump.o announce.o sysfs.o \
	sysfs-controls.o backlight.o connector.o remote.o netlink.o)
avdisp-y += $(addprefix driver/core/, engine.o turns.o order.o request.o wish.o \
	goal.o level.o scale.o ramp.o command.o power.o presence.o reading.o hours.o \
	cache.o state.o lists.o value.o text.o \
	line.o pace.o received.o frame.o \
	model.o model-maxell.o model-planar.o model-pjlink.o)
avdisp-$(CONFIG_SERIAL_DEV_BUS) += driver/serdev.o

ccflags-y += -I$(src)/driver -include $(src)/driver/compat.h
