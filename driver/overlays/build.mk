# SPDX-License-Identifier: GPL-2.0-only

DTC ?= dtc
DATA += $(BUILD)/avdisp.dtbo

FAMILY_SRCS = $(sort $(wildcard driver/families/*.c driver/families/*/*.c))

# The models come from their MODEL() lines, as a cross build cannot run a program to ask.
$(BUILD)/generated/avdisp.dts: driver/overlays/avdisp.dts.in $(FAMILY_SRCS)
	$(call say,GEN,$@)
	@mkdir -p $(@D)
	$(Q)models=$$(sed -n "s/.*MODEL(\"\([^\"]*\)\", \"[^\"]*\", \"\([^\"]*\)\".*/\1='\2'/p" \
		$(FAMILY_SRCS) | paste -sd,) && sed "s/@MODELS@/$$models/" $< >$@

# dtc takes the parameters for the standard properties of the same names, and a
# dormant fragment for a device.
$(BUILD)/avdisp.dtbo: $(BUILD)/generated/avdisp.dts
	$(call say,DTC,$@)
	$(Q)$(DTC) -@ -Wno-model_is_string -Wno-label_is_string -Wno-unit_address_vs_reg \
		-I dts -O dtb -o $@ $<
