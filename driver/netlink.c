// SPDX-License-Identifier: GPL-2.0-only
/* The messages between the module and its helpers. See uapi/avdisp.h. */
#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/netlink.h>
#include <linux/notifier.h>
#include <net/genetlink.h>

#include "lib/text.h"
#include "remote.h"

#define MODEL_NAME_MAX	31
/* Room for the numbers of an operation, or for an ID */
#define SHORT_MESSAGE	128
/* In internal_flags: the command makes or removes a display */
#define REGISTRATION	BIT(0)

static struct genl_family family;

static const struct nla_policy register_policy[] = {
	[AVDISP_ATTR_LABEL] = { .type = NLA_NUL_STRING, .len = AVDISP_LABEL_MAX },
	[AVDISP_ATTR_MODEL] = { .type = NLA_NUL_STRING, .len = MODEL_NAME_MAX },
	[AVDISP_ATTR_TRANSPORT] = { .type = NLA_NUL_STRING, .len = AVDISP_TRANSPORT_MAX },
	[AVDISP_ATTR_PATH] = { .type = NLA_NUL_STRING, .len = AVDISP_PATH_MAX },
	[AVDISP_ATTR_BACKLIGHT] = NLA_POLICY_MAX(NLA_U8, AVDISP_BACKLIGHT_NONE),
	[AVDISP_ATTR_RANGE_MIN] = { .type = NLA_S16 },
	[AVDISP_ATTR_RANGE_MAX] = { .type = NLA_S16 },
	[AVDISP_ATTR_ABSOLUTE_LEVELS] = { .type = NLA_FLAG },
	[AVDISP_ATTR_STARTUP_MS] = { .type = NLA_U32 },
	[AVDISP_ATTR_CONNECTOR] = { .type = NLA_NUL_STRING, .len = AVDISP_CONNECTOR_MAX },
	[AVDISP_ATTR_REPLY_MS] = { .type = NLA_U32 },
	[AVDISP_ATTR_RANGES] = { .type = NLA_NUL_STRING, .len = AVDISP_RANGES_MAX },
	[AVDISP_ATTR_CHAIN_ID] = { .type = NLA_U16 },
};

static const struct nla_policy unregister_policy[] = {
	[AVDISP_ATTR_ID] = { .type = NLA_U32 },
};

static const struct nla_policy reply_policy[] = {
	[AVDISP_ATTR_ID] = { .type = NLA_U32 },
	[AVDISP_ATTR_SEQ] = { .type = NLA_U32 },
	[AVDISP_ATTR_VALUE] = { .type = NLA_U32 },
	[AVDISP_ATTR_STATUS] = NLA_POLICY_MAX(NLA_U8, AVDISP_DEFERRED),
	[AVDISP_ATTR_TEXT] = { .type = NLA_NUL_STRING, .len = AVDISP_TEXT_MAX },
	[AVDISP_ATTR_CERTAIN] = { .type = NLA_FLAG },
	[AVDISP_ATTR_MAXIMUM] = { .type = NLA_U16 },
	[AVDISP_ATTR_CHAIN_ID] = { .type = NLA_U16 },
};

static const struct nla_policy event_policy[] = {
	[AVDISP_ATTR_ID] = { .type = NLA_U32 },
	[AVDISP_ATTR_EVENT] = NLA_POLICY_MAX(NLA_U8, AVDISP_EVENT_CUE),
};

static int refuse(struct genl_info *info, int error, const char *reason)
{
	info->extack->_msg = reason;
	return error;
}

static const char *string_or_empty(const struct nlattr *attr)
{
	return attr ? nla_data(attr) : "";
}

/* Each parse_*() returns what is wrong with the attributes, or NULL. */
static const char *parse_chain_id(struct nlattr **attrs, const struct avdisp_model *model, int *id)
{
	const struct nlattr *attr = attrs[AVDISP_ATTR_CHAIN_ID];

	*id = attr ? nla_get_u16(attr) : AVDISP_NO_ID;
	if (attr && !avdisp_family_has_ids(model->family))
		return "this model has no chain ID";
	if (attr && !avdisp_range_contains(model->family->ids, *id))
		return "the chain ID is outside this model's range";
	return NULL;
}

