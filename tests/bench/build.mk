# SPDX-License-Identifier: GPL-2.0-only

TEST_PROGRAMS += bench-empty bench-line bench-stopwatch
bench-empty-srcs = tests/bench/empty.c
bench-line-srcs = tests/bench/line.c $(LINK_SRCS) $(CORE_SRCS)
bench-line-pkgs = nettle
bench-line-libs = -pthread
bench-stopwatch-srcs = tests/bench/stopwatch.c

BENCH_KERNEL = 6.12

HELP += 'bench: measure speed and size against the simulator; FIGURES=... measures some'
.PHONY: bench
bench:
	@tests/scripts/setup.sh check
	+@$(MAKE) -s tools musl $(addprefix $(BUILD)/tests/bench-,empty line stopwatch) \
		$(call guest-needs,$(BENCH_KERNEL))
	@KERNEL=$(BENCH_KERNEL) tests/bench/run.sh $(FIGURES)
