/* A document and the disk: saving, changes by other programs, and drafts. */
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#include <utime.h>

#include "analysis/net/edit.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"
#include "ui/document/drafts.h"
#include "ui/document/pending.h"

#define NET "p = 1; t: p -> p;"

static void write_text(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void write_net(const char *path, const char *text)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    g_assert_true(pl_write_file(net, path, NULL, NULL));
}

static void assert_holds(const char *path, const char *wanted)
{
    g_autofree char *text = pl_test_file_text(path);
    g_assert_cmpstr(text, ==, wanted);
}

static PlDocument *open_file(const char *path)
{
    g_autoptr(PlImport) import = pl_test_read_file(path);
    return pl_document_new_from_import(import, path);
}

static PlDocument *open_new_file(const char *path)
{
    write_net(path, NET);
    return open_file(path);
}

static void set_tokens(PlDocument *document, const char *tokens)
{
    g_autoptr(PlNet) net = pl_net_copy(pl_document_net(document));
    g_assert_true(pl_net_assign(net, "p", tokens, NULL));
    g_assert_true(pl_document_commit(document, net, "Set tokens"));
}

static const char *tokens_of(PlDocument *document)
{
    return pl_net_find_node(pl_document_net(document), "p")->tokens;
}

static void test_modified(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autoptr(PlDocument) document = open_new_file(path);
    g_assert_false(pl_document_is_modified(document));
    set_tokens(document, "2");
    g_assert_true(pl_document_save(document, path, NULL));
    pl_document_undo(document);
    g_assert_true(pl_document_is_modified(document));
    set_tokens(document, "2");
    g_assert_false(pl_document_is_modified(document));
}

