/* SPDX-License-Identifier: GPL-2.0-only */
/* A FILE argument that takes a verb's result whole, or not at all. */
#ifndef AVDISPCTL_OUTFILE_H
#define AVDISPCTL_OUTFILE_H

#include <sys/stat.h>

#include "output.h"

/**
 * struct outfile - where a result will go
 * @name: as typed
 * @path: the plain file to replace, once symbolic links have been followed
 * @stream: the pipe or inherited descriptor to write to instead, or -1
 */
struct outfile {
	const char *name;
	char path[PATH_MAX];
	int stream;
};

/* Whether a FILE argument, which may be NULL, stands for the verb's usual output. */
bool outfile_is_stdout(const char *name);

/* Both report a failure. Prepare before any display is opened; that changes no file. */
bool outfile_prepare(struct outfile *file, struct output *output, const char *name);
bool outfile_write(struct outfile *file, struct output *output, const char *text, size_t length);

/* Replaces @path in one step, with the mode and owner in @like. Returns 0 or a negative errno. */
int file_replace(const char *path, const struct stat *like, const char *text, size_t length);

#endif /* AVDISPCTL_OUTFILE_H */
