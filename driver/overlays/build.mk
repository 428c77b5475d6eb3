# SPDX-License-Identifier: GPL-2.0-only

DTC ?= dtc
DATA += $(BUILD)/avdisp.dtbo

# dtc takes the parameters for the standard properties of the same names.
$(BUILD)/avdisp.dtbo: driver/overlays/avdisp.dts
	$(call say,DTC,$@)
	@mkdir -p $(@D)
	$(Q)$(DTC) -@ -Wno-model_is_string -Wno-label_is_string -I dts -O dtb -o $@ $<
