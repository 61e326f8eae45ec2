/* What a click in a panel does, as plain data. Whoever is handed an action owns it. */
#pragma once

#include "analysis/net/net.h"

typedef enum {
    PL_ACTION_SET,     /* a setting of the lens, which is then shown again */
    PL_ACTION_REQUEST, /* the same, but forgotten on Cancel and when the net's meaning changes */
    PL_ACTION_EDIT,
    PL_ACTION_OPEN,
    PL_ACTION_SELECT,
    PL_ACTION_LENS,
    PL_ACTION_REPLAY,
    PL_ACTION_SAVE,
    PL_ACTION_COPY,
} PlActionKind;

/* The content of a file, which may depend on its extension. */
typedef GBytes *(*PlContentFunc)(gpointer data, const char *path, GError **error);

typedef struct PlAction {
    PlActionKind kind;
    char *key, *value;
    PlNet *net;
    GArray *ids; /* PlId */
    PlContentFunc content;
    gpointer data;
    GDestroyNotify free;
    struct PlAction *next; /* done after this one */
} PlAction;

void pl_action_free(PlAction *action);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlAction, pl_action_free)

/* A NULL value removes the setting. */
PlAction *pl_action_set(const char *key, const char *value);
PlAction *pl_action_set_number(const char *key, double value);

/* Asks for work that is too long to start unasked; see pl_lens_requested(). */
PlAction *pl_action_request(const char *key);

/* Commits `edited`, a changed copy of the lens's net, as an undo step named `label`. */
PlAction *pl_action_edit(const char *label, const PlNet *edited);

/* Opens a net as a document of its own. */
PlAction *pl_action_open(const PlNet *net);

/* Selects the elements and brings them into view. */
PlAction *pl_action_select(const PlId *ids, guint count);

/* Switches lens. Settings and requests that follow it go to the new lens. */
PlAction *pl_action_lens(const char *id);

/* Fires these instances (see origins.h) of these transitions in the token game. The instances are its `data`.
 */
PlAction *pl_action_replay(const PlId *transitions, const guint32 *instances, guint count);

/* Asks where to save, suggesting `name`, and writes the content there. `data` may point into the
 * system: the action lives no longer than the view that gave it. */
PlAction *pl_action_save(const char *name, PlContentFunc content, gpointer data, GDestroyNotify free);

/* Puts the content, which is text and gets no path, on the clipboard. It is made on the main thread. */
PlAction *pl_action_copy(PlContentFunc content, gpointer data, GDestroyNotify free);

/* `first`, followed by `second`. */
PlAction *pl_action_then(PlAction *first, PlAction *second);

/* A copy, or NULL for NULL, that shares `data` and so must not outlive the view. */
PlAction *pl_action_borrow(const PlAction *action);
