# SPDX-License-Identifier: GPL-2.0-only
#
# The build outside a kernel tree. It leaves avdisp.ko here, and not in driver/.

override CONFIG_AVDISP := m

include $(src)/driver/Kbuild

avdisp-y := $(addprefix driver/,$(avdisp-y))
