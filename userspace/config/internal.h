/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of the reader:
 *
 *	config.c	which files, and the list of sections
 *	syntax.c	lines become headings, keys and values
 *	section.c	what the keys mean
 *	chain.c		sections that share an address
 *	address.c	an address with options, in place of a file
 *	hook.c		the lists of CONTROL=VALUE
 *	ranges.c	the keys range.CONTROL
 *	controls.c	the controls that a name may mean
 */
#ifndef AVDISP_CONFIG_INTERNAL_H
#define AVDISP_CONFIG_INTERNAL_H

#include <linux/kernel.h>

#include "common/textfile.h"
#include "config.h"

/* Room for the keys of section.c. */
#define KEYS_MAX	32

/**
 * struct loader - the state of one config_load() or config_parse_address()
 * @config: what is being filled
 * @flags: as given
 * @report: as given
 * @user: for @report
 * @is_full: the limit of displays has been reported
 * @is_address: there is no file, and @display is an address with its options
 * @by_address: a tsearch(3) tree of the first good section at each address
 * @by_unit: likewise, of the first section with each address and ID
 * @file: the file being read
 * @display: the section being read; NULL before the first and after a bad heading
 * @is_skipping: the heading was bad, so its keys are passed over
 * @entries: the section's values, which point into @file, and their lines
 */
struct loader {
	struct config *config;
	unsigned int flags;
	config_report_fn *report;
	void *user;
	bool is_full;
	bool is_address;
	void *by_address;
	void *by_unit;

	struct textfile file;
	struct config_display *display;
	bool is_skipping;
	struct {
		const char *value;
		unsigned int line;
	} entries[KEYS_MAX];
};

/* config.c */

/* Reports an error at @line of the file, or in all of it for 0, and marks the section bad. */
__printf(3, 4) void loader_fail(struct loader *loader, unsigned int line, const char *format, ...);
/* No more errors are shown, so nothing more can be learnt from this bad section. */
bool loader_is_done_with_section(const struct loader *loader);
/* There are too many errors or displays to read on. */
bool loader_is_done(const struct loader *loader);
/* NULL after an error. */
char *loader_copy(struct loader *loader, const char *text);
/* Returns @array with room for one more than @count, or NULL after an error. */
void *loader_grow(struct loader *loader, void *array, unsigned int count, size_t size);
struct config_display *loader_add_display(struct loader *loader, const char *name);
/* Gives the section its @place, which no other may have. */
void loader_claim_place(struct loader *loader, unsigned int line, const char *place);

/* syntax.c */

void syntax_read(struct loader *loader);

/* section.c */

void section_begin(struct loader *loader, const char *name);
void section_take(struct loader *loader, const char *key, char *value);
void section_end(struct loader *loader);
/* For an address: reports an option that is not KEY=VALUE. */
void section_refuse_word(struct loader *loader);
/* For an address, in place of section_end(). */
void section_apply_options(struct loader *loader);

/* chain.c */

/* Gives the section the place of its address and ID, which no other may have. */
void chain_claim_unit(struct loader *loader, unsigned int line);
/* Once all its keys are taken, checks the section against the first at its address. */
void chain_join(struct loader *loader, unsigned int line);

/* controls.c */

/**
 * struct named_control - what a name means
 * @name: as a model's table spells it
 * @of_model: in the order of avdisp_models; NULL where a model lacks it
 */
struct named_control {
	const char *name;
	const struct avdisp_control *of_model[AVDISP_MODEL_COUNT];
};

/* NULL if no model has such a control. */
const struct named_control *controls_find(const char *name);

/* ranges.c */

void range_take(struct loader *loader, const char *name, const char *value);
/* Once the section's model is known. */
void ranges_check(struct loader *loader);
/* Adds those of @defaults that the section does not state. */
void ranges_inherit(struct loader *loader, const struct config_display *defaults);

/* hook.c */

void hook_take(struct loader *loader, enum config_hook_kind kind, char *text);
/* Once the section's model, options and ranges are known. */
void hook_check(struct loader *loader, enum config_hook_kind kind);

#endif /* AVDISP_CONFIG_INTERNAL_H */
