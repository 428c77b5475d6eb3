// SPDX-License-Identifier: GPL-2.0-only
/* The Maxell (Hitachi) MP-TW4011 and MP-TW3011 projectors. */
#include "lists.h"

static const struct avdisp_range light_output_scales[] = { { 0, 100 }, { 25, 100 }, { } };

static const struct avdisp_choice further_faults[] = {
	{ "temperature", 0x5a }, { "temperature", 0x63 }, { "cold", 0x0a }, { }
};

static const struct avdisp_choice input_choices[] = {
	{ "computer1", 0x00 }, { "computer2", 0x04 }, { "hdmi1", 0x03 },
	{ "hdmi2", 0x0d }, { "video", 0x01 }, { "usb-a", 0x06 }, { "lan", 0x0b },
	{ "usb-b", 0x0c }, { }
};

static const struct avdisp_choice picture_mode_choices[] = {
	{ "standard", 0x06 }, { "natural", 0x00 }, { "cinema", 0x01 },
	{ "dynamic", 0x04 }, { "whiteboard", 0x22 }, { "dicom", 0x41 },
	{ "user1", 0x10 }, { "user2", 0x11 }, { "user3", 0x12 }, { }
};

static const struct avdisp_choice progressive_choices[] = {
	{ "off", 0x00 }, { "tv", 0x01 }, { "film", 0x02 }, { }
};

static const struct avdisp_choice video_noise_reduction_choices[] = {
	{ "low", 0x01 }, { "mid", 0x02 }, { "high", 0x03 }, { }
};

static const struct avdisp_choice color_space_choices[] = {
	{ "auto", 0x00 }, { "rgb", 0x01 }, { "smpte240", 0x02 }, { "rec709", 0x03 },
	{ "rec601", 0x04 }, { }
};

static const struct avdisp_choice video_format_choices[] = {
	{ "auto", 0x0a }, { "ntsc", 0x04 }, { "pal", 0x05 }, { "secam", 0x09 },
	{ "ntsc4.43", 0x02 }, { "m-pal", 0x08 }, { "n-pal", 0x07 }, { }
};

static const struct avdisp_choice hdmi_ranges[] = {
	{ "auto", 0x00 }, { "normal", 0x01 }, { "enhanced", 0x02 }, { }
};

static const struct avdisp_choice mode_computer1_choices[] = {
	{ "auto", 0x03 }, { "sync-on-g-off", 0x02 }, { }
};

static const struct avdisp_choice mode_computer2_choices[] = {
	{ "auto", 0x03 }, { "sync-on-g-off", 0x02 }, { "monitor-out", 0x08 }, { }
};

static const struct avdisp_choice picture_position_v_choices[] = {
	{ "top", 0x02 }, { "middle", 0x00 }, { "bottom", 0x01 }, { }
};

static const struct avdisp_choice picture_position_h_choices[] = {
	{ "right", 0x01 }, { "middle", 0x00 }, { "left", 0x02 }, { }
};

static const struct avdisp_choice geometric_mode_choices[] = {
	{ "keystone", 0x01 }, { "perfect-fit", 0x02 }, { }
};

static const struct avdisp_choice setup_memory_save_slots[] = {
	{ "1", .type = 0x21b8 }, { "2", .type = 0x21b9 }, { "3", .type = 0x21ba }, { }
};

static const struct avdisp_choice setup_memory_load_slots[] = {
	{ "1", .type = 0x21bc }, { "2", .type = 0x21bd }, { "3", .type = 0x21be }, { }
};

static const struct avdisp_choice light_output_choices[] = {
	{ "whisper", 0x01 }, { "normal", 0x30 }, { "long-life1", 0x05 },
	{ "long-life2", 0x06 }, { }
};

static const struct avdisp_choice installation_choices[] = {
	{ "rear-ceiling", 0x02 }, { "front-ceiling", 0x03 }, { "front-desktop", 0x00 },
	{ "rear-desktop", 0x01 }, { }
};

static const struct avdisp_choice screen_gain_choices[] = {
	{ "low", 0x00 }, { "high", 0x01 }, { }
};

static const struct avdisp_choice standby_mode_choices[] = {
	{ "quick-start", 0x10 }, { "normal", 0x00 }, { "network", 0x02 },
	{ "saving", 0x01 }, { }
};

static const struct avdisp_choice audio_inputs[] = {
	{ "off", 0x00 }, { "audio-in1", 0x01 }, { "audio-in2", 0x02 },
	{ "audio-in3", 0x03 }, { }
};

