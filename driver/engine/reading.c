// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turning answers into values.
 *
 * On a bare line any answer may be noise, corrupt, or late and meant for
 * another question. An answer that is what the engine expected is taken at
 * once. A first value counts when it has been read twice in a row, and an
 * unexpected one three times. For a while after the line has misbehaved, each
 * takes one more. A reply that the link calls certain needs no repeat.
 */
#include <linux/crc16.h>
#include <linux/string.h>

#include "internal.h"

/* A reading is given up after six answers that disagree, or three failures. */
#define QUESTION_LIMIT	6
#define FAILURE_WEIGHT	2
/* Once noise has passed for a reply, a display is one answer behind until the line is idle. */
#define CATCH_UP_PAUSE	(600 * AVDISP_MSEC)

static bool is_expected(const struct avdisp_setting *setting, s32 reading)
{
	return setting->has_expected && setting->expected == reading;
}

static void publish(struct avdisp_engine *engine, const struct avdisp_control *control,
		    s32 reading)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	if (reading > AVDISP_READ_FAILED) {
		if (control->flags & AVDISP_SIDE_EFFECTS && setting->known &&
		    setting->value != reading)
			avdisp_cache_side_effects(engine, control);
		if (control->kind == AVDISP_KIND_LEVEL)
			avdisp_scale_note_reading(engine, control, (s16)reading);
		if (control->parts)
			control->parts->accepted(&setting->parts);
		avdisp_store(engine, control, reading);
		return;
	}

	/* In standby a refusal is normal, and what was last reported stands. */
	if (engine->presence.power != AVDISP_POWER_ON)
		return;
	avdisp_forget(engine, control);
	if (reading == AVDISP_READ_REFUSED && !is_expected(setting, reading) &&
	    !setting->unsupported)
		avdisp_check_power_first(engine);
}

static void answer_readers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   const char *text)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node) {
		int result = 0;

		if (request->kind != AVDISP_REQUEST_READ || request->control != control)
			continue;

		if (setting->expected <= AVDISP_READ_FAILED)
			result = -ENODATA;
		else if (control->kind == AVDISP_KIND_TEXT)
			scnprintf(request->buf, request->size, "%s", text);
		else
			result = avdisp_engine_format_value(engine, control, request->buf,
							    request->size);
		avdisp_request_finish(engine, request, min(result, 0));
		engine->readers_yield = true;
	}
}

static void conclude(struct avdisp_engine *engine, const struct avdisp_control *control,
		     s32 reading, const char *text)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	engine->reading.control = NULL;
	engine->readers_yield = false;
	setting->questions = 0;
	setting->misses = reading == AVDISP_READ_FAILED ? min(setting->misses + 1, AVDISP_MISS_LIMIT) : 0;
	setting->unanswered &= reading == AVDISP_READ_FAILED;
	setting->read_in_this_state = true;
	setting->stale = false;
	setting->stale_after_write = false;

	if (control == avdisp_power_control(engine)) {
		avdisp_expect(setting, reading);
		avdisp_presence_on_reading(engine, reading);
		return;
	}

	publish(engine, control, reading);
	avdisp_wish_on_reading(engine, control, reading);
	avdisp_expect(setting, reading);
	answer_readers(engine, control, text);
}

static void count_question(struct avdisp_engine *engine, const struct avdisp_control *control,
			   unsigned int weight)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);

	setting->questions += weight;
	if (setting->questions >= QUESTION_LIMIT)
		conclude(engine, control, AVDISP_READ_FAILED, NULL);
}

static void failed(struct avdisp_engine *engine, const struct avdisp_control *control,
		   enum avdisp_status status)
{
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	/* A control that failed last time gets one try, or polling would fill the line. */
	bool again = is_expected(setting, AVDISP_READ_FAILED);

	engine->reading.control = NULL;
	/* presence.c counts failed gets of power in a row, but not those between answers. */
	if (control == avdisp_power_control(engine)) {
		if (engine->reading.matches)
			count_question(engine, control, 1);
		return;
	}

	/* Nothing but "not understood" is how some displays say that they lack a control. */
	setting->unanswered = status != AVDISP_NAK || (setting->unanswered && setting->questions);
	if (!avdisp_is_unsent(status))
		count_question(engine, control, again ? QUESTION_LIMIT : FAILURE_WEIGHT);
}

