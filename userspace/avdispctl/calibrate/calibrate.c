// SPDX-License-Identifier: GPL-2.0-only
/* The verb `calibrate`: runs levels to both ends, and puts them back whatever happens. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "level.h"

/* Steps between two checks for a signal, and for a change of the input or the picture mode. */
#define STRIDE		8
/* Steps of a volume between two checks of the mute; few, in case the mute has ended. */
#define VOLUME_STRIDE	4
/* A level that goes further is taken to have no end. The widest should be a picture's size. */
#define TRAVEL_MAX	4096

/**
 * struct calibration - one level under way
 * @level: where it is now
 * @origin: where it was
 * @input: the input then; each has levels of its own
 * @picture_mode: NULL for a volume, or if the display does not tell it
 * @mode: its value then; each mode has levels of its own too
 * @mute: for a volume, the control that silences it; otherwise NULL
 * @was_muted: its value at the start
 * @is_audible: it is the volume of the present input
 * @changed: the input or the picture mode, once that has been found changed
 * @changed_from: what it was
 * @min: the lower end, once it has been found
 * @deadline: the display's, which does not hold for putting the level back
 * @stride: the stages of take_stride(), and where the level stood before it
 * @done: the other calls that may wait, in their order
 */
struct calibration {
	struct level level;
	s32 origin;
	s32 input;
	const struct avdisp_control *picture_mode;
	s32 mode;
	const struct avdisp_control *mute;
	s32 was_muted;
	bool is_audible;
	const struct avdisp_control *changed;
	s32 changed_from;
	s32 min;
	u64 deadline;
	struct stride {
		struct once begun, moved, quiet, input;
		s32 from;
	} stride;
	struct {
		struct once origin, input, mute_read, muted, prepared, down, measured;
		struct once input_again, selectors, muted_again, back;
	} done;
};

/* One display: @next is the index of the control that @calibration is for. */
struct session {
	struct once ready;
	unsigned int next;
	bool has_failed;
	struct calibration calibration;
};

/* SIGQUIT stays as the way to leave at once. */
static const int deferred_signals[] = { SIGHUP, SIGINT, SIGTERM, SIGPIPE };
static sigset_t deferred;

/* Lets a blocked signal end the program at exit, so that a calling shell stops its loop. */
static void deliver_signals(void)
{
	pthread_sigmask(SIG_UNBLOCK, &deferred, NULL);
}

/* The signals are blocked, as a handler would cut short the sysfs write that puts a level back. */
static void defer_signals(void)
{
	struct sigaction action;

	sigemptyset(&deferred);
	for (size_t i = 0; i < ARRAY_SIZE(deferred_signals); i++)
		if (!sigaction(deferred_signals[i], NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&deferred, deferred_signals[i]);
	pthread_sigmask(SIG_BLOCK, &deferred, NULL);
	atexit(deliver_signals);
}

static bool is_interrupted(void)
{
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < ARRAY_SIZE(deferred_signals); i++)
		if (sigismember(&pending, deferred_signals[i]))
			return true;
	return false;
}

/* The ends are found with raw steps, and a raw command has no sub-command. */
static bool can_be_calibrated(const struct avdisp_control *control)
{
	return control->kind == AVDISP_KIND_LEVEL && control->flags & AVDISP_CAN_GET &&
	       control->flags & AVDISP_CAN_STEP && !control->subtype;
}

static bool is_chosen(const struct command *command, const struct avdisp_control *control)
{
	for (unsigned int i = 0; i < command->arg_count; i++)
		if (!strcasecmp(command->args[i], control->name))
			return true;
	return !command->arg_count && can_be_calibrated(control) && control->flags & AVDISP_EVERYDAY;
}

/* Whether @volume is heard on @input, as "volume_usb_a" is on "usb-a". If unsure, it is. */
static bool is_audible(const struct avdisp_model *model, const struct avdisp_control *volume,
		       s32 input)
{
	char name[VALUE_SIZE] = "volume_";
	const struct avdisp_control *own;

	avdisp_value_format(control_input(model), input, name + strlen(name), NAME_MAX);
	for (char *dash; (dash = strchr(name, '-'));)
		*dash = '_';
	own = avdisp_control_find(model, name);
	return volume->flags & AVDISP_EVERYDAY || volume == own ||
	       (!own && strcmp(volume->name, "volume_standby") != 0);
}

