// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "signage.h"

#define INTERNAL_SOURCES \
	"media magicinfo url-launcher browser smartcms storage pdf app usb1 usb2"
#define PICTURE_CONTROLS \
	"brightness picture_brightness contrast sharpness color tint gamma"

#define NO_CODE		(-1)

bool sim_concerns(const struct sim_exchange *exchange, const char *names)
{
	return sim_list_index(names, sim_control(exchange->display, exchange->control)->name) >= 0;
}

bool sim_is(const struct sim_display *display, const char *control, const char *labels)
{
	const char *label = sim_choice(display, control);

	return label && sim_list_index(labels, label) >= 0;
}

bool sim_shows_internal_source(const struct sim_display *display)
{
	return sim_is(display, "input", INTERNAL_SOURCES);
}

int sim_code_of(const struct sim_display *display, const char *control, const char *label)
{
	const struct sim_control *entry = sim_control(display, sim_named(display, control));

	return sim_row_code(display, sim_row_by_label(entry, label));
}

bool sim_decode_get(struct sim_exchange *exchange, int command)
{
	const struct sim_table *table = exchange->display->state.table;

	for (const struct sim_row *row = table->rows; row < table->rows + table->row_count; row++) {
		if (row->operation == SIM_OP_GET &&
		    sim_family(exchange->display)->command(row) == command) {
			sim_decoded(exchange, row);
			exchange->frame.value = 0;
			return true;
		}
	}
	return false;
}

/* A unit with its own code for HDMI 3 takes that, and not the table's. */
static int table_input(const struct sim_display *display, int code)
{
	int own = sim_signage(display)->hdmi3_code, usual = sim_code_of(display, "input", "hdmi3");

	if (own && code == own)
		return usual;
	return own && code == usual ? NO_CODE : code;
}

bool sim_decode_set(struct sim_exchange *exchange, int command, int value)
{
	const struct sim_display *display = exchange->display;
	const struct sim_table *table = display->state.table;
	const struct sim_row *first = NULL;

	for (const struct sim_row *row = table->rows; row < table->rows + table->row_count; row++) {
		if (row->operation == SIM_OP_GET || row->operation == SIM_OP_UNDEFINED ||
		    sim_family(display)->command(row) != command)
			continue;
		if (!first && row->control == sim_named(display, "input"))
			value = table_input(display, value);
		first = first ?: row;
		if (sim_control(display, row->control)->kind != SIM_LEVEL &&
		    sim_row_code(display, row) == value) {
			sim_decoded(exchange, row);
			return true;
		}
	}
	if (!first)
		return false;
	sim_decoded(exchange, first);
	exchange->row = NULL;
	exchange->frame.label = NULL;
	exchange->frame.value = value;
	return true;
}

void sim_decode_as(struct sim_exchange *exchange, const char *name, const char *control,
		   enum sim_operation operation)
{
	exchange->control = sim_named(exchange->display, control);
	exchange->frame.control = name;
	exchange->frame.operation = operation;
}

static enum sim_outcome admit_when_on(const struct sim_exchange *exchange)
{
	int refuses = sim_signage(exchange->display)->internal_refuses;

	if (refuses == SIM_INTERNAL_NOTHING || !sim_shows_internal_source(exchange->display))
		return SIM_DONE;
	if (refuses == SIM_INTERNAL_PICTURE)
		return sim_concerns(exchange, PICTURE_CONTROLS) ? SIM_REFUSED : SIM_DONE;
	return sim_concerns(exchange, "power_state") ? SIM_DONE : SIM_REFUSED;
}

