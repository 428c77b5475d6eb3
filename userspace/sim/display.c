// SPDX-License-Identifier: GPL-2.0-only
/* A display's creation, its clock, its mains and its power phases. */
#include <stdlib.h>
#include <string.h>

#include "sim/line/port.h"

void sim_restore(struct sim_display *display)
{
	display->state = display->saved;
	display->state.mains_back_at = SIM_NEVER;
	sim_enter(display, display->state.power);
}

struct sim_display *sim_create(const char *model, uint64_t now)
{
	int index = sim_list_index(sim_model_names(), model);
	struct sim_display *display = index < 0 ? NULL : calloc(1, sizeof(*display));

	if (!display)
		return NULL;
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
	if (!display)
		return;
	while (display->ports)
		sim_port_free(display->ports);
	sim_clear_log(&display->log);
	sim_text_free(&display->answer);
	free(display);
}

void sim_enter(struct sim_display *display, enum sim_power power)
{
	display->state.power = power;
	display->state.power_since = display->now;
	display->state.noise_at = SIM_NEVER;
}

/* Switches the display on or off, as its power button or a command does. */
enum sim_outcome sim_switch(struct sim_display *display, bool on)
{
	struct sim_state *state = &display->state;

	if (state->power == SIM_WARMING)
		return SIM_REFUSED;
	if (!on) {
		if (state->power == SIM_ON)
			sim_enter(display, sim_family(display)->cools_down ? SIM_COOLING : SIM_OFF);
		return SIM_DONE;
	}
	if (state->power == SIM_COOLING && state->settings.cooling_power_on != SIM_COOLING_ACCEPT)
		return state->settings.cooling_power_on == SIM_COOLING_IGNORE ? SIM_IGNORED :
										SIM_REFUSED;
	if (state->power != SIM_ON) {
		sim_enter(display, SIM_WARMING);
		state->noise_at = display->now + state->settings.noise_delay;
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
	display->state.settings.mains = false;
	display->state.mains_back_at = back_at;
	sim_enter(display, SIM_OFF);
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
	return state->power != SIM_OFF || (!state->settings.deep_standby &&
					   !(family->saves_power && family->saves_power(display)));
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
	sim_drop_unreachable(display);
	if (display->hooks.change)
		announce_changes(display, true);
}

/* The end of warm-up or cool-down. It is not stored, so a new length applies at once. */
static uint64_t phase_end(const struct sim_state *state)
{
	if (state->power == SIM_WARMING)
		return state->power_since + state->settings.warmup;
	if (state->power == SIM_COOLING)
		return state->power_since + state->settings.cooldown;
	return SIM_NEVER;
}

static uint64_t next_power_event(const struct sim_state *state)
{
	return sim_earlier(phase_end(state), sim_earlier(state->noise_at, state->mains_back_at));
}

static void power_event(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	if (state->mains_back_at <= display->now) {
		state->mains_back_at = SIM_NEVER;
		state->settings.mains = true;
		sim_power_noise(display, &state->settings.power_noise);
	} else if (state->noise_at <= display->now) {
		state->noise_at = SIM_NEVER;
		sim_power_noise(display, &state->settings.power_noise);
	} else if (state->power == SIM_WARMING) {
		sim_enter(display, SIM_ON);
		sim_power_noise(display, &state->settings.light_noise);
	} else {
		sim_enter(display, SIM_OFF);
	}
}

void sim_advance(struct sim_display *display, uint64_t now)
{
	for (;;) {
		uint64_t first = next_power_event(&display->state);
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

		display->now = sim_later(display->now, first);
		if (whose)
			sim_port_event(whose);
		else
			power_event(display);
		sim_after_change(display);
	}
	display->now = sim_later(display->now, now);
}

uint64_t sim_deadline(const struct sim_display *display)
{
	uint64_t first = next_power_event(&display->state);

	for (const struct sim_port *port = display->ports; port; port = port->next) {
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
