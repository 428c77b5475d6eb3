// SPDX-License-Identifier: GPL-2.0-only
/* A display's creation, its clock, its mains and its power phases. */
#include <stdlib.h>
#include <string.h>

#include "sim/line/port.h"

void sim_restore(struct sim_display *display)
{
	display->state = display->saved;
	display->state.mains_back_at = SIM_NEVER;
	display->state.history = (struct sim_history){ 0 };
	display->state.accepts_from = 0;
	sim_enter(display, display->state.power);
}

struct sim_display *sim_create(const char *model, uint64_t now)
{
	int index = sim_list_index(sim_model_names(), model);
	struct sim_display *display = index < 0 ? NULL : calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->first = display;
	display->now = now;
	display->challenge_random = now;
	display->counters.min_gap = SIM_NEVER;
	sim_default_settings(&display->state.settings, index);
	sim_start_controls(display);
	display->saved = display->state;
	sim_restore(display);
	return display;
}

void sim_destroy(struct sim_display *display)
{
	while (display && display->ports)
		sim_port_free(display->ports);
	while (display) {
		struct sim_display *next = display->next;

		sim_clear_log(&display->log);
		sim_text_free(&display->answer);
		free(display);
		display = next;
	}
}

void sim_enter(struct sim_display *display, enum sim_power power)
{
	display->state.power = power;
	display->state.power_since = display->now;
	display->state.noise_at = SIM_NEVER;
	display->state.network_goes_at = SIM_NEVER;
}

static void enter_standby(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	sim_enter(display, SIM_OFF);
	if (state->settings.network_linger)
		state->network_goes_at = display->now + state->settings.network_linger;
}

/* Switches the display on or off, as its power button or a command does. */
enum sim_outcome sim_switch(struct sim_display *display, bool on)
{
	struct sim_state *state = &display->state;

	if (state->power == SIM_WARMING)
		return SIM_REFUSED;
	if (!on) {
		if (state->power != SIM_ON)
			return SIM_DONE;
		state->history.hangs_until = display->now + state->settings.signage.hang_within;
		if (sim_family(display)->cools_down)
			sim_enter(display, SIM_COOLING);
		else
			enter_standby(display);
		return SIM_DONE;
	}
	if (state->power == SIM_COOLING && state->settings.cooling_power_on != SIM_COOLING_ACCEPT)
		return state->settings.cooling_power_on == SIM_COOLING_IGNORE ? SIM_IGNORED :
										SIM_REFUSED;
	if (state->power != SIM_ON) {
		sim_enter(display, SIM_WARMING);
		state->noise_at = display->now + state->settings.noise_delay;
		state->accepts_from = display->now + state->settings.network_delay;
		state->history.hung = display->now < state->history.hangs_until;
	}
	return SIM_DONE;
}

/* Answers a get of the power during warm-up, in the way that @mode (SIM_WARM_*) chooses. */
enum sim_outcome sim_warmup_reading(const struct sim_display *display, int mode, int *reading)
{
	uint64_t off_for = display->state.settings.warmup_off_for;

	switch (mode) {
	case SIM_WARM_SILENT:
		return SIM_UNHEARD;
	case SIM_WARM_REFUSE:
		return SIM_REFUSED;
	case SIM_WARM_OFF:
		*reading = off_for && display->now - display->state.power_since >= off_for;
		return SIM_DONE;
	default:
		*reading = mode == SIM_WARM_REPORT ? 3 : 1;
		return SIM_DONE;
	}
}

void sim_lose_mains(struct sim_display *display, uint64_t back_at)
{
	struct sim_state *state = &display->state;

	state->settings.mains = false;
	state->mains_back_at = back_at;
	state->was_on = state->power == SIM_ON || state->power == SIM_WARMING;
	state->history = (struct sim_history){ 0 };
	sim_enter(display, SIM_OFF);
}

void sim_regain_mains(struct sim_display *display)
{
	sim_power_noise(display, &display->state.settings.power_noise);
	if (sim_family(display)->regain_mains)
		sim_family(display)->regain_mains(display);
}

/* Sends the bytes that a display puts on its line, unasked, as its power changes. */
void sim_power_noise(struct sim_display *display, const struct sim_bytes *noise)
{
	if (sim_family(display)->sends_power_noise && !display->state.settings.silent)
		sim_broadcast(display, noise->data, noise->len);
}

bool sim_network_up(const struct sim_display *display)
{
	const struct sim_family *family = sim_family(display);
	const struct sim_state *state = &display->state;

	if (!state->settings.mains)
		return false;
	if (state->power != SIM_OFF || state->network_goes_at != SIM_NEVER)
		return true;
	return !state->settings.deep_standby &&
	       !(family->saves_power && family->saves_power(display));
}

