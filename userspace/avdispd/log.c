// SPDX-License-Identifier: GPL-2.0-only
/* Lines of clean text for syslog, or for standard error, which may be the journal. */
#include <string.h>
#include <sys/stat.h>

#include "lib/text.h"
#include "daemon.h"

#define LINE_SIZE	1536

static bool is_verbose, is_syslog, is_journal;

void log_open(bool verbose, bool use_syslog)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char own[48];

	is_verbose = verbose;
	is_syslog = use_syslog;
	if (use_syslog)
		openlog("avdispd", 0, LOG_DAEMON);
	if (!stream || fstat(fileno(stderr), &status))
		return;
	scnprintf(own, sizeof(own), "%llu:%llu", (unsigned long long)status.st_dev,
		  (unsigned long long)status.st_ino);
	is_journal = !strcmp(stream, own);
}

bool log_is_verbose(void)
{
	return is_verbose;
}

void log_say(int priority, const char *format, ...)
{
	char text[LINE_SIZE], clean[LINE_SIZE];
	va_list args;

	if (priority == LOG_DEBUG && !is_verbose)
		return;
	va_start(args, format);
	avdisp_text_clean(clean, sizeof(clean), text, vscnprintf(text, sizeof(text), format, args));
	va_end(args);

	if (is_syslog)
		syslog(priority, "%s", clean);
	else if (is_journal)
		fprintf(stderr, "<%d>%s\n", priority, clean);
	else
		fprintf(stderr, "avdispd: %s\n", clean);
}
