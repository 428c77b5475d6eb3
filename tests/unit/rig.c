// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"

/* A machine has been up for a while when the module loads. */
#define BOOT_TIME	(10 * SECONDS)
#define SLOW_REPLY	(400 * MS)
#define SPIN_LIMIT	100
#define WAIT_LIMIT	(60 * SECONDS)
#define SETTLE_LIMIT	(900 * SECONDS)

struct rig rig;

static struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
static const struct avdisp_control *last_commanded;

void rig_fail(const char *condition, const char *format, ...)
{
	va_list args;

	fprintf(stderr, "# %s at %.3f s: not %s: ", rig.context, (double)rig.now / SECONDS,
		condition);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	abort();
}

static void append(char *log, const char *word)
{
	size_t length = strlen(log);

	scnprintf(log + length, RIG_TEXT_SIZE - length, "%s ", word);
}

static void saw_frame(void *context, const struct sim_frame *frame)
{
	if (rig.verbose)
		printf("#            display: %s, operation %d, outcome %d, now %d\n",
		       frame->control, frame->operation, frame->outcome, frame->result);
	if (rig.on_frame)
		rig.on_frame(frame);
}

static void announce(void)
{
	struct avdisp_engine *engine = &rig.engine;

	if (!engine->changes)
		return;
	if (rig.verbose)
		printf("# %9.3f  power=%s link=%s pending=%s error=%s\n", (double)rig.now / SECONDS,
		       rig_read("power_state"), rig_link(), rig_pending(), engine->error);
	if (rig.on_announce)
		rig.on_announce();

	if (settings[AVDISP_POWER_INDEX].changed)
		append(rig.powers, rig_read("power_state"));
	rig.errors += engine->changes & AVDISP_CHANGED_ERROR && engine->error[0];
	for (unsigned int i = 0; i < engine->model->control_count; i++) {
		settings[i].changed = false;
		settings[i].range_changed = false;
	}
	engine->changes = 0;
}

static void finish(const struct avdisp_reply *reply)
{
	if (rig.verbose)
		printf("# %9.3f  verb %d, type %04x: status %d, value %d; %u owed\n",
		       (double)rig.now / SECONDS, rig.channel.op.verb, rig.channel.op.type,
		       reply->status, (s16)reply->value, rig.channel.unanswered_count);
	rig.busy = false;
	avdisp_engine_reply(&rig.engine, rig.now, reply);
}

static void poll_port(void)
{
	if (rig.unplugged) {
		avdisp_port_abort(&rig.port, &rig.channel, rig.now);
		finish(&(struct avdisp_reply){ .status = AVDISP_UNREACHABLE });
		return;
	}

	switch (avdisp_port_poll(&rig.port, rig.now)) {
	case AVDISP_PORT_SEND:
		sim_feed(rig.sim_port, rig.channel.frame, rig.channel.frame_length, rig.now);
		avdisp_port_sent(&rig.port, rig.now);
		break;
	case AVDISP_PORT_DONE:
		finish(&rig.channel.reply);
		break;
	case AVDISP_PORT_WAIT:
		break;
	}
}

static void begin(const struct avdisp_op *op)
{
	const struct avdisp_control *control = rig.engine.job.control;

	if (op->verb != AVDISP_GET && control && control != last_commanded) {
		append(rig.commands, control->name);
		last_commanded = control;
	}
	rig.busy = true;
	avdisp_port_begin(&rig.port, &rig.channel, op, rig.now);
}

void rig_pump(void)
{
	struct avdisp_op op;
	int rounds = 0;

	if (rig.busy)
		poll_port();
	while (!rig.busy && avdisp_engine_next(&rig.engine, rig.now, &op)) {
		RIG_CHECK(++rounds < SPIN_LIMIT, "the engine sends without a pause");
		begin(&op);
		poll_port();
	}
	announce();
}

static u64 own_deadline(void)
{
	return rig.busy ? avdisp_port_deadline(&rig.port) : avdisp_engine_deadline(&rig.engine);
}

