/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/ctype.h>. */
#ifndef AVDISP_SHIM_CTYPE_H
#define AVDISP_SHIM_CTYPE_H

#include <ctype.h>

#endif /* AVDISP_SHIM_CTYPE_H */
