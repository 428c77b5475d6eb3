# SPDX-License-Identifier: GPL-2.0-only
#
# The links and the configuration, on the host.

# $(call link-test,NAME,MORE SOURCES,MORE PACKAGES)
define link-test
HOST_TESTS += link-$1
link-$1-srcs = tests/link/$1.c $2 $$(LINK_SRCS) $$(CORE_SRCS)
link-$1-pkgs = nettle $3
link-$1-libs = -pthread
endef

$(foreach t,framed pjlink tty,$(eval $(call link-test,$t,tests/link/rig.c)))