static s32 take_list(struct avdisp_engine *engine, const struct avdisp_control *control,
		     const char *text)
{
	struct avdisp_code_set codes = { };

	control->syntax->parse_list(text, &codes);
	if (avdisp_code_set_next(&codes, 0) < 0)
		return AVDISP_READ_REFUSED;

	if (memcmp(&codes, &engine->listed, sizeof(codes)) != 0)
		avdisp_mark_changed(engine, control);
	engine->listed = codes;
	return 0;
}

static s32 interpret(struct avdisp_engine *engine, const struct avdisp_control *control,
		     const struct avdisp_reply *reply, const char *text)
{
	if (reply->status != AVDISP_DONE) {
		if (control != avdisp_power_control(engine) || reply->status == AVDISP_REFUSED)
			return AVDISP_READ_REFUSED;
		return AVDISP_POWER_UNKNOWN;
	}

	/* Text is not kept; its checksum is enough to tell that it has changed. */
	if (control->kind == AVDISP_KIND_TEXT)
		return crc16(0, (const u8 *)text, strlen(text));
	if (control->kind == AVDISP_KIND_CHOICE_LIST)
		return take_list(engine, control, text);
	return avdisp_control_decode(control, reply->value);
}

/* How often in a row @reading must be read. */
static unsigned int matches_needed(const struct avdisp_engine *engine,
				   const struct avdisp_control *control, s32 reading)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	bool is_power = control == avdisp_power_control(engine);
	bool noisy = engine->now < engine->noisy_until;

	if (is_power && engine->presence.power == AVDISP_POWER_WARMING)
		return avdisp_warm_up_explains(engine, reading) ? 1 : 2 + noisy;
	if (!is_power && reading == AVDISP_READ_REFUSED && !avdisp_is_ready(engine))
		return 1;
	/* Every failure is followed by a check of power, which must stay cheap. */
	if (is_expected(setting, reading))
		return is_power ? 1 : 1 + noisy;
	return max_t(unsigned int, 2 + setting->has_expected + noisy, setting->parts.least_matches);
}

/* A refusal of power shows as warming, but from a display that is on it may be a passing one. */
static bool needs_no_repeat(const struct avdisp_engine *engine, const struct avdisp_control *control,
			    const struct avdisp_reply *reply)
{
	return reply->certain &&
	       (control != avdisp_power_control(engine) || reply->status == AVDISP_DONE ||
		engine->presence.power != AVDISP_POWER_ON ||
		!avdisp_model_has(engine->model, AVDISP_REFUSES_WHILE_ON));
}

void avdisp_reading_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  struct avdisp_reply *reply)
{
	const struct avdisp_control *control = job->control;
	struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_reading *reading = &engine->reading;
	const char *text = reply->text ?: "";
	bool disagrees;
	s32 value;

	/* The link was lost while the question was out. */
	if (reading->control != control)
		return;

	if (control->parts && !control->parts->take(&setting->parts, reply)) {
		/* The family has started over, so the earlier answers do not count. */
		if (!setting->parts.step)
			reading->control = NULL;
		return;
	}
	if (!avdisp_is_answer(reply->status)) {
		failed(engine, control, reply->status);
		return;
	}

	if (reply->status == AVDISP_UNSUPPORTED)
		setting->unsupported = true;
	value = interpret(engine, control, reply, text);

	disagrees = reading->matches && reading->candidate != value;
	if (disagrees) {
		setting->unanswered = control != avdisp_power_control(engine);
		avdisp_note_noise(engine);
		engine->pause_until = engine->now + max(CATCH_UP_PAUSE, engine->reply_time * 3 / 2);
	}
	reading->matches = disagrees ? 1 : reading->matches + 1;
	reading->candidate = value;

	if (needs_no_repeat(engine, control, reply) ||
	    reading->matches >= matches_needed(engine, control, value)) {
		if (reply->status == AVDISP_DONE)
			avdisp_scale_note_maximum(engine, control, reply->maximum);
		conclude(engine, control, value, text);
	} else if (disagrees) {
		count_question(engine, control, 1);
	}
}
