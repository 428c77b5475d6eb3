// SPDX-License-Identifier: GPL-2.0-only
/* The verb `calibrate`: runs levels to both ends, and puts them back whatever happens. */
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "level.h"

/* Signals, the input, the picture mode and the mute are looked at between strides. */
#define STRIDE		8
/* Should the mute end, the volume is no more than this above where it was last checked. */
#define VOLUME_STRIDE	4
/* A level that goes further is taken to have no end. The widest should be a picture's size. */
#define TRAVEL_MAX	4096

/**
 * struct calibration - one level under way
 * @level: where it is now
 * @origin: where it was
 * @input: the input then; each has levels of its own
 * @picture_mode: NULL for a volume, or if the display does not tell it
 * @mode: what that read; each mode has levels of its own too
 * @mute: for a volume, the control that silences it; otherwise NULL
 * @was_muted: what that read
 * @is_audible: it is the volume of the present input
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
};

/* SIGQUIT stays as the way to leave at once. */
static const int deferred_signals[] = { SIGHUP, SIGINT, SIGTERM, SIGPIPE };
static sigset_t deferred;

/* A shell stops its loop only for a program that the signal has ended. */
static void deliver_signals(void)
{
	pthread_sigmask(SIG_UNBLOCK, &deferred, NULL);
}

/* They are blocked, as a handler would cut short the sysfs write that puts a level back. */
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

static bool can_be_calibrated(const struct avdisp_control *control)
{
	return control->kind == AVDISP_KIND_LEVEL && control->flags & AVDISP_CAN_GET &&
	       control->flags & AVDISP_CAN_STEP;
}

static bool is_chosen(const struct command *command, const struct avdisp_control *control)
{
	for (unsigned int i = 0; i < command->arg_count; i++)
		if (!strcasecmp(command->args[i], control->name))
			return true;
	return !command->arg_count && can_be_calibrated(control) && control->flags & AVDISP_EVERYDAY;
}

/* "volume_usb_a" is that of the input "usb-a". An input without a name may be any. */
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

/* What follows returns false once it has reported a failure. */

static __printf(2, 3) bool give_up(struct calibration *calibration, const char *format, ...)
{
	char text[VALUE_SIZE];
	va_list args;

	va_start(args, format);
	vscnprintf(text, sizeof(text), format, args);
	va_end(args);
	output_error(&calibration->level.display->output, STATUS_REFUSED,
		     calibration->level.control->name, "%s", text);
	return false;
}

static bool went_well(struct calibration *calibration, const struct avdisp_control *control,
		      int error)
{
	if (error == -EACCES)
		return give_up(calibration, "through the kernel, calibrate needs root");
	if (error)
		display_fail(calibration->level.display, control->name, error);
	return !error;
}

static bool ask(struct calibration *calibration, const struct avdisp_control *control, s32 *number)
{
	return went_well(calibration, control,
			 read_number(calibration->level.display, control, number));
}

static bool set_mute(struct calibration *calibration, bool on)
{
	return went_well(calibration, calibration->mute,
			 write_number(calibration->level.display, calibration->mute, on));
}

/* A failure to find out is left for the next move to report. */
static bool has_changed(struct display *display, const struct avdisp_control *control, s32 before)
{
	s32 now;

	return control && !read_number(display, control, &now) && now != before;
}

/* The input or the picture mode, if it has changed; *@before is then what it was. */
static const struct avdisp_control *changed_selector(struct calibration *calibration, s32 *before)
{
	struct display *display = calibration->level.display;

	*before = calibration->input;
	if (has_changed(display, control_input(display->model), *before))
		return control_input(display->model);
	*before = calibration->mode;
	return has_changed(display, calibration->picture_mode, *before) ? calibration->picture_mode : NULL;
}

/* The remote control's volume keys end a mute on related models, so a step might as well. */
static bool is_still_quiet(struct calibration *calibration)
{
	s32 muted;

	if (!calibration->is_audible)
		return true;
	return ask(calibration, calibration->mute, &muted) &&
	       (muted || give_up(calibration, "the mute has ended, and it could get loud; %s",
				 "calibrate the volume of another input, such as volume_standby"));
}

