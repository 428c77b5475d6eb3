// SPDX-License-Identifier: GPL-2.0-only
/*
 * The generic netlink family, and the events of its module being loaded and unloaded.
 *
 * The kernel has answered a request by the time that sending it returns, but
 * operations share the socket. So one reader takes every message, and a request
 * runs that reader until its own answer has gone by.
 */
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <string.h>

#include "daemon.h"

/* The kernel packs a list into datagrams as large as any read so far, up to this size. */
#define DATAGRAM_SIZE	32768
/* Holds a registration with its ranges. */
#define MESSAGE_SIZE	8192
/* One operation for each display. The socket takes memory only for what is queued. */
#define QUEUE_SIZE	(AVDISP_DISPLAYS_MAX * MESSAGE_SIZE)

/**
 * struct request - a message whose answer is awaited
 * @seq: its netlink sequence number
 * @result: -EINPROGRESS until the answer is complete
 * @loss: why a message was lost meanwhile, or 0
 * @found: gets each orphan, if the request is for the list
 * @id: for a registration, its answer
 */
struct request {
	u32 seq;
	int result;
	int loss;
	kernel_orphan_fn *found;
	u32 id;
};

static void set_family(struct daemon *daemon, u16 family)
{
	struct kernel *kernel = &daemon->kernel;

	if (kernel->family == family)
		return;
	if (kernel->family)
		log_say(LOG_NOTICE, "the avdisp module has been unloaded");
	kernel->family = family;
	devices_restart(daemon);
}

static void take_family_event(struct daemon *daemon, struct nlmsghdr *header)
{
	static const struct nla_policy policy[CTRL_ATTR_MAX + 1] = {
		[CTRL_ATTR_FAMILY_ID] = { .type = NLA_U16 },
		[CTRL_ATTR_FAMILY_NAME] = { .type = NLA_STRING },
	};
	struct nlattr *attributes[CTRL_ATTR_MAX + 1];

	if (genlmsg_parse(header, 0, attributes, CTRL_ATTR_MAX, policy) ||
	    !attributes[CTRL_ATTR_FAMILY_ID] || !attributes[CTRL_ATTR_FAMILY_NAME] ||
	    strcmp(nla_get_string(attributes[CTRL_ATTR_FAMILY_NAME]), AVDISP_GENL_NAME) != 0)
		return;
	if (genlmsg_hdr(header)->cmd == CTRL_CMD_NEWFAMILY)
		set_family(daemon, nla_get_u16(attributes[CTRL_ATTR_FAMILY_ID]));
	else if (genlmsg_hdr(header)->cmd == CTRL_CMD_DELFAMILY)
		set_family(daemon, 0);
}

static void take_operation(struct daemon *daemon, u32 id, struct nlattr **attributes)
{
	struct display *display = devices_find(daemon, id);
	struct avdisp_op op = { };

	if (!display || !attributes[AVDISP_ATTR_SEQ] || !attributes[AVDISP_ATTR_VERB] ||
	    !attributes[AVDISP_ATTR_TYPE] || !attributes[AVDISP_ATTR_VALUE])
		return;
	op.verb = nla_get_u8(attributes[AVDISP_ATTR_VERB]);
	op.type = nla_get_u16(attributes[AVDISP_ATTR_TYPE]);
	if (attributes[AVDISP_ATTR_SUBTYPE])
		op.subtype = nla_get_u16(attributes[AVDISP_ATTR_SUBTYPE]);
	op.value = nla_get_u32(attributes[AVDISP_ATTR_VALUE]);
	op.slow = nla_get_flag(attributes[AVDISP_ATTR_SLOW]);
	op.brief = nla_get_flag(attributes[AVDISP_ATTR_BRIEF]);
	if (attributes[AVDISP_ATTR_PRIORITY])
		op.priority = nla_get_u8(attributes[AVDISP_ATTR_PRIORITY]);
	op.is_raw = attributes[AVDISP_ATTR_DATA];
	if (op.is_raw)
		op.length = nla_memcpy(op.data, attributes[AVDISP_ATTR_DATA], sizeof(op.data));
	display_queue(display, nla_get_u32(attributes[AVDISP_ATTR_SEQ]), &op);
}

