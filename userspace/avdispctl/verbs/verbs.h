/* SPDX-License-Identifier: GPL-2.0-only */
/* The verbs, for the list in verbs.c. Each is defined in a file of its own. */
#ifndef AVDISPCTL_VERBS_H
#define AVDISPCTL_VERBS_H

#include "avdispctl/command.h"

extern const struct verb verb_controls, verb_discover, verb_do, verb_dump, verb_get, verb_list;
extern const struct verb verb_metrics, verb_raw, verb_restore, verb_set, verb_signals;
extern const struct verb verb_probe, verb_status, verb_watch;
extern const struct verb verb_calibrate, verb_cancel, verb_doctor, verb_overlay, verb_report;

#endif /* AVDISPCTL_VERBS_H */
