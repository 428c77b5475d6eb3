/* SPDX-License-Identifier: GPL-2.0-only */
/* A display, whether the kernel has it or it is only an address. */
#ifndef AVDISPCTL_DISPLAY_H
#define AVDISPCTL_DISPLAY_H

#include <poll.h>

#include "avdispctl/cli/control.h"
#include "avdispctl/command.h"
#include "engine/engine.h"
#include "resume.h"

#define INPUTS_NAME	"input_available"
/* The most descriptors that an open kernel display needs. An address needs one. */
#define KERNEL_DESCRIPTORS	(AVDISP_CACHED_MAX + 5)
/* Room for every control's name and range. */
#define LIST_SIZE	(AVDISP_CONTROLS_MAX * (AVDISP_NAME_MAX + sizeof("=-32768..-32767")))

/* What sysfs shows as link, power_state and last_error. */
struct display_state {
	enum avdisp_link_state link;
	enum avdisp_power power;
	char error[AVDISP_ERROR_SIZE];
};

/**
 * struct display_ops - a back end; it behaves as the files in sysfs do
 * @open: sends nothing
 * @close: undoes @open
 * @attribute: reads a file that is no control, such as "link" or "brightness_range",
 *	into at least VALUE_SIZE bytes
 * @state: reads link, power_state and last_error
 * @read: reads a control
 * @write: writes one; a setting may be pending afterwards
 * @raw: sends "OPERATION TYPE [VALUE]", and gives the answer to a get
 * @position: how far a level has come, without asking the display
 * @wait: returns at @until, or sooner when something may have changed
 *
 * Those that can fail return 0 or the negative errno of sysfs, and -ETIME at the
 * display's deadline. @read, @write, @raw and @wait may return -EINPROGRESS; see
 * resume.h. Each @value has VALUE_SIZE bytes.
 */
struct display_ops {
	int (*open)(struct display *display);
	void (*close)(struct display *display);
	int (*attribute)(struct display *display, const char *name, char *buf, size_t size);
	int (*state)(struct display *display, struct display_state *state);
	int (*read)(struct display *display, const struct avdisp_control *control, char *value);
	int (*write)(struct display *display, const struct avdisp_control *control,
		     const char *text);
	int (*raw)(struct display *display, const char *text, char *value);
	int (*position)(struct display *display, const struct avdisp_control *control, char *value);
	int (*wait)(struct display *display, u64 until);
};

extern const struct display_ops address_ops, kernel_ops;

/**
 * struct renewal - the state of a default timeout
 * @timeout: its length; 0 if the deadline is fixed
 * @checked_at: when the display was last looked at
 * @commands: how many it had been sent by then
 * @command_limit: from this many on, the deadline stays
 */
struct renewal {
	u64 timeout;
	u64 checked_at;
	u64 commands;
	u64 command_limit;
};

/**
 * struct display - one of the displays chosen
 * @output: its name, and its outcome
 * @command: the options
 * @ops: its back end
 * @model: NULL if it cannot be used
 * @location: its address, or its directory in sysfs; NULL if it stands for a model
 * @section: the settings of an address: its own options, or else the command's
 * @chain_length: how many of the displays chosen have this address; 0 if not counted
 * @has_result: the verb has ended, and address_resume() is winding down
 * @is_winding_down: that has had to wait
 * @is_reached: display_reach() has found it
 * @deadline: the end of --timeout; see deadline.c
 * @renewal: how the default timeout has been moved
 * @first_readings_by: until when display_read() waits, if the module has no "unread" file
 * @pause_ends: while display_pause() waits
 * @sleeper: its place in the loop; NULL if its calls block
 * @priv: the back end's, while it is open
 */
struct display {
	struct output output;
	const struct command *command;
	const struct display_ops *ops;
	const struct avdisp_model *model;
	char *location;
	const struct config_display *section;
	unsigned int chain_length;
	bool has_result;
	bool is_winding_down;
	bool is_reached;
	u64 deadline;
	struct renewal renewal;
	u64 first_readings_by;
	u64 pause_ends;
	struct sleeper *sleeper;
	void *priv;
};

static inline int display_state(struct display *display, struct display_state *state)
{
	return display->ops->state(display, state);
}

static inline bool display_state_is_on(const struct display_state *state)
{
	return state->link == AVDISP_LINK_UP && state->power == AVDISP_POWER_ON;
}

/* Only a kernel display holds settings after avdispctl has gone. */
static inline bool display_is_kernel(const struct display *display)
{
	return display->ops == &kernel_ops;
}

static inline bool display_state_is_lost(const struct display_state *state)
{
	return state->link == AVDISP_LINK_DOWN || state->link == AVDISP_LINK_AUTH_FAILED;
}

/* For an address, or a display that stands for a model. */
static inline const struct link_settings *display_link(const struct display *display)
{
	return display->section ? &display->section->link : &display->command->link;
}

static inline bool display_model_is_assumed(const struct display *display)
{
	return display->section && display->section->is_model_assumed;
}

/* Starts the deadline. A failure is reported. */
bool display_open(struct display *display);
/* Takes the @result of the verb's each(), and prints the lines and the error. */
void display_conclude(struct display *display, int result);
/* Does that, and closes @display. */
void display_close(struct display *display, int result);

