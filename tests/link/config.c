// SPDX-License-Identifier: GPL-2.0-only
/* The configuration file. */
#include <ftw.h>
#include <sys/stat.h>
#include <time.h>
#include <uchar.h>

#include <kselftest_harness.h>

#include "config/config.h"
#include "engine/engine.h"

#define LOBBY	"[lobby]\naddress = tcp://lobby\n"
#define PLANAR	LOBBY "model = planar-pt3285pw\n"
#define PJLINK	"[lobby]\naddress = pjlink://lobby\n"
#define SAMSUNG	LOBBY "model = samsung-mdc\n"
#define BOUND	"[lobby]\npath = pnp-00:03\n"

FIXTURE(file) {
	struct config config;
	char directory[32];
};

static char errors[1 << 16];

static void report(void *unused, const char *message)
{
	size_t length = strlen(errors);

	snprintf(errors + length, sizeof(errors) - length, "%s\n", message);
}

static void write_file(const char *name, const char *text)
{
	FILE *file = fopen(name, "w");

	fputs(text, file);
	fclose(file);
}

static void load_bytes(struct config *config, const void *bytes, size_t length)
{
	FILE *file = fopen("f", "w");

	fwrite(bytes, 1, length, file);
	fclose(file);
	config_free(config);
	errors[0] = '\0';
	config_load(config, "f", CONFIG_READ_PASSWORDS, report, NULL);
}

static void load(struct config *config, const char *text)
{
	load_bytes(config, text, strlen(text));
}

FIXTURE_SETUP(file)
{
	strcpy(self->directory, "/tmp/avdisp-config.XXXXXX");
	ASSERT_NE(NULL, mkdtemp(self->directory));
	ASSERT_EQ(0, chdir(self->directory));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	return remove(path);
}

FIXTURE_TEARDOWN(file)
{
	config_free(&self->config);
	EXPECT_EQ(0, nftw(self->directory, remove_entry, 4, FTW_DEPTH | FTW_PHYS));
}

/* The hook as "control=value;..." */
static const char *hook_of(const struct config_display *display, enum config_hook_kind kind)
{
	const struct config_hook *hook = &display->hooks[kind];
	static char text[256];
	int length = 0;

	text[0] = '\0';
	for (unsigned int i = 0; i < hook->count; i++)
		length += sprintf(text + length, "%s=%s;", hook->settings[i].control,
				  hook->settings[i].value);
	return text;
}

TEST_F(file, each_key_suits_its_models)
{
	static const char *const sections[] = { LOBBY, PLANAR, PJLINK, BOUND };
	static const char *const cases[][2] = {
		/* For each of those sections, whether the key applies */
		{ "digest = md5", "nnyn" }, { "baud = 9600", "yynn" }, { "parity = odd", "yynn" },
		{ "frame = as_printed", "nynn" }, { "reply_seconds = 9", "ynyy" },
		{ "startup_seconds = 9", "nynn" }, { "absolute_levels = yes", "ynnn" },
		{ "backlight = none", "yyyn" }, { "range = 0..9", "yynn" },
		{ "connector = DP-1", "yyny" }, { "poll_seconds: 9", "yyyy" },
		{ "id = 1", "nnnn" }, { "mac = 02:00:5e:00:53:01\nwake = h:7", "yyyn" },
		{ "output = DP-1\nblank_seconds = 0\non_blank = power_state=off", "yyyy" },
	};
	char text[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(sections); j++) {
			snprintf(text, sizeof(text), "%s%s\n", sections[j], cases[i][0]);
			load(&self->config, text);
			EXPECT_EQ(cases[i][1][j] == 'y', !self->config.errors) TH_LOG("%s", text);
		}
	}
}

TEST_F(file, a_comma_in_a_path_is_no_option)
{
	char text[PATH_MAX + 128], path[PATH_MAX];

	write_file("tty,id=1", "");
	ASSERT_NE(NULL, realpath("tty,id=1", path));
	snprintf(text, sizeof(text), "[a]\naddress = %s\n[b]\naddress = /dev/gone,_Inc.,rev=2\n", path);
	load(&self->config, text);
	ASSERT_STREQ("", errors);
	EXPECT_STREQ(path, self->config.displays[0]->link.address.name);
}

