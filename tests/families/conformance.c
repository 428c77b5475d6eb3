// SPDX-License-Identifier: GPL-2.0-only
/*
 * What every family in the registry must do. Each operation goes through a real
 * link to the simulator, which shares no code with the driver.
 */
#include <kselftest_harness.h>

#include "../link/bridge.h"
#include "engine/engine.h"
#include "vectors.h"

#define TIMEOUT		240
#define TEXT_SIZE	(AVDISP_TEXT_MAX + 1)

/* The display takes every frame format. Waiting while it is busy is not the link's work. */
#define SETTINGS	"power_state=on philips_group_byte=optional power_busy=0 input_busy=0"

/**
 * struct trial - a new link to a new display that is on, and what the wire does to replies
 * @rig: the link
 * @bridge: the display
 * @sent: what the link has sent
 * @longest_reply: the most bytes that the display has sent at once
 * @split: if not 0, a pause falls after this many bytes of each reply
 * @before: bytes that go before each reply
 * @after: and after it
 * @loses_replies: only @before and @after arrive
 */
static struct trial {
	struct rig rig;
	struct bridge bridge;
	struct bytes sent;
	size_t longest_reply;
	size_t split;
	struct bytes before, after;
	bool loses_replies;
} trial;

static struct vector vectors[VECTORS_MAX];

static void append(struct bytes *to, const u8 *bytes, size_t length)
{
	length = min(length, sizeof(to->data) - to->length);
	memcpy(to->data + to->length, bytes, length);
	to->length += length;
}

static void on_command(struct bridge *bridge, const u8 *bytes, size_t length)
{
	append(&trial.sent, bytes, length);
}

/* A greeting is split like a reply, but junk is put only around replies. */
static void deliver(struct bridge *bridge, const u8 *bytes, size_t length)
{
	struct bytes wire = { };

	trial.longest_reply = max(trial.longest_reply, length);
	if (trial.split && trial.split < length) {
		peer_write(&trial.rig, bytes, trial.split);
		rig_wait(&trial.rig, BRIDGE_TICK);
		peer_write(&trial.rig, bytes + trial.split, length - trial.split);
		return;
	}
	if (!trial.sent.length || (!trial.before.length && !trial.after.length)) {
		peer_write(&trial.rig, bytes, length);
		return;
	}
	append(&wire, trial.before.data, trial.before.length);
	append(&wire, bytes, trial.loses_replies ? 0 : length);
	append(&wire, trial.after.data, trial.after.length);
	peer_write(&trial.rig, wire.data, wire.length);
}

static void start(const struct avdisp_model *model, int format)
{
	bool has_frames = avdisp_model_has_frames(model);
	struct rig *rig = &trial.rig;

	memset(&trial, 0, sizeof(trial));
	rig_listen(rig, has_frames ? ADDRESS_TCP : ADDRESS_PJLINK, "127.0.0.1");
	rig->settings.model = model;
	rig->settings.frame_format = format ? model->family->frame_formats[format] : NULL;
	rig_start(rig);
	trial.bridge = (struct bridge){
		rig, has_frames ? &sim_serial : &sim_pjlink, sim_create(model->name, rig->now),
		on_command, deliver,
	};
	if (!trial.bridge.display ||
	    !sim_do(trial.bridge.display, rig->now, "set " SETTINGS)) {
		fprintf(stderr, "# the simulator cannot play %s\n", model->name);
		abort();
	}
}

static void stop(void)
{
	sim_destroy(trial.bridge.display);
	rig_free(&trial.rig);
}

/* Returns the outcome as text, which lasts until the next. */
static const char *exchange(const struct avdisp_op *op)
{
	const struct avdisp_reply *reply = &trial.rig.reply;
	static char outcome[TEXT_SIZE];

	rig_begin_op(&trial.rig, op);
	while (!trial.rig.has_reply)
		bridge_tick(&trial.bridge);
	scnprintf(outcome, sizeof(outcome), "status %d, value %u, text %s", reply->status,
		  reply->value, reply->text ?: "");
	return outcome;
}