/* @request is NULL unless the message answers it. */
static void take_display_message(struct daemon *daemon, struct nlmsghdr *header,
				 struct request *request)
{
	static const struct nla_policy policy[AVDISP_ATTR_MAX + 1] = {
		[AVDISP_ATTR_ID] = { .type = NLA_U32 },
		[AVDISP_ATTR_LABEL] = { .type = NLA_STRING },
		[AVDISP_ATTR_SEQ] = { .type = NLA_U32 },
		[AVDISP_ATTR_VERB] = { .type = NLA_U8 },
		[AVDISP_ATTR_TYPE] = { .type = NLA_U16 },
		[AVDISP_ATTR_SUBTYPE] = { .type = NLA_U16 },
		[AVDISP_ATTR_VALUE] = { .type = NLA_U32 },
		[AVDISP_ATTR_PRIORITY] = { .type = NLA_U8 },
		[AVDISP_ATTR_DATA] = { .maxlen = AVDISP_DATA_MAX },
	};
	struct nlattr *attributes[AVDISP_ATTR_MAX + 1];
	u32 id;

	if (genlmsg_parse(header, 0, attributes, AVDISP_ATTR_MAX, policy) ||
	    !attributes[AVDISP_ATTR_ID])
		return;
	id = nla_get_u32(attributes[AVDISP_ATTR_ID]);

	if (genlmsg_hdr(header)->cmd == AVDISP_CMD_OPERATION) {
		take_operation(daemon, id, attributes);
	} else if (request && !request->found) {
		request->id = id;
		request->result = 0;
	} else if (request && attributes[AVDISP_ATTR_LABEL] && !attributes[AVDISP_ATTR_OWNED]) {
		request->found(daemon, id, nla_get_string(attributes[AVDISP_ATTR_LABEL]));
	}
}

/* The operation, the display or the module was gone when a message about it arrived. */
static bool is_gone(int error)
{
	return error == -ESTALE || error == -ENODEV || error == -ENOENT;
}

static void take_message(struct daemon *daemon, struct nlmsghdr *header)
{
	struct request *request = daemon->kernel.request;
	int error = 0;

	if (request && request->seq != header->nlmsg_seq)
		request = NULL;

	if (header->nlmsg_type == GENL_ID_CTRL) {
		take_family_event(daemon, header);
	} else if (header->nlmsg_type == daemon->kernel.family) {
		take_display_message(daemon, header, request);
	} else if (header->nlmsg_type == NLMSG_ERROR || header->nlmsg_type == NLMSG_DONE) {
		memcpy(&error, nlmsg_data(header), min_t(size_t, nlmsg_datalen(header), sizeof(error)));
		if (request)
			request->result = error;
		else if (error)
			log_say(is_gone(error) ? LOG_DEBUG : LOG_WARNING,
				"the kernel refused a message: %s", strerror(-error));
	}
}

/* A lost operation times out in the kernel, and recurs. */
static void note_loss(struct kernel *kernel, int error)
{
	log_say(LOG_WARNING, "a message from the kernel was lost: %s", strerror(-error));
	kernel->has_lost_messages = true;
	if (kernel->request)
		kernel->request->loss = error;
}

/* Returns false when nothing more can be read. */
static bool receive(struct daemon *daemon)
{
	unsigned char *bytes = NULL;
	struct sockaddr_nl sender;
	int length = nl_recv(daemon->kernel.socket, &sender, &bytes, NULL);

	if (length == -NLE_MSG_TRUNC || (length == -NLE_NOMEM && errno == ENOBUFS)) {
		note_loss(&daemon->kernel, length == -NLE_MSG_TRUNC ? -EMSGSIZE : -ENOBUFS);
		return true;
	}
	if (length < 0 && length != -NLE_AGAIN)
		log_say(LOG_ERR, "cannot read from the kernel: %s", nl_geterror(length));
	if (length <= 0)
		return false;
	for (struct nlmsghdr *header = (void *)bytes; !sender.nl_pid && nlmsg_ok(header, length);
	     header = nlmsg_next(header, &length))
		take_message(daemon, header);
	free(bytes);
	return true;
}

/* Every message here fits the room that it starts with, so adding attributes cannot fail. */
static struct nl_msg *new_message(u16 family, u8 command, int flags)
{
	struct nl_msg *message = nlmsg_alloc_size(MESSAGE_SIZE);

	if (message)
		genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, flags, command,
			    AVDISP_GENL_VERSION);
	return message;
}