/* What follows returns 0, -EINPROGRESS, or this once it has reported a failure. */
#define FAILED	1

static __printf(2, 3) int give_up(struct calibration *calibration, const char *format, ...)
{
	char text[VALUE_SIZE];
	va_list args;

	va_start(args, format);
	vscnprintf(text, sizeof(text), format, args);
	va_end(args);
	output_error(&calibration->level.display->output, STATUS_REFUSED,
		     calibration->level.control->name, "%s", text);
	return FAILED;
}

static int check(struct calibration *calibration, const struct avdisp_control *control, int error)
{
	if (error == -EACCES)
		return give_up(calibration, "through the kernel, calibrate needs root");
	return display_fail(calibration->level.display, control->name, error) ?: error ? FAILED : 0;
}

static int ask(struct calibration *calibration, const struct avdisp_control *control, s32 *number)
{
	return check(calibration, control,
		     read_number(calibration->level.display, control, number));
}

static int set_mute(struct calibration *calibration, bool on)
{
	return check(calibration, calibration->mute,
		     write_number(&calibration->level, calibration->mute, on));
}

/* Sets &calibration.changed if @control has. A failure to read it is left to the next move. */
static int compare(struct calibration *calibration, const struct avdisp_control *control,
		   s32 before)
{
	s32 now = before;
	int error = control ? read_number(calibration->level.display, control, &now) : 0;

	if (!error && now != before) {
		calibration->changed = control;
		calibration->changed_from = before;
	}
	return error == -EINPROGRESS ? error : 0;
}

/* Sets &calibration.changed to the input or the picture mode if that has changed, or to NULL. */
static int compare_selectors(struct calibration *calibration, struct once *input_compared)
{
	const struct avdisp_control *input = control_input(calibration->level.display->model);

	if (!input_compared->has_ended)
		calibration->changed = NULL;
	if (ONCE(*input_compared, compare(calibration, input, calibration->input)))
		return -EINPROGRESS;
	if (calibration->changed)
		return 0;
	return compare(calibration, calibration->picture_mode, calibration->mode);
}

/* The remote control's volume keys end a mute on related models, so a step might as well. */
static int check_still_muted(struct calibration *calibration)
{
	s32 muted = true;
	int result = calibration->is_audible ? ask(calibration, calibration->mute, &muted) : 0;

	if (result || muted)
		return result;
	return give_up(calibration, "the mute has ended, and it could get loud; %s",
		       "calibrate the volume of another input, such as volume_standby");
}

static int begin_stride(struct calibration *calibration, int direction)
{
	struct level *level = &calibration->level;

	if (is_interrupted())
		return give_up(calibration, "interrupted; putting it back to %d",
			       calibration->origin);
	output_progress(&level->display->output, "%s: going %s, at %d", level->control->name,
			direction < 0 ? "down" : "up", level->value);
	calibration->stride.from = level->value;
	return 0;
}

/* Moves the level a few steps, and checks that nothing else has changed meanwhile. */
static int take_stride(struct calibration *calibration, int direction)
{
	int steps = direction * (calibration->mute ? VOLUME_STRIDE : STRIDE);
	struct stride *stride = &calibration->stride;
	struct level *level = &calibration->level;
	int result;

	result = ONCE(stride->begun, begin_stride(calibration, direction)) ?:
		 ONCE(stride->moved,
		      check(calibration, level->control, level_move(level, steps))) ?:
		 ONCE(stride->quiet, check_still_muted(calibration)) ?:
		 compare_selectors(calibration, &stride->input);
	if (result)
		return result;

	if (calibration->changed)
		return give_up(calibration, "the %s was changed meanwhile",
			       calibration->changed->name);
	if ((level->value - stride->from) * direction < 0)
		return give_up(calibration, "it went the wrong way, from %d to %d; %s",
			       stride->from, level->value,
			       "it wraps around, or somebody else moves it");
	if (abs(level->value - calibration->origin) > TRAVEL_MAX)
		return give_up(calibration, "it has no end within %d steps", TRAVEL_MAX);
	*stride = (struct stride){ };
	return 0;
}

