# SPDX-License-Identifier: GPL-2.0-only

SIM_TABLES := $(BUILD)/generated/sim-tables.c

# The displays and their serial lines, without I/O: #include "sim/sim.h".
SIM_CORE_SRCS := $(SIM_TABLES) $(wildcard $(addprefix userspace/sim/,*.c line/*.c families/*.c))
# Their network protocols, which need Nettle.
SIM_NET_SRCS := $(wildcard userspace/sim/network/*.c)

# The directory is listed so that a table that is renamed or removed counts too.
$(SIM_TABLES): userspace/sim/table.awk userspace/sim/tables $(wildcard userspace/sim/tables/*)
	$(call say,GEN,$@)
	@mkdir -p $(@D)
	$(Q)LC_ALL=C awk -f $< $(sort $(filter %.tsv,$^)) >$@

PROGRAMS += avdisp-sim
avdisp-sim-srcs = $(SIM_CORE_SRCS) $(SIM_NET_SRCS) $(wildcard userspace/sim/program/*.c)
avdisp-sim-pkgs = nettle
