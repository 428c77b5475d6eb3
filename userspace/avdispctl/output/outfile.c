// SPDX-License-Identifier: GPL-2.0-only
/* Writing a result to a file, so that a reader or a crash finds the old one or the new one. */
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "outfile.h"

/* The kernel's own limit for a chain of symbolic links. */
#define SYMLINKS_MAX	40
#define TEMPORARY_NAME	".avdispctl.XXXXXX"

bool outfile_is_stdout(const char *name)
{
	return !name || !strcmp(name, "-");
}

/* The path of @name, as a symbolic link at @path would mean it. */
static int path_beside(const char *path, const char *name, char result[PATH_MAX])
{
	int length = name[0] == '/' ? 0 : (int)(kbasename(path) - path);

	return snprintf(result, PATH_MAX, "%.*s%s", length, path, name) < PATH_MAX ? 0 :
										     -ENAMETOOLONG;
}

/* The N of /proc/self/fd/N, to which /dev/stdout and /dev/fd/N lead; or -1. */
static int descriptor_at(const char *path)
{
	char directory[PATH_MAX], real[PATH_MAX], own[PATH_MAX];
	int fd;

	if (kstrtoint(kbasename(path), 10, &fd) || path_beside(path, ".", directory) ||
	    !realpath(directory, real) || !realpath("/proc/self/fd", own))
		return -1;
	return strcmp(real, own) ? -1 : fd;
}

/* Unlike realpath(), this follows a link to a file that is not there yet. */
static int follow_links(char path[PATH_MAX])
{
	char target[PATH_MAX], next[PATH_MAX];

	for (int i = 0; i < SYMLINKS_MAX; i++) {
		ssize_t length = readlink(path, target, sizeof(target) - 1);

		if (length < 0 || descriptor_at(path) >= 0)
			return 0;
		target[length] = '\0';
		if (path_beside(path, target, next))
			return -ENAMETOOLONG;
		memcpy(path, next, PATH_MAX);
	}
	return -ELOOP;
}

static int take_stream(struct outfile *file, int fd)
{
	file->stream = fd;
	return fd < 0 ? -errno : 0;
}

/* Returns -ENOTTY for a directory or a device. */
static int locate(struct outfile *file)
{
	char directory[PATH_MAX];
	struct stat status;
	bool exists;
	int error, fd;

	if (outfile_is_stdout(file->name))
		return take_stream(file, dup(STDOUT_FILENO));
	/* stat() also refuses the links that the kernel would not let this user follow. */
	exists = !stat(file->name, &status);
	if (!exists && (errno != ENOENT || !*file->name))
		return -errno;
	error = path_beside("", file->name, file->path) ?: follow_links(file->path);
	if (error)
		return error;

	/* Opening /dev/stdout anew would lose the shell's place in the file, and its ">>". */
	fd = descriptor_at(file->path);
	if (fd >= 0)
		return take_stream(file, dup(fd));
	if (exists && (S_ISFIFO(status.st_mode) || !strcmp(file->path, "/dev/null")))
		return take_stream(file, open(file->path, O_WRONLY | O_CLOEXEC));
	/* Devices are refused, as one may be a display's port. */
	if (exists && !S_ISREG(status.st_mode))
		return -ENOTTY;

	error = path_beside(file->path, ".", directory);
	if (!error && ((exists && access(file->path, W_OK)) || access(directory, W_OK)))
		error = -errno;
	return error;
}

static bool check(const struct outfile *file, struct output *output, int error)
{
	if (error == -ENOTTY)
		output_error(output, STATUS_USAGE, NULL, "%s is not a plain file", file->name);
	else if (error)
		output_error(output, STATUS_REFUSED, NULL, "cannot write %s: %s", file->name,
			     strerror(-error));
	return !error;
}

bool outfile_prepare(struct outfile *file, struct output *output, const char *name)
{
	*file = (struct outfile){ .name = name ?: "-", .stream = -1 };
	return check(file, output, locate(file));
}

static int write_all(int fd, const char *text, size_t length)
{
	while (length) {
		ssize_t written = write(fd, text, length);

		if (written < 0)
			return -errno;
		text += written;
		length -= written;
	}
	return 0;
}

static int copy_permissions(int fd, const struct stat *like)
{
	mode_t mode = like->st_mode & 0777;

	/* Only root can give a file away. Another group gets no more than everybody had. */
	if (fchown(fd, like->st_uid, like->st_gid) && fchown(fd, -1, like->st_gid))
		mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
	/* FAT has no modes. */
	return fchmod(fd, mode) && errno != EPERM && errno != EOPNOTSUPP ? -errno : 0;
}

int file_replace(const char *path, const struct stat *like, const char *text, size_t length)
{
	char temporary[PATH_MAX];
	int fd, error;

	error = path_beside(path, TEMPORARY_NAME, temporary);
	if (error)
		return error;
	fd = mkstemp(temporary);
	if (fd < 0)
		return -errno;

	/* A limit on file size would otherwise end the program, and leave the temporary file. */
	signal(SIGXFSZ, SIG_IGN);
	error = write_all(fd, text, length) ?: copy_permissions(fd, like);
	if (!error && (fsync(fd) || rename(temporary, path)))
		error = -errno;
	if (error)
		unlink(temporary);
	close(fd);
	return error;
}

bool outfile_write(struct outfile *file, struct output *output, const char *text, size_t length)
{
	struct stat like;
	mode_t mask;

	if (file->stream >= 0)
		return check(file, output, write_all(file->stream, text, length));

	if (stat(file->path, &like)) {
		mask = umask(0);
		umask(mask);
		like = (struct stat){ .st_mode = 0666 & ~mask, .st_uid = -1, .st_gid = -1 };
	}
	return check(file, output, file_replace(file->path, &like, text, length));
}
