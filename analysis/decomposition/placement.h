/* Keeps the drawing of a part legible where it departs from the net's. */
#pragma once

#include "analysis/decomposition/decomposition.h"

/* `drawn` is pl_system_to_net() of the part. An arc that skips states of a process keeps its old course up to
 * the first of them, and added nodes move clear of the other nodes and arcs. */
void pl_lay_out_part(PlNet *drawn, const PlCutPart *part, const PlNet *net);
