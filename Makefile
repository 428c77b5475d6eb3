# SPDX-License-Identifier: GPL-2.0-only
#
# `make help` lists the targets. Each directory declares what it builds in its
# own build.mk, with paths from the top of the tree:
#
#   PROGRAMS += NAME        $(BUILD)/NAME, and $(BUILD)/san/NAME with sanitizers
#   HOST_TESTS += NAME      $(BUILD)/tests/NAME, with ASan and UBSan; a test
#   TEST_PROGRAMS += NAME   $(BUILD)/tests/NAME, plain: for guests and scripts
#     NAME-srcs = ...         its C files; $(CORE_SRCS) is the portable core
#     NAME-pkgs = ...         pkg-config modules
#     NAME-cflags, NAME-libs  anything else
#
#   TEST_SCRIPTS += DIR/FILE.sh   a test, named LASTDIR-FILE, that may use every
#                                 program above
#   TESTS += NAME           any other test of `make check`
#   SLOW_TESTS += NAME      a test of `make check-all` only
#     NAME-run = ...          its command; for a guest, $(GUEST) OPTIONS SCRIPT
#     NAME-needs = ...        targets to make first; for a guest, at least
#                             $(call guest-needs,KERNEL)
#     NAME-timeout = ...      seconds, if not $(TEST_TIMEOUT)
#
#   tests/fuzz/NAME.c       a fuzz target; see tests/fuzz/build.mk
#   DATA += $(BUILD)/FILE   made by `make all`, by the fragment's own rule
#   HELP += 'TARGET: text'  a line of `make help`
#
# A test prints TAP with a plan, and runs from the top of the tree, beside other
# tests, with $BUILD and $AVDISP_CACHE set to absolute paths. C tests include
# <kselftest_harness.h>. The Debian packages that a directory needs are listed
# in its `packages` file, or in `packages-slow` if only slow tests need them.

BUILD ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

override BUILD := $(abspath $(BUILD))
AVDISP_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/avdisp
export BUILD AVDISP_CACHE

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := tools
.DELETE_ON_ERROR:

# V=1 shows whole commands.
Q = $(if $(V),,@)
say = $(if $(V),,@printf '  %-7s %s\n' $1 $(patsubst $(CURDIR)/%,%,$2))

CORE_SRCS := $(wildcard driver/*/*.c driver/*/*/*.c)
TOOL_CFLAGS = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Iuserspace/shim -Idriver -Iuserspace -D_GNU_SOURCE
SANITIZE = -fsanitize=address,undefined -fno-sanitize-recover=all \
	-fno-omit-frame-pointer -O1

HELP += 'tools: build the programs into build/ (the default)'
HELP += 'modules: build build/avdisp.ko for the running kernel, or for KDIR=...'
HELP += 'all: the programs and the files that ship with them'
HELP += 'clean: remove build/'

include tests/scripts/guest/guest.mk
include $(wildcard userspace/*/build.mk driver/*/build.mk) userspace/install.mk
include $(filter-out tests/fuzz/build.mk,$(wildcard tests/*/build.mk))

pkg-config = $(if $2,$(shell $(PKG_CONFIG) $1 $2))
own-cflags = $($1-cflags) $(call pkg-config,--cflags,$($1-pkgs))
objects = $(patsubst %.c,$(BUILD)/$2/%.o,$(sort $($1-srcs)))

# $(call program,NAME,OUTPUT,OBJECT DIRECTORY,FLAGS)
define program
$2: OWN_CFLAGS = $$(call own-cflags,$1)
$2: $(call objects,$1,$3)
	$$(call say,LD,$$@)
	@mkdir -p $$(@D)
	$$(Q)$$(CC) $$(CFLAGS) $4 $$(LDFLAGS) -o $$@ $$(filter %.o,$$^) \
		$$($1-libs) $$(call pkg-config,--libs,$$($1-pkgs)) $$(LDLIBS)
OBJECTS += $(call objects,$1,$3)
endef

$(foreach p,$(PROGRAMS),$(eval $(call program,$p,$(BUILD)/$p,obj)))
$(foreach p,$(PROGRAMS),$(eval $(call program,$p,$(BUILD)/san/$p,obj-san,$(SANITIZE))))
$(foreach p,$(HOST_TESTS),$(eval $(call program,$p,$(BUILD)/tests/$p,obj-san,$(SANITIZE))))
$(foreach p,$(TEST_PROGRAMS),$(eval $(call program,$p,$(BUILD)/tests/$p,obj)))

define compile
$(call say,CC,$@)
@mkdir -p $(@D)
$(Q)$(CC) $(TOOL_CFLAGS) $(HARNESS_CFLAGS) $(OWN_CFLAGS) $(CPPFLAGS) $(CFLAGS) $1 \
	-MMD -MP -c -o $@ $<
endef

$(BUILD)/obj/%.o: %.c
	$(call compile)

$(BUILD)/obj-san/%.o: %.c
	$(call compile,$(SANITIZE))

# After the others, which name the sources of its targets.
include tests/fuzz/build.mk

-include $(sort $(OBJECTS:.o=.d))

.PHONY: tools all modules clean help
tools: $(addprefix $(BUILD)/,$(PROGRAMS))
all: tools $(DATA)

# Kbuild writes beside the sources, so give it a tree of links to them.
# $(call kbuild,DIRECTORY,KDIR)
kbuild = mkdir -p $1 && find $1 -xtype l -delete && \
	cp -rsf $(CURDIR)/Kbuild $(addprefix $(CURDIR)/,$(MODULE_DIRS)) $1 && \
	find $1 -type l ! -name '*.[ch]' ! -name Kbuild -delete && \
	find $1 -type l -name '*.mod.c' -delete && \
	$(MAKE) -C $2 M=$1
MODULE_DIRS = driver

modules:
	@test -f $(KDIR)/Makefile || { echo "No kernel headers in $(KDIR):" \
		"install them, or set KDIR." >&2; exit 1; }
	+$(Q)$(call kbuild,$(BUILD)/kbuild,$(KDIR)) modules
	$(Q)cp $(BUILD)/kbuild/avdisp.ko $(BUILD)/

# BUILD may be any directory, so take care that it is not the tree or above it.
clean:
	$(if $(filter $(BUILD:%/=%)/%,$(CURDIR)/),$(error BUILD=$(BUILD) holds the sources))
	rm -rf $(BUILD)

help:
	@printf '%s\n' $(HELP) | \
		awk '{ n = index($$0, ": "); printf "  %-18s %s\n", substr($$0, 1, n - 1), substr($$0, n + 2) }'

include tests/scripts/runner/check.mk
include tests/scripts/lint/lint.mk
