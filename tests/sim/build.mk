# SPDX-License-Identifier: GPL-2.0-only

define sim-test
HOST_TESTS += sim-$1
sim-$1-srcs = tests/sim/$1.c tests/sim/rig.c $$(SIM_CORE_SRCS) $$(SIM_NET_SRCS)
sim-$1-pkgs = nettle
endef

$(foreach t,adapters chains displays faults network pace signage,$(eval $(call sim-test,$t)))

TESTS += sim-program
sim-program-run = tests/sim/program.sh
sim-program-needs = $(BUILD)/san/avdisp-sim
