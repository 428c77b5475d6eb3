# SPDX-License-Identifier: GPL-2.0-only
#
# What holds for every family, and for the seam between them and the rest.

HOST_TESTS += families-conformance
families-conformance-srcs = tests/families/conformance.c tests/families/vectors.c \
	tests/link/rig.c tests/link/bridge.c $(LINK_SRCS) $(CORE_SRCS) $(SIM_CORE_SRCS) $(SIM_NET_SRCS)
families-conformance-pkgs = nettle
families-conformance-libs = -pthread

HOST_TESTS += families-chain
families-chain-srcs = tests/families/chain.c tests/families/made-up.c $(CORE_SRCS)

# Each make's quirks, and what the makes share, on a virtual clock
FAMILY_TESTS = hitachi lg nec philips samsung signage signage-properties

HOST_TESTS += $(addprefix families-,$(FAMILY_TESTS))
$(foreach t,$(FAMILY_TESTS),$(eval families-$t-srcs = tests/families/$t.c tests/unit/rig.c \
	$$(CORE_SRCS) $$(SIM_CORE_SRCS)))
families-signage-properties-srcs += tests/unit/seeded.c

HOST_TESTS += families-wall
families-wall-srcs = tests/families/wall.c tests/families/wall-rig.c tests/unit/seeded.c \
	tests/unit/rig.c $(CORE_SRCS) $(SIM_CORE_SRCS)

TEST_SCRIPTS += tests/families/layers.sh
families-layers-needs = $(BUILD)/avdisp.dtbo
