# SPDX-License-Identifier: GPL-2.0-only

DEMO = $(GUEST) --kernel 6.1 --serdev maxell-mp-tw4011 --property label=lobby --set warmup=5s

HELP += 'demo: drive a simulated projector from a real kernel under QEMU'
.PHONY: demo
demo:
	@tests/scripts/setup.sh demo
	+@$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) $(call guest-needs,6.1)
	@echo "Booting Linux under QEMU, with a simulated projector on its second UART."
	@if [ -t 0 ] && [ -t 1 ]; then \
		$(DEMO) --interactive tests/demo/tour.sh --shell; \
	else \
		$(DEMO) --plain tests/demo/tour.sh; \
	fi

TESTS += demo-tour
demo-tour-run = tests/scripts/runner/as-test.sh 'the demo runs to its end' \
	$(DEMO) --plain tests/demo/tour.sh
demo-tour-needs = $(call guest-needs,6.1)
