/* The scheduler, with a lens whose work the test holds up and lets go. */
#include "ui/document/scheduler.h"

#include <string.h>

#include "analysis/net/edit.h"
#include "tests/support/nets.h"

/* What the lens shares with the test. A run waits at the gate even when it is cancelled. */
static struct {
    GMutex lock;
    GCond moved;
    gboolean shut;
    guint entered, left, cancelled, computed;
} gate;

static void count(guint *counter)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate.lock);
    ++*counter;
    g_cond_broadcast(&gate.moved);
}

static void await_count(const guint *counter, guint wanted)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate.lock);
    while (*counter < wanted)
        g_cond_wait(&gate.moved, &gate.lock);
}

static void set_shut(gboolean shut)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate.lock);
    gate.shut = shut;
    g_cond_broadcast(&gate.moved);
}

static gpointer count_tokens(const PlSystem *system, G_GNUC_UNUSED guint64 argument, G_GNUC_UNUSED PlJob *job,
                             G_GNUC_UNUSED GError **error)
{
    count(&gate.computed);
    return g_strdup_printf("%d tokens", system->marking[0]);
}

static gboolean show(const PlLensCall *call, PlView *view, GError **error)
{
    static const PlAnalysis analysis = {PL_SCOPE_ALL, count_tokens, g_free};
    const char *tokens = pl_system_result(call->system, &analysis, 0, call->job, error);
    count(&gate.entered);
    g_mutex_lock(&gate.lock);
    while (gate.shut)
        g_cond_wait(&gate.moved, &gate.lock);
    g_mutex_unlock(&gate.lock);

    pl_view_text(view, PL_TEXT_BODY, "%s, %u selected, %s%s", tokens, call->n_selected,
                 pl_lens_setting(call, "tab", "first"), pl_lens_requested(call, "solve") ? ", solved" : "");
    pl_lens_publish(call, view);
    if (!pl_job_continues(call->job, NULL))
        count(&gate.cancelled);
    count(&gate.left);
    return TRUE;
}

static const PlLens gated = {.id = "gated", .title = "Gated", .show = show};

typedef struct {
    PlDocument *document;
    PlScheduler *scheduler;
} Desk;

static void settle(const Desk *desk)
{
    double fraction;
    while (pl_scheduler_progress(desk->scheduler, &fraction))
        g_main_context_iteration(NULL, TRUE);
}

/* Lets `runs` runs in all end, and delivers what they have posted. */
static void let_go(guint runs)
{
    set_shut(FALSE);
    await_count(&gate.left, runs);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void assert_shows(const Desk *desk, const char *wanted, gboolean stale)
{
    g_autofree char *text = pl_view_to_text(pl_scheduler_view(desk->scheduler));
    if (!strstr(text, wanted))
        g_error("wanted “%s”, got “%s”", wanted, text);
    g_assert_cmpint(pl_scheduler_is_stale(desk->scheduler), ==, stale);
}

static void assert_stale_or_current(PlScheduler *scheduler)
{
    const PlView *view = pl_scheduler_view(scheduler);
    if (!view || pl_scheduler_is_stale(scheduler))
        return;
    g_assert_true(view->system == pl_scheduler_system(scheduler));
    g_assert_true(pl_net_same_meaning(view->net, pl_document_committed(pl_scheduler_document(scheduler))));
}

static void set_up(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; a: p -> q; b: q -> p;");
    const PlLimits limits = pl_job_default().limits;
    desk->document = pl_document_new(net);
    desk->scheduler = pl_scheduler_new(desk->document, &limits);
    g_signal_connect(desk->scheduler, "view-changed", G_CALLBACK(assert_stale_or_current), NULL);
    settle(desk);
    pl_scheduler_set_lens(desk->scheduler, &gated);
    g_assert_null(pl_scheduler_view(desk->scheduler));
    settle(desk);
    assert_shows(desk, "1 tokens", FALSE);
    gate.entered = gate.left = gate.cancelled = gate.computed = 0;
}

static void tear_down(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    g_clear_object(&desk->scheduler);
    g_clear_object(&desk->document);
}

static PlId id(const Desk *desk, const char *name)
{
    return pl_net_find_node(pl_document_net(desk->document), name)->element.id;
}

static void set_tokens(const Desk *desk, const char *tokens)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(desk->document));
    g_assert_true(pl_net_assign(net, "p", tokens, NULL));
    g_assert_true(pl_document_commit(desk->document, net, "Set tokens"));
}

