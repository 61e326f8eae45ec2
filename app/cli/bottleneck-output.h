/* The bottleneck that the linear program finds, for the commands that show one. */
#pragma once

#include "analysis/bounds/slowest/bottleneck.h"
#include "app/cli/json.h"

/* An object with its kind, bound and nodes, and its sum or the reason that it has none. */
void pl_json_bottleneck(PlJson *json, const char *key, const PlSystem *system,
                        const PlBottleneck *bottleneck);

/* The same in a line or two for people. */
void pl_print_bottleneck(const PlSystem *system, guint32 reference, const PlBottleneck *bottleneck);
