/* Edits of attributes that are checked by the rules of pl_system_compile(). */
#pragma once

#include "analysis/net/edit.h"

/* Sets an attribute from what the user typed; blank is the default. It refuses, with the reason and leaving
 * the net alone, what pl_system_compile() would refuse in this element or in those that read it, whatever
 * other faults the net has. */
gboolean pl_net_set_attribute(PlNet *net, PlId id, PlAttribute attribute, const char *text, GError **error);

/* Changes a transition's kind. The mean time is kept between timed kinds. Returns whether a
 * value, a number of servers or a priority was cleared. */
gboolean pl_net_set_timing(PlNet *net, PlId id, PlTiming timing);

/* Switches an exponential transition between rate and mean time, inverting the value so that nothing changes.
 * Fails for a rate of 0. */
gboolean pl_net_set_value_is_mean(PlNet *net, PlId id, gboolean is_mean, GError **error);
