# SPDX-License-Identifier: GPL-2.0-only
#
# Each C file here is a kselftest. run.sh says which of them run in which guest.
# ONLY='power levels' runs just those, as in `make check T=kselftest-serdev-6.12 ONLY=power`.

KSELFTESTS := $(patsubst tests/kselftest/%.c,kselftest-%,$(wildcard tests/kselftest/*.c))
TEST_PROGRAMS += $(KSELFTESTS)

define kselftest-program
$1-srcs = tests/kselftest/$(1:kselftest-%=%).c $(wildcard tests/kselftest/lib/*.c)
$1-pkgs = libnl-genl-3.0
endef
$(foreach p,$(KSELFTESTS),$(eval $(call kselftest-program,$p)))

KSELFTEST_DAEMON = --udev --file $(BUILD)/avdispd

# The chain that chain.c describes
KSELFTEST_CHAIN = --serdev samsung-mdc --chain 1-3 --property label=wall \
	--property reg=2 --property label=wall-right --property backlight-control=none \
	--property reg=1 --property label=wall-left $1 \
	--property reg=3 $1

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
	--serdev planar-pt3285pw --property current-speed=0 \
	--serdev lg-signage --property reg=1 --property reg=2 --property lg,frame-format=crc \
	--serdev nec-display --property reg=1 --property reg=101 \
	--serdev samsung-mdc --property reg=3 --property reg=4 --property reg=3 \
	--serdev maxell-mp-tw4011 --property reg=1
kselftest-guest-power-on = --no-load \
	--serdev maxell-mp-tw4011 --property power-on-at-boot \
	--serdev planar-pt3285pw --property power-on-at-boot \
	--serdev maxell-mp-tw4011 \
	$(call KSELFTEST_CHAIN,--property power-on-at-boot)
kselftest-guest-daemon = $(KSELFTEST_DAEMON) --usb maxell-mp-tw4011 \
	--serdev samsung-mdc --set id=1 \
	--serdev lg-signage --property lg,frame-format=wide-id --set lg_id_digits=3 \
	--serdev nec-display \
	--serdev philips-sicp --property philips,frame-format=no-group --set philips_group_byte=absent \
	--serdev hitachi-projector
# When memory runs out in tty_init_dev(), the kernel warns of a lock that serdev does not take.
kselftest-guest-stress = $(KSELFTEST_DAEMON) --cpus 2 --gpu --excuse tty_init_dev \
	--serdev maxell-mp-tw4011 --property label=maxell $(call KSELFTEST_CHAIN)
kselftest-guest-soak = $(KSELFTEST_DAEMON)
# A stock kernel finds a use after free or an overrun only if it poisons what is free.
kselftest-guest-poisoned-stress = $(kselftest-guest-stress) --append 'slub_debug=FZP page_poison=1'
kselftest-guest-long-stress = $(kselftest-guest-stress) --env LONG=yes

# The guests that take longest
KSELFTEST_LENGTHY = daemon soak poisoned-stress long-stress

# $(call kselftest-guest,LIST OF TESTS,GUEST,KERNEL)
define kselftest-guest
$1 += kselftest-$2-$3
kselftest-$2-$3-run = $$(GUEST) --kernel $3 $$(kselftest-guest-$2) --file userspace/sim/tables:data \
	$$(KSELFTESTS:%=--file $$(BUILD)/tests/%) --env 'ONLY=$$(ONLY)' \
	tests/kselftest/run.sh $(patsubst %-stress,stress,$2)
kselftest-$2-$3-needs = $$(call guest-needs,$3) $$(KSELFTESTS:%=$$(BUILD)/tests/%) \
	$$(filter $$(BUILD)/%,$$(kselftest-guest-$2))
kselftest-$2-$3-timeout = $(if $(filter $(KSELFTEST_LENGTHY),$2),2400,1200)
endef

# $(call kselftests,LIST OF TESTS,GUESTS,KERNELS)
kselftests = $(foreach g,$2,$(foreach k,$3,$(eval $(call kselftest-guest,$1,$g,$k))))

$(call kselftests,TESTS,bad-firmware firmware,6.1)
$(call kselftests,TESTS,daemon serdev firmware power-on variants,6.12)
$(call kselftests,SLOW_TESTS,serdev firmware power-on,latest)
$(call kselftests,SLOW_TESTS,poisoned-stress,6.12)
$(call kselftests,LONG_TESTS,daemon serdev soak,6.1)
$(call kselftests,LONG_TESTS,daemon,latest)
$(call kselftests,LONG_TESTS,daemon serdev firmware variants long-stress,debug)
