// SPDX-License-Identifier: GPL-2.0-only
/* Taking in reads and writes, and letting those who wait for them go. */
#include "internal.h"

static int enqueue(struct avdisp_engine *engine, struct avdisp_request *request,
		   enum avdisp_request_kind kind, const struct avdisp_control *control)
{
	*request = (struct avdisp_request){
		.result = -EINPROGRESS, .kind = kind, .control = control,
	};
	list_add_tail(&request->node, &engine->requests);
	return -EINPROGRESS;
}

/* The error for a step or an action, which is never held, while the display cannot take it. */
static int not_now(const struct avdisp_engine *engine)
{
	enum avdisp_link_state link = engine->presence.link;

	return link == AVDISP_LINK_DOWN || link == AVDISP_LINK_AUTH_FAILED ? -ENOLINK : -EAGAIN;
}

/* The result with which the display's present state ends @request, or -EINPROGRESS. */
static int result_now(const struct avdisp_engine *engine, const struct avdisp_request *request)
{
	const struct avdisp_control *control = request->control;

	switch (request->kind) {
	case AVDISP_REQUEST_READ:
		return avdisp_can_ask(engine, control) ? -EINPROGRESS : -ENODATA;
	case AVDISP_REQUEST_COMMAND:
		if (engine->job.request == request || avdisp_can_ask(engine, control))
			return -EINPROGRESS;
		return not_now(engine);
	case AVDISP_REQUEST_SETTLE:
		return avdisp_cache_stale(engine, true) && !engine->presence.failures &&
		       !avdisp_is_resting(engine) ? -EINPROGRESS : 0;
	case AVDISP_REQUEST_WISH:
		if (avdisp_is_resting(engine) && !avdisp_wish_of(engine, control)->steps_only)
			return 0;
		if (control == avdisp_power_control(engine) || avdisp_is_ready(engine))
			return -EINPROGRESS;
		return avdisp_wish_of(engine, control)->steps_only ? not_now(engine) : 0;
	}
	return -EINPROGRESS;
}

/* Ends @request. An "up" or "down" lives only as long as a writer waits for it. */
static void release(struct avdisp_engine *engine, struct avdisp_request *request, int result)
{
	const struct avdisp_control *control = request->control;

	avdisp_request_finish(engine, request, result);
	if (request->kind == AVDISP_REQUEST_READ && result == -ENODATA)
		avdisp_setting_of(engine, control)->unanswered |= !avdisp_is_reachable(engine);
	if (request->kind == AVDISP_REQUEST_WISH && avdisp_wish_of(engine, control)->steps_only &&
	    !avdisp_has_writer(engine, control))
		avdisp_wish_end(engine, control, result);
}

/* Lets go of everybody whom the display's present state would keep waiting. */
void avdisp_requests_review(struct avdisp_engine *engine)
{
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node) {
		int result = result_now(engine, request);

		if (result != -EINPROGRESS)
			release(engine, request, result);
	}
}

void avdisp_engine_cancel(struct avdisp_engine *engine, struct avdisp_request *request)
{
	if (request->result != -EINPROGRESS)
		return;
	if (request->kind == AVDISP_REQUEST_WISH)
		avdisp_wish_of(engine, request->control)->interrupted = true;
	release(engine, request, request->kind == AVDISP_REQUEST_SETTLE ? 0 : -EINTR);
}

/* A command that is on the wire runs its course, but is not repeated. */
void avdisp_withdraw(struct avdisp_engine *engine, const struct avdisp_control *control)
{
	struct avdisp_request *request, *next;

	avdisp_wish_end(engine, control, -ECANCELED);
	list_for_each_entry_safe(request, next, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_COMMAND && request->control == control)
			avdisp_request_finish(engine, request, -ECANCELED);
}

void avdisp_engine_fail_requests(struct avdisp_engine *engine, int error)
{
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node)
		release(engine, request, error);
}

static int submit_command(struct avdisp_engine *engine, struct avdisp_request *request,
			  const struct avdisp_control *control, struct avdisp_op op,
			  unsigned int repeats)
{
	if (!avdisp_can_ask(engine, control)) {
		avdisp_check_power_soon(engine);
		return not_now(engine);
	}

	avdisp_clear_error(engine, control);
	enqueue(engine, request, AVDISP_REQUEST_COMMAND, control);
	request->unsent = true;
	request->op = op;
	request->serial = engine->next_serial++;
	request->repeats = repeats;
	return -EINPROGRESS;
}

