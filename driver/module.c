// SPDX-License-Identifier: GPL-2.0-only
/* Projectors and signage monitors as devices. Start reading at display.h. */
#include <linux/module.h>

#include "display.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

struct workqueue_struct *avdisp_workqueue;

static int __init avdisp_init(void)
{
	int error;

	/*
	 * The queue freezes, so that no command starts on the way into suspend. It has
	 * high priority because any delay adds to the gap between two commands.
	 */
	avdisp_workqueue = alloc_workqueue("avdisp", WQ_FREEZABLE | WQ_UNBOUND | WQ_HIGHPRI, 0);
	if (!avdisp_workqueue)
		return -ENOMEM;

	error = avdisp_control_files_init();
	if (error)
		goto destroy_workqueue;
	error = avdisp_class_init();
	if (error)
		goto free_files;
	error = avdisp_connectors_init();
	if (error)
		goto unregister_class;
	error = avdisp_serdev_init();
	if (error)
		goto exit_connectors;
	error = avdisp_netlink_init();
	if (error)
		goto unregister_serdev;
	return 0;

unregister_serdev:
	avdisp_serdev_exit();
exit_connectors:
	avdisp_connectors_exit();
unregister_class:
	avdisp_class_exit();
free_files:
	avdisp_control_files_exit();
destroy_workqueue:
	destroy_workqueue(avdisp_workqueue);
	return error;
}

/* Built in, this has to follow DRM's initcall wherever the folder is in the link order. */
device_initcall_sync(avdisp_init);

static void __exit avdisp_exit(void)
{
	avdisp_netlink_exit();
	avdisp_serdev_exit();
	avdisp_connectors_exit();
	avdisp_class_exit();
	avdisp_control_files_exit();
	destroy_workqueue(avdisp_workqueue);
}
module_exit(avdisp_exit);

MODULE_DESCRIPTION("Projectors and signage monitors on a serial line or a network");
MODULE_LICENSE("GPL");
