/* Files for tests of the formats. */
#pragma once

#include "analysis/formats/formats.h"

/* The path of a file in tests/formats/samples. */
char *pl_test_sample_path(const char *name);
char *pl_test_file_text(const char *path);

/* These abort when the file is refused. */
PlImport *pl_test_read_file(const char *path);
PlImport *pl_test_read_text(const char *text);

/* A folder that is removed when the running test ends, and a path in it. */
const char *pl_test_scratch_folder(void);
char *pl_test_scratch_path(const char *name);

/* The net on one line, without geometry: "N := 2; p = N cap 3; t: 2*p !q -> r, exp 0.5, k 1, if #p > 0; ". */
char *pl_test_describe(const PlNet *net);

char *pl_test_saved_text(const PlNet *net);
void pl_test_assert_same_file(const PlNet *a, const PlNet *b);
gboolean pl_test_has_warning(const GPtrArray *warnings, const char *part);
