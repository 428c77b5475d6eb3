# SPDX-License-Identifier: GPL-2.0-only
#
# Sliders and blanking, in guests without a desktop; real/ has the real ones.

# The machine's own protocols may be too old, so these programs are built with forky's.
TEST_PROTOCOLS_XML := $(AVDISP_CACHE)/plasma-protocols-forky
TEST_PROTOCOLS := $(BUILD)/generated/test-protocols

$(DESKTOP_PROTOCOLS:%=$(TEST_PROTOCOLS_XML)/%.xml) &:
	$(Q)tests/scripts/cache/plasma-protocols.sh forky >/dev/null

$(eval $(call protocol-rules,$(TEST_PROTOCOLS),$(TEST_PROTOCOLS_XML),client,client-header))
$(eval $(call protocol-rules,$(TEST_PROTOCOLS),$(TEST_PROTOCOLS_XML),server,server-header))
$(eval $(call protocol-rules,$(TEST_PROTOCOLS),$(TEST_PROTOCOLS_XML),tables,private-code))

$(BUILD)/obj-desktop/%.o: %.c $(OPTIONS_FILE) $(call protocol-files,$(TEST_PROTOCOLS),client server tables)
	$(call compile,$(SANITIZE))

DESKTOP_TEST_PROGRAMS := desktop-client desktop-compositor desktop-logind
desktop-client-srcs = $(avdisp-desktop-srcs)
desktop-client-pkgs = $(avdisp-desktop-pkgs)
desktop-compositor-srcs = tests/desktop/compositor.c userspace/desktop/protocols.c
desktop-compositor-pkgs = nettle wayland-server
desktop-logind-srcs = tests/desktop/logind.c userspace/common/sysfs.c
desktop-logind-pkgs = libsystemd
$(foreach p,$(DESKTOP_TEST_PROGRAMS),$(eval $p-cflags = -isystem $(TEST_PROTOCOLS)) \
	$(eval $(call program,$p,$(BUILD)/tests/$p,obj-desktop,$(SANITIZE))))

TEST_PROGRAMS += desktop-disable-outputs
desktop-disable-outputs-srcs = tests/desktop/disable-outputs.c
desktop-disable-outputs-pkgs = libdrm

DESKTOP_GUEST = $(GUEST) $(GUEST_BASH) --file tests/daemon/lib.sh:lib.sh \
	--file tests/desktop/lib.sh:desktop.sh

# $(call desktop-guest,LIST OF TESTS,NAME,SCRIPT,KERNEL,PROGRAMS,OPTIONS)
define desktop-guest
$1 += desktop-$2
desktop-$2-run = $$(DESKTOP_GUEST) --kernel $4 $(patsubst %,--file $(BUILD)/%,$5) $6 tests/desktop/$3.sh
desktop-$2-needs = $$(call guest-needs,$4) $(addprefix $(BUILD)/,$5)
desktop-$2-timeout = 1200
endef

TWO_CARDS = --connector HDMI-A --connector DP
OUTPUT_PROGRAMS = avdispd avdisp-policy tests/desktop-disable-outputs
$(eval $(call desktop-guest,TESTS,stand-in-6.12,stand-in,6.12,$(OUTPUT_PROGRAMS),$(TWO_CARDS)))
stand-in-on = $(call desktop-guest,$1,stand-in-$2,stand-in,$2,$(OUTPUT_PROGRAMS),$(TWO_CARDS) --cpus 2)
$(eval $(call stand-in-on,SLOW_TESTS,latest))
$(eval $(call stand-in-on,LONG_TESTS,debug))
$(eval $(call desktop-guest,TESTS,blanking,blanking,6.1,$(OUTPUT_PROGRAMS),$(TWO_CARDS)))
$(eval $(call desktop-guest,TESTS,sliders,sliders,6.1, \
	avdispd avdisp-policy $(DESKTOP_TEST_PROGRAMS:%=tests/%),--connector HDMI-A))

TEST_SCRIPTS += tests/desktop/doctor.sh

TESTS += desktop-install
desktop-install-run = tests/desktop/install.sh

HELP += 'check-desktops: real GNOME, Plasma, sway and Xfce in a guest; ONLY=gnome runs one'
.PHONY: check-desktops
check-desktops: $(BUILD)/avdisp-sim
	@tests/scripts/setup.sh check-all
	@rm -f $(BUILD)/results/real-desktops.*
	@ONLY='$(ONLY)' tests/scripts/runner/run-test.sh real-desktops 10800 tests/desktop/real/run.sh
	@tests/scripts/runner/summary.sh real-desktops