TEST_F(file, every_key)
{
	const struct config_display *lobby, *menu, *foyer, *stage;

	load(&self->config,
	     "[lobby]\nkeep = light_output_level=90\nrange = 10..90\naddress = tcp://lobby:9715\n"
	     "model = maxell-mp-tw3011\nbacklight = light_output_level\nabsolute_levels = yes\n"
	     "connector = HDMI-A-1\npoll_seconds = 0\nhold_seconds = 900\n"
	     "[menu]\naddress = /dev/ttyUSB0\nmodel = planar-pt3285pw\nbaud = 9600\nparity = odd\n"
	     "frame = crc\nstartup_seconds = 7.5\n"
	     "[foyer]\naddress = pjlink://foyer\ndigest = sha256\n"
	     "on_blank = power_state=off\non_unblank = mute=off\noutput = DP-2\nblank_seconds = 5\n"
	     "[stage]\npath = pnp-00:03\non_start = power_state=on\non_shutdown = power_state=off\n"
	     "on_suspend = blank=on\non_resume = input=vga\n");
	ASSERT_STREQ("", errors);
	ASSERT_EQ(4U, self->config.count);

	lobby = config_find(&self->config, "LOBBY");
	EXPECT_EQ(lobby, config_find_path(&self->config, "tcp9715-lobby:9715"));
	EXPECT_EQ(&avdisp_maxell_mp_tw3011, lobby->link.model);
	EXPECT_EQ(AVDISP_BACKLIGHT_LIGHT_OUTPUT_LEVEL, lobby->options.backlight);
	EXPECT_TRUE(lobby->options.range.min == 10 && lobby->options.range.max == 90);
	EXPECT_TRUE(lobby->options.absolute_levels);
	EXPECT_STREQ("HDMI-A-1", lobby->connector);
	EXPECT_STREQ("HDMI-A-1", config_output(lobby));
	EXPECT_EQ(60, lobby->blank_seconds);
	EXPECT_TRUE(lobby->poll_seconds == 0 && lobby->hold_seconds == 900);
	EXPECT_STREQ("light_output_level=90;", hook_of(lobby, CONFIG_KEEP));

	menu = self->config.displays[1];
	EXPECT_TRUE(menu->link.baud == 9600 && menu->link.parity == LINK_PARITY_ODD);
	EXPECT_STREQ("crc", menu->link.frame_format);
	EXPECT_EQ(7500U, menu->options.startup_ms);
	EXPECT_EQ(CONFIG_UNSET, menu->poll_seconds);

	foyer = self->config.displays[2];
	EXPECT_TRUE(foyer->link.model == &avdisp_pjlink && foyer->link.digest == LINK_DIGEST_SHA256);
	EXPECT_STREQ("DP-2", config_output(foyer));
	EXPECT_TRUE(!foyer->connector && foyer->blank_seconds == 5);
	EXPECT_STREQ("power_state=off;", hook_of(foyer, CONFIG_ON_BLANK));
	EXPECT_STREQ("mute=off;", hook_of(foyer, CONFIG_ON_UNBLANK));

	stage = config_find_path(&self->config, "pnp-00:03");
	EXPECT_EQ(NULL, stage->link.model);
	EXPECT_STREQ("power_state=on;", hook_of(stage, CONFIG_ON_START));
	EXPECT_STREQ("power_state=off;", hook_of(stage, CONFIG_ON_SHUTDOWN));
	EXPECT_STREQ("blank=on;", hook_of(stage, CONFIG_ON_SUSPEND));
	EXPECT_STREQ("input=vga;", hook_of(stage, CONFIG_ON_RESUME));
}

