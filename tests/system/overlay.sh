#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# avdispctl overlay, on mock machines and with the real compilers.
set -u
# shellcheck source=userspace/avdispctl/avdispctl.bash
. userspace/avdispctl/avdispctl.bash
# shellcheck source=tests/system/mock-machine.sh
. "${0%/*}/mock-machine.sh"

# shellcheck disable=SC2016 # it must stay text
LABEL='Room "1" \ /* $(x) */'
uart=/sys/devices/pnp0/00:03

overlay() {
	avdispctl overlay "$WORK/dev/$1" "${@:2}"
}

# refuses PATTERN ARGUMENT...: and writes nothing
refuses() {
	rm -f ./*
	says 2 "$1" overlay "${@:2}" && gives '' ls
}

# properties_in_acpi [OBJECT]: ACPICA's interpreter evaluates them, below a UART of this name
properties_in_acpi() {
	put "$WORK/dsdt.asl" 'DefinitionBlock ("", "DSDT", 2, "TEST", "TEST", 1) {
		Device (\_SB.UAR1) { Name (_HID, "PNP0501") } }'
	iasl "$WORK/dsdt.asl" >/dev/null &&
		acpiexec -b "evaluate \\_SB.UAR1.AVDP.${1:-_DSD}" "$WORK/dsdt.aml" avdisp-ttyS1.aml 2>&1 |
		sed -n 's/.*\[\(String\|Integer\)\].* = //p' | paste -sd' '
}

# completions WORD...: of the last one
completions() {
	COMP_WORDS=("$BUILD/avdispctl" overlay /dev/ttyS1 "$@") COMP_CWORD=$(($# + 2)) COMPREPLY=()
	_avdispctl
	echo "${COMPREPLY[*]}"
}

check "properties complete" gives power-on-at-boot completions maxell-mp-tw4011 p
check "... by the model" gives 'power-on-at-boot planar,frame-format planar,startup-delay-ms' \
	completions planar-pt3285pw label=lobby p

link /sys/bus/pnp $uart/subsystem
put $uart/firmware_node/path '\_SB_.UAR1'
tty_below $uart ttyS1
check "a PC gets an SSDT, and instructions for GRUB" says 0 'avdisp-ttyS1.aml.*update-grub' \
	overlay ttyS1 Planar-PT3285PW current-speed=9600 backlight-range=-5..90 planar,frame-format=CRC
check "... with the model and the properties" says 0 '^"compatible" "planar,pt3285pw" '\
'"current-speed" 0+2580 "backlight-range" 0+FFFFFFFB 0+5A "planar,frame-format" "crc"$' \
	properties_in_acpi
check "a chain gets a data node for each ID" overlay ttyS1 --yes lg-signage label=wall id=1,9-10 \
	label=top id=1000 lg,frame-format=wide-id current-speed=19200
check "... which the parent lists, after what is common" says 0 '^"compatible" "lg,signage-display" '\
'"label" "wall" "current-speed" 0+4B00 "display@1" "D001" "display@9" "D009" "display@a" "D00A" '\
'"display@3e8" "D3E8"$' properties_in_acpi
check "... a label for several ends in the ID" says 0 '^"reg" 0+A "label" "top-10"$' \
	properties_in_acpi D00A
check "... and a property is for the IDs before it" says 0 '^"reg" 0+3E8 "lg,frame-format" "wide-id"$' \
	properties_in_acpi D3E8
overlay ttyS1 --yes samsung-mdc id=0-253 >/dev/null
check "the longest source is still known to be the same" overlay ttyS1 samsung-mdc id=0-253
check "a flag in MODEL's place is a flag" overlay ttyS1 --yes power-on-at-boot
check "... which ACPI holds as 1" says 0 '"maxell,mp-tw4011" "power-on-at-boot" 0+1$' properties_in_acpi
check "a source that differs is kept" says 1 'exists and differs' overlay ttyS1
check "... unless --yes is given" overlay ttyS1 --yes "label=$LABEL"
check "... and the same one needs no --yes" overlay ttyS1 "label=$LABEL"
check "a label stays text" grep -aqF "$LABEL" avdisp-ttyS1.aml
check "JSON names the files" says 0 '"compiled":"avdisp-ttyS1.aml"' overlay ttyS1 --yes --json
PATH=/nowhere says 1 'install acpica-tools' overlay ttyS1 >"$WORK/missing"
check "a missing compiler is named" gives '' cat "$WORK/missing"

link /sys/bus/serial-base $uart/00:03:0/subsystem
link /sys/bus/serial-base $uart/00:03:0/00:03:0.0/subsystem
tty_below $uart/00:03:0/00:03:0.0 ttyS1
check "the UART is found above the devices of Linux 6.5" says 0 'for \\_SB_.UAR1' overlay ttyS1

put /sys/kernel/security/lockdown 'none [integrity] confidentiality'
check "Secure Boot is pointed out" says 0 'Secure Boot' overlay ttyS1
put /sys/class/tty/console/active 'tty0 ttyS1'
check "so is a console" says 0 'console=ttyS1' overlay ttyS1

check "a mistyped model" refuses 'try: planar-pt3285pw' ttyS1 planar-pt3285
check "PJLink" refuses network ttyS1 pjlink
check "a mistyped property" refuses 'try: label' ttyS1 lable=x
check "another maker's property" refuses 'no property' ttyS1 planar,frame-format=crc
check "a control that the model lacks" \
	refuses lacks ttyS1 planar-pt3285pw backlight-control=light_output_level
check "a property given twice" refuses twice ttyS1 label=a label=b
for bad in label= $'label=a\nb' "label=$(printf %064d 0)" current-speed=19201 backlight-range=5..5 \
	backlight-connector=../x maxell,absolute-levels=no power-on-at-boot=no; do
	check "a bad ${bad%%=*}" refuses "${bad%%=*}: " ttyS1 "$bad"
done
check "a label that ACPI cannot hold" refuses ASCII ttyS1 label=Büro
check "... also on a chain" refuses ASCII ttyS1 nec-display id=1 label=Büro
check "an ID for a model without" refuses "no property 'id'" ttyS1 id=1
for bad in id id= id=0 id=101 'id=1,' id=1- id=-1 id=1-2-3 id=one; do
	check "a bad $bad" refuses 'id: .*1 to 100' ttyS1 nec-display "$bad"
done
check "IDs in the wrong order" refuses 'lower ID first' ttyS1 nec-display id=4-2
check "an ID given twice" refuses twice ttyS1 nec-display id=1-4 id=3
check "a label with no room for the ID" refuses 'label: .*ID' ttyS1 nec-display id=9-10 \
	"label=$(printf %061d 0)"
check "... also where the driver adds that" refuses 'label: .*ID' ttyS1 nec-display \
	"label=$(printf %061d 0)" id=9-10
check "another maker's frame format" refuses no-group ttyS1 philips-sicp philips,frame-format=wide-id
check "a port that is not there" refuses 'no such port' ttyS9

tty_below /sys/devices/platform/serial8250 ttyS2
link /sys/bus/platform /sys/devices/platform/serial8250/subsystem
check "a port that the firmware lacks" refuses 'does not describe.*displays.conf' ttyS2
put /sys/devices/platform/serial8250/tty/ttyS2/type 0
check "a port without a UART" refuses 'no UART behind' ttyS2
tty_below /sys/devices/usb1/1-1/ttyUSB0 ttyUSB0
link /sys/bus/usb-serial /sys/devices/usb1/1-1/ttyUSB0/subsystem
check "a USB adapter" refuses 'USB adapter.*displays.conf' ttyUSB0

LABEL+=Büro
tree=/sys/firmware/devicetree/base
uart=/sys/devices/platform/soc/3f201000.serial
link /sys/bus/amba $uart/subsystem
link $tree/soc/serial@7e201000 $uart/of_node
tty_below $uart ttyAMA0

# in_merged_tree FDTGET-TYPE PROPERTY [CHILD]
in_merged_tree() {
	echo '/dts-v1/; / { soc { serial@7e201000 { }; }; };' | dtc -q -o board.dtb &&
		fdtoverlay -i board.dtb -o merged.dtb avdisp-ttyAMA0.dtbo &&
		fdtget -t "$1" merged.dtb "/soc/serial@7e201000/display${3:+/$3}" "$2"
}

label_is_intact() {
	local bytes

	read -ra bytes < <(in_merged_tree bx label)
	gives "$LABEL" printf %b "$(printf '\\x%s' "${bytes[@]::${#bytes[@]}-1}")"
}

check "a board with a device tree gets an overlay" says 0 fdtoverlays \
	overlay ttyAMA0 --model maxell-mp-tw3011 "label=$LABEL" backlight-range=-20..20 \
	maxell,absolute-levels power-on-at-boot
check "... which applies to a tree without symbols" gives maxell,mp-tw3011 in_merged_tree s compatible
check "... with its range" gives '-20 20' in_merged_tree i backlight-range
check "... its flag" gives '' in_merged_tree bx maxell,absolute-levels
check "... its other flag" gives '' in_merged_tree bx power-on-at-boot
check "... and its label" label_is_intact

check "a chain compiles without a warning" says 0 '^Wrote' overlay ttyAMA0 --yes \
	samsung-mdc power-on-at-boot id=1 label=left id=16 label=right
check "... to a child for each ID" gives 16 in_merged_tree i reg display@10
check "... with its own label" gives left in_merged_tree s label display@1
check "... below what is common" gives '' in_merged_tree bx power-on-at-boot

follow_instructions() {
	overlay ttyAMA0 --yes | grep '^    ' | grep -v reboot | sh -e &&
		cmp {.,/boot/firmware/overlays}/avdisp-ttyAMA0.dtbo &&
		gives dtoverlay=avdisp-ttyAMA0 tail -n 1 /boot/firmware/config.txt
}

put $tree/compatible raspberrypi,3-model-b
put /boot/firmware/config.txt enable_uart=1
check "the instructions for a Raspberry Pi work as printed" follow_instructions
finish
