// SPDX-License-Identifier: GPL-2.0-only
/* Several engines on one port, with displays of the made-up family, on a virtual clock. */
#include <kselftest_harness.h>

#include "engine/engine.h"
#include "made-up.h"
#include "port/port.h"

#define DISPLAYS	3
#define TICK		(5 * AVDISP_MSEC)
#define WAIT_LIMIT	(120 * AVDISP_SEC)
#define LOG_SIZE	4096

/* The display's side. It answers in order, so a late reply holds up the next. */
struct screen {
	u8 power, input, mute, picture[2];
	const char *product;
	bool is_absent;
	bool corrupts;
	u64 delay;
	struct { u8 bytes[48]; size_t length; u64 due; } replies[AVDISP_UNANSWERED_MAX];
	unsigned int reply_count;
	unsigned int frames;
	u64 input_set_at, first_frame_after_input;
};

static struct display {
	struct avdisp_engine engine;
	struct avdisp_setting settings[AVDISP_CONTROLS_MAX];
	struct avdisp_channel channel;
	struct screen screen;
} displays[DISPLAYS];

static struct avdisp_port port;
static u64 now, last_byte_at, least_gap;
static const char *junk;
/* The ID and the kind of each frame, as "1G2G1S" */
static char frames[LOG_SIZE];

static size_t get(const struct screen *screen, const u8 *frame, u8 *data)
{
	const u8 *values[] = { NULL, &screen->power, &screen->input, &screen->mute };

	switch (frame[AT_TYPE]) {
	case MADE_UP_PICTURE:
		memcpy(data, screen->picture, 2);
		return 2;
	case MADE_UP_STATUS:
		data[0] = frame[AT_DATA];
		data[1] = frame[AT_DATA] == 2 ? 1 : 54;
		return 2;
	case MADE_UP_PRODUCT:
		return stpcpy((char *)data, screen->product) - (char *)data;
	default:
		*data = *values[frame[AT_TYPE]];
		return 1;
	}
}

static void set(struct screen *screen, const u8 *frame)
{
	u8 *values[] = { NULL, &screen->power, &screen->input, &screen->mute, screen->picture };

	memcpy(values[frame[AT_TYPE]], frame + AT_DATA, frame[AT_SIZE] - AT_DATA - 1);
	if (frame[AT_TYPE] == MADE_UP_INPUT) {
		/* It reports the twin code that it has for a computer's signal. */
		screen->input++;
		screen->input_set_at = now;
		screen->first_frame_after_input = 0;
	}
}

static void serve(const u8 *frame)
{
	struct screen *screen = &displays[frame[AT_ID] - 1].screen;
	u8 data[40], kind = 'K', type = frame[AT_TYPE];
	typeof(screen->replies[0]) *reply;
	size_t length = 0;

	scnprintf(frames + strlen(frames), LOG_SIZE - strlen(frames), "%d%c", frame[AT_ID],
		  frame[AT_KIND]);
	least_gap = min(least_gap, now - last_byte_at);
	last_byte_at = now;
	screen->frames++;
	screen->first_frame_after_input = screen->first_frame_after_input ?: now;
	if (screen->is_absent)
		return;

	if (screen->power != 2 && type != MADE_UP_POWER) {
		kind = 'N';
	} else if (frame[AT_KIND] == 'G') {
		kind = 'A';
		length = get(screen, frame, data);
	} else {
		set(screen, frame);
		type = 0;
	}
	reply = &screen->replies[screen->reply_count++];
	reply->length = made_up_frame(reply->bytes, frame[AT_ID], kind, type, data, length);
	reply->bytes[AT_DATA] ^= screen->corrupts;
	reply->due = now + screen->delay;
}

/* A byte at a time, as from a UART. */
static void receive(const void *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++)
		avdisp_port_receive(&port, (const u8 *)bytes + i, 1, now);
	last_byte_at = now;
}

static void send_due_reply(struct screen *screen)
{
	if (!screen->reply_count || now < screen->replies[0].due)
		return;
	receive(junk, strlen(junk));
	receive(screen->replies[0].bytes, screen->replies[0].length);
	memmove(screen->replies, screen->replies + 1, --screen->reply_count * sizeof(screen->replies[0]));
}

