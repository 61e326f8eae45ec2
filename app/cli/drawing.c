#include "app/cli/drawing.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/formats/layout/layout.h"
#include "analysis/net/aim.h"

const char *pl_call_output(const PlCall *call, const char *example, GError **error)
{
    const char *path = pl_call_option(call, "output");
    if (!path)
        pl_fail(error, PL_ERROR_USAGE, _("no output file is named; add one, as in -o %s"), example);
    return path;
}

PlNet *pl_call_drawn_net(const PlCall *call, GError **error)
{
    if (!call->import->needs_layout)
        return pl_net_ref(call->net);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    PlNet *net = pl_layout(call->net, NULL, 0, call->job, warnings, error);
    for (guint i = 0; i < warnings->len; i++)
        pl_call_warn(call, "%s", (const char *)warnings->pdata[i]);
    return net;
}

const PlLens *pl_call_lens(const char *id, GError **error)
{
    const PlLens *lens = pl_lens_find(id);
    if (lens)
        return lens;
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; pl_lens_at(i); i++)
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", pl_lens_at(i)->id);
    pl_fail(error, PL_ERROR_USAGE, _("there is no lens “%s”; choose one of %s"), id, known->str);
    return NULL;
}

GHashTable *pl_call_settings(const PlCall *call, GError **error)
{
    g_autoptr(GHashTable) settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (const char *const *option = pl_call_options(call, "option"); option && *option; option++) {
        const char *equals = strchr(*option, '=');
        if (!equals || equals == *option || !g_utf8_validate(*option, -1, NULL)) {
            pl_fail(error, PL_ERROR_USAGE, _("--option takes KEY=VALUE, not “%s”"), *option);
            return NULL;
        }
        g_hash_table_insert(settings, g_strndup(*option, (gsize)(equals - *option)), g_strdup(equals + 1));
    }
    return g_steal_pointer(&settings);
}

PlLensCall pl_call_for_lens(const PlCall *call, const PlNet *net, GHashTable *settings)
{
    return (PlLensCall){
        .net = net,
        .system = call->system,
        .reference = call->reference,
        .as_cycle_time = pl_call_option(call, "cycle-time") != NULL,
        .settings = settings,
        .job = call->job,
    };
}

gboolean pl_call_aim_lens(const PlCall *call, PlLensCall *lens_call, GError **error)
{
    const char *more = pl_call_option(call, "maximise"), *less = pl_call_option(call, "minimise"),
               *either = pl_call_option(call, "measure");
    if ((more != NULL) + (less != NULL) + (either != NULL) > 1)
        return pl_fail(error, PL_ERROR_USAGE, _("give only one of --measure, --maximise and --minimise"));
    const char *aim = more ? more : less ? less : either;
    if (!aim) {
        if (!pl_call_option(call, "transition") && !lens_call->as_cycle_time)
            pl_lens_follow_net_aim(lens_call);
        return TRUE;
    }
    const PlDefinition *saved = pl_net_measure_named(call->net, aim);
    const PlNode *node = saved ? NULL : pl_net_find_node(call->net, aim);
    lens_call->minimise = less || (either && saved && saved->less_is_better);
    if (node && pl_instances(call->system, PL_TRANSITION, node->element.id).n > 0) {
        lens_call->reference = pl_first_instance(call->system, PL_TRANSITION, node->element.id);
        return TRUE;
    }
    lens_call->measure = aim;
    const PlQuantity quantity = pl_lens_aim(lens_call);
    g_auto(PlCompiledQuantity) compiled = {0};
    return pl_quantity_compile(&quantity, call->net, call->system, &compiled, error);
}
