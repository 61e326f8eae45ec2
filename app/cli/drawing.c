#include "app/cli/drawing.h"

const char *pl_call_output(const PlCall *call, const char *example, GError **error)
{
    const char *path = pl_call_option(call, "output");
    if (!path)
        pl_fail(error, PL_ERROR_USAGE, "no output file is named; add one, as in -o %s", example);
    return path;
}

PlNet *pl_call_drawn_net(const PlCall *call, GError **error)
{
    (void)error;
    return pl_net_ref(call->net);
}

const PlLens *pl_call_lens(const char *id, GError **error)
{
    const PlLens *lens = pl_lens_find(id);
    if (lens)
        return lens;
    g_autoptr(GString) known = g_string_new(NULL);
    for (guint i = 0; pl_lens_at(i); i++)
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", pl_lens_at(i)->id);
    pl_fail(error, PL_ERROR_USAGE, "there is no lens “%s”; choose one of %s", id, known->str);
    return NULL;
}
