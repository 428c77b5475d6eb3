// SPDX-License-Identifier: GPL-2.0-only
/* The controls' values, and what changing one does to the others. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

#define POWER_STATES	"off warming on cooling"

static const char *const power_states[] = { "off", "warming", "on", "cooling" };

static const char *const picture_levels[] = {
	"brightness", "contrast", "color", "tint", "sharpness", NULL
};

static const char *const setup_levels[] = { "keystone_v", "keystone_h", "digital_zoom", NULL };

static int clamp(int value, const struct sim_level *level)
{
	if (value < level->min)
		return level->min;
	return value > level->max ? level->max : value;
}

int sim_named(const struct sim_display *display, const char *name)
{
	return sim_find_control(sim_table(display), name);
}

/* Another maker's input is its two PJLink characters. */
static bool is_pjlink_input(const struct sim_display *display, int control)
{
	return display->state.settings.model == SIM_OTHER_MAKER &&
	       control == sim_named(display, "input");
}

void sim_start_controls(struct sim_display *display)
{
	const struct sim_table *table = sim_table(display);
	struct sim_state *state = &display->state;

	for (int i = 0; i < table->control_count; i++) {
		const struct sim_control *control = &table->controls[i];

		state->level[i] = (struct sim_level){
			control->start, control->min, control->max, control->start
		};
	}
	if (state->settings.model == SIM_OTHER_MAKER) {
		struct sim_level *input = &state->level[sim_named(display, "input")];

		input->landing = '1' << 8 | '1';
		input->value = input->landing;
	}
	memset(&state->memories, 0, sizeof(state->memories));
}

void sim_apply_ranges(struct sim_display *display)
{
	const struct sim_table *table = sim_table(display);

	for (int i = 0; i < table->control_count; i++) {
		const struct sim_control *control = &table->controls[i];
		struct sim_level *level = &display->state.level[i];
		int span = control->max - control->min;

		if (control->min >= 0 || !control->row_count)
			continue;
		if (display->state.settings.ranges == SIM_RANGES_SIGNED) {
			level->min = control->min;
			level->max = control->max;
		} else if (display->state.settings.ranges == SIM_RANGES_UNSIGNED) {
			level->min = 0;
			level->max = span;
		} else if (display->state.settings.ranges == SIM_RANGES_SCALE) {
			level->min = display->state.settings.scale.min;
			level->max = display->state.settings.scale.max;
		} else {
			level->min = -(int)sim_random(display, span);
			level->max = 2 + (int)sim_random(display, span);
		}
		level->landing = (level->min + level->max) / 2;
		level->value = level->landing;
	}
	memset(&display->state.memories, 0, sizeof(display->state.memories));
}

/* The range of "volume" is that of every input's volume. */
void sim_set_range(struct sim_display *display, int control, const struct sim_range *range)
{
	const struct sim_table *table = sim_table(display);
	bool volumes = control == sim_named(display, "volume");

	for (int i = 0; i < table->control_count; i++) {
		const struct sim_control *entry = &table->controls[i];
		struct sim_level *level = &display->state.level[i];

		if (i != control &&
		    !(volumes && entry->kind == SIM_LEVEL && sim_after(entry->name, "volume_")))
			continue;
		level->min = range->min;
		level->max = range->max;
		level->value = clamp(level->value, level);
	}
}

/* The Maxell's "volume" is a window onto type 0x2060 plus the input's code. */
static int resolve(const struct sim_display *display, int control)
{
	const struct sim_control *entry = &sim_table(display)->controls[control];
	uint8_t key[SIM_KEY_LEN] = { 0x02, 0x00, 0x60, 0x20 };
	const struct sim_row *row;
	int input;

	if (*entry->name != 'v' || strcmp(entry->name, "volume") != 0 || sim_is_planar(display))
		return control;
	input = display->state.level[sim_named(display, "input")].value;
	if (input > 0x0f)
		return control;
	key[2] += input;
	row = sim_find_maxell_row(key);
	return row ? row->control : control;
}

struct sim_level *sim_level(struct sim_display *display, int control)
{
	return &display->state.level[resolve(display, control)];
}

int sim_read(const struct sim_display *display, int control)
{
	if (sim_table(display)->controls[control].kind == SIM_POWER)
		return display->state.power;
	return display->state.level[resolve(display, control)].value;
}

/* As sim_read(), but the power too is its code on the wire. */
int sim_code(const struct sim_display *display, int control)
{
	static const int power_codes[] = { [SIM_WARMING] = 1, [SIM_ON] = 1, [SIM_COOLING] = 2 };

	if (sim_table(display)->controls[control].kind == SIM_POWER)
		return power_codes[display->state.power];
	return sim_read(display, control);
}

int sim_value(const struct sim_display *display, const char *control)
{
	int index = sim_named(display, control);

	return index == SIM_NO_CONTROL ? SIM_NO_VALUE : sim_code(display, index);
}

static const char *label(const struct sim_display *display, int control)
{
	const struct sim_table *table = sim_table(display);
	const struct sim_row *row;

	if (table->controls[control].kind == SIM_POWER)
		return power_states[display->state.power];
	if (table->controls[control].kind != SIM_CHOICE)
		return NULL;
	row = sim_row_by_code(table, control, sim_read(display, control));
	return row ? row->label : NULL;
}

const char *sim_choice(const struct sim_display *display, const char *control)
{
	int index = sim_named(display, control);

	return index == SIM_NO_CONTROL ? NULL : label(display, index);
}

static void store(struct sim_display *display, const char *const *names, struct sim_memory *memory)
{
	for (int i = 0; names[i]; i++)
		memory->value[i] = (int16_t)sim_value(display, names[i]);
	memory->written = true;
}

