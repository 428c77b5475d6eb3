// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "lib/value.h"
#include "link/internal.h"
#include "site.h"

/* Of real time, for what is bound to happen. */
#define PATIENCE_MS	20000
/* A link never lets its time fall behind the real one. */
#define HEAD_START	(100000 * AVDISP_SEC)
#define TURNS_MAX	10000

#define for_each_screen(screen, site) \
	for (struct screen *screen = (site)->screens; screen < (site)->screens + (site)->count; screen++)

static void require(bool condition, const char *what)
{
	if (condition)
		return;
	fprintf(stderr, "# the site failed: %s\n", what);
	abort();
}

static bool is_ready(int fd, short events, int milliseconds)
{
	return fd >= 0 && poll(&(struct pollfd){ .fd = fd, .events = events }, 1, milliseconds) > 0;
}

static void on_event(void *user, enum avdisp_event event)
{
	struct screen *screen = user;

	avdisp_engine_event(&screen->engine, screen->site->now, event);
}

static void on_watch(void *user, int fd, short events)
{
	struct screen *screen = user;

	if (fd >= 0 && screen->watched < 0) {
		screen->site->descriptors++;
		screen->site->is_fresh |= events == POLLOUT;
	}
	screen->watched = fd;
}

static void on_trace(void *user, const char *text)
{
	struct screen *screen = user;
	struct site *site = screen->site;

	site->in_flight |= *text == '>';
	if (getenv("SITE_TRACE"))
		fprintf(stderr, "# %llu [%td] %s\n", site->now / AVDISP_MSEC, screen - site->screens, text);
}

static void on_reschedule(void *user, u64 deadline)
{
	((struct screen *)user)->timer = deadline;
}

static int bind_loopback(int type, u16 *port)
{
	union peer local = { .ipv4 = { AF_INET, htons(*port), { htonl(INADDR_LOOPBACK) } } };
	int fd = socket(AF_INET, type, 0);

	if (*port)
		socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (bind(fd, &local.any, sizeof(local.ipv4))) {
		close(fd);
		return -1;
	}
	getsockname(fd, &local.any, &(socklen_t){ sizeof(local) });
	*port = ntohs(local.ipv4.sin_port);
	return fd;
}

void site_open(struct site *site, const char *model, enum address_transport transport)
{
	static const struct sim_protocol *const protocols[] = {
		[ADDRESS_SERIAL] = &sim_serial, [ADDRESS_TCP] = &sim_tcp,
		[ADDRESS_TCP9715] = &sim_tcp9715, [ADDRESS_PJLINK] = &sim_pjlink,
	};
	struct address *address = &site->settings.address;

	*site = (struct site){ .listener = -1, .peer = -1, .wol = -1, .filler = -1 };
	site->now = clock_now() + HEAD_START;
	site->protocol = protocols[transport];
	site->sim = sim_create(model, site->now);
	require(site->sim && !link_parse_model(model, &site->settings.model), "no such model");

	if (transport == ADDRESS_SERIAL) {
		site->peer = posix_openpt(O_RDWR | O_NOCTTY);
		require(site->peer >= 0 && !unlockpt(site->peer), "no pty");
		address_parse(ptsname(site->peer), address);
		site->port = sim_port_open(site->sim, site->protocol, site->now);
		return;
	}
	address_parse_host("127.0.0.1", transport, address);
	/* A port that was chosen for the listener would be lost when it stops listening. */
	while (site->listener < 0) {
		address->port = 0;
		close(bind_loopback(SOCK_STREAM, &address->port));
		site->listener = bind_loopback(SOCK_STREAM, &address->port);
	}
}

void site_close(struct site *site)
{
	for_each_screen(screen, site) {
		link_free(screen->link);
		free(screen->settings);
	}
	sim_destroy(site->sim);
	close(site->listener);
	close(site->peer);
	close(site->wol);
	close(site->filler);
}

void site_tell(struct site *site, struct sim_display *display, const char *command)
{
	bool is_done = sim_do(display, site->now, "%s", command);

	require(is_done, sim_answer(display));
}

