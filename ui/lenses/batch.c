#include "ui/lenses/batch.h"

gboolean pl_view_marks_net(const PlView *view)
{
    const PlOverlay *overlay = view->overlay;
    return overlay->bands->len + overlay->regions->len + overlay->badges->len + overlay->rings->len +
               overlay->shades->len + overlay->flows->len + overlay->marking->len + overlay->cut->len +
               overlay->ghosts->len >
           0;
}

/* The first request of a view that holds no result, or NULL. */
static const PlAction *awaited_request(const PlView *view)
{
    const PlAction *request = NULL;
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        if (block->kind == PL_BLOCK_FIGURE || block->kind == PL_BLOCK_PICTURE)
            return NULL;
        if (!request && block->kind == PL_BLOCK_BUTTON && block->action &&
            block->action->kind == PL_ACTION_REQUEST)
            request = block->action;
    }
    return pl_view_marks_net(view) ? NULL : request;
}

static void copy_setting(gpointer key, gpointer value, gpointer settings)
{
    g_hash_table_insert(settings, g_strdup(key), g_strdup(value));
}

GHashTable *pl_settings_with(GHashTable *settings, const char *key, const char *value)
{
    GHashTable *copy = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (settings)
        g_hash_table_foreach(settings, copy_setting, copy);
    g_hash_table_insert(copy, g_strdup(key), g_strdup(value));
    return copy;
}

PlView *pl_lens_run_batch(const PlLens *lens, const PlLensCall *call, GError **error)
{
    PlLensCall asked = *call;
    asked.unattended = TRUE;
    g_autoptr(PlView) first = pl_lens_run(lens, &asked);
    const PlAction *request = first ? awaited_request(first) : NULL;
    g_autoptr(GHashTable) settings =
        request ? pl_settings_with(call->settings, request->key, request->value) : NULL;
    asked.settings = settings;

    PlView *view = request ? pl_lens_run(lens, &asked) : g_steal_pointer(&first);
    if (!view)
        pl_job_continues(call->job, error);
    return view;
}
