/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/bits.h>. */
#ifndef AVDISP_SHIM_BITS_H
#define AVDISP_SHIM_BITS_H

#define BIT(n)		(1UL << (n))
#define BIT_ULL(n)	(1ULL << (n))

#endif /* AVDISP_SHIM_BITS_H */
