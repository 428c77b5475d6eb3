# SPDX-License-Identifier: GPL-2.0-only

TEST_PROGRAMS += bench-empty bench-stopwatch
bench-empty-srcs = tests/bench/empty.c
bench-stopwatch-srcs = tests/bench/stopwatch.c

BENCH_KERNEL = 6.12

HELP += 'bench: measure speed and size against the simulator; FIGURES=... measures some'
.PHONY: bench
bench:
	@tests/scripts/setup.sh check
	+@$(MAKE) -s tools musl $(BUILD)/tests/bench-empty $(BUILD)/tests/bench-stopwatch \
		$(call guest-needs,$(BENCH_KERNEL))
	@KERNEL=$(BENCH_KERNEL) tests/bench/run.sh $(FIGURES)