static const char *parse_options(struct nlattr **attrs, struct avdisp_options *options)
{
	const struct nlattr *low = attrs[AVDISP_ATTR_RANGE_MIN], *high = attrs[AVDISP_ATTR_RANGE_MAX];

	options->absolute_levels = nla_get_flag(attrs[AVDISP_ATTR_ABSOLUTE_LEVELS]);
	options->startup_ms = AVDISP_STARTUP_MS_DEFAULT;
	if (attrs[AVDISP_ATTR_STARTUP_MS])
		options->startup_ms = nla_get_u32(attrs[AVDISP_ATTR_STARTUP_MS]);
	if (attrs[AVDISP_ATTR_BACKLIGHT])
		options->backlight = nla_get_u8(attrs[AVDISP_ATTR_BACKLIGHT]);

	if (low && high)
		options->range = (struct avdisp_range){ nla_get_s16(low), nla_get_s16(high) };
	if ((low || high) && !avdisp_range_is_known(options->range))
		return "a range needs both ends, the lower first";
	return NULL;
}

static bool is_word(const char *text)
{
	for (const char *at = text; *at; at++)
		if (!isascii(*at) || !(isalnum(*at) || strchr("+-._", *at)))
			return false;
	return text[0];
}

static const char *parse_config(struct nlattr **attrs, struct avdisp_config *config)
{
	const char *transport = nla_data(attrs[AVDISP_ATTR_TRANSPORT]);

	config->model = avdisp_model_find(nla_data(attrs[AVDISP_ATTR_MODEL]));
	if (!config->model)
		return "unknown model";
	if (!is_word(transport))
		return "the transport must be a word of letters, digits and +-._";
	/* Userspace tells by this word that firmware describes a display. */
	if (!strcmp(transport, AVDISP_TRANSPORT_SERDEV))
		return "only a display on a UART has the transport " AVDISP_TRANSPORT_SERDEV;

	strscpy(config->transport, transport, sizeof(config->transport));
	strscpy(config->label, nla_data(attrs[AVDISP_ATTR_LABEL]), sizeof(config->label));
	strscpy(config->path, string_or_empty(attrs[AVDISP_ATTR_PATH]), sizeof(config->path));
	if (!config->label[0])
		return "the label is empty";
	if (!avdisp_connector_name_is_valid(string_or_empty(attrs[AVDISP_ATTR_CONNECTOR])))
		return "the connector must be a name such as HDMI-A-1";
	if (avdisp_ranges_check(config->model, string_or_empty(attrs[AVDISP_ATTR_RANGES])))
		return "ranges must be LEVEL=MIN..MAX, for levels that this model has";
	return parse_chain_id(attrs, config->model, &config->chain_id) ?:
	       parse_options(attrs, &config->options) ?: avdisp_config_problem(config);
}

static int answer_with_id(struct genl_info *info, u32 id)
{
	struct sk_buff *skb = genlmsg_new(SHORT_MESSAGE, GFP_KERNEL);
	void *header;

	if (!skb)
		return -ENOMEM;

	header = genlmsg_put_reply(skb, info, &family, 0, AVDISP_CMD_REGISTER);
	if (!header || nla_put_u32(skb, AVDISP_ATTR_ID, id)) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return genlmsg_reply(skb, info);
}

static bool may_use(const struct avdisp_remote *remote, struct genl_info *info, bool or_ownerless)
{
	u32 owner = READ_ONCE(remote->owner);

	return owner == info->snd_portid || (or_ownerless && !owner);
}

static int register_display(struct sk_buff *skb, struct genl_info *info)
{
	const char *connector = string_or_empty(info->attrs[AVDISP_ATTR_CONNECTOR]);
	const char *ranges = string_or_empty(info->attrs[AVDISP_ATTR_RANGES]);
	u32 reply_ms = AVDISP_REPLY_MS_DEFAULT;
	struct avdisp_config config = { };
	struct avdisp_remote *remote;
	const char *problem;
	int error;

	if (GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_LABEL) ||
	    GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_MODEL) ||
	    GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_TRANSPORT))
		return -EINVAL;
	problem = parse_config(info->attrs, &config);
	if (problem)
		return refuse(info, -EINVAL, problem);
	if (info->attrs[AVDISP_ATTR_REPLY_MS])
		reply_ms = nla_get_u32(info->attrs[AVDISP_ATTR_REPLY_MS]);
	if (reply_ms < AVDISP_REPLY_MS_MIN || reply_ms > AVDISP_REPLY_MS_MAX)
		return refuse(info, -EINVAL, "the reply time must be from 1 to 60 seconds");

	remote = avdisp_remote_find(config.label);
	if (remote && !may_use(remote, info, true))
		return refuse(info, -EBUSY, "another helper owns this display");
	if (!remote && avdisp_find_link(config.label, NULL))
		return refuse(info, -EEXIST, "a display on a UART has this label");

	if (remote && !avdisp_remote_matches(remote, &config)) {
		avdisp_remote_destroy(remote);
		remote = NULL;
	}
	remote = remote ?: avdisp_remote_create(&config, connector, ranges);
	if (IS_ERR(remote))
		return refuse(info, PTR_ERR(remote),
			      PTR_ERR(remote) == -ENOSPC ? "too many displays" : NULL);

	/* The helper must know the ID before the first operation. */
	error = avdisp_remote_set_ranges(remote, ranges) ?: answer_with_id(info, remote->display->id);
	if (error)
		avdisp_remote_set_owner(remote, 0);
	else
		avdisp_remote_adopt(remote, info->snd_portid, connector, reply_ms);
	return error;
}

