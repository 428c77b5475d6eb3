# SPDX-License-Identifier: GPL-2.0-only
#
# The engine and the port, alone or against the simulator's library on a virtual clock.

UNIT_ALONE = line maxell options text values
UNIT_SEEDED = properties properties-units properties-writers
UNIT_WITH_RIG = actions crowd pace planar polling power power-on-at-boot ramps scales settings \
	writers $(UNIT_SEEDED)

HOST_TESTS += $(addprefix unit-,$(UNIT_ALONE) $(UNIT_WITH_RIG))
$(foreach t,$(UNIT_ALONE) $(UNIT_WITH_RIG),$(eval unit-$t-srcs = tests/unit/$t.c $$(CORE_SRCS)))
$(foreach t,$(UNIT_WITH_RIG),$(eval unit-$t-srcs += tests/unit/rig.c $$(SIM_CORE_SRCS)))
$(foreach t,$(UNIT_SEEDED),$(eval unit-$t-srcs += tests/unit/seeded.c))

TEST_PROGRAMS += controls-table
controls-table-srcs = tests/unit/controls-table.c $(CORE_SRCS)

TESTS += unit-controls-page
unit-controls-page-run = tests/unit/controls-page.sh
unit-controls-page-needs = $(BUILD)/tests/controls-table

HELP += 'docs: write Documentation/controls.md from the model tables'
.PHONY: docs
docs: $(BUILD)/tests/controls-table
	$(Q)$< >Documentation/controls.md