/* Gives the outcome on a good wire, and returns the length of the longest reply. */
static size_t clean_outcome(const struct avdisp_model *model, const struct avdisp_op *op,
			    char outcome[TEXT_SIZE])
{
	start(model, 0);
	scnprintf(outcome, TEXT_SIZE, "%s", exchange(op));
	stop();
	return trial.longest_reply;
}

/* The next model that has a table of its own, or NULL. */
static const struct avdisp_model *next_table(int *index)
{
	while (*index < AVDISP_MODEL_COUNT && model_is_twin(avdisp_models[*index]))
		++*index;
	return *index < AVDISP_MODEL_COUNT ? avdisp_models[(*index)++] : NULL;
}

#define for_each_table(model) \
	for (int index = 0; (model = next_table(&index));)

#define for_each_vector(vector, model) \
	for (const struct vector *vector = vectors, *end = vectors + vectors_read(model, vectors); \
	     vector < end; vector++)

static bool has_choice(const struct avdisp_control *control, const char *name)
{
	return avdisp_choice_find(control->choices, name);
}

static void check_control(struct __test_metadata *_metadata, const struct avdisp_model *model,
			  const struct avdisp_control *control)
{
	bool is_power = control == &model->controls[AVDISP_POWER_INDEX];

	EXPECT_EQ(control, avdisp_control_find(model, control->name));
	EXPECT_LE(strlen(control->name), (size_t)AVDISP_NAME_MAX);
	if (control->kind == AVDISP_KIND_SWITCH) {
		EXPECT_STREQ("off", control->choices[0].name);
		EXPECT_STREQ("on", control->choices[1].name);
		EXPECT_EQ(NULL, control->choices[2].name);
	}
	if (control->kind == AVDISP_KIND_OPEN_CHOICE)
		EXPECT_EQ(AVDISP_KIND_CHOICE_LIST, control[1].kind);
	for (const struct avdisp_choice *at = control->also_reads; at && at->name; at++) {
		EXPECT_TRUE(has_choice(control, at->name) ||
			    (is_power && (!strcmp(at->name, "cooling") || !strcmp(at->name, "warming"))))
			TH_LOG("%s: %s reads as %s", model->name, control->name, at->name);
	}
}

TEST(the_tables_keep_the_engine_s_rules)
{
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];
		const struct avdisp_control *control;
		int everyday = 0;

		EXPECT_EQ(model, avdisp_model_find(model->name));
		EXPECT_EQ(avdisp_model_has_frames(model), !!model->compatible);
		EXPECT_LE(model->control_count, (unsigned int)AVDISP_CONTROLS_MAX);
		EXPECT_STREQ("power_state", model->controls[AVDISP_POWER_INDEX].name);
		EXPECT_STREQ("input", model->controls[AVDISP_INPUT_INDEX].name);
		avdisp_for_each_control(control, model) {
			check_control(_metadata, model, control);
			everyday += !!(control->flags & AVDISP_EVERYDAY);
		}
		/* power_state is not cached, and light_output_level may be. */
		EXPECT_LE(everyday, AVDISP_CACHED_MAX);
	}
}

/* How many different commands the engine can send; a level's sets count as one. */
static int count_commands(const struct avdisp_model *model)
{
	const struct avdisp_control *control;
	int count = 0;

	avdisp_for_each_control(control, model) {
		count += !!(control->flags & AVDISP_CAN_GET) + !!control->high_type;
		if (control->kind == AVDISP_KIND_LEVEL || control->kind == AVDISP_KIND_OPEN_CHOICE)
			count += control->flags & AVDISP_CAN_STEP ? 2 :
				 avdisp_control_is_writable(control);
		else if (avdisp_control_is_writable(control))
			for (const struct avdisp_choice *at = control->choices; at->name; at++)
				count++;
	}
	return count;
}

