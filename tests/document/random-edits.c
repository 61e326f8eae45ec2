/* Thousands of random edits, drags, undos, redos and saves on one document. Each undo and redo must restore
 * the same bytes, and each save must reopen as the same bytes. */
#include <glib/gstdio.h>

#include "analysis/net/edit.h"
#include "tests/support/nets.h"
#include "ui/document/arrange.h"
#include "ui/document/clipboard.h"
#include "ui/document/document.h"
#include "ui/document/sketch.h"

#define STEPS 1500
#define MOST_NODES 30

typedef struct {
    GRand *random;
    PlDocument *document;
    GPtrArray *history; /* GBytes: the file of each snapshot that undo and redo can reach */
    guint position;
    PlNet *clip;
    char *path;
} Session;

static guint below(Session *session, guint limit)
{
    return (guint)g_rand_int_range(session->random, 0, (gint32)limit);
}

#define ONE_OF(session, choices) (choices)[below(session, G_N_ELEMENTS(choices))]

static PlPoint any_point(Session *session)
{
    double x = g_rand_double_range(session->random, -500, 500);
    return (PlPoint){x, below(session, 60) * PL_GRID};
}

static PlId any_node(Session *session, const PlNet *net)
{
    return pl_net_node_at(net, below(session, pl_net_n_nodes(net)))->element.id;
}

static const char *any_text(Session *session)
{
    static const char *const texts[] = {"",           "0",
                                        "3",          "0,5",
                                        "-1",         "1e400",
                                        "N",          "2*N + mu",
                                        "#p1",        "#p1 > 0 && #p2 < 3",
                                        "1/0",        "(",
                                        "p1",         "t2",
                                        "mu",         "inf",
                                        "Größe",      "a<b & \"c\" ]]>",
                                        "two  words", "x_1",
                                        "two\nlines", "tab\there",
                                        "名前",       "  7  ",
                                        "min"};
    return ONE_OF(session, texts);
}

static void type_something(Session *session, PlNet *net)
{
    static const PlAttribute of_place[] = {PL_ATTRIBUTE_NAME, PL_ATTRIBUTE_TOKENS, PL_ATTRIBUTE_CAPACITY};
    static const PlAttribute of_transition[] = {PL_ATTRIBUTE_NAME, PL_ATTRIBUTE_VALUE, PL_ATTRIBUTE_SERVERS,
                                                PL_ATTRIBUTE_GUARD, PL_ATTRIBUTE_PRIORITY};
    PlKind kind = below(session, PL_MEASURE);
    if (pl_net_count(net, kind) == 0)
        return;
    PlAttribute attribute = kind == PL_PLACE        ? ONE_OF(session, of_place)
                            : kind == PL_TRANSITION ? ONE_OF(session, of_transition)
                            : kind == PL_NOTE       ? PL_ATTRIBUTE_TEXT
                                                    : PL_ATTRIBUTE_VALUE;
    PlId id = pl_net_at(net, kind, below(session, pl_net_count(net, kind)))->id;
    pl_net_set_attribute(net, id, attribute, any_text(session), NULL);
}

static void draw_something(Session *session, PlNet *net)
{
    PlPoint bends[] = {any_point(session), any_point(session), any_point(session)};
    PlArcPen pen = {.bends = bends, .n_bends = below(session, 4)};
    pen.inhibitor = below(session, 5) == 0;
    pen.timing = below(session, 3);
    PlId from = any_node(session, net);
    switch (below(session, 8)) {
    case 0:
        pl_sketch_node(net, below(session, 2), pen.timing, bends[0]);
        break;
    case 1:
        pl_net_add_note(net, "A <note> & its\nsecond line", bends[0]);
        break;
    case 2:
        if (session->clip)
            g_array_unref(pl_clip_paste(net, session->clip, bends[0]));
        break;
    case 3:
    case 4:
        pl_sketch_extend(net, from, any_point(session), &pen);
        break;
    default:
        pl_sketch_join(net, from, any_node(session, net), &pen, NULL);
    }
}

/* As the canvas does, through the text on the clipboard. */
static void copy(Session *session, const PlNet *net, const PlId *ids, guint count)
{
    g_autoptr(PlNet) clip = pl_clip_copy(net, ids, count);
    g_autoptr(GBytes) bytes = pl_write_native(clip);
    g_autoptr(GError) error = NULL;
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    g_clear_pointer(&session->clip, pl_net_unref);
    session->clip = pl_net_ref(import->net);
}

static void change_one(Session *session, PlNet *net, PlId id)
{
    const PlArc *arc = pl_net_arc(net, id);
    PlPoint at = any_point(session);
    gboolean coin = g_rand_boolean(session->random);
    if (arc && coin)
        pl_sketch_reconnect(net, id, any_node(session, net), NULL);
    else if (arc)
        pl_arrange_splice_bend(net, id, 0, MIN(arc->n_bends, 1), below(session, 2) ? &at : NULL);
    else if (pl_net_note(net, id))
        pl_net_edit_note(net, id)->width = below(session, 30) * PL_GRID;
    else if (coin && pl_net_element(net, id)->kind == PL_TRANSITION)
        pl_net_set_timing(net, id, below(session, 3));
    else
        pl_arrange_move_label(net, id, at);
}

