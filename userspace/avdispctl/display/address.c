// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display at an address: the driver's engine and a link, run by this program.
 * Nothing is sent except while a call here waits.
 */
#include <string.h>

#include "common/clock.h"
#include "display.h"

/* The functions that give the engine a request. */
enum call { CALL_NONE, CALL_READ, CALL_WRITE, CALL_RAW };

/**
 * struct address_display - an open display
 * @link: the way there; NULL for a display that stands for a model
 * @engine: its state
 * @consulted: the engine has been asked for work since it was last told anything
 * @call: the function that has made @request, until it has returned the result
 * @control: the control of that call, or NULL
 * @request: the read, write or raw command in progress
 * @value: the buffer of a read
 * @settings: the engine's memory
 */
struct address_display {
	struct link *link;
	struct avdisp_engine engine;
	bool consulted;
	enum call call;
	const struct avdisp_control *control;
	struct avdisp_request request;
	char value[VALUE_SIZE];
	struct avdisp_setting settings[];
};

static void on_event(void *user, enum avdisp_event event)
{
	struct address_display *self = ((struct display *)user)->priv;

	avdisp_engine_event(&self->engine, clock_now(), event);
}

static void on_trace(void *user, const char *text)
{
	output_note(&((struct display *)user)->output, "%s", text);
}

void address_link_settings(const struct display *display, struct link_settings *settings)
{
	*settings = *display_link(display);
	settings->model = display->model;
	settings->password = settings->password ?: display->command->link.password;
	/* On its own, a display without an ID might try its neighbour's. */
	if (display->chain_length > 1) {
		settings->id = link_settings_id(settings);
		settings->has_id = true;
	}
}

void address_make_link(struct display *display)
{
	static const struct link_callbacks verbose = { .event = on_event, .trace = on_trace };
	static const struct link_callbacks quiet = { .event = on_event };
	struct address_display *self = display->priv;
	struct link_settings settings;

	address_link_settings(display, &settings);
	settings.use_cache = true;
	self->link = or_die(link_new(&settings, display->command->verbose ? &verbose : &quiet, display));
}

void address_drop_link(struct display *display)
{
	struct address_display *self = display->priv;

	link_free(self->link);
	self->link = NULL;
}

static int address_open(struct display *display)
{
	const struct command *command = display->command;
	const struct config_display defaults = {
		.options = command->engine,
		.ranges = command->ranges,
		.range_count = command->range_count,
	}, *stated = display->section ?: &defaults;
	struct address_display *self;
	char ranges[CONFIG_RANGES_SIZE];

	self = or_die(calloc(1, sizeof(*self) +
				display->model->control_count * sizeof(self->settings[0])));
	avdisp_engine_init(&self->engine, display->model, &stated->options, self->settings);
	if (stated->range_count) {
		config_format_ranges(stated, display->model, ranges);
		avdisp_engine_set_ranges(&self->engine, clock_now(), ranges);
	}
	/* --timeout is the only limit. */
	self->engine.hold_seconds = 0;
	if (command->verb->flags & VERB_WATCHES) {
		avdisp_engine_start_polling(&self->engine, clock_now(), 0);
		avdisp_engine_set_poll_seconds(&self->engine, clock_now(), command->poll_seconds);
	}
	display->priv = self;
	if (display->location)
		address_make_link(display);
	return 0;
}

static void address_close(struct display *display)
{
	address_drop_link(display);
	free(display->priv);
}

/* Takes turns: consults the engine, or sleeps and runs the link. Either may change things. */
static int address_wait(struct display *display, u64 until)
{
	struct address_display *self = display->priv;
	struct avdisp_engine *engine = &self->engine;
	struct avdisp_reply reply;
	struct avdisp_op op;

	/* A result that the verb has not come back for must not go to a later call. */
	if (self->request.result != -EINPROGRESS)
		self->call = CALL_NONE;

	if (!self->consulted) {
		u64 now = clock_now();

		if (avdisp_engine_next(engine, now, &op))
			link_begin(self->link, &op, now);
		self->consulted = true;
		return 0;
	}

	if (display_sleep(display, self->link, min(until, avdisp_engine_deadline(engine))))
		return -EINPROGRESS;
	if (link_run(self->link, clock_now(), &reply))
		avdisp_engine_reply(engine, clock_now(), &reply);
	self->consulted = false;
	return 0;
}

