/* Any text as an ANDL net, whatever its header. */
#include "analysis/formats/reader.h"
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autoptr(GError) error = NULL;
    g_auto(PlReader) reader;
    pl_reader_init(&reader, NULL);
    g_autoptr(PlImport) import = pl_reader_finish(&reader, pl_read_andl(&reader, text, &error), &error);
    pl_fuzz_check(import, error);
    return 0;
}
