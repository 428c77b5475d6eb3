# SPDX-License-Identifier: GPL-2.0-only

SIM_TABLES := $(BUILD)/generated/sim-maxell.c $(BUILD)/generated/sim-planar.c

# The displays and their serial lines, without I/O: #include "sim/sim.h".
SIM_CORE_SRCS := $(SIM_TABLES) $(wildcard $(addprefix userspace/sim/,*.c line/*.c families/*.c))
# Their network protocols, which need Nettle.
SIM_NET_SRCS := $(wildcard userspace/sim/network/*.c)

$(BUILD)/generated/sim-maxell.c: userspace/sim/tables/maxell-mp-tw4011.tsv
$(BUILD)/generated/sim-planar.c: userspace/sim/tables/planar-pt3285pw.tsv
$(SIM_TABLES): $(BUILD)/generated/sim-%.c: userspace/sim/table.awk
	$(call say,GEN,$@)
	@mkdir -p $(@D)
	$(Q)LC_ALL=C awk -v family=$* -f $< $(filter %.tsv,$^) >$@

PROGRAMS += avdisp-sim
avdisp-sim-srcs = $(SIM_CORE_SRCS) $(SIM_NET_SRCS) $(wildcard userspace/sim/program/*.c)
avdisp-sim-pkgs = nettle
