# SPDX-License-Identifier: GPL-2.0-only
#
# Each C file here is a kselftest. run.sh says which of them run in which guest.
# ONLY='power levels' runs just those, as in `make check T=kselftest-serdev-6.1 ONLY=power`.

KSELFTESTS := $(patsubst tests/kselftest/%.c,kselftest-%,$(wildcard tests/kselftest/*.c))
TEST_PROGRAMS += $(KSELFTESTS)

define kselftest-program
$1-srcs = tests/kselftest/$(1:kselftest-%=%).c $(wildcard tests/kselftest/lib/*.c)
$1-pkgs = libnl-genl-3.0
endef
$(foreach p,$(KSELFTESTS),$(eval $(call kselftest-program,$p)))

KSELFTEST_DAEMON = --udev --file $(BUILD)/avdispd

kselftest-guest-serdev = --gpu \
	--serdev maxell-mp-tw4011 --property label=maxell \
	--serdev maxell-mp-tw4011 \
	--serdev planar-pt3285pw --property label=planar
kselftest-guest-variants = $(foreach name,cold scale pace, \
	--serdev maxell-mp-tw4011 --property label=$(name))
kselftest-guest-firmware = \
	--serdev maxell-mp-tw3011 --property 'label=Hall 1/left' \
		--property backlight-control=light_output_level --property backlight-range=10,90 \
		--property backlight-connector=Virtual-1 --property maxell,absolute-levels \
	--serdev maxell-mp-tw4011 --property backlight-control=none --property backlight-range=-5,5 \
	--serdev planar-pt3285pw --property planar,frame-format=as-printed \
		--property planar,startup-delay-ms=6000 --property current-speed=4800
kselftest-guest-bad-firmware = \
	--serdev maxell-mp-tw4011 --property backlight-range=5,-5 \
	--serdev maxell-mp-tw4011 --property label=$$(printf x%063d 0) \
	--serdev planar-pt3285pw --property current-speed=0
kselftest-guest-power-on = --no-load \
	--serdev maxell-mp-tw4011 --property power-on-at-boot \
	--serdev planar-pt3285pw --property power-on-at-boot \
	--serdev maxell-mp-tw4011
kselftest-guest-daemon = $(KSELFTEST_DAEMON) --usb maxell-mp-tw4011
# When memory runs out in tty_init_dev(), the kernel warns of a lock that serdev does not take.
kselftest-guest-stress = $(KSELFTEST_DAEMON) --cpus 2 --gpu --excuse tty_init_dev \
	--serdev maxell-mp-tw4011 --property label=maxell
kselftest-guest-soak = $(KSELFTEST_DAEMON)

# $(call kselftest-guest,LIST OF TESTS,GUEST,KERNEL)
define kselftest-guest
$1 += kselftest-$2-$3
kselftest-$2-$3-run = $$(GUEST) --kernel $3 $$(kselftest-guest-$2) --file userspace/sim/tables:data \
	$$(KSELFTESTS:%=--file $$(BUILD)/tests/%) --env 'ONLY=$$(ONLY)' tests/kselftest/run.sh $2
kselftest-$2-$3-needs = $$(call guest-needs,$3) $$(KSELFTESTS:%=$$(BUILD)/tests/%) \
	$$(filter $$(BUILD)/%,$$(kselftest-guest-$2))
kselftest-$2-$3-timeout = 1800
endef

$(eval $(call kselftest-guest,TESTS,bad-firmware,6.1))
$(eval $(call kselftest-guest,TESTS,power-on,6.12))
$(eval $(call kselftest-guest,SLOW_TESTS,power-on,latest))
$(eval $(call kselftest-guest,TESTS,variants,6.12))
$(eval $(call kselftest-guest,SLOW_TESTS,variants,debug))
$(eval $(call kselftest-guest,SLOW_TESTS,stress,debug))
$(eval $(call kselftest-guest,SLOW_TESTS,soak,6.1))
$(foreach guest,daemon serdev firmware, \
	$(foreach k,$(CHECK_KERNELS),$(eval $(call kselftest-guest,TESTS,$(guest),$k))) \
	$(foreach k,$(SLOW_KERNELS),$(eval $(call kselftest-guest,SLOW_TESTS,$(guest),$k))))
