/* render: the net as a figure, with a lens drawn over it. */
#include <glib/gi18n.h>

#include "app/cli/commands/commands.h"
#include "app/cli/drawing.h"
#include "app/cli/output.h"
#include "ui/draw/export/export.h"
#include "ui/lenses/batch.h"
#include "ui/view/first-steps.h"

static GArray *read_selection(const PlCall *call, GError **error)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (const char *const *name = pl_call_options(call, "select"); name && *name; name++) {
        const PlNode *node = pl_net_find_node(call->net, *name);
        if (!node) {
            pl_fail(error, PL_ERROR_USAGE, _("the net has no node named “%s”"), *name);
            return NULL;
        }
        g_array_append_val(ids, node->element.id);
    }
    pl_ids_sort(ids);
    return g_steal_pointer(&ids);
}

static PlView *run_lens(const PlCall *call, const PlLens *lens, const PlNet *net, GError **error)
{
    g_autoptr(GHashTable) settings = pl_call_settings(call, error);
    g_autoptr(GArray) selection = settings ? read_selection(call, error) : NULL;
    if (!selection)
        return NULL;
    if (!call->system) {
        g_propagate_error(error, g_error_copy(call->unfinished));
        return NULL;
    }
    PlLensCall lens_call = pl_call_for_lens(call, net, settings);
    lens_call.selection = (const PlId *)(gconstpointer)selection->data;
    lens_call.n_selected = selection->len;
    return pl_call_aim_lens(call, &lens_call, error) ? pl_lens_run_batch(lens, &lens_call, error) : NULL;
}

/* A lens that does not apply still has a picture, with the cause lit, so its error is only a warning. */
static void print_panel(const PlCall *call, const PlView *view)
{
    g_autofree char *text = pl_view_to_text(view);
    for (guint i = 0; i < view->blocks->len; i++) {
        const PlBlock *block = view->blocks->pdata[i];
        if (block->kind == PL_BLOCK_TEXT &&
            (block->style == PL_TEXT_WARNING || block->style == PL_TEXT_FAULT))
            pl_call_warn(call, "%s", block->text);
    }
    if (call->json)
        pl_json_string(call->json, "panel", text);
    else if (pl_call_option(call, "panel"))
        pl_print("%s", text);
}

static gboolean check_lens_options(const PlCall *call, GError **error)
{
    static const char *const needing_lens[] = {"option",  "select",   "cycle-time", "panel",
                                               "measure", "maximise", "minimise"};
    for (gsize i = 0; i < G_N_ELEMENTS(needing_lens); i++)
        if (pl_call_option(call, needing_lens[i]) && !pl_call_option(call, "lens"))
            return pl_fail(error, PL_ERROR_USAGE, _("--%s is for a lens; add --lens NAME"), needing_lens[i]);
    return TRUE;
}

static gboolean read_lettering(const PlCall *call, PlLettering *lettering, GError **error)
{
    const char *size = pl_call_option(call, "label-size");
    *lettering = (PlLettering){.hides_rates = pl_call_option(call, "no-rates") != NULL,
                               .hides_notes = pl_call_option(call, "no-notes") != NULL};
    return !size || pl_label_size_parse(size, &lettering->scale) ||
           pl_fail(error, PL_ERROR_USAGE,
                   _("--label-size takes normal, large, largest or a factor from %g to %g, not “%s”"),
                   PL_MIN_LABEL_SCALE, PL_MAX_LABEL_SCALE, size);
}

static gboolean run(const PlCall *call, GError **error)
{
    const char *path = pl_call_output(call, "net.svg", error), *lens_id = pl_call_option(call, "lens");

    PlFigureFormat format;
    PlLettering lettering;
    if (!path || !pl_figure_format(path, &format, error) || !check_lens_options(call, error) ||
        !read_lettering(call, &lettering, error))
        return FALSE;
    const PlLens *lens = lens_id ? pl_call_lens(lens_id, error) : NULL;
    if (lens_id && !lens)
        return FALSE;

    g_autoptr(PlNet) net = pl_call_drawn_net(call, error);
    g_autoptr(PlView) view = net && lens ? run_lens(call, lens, net, error) : NULL;
    if (!net || (lens && !view))
        return FALSE;
    g_autoptr(GArray) infinite_servers = pl_infinite_servers_that_matter(call->system, call->job);
    lettering.infinite_servers = infinite_servers;
    const gboolean dark = pl_call_option(call, "dark") != NULL;
    if (!pl_export_file(net, view ? view->overlay : NULL, &lettering,
                        pl_call_option(call, "greyscale") ? pl_theme_grey(dark) : pl_theme(dark), path,
                        error))
        return FALSE;
    if (call->json)
        pl_json_string(call->json, "output", path);
    if (view)
        print_panel(call, view);
    return TRUE;
}

const PlCommand pl_command_render = {
    .name = "render",
    .summary = N_("Draw the net, with a lens if you like, as SVG, PDF, PNG or TikZ"),
    .options =
        (const PlOption[]){
            {"output", 'o', "FILE", N_("The figure: .svg, .pdf, .png or .tex")},
            {"lens", 0, "NAME", N_("The lens to draw over the net, such as slowest")},
            {"option", 0, "KEY=VALUE", N_("A setting of the lens; may be repeated")},
            {"select", 0, "NODE", N_("A node that the lens takes as selected; may be repeated")},
            {"measure", 0, "M", N_("Aim the lenses at a measure or a formula")},
            {"maximise", 0, "M", N_("The same, where more is better; M may also be a transition")},
            {"minimise", 0, "M", N_("The same, where less is better")},
            {"cycle-time", 0, NULL, N_("Show cycle times instead of throughputs")},
            {"panel", 0, NULL, N_("Print what the lens's panel says")},
            {"no-notes", 0, NULL, N_("Leave out the net's notes")},
            {"no-rates", 0, NULL, N_("Leave out rates, servers and guards")},
            {"label-size", 0, "SIZE", N_("normal, large, largest or a factor")},
            {"greyscale", 0, NULL, N_("Draw in greys, for print")},
            {"dark", 0, NULL, N_("Draw light on dark")},
            {0},
        },
    .accepts_unfinished = TRUE,
    .run = run,
};