/* Moves the clock to the next thing that happens, or to @limit. */
static void step(u64 limit)
{
	u64 deadline = own_deadline();
	u8 bytes[64];
	size_t length;

	RIG_CHECK(deadline > rig.now, "the engine's timer would spin");
	rig.now = max(rig.now, min(limit, min(deadline, (u64)sim_deadline(rig.display))));
	rig.wakeups += rig.now == deadline;

	while ((length = sim_take(rig.sim_port, bytes, sizeof(bytes), rig.now)))
		if (avdisp_port_receive(&rig.port, bytes, length, rig.now))
			avdisp_engine_event(&rig.engine, rig.now, AVDISP_EVENT_CUE);
	rig_pump();

	RIG_CHECK(!rig_counters()->gaps, "a gap of %.1f ms", (double)rig_counters()->min_gap / MS);
	RIG_CHECK(!rig_counters()->undefined, "a frame that no table has");
}

void rig_run(u64 duration)
{
	u64 end = rig.now + duration;

	while (rig.now < end)
		step(end);
}

/* Polling never rests on a slow display, so there it is enough that all has been read. */
static bool is_idle(void)
{
	char unread[RIG_TEXT_SIZE];

	return !rig.busy || (rig.engine.reply_time > SLOW_REPLY && !rig.engine.presence.must_check &&
			     !avdisp_engine_format_unread(&rig.engine, unread, sizeof(unread)));
}

static bool is_settled(void)
{
	enum avdisp_power power = rig.engine.presence.power;

	return is_idle() && !rig_pending()[0] && !settings[AVDISP_POWER_INDEX].wish.stage &&
	       power != AVDISP_POWER_WARMING && power != AVDISP_POWER_COOLING;
}

u64 rig_settle(void)
{
	u64 start = rig.now;

	while (!is_settled()) {
		RIG_CHECK(rig.now < start + rig.settle_limit, "power is %s, and \"%s\" is pending",
			  rig_read("power_state"), rig_pending());
		step(start + rig.settle_limit);
	}
	return rig.now - start;
}

void rig_sim(const char *format, ...)
{
	char command[512];
	va_list args;

	va_start(args, format);
	vscnprintf(command, sizeof(command), format, args);
	va_end(args);
	if (rig.verbose)
		printf("# %9.3f  simulator: %s\n", (double)rig.now / SECONDS, command);
	RIG_CHECK(sim_do(rig.display, rig.now, "%s", command), "%s", sim_answer(rig.display));
}

void rig_event(enum avdisp_event event)
{
	avdisp_engine_event(&rig.engine, rig.now, event);
	rig_pump();
}

void rig_stop(void)
{
	if (rig.display)
		sim_destroy(rig.display);
	rig.display = NULL;
}

static void set_up(const char *name, const struct avdisp_options *options, const char *sim_settings,
		   int id, const char *format)
{
	static const struct avdisp_options defaults = { .startup_ms = AVDISP_STARTUP_MS_DEFAULT };
	const struct avdisp_model *model = avdisp_model_find(name);
	struct avdisp_unit unit;

	/* A failure aborts, and its story must be out by then. */
	setlinebuf(stdout);
	rig_stop();
	memset(settings, 0, sizeof(settings));
	last_commanded = NULL;
	rig.verbose = getenv("RIG_VERBOSE");
	rig.now = BOOT_TIME;
	rig.wait_limit = WAIT_LIMIT;
	rig.settle_limit = SETTLE_LIMIT;
	rig.busy = false;
	rig.unplugged = false;
	rig.wakeups = 0;
	rig.errors = 0;
	rig.powers[0] = '\0';
	rig.commands[0] = '\0';
	scnprintf(rig.context, sizeof(rig.context), "[%s]", sim_settings);

	rig.display = sim_create(name, rig.now);
	RIG_CHECK(rig.display && model && model->control_count <= AVDISP_CONTROLS_MAX, "%s", name);
	sim_set_hooks(rig.display, &(struct sim_hooks){ .frame = saw_frame });
	rig.sim_port = sim_port_open(rig.display, &sim_serial, rig.now);
	if (sim_settings[0])
		rig_sim("set %s", sim_settings);

	avdisp_engine_init(&rig.engine, model, options ?: &defaults, settings);
	avdisp_engine_start_polling(&rig.engine, rig.now, 0);
	avdisp_port_init(&rig.port, model->family->baud, false);
	unit = avdisp_unit_at(model->family, id);
	if (format)
		unit.frame_format = avdisp_frame_format_find(model->family, format);
	avdisp_port_attach(&rig.port, &rig.channel, &unit, rig.now);
}

