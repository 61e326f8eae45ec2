/* A .net file and, after a form feed, its .def file. */
#include <string.h>

#include "analysis/formats/source.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(PlNotices) notices = pl_notices_new();
    g_autofree char *net_text = pl_source_decode(g_bytes_new_static(data, size), notices, NULL);
    if (!net_text)
        return 0;
    char *def_text = strchr(net_text, '\f');
    if (def_text)
        *def_text++ = '\0';
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_fuzz_read_netdef(net_text, def_text, &error);
    pl_fuzz_check(import, error);
    return 0;
}
