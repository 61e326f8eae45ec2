/* Reads IN and writes OUT, and prints the CPU seconds of each as JSON. */
#include <stdio.h>
#include <time.h>

#include "analysis/formats/formats.h"

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 3);
    g_autoptr(GError) error = NULL;
    clock_t start = clock();
    g_autoptr(PlImport) import = pl_read_file(argv[1], NULL, &error);
    g_assert_no_error(error);
    clock_t read = clock();
    pl_write_file(import->net, argv[2], NULL, &error);
    g_assert_no_error(error);
    printf("{\"read\": %f, \"write\": %f}\n", (double)(read - start) / CLOCKS_PER_SEC,
           (double)(clock() - read) / CLOCKS_PER_SEC);
    return 0;
}
