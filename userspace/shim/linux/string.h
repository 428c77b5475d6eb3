/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/string.h>. */
#ifndef AVDISP_SHIM_STRING_H
#define AVDISP_SHIM_STRING_H

#include <string.h>
#include <strings.h>

#endif /* AVDISP_SHIM_STRING_H */