static void test_failed_save(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autofree char *nowhere = pl_test_scratch_path("missing/b.pnml");
    g_autoptr(PlDocument) document = open_new_file(path);
    g_autofree char *old = pl_test_file_text(path);
    set_tokens(document, "2");

    struct rlimit usual;
    g_autoptr(GError) error = NULL;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    pl_document_save(document, path, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_error(error, PL_ERROR, PL_ERROR_FILE);
    g_assert_false(pl_document_save(document, nowhere, NULL));

    assert_holds(path, old);
    g_assert_cmpstr(pl_document_path(document), ==, path);
    g_assert_cmpstr(tokens_of(document), ==, "2");
    g_assert_true(pl_document_is_modified(document));
    g_assert_false(pl_document_changed_on_disk(document));
}

static void test_imported_file_is_never_overwritten(void)
{
    g_autofree char *path = pl_test_scratch_path("a.PNPRO");
    g_autofree char *alias = pl_test_scratch_path("alias.pnml");
    g_autofree char *copy = pl_test_scratch_path("a.pnml");
    g_autoptr(PlDocument) document = open_new_file(path);
    g_autofree char *old = pl_test_file_text(path);
    g_assert_cmpint(symlink(path, alias), ==, 0);
    g_assert_null(pl_document_path(document));
    for (guint round = 0; round < 2; round++) {
        g_assert_false(pl_document_save(document, path, NULL));
        g_assert_false(pl_document_save(document, alias, NULL));
        g_assert_true(pl_document_save(document, copy, NULL));
    }
    g_assert_cmpstr(pl_document_path(document), ==, copy);
    assert_holds(path, old);
}

static void set_time(const char *path, time_t seconds)
{
    g_assert_cmpint(g_utime(path, &(struct utimbuf){seconds, seconds}), ==, 0);
}

static void test_change_on_disk(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    write_net(path, NET);
    set_time(path, 1000);
    g_autoptr(PlDocument) document = open_file(path);
    set_tokens(document, "2");
    g_assert_false(pl_document_changed_on_disk(document));

    write_net(path, "p = 3; t: p -> p;");
    set_time(path, 500);
    g_assert_true(pl_document_changed_on_disk(document));
    write_net(path, "p = 30; t: p -> p;");
    set_time(path, 1000);
    g_assert_true(pl_document_changed_on_disk(document));

    g_assert_true(pl_document_reload(document, NULL));
    g_assert_cmpstr(tokens_of(document), ==, "30");
    g_assert_false(pl_document_changed_on_disk(document) || pl_document_is_modified(document));
    pl_document_undo(document);
    g_assert_cmpstr(tokens_of(document), ==, "2");
    g_assert_true(pl_document_is_modified(document));

    write_text(path, "<pnml>\n<net");
    g_assert_false(pl_document_reload(document, NULL));
    g_assert_cmpstr(tokens_of(document), ==, "2");
    g_assert_true(pl_document_changed_on_disk(document));
}

static void test_change_of_the_same_size_and_time(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    write_net(path, NET);
    set_time(path, 1000);
    g_autoptr(PlDocument) document = open_file(path);
    set_time(path, 2000);
    g_assert_false(pl_document_seems_changed_on_disk(document) || pl_document_changed_on_disk(document));
    write_net(path, "p = 3; t: p -> p;");
    set_time(path, 1000);
    g_assert_true(pl_document_seems_changed_on_disk(document) && pl_document_changed_on_disk(document));
}

static void test_draft_that_knows_its_file_by_time_and_size(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autoptr(PlNet) net = pl_test_net(NET);
    write_text(path, "12345");
    set_time(path, 1000);
    g_autoptr(PlDocument) same = pl_document_new_recovered(net, path, "1000.000000000 5");
    g_autoptr(PlDocument) older = pl_document_new_recovered(net, path, "999.000000000 5");
    g_assert_false(pl_document_changed_on_disk(same));
    g_assert_true(pl_document_changed_on_disk(older));
}

static void note_call(gpointer called)
{
    *(gboolean *)called = TRUE;
}

static void keep_sentence(char **kept, const char *sentence)
{
    *kept = g_strdup(sentence);
}

static void test_pending_edits(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autoptr(PlDocument) document = open_new_file(path);
    const PlId p = pl_net_find_node(pl_document_net(document), "p")->element.id;
    gboolean valid = FALSE, invalid = FALSE;
    pl_document_set_pending(
        document, &valid, note_call, "tokens",
        &(PlTypedText){.ids = &p, .count = 1, .attribute = PL_ATTRIBUTE_TOKENS, .text = "7"});
    pl_document_set_pending(
        document, &invalid, note_call, "capacity",
        &(PlTypedText){.ids = &p, .count = 1, .attribute = PL_ATTRIBUTE_CAPACITY, .text = "9 *"});
    g_assert_true(pl_document_is_modified(document));
    g_assert_cmpstr(tokens_of(document), ==, "1");

    g_autoptr(PlNet) net = pl_document_with_pending(document);
    g_assert_cmpstr(pl_net_node(net, p)->tokens, ==, "7");
    g_assert_null(pl_net_node(net, p)->capacity);
    g_assert_cmpuint(pl_net_count(net, PL_NOTE), ==, 1);
    const char *note = pl_net_note(net, pl_net_at(net, PL_NOTE, 0)->id)->text;
    g_assert_true(g_str_has_prefix(note, "“9 *” was not applied to the field “capacity”: "));

    pl_document_commit_pending(document);
    g_assert_true(valid && invalid);
    g_autofree char *told = NULL;
    g_signal_connect_swapped(document, "edit-dropped", G_CALLBACK(keep_sentence), &told);
    pl_document_withdraw_pending(document, &valid);
    g_assert_null(told);
    pl_document_drop_pending(document, &invalid);
    g_assert_cmpstr(told, ==, note);
    g_assert_false(pl_document_is_modified(document));
}

static void write_project(const char *path, const char *second_name, const char *attributes)
{
    g_autofree char *text =
        g_strdup_printf("<project version='121'><gspn name='first'><nodes><place name='p' marking='1' x='1' "
                        "y='1'/></nodes></gspn>"
                        "<gspn name='%s'><nodes><place name='p' %s x='1' y='1'/></nodes></gspn></project>",
                        second_name, attributes);
    write_text(path, text);
}

static void test_reload_keeps_to_its_net(void)
{
    g_autofree char *path = pl_test_scratch_path("a.PNPRO");
    write_project(path, "second", "marking='2'");
    g_autoptr(PlImport) import = pl_read_file(path, "second", NULL);
    g_autoptr(PlDocument) document = pl_document_new_from_import(import, path);
    write_project(path, "second", "marking='3'");
    g_assert_true(pl_document_reload(document, NULL));
    g_assert_cmpstr(tokens_of(document), ==, "3");
    write_project(path, "second", "domain='Colour'");
    g_assert_false(pl_document_reload(document, NULL));
    g_assert_cmpstr(tokens_of(document), ==, "3");
    write_project(path, "third", "marking='4'");
    g_assert_true(pl_document_reload(document, NULL));
    g_assert_cmpstr(tokens_of(document), ==, "1");
}

static void test_reload_without_positions_keeps_the_layout(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    write_text(path, "<pnml><net id='n' type='ptnet'><place id='p'/><transition id='t'/></net></pnml>");
    g_autoptr(PlDocument) document = open_file(path);
    g_autoptr(PlNet) moved = pl_net_copy(pl_document_committed(document));
    pl_net_edit_node(moved, pl_net_find_node(moved, "t")->element.id)->at.x = 1234;
    pl_document_commit(document, moved, "Move");
    write_text(
        path,
        "<pnml><net id='n' type='ptnet'><place id='q'/><place id='p'/><transition id='t'/></net></pnml>");
    g_assert_true(pl_document_reload(document, NULL));
    g_assert_nonnull(pl_net_find_node(pl_document_committed(document), "q"));
    g_assert_cmpfloat(pl_net_find_node(pl_document_committed(document), "t")->at.x, ==, 1234);
}

static guint count_files(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    guint count = 0;
    while (listing && g_dir_read_name(listing))
        count++;
    return count;
}

static guint count_lost(const char *folder)
{
    g_autoptr(GPtrArray) lost = pl_drafts_find_lost(folder);
    return lost->len;
}

static void test_draft_comes_and_goes(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autofree char *folder = pl_test_scratch_path("state/drafts");
    g_autoptr(PlDocument) document = open_new_file(path);
    PlDraft *draft = pl_draft_new(document, folder);
    g_assert_true(pl_draft_flush(draft));
    g_assert_cmpuint(count_files(folder), ==, 0);
    for (guint ending = 0; ending < 3; ending++) {
        set_tokens(document, ending == 2 ? "3" : "2");
        g_assert_true(pl_draft_flush(draft));
        g_assert_cmpuint(count_files(folder), ==, 2);
        g_assert_cmpuint(count_lost(folder), ==, 0);
        if (ending == 0)
            pl_document_undo(document);
        else if (ending == 1)
            g_assert_true(pl_document_save(document, path, NULL));
        else
            pl_draft_free(g_steal_pointer(&draft));
        g_assert_true(!draft || pl_draft_flush(draft));
        g_assert_cmpuint(count_files(folder), ==, 0);
    }
}

static void test_draft_that_cannot_be_written(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autofree char *folder = pl_test_scratch_path("drafts");
    g_autoptr(PlDocument) document = open_new_file(path);
    PlDraft *draft = pl_draft_new(document, folder);
    write_text(folder, "a file in the way");
    set_tokens(document, "2");
    g_assert_false(pl_draft_flush(draft));
    g_unlink(folder);
    g_assert_true(pl_draft_flush(draft));
    g_assert_cmpuint(count_files(folder), ==, 2);
    pl_draft_free(draft);
}

static gboolean has_draft(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));)
        if (g_str_has_suffix(name, ".pnml"))
            return TRUE;
    return FALSE;
}

