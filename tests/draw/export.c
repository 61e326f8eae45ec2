/* Figures in each format, of ordinary and of awkward nets. */
#include "ui/draw/export/export.h"

#include <string.h>

#include "analysis/base/text.h"
#include "tests/support/nets.h"
#include "ui/draw/export/tex.h"

static char *export_text(const PlNet *net, const PlOverlay *overlay, PlFigureFormat format)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = pl_export_figure(net, overlay, NULL, pl_theme(FALSE), format, &error);
    g_assert_no_error(error);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void assert_every_format(const PlNet *net, const PlOverlay *overlay)
{
    static const char *const starts[] = {[PL_FIGURE_SVG] = "<?xml",
                                         [PL_FIGURE_PDF] = "%PDF",
                                         [PL_FIGURE_PNG] = "\x89PNG",
                                         [PL_FIGURE_TIKZ] = "% "};
    for (PlFigureFormat format = PL_FIGURE_SVG; format <= PL_FIGURE_TIKZ; format++) {
        g_autofree char *text = export_text(net, overlay, format);
        g_assert_true(g_str_has_prefix(text, starts[format]));
        g_assert_false(format == PL_FIGURE_TIKZ && (strstr(text, "nan") || strstr(text, "inf")));
    }
}

static void test_empty_net(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    assert_every_format(net, NULL);
    pl_overlay_ghost(overlay, PL_ROLE_SECOND, "alone", 0);
    for (PlSwatch swatch = PL_SWATCH_BAND; swatch <= PL_SWATCH_GHOST; swatch++)
        pl_overlay_legend(overlay, swatch, PL_ROLE_FOCUS, "An entry");
    assert_every_format(net, overlay);
}

static void test_everything_at_one_point(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: 2*p !q -> p q; u: q -> p, imm 2;");
    g_autoptr(PlOverlay) overlay = pl_overlay_new();
    PlId ids[4];
    for (guint i = 0; i < 4; i++) {
        ids[i] = pl_net_node_at(net, i)->element.id;
        pl_net_edit_node(net, ids[i])->at = (PlPoint){0, 0};
    }
    pl_arc_set_bends(pl_net_edit_arc(net, pl_net_arc_at(net, 0)->element.id), (PlPoint[]){{0, 0}, {0, 0}}, 2);
    pl_overlay_band(overlay, PL_ROLE_FOCUS, ids, 4);
    pl_overlay_band(overlay, PL_ROLE_SECOND, ids, 4);
    pl_overlay_region(overlay, PL_ROLE_SERIES, "All", ids, 4);
    pl_overlay_cut(overlay, ids, 2);
    assert_every_format(net, overlay);
}

static void test_distant_nodes(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> p;");
    pl_net_edit_node(net, pl_net_place_at(net, 0)->element.id)->at.x = 1e7;
    g_autofree char *png = export_text(net, NULL, PL_FIGURE_PNG);
    g_autofree char *pdf = export_text(net, NULL, PL_FIGURE_PDF);
    g_assert_true(g_str_has_prefix(png, "\x89PNG") && g_str_has_prefix(pdf, "%PDF"));
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_export_figure(net, NULL, NULL, pl_theme(FALSE), PL_FIGURE_TIKZ, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_LIMIT);
}

static void test_tikz_has_named_nodes(void)
{
    g_autoptr(PlNet) net = pl_test_example("finite-queue");
    g_autofree char *text = export_text(net, NULL, PL_FIGURE_TIKZ);
    g_assert_nonnull(strstr(text, "\\node[place] (queue) at "));
    g_assert_nonnull(strstr(text, "\\node[deterministic] (serve) at "));
    g_assert_nonnull(strstr(text, "\\draw[arc] (busy) -- (serve.180);"));
    g_assert_nonnull(strstr(text, "\\draw[inhibitor] (queue) -- "));
    g_assert_true(g_str_has_suffix(text, "\\end{document}\n"));
}

static void test_names_stay_text_in_tex(void)
{
    static const char *const cases[][2] = {
        {"p12", "$p_{12}$"},
        {"t_in", "\\textit{t}\\textsubscript{in}"},
        {"\\input{x}", "\\textit{\\textbackslash{}input\\{x\\}}"},
        {"5% #&^^", "\\textit{5\\% \\#\\&\\^{}\\^{}}"},
        {"señal λ<中", "\\textit{se\\~{n}al $\\lambda$$<$[U+4E2D]}"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) source = g_string_new(NULL);
        pl_tex_name(source, cases[i][0]);
        g_assert_cmpstr(source->str, ==, cases[i][1]);

        g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> p;");
        pl_set_text(&pl_net_edit_node(net, pl_net_place_at(net, 0)->element.id)->name, cases[i][0]);
        pl_net_add_note(net, cases[i][0], (PlPoint){0, 100});
        g_autofree char *text = export_text(net, NULL, PL_FIGURE_TIKZ);
        g_assert_true(g_str_is_ascii(text));
        g_assert_null(strstr(text, "\\input"));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/empty-net", test_empty_net);
    g_test_add_func("/export/everything-at-one-point", test_everything_at_one_point);
    g_test_add_func("/export/distant-nodes", test_distant_nodes);
    g_test_add_func("/export/tikz-has-named-nodes", test_tikz_has_named_nodes);
    g_test_add_func("/export/names-stay-text-in-tex", test_names_stay_text_in_tex);
    return g_test_run();
}
