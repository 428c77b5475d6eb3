# SPDX-License-Identifier: GPL-2.0-only
#
# Reads one or more TAP streams, one after another, and prints
# "PASSED FAILED SKIPPED [PROBLEM]". Indented subtests are not counted.

/^1\.\.[0-9]+/			{ plans++; planned += substr($1, 4) }
/^1\.\.0( |$)/			{ empty++ }
/^ok( |$)/ && /# *(SKIP|skip)/	{ skipped++; next }
/^ok( |$)/			{ passed++ }
/^not ok( |$)/			{ failed++ }
/^Bail out!/			{ problem = $0 }

END {
	ran = passed + failed + skipped
	if (!problem && !plans)
		problem = "no TAP plan"
	if (!problem && ran != planned)
		problem = "planned " planned " cases and ran " ran
	print passed + 0, failed + 0, skipped + empty, problem
}
