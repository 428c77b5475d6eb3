# SPDX-License-Identifier: GPL-2.0-only

define ctl-test
TESTS += ctl-$1
ctl-$1-run = tests/ctl/$1.sh
ctl-$1-needs = $(BUILD)/avdispctl $(BUILD)/san/avdispctl $(BUILD)/avdisp-sim
endef

# The scripts that run on the host; kernel*.sh run in guests.
$(foreach t,$(filter-out lib peers kernel%,$(basename $(notdir $(wildcard tests/ctl/*.sh)))), \
	$(eval $(call ctl-test,$t)))

ctl-probe-needs += $(BUILD)/avdispd

CTL_GUEST_LIB = --file tests/ctl/kernel-lib.sh:/kernel-lib.sh

TESTS += ctl-kernel
ctl-kernel-run = $(GUEST) --kernel 6.12 --file $(BUILD)/avdispctl $(CTL_GUEST_LIB) \
	--serdev maxell-mp-tw4011 --property label=lobby --set warmup=1s \
	--serdev planar-pt3285pw --property label=menu --set warmup=0 tests/ctl/kernel.sh
ctl-kernel-needs = $(call guest-needs,6.12) $(BUILD)/avdispctl

TESTS += ctl-kernel-writers
ctl-kernel-writers-run = $(GUEST) --kernel 6.12 --file $(BUILD)/avdispctl $(CTL_GUEST_LIB) \
	--serdev maxell-mp-tw4011 --property label=lobby --set power_state=on \
	tests/ctl/kernel-writers.sh
ctl-kernel-writers-needs = $(ctl-kernel-needs)

TESTS += ctl-kernel-scales
ctl-kernel-scales-run = $(GUEST) --kernel 6.12 --file $(BUILD)/avdispctl $(CTL_GUEST_LIB) \
	--serdev maxell-mp-tw4011 --property label=lobby --set warmup=1s --set scale=96..160 \
	--set standby_replies=deaf \
	--serdev samsung-mdc --property label=wall --set id=1 --set power_state=on --set lacks=osd_message \
	tests/ctl/kernel-scales.sh
ctl-kernel-scales-needs = $(ctl-kernel-needs)

TESTS += ctl-kernel-setup
ctl-kernel-setup-run = $(GUEST) --kernel 6.12 --file $(BUILD)/avdispctl --file $(BUILD)/avdispd \
	--file /bin/bash --file /usr/bin/install --file tests/ctl/kernel-page.sh \
	$(foreach f,tests/system/tap.sh tests/system/background.sh Documentation/first-display.md, \
		--file $f:/guest/$(notdir $f)) \
	--serdev maxell-mp-tw4011 --property label=hall --set warmup=1s --set scale=96..160 \
	--usb maxell-mp-tw4011 --set warmup=10s --set scale=96..160 tests/ctl/kernel-setup.sh
ctl-kernel-setup-needs = $(call guest-needs,6.12) $(BUILD)/avdispctl $(BUILD)/avdispd

CTL_PARSER_SRCS = $(addprefix userspace/avdispctl/, apply/plan.c apply/settings.c cli/control.c \
	cli/suggest.c display/address.c display/addresses.c display/choose.c display/deadline.c \
	display/display.c display/failure.c display/kernel.c display/loop.c output/output.c) \
	$(COMMON_SRCS) $(CONFIG_SRCS) $(LINK_SRCS)
fuzz-restore-srcs = $(CTL_PARSER_SRCS)
fuzz-restore-pkgs = json-c nettle
fuzz-from-srcs = $(CTL_PARSER_SRCS)
fuzz-from-pkgs = json-c nettle
