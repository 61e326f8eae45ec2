/* Repeat: the edits that make N copies of a part of the net, by writing the colours that net/copies.h reads.
 * A node left outside is shared, and has its arcs with every copy. One that fails may have changed the net in
 * part. */
#pragma once

#include "analysis/net/copies.h"
#include "analysis/net/edit.h"

/* Repeats the nodes among `ids`. `count` is a number, an expression of parameters, or "N = 5", which also
 * gives N that value. Where some of the nodes are repeated already, the others join them, and their whole
 * part takes the count. Otherwise the nodes join a part of the same count, if there is one. What a repeated
 * transition read of a repeated place, it reads of its own copy. */
gboolean pl_repeat(PlNet *net, const PlId *ids, guint n_ids, const char *count, GError **error);

/* The count to offer for these nodes: that of their part or of the last part, or else a new parameter. */
char *pl_repeat_suggestion(const PlNet *net, const PlId *ids, guint n_ids);

/* Leaves one shared node of each repeated node among `ids`. A part with no node left loses its class. */
gboolean pl_unrepeat(PlNet *net, const PlId *ids, guint n_ids, GError **error);

/* Sends the arcs among `ids` to other copies of their places. Fails when none is at a repeated place. */
gboolean pl_repeat_send(PlNet *net, const PlId *ids, guint n_ids, PlCopyTarget target, GError **error);

/* Puts a repeated place's tokens in PL_COPY_ALL or PL_COPY_FIRST; an empty place gets one. */
void pl_repeat_mark(PlNet *net, PlId place, PlCopyTarget target);

/* Colours what has just been drawn, which has the ids from `first_new` on. A new place joins the part of its
 * transition, and a transition with no older arc joins that of its place. */
void pl_repeat_adopt(PlNet *net, PlId first_new);

/* After an edit of a net that had the copies `before`: its repeated transitions stay repeated, whatever arcs
 * they have lost. */
void pl_repeat_keep(PlNet *net, const PlCopies *before);

/* Suits the function of an arc to its ends, one of which has been moved. `old` is the arc as it was. */
void pl_repeat_refit(PlNet *net, const PlCopies *before, const PlArc *old);

/* Adds a class of `count` colours and a variable over it, under fresh names. Returns the class. */
PlId pl_add_class(PlNet *net, gboolean of_copies, const char *count);

/* Gives a place a domain, or none for "", unchecked. Its arcs that had the usual function get that of the new
 * domain: a variable of each class. */
void pl_put_domain(PlNet *net, PlId place, const char *domain);

/* An attribute as the editor shows it: without the tuple or the guard that Repeat wrote. `copies` are the
 * net's. */
char *pl_shown_attribute(const PlNet *net, const PlCopies *copies, PlId id, PlAttribute attribute);

/* The reverse: the whole text that an attribute takes when this is typed in its place. */
char *pl_spelled_attribute(const PlNet *net, const PlCopies *copies, PlId id, PlAttribute attribute,
                           const char *typed);
