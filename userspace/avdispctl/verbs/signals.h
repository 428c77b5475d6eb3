/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AVDISPCTL_SIGNALS_H
#define AVDISPCTL_SIGNALS_H

#include <linux/kernel.h>

#define SIGNAL_COMPUTER	BIT(0)
#define SIGNAL_HDMI	BIT(1)
#define SIGNAL_MHL	BIT(2)
/* With SIGNAL_COMPUTER: that port takes it as component video, and not as RGB. */
#define SIGNAL_COMPONENT	BIT(3)

/**
 * struct video_mode - a signal that a display accepts; a width of 0 ends a list
 * @width: in pixels
 * @height: in lines
 * @interlaced: or progressive
 * @refresh: in tenths of a hertz
 * @line_rate: in tenths of a kilohertz
 * @ports: SIGNAL_*
 * @standard: or NULL
 * @name: or NULL
 */
struct video_mode {
	u16 width;
	u16 height;
	bool interlaced;
	u16 refresh;
	u16 line_rate;
	u8 ports;
	const char *standard;
	const char *name;
};

extern const struct video_mode maxell_modes[];

#endif /* AVDISPCTL_SIGNALS_H */