static struct nl_msg *new_display_message(struct daemon *daemon, u8 command, int flags, u32 id)
{
	struct nl_msg *message = new_message(daemon->kernel.family, command, flags);

	if (message)
		nla_put_u32(message, AVDISP_ATTR_ID, id);
	return message;
}

/* Sends and frees @message, which may be NULL. Waits only if there is a @request. */
static int transmit(struct daemon *daemon, struct nl_msg *message, struct request *request)
{
	struct kernel *kernel = &daemon->kernel;
	int error;

	if (!message)
		return -ENOMEM;
	error = nl_send_auto(kernel->socket, message) < 0 ? -(errno ?: EIO) : 0;
	if (request)
		request->seq = nlmsg_hdr(message)->nlmsg_seq;
	nlmsg_free(message);
	if (error || !request)
		return error;

	request->result = -EINPROGRESS;
	kernel->request = request;
	while (request->result == -EINPROGRESS && receive(daemon))
		continue;
	kernel->request = NULL;
	if (request->result == -EINPROGRESS)
		return request->loss ?: -ENOMSG;
	/* A list that ends well may still lack a part. */
	return request->result ?: request->found ? request->loss : 0;
}

/* For a message that has no answer. */
static void send_notice(struct daemon *daemon, struct nl_msg *message, u32 id)
{
	int error = transmit(daemon, message, NULL);

	if (error)
		log_say(LOG_WARNING, "avdisp%u: cannot write to the kernel: %s", id, strerror(-error));
}

/* The kernel's patience follows from this, and on a chain must cover the wait for a turn. */
static u32 reply_ms_for_kernel(const struct link_settings *link)
{
	if (avdisp_family_has_ids(link->model->family))
		return AVDISP_REPLY_MS_MAX;
	return link->reply_ms ?: link->model->family->reply_ms;
}

/* An ID that the link has yet to find comes with a reply. */
static void put_chain_id(struct nl_msg *message, const struct link_settings *link)
{
	struct avdisp_unit unit = avdisp_unit_at(link->model->family,
						 link->has_id ? link->id : AVDISP_NO_ID);
	int id = avdisp_unit_id(&unit);

	if (id != AVDISP_NO_ID)
		nla_put_u16(message, AVDISP_ATTR_CHAIN_ID, id);
}

static void put_options(struct nl_msg *message, const struct config_display *section)
{
	u32 reply_ms = reply_ms_for_kernel(&section->link);
	const struct avdisp_options *options = &section->options;
	char ranges[CONFIG_RANGES_SIZE];

	if (options->backlight != AVDISP_BACKLIGHT_BRIGHTNESS)
		nla_put_u8(message, AVDISP_ATTR_BACKLIGHT, options->backlight);
	if (avdisp_range_is_known(options->range)) {
		nla_put_s16(message, AVDISP_ATTR_RANGE_MIN, options->range.min);
		nla_put_s16(message, AVDISP_ATTR_RANGE_MAX, options->range.max);
	}
	if (options->absolute_levels)
		nla_put_flag(message, AVDISP_ATTR_ABSOLUTE_LEVELS);
	if (avdisp_model_is_write_only(section->link.model))
		nla_put_u32(message, AVDISP_ATTR_STARTUP_MS, options->startup_ms);
	if (section->connector)
		nla_put_string(message, AVDISP_ATTR_CONNECTOR, section->connector);
	if (reply_ms)
		nla_put_u32(message, AVDISP_ATTR_REPLY_MS, max_t(u32, reply_ms, AVDISP_REPLY_MS_MIN));
	config_format_ranges(section, section->link.model, ranges);
	if (*ranges)
		nla_put_string(message, AVDISP_ATTR_RANGES, ranges);
}

/* No acknowledgement is asked for: the first operation could come ahead of it. */
int kernel_register(struct daemon *daemon, const struct config_display *section, u32 *id)
{
	struct nl_msg *message = new_message(daemon->kernel.family, AVDISP_CMD_REGISTER, 0);
	struct request request = { };
	int error;

	if (!message)
		return -ENOMEM;
	nla_put_string(message, AVDISP_ATTR_LABEL, section->name);
	nla_put_string(message, AVDISP_ATTR_MODEL, section->link.model->name);
	nla_put_string(message, AVDISP_ATTR_TRANSPORT,
		       address_transport_name(section->link.address.transport));
	nla_put_string(message, AVDISP_ATTR_PATH, section->place);
	put_chain_id(message, &section->link);
	put_options(message, section);

	error = transmit(daemon, message, &request);
	*id = request.id;
	return error;
}

