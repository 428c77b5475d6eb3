// SPDX-License-Identifier: GPL-2.0-only
/* avdispctl doctor: chooses what to examine, and prints the findings. */
#include <string.h>
#include <unistd.h>

#include "avdispctl/raspberry-pi.h"
#include "common/sysfs.h"
#include "doctor.h"

static struct config config;

static struct json_object *findings_of(struct output *output)
{
	return output_member(output, "findings", json_type_array);
}

void add_finding(struct output *output, enum status status, const char *verdict, const char *check,
		 struct json_object *message)
{
	struct json_object *finding = or_die(json_object_new_object());

	json_add_text(finding, "verdict", verdict);
	json_add_text(finding, "check", check);
	json_add_text(finding, "display", output->name);
	json_object_object_add(finding, "message", message);
	json_object_object_add(finding, "advice", or_die(json_object_new_array()));
	json_object_array_add(findings_of(output), finding);
	output->status = max(output->status, status);
}

void add_advice(struct output *output, struct json_object *advice)
{
	struct json_object *findings = findings_of(output), *last;

	last = json_object_array_get_idx(findings, json_object_array_length(findings) - 1);
	json_object_array_add(json_object_object_get(last, "advice"), advice);
}

static const char *text_of(struct json_object *finding, const char *key)
{
	return json_object_get_string(json_object_object_get(finding, key));
}

static void print_finding(struct output *output, struct json_object *finding)
{
	struct json_object *advice = json_object_object_get(finding, "advice");

	output_line(output, "%-8s %s: %s", text_of(finding, "verdict"),
		    text_of(finding, "display") ?: text_of(finding, "check"),
		    text_of(finding, "message"));
	for (size_t i = 0; i < json_object_array_length(advice); i++)
		output_line(output, "%-8s -> %s", "",
			    json_object_get_string(json_object_array_get_idx(advice, i)));
}

/* Copies the findings of @from to the command's output. */
static void collect(struct command *command, struct output *from)
{
	struct json_object *findings = findings_of(from);

	for (size_t i = 0; i < json_object_array_length(findings); i++)
		json_object_array_add(findings_of(&command->output),
				      json_object_get(json_object_array_get_idx(findings, i)));
	command->output.status = max(command->output.status, from->status);
}

static const struct config_display *find_section(const struct display *display)
{
	const struct config_display *section;
	char path[VALUE_SIZE];

	if (!display_is_kernel(display) ||
	    sysfs_read(display->location, "path", path, sizeof(path)) <= 0)
		return NULL;
	section = config_find_path(&config, path);
	return section && !section->bad ? section : NULL;
}

static int examine_one(struct display *display, void *state)
{
	const char *name = display->output.name;
	struct examination *exam = state;
	int result;

	/* A display that the kernel has bound may have no label, so findings name its section. */
	exam->section = find_section(display);
	if (exam->section)
		display->output.name = exam->section->name;
	result = examine_display(display, exam);
	display->output.name = name;
	return result;
}

static const struct verb examine = {
	.state_size = sizeof(struct examination),
	.each = examine_one,
};

/* Whether the command is about @section, and the kernel has no display for it. */
static bool is_missing(const struct command *command, const struct config_display *section)
{
	bool wanted = command->all || !command->source_count;

	for (unsigned int i = 0; i < command->display_count; i++) {
		const struct display *display = command->displays[i];

		if (find_section(display) == section)
			return false;
		wanted |= !display->ops && !strcasecmp(display->output.name, section->name);
	}
	return wanted && !section->bad;
}

static void add_missing(struct command *command, const struct config_display *section,
			bool pi_is_unbound)
{
	struct output output = { .name = section->name };

	if (section->path) {
		find_problem(&output, STATUS_REFUSED, "binding", "no display has the path %s",
			     section->path);
		advise(&output, "'avdispctl list' shows the paths; 'avdispctl overlay' binds a UART");
		if (pi_is_unbound)
			advise_on_header(&output);
	} else {
		find_problem(&output, STATUS_REFUSED, "service", "the kernel does not have it");
		advise_on_daemon(&output);
		/* Only root can read the section's password, which asking the display needs. */
		if (!section->password_file || section->link.password)
			displays_add_section(command, section->name, section);
		else
			find_skipped(&output, "network", "whether it answers: only root has its password");
	}
	collect(command, &output);
	output_free(&output);
}

static void on_config_error(void *output, const char *message)
{
	find_problem(output, STATUS_REFUSED, "configuration", "%s", message);
	advise(output, "mend it, then: %s", reload_command());
}

static void examine_machine(struct command *command)
{
	struct output *output = &command->output;
	bool pi_is_unbound;

	examine_module(output);
	examine_secure_boot(output);
	examine_binding(output);
	pi_is_unbound = machine_is_pi() && !examine_pins(output);
	config_load(&config, NULL, geteuid() ? 0 : CONFIG_READ_PASSWORDS, on_config_error, output);
	if (config.count && !config.errors)
		find_ok(output, "configuration", "%u section%s", config.count,
			config.count == 1 ? "" : "s");
	examine_services(output, &config);

	for (unsigned int i = 0; i < config.count; i++)
		if (is_missing(command, config.displays[i]))
			add_missing(command, config.displays[i], pi_is_unbound);

	if (!command->display_count && !config.count) {
		find_problem(output, STATUS_REFUSED, "binding", "no display is bound or configured");
		if (pi_is_unbound)
			advise_on_header(output);
		else if (!machine_is_pi())
			advise(output, "on a UART: avdispctl overlay /dev/ttyS1 MODEL");
		advise(output, "on USB or a network: add a section to " CONFIG_DEFAULT_PATH);
		advise(output, "to find what is on a port or a host: avdispctl -d ADDRESS probe");
	}
}

/* An address needs no module, service or configuration. */
static bool has_only_addresses(const struct command *command)
{
	for (unsigned int i = 0; i < command->display_count; i++)
		if (command->displays[i]->ops != &address_ops)
			return false;
	return command->display_count && !command->all;
}

static void doctor(struct command *command)
{
	struct json_object *findings;

	displays_choose(command);
	if (command->output.status)
		return;
	if (has_only_addresses(command))
		find_skipped(&command->output, "machine",
			     "the module, the configuration and the services: an address needs none");
	else
		examine_machine(command);
	displays_run(command, &examine);
	config_free(&config);

	for (unsigned int i = 0; i < command->display_count; i++)
		collect(command, &command->displays[i]->output);
	findings = findings_of(&command->output);
	for (size_t i = 0; i < json_object_array_length(findings); i++)
		print_finding(&command->output, json_object_array_get_idx(findings, i));
}

const struct verb verb_doctor = {
	.name = "doctor",
	.summary = "find out why a display does not work",
	.flags = VERB_DEFAULTS_TO_ALL,
	.timeout = VERB_USUAL_TIMEOUT,
	.start = doctor,
};
