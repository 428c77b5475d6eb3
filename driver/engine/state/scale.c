// SPDX-License-Identifier: GPL-2.0-only
/*
 * The range of a level.
 *
 * Where no manual gives it, the control lists the scales that it may have, and
 * the first that agrees with every reading and every stop is in force. If none
 * does, the nearest is narrowed or widened. A maximum that the display reports
 * beats the list, and a range that the user states beats both.
 */
#include <linux/string.h>

#include "internal.h"

/* The option "range" is for the backlight's level, or for brightness without one. */
static struct avdisp_range range_option(const struct avdisp_engine *engine,
					const struct avdisp_control *control)
{
	bool applies = engine->backlight ? control == engine->backlight :
					   !strcmp(control->name, "brightness");

	return applies ? engine->options.range : (struct avdisp_range){ };
}

static struct avdisp_range stated_range(const struct avdisp_engine *engine,
					const struct avdisp_control *control)
{
	struct avdisp_range stated = avdisp_setting_of(engine, control)->stated;

	return avdisp_range_is_known(stated) ? stated : range_option(engine, control);
}

struct avdisp_range avdisp_engine_first_range(const struct avdisp_engine *engine,
					      const struct avdisp_control *control)
{
	if (avdisp_range_is_known(range_option(engine, control)))
		return engine->options.range;
	return control == engine->backlight && control->scales ? control->scales[0] : control->range;
}

bool avdisp_scale_is_guessed(const struct avdisp_engine *engine,
			     const struct avdisp_control *control)
{
	return control->scales && !avdisp_range_is_known(stated_range(engine, control)) &&
	       !avdisp_setting_of(engine, control)->evidence.reported_max &&
	       avdisp_range_is_known(avdisp_engine_first_range(engine, control));
}

/* @scale, narrowed to the stops and widened to the readings. */
static struct avdisp_range fit(struct avdisp_range scale, const struct avdisp_evidence *evidence)
{
	if (!evidence->has_readings)
		return scale;

	scale = avdisp_range_span(scale, evidence->readings);
	if (evidence->stops_at_min)
		scale.min = evidence->readings.min;
	if (evidence->stops_at_max)
		scale.max = evidence->readings.max;
	return scale;
}

static s32 misfit(struct avdisp_range scale, const struct avdisp_evidence *evidence)
{
	struct avdisp_range fitted = fit(scale, evidence);

	return abs(fitted.min - scale.min) + abs(fitted.max - scale.max);
}

static struct avdisp_range nearest(const struct avdisp_control *control,
				   const struct avdisp_evidence *evidence)
{
	const struct avdisp_range *scale, *best = control->scales;

	avdisp_for_each_scale(scale, control)
		if (misfit(*scale, evidence) < misfit(*best, evidence))
			best = scale;
	return *best;
}

static bool fits_a_listed_scale(const struct avdisp_control *control,
				const struct avdisp_evidence *evidence)
{
	return !misfit(nearest(control, evidence), evidence);
}

bool avdisp_scale_is_listed(const struct avdisp_engine *engine,
			    const struct avdisp_control *control)
{
	return avdisp_scale_is_guessed(engine, control) &&
	       fits_a_listed_scale(control, &avdisp_setting_of(engine, control)->evidence);
}

bool avdisp_scale_is_possible(const struct avdisp_engine *engine,
			      const struct avdisp_control *control, struct avdisp_range scale)
{
	return !misfit(scale, &avdisp_setting_of(engine, control)->evidence);
}

struct avdisp_range avdisp_engine_range(const struct avdisp_engine *engine,
					const struct avdisp_control *control)
{
	const struct avdisp_evidence *evidence = &avdisp_setting_of(engine, control)->evidence;
	struct avdisp_range stated = stated_range(engine, control);

	if (avdisp_scale_is_guessed(engine, control))
		return fit(nearest(control, evidence), evidence);
	if (avdisp_range_is_known(stated))
		return stated;
	return (struct avdisp_range){ control->range.min, evidence->reported_max ?: control->range.max };
}

struct avdisp_range avdisp_engine_accepted_range(const struct avdisp_engine *engine,
						 const struct avdisp_control *control)
{
	struct avdisp_range range = avdisp_engine_range(engine, control);

	if (avdisp_scale_is_guessed(engine, control) && !avdisp_setting_of(engine, control)->known)
		return avdisp_range_with_scales(range, control);
	return range;
}

