// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display that answers anything, through the port and into the engine, while
 * a user writes anything. The input is a script of one-byte instructions.
 */
#include <errno.h>

#include "engine/engine.h"
#include "families/registry.h"
#include "port/port.h"
#include "fuzz.h"

#define ROUNDS_MAX	100

enum instruction {
	RECEIVE, WAIT, WAIT_FOR_DEADLINE, WRITE, READ, CANCEL, WITHDRAW, STATE_RANGES, EVENT,
	INSTRUCTIONS
};

static struct {
	const uint8_t *script, *end;
	struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	struct avdisp_engine engine;
	struct avdisp_request request;
	struct avdisp_port port;
	struct avdisp_channel channel;
	char answer[32];
	bool busy;
	u64 now;
} run;

static uint8_t next_byte(void)
{
	return run.script < run.end ? *run.script++ : 0;
}

static const struct avdisp_control *next_control(void)
{
	return &run.engine.model->controls[next_byte() % run.engine.model->control_count];
}

static void pump(void)
{
	struct avdisp_op op;

	for (int rounds = 0; ; rounds++) {
		FUZZ_CHECK(rounds < ROUNDS_MAX);
		if (!run.busy && !avdisp_engine_next(&run.engine, run.now, &op))
			return;
		if (!run.busy)
			avdisp_port_begin(&run.port, &run.channel, &op, run.now);
		run.busy = true;

		switch (avdisp_port_poll(&run.port, run.now)) {
		case AVDISP_PORT_WAIT:
			return;
		case AVDISP_PORT_SEND:
			avdisp_port_sent(&run.port, run.now);
			return;
		case AVDISP_PORT_DONE:
			run.busy = false;
			avdisp_engine_reply(&run.engine, run.now, &run.channel.reply);
		}
	}
}

static void write_something(void)
{
	static const char *const texts[] = {
		"on", "off", "toggle", "1", "2", "up", "down 3", "-20", "20", "hdmi1", "vga", "0x7f",
		"0%", "40%", "100%", "up 5%", "down 100%", "120",
	};
	const struct avdisp_control *control = next_control();
	struct avdisp_value value;

	if (!avdisp_value_parse(control, texts[next_byte() % (sizeof(texts) / sizeof(*texts))], &value))
		avdisp_engine_write(&run.engine, run.now, &run.request, control, value);
}

static void obey(uint8_t byte)
{
	static const char *const ranges[] = {
		"", "brightness=0..1", "brightness=-32768..32767", "volume=5..9 contrast=96..160",
	};
	u64 deadline = run.busy ? avdisp_port_deadline(&run.port) :
				  avdisp_engine_deadline(&run.engine);
	bool waiting = run.request.result == -EINPROGRESS;
	u8 bytes[4];

	/* Or the driver's timer would spin. */
	FUZZ_CHECK(deadline > run.now);

	switch (byte % INSTRUCTIONS) {
	case RECEIVE:
		for (int i = 0; i <= byte >> 6; i++)
			bytes[i] = next_byte();
		if (avdisp_port_receive(&run.port, bytes, (byte >> 6) + 1, run.now))
			avdisp_engine_event(&run.engine, run.now, AVDISP_EVENT_CUE);
		break;
	case WAIT:
		run.now += (u64)byte * byte * AVDISP_MSEC;
		break;
	case WAIT_FOR_DEADLINE:
		run.now = deadline == AVDISP_NEVER ? run.now : deadline;
		break;
	case WRITE:
		if (!waiting)
			write_something();
		break;
	case READ:
		if (!waiting)
			avdisp_engine_read(&run.engine, run.now, &run.request, next_control(),
					   run.answer, sizeof(run.answer));
		break;
	case CANCEL:
		avdisp_engine_cancel(&run.engine, &run.request);
		break;
	case WITHDRAW:
		avdisp_engine_withdraw(&run.engine, run.now, byte >> 7 ? "all" : next_control()->name);
		break;
	case STATE_RANGES:
		avdisp_engine_set_ranges(&run.engine, run.now, ranges[byte >> 6]);
		break;
	default:
		avdisp_engine_event(&run.engine, run.now, (byte >> 4) % (AVDISP_EVENT_CUE + 1));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct avdisp_options options = { .startup_ms = AVDISP_STARTUP_MS_DEFAULT };
	const struct avdisp_model *model;
	struct avdisp_unit unit;
	uint8_t setup;

	memset(&run, 0, sizeof(run));
	run.script = data;
	run.end = data + size;
	setup = next_byte();
	model = avdisp_models[(setup & 0x0f) % AVDISP_MODEL_COUNT];
	options.absolute_levels = setup & 0x10;

	avdisp_engine_init(&run.engine, model, &options, run.settings);
	if (!(setup & 0x20))
		avdisp_engine_start_polling(&run.engine, run.now, setup << 8);
	/* A family without frames has no port, so its engine hears another's. */
	unit = avdisp_unit_at((avdisp_model_has_frames(model) ? model : avdisp_models[0])->family,
			      AVDISP_NO_ID);
	unit.frame_format = !!unit.family->frame_formats;
	unit.on_network = setup & 0x40;
	avdisp_port_init(&run.port, unit.family->baud, false);
	avdisp_port_attach(&run.port, &run.channel, &unit, run.now);

	for (pump(); run.script < run.end; pump())
		obey(next_byte());
	return 0;
}