TEST(every_command_has_a_vector)
{
	const struct avdisp_model *model;
	char range[16];

	for_each_table(model) {
		EXPECT_EQ(count_commands(model), vectors_read(model, vectors))
			TH_LOG("%s", model->name);
		for_each_vector(vector, model) {
			ASSERT_TRUE(vector->control && vector->op.verb)
				TH_LOG("%s.tsv:%d is not in the driver", model->name, vector->line);
			scnprintf(range, sizeof(range), "%d..%d", vector->control->range.min,
				  vector->control->range.max);
			if (strstr(vector->value, ".."))
				EXPECT_STREQ(vector->value, range);
		}
	}
}

TEST(the_tables_have_all_that_the_manuals_list)
{
	EXPECT_EQ(702, vectors_read(&avdisp_maxell_mp_tw4011, vectors));
	EXPECT_EQ(199U, avdisp_maxell_mp_tw4011.control_count);
	EXPECT_EQ(31, vectors_read(&avdisp_planar_pt3285pw, vectors));
	EXPECT_NE(0U, vectors[0].frames[1].length);
}

TEST(signage_has_vectors_in_every_frame_format)
{
	const struct avdisp_model *model;

	for_each_table(model) {
		const char *const *formats = model->family->frame_formats;

		if (!avdisp_family_has_ids(model->family))
			continue;
		for_each_vector(vector, model) {
			for (int i = 0; !i || (formats && formats[i]); i++) {
				EXPECT_NE(0U, vector->frames[i].length)
					TH_LOG("%s.tsv:%d", model->name, vector->line);
			}
		}
	}
}

/* A session may ask other things first, such as what the display can do. */
static bool has_sent(const struct avdisp_model *model, const struct bytes *frame)
{
	return (trial.sent.length == frame->length || !avdisp_model_has_frames(model)) &&
	       memmem(trial.sent.data, trial.sent.length, frame->data, frame->length);
}

static void check_vector(struct __test_metadata *_metadata, const struct avdisp_model *model,
			 const struct vector *vector, int format)
{
	start(model, format);
	exchange(&vector->op);
	EXPECT_TRUE(has_sent(model, &vector->frames[format]))
		TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
	EXPECT_EQ(AVDISP_DONE, trial.rig.reply.status)
		TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
	EXPECT_EQ(0U, sim_counters(trial.bridge.display)->gaps)
		TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
	stop();
}

FIXTURE(link) { };
FIXTURE_SETUP(link) { }
FIXTURE_TEARDOWN(link) { }

TEST_F_TIMEOUT(link, each_command_is_sent_as_its_vector_and_answered, TIMEOUT)
{
	const struct avdisp_model *model;

	for_each_table(model)
		for_each_vector(vector, model)
			for (int format = 0; format < VECTOR_FORMATS_MAX; format++)
				if (!format || vector->frames[format].length)
					check_vector(_metadata, model, vector, format);
}

/* The replies to two values of one choice differ in no more than the value. */
static bool repeats_row_above(const struct vector *vector)
{
	return vector > vectors && vector->op.verb == AVDISP_SET && vector[-1].op.verb == AVDISP_SET &&
	       vector->control == vector[-1].control;
}

TEST_F_TIMEOUT(link, a_reply_may_be_split_at_any_byte, TIMEOUT)
{
	const struct avdisp_model *model;
	char whole[TEXT_SIZE];

	for_each_table(model) {
		size_t splits = 0;

		for_each_vector(vector, model) {
			size_t length = repeats_row_above(vector) ? 0 :
						clean_outcome(model, &vector->op, whole);

			for (size_t split = 1; split < length; split++, splits++) {
				start(model, 0);
				trial.split = split;
				EXPECT_STREQ(whole, exchange(&vector->op))
					TH_LOG("%s.tsv:%d\n%s", model->name, vector->line,
					       trial.rig.trace);
				stop();
			}
		}
		EXPECT_EQ(avdisp_model_is_write_only(model), !splits) TH_LOG("%s", model->name);
	}
}

