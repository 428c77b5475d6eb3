// SPDX-License-Identifier: GPL-2.0-only
/*
 * Names a display after its USB adapter, as that is named in /dev/serial/by-id.
 * An adapter without a serial number gives no name: it would be only its make.
 */
#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "common/sysfs.h"
#include "policy.h"

/* udev cuts the maker and the product to this. */
#define WORD_SIZE	64

/* The displays of a chain share the adapter, so an ID follows its name, as in their paths. */
static void set_name(const struct display *display, const char *adapter)
{
	const struct link_settings *link = &display->section->link;
	char name[NAME_MAX + 1], suffix[sizeof("-id65535")] = "";

	if (link->has_id)
		scnprintf(suffix, sizeof(suffix), "-id%u", link->id);
	scnprintf(name, sizeof(name), "%.*s%s", (int)(NAME_MAX - strlen(suffix)), adapter, suffix);
	names_set(display, BY_ID, name);
}

#ifdef HAVE_LIBUDEV
#include <libudev.h>

#define SERIAL_BY_ID	"/dev/serial/by-id/"

/* Returns false if the library knows no link, as libudev-zero never does. */
static bool name_from_links(const struct display *display, struct udev_device *tty)
{
	struct udev_list_entry *links = udev_device_get_devlinks_list_entry(tty), *entry;

	if (!udev_device_get_property_value(tty, "ID_SERIAL_SHORT"))
		return links;
	udev_list_entry_foreach(entry, links) {
		const char *link = udev_list_entry_get_name(entry);

		if (!strncmp(link, SERIAL_BY_ID, strlen(SERIAL_BY_ID)))
			set_name(display, link + strlen(SERIAL_BY_ID));
	}
	return links;
}

static bool name_from_udev(const struct display *display, dev_t number)
{
	struct udev *udev = udev_new();
	struct udev_device *tty = udev ? udev_device_new_from_devnum(udev, 'c', number) : NULL;
	bool is_known = tty && name_from_links(display, tty);

	if (tty)
		udev_device_unref(tty);
	if (udev)
		udev_unref(udev);
	return is_known;
}
#else
static bool name_from_udev(const struct display *display, dev_t number)
{
	return false;
}
#endif

/* Goes up from @directory to the first device that has @file, and reads that. */
static bool read_above(char *directory, const char *file, char *text, size_t size)
{
	while (sysfs_read(directory, file, text, size) < 0) {
		char *slash = strrchr(directory, '/');

		if (!slash)
			return false;
		*slash = '\0';
	}
	return true;
}

/* As udev does: no blanks at the ends, and one underscore for a run of them. */
static void join_words(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++) {
		if (!isspace((unsigned char)*in))
			*out++ = *in;
		else if (out != text && in[1] && !isspace((unsigned char)in[1]))
			*out++ = '_';
	}
	*out = '\0';
}

/* A USB device may give only the number for its maker or its product. */
static void read_word(const char *device, const char *name, const char *number, char word[WORD_SIZE])
{
	if (sysfs_read(device, name, word, WORD_SIZE) < 0)
		sysfs_read(device, number, word, WORD_SIZE);
	join_words(word);
}

/* udev distrusts a serial number that has a comma, or anything but printable ASCII. */
static bool read_serial_number(const char *device, char serial[NAME_MAX])
{
	sysfs_read(device, "serial", serial, NAME_MAX);
	for (const char *c = serial; *c; c++) {
		if (!isprint((unsigned char)*c) || *c == ',')
			return false;
	}
	join_words(serial);
	return *serial;
}

/* Builds the name that udev's 60-serial.rules would. */
static void name_from_sysfs(const struct display *display, dev_t number)
{
	char maker[WORD_SIZE], product[WORD_SIZE], serial[NAME_MAX], interface[8], port[8];
	char path[PATH_MAX], device[PATH_MAX];

	if (!realpath(rooted(path, "/sys/dev/char/%u:%u/device", major(number), minor(number)), device))
		return;
	/* A ttyACM has no port number. */
	sysfs_read(device, "port_number", port, sizeof(port));
	if (!read_above(device, "bInterfaceNumber", interface, sizeof(interface)) ||
	    !read_above(device, "idVendor", maker, sizeof(maker)) || !read_serial_number(device, serial))
		return;
	read_word(device, "manufacturer", "idVendor", maker);
	read_word(device, "product", "idProduct", product);
	scnprintf(path, sizeof(path), "usb-%s_%s_%s-if%s%s%s", maker, product, serial, interface,
		  *port ? "-port" : "", port);
	set_name(display, path);
}

void name_after_adapter(const struct display *display)
{
	struct stat status;

	if (!display->section || display->section->path ||
	    display->section->link.address.transport != ADDRESS_SERIAL ||
	    stat(display->section->link.address.name, &status) || !S_ISCHR(status.st_mode))
		return;
	if (!name_from_udev(display, status.st_rdev))
		name_from_sysfs(display, status.st_rdev);
}
