/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display in the kernel: an engine, its device, and the link that serves it.
 *
 * Locks nest in this order:
 *
 *	avdisp_registration_lock	making and removing helpers' displays (remote.h)
 *	avdisp_remotes_lock		the table of those displays (remote.h)
 *	range_files_lock		the NAME_range files that come and go (sysfs-controls.c)
 *	watch_lock			our calls that take the next lock (connector.c)
 *	the DRM class's lock		held by the driver core around its calls to connector.c
 *	connectors_lock			where each backlight device belongs (connector.c)
 *	backlights_lock			the backlight devices themselves (backlight.c)
 *	the backlight core's locks	held by that core around its calls to backlight.c
 *	the hwmon core's lock		likewise for hwmon.c, in newer kernels
 *	display->lock			the engine and the link; one for all displays on a UART
 *	labels_lock			the table of labels (display.c)
 *
 * Nobody waits for a display to answer while holding any of them.
 */
#ifndef AVDISP_DISPLAY_H
#define AVDISP_DISPLAY_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/timekeeping.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "engine/engine.h"
#include "families/registry.h"

#define AVDISP_TRANSPORT_MAX	31
#define AVDISP_TRANSPORT_SERDEV	"serdev"

struct avdisp_display;

/**
 * struct avdisp_link_ops - carries operations to a display, one at a time
 * @begin: takes an operation
 * @poll: does what is due for that operation, and ends it with avdisp_pump_reply().
 *	Until then, returns when to be called again.
 * @abort: drops that operation when the display is removed; may be NULL
 * @reply_ms: where the link keeps its reply time; NULL if a helper does the waiting
 *
 * They are called with the display's lock held, and must not wait.
 */
struct avdisp_link_ops {
	void (*begin)(struct avdisp_display *display, const struct avdisp_op *op);
	u64 (*poll)(struct avdisp_display *display);
	void (*abort)(struct avdisp_display *display);
	u32 *(*reply_ms)(struct avdisp_display *display);
};

/**
 * struct avdisp_config - what firmware or a helper says about a display
 * @model: its controls
 * @options: its owner's choices, for the engine
 * @transport: the link's name for itself; it means nothing to the driver
 * @label: its name, as UTF-8 without control characters; may be empty
 * @path: where it is attached, as the same kind of text
 * @chain_id: its number on a chain, or AVDISP_NO_ID if it has none or the link must find it
 */
struct avdisp_config {
	const struct avdisp_model *model;
	struct avdisp_options options;
	char transport[AVDISP_TRANSPORT_MAX + 1];
	char label[AVDISP_LABEL_MAX + 1];
	char path[AVDISP_PATH_MAX + 1];
	int chain_id;
};

/**
 * struct avdisp_backlight - a display's backlight device
 * @device: NULL if there is none; under backlights_lock
 * @work: shows the engine's state in @device
 * @blank: the control behind bl_power, or NULL
 * @shown: what @device has as its brightness and power
 * @level_settled: the level has been read since the last write that could affect it
 * @blank_settled: likewise for @blank
 * @changed_at_display: one of the two has changed without a write, and @work has yet to say so
 *
 * The display's lock guards the last four.
 */
struct avdisp_backlight {
	struct backlight_device *device;
	struct work_struct work;
	const struct avdisp_control *blank;
	struct backlight_properties shown;
	bool level_settled;
	bool blank_settled;
	bool changed_at_display;
};

enum avdisp_life {
	AVDISP_NEW,		/* takes writes, sends nothing yet */
	AVDISP_RUNNING,
	AVDISP_GONE,
};

/**
 * struct avdisp_display - one projector or monitor
 * @dev: avdispN; its last reference frees all this
 * @id: the N of avdispN
 * @config: its description, which never changes
 * @link_ops: its link
 * @link: the link's own state
 * @label_node: in the table of labels; under labels_lock
 * @hwmon: its hwmon device, or NULL
 * @own_lock: is @lock, unless the link has given one
 * @lock: guards the link's state, and the members from here to @waiters
 * @life: whether the link may be used
 * @busy: the link has an operation
 * @chain_id: that of @config, or the last that the link has found
 * @engine: what is wanted and what is known
 * @raw_answer: the answer to the last raw get
 * @has_raw_answer: that get has succeeded
 * @log_limit: keeps a failing display from flooding the log
 * @timer: queues @pump_work when the link or the engine has something due
 * @pump_work: runs avdisp_pump()
 * @waiters: readers and writers whose request the engine holds
 * @backlight: its backlight device
 * @connector_node: in connector.c's list of displays with a backlight
 * @connector: the DRM connector that it asks for; changing it takes connector.c's locks and @lock
 * @stand_in: goes between that connector and its backlight device, or is NULL
 * @range_files: the controls whose NAME_range was added later; under range_files_lock
 * @settings: the engine's state of each control
 */
struct avdisp_display {
	struct device dev;
	int id;
	struct avdisp_config config;
	const struct avdisp_link_ops *link_ops;
	void *link;
	struct hlist_node label_node;
	struct device *hwmon;

