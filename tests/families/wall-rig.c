// SPDX-License-Identifier: GPL-2.0-only
#include "wall-rig.h"

#define BOOT_TIME	(10 * SECONDS)
#define SPIN_LIMIT	1000
#define SETTLE_LIMIT	(1800 * SECONDS)
/* As the module spreads its displays' polling */
#define PHASE_STRIDE	40503

struct wall wall;

static void send_frame(struct panel *panel)
{
	const struct avdisp_channel *channel = &panel->channel;

	if (channel->op.priority == AVDISP_PRIORITY_POWER)
		panel->power_sent_at = rig.now;
	else if (panel->engine.job.control == panel->engine.model->controls)
		panel->polls++;
	if (rig.verbose)
		printf("# %9.3f  ID %u: verb %d, type %04x\n", (double)rig.now / SECONDS,
		       channel->unit.id, channel->op.verb, channel->op.type);
	sim_feed(wall.sim_port, channel->frame, channel->frame_length, rig.now);
	avdisp_port_sent(&wall.port, rig.now);
}

static void pass_reply(struct panel *panel)
{
	u64 commands = panel->engine.statistics.commands;

	avdisp_engine_reply(&panel->engine, rig.now, &panel->channel.reply);
	RIG_CHECK(panel->engine.statistics.commands >= commands, "a counter has run backwards");
}

static void consult_engines(void)
{
	struct avdisp_op op;

	for_each_panel(panel) {
		if (avdisp_engine_next(&panel->engine, rig.now, &op))
			avdisp_port_begin(&wall.port, &panel->channel, &op, rig.now);
		panel->errors += panel->engine.changes & AVDISP_CHANGED_ERROR && panel->engine.error[0];
		panel->engine.changes = 0;
	}
}

static void pump(void)
{
	for (int rounds = 0; ; rounds++) {
		enum avdisp_port_action action;
		struct panel *panel;

		RIG_CHECK(rounds < SPIN_LIMIT, "the engines send without a pause");
		consult_engines();
		action = avdisp_port_poll(&wall.port, rig.now);
		if (action == AVDISP_PORT_WAIT)
			return;

		panel = container_of(wall.port.owner, struct panel, channel);
		if (action == AVDISP_PORT_SEND)
			send_frame(panel);
		else
			pass_reply(panel);
	}
}

/* Moves the clock to the next thing that happens, or to @limit. */
static void step(u64 limit)
{
	const struct sim_counters *line = sim_counters(wall.panels->display);
	u64 deadline = avdisp_port_deadline(&wall.port);
	u8 bytes[64];
	size_t length;

	for_each_panel(panel)
		deadline = min(deadline, avdisp_engine_deadline(&panel->engine));
	RIG_CHECK(deadline > rig.now, "a timer would spin");
	rig.now = max(rig.now, min(limit, min(deadline, (u64)sim_deadline(wall.panels->display))));

	while ((length = sim_take(wall.sim_port, bytes, sizeof(bytes), rig.now)))
		if (avdisp_port_receive(&wall.port, bytes, length, rig.now))
			for_each_panel(panel)
				avdisp_engine_event(&panel->engine, rig.now, AVDISP_EVENT_CUE);
	pump();
	RIG_CHECK(!line->undefined, "a frame that no table has");
}

void wall_run(u64 duration)
{
	u64 end = rig.now + duration;

	for (pump(); rig.now < end;)
		step(end);
}

static bool is_settled(const struct panel *except)
{
	for_each_panel(panel)
		if (panel != except &&
		    (panel->settings[AVDISP_POWER_INDEX].wish.stage ||
		     !list_empty(&panel->engine.wishes) ||
		     panel->engine.presence.power > AVDISP_POWER_ON))
			return false;
	return true;
}

void wall_settle(const struct panel *except)
{
	u64 limit = rig.now + SETTLE_LIMIT;

	for (pump(); !is_settled(except); step(limit))
		RIG_CHECK(rig.now < limit, "the wall does not settle");
}

void panel_sim(struct panel *panel, const char *format, ...)
{
	char command[512];
	va_list args;

	va_start(args, format);
	vscnprintf(command, sizeof(command), format, args);
	va_end(args);
	RIG_CHECK(sim_do(panel->display, rig.now, "%s", command), "%s", sim_answer(panel->display));
}

void panel_write(struct panel *panel, const char *name, const char *text)
{
	const struct avdisp_control *control = avdisp_control_find(panel->engine.model, name);
	struct avdisp_value value;

	RIG_CHECK(!avdisp_value_parse(control, text, &value) &&
		  !avdisp_engine_write(&panel->engine, rig.now, NULL, control, value), "%s=%s", name,
		  text);
}

const char *panel_value(const struct panel *panel, const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(panel->engine.model, name);
	static char text[64];

	return avdisp_engine_format_value(&panel->engine, control, text, sizeof(text)) < 0 ?
	       "ENODATA" : text;
}

void wall_start(const char *name, unsigned int count, const char *sim_settings)
{
	const struct avdisp_model *model = avdisp_model_find(name);

	setlinebuf(stdout);
	rig_stop();
	memset(&wall, 0, sizeof(wall));
	wall.count = count;
	rig.now = BOOT_TIME;
	rig.verbose = getenv("RIG_VERBOSE");
	scnprintf(rig.context, sizeof(rig.context), "[%u x %s %s]", count, name, sim_settings);

	/* The first display owns the chain, and rig_stop() frees it. */
	rig.display = sim_create(name, rig.now);
	wall.panels->display = rig.display;
	panel_sim(wall.panels, "set id=1 %s", sim_settings);
	wall.sim_port = sim_port_open(rig.display, &sim_serial, rig.now);
	avdisp_port_init(&wall.port, model->family->baud, false);

	for (int i = 0; i < (int)count; i++) {
		struct avdisp_unit unit = avdisp_unit_at(model->family, i + 1);
		struct panel *panel = &wall.panels[i];

		panel->display = i ? sim_chain_add(rig.display, i + 1, rig.now) : rig.display;
		avdisp_engine_init(&panel->engine, model, &(struct avdisp_options){ }, panel->settings);
		avdisp_engine_start_polling(&panel->engine, rig.now, i * PHASE_STRIDE);
		avdisp_port_attach(&wall.port, &panel->channel, &unit, rig.now);
	}
}
