# SPDX-License-Identifier: GPL-2.0-only
#
# SYSTEMD, UDEV and STATIC; see Documentation/install.md. The other fragments read
# WITH_SYSTEMD, WITH_UDEV and WITH_STATIC, which are "yes" or empty.

# The objects depend on this file, which changes only with the compiler or an option.
OPTIONS_FILE := $(BUILD)/options.mk

# `make install` installs what was built, even if sudo has dropped the variables for that.
ifeq ($(filter-out install% uninstall%,$(or $(MAKECMDGOALS),tools)),)
$(eval $(file <$(OPTIONS_FILE)))
endif

# $(call switch,VARIABLE,DEFAULT)
switch = $(strip $(if $($1),$(if $(filter yes y 1,$($1)),yes,$(if $(filter no n 0,$($1)),, \
	$(error $1=$($1): say yes or no))),$2))
# Distributions ship neither library for static linking.
found = $(if $(WITH_STATIC),,$(shell $(PKG_CONFIG) --exists $1 2>/dev/null && echo yes))

WITH_STATIC := $(call switch,STATIC)
WITH_SYSTEMD := $(call switch,SYSTEMD,$(call found,libsystemd))
WITH_UDEV := $(call switch,UDEV,$(call found,libudev))

ifdef WITH_STATIC
STATIC_CFLAGS = -ffunction-sections -fdata-sections
STATIC_LDFLAGS = -static -Wl,--gc-sections
endif

# In the shell's quotes. Expanded here, as a target may have a CC of its own.
OPTIONS := 'CC = $(subst ','\'',$(CC))' \
	$(foreach v,STATIC SYSTEMD UDEV,'$v = $(or $(WITH_$v),no)')

$(OPTIONS_FILE): FORCE
	@mkdir -p $(@D)
	@options=$$(printf '%s\n' $(OPTIONS)); \
		[ "$$options" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$options" >$@

.PHONY: FORCE