enum sim_outcome sim_admit(struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;
	const struct sim_settings *settings = &display->state.settings;
	bool question = exchange->frame.operation == SIM_OP_GET;
	bool power = sim_concerns(exchange, "power_state");

	if (display->now < display->state.history.busy_until &&
	    settings->signage.busy_replies != SIM_BUSY_ANSWER)
		return settings->signage.busy_replies == SIM_BUSY_SILENT ? SIM_UNHEARD : SIM_BUSY;
	if (display->state.power == SIM_ON)
		return admit_when_on(exchange);
	if (display->state.power == SIM_WARMING) {
		if (power && question)
			return sim_warmup_reading(display, settings->warmup_mode,
						  &exchange->reading);
		return settings->warmup_mode == SIM_WARM_SILENT ? SIM_UNHEARD : SIM_REFUSED;
	}
	if (power || (question && settings->standby_replies == SIM_STANDBY_ANSWER))
		return SIM_DONE;
	return settings->standby_replies >= SIM_STANDBY_SILENT ? SIM_UNHEARD : SIM_REFUSED;
}

bool sim_takes(const struct sim_display *display, int control, int value)
{
	const struct sim_control *entry = sim_control(display, control);
	const struct sim_level *level = &display->state.level[control];

	if (entry->kind == SIM_LEVEL)
		return value >= level->min && value <= level->max;
	for (const struct sim_row *row = entry->rows; row < entry->rows + entry->row_count; row++)
		if (row->operation != SIM_OP_GET && row->operation != SIM_OP_UNDEFINED &&
		    sim_row_code(display, row) == value)
			return true;
	return false;
}

static uint64_t busy_time(const struct sim_exchange *exchange)
{
	const struct sim_signage_settings *settings = sim_signage(exchange->display);

	if (sim_concerns(exchange, "power_state"))
		return settings->power_busy;
	if (sim_concerns(exchange, "input"))
		return settings->input_busy;
	return sim_concerns(exchange, "aspect") ? settings->aspect_busy : 0;
}

static void acknowledge_power(struct sim_exchange *exchange)
{
	const struct sim_state *state = &exchange->display->state;

	if (state->settings.signage.power_ack == SIM_ACK_LOST)
		exchange->unacknowledged = true;
	else if (state->settings.signage.power_ack == SIM_ACK_LATE && state->power == SIM_WARMING)
		exchange->reply_delay = state->settings.warmup;
}

enum sim_outcome sim_signage_obey(struct sim_exchange *exchange)
{
	struct sim_display *display = exchange->display;
	enum sim_outcome outcome;

	if (!sim_takes(display, exchange->control, exchange->frame.value))
		return SIM_REFUSED;
	outcome = sim_obey(exchange);
	if (outcome != SIM_DONE)
		return outcome;
	if (sim_concerns(exchange, "power_state"))
		acknowledge_power(exchange);
	exchange->made_busy = busy_time(exchange);
	if (exchange->made_busy)
		display->state.history.busy_until = display->now + busy_time(exchange);
	return SIM_DONE;
}

int sim_report_as(const struct sim_display *display, const char *control, int value)
{
	const struct sim_shadow *shadow = &display->state.shadow[sim_named(display, control)];

	return shadow->overridden ? shadow->override : value;
}

/* The second code of the connector that @code selects, or else @code. */
static int input_alias(const struct sim_display *display, int code)
{
	const struct sim_control *input = sim_control(display, sim_named(display, "input"));
	const char *label = "";

	for (const struct sim_row *row = input->rows; row < input->rows + input->row_count; row++) {
		if (row->operation == SIM_OP_SET && sim_row_code(display, row) == code)
			label = row->label;
		else if (row->operation == SIM_OP_UNDEFINED && !strcmp(row->label, label))
			return sim_row_code(display, row);
	}
	return code;
}

static int reported_input(const struct sim_display *display)
{
	const struct sim_history *history = &display->state.history;
	int code = display->now < history->old_input_until ? history->old_input :
							     sim_value(display, "input");

	if (sim_signage(display)->hdmi3_code && code == sim_code_of(display, "input", "hdmi3"))
		return sim_signage(display)->hdmi3_code;
	return sim_signage(display)->input_alias ? input_alias(display, code) : code;
}

static bool reads_as_on(const struct sim_display *display)
{
	int reading = 0;

	if (display->state.power != SIM_WARMING)
		return display->state.power == SIM_ON;
	sim_warmup_reading(display, display->state.settings.warmup_mode, &reading);
	return reading;
}