static const struct avdisp_choice audio_source_lan_choices[] = {
	{ "off", 0x00 }, { "audio-in1", 0x01 }, { "audio-in2", 0x02 },
	{ "audio-in3", 0x03 }, { "audio-lan", 0x11 }, { }
};

static const struct avdisp_choice audio_source_usb_b_choices[] = {
	{ "off", 0x00 }, { "audio-in1", 0x01 }, { "audio-in2", 0x02 },
	{ "audio-in3", 0x03 }, { "audio-usb-b", 0x12 }, { }
};

static const struct avdisp_choice audio_source_hdmi1_choices[] = {
	{ "off", 0x00 }, { "audio-in1", 0x01 }, { "audio-in2", 0x02 },
	{ "audio-in3", 0x03 }, { "hdmi1", 0x20 }, { }
};

static const struct avdisp_choice audio_source_hdmi2_choices[] = {
	{ "off", 0x00 }, { "audio-in1", 0x01 }, { "audio-in2", 0x02 },
	{ "audio-in3", 0x03 }, { "hdmi2", 0x21 }, { }
};

static const struct avdisp_choice language_choices[] = {
	{ "en", 0x00 }, { "fr", 0x01 }, { "de", 0x02 }, { "es", 0x03 }, { "it", 0x04 },
	{ "no", 0x05 }, { "nl", 0x06 }, { "pt", 0x07 }, { "ja", 0x08 },
	{ "zh-hans", 0x09 }, { "zh-hant", 0x10 }, { "ko", 0x0a }, { "sv", 0x0b },
	{ "ru", 0x0c }, { "fi", 0x0d }, { "pl", 0x0e }, { "tr", 0x0f }, { "da", 0x11 },
	{ "cs", 0x12 }, { "hu", 0x13 }, { "ro", 0x14 }, { "sl", 0x15 }, { "hr", 0x16 },
	{ "el", 0x17 }, { "lt", 0x18 }, { "et", 0x19 }, { "lv", 0x1a }, { "th", 0x1b },
	{ "ar", 0x1c }, { "fa", 0x1d }, { "pt-br", 0x1e }, { "id", 0x1f },
	{ "vi", 0x20 }, { "he", 0x21 }, { }
};

static const struct avdisp_choice blank_screen_choices[] = {
	{ "my-screen", 0x20 }, { "original", 0x40 }, { "blue", 0x03 },
	{ "white", 0x05 }, { "black", 0x06 }, { }
};

static const struct avdisp_choice auto_blank_choices[] = {
	{ "blue", 0x03 }, { "white", 0x05 }, { "black", 0x06 }, { }
};

static const struct avdisp_choice startup_screen_choices[] = {
	{ "my-screen", 0x20 }, { "original", 0x00 }, { "off", 0x01 }, { }
};

static const struct avdisp_choice osd_message_choices[] = {
	{ "silent", 0x00 }, { "normal", 0x01 }, { "inhibit", 0x02 }, { }
};

static const struct avdisp_choice template_pattern_choices[] = {
	{ "test-pattern", 0x00 }, { "dot-line1", 0x01 }, { "dot-line2", 0x02 },
	{ "dot-line3", 0x03 }, { "dot-line4", 0x04 }, { "wall-mount", 0x30 }, { }
};

static const struct avdisp_choice caption_display_choices[] = {
	{ "off", 0x00 }, { "on", 0x01 }, { "auto", 0x02 }, { }
};

static const struct avdisp_choice caption_mode_choices[] = {
	{ "captions", 0x00 }, { "text", 0x01 }, { }
};

static const struct avdisp_choice caption_channel_choices[] = {
	{ "1", 0x01 }, { "2", 0x02 }, { "3", 0x03 }, { "4", 0x04 }, { }
};

static const struct avdisp_choice button_functions[] = {
	{ "computer1", 0x00 }, { "computer2", 0x04 }, { "lan", 0x0b },
	{ "usb-a", 0x06 }, { "usb-b", 0x0c }, { "hdmi1", 0x03 }, { "hdmi2", 0x0d },
	{ "video", 0x01 }, { "slideshow", 0x22 }, { "my-image", 0x16 },
	{ "messenger", 0x25 }, { "information", 0x10 }, { "my-memory", 0x12 },
	{ "av-mute", 0x19 }, { "picture-mode", 0x13 }, { "filter-reset", 0x14 },
	{ "resolution", 0x1e }, { "template", 0x1b }, { "light-output", 0x37 },
	{ "accentualizer", 0x3a }, { "hdcr", 0x3e }, { "my-button", 0xff },
	{ "finger-touch", 0x51 }, { "setup-memory", 0x52 }, { }
};

