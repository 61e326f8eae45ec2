#include "ui/document/scheduler.h"

#include <glib/gi18n.h>

#include "analysis/net/aim.h"
#include "analysis/net/aliases.h"
#include "analysis/system/origins.h"
#include "ui/document/runner.h"

#define MAX_FRAME_DELAY (5 * G_TIME_SPAN_MILLISECOND)
#define POLL_MICROSECONDS 50

struct _PlScheduler {
    GObject parent;
    PlDocument *document;
    PlRunner *runner;
    PlLimits limits;

    PlNet *net; /* the snapshot last looked at */
    PlSystem *system;
    GError *unfinished; /* why there is no system */
    PlId reference;
    gboolean as_cycle_time, hides_results;
    gboolean minimise; /* the throughput; a measure has its own direction */

    const PlLens *lens;
    GHashTable *settings, *requests; /* lens -> key -> value */

    PlView *view;
    gboolean stale, cancelled, summarised;
    gboolean run_again; /* the selection, the unit or the layout changed while the lens ran */
    guint hold_source;  /* the source of hold_frame() */
    gint64 hold_until;
    char *progress;
    double fraction;
};

G_DEFINE_FINAL_TYPE(PlScheduler, pl_scheduler, G_TYPE_OBJECT)

/* All that a run reads, owned. */
typedef struct {
    const PlLens *lens;
    PlNet *net;
    PlSystem *system;
    PlId *selection;
    PlLensCall call;
} Question;

static void free_question(gpointer data)
{
    Question *question = data;
    pl_net_unref(question->net);
    pl_system_unref(question->system);
    g_free(question->selection);
    g_hash_table_unref(question->call.settings);
    g_free(question);
}

static void publish(const PlView *view, gpointer run)
{
    pl_run_publish(run, pl_view_ref(view));
}

static void run_on_thread(PlRun *run, PlJob *job, gconstpointer input)
{
    const Question *question = input;
    PlLensCall call = question->call;
    call.job = job;
    call.publish = publish;
    call.publish_data = run;
    PlView *view = pl_lens_run(question->lens, &call);
    if (view)
        pl_run_publish(run, view);
}

static GHashTable *texts_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* The current lens's part of the settings or of the requests. */
static GHashTable *texts_of(PlScheduler *self, GHashTable *by_lens)
{
    if (!g_hash_table_contains(by_lens, self->lens->id))
        g_hash_table_insert(by_lens, g_strdup(self->lens->id), texts_new());
    return g_hash_table_lookup(by_lens, self->lens->id);
}

static void copy_text(gpointer key, gpointer value, gpointer texts)
{
    g_hash_table_insert(texts, g_strdup(key), g_strdup(value));
}

static Question *make_question(PlScheduler *self)
{
    guint n_selected;
    const PlId *selection = pl_document_selection(self->document, &n_selected);
    Question *question = g_new(Question, 1);
    question->lens = self->lens;
    question->net = pl_net_ref(self->net);
    question->system = pl_system_ref(self->system);
    GArray *resolved = pl_net_resolve_all(self->net, selection, n_selected);
    pl_ids_sort(resolved);
    n_selected = resolved->len;
    question->selection = (PlId *)g_array_free(resolved, FALSE);
    question->call = pl_scheduler_question(self);
    question->call.selection = question->selection;
    question->call.n_selected = n_selected;
    question->call.settings = texts_new();
    g_hash_table_foreach(texts_of(self, self->settings), copy_text, question->call.settings);
    g_hash_table_foreach(texts_of(self, self->requests), copy_text, question->call.settings);
    return question;
}

static void show_progress(gpointer owner, const char *text, double fraction)
{
    PlScheduler *self = owner;
    g_free(self->progress);
    self->progress = g_strdup(text);
    self->fraction = fraction;
    g_signal_emit_by_name(self, "progress");
}

static void receive(gpointer owner, gpointer view)
{
    PlScheduler *self = owner;
    g_autoptr(PlView) old = self->view;
    self->view = view;
    self->stale = FALSE;
    g_signal_emit_by_name(self, "view-changed");
}

static void run_lens(PlScheduler *self)
{
    self->run_again = self->cancelled = FALSE;
    if (self->system && !self->hides_results) {
        pl_runner_start(self->runner, make_question(self), &self->limits);
        show_progress(self, C_("progress", "Working"), -1);
        return;
    }
    pl_runner_cancel(self->runner);
    PlView *view = pl_view_new(self->net, NULL);
    if (self->system) {
        pl_view_text(view, PL_TEXT_BODY, "%s", _("The results are hidden for this step."));
    } else {
        pl_view_text(view, PL_TEXT_HEADING, "%s", _("The net is not finished"));
        pl_view_error(view, self->unfinished);
    }
    receive(self, view);
    show_progress(self, NULL, 0);
}

