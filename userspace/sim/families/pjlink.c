// SPDX-License-Identifier: GPL-2.0-only
/*
 * Another maker's PJLink projector. The protocol is in network/, because other
 * models speak it too. This one borrows the Maxell's controls, and its frames
 * for the other ports.
 */
#include "family.h"

const struct sim_model sim_pjlink_models[] = {
	{ "pjlink", &sim_maxell, "maxell-mp-tw4011", .pjlink =
	  "INF1=Example INF2=PJ-1000 SVER=1.0 RLMP=LAMP-1000 RFIL=FILTER-1000 RRES=1920x1200" },
	{ }
};
