/* SPDX-License-Identifier: GPL-2.0-only */
/* The settings of Documentation/simulator.md. Choices and switches are ints. */
#ifndef SIM_SETTINGS_H
#define SIM_SETTINGS_H

#include "sim.h"
#include "text.h"

#define SIM_NOISE_MAX		64
#define SIM_TEXT_MAX		129	/* a PJLink parameter and its NUL */
#define SIM_CHALLENGE_LEN	8
#define SIM_RANDOM_LEN		16
#define SIM_DELAYS_MAX		16
#define SIM_LIST_MAX		512
#define SIM_MAC_LEN		6
#define SIM_MAX_OPTIONS		64	/* of all families together */

enum { SIM_WARM_REFUSE, SIM_WARM_SILENT, SIM_WARM_ON, SIM_WARM_OFF, SIM_WARM_REPORT };
enum {
	SIM_STANDBY_REFUSE, SIM_STANDBY_ANSWER, SIM_STANDBY_SILENT, SIM_STANDBY_DEAF,
	SIM_STANDBY_DEAF_UNACKNOWLEDGED,
};
enum { SIM_COOLING_REFUSE, SIM_COOLING_ACCEPT, SIM_COOLING_IGNORE };
enum { SIM_RANGES_SIGNED, SIM_RANGES_UNSIGNED, SIM_RANGES_RANDOM, SIM_RANGES_SCALE };
enum { SIM_ECHO_OFF, SIM_ECHO_BEFORE, SIM_ECHO_AFTER };
enum { SIM_MISMATCH_IGNORE, SIM_MISMATCH_GARBAGE, SIM_MISMATCH_SILENT };
enum { SIM_SECOND_RESET, SIM_SECOND_REPLACE, SIM_SECOND_ALLOW };
enum { SIM_AUTH_AUTO, SIM_AUTH_NONE, SIM_AUTH_MD5, SIM_AUTH_SHA256, SIM_AUTH_SHA256_ONLY };
enum { SIM_ENDING_CR, SIM_ENDING_CRLF, SIM_ENDING_NUL };
enum { SIM_STRAY_BEFORE = 1, SIM_STRAY_AFTER = 2 };
enum { SIM_LACK_REFUSE, SIM_LACK_NAK, SIM_LACK_SILENT, SIM_LACK_UNACKNOWLEDGED };
enum { SIM_PORTS_BOTH, SIM_PORTS_SERIAL, SIM_PORTS_NETWORK };
enum { SIM_ACK_PROMPT, SIM_ACK_LATE, SIM_ACK_LOST };
enum { SIM_CONNECTION_KEEP, SIM_CONNECTION_CLOSE, SIM_CONNECTION_RESET, SIM_CONNECTION_DEAD };
enum { SIM_BUSY_REFUSE, SIM_BUSY_SILENT, SIM_BUSY_ANSWER };
enum { SIM_INTERNAL_NOTHING, SIM_INTERNAL_PICTURE, SIM_INTERNAL_ALL };

struct sim_bytes {
	uint8_t len;
	uint8_t data[SIM_NOISE_MAX];
};

struct sim_range {
	int min, max;
};

/* Reply times, played in turn: "300ms", "300ms,300ms,1s" or "0..5s". */
struct sim_delays {
	int count, turn;
	struct sim_span {
		uint64_t shortest, longest;
	} span[SIM_DELAYS_MAX];
};

struct sim_pjlink_settings {
	int class, auth, warmup, lamps;
	int lower_case, ending, stray, class_text;
	int standby_inputs, joint_avmt, one_command, digest_every_command;
	uint64_t denial_delay;
	struct sim_bytes random;
	char inputs[SIM_TEXT_MAX], errors[SIM_TEXT_MAX], notify[SIM_TEXT_MAX];
	char unsupported[SIM_TEXT_MAX], broken[SIM_TEXT_MAX];
	char name[SIM_TEXT_MAX], manufacturer[SIM_TEXT_MAX], product[SIM_TEXT_MAX];
	char info[SIM_TEXT_MAX], serial[SIM_TEXT_MAX], resolution[SIM_TEXT_MAX];
};

/* For the families that families/signage.c serves */
struct sim_signage_settings {
	int broadcast_replies, bad_checksum, power_ack, power_on_connection, one_command;
	int busy_replies, internal_refuses, wall_rules, input_alias, hdmi3_code;
	int extra_bytes, most_bytes;
	uint64_t power_busy, input_busy, aspect_busy, input_lag, hang_within;
	struct sim_bytes diagnosis;
	char product[SIM_TEXT_MAX], name[SIM_TEXT_MAX], serial_number[SIM_TEXT_MAX];
	char software_version[SIM_TEXT_MAX], sicp_version[SIM_TEXT_MAX], platform[SIM_TEXT_MAX];
};

struct sim_settings {
	int model, mains, silent, baud, log_size;
	struct sim_delays reply_delay, switch_delay;
	uint64_t jitter, gap, least_gap;
	int id, control_port, lack_reply;
	char lacks[SIM_LIST_MAX], inputs[SIM_LIST_MAX];

	int echo, baud_mismatch, telnet;
	struct sim_bytes reply_prefix, reply_suffix;
	char banner[SIM_TEXT_MAX];

	uint64_t warmup, warmup_off_for, cooldown, noise_delay;
	int warmup_mode, standby_replies, cooling_power_on, deep_standby;
	struct sim_bytes power_noise, light_noise, mac;
	uint64_t auto_off, network_linger, network_delay;

	int ranges;
	struct sim_range scale;
	int option[SIM_MAX_OPTIONS];	/* the families' own */

	int tcp_auth, tcp9715_auth, digest_every_command, close_on_denial;
	int second_connection, bridge;
	uint64_t idle_cut;
	char password[SIM_TEXT_MAX], challenge[SIM_TEXT_MAX];
	struct sim_pjlink_settings pjlink;
	struct sim_signage_settings signage;

	uint64_t seed, late_by, split_by, outage;
	int storm;
};

struct sim_setting;

void sim_default_settings(struct sim_settings *settings, int model);
void sim_change_defaults(struct sim_settings *settings, int old_model);
int sim_option(const struct sim_display *display, const char *name);
bool sim_parse_range(const char *word, struct sim_range *range, struct sim_text *error);
bool sim_parse_mac(const char *word, struct sim_bytes *mac, struct sim_text *error);
const struct sim_setting *sim_find_setting(const char *name);
bool sim_parse_setting(struct sim_settings *settings, const struct sim_setting *setting,
		       const char *word, struct sim_text *error);
void sim_print_setting(const struct sim_settings *settings, const struct sim_setting *setting,
		       struct sim_text *out);
void sim_print_settings(const struct sim_settings *settings, struct sim_text *out);

#endif
