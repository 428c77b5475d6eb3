/* SPDX-License-Identifier: GPL-2.0-only */
/* Facts about displays that outlast a run, in the user's cache. Any failure means "not known". */
#ifndef AVDISP_LINK_CACHE_H
#define AVDISP_LINK_CACHE_H

#include "link/link.h"

/* @fact is a word that is fit for a file's name. Both need @settings->use_cache. */
bool cache_has(const struct link_settings *settings, const char *fact);
void cache_set(const struct link_settings *settings, const char *fact, bool is_true);

#endif /* AVDISP_LINK_CACHE_H */
