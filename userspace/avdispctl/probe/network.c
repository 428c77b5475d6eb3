// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ports of a host, each family in a thread of its own. Where there is more to a
 * connection than bare frames, a link does the asking.
 */
#include <pthread.h>
#include <string.h>

#include "avdispctl/display/display.h"
#include "probe.h"

/* A display that takes one connection must notice that the last has ended. */
#define RECONNECT_PAUSE	(200 * AVDISP_MSEC)

/* Links share state, so one thread at a time may use them. */
static pthread_mutex_t link_lock = PTHREAD_MUTEX_INITIALIZER;

/**
 * struct port_task - the ports of one family
 * @searches: the preferred port first; the second may be NULL
 * @thread: that runs them
 * @has_thread: it could be started
 */
struct port_task {
	struct search *searches[2];
	pthread_t thread;
	bool has_thread;
};

static void on_trace(void *user, const char *text)
{
	output_note(((struct search *)user)->probe->output, "%s", text);
}

static struct avdisp_reply ask_link(struct link *link, const struct avdisp_control *control,
				    u64 deadline)
{
	struct avdisp_op op = avdisp_control_op(control, AVDISP_GET);
	struct avdisp_reply reply;

	link_begin(link, &op, clock_now());
	while (!link_run(link, clock_now(), &reply)) {
		struct pollfd port = { link_fd(link), link_events(link), 0 };

		if (clock_now() >= deadline)
			return (struct avdisp_reply){ .status = AVDISP_SILENT };
		poll_until(&port, 1, min(link_deadline(link), deadline));
	}
	return reply;
}

static struct found_display *find_lone(struct search *search, const struct avdisp_model *model,
				       enum need need)
{
	search->finding.model = model;
	search->finding.need = need;
	search->finding.count = 0;
	return finding_add(&search->finding, AVDISP_NO_ID);
}

static void identify_by_link(struct search *search, struct link *link, const struct avdisp_model *model)
{
	const struct avdisp_control *product = avdisp_control_find(model, "product");
	const struct probe *probe = search->probe;
	struct avdisp_reply reply = ask_link(link, control_power(model), probe->deadline);
	struct found_display *display;

	if (reply.status == AVDISP_AUTH_FAILED) {
		find_lone(search, model, probe->given.password ? NEED_OTHER_PASSWORD : NEED_PASSWORD);
		return;
	}
	if (!avdisp_is_answer(reply.status) && reply.status != AVDISP_BUSY && reply.status != AVDISP_NAK) {
		scnprintf(search->wire.failure, WIRE_FAILURE_SIZE, "%s", link_failure(link));
		return;
	}

	display = find_lone(search, model, NEED_NOTHING);
	found_display_set_power(display, model, reply.status, reply.value);
	if (!product)
		return;
	reply = ask_link(link, product, probe->deadline);
	if (reply.status == AVDISP_DONE && reply.text)
		scnprintf(display->product, sizeof(display->product), "%s", reply.text);
}

static void search_by_link(struct search *search, const struct avdisp_model *model)
{
	static const struct link_callbacks verbose = { .trace = on_trace };
	const struct link_settings *given = &search->probe->given;
	struct link_settings settings = {
		.address = search->wire.settings.address, .model = model, .reply_ms = given->reply_ms,
		.digest = given->digest, .password = given->password,
	};
	struct link *link;

	poll_until(NULL, 0, clock_now() + RECONNECT_PAUSE);
	pthread_mutex_lock(&link_lock);
	link = or_die(link_new(&settings, search->probe->verbose ? &verbose : NULL, search));
	identify_by_link(search, link, model);
	search->has_logged_in = given->password && strcmp(link_authentication(link), "none") != 0;
	link_free(link);
	pthread_mutex_unlock(&link_lock);
}

/* A PJLink projector always greets, and only that tells whether it wants a password. */
static void await_greeting(struct search *search)
{
	struct wire *wire = &search->wire;
	u64 until;

	wire_open(wire, 0);
	until = clock_now() + probe_reply_limit(search->probe, search->models[0]);
	while (wire->settings.address.transport == ADDRESS_PJLINK && wire_receive(wire, until))
		;
}