bool address_is_waking(const struct display *display)
{
	const struct address_display *self = display->priv;

	return avdisp_engine_is_waking(&self->engine);
}

int address_finish_request(struct display *display)
{
	struct address_display *self = display->priv;

	while (self->request.result == -EINPROGRESS) {
		if (display_is_late(display)) {
			avdisp_engine_cancel(&self->engine, &self->request);
			self->request.result = -ETIME;
		} else if (address_wait(display, display->deadline)) {
			return -EINPROGRESS;
		}
	}
	return 0;
}

/* The next run cannot know of a pause that the display needs, or of levels that are unsaved. */
static int wind_down(struct display *display)
{
	struct address_display *self = display->priv;

	while (self->link && !display_is_late(display)) {
		u64 until = avdisp_engine_wind_down(&self->engine, clock_now());

		/* A question that the wait has let out must not be answered into the next run. */
		if (!until && !(display->is_winding_down && link_is_busy(self->link)))
			break;
		display->is_winding_down = true;
		output_progress(&display->output, "done; waiting until it takes commands again");
		if (address_wait(display, min(until ?: AVDISP_NEVER, display->deadline)))
			return -EINPROGRESS;
	}
	return 0;
}

int address_resume(struct display *display, const struct verb *verb, void *state)
{
	struct address_display *self = display->priv;

	if (!display->has_result) {
		int result = address_finish_request(display) ?: verb->each(display, state);

		if (result == -EINPROGRESS)
			return result;
		display->has_result = true;
		display_conclude(display, result);
		/* What has failed or timed out must not be applied after that was reported. */
		avdisp_engine_withdraw(&self->engine, clock_now(), "all");
		self->consulted = false;
	}
	return wind_down(display);
}

/* Returns false if the caller has made its request already, and has come back for the result. */
static bool begin_call(struct address_display *self, enum call call,
		       const struct avdisp_control *control)
{
	if (self->call == call && self->control == control)
		return false;
	self->call = call;
	self->control = control;
	self->consulted = false;
	return true;
}

static int end_call(struct display *display)
{
	struct address_display *self = display->priv;

	if (address_finish_request(display))
		return -EINPROGRESS;
	self->call = CALL_NONE;
	return min(self->request.result, 0);
}

static int format_range(const struct avdisp_engine *engine, const char *name, char *value)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, engine->model) {
		struct avdisp_range range = avdisp_engine_range(engine, control);
		size_t length = strlen(control->name);

		if (!strncmp(name, control->name, length) && !strcmp(name + length, "_range") &&
		    avdisp_range_is_known(range))
			return snprintf(value, VALUE_SIZE, "%d %d", range.min, range.max);
	}
	return -ENOENT;
}

static int format_id(const struct link *link, char *buf, size_t size)
{
	int id = link_chain_id(link);

	if (id == AVDISP_NO_ID)
		return -ENODATA;
	snprintf(buf, size, "%d", id);
	return 0;
}

