/* The inspector's one list of timings: the three simple ones, each family of distributions, and none yet. */
#pragma once

#include "analysis/net/net.h"

/* The labels, in the user's language. */
GStrv pl_timing_choices(void);

/* A transition's index in that list. */
guint pl_timing_choice_of(const PlNode *transition);

/* Gives a transition the timing at an index. One past the list changes nothing. */
void pl_timing_choose(PlNet *net, PlId id, guint choice);
