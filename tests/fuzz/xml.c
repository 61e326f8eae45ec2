/* Any bytes as a file: the decoder, the XML tree and every XML dialect. */
#include "tests/fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    pl_fuzz_check(import, error);
    return 0;
}
