/* report: the net, its classes, bounds and results as one PDF. */
#include "ui/teaching/report.h"

#include <glib/gi18n.h>

#include "app/cli/commands/commands.h"
#include "app/cli/drawing.h"
#include "ui/draw/export/export.h"

static gboolean run(const PlCall *call, GError **error)
{
    const char *path = pl_call_output(call, "report.pdf", error);
    PlFigureFormat format;
    if (!path)
        return FALSE;
    if (!pl_figure_format(path, &format, NULL) || format != PL_FIGURE_PDF)
        return pl_fail(error, PL_ERROR_USAGE, _("a report is a PDF; end its name with .pdf"));

    const char *const *ids = pl_call_options(call, "lens");
    guint count = 0;
    while (ids && ids[count])
        count++;
    g_autofree const PlLens **lenses = ids ? g_new0(const PlLens *, count + 1) : NULL;
    for (guint i = 0; i < count; i++) {
        lenses[i] = pl_call_lens(ids[i], error);
        if (!lenses[i])
            return FALSE;
    }

    g_autoptr(GHashTable) settings = pl_call_settings(call, error);
    g_autoptr(PlNet) net = settings ? pl_call_drawn_net(call, error) : NULL;
    if (!net)
        return FALSE;
    PlLensCall lens_call = pl_call_for_lens(call, net, settings);
    if (!pl_call_aim_lens(call, &lens_call, error))
        return FALSE;
    g_autoptr(GBytes) pdf = pl_report(&lens_call, call->path, lenses, error);
    if (!pdf || !pl_export_write(pdf, path, error))
        return FALSE;
    if (call->json)
        pl_json_string(call->json, "output", path);
    return TRUE;
}

const PlCommand pl_command_report = {
    .name = "report",
    .summary = N_("Write a PDF with the net, its classes, bounds and results"),
    .options =
        (const PlOption[]){
            {"output", 'o', "FILE", N_("The report, a .pdf")},
            {"lens", 0, "NAME", N_("A section to have instead of the usual ones; may be repeated")},
            {"option", 0, "KEY=VALUE", N_("A setting of the lenses; may be repeated")},
            {"measure", 0, "M", N_("Aim the lenses at a measure or a formula")},
            {"maximise", 0, "M", N_("The same, where more is better; M may also be a transition")},
            {"minimise", 0, "M", N_("The same, where less is better")},
            {"cycle-time", 0, NULL, N_("Show cycle times instead of throughputs")},
            {0},
        },
    .run = run,
};
