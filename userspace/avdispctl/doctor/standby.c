// SPDX-License-Identifier: GPL-2.0-only
/* Whether a display on the network can be switched on again from standby. */
#include <string.h>

#include "doctor.h"

/**
 * struct standby_setting - a control that decides whether the network port stays up in standby
 * @control: its name
 * @values: those that keep the port up; the first that a model has is the one to advise
 * @is_alternative: some units of a model have this control in place of the others
 */
static const struct standby_setting {
	const char *control;
	const char *values[4];
	bool is_alternative;
} standby_settings[] = {
	{ "standby_mode", { "network", "normal", "screen-off-always" } },
	{ "lan_power", { "on" } },
	{ "power_save_mode", { "mode3", "mode4" }, .is_alternative = true },
};

static bool keeps_network(const struct standby_setting *setting, const char *value)
{
	for (const char *const *good = setting->values; *good; good++)
		if (!strcmp(*good, value))
			return true;
	return false;
}

/* Appends " CONTROL=VALUE" to @advised, if @model has the setting. */
static void add_advised(char advised[STANDBY_ADVICE_SIZE], const struct avdisp_model *model,
			const struct standby_setting *setting)
{
	const struct avdisp_control *control = avdisp_control_find(model, setting->control);
	size_t length = strlen(advised);

	for (const char *const *good = setting->values; control && *good; good++) {
		if (avdisp_choice_find(control->choices, *good)) {
			scnprintf(advised + length, STANDBY_ADVICE_SIZE - length, " %s=%s", control->name, *good);
			return;
		}
	}
}

void advise_on_network_standby(struct display *display, const struct examination *exam)
{
	const struct link_settings *link = examined_link(display, exam);
	bool can_wake = link && link->wol.has_mac;
	char advised[STANDBY_ADVICE_SIZE] = "";

	for (size_t i = 0; i < ARRAY_SIZE(standby_settings); i++)
		if (!standby_settings[i].is_alternative)
			add_advised(advised, display->model, &standby_settings[i]);
	advise(&display->output, "a standby mode that saves power may switch its network off");
	if (can_wake)
		advise(&display->output, "if it is asleep, 'set power_state=on' sends Wake-on-LAN");
	if (*advised)
		advise(&display->output, "to keep its network up, switch it on%s, then 'set%s'",
		       can_wake ? "" : " by hand", advised);
}

int examine_network_standby(struct display *display, struct examination *exam)
{
	const struct link_settings *link = examined_link(display, exam);
	struct standby_check *check = &exam->standby;
	struct output *output = &display->output;

	if (exam->serial || !link || link->wol.has_mac || exam->state.power != AVDISP_POWER_ON ||
	    !avdisp_family_has_ids(display->model->family))
		return 0;

	for (; check->next < ARRAY_SIZE(standby_settings); check->next++) {
		const struct standby_setting *setting = &standby_settings[check->next];
		const struct avdisp_control *control = avdisp_control_find(display->model, setting->control);
		char value[VALUE_SIZE];
		int error = control ? display_read(display, control, value) : -ENOENT;

		if (error == -EINPROGRESS || error == -ETIME)
			return skip_unread(display, "standby", setting->control, error);
		if (error)
			continue;
		if (setting->is_alternative && (check->is_kept || keeps_network(setting, value)))
			return 0;
		if (keeps_network(setting, value))
			check->is_kept = true;
		else
			add_advised(check->advised, display->model, setting);
	}
	if (!*check->advised)
		return 0;

	find_warning(output, "standby", "its network standby is off, so once off it may be out of reach");
	advise(output, "'set%s', or give its mac for Wake-on-LAN", check->advised);
	if (link->address.has_port)
		advise(output, "behind a serial server, this does not matter");
	return 0;
}
