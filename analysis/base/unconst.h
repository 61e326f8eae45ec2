#pragma once

#include <glib.h>

/* For taking a reference to an immutable value: the count changes, the value does not. */
static inline gpointer pl_unconst(gconstpointer value)
{
    return (gpointer)(guintptr)value;
}
