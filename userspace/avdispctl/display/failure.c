// SPDX-License-Identifier: GPL-2.0-only
/* Putting a display's failure into words: the cause, and what to try. */
#include <string.h>

#include "display.h"

static const char *password_advice(const struct display *display)
{
	if (display_is_kernel(display))
		return "check password_file in its section of the configuration";
	if (display_link(display)->password && display->section)
		return "check the password in its password_file";
	if (display->command->link.password)
		return "check the password in --password-file or AVDISP_PASSWORD";
	return "give one with --password-file or AVDISP_PASSWORD";
}

/* Whether the link's @failure came before any frame, so that the ID has played no part. */
static bool lacks_connection(const char *failure)
{
	return strstr(failure, "cannot connect") || strstr(failure, "cannot look up");
}

/* A display with an ID is silent to every other ID, and on the network often in standby too. */
static const char *signage_advice(struct display *display, bool is_serial, char *text)
{
	const char *menu = is_serial ? display->model->family->menu_advice : NULL;
	char value[VALUE_SIZE];
	bool is_unconnected = lacks_connection(display_attribute(display, "link_failure", value));
	int length;

	length = scnprintf(text, VALUE_SIZE, "check %s, and that %s",
			   is_serial ? "the cable, the mains, the baud rate" : "the address",
			   is_unconnected ? "network control is on" : "the id");
	if (!is_unconnected && *display_attribute(display, "id", value))
		length += scnprintf(text + length, VALUE_SIZE - length, " (%s)", value);
	length += scnprintf(text + length, VALUE_SIZE - length, "%s in the display's menu",
			    is_unconnected ? "" : " is the one");
	if (menu)
		length += scnprintf(text + length, VALUE_SIZE - length, "; there, %s", menu);
	if (!is_serial)
		length += scnprintf(text + length, VALUE_SIZE - length, "; %s%s",
				    "in standby it needs its network standby setting on",
				    display_link(display)->wol.has_mac ?
				    ", or 'set power_state=on' to wake it" : ", or mac for Wake-on-LAN");
	if (!is_unconnected)
		scnprintf(text + length, VALUE_SIZE - length, "; %s",
			  display_is_kernel(display) ? "try 'doctor'" : "'probe' finds the model and the id");
	return text;
}

/* @buf has VALUE_SIZE bytes. */
static const char *silence_advice(struct display *display, char *buf)
{
	const char *transport = display_attribute(display, "transport", buf);
	bool is_serial = !strcmp(transport, "serial") || !strcmp(transport, "serdev");
	const char *advice;

	if (avdisp_family_has_ids(display->model->family))
		return signage_advice(display, is_serial, buf);
	if (!is_serial)
		advice = "check the address, and that network control is on, also in standby";
	else if (display_is_kernel(display))
		advice = "check the port, the crossed cable, the baud rate and the display's mains";
	else
		advice = "check the crossed cable, the mains, --baud and --model, or wait out a warm-up";
	if (!display_model_is_assumed(display))
		return advice;
	scnprintf(buf, VALUE_SIZE, "%s; the model %s was assumed, and 'probe' finds the real one", advice,
		  display->model->name);
	return buf;
}

const char *display_explain_link(struct display *display, const struct display_state *state,
				 char *text)
{
	char cause_buf[VALUE_SIZE], remedy_buf[VALUE_SIZE];
	const char *cause = display_attribute(display, "link_failure", cause_buf);
	const char *remedy = display_attribute(display, "link_remedy", remedy_buf);

	if (!*remedy && state->link == AVDISP_LINK_AUTH_FAILED) {
		cause = "wrong password";
		remedy = password_advice(display);
	}
	if (!*cause)
		cause = display_is_kernel(display) ? "the link is down" : "no answer";
	scnprintf(text, VALUE_SIZE, "%s; %s", cause,
		  *remedy ? remedy : silence_advice(display, remedy_buf));
	return text;
}

/* Why a display that is there neither tells nor takes a value. */
static const char *why_not_now(const struct display_state *state, int error)
{
	if (state->link == AVDISP_LINK_WRITE_ONLY && error == -ENODATA)
		return "not known, as this display cannot be asked";

	switch (state->power) {
	case AVDISP_POWER_OFF:
		return "the display is off; switch it on with 'set power_state=on'";
	case AVDISP_POWER_COOLING:
		return "the display is cooling down; switch it on with 'set power_state=on'";
	case AVDISP_POWER_WARMING:
		return "the display is warming up; 'set power_state=on' waits for that";
	default:
		return error == -ENODATA ? "the display does not tell it, at least on this input" :
					   "the display is not ready; try again";
	}
}