TEST_F(file, ranges_and_reply_times)
{
	const struct config_display *lobby, *stage;
	char text[CONFIG_RANGES_SIZE];

	load(&self->config,
	     LOBBY "keep = brightness=200 position_h=50 %\nRange.Position-H = \"-9..9\"\n"
	     "range = 0..9\nrange.brightness = 100 .. 200\nreply_seconds = 60\n"
	     "[stage]\npath = 1\nrange.position_h = 0..1\nrange.volume = 0..20\nreply_seconds = 1\n"
	     "[hall]\naddress = tcp://hall\nkeep = brightness=40% volume=0%\n"
	     "on_start = brightness=-32 brightness=160 volume=up 5% brightness=100%\n");
	ASSERT_STREQ("", errors);

	lobby = self->config.displays[0];
	config_format_ranges(lobby, lobby->link.model, text);
	EXPECT_STREQ("brightness=100..200 position_h=-9..9", text);
	EXPECT_EQ(9, lobby->options.range.max);
	EXPECT_EQ(60000U, lobby->link.reply_ms);
	EXPECT_STREQ("brightness=200;position_h=50 %;", hook_of(lobby, CONFIG_KEEP));

	stage = self->config.displays[1];
	config_format_ranges(stage, &avdisp_planar_pt3285pw, text);
	EXPECT_STREQ("volume=0..20", text);
	EXPECT_EQ(1000U, stage->link.reply_ms);
	EXPECT_EQ(0U, self->config.displays[2]->link.reply_ms);
}

TEST_F(file, a_range_for_every_level_fits)
{
	static char text[1 << 14];
	char ranges[CONFIG_RANGES_SIZE];

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		const struct avdisp_model *model = avdisp_models[i];
		int length = sprintf(text, BOUND "model = %s\n", model->name);
		const struct avdisp_control *control;

		avdisp_for_each_control(control, model) {
			if (avdisp_control_takes_range(control))
				length += sprintf(text + length, "range.%s = -32768..-32767\n",
						  control->name);
		}
		load(&self->config, text);
		ASSERT_STREQ("", errors);
		config_format_ranges(self->config.displays[0], model, ranges);
		EXPECT_LT(strlen(ranges), sizeof(ranges) - 2);
		EXPECT_EQ(0, avdisp_ranges_check(model, ranges));
	}
}

TEST_F(file, as_people_save_it)
{
	static const char16_t utf16[] = u"\ufeff[Büro]\r\naddress=tcp://h\r\non_start=input=hdmi1 volume=up 3";
	static const char *const texts[] = {
		"\xef\xbb\xbf[Büro]\r\naddress = tcp://h\r\non_start = input=hdmi1 volume=up 3",
		"[Büro]\raddress: tcp://h\rOn-Start: input=hdmi1\ron start: volume=up 3\r",
		"; a\n  [ \"Büro\" ] # b\n\n\tADDRESS\t=\t'TCP://H' ; c\n"
		"   on_start = \"INPUT = hdmi1, volume = up 3\" # d\n",
		"[Büro]\naddress = \u201ctcp://h\u201d\non_start = \"input=hdmi1\" volume='up 3'\nkeep=\n",
	};

	for (size_t i = 0; i <= ARRAY_SIZE(texts); i++) {
		load(&self->config, i < ARRAY_SIZE(texts) ? texts[i] : "");
		if (i == ARRAY_SIZE(texts))
			load_bytes(&self->config, utf16, sizeof(utf16) - 2);
		ASSERT_STREQ("", errors);
		ASSERT_EQ(1U, self->config.count);
		EXPECT_STREQ("Büro", self->config.displays[0]->name);
		EXPECT_STREQ("tcp-h:23", self->config.displays[0]->place);
		EXPECT_STREQ("input=hdmi1;volume=up 3;",
			     hook_of(self->config.displays[0], CONFIG_ON_START));
	}
}