void site_use_wol(struct site *site, const char *host)
{
	char wake[ADDRESS_TEXT_SIZE];
	u16 port = 0;

	site->wol = bind_loopback(SOCK_DGRAM, &port);
	scnprintf(wake, sizeof(wake), "%s:%u", host, port);
	require(!link_parse_mac(SITE_MAC, &site->settings.wol) &&
		!link_parse_wake(wake, &site->settings.wol), "bad wake address");
	site_tell(site, site->sim, "set mac=" SITE_MAC);
}

struct screen *site_add(struct site *site, int id)
{
	static const struct link_callbacks callbacks = {
		.event = on_event, .watch = on_watch, .trace = on_trace, .reschedule = on_reschedule,
	};
	const struct avdisp_model *model = site->settings.model;
	struct screen *screen = &site->screens[site->count++];

	*screen = (struct screen){ .site = site, .watched = -1 };
	screen->settings = calloc(model->control_count, sizeof(*screen->settings));
	avdisp_engine_init(&screen->engine, model, &(struct avdisp_options){ }, screen->settings);
	avdisp_engine_start_polling(&screen->engine, site->now, 0);
	site->settings.has_id = id != AVDISP_NO_ID;
	site->settings.id = max(id, 0);
	screen->link = link_new(&site->settings, &callbacks, screen);
	require(screen->link, "no link");
	return screen;
}

void site_add_chain(struct site *site, int count)
{
	site_tell(site, site->sim, "set id=1");
	for (int id = 1; id <= count; id++) {
		require(id == 1 || sim_chain_add(site->sim, id, site->now), "no chain");
		site_add(site, id);
	}
}

void screen_remove(struct screen *screen)
{
	link_free(screen->link);
	screen->link = NULL;
}

void screen_write(struct screen *screen, const char *name, const char *text)
{
	const struct avdisp_control *control = avdisp_control_find(screen->engine.model, name);
	struct avdisp_value value;
	int result;

	require(control && !avdisp_value_parse(control, text, &value), "bad setting");
	result = avdisp_engine_write(&screen->engine, screen->site->now, NULL, control, value);
	require(!result || result == -EINPROGRESS, "the engine refuses the setting");
}

void screen_begin(struct screen *screen, const struct avdisp_op *op)
{
	link_begin(screen->link, op, screen->site->now);
	screen->timer = 0;
}

static void hang_up(struct site *site)
{
	if (site->port)
		sim_port_close(site->port, site->now);
	close(site->peer);
	site->port = NULL;
	site->peer = -1;
}

/* The link that watches the descriptor, or NULL. */
static struct screen *find_watcher(struct site *site)
{
	struct screen *watcher = NULL;

	for_each_screen(screen, site) {
		require(!watcher || screen->watched < 0, "two descriptors are watched");
		if (screen->watched >= 0)
			watcher = screen;
	}
	return watcher;
}

void site_await_link(struct site *site)
{
	const struct screen *watcher = find_watcher(site);

	require(is_ready(watcher->watched, link_events(watcher->link), PATIENCE_MS),
		"the link hears nothing");
}

/* Linux drops a SYN for a listener whose queue is full. */
static void fill_queue(struct site *site)
{
	union peer local;

	getsockname(site->listener, &local.any, &(socklen_t){ sizeof(local) });
	site->filler = socket(AF_INET, SOCK_STREAM, 0);
	require(!listen(site->listener, 0) && !connect(site->filler, &local.any, sizeof(local.ipv4)) &&
		is_ready(site->listener, POLLIN, PATIENCE_MS), "cannot fill the queue");
}

static void follow_network(struct site *site)
{
	bool is_up = !site->is_unplugged && sim_reachable(site->sim, site->protocol);

	if (site->listener < 0)
		return;
	if (is_up != site->is_listening) {
		shutdown(site->listener, SHUT_RD);
		close(site->filler);
		site->filler = -1;
		require(!is_up || !listen(site->listener, 16), "cannot listen");
	}
	if (!is_up && site->drops_syn && site->filler < 0)
		fill_queue(site);
	site->is_listening = is_up;
}