static const struct avdisp_choice my_image_choices[] = {
	{ "off", 0x00 }, { "1", 0x01 }, { "2", 0x02 }, { "3", 0x03 }, { "4", 0x04 }, { }
};

static const struct avdisp_choice my_image_delete_slots[] = {
	{ "1", .type = 0x3501 }, { "2", .type = 0x3502 }, { "3", .type = 0x3503 },
	{ "4", .type = 0x3504 }, { }
};

static const struct avdisp_choice iwb_modes[] = {
	{ "off", 0x00 }, { "pc-less-interactive", 0x01 }, { "pc-interactive", 0x02 },
	{ }
};

static const struct avdisp_choice iwb_mode_usb_a_choices[] = {
	{ "off", 0x00 }, { "pc-less-interactive", 0x01 }, { }
};

static const struct avdisp_choice mouse_type_choices[] = {
	{ "single", 0x00 }, { "multi", 0x01 }, { }
};

static const struct avdisp_choice iwb_screen_type_choices[] = {
	{ "16:10", 0x00 }, { "4:3", 0x01 }, { "16:9", 0x02 }, { }
};

static const struct avdisp_choice iwb_area_choices[] = {
	{ "manual", 0x00 }, { "auto", 0x01 }, { }
};

static const struct avdisp_choice multi_display_choices[] = {
	{ "off", 0x00 }, { "main", 0x01 }, { "sub", 0x02 }, { }
};

static const struct avdisp_choice memory_access_choices[] = {
	{ "projector", 0x00 }, { "computer", 0x01 }, { }
};