static void tick(void)
{
	struct avdisp_op op;

	now += TICK;
	for (struct display *display = displays; display < displays + DISPLAYS; display++) {
		send_due_reply(&display->screen);
		if (avdisp_engine_next(&display->engine, now, &op))
			avdisp_port_begin(&port, &display->channel, &op, now);
	}

	switch (avdisp_port_poll(&port, now)) {
	case AVDISP_PORT_SEND:
		serve(port.owner->frame);
		avdisp_port_sent(&port, now);
		break;
	case AVDISP_PORT_DONE:
		avdisp_engine_reply(&displays[port.owner->unit.id - 1].engine, now, &port.owner->reply);
		break;
	case AVDISP_PORT_WAIT:
		break;
	}
}

static void run(u64 duration)
{
	for (u64 end = now + duration; now < end;)
		tick();
}

static int await(struct display *display, struct avdisp_request *request, int result)
{
	u64 limit = now + WAIT_LIMIT;

	if (result != -EINPROGRESS)
		return result;
	while (request->result == -EINPROGRESS && now < limit)
		tick();
	avdisp_engine_cancel(&display->engine, request);
	return request->result;
}

/* With @request NULL, it does not wait. */
static int submit(struct display *display, struct avdisp_request *request, const char *name,
		  const char *text)
{
	const struct avdisp_control *control = avdisp_control_find(&made_up_model, name);
	struct avdisp_value value;

	return avdisp_value_parse(control, text, &value) ?:
	       avdisp_engine_write(&display->engine, now, request, control, value);
}

static int write_value(struct display *display, const char *name, const char *text)
{
	struct avdisp_request request = { };

	return await(display, &request, submit(display, &request, name, text));
}

static const char *read_value(struct display *display, const char *name)
{
	const struct avdisp_control *control = avdisp_control_find(&made_up_model, name);
	struct avdisp_request request;
	static char text[256];
	int result = avdisp_engine_read(&display->engine, now, &request, control, text, sizeof(text));

	result = await(display, &request, result);
	return result < 0 ? strerrorname_np(-result) : text;
}

static void start(u8 power)
{
	now = AVDISP_SEC;
	least_gap = AVDISP_NEVER;
	junk = "";
	avdisp_port_init(&port, made_up_model.family->baud, false);
	for (int i = 0; i < DISPLAYS; i++) {
		struct display *display = &displays[i];

		display->screen = (struct screen){ power, 0x21, 1, { 50, 60 + i }, "X1" };
		display->screen.delay = 20 * AVDISP_MSEC;
		avdisp_engine_init(&display->engine, &made_up_model, &(struct avdisp_options){ },
				   display->settings);
		avdisp_port_attach(&port, &display->channel,
				   &(struct avdisp_unit){ made_up_model.family, i + 1 }, now);
	}
}

/* All are on, and have been found so. Nothing polls. */
static void start_on(void)
{
	start(2);
	run(5 * AVDISP_SEC);
	frames[0] = '\0';
}

TEST(power_is_read_by_its_table_and_not_by_its_code)
{
	static const char *const states[] = { "warming", "off", "on", "off", "unknown" };

	start(1);
	avdisp_engine_start_polling(&displays->engine, now, 0);
	for (size_t code = 0; code < ARRAY_SIZE(states); code++) {
		displays->screen.power = code;
		run(20 * AVDISP_SEC);
		EXPECT_STREQ(states[code], read_value(displays, "power_state"));
	}
}

TEST(an_inverted_switch_is_inverted_both_ways)
{
	start_on();
	EXPECT_STREQ("off", read_value(displays, "mute"));
	EXPECT_EQ(0, write_value(displays, "mute", "toggle"));
	EXPECT_EQ(0, displays->screen.mute);
	EXPECT_STREQ("on", read_value(displays, "mute"));
	EXPECT_EQ(0, write_value(displays, "mute", "0"));
	EXPECT_EQ(1, displays->screen.mute);

	displays->screen.mute = 2;
	EXPECT_STREQ("0x02", read_value(displays, "mute"));
}

TEST(a_choice_may_read_back_as_another_code)
{
	start_on();
	EXPECT_EQ(0, write_value(displays, "input", "hdmi2"));
	EXPECT_EQ(0x24, displays->screen.input);
	run(20 * AVDISP_SEC);
	EXPECT_STREQ("1S1G", frames);
	EXPECT_STREQ("hdmi2", read_value(displays, "input"));
	EXPECT_STREQ("", displays->engine.error);
}

