// SPDX-License-Identifier: GPL-2.0-only
/* What users may write, and what they read. */
#include <kselftest_harness.h>
#include <linux/kernel.h>

#include "families/registry.h"
#include "lib/value.h"

#define MAXELL	(&avdisp_maxell_mp_tw4011)
#define PJLINK	(&avdisp_pjlink)

/* The outcome of a write, as text: the value read back, a relative form, or an error. */
static const char *outcome(const struct avdisp_model *model, const char *name, const char *text)
{
	const struct avdisp_control *control = avdisp_control_find(model, name);
	struct avdisp_value value;
	static char buf[64];
	int error = avdisp_value_parse(control, text, &value);

	if (error)
		return strerrorname_np(-error);
	if (value.form == AVDISP_TOGGLE)
		return "toggle";
	if (value.form == AVDISP_STEPS)
		scnprintf(buf, sizeof(buf), "%+d steps", value.number);
	else if (value.form == AVDISP_PERCENT_STEPS)
		scnprintf(buf, sizeof(buf), "%+d percent", value.number);
	else if (value.form == AVDISP_FRACTION)
		scnprintf(buf, sizeof(buf), "%d/%d", value.number, value.whole);
	else
		avdisp_value_format(control, value.number, buf, sizeof(buf));
	return buf;
}

TEST(maxell_values)
{
	static const char *const cases[][3] = {
		{ "mute", "on", "on" }, { "mute", " OFF\r\n", "off" }, { "mute", "1", "on" },
		{ "mute", "Toggle", "toggle" }, { "mute", "2", "EINVAL" }, { "mute", "", "EINVAL" },
		{ "mute", "on off", "EINVAL" }, { "mute", "0x01", "EINVAL" },
		{ "input", "HDMI1\n", "hdmi1" }, { "input", "0x0D", "hdmi2" },
		{ "input", "0x11", "0x11" }, { "input", "0x", "EINVAL" }, { "input", "3", "EINVAL" },
		{ "input", "0x10000", "ERANGE" }, { "input", "toggle", "EINVAL" },
		{ "brightness", "-10", "-10" }, { "brightness", "+010", "10" },
		{ "brightness", "up", "+1 steps" }, { "brightness", "DOWN\t 3\n", "-3 steps" },
		{ "brightness", "up 0", "ERANGE" }, { "brightness", "up -1", "ERANGE" },
		{ "brightness", "up 1001", "ERANGE" }, { "brightness", "up 1 1", "EINVAL" },
		{ "brightness", "1.5", "EINVAL" }, { "brightness", "+5", "5" },
		{ "brightness", "40%\n", "40/100" }, { "brightness", "40 %", "40/100" },
		{ "brightness", "0%", "0/100" }, { "brightness", "101%", "ERANGE" },
		{ "brightness", "-1%", "ERANGE" }, { "brightness", "+5%", "EINVAL" },
		{ "brightness", "%", "EINVAL" }, { "brightness", "40%%", "EINVAL" },
		{ "brightness", "4.5%", "EINVAL" }, { "brightness", "up%", "EINVAL" },
		{ "brightness", "up 5%", "+5 percent" }, { "brightness", "Down 5 %", "-5 percent" },
		{ "brightness", "up 0%", "ERANGE" }, { "brightness", "up 101%", "ERANGE" },
		{ "focus", "up 5%", "EINVAL" }, { "mute", "1%", "EINVAL" },
		{ "brightness", "32768", "ERANGE" }, { "brightness", "99999999999", "ERANGE" },
		{ "focus", "up 2", "+2 steps" }, { "focus", "2", "EINVAL" },
		{ "auto_adjust", "1", "1" }, { "auto_adjust", "0", "EINVAL" },
		{ "picture_memory_load", "4", "4" }, { "picture_memory_load", "5", "EINVAL" },
		{ "fault", "none", "EINVAL" }, { "light_hours", "0", "EINVAL" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][2], outcome(MAXELL, cases[i][0], cases[i][1]));
}

TEST(pjlink_inputs)
{
	static const char *const cases[][2] = {
		{ "digital1", "digital1" }, { "31", "digital1" }, { "0x31", "digital1" },
		{ "6a", "internal10" }, { "RGB35", "rgb35" }, { "hdmi2", "digital3" },
		{ "rgb36", "EINVAL" }, { "rgb0", "EINVAL" }, { "71", "EINVAL" }, { "30", "EINVAL" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][1], outcome(PJLINK, "input", cases[i][0]));
}

TEST(an_odd_pjlink_input_spoils_only_itself)
{
	const struct avdisp_control *list = avdisp_control_find(PJLINK, "input_available");
	struct avdisp_code_set inputs = { };
	char text[64];

	list->syntax->parse_list("31  11,9Z 123 6A 3", &inputs);
	avdisp_code_set_format(list, &inputs, text, sizeof(text));
	EXPECT_STREQ("rgb1 digital1 internal10", text);
}

TEST(pjlink_faults)
{
	const struct avdisp_control *fault = avdisp_control_find(PJLINK, "fault");
	char text[64];

	avdisp_value_format(fault, 0, text, sizeof(text));
	EXPECT_STREQ("none", text);
	avdisp_value_format(fault, 1 | 2 << 8, text, sizeof(text));
	EXPECT_STREQ("fan-warning filter", text);
}

TEST(raw_commands)
{
	struct avdisp_op op;

	ASSERT_EQ(0, avdisp_op_parse(avdisp_maxell_mp_tw4011.family, "SET 0x2003 -2\n", &op));
	EXPECT_EQ(AVDISP_SET, op.verb);
	EXPECT_EQ(0x2003, op.type);
	EXPECT_EQ(0xfffe, op.value);
	EXPECT_EQ(-EINVAL, avdisp_op_parse(avdisp_maxell_mp_tw4011.family, "set 0x2003", &op));
	EXPECT_EQ(-EINVAL, avdisp_op_parse(avdisp_maxell_mp_tw4011.family, "get 0x2003 1", &op));
	EXPECT_EQ(-EINVAL, avdisp_op_parse(avdisp_maxell_mp_tw4011.family, "poke 1", &op));
	EXPECT_EQ(-ERANGE, avdisp_op_parse(avdisp_maxell_mp_tw4011.family, "get 65536", &op));
}

TEST_HARNESS_MAIN