void rig_start(const char *name, const struct avdisp_options *options, const char *sim_settings)
{
	set_up(name, options, sim_settings, AVDISP_NO_ID, NULL);
	rig_event(AVDISP_EVENT_PORT_UP);
}

void rig_start_unit(const char *name, int id, const char *format, const char *sim_settings)
{
	set_up(name, NULL, sim_settings, id, format);
	rig_event(AVDISP_EVENT_PORT_UP);
}

void rig_boot(const char *name)
{
	set_up(name, NULL, "", AVDISP_NO_ID, NULL);
	avdisp_engine_event(&rig.engine, rig.now, AVDISP_EVENT_PORT_UP);
	avdisp_engine_power_on_first(&rig.engine, rig.now);
}

void rig_start_model_on(const char *name, const char *sim_settings)
{
	char all[256];

	scnprintf(all, sizeof(all), "power_state=on %s", sim_settings);
	rig_start(name, NULL, all);
	rig_settle();
	rig_sim("clear");
}

void rig_start_on(const char *sim_settings)
{
	rig_start_model_on("maxell-mp-tw4011", sim_settings);
}

const struct avdisp_control *rig_control(const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(rig.engine.model, name);

	RIG_CHECK(control, "there is no %s", name);
	return control;
}

int rig_submit(struct avdisp_request *request, const char *name, const char *text)
{
	const struct avdisp_control *control = rig_control(name);
	struct avdisp_value value;
	int result;

	if (rig.verbose)
		printf("# %9.3f  write %s=%s\n", (double)rig.now / SECONDS, name, text);
	result = avdisp_value_parse(control, text, &value) ?:
		 avdisp_engine_write(&rig.engine, rig.now, request, control, value);
	rig_pump();
	return result;
}

int rig_wait(struct avdisp_request *request, int result)
{
	u64 limit = rig.now + rig.wait_limit;

	if (result != -EINPROGRESS)
		return result;

	rig_pump();
	while (request->result == -EINPROGRESS) {
		RIG_CHECK(rig.now < limit, "a reader or writer is still waiting");
		step(limit);
	}
	return request->result;
}

int rig_write(const char *name, const char *text)
{
	struct avdisp_request request;

	return rig_wait(&request, rig_submit(&request, name, text));
}

const char *rig_read(const char *name)
{
	const struct avdisp_control *control = rig_control(name);
	struct avdisp_request request;
	static char answer[RIG_TEXT_SIZE];
	/* Those whom the rig calls meanwhile read too. */
	char text[RIG_TEXT_SIZE];
	int result;

	if (control->flags & AVDISP_EVERYDAY)
		result = avdisp_engine_format_value(&rig.engine, control, text, sizeof(text));
	else
		result = rig_wait(&request, avdisp_engine_read(&rig.engine, rig.now, &request,
							       control, text, sizeof(text)));
	scnprintf(answer, sizeof(answer), "%s", result < 0 ? strerrorname_np(-result) : text);
	return answer;
}

int rig_apply(const char *name, const char *text)
{
	int result = rig_write(name, text);

	rig_settle();
	return result ?: rig.engine.error[0] ? -EIO : 0;
}

const char *rig_raw(const char *text)
{
	static char answer[RIG_TEXT_SIZE];
	struct avdisp_request request;
	struct avdisp_op op;
	int result = avdisp_op_parse(rig.engine.model->family, text, &op);

	if (!result)
		result = rig_wait(&request, avdisp_engine_raw(&rig.engine, rig.now, &request, &op,
							      answer, sizeof(answer)));
	return result ? strerrorname_np(-result) : answer;
}

const char *rig_pending(void)
{
	static char text[RIG_TEXT_SIZE];

	avdisp_engine_format_pending(&rig.engine, text, sizeof(text));
	return text;
}

const char *rig_link(void)
{
	return avdisp_link_state_name(rig.engine.presence.link);
}