static const struct avdisp_control controls[] = {
	POWER(0x6000),
	CHOICE("input", 0x2000, input_choices, AVDISP_EVERYDAY | AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	CONTROL("fault", CHOICE, 0x6020, HEALTH, .choices = faults, .also_reads = further_faults),
	LEVEL("magnify", 0x3007, 0),
	SWITCH("freeze", 0x3002, 0),
	CHOICE("picture_mode", 0x30ba, picture_mode_choices, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
#include "picture-rows.h"
	LEVEL("overscan", 0x2209, 0),
	ACTION("overscan_reset", 0x7027, 0),
	LEVEL("position_v", 0x2100, 0),
	ACTION("position_v_reset", 0x7002, 0),
	LEVEL("position_h", 0x2101, 0),
	ACTION("position_h_reset", 0x7003, 0),
	LEVEL("phase_h", 0x2103, 0),
	LEVEL("size_h", 0x2102, 0),
	ACTION("size_h_reset", 0x7004, 0),
	ACTION("auto_adjust", 0x200a, 0),
	CHOICE("progressive", 0x2207, progressive_choices, 0),
	CHOICE("video_noise_reduction", 0x2206, video_noise_reduction_choices, 0),
	CHOICE("color_space", 0x2204, color_space_choices, 0),
	CHOICE("video_format", 0x2211, video_format_choices, 0),
	CHOICE("range_hdmi1", 0x2022, hdmi_ranges, 0),
	CHOICE("range_hdmi2", 0x2023, hdmi_ranges, 0),
	CHOICE("mode_computer1", 0x2010, mode_computer1_choices, AVDISP_MODE),
	CHOICE("mode_computer2", 0x2011, mode_computer2_choices, AVDISP_MODE),
	SWITCH("frame_lock_computer1", 0x3050, 0),
	SWITCH("frame_lock_computer2", 0x3054, 0),
	SWITCH("frame_lock_hdmi1", 0x3053, 0),
	SWITCH("frame_lock_hdmi2", 0x305d, 0),
	SWITCH("mhl_standby_power", 0x2330, 0),
	LEVEL("digital_zoom", 0x300a, 0),
	ACTION("digital_zoom_reset", 0x7070, 0),
	LEVEL("digital_shift_v", 0x300b, 0),
	ACTION("digital_shift_v_reset", 0x7074, 0),
	LEVEL("digital_shift_h", 0x300c, 0),
	ACTION("digital_shift_h_reset", 0x7075, 0),
	CHOICE("picture_position_v", 0x2009, picture_position_v_choices, 0),
	CHOICE("picture_position_h", 0x201e, picture_position_h_choices, 0),
	CHOICE("geometric_mode", 0x3130, geometric_mode_choices, AVDISP_MODE),
	LEVEL("keystone_v", 0x2007, 0),
	ACTION("keystone_v_reset", 0x700c, 0),
	LEVEL("keystone_h", 0x200b, 0),
	ACTION("keystone_h_reset", 0x7020, 0),
	LEVEL("fit_left_top_h", 0x2121, 0),
	LEVEL("fit_left_top_v", 0x2122, 0),
	LEVEL("fit_right_top_h", 0x2123, 0),
	LEVEL("fit_right_top_v", 0x2124, 0),
	LEVEL("fit_left_bottom_h", 0x2125, 0),
	LEVEL("fit_left_bottom_v", 0x2126, 0),
	LEVEL("fit_right_bottom_h", 0x2127, 0),
	LEVEL("fit_right_bottom_v", 0x2128, 0),
	ACTION("fit_corners_reset", 0x2129, AVDISP_SETS_MANY | AVDISP_DESTRUCTIVE),
	LEVEL("fit_distortion_left", 0x2141, 0),
	LEVEL("fit_distortion_right", 0x2142, 0),
	LEVEL("fit_distortion_position_v", 0x2143, 0),
	LEVEL("fit_distortion_top", 0x2144, 0),
	LEVEL("fit_distortion_bottom", 0x2145, 0),
	LEVEL("fit_distortion_position_h", 0x2146, 0),
	ACTION("fit_sides_reset", 0x2147, AVDISP_SETS_MANY | AVDISP_DESTRUCTIVE),
	SLOTS("setup_memory_save", 0, setup_memory_save_slots,
	      AVDISP_SAVES | AVDISP_DESTRUCTIVE),
	SLOTS("setup_memory_load", 0, setup_memory_load_slots, AVDISP_SETS_MANY),
	CHOICE("light_output", 0x3300, light_output_choices, AVDISP_MODE | AVDISP_SIDE_EFFECTS),
	LEVEL("light_output_level", 0x3305, 0, .scales = light_output_scales),
	CHOICE("installation", 0x3001, installation_choices, AVDISP_MODE),
	CHOICE("screen_gain", 0x4160, screen_gain_choices, 0),
	CHOICE("standby_mode", 0x6001, standby_mode_choices, 0),
	VOLUME("volume_computer1", 0x2060, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_computer2", 0x2064, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_video", 0x2061, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_hdmi1", 0x2063, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_hdmi2", 0x206d, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_lan", 0x206b, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_usb_a", 0x2066, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_usb_b", 0x206c, AVDISP_SIDE_EFFECTS),
	VOLUME("volume_standby", 0x206f, AVDISP_SIDE_EFFECTS),
	VOLUME("volume", 0x2050, AVDISP_EVERYDAY),
	SWITCH("av_mute", 0x20a0, AVDISP_SIDE_EFFECTS),
	SWITCH("mute", 0x2002, AVDISP_EVERYDAY),
	SWITCH("speaker", 0x201c, 0),
	CHOICE("audio_source_computer1", 0x2030, audio_inputs, 0),
	CHOICE("audio_source_computer2", 0x2034, audio_inputs, 0),
	CHOICE("audio_source_lan", 0x203b, audio_source_lan_choices, 0),
	CHOICE("audio_source_usb_a", 0x2036, audio_inputs, 0),
	CHOICE("audio_source_usb_b", 0x203c, audio_source_usb_b_choices, 0),
	CHOICE("audio_source_hdmi1", 0x2033, audio_source_hdmi1_choices, 0),
	CHOICE("audio_source_hdmi2", 0x203d, audio_source_hdmi2_choices, 0),
	CHOICE("audio_source_video", 0x2031, audio_inputs, 0),
	CHOICE("language", 0x3005, language_choices, 0),
	LEVEL("menu_position_h", 0x3015, 0),
	ACTION("menu_position_h_reset", 0x7043, 0),
	LEVEL("menu_position_v", 0x3016, 0),
	ACTION("menu_position_v_reset", 0x7044, 0),
	CHOICE("blank_screen", 0x3000, blank_screen_choices, 0),
	SWITCH("blank", 0x3020, AVDISP_EVERYDAY),
	CHOICE("auto_blank", 0x300d, auto_blank_choices, 0),
	CHOICE("startup_screen", 0x3004, startup_screen_choices, 0),
	SWITCH("my_screen_lock", 0x30c0, 0),
	CHOICE("osd_message", 0x3017, osd_message_choices, 0),
	CHOICE("template_pattern", 0x3022, template_pattern_choices, 0),
	SWITCH("template", 0x3023, 0),
	CHOICE("caption_display", 0x3700, caption_display_choices, 0),
	CHOICE("caption_mode", 0x3701, caption_mode_choices, 0),
	CHOICE("caption_channel", 0x3702, caption_channel_choices, 0),
	SWITCH("search_skip_computer1", 0x2220, 0),
	SWITCH("search_skip_computer2", 0x2224, 0),
	SWITCH("search_skip_video", 0x2221, 0),
	SWITCH("search_skip_hdmi1", 0x2223, 0),
	SWITCH("search_skip_hdmi2", 0x222d, 0),
	SWITCH("search_skip_lan", 0x222b, 0),
	SWITCH("search_skip_usb_a", 0x2226, 0),
	SWITCH("search_skip_usb_b", 0x222c, 0),
	SWITCH("auto_search", 0x2016, 0),
	SWITCH("direct_power_on", 0x3120, 0),
	CONTROL("auto_power_on_computer1", SWITCH, 0x31b0, AVDISP_CAN_GET,
		.choices = avdisp_off_on),
	CONTROL("auto_power_on_video", SWITCH, 0x31b1, AVDISP_CAN_GET, .choices = avdisp_off_on),
	CONTROL("auto_power_on_hdmi2", SWITCH, 0x31bd, AVDISP_CAN_GET, .choices = avdisp_off_on),
	LEVEL("auto_power_off", 0x3110, 0),
	SPLIT_HOURS("light_hours", 0x1090, 0x109e),
	SPLIT_HOURS("filter_hours", 0x10a0, 0x109f),
	ACTION("filter_hours_reset", 0x7040, AVDISP_DESTRUCTIVE),
	CHOICE("my_button1", 0x3600, button_functions, 0),
	CHOICE("my_button2", 0x3601, button_functions, 0),
	LEVEL("magnify_position_h", 0x3010, 0),
	LEVEL("magnify_position_v", 0x3011, 0),
	SWITCH("flicker_reduction", 0x1016, 0),
	SWITCH("remote_frequency_normal", 0x2630, 0),
	SWITCH("remote_frequency_high", 0x2631, 0),
	CHOICE("my_image", 0x3500, my_image_choices, 0),
	SLOTS("my_image_delete", 0, my_image_delete_slots, AVDISP_DESTRUCTIVE),
	SWITCH("lan_sound", 0x20a3, 0),
	SWITCH("usb_b_sound", 0x20a5, 0),
	STEPS("focus", 0x2400, 0),
	SWITCH("amx_discovery", 0x1b30, 0),
	SWITCH("crestron", 0x1b50, 0),
	CHOICE("standby_audio_out", 0x203f, audio_source_hdmi2_choices, 0),
	ACTION("iwb_manual_calibrate", 0x2150, AVDISP_DESTRUCTIVE),
	ACTION("iwb_auto_calibrate", 0x2151, AVDISP_DESTRUCTIVE),
	CHOICE("iwb_mode_computer1", 0x2190, iwb_modes, 0),
	CHOICE("iwb_mode_computer2", 0x2194, iwb_modes, 0),
	CHOICE("iwb_mode_lan", 0x219b, iwb_modes, 0),
	CHOICE("iwb_mode_usb_a", 0x2196, iwb_mode_usb_a_choices, 0),
	CHOICE("iwb_mode_usb_b", 0x219c, iwb_modes, 0),
	CHOICE("iwb_mode_hdmi1", 0x2193, iwb_modes, 0),
	CHOICE("iwb_mode_hdmi2", 0x219d, iwb_modes, 0),
	CHOICE("iwb_mode_video", 0x2191, iwb_modes, 0),
	SWITCH("finger_touch", 0x21b0, 0),
	CHOICE("mouse_type", 0x21b1, mouse_type_choices, 0),
	CHOICE("iwb_screen_type", 0x21b2, iwb_screen_type_choices, 0),
	CHOICE("iwb_area", 0x21b3, iwb_area_choices, 0),
	CHOICE("multi_display", 0x21a0, multi_display_choices, 0),
	SWITCH("interactive_tool", 0x21b4, 0),
	CHOICE("memory_access", 0x21c0, memory_access_choices, 0),
};

const struct avdisp_model avdisp_maxell_mp_tw4011 =
	MODEL("maxell-mp-tw4011", "Maxell MP-TW4011", "maxell,mp-tw4011", &avdisp_maxell, controls);
const struct avdisp_model avdisp_maxell_mp_tw3011 =
	MODEL("maxell-mp-tw3011", "Maxell MP-TW3011", "maxell,mp-tw3011", &avdisp_maxell, controls);