static bool run_to_end(struct calibration *calibration, int direction, s32 *end)
{
	struct level *level = &calibration->level;
	int stride = calibration->mute ? VOLUME_STRIDE : STRIDE;

	level->stalls = 0;
	while (!level_has_stopped(level)) {
		const struct avdisp_control *selector;
		s32 before = level->value, selected;

		if (is_interrupted())
			return give_up(calibration, "interrupted; putting it back to %d",
				       calibration->origin);
		output_progress(&level->display->output, "%s: going %s, at %d", level->control->name,
				direction < 0 ? "down" : "up", before);
		if (!went_well(calibration, level->control, level_move(level, direction * stride)) ||
		    !is_still_quiet(calibration))
			return false;

		selector = changed_selector(calibration, &selected);
		if (selector)
			return give_up(calibration, "the %s was changed meanwhile", selector->name);
		if ((level->value - before) * direction < 0)
			return give_up(calibration, "it went the wrong way, from %d to %d; %s", before,
				       level->value, "it wraps around, or somebody else moves it");
		if (abs(level->value - calibration->origin) > TRAVEL_MAX)
			return give_up(calibration, "it has no end within %d steps", TRAVEL_MAX);
	}
	*end = level->value;
	return true;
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
static bool measure(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	s32 min = 0, max = 0;

	if (!run_to_end(calibration, -1, &min) || !run_to_end(calibration, 1, &max))
		return false;
	if (min == max)
		return give_up(calibration, "it does not move from %d; %s", min,
			       "check what the present input and modes allow");
	if (calibration->origin > max)
		return give_up(calibration, "it stopped at %d, although it was at %d before", max,
			       calibration->origin);
	add_range(&level->display->output, level->control->name, min, max);
	return true;
}

static bool put_back(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	struct display *display = level->display;
	const char *name = level->control->name;
	const struct avdisp_control *selector;
	char text[VALUE_SIZE];
	s32 selected;

	output_progress(&display->output, "%s: going back to %d", name, calibration->origin);
	selector = changed_selector(calibration, &selected);
	if (selector) {
		avdisp_value_format(selector, selected, text, sizeof(text));
		return give_up(calibration, "not put back, and the new %s's %s; on %s it was %d",
			       selector->name, "may have moved too", text, calibration->origin);
	}

	/* The mute may have ended. If it cannot be had, going down is still the best thing. */
	if (calibration->mute)
		write_number(display, calibration->mute, true);
	if (!level_set(level, calibration->origin))
		return true;
	if (display_is_kernel(display) && display_is_pending(display, level->control))
		return give_up(calibration, "not yet put back; %s=%d stays pending", name,
			       calibration->origin);
	return give_up(calibration, "not put back; restore it with 'set %s=%d'", name,
		       calibration->origin);
}

static bool prepare(struct calibration *calibration)
{
	struct level *level = &calibration->level;
	const struct avdisp_model *model = level->display->model;

	if (display_is_pending(level->display, level->control))
		return give_up(calibration, "a write of it is pending; wait for that, or cancel it");
	if (!ask(calibration, level->control, &level->value) ||
	    !ask(calibration, control_input(model), &calibration->input))
		return false;
	calibration->origin = level->value;
	if (!(level->control->flags & AVDISP_LOUD)) {
		const struct avdisp_control *mode = avdisp_control_find(model, "picture_mode");

		if (mode && !read_number(level->display, mode, &calibration->mode))
			calibration->picture_mode = mode;
		return true;
	}

	calibration->mute = avdisp_control_find(model, "mute");
	calibration->is_audible = is_audible(model, level->control, calibration->input);
	if (!ask(calibration, calibration->mute, &calibration->was_muted))
		return false;
	if (set_mute(calibration, true))
		return true;
	write_number(level->display, calibration->mute, calibration->was_muted);
	return give_up(calibration, "not calibrated, as it would be loud without the mute");
}

static bool calibrate(struct display *display, const struct avdisp_control *control)
{
	struct calibration calibration = { .level = { display, control } };
	bool is_measured, is_back;
	u64 deadline;

	if (!prepare(&calibration))
		return false;
	is_measured = measure(&calibration);

	/* --timeout ends the measuring, and not the putting back. */
	deadline = display->deadline;
	display->deadline = AVDISP_NEVER;
	is_back = put_back(&calibration);
	if (calibration.mute && !is_back)
		output_note(&display->output, "it is left muted, as it may be loud");
	else if (calibration.mute)
		is_back = set_mute(&calibration, calibration.was_muted);
	display->deadline = deadline;
	return is_measured && is_back;
}

static void calibrate_each(const struct command *command, struct display *display)
{
	const struct avdisp_control *control;
	struct display_state state;
	int error = display_reach(display) ?: display_state(display, &state);
	bool may_go_on = true;

	if (!error && state.power != AVDISP_POWER_ON)
		error = -EAGAIN;
	if (error) {
		display_fail(display, NULL, error);
		return;
	}
	avdisp_for_each_control(control, display->model) {
		if (!is_chosen(command, control))
			continue;
		if (may_go_on && !is_interrupted())
			may_go_on = calibrate(display, control);
		else
			output_error(&display->output, STATUS_REFUSED, control->name, "not tried");
	}
}

static bool check_names(const struct command *command, struct output *output,
			const struct avdisp_model *model)
{
	if (model->family != &avdisp_maxell) {
		output_error(output, STATUS_USAGE, NULL,
			     "model %s has no level that can be read, so none to calibrate",
			     model->name);
		return false;
	}

	for (unsigned int i = 0; i < command->arg_count; i++) {
		const struct avdisp_control *control = avdisp_control_find(model, command->args[i]);

		if (control && !can_be_calibrated(control))
			output_error(output, STATUS_USAGE, control->name,
				     "only a level that can be read has a range to measure");
		else
			control_choose(output, "", model, command->args[i], can_be_calibrated);
	}
	return !output->status;
}

/* Mistakes come before the question, which is asked once for all displays. */
static void calibrate_start(struct command *command)
{
	const struct avdisp_model *model = displays_shared_model(command);
	const struct avdisp_control *control;
	char names[VALUE_SIZE] = "";
	unsigned int count = 0;
	int length = 0;

	if (model && !check_names(command, &command->output, model))
		return;
	for (unsigned int i = 0; i < command->display_count; i++) {
		struct display *display = command->displays[i];

		if (display->model && check_names(command, &display->output, display->model)) {
			model = display->model;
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
	.start = calibrate_start,
	.each = calibrate_each,
};