static const char *unanswered_advice(const struct avdisp_model *model)
{
	return model->is_generic ? "this unit may lack the control, or else check the connection" :
					 "check the connection";
}

/* @reason is from last_error. */
static const char *refusal_advice(const struct avdisp_model *model, const char *reason)
{
	if (strstr(reason, "fault"))
		return "'get fault' names it";
	if (strstr(reason, "not understood"))
		return "check that this model has the command";
	if (strstr(reason, "answer"))
		return unanswered_advice(model);
	if (model->is_generic)
		return "check that this unit has it, and what its present input and modes allow";
	return "check what its present input and modes allow";
}

static void fail_control(struct display *display, const struct display_state *state,
			 const char *name, int error)
{
	const struct avdisp_control *control = name ? avdisp_control_find(display->model, name) : NULL;
	const char *reason = display_error_for(state, name);
	struct output *output = &display->output;

	if (error == -ENODATA && control && display_state_is_on(state) &&
	    display_is_unanswered(display, control)) {
		output_error(output, STATUS_UNREACHABLE, name, "no answer; %s",
			     unanswered_advice(display->model));
		return;
	}

	switch (-error) {
	case ETIME:
		output_error(output, STATUS_REFUSED, name, "not done in time%s%s; %s",
			     state->power == AVDISP_POWER_ON ? "" : ", with power_state ",
			     state->power == AVDISP_POWER_ON ? "" : avdisp_power_name(state->power),
			     "try a longer --timeout");
		break;
	case ENODATA:
	case EAGAIN:
		output_error(output, STATUS_REFUSED, name, "%s", why_not_now(state, error));
		break;
	case ETIMEDOUT:
		output_error(output, STATUS_UNREACHABLE, name, "%s; %s", reason ?: "no clear answer",
			     unanswered_advice(display->model));
		break;
	case EOPNOTSUPP:
		output_error(output, STATUS_REFUSED, name, "not supported by the display");
		break;
	case EIO:
		reason = reason ?: "refused by the display";
		output_error(output, STATUS_REFUSED, name, "%s; %s", reason,
			     refusal_advice(display->model, reason));
		break;
	default:
		output_error(output, STATUS_REFUSED, name, "%s", strerror(-error));
	}
}

int display_fail(struct display *display, const char *name, int error)
{
	struct output *output = &display->output;
	struct display_state state;
	char text[VALUE_SIZE];

	if (!error || error == -EINPROGRESS)
		return error;
	/* On a read-only mount, a user who also lacks permission gets -EACCES. */
	if ((error == -EROFS || error == -EACCES) && display_is_kernel(display) &&
	    kernel_is_read_only(display))
		output_error(output, STATUS_REFUSED, name, "/sys is mounted read-only; %s",
			     "a container or a service's ProtectKernelTunables= does that");
	else if (error == -EACCES || error == -EPERM)
		output_error(output, STATUS_REFUSED, name,
			     "permission denied; settings need the video group, the rest root");
	else if (error == -ECANCELED)
		output_error(output, STATUS_REFUSED, name, "overridden or cancelled by another writer");
	else if (error == -EINVAL || error == -ERANGE)
		output_error(output, STATUS_USAGE, name, "the display does not take this value");
	else if (error == -ENODEV || display_state(display, &state))
		output_error(output, STATUS_UNREACHABLE, NULL, "the device has been removed");
	else if (error == -ETIME && state.link == AVDISP_LINK_UNKNOWN)
		output_error(output, STATUS_UNREACHABLE, NULL,
			     "no answer in time; try a longer --timeout, or %s",
			     silence_advice(display, text));
	else if (display_state_is_lost(&state) || state.link == AVDISP_LINK_UNKNOWN)
		output_error(output,
			     state.link == AVDISP_LINK_AUTH_FAILED ? STATUS_PASSWORD :
								     STATUS_UNREACHABLE,
			     NULL, "%s", display_explain_link(display, &state, text));
	else
		fail_control(display, &state, name, error);
	return 0;
}
