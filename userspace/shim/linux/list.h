/* SPDX-License-Identifier: GPL-2.0-only */
/* What the portable code uses of the kernel's <linux/list.h>. */
#ifndef AVDISP_SHIM_LIST_H
#define AVDISP_SHIM_LIST_H

#pragma GCC system_header

#include <linux/types.h>

#define container_of(pointer, type, member) \
	((type *)((char *)(pointer) - offsetof(type, member)))

struct list_head {
	struct list_head *next;
	struct list_head *prev;
};

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	head->next = head;
	head->prev = head;
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

static inline void list_add(struct list_head *node, struct list_head *head)
{
	node->prev = head;
	node->next = head->next;
	node->next->prev = node;
	head->next = node;
}

static inline void list_add_tail(struct list_head *node, struct list_head *head)
{
	list_add(node, head->prev);
}

static inline void list_del(struct list_head *node)
{
	/* NOLINTNEXTLINE(clang-analyzer-*): it cannot see that the first node's prev is the head */
	node->prev->next = node->next;
	node->next->prev = node->prev;
	node->next = NULL;
	node->prev = NULL;
}

#define list_entry(node, type, member)		container_of(node, type, member)
#define list_first_entry(head, type, member)	list_entry((head)->next, type, member)
#define list_first_entry_or_null(head, type, member) \
	(list_empty(head) ? NULL : list_first_entry(head, type, member))

/* Both walk bare nodes, so that the head is never cast to an entry. */
#define list_for_each_entry(pos, head, member) \
	for (struct list_head *pos##_at = (head)->next; \
	     pos##_at != (head) && (pos = list_entry(pos##_at, typeof(*pos), member), true); \
	     pos##_at = pos##_at->next)

#define list_for_each_entry_safe(pos, spare, head, member) \
	for (struct list_head *pos##_at = (head)->next, *pos##_next = pos##_at->next; \
	     pos##_at != (head) && (pos = list_entry(pos##_at, typeof(*pos), member), \
				    spare = pos, (void)spare, true); \
	     pos##_at = pos##_next, pos##_next = pos##_at->next)

#endif /* AVDISP_SHIM_LIST_H */