TEST(a_field_is_written_with_its_neighbours_as_they_are_now)
{
	start_on();
	EXPECT_STREQ("60", read_value(displays, "contrast"));
	displays->screen.picture[1] = 33;
	EXPECT_EQ(0, write_value(displays, "brightness", "80%"));
	EXPECT_EQ(80, displays->screen.picture[0]);
	EXPECT_EQ(33, displays->screen.picture[1]);
	EXPECT_EQ(0, write_value(displays, "contrast", "up 2"));
	EXPECT_EQ(80, displays->screen.picture[0]);
	EXPECT_EQ(35, displays->screen.picture[1]);
}

TEST(a_field_is_not_written_if_its_frame_cannot_be_read)
{
	start_on();
	displays->screen.corrupts = true;
	EXPECT_EQ(0, write_value(displays, "brightness", "80"));
	run(60 * AVDISP_SEC);
	EXPECT_EQ(NULL, strchr(frames, 'S'));
	EXPECT_EQ(AVDISP_LINK_DOWN, displays->engine.presence.link);
}

TEST(sub_commands_and_text_are_answered)
{
	start_on();
	displays->screen.product = "Caf\xe9\n55";
	EXPECT_STREQ("present", read_value(displays, "signal"));
	EXPECT_STREQ("54", read_value(displays, "temperature"));
	EXPECT_STREQ("Caf\xc3\xa9 55", read_value(displays, "product"));
}

TEST(a_checked_reply_is_found_behind_junk_and_needs_no_repeat)
{
	start_on();
	/* 0x20 could start a frame that would swallow the reply. */
	junk = "\xff\x20";
	EXPECT_STREQ("50", read_value(displays, "brightness"));
	EXPECT_STREQ("1G", frames);

	displays->screen.corrupts = true;
	EXPECT_STREQ("ENODATA", read_value(displays, "brightness"));
}

TEST(one_reply_serves_each_of_its_fields_once_while_it_is_fresh)
{
	start_on();
	EXPECT_STREQ("50", read_value(displays, "brightness"));
	EXPECT_STREQ("60", read_value(displays, "contrast"));
	EXPECT_STREQ("1G", frames);

	displays->screen.picture[1] = 61;
	EXPECT_STREQ("61", read_value(displays, "contrast"));
	run(AVDISP_SEC);
	displays->screen.picture[0] = 51;
	EXPECT_STREQ("51", read_value(displays, "brightness"));
	EXPECT_STREQ("1G1G1G", frames);
}

TEST(displays_take_turns_and_a_shared_frame_keeps_its_own)
{
	start_on();
	for (int i = 0; i < DISPLAYS; i++)
		EXPECT_EQ(0, submit(&displays[i], NULL, i == 1 ? "mute" : "brightness", "1"));
	run(10 * AVDISP_SEC);
	EXPECT_STREQ("1G1S2S3G3S1G2G3G", frames);
	EXPECT_LE(MADE_UP_GAP, least_gap);
}

TEST(only_a_busy_display_is_left_alone)
{
	struct screen *screen = &displays->screen;

	start_on();
	EXPECT_EQ(0, submit(displays, NULL, "input", "hdmi2"));
	run(AVDISP_SEC);
	EXPECT_STREQ("61", read_value(&displays[1], "contrast"));
	EXPECT_EQ(0U, screen->first_frame_after_input);

	run(20 * AVDISP_SEC);
	EXPECT_LE(screen->input_set_at + MADE_UP_BUSY_MS * AVDISP_MSEC, screen->first_frame_after_input);
}

TEST(a_display_is_left_alone_after_a_write_whose_acknowledgement_is_lost)
{
	struct screen *screen = &displays->screen;

	start_on();
	screen->corrupts = true;
	EXPECT_EQ(0, submit(displays, NULL, "input", "hdmi2"));
	run(30 * AVDISP_SEC);
	EXPECT_LE(screen->input_set_at + MADE_UP_BUSY_MS * AVDISP_MSEC, screen->first_frame_after_input);
}

