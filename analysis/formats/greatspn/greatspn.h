/* Writes GreatSPN's two formats, from one restatement of the net in GreatSPN's terms. */
#pragma once

#include "analysis/formats/constants.h"
#include "analysis/formats/formats.h"
#include "analysis/formats/notices.h"

/* A net of the same behaviour with plain names, expressions in the format's spelling, rates for mean times,
 * inhibitor arcs for capacities, priorities from 1 and no parallel arcs. */
typedef struct {
    PlNet *net;
    PlFormat format;      /* PL_FORMAT_PNPRO or PL_FORMAT_NETDEF */
    GHashTable *integers; /* the names of the parameters to declare as integers */
    PlNotices *notices;
} PlGreatspn;

/* Fails with PL_ERROR_INVALID on an expression that is wrong. */
PlGreatspn *pl_greatspn_new(const PlNet *net, PlFormat format, GError **error);
void pl_greatspn_free(PlGreatspn *restated);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlGreatspn, pl_greatspn_free)

/* The last step of pl_greatspn_new(): the names and expressions. */
gboolean pl_greatspn_restate_text(PlGreatspn *restated, const PlNet *original, GError **error);

/* A name that GreatSPN accepts for an element of this kind: a letter, then letters, digits and underscores.
 */
char *pl_greatspn_plain_name(const char *name, PlKind kind);

#define PL_WARNING_RENAMED _("names that GreatSPN does not accept are changed")

/* A project with the net and a page for its measures. */
GBytes *pl_write_pnpro(const PlGreatspn *restated);

/* Fails with PL_ERROR_INVALID where the format needs a number and the net has none. */
gboolean pl_write_netdef(const PlGreatspn *restated, GBytes **net_file, GBytes **def_file, GError **error);
