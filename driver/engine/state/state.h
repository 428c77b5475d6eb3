/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The engine's state: what is wanted of a display, and what it has reported.
 * The files in this folder record it and answer questions about it. What to do
 * about it is decided in the folder above, which they never call.
 */
#ifndef AVDISP_STATE_H
#define AVDISP_STATE_H

#include <linux/list.h>

#include "families/family.h"
#include "lib/options.h"
#include "lib/value.h"

#define AVDISP_HOLD_SECONDS_DEFAULT	300
#define AVDISP_POLL_SECONDS_DEFAULT	5
#define AVDISP_POLL_SECONDS_MAX		86400
#define AVDISP_ERROR_SIZE		112
#define AVDISP_CACHED_MAX		12

enum avdisp_link_state {
	AVDISP_LINK_UNKNOWN,
	AVDISP_LINK_UP,
	AVDISP_LINK_DOWN,
	AVDISP_LINK_AUTH_FAILED,
	AVDISP_LINK_WRITE_ONLY,
};

#define AVDISP_CHANGED_VALUE	BIT(0)	/* see &avdisp_setting.changed */
#define AVDISP_CHANGED_LINK	BIT(1)
#define AVDISP_CHANGED_PENDING	BIT(2)
#define AVDISP_CHANGED_ERROR	BIT(3)
#define AVDISP_CHANGED_RANGE	BIT(4)	/* see &avdisp_setting.range_changed */

/* In last_error, between a value and the range in force */
#define AVDISP_OUTSIDE_RANGE	"is outside the range"

enum avdisp_wish_stage {
	AVDISP_WISH_NONE,
	AVDISP_WISH_SEND,	/* a command is next */
	AVDISP_WISH_READ,	/* a reading is next */
};

/* A stop counts once the level has stepped back from it, and has stopped there again. */
enum avdisp_stop_check {
	AVDISP_STOP_UNCHECKED,
	AVDISP_STOP_LEAVING,
	AVDISP_STOP_RETURNING,
};

/**
 * struct avdisp_goal - what was written to a level
 * @base: an absolute value or a fraction
 * @steps: added to it
 * @percent: of the range, added to it
 * @percent_writes: how many writes made up @percent, those downwards counting -1
 * @steps_after_reset: the part of the steps that was written after NAME_reset
 * @counts_from_reading: @base was not written; it is where the level stood
 * @needs_reading: where it stood is not known yet
 * @follows_reset: @steps_after_reset is valid, and that reset is still to come
 */
struct avdisp_goal {
	struct avdisp_value base;
	s32 steps;
	s8 percent;
	s8 percent_writes;
	s16 steps_after_reset;
	bool counts_from_reading:1;
	bool needs_reading:1;
	bool follows_reset:1;
};

/**
 * struct avdisp_wish - a value that was written and is not yet in force
 * @node: in &avdisp_engine.wishes, unless it is for power
 * @due: not before this time
 * @value: the target; a toggle or steps become absolute at the first reading
 * @goal: for a level, what @value is worked out from
 * @serial: the place of the last write to it among all writes
 * @origin: where the current run of steps began, or the value that began a trial
 * @nearest: the least distance from the target that has been read so far
 * @start: where the level stood before it moved
 * @stop: where it has stopped, while @stop_check is under way
 * @stop_check: an &enum avdisp_stop_check
 * @stop_checks: how many of those have begun
 * @refused_readings: how often the display would not give the level before it was set
 * @stage: what happens next
 * @last_status: the &enum avdisp_status of the last failure, or of the last step
 * @failures: the weight of the failures since the last progress
 * @steps_left: before the next reading
 * @is_urgent: written while the display was ready, so it may overtake a ramp
 * @steps_only: nothing but "up" and "down" was written, which is dropped rather than held
 * @interrupted: a writer has stopped waiting for it, and would still be waiting
 * @asked_again: the display has refused to read it back once
 * @unacknowledged: its last set got no clear answer
 * @sent: a ramp has stepped, or power was acknowledged, and no reading has followed
 * @skips_check: power-on is sent once without a check of power ahead of it
 * @zeroing: the ramp's last command was the short cut to 0
 * @no_short_cut: the short cut was tried and did nothing
 * @has_moved: a ramp has stepped, and @start is valid
 * @is_testing_scale: it is on its way to a level that tells two scales apart
 * @has_tested_scale: @is_testing_scale has been set
 * @stopped_upwards: it was going up at @stop
 */
