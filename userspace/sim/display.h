/* SPDX-License-Identifier: GPL-2.0-only */
/* What the library's files know of a display. */
#ifndef SIM_DISPLAY_H
#define SIM_DISPLAY_H

#include "families/family.h"
#include "fault.h"
#include "settings.h"

#define SIM_MEMORIES		101
#define SIM_MEMORY_LEVELS	5

struct sim_level {
	int value, min, max;
	int landing;	/* the value after a reset */
};

/* What a signage display keeps for a control besides its value */
struct sim_shadow {
	bool overridden, unsaved;
	int override;	/* the number that a get reports; see the setting reports.CONTROL */
	int saved;	/* the value that a loss of mains goes back to */
};

/* What a signage display remembers of its last commands. "reset" forgets it. */
struct sim_history {
	uint64_t busy_until;
	uint64_t quiet_until;		/* a frame for the display before this breaks a rule */
	uint64_t hangs_until;		/* a power-on before this hangs the display */
	uint64_t old_input_until;
	int old_input;
	bool hung;
};

/* A few levels that are stored and recalled together. The family decides which. */
struct sim_memory {
	bool written;
	int16_t value[SIM_MEMORY_LEVELS];
};

/* All that "save" keeps, and that a failed "set" leaves as it was. */
struct sim_state {
	struct sim_settings settings;
	const struct sim_model *model;	/* this and the next follow settings.model */
	const struct sim_table *table;
	struct sim_level level[SIM_MAX_CONTROLS];
	struct sim_memory memory[SIM_MEMORIES];
	struct sim_shadow shadow[SIM_MAX_CONTROLS];
	struct sim_history history;
	enum sim_power power;
	bool was_on;			/* when the mains went */
	uint64_t power_since;
	uint64_t noise_at, mains_back_at;
	uint64_t network_goes_at;	/* SIM_NEVER unless the network lingers in standby */
	uint64_t accepts_from;		/* no new connection is taken before this */
	uint64_t random;
	uint32_t chance[SIM_FAULT_COUNT];
};

/* The last frame, as far as the next one's gap depends on it. See gap.c. */
struct sim_pace {
	uint64_t sequence;
	struct sim_display *busy;	/* NULL, or the display that the frame has made busy */
	uint64_t heard_at, replied_at, reply_overdue_at;
	bool reply_owed;
	int frames_after_noise;
};

struct sim_log {
	struct sim_text text;
	size_t start;		/* the lines before this have been dropped */
	int count;
};

struct sim_display {
	struct sim_display *first, *next;	/* its chain; the first has the ports and the pace */
	uint64_t now;
	uint64_t working_until;		/* in a chain, takes the place of the port's */
	struct sim_state state;
	struct sim_state saved;		/* what "reset" returns to */
	struct sim_counters counters;
	struct sim_injections injections;
	struct sim_pace pace;
	struct sim_log log;
	struct sim_port *ports;
	struct sim_hooks hooks;
	int announced[SIM_MAX_CONTROLS];
	int announced_model, announced_mains;
	uint64_t challenge_random;
	struct sim_text answer;
};

static inline uint64_t sim_earlier(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t sim_later(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

static inline const struct sim_family *sim_family(const struct sim_display *display)
{
	return display->state.model->family;
}

static inline const struct sim_control *sim_control(const struct sim_display *display, int control)
{
	return &display->state.table->controls[control];
}

static inline bool sim_is_chained(const struct sim_display *display)
{
	return display->first->next;
}

#define sim_for_each_on_line(each, display) \
	for (struct sim_display *each = (display)->first; each; each = each->next)

/* display.c */
void sim_restore(struct sim_display *display);
void sim_enter(struct sim_display *display, enum sim_power power);
enum sim_outcome sim_switch(struct sim_display *display, bool on);
enum sim_outcome sim_warmup_reading(const struct sim_display *display, int mode, int *reading);
void sim_lose_mains(struct sim_display *display, uint64_t back_at);
void sim_regain_mains(struct sim_display *display);
void sim_power_noise(struct sim_display *display, const struct sim_bytes *noise);
void sim_after_change(struct sim_display *display);

/* control.c */
void sim_start_controls(struct sim_display *display);
void sim_apply_ranges(struct sim_display *display);
void sim_set_range(struct sim_display *display, int control, const struct sim_range *range);
struct sim_level *sim_level(struct sim_display *display, int control);
const struct sim_row *sim_chosen_row(const struct sim_display *display, int control);
int sim_read(const struct sim_display *display, int control);
int sim_code(const struct sim_display *display, int control);
void sim_set_level(struct sim_level *level, int value);
void sim_choose(struct sim_display *display, int control, int code);
bool sim_step(struct sim_display *display, int control, int by);
void sim_act(struct sim_display *display, const struct sim_row *row);
bool sim_parse_value(struct sim_display *display, int control, const char *word, int *value);
void sim_print_value(const struct sim_display *display, int control, struct sim_text *out);

/* subset.c */
bool sim_check_subset(struct sim_display *display);
bool sim_lacks(const struct sim_display *display, int control, const struct sim_frame *frame);

/* wake.c */
bool sim_wake_command(struct sim_display *display, char **words);

/* log.c */
void sim_log_frame(struct sim_display *display, const struct sim_frame *frame, bool text);
void sim_clear_log(struct sim_log *log);

#endif
