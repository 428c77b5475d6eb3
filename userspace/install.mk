# SPDX-License-Identifier: GPL-2.0-only
#
# Installation and packages; see Documentation/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
SBINDIR ?= $(PREFIX)/sbin
LIBEXECDIR ?= $(PREFIX)/libexec
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system
NMDIR ?= $(PREFIX)/lib/NetworkManager
# The group that owns serial ports; some distributions call it uucp.
SERIAL_GROUP ?= dialout

PACKAGE_VERSION = $(shell sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)

# Each word is HOW:FILE:VARIABLE:PATH, and installs FILE as PATH below the
# directory in VARIABLE. The directories stay out of the list, as they may
# hold spaces. $(call into,HOW,FILES,VARIABLE,SUBDIRECTORY/)
into = $(foreach f,$2,$1:$f:$3:$4$(notdir $(f:.in=)))

INSTALLED = \
	$(call into,program,$(BUILD)/avdispctl $(BUILD)/avdisp-sim,BINDIR) \
	$(call into,program,$(BUILD)/avdispd,SBINDIR) \
	$(call into,program,$(BUILD)/avdisp-policy,LIBEXECDIR) \
	link:avdisp-policy:NMDIR:dispatcher.d/pre-down.d/avdisp \
	$(call into,template,udev/60-avdisp.rules.in,UDEVDIR,rules.d/) \
	$(call into,template,$(wildcard userspace/systemd/*.service.in),UNITDIR) \
	$(call into,template,$(wildcard userspace/prometheus/*.service userspace/prometheus/*.service.in \
		userspace/prometheus/*.timer),UNITDIR) \
	$(call into,data,$(wildcard userspace/prometheus/*.yml userspace/prometheus/*.yaml),DATADIR,avdisp/) \
	$(call into,data,userspace/config/displays.conf,DATADIR,avdisp/) \
	$(call into,data,$(DATA),DATADIR,avdisp/) \
	$(foreach f,$(wildcard userspace/avdispctl/*.bash), \
		data:$f:DATADIR:bash-completion/completions/avdispctl) \
	$(foreach n,1 5 8,$(call into,data,$(wildcard Documentation/man/*.$n),DATADIR,man/man$n/)) \
	$(call into,data,$(wildcard *.md),DATADIR,doc/avdisp/) \
	$(call into,data,$(wildcard Documentation/*.md),DATADIR,doc/avdisp/Documentation/) \
	$(call into,data,$(wildcard Documentation/ABI/testing/*),DATADIR,doc/avdisp/Documentation/ABI/testing/) \
	$(call into,data,$(wildcard Documentation/devicetree/bindings/display/*),DATADIR,doc/avdisp/Documentation/devicetree/bindings/display/)

field = $(word $2,$(subst :, ,$1))
destination = "$(DESTDIR)$($(call field,$1,3))/$(call field,$1,4)"

# $(call install-HOW,FILE,DESTINATION)
install-program = install -D -m 755 $1 $2
install-data = install -D -m 644 $1 $2
install-link = install -d "$$(dirname $2)" && ln -sf "$(LIBEXECDIR)/$1" $2
install-template = sed -e '/^@SANDBOX@$$/{r userspace/systemd/sandbox.conf' -e 'd}' \
	$(foreach v,BINDIR SBINDIR LIBEXECDIR SERIAL_GROUP,-e 's|@$v@|$($v)|g') \
	-e 's|@VERSION@|$(PACKAGE_VERSION)|g' $1 | install -D -m 644 /dev/stdin $2

define newline


endef

HELP += 'install: install the programs, rules, units and manuals; takes PREFIX and DESTDIR'
HELP += 'install-dkms: install the sources of the module for DKMS'
HELP += 'install-module: install the module for the running kernel, or for KDIR=...'
HELP += 'uninstall: remove what install put there; also uninstall-dkms, uninstall-module'
HELP += 'deb: build the Debian packages into build/'
.PHONY: install uninstall install-dkms uninstall-dkms install-module uninstall-module deb

install: all
	$(foreach i,$(INSTALLED),$(Q)$(call install-$(call field,$i,1),$(call field,$i,2),$(call \
		destination,$i))$(newline))
	$(if $(DESTDIR),,@echo 'Installed. To start it: systemctl enable --now avdispd avdisp-policy')

uninstall:
	$(Q)rm -f $(foreach i,$(INSTALLED),$(call destination,$i))
	$(Q)for d in avdisp doc/avdisp; do d="$(DESTDIR)$(DATADIR)/$$d"; \
		[ ! -d "$$d" ] || find "$$d" -type d -empty -delete; done

# DKMS looks in /usr/src whatever the prefix.
DKMS_SOURCE = $(DESTDIR)/usr/src/avdisp-$(PACKAGE_VERSION)

install-dkms:
	$(Q)for f in Kbuild $$(find driver -name '*.[ch]' ! -name '*.mod.c' -o -name Kbuild); do \
		install -D -m 644 $$f "$(DKMS_SOURCE)/$$f" || exit; done
	$(Q)$(call install-template,driver/dkms.conf.in,"$(DKMS_SOURCE)/dkms.conf")
	$(if $(DESTDIR),,dkms install avdisp/$(PACKAGE_VERSION))

uninstall-dkms:
	$(if $(DESTDIR),,-dkms remove avdisp/$(PACKAGE_VERSION) --all)
	$(Q)rm -rf "$(DKMS_SOURCE)"

install-module: modules
	+$(Q)$(MAKE) -C $(KDIR) M=$(BUILD)/kbuild INSTALL_MOD_PATH="$(DESTDIR)" \
		INSTALL_MOD_DIR=updates INSTALL_MOD_STRIP=1 modules_install
	$(if $(DESTDIR),,$(Q)depmod $(MODULE_RELEASE))

MODULE_RELEASE = $(shell cut -s -d'"' -f2 $(KDIR)/include/generated/utsrelease.h)

uninstall-module:
	$(Q)rm -f "$(DESTDIR)/lib/modules/$(MODULE_RELEASE)"/updates/avdisp.ko*
	$(if $(DESTDIR),,$(Q)depmod $(MODULE_RELEASE))

# dpkg-buildpackage writes into the tree and its parent, so it gets a copy.
deb:
	$(Q)rm -rf $(BUILD)/deb $(BUILD)/avdisp_*.deb $(BUILD)/avdisp-dkms_*.deb
	$(Q)mkdir -p $(BUILD)/deb/avdisp
	$(Q)cp -r COPYING Documentation Kbuild Makefile $(wildcard *.md) debian driver tests \
		udev userspace $(BUILD)/deb/avdisp
	$(Q)cd $(BUILD)/deb/avdisp && env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u BUILD \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean --check-builddeps
	$(Q)cp $(BUILD)/deb/avdisp_*.deb $(BUILD)/deb/avdisp-dkms_*.deb $(BUILD)/
