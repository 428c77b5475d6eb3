// SPDX-License-Identifier: GPL-2.0-only
/* The controls' values, and what changing one does to the others. */
#include <string.h>

#include "display.h"

#define POWER_STATES	"off warming on cooling"

static const char *const power_states[] = { "off", "warming", "on", "cooling" };

/* Stores @value, or the limit that it lies beyond. */
void sim_set_level(struct sim_level *level, int value)
{
	if (value < level->min)
		value = level->min;
	level->value = value > level->max ? level->max : value;
}

/* Whether @control is an input that holds the two characters of a PJLink number. */
static bool is_pjlink_input(const struct sim_display *display, int control)
{
	return display->state.model->pjlink && !display->state.model->pjlink_inputs &&
	       !strcmp(sim_control(display, control)->name, "input");
}

/* Applies the model's list of CONTROL=VALUE. */
static void apply_start_values(struct sim_display *display)
{
	for (const char *const *pair = display->state.model->start; pair && *pair; pair++) {
		struct sim_level *level;
		struct sim_words words;
		int control;

		sim_split(*pair, &words);
		control = sim_named(display, strsep(words.word, "="));
		level = &display->state.level[control];
		sim_parse_value(display, control, *words.word, &level->landing);
		level->value = level->landing;
	}
}

/* Gives the display the controls of the model in its settings, each with its first value. */
void sim_start_controls(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	state->model = sim_model_at(state->settings.model);
	state->table = sim_find_table(state->model->table);
	for (int i = 0; i < state->table->control_count; i++) {
		const struct sim_control *control = sim_control(display, i);
		int start = control->start;

		if (is_pjlink_input(display, i))
			start = '1' << 8 | '1';
		else if (control->start_row)
			start = sim_row_code(display, control->start_row);
		state->level[i] = (struct sim_level){ start, control->min, control->max, start };
	}
	apply_start_values(display);
	memset(state->memory, 0, sizeof(state->memory));
	memset(state->shadow, 0, sizeof(state->shadow));
	state->history = (struct sim_history){ 0 };
}

/* Gives the levels that are centred on 0 the limits that the setting "ranges" asks for. */
void sim_apply_ranges(struct sim_display *display)
{
	struct sim_state *state = &display->state;

	for (int i = 0; i < state->table->control_count; i++) {
		const struct sim_control *control = sim_control(display, i);
		struct sim_range range = { control->min, control->max };
		int span = control->max - control->min, middle;

		if (control->kind != SIM_LEVEL || control->min >= 0 || !control->row_count)
			continue;
		if (state->settings.ranges == SIM_RANGES_UNSIGNED) {
			range = (struct sim_range){ 0, span };
		} else if (state->settings.ranges == SIM_RANGES_SCALE) {
			range = state->settings.scale;
		} else if (state->settings.ranges == SIM_RANGES_RANDOM) {
			range.min = -(int)sim_random(display, span);
			range.max = 2 + (int)sim_random(display, span);
		}
		middle = (range.min + range.max) / 2;
		state->level[i] = (struct sim_level){ middle, range.min, range.max, middle };
	}
	memset(state->memory, 0, sizeof(state->memory));
}

/* The range of "volume" is that of every input's volume. */
void sim_set_range(struct sim_display *display, int control, const struct sim_range *range)
{
	const struct sim_table *table = display->state.table;
	bool volumes = control == sim_named(display, "volume");

	for (int i = 0; i < table->control_count; i++) {
		const struct sim_control *entry = &table->controls[i];
		struct sim_level *level = &display->state.level[i];

		if (i != control &&
		    !(volumes && entry->kind == SIM_LEVEL && sim_after(entry->name, "volume_")))
			continue;
		level->min = range->min;
		level->max = range->max;
		sim_set_level(level, level->value);
	}
}

static int resolve(const struct sim_display *display, int control)
{
	const struct sim_family *family = sim_family(display);

	return family->resolve ? family->resolve(display, control) : control;
}

struct sim_level *sim_level(struct sim_display *display, int control)
{
	return &display->state.level[resolve(display, control)];
}

int sim_read(const struct sim_display *display, int control)
{
	if (sim_control(display, control)->kind == SIM_POWER)
		return display->state.power;
	return display->state.level[resolve(display, control)].value;
}

/* As sim_read(), but the power is 0 for off, 1 for on or warming, and 2 for cooling. */
int sim_code(const struct sim_display *display, int control)
{
	static const int power_codes[] = { [SIM_WARMING] = 1, [SIM_ON] = 1, [SIM_COOLING] = 2 };

	if (sim_control(display, control)->kind == SIM_POWER)
		return power_codes[display->state.power];
	return sim_read(display, control);
}

int sim_value(const struct sim_display *display, const char *control)
{
	int index = sim_named(display, control);

	return index == SIM_NO_CONTROL ? SIM_NO_VALUE : sim_code(display, index);
}