	struct mutex own_lock;
	struct mutex *lock;
	enum avdisp_life life;
	bool busy;
	int chain_id;
	struct avdisp_engine engine;
	char raw_answer[AVDISP_DECODED_TEXT_MAX + 1];
	bool has_raw_answer;
	struct ratelimit_state log_limit;
	struct hrtimer timer;
	struct work_struct pump_work;
	wait_queue_head_t waiters;

	struct avdisp_backlight backlight;
	struct list_head connector_node;
	char connector[AVDISP_CONNECTOR_MAX + 1];
	struct device *stand_in;
	DECLARE_BITMAP(range_files, AVDISP_CONTROLS_MAX);

	struct avdisp_setting settings[];
};

#define to_avdisp_display(device)	container_of(device, struct avdisp_display, dev)

/* This clock runs during suspend, so that held requests expire and lost replies time out. */
static inline u64 avdisp_now(void)
{
	return ktime_get_boottime_ns();
}

/* module.c */
extern struct workqueue_struct *avdisp_workqueue;

/* display.c: create, add, start; then remove, and put_device() */
int avdisp_class_init(void);
void avdisp_class_exit(void);
const char *avdisp_config_problem(const struct avdisp_config *config);
void *avdisp_find_link(const char *label, const struct avdisp_link_ops *link_ops);
struct avdisp_display *avdisp_display_create(struct device *parent,
					     const struct avdisp_config *config,
					     const struct avdisp_link_ops *link_ops, void *link,
					     struct mutex *shared_lock);
int avdisp_display_add(struct avdisp_display *display, const char *connector);
void avdisp_display_remove(struct avdisp_display *display);

/* pump.c */
void avdisp_pump_init(struct avdisp_display *display);
void avdisp_pump_start(struct avdisp_display *display);
void avdisp_pump_stop(struct avdisp_display *display);
/* The rest of pump.c needs the display's lock. */
void avdisp_pump(struct avdisp_display *display);
void avdisp_pump_at(struct avdisp_display *display, u64 time);
void avdisp_pump_reply(struct avdisp_display *display, const struct avdisp_reply *reply);
void avdisp_pump_event(struct avdisp_display *display, enum avdisp_event event);
int avdisp_pump_wait(struct avdisp_display *display, struct avdisp_request *request, int result);

/* announce.c */
void avdisp_announce(struct avdisp_display *display);
void avdisp_announce_id(struct avdisp_display *display, int chain_id);
void avdisp_announce_loss(struct avdisp_display *display);

/* sysfs.c */
extern const struct attribute_group *avdisp_display_groups[];
bool avdisp_is_one_string(const char *buf, size_t count);

/* sysfs-controls.c */
int avdisp_control_files_init(void);
void avdisp_control_files_exit(void);
const struct attribute_group **avdisp_control_groups(const struct avdisp_model *model);
void avdisp_control_notify(struct avdisp_display *display, const struct avdisp_control *control);
void avdisp_range_notify(struct avdisp_display *display, const struct avdisp_control *control);
int avdisp_set_ranges(struct avdisp_display *display, const char *text);

/* backlight.c */
void avdisp_backlight_init(struct avdisp_display *display);
int avdisp_backlight_place(struct avdisp_display *display, struct device *parent);
void avdisp_backlight_notify(struct avdisp_display *display);

/* connector.c */
int avdisp_connectors_init(void);
int avdisp_connector_add(struct avdisp_display *display, const char *name);
void avdisp_connector_remove(struct avdisp_display *display);
int avdisp_connector_set(struct avdisp_display *display, const char *name);
void avdisp_connectors_exit(void);

/* stand-in.c */
bool avdisp_is_stand_in(const struct device *dev);
bool avdisp_needs_stand_in(const struct device *connector);
struct device *avdisp_stand_in_create(struct avdisp_display *display, const struct device *connector,
				      int (*register_drm_device)(struct device *dev));
struct device *avdisp_stand_in_connector(struct device *dev);
int avdisp_stand_in_attach(struct device *dev, struct device *connector);
void avdisp_stand_in_detach(struct device *dev, struct avdisp_display *display);
int avdisp_stand_in_link(struct device *backlight);
void avdisp_stand_in_unlink(struct device *backlight);

/* hwmon.c */
#if IS_ENABLED(CONFIG_HWMON)
int avdisp_hwmon_add(struct avdisp_display *display);
void avdisp_hwmon_remove(struct avdisp_display *display);
#else
static inline int avdisp_hwmon_add(struct avdisp_display *display) { return 0; }
static inline void avdisp_hwmon_remove(struct avdisp_display *display) { }
#endif

/* netlink.c */
int avdisp_netlink_init(void);
void avdisp_netlink_exit(void);

/* serdev.c */
#if IS_ENABLED(CONFIG_SERIAL_DEV_BUS)
int avdisp_serdev_init(void);
void avdisp_serdev_exit(void);
#else
static inline int avdisp_serdev_init(void) { return 0; }
static inline void avdisp_serdev_exit(void) { }
#endif

#endif /* AVDISP_DISPLAY_H */
