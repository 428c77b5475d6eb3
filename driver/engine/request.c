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

void avdisp_request_finish(struct avdisp_engine *engine, struct avdisp_request *request, int result)
{
	if (engine->job.request == request)
		engine->job.request = NULL;
	list_del(&request->node);
	request->result = result;
}

struct avdisp_request *avdisp_request_first(const struct avdisp_engine *engine,
					    enum avdisp_request_kind kind)
{
	struct avdisp_request *request;

	list_for_each_entry(request, &engine->requests, node)
		if (request->kind == kind)
			return request;
	return NULL;
}

bool avdisp_has_writer(const struct avdisp_engine *engine, const struct avdisp_control *control)
{
	const struct avdisp_request *request;

	list_for_each_entry(request, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_WISH && request->control == control)
			return true;
	return false;
}

void avdisp_answer_writers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   int result)
{
	struct avdisp_request *request, *next;

	avdisp_wish_of(engine, control)->interrupted = false;
	list_for_each_entry_safe(request, next, &engine->requests, node)
		if (request->kind == AVDISP_REQUEST_WISH && request->control == control)
			avdisp_request_finish(engine, request, result);
}

static int answer_from_cache(const struct avdisp_engine *engine,
			     const struct avdisp_control *control, char *buf, size_t size)
{
	return min(avdisp_engine_format_value(engine, control, buf, size), 0);
}

void avdisp_answer_readers(struct avdisp_engine *engine, const struct avdisp_control *control,
			   const char *text)
{
	const struct avdisp_setting *setting = avdisp_setting_of(engine, control);
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node) {
		int result = 0;

		if (request->kind != AVDISP_REQUEST_READ || request->control != control)
			continue;

		if (setting->belief <= AVDISP_READ_FAILED)
			result = -ENODATA;
		else if (control->kind == AVDISP_KIND_TEXT)
			scnprintf(request->buf, request->size, "%s", text);
		else
			result = answer_from_cache(engine, control, request->buf, request->size);
		avdisp_request_finish(engine, request, result);
		engine->readers_yield = true;
	}
}

/* Why something that is never held cannot be sent now. */
static int not_now(const struct avdisp_engine *engine)
{
	enum avdisp_link_state link = engine->presence.link;

	return link == AVDISP_LINK_DOWN || link == AVDISP_LINK_AUTH_FAILED ? -ENOLINK : -EAGAIN;
}

/* The result that ends the wait, or -EINPROGRESS. */
static int verdict(const struct avdisp_engine *engine, const struct avdisp_request *request)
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
		return avdisp_cache_stale(engine, true) && !engine->presence.failures ?
		       -EINPROGRESS : 0;
	case AVDISP_REQUEST_WISH:
		if (control == avdisp_power_control(engine) || avdisp_is_ready(engine))
			return -EINPROGRESS;
		return avdisp_wish_of(engine, control)->fleeting ? not_now(engine) : 0;
	}
	return -EINPROGRESS;
}

/* An "up" or "down" lives only as long as its writer waits. */
static void release(struct avdisp_engine *engine, struct avdisp_request *request, int result)
{
	const struct avdisp_control *control = request->control;

	avdisp_request_finish(engine, request, result);
	if (request->kind == AVDISP_REQUEST_READ && result == -ENODATA)
		avdisp_setting_of(engine, control)->unanswered |= !avdisp_is_reachable(engine);
	if (request->kind == AVDISP_REQUEST_WISH && avdisp_wish_of(engine, control)->fleeting &&
	    !avdisp_has_writer(engine, control))
		avdisp_wish_end(engine, control, result);
}

/* Lets go of everybody whom the display's present state would keep waiting. */
void avdisp_requests_review(struct avdisp_engine *engine)
{
	struct avdisp_request *request, *next;

	list_for_each_entry_safe(request, next, &engine->requests, node) {
		int result = verdict(engine, request);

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
		avdisp_presence_nudge(engine);
		return not_now(engine);
	}

	avdisp_clear_report(engine, control);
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
	enum avdisp_verb step = number < 0 ? AVDISP_DECREMENT : AVDISP_INCREMENT;

	/* A command lives only while its writer waits. */
	if (!request)
		return -EINVAL;
	if (control->kind == AVDISP_KIND_ACTION)
		return submit_command(engine, request, control, avdisp_control_encode(control, number), 1);
	return submit_command(engine, request, control, avdisp_control_op(control, step), abs(number));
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
	if (control->kind == AVDISP_KIND_OPEN_CHOICE && avdisp_setting_of(engine, control + 1)->known &&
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
	if (wish->fleeting)
		return -EINPROGRESS;
	if (!avdisp_is_ready(engine)) {
		avdisp_presence_nudge(engine);
		return 0;
	}
	return avdisp_is_stepped(engine, control) || engine->presence.failures ? 0 : -EINPROGRESS;
}

/* If a restarted write began anew, a periodic signal would keep it from ever ending. */
static bool is_restart(const struct avdisp_engine *engine, const struct avdisp_control *control,
		       struct avdisp_value value)
{
	const struct avdisp_wish *wish = avdisp_wish_of(engine, control);
	const struct avdisp_goal *goal = &wish->goal;
	struct avdisp_value held = control->kind == AVDISP_KIND_LEVEL ? goal->base : wish->value;

	if (!wish->interrupted || wish->fleeting || goal->steps || goal->percent)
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
		return answer_from_cache(engine, control, buf, size);
	if (!avdisp_can_ask(engine, control) || avdisp_setting_of(engine, control)->unsupported)
		return -ENODATA;

	enqueue(engine, request, AVDISP_REQUEST_READ, control);
	request->buf = buf;
	request->size = size;
	return -EINPROGRESS;
}

int avdisp_engine_raw(struct avdisp_engine *engine, u64 now, struct avdisp_request *request,
		      const struct avdisp_op *op)
{
	engine->now = now;
	if (!avdisp_model_has_frames(engine->model) ||
	    (avdisp_is_write_only(engine) && op->verb != AVDISP_SET))
		return -EOPNOTSUPP;
	return submit_command(engine, request, NULL, *op, 1);
}
