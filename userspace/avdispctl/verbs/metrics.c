// SPDX-License-Identifier: GPL-2.0-only
/* Prometheus text format: see Documentation/monitoring.md. */
#include <string.h>

#include "avdispctl/display/display.h"
#include "avdispctl/output/outfile.h"

#define SECONDS_PER_HOUR	3600

/**
 * struct metric - one metric
 * @name: after "avdisp_"; one that ends in "_total" is a counter
 * @source: the control, attribute or counter that it shows; without that, there is no sample
 * @print: prints the samples of one display
 * @help: what it means
 */
struct metric {
	const char *name;
	const char *source;
	void (*print)(FILE *out, const struct metric *metric, struct display *display,
		      const char *text);
	const char *help;
};

/* What metrics_each() has collected under @name, or NULL. */
static const char *value_of(struct display *display, const char *name)
{
	struct json_object *values = output_member(&display->output, "values", json_type_object);

	return json_object_get_string(json_object_object_get(values, name));
}

/* The text is clean, so it has no newline to escape. */
static void print_label(FILE *out, char before, const char *name, const char *text)
{
	fprintf(out, "%c%s=\"", before, name);
	for (; *text; text++)
		fprintf(out, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
	fputc('"', out);
}

static void begin_sample(FILE *out, const struct metric *metric, struct display *display)
{
	struct json_object *name = json_object_object_get(output_json(&display->output), "display");

	fprintf(out, "avdisp_%s", metric->name);
	print_label(out, '{', "display", json_object_get_string(name));
}

/* @label may be NULL. */
static void print_sample(FILE *out, const struct metric *metric, struct display *display,
			 const char *label, const char *text, long long value)
{
	begin_sample(out, metric, display);
	if (label)
		print_label(out, ',', label, text);
	fprintf(out, "} %lld\n", value);
}

static void print_info(FILE *out, const struct metric *metric, struct display *display,
		       const char *text)
{
	static const char *const labels[] = { "model", "transport", "path" };

	begin_sample(out, metric, display);
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		print_label(out, ',', labels[i], value_of(display, labels[i]) ?: "");
	if (value_of(display, "id"))
		print_label(out, ',', "id", value_of(display, "id"));
	fputs("} 1\n", out);
}

static void print_up(FILE *out, const struct metric *metric, struct display *display,
		     const char *text)
{
	print_sample(out, metric, display, NULL, NULL,
		     !strcmp(text, avdisp_link_state_name(AVDISP_LINK_UP)) ||
		     !strcmp(text, avdisp_link_state_name(AVDISP_LINK_WRITE_ONLY)));
}

static void print_link(FILE *out, const struct metric *metric, struct display *display,
		       const char *text)
{
	for (int link = 0; link <= AVDISP_LINK_WRITE_ONLY; link++)
		print_sample(out, metric, display, "state", avdisp_link_state_name(link),
			     !strcmp(text, avdisp_link_state_name(link)));
}

static void print_power(FILE *out, const struct metric *metric, struct display *display,
			const char *text)
{
	for (int power = 0; power <= AVDISP_POWER_UNKNOWN; power++)
		print_sample(out, metric, display, "state", avdisp_power_name(power),
			     !strcmp(text, avdisp_power_name(power)));
}

/* The label has the name of the source: input="hdmi1", fault="fan". */
static void print_words(FILE *out, const struct metric *metric, struct display *display,
			const char *text)
{
	char words[VALUE_SIZE], *rest = words, *word;

	scnprintf(words, sizeof(words), "%s", text);
	while ((word = strsep(&rest, " ")))
		if (*word && strcmp(word, "none") != 0)
			print_sample(out, metric, display, metric->source, word, 1);
}

static void print_word_count(FILE *out, const struct metric *metric, struct display *display,
			     const char *text)
{
	unsigned int count = *text && strcmp(text, "none") != 0;

	for (; *text; text++)
		count += *text == ' ';
	print_sample(out, metric, display, NULL, NULL, count);
}

static void print_hours(FILE *out, const struct metric *metric, struct display *display,
			const char *text)
{
	print_sample(out, metric, display, NULL, NULL, strtoll(text, NULL, 10) * SECONDS_PER_HOUR);
}

static void print_number(FILE *out, const struct metric *metric, struct display *display,
			 const char *text)
{
	print_sample(out, metric, display, NULL, NULL, strtoll(text, NULL, 10));
}

/* A code that the table lacks says neither. */
static void print_signal(FILE *out, const struct metric *metric, struct display *display,
			 const char *text)
{
	bool is_present = !strcmp(text, "present");

	if (is_present || !strcmp(text, "absent"))
		print_sample(out, metric, display, NULL, NULL, is_present);
}

static const struct metric metrics[] = {
	{ "info", "model", print_info, "The model of a display, and where it is attached." },
	{ "up", "link", print_up, "Whether the display answers or, if it never does, has its port." },
	{ "link_state", "link", print_link, "1 for the present state of the link." },
	{ "power_state", "power_state", print_power, "1 for the present power state." },
	{ "input", "input", print_words, "The selected input." },
	{ "signal_present", "signal", print_signal, "Whether the selected input has a signal." },
	{ "temperature_celsius", "temperature", print_number, "The temperature inside a display." },
	{ "faults", "fault", print_word_count, "How many faults and warnings the display reports." },
	{ "fault", "fault", print_words, "A fault or warning that the display reports." },
	{ "light_used_seconds", "light_hours", print_hours, "Use of the light source." },
	{ "filter_used_seconds", "filter_hours", print_hours, "Use of the filter since its reset." },
	{ "pending_settings", "pending", print_word_count, "Settings that are not yet in force." },
	{ "commands_total", "commands", print_number, "Commands and questions sent." },
	{ "retries_total", "retries", print_number, "Commands that followed a failed one." },
	{ "timeouts_total", "timeouts", print_number, "Commands that got no answer." },
};

static bool is_measured(const struct avdisp_control *control)
{
	for (size_t i = 0; i < ARRAY_SIZE(metrics); i++)
		if (!strcmp(metrics[i].source, control->name))
			return true;
	return false;
}

/* A display that is away is what monitoring is for, and no failure. */
static int metrics_each(struct display *display, void *collection)
{
	static const char *const counters[] = { "commands", "retries", "timeouts" };
	char name[NAME_MAX], value[VALUE_SIZE];

	if (values_collect(display, collection, is_measured) == -EINPROGRESS)
		return -EINPROGRESS;
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++) {
		snprintf(name, sizeof(name), "statistics/%s", counters[i]);
		if (!display->ops->attribute(display, name, value, VALUE_SIZE))
			json_object_object_add(output_member(&display->output, "values",
							     json_type_object), counters[i],
					       json_object_new_int64(strtoll(value, NULL, 10)));
	}
	return 0;
}

