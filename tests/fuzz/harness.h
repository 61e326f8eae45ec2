/* What the fuzz targets share. A broken promise aborts, which libFuzzer reports with the input. */
#pragma once

#include <stdint.h>

#include "analysis/formats/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads the texts of a .net and a .def file. */
PlImport *pl_fuzz_read_netdef(char *net_text, char *def_text, GError **error);

/* Either the import or the error is set. A net must save and reopen whole and, if it compiles, whatever is
 * written for GreatSPN must reopen too. */
void pl_fuzz_check(const PlImport *import, const GError *error);