static int run_to_end(struct calibration *calibration, int direction, s32 *end)
{
	struct level *level = &calibration->level;

	do {
		int result = take_stride(calibration, direction);

		if (result)
			return result;
	} while (!level_has_stopped(level));
	level->stalls = 0;
	*end = level->value;
	return 0;
}

static void add_range(struct output *output, const char *name, s32 min, s32 max)
{
	struct json_object *range = or_die(json_object_new_object());

	json_object_object_add(range, "min", or_die(json_object_new_int(min)));
	json_object_object_add(range, "max", or_die(json_object_new_int(max)));
	json_object_object_add(output_member(output, "ranges", json_type_object), name, range);
	output_line(output, "range.%s = %d..%d", name, min, max);
}

/* Down comes first, so that a step which ends the mute shows while the volume is low. */
static int measure(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	s32 max = 0;
	int result = ONCE(calibration->done.down, run_to_end(calibration, -1, &calibration->min)) ?:
		     run_to_end(calibration, 1, &max);

	if (result)
		return result;
	if (calibration->min == max)
		return give_up(calibration, "it does not move from %d; %s", max,
			       "check what the present input and modes allow");
	if (calibration->origin > max)
		return give_up(calibration, "it stopped at %d, although it was at %d before", max,
			       calibration->origin);
	add_range(&level->display->output, level->control->name, calibration->min, max);
	return 0;
}

static int put_back(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	struct display *display = level->display;
	const char *name = level->control->name;
	char text[VALUE_SIZE];
	int error;

	output_progress(&display->output, "%s: going back to %d", name, calibration->origin);
	if (ONCE(calibration->done.selectors,
		 compare_selectors(calibration, &calibration->done.input_again)))
		return -EINPROGRESS;
	if (calibration->changed) {
		avdisp_value_format(calibration->changed, calibration->changed_from, text,
				    sizeof(text));
		return give_up(calibration, "not put back, and the new %s's %s; on %s it was %d",
			       calibration->changed->name, "may have moved too", text,
			       calibration->origin);
	}

	/* Mute again, in case the mute has ended. If that fails, still lower the volume. */
	if (calibration->mute && ONCE(calibration->done.muted_again,
				      write_number(level, calibration->mute, true)) == -EINPROGRESS)
		return -EINPROGRESS;
	error = level_set(level, calibration->origin);
	if (!error || error == -EINPROGRESS)
		return error;
	if (display_is_kernel(display) && display_is_pending(display, level->control))
		return give_up(calibration, "not yet put back; %s=%d stays pending", name,
			       calibration->origin);
	return give_up(calibration, "not put back; restore it with 'set %s=%d'", name,
		       calibration->origin);
}

static int read_origin(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	int result;

	if (display_is_pending(level->display, level->control))
		return give_up(calibration, "a write of it is pending; wait for that, or cancel it");
	result = ask(calibration, level->control, &level->value);
	calibration->origin = level->value;
	return result;
}

static int read_picture_mode(struct calibration *calibration)
{
	struct display *display = calibration->level.display;
	const struct avdisp_control *mode = avdisp_control_find(display->model, "picture_mode");
	int error = mode ? read_number(display, mode, &calibration->mode) : 0;

	calibration->picture_mode = error ? NULL : mode;
	return error == -EINPROGRESS ? error : 0;
}

static int mute_volume(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	const struct avdisp_model *model = level->display->model;
	const struct avdisp_control *mute = avdisp_control_find(model, "mute");
	int result;

	if (mute) {
		calibration->mute = mute;
		calibration->is_audible = is_audible(model, level->control, calibration->input);
		result = ONCE(calibration->done.mute_read,
			      ask(calibration, mute, &calibration->was_muted));
		if (result)
			return result;
		result = ONCE(calibration->done.muted, set_mute(calibration, true));
		if (result != FAILED)
			return result;
		if (write_number(level, mute, calibration->was_muted) == -EINPROGRESS)
			return -EINPROGRESS;
	}
	return give_up(calibration, "not calibrated, as it would be loud without the mute");
}

static int prepare(struct calibration *calibration)
{
	const struct avdisp_control *input = control_input(calibration->level.display->model);
	bool is_volume = calibration->level.control->flags & AVDISP_LOUD;

	return ONCE(calibration->done.origin, read_origin(calibration)) ?:
	       ONCE(calibration->done.input, ask(calibration, input, &calibration->input)) ?:
	       is_volume ? mute_volume(calibration) : read_picture_mode(calibration);
}