/* Whether a listed scale that is still possible ends at @level, and none goes further. */
static bool is_outermost_end(const struct avdisp_control *control,
			     const struct avdisp_evidence *evidence, s32 level, bool upwards)
{
	const struct avdisp_range *scale;
	bool found = false;

	avdisp_for_each_scale(scale, control) {
		s32 beyond = upwards ? scale->max - level : level - scale->min;

		if (misfit(*scale, evidence))
			continue;
		if (beyond > 0)
			return false;
		found |= !beyond;
	}
	return found;
}

/* Whether a level that will not pass @level would tell nothing new. */
bool avdisp_scale_stops_at(const struct avdisp_engine *engine, const struct avdisp_control *control,
			   s32 level, bool upwards)
{
	const struct avdisp_evidence *evidence = &avdisp_setting_of(engine, control)->evidence;

	if (avdisp_scale_is_guessed(engine, control) &&
	    is_outermost_end(control, evidence, level, upwards))
		return true;
	return upwards ? evidence->stops_at_max && evidence->readings.max == level :
			 evidence->stops_at_min && evidence->readings.min == level;
}

static void announce_if_changed(struct avdisp_engine *engine, const struct avdisp_control *control,
				struct avdisp_range before)
{
	if (avdisp_range_equal(before, avdisp_engine_range(engine, control)))
		return;
	avdisp_setting_of(engine, control)->range_changed = true;
	engine->changes |= AVDISP_CHANGED_RANGE;
}

/* Call this before the reading is stored. */
void avdisp_scale_note_reading(struct avdisp_engine *engine, const struct avdisp_control *control,
			       s16 level)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_range before = avdisp_engine_range(engine, control);
	struct avdisp_evidence *evidence = &setting->evidence;
	struct avdisp_range point = { level, level };

	if (!control->scales || evidence->reported_max)
		return;

	/* A display that comes back outside its range is taken for another unit. */
	if (!evidence->has_readings || (!setting->known && !avdisp_range_contains(before, level)))
		*evidence = (struct avdisp_evidence){ .readings = point, .has_readings = true };

	evidence->stops_at_min &= level >= evidence->readings.min;
	evidence->stops_at_max &= level <= evidence->readings.max;
	evidence->readings = avdisp_range_span(evidence->readings, point);
	announce_if_changed(engine, control, before);
}

/* Call this before the reading is noted. A @maximum of 0 says that the display gave none. */
void avdisp_scale_note_maximum(struct avdisp_engine *engine, const struct avdisp_control *control,
			       u16 maximum)
{
	struct avdisp_range before = avdisp_engine_range(engine, control);
	bool is_usable = maximum > control->range.min && maximum <= S16_MAX;

	if (!control->scales)
		return;
	avdisp_setting_of(engine, control)->evidence.reported_max = is_usable ? (s16)maximum : 0;
	announce_if_changed(engine, control, before);
}

/*
 * A stop with earlier readings beyond it is a limit of the moment, not of the
 * scale. But if a listed scale ends there, those readings were wrong.
 */
void avdisp_scale_note_stop(struct avdisp_engine *engine, const struct avdisp_control *control,
			    s16 level, bool upwards)
{
	struct avdisp_evidence *evidence = &avdisp_setting_of(engine, control)->evidence;
	struct avdisp_range before = avdisp_engine_range(engine, control);
	struct avdisp_evidence stopped = *evidence;

	if (!control->scales)
		return;

	if (upwards) {
		stopped.readings.max = level;
		stopped.stops_at_max = true;
	} else {
		stopped.readings.min = level;
		stopped.stops_at_min = true;
	}
	if (!avdisp_range_is_known(stopped.readings))
		return;

	if (avdisp_range_equal(stopped.readings, evidence->readings) ||
	    fits_a_listed_scale(control, &stopped))
		*evidence = stopped;
	announce_if_changed(engine, control, before);
}

/* A stop that fits no listed scale may belong to a mode. It is found again if it is real. */
void avdisp_scales_forget_odd_stops(struct avdisp_engine *engine)
{
	const struct avdisp_control *control;

	avdisp_for_each_control(control, engine->model) {
		struct avdisp_evidence *evidence = &avdisp_setting_of(engine, control)->evidence;
		struct avdisp_range before;

		if (!control->scales || fits_a_listed_scale(control, evidence))
			continue;

		before = avdisp_engine_range(engine, control);
		evidence->stops_at_min = false;
		evidence->stops_at_max = false;
		announce_if_changed(engine, control, before);
	}
}

/* Returns false if @range had been stated already. */
bool avdisp_scale_state(struct avdisp_engine *engine, const struct avdisp_control *control,
			struct avdisp_range range)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_range before = avdisp_engine_range(engine, control);

	if (avdisp_range_equal(setting->stated, range))
		return false;
	setting->stated = range;
	announce_if_changed(engine, control, before);
	return true;
}
