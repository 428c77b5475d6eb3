// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <ctype.h>
#include <net/if.h>
#include <string.h>

#include <linux/crc16.h>
#include <linux/kernel.h>

#include "address.h"
#include "families/maxell/maxell.h"
#include "lib/text.h"

#define SCHEME_END	"://"
#define DIGITS		"0123456789"
#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS ".-_"
#define PORT_9715	9715

static const struct {
	const char *name;
	u16 port;
	const struct avdisp_model *default_model;
} transports[] = {
	[ADDRESS_SERIAL] = { "serial", 0, &avdisp_maxell_mp_tw4011 },
	[ADDRESS_TCP] = { "tcp", 23, &avdisp_maxell_mp_tw4011 },
	[ADDRESS_TCP9715] = { "tcp9715", PORT_9715, &avdisp_maxell_mp_tw4011 },
	[ADDRESS_PJLINK] = { "pjlink", AVDISP_PJLINK_PORT, &avdisp_pjlink },
};

static bool consists_of(const char *text, const char *characters)
{
	return *text && !text[strspn(text, characters)];
}

static bool is_path(const char *text)
{
	return text[0] == '/' || !strncmp(text, "./", 2) || !strncmp(text, "../", 3);
}

bool address_is_meant(const char *text)
{
	return is_path(text) || strstr(text, SCHEME_END);
}

/* Rewrites @host in its usual form, so that equal addresses compare equal. */
static const char *tidy_ipv6(char *host)
{
	char zone[IF_NAMESIZE + 1] = "", *percent = strchr(host, '%');
	struct in6_addr binary;

	if (percent) {
		if (strlen(percent) >= sizeof(zone) || !consists_of(percent + 1, NAME_CHARACTERS))
			return "what follows % is not the name of an interface";
		scnprintf(zone, sizeof(zone), "%s", percent);
		*percent = '\0';
	}
	if (inet_pton(AF_INET6, host, &binary) != 1)
		return "what is in brackets is not an IPv6 address";

	inet_ntop(AF_INET6, &binary, host, INET6_ADDRSTRLEN);
	memcpy(host + strlen(host), zone, sizeof(zone));
	return NULL;
}

static const char *tidy_name(char *host)
{
	struct in_addr binary;

	if (!consists_of(host, NAME_CHARACTERS) || *host == '.' || strstr(host, ".."))
		return "a host name has letters, digits and hyphens, with single dots between";
	/* The resolver would read 192.168.001.010 as octal, and reach another machine. */
	if (inet_pton(AF_INET, host, &binary) != 1 &&
	    (consists_of(host, DIGITS ".") || inet_aton(host, &binary)))
		return "an IPv4 address is four numbers from 0 to 255, without leading zeros";

	for (; *host; host++)
		*host = (char)tolower((u8)*host);
	return NULL;
}

/* Takes what follows the host. */
static const char *parse_port(const char *text, struct address *address)
{
	if (*text == ':') {
		size_t digits = strspn(++text, DIGITS);
		long number = strtol(text, NULL, 10);

		if (!digits || number < 1 || number > U16_MAX)
			return "the port is a number from 1 to 65535";
		address->port = (u16)number;
		address->has_port = true;
		text += digits;
	}
	return *text && strcmp(text, "/") != 0 ? "nothing may follow the host and the port" : NULL;
}

const char *address_parse_host(const char *text, enum address_transport transport,
			       struct address *address)
{
	bool bracketed = *text == '[';
	size_t length = strcspn(text + bracketed, bracketed ? "]" : ":/");
	const char *error;

	*address = (struct address){ .transport = transport, .port = transports[transport].port };
	if (strchr(text, '@'))
		return "an address takes no user or password; a password goes in a file";
	if (!bracketed && strchr(text, ':') != strrchr(text, ':'))
		return "an IPv6 address goes in brackets, as [2001:db8::7]";
	if (bracketed && !text[1 + length])
		return "the closing bracket is missing";
	if (!length)
		return "the host is missing";
	if (length > ADDRESS_HOST_MAX)
		return "the host is longer than the limit of 253 bytes";

	memcpy(address->name, text + bracketed, length);
	error = bracketed ? tidy_ipv6(address->name) : tidy_name(address->name);
	error = error ?: parse_port(text + length + (bracketed ? 2 : 0), address);
	if (transport == ADDRESS_TCP && address->port == PORT_9715)
		address->transport = ADDRESS_TCP9715;
	return error;
}