static int calibrate(struct calibration *calibration)
{
	struct display *display = calibration->level.display;
	int result = ONCE(calibration->done.prepared, prepare(calibration));

	if (result)
		return result;
	if (ONCE(calibration->done.measured, measure(calibration)) == -EINPROGRESS)
		return -EINPROGRESS;

	/* --timeout ends the measuring, and not the putting back. */
	display->deadline = AVDISP_NEVER;
	result = ONCE(calibration->done.back, put_back(calibration));
	if (calibration->mute && result == FAILED)
		output_note(&display->output, "it is left muted, as it may be loud");
	else if (calibration->mute && !result)
		result = set_mute(calibration, calibration->was_muted);
	if (result != -EINPROGRESS)
		display->deadline = calibration->deadline;
	return result ?: calibration->done.measured.result;
}

static int check_is_on(struct display *display)
{
	struct display_state state;

	return display_reach(display) ?: display_state(display, &state) ?:
	       state.power == AVDISP_POWER_ON ? 0 : -EAGAIN;
}

static int calibrate_each(struct display *display, void *state)
{
	struct session *session = state;
	struct calibration *calibration = &session->calibration;
	int result = ONCE(session->ready, check_is_on(display));
	const struct avdisp_control *control;

	if (result)
		return result;
	for_each_remaining_control(control, display->model, session->next) {
		if (!is_chosen(display->command, control))
			continue;
		if (calibration->level.control != control) {
			if (session->has_failed || is_interrupted()) {
				output_error(&display->output, STATUS_REFUSED, control->name,
					     "not tried");
				continue;
			}
			*calibration = (struct calibration){
				.level = { display, control }, .deadline = display->deadline
			};
		}
		result = calibrate(calibration);
		if (result == -EINPROGRESS)
			return result;
		session->has_failed = result;
	}
	return 0;
}

static void check_names(const struct command *command, struct output *output,
			const struct avdisp_model *model)
{
	if (!avdisp_model_has_ramps(model)) {
		output_error(output, STATUS_USAGE, NULL,
			     "model %s has no readable level that steps, so none to calibrate",
			     model->name);
		return;
	}

	for (unsigned int i = 0; i < command->arg_count; i++) {
		const struct avdisp_control *control = avdisp_control_find(model, command->args[i]);

		if (control && !can_be_calibrated(control))
			output_error(output, STATUS_USAGE, control->name,
				     "only a level that can be read and stepped has a range to measure");
		else
			control_choose(output, "", model, command->args[i], can_be_calibrated);
	}
}

/* Mistakes come before the question, which is asked once for all displays. */
static void calibrate_start(struct command *command)
{
	const struct avdisp_model *model = NULL;
	const struct avdisp_control *control;
	char names[VALUE_SIZE] = "";
	unsigned int count = 0;
	int length = 0;

	displays_check(command, check_names);
	for (unsigned int i = 0; !command->output.status && i < command->display_count; i++) {
		if (!command->displays[i]->output.status) {
			model = command->displays[i]->model;
			count++;
		}
	}
	if (!count)
		return;

	avdisp_for_each_control(control, model)
		if (is_chosen(command, control))
			length += scnprintf(names + length, sizeof(names) - length, "%s%s",
					    length ? ", " : "", control->name);
	if (!command->yes && !isatty(STDIN_FILENO))
		output_error(&command->output, STATUS_USAGE, NULL,
			     "calibrate runs %s to both ends, and has no terminal to ask on; %s",
			     names, "add --yes to go on");
	else if (!command->yes &&
		 !user_agrees("This runs %s to both ends and back on %u display%s%s.", names, count,
			      count == 1 ? "" : "s", strstr(names, "volume") ? ", muted" : ""))
		output_error(&command->output, STATUS_REFUSED, NULL, "nothing was sent");
	else
		defer_signals();
}

const struct verb verb_calibrate = {
	.name = "calibrate",
	.synopsis = "[CONTROL]...",
	.summary = "measure the ranges of levels, for the configuration",
	.max_args = VERB_ANY_COUNT,
	.state_size = sizeof(struct session),
	.start = calibrate_start,
	.each = calibrate_each,
};