static void test_failed_draft_is_tried_again(void)
{
    g_autofree char *path = pl_test_scratch_path("a.pnml");
    g_autofree char *folder = pl_test_scratch_path("drafts");
    g_autoptr(PlDocument) document = open_new_file(path);
    PlDraft *draft = pl_draft_new(document, folder);
    write_text(folder, "a file in the way");
    set_tokens(document, "2");
    g_assert_false(pl_draft_flush(draft));
    g_unlink(folder);
    const gint64 deadline = g_get_monotonic_time() + G_TIME_SPAN_MINUTE;
    while (pl_draft_has_failed(draft) && g_get_monotonic_time() < deadline) {
        g_main_context_iteration(NULL, FALSE);
        g_usleep(10000);
    }
    g_assert_true(has_draft(folder));
    pl_draft_free(draft);
}

/* The other process of crash(). Nothing asks for the draft to be written. */
static void edit_and_die(const char *path, const char *folder)
{
    PlDocument *document = open_file(path);
    pl_draft_new(document, folder);
    set_tokens(document, "2");
    set_tokens(document, "half typed");
    while (!has_draft(folder)) {
        g_main_context_iteration(NULL, FALSE);
        g_usleep(1000);
    }
    raise(SIGKILL);
}

static const char *program;

static void crash(const char *path, const char *folder)
{
    g_autoptr(GSubprocess) editor = g_subprocess_new(0, NULL, program, "--crash", path, folder, NULL);
    g_assert_true(g_subprocess_wait(editor, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_term_sig(editor), ==, SIGKILL);
}

static void test_draft_after_a_crash(void)
{
    g_autofree char *path = pl_test_scratch_path("two\nlines é.pnml");
    g_autofree char *folder = pl_test_scratch_path("drafts");
    write_net(path, NET);
    crash(path, folder);
    g_assert_cmpuint(count_lost(folder), ==, 1);

    g_autoptr(GPtrArray) found = pl_drafts_find_lost(folder);
    g_assert_cmpuint(found->len, ==, 1);
    g_assert_cmpuint(count_lost(folder), ==, 0); /* so a second editor does not offer it too */
    const PlLostDraft *lost = found->pdata[0];
    g_assert_cmpstr(lost->title, ==, "two lines é.pnml");
    g_autoptr(PlDocument) document = pl_lost_draft_open(lost, NULL);
    g_assert_cmpstr(tokens_of(document), ==, "half typed");
    g_assert_cmpstr(pl_document_path(document), ==, path);
    g_assert_true(pl_document_is_modified(document));
    g_assert_false(pl_document_changed_on_disk(document));

    /* Saving the draft must not silently undo work done since the crash. */
    write_net(path, "p = 100; t: p -> p;");
    g_autoptr(PlDocument) later = pl_lost_draft_open(lost, NULL);
    g_assert_true(pl_document_changed_on_disk(later));

    pl_lost_draft_remove(lost);
    g_assert_cmpuint(count_files(folder), ==, 0);
}

static void test_damaged_companion(void)
{
    static const char *const owners[] = {NULL, "", "\n", "\xff\xfe", "a\nb", "a\nb\nnot a path"};
    g_autofree char *net = pl_test_scratch_path("x.pnml");
    g_autofree char *owner = pl_test_scratch_path("x.owner");
    write_net(net, NET);
    for (gsize i = 0; i < G_N_ELEMENTS(owners); i++) {
        if (owners[i])
            write_text(owner, owners[i]);
        g_autoptr(GPtrArray) found = pl_drafts_find_lost(pl_test_scratch_folder());
        g_assert_cmpuint(found->len, ==, 1);
        const PlLostDraft *lost = found->pdata[0];
        g_assert_true(*lost->title && g_utf8_validate(lost->title, -1, NULL));
        g_autoptr(PlDocument) document = pl_lost_draft_open(lost, NULL);
        g_assert_cmpstr(tokens_of(document), ==, "1");
        g_assert_null(pl_document_path(document));
    }
}

static void test_damaged_draft(void)
{
    g_autofree char *net = pl_test_scratch_path("x.pnml");
    write_net(net, NET);
    g_assert_cmpint(truncate(net, 300), ==, 0);
    g_autoptr(GPtrArray) found = pl_drafts_find_lost(pl_test_scratch_folder());
    g_autoptr(GError) error = NULL;
    g_assert_cmpuint(found->len, ==, 1);
    g_assert_null(pl_lost_draft_open(found->pdata[0], &error));
    g_assert_cmpuint(pl_error_line(error), >, 0);
    g_assert_true(g_file_test(net, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    if (argc == 4 && strcmp(argv[1], "--crash") == 0)
        edit_and_die(argv[2], argv[3]);
    program = argv[0];
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/saving/modified", test_modified);
    g_test_add_func("/saving/failed-save", test_failed_save);
    g_test_add_func("/saving/imported-file-is-never-overwritten", test_imported_file_is_never_overwritten);
    g_test_add_func("/saving/change-on-disk", test_change_on_disk);
    g_test_add_func("/saving/reload-keeps-to-its-net", test_reload_keeps_to_its_net);
    g_test_add_func("/saving/change-of-the-same-size-and-time", test_change_of_the_same_size_and_time);
    g_test_add_func("/saving/pending-edits", test_pending_edits);
    g_test_add_func("/drafts/file-known-by-time-and-size", test_draft_that_knows_its_file_by_time_and_size);
    g_test_add_func("/drafts/failed-draft-is-tried-again", test_failed_draft_is_tried_again);
    g_test_add_func("/drafts/comes-and-goes", test_draft_comes_and_goes);
    g_test_add_func("/drafts/cannot-be-written", test_draft_that_cannot_be_written);
    g_test_add_func("/drafts/after-a-crash", test_draft_after_a_crash);
    g_test_add_func("/drafts/damaged-companion", test_damaged_companion);
    g_test_add_func("/drafts/damaged-draft", test_damaged_draft);
    g_test_add_func("/files/reload-without-positions-keeps-the-layout",
                    test_reload_without_positions_keeps_the_layout);
    return g_test_run();
}