static void announce_changes(struct sim_display *display, bool aloud)
{
	const struct sim_settings *settings = &display->state.settings;
	const struct sim_table *table = display->state.table;
	const struct sim_hooks *hooks = &display->hooks;
	struct sim_text text = { 0 };

	if (aloud && settings->mains != display->announced_mains)
		hooks->change(hooks->context, "mains", settings->mains ? "on" : "off");
	if (aloud && settings->model != display->announced_model) {
		hooks->change(hooks->context, "model", display->state.model->name);
		aloud = false;
	}
	display->announced_mains = settings->mains;
	display->announced_model = settings->model;

	for (int control = 0; control < table->control_count; control++) {
		int value = sim_read(display, control);

		if (aloud && value != display->announced[control]) {
			sim_truncate(&text, 0);
			sim_print_value(display, control, &text);
			hooks->change(hooks->context, table->controls[control].name,
				      sim_string(&text));
		}
		display->announced[control] = value;
	}
	sim_text_free(&text);
}

void sim_set_hooks(struct sim_display *display, const struct sim_hooks *hooks)
{
	display->hooks = *hooks;
	if (hooks->change)
		announce_changes(display, false);
}

/* Call after any change of state: drops connections to a dead network, and runs the hook. */
void sim_after_change(struct sim_display *display)
{
	sim_drop_unreachable(display->first);
	sim_for_each_on_line(each, display)
		if (each->hooks.change)
			announce_changes(each, true);
}

/* The end of the power phase. It is not stored, so a new length applies at once. */
static uint64_t phase_end(const struct sim_state *state)
{
	if (state->power == SIM_WARMING)
		return state->power_since + state->settings.warmup;
	if (state->power == SIM_COOLING)
		return state->power_since + state->settings.cooldown;
	if (state->power == SIM_ON && state->settings.auto_off)
		return state->power_since + state->settings.auto_off;
	return SIM_NEVER;
}

static uint64_t next_power_event(const struct sim_state *state)
{
	return sim_earlier(sim_earlier(phase_end(state), state->network_goes_at),
			   sim_earlier(state->noise_at, state->mains_back_at));
}

static void power_event(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	if (state->mains_back_at <= display->now) {
		state->mains_back_at = SIM_NEVER;
		state->settings.mains = true;
		sim_regain_mains(display);
	} else if (state->network_goes_at <= display->now) {
		state->network_goes_at = SIM_NEVER;
	} else if (state->noise_at <= display->now) {
		state->noise_at = SIM_NEVER;
		sim_power_noise(display, &state->settings.power_noise);
	} else if (state->power == SIM_WARMING) {
		sim_enter(display, SIM_ON);
		sim_power_noise(display, &state->settings.light_noise);
	} else if (state->power == SIM_ON) {
		sim_switch(display, false);
	} else {
		enter_standby(display);
	}
}

/* The display on the line whose power changes first. */
static struct sim_display *next_to_change(const struct sim_display *display)
{
	struct sim_display *soonest = display->first;

	sim_for_each_on_line(each, display)
		if (next_power_event(&each->state) < next_power_event(&soonest->state))
			soonest = each;
	return soonest;
}

static void set_clock(struct sim_display *display, uint64_t now)
{
	sim_for_each_on_line(each, display)
		each->now = sim_later(each->now, now);
}

void sim_advance(struct sim_display *display, uint64_t now)
{
	display = display->first;
	for (;;) {
		struct sim_display *changing = next_to_change(display);
		uint64_t first = next_power_event(&changing->state);
		struct sim_port *whose = NULL;

		for (struct sim_port *port = display->ports; port; port = port->next) {
			uint64_t time = sim_port_next_event(port);

			if (time < first) {
				first = time;
				whose = port;
			}
		}
		if (first > now || first == SIM_NEVER)
			break;

		set_clock(display, first);
		if (whose)
			sim_port_event(whose);
		else
			power_event(changing);
		sim_after_change(display);
	}
	set_clock(display, now);
}

uint64_t sim_deadline(const struct sim_display *display)
{
	uint64_t first = next_power_event(&next_to_change(display)->state);

	for (const struct sim_port *port = display->first->ports; port; port = port->next) {
		first = sim_earlier(first, sim_port_next_event(port));
		if (port->output_count)
			first = sim_earlier(first, port->output[0].due);
	}
	return sim_later(first, display->now);
}

enum sim_power sim_power(const struct sim_display *display)
{
	return display->state.power;
}

const struct sim_counters *sim_counters(const struct sim_display *display)
{
	return &display->counters;
}