int sim_report(const struct sim_display *display, const char *control)
{
	int value = sim_value(display, control);

	if (!strcmp(control, "power_state"))
		value = sim_code_of(display, control, reads_as_on(display) ? "on" : "off");
	else if (!strcmp(control, "input"))
		value = reported_input(display);
	return sim_report_as(display, control, value);
}

const char *sim_report_text(const struct sim_display *display, const char *control)
{
	const struct sim_signage_settings *settings = sim_signage(display);
	const char *const texts[] = {
		settings->product, settings->name, settings->serial_number,
		settings->software_version, settings->sicp_version,
	};

	return texts[sim_list_index("product name serial_number software_version sicp_version",
				    control)];
}

void sim_add_number(struct sim_exchange *exchange, int number, int size)
{
	while (size-- && exchange->data_len < sizeof(exchange->data))
		exchange->data[exchange->data_len++] = (uint8_t)((unsigned int)number >> 8 * size);
}

void sim_add_text(struct sim_exchange *exchange, const char *text)
{
	while (*text)
		sim_add_number(exchange, (uint8_t)*text++, 1);
}

size_t sim_resized(const struct sim_display *display, size_t len)
{
	const struct sim_signage_settings *settings = sim_signage(display);

	len += settings->extra_bytes;
	return settings->most_bytes ? sim_earlier(len, settings->most_bytes) : len;
}

/* The extra bytes are zeros, as exchange->data starts. */
void sim_resize_data(struct sim_exchange *exchange)
{
	exchange->data_len = sim_resized(exchange->display, exchange->data_len);
}

bool sim_acknowledges(const struct sim_exchange *exchange)
{
	return exchange->frame.outcome == SIM_DONE || exchange->frame.outcome == SIM_IGNORED;
}

static bool has_just_woken(const struct sim_exchange *exchange)
{
	const struct sim_display *display = exchange->display;

	return exchange->frame.outcome == SIM_DONE && exchange->frame.operation == SIM_OP_SET &&
	       display->state.power == SIM_WARMING;
}

void sim_signage_reply(struct sim_exchange *exchange, const void *bytes, size_t len)
{
	const struct sim_display *display = exchange->display;
	const struct sim_signage_settings *settings = sim_signage(display);
	int fate = has_just_woken(exchange) ? settings->power_on_connection : SIM_CONNECTION_KEEP;

	sim_put(&exchange->reply, bytes, len);
	/* The connection is the first display's, unless it ends at a serial server. */
	if (!exchange->port->protocol->network || display != display->first ||
	    display->state.settings.bridge)
		return;
	if (fate == SIM_CONNECTION_DEAD)
		exchange->port->mute = true;
	else if (fate == SIM_CONNECTION_RESET)
		exchange->reply.then = SIM_PORT_RESET;
	else if (fate == SIM_CONNECTION_CLOSE || settings->one_command)
		exchange->reply.then = SIM_PORT_CLOSED;
}

void sim_signage_choose(struct sim_display *display, int control, int code)
{
	struct sim_history *history = &display->state.history;

	if (control == sim_named(display, "input")) {
		history->old_input = sim_read(display, control);
		history->old_input_until = display->now + sim_signage(display)->input_lag;
	}
	sim_level(display, control)->value = code;
}

void sim_signage_act(struct sim_display *display, const struct sim_row *row)
{
	if (row->control == sim_named(display, "restart")) {
		sim_enter(display, SIM_WARMING);
		return;
	}
	/* The only other action is "save". */
	for (int i = 0; i < display->state.table->control_count; i++)
		display->state.shadow[i].unsaved = false;
}

void sim_signage_regain_mains(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	for (int i = 0; i < state->table->control_count; i++) {
		if (state->shadow[i].unsaved)
			state->level[i].value = state->shadow[i].saved;
		state->shadow[i].unsaved = false;
	}
	if (sim_is(display, "direct_power_on", state->was_on ? "on last" : "on"))
		sim_switch(display, true);
}
