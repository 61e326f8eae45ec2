/* Coloured nets for tests. */
#pragma once

#include "tests/support/nets.h"

/* pl_test_net(text) with colours, which are statements separated by semicolons:
 *
 *   "class P = circular p{1..N}; var i : P; set M : P = <All>; place fork : P"
 *
 * In `text` an arc function stands where a weight would, without blanks: "<i>+<i++>*fork". */
PlNet *pl_test_coloured_net(const char *text, const char *colours);

/* N philosophers who think, take both forks at once, and eat. N is a parameter. */
PlNet *pl_test_philosophers(guint n);