static struct avdisp_remote *addressee(struct genl_info *info, bool or_ownerless)
{
	struct avdisp_remote *remote;

	if (GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_ID))
		return ERR_PTR(-EINVAL);

	remote = xa_load(&avdisp_remotes, nla_get_u32(info->attrs[AVDISP_ATTR_ID]));
	if (!remote)
		return ERR_PTR(refuse(info, -ENODEV, "no helper's display has this ID"));
	if (!may_use(remote, info, or_ownerless))
		return ERR_PTR(refuse(info, -EPERM, "this socket does not own the display"));
	return remote;
}

static int unregister_display(struct sk_buff *skb, struct genl_info *info)
{
	struct avdisp_remote *remote = addressee(info, true);

	if (IS_ERR(remote))
		return PTR_ERR(remote);
	avdisp_remote_destroy(remote);
	return 0;
}

static int take_reply(struct sk_buff *skb, struct genl_info *info)
{
	struct avdisp_remote *remote = addressee(info, false);
	struct nlattr **attrs = info->attrs;
	struct avdisp_reply reply = { };
	const char *problem;
	int chain_id;

	if (IS_ERR(remote))
		return PTR_ERR(remote);
	if (GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_SEQ) || GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_STATUS))
		return -EINVAL;

	reply.status = nla_get_u8(attrs[AVDISP_ATTR_STATUS]);
	reply.certain = nla_get_flag(attrs[AVDISP_ATTR_CERTAIN]);
	reply.text = string_or_empty(attrs[AVDISP_ATTR_TEXT]);
	if (attrs[AVDISP_ATTR_VALUE])
		reply.value = nla_get_u32(attrs[AVDISP_ATTR_VALUE]);
	if (attrs[AVDISP_ATTR_MAXIMUM])
		reply.maximum = nla_get_u16(attrs[AVDISP_ATTR_MAXIMUM]);
	if (!avdisp_text_is_clean(reply.text))
		return refuse(info, -EINVAL, "text must be UTF-8 without control characters");
	problem = parse_chain_id(attrs, remote->display->config.model, &chain_id);
	if (problem)
		return refuse(info, -EINVAL, problem);

	return avdisp_remote_reply(remote, nla_get_u32(attrs[AVDISP_ATTR_SEQ]), &reply, chain_id);
}

static int take_event(struct sk_buff *skb, struct genl_info *info)
{
	struct avdisp_remote *remote = addressee(info, false);

	if (IS_ERR(remote))
		return PTR_ERR(remote);
	if (GENL_REQ_ATTR_CHECK(info, AVDISP_ATTR_EVENT))
		return -EINVAL;

	avdisp_remote_event(remote, nla_get_u8(info->attrs[AVDISP_ATTR_EVENT]));
	return 0;
}

static bool list_one(struct sk_buff *skb, struct netlink_callback *cb,
		     const struct avdisp_remote *remote)
{
	void *header = genlmsg_put(skb, NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, &family,
				   NLM_F_MULTI, AVDISP_CMD_LIST);

	if (!header)
		return false;
	if (nla_put_u32(skb, AVDISP_ATTR_ID, remote->display->id) ||
	    nla_put_string(skb, AVDISP_ATTR_LABEL, remote->display->config.label) ||
	    (READ_ONCE(remote->owner) && nla_put_flag(skb, AVDISP_ATTR_OWNED))) {
		genlmsg_cancel(skb, header);
		return false;
	}
	genlmsg_end(skb, header);
	return true;
}

static int list_displays(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct avdisp_remote *remote;
	unsigned long id;

	down_read(&avdisp_remotes_lock);
	xa_for_each_start(&avdisp_remotes, id, remote, cb->args[0]) {
		if (!list_one(skb, cb, remote))
			break;
		cb->args[0] = id + 1;
	}
	up_read(&avdisp_remotes_lock);
	return skb->len;
}

