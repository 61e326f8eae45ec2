#include "ui/view/action.h"

#include "analysis/base/text.h"

void pl_action_free(PlAction *action)
{
    while (action) {
        g_autofree PlAction *spent = action;
        g_free(spent->key);
        g_free(spent->value);
        g_clear_pointer(&spent->net, pl_net_unref);
        g_clear_pointer(&spent->ids, g_array_unref);
        if (spent->free)
            spent->free(spent->data);
        action = spent->next;
    }
}

static PlAction *action_new(PlActionKind kind, const char *key, const char *value)
{
    PlAction *action = g_new0(PlAction, 1);
    action->kind = kind;
    action->key = g_strdup(key);
    action->value = g_strdup(value);
    return action;
}

static PlAction *with_net(PlAction *action, const PlNet *net)
{
    action->net = pl_net_ref(net);
    return action;
}

static PlAction *with_ids(PlAction *action, const PlId *ids, guint count)
{
    action->ids = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(PlId)), ids, count);
    return action;
}

PlAction *pl_action_set(const char *key, const char *value)
{
    return action_new(PL_ACTION_SET, key, value);
}

PlAction *pl_action_set_number(const char *key, double value)
{
    return pl_action_set(key, pl_number_exact(value).text);
}

PlAction *pl_action_request(const char *key)
{
    return action_new(PL_ACTION_REQUEST, key, "1");
}

PlAction *pl_action_edit(const char *label, const PlNet *edited)
{
    return with_net(action_new(PL_ACTION_EDIT, label, NULL), edited);
}

PlAction *pl_action_open(const PlNet *net)
{
    return with_net(action_new(PL_ACTION_OPEN, NULL, NULL), net);
}

PlAction *pl_action_select(const PlId *ids, guint count)
{
    return with_ids(action_new(PL_ACTION_SELECT, NULL, NULL), ids, count);
}

PlAction *pl_action_lens(const char *id)
{
    return action_new(PL_ACTION_LENS, id, NULL);
}

PlAction *pl_action_replay(const PlId *transitions, const guint32 *instances, guint count)
{
    PlAction *action = with_ids(action_new(PL_ACTION_REPLAY, NULL, NULL), transitions, count);
    action->data = g_memdup2(instances, count * sizeof *instances);
    action->free = g_free;
    return action;
}

PlAction *pl_action_save(const char *name, PlContentFunc content, gpointer data, GDestroyNotify free)
{
    PlAction *action = action_new(PL_ACTION_SAVE, name, NULL);
    action->content = content;
    action->data = data;
    action->free = free;
    return action;
}

PlAction *pl_action_copy(PlContentFunc content, gpointer data, GDestroyNotify free)
{
    PlAction *action = pl_action_save(NULL, content, data, free);
    action->kind = PL_ACTION_COPY;
    return action;
}

PlAction *pl_action_then(PlAction *first, PlAction *second)
{
    PlAction **end = &first;
    while (*end)
        end = &(*end)->next;
    *end = second;
    return first;
}

PlAction *pl_action_borrow(const PlAction *action)
{
    if (!action)
        return NULL;
    PlAction *copy = action_new(action->kind, action->key, action->value);
    copy->net = action->net ? pl_net_ref(action->net) : NULL;
    copy->ids = action->ids ? g_array_ref(action->ids) : NULL;
    copy->content = action->content;
    copy->data = action->data;
    copy->next = pl_action_borrow(action->next);
    return copy;
}