int kernel_unregister(struct daemon *daemon, u32 id)
{
	struct request request = { };

	return transmit(daemon, new_display_message(daemon, AVDISP_CMD_UNREGISTER, NLM_F_ACK, id),
			&request);
}

int kernel_list_orphans(struct daemon *daemon, kernel_orphan_fn *found)
{
	struct request request = { .found = found };

	return transmit(daemon, new_message(daemon->kernel.family, AVDISP_CMD_LIST, NLM_F_DUMP),
			&request);
}

void kernel_reply(struct daemon *daemon, u32 id, u32 seq, const struct avdisp_reply *reply,
		  int chain_id)
{
	struct nl_msg *message = new_display_message(daemon, AVDISP_CMD_REPLY, 0, id);

	if (message) {
		nla_put_u32(message, AVDISP_ATTR_SEQ, seq);
		nla_put_u8(message, AVDISP_ATTR_STATUS, reply->status);
		nla_put_u32(message, AVDISP_ATTR_VALUE, reply->value);
		if (reply->text)
			nla_put_string(message, AVDISP_ATTR_TEXT, reply->text);
		if (reply->certain)
			nla_put_flag(message, AVDISP_ATTR_CERTAIN);
		if (reply->maximum)
			nla_put_u16(message, AVDISP_ATTR_MAXIMUM, reply->maximum);
		if (chain_id != AVDISP_NO_ID)
			nla_put_u16(message, AVDISP_ATTR_CHAIN_ID, chain_id);
	}
	send_notice(daemon, message, id);
}

void kernel_event(struct daemon *daemon, u32 id, enum avdisp_event event)
{
	struct nl_msg *message = new_display_message(daemon, AVDISP_CMD_EVENT, 0, id);

	if (message)
		nla_put_u8(message, AVDISP_ATTR_EVENT, event);
	send_notice(daemon, message, id);
}

/* The answer is the same as the event of a new family. Asking makes the kernel load the module. */
static int ask_for_family(struct daemon *daemon)
{
	struct nl_msg *message = new_message(GENL_ID_CTRL, CTRL_CMD_GETFAMILY, NLM_F_ACK);
	struct request request = { };
	int error;

	if (message)
		nla_put_string(message, CTRL_ATTR_FAMILY_NAME, AVDISP_GENL_NAME);
	error = transmit(daemon, message, &request);
	if (error != -ENOENT)
		return error;
	set_family(daemon, 0);
	return 0;
}

static void on_readable(int fd, short events, void *user)
{
	struct daemon *daemon = user;

	/* The loop ends, as a display gets its next operation only after a reply or a timeout. */
	while (receive(daemon))
		continue;
	if (daemon->kernel.has_lost_messages)
		daemon->kernel.has_lost_messages = ask_for_family(daemon) < 0;
	displays_run_queued(daemon);
}

int kernel_open(struct daemon *daemon)
{
	struct kernel *kernel = &daemon->kernel;
	int size = QUEUE_SIZE, group, fd, error;

	kernel->socket = nl_socket_alloc();
	if (!kernel->socket)
		return -ENOMEM;
	error = genl_connect(kernel->socket);
	group = error ?: genl_ctrl_resolve_grp(kernel->socket, "nlctrl", "notify");
	error = group < 0 ? group : nl_socket_add_membership(kernel->socket, group);
	if (error) {
		log_say(LOG_ERR, "generic netlink: %s", nl_geterror(error));
		return -EPROTO;
	}

	nl_socket_set_nonblocking(kernel->socket);
	nl_socket_disable_auto_ack(kernel->socket);
	nl_socket_disable_msg_peek(kernel->socket);
	nl_socket_set_msg_buf_size(kernel->socket, DATAGRAM_SIZE);
	fd = nl_socket_get_fd(kernel->socket);
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)))
		log_say(LOG_WARNING, "cannot enlarge the queue of operations: %s", strerror(errno));

	kernel->readable = loop_watch(daemon, fd, on_readable);
	return kernel->readable ? ask_for_family(daemon) : -errno;
}

void kernel_close(struct daemon *daemon)
{
	loop_drop(&daemon->kernel.readable);
	nl_socket_free(daemon->kernel.socket);
}
