/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints, in a tracing instance of the test's own. */
#ifndef KSELFTEST_TRACE_H
#define KSELFTEST_TRACE_H

#include "base.h"

/* @events are separated by spaces, each as "avdisp:*" or "power:cpu_idle". */
void trace_start(const char *events);
/* Returns the lines, with NULL after the last. Each is "SECONDS: EVENT: TEXT". */
const char **trace_stop(void);

#endif /* KSELFTEST_TRACE_H */