struct avdisp_wish {
	struct list_head node;
	u64 due;
	struct avdisp_value value;
	struct avdisp_goal goal;
	u32 serial;
	s32 origin;
	u32 nearest;
	s16 start;
	s16 stop;
	u8 stop_check;
	u8 stop_checks;
	u8 refused_readings;
	u8 stage;
	u8 last_status;
	u8 failures;
	u8 steps_left;
	bool is_urgent:1;
	bool steps_only:1;
	bool interrupted:1;
	bool asked_again:1;
	bool unacknowledged:1;
	bool sent:1;
	bool skips_check:1;
	bool zeroing:1;
	bool no_short_cut:1;
	bool has_moved:1;
	bool is_testing_scale:1;
	bool has_tested_scale:1;
	bool stopped_upwards:1;
};

/**
 * struct avdisp_evidence - what a display has shown of a level's scale
 * @readings: the lowest and the highest
 * @reported_max: the top of the range, if the display has given it; otherwise 0
 * @has_readings: @readings is valid
 * @stops_at_min: the level would not go below the lowest
 * @stops_at_max: it would not go above the highest
 */
struct avdisp_evidence {
	struct avdisp_range readings;
	s16 reported_max;
	bool has_readings:1;
	bool stops_at_min:1;
	bool stops_at_max:1;
};

/**
 * struct avdisp_setting - the state of one control
 * @wish: what is wanted of it
 * @value: what the display last reported
 * @expected: what it should answer next, going by readings and acknowledgements
 * @stated: the range that the user has given for it, if any
 * @evidence: for a level with scales
 * @parts: for a value that takes several gets
 * @questions: how often it has been asked without a conclusion
 * @misses: how many readings in a row have failed, up to a limit
 * @known: @value is valid
 * @has_expected: @expected is valid
 * @stale: polling should read it
 * @stale_after_write: a write may have changed it, and the writer waits until it has been read
 * @unsupported: the display has said that it cannot be read
 * @unanswered: its last reading got no answer, as opposed to a refusal
 * @read_in_this_state: a reading has ended since power_state last changed
 * @changed: its file reads differently; the engine's user clears this
 * @range_changed: likewise for its range
 */
struct avdisp_setting {
	struct avdisp_wish wish;
	s32 value;
	s32 expected;
	struct avdisp_range stated;
	struct avdisp_evidence evidence;
	struct avdisp_parts parts;
	u8 questions;
	u8 misses;
	bool known:1;
	bool has_expected:1;
	bool stale:1;
	bool stale_after_write:1;
	bool unsupported:1;
	bool unanswered:1;
	bool read_in_this_state:1;
	bool changed:1;
	bool range_changed:1;
};

enum avdisp_request_kind {
	AVDISP_REQUEST_READ,
	AVDISP_REQUEST_WISH,	/* waits for the display's answer to a setting */
	AVDISP_REQUEST_COMMAND,	/* an action, blind steps or a raw command */
	AVDISP_REQUEST_SETTLE,	/* done; waits for its side effects to be read */
};

/**
 * struct avdisp_request - a reader or a writer that is waiting
 * @result: -EINPROGRESS while the engine holds it, then 0 or an error
 * @unsent: it is a command, and no part of it has gone out
 * @node: in &avdisp_engine.requests
 * @kind: what it waits for
 * @control: NULL for a raw command
 * @buf: where a read, or the answer to a raw get, goes
 * @size: the size of @buf
 * @op: the command to send
 * @serial: its place among all writes
 * @repeats: how often to send it
 * @failures: how often the display has turned it away
 * @last_status: how its last operation ended
 *
 * The caller provides the memory, and reads only the first two members.
 */
struct avdisp_request {
	int result;
	bool unsent;

	struct list_head node;
	enum avdisp_request_kind kind;
	const struct avdisp_control *control;
	char *buf;
	size_t size;
	struct avdisp_op op;
	u32 serial;
	unsigned int repeats;
	unsigned int failures;
	enum avdisp_status last_status;
};

enum avdisp_job_kind {
	AVDISP_JOB_NONE,
	AVDISP_JOB_READING,
	AVDISP_JOB_READY_CHECK,
	AVDISP_JOB_POWER,
	AVDISP_JOB_WAKE,	/* power-on, to a display that answers nothing */
	AVDISP_JOB_SET,
	AVDISP_JOB_RAMP,
	AVDISP_JOB_COMMAND,
};

/**
 * struct avdisp_job - the operation in flight
 * @kind: who takes its reply
 * @op: what was sent
 * @control: what for; NULL for a raw command
 * @request: the command's writer, unless that has given up
 * @number: the value being set
 * @serial: the command's place among all writes
 * @superseded: a newer value has been written since
 * @for_reader: it was a reader's turn
 */
