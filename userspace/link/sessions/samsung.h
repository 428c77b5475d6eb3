/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISP_SAMSUNG_SESSION_H
#define AVDISP_SAMSUNG_SESSION_H

/* What a Samsung opens a connection with if it demands TLS */
#define SAMSUNG_TLS_GREETING	"MDCSTART<<TLS>>"

#endif /* AVDISP_SAMSUNG_SESSION_H */
