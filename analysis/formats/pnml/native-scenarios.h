/* The scenarios of the native format. Each lists only the elements whose values differ from the net's. */
#pragma once

#include "analysis/formats/pnml/pnml.h"

void pl_native_put_scenarios(GString *out, const PlNet *net);

/* Once the whole net is read. A value that cannot be placed is left out, with a notice. */
void pl_native_read_scenarios(PlPnml *pnml);

/* The attributes of a transition, which native-write.c and native-read.c share with scenarios. */
void pl_native_put_transition(GString *extras, const PlNode *transition);
gboolean pl_native_read_transition(const PlXml *extras, PlNode *transition, GError **error);