/* These return 0 or an error for display_fail(). They may return -EINPROGRESS. */

/* Waits for a change, for a second at most, so that a progress line can count. */
int display_wait(struct display *display);
/* Waits until the display has been found once; -ENOLINK if it turns out to be absent. */
int display_reach(struct display *display);
/* Like the back end's, but gives the kernel time to read a value for the first time. */
int display_read(struct display *display, const struct avdisp_control *control, char *value);
/* Sends @operation, as "get", for the command @type. @answer is NULL unless it is a get. */
int display_send_raw(struct display *display, const char *operation, u16 type, char *answer);
/* The names of its inputs, between spaces. A display that can list them is asked. */
int display_inputs(struct display *display, char *value);

/* @value, or "" if there is no such attribute. */
const char *display_attribute(struct display *display, const char *name, char *value);
/* An attribute that is a number, or 0 if there is none. */
u64 display_count(struct display *display, const char *name);
bool display_is_pending(struct display *display, const struct avdisp_control *control);
/* Whether the last reading of @control was not heard, as opposed to refused. */
bool display_is_unanswered(struct display *display, const struct avdisp_control *control);
/* The range in force. */
struct avdisp_range display_range(struct display *display, const struct avdisp_control *control);
/* Whether nobody has stated the range, so that further readings may change it. */
bool display_range_is_guessed(struct display *display, const struct avdisp_control *control);
/* The reason in last_error, if that is about @name; otherwise NULL. */
const char *display_error_for(const struct display_state *state, const char *name);

/* Whether @error is about the whole display, so that trying other controls is pointless. */
bool display_is_beyond_use(struct display *display, int error);

/* address.c */

/* Fills in the link settings of a display that has an address. */
void address_link_settings(const struct display *display, struct link_settings *settings);
/* For a verb that asks through a link of its own. In between, the display's is not to be used. */
void address_drop_link(struct display *display);
void address_make_link(struct display *display);
/* Returns 0 once no read, write or raw command is with the engine, and -EINPROGRESS until then. */
int address_finish_request(struct display *display);
/*
 * Goes on with @verb, and then gives the display what it is still owed, such as a pause.
 * Returns -EINPROGRESS, or a result for display_close().
 */
int address_resume(struct display *display, const struct verb *verb, void *state);
/* Whether the display answers nothing, and may yet obey the power-on that it is sent. */
bool address_is_waking(const struct display *display);

/* addresses.c */

/* The addresses chosen so far, in tsearch(3) trees; starts as zeroes. */
struct address_list {
	void *lines;
	void *units;
};

/* Adds the display at "ADDRESS[,KEY=VALUE]...". @origin is "FILE:LINE: " or empty. */
void addresses_add(struct address_list *list, struct command *command, const char *origin,
		   const char *text);
/* Tells each display of its chain, and frees @list. */
void addresses_finish(struct address_list *list);

/* kernel.c */

/* Forgets what is held for the controls in @names, between spaces, or for "all". */
int kernel_cancel(struct display *display, const char *names);
/* Whether the display's directory is on a file system that is mounted read-only. */
bool kernel_is_read_only(const struct display *display);

/* loop.c */

/* Runs @verb on the displays at addresses, with @room of them open at a time. */
void loop_run(struct command *command, const struct verb *verb, unsigned int room);
/* Waits until @until, or until @link is due if that is not NULL. May end early. */
int display_sleep(struct display *display, const struct link *link, u64 until);
/* Sends nothing for @duration. Both return 0 or -EINPROGRESS. */
int display_pause(struct display *display, u64 duration);
/* Like ppoll(), with a time on the clock. */
int poll_until(struct pollfd *fds, unsigned int count, u64 until);

/* deadline.c */

void deadline_start(struct display *display);
/* Renews a default timeout first, if the display is working. */
bool display_is_late(struct display *display);

/* failure.c */

/* Why the link is not up, and what to try. Returns @text, of VALUE_SIZE bytes. */
const char *display_explain_link(struct display *display, const struct display_state *state,
				 char *text);
/*
 * Reports @error with its cause and what to try, and returns 0. @name is a control's, or NULL.
 * An @error of 0 or -EINPROGRESS is no failure, and is returned as it is.
 */
int display_fail(struct display *display, const char *name, int error);

/* values.c */

/* How far values_collect() has come. Once @error is set, the display is away and is not asked. */
struct collection {
	struct once begun;
	unsigned int next;
	int error;
};

/* Adds to the output's values. @text is NULL if it is not known. */
void values_add_attribute(struct display *display, const char *name, const char *text);
/* Returns 0 with @value, -EINPROGRESS, or another error, which may go into @collection. */
int values_read(struct display *display, struct collection *collection,
		const struct avdisp_control *control, char *value);
/*
 * Puts the attributes and the @wanted controls into the output's values, with null for what is
 * not known. Returns 0, -EINPROGRESS, or an error if the display is away.
 */
int values_collect(struct display *display, struct collection *collection,
		   control_filter_fn *wanted);

#endif /* AVDISPCTL_DISPLAY_H */
