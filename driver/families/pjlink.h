/* SPDX-License-Identifier: GPL-2.0-only */
/* PJLink's inputs, for the helper that speaks the protocol. Their codes are AVDISP_TERMINAL(). */
#ifndef AVDISP_PJLINK_H
#define AVDISP_PJLINK_H

#include "family.h"

#define AVDISP_PJLINK_PORT	4352
#define AVDISP_TERMINAL_KINDS	6
#define AVDISP_TERMINAL_NUMBERS	35

extern const struct avdisp_syntax avdisp_pjlink_inputs;

/* Returns the code for the two characters on the wire, or -EINVAL. */
int avdisp_pjlink_input_from_wire(const char *code);

#endif /* AVDISP_PJLINK_H */