TEST_F(file, an_error_names_its_place_and_spoils_only_its_section)
{
	static const char *const cases[][2] = {
		{ "[lobby]\n", "f:3: [lobby] needs an address" },
		{ "[lobby]\naddress =\n", "f:4: [lobby] address: the value is missing" },
		{ "[lobby]\nadress = tcp://h\n", "f:4: [lobby] there is no key \"adress\"; the keys" },
		{ "[lobby]\naddress = ./tty\n", "f:4: [lobby] address: the path of a tty starts" },
		{ "[lobby]\naddress = tcp://A:23\n", "f:4: [lobby] this is the same display as [a]" },
		{ "[lobby]\npath = /dev/ttyS0\n", "f:4: [lobby] path: this is an address" },
		{ "[lobby\naddress = tcp://h\n", "f:3: the heading lacks" },
		{ "[lobby] address = tcp://h\n", "f:3: a heading stands on a line" },
		{ "[B\xfcro]\naddress = tcp://h\n", "f:3: not UTF-8" },
		{ "[]\naddress = tcp://h\n", "f:3: the heading needs a name" },
		{ "[avdisp0]\naddress = tcp://h\n", "f:3: [avdisp0] is how the kernel" },
		{ "[tcp://h]\n", "f:3: a heading is a name" },
		{ "[A]\naddress = tcp://h\n", "f:3: [A] is already at f:1" },
		{ LOBBY "address = tcp://h\n", "f:5: [lobby] address is already given on line 4" },
		{ LOBBY "path = pnp-00:03\n", "f:5: [lobby] a display has an address or a path" },
		{ LOBBY "what\n", "f:5: [lobby] expected KEY = VALUE" },
		{ LOBBY "input = hdmi1\n", "f:5: [lobby] input is a control; write on_start" },
		{ LOBBY "model = epson\n", "f:5: [lobby] model: the models are" },
		{ LOBBY "model = pjlink\n", "f:5: [lobby] model: the model pjlink needs" },
		{ LOBBY "baud = 19,200\n", "f:5: [lobby] baud: the baud rate is" },
		{ LOBBY "id = 1\n", "f:5: [lobby] id: the model maxell-mp-tw4011 has no IDs; name" },
		{ SAMSUNG "id = 254\n", "f:6: [lobby] id: the ID is a decimal number from 0 to 253" },
		{ SAMSUNG "id = 0x10\n", "f:6: [lobby] id: the ID is a decimal" },
		{ BOUND "id = 1\n", "f:5: [lobby] id: a display that the kernel has bound" },
		{ LOBBY "wake = h\n", "f:5: [lobby] wake: Wake-on-LAN needs" },
		{ LOBBY "mac = 02:00\nwake = h\n", "f:5: [lobby] mac: a MAC address is six" },
		{ "[lobby]\naddress = /dev/x\nmac = 02:00:5e:00:53:01\n",
		  "f:5: [lobby] mac: Wake-on-LAN needs a network address" },
		{ "[lobby]\naddress = tcp://a:23\nmodel = lg-signage\nid = 2\n",
		  "f:4: [lobby] [a] at f:1 has this address too, and displays that share" },
		{ "[lobby]\naddress = tcp://h,id=2\n", "f:4: [lobby] address: here each option has a line" },
		{ "[lobby]\naddress = /dev/gone,model=samsung-mdc,id=1\n", "f:4: [lobby] address: here each" },
		{ "[lobby]\naddress = /dev/null,a=b, Reply-Seconds = 2\n", "f:4: [lobby] address: here each" },
		{ "[lobby]\naddress = /dev/gone,range.volume=0..9\n", "f:4: [lobby] address: here each" },
		{ "[lobby]\npath = pnp-00:03,id=2\n", "f:4: [lobby] path: here each option has a line" },
		{ SAMSUNG "keep = temperature=20\n", "f:6: [lobby] keep: temperature=20: it can only" },
		{ SAMSUNG "keep = volume=101\n", "f:6: [lobby] keep: volume=101: its range is 0..100" },
		{ SAMSUNG "on_start = restart=1\n", "f:6: [lobby] on_start: restart=1: it destroys" },
		{ SAMSUNG "range.temperature = 0..9\n", "f:6: [lobby] range.temperature: only a level" },
		{ LOBBY "frame = crc\n", "f:5: [lobby] frame: this does not apply" },
		{ LOBBY "range = 5..-5\n", "f:5: [lobby] range: a range is" },
		{ LOBBY "range = 1.5\n", "f:5: [lobby] range: a range is" },
		{ LOBBY "range.tone = 0..9\n", "f:5: [lobby] range.tone: there is no control" },
		{ LOBBY "range. = 0..9\n", "f:5: [lobby] range.: there is no control" },
		{ LOBBY "range.volume =\n", "f:5: [lobby] range.volume: a range is" },
		{ LOBBY "range.volume = 9..9\n", "f:5: [lobby] range.volume: a range is" },
		{ LOBBY "range.input = 0..9\n", "f:5: [lobby] range.input: only a level" },
		{ BOUND "range.focus = 0..9\n", "f:5: [lobby] range.focus: only a level" },
		{ PJLINK "range.contrast = 0..9\n", "f:5: [lobby] range.contrast: the model pjlink" },
		{ LOBBY "range.tint = 0..9\nRange.Tint = 0..9\n",
		  "f:6: [lobby] range.tint is already given on line 5" },
		{ LOBBY "reply_seconds = 0\n", "f:5: [lobby] reply_seconds: expected whole" },
		{ BOUND "reply_seconds = 61\n", "f:5: [lobby] reply_seconds: expected whole" },
		{ LOBBY "reply_seconds = 7.5\n", "f:5: [lobby] reply_seconds: expected whole" },
		{ PLANAR "reply_seconds = 9\n", "f:6: [lobby] reply_seconds: this model never" },
		{ LOBBY "keep = brightness=101%\n", "f:5: [lobby] keep: brightness=101%: it takes" },
		{ LOBBY "keep = volume=up 5%\n", "f:5: [lobby] keep: volume=up 5%: an action" },
		{ BOUND "keep = position_h=5%\n", "f:5: [lobby] keep: position_h=5%: a percentage needs" },
		{ BOUND "keep = volume=10\nrange.volume = 0..9\n",
		  "f:5: [lobby] keep: volume=10: its range is 0..9" },
		{ LOBBY "keep = brightness=33\nrange = 0..32\n",
		  "f:5: [lobby] keep: brightness=33: its range is 0..32" },
		{ LOBBY "poll_seconds = -1\n", "f:5: [lobby] poll_seconds: expected whole" },
		{ LOBBY "connector = ../x\n", "f:5: [lobby] connector: expected a name" },
		{ LOBBY "output = ../x\n", "f:5: [lobby] output: expected a name" },
		{ LOBBY "blank_seconds = 1m\n", "f:5: [lobby] blank_seconds: expected whole" },
		{ LOBBY "on_blank = mute=on\n", "f:5: [lobby] on_blank: name the video output" },
		{ PJLINK "on_unblank = mute=off\n", "f:5: [lobby] on_unblank: name the video output" },
		{ LOBBY "password_file = /\n", "f:5: [lobby] password_file: it is not a regular" },
		{ LOBBY "password_file = /no/file\n", "f:5: [lobby] password_file: /no/file: No such" },
		{ LOBBY "on_start = on\n", "f:5: [lobby] on_start: expected CONTROL=VALUE" },
		{ LOBBY "on_start = input= mute=on\n", "f:5: [lobby] on_start: expected CONTROL" },
		{ LOBBY "on_start = power=on\n", "f:5: [lobby] on_start: there is no control" },
		{ LOBBY "on_start = input=vga\n", "f:5: [lobby] on_start: input=vga: it takes computer1" },
		{ LOBBY "on_start = brightness=161\n", "f:5: [lobby] on_start: brightness=161: its range" },
		{ LOBBY "on_start = fault=none\n", "f:5: [lobby] on_start: fault=none: it can only" },
		{ LOBBY "keep = mute=toggle\n", "f:5: [lobby] keep: mute=toggle: an action, a step" },
		{ PLANAR "startup_seconds = 601\n", "f:6: [lobby] startup_seconds: expected" },
		{ PLANAR "backlight = light_output_level\n", "f:6: [lobby] backlight: this model has" },
		{ PJLINK "keep = brightness=1\n", "f:5: [lobby] keep: brightness=1: the model pjlink" },
		{ BOUND "baud = 9600\n", "f:5: [lobby] baud: a display that the kernel has bound" },
		{ BOUND "on_start = factory_reset=1\n", "f:5: [lobby] on_start: factory_reset=1: it destroys" },
	};
	const struct config *config = &self->config;
	char text[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(text, "[a]\naddress = tcp://a\n%s[z]\naddress = tcp://z\n", cases[i][0]);
		load(&self->config, text);
		EXPECT_EQ(1U, config->errors);
		errors[strlen(cases[i][1])] = '\0';
		EXPECT_STREQ(cases[i][1], errors);
		EXPECT_FALSE(config_find(config, "a")->bad || config_find(config, "z")->bad);
		EXPECT_TRUE(config->count == 2 || config->displays[1]->bad);
	}
}

