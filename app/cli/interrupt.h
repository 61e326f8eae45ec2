/* Ctrl+C ends the program at once, unless a command that has partial results asks to be told instead. */
#pragma once

#include <gio/gio.h>

typedef struct PlInterruptHandler PlInterruptHandler;

/* Until the handler is freed, the first Ctrl+C cancels `cancellable`. A second one ends the program. */
PlInterruptHandler *pl_interrupt_handler_new(GCancellable *cancellable);
void pl_interrupt_handler_free(PlInterruptHandler *handler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlInterruptHandler, pl_interrupt_handler_free)
