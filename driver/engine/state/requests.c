// SPDX-License-Identifier: GPL-2.0-only
/* The readers and writers who are waiting. */
#include "internal.h"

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