int avdisp_netlink_send_operation(const struct avdisp_remote *remote, const struct avdisp_op *op)
{
	struct sk_buff *skb = genlmsg_new(SHORT_MESSAGE, GFP_KERNEL);
	void *header;

	if (!skb)
		return -ENOMEM;

	header = genlmsg_put(skb, 0, 0, &family, 0, AVDISP_CMD_OPERATION);
	if (!header || nla_put_u32(skb, AVDISP_ATTR_ID, remote->display->id) ||
	    nla_put_u32(skb, AVDISP_ATTR_SEQ, remote->seq) ||
	    nla_put_u8(skb, AVDISP_ATTR_VERB, op->verb) ||
	    nla_put_u16(skb, AVDISP_ATTR_TYPE, op->type) ||
	    (op->subtype && nla_put_u16(skb, AVDISP_ATTR_SUBTYPE, op->subtype)) ||
	    nla_put_u32(skb, AVDISP_ATTR_VALUE, op->value) ||
	    (op->slow && nla_put_flag(skb, AVDISP_ATTR_SLOW)) ||
	    (op->brief && nla_put_flag(skb, AVDISP_ATTR_BRIEF)) ||
	    (op->priority && nla_put_u8(skb, AVDISP_ATTR_PRIORITY, op->priority)) ||
	    (op->is_raw && nla_put(skb, AVDISP_ATTR_DATA, op->length, op->data))) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, header);
	return genlmsg_unicast(&init_net, skb, remote->owner);
}

static int lock_remotes(const avdisp_genl_ops *ops, struct sk_buff *skb, struct genl_info *info)
{
	if (ops->internal_flags & REGISTRATION)
		mutex_lock(&avdisp_registration_lock);
	else
		down_read(&avdisp_remotes_lock);
	return 0;
}

static void unlock_remotes(const avdisp_genl_ops *ops, struct sk_buff *skb, struct genl_info *info)
{
	if (ops->internal_flags & REGISTRATION)
		mutex_unlock(&avdisp_registration_lock);
	else
		up_read(&avdisp_remotes_lock);
}

#define COMMAND(command, handler, attrs, internal) \
	{ .cmd = command, .doit = handler, .flags = GENL_ADMIN_PERM, .internal_flags = internal, \
	  .policy = attrs, .maxattr = ARRAY_SIZE(attrs) - 1 }

static const struct genl_ops commands[] = {
	COMMAND(AVDISP_CMD_REGISTER, register_display, register_policy, REGISTRATION),
	COMMAND(AVDISP_CMD_UNREGISTER, unregister_display, unregister_policy, REGISTRATION),
	{ .cmd = AVDISP_CMD_LIST, .dumpit = list_displays, .flags = GENL_ADMIN_PERM },
	COMMAND(AVDISP_CMD_REPLY, take_reply, reply_policy, 0),
	COMMAND(AVDISP_CMD_EVENT, take_event, event_policy, 0),
};

static struct genl_family family __ro_after_init = {
	.name = AVDISP_GENL_NAME,
	.version = AVDISP_GENL_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.pre_doit = lock_remotes,
	.post_doit = unlock_remotes,
	.ops = commands,
	.n_ops = ARRAY_SIZE(commands),
};

static int socket_closed(struct notifier_block *block, unsigned long event, void *data)
{
	const struct netlink_notify *socket = data;
	struct avdisp_remote *remote;
	unsigned long id;

	if (event != NETLINK_URELEASE || socket->protocol != NETLINK_GENERIC ||
	    !net_eq(socket->net, &init_net))
		return NOTIFY_DONE;

	down_read(&avdisp_remotes_lock);
	xa_for_each(&avdisp_remotes, id, remote)
		if (READ_ONCE(remote->owner) == socket->portid)
			avdisp_remote_set_owner(remote, 0);
	up_read(&avdisp_remotes_lock);
	return NOTIFY_OK;
}

static struct notifier_block socket_notifier = { .notifier_call = socket_closed };

int __init avdisp_netlink_init(void)
{
	int error = netlink_register_notifier(&socket_notifier);

	if (error)
		return error;

	error = genl_register_family(&family);
	if (error)
		netlink_unregister_notifier(&socket_notifier);
	return error;
}

void avdisp_netlink_exit(void)
{
	struct avdisp_remote *remote;
	unsigned long id;

	genl_unregister_family(&family);
	netlink_unregister_notifier(&socket_notifier);

	mutex_lock(&avdisp_registration_lock);
	xa_for_each(&avdisp_remotes, id, remote)
		avdisp_remote_destroy(remote);
	mutex_unlock(&avdisp_registration_lock);
}

MODULE_ALIAS_GENL_FAMILY(AVDISP_GENL_NAME);