/* An address has two attributes more than sysfs: link_failure and link_remedy. */
static int address_attribute(struct display *display, const char *name, char *buf, size_t size)
{
	const struct address_display *self = display->priv;
	const struct avdisp_engine *engine = &self->engine;

	if (!strcmp(name, "link"))
		snprintf(buf, size, "%s", avdisp_link_state_name(engine->presence.link));
	else if (!strcmp(name, "last_error"))
		snprintf(buf, size, "%s", engine->error);
	else if (!strcmp(name, "pending"))
		avdisp_engine_format_pending(engine, buf, size);
	else if (!strcmp(name, "unanswered"))
		avdisp_engine_format_unanswered(engine, buf, size);
	else if (!strcmp(name, "ranges"))
		avdisp_engine_format_ranges(engine, buf, size);
	else if (!strcmp(name, "model"))
		snprintf(buf, size, "%s", engine->model->name);
	else if (!strcmp(name, "label"))
		buf[0] = '\0';
	else if (!strcmp(name, "transport"))
		snprintf(buf, size, "%s", address_transport_name(display_link(display)->address.transport));
	else if (!strcmp(name, "path"))
		link_format_path(display_link(display), buf);
	else if (!strcmp(name, "id"))
		return format_id(self->link, buf, size);
	else if (!strcmp(name, "link_failure"))
		snprintf(buf, size, "%s", link_failure(self->link));
	else if (!strcmp(name, "link_remedy"))
		snprintf(buf, size, "%s", link_remedy(self->link));
	else if (!strcmp(name, "statistics/commands"))
		snprintf(buf, size, "%llu", engine->statistics.commands);
	else if (!strcmp(name, "statistics/retries"))
		snprintf(buf, size, "%llu", engine->statistics.retries);
	else if (!strcmp(name, "statistics/timeouts"))
		snprintf(buf, size, "%llu", engine->statistics.timeouts);
	else
		return min(format_range(engine, name, buf), 0);
	return 0;
}

static int ask_display(struct display *display, const struct avdisp_control *control, char *value)
{
	struct address_display *self = display->priv;
	int error;

	if (begin_call(self, CALL_READ, control))
		self->request.result = avdisp_engine_read(&self->engine, clock_now(),
							  &self->request, control, self->value,
							  VALUE_SIZE);
	error = end_call(display);
	if (!error)
		snprintf(value, VALUE_SIZE, "%s", self->value);
	return error;
}

static int address_state(struct display *display, struct display_state *state)
{
	const struct avdisp_engine *engine = &((struct address_display *)display->priv)->engine;

	state->link = engine->presence.link;
	state->power = engine->presence.power;
	memcpy(state->error, engine->error, sizeof(state->error));
	/* The next run cannot know that a write-only display is starting, so this one waits. */
	if (avdisp_model_is_write_only(engine->model) && engine->presence.starting)
		state->power = AVDISP_POWER_WARMING;
	return 0;
}

static int address_read(struct display *display, const struct avdisp_control *control, char *value)
{
	struct address_display *self = display->priv;
	struct display_state state;

	if (control == control_power(display->model)) {
		address_state(display, &state);
		snprintf(value, VALUE_SIZE, "%s", avdisp_power_name(state.power));
		return 0;
	}
	if (!(display->command->verb->flags & VERB_WATCHES))
		return ask_display(display, control, value);
	return min(avdisp_engine_format_value(&self->engine, control, value, VALUE_SIZE), 0);
}

static int address_write(struct display *display, const struct avdisp_control *control,
			 const char *text)
{
	struct address_display *self = display->priv;
	struct avdisp_value value;
	int error = avdisp_value_parse(control, text, &value);

	if (!error && begin_call(self, CALL_WRITE, control))
		self->request.result = avdisp_engine_write(&self->engine, clock_now(),
							   &self->request, control, value);
	return error ?: end_call(display);
}

static int address_raw(struct display *display, const char *text, char *value)
{
	struct address_display *self = display->priv;
	struct avdisp_op op;
	int error = avdisp_op_parse(display->model->family, text, &op);

	if (!error && begin_call(self, CALL_RAW, NULL))
		self->request.result = avdisp_engine_raw(&self->engine, clock_now(), &self->request,
							 &op, self->value, VALUE_SIZE);
	error = error ?: end_call(display);
	if (!error && value)
		snprintf(value, VALUE_SIZE, "%s", self->value);
	return error;
}

static int address_position(struct display *display, const struct avdisp_control *control,
			    char *value)
{
	struct address_display *self = display->priv;
	const struct avdisp_setting *setting = avdisp_setting_of(&self->engine, control);

	if (!setting->has_expected || setting->expected < S16_MIN)
		return -ENODATA;
	avdisp_value_format(control, setting->expected, value, VALUE_SIZE);
	return 0;
}

const struct display_ops address_ops = {
	.open = address_open,
	.close = address_close,
	.attribute = address_attribute,
	.state = address_state,
	.read = address_read,
	.write = address_write,
	.raw = address_raw,
	.position = address_position,
	.wait = address_wait,
};