TEST(a_reply_that_may_be_to_an_earlier_command_is_not_certain)
{
	static const struct avdisp_op get = { AVDISP_GET, MADE_UP_MUTE };
	struct avdisp_channel *channel = &displays->channel;
	u8 answer[AVDISP_FRAME_MAX];
	size_t length = made_up_frame(answer, 1, 'A', MADE_UP_MUTE, "\1", 1);

	start(2);
	/* The second get is not answered in time. */
	for (int round = 0; round < 3; round++) {
		avdisp_port_begin(&port, channel, &get, now);
		now = max(now, avdisp_port_deadline(&port));
		ASSERT_EQ(AVDISP_PORT_SEND, avdisp_port_poll(&port, now));
		avdisp_port_sent(&port, now);
		now += AVDISP_SEC / 2;
		receive(answer, round == 1 ? 0 : length);
		now = avdisp_port_deadline(&port);
		ASSERT_EQ(AVDISP_PORT_DONE, avdisp_port_poll(&port, now));
		EXPECT_EQ(round == 1 ? AVDISP_SILENT : AVDISP_DONE, channel->reply.status);
		if (round != 1)
			EXPECT_EQ(round == 0, channel->reply.certain);
	}
}

TEST(a_late_reply_is_not_taken_by_the_display_whose_turn_it_is)
{
	const struct avdisp_control *contrast = avdisp_control_find(&made_up_model, "contrast");
	struct avdisp_request request;
	char text[16];

	start_on();
	/* The first display has given up the line, and replies while the second is waited for. */
	displays[0].screen.delay = 2 * AVDISP_SEC;
	displays[1].screen.delay = 1500 * AVDISP_MSEC;
	avdisp_engine_read(&displays->engine, now, &request, contrast, text, sizeof(text));
	run(AVDISP_SEC);
	EXPECT_STREQ("61", read_value(&displays[1], "contrast"));
	EXPECT_STREQ("1G2G", frames);
	EXPECT_EQ(0U, displays[0].screen.reply_count);
	EXPECT_EQ(0, request.result);
	EXPECT_STREQ("60", text);
}

TEST(a_cold_start_ends_right_beside_an_absent_display)
{
	static const char *const levels[DISPLAYS] = { "10", "20", "30" };

	start(1);
	displays[1].screen.is_absent = true;
	for (int i = 0; i < DISPLAYS; i++) {
		avdisp_engine_start_polling(&displays[i].engine, now, 0);
		EXPECT_EQ(0, submit(&displays[i], NULL, "power_state", "on"));
		EXPECT_EQ(0, submit(&displays[i], NULL, "input", "hdmi2"));
		EXPECT_EQ(0, submit(&displays[i], NULL, "brightness", levels[i]));
	}
	run(WAIT_LIMIT);

	for (int i = 0; i < DISPLAYS; i += 2) {
		EXPECT_STREQ("on", read_value(&displays[i], "power_state"));
		EXPECT_EQ(0x24, displays[i].screen.input);
		EXPECT_EQ(10 * (i + 1), displays[i].screen.picture[0]);
		EXPECT_EQ(60 + i, displays[i].screen.picture[1]);
	}
	EXPECT_EQ(AVDISP_LINK_DOWN, displays[1].engine.presence.link);
	EXPECT_LE(MADE_UP_GAP, least_gap);
}

TEST(the_turn_passes_on_when_its_display_is_taken_off_the_port)
{
	static const struct avdisp_op get_power = { AVDISP_GET, MADE_UP_POWER };

	start(2);
	avdisp_port_begin(&port, &displays[2].channel, &get_power, now);
	avdisp_port_begin(&port, &displays[0].channel, &get_power, now);
	now = avdisp_port_deadline(&port);
	ASSERT_EQ(AVDISP_PORT_SEND, avdisp_port_poll(&port, now));
	EXPECT_EQ(&displays[2].channel, port.owner);
	avdisp_port_sent(&port, now);

	avdisp_port_detach(&port, &displays[2].channel, now);
	EXPECT_NE(&displays[2].channel, port.owner);
	EXPECT_EQ(AVDISP_PORT_WAIT, avdisp_port_poll(&port, now + MADE_UP_GAP));
	EXPECT_EQ(AVDISP_PORT_SEND, avdisp_port_poll(&port, avdisp_port_deadline(&port)));
	EXPECT_EQ(&displays[0].channel, port.owner);
}

TEST_HARNESS_MAIN