struct avdisp_job {
	enum avdisp_job_kind kind;
	struct avdisp_op op;
	const struct avdisp_control *control;
	struct avdisp_request *request;
	s32 number;
	u32 serial;
	bool superseded;
	bool for_reader;
};

/**
 * struct avdisp_reading - a value that takes more than one question
 * @control: the control being read, or NULL
 * @candidate: the last answer
 * @matches: how often in a row it has come
 */
struct avdisp_reading {
	const struct avdisp_control *control;
	s32 candidate;
	unsigned int matches;
};

/**
 * struct avdisp_presence - whether the display is there, and switched on
 * @power: as power_state shows it
 * @link: as link shows it
 * @check_at: when to ask about power next, polling aside
 * @asked_at: when that was last done
 * @warming_since: when warm-up began, or AVDISP_NEVER
 * @grace_until: the old state may still be read after a power command
 * @wished_at: when power_state was last written
 * @woken_at: when power-on was last sent without a clear answer
 * @answered_at: when the display last gave a clear answer
 * @restart_at: power-on is not sent before then
 * @patient_until: the display may still be starting, so a refused setting is held until then
 * @wake_tries: how often it was sent to a silent display since @wished_at
 * @last_status: how the last operation ended
 * @failures: the weight of the failed exchanges in a row
 * @ready_check_misses: how many ready checks in a row went unanswered
 * @standby_silences: how many gets in a row, power aside, went unanswered in standby
 * @replies_owed: an answer to a brief get may be that of an earlier one
 * @ready_check_sent: a ready check has been sent in this warm-up
 * @ready_check_in_full: the next ready check is not brief
 * @must_check: nothing else is sent until power has been checked
 * @starting: power-on was sent, and the display has not proved to be ready
 * @stopping: power-off was acknowledged, and power still reads on
 * @ready_check_due: the next check is a ready check, not one of power
 * @may_try_port: for a write-only display whose link is down, one command may go out
 * @was_deaf: a question in this warm-up got no answer, or one other than "on"
 */
struct avdisp_presence {
	enum avdisp_power power;
	enum avdisp_link_state link;
	u64 check_at;
	u64 asked_at;
	u64 warming_since;
	u64 grace_until;
	u64 wished_at;
	u64 woken_at;
	u64 answered_at;
	u64 restart_at;
	u64 patient_until;
	unsigned int wake_tries;
	enum avdisp_status last_status;
	unsigned int failures;
	unsigned int ready_check_misses;
	unsigned int standby_silences;
	bool replies_owed;
	bool ready_check_sent;
	bool ready_check_in_full;
	bool must_check;
	bool starting;
	bool stopping;
	bool ready_check_due;
	bool may_try_port;
	bool was_deaf;
};

/**
 * struct avdisp_cache - the controls that polling keeps fresh
 * @controls: power_state aside
 * @count: their number; 0 until avdisp_engine_start_polling()
 * @first: the index at which this round began
 * @enabled: polling has been started
 * @phase: spreads the polls of many displays over the interval
 * @polled_at: when the last round began
 * @poll_at: when the next one begins
 * @slow_at: from when a round includes the AVDISP_SLOW controls
 * @retry_at: from when it includes those that never answer
 */
struct avdisp_cache {
	const struct avdisp_control *controls[AVDISP_CACHED_MAX];
	unsigned int count;
	unsigned int first;
	bool enabled;
	u16 phase;
	u64 polled_at;
	u64 poll_at;
	u64 slow_at;
	u64 retry_at;
};

/* What can be kept from the line by something more urgent, the most urgent first. */
enum avdisp_work {
	AVDISP_WORK_COMMANDS,
	AVDISP_WORK_READERS,
	AVDISP_WORK_WISHES,
	AVDISP_WORK_POLLING,
	AVDISP_WORK_COUNT,
};

/**
 * struct avdisp_turns - keeps urgent work from starving the rest
 * @polling_at: a line that is shared has deferred polling until then
 * @polls: how many other controls have been polled since power was last asked for
 * @passed_over: for each kind of work, the operations since it was last offered the line
 * @work: who had the last turn, if @is_overdue_turn
 * @is_overdue_turn: the last operation went out of order
 * @was_for_power: it switched power
 */
struct avdisp_turns {
	u64 polling_at;
	unsigned int polls;
	u8 passed_over[AVDISP_WORK_COUNT];
	enum avdisp_work work;
	bool is_overdue_turn;
	bool was_for_power;
};

