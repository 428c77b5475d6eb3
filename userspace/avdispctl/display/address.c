// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display at an address: the driver's engine and a link, run by this thread.
 * Nothing is sent except while a call here waits.
 */
#include <string.h>

#include "common/clock.h"
#include "display.h"

/* What reading a control gave: an error, or else text. All zeroes if it was not read. */
struct answer {
	int error;
	char *text;
};

/**
 * struct read_ahead - see address_read_ahead()
 * @next: the index of the next control to consider
 * @asked: where the result of @request goes, or NULL
 * @request: the read in progress
 * @value: its buffer
 * @answers: one for each control
 */
struct read_ahead {
	unsigned int next;
	struct answer *asked;
	struct avdisp_request request;
	char value[VALUE_SIZE];
	struct answer answers[];
};

/**
 * struct address_display - an open display
 * @address: where it is
 * @link: the way there; NULL for a display that stands for a model
 * @engine: its state
 * @consulted: the engine has been asked for work since it was last told anything
 * @watching: everyday controls are read from the engine's cache
 * @ahead: what has been read ahead, or NULL
 * @settings: the engine's memory
 */
struct address_display {
	struct address address;
	struct link *link;
	struct avdisp_engine engine;
	bool consulted;
	bool watching;
	struct read_ahead *ahead;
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

/* A range for a level that this model lacks is meant for another display. */
static void state_ranges(const struct command *command, struct avdisp_engine *engine)
{
	char text[LIST_SIZE];
	int length = 0;

	for (unsigned int i = 0; i < command->range_count; i++) {
		const struct stated_range *stated = &command->ranges[i];

		if (control_find_level(engine->model, stated->control))
			length += scnprintf(text + length, sizeof(text) - length, "%s=%d..%d ",
					    stated->control, stated->range.min, stated->range.max);
	}
	if (length)
		avdisp_engine_set_ranges(engine, clock_now(), text);
}

static int address_open(struct display *display)
{
	static const struct link_callbacks verbose = { .event = on_event, .trace = on_trace };
	static const struct link_callbacks quiet = { .event = on_event };
	const struct command *command = display->command;
	struct link_settings settings = command->link;
	struct address_display *self;

	self = or_die(calloc(1, sizeof(*self) +
				display->model->control_count * sizeof(self->settings[0])));
	avdisp_engine_init(&self->engine, display->model, &command->engine, self->settings);
	state_ranges(command, &self->engine);
	/* --timeout is the only limit. */
	self->engine.hold_seconds = 0;
	display->priv = self;
	if (!display->location)
		return 0;

	address_parse(display->location, &self->address);
	settings.address = self->address;
	settings.model = display->model;
	settings.use_cache = true;
	self->link = or_die(link_new(&settings, command->verbose ? &verbose : &quiet, display));
	return 0;
}

static void address_close(struct display *display)
{
	struct address_display *self = display->priv;

	if (self->link)
		link_free(self->link);
	for (unsigned int i = 0; self->ahead && i < self->ahead->next; i++)
		free(self->ahead->answers[i].text);
	free(self->ahead);
	free(self);
}

static void consult_engine(struct address_display *self)
{
	struct avdisp_op op;
	u64 now = clock_now();

	if (avdisp_engine_next(&self->engine, now, &op))
		link_begin(self->link, &op, now);
	self->consulted = true;
}

static void run_link(struct address_display *self)
{
	struct avdisp_reply reply;

	if (link_run(self->link, clock_now(), &reply))
		avdisp_engine_reply(&self->engine, clock_now(), &reply);
	self->consulted = false;
}

/* Returns until when @port is worth waiting for. */
static u64 what_to_wait_for(const struct address_display *self, struct pollfd *port)
{
	u64 link = link_deadline(self->link);

	*port = (struct pollfd){ link_fd(self->link), link_events(self->link), 0 };
	return min(link, avdisp_engine_deadline(&self->engine));
}

/* Takes turns: consults the engine, or sleeps and runs the link. Either may change things. */
static void address_wait(struct display *display, u64 until)
{
	struct address_display *self = display->priv;
	u64 now = clock_now();
	struct pollfd port;

	if (!self->consulted) {
		consult_engine(self);
		return;
	}

	until = min(until, what_to_wait_for(self, &port));
	if (until > now) {
		struct timespec timeout = clock_timespec(until - now);

		ppoll(&port, 1, &timeout, NULL);
	}
	run_link(self);
}

/* Takes the last answer and asks the next question. Returns true when there is none. */
static bool ask_ahead(const struct command *command, struct address_display *self)
{
	const struct avdisp_model *model = self->engine.model;
	struct read_ahead *ahead = self->ahead;

	while (ahead->request.result != -EINPROGRESS) {
		const struct avdisp_control *control = &model->controls[ahead->next];

		if (ahead->asked && ahead->request.result)
			ahead->asked->error = ahead->request.result;
		else if (ahead->asked)
			ahead->asked->text = or_die(strdup(ahead->value));
		ahead->asked = NULL;

		if (ahead->next == model->control_count)
			return true;
		if (control != control_power(model) && command->reads(command, control)) {
			ahead->asked = &ahead->answers[ahead->next];
			ahead->request.result = avdisp_engine_read(&self->engine, clock_now(),
								   &ahead->request, control,
								   ahead->value, VALUE_SIZE);
		}
		ahead->next++;
	}
	return false;
}

u64 address_read_ahead(struct display *display, struct pollfd *port)
{
	struct address_display *self = display->priv;
	u64 until;

	if (!self->ahead)
		self->ahead = or_die(calloc(1, sizeof(*self->ahead) + display->model->control_count *
						sizeof(self->ahead->answers[0])));
	do {
		run_link(self);
		if (self->engine.presence.link != AVDISP_LINK_UNKNOWN &&
		    ask_ahead(display->command, self))
			return 0;
		if (display_is_late(display)) {
			avdisp_engine_cancel(&self->engine, &self->ahead->request);
			return 0;
		}
		consult_engine(self);
		until = min(display->deadline, what_to_wait_for(self, port));
	} while (until <= clock_now() ||
		 (self->ahead->asked && self->ahead->request.result != -EINPROGRESS));
	return until;
}

bool address_is_waking(const struct display *display)
{
	const struct address_display *self = display->priv;

	return avdisp_engine_is_waking(&self->engine);
}

/* @result is what the engine returned for @request. */
static int await(struct display *display, struct avdisp_request *request, int result)
{
	struct address_display *self = display->priv;

	self->consulted = false;
	if (result != -EINPROGRESS)
		return min(result, 0);

	while (request->result == -EINPROGRESS) {
		if (display_is_late(display)) {
			avdisp_engine_cancel(&self->engine, request);
			return -ETIME;
		}
		address_wait(display, display->deadline);
	}
	return request->result;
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

static int format_list(const struct avdisp_engine *engine, const char *name, char *buf, size_t size)
{
	if (!strcmp(name, "pending"))
		return avdisp_engine_format_pending(engine, buf, size);
	if (!strcmp(name, "unanswered"))
		return avdisp_engine_format_unanswered(engine, buf, size);
	if (!strcmp(name, "ranges"))
		return avdisp_engine_format_ranges(engine, buf, size);
	return -ENOENT;
}

/* Two more than in sysfs: link_failure and link_remedy. */
static int format_attribute(const struct address_display *self, const char *name, char *value)
{
	const struct avdisp_engine *engine = &self->engine;
	const char *text = NULL;

	if (format_list(engine, name, value, VALUE_SIZE) >= 0)
		return 0;

	if (!strcmp(name, "link"))
		text = avdisp_link_state_name(engine->presence.link);
	else if (!strcmp(name, "last_error"))
		text = engine->error;
	else if (!strcmp(name, "model"))
		text = engine->model->name;
	else if (!strcmp(name, "label"))
		text = "";
	else if (!strcmp(name, "transport"))
		text = address_transport_name(self->address.transport);
	else if (!strcmp(name, "link_failure"))
		text = link_failure(self->link);
	else if (!strcmp(name, "link_remedy"))
		text = link_remedy(self->link);
	else if (!strcmp(name, "statistics/commands"))
		return snprintf(value, VALUE_SIZE, "%llu", engine->statistics.commands);
	else if (!strcmp(name, "statistics/retries"))
		return snprintf(value, VALUE_SIZE, "%llu", engine->statistics.retries);
	else if (!strcmp(name, "statistics/timeouts"))
		return snprintf(value, VALUE_SIZE, "%llu", engine->statistics.timeouts);
	else if (strcmp(name, "path") != 0)
		return format_range(engine, name, value);

	if (text)
		return snprintf(value, VALUE_SIZE, "%s", text);
	address_format_path(&self->address, value);
	return 0;
}

static int address_attribute(struct display *display, const char *name, char *value)
{
	return min(format_attribute(display->priv, name, value), 0);
}

static int address_list(struct display *display, const char *name, char *list)
{
	const struct address_display *self = display->priv;

	return min(format_list(&self->engine, name, list, LIST_SIZE), 0);
}

static int address_read(struct display *display, const struct avdisp_control *control, char *value)
{
	struct address_display *self = display->priv;
	struct avdisp_engine *engine = &self->engine;
	struct avdisp_request request;
	struct answer answer = { };

	if (self->ahead)
		answer = self->ahead->answers[control - engine->model->controls];
	if (answer.text)
		snprintf(value, VALUE_SIZE, "%s", answer.text);
	if (answer.text || answer.error)
		return answer.error;

	if (control != control_power(engine->model) && !self->watching)
		return await(display, &request, avdisp_engine_read(engine, clock_now(), &request,
								   control, value, VALUE_SIZE));

	/* The next run cannot know that a write-only display is starting, so this one waits. */
	if (avdisp_model_is_write_only(engine->model) && engine->presence.starting) {
		snprintf(value, VALUE_SIZE, "%s", avdisp_power_name(AVDISP_POWER_WARMING));
		return 0;
	}
	return min(avdisp_engine_format_value(engine, control, value, VALUE_SIZE), 0);
}

static int address_write(struct display *display, const struct avdisp_control *control,
			 const char *text)
{
	struct address_display *self = display->priv;
	struct avdisp_request request;
	struct avdisp_value value;

	return avdisp_value_parse(control, text, &value) ?:
	       await(display, &request,
		     avdisp_engine_write(&self->engine, clock_now(), &request, control, value));
}

static int address_cancel(struct display *display, const char *names)
{
	struct address_display *self = display->priv;

	self->consulted = false;
	return avdisp_engine_withdraw(&self->engine, clock_now(), names);
}

static int address_raw(struct display *display, const char *text, char *value)
{
	struct address_display *self = display->priv;
	struct avdisp_request request = { };
	struct avdisp_op op;
	int error;

	error = avdisp_op_parse(text, &op) ?:
		await(display, &request,
		      avdisp_engine_raw(&self->engine, clock_now(), &request, &op));
	if (!error && value)
		snprintf(value, VALUE_SIZE, "%u", request.answer);
	return error;
}

static int address_position(struct display *display, const struct avdisp_control *control,
			    char *value)
{
	struct address_display *self = display->priv;
	const struct avdisp_setting *setting = avdisp_setting_of(&self->engine, control);

	if (!setting->has_belief || setting->belief < S16_MIN)
		return -ENODATA;
	avdisp_value_format(control, setting->belief, value, VALUE_SIZE);
	return 0;
}

static void address_watch(struct display *display)
{
	struct address_display *self = display->priv;

	avdisp_engine_start_polling(&self->engine, clock_now(), 0);
	avdisp_engine_set_poll_seconds(&self->engine, clock_now(), display->command->poll_seconds);
	self->watching = true;
	self->consulted = false;
}

const struct display_ops address_ops = {
	.descriptors = 1,
	.open = address_open,
	.close = address_close,
	.attribute = address_attribute,
	.list = address_list,
	.read = address_read,
	.write = address_write,
	.cancel = address_cancel,
	.raw = address_raw,
	.position = address_position,
	.watch = address_watch,
	.wait = address_wait,
};