#define ON_WALL(name)	"[" name "]\naddress = /dev/wall\nmodel = lg-signage\n"

TEST_F(file, a_chain)
{
	const struct config_display *second;

	load(&self->config,
	     ON_WALL("a") ON_WALL("b") "ID = 02\nbaud = 9600\nframe = wide-id\n"
	     "on_start = power_state=on input=hdmi2 brightness=40% tile_layout=2x2\n"
	     "[c]\naddress = tcp://wall\nmodel = nec-display\nmac = 02-00-5E-00-53-01\nwake = h:7\n"
	     "[d]\npath = pnp-00:03-id2\nkeep = picture_brightness=50 tile_layout=2x2\n");
	ASSERT_STREQ("", errors);
	second = config_find_path(&self->config, "serial-wall-id2");
	ASSERT_EQ(self->config.displays[1], second);
	EXPECT_TRUE(second->link.has_id && second->link.id == 2);
	EXPECT_STREQ("serial-wall", self->config.displays[0]->place);
	EXPECT_STREQ("tcp-wall:7142", self->config.displays[2]->place);
	EXPECT_EQ(0x5e, self->config.displays[2]->link.wol.mac[2]);
	EXPECT_EQ(7, self->config.displays[2]->link.wol.port);
}

TEST_F(file, a_clash_on_a_chain_names_both_sections)
{
	static const char *const cases[][2] = {
		{ ON_WALL("c") "id = 2\n",
		  "this is the same display as [b] at f:4: both have this address and the ID 2\n" },
		{ ON_WALL("c") "id = 1\n", "[a] at f:1: both have this address and the ID 1, which is" },
		{ ON_WALL("c") "id = 3\nbaud = 19200\n", "[a] at f:1 has this address too, and" },
		{ ON_WALL("c") "id = 3\nparity = odd\n", "the same baud rate and parity" },
		{ "[c]\naddress = /dev/wall\nmodel = nec-display\nid = 3\n", "must be of one make" },
	};
	char text[256];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(text, ON_WALL("a") ON_WALL("b") "id = 2\n%s", cases[i][0]);
		load(&self->config, text);
		EXPECT_EQ(1U, self->config.errors);
		EXPECT_EQ(&errors[0], strstr(errors, "f:9: [c] "));
		EXPECT_NE(NULL, strstr(errors, cases[i][1])) TH_LOG("%s", errors);
		EXPECT_FALSE(self->config.displays[0]->bad || self->config.displays[1]->bad);
	}
}

