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

struct sim_settings {
	int model, mains, silent, baud, log_size;
	struct sim_delays reply_delay, switch_delay;
	uint64_t jitter;

	int echo, baud_mismatch, telnet;
	struct sim_bytes reply_prefix, reply_suffix;
	char banner[SIM_TEXT_MAX];

	uint64_t warmup, warmup_off_for, cooldown, noise_delay;
	int warmup_mode, standby_replies, cooling_power_on, deep_standby;
	struct sim_bytes power_noise, light_noise;

	int ranges;
	struct sim_range scale;
	int option[SIM_MAX_OPTIONS];	/* the families' own */

	int tcp_auth, tcp9715_auth, digest_every_command, close_on_denial;
	int second_connection, bridge;
	uint64_t idle_cut;
	char password[SIM_TEXT_MAX], challenge[SIM_TEXT_MAX];
	struct sim_pjlink_settings pjlink;

	uint64_t seed, late_by, split_by, outage;
	int storm;
};

struct sim_setting;

void sim_default_settings(struct sim_settings *settings, int model);
int sim_option(const struct sim_display *display, const char *name);
bool sim_parse_range(const char *word, struct sim_range *range, struct sim_text *error);
const struct sim_setting *sim_find_setting(const char *name);
bool sim_parse_setting(struct sim_settings *settings, const struct sim_setting *setting,
		       const char *word, struct sim_text *error);
void sim_print_setting(const struct sim_settings *settings, const struct sim_setting *setting,
		       struct sim_text *out);
void sim_print_settings(const struct sim_settings *settings, struct sim_text *out);

#endif