enum place { BEFORE, AFTER, INSTEAD, PLACES };

static void check_junk(struct __test_metadata *_metadata, const struct avdisp_model *model,
		       const struct vector *vector, const struct bytes *junk)
{
	char whole[TEXT_SIZE];

	clean_outcome(model, &vector->op, whole);
	for (enum place place = BEFORE; place < PLACES; place++) {
		const char *outcome;

		start(model, 0);
		*(place == AFTER ? &trial.after : &trial.before) = *junk;
		trial.loses_replies = place == INSTEAD;
		outcome = exchange(&vector->op);
		if (place == INSTEAD && !avdisp_model_is_write_only(model)) {
			EXPECT_FALSE(avdisp_is_answer(trial.rig.reply.status))
				TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
		} else if (avdisp_is_answer(trial.rig.reply.status)) {
			EXPECT_STREQ(whole, outcome)
				TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
		}
		stop();
	}
}

TEST_F_TIMEOUT(link, junk_is_no_reply_and_changes_none, TIMEOUT)
{
	static const struct bytes junk[] = {
		{ "\0", 1 }, { "\r\n", 2 }, { "\xf8\x80\xfe", 3 }, { "login: ", 7 },
		/* The first bytes of replies in various protocols */
		{ "\x1d\xaa", 2 }, { "\x01%1", 3 }, { "a 01 OK", 7 },
	};
	const struct avdisp_model *model;

	/* A long table has enough rows of each kind to take the junk in turn. */
	for_each_table(model)
		for_each_vector(vector, model)
			for (size_t i = 0; i < ARRAY_SIZE(junk); i++)
				if (end - vectors < 64 || vector->line % ARRAY_SIZE(junk) == i)
					check_junk(_metadata, model, vector, &junk[i]);
}

/* What the driver reads, or what the simulator shows for a display that cannot be read. */
static const char *read_back(const struct avdisp_model *model, const struct avdisp_control *control)
{
	struct avdisp_op get = avdisp_control_op(control, AVDISP_GET);
	static char text[TEXT_SIZE];

	if (avdisp_model_is_write_only(model))
		return sim_choice(trial.bridge.display, control->name) ?: "(no choice)";
	exchange(&get);
	if (trial.rig.reply.status != AVDISP_DONE)
		return "(no answer)";
	if (control->kind == AVDISP_KIND_TEXT)
		return trial.rig.reply.text ?: "(no text)";
	avdisp_value_format(control, avdisp_control_decode(control, trial.rig.reply.value), text,
			    sizeof(text));
	return text;
}

/* The names that a setting takes, between spaces. An open choice has those that the display lists. */
static void list_choices(const struct avdisp_model *model, const struct avdisp_control *control,
			 char names[TEXT_SIZE])
{
	struct avdisp_code_set codes = { };
	struct avdisp_op get;

	avdisp_choices_format(control, names, TEXT_SIZE);
	if (control->kind != AVDISP_KIND_OPEN_CHOICE)
		return;

	get = avdisp_control_op(control + 1, AVDISP_GET);
	start(model, 0);
	exchange(&get);
	control->syntax->parse_list(trial.rig.reply.text ?: "", &codes);
	avdisp_code_set_format(control + 1, &codes, names, TEXT_SIZE);
	stop();
}

static void check_choice(struct __test_metadata *_metadata, const struct avdisp_model *model,
			 const struct avdisp_control *control, const char *name)
{
	struct avdisp_value value;
	struct avdisp_op set;

	ASSERT_EQ(0, avdisp_value_parse(control, name, &value))
		TH_LOG("%s: %s=%s", model->name, control->name, name);
	set = avdisp_control_encode(control, value.number);
	start(model, 0);
	sim_do(trial.bridge.display, trial.rig.now, "set cooldown=0");
	exchange(&set);
	EXPECT_STREQ(name, read_back(model, control))
		TH_LOG("%s: %s\n%s", model->name, control->name, trial.rig.trace);
	stop();
}