/* The row of a choice's present value; NULL if that is unlisted, or no choice. */
const struct sim_row *sim_chosen_row(const struct sim_display *display, int control)
{
	const struct sim_control *entry = sim_control(display, control);
	int code = sim_read(display, control);

	if (entry->kind != SIM_CHOICE)
		return NULL;
	for (const struct sim_row *row = entry->rows; row < entry->rows + entry->row_count; row++)
		if (row->operation != SIM_OP_GET && sim_row_code(display, row) == code)
			return row;
	return NULL;
}

const char *sim_choice(const struct sim_display *display, const char *name)
{
	int control = sim_named(display, name);
	const struct sim_row *row;

	if (control == SIM_NO_CONTROL)
		return NULL;
	if (sim_control(display, control)->kind == SIM_POWER)
		return power_states[display->state.power];
	row = sim_chosen_row(display, control);
	return row ? row->label : NULL;
}

/* Changes a value as a command or the remote control does, with any side effects. */
void sim_choose(struct sim_display *display, int control, int code)
{
	if (sim_family(display)->choose)
		sim_family(display)->choose(display, control, code);
	else
		sim_level(display, control)->value = code;
}

/* Returns whether the level moved. */
bool sim_step(struct sim_display *display, int control, int by)
{
	struct sim_level *level = sim_level(display, control);
	int before = level->value;

	sim_set_level(level, before + by);
	return level->value != before;
}

/* Resets every control. A level keeps its range, and gets the value that its own reset gives. */
static void factory_reset(struct sim_display *display)
{
	const struct sim_table *table = display->state.table;

	for (int i = 0; i < table->control_count; i++) {
		struct sim_level *level = &display->state.level[i];

		level->value = level->landing;
		if (table->controls[i].kind == SIM_LEVEL)
			sim_set_level(level, level->landing);
	}
	memset(display->state.memory, 0, sizeof(display->state.memory));
}

void sim_act(struct sim_display *display, const struct sim_row *row)
{
	if (!strcmp(sim_control(display, row->control)->name, "factory_reset"))
		factory_reset(display);
	else if (sim_family(display)->act)
		sim_family(display)->act(display, row);
}

static bool parse_choice(struct sim_display *display, int control, const char *word, int *value)
{
	const struct sim_control *entry = sim_control(display, control);
	const struct sim_row *row = sim_row_by_label(entry, word);
	const char *inputs = display->state.settings.pjlink.inputs;

	if (is_pjlink_input(display, control)) {
		if (strlen(word) != 2 || sim_list_index(inputs, word) < 0)
			return sim_fail(&display->answer, "input takes one of: %s", inputs);
		*value = (uint8_t)word[0] << 8 | (uint8_t)word[1];
		return true;
	}
	if (row)
		*value = sim_row_code(display, row);
	return row || (sim_after(word, "0x") && sim_parse_int(word, 0, UINT16_MAX, value)) ||
	       sim_fail(&display->answer, "%s has no value %s", entry->name, word);
}

bool sim_parse_value(struct sim_display *display, int control, const char *word, int *value)
{
	const struct sim_control *entry = sim_control(display, control);
	struct sim_text *error = &display->answer;
	int min = 0, max = UINT16_MAX;

	switch (entry->kind) {
	case SIM_POWER:
		*value = sim_list_index(POWER_STATES, word);
		return *value >= 0 || sim_fail(error, "power_state takes one of: " POWER_STATES);
	case SIM_CHOICE:
		return parse_choice(display, control, word, value);
	case SIM_ACTION:
		return sim_fail(error, "%s is an action and has no value", entry->name);
	case SIM_TEXT:
		return sim_fail(error, "%s is a text, which only set changes", entry->name);
	case SIM_LEVEL:
		min = sim_level(display, control)->min;
		max = sim_level(display, control)->max;
		break;
	default:
		min = entry->min;
		max = entry->max ?: max;
		break;
	}
	return sim_parse_int(word, min, max, value) ||
	       sim_fail(error, "%s takes %d..%d", entry->name, min, max);
}

void sim_print_value(const struct sim_display *display, int control, struct sim_text *out)
{
	const char *name = sim_choice(display, sim_control(display, control)->name);
	int value = sim_read(display, control);

	if (is_pjlink_input(display, control))
		sim_print_escaped(out, (uint8_t []){ value >> 8, value }, 2);
	else if (sim_control(display, control)->kind == SIM_TEXT)
		sim_print_setting(&display->state.settings,
				  sim_find_setting(sim_control(display, control)->name), out);
	else if (name)
		sim_print(out, "%s", name);
	else if (sim_control(display, control)->kind == SIM_CHOICE)
		sim_print(out, "0x%02x", value);
	else
		sim_print(out, "%d", value);
}