static void finished(gpointer owner)
{
    PlScheduler *self = owner;
    if (self->run_again)
        run_lens(self);
    else
        show_progress(self, NULL, 0);
}

/* After a change that leaves the results good: a run under way may finish, since its cached results are
 * needed. */
static void refresh(PlScheduler *self)
{
    if (pl_runner_is_busy(self->runner))
        self->run_again = TRUE;
    else if (!self->cancelled)
        run_lens(self);
}

/* Most results come within a millisecond or two. Painting the dimmed old view first would delay them by a
 * whole frame, so this idle source delays painting by up to MAX_FRAME_DELAY. Input has a higher priority, and
 * is not delayed. */
static gboolean hold_frame(gpointer data)
{
    PlScheduler *self = data;
    if (self->stale && g_get_monotonic_time() < self->hold_until) {
        g_usleep(POLL_MICROSECONDS);
        return G_SOURCE_CONTINUE;
    }
    self->hold_source = 0;
    return G_SOURCE_REMOVE;
}

static void ask_anew(PlScheduler *self)
{
    self->stale = TRUE;
    self->summarised = FALSE;
    run_lens(self);
    g_signal_emit_by_name(self, "question-changed");
    g_signal_emit_by_name(self, "view-changed");
    if (!self->hold_source) {
        self->hold_until = g_get_monotonic_time() + MAX_FRAME_DELAY;
        self->hold_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, hold_frame, self, NULL);
    }
}

static gboolean same_cut(const PlNet *a, const PlNet *b)
{
    for (guint p = 0; p < pl_net_count(a, PL_PLACE); p++)
        if (!pl_net_place_at(a, p)->place_in_cut != !pl_net_place_at(b, p)->place_in_cut)
            return FALSE;
    return TRUE;
}

static gboolean same_aim(const PlNet *a, const PlNet *b)
{
    const PlDefinition *x = pl_net_aim(a), *y = pl_net_aim(b);
    return x && y ? x->element.id == y->element.id && !x->less_is_better == !y->less_is_better : x == y;
}

static void follow_document(PlScheduler *self)
{
    if (self->net == pl_document_committed(self->document))
        return;
    g_autoptr(PlNet) old = self->net;
    self->net = pl_net_ref(pl_document_committed(self->document));
    if (!old || !pl_net_same_meaning(old, self->net)) {
        g_autoptr(PlSystem) previous = self->system;
        g_clear_error(&self->unfinished);
        self->system = pl_system_compile(self->net, previous, &self->unfinished);
    } else if (same_cut(old, self->net) && same_aim(old, self->net)) {
        refresh(self);
        return;
    }
    g_hash_table_remove_all(self->requests);
    ask_anew(self);
}

static void finalize(GObject *object)
{
    PlScheduler *self = PL_SCHEDULER(object);
    g_clear_handle_id(&self->hold_source, g_source_remove);
    pl_runner_free(self->runner);
    g_object_unref(self->document);
    pl_net_unref(self->net);
    g_clear_pointer(&self->system, pl_system_unref);
    g_clear_pointer(&self->view, pl_view_unref);
    g_clear_error(&self->unfinished);
    g_hash_table_unref(self->settings);
    g_hash_table_unref(self->requests);
    g_free(self->progress);
    G_OBJECT_CLASS(pl_scheduler_parent_class)->finalize(object);
}