TEST_F_TIMEOUT(link, each_choice_goes_there_and_back, TIMEOUT)
{
	const struct avdisp_control *control;
	const struct avdisp_model *model;
	char names[TEXT_SIZE], *rest, *name;

	for_each_table(model) {
		avdisp_for_each_control(control, model) {
			if (control->kind == AVDISP_KIND_LEVEL || !avdisp_control_is_readable(control) ||
			    !avdisp_control_is_writable(control))
				continue;
			list_choices(model, control, names);
			for (rest = names; (name = strsep(&rest, " "));)
				check_choice(_metadata, model, control, name);
		}
	}
}

TEST_F_TIMEOUT(link, each_reported_code_reads_as_its_name, TIMEOUT)
{
	const struct avdisp_model *model;
	int total = 0;

	for_each_table(model) {
		int count = vectors_read_readings(model, vectors);

		for (const struct vector *vector = vectors; vector < vectors + count; vector++) {
			ASSERT_NE(NULL, vector->control) TH_LOG("%s.tsv:%d", model->name, vector->line);
			start(model, 0);
			EXPECT_TRUE(sim_do(trial.bridge.display, trial.rig.now, "set %s=0x%02x",
					   vector->control->name, vector->frames[0].data[0]));
			EXPECT_STREQ(vector->value, read_back(model, vector->control))
				TH_LOG("%s.tsv:%d\n%s", model->name, vector->line, trial.rig.trace);
			stop();
		}
		total += count;
	}
	EXPECT_NE(0, total);
}

static void check_level(struct __test_metadata *_metadata, const struct avdisp_model *model,
			const struct avdisp_control *control, int level)
{
	struct avdisp_op set = avdisp_control_encode(control, level);
	char text[16];

	scnprintf(text, sizeof(text), "%d", level);
	start(model, 0);
	exchange(&set);
	EXPECT_EQ(level, sim_value(trial.bridge.display, control->name))
		TH_LOG("%s: %s\n%s", model->name, control->name, trial.rig.trace);
	if (!avdisp_model_is_write_only(model))
		EXPECT_STREQ(text, read_back(model, control))
			TH_LOG("%s: %s\n%s", model->name, control->name, trial.rig.trace);
	stop();
}

TEST_F_TIMEOUT(link, each_level_that_is_set_goes_there_and_back, TIMEOUT)
{
	const struct avdisp_model *model;

	for_each_table(model) {
		for_each_vector(vector, model) {
			if (!strstr(vector->value, ".."))
				continue;
			check_level(_metadata, model, vector->control, vector->control->range.min);
			check_level(_metadata, model, vector->control, vector->control->range.max);
		}
	}
}

/* Each make has its own units and codings for these. */
TEST_F_TIMEOUT(link, signage_reports_its_measurements_and_texts, TIMEOUT)
{
	static const char *const readings[][2] = {
		{ "temperature", "41" }, { "light_hours", "7210" }, { "product", "Wall-7x" },
		{ "serial_number", "0ABC1DEF234567" },
	};
	const struct avdisp_model *model;

	for_each_table(model) {
		for (size_t i = 0; avdisp_family_has_ids(model->family) && i < ARRAY_SIZE(readings); i++) {
			const char *name = readings[i][0], *value = readings[i][1];

			start(model, 0);
			sim_do(trial.bridge.display, trial.rig.now, "set %s=%s", name, value);
			EXPECT_STREQ(value, read_back(model, avdisp_control_find(model, name)))
				TH_LOG("%s: %s\n%s", model->name, name, trial.rig.trace);
			stop();
		}
	}
}

TEST_HARNESS_MAIN
