# SPDX-License-Identifier: GPL-2.0-only
#
# The links and the configuration.

# $(call link-test,NAME,MORE SOURCES,MORE PACKAGES,FOLDER/)
define link-test
HOST_TESTS += link-$1
link-$1-srcs = tests/link/$4$1.c $2 $$(LINK_SRCS) $$(CORE_SRCS)
link-$1-pkgs = nettle $3
link-$1-libs = -pthread
endef

$(eval $(call link-test,address))
$(eval $(call link-test,config,$$(CONFIG_SRCS) $$(COMMON_SRCS)))
$(foreach t,framed oddities plain serial-server tty,$(eval $(call link-test,$t,tests/link/rig.c)))
$(foreach t,pjlink pjlink-login, \
	$(eval $(call link-test,$t,tests/link/rig.c tests/link/pjlink-peer.c)))
$(foreach t,search simulated,$(eval $(call link-test,$t,tests/link/simulator.c)))
$(eval $(call link-test,pace,tests/link/rig.c tests/link/bridge.c \
	$$(SIM_CORE_SRCS) $$(SIM_NET_SRCS)))
$(foreach t,chains families wol,$(eval $(call link-test,$t,tests/link/signage/site.c \
	$$(SIM_CORE_SRCS) $$(SIM_NET_SRCS),,signage/)))
link-search-needs = $(BUILD)/avdisp-sim
link-simulated-needs = $(BUILD)/avdisp-sim

TESTS += link-broadcast
link-broadcast-run = $(GUEST) --no-module --file $(BUILD)/avdispctl $(GUEST_BASH) \
	tests/link/broadcast.sh
link-broadcast-needs = $(BUILD)/avdisp-sim $(BUILD)/avdispctl
