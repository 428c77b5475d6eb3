// SPDX-License-Identifier: GPL-2.0-only
/*
 * The three tables of the MP-TW4011's manual, in one, and the component signals
 * that it lists under the pins of COMPUTER IN.
 */
#include "signals.h"

#define PC	(SIGNAL_COMPUTER | SIGNAL_HDMI)
#define TV	(SIGNAL_HDMI | SIGNAL_MHL | SIGNAL_COMPUTER | SIGNAL_COMPONENT)

const struct video_mode maxell_modes[] = {
	{ 720, 400, false, 850, 379, PC, "VESA", "TEXT" },
	{ 640, 480, false, 599, 315, PC | SIGNAL_MHL, "VESA", "VGA" },
	{ 640, 480, false, 728, 379, PC, "VESA", "VGA" },
	{ 640, 480, false, 750, 375, PC, "VESA", "VGA" },
	{ 640, 480, false, 850, 433, PC, "VESA", "VGA" },
	{ 800, 600, false, 563, 352, PC, "VESA", "SVGA" },
	{ 800, 600, false, 603, 379, PC, "VESA", "SVGA" },
	{ 800, 600, false, 722, 481, PC, "VESA", "SVGA" },
	{ 800, 600, false, 750, 469, PC, "VESA", "SVGA" },
	{ 800, 600, false, 851, 537, PC, "VESA", "SVGA" },
	{ 832, 624, false, 745, 497, PC, NULL, "Mac 16\"" },
	{ 1024, 768, false, 600, 484, PC, "VESA", "XGA" },
	{ 1024, 768, false, 701, 565, PC, "VESA", "XGA" },
	{ 1024, 768, false, 750, 600, PC, "VESA", "XGA" },
	{ 1024, 768, false, 850, 687, PC, "VESA", "XGA" },
	{ 1152, 864, false, 750, 675, PC, "VESA", NULL },
	{ 1280, 768, false, 600, 477, PC, "VESA", "W-XGA" },
	{ 1280, 800, false, 600, 497, PC, "VESA", NULL },
	{ 1280, 1024, false, 600, 640, PC, "VESA", "SXGA" },
	{ 1280, 1024, false, 750, 800, PC, "VESA", "SXGA" },
	{ 1280, 1024, false, 850, 911, PC, "VESA", "SXGA" },
	{ 1366, 768, false, 598, 477, PC, "VESA", "WXGA" },
	{ 1440, 900, false, 599, 559, PC, "VESA", "WXGA+" },
	{ 1600, 900, false, 600, 600, PC, "VESA", "WXGA++" },
	{ 1680, 1050, false, 600, 653, PC, "VESA", "WSXGA+" },
	{ 1600, 1200, false, 600, 750, PC, "VESA", "UXGA" },
	{ 1920, 1080, false, 600, 675, SIGNAL_COMPUTER, "VESA", "Full HD" },
	{ 720, 480, true, 600, 157, TV, "CEA", "480i" },
	{ 720, 576, true, 500, 156, TV, "CEA", "576i" },
	{ 720, 480, false, 600, 315, TV, "CEA", "480p" },
	{ 720, 576, false, 500, 313, TV, "CEA", "576p" },
	{ 1280, 720, false, 500, 375, TV, "CEA", "720p" },
	{ 1280, 720, false, 600, 450, TV, "CEA", "720p" },
	{ 1920, 1080, true, 500, 281, TV, "CEA", "1080i" },
	{ 1920, 1080, true, 600, 338, TV, "CEA", "1080i" },
	{ 1920, 1080, false, 500, 563, TV, "CEA", "1080p" },
	{ 1920, 1080, false, 600, 675, TV, "CEA", "1080p" },
	{ }
};
