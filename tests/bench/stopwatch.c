// SPDX-License-Identifier: GPL-2.0-only
/* Times what is too quick for a shell. Rivals take turns, so that load hits all alike. */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define RIVALS_MAX	8
#define ROUNDS_MAX	2000
#define READS_A_ROUND	200

static const char usage[] =
	"usage: runs ROUNDS COMMAND... [vs COMMAND...]...  median microseconds of each\n"
	"       reads ROUNDS FILE [vs FILE]...             the same, for one read\n"
	"       lines COUNT COMMAND...   microseconds until COUNT lines are out, and peak KiB;\n"
	"                                with a COUNT of 0, until it has succeeded";

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec * 1e6 + (double)time.tv_nsec / 1e3;
}

static pid_t spawn(char **command, int output)
{
	posix_spawn_file_actions_t actions;
	pid_t child;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	if (posix_spawnp(&child, *command, &actions, NULL, command, environ))
		errx(EXIT_FAILURE, "cannot run %s", *command);
	posix_spawn_file_actions_destroy(&actions);
	return child;
}

static int must_open(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd < 0)
		err(EXIT_FAILURE, "%s", path);
	return fd;
}

static double time_run(char **command)
{
	int null = must_open("/dev/null", O_WRONLY), status;
	double start = now(), time;

	if (waitpid(spawn(command, null), &status, 0) < 0 || status)
		errx(EXIT_FAILURE, "%s failed", *command);
	time = now() - start;
	close(null);
	return time;
}

/* The file stays open: opening it would cost more than the read, and hide it. */
static double time_read(char **path)
{
	int fd = must_open(*path, O_RDONLY);
	double start = now(), time;
	char text[64];

	for (int i = 0; i < READS_A_ROUND; i++)
		if (pread(fd, text, sizeof(text), 0) <= 0)
			err(EXIT_FAILURE, "%s", *path);
	time = (now() - start) / READS_A_ROUND;
	close(fd);
	return time;
}

static int compare(const void *a, const void *b)
{
	return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b);
}

static void race(double (*measure)(char **words), int rounds, char **words)
{
	static double times[RIVALS_MAX][ROUNDS_MAX];
	char **rivals[RIVALS_MAX] = { words };
	int count = 1;

	for (char **word = words + 1; *word; word++) {
		if (!strcmp(*word, "vs") && word[1] && count < RIVALS_MAX) {
			*word++ = NULL;
			rivals[count++] = word;
		}
	}
	for (int round = 0; round < rounds; round++)
		for (int i = 0; i < count; i++)
			times[i][round] = measure(rivals[i]);
	for (int i = 0; i < count; i++) {
		qsort(times[i], rounds, sizeof(double), compare);
		printf("%.2f%c", times[i][rounds / 2], i + 1 < count ? ' ' : '\n');
	}
}

static void time_lines(int wanted, char **command)
{
	double start = now(), time = 0;
	struct rusage used;
	char text[4096];
	int ends[2];
	ssize_t len;
	int status;
	pid_t child;

	if (pipe2(ends, O_CLOEXEC))
		err(EXIT_FAILURE, "pipe");
	child = spawn(command, ends[1]);
	close(ends[1]);
	while ((len = read(ends[0], text, sizeof(text))) > 0)
		for (ssize_t i = 0; i < len; i++)
			if (text[i] == '\n' && !--wanted)
				time = now() - start;
	if (wait4(child, &status, 0, &used) < 0 || wanted)
		errx(EXIT_FAILURE, "%s is %d lines short", *command, wanted);
	if (!time && status)
		errx(EXIT_FAILURE, "%s failed", *command);
	printf("%.0f %ld\n", time ?: now() - start, used.ru_maxrss);
}

int main(int argc, char **argv)
{
	int count = argc > 3 ? atoi(argv[2]) : -1;

	if (count < 0 || count > ROUNDS_MAX)
		errx(2, "%s", usage);
	if (!strcmp(argv[1], "runs") && count)
		race(time_run, count, argv + 3);
	else if (!strcmp(argv[1], "reads") && count)
		race(time_read, count, argv + 3);
	else if (!strcmp(argv[1], "lines"))
		time_lines(count, argv + 3);
	else
		errx(2, "%s", usage);
	return 0;
}
