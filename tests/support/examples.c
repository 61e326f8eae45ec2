#include "analysis/formats/formats.h"
#include "tests/support/nets.h"

PlNet *pl_test_example(const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_strdup_printf("%s/examples/%s.pnml", PL_DATA, name);
    g_autoptr(PlImport) import = pl_read_file(path, NULL, &error);
    g_assert_no_error(error);
    return pl_net_ref(import->net);
}