static void move(const Desk *desk)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(desk->document));
    pl_net_edit_node(net, id(desk, "p"))->at.x += 8;
    g_assert_true(pl_document_commit(desk->document, net, "Move"));
}

static void test_older_result_is_never_current(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    set_shut(TRUE);
    set_tokens(desk, "2");
    assert_shows(desk, "1 tokens", TRUE);
    set_tokens(desk, "3");
    let_go(2);
    settle(desk);
    assert_shows(desk, "3 tokens", FALSE);
    g_assert_cmpuint(gate.cancelled, ==, 1);

    /* This result is already in the post when the next edit comes. */
    set_tokens(desk, "4");
    await_count(&gate.left, 3);
    set_shut(TRUE);
    set_tokens(desk, "5");
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    assert_shows(desk, "3 tokens", TRUE);
    let_go(4);
    settle(desk);
    assert_shows(desk, "5 tokens", FALSE);
}

static void test_moving_recomputes_nothing(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    g_autoptr(PlSystem) system = pl_system_ref(pl_scheduler_system(desk->scheduler));
    move(desk);
    assert_shows(desk, "1 tokens", FALSE);
    settle(desk);
    g_assert_true(pl_scheduler_system(desk->scheduler) == system);
    g_assert_true(pl_scheduler_view(desk->scheduler)->net == pl_document_net(desk->document));
    g_assert_cmpuint(gate.computed, ==, 0);
}

static void test_moving_lets_work_finish(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    set_shut(TRUE);
    set_tokens(desk, "2");
    move(desk);
    pl_document_select(desk->document, (const PlId[]){id(desk, "a")}, 1);
    let_go(1);
    settle(desk);
    assert_shows(desk, "2 tokens, 1 selected", FALSE);
    g_assert_true(pl_scheduler_view(desk->scheduler)->net == pl_document_net(desk->document));
    g_assert_cmpuint(gate.cancelled, ==, 0);
    g_assert_cmpuint(gate.computed, ==, 1);
}

static void test_preview_starts_nothing(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(desk->document));
    double fraction;
    pl_net_assign(net, "p", "2", NULL);
    pl_document_preview(desk->document, net);
    g_assert_null(pl_scheduler_progress(desk->scheduler, &fraction));
    assert_shows(desk, "1 tokens", FALSE);
}

static void test_cancel(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    double fraction;
    set_shut(TRUE);
    set_tokens(desk, "2");
    pl_scheduler_cancel(desk->scheduler);
    move(desk);
    g_assert_true(pl_scheduler_is_cancelled(desk->scheduler));
    g_assert_null(pl_scheduler_progress(desk->scheduler, &fraction));
    let_go(1);
    g_assert_cmpuint(gate.cancelled, ==, 1);
    assert_shows(desk, "1 tokens", TRUE);

    pl_scheduler_resume(desk->scheduler);
    settle(desk);
    g_assert_false(pl_scheduler_is_cancelled(desk->scheduler));
    assert_shows(desk, "2 tokens", FALSE);
}

static void test_requests_and_settings(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    pl_scheduler_set(desk->scheduler, "tab", "second", FALSE);
    settle(desk);
    pl_scheduler_set(desk->scheduler, "solve", "yes", TRUE);
    move(desk);
    settle(desk);
    assert_shows(desk, "second, solved", FALSE);
    pl_scheduler_cancel(desk->scheduler);
    settle(desk);
    assert_shows(desk, "second\n", FALSE);

    pl_scheduler_set(desk->scheduler, "solve", "yes", TRUE);
    settle(desk);
    set_tokens(desk, "2");
    settle(desk);
    assert_shows(desk, "2 tokens, 0 selected, second\n", FALSE);
}

