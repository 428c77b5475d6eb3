/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the supported kernels. Kbuild includes this file
 * ahead of all others, which are written for the newest kernel.
 */
#ifndef AVDISP_COMPAT_H
#define AVDISP_COMPAT_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/serdev.h>
#include <linux/version.h>

#define AVDISP_KERNEL_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 1000 + LINUX_VERSION_PATCHLEVEL < (major) * 1000 + (minor))

#if AVDISP_KERNEL_BEFORE(6, 1)
#error "avdisp needs Linux 6.1 or later"
#endif

/* hex_to_bin() has left <linux/kernel.h>. */
#if !AVDISP_KERNEL_BEFORE(6, 4)
#include <linux/hex.h>
#endif

/* serdev's receive_buf() has returned int, then ssize_t, then size_t. */
#define avdisp_receive_result	typeof(((struct serdev_device_ops *)NULL)->receive_buf(NULL, NULL, 0))

#if AVDISP_KERNEL_BEFORE(6, 2)
#define avdisp_uevent_device	struct device
#define avdisp_genl_ops		struct genl_ops
#else
#define avdisp_uevent_device	const struct device
#define avdisp_genl_ops		struct genl_split_ops
#endif

#if AVDISP_KERNEL_BEFORE(6, 4)
#define AVDISP_INTERFACE_ARGS(dev)	struct device *dev, struct class_interface *interface
#else
#define AVDISP_INTERFACE_ARGS(dev)	struct device *dev
#endif

#if AVDISP_KERNEL_BEFORE(6, 10)
#define controls_device		check_fb
#define avdisp_controls_result	int
#define avdisp_console		struct fb_info
#else
#define avdisp_controls_result	bool
#define avdisp_console		struct device
#endif

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON	0
#define BACKLIGHT_POWER_OFF	4
#endif

/* Used on every kernel that has hrtimer_init(), so that a backported hrtimer_setup() does no harm. */
#if AVDISP_KERNEL_BEFORE(6, 15)
static inline void avdisp_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup	avdisp_hrtimer_setup
#endif

#endif /* AVDISP_COMPAT_H */