static const char *parse_path(const char *text, struct address *address)
{
	*address = (struct address){ .transport = ADDRESS_SERIAL };
	if (strlen(text) > ADDRESS_PATH_MAX)
		return "the path is longer than the limit of 511 bytes";
	if (!avdisp_text_is_clean(text))
		return "the path is not UTF-8, or has a control character";
	memcpy(address->name, text, strlen(text));
	return NULL;
}

const char *address_parse(const char *text, struct address *address)
{
	const char *end = strstr(text, SCHEME_END);

	if (is_path(text))
		return parse_path(text, address);

	for (size_t i = ADDRESS_TCP; end && i < ARRAY_SIZE(transports); i++)
		if (text + strlen(transports[i].name) == end &&
		    !strncasecmp(text, transports[i].name, end - text))
			return address_parse_host(end + strlen(SCHEME_END), i, address);
	return "an address is the path of a tty, tcp://HOST, tcp9715://HOST or pjlink://HOST";
}

const char *address_set_model(struct address *address, const struct avdisp_model *model)
{
	if (address->transport == ADDRESS_PJLINK && model != &avdisp_pjlink)
		return "with a pjlink:// address the model is pjlink, whoever made the display";
	if (address->transport != ADDRESS_PJLINK && model == &avdisp_pjlink)
		return "the model pjlink needs a pjlink:// address";
	if (address->transport == ADDRESS_TCP9715 && model->family != &avdisp_maxell)
		return "tcp9715 carries only Maxell frames; use tcp:// and the bridge's port";
	if (address->transport != ADDRESS_TCP)
		return NULL;

	address->needs_port = model->family->tcp_port != transports[ADDRESS_TCP].port;
	if (!address->has_port)
		address->port = model->family->tcp_port;
	return address->port ? NULL : "this model has no TCP port; give the serial server's";
}

const struct avdisp_model *address_default_model(const struct address *address)
{
	return transports[address->transport].default_model;
}

const char *address_transport_name(enum address_transport transport)
{
	return transports[transport].name;
}

bool address_equal(const struct address *a, const struct address *b)
{
	return a->transport == b->transport && a->port == b->port && !strcmp(a->name, b->name);
}

static void format_network(const struct address *address, const char *separator, bool with_port,
			   char text[ADDRESS_TEXT_SIZE])
{
	bool ipv6 = strchr(address->name, ':');
	int length = scnprintf(text, ADDRESS_TEXT_SIZE, "%s%s%s%s%s",
			       transports[address->transport].name, separator,
			       ipv6 ? "[" : "", address->name, ipv6 ? "]" : "");

	if (with_port)
		scnprintf(text + length, ADDRESS_TEXT_SIZE - length, ":%u", address->port);
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
	if (address->transport == ADDRESS_SERIAL)
		scnprintf(text, ADDRESS_TEXT_SIZE, "%s", address->name);
	else
		format_network(address, SCHEME_END, address->needs_port ||
			       address->port != transports[address->transport].port, text);
}

static const char *skip_prefix(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? text : text + strlen(prefix);
}

void address_format_path_with(const struct address *address, const char *suffix,
			      char path[AVDISP_PATH_MAX + 1])
{
	const char *tty = skip_prefix(skip_prefix(address->name, "/dev/serial"), "/dev/");
	char whole[ADDRESS_TEXT_SIZE + sizeof("serial-")], *slash;
	size_t length, kept, room = AVDISP_PATH_MAX + 1 - strlen(suffix);

	if (address->transport == ADDRESS_SERIAL)
		scnprintf(whole, sizeof(whole), "serial-%s", skip_prefix(tty, "/"));
	else
		format_network(address, "-", true, whole);
	while ((slash = strchr(whole, '/')))
		*slash = '-';

	length = strlen(whole);
	if (length < room) {
		scnprintf(path, AVDISP_PATH_MAX + 1, "%s%s", whole, suffix);
		return;
	}
	/* Long names tend to differ at their ends. */
	kept = avdisp_text_clean(path, room - strlen("-0000"), whole, length);
	scnprintf(path + kept, AVDISP_PATH_MAX + 1 - kept, "-%04x%s", crc16(0, (u8 *)whole, length),
		  suffix);
}

void address_format_path(const struct address *address, char path[AVDISP_PATH_MAX + 1])
{
	address_format_path_with(address, "", path);
}
