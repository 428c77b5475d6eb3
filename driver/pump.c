// SPDX-License-Identifier: GPL-2.0-only
/*
 * Moves operations from the engine to the link, and replies back.
 *
 * There is no thread. Whoever has touched the engine runs the pump, and a
 * high-resolution timer does so when only time has passed.
 */
#include "display.h"
#include "trace.h"

/* Spreads the displays' polling evenly over time, whatever their number: 2^16 / golden ratio. */
#define PHASE_STRIDE	40503

void avdisp_pump_at(struct avdisp_display *display, u64 time)
{
	lockdep_assert_held(display->lock);

	if (display->life != AVDISP_RUNNING)
		return;

	if (time == AVDISP_NEVER)
		hrtimer_try_to_cancel(&display->timer);
	else if (time <= avdisp_now())
		queue_work(avdisp_workqueue, &display->pump_work);
	else
		hrtimer_start(&display->timer, ns_to_ktime(time), HRTIMER_MODE_ABS);
}

/* Polls the operation in flight, or begins the next one. Returns when to be called again. */
static u64 advance(struct avdisp_display *display)
{
	struct avdisp_op op;
	u64 time;

	if (display->busy) {
		time = display->link_ops->poll(display);
		if (display->busy)
			return time;
	}

	if (!avdisp_engine_next(&display->engine, avdisp_now(), &op))
		return avdisp_engine_deadline(&display->engine);

	trace_avdisp_operation(display, &op);
	display->busy = true;
	display->link_ops->begin(display, &op);
	time = display->link_ops->poll(display);
	return display->busy ? time : 0;
}

void avdisp_pump(struct avdisp_display *display)
{
	lockdep_assert_held(display->lock);

	if (display->life != AVDISP_RUNNING)
		return;

	/* The next command goes out before userspace is told of the last, to keep the line busy. */
	avdisp_pump_at(display, advance(display));
	avdisp_announce(display);
	wake_up(&display->waiters);
}

/* Ends the operation in flight. Outside this display's &avdisp_link_ops.poll, run the pump next. */
void avdisp_pump_reply(struct avdisp_display *display, const struct avdisp_reply *reply)
{
	lockdep_assert_held(display->lock);

	trace_avdisp_reply(display, reply);
	display->busy = false;
	avdisp_engine_reply(&display->engine, avdisp_now(), reply);
}

/* Tells the engine of @event. Sending is left to the work item, so the port may be suspended. */
void avdisp_pump_event(struct avdisp_display *display, enum avdisp_event event)
{
	lockdep_assert_held(display->lock);

	avdisp_engine_event(&display->engine, avdisp_now(), event);
	avdisp_pump_at(display, 0);
}

/**
 * avdisp_pump_wait() - run the pump, and wait until the engine has ended a request
 * @display: its lock is held, and is dropped while waiting
 * @request: as given to the engine
 * @result: what the engine returned
 *
 * Return: the final result, which is -EINTR after a signal.
 */
int avdisp_pump_wait(struct avdisp_display *display, struct avdisp_request *request, int result)
{
	if (display->life == AVDISP_GONE) {
		avdisp_engine_fail_requests(&display->engine, -ENODEV);
		return -ENODEV;
	}

	avdisp_pump(display);
	if (result != -EINPROGRESS)
		return result;

	mutex_unlock(display->lock);
	result = wait_event_interruptible(display->waiters,
					  READ_ONCE(request->result) != -EINPROGRESS);
	mutex_lock(display->lock);

	if (result) {
		avdisp_engine_cancel(&display->engine, request);
		avdisp_pump(display);
	}
	return request->result;
}

static void pump_work(struct work_struct *work)
{
	struct avdisp_display *display = container_of(work, struct avdisp_display, pump_work);

	mutex_lock(display->lock);
	avdisp_pump(display);
	mutex_unlock(display->lock);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct avdisp_display *display = container_of(timer, struct avdisp_display, timer);

	queue_work(avdisp_workqueue, &display->pump_work);
	return HRTIMER_NORESTART;
}

void avdisp_pump_init(struct avdisp_display *display)
{
	init_waitqueue_head(&display->waiters);
	INIT_WORK(&display->pump_work, pump_work);
	hrtimer_setup(&display->timer, timer_expired, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	avdisp_engine_start_polling(&display->engine, avdisp_now(), display->id * PHASE_STRIDE);
}

void avdisp_pump_start(struct avdisp_display *display)
{
	mutex_lock(display->lock);
	display->life = AVDISP_RUNNING;
	avdisp_pump(display);
	mutex_unlock(display->lock);
}

void avdisp_pump_stop(struct avdisp_display *display)
{
	mutex_lock(display->lock);
	display->life = AVDISP_GONE;
	if (display->busy && display->link_ops->abort) {
		display->busy = false;
		display->link_ops->abort(display);
	}
	avdisp_engine_fail_requests(&display->engine, -ENODEV);
	avdisp_announce_loss(display);
	mutex_unlock(display->lock);

	wake_up(&display->waiters);
	hrtimer_cancel(&display->timer);
	cancel_work_sync(&display->pump_work);
}