TEST_F(file, an_address_beats_its_defaults)
{
	const char *address =
		"tcp://Wall , ID = 3,baud=9600,range.volume=0,60,range=0..50,password_file=a,b,,Model='lg-signage',,";
	struct config_range ranges[] = { { "brightness", { 0, 9 } }, { "volume", { 0, 9 } },
					 { "contrast", { 0, 9 } } };
	const struct config_display defaults = {
		.link = { .model = &avdisp_planar_pt3285pw, .baud = 4800, .reply_ms = 9000 },
		.ranges = ranges, .range_count = ARRAY_SIZE(ranges),
	};
	char text[CONFIG_RANGES_SIZE];
	struct config_display *own;

	write_file("a,b", "s3cret\n");
	own = config_parse_address(address, &defaults, CONFIG_READ_PASSWORDS, errors);
	ASSERT_NE(NULL, own) TH_LOG("%s", errors);
	EXPECT_STREQ("lg-signage", own->link.model->name);
	EXPECT_TRUE(own->link.address.port == 9761 && !own->link.address.has_port);
	EXPECT_TRUE(own->link.id == 3 && own->link.baud == 9600 && own->link.reply_ms == 9000);
	EXPECT_STREQ("s3cret", own->link.password);
	config_format_ranges(own, own->link.model, text);
	EXPECT_STREQ("volume=0..60 contrast=0..9", text);
	config_free_display(own);

	own = config_parse_address("tcp://h,id=900,backlight=brightness", &(struct config_display){ },
				   CONFIG_ANY_MODEL, errors);
	ASSERT_NE(NULL, own);
	EXPECT_TRUE(!own->link.model && own->link.id == 900);
	config_free_display(own);
}