static void take_connection(struct site *site)
{
	site->is_fresh = false;
	if (site->filler >= 0 || !find_watcher(site))
		return;
	if (link_events(find_watcher(site)->link) == POLLOUT)
		site_await_link(site);
	if (!site->is_listening)
		return;

	hang_up(site);
	require(is_ready(site->listener, POLLIN, PATIENCE_MS), "no connection");
	site->peer = accept(site->listener, NULL, NULL);
	socket_set_option(site->peer, IPPROTO_TCP, TCP_NODELAY, 1);
	site->port = sim_port_open(site->sim, site->protocol, site->now);
	site->connected_at = site->now;
}

/* Returns whether the links have something new to see. */
static bool serve(struct site *site)
{
	u8 bytes[LINK_READ_SIZE];
	ssize_t length;

	while ((length = recv(site->wol, bytes, sizeof(bytes), MSG_DONTWAIT)) > 0) {
		require(sim_wake_on_lan(site->sim, bytes, length, site->now), "not a magic packet");
		site->packets++;
	}
	if (site->is_fresh)
		take_connection(site);
	if (site->in_flight && is_ready(site->peer, POLLIN, PATIENCE_MS)) {
		length = read(site->peer, bytes, sizeof(bytes));
		if (length > 0 && site->port)
			sim_feed(site->port, bytes, length, site->now);
	}
	site->in_flight = false;
	if (site->listener >= 0 && !find_watcher(site))
		hang_up(site);
	if (site->peer < 0)
		return false;

	length = site->port ? (ssize_t)sim_take(site->port, bytes, sizeof(bytes), site->now) : 0;
	if (length)
		require(write(site->peer, bytes, length) == length, "cannot write");
	else if (!site->port || sim_port_state(site->port) != SIM_PORT_OPEN)
		hang_up(site);
	else
		return false;
	site_await_link(site);
	return true;
}

/* Returns whether the link has run. */
static bool run_screen(struct screen *screen)
{
	struct site *site = screen->site;
	struct avdisp_reply reply;
	struct avdisp_op op;

	if (!screen->link)
		return false;
	if (!screen->is_manual && avdisp_engine_next(&screen->engine, site->now, &op))
		screen_begin(screen, &op);
	if (site->now < screen->timer && !is_ready(screen->watched, link_events(screen->link), 0))
		return false;

	/* The look-up takes real time. */
	if (screen->link->wol.lookup)
		usleep(2000);
	if (link_run(screen->link, site->now, &reply)) {
		screen->replies[reply.status]++;
		if (!screen->is_manual)
			avdisp_engine_reply(&screen->engine, site->now, &reply);
	}
	screen->timer = link_deadline(screen->link);
	return true;
}

/* Does all that is due, and returns when more will be. */
static u64 catch_up(struct site *site)
{
	bool is_active = true;
	u64 next;

	sim_advance(site->sim, site->now);
	for (int turn = 0; is_active; turn++) {
		require(turn < TURNS_MAX, "a link spins");
		follow_network(site);
		is_active = serve(site);
		for_each_screen(screen, site)
			if (!site->is_fresh && !site->in_flight)
				is_active |= run_screen(screen);
	}

	next = sim_deadline(site->sim);
	for_each_screen(screen, site) {
		if (screen->link)
			next = min(next, screen->timer);
		if (screen->link && !screen->is_manual)
			next = min(next, avdisp_engine_deadline(&screen->engine));
	}
	return max(next, site->now + 1);
}

void site_run(struct site *site, u64 duration)
{
	u64 end = site->now + duration;

	while (site->now < end) {
		u64 next = catch_up(site);

		site->now = min(next, end);
	}
}

static bool is_settled(const struct screen *screen)
{
	char pending[256] = "";

	if (!screen->link)
		return true;
	if (screen->is_manual)
		return !link_is_busy(screen->link);
	avdisp_engine_format_pending(&screen->engine, pending, sizeof(pending));
	return !*pending && screen->engine.presence.power != AVDISP_POWER_WARMING;
}

bool site_settle(struct site *site, u64 limit)
{
	for (u64 end = site->now + limit; site->now < end;) {
		u64 next = catch_up(site);
		bool are_settled = true;

		for_each_screen(screen, site)
			are_settled = are_settled && is_settled(screen);
		if (are_settled)
			return true;
		site->now = min(next, end);
	}
	return false;
}