static void change_selection(Session *session, PlNet *net, const PlId *ids, guint count)
{
    PlAxis axis = below(session, 2);
    switch (below(session, 16)) {
    case 0:
        pl_net_remove(net, ids, count);
        break;
    case 1:
        pl_sketch_count(net, ids, count, (gint32)below(session, 7) - 3, NULL);
        break;
    case 2:
        pl_sketch_reverse(net, ids, count, NULL);
        break;
    case 3:
        pl_sketch_toggle_inhibitor(net, ids, count, NULL);
        break;
    case 4:
        pl_arrange_align(net, ids, count, axis, 0.5);
        break;
    case 5:
        pl_arrange_distribute(net, ids, count, axis);
        break;
    case 6:
        pl_arrange_flip(net, ids, count, axis);
        break;
    case 7:
        pl_arrange_quarter_turn(net, ids, count);
        break;
    case 8:
        pl_arrange_rotate(net, ids, count, 45);
        break;
    case 9:
        pl_arrange_straighten(net, ids, count);
        break;
    case 10:
    case 11:
        copy(session, net, ids, count);
        break;
    default:
        change_one(session, net, ids[0]);
    }
}

static const PlId *select_something(Session *session, guint *count)
{
    g_autoptr(GArray) all = pl_drawn_ids(pl_document_net(session->document));
    PlId ids[6];
    guint wanted = 1 + below(session, G_N_ELEMENTS(ids));
    for (guint i = 0; i < wanted; i++)
        ids[i] = g_array_index(all, PlId, below(session, all->len));
    pl_document_select(session->document, ids, wanted);
    return pl_document_selection(session->document, count);
}

static void assert_shows(const PlNet *net, GBytes *wanted)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autofree char *got = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autofree char *text = g_strndup(g_bytes_get_data(wanted, NULL), g_bytes_get_size(wanted));
    g_assert_cmpstr(got, ==, text);
}

static void assert_at_position(Session *session)
{
    assert_shows(pl_document_net(session->document), session->history->pdata[session->position]);
    g_assert_true((pl_document_undo_label(session->document) != NULL) == (session->position > 0));
    g_assert_true((pl_document_redo_label(session->document) != NULL) ==
                  (session->position + 1 < session->history->len));
}

static void commit(Session *session, const PlNet *net)
{
    if (!pl_document_commit(session->document, net, "Edit")) {
        assert_shows(net, session->history->pdata[session->position]);
        return;
    }
    g_ptr_array_set_size(session->history, (gint)++session->position);
    g_ptr_array_add(session->history, pl_write_native(net));
}

static void edit(Session *session)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(session->document));
    guint count, choice = below(session, 3);
    if (pl_net_n_nodes(net) == 0) {
        pl_sketch_node(net, PL_PLACE, PL_EXPONENTIAL, any_point(session));
    } else if (choice == 0) {
        type_something(session, net);
    } else {
        const PlId *ids = select_something(session, &count);
        if (choice == 1)
            change_selection(session, net, ids, count);
        else if (pl_net_n_nodes(net) < MOST_NODES)
            draw_something(session, net);
        else
            pl_net_remove(net, ids, count);
    }
    commit(session, net);
}

static void drag(Session *session)
{
    g_autoptr(PlNet) base = pl_net_ref(pl_document_net(session->document));
    if (pl_net_n_nodes(base) == 0)
        return;
    guint count;
    select_something(session, &count);
    for (guint i = 0; i < 3; i++) {
        g_autoptr(PlNet) net = pl_net_copy(base);
        const PlId *ids = pl_document_selection(session->document, &count);
        pl_arrange_move(net, ids, count, any_point(session));
        pl_document_preview(session->document, net);
    }
    g_autoptr(PlNet) moved = pl_net_ref(pl_document_net(session->document));
    g_assert_true(pl_net_same_meaning(base, moved));
    if (below(session, 2))
        commit(session, moved);
    else
        pl_document_cancel_preview(session->document);
    assert_at_position(session);
}

static void travel(Session *session, gboolean back, guint steps)
{
    for (guint i = 0;
         i < steps && (back ? session->position > 0 : session->position + 1 < session->history->len); i++) {
        (back ? pl_document_undo : pl_document_redo)(session->document);
        session->position = back ? session->position - 1 : session->position + 1;
        assert_at_position(session);
    }
}

static void save_and_reopen(Session *session)
{
    g_autoptr(GError) error = NULL;
    g_assert_true(pl_document_save(session->document, session->path, &error));
    g_assert_false(pl_document_is_modified(session->document));
    g_autoptr(PlImport) import = pl_read_file(session->path, NULL, &error);
    g_assert_no_error(error);
    assert_shows(import->net, session->history->pdata[session->position]);
}

static void run_session(guint32 seed, const char *folder)
{
    g_autoptr(PlNet) net = pl_test_net("N := 2; mu := 1/N; p1 = N; t1: p1 -> p2, exp mu; t2: p2 -> p1;");
    Session session = {.random = g_rand_new_with_seed(seed),
                       .document = pl_document_new(net),
                       .history = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
                       .path = g_build_filename(folder, "net.pnml", NULL)};
    g_ptr_array_add(session.history, pl_write_native(net));
    for (guint step = 0; step < STEPS; step++) {
        guint choice = below(&session, 100);
        if (choice < 78)
            edit(&session);
        else if (choice < 85)
            drag(&session);
        else if (choice < 96)
            travel(&session, choice < 91, 1 + below(&session, 4));
        else
            save_and_reopen(&session);
    }
    g_assert_cmpuint(session.position, >, STEPS / 5);
    travel(&session, TRUE, STEPS);

    g_remove(session.path);
    g_free(session.path);
    g_clear_pointer(&session.clip, pl_net_unref);
    g_ptr_array_unref(session.history);
    g_object_unref(session.document);
    g_rand_free(session.random);
}

static void test_random_edits(void)
{
    g_autofree char *folder = g_dir_make_tmp("petrilens-edits-XXXXXX", NULL);
    for (guint32 seed = 0; seed < pl_test_seeds(3); seed++)
        run_session(seed, folder);
    g_rmdir(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/document/random-edits", test_random_edits);
    return g_test_run();
}
