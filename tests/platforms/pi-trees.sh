# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the tests use the variables
#
# The trees to test on, and what a merged one says. Source pi-firmware.sh first.
#
# Mainline's are real. Raspberry Pi's own are not in Debian, so $OWN has
# imitations of their UARTs and overlays, written after reading their sources.

MAINLINE=$AVDISP_CACHE/pi-trees
OWN=$WORK/own
PL011=/soc/serial@7e201000
MINI=/soc/serial@7e215040
GPIO=/soc/gpio@7e200000

# imitate_overlay NAME SOURCE
imitate_overlay() {
	echo "/dts-v1/; /plugin/; $2" | dtc -q -O dtb -o "$WORK/overlays/$1.dtbo"
}

# The firmware gives serial0 its pins, so that UART's group is empty.
imitate_pi4() {
	dtc -q -O dts "$MAINLINE/6.1/bcm2711-rpi-4-b.dtb" && cat <<-END
		&{/aliases} { serial0 = "$MINI"; serial1 = "$PL011"; uart0 = "$PL011"; uart1 = "$MINI"; };
		&{$GPIO} {
			first: first { brcm,pins = <32 33>; };
			second: second { brcm,pins; };
			text: text { brcm,pins = "-"; };
			fifth: fifth { brcm,pins = <12 13 14 15>; };
		};
		&{$PL011} { pinctrl-0 = <&first &text>; };
		&{$MINI} {
			pinctrl-0 = <&second>;
			status = "disabled";
			bluetooth { compatible = "brcm,bcm43438-bt"; status = "disabled"; };
		};
		&{/soc/serial@7e201a00} { pinctrl-0 = <&fifth>; };
	END
}

# imitate_pi5 PCIE-NODE: that node's name depends on the kernel
imitate_pi5() {
	cat <<-END
		/dts-v1/;
		/ {
			compatible = "raspberrypi,5-model-b", "brcm,bcm2712";
			aliases { console = &debug; serial0 = &header; serial2 = &extra; serial10 = &debug; };
			soc { debug: serial@7d001000 { }; };
			axi { $1 { rp1 {
				gpio {
					first: first { tx { pins = "gpio14"; }; rx { pins = "gpio15"; }; };
					third { phandle = <10>; tx { pins = "gpio4"; }; rx { pins = "gpio5"; }; };
				};
				header: serial@30000 { pinctrl-0 = <&first>; status = "disabled"; };
				extra: serial@38000 { status = "disabled"; };
			}; }; };
		};
	END
}

make_imitations() {
	local swap="&{/aliases} { serial0 = \"$PL011\"; serial1 = \"$MINI\"; };
		&{$GPIO/first} { brcm,pins; }; &{$PL011/bluetooth} { status = \"disabled\"; };"

	mkdir "$OWN" &&
		imitate_pi4 | dtc -q -o "$OWN/pi4.dtb" &&
		imitate_pi5 pcie@120000 | dtc -q -o "$OWN/pi5-6.6.dtb" &&
		imitate_pi5 pcie@1000120000 | dtc -q -o "$OWN/pi5.dtb" &&
		imitate_overlay disable-bt "$swap &{$MINI} { status = \"disabled\"; };" &&
		imitate_overlay miniuart-bt "$swap &{$GPIO/second} { brcm,pins = <32 33>; };
			&{$MINI} { status = \"okay\"; bluetooth { status = \"okay\"; }; };" &&
		imitate_overlay uart2-pi5 '/ { fragment@0 { target-path = "serial2";
			__overlay__ { pinctrl-0 = <10>; status = "okay"; }; }; };'
}

# nodes PROPERTY PATTERN: the nodes of $MERGED in which it has such a value, as dtc writes it
nodes() {
	dtc -q -O dts "$MERGED" | awk -v name="$1" -v pattern="$2" '
		/\{$/ { path = $1 == "/" ? "" : path "/" $1 }
		/\};$/ { sub("/[^/]*$", "", path) }
		$1 == name && $3 ~ pattern { print path }'
}

display_nodes() {
	nodes compatible '^"(hitachi|lg|maxell|nec|philips|planar|samsung),[a-z0-9-]*(display|projector|tw.011|pw)"'
}

display_uart() {
	local node

	node=$(display_nodes) && [[ $node ]] && echo "${node%/*}"
}

# The GPIOs of the display's UART, which must be enabled. Pins 8 and 10 are "14 15".
display_gpios() {
	local uart phandle group child

	uart=$(display_uart) && [[ $(fdtget "$MERGED" "$uart" status) == okay ]] || return
	for phandle in $(fdtget -d '' -t x "$MERGED" "$uart" pinctrl-0); do
		group=$(nodes phandle "^<0x0?$phandle>")
		fdtget -d '' -t u "$MERGED" "$group" brcm,pins
		for child in $(fdtget -l "$MERGED" "$group"); do
			fdtget "$MERGED" "$group/$child" pins
		done
	done | sed s/gpio// | xargs
}

# The UARTs that still serve Bluetooth.
bluetooth_uarts() {
	local node

	for node in $(nodes compatible '-bt"'); do
		[[ $(fdtget -d okay "$MERGED" "$node" status) != okay ]] || echo "${node%/*}"
	done
}
