#include "app/cli/interrupt.h"

#include <glib-unix.h>

/* The analysis occupies the main thread, so the signal is dispatched on another. */
struct PlInterruptHandler {
    GMainContext *context;
    GThread *thread;
    gint finished;
};

/* With its last source removed, GLib restores the signal's default action. */
static gboolean on_interrupt(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
    return G_SOURCE_REMOVE;
}

static gpointer dispatch(gpointer data)
{
    PlInterruptHandler *handler = data;
    while (!g_atomic_int_get(&handler->finished))
        g_main_context_iteration(handler->context, TRUE);
    return NULL;
}

PlInterruptHandler *pl_interrupt_handler_new(GCancellable *cancellable)
{
    PlInterruptHandler *handler = g_new0(PlInterruptHandler, 1);
    handler->context = g_main_context_new();
    g_autoptr(GSource) source = g_unix_signal_source_new(SIGINT);
    g_source_set_callback(source, on_interrupt, g_object_ref(cancellable), g_object_unref);
    g_source_attach(source, handler->context);
    handler->thread = g_thread_new("interrupt", dispatch, handler);
    return handler;
}

void pl_interrupt_handler_free(PlInterruptHandler *handler)
{
    g_atomic_int_set(&handler->finished, TRUE);
    g_main_context_wakeup(handler->context);
    g_thread_join(handler->thread);
    g_main_context_unref(handler->context);
    g_free(handler);
}