static void search_port(struct search *search)
{
	struct address *address = &search->wire.settings.address;
	bool has_bare_frames = address->transport == ADDRESS_TCP;
	const struct probe *probe = search->probe;
	struct wire *wire = &search->wire;
	const struct avdisp_model *model;
	enum need need;

	output_progress(probe->output, "trying port %u", address->port);
	if (has_bare_frames)
		search_frames(search);
	else
		await_greeting(search);
	wire_close(wire);

	if (wire->greeter.family) {
		model = probe_model_of(probe, wire->greeter.family);
		need = wire->greeter.need;
	} else if (search->finding.need) {
		model = search->finding.model;
		need = search->finding.need;
	} else if (!has_bare_frames && wire_is_usable(wire)) {
		model = search->models[0];
		need = NEED_NOTHING;
	} else {
		return;
	}

	if (!avdisp_model_has_frames(model))
		address->transport = ADDRESS_PJLINK;
	else if (address->transport == ADDRESS_PJLINK)
		address->transport = ADDRESS_TCP;
	/* Without a password a link would try the blank one, and some displays count wrong ones. */
	if (need == NEED_TLS_OFF || (need == NEED_PASSWORD && !probe->given.password))
		find_lone(search, model, need);
	else
		search_by_link(search, model);
}

/* Two ports of one family are one projector, which must not be asked on both at once. */
static void *run_task(void *argument)
{
	struct search **searches = ((struct port_task *)argument)->searches;

	search_port(searches[0]);
	if (searches[1] && (!searches[0]->finding.model || searches[0]->finding.need))
		search_port(searches[1]);
	return NULL;
}

/* Returns NULL if @model has no port of that kind. */
static struct search *create_at(const struct probe *probe, const struct avdisp_model *model,
				enum address_transport transport)
{
	const char *host = probe->given.address.name;
	char text[ADDRESS_TEXT_SIZE];
	struct address address;

	scnprintf(text, sizeof(text), strchr(host, ':') ? "[%s]" : "%s", host);
	if (address_parse_host(text, transport, &address) || address_set_model(&address, model))
		return NULL;
	return search_create(probe, &address, model);
}

static unsigned int search_usual_ports(const struct probe *probe, struct search **searches)
{
	/* Port 9715 is ahead of port 23, since its replies cannot be mistaken. */
	static const enum address_transport transports[] = { ADDRESS_TCP9715, ADDRESS_TCP, ADDRESS_PJLINK };
	struct port_task tasks[AVDISP_MODEL_COUNT] = { };
	unsigned int count = 0;

	for (int i = 0; i < AVDISP_MODEL_COUNT; i++) {
		struct search **next = tasks[i].searches;

		if (!probe_wants(probe, avdisp_models[i]))
			continue;
		for (size_t j = 0; j < ARRAY_SIZE(transports); j++) {
			struct search *search = create_at(probe, avdisp_models[i], transports[j]);

			if (search)
				searches[count++] = *next++ = search;
		}
		tasks[i].has_thread = !pthread_create(&tasks[i].thread, NULL, run_task, &tasks[i]);
		if (!tasks[i].has_thread)
			run_task(&tasks[i]);
	}
	for (int i = 0; i < AVDISP_MODEL_COUNT; i++)
		if (tasks[i].has_thread)
			pthread_join(tasks[i].thread, NULL);
	return count;
}

unsigned int search_network(const struct probe *probe, struct search *searches[SEARCHES_MAX])
{
	const struct address *address = &probe->given.address;
	const struct avdisp_model *only = NULL;

	if (address->transport == ADDRESS_TCP && !address->has_port)
		return search_usual_ports(probe, searches);

	if (address->transport != ADDRESS_TCP)
		only = probe_model_of(probe, address_default_model(address)->family);
	searches[0] = search_create(probe, address, only);
	search_port(searches[0]);
	return 1;
}