static void print_metrics(FILE *out, struct command *command)
{
	for (const struct metric *metric = metrics; metric < metrics + ARRAY_SIZE(metrics);
	     metric++) {
		fprintf(out, "# HELP avdisp_%s %s\n", metric->name, metric->help);
		fprintf(out, "# TYPE avdisp_%s %s\n", metric->name,
			strstr(metric->name, "_total") ? "counter" : "gauge");
		for (unsigned int i = 0; i < command->display_count; i++) {
			const char *text = value_of(command->displays[i], metric->source);

			if (text)
				metric->print(out, metric, command->displays[i], text);
		}
	}
}

/* A collector sees the old file or the new one, and ignores the name in between. */
static int replace_file(const char *path, struct command *command)
{
	const struct stat for_all = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	size_t length;
	char *text;
	FILE *out = or_die(open_memstream(&text, &length));
	int error;

	print_metrics(out, command);
	error = fclose(out) ? -ENOMEM : file_replace(path, &for_all, text, length);
	free(text);
	return error;
}

static void metrics_start(struct command *command)
{
	const char *path = command->args[0];
	struct stat status;

	/* Renaming would put a plain file in the place of /dev/stdout. */
	if (!outfile_is_stdout(path) && !lstat(path, &status) && !S_ISREG(status.st_mode))
		output_error(&command->output, STATUS_USAGE, NULL, "%s is not a plain file", path);
}

static void metrics_finish(struct command *command)
{
	const char *path = outfile_is_stdout(command->args[0]) ? NULL : command->args[0];
	int error = path ? replace_file(path, command) : 0;

	if (error)
		output_error(&command->output, STATUS_REFUSED, NULL, "cannot write %s: %s", path,
			     strerror(-error));
	if (!path && !command->json)
		print_metrics(stdout, command);
}

const struct verb verb_metrics = {
	.name = "metrics",
	.synopsis = "[FILE]",
	.summary = "print the state for Prometheus, or put it in FILE",
	.max_args = 1,
	.flags = VERB_DEFAULTS_TO_ALL,
	.timeout = 30 * AVDISP_SEC,
	.state_size = sizeof(struct collection),
	.start = metrics_start,
	.each = metrics_each,
	.finish = metrics_finish,
};
