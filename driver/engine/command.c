// SPDX-License-Identifier: GPL-2.0-only
/*
 * Actions, steps of a level that cannot be read, and raw commands.
 *
 * Nothing can tell afterwards whether one of these was carried out. So it is
 * sent again only when the display has said that it was not.
 */
#include "internal.h"

/* Power has been checked since the last failure, so the display is on and still says no. */
static void give_up(struct avdisp_engine *engine, struct avdisp_request *request)
{
	if (avdisp_can_set_error(engine))
		avdisp_request_finish(engine, request,
				      avdisp_set_status_error(engine, request->control,
							      request->last_status));
}

bool avdisp_command_next(struct avdisp_engine *engine)
{
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node) {
		if (request->kind != AVDISP_REQUEST_COMMAND ||
		    avdisp_command_must_wait(engine, request))
			continue;

		if (request->failures >= AVDISP_RETRY_LIMIT) {
			give_up(engine, request);
			continue;
		}

		avdisp_start_job(engine, AVDISP_JOB_COMMAND, request->control, request->op);
		engine->job.request = request;
		engine->job.serial = request->serial;
		request->unsent = false;
		return true;
	}
	return false;
}

static bool has_side_effects(const struct avdisp_job *job)
{
	return job->control ? job->control->flags & AVDISP_SIDE_EFFECTS : job->op.verb != AVDISP_GET;
}

void avdisp_command_reply(struct avdisp_engine *engine, const struct avdisp_job *job,
			  const struct avdisp_reply *reply)
{
	struct avdisp_request *request = job->request;
	enum avdisp_status status = reply->status;

	if (avdisp_may_be_done(status) && has_side_effects(job))
		avdisp_cache_side_effects(engine, job->control);
	if (status == AVDISP_DONE && job->control)
		avdisp_drop_wish_undone_by(engine, job);
	avdisp_save_reply(engine, job, status);
	if (avdisp_is_refusal(status))
		avdisp_check_power_first(engine);
	if (!request)
		return;

	request->last_status = status;
	if (status == AVDISP_DONE) {
		if (request->buf && job->op.is_raw)
			scnprintf(request->buf, request->size, "%s", reply->text ?: "");
		else if (request->buf)
			scnprintf(request->buf, request->size, "%u", (u16)reply->value);
		request->failures = 0;
		if (--request->repeats)
			return;
		if (has_side_effects(job))
			request->kind = AVDISP_REQUEST_SETTLE;
		else
			avdisp_request_finish(engine, request, 0);
	} else if (avdisp_is_refusal(status)) {
		request->failures = AVDISP_RETRY_LIMIT;
	} else if (avdisp_is_unsent(status)) {
		avdisp_request_finish(engine, request, -ENOLINK);
	} else if (avdisp_is_unclear(status) && job->op.verb != AVDISP_GET) {
		avdisp_set_error(engine, job->control,
				 "no clear answer; it may have been carried out");
		avdisp_request_finish(engine, request, -ETIMEDOUT);
	} else {
		request->failures++;
	}
}
