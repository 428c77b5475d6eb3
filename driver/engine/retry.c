// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a wish is tried again, and when it is given up.
 *
 * Each failure has a weight, and a wish ends when their sum since its last
 * progress reaches AVDISP_RETRY_LIMIT.
 */
#include "internal.h"

/* Assumed. A display that has just got its mains back may refuse to start for a while. */
#define POWER_RETRY_PAUSE	(3 * AVDISP_SEC)
/* Between tries of a setting that a display refuses while it may be starting */
#define PATIENT_PAUSE		(2 * AVDISP_SEC)
/* A writer that is waiting gets its error at the second refusal. */
#define WAITING_REFUSAL_WEIGHT	(AVDISP_RETRY_LIMIT / 2)

/* Counts a failure. A @status of AVDISP_DONE is a display that acknowledged and did not obey. */
void avdisp_wish_retry(struct avdisp_engine *engine, const struct avdisp_control *control,
		       enum avdisp_status status)
{
	struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	u64 pause = wish == avdisp_power_wish(engine) ? POWER_RETRY_PAUSE : AVDISP_RETRY_PAUSE;
	bool refused = avdisp_is_refusal(status);

	if (avdisp_is_unsent(status))
		return;
	if (refused)
		avdisp_check_power_first(engine);
	if (refused && engine->now < engine->presence.patient_until && !wish->steps_only) {
		wish->due = engine->now + PATIENT_PAUSE;
		avdisp_answer_writers(engine, control, 0);
		return;
	}
	if (avdisp_is_answer(status) && avdisp_level_fall_back(engine, control))
		return;
	if (!wish->steps_only && avdisp_may_be_done(status))
		avdisp_answer_writers(engine, control, 0);

	wish->last_status = status;
	if (status == AVDISP_UNSUPPORTED || status == AVDISP_INVALID)
		wish->failures = AVDISP_RETRY_LIMIT;
	else if (refused && avdisp_has_writer(engine, control))
		wish->failures += WAITING_REFUSAL_WEIGHT;
	else if (++wish->failures < AVDISP_RETRY_LIMIT && avdisp_is_answer(status))
		wish->due = engine->now + wish->failures * pause;
}

/*
 * Returns true if the wish has failed too often to be sent. Call this only when it
 * could be: by then power has been checked, and a display that refused because it
 * is off has had its wishes held.
 */
bool avdisp_wish_give_up(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	enum avdisp_status status = setting->wish.last_status;
	bool is_declined = status == AVDISP_DONE || status == AVDISP_REFUSED;
	int result;

	if (setting->wish.failures < AVDISP_RETRY_LIMIT)
		return false;
	if (!avdisp_can_set_error(engine))
		return true;
	if (is_declined && avdisp_trial_failed(engine, control))
		return false;

	if (avdisp_is_stepped(engine, control) && setting->known &&
	    setting->wish.value.form == AVDISP_ABSOLUTE && is_declined) {
		result = avdisp_level_stopped(engine, control, setting->value);
		if (result == -EINPROGRESS)
			return false;
		if (result)
			avdisp_set_error(engine, control, "stops at %d", setting->value);
	} else {
		result = avdisp_set_status_error(engine, control, status);
	}
	avdisp_wish_end(engine, control, result);
	return true;
}
