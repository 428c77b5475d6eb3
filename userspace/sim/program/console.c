// SPDX-License-Identifier: GPL-2.0-only
/* The control sockets and their clients. Commands are in verbs.c. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "program.h"

/* A client that stops reading is disconnected once this much output waits for it. */
#define BACKLOG_MAX	(256 << 20)

struct console {
	struct console *next;
	struct source source;
	const char *path;
};

struct client {
	struct client *next;
	struct source source;
	uint32_t events;
	enum verb_result state;
	struct condition condition;
	bool ended, gone;
	char line[SIM_LINE_MAX + 1];	/* one more, so that a cut line is still too long */
	size_t line_len;
	struct sim_text in, out;
	size_t in_at, out_at;
};

static struct console *consoles;
static struct client *clients;

static void client_ready(struct source *source, uint32_t events)
{
	struct client *client = source_owner(source, struct client, source);
	char bytes[SIM_LINE_MAX];
	ssize_t len;

	if (events == EPOLLOUT)
		return;
	len = read(source->fd, bytes, sizeof(bytes));
	if (len > 0) {
		sim_append(&client->in, bytes, len);
	} else if (!len || errno != EAGAIN) {
		client->ended = true;
		client->gone = events & (EPOLLHUP | EPOLLERR);
		if (client->line_len || client->in.len)
			sim_append(&client->in, "\n", 1);
	}
}

static void accept_client(struct source *source, uint32_t events)
{
	int fd = socket_accept(source->fd);
	struct client *client;

	if (fd < 0)
		return;
	client = sim_alloc(NULL, sizeof(*client));
	*client = (struct client){
		.next = clients,
		.source = { .fd = fd, .ready = client_ready },
	};
	clients = client;
}

bool console_listen(const char *path)
{
	int fd = socket_listen_unix(path);
	struct console *console;

	if (fd < 0)
		return false;
	console = sim_alloc(NULL, sizeof(*console));
	*console = (struct console){ consoles, { .fd = fd, .ready = accept_client }, path };
	consoles = console;
	loop_watch(&console->source, EPOLLIN);
	return true;
}

void console_announce(const char *line)
{
	for (struct client *client = clients; client; client = client->next)
		if (client->state == VERB_WATCHES)
			sim_print(&client->out, "%s", line);
}

/* Returns whether client->line holds a whole command. */
static bool take_line(struct client *client)
{
	while (client->in_at < client->in.len) {
		char byte = client->in.data[client->in_at++];

		if (byte != '\n' && byte != '\r') {
			if (byte && client->line_len < SIM_LINE_MAX)
				client->line[client->line_len++] = byte;
		} else if (client->line_len) {
			client->line[client->line_len] = '\0';
			client->line_len = 0;
			return true;
		}
	}
	sim_truncate(&client->in, 0);
	client->in_at = 0;
	return false;
}

static void run_commands(struct client *client)
{
	while (client->state != VERB_WAITS || verb_wait_ended(&client->condition, &client->out)) {
		if (client->state == VERB_WAITS)
			client->state = VERB_ANSWERED;
		if (!take_line(client))
			return;
		if (client->state == VERB_WATCHES)
			sim_print(&client->out, "ok\n");
		client->state = VERB_ANSWERED;
		client->state = verb_run(client->line, &client->condition, &client->out);
	}
}

/* Writes the client's pending output. Returns false if the client is finished or gone. */
static bool flush(struct client *client)
{
	uint32_t events = 0;

	if (client->out.len) {
		ssize_t len = write(client->source.fd, client->out.data + client->out_at,
				    client->out.len - client->out_at);

		if ((len < 0 && errno != EAGAIN) || client->out.len > BACKLOG_MAX)
			return false;
		client->out_at += len > 0 ? len : 0;
	}
	if (client->out_at == client->out.len) {
		sim_truncate(&client->out, 0);
		client->out_at = 0;
	} else {
		events |= EPOLLOUT;
	}

	if (!client->ended && !client->in.len)
		events |= EPOLLIN;
	if (events != client->events)
		loop_watch(&client->source, events);
	client->events = events;
	return !client->gone && (events || client->state != VERB_ANSWERED);
}

static void free_client(struct client **link)
{
	struct client *client = *link;

	*link = client->next;
	loop_close(&client->source);
	sim_text_free(&client->in);
	sim_text_free(&client->out);
	free(client);
}

/* Runs the commands that have come, and returns when a wait next runs out. */
uint64_t console_run(void)
{
	uint64_t next = SIM_NEVER;

	/* Twice, because one client's command may end another's wait. */
	for (int pass = 0; pass < 2; pass++)
		for (struct client *client = clients; client; client = client->next)
			run_commands(client);

	for (struct client **link = &clients; *link;) {
		if (!flush(*link)) {
			free_client(link);
			continue;
		}
		if ((*link)->state == VERB_WAITS)
			next = sim_earlier(next, (*link)->condition.deadline);
		link = &(*link)->next;
	}
	return next;
}

void console_close(void)
{
	while (consoles) {
		struct console *console = consoles;

		consoles = console->next;
		unlink(console->path);
		loop_close(&console->source);
		free(console);
	}
	while (clients)
		free_client(&clients);
}
