/* convert: writes a net in another format. */
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "analysis/formats/layout/layout.h"
#include "analysis/net/colours.h"
#include "analysis/system/unfolding/unfolding.h"
#include "app/cli/commands/commands.h"

static gboolean is_same_file(const char *first, const char *second)
{
    GStatBuf a, b;
    return g_stat(first, &a) == 0 && g_stat(second, &b) == 0 && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static gboolean check_output(const PlCall *call, GError **error)
{
    PlFormat format = pl_format_of_path(call->output);
    if (format == PL_FORMAT_UNKNOWN)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("the name %s gives no format; end it in .pnml, .PNPRO or .net"), call->output);
    if (is_same_file(call->path, call->output) && !(call->import->native && format == PL_FORMAT_NATIVE))
        return pl_fail(error, PL_ERROR_USAGE,
                       _("converting would overwrite this %s file; give the output another name"),
                       call->import->format);
    return TRUE;
}

static void write_json(const PlCall *call, gboolean laid_out, const GPtrArray *warnings)
{
    pl_json_boolean(call->json, "laid_out", laid_out);
    pl_json_strings(call->json, "warnings", (const char *const *)warnings->pdata, warnings->len);
}

/* The copies of an unfolded net stand side by side as drawn, unless a fresh layout is asked for. */
static PlNet *arranged(const PlCall *call, GPtrArray *warnings, GError **error)
{
    const gboolean afresh = pl_call_option(call, "layout") != NULL;
    g_autoptr(PlNet) drawn = call->import->needs_layout && !afresh
                                 ? pl_layout(call->net, NULL, 0, call->job, warnings, error)
                                 : pl_net_ref(call->net);
    if (!drawn)
        return NULL;
    g_autoptr(PlNet) net = pl_call_option(call, "unfold") && pl_net_is_coloured(drawn)
                               ? pl_net_unfold(drawn, error)
                               : pl_net_ref(drawn);
    return net && afresh ? pl_layout(net, NULL, 0, call->job, warnings, error) : g_steal_pointer(&net);
}

static gboolean run(const PlCall *call, GError **error)
{
    if (!check_output(call, error))
        return FALSE;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const gboolean lay_out = call->import->needs_layout || pl_call_option(call, "layout");
    g_autoptr(PlNet) net = arranged(call, warnings, error);
    if (!net || !pl_write_file(net, call->output, warnings, error))
        return FALSE;
    for (guint i = 0; i < warnings->len; i++)
        pl_call_warn(call, "%s", (const char *)warnings->pdata[i]);
    if (call->json)
        write_json(call, lay_out, warnings);
    return TRUE;
}

const PlCommand pl_command_convert = {
    .name = "convert",
    .summary = N_("Write the net as .pnml, .PNPRO or .net with .def"),
    .second_operand = "OUT",
    .options = (const PlOption[]){{"layout", 0, NULL, N_("Lay the net out afresh, even if it has positions")},
                                  {"unfold", 0, NULL,
                                   N_("Write a coloured net as a plain one, with a node for each colour")},
                                  {0}},
    .accepts_unfinished = TRUE,
    .run = run,
};
