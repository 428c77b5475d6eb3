// SPDX-License-Identifier: GPL-2.0-only
/* Every error is clean text, and a section without one is fit for the kernel and a link. */
#include <sys/mman.h>
#include <unistd.h>

#include "config/config.h"
#include "engine/engine.h"
#include "lib/text.h"
#include "fuzz.h"

static void report(void *count, const char *message)
{
	FUZZ_CHECK(avdisp_text_is_clean(message));
	++*(unsigned int *)count;
}

static void check_section(const struct config *config, const struct config_display *section)
{
	const struct avdisp_model *model = section->link.model;
	struct address address = section->link.address;
	char ranges[CONFIG_RANGES_SIZE];
	struct avdisp_value value;

	FUZZ_CHECK(config_find_path(config, section->place) == section);
	FUZZ_CHECK(avdisp_text_is_clean(section->place) && strlen(section->place) <= AVDISP_PATH_MAX);
	FUZZ_CHECK(section->path || !address_set_model(&address, model));
	FUZZ_CHECK(!section->link.has_id || avdisp_range_contains(model->family->ids, section->link.id));
	FUZZ_CHECK(section->options.startup_ms <= AVDISP_STARTUP_MS_MAX);
	FUZZ_CHECK(section->link.reply_ms <= AVDISP_REPLY_MS_MAX);
	if (model) {
		config_format_ranges(section, model, ranges);
		FUZZ_CHECK(!*ranges == !section->range_count && !avdisp_ranges_check(model, ranges));
	}

	for (int kind = 0; model && kind < CONFIG_HOOK_COUNT; kind++) {
		for (unsigned int i = 0; i < section->hooks[kind].count; i++) {
			const struct config_setting *setting = &section->hooks[kind].settings[i];
			const struct avdisp_control *control =
				avdisp_control_find(model, setting->control);

			FUZZ_CHECK(control && !(control->flags & AVDISP_DESTRUCTIVE));
			FUZZ_CHECK(!avdisp_value_parse(control, setting->value, &value));
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	int fd = memfd_create("config", 0);
	unsigned int reports = 0;
	struct config config;
	char path[32];

	FUZZ_CHECK(write(fd, data, size) == (ssize_t)size);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	config_load(&config, path, 0, report, &reports);
	close(fd);
	FUZZ_CHECK(!reports == !config.errors && reports <= CONFIG_REPORTS_MAX + 1);
	for (unsigned int i = 0; i < config.count; i++) {
		const struct config_display *section = config.displays[i];

		FUZZ_CHECK(config_find(&config, section->name) == section);
		FUZZ_CHECK(avdisp_text_is_clean(section->name));
		FUZZ_CHECK(*section->name && strlen(section->name) <= AVDISP_LABEL_MAX);
		if (section->bad)
			FUZZ_CHECK(config.errors);
		else
			check_section(&config, section);
	}
	config_free(&config);
	return 0;
}