TEST_F(file, the_name_of_a_tty_may_have_commas)
{
	static const char *const cases[][2] = {
		{ "./gone,_Inc.-if00", "" }, { "./gone,_Inc.-if00", ",id=2" }, { "./gone", ",a=b,id=2" },
		{ "./tty,a=b", "" }, { "./tty,a=b", ",id=2" }, { "./tty", ",id=2" },
		{ "./tty", ",lg-signage,id=2" }, { "./tty,2", "" },
	};
	char text[64];

	write_file("tty", "");
	write_file("tty,a=b", "");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		sprintf(text, "%s%s", cases[i][0], cases[i][1]);
		EXPECT_EQ(strlen(cases[i][0]), config_address_length(text)) TH_LOG("%s", text);
	}
}

TEST_F(file, a_bad_option_of_an_address_is_not_quoted)
{
	static const char *const cases[][2] = {
		{ "tcp://h,s3cret", "an option of an address is KEY=VALUE; the keys are: model id mac" },
		{ "tcp://h,s3cret,id=1", "an option of an address is KEY=VALUE" },
		{ "tcp://h,pass=s3cret", "there is no key \"pass\"; the keys are: model id mac" },
		{ "tcp://h,password=s3,cret=s3cret", "a password goes in a file" },
		{ "tcp://h,password_file=s3cret", "password_file: No such file" },
		{ "tcp://h,password_file=-", "password_file: it is not a regular file" },
		{ "tcp://h,model=s3cret", "model: the models are maxell" },
		{ "tcp://h,baud=9600,s3cret", "baud: the baud rate is" },
		{ "tcp://h,baud=", "baud: the value is missing" },
		{ "tcp://h,baud=9600,baud=9600", "baud is given twice" },
		{ "tcp://h,keep=mute=on", "there is no key \"keep\"" },
		{ "tcp://h,address=tcp://i", "there is no key \"address\"" },
		{ "pjlink://h,range.volume=0..9", "range.volume: only a level" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(NULL, config_parse_address(cases[i][0], &(struct config_display){ },
						     CONFIG_READ_PASSWORDS, errors));
		EXPECT_EQ(&errors[0], strstr(errors, cases[i][1])) TH_LOG("%s", errors);
		EXPECT_EQ(NULL, strstr(errors, "s3"));
	}
}

TEST_F(file, a_misplaced_password_is_not_repeated)
{
	load(&self->config, "s3cret\n" LOBBY "password = s3cret\npassword_file = s3cret\ns3cret\n"
	     "[b]\naddress = pjlink://me:s3cret@b\n[c]\npjlink://me:s3cret@c\n");
	EXPECT_EQ(6U, self->config.errors);
	EXPECT_EQ(NULL, strstr(errors, "s3cret"));
}

TEST_F(file, drop_ins_and_passwords)
{
	struct config *config = &self->config;
	char text[128];

	write_file("password", "\xef\xbb\xbf pass # word\r\n");
	sprintf(text, LOBBY "password_file = %s/password\n", self->directory);
	write_file("c", text);
	ASSERT_EQ(0, mkdir("c.d", 0700) | mkdir("c.d/4.conf", 0700) | mkfifo("c.d/5.conf", 0600));
	write_file("c.d/2.CONF", "[two]\npath = 2");
	write_file("c.d/1.conf", "[one]\npath = 1");
	write_file("c.d/3.conf", "baud = 9600\nparity = odd");
	write_file("c.d/1.conf.dpkg-old", "junk");
	write_file("c.d/.#1.conf", "junk");

	config_load(config, "c", CONFIG_READ_PASSWORDS, report, NULL);
	EXPECT_STREQ("c.d/3.conf:1: a [NAME] heading must come first\n"
		     "c.d/4.conf: Is a directory\nc.d/5.conf: a pipe, not a file\n", errors);
	ASSERT_EQ(3U, config->count);
	EXPECT_STREQ(" pass # word", config->displays[0]->link.password);
	EXPECT_STREQ("one", config->displays[1]->name);
	EXPECT_FALSE(config->displays[2]->bad);

	config_free(config);
	unlink("password");
	config_load(config, "c", 0, NULL, NULL);
	EXPECT_FALSE(config->displays[0]->bad);
	EXPECT_EQ(NULL, config->displays[0]->link.password);
}

TEST_F(file, limits)
{
	struct config *config = &self->config;
	static char text[1 << 18];
	int length = 0;

	sprintf(text, "[%063d]\naddress = /%0510d\n[%064d]\n", 1, 2, 3);
	load(config, text);
	EXPECT_STREQ("f:3: the name is longer than the limit of 63 bytes\n", errors);
	EXPECT_EQ(63U, strlen(config->displays[0]->name));
	EXPECT_EQ(511U, strlen(config->displays[0]->link.address.name));

	for (int i = 0; i < AVDISP_DISPLAYS_MAX + 2; i++)
		length += sprintf(text + length, "[%d]\npath = %d\n", i, i);
	load(config, text);
	EXPECT_STREQ("f:8193: there are more than the limit of 4096 displays\n", errors);
	EXPECT_EQ(4096U, config->count);

	length = sprintf(text, LOBBY "keep =");
	for (int i = 0; i <= CONFIG_HOOK_MAX; i++)
		length += sprintf(text + length, " mute=on");
	load(config, text);
	EXPECT_STREQ("f:3: [lobby] keep: more than the limit of 256 settings\n", errors);

	sprintf(text, LOBBY "#%04095d", 0);
	load(config, text);
	EXPECT_STREQ("f:3: the line is longer than the limit of 4095 bytes\n", errors);

	for (int i = 0; i < 1000; i++)
		strcpy(text + 2 * i, "[\n");
	load(config, text);
	EXPECT_NE(NULL, strstr(errors, "f:100: the heading lacks its closing ]\nthere are more"));

	config_free(config);
	config_load(config, "/dev/zero", 0, report, NULL);
	EXPECT_NE(NULL, strstr(errors, "/dev/zero: larger than the limit of 16 MiB"));
}

/* Fills a file of the largest size with @unit, and returns the processor time that it takes. */
static clock_t load_flood(struct config *config, const char *head, const char *unit,
			  const char *tail)
{
	static char text[TEXTFILE_SIZE_MAX];
	char *end = stpcpy(text, head), *last = text + sizeof(text) - strlen(unit) - strlen(tail);
	clock_t start;

	while (end < last)
		end = stpcpy(end, unit);
	strcpy(end, tail);
	start = clock();
	load(config, text);
	return clock() - start;
}

TEST_F_TIMEOUT(file, a_flood_of_errors_costs_little, 300)
{
	struct config *config = &self->config;
	clock_t comments = load_flood(config, LOBBY, "#=1\n", "");

	ASSERT_STREQ("", errors);
	EXPECT_GT(3 * comments, load_flood(config, LOBBY, "x=1\n", "[z]\npath = z\n"));
	EXPECT_NE(NULL, strstr(errors, "f:102: [lobby] there is no key \"x\""));
	ASSERT_EQ(2U, config->count);
	EXPECT_TRUE(config->displays[0]->bad && !config->displays[1]->bad);
	EXPECT_GT(config->displays[1]->line, 4000000U);

	EXPECT_GT(3 * comments, load_flood(config, "", "[lobby]\n", ""));
	EXPECT_EQ(CONFIG_ERRORS_MAX, config->errors);
}

TEST_F(file, a_mistake_in_every_section_loses_no_good_one)
{
	struct config *config = &self->config;
	static char text[1 << 19];
	int length = 0;

	for (int i = 1; i < AVDISP_DISPLAYS_MAX; i++)
		length += sprintf(text + length, "[%d]\npath = %d\nx=1\nx=[\nkeep = mute=3 blank=3\n", i, i);
	strcpy(text + length, LOBBY);
	load(config, text);
	ASSERT_EQ(4096U, config->count);
	for (unsigned int i = 0; i < config->count; i++)
		EXPECT_EQ(i < 4095, config->displays[i]->bad);
}

TEST_HARNESS_MAIN
