/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/math64.h>. */
#ifndef AVDISP_SHIM_MATH64_H
#define AVDISP_SHIM_MATH64_H

#include <linux/types.h>

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

#endif /* AVDISP_SHIM_MATH64_H */