static int write_command(struct avdisp_engine *engine, struct avdisp_request *request,
			 const struct avdisp_control *control, s32 number)
{
	struct avdisp_op step = avdisp_control_op(control, number < 0 ? AVDISP_DECREMENT :
									AVDISP_INCREMENT);

	/* A command lives only while its writer waits. */
	if (!request)
		return -EINVAL;
	if (control->kind == AVDISP_KIND_ACTION)
		return submit_command(engine, request, control,
				      avdisp_control_encode(control, number), 1);
	return submit_command(engine, request, control, step, abs(number));
}

static int check_value(const struct avdisp_engine *engine, const struct avdisp_control *control,
		       struct avdisp_value value)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_range range = avdisp_engine_accepted_range(engine, control);

	if (avdisp_value_needs_range(value) && !avdisp_range_is_known(range))
		return -EINVAL;
	if (value.form == AVDISP_FRACTION)
		return 0;
	if (avdisp_value_is_step(value) && !avdisp_is_ready(engine))
		return not_now(engine);
	if (value.form != AVDISP_ABSOLUTE)
		return avdisp_is_write_only(engine) && !setting->known && !setting->wish.stage ?
		       -ENODATA : 0;

	if (avdisp_range_excludes(range, value.number))
		return -ERANGE;
	/* An open choice has its list in the next row of the table. */
	if (control->kind == AVDISP_KIND_OPEN_CHOICE &&
	    avdisp_setting_of(engine, control + 1)->known &&
	    !avdisp_code_set_has(&engine->listed, avdisp_control_read_back(control, value.number)))
		return -EINVAL;
	return 0;
}

static int write_setting(struct avdisp_engine *engine, const struct avdisp_control *control,
			 struct avdisp_value value)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	int error = check_value(engine, control, value);

	if (error)
		return error;

	avdisp_wish_make(engine, control, value);
	if (!wish->stage)
		return 0;
	if (wish->steps_only)
		return -EINPROGRESS;
	if (!avdisp_is_ready(engine)) {
		avdisp_check_power_soon(engine);
		return 0;
	}
	return avdisp_is_stepped(engine, control) || engine->presence.failures ? 0 : -EINPROGRESS;
}

/* Whether an interrupted write is being restarted. If it began anew, it might never end. */
static bool is_restart(const struct avdisp_engine *engine, const struct avdisp_control *control,
		       struct avdisp_value value)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	const struct avdisp_goal *goal = &wish->goal;
	struct avdisp_value held = control->kind == AVDISP_KIND_LEVEL ? goal->base : wish->value;

	if (!wish->interrupted || wish->steps_only || goal->steps || goal->percent)
		return false;
	return !avdisp_value_is_relative(value) &&
	       held.form == value.form && held.number == value.number && held.whole == value.whole &&
	       (control == avdisp_power_control(engine) || avdisp_is_ready(engine));
}

int avdisp_engine_write(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
			const struct avdisp_control *control, struct avdisp_value value)
{
	int result;

	engine->now = now;
	if (!avdisp_control_is_readable(control))
		return write_command(engine, request, control, value.number);

	if (is_restart(engine, control, value))
		result = -EINPROGRESS;
	else if (control == avdisp_power_control(engine))
		result = avdisp_power_write(engine, value);
	else
		result = write_setting(engine, control, value);

	if (result != -EINPROGRESS)
		return result;
	return request ? enqueue(engine, request, AVDISP_REQUEST_WISH, control) : 0;
}

int avdisp_engine_read(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
		       const struct avdisp_control *control, char *buf, size_t size)
{
	engine->now = now;
	if (!avdisp_control_is_readable(control))
		return -EINVAL;
	if (avdisp_is_write_only(engine) || control == avdisp_power_control(engine))
		return min(avdisp_engine_format_value(engine, control, buf, size), 0);
	if (!avdisp_can_ask(engine, control) || avdisp_setting_of(engine, control)->unsupported)
		return -ENODATA;

	enqueue(engine, request, AVDISP_REQUEST_READ, control);
	request->buf = buf;
	request->size = size;
	return -EINPROGRESS;
}

int avdisp_engine_raw(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
		      const struct avdisp_op *op, char *buf, size_t size)
{
	int result;

	engine->now = now;
	if (!avdisp_model_has_frames(engine->model) ||
	    (avdisp_is_write_only(engine) && op->verb != AVDISP_SET))
		return -EOPNOTSUPP;

	result = submit_command(engine, request, NULL, *op, 1);
	request->buf = buf;
	request->size = size;
	return result;
}
