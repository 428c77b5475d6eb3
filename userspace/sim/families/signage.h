/* SPDX-License-Identifier: GPL-2.0-only */
/* What the signage families do alike. Each has IDs, and sets a level in one command. */
#ifndef SIM_SIGNAGE_H
#define SIM_SIGNAGE_H

#include "sim/line/port.h"

/* No manual says how long a connection may idle, or how long the network outlives the power. */
#define SIM_SIGNAGE_DEFAULTS	"cooldown=0", "idle_cut=0", "network_linger=1s"

#define SIM_SIGNAGE_FAMILY			\
	.baud = 9600,				\
	.has_network = true,			\
	.cools_down = true,			\
	.receive = sim_receive_frames,		\
	.choose = sim_signage_choose,		\
	.act = sim_signage_act,			\
	.regain_mains = sim_signage_regain_mains

static inline const struct sim_signage_settings *sim_signage(const struct sim_display *display)
{
	return &display->state.settings.signage;
}

/* For decode(). @command is as the family's command() gives it; false if no row has it. */
bool sim_decode_get(struct sim_exchange *exchange, int command);
bool sim_decode_set(struct sim_exchange *exchange, int command, int value);
/* For a command that the table lacks. It is logged as @name, and fares as @control does. */
void sim_decode_as(struct sim_exchange *exchange, const char *name, const char *control,
		   enum sim_operation operation);

/* Whether the exchange is about one of the controls in @names, which has spaces between. */
bool sim_concerns(const struct sim_exchange *exchange, const char *names);
/* Whether the choice @control has one of the values in @labels. */
bool sim_is(const struct sim_display *display, const char *control, const char *labels);
bool sim_shows_internal_source(const struct sim_display *display);
/* The code of the value @label of the choice @control. */
int sim_code_of(const struct sim_display *display, const char *control, const char *label);

/* For execute(): SIM_DONE if the display's state lets the command through. */
enum sim_outcome sim_admit(struct sim_exchange *exchange);
/* Carries out a set or an action that has been admitted. */
enum sim_outcome sim_signage_obey(struct sim_exchange *exchange);
/* Whether @value is in the range of the level @control, or a code that sets the choice. */
bool sim_takes(const struct sim_display *display, int control, int value);

/* The number that a get of the control carries: @value, unless reports.CONTROL is set. */
int sim_report_as(const struct sim_display *display, const char *control, int value);
/* Likewise, with the control's own value. */
int sim_report(const struct sim_display *display, const char *control);
const char *sim_report_text(const struct sim_display *display, const char *control);

/* These add to exchange->data; a number goes high byte first. */
void sim_add_number(struct sim_exchange *exchange, int number, int size);
void sim_add_text(struct sim_exchange *exchange, const char *text);
/* The size of a reading of @len bytes, after extra_bytes and most_bytes. */
size_t sim_resized(const struct sim_display *display, size_t len);
void sim_resize_data(struct sim_exchange *exchange);
/* For encode(): whether the reply says that all is well. */
bool sim_acknowledges(const struct sim_exchange *exchange);
/* For encode(): sends @len bytes, and hangs up afterwards if the display does. */
void sim_signage_reply(struct sim_exchange *exchange, const void *bytes, size_t len);

void sim_signage_choose(struct sim_display *display, int control, int code);
void sim_signage_act(struct sim_display *display, const struct sim_row *row);
void sim_signage_regain_mains(struct sim_display *display);

#endif
