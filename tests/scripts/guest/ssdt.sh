# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Writes the ACPI table that puts a display on one of QEMU's UARTs.

# asl_value VALUE: a number, numbers between commas, or else a string
asl_value() {
	local text=${1//\\/\\\\} number numbers=()

	if [[ $1 =~ ^-?[0-9]+(,-?[0-9]+)*$ ]]; then
		for number in ${1//,/ }; do
			numbers+=("$((number & 0xffffffff)),")
		done
		if [[ $1 == *,* ]]; then
			echo "Package () { ${numbers[*]} }"
		else
			echo "${numbers[0]%,}"
		fi
	else
		echo "\"${text//\"/\\\"}\""
	fi
}

# ssdt NUMBER UART-PATH NAME[=VALUE]...
ssdt() {
	local number=$1 uart=$2 property properties=
	shift 2

	for property; do
		[[ $property == *=* ]] || property+="=1"
		properties+="Package () { \"${property%%=*}\", $(asl_value "${property#*=}") }, "
	done
	cat <<END
DefinitionBlock ("", "SSDT", 2, "AVDISP", "DISPLAY$number", 1)
{
	External ($uart, DeviceObj)
	Scope ($uart) {
		Device (AVD$number) {
			Name (_HID, "PRP0001")
			Name (_UID, $number)
			Name (_CRS, ResourceTemplate () {
				UartSerialBusV2 (19200, DataBitsEight, StopBitsOne, 0, LittleEndian,
					ParityTypeNone, FlowControlNone, 16, 16, "${uart//\\/\\\\}")
			})
			Name (_DSD, Package () {
				ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
				Package () { $properties }
			})
		}
	}
}
END
}
