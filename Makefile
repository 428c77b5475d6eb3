# SPDX-License-Identifier: GPL-2.0-only
#
# `make help` lists the targets. Each directory declares what it builds in its
# own build.mk, with paths from the top of the tree:
#
#   PROGRAMS += NAME        $(BUILD)/NAME
#     NAME-srcs = ...         its C files; $(CORE_SRCS) is driver/'s subfolders
#     NAME-pkgs = ...         pkg-config modules
#     NAME-cflags, NAME-libs  anything else
#
#   DATA += $(BUILD)/FILE   made by `make all`, by the fragment's own rule
#   PRODUCT_GOALS += NAME   a phony target that needs nothing from tests/
#   HELP += 'TARGET: text'  a line of `make help`
#
# The Debian packages that a directory needs are listed in its `packages` file,
# and a new pkg-config module in userspace/requirements.sh as well.
# tests/build.mk says how to declare a test.

BUILD ?= build
PKG_CONFIG ?= pkg-config
# A static build is for a small system, and the programs mostly wait.
CFLAGS ?= $(if $(WITH_STATIC),-Os,-O2) -g

override BUILD := $(abspath $(BUILD))
PACKAGE_VERSION = $(shell sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := tools
.DELETE_ON_ERROR:

# V=1 shows whole commands.
Q = $(if $(V),,@)
say = $(if $(V),,@printf '  %-7s %s\n' $1 $(patsubst $(CURDIR)/%,%,$2))

CORE_SRCS := $(wildcard driver/*/*.c driver/*/*/*.c)
TOOL_CFLAGS = -std=gnu23 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Iuserspace/shim -Idriver -Iuserspace -D_GNU_SOURCE

HELP += 'tools: build the programs into build/ (the default)'
HELP += 'avdispctl: build that program alone; likewise for the others'
HELP += 'all: the programs and the files that ship with them'
HELP += 'clean: remove build/'
PRODUCT_GOALS += tools all clean

include userspace/options.mk
include $(wildcard userspace/*/build.mk driver/*/build.mk)
include driver/build.mk userspace/requirements.mk userspace/install.mk debian/build.mk

PRODUCT_GOALS += $(PROGRAMS)

pkg-config = $(if $2,$(shell $(PKG_CONFIG) $(if $(WITH_STATIC),--static) $1 $2))
own-cflags = $($1-cflags) $(call pkg-config,--cflags,$($1-pkgs))
objects = $(patsubst %.c,$(BUILD)/$2/%.o,$(sort $($1-srcs)))

# $(call program,NAME,OUTPUT,OBJECT DIRECTORY,FLAGS)
define program
$2: OWN_CFLAGS = $$(call own-cflags,$1)
$2: $(call objects,$1,$3)
	$$(call say,LD,$$@)
	@mkdir -p $$(@D)
	$$(Q)$$(CC) $$(CFLAGS) $4 $(STATIC_LDFLAGS) $$(LDFLAGS) -o $$@ $$(filter %.o,$$^) \
		$$($1-libs) $$(call pkg-config,--libs,$$($1-pkgs)) $$(LDLIBS)
OBJECTS += $(call objects,$1,$3)
endef

$(foreach p,$(PROGRAMS),$(eval $(call program,$p,$(BUILD)/$p,obj)))

define compile
$(call say,CC,$@)
@mkdir -p $(@D)
$(Q)$(CC) $(TOOL_CFLAGS) $(STATIC_CFLAGS) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS) \
	$1 $(HARNESS_CFLAGS) -MMD -MP -c -o $@ $<
endef

$(BUILD)/obj/%.o: %.c $(OPTIONS_FILE) | $(REQUIREMENTS_MET)
	$(call compile)

.PHONY: $(PRODUCT_GOALS) help
$(PROGRAMS): %: $(BUILD)/%
tools: $(PROGRAMS)
all: tools $(DATA)

# BUILD may be any directory, so take care that it is not the tree or above it.
clean:
	$(if $(filter $(BUILD:%/=%)/%,$(CURDIR)/),$(error BUILD=$(BUILD) holds the sources))
	rm -rf $(BUILD)

help:
	@printf '%s\n' $(HELP) | \
		awk '{ n = index($$0, ": "); printf "  %-18s %s\n", substr($$0, 1, n - 1), substr($$0, n + 2) }'

# Building and installing read nothing in tests/, which need not even exist.
ifneq ($(filter-out $(PRODUCT_GOALS),$(MAKECMDGOALS)),)
-include tests/build.mk
endif

-include $(sort $(OBJECTS:.o=.d))
