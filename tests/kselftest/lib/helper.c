// SPDX-License-Identifier: GPL-2.0-only
#include <netlink/genl/ctrl.h>
#include <poll.h>
#include <stdlib.h>

#include "helper.h"

/* libnl's own size is one page, which the longest attribute exceeds. */
#define MESSAGE_MAX	8192

static int heard(struct nl_msg *message, void *user)
{
	struct nlattr *attrs[AVDISP_ATTR_MAX + 1];
	struct nlmsghdr *header = nlmsg_hdr(message);
	struct helper *helper = user;

	if (genlmsg_parse(header, 0, attrs, AVDISP_ATTR_MAX, NULL) || !attrs[AVDISP_ATTR_ID])
		die("the kernel has sent a message without an ID");

	if (genlmsg_hdr(header)->cmd != AVDISP_CMD_OPERATION) {
		helper->id = nla_get_u32(attrs[AVDISP_ATTR_ID]);
		return NL_OK;
	}
	helper->has_operation = true;
	helper->operation = (struct operation){
		.id = nla_get_u32(attrs[AVDISP_ATTR_ID]),
		.seq = nla_get_u32(attrs[AVDISP_ATTR_SEQ]),
		.verb = nla_get_u8(attrs[AVDISP_ATTR_VERB]),
		.type = nla_get_u16(attrs[AVDISP_ATTR_TYPE]),
		.value = nla_get_u32(attrs[AVDISP_ATTR_VALUE]),
		.length = -1,
	};
	if (attrs[AVDISP_ATTR_PRIORITY])
		helper->operation.priority = nla_get_u8(attrs[AVDISP_ATTR_PRIORITY]);
	if (attrs[AVDISP_ATTR_DATA])
		helper->operation.length = nla_memcpy(helper->operation.data, attrs[AVDISP_ATTR_DATA],
						      AVDISP_DATA_MAX);
	return NL_OK;
}

static int accepted(struct nl_msg *message, void *user)
{
	((struct helper *)user)->result = 0;
	return NL_STOP;
}

static int refused(struct sockaddr_nl *from, struct nlmsgerr *error, void *user)
{
	((struct helper *)user)->result = error->error;
	return NL_STOP;
}

struct helper *helper_open(void)
{
	struct helper *helper = calloc(1, sizeof(*helper));

	helper->socket = nl_socket_alloc();
	if (genl_connect(helper->socket))
		die("no generic netlink");
	helper->family = genl_ctrl_resolve(helper->socket, AVDISP_GENL_NAME);
	if (helper->family < 0) {
		helper_close(helper);
		return NULL;
	}

	nl_socket_disable_seq_check(helper->socket);
	nl_socket_modify_cb(helper->socket, NL_CB_VALID, NL_CB_CUSTOM, heard, helper);
	nl_socket_modify_cb(helper->socket, NL_CB_ACK, NL_CB_CUSTOM, accepted, helper);
	nl_socket_modify_err_cb(helper->socket, NL_CB_CUSTOM, refused, helper);
	return helper;
}

void helper_close(struct helper *helper)
{
	nl_socket_free(helper->socket);
	free(helper);
}

struct nl_msg *helper_message(struct helper *helper, enum avdisp_cmd command)
{
	struct nl_msg *message = nlmsg_alloc_size(MESSAGE_MAX);

	genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, helper->family, 0, 0, command,
		    AVDISP_GENL_VERSION);
	return message;
}

/* An argument that is NULL gets no attribute. */
struct nl_msg *helper_registration(struct helper *helper, const char *label, const char *model,
				   const char *transport)
{
	struct nl_msg *message = helper_message(helper, AVDISP_CMD_REGISTER);

	if (label)
		nla_put_string(message, AVDISP_ATTR_LABEL, label);
	if (model)
		nla_put_string(message, AVDISP_ATTR_MODEL, model);
	if (transport)
		nla_put_string(message, AVDISP_ATTR_TRANSPORT, transport);
	return message;
}

struct nl_msg *helper_about(struct helper *helper, enum avdisp_cmd command, unsigned int id)
{
	struct nl_msg *message = helper_message(helper, command);

	nla_put_u32(message, AVDISP_ATTR_ID, id);
	return message;
}

struct nl_msg *helper_reply(struct helper *helper, const struct operation *operation,
			    enum avdisp_status status, unsigned int value)
{
	struct nl_msg *message = helper_about(helper, AVDISP_CMD_REPLY, operation->id);

	nla_put_u32(message, AVDISP_ATTR_SEQ, operation->seq);
	nla_put_u8(message, AVDISP_ATTR_STATUS, status);
	nla_put_u32(message, AVDISP_ATTR_VALUE, value);
	nla_put_flag(message, AVDISP_ATTR_CERTAIN);
	return message;
}

static bool receive(struct helper *helper, int ms)
{
	struct pollfd socket = { .fd = nl_socket_get_fd(helper->socket), .events = POLLIN };

	if (poll(&socket, 1, ms) <= 0)
		return false;
	nl_recvmsgs_default(helper->socket);
	return true;
}

int helper_send(struct helper *helper, struct nl_msg *message)
{
	helper->result = nl_send_auto(helper->socket, message) < 0 ? -ECOMM : -EINPROGRESS;
	nlmsg_free(message);
	/* The kernel has dealt with a message by the time that it is sent. */
	while (helper->result == -EINPROGRESS && receive(helper, 0))
		;
	return helper->result;
}

int helper_unregister(struct helper *helper, unsigned int id)
{
	return helper_send(helper, helper_about(helper, AVDISP_CMD_UNREGISTER, id));
}

bool helper_take(struct helper *helper, struct operation *operation, int ms)
{
	while (!helper->has_operation)
		if (!receive(helper, ms))
			return false;
	helper->has_operation = false;
	*operation = helper->operation;
	return true;
}
