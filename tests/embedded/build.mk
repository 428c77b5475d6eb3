# SPDX-License-Identifier: GPL-2.0-only

TESTS += embedded-supervisor
embedded-supervisor-run = tests/embedded/supervisor.sh

LONG_TESTS += embedded-first-build
embedded-first-build-run = tests/embedded/first-build.sh

# Static programs in $(MUSL_BUILD), installed below its root/. The toolchain has no
# libsystemd and no libudev, which make has to find out by itself.
MUSL_BUILD = $(BUILD)/musl
MUSL_BIN = $(AVDISP_CACHE)/musl/bin

HELP += 'musl: build the programs with musl, statically, into build/musl/'
.PHONY: musl
musl:
	@tests/scripts/setup.sh musl
	$(Q)tests/scripts/cache/musl.sh >/dev/null
	$(Q)rm -rf $(MUSL_BUILD)/root
	+$(Q)$(MAKE) -s BUILD=$(MUSL_BUILD) CC=$(MUSL_BIN)/cc PKG_CONFIG=$(MUSL_BIN)/pkg-config \
		CFLAGS='-Os -Werror' STATIC=1 DESTDIR=$(MUSL_BUILD)/root PREFIX=/usr all install

SLOW_TESTS += embedded-busybox
embedded-busybox-run = $(GUEST) --kernel 6.12 --init tests/embedded/init.sh \
	--tree $(MUSL_BUILD)/root --tree tests/embedded/root $(CTL_GUEST_LIB) \
	--serdev maxell-mp-tw4011 --property label=firmware --set warmup=1s --set cooldown=0 \
		--expect power_state=off \
	--usb planar-pt3285pw --set warmup=0 tests/embedded/busybox.sh
embedded-busybox-needs = $(call guest-needs,6.12) musl

LONG_TESTS += embedded-nettle4
embedded-nettle4-run = tests/embedded/nettle4.sh
embedded-nettle4-needs = $(BUILD)/avdispctl $(BUILD)/avdisp-sim

# The tests of avdispctl that lean most on the C library, again with musl's
define musl-test
SLOW_TESTS += embedded-musl-$1
embedded-musl-$1-run = env BUILD=$(MUSL_BUILD) tests/ctl/$1.sh
embedded-musl-$1-needs = musl
endef

$(foreach t,usage options verbs passwords dump-file fleet,$(eval $(call musl-test,$t)))