/* A memory that was never written holds levels @offset from the usual ones. */
static void recall(struct sim_display *display, const char *const *names,
		   const struct sim_memory *memory, int offset)
{
	for (int i = 0; names[i]; i++) {
		struct sim_level *level = sim_level(display, sim_named(display, names[i]));

		level->value = clamp(memory->written ? memory->value[i] : level->landing + offset,
				     level);
	}
}

/* Where a choice's value stands in the table; @count - 1 if it is unlisted. */
static int position(const struct sim_display *display, const char *name, int count)
{
	const struct sim_table *table = sim_table(display);
	int control = sim_named(display, name);
	const struct sim_row *row = sim_row_by_code(table, control, sim_read(display, control));

	return row ? (int)(row - table->rows) - table->controls[control].first_row : count - 1;
}

static struct sim_memory *present_picture(struct sim_display *display, int *offset)
{
	int input = position(display, "input", SIM_INPUTS);
	int mode = position(display, "picture_mode", SIM_PICTURE_MODES);

	*offset = input - 2 * mode;
	return &display->state.memories.picture[input][mode];
}

void sim_choose(struct sim_display *display, int control, int code)
{
	const char *name = sim_table(display)->controls[control].name;
	struct sim_level *level = sim_level(display, control);
	bool input = !strcmp(name, "input");
	const struct sim_memory *picture;
	int offset;

	if (!display->state.settings.side_effects || sim_is_planar(display) ||
	    (!input && strcmp(name, "picture_mode") != 0)) {
		level->value = code;
		return;
	}

	store(display, picture_levels, present_picture(display, &offset));
	level->value = code;
	picture = present_picture(display, &offset);
	recall(display, picture_levels, picture, offset);
	if (input)
		sim_level(display, sim_named(display, "av_mute"))->value = 0;
}

/* Returns whether the level moved. */
bool sim_step(struct sim_display *display, int control, int by)
{
	struct sim_level *level = sim_level(display, control);
	int before = level->value;

	level->value = clamp(before + by, level);
	return level->value != before;
}

static void land(struct sim_display *display, int control)
{
	struct sim_level *level = sim_level(display, control);

	if (sim_table(display)->controls[control].kind == SIM_HOURS)
		level->value = 0;
	else
		level->value = clamp(level->landing, level);
}

/* In the table, a reset follows the run of controls that it resets. */
static void reset_preceding(struct sim_display *display, int reset)
{
	const struct sim_control *controls = sim_table(display)->controls;
	bool group = sim_after(controls[reset].name, "fit_");
	int control = reset - 1;

	do
		land(display, control--);
	while (group && controls[control].kind == SIM_LEVEL);
}

/* A level keeps its range, and lands as after its own reset. */
static void factory_reset(struct sim_display *display)
{
	const struct sim_table *table = sim_table(display);

	for (int i = 0; i < table->control_count; i++) {
		struct sim_level *level = &display->state.level[i];

		level->value = table->controls[i].kind == SIM_LEVEL ? clamp(level->landing, level) :
								      level->landing;
	}
	memset(&display->state.memories, 0, sizeof(display->state.memories));
}

void sim_act(struct sim_display *display, const struct sim_row *row)
{
	const char *name = sim_table(display)->controls[row->control].name;
	struct sim_memories *memories = &display->state.memories;
	int slot = row->label[0] - '1';

	if (!strcmp(name, "factory_reset"))
		factory_reset(display);
	else if (strstr(name, "_reset"))
		reset_preceding(display, row->control);
	else if (!strcmp(name, "picture_memory_save"))
		store(display, picture_levels, &memories->picture_slot[slot]);
	else if (!strcmp(name, "picture_memory_load"))
		recall(display, picture_levels, &memories->picture_slot[slot], 3 * (slot + 1));
	else if (!strcmp(name, "setup_memory_save"))
		store(display, setup_levels, &memories->setup_slot[slot]);
	else if (!strcmp(name, "setup_memory_load"))
		recall(display, setup_levels, &memories->setup_slot[slot], 3 * (slot + 1));
}

static bool parse_choice(struct sim_display *display, int control, const char *word, int *value)
{
	const struct sim_table *table = sim_table(display);
	const struct sim_row *row = sim_row_by_label(table, control, word);
	const char *inputs = display->state.settings.pjlink.inputs;

	if (is_pjlink_input(display, control)) {
		if (strlen(word) != 2 || sim_list_index(inputs, word) < 0)
			return sim_fail(&display->answer, "input takes one of: %s", inputs);
		*value = (uint8_t)word[0] << 8 | (uint8_t)word[1];
		return true;
	}
	if (row)
		*value = row->code;
	return row || (sim_after(word, "0x") && sim_parse_int(word, 0, UINT16_MAX, value)) ||
	       sim_fail(&display->answer, "%s has no value %s", table->controls[control].name,
			word);
}

bool sim_parse_value(struct sim_display *display, int control, const char *word, int *value)
{
	const struct sim_control *entry = &sim_table(display)->controls[control];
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
	case SIM_LEVEL:
		min = sim_level(display, control)->min;
		max = sim_level(display, control)->max;
		break;
	default:
		break;
	}
	return sim_parse_int(word, min, max, value) ||
	       sim_fail(error, "%s takes %d..%d", entry->name, min, max);
}

void sim_print_value(const struct sim_display *display, int control, struct sim_text *out)
{
	const char *name = label(display, control);
	int value = sim_read(display, control);

	if (is_pjlink_input(display, control))
		sim_print_escaped(out, (uint8_t []){ value >> 8, value }, 2);
	else if (name)
		sim_print(out, "%s", name);
	else if (sim_table(display)->controls[control].kind == SIM_CHOICE)
		sim_print(out, "0x%02x", value);
	else
		sim_print(out, "%d", value);
}
