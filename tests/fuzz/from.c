// SPDX-License-Identifier: GPL-2.0-only
/* A file for `avdispctl --from`, up to the list of displays. None is opened. */
#include <sys/mman.h>
#include <unistd.h>

#include "avdispctl/display/display.h"
#include "lib/text.h"
#include "fuzz.h"

static void check_and_free(struct display *display)
{
	struct json_object *result = output_conclude(&display->output);

	FUZZ_CHECK(display->output.status || (display->model && display->location));
	FUZZ_CHECK(avdisp_text_is_clean(json_object_to_json_string(result)));
	free((char *)display->output.name);
	output_free(&display->output);
	config_free_display((struct config_display *)display->section);
	free(display->location);
	free(display);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct verb verb;
	char path[32];
	struct display_source source = { path, true };
	struct command command = { .verb = &verb, .sources = &source, .source_count = 1 };
	int fd = memfd_create("list", 0);

	FUZZ_CHECK(fd >= 0 && write(fd, data, size) == (ssize_t)size);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	displays_choose(&command);
	close(fd);

	FUZZ_CHECK(command.display_count || command.output.status == STATUS_USAGE);
	for (unsigned int i = 0; i < command.display_count; i++)
		check_and_free(command.displays[i]);
	free(command.displays);
	output_free(&command.output);
	return 0;
}