static void test_repeated_request_lets_work_finish(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    set_shut(TRUE);
    pl_scheduler_set(desk->scheduler, "solve", "yes", TRUE);
    pl_scheduler_set(desk->scheduler, "solve", "yes", TRUE);
    let_go(1);
    settle(desk);
    assert_shows(desk, "solved", FALSE);
    g_assert_cmpuint(gate.entered, ==, 1);
}

static void test_unfinished_net(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    set_shut(TRUE);
    set_tokens(desk, "2");
    set_tokens(desk, "N");
    let_go(1);
    g_assert_null(pl_scheduler_system(desk->scheduler));
    g_assert_cmpuint(pl_scheduler_reference(desk->scheduler), ==, PL_NONE);
    assert_shows(desk, "no parameter named “N”", FALSE);
    pl_document_undo(desk->document);
    settle(desk);
    assert_shows(desk, "2 tokens", FALSE);
}

static void test_reference_deleted(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    const PlId b = id(desk, "b");
    pl_scheduler_set_reference(desk->scheduler, b);
    g_assert_true(pl_scheduler_is_stale(desk->scheduler));
    settle(desk);
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(desk->document));
    pl_net_remove(net, &b, 1);
    pl_document_commit(desk->document, net, "Delete");
    g_assert_cmpuint(pl_scheduler_reference(desk->scheduler), ==, 0);
    settle(desk);
    pl_document_undo(desk->document);
    g_assert_cmpuint(pl_scheduler_reference(desk->scheduler), ==, 1);
    settle(desk);
}

static void test_dropped_while_working(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    set_shut(TRUE);
    set_tokens(desk, "2");
    await_count(&gate.entered, 1);
    gpointer scheduler = desk->scheduler;
    g_object_add_weak_pointer(scheduler, &scheduler);
    g_clear_object(&desk->scheduler);
    g_assert_null(scheduler);
    set_tokens(desk, "3");
    g_clear_object(&desk->document);
    let_go(1);
    g_assert_cmpuint(gate.cancelled, ==, 1);
}

static void test_every_lens_under_edits(Desk *desk, G_GNUC_UNUSED gconstpointer data)
{
    for (guint i = 0; pl_lens_at(i); i++) {
        pl_scheduler_set_lens(desk->scheduler, pl_lens_at(i));
        set_tokens(desk, "2");
        g_main_context_iteration(NULL, TRUE);
        move(desk);
        set_tokens(desk, "3");
        settle(desk);
        g_assert_false(pl_scheduler_is_stale(desk->scheduler));
        g_assert_cmpint(pl_scheduler_view(desk->scheduler)->system->marking[0], ==, 3);
    }
}

static void add(const char *path, void (*test)(Desk *, gconstpointer))
{
    g_test_add(path, Desk, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("/scheduler/every-lens-under-edits", test_every_lens_under_edits);
    add("/scheduler/dropped-while-working", test_dropped_while_working);
    add("/scheduler/older-result-is-never-current", test_older_result_is_never_current);
    add("/scheduler/moving-recomputes-nothing", test_moving_recomputes_nothing);
    add("/scheduler/moving-lets-work-finish", test_moving_lets_work_finish);
    add("/scheduler/preview-starts-nothing", test_preview_starts_nothing);
    add("/scheduler/cancel", test_cancel);
    add("/scheduler/requests-and-settings", test_requests_and_settings);
    add("/scheduler/repeated-request-lets-work-finish", test_repeated_request_lets_work_finish);
    add("/scheduler/unfinished-net", test_unfinished_net);
    add("/scheduler/reference-deleted", test_reference_deleted);
    return g_test_run();
}