static void pl_scheduler_class_init(PlSchedulerClass *class)
{
    static const char *const signals[] = {"question-changed", "lens-changed", "view-changed", "progress",
                                          "summarised"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (gsize i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], PL_TYPE_SCHEDULER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void pl_scheduler_init(PlScheduler *self)
{
    static const PlWork work = {run_on_thread, free_question, (GDestroyNotify)pl_view_unref,
                                receive,       show_progress, finished};
    self->runner = pl_runner_new(&work, self);
    self->lens = pl_lens_at(0);
    self->settings =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    self->requests = g_hash_table_new_similar(self->settings);
}

PlScheduler *pl_scheduler_new(PlDocument *document, const PlLimits *limits)
{
    PlScheduler *self = g_object_new(PL_TYPE_SCHEDULER, NULL);
    self->document = g_object_ref(document);
    self->limits = *limits;
    g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(document, "selection-changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    follow_document(self);
    return self;
}

PlDocument *pl_scheduler_document(PlScheduler *self)
{
    return self->document;
}

const PlSystem *pl_scheduler_system(PlScheduler *self)
{
    return self->system;
}

void pl_scheduler_set_summarised(PlScheduler *self)
{
    self->summarised = TRUE;
    g_signal_emit_by_name(self, "summarised");
}

gboolean pl_scheduler_is_summarised(PlScheduler *self)
{
    return self->summarised;
}

const PlLimits *pl_scheduler_limits(PlScheduler *self)
{
    return &self->limits;
}

void pl_scheduler_set_limits(PlScheduler *self, const PlLimits *limits)
{
    self->limits = *limits;
    /* A list that the old limit cut short is kept on the system, so start from a fresh one. */
    if (self->system) {
        pl_system_unref(self->system);
        self->system = pl_system_compile(self->net, NULL, NULL);
    }
    ask_anew(self);
}

guint32 pl_scheduler_reference(PlScheduler *self)
{
    if (!self->system || self->system->n_transitions == 0)
        return PL_NONE;
    const guint32 chosen = pl_first_instance(self->system, PL_TRANSITION, self->reference);
    return chosen == PL_NONE ? 0 : chosen;
}

void pl_scheduler_set_reference(PlScheduler *self, PlId transition)
{
    const guint32 before = pl_scheduler_reference(self);
    self->reference = transition;
    if (pl_scheduler_reference(self) != before)
        ask_anew(self);
}

PlLensCall pl_scheduler_question(PlScheduler *self)
{
    PlLensCall call = {.net = self->net,
                       .system = self->system,
                       .reference = pl_scheduler_reference(self),
                       .as_cycle_time = self->as_cycle_time,
                       .minimise = self->minimise};
    pl_lens_follow_net_aim(&call);
    return call;
}

void pl_scheduler_set_aim(PlScheduler *self, PlId measure, gboolean minimise)
{
    const gboolean turns = measure == PL_NO_ID && self->minimise != minimise;
    if (turns)
        self->minimise = minimise;
    g_autoptr(PlNet) aimed = pl_net_copy(self->net);
    pl_net_set_aim(aimed, measure, minimise);
    if (!same_aim(aimed, self->net))
        pl_document_commit(self->document, aimed, _("Change the aim"));
    else if (turns)
        ask_anew(self);
}

gboolean pl_scheduler_as_cycle_time(PlScheduler *self)
{
    return self->as_cycle_time;
}

void pl_scheduler_set_as_cycle_time(PlScheduler *self, gboolean as_cycle_time)
{
    if (self->as_cycle_time != as_cycle_time) {
        self->as_cycle_time = as_cycle_time;
        refresh(self);
        g_signal_emit_by_name(self, "question-changed");
    }
}

gboolean pl_scheduler_hides_results(PlScheduler *self)
{
    return self->hides_results;
}

void pl_scheduler_set_hides_results(PlScheduler *self, gboolean hides)
{
    if (self->hides_results != hides) {
        self->hides_results = hides;
        ask_anew(self);
    }
}

const PlLens *pl_scheduler_lens(PlScheduler *self)
{
    return self->lens;
}

void pl_scheduler_set_lens(PlScheduler *self, const PlLens *lens)
{
    if (self->lens == lens)
        return;
    self->lens = lens;
    g_clear_pointer(&self->view, pl_view_unref);
    run_lens(self);
    g_signal_emit_by_name(self, "lens-changed");
    g_signal_emit_by_name(self, "view-changed");
}

void pl_scheduler_set(PlScheduler *self, const char *key, const char *value, gboolean is_request)
{
    GHashTable *texts = texts_of(self, is_request ? self->requests : self->settings);
    if (pl_runner_is_busy(self->runner) && g_strcmp0(g_hash_table_lookup(texts, key), value) == 0)
        return; /* a second press of Solve must not throw away the work so far */
    if (value)
        g_hash_table_insert(texts, g_strdup(key), g_strdup(value));
    else
        g_hash_table_remove(texts, key);
    run_lens(self);
}

void pl_scheduler_replace_settings(PlScheduler *self, GHashTable *settings)
{
    g_hash_table_remove(self->settings, self->lens->id);
    g_hash_table_foreach(settings, copy_text, texts_of(self, self->settings));
    run_lens(self);
}

const PlView *pl_scheduler_view(PlScheduler *self)
{
    return self->view;
}

gboolean pl_scheduler_is_stale(PlScheduler *self)
{
    return self->stale;
}

const char *pl_scheduler_progress(PlScheduler *self, double *fraction)
{
    *fraction = self->fraction;
    return self->progress;
}

void pl_scheduler_cancel(PlScheduler *self)
{
    /* Without its requests a lens is quick again, and offers them anew. */
    if (g_hash_table_size(texts_of(self, self->requests)) > 0) {
        g_hash_table_remove(self->requests, self->lens->id);
        run_lens(self);
        return;
    }
    pl_runner_cancel(self->runner);
    self->cancelled = TRUE;
    show_progress(self, NULL, 0);
}

gboolean pl_scheduler_is_cancelled(PlScheduler *self)
{
    return self->cancelled;
}

void pl_scheduler_resume(PlScheduler *self)
{
    run_lens(self);
}
