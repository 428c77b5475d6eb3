# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Writes the ACPI table that puts a display, or a chain, on one of QEMU's UARTs.

PROPERTIES_UUID='ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301")'
CHILDREN_UUID='ToUUID ("dbb8e3e6-5886-4ba6-8795-1319f52a966b")'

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
#
# Each reg=VALUE starts a child, display@VALUE, which has the properties after it.
ssdt() {
	local number=$1 uart=$2 property nodes=('') links='' children='' name i
	shift 2

	for property; do
		[[ $property == *=* ]] || property+="=1"
		if [[ $property == reg=* ]]; then
			printf -v name D%03X ${#nodes[@]}
			links+="Package () { \"display@${property#*=}\", \"$name\" }, "
			nodes+=('')
		fi
		nodes[-1]+="Package () { \"${property%%=*}\", $(asl_value "${property#*=}") }, "
	done
	for ((i = 1; i < ${#nodes[@]}; i++)); do
		printf -v name D%03X "$i"
		children+="Name ($name, Package () { $PROPERTIES_UUID, Package () { ${nodes[i]} } }) "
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
				$PROPERTIES_UUID, Package () { ${nodes[0]} },
				${links:+$CHILDREN_UUID, Package () { $links \}}
			})
			$children
		}
	}
}
END
}
