/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_VERSION_H
#define AVDISP_VERSION_H

/* The same as in debian/changelog. */
#define AVDISP_VERSION	"0.1.0"

#endif /* AVDISP_VERSION_H */
