/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A family is the displays that speak one protocol. The rest of the library
 * knows a display only through its struct sim_model and struct sim_family.
 */
#ifndef SIM_FAMILY_H
#define SIM_FAMILY_H

#include "sim/table.h"

struct sim_exchange;
struct sim_request;

/* A family's own setting: one of @choices, or else a number. Read it with sim_option(). */
struct sim_option {
	const char *name, *choices;
	int start, min, max;
};

enum sim_shape {
	SIM_NO_FRAME,
	SIM_PARTIAL,
	SIM_DAMAGED,	/* whole, with a wrong checksum */
	SIM_WHOLE,
};

enum sim_audience {
	SIM_FOR_ANOTHER,
	SIM_FOR_IT,
	SIM_FOR_ALL,
};

struct sim_family {
	const struct sim_option *options;	/* ends with one that has no name */
	int baud;		/* the default of the setting "baud" */
	uint64_t gap;		/* and of "gap": the pause that a sender must leave before a frame */
	/* Optional: other settings' defaults, each as NAME=VALUE, and then NULL */
	const char *const *defaults;
	int min_id, max_id;
	bool text;		/* frames are logged as text, not in hex */
	bool write_only;	/* the gap follows the frame itself, whatever may be replied */
	bool has_network;	/* if not, a TCP port is a serial server's */
	bool cools_down;
	bool sends_power_noise;
	bool demands_quiet;	/* a frame for a busy display counts in "gaps" */

	/* The number that a row's frame carries; see sim_row_code(). */
	int (*code)(const struct sim_row *row);
	/* Gives @byte to sim_collect() or sim_stray(), and calls sim_submit() at a frame's end. */
	void (*receive)(struct sim_port *port, uint8_t byte);
	/* Calls sim_decoded(), unless the request is undefined. */
	void (*decode)(struct sim_exchange *exchange);
	/* Decides what the display does in its present power state; see sim_obey(). */
	enum sim_outcome (*execute)(struct sim_exchange *exchange);
	/* Makes the reply for frame.outcome with sim_put(), if there is one. */
	void (*encode)(struct sim_exchange *exchange);

	/* The rest are optional. */
	/* The control that holds @control's value at present. */
	int (*resolve)(const struct sim_display *display, int control);
	/* Stores a new value, and makes the changes to other controls that follow from it. */
	void (*choose)(struct sim_display *display, int control, int code);
	/* Carries out any action but factory_reset. */
	void (*act)(struct sim_display *display, const struct sim_row *row);
	/* Whether the controls are set so that standby switches the network off. */
	bool (*saves_power)(const struct sim_display *display);
	/* Whether they are set so that a magic packet does nothing. */
	bool (*ignores_wake)(const struct sim_display *display);
	void (*regain_mains)(struct sim_display *display);
	/* Sends what the display says first on a new connection. */
	void (*greet)(struct sim_port *port);

	/* A family with IDs has these, and the others have none of them; see signage.h. */
	/* What @bytes are, taken as a frame from their first to their last. */
	enum sim_shape (*scan)(const uint8_t *bytes, size_t len);
	/* Whom a frame is for that scan() has found whole or damaged. */
	enum sim_audience (*audience)(const struct sim_display *display,
				      const struct sim_request *request);
	/* The number of the command in a row's frame, without its value. */
	int (*command)(const struct sim_row *row);
};

static inline bool sim_has_id(const struct sim_family *family, int id)
{
	return family->audience && id >= family->min_id && id <= family->max_id;
}

struct sim_model {
	const char *name;
	const struct sim_family *family;
	const char *table;	/* a file in tables/, without ".tsv" */
	/*
	 * Its fixed answers to PJLink, such as "INF1=maxell MVOL=ERR1"; NULL if it has
	 * no PJLink. That needs the controls that network/pjlink-commands.c names.
	 */
	const char *pjlink;
	/*
	 * Ends with one that has no number. If NULL, the inputs are those of the
	 * setting pjlink_inputs, and "input" holds the two characters of a number.
	 */
	const struct sim_pjlink_input {
		const char *number, *label, *name;
	} *pjlink_inputs;
	/* Optional: first values in place of the table's, each as CONTROL=VALUE, and then NULL */
	const char *const *start;
};

/* The models of each file here. A list ends with one that has no name. */
extern const struct sim_model sim_maxell_models[];
extern const struct sim_model sim_planar_models[];
extern const struct sim_model sim_pjlink_models[];
extern const struct sim_model sim_samsung_models[];
extern const struct sim_model sim_lg_models[];
extern const struct sim_model sim_nec_models[];
extern const struct sim_model sim_philips_models[];

/* registry.c. Model 0 is the default; past the last, the result is NULL. */
const struct sim_model *sim_model_at(int index);
/* The names of all models in order, between spaces. */
const char *sim_model_names(void);

/* Shared by maxell.c: the model "pjlink" speaks its frames, and the Planar has its CRC. */
extern const struct sim_family sim_maxell;
bool sim_maxell_crc_matches(const uint8_t *frame, size_t len);

#endif
