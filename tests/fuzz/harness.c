#include "tests/fuzz/harness.h"

#include "analysis/formats/colours/project.h"
#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/reader.h"
#include "analysis/net/colours.h"
#include "analysis/system/system.h"

PlImport *pl_fuzz_read_netdef(char *net_text, char *def_text, GError **error)
{
    g_auto(PlReader) reader;
    pl_reader_init(&reader, NULL);
    return pl_reader_finish(&reader, pl_read_netdef(&reader, net_text, def_text, error), error);
}

static void check_native(const PlNet *net)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) saved = pl_write_native(net);
    g_autoptr(PlImport) reopened = pl_read_bytes(saved, NULL, &error);
    g_assert_no_error(error);
    g_autoptr(GBytes) again = pl_write_native(reopened->net);
    g_assert_true(g_bytes_equal(saved, again));
}

static char *text_of(GBytes *bytes)
{
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

/* What is written of a net that compiles must be readable. */
static void check_pnpro(const PlNet *net, gboolean compiles)
{
    g_autoptr(PlGreatspn) restated = pl_net_is_coloured(net) ? pl_greatspn_new_coloured(net, NULL)
                                                             : pl_greatspn_new(net, PL_FORMAT_PNPRO, NULL);
    if (!restated)
        return;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) project = pl_write_pnpro(restated);
    pl_import_free(pl_read_bytes(project, NULL, compiles ? &error : NULL));
    g_assert_no_error(error);
}

static void check_netdef(const PlNet *net, gboolean compiles)
{
    g_autoptr(PlGreatspn) restated = pl_greatspn_new(net, PL_FORMAT_NETDEF, NULL);
    g_autoptr(GBytes) net_file = NULL;
    g_autoptr(GBytes) def_file = NULL;
    if (!restated || !pl_write_netdef(restated, &net_file, &def_file, NULL))
        return;
    g_autoptr(GError) error = NULL;
    g_autofree char *net_text = text_of(net_file);
    g_autofree char *def_text = text_of(def_file);
    pl_import_free(pl_fuzz_read_netdef(net_text, def_text, compiles ? &error : NULL));
    g_assert_no_error(error);
}

static void check_greatspn(const PlNet *net)
{
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, NULL);
    check_pnpro(net, system != NULL);
    if (!pl_net_is_coloured(net))
        check_netdef(net, system != NULL);
}

void pl_fuzz_check(const PlImport *import, const GError *error)
{
    g_assert_true(!import != !error);
    if (error) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return;
    }
    check_native(import->net);
    check_greatspn(import->net);
}