/**
 * struct avdisp_save - levels that the display has yet to store
 * @action: the control with AVDISP_KEEPS_LEVELS, or NULL
 * @due: when to run it
 * @tries_left: 0 if nothing is to be stored
 */
struct avdisp_save {
	const struct avdisp_control *action;
	u64 due;
	unsigned int tries_left;
};

struct avdisp_statistics {
	u64 commands;	/* operations given to the link */
	u64 retries;	/* of those, the ones that followed a failed one */
	u64 timeouts;	/* of those, the ones that got no answer */
};

/**
 * struct avdisp_engine - one display
 * @model: its controls
 * @options: as given to avdisp_engine_init()
 * @settings: one for each control, in the same order
 * @backlight: the level behind the backlight device, or NULL
 * @hold_seconds: how long a power request is held; may be written at any time
 * @poll_seconds: see avdisp_engine_set_poll_seconds()
 * @changes: AVDISP_CHANGED_*; the engine's user clears this
 * @error: as last_error shows it
 * @statistics: counts since avdisp_engine_init()
 * @presence: power and link
 * @cache: polling
 * @listed: the codes that the display has listed for its open choice
 * @wishes: in the order written, except that input leads
 * @requests: in the order made
 * @next_serial: numbers the writes
 * @turns: who has been waiting for the line
 * @save: see save.c
 * @job: the operation in flight
 * @reading: the reading in progress
 * @now: the time that the current call was told
 * @sent_at: when the last operation began
 * @reply_time: the longest that an answered operation has taken lately
 * @pause_until: nothing is sent or given up until then
 * @busy_until: the part of that pause that the last write has asked for
 * @noisy_until: the line has misbehaved, and readings take one more repeat until then
 * @readers_yield: ramps and polling get a turn before the next reader
 * @short_cut_misses: the reset of a level has once landed away from 0
 */
struct avdisp_engine {
	const struct avdisp_model *model;
	struct avdisp_options options;
	struct avdisp_setting *settings;
	const struct avdisp_control *backlight;
	u32 hold_seconds;
	u32 poll_seconds;
	unsigned int changes;
	char error[AVDISP_ERROR_SIZE];
	struct avdisp_statistics statistics;
	struct avdisp_presence presence;

	struct avdisp_cache cache;
	struct avdisp_code_set listed;
	struct list_head wishes;
	struct list_head requests;
	u32 next_serial;
	struct avdisp_turns turns;
	struct avdisp_save save;
	struct avdisp_job job;
	struct avdisp_reading reading;
	u64 now;
	u64 sent_at;
	u64 reply_time;
	u64 pause_until;
	u64 busy_until;
	u64 noisy_until;
	bool readers_yield;
	bool short_cut_misses;
};

/* scale.c */

/* The range in force. */
struct avdisp_range avdisp_engine_range(const struct avdisp_engine *engine,
					const struct avdisp_control *control);
/* What a write may ask for: until the level has been read, anything on a listed scale. */
struct avdisp_range avdisp_engine_accepted_range(const struct avdisp_engine *engine,
						 const struct avdisp_control *control);
/* The range that the table and the options give. It never changes, and needs no lock. */
struct avdisp_range avdisp_engine_first_range(const struct avdisp_engine *engine,
					      const struct avdisp_control *control);

/* show.c */

/* These write no newline and return the length; a value may give -ENODATA. */
int avdisp_engine_format_value(const struct avdisp_engine *engine,
			       const struct avdisp_control *control, char *buf, size_t size);
int avdisp_engine_format_pending(const struct avdisp_engine *engine, char *buf, size_t size);
int avdisp_engine_format_ranges(const struct avdisp_engine *engine, char *buf, size_t size);
int avdisp_engine_format_unanswered(const struct avdisp_engine *engine, char *buf, size_t size);
/* The polled controls whose first reading in this power state is still to come. */
int avdisp_engine_format_unread(const struct avdisp_engine *engine, char *buf, size_t size);
bool avdisp_engine_is_pending(const struct avdisp_engine *engine,
			      const struct avdisp_control *control);
/* The value that a setting is on its way to, or else has. False if there is neither. */
bool avdisp_engine_target(const struct avdisp_engine *engine,
			  const struct avdisp_control *control, s32 *value);
const char *avdisp_link_state_name(enum avdisp_link_state link);

static inline struct avdisp_setting *avdisp_setting_of(const struct avdisp_engine *engine,
						       const struct avdisp_control *control)
{
	return &engine->settings[control - engine->model->controls];
}

#endif /* AVDISP_STATE_H */
