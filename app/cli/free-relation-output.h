/* The classes of freely related T-semiflows, for `structure`. */
#pragma once

#include "analysis/structure/classes/free-relation.h"
#include "app/cli/command.h"

/* As the key `t_semiflow_classes`, or as text. */
void pl_output_free_relation(const PlCall *call, const PlFreeRelation *relation);
