/* The native format, and saving. */
#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>
#include <string.h>

#include <sys/resource.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "analysis/base/text.h"
#include "tests/support/files.h"
#include "tests/support/nets.h"

static PlNet *reopen(const PlNet *net)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = pl_write_native(net);
    g_autoptr(PlImport) import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(import->native);
    g_assert_false(import->needs_layout);
    g_assert_cmpuint(import->warnings->len, ==, 0);
    return pl_net_ref(import->net);
}

static void assert_reopens(const PlNet *net)
{
    g_autoptr(PlNet) again = reopen(net);
    g_autofree char *before = pl_test_describe(net);
    g_autofree char *after = pl_test_describe(again);
    g_assert_cmpstr(before, ==, after);
    g_assert_cmpstr(pl_net_name(net), ==, pl_net_name(again));
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        g_assert_cmpfloat(pl_net_node_at(net, i)->at.x, ==, pl_net_node_at(again, i)->at.x);
        g_assert_cmpfloat(pl_net_node_at(net, i)->at.y, ==, pl_net_node_at(again, i)->at.y);
    }
    for (guint i = 0; i < pl_net_count(net, PL_NOTE); i++)
        g_assert_cmpstr(pl_net_note_at(net, i)->text, ==, pl_net_note_at(again, i)->text);
    pl_test_assert_same_file(net, again);
}

static void test_version(gconstpointer sample)
{
    g_autofree char *path = pl_test_sample_path(sample);
    g_autoptr(PlImport) import = pl_test_read_file(path);
    const PlNet *net = import->net;
    g_autofree char *description = pl_test_describe(net);
    g_assert_cmpstr(description, ==,
                    "N := 3; later := ?; busy := P{#\"at the bar\" > 0}; street = 2*N; at the bar = 1 cap 4; "
                    "enter: street !N*at the bar -> at the bar, mean 0.5, k N; "
                    "2nd: 2*at the bar ->, imm 3, prio 2, if #street < 2; "
                    "leave: !street -> N - 1*street, det 1.5, k 1; ");
    g_assert_cmpstr(pl_net_name(net), ==, "Café & bar");
    g_assert_cmpstr(pl_net_note_at(net, 0)->text, ==, "Two\nlines, with \a and \\x{ in them");
    g_assert_cmpfloat(pl_net_place_at(net, 0)->label.y, ==, -28.5);
    g_assert_true(pl_net_place_at(net, 1)->place_in_cut);
    g_assert_cmpfloat(pl_net_transition_at(net, 1)->angle, ==, 45);
    g_assert_cmpfloat(pl_net_arc_at(net, 5)->bends[1].x, ==, -16);

    g_autofree char *current = pl_test_sample_path("version-2.pnml");
    g_autofree char *text = pl_test_file_text(current);
    g_autofree char *saved = pl_test_saved_text(net);
    g_assert_cmpstr(saved, ==, text);
    g_assert_false(g_regex_match_simple("<toolspecific[^>]*>\\s*<(place|transition|arc)\\b", saved, 0, 0));
}

static void test_random_nets(void)
{
    g_autoptr(PlNet) empty = pl_net_new();
    assert_reopens(empty);
    for (guint32 seed = 0; seed < pl_test_seeds(40); seed++) {
        g_autoptr(PlNet) net = pl_random_net(seed, PL_RANDOM_EVERYTHING | PL_RANDOM_DETERMINISTIC);
        pl_net_edit_node(net, pl_net_node_at(net, 0)->element.id)->at = (PlPoint){seed / 7.0, -1e-7};
        assert_reopens(net);
        pl_net_remove(net, &(PlId){pl_net_node_at(net, seed % pl_net_n_nodes(net))->element.id}, 1);
        assert_reopens(net);
    }
}

static void test_odd_text(void)
{
    static const char *const texts[] = {
        "<&>\"'",  " padded ", "a\tb\r\nc", "\x01\x7f",     "]]>",  "&#38;",  "&amp;",
        "\\x{41}", "\\",       "数 😀",      "\xEF\xBF\xBF", "a b",  "a.20b",  "1 +",
        "007",     "0",        "-1",        "1,5",          "1e99", "the-net"};
    g_autoptr(PlNet) net = pl_net_new();
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        const char *text = texts[i];
        g_autofree char *other = g_strconcat(text, text, NULL);
        PlNode *place = pl_net_add_node(net, PL_PLACE, text, (PlPoint){0, 0});
        PlNode *transition = pl_net_add_node(net, PL_TRANSITION, other, (PlPoint){0, 0});
        PlId p = place->element.id, t = transition->element.id;
        char **slots[] = {&place->tokens,
                          &place->capacity,
                          &transition->value,
                          &transition->servers,
                          &transition->guard,
                          &pl_net_add_arc(net, PL_ARC_INPUT, p, t)->weight,
                          &pl_net_add_arc(net, PL_ARC_INPUT, p, t)->weight,
                          &pl_net_add_arc(net, PL_ARC_INHIBITOR, p, t)->weight};
        for (guint k = 0; k < G_N_ELEMENTS(slots); k++)
            pl_set_text(slots[k], text);
        pl_net_add_note(net, text, (PlPoint){0, 0});
        pl_net_add_definition(net, PL_PARAMETER, text, text);
        pl_net_add_definition(net, PL_MEASURE, text, text);
        pl_net_set_name(net, text);
        assert_reopens(net);
    }
}

static GStrv saved_lines(const PlNet *net)
{
    g_autofree char *text = pl_test_saved_text(net);
    return g_strsplit(text, "\n", -1);
}

static void test_deleting_only_removes_lines(void)
{
    g_autoptr(PlNet) net = pl_random_marked_graph(1, 12);
    g_auto(GStrv) before = saved_lines(net);
    pl_net_remove(net, &(PlId){pl_net_place_at(net, 0)->element.id}, 1);
    g_auto(GStrv) after = saved_lines(net);
    char **kept = after;
    for (char **line = before; *line && *kept; line++)
        kept += strcmp(*line, *kept) == 0;
    g_assert_null(*kept);
}

static GString *edited_sample(const char *from, const char *to)
{
    g_autofree char *path = pl_test_sample_path("version-2.pnml");
    g_autofree char *text = pl_test_file_text(path);
    GString *edited = g_string_new(text);
    g_assert_cmpuint(g_string_replace(edited, from, to, 0), >, 0);
    return edited;
}

static void test_later_version(void)
{
    g_autoptr(GBytes) bytes = g_string_free_to_bytes(edited_sample("version=\"2\"", "version=\"3\""));
    g_autoptr(GError) error = NULL;
    g_assert_null(pl_read_bytes(bytes, NULL, &error));
    g_assert_nonnull(strstr(error->message, "later PetriLens"));
    g_assert_cmpuint(pl_error_line(error), ==, 5);
}

static void test_label_changed_by_another_tool(void)
{
    g_autoptr(GString) text = edited_sample("<text>6</text>", "<text>9</text>");
    g_autoptr(PlImport) import = pl_test_read_text(text->str);
    g_assert_cmpstr(pl_net_place_at(import->net, 0)->tokens, ==, "2*N");
    g_assert_true(pl_test_has_warning(import->warnings, "ignored: street"));
}

static guint count_files(const char *beside)
{
    g_autofree char *folder = g_path_get_dirname(beside);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    guint count = 0;
    while (g_dir_read_name(entries))
        count++;
    return count;
}

static void assert_save_fails(const PlNet *net, const char *path)
{
    guint n_files = count_files(path);
    g_autoptr(GError) error = NULL;
    g_assert_false(pl_write_file(net, path, NULL, &error));
    g_assert_error(error, PL_ERROR, PL_ERROR_FILE);
    g_autofree char *text = pl_test_file_text(path);
    g_assert_cmpstr(text, ==, "old");
    g_assert_cmpuint(count_files(path), ==, n_files);
}

static char *old_file(const char *name)
{
    char *path = pl_test_scratch_path(name);
    g_assert_true(g_file_set_contents(path, "old", -1, NULL));
    return path;
}

/* A limit on the size of files fails the save, and does not end the process by its signal. */
static void test_size_limit(void)
{
    static const char *const names[] = {"a.pnml", "a.PNPRO", "a.net"};
    g_autoptr(PlNet) net = pl_random_marked_graph(1, 12);
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = old_file(names[i]);
        struct rlimit usual;
        getrlimit(RLIMIT_FSIZE, &usual);
        signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
        assert_save_fails(net, path);
        setrlimit(RLIMIT_FSIZE, &usual);
    }
}

/* Permissions do not bind root, who therefore plays an ordinary user for a while. */
static void test_read_only(void)
{
    const uid_t nobody = 65534;
    gboolean is_root = geteuid() == 0;
    if (is_root && setresuid(nobody, nobody, 0) != 0) {
        g_test_skip("there is no user but root");
        return;
    }
    g_autoptr(PlNet) net = pl_net_new();
    g_autofree char *path = old_file("a.pnml");
    g_chmod(pl_test_scratch_folder(), 0555);
    assert_save_fails(net, path);
    g_chmod(pl_test_scratch_folder(), 0755);
    g_chmod(path, 0444);
    assert_save_fails(net, path);
    g_assert_true(!is_root || setresuid(0, 0, 0) == 0);
    /* The leak checker can only look into a process that is dumpable again. */
#ifdef __linux__
    g_assert_true(!is_root || prctl(PR_SET_DUMPABLE, 1) == 0);
#endif
}

static void test_net_waits_for_def(void)
{
    g_autoptr(PlNet) net = pl_net_new();
    g_autofree char *path = old_file("a.net");
    g_autofree char *obstacle = pl_test_scratch_path("a.def");
    g_mkdir(obstacle, 0755);
    assert_save_fails(net, path);
}

static void test_links_and_permissions_stay(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> p;");
    g_autofree char *path = old_file("real.pnml");
    g_autofree char *link = pl_test_scratch_path("link.pnml");
    g_chmod(path, 0640);
    g_assert_cmpint(symlink("real.pnml", link), ==, 0);
    g_assert_true(pl_write_file(net, link, NULL, NULL));
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    GStatBuf status;
    g_stat(path, &status);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
    g_autoptr(PlImport) import = pl_test_read_file(path);
    pl_test_assert_same_file(net, import->net);
}

static void test_dangling_link(void)
{
    g_autoptr(PlNet) net = pl_test_net("p = 1; t: p -> p;");
    g_autofree char *first = pl_test_scratch_path("first.pnml");
    g_autofree char *second = pl_test_scratch_path("second.pnml");
    g_autofree char *absent = pl_test_scratch_path("absent.pnml");
    g_assert_cmpint(symlink("second.pnml", first), ==, 0);
    g_assert_cmpint(symlink(absent, second), ==, 0);
    g_assert_true(pl_write_file(net, first, NULL, NULL));
    g_assert_true(g_file_test(first, G_FILE_TEST_IS_SYMLINK) && g_file_test(second, G_FILE_TEST_IS_SYMLINK));
    g_autoptr(PlImport) import = pl_test_read_file(absent);
    pl_test_assert_same_file(net, import->net);

    g_unlink(absent);
    g_assert_cmpint(symlink(first, absent), ==, 0);
    g_assert_false(pl_write_file(net, first, NULL, NULL));
}

static void test_hard_links(void)
{
    static const char *const longer_then_shorter[] = {"p = 1; t: p -> q; u: q -> p;", "p = 1;"};
    g_autofree char *path = old_file("a.pnml");
    g_autofree char *other = pl_test_scratch_path("b.pnml");
    g_assert_cmpint(link(path, other), ==, 0);
    const guint n_files = count_files(path);
    for (guint i = 0; i < G_N_ELEMENTS(longer_then_shorter); i++) {
        g_autoptr(PlNet) net = pl_test_net(longer_then_shorter[i]);
        g_assert_true(pl_write_file(net, path, NULL, NULL));
        g_autofree char *expected = pl_test_saved_text(net);
        g_autofree char *text = pl_test_file_text(other);
        g_assert_cmpstr(text, ==, expected);
        g_assert_cmpuint(count_files(path), ==, n_files);
    }
}

/* Few machines have a German locale installed, so this makes the part that matters. */
static gboolean use_decimal_comma(void)
{
    g_autofree char *source = pl_test_scratch_path("source");
    g_autofree char *characters = pl_test_scratch_path("characters");
    g_autofree char *compiled = pl_test_scratch_path("comma");
    g_file_set_contents(source,
                        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n",
                        -1, NULL);
    g_file_set_contents(characters, "<escape_char> /\nCHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n", -1,
                        NULL);
    g_autoptr(GSubprocess) compiler = g_subprocess_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "localedef",
                                                       "-c", "-f", characters, "-i", source, compiled, NULL);
    g_setenv("LOCPATH", pl_test_scratch_folder(), TRUE);
    return compiler && g_subprocess_wait(compiler, NULL, NULL) && setlocale(LC_NUMERIC, "comma");
}

static char *convert_twice(const char *name)
{
    g_autofree char *sample = pl_test_sample_path("classic.net");
    g_autofree char *path = pl_test_scratch_path(name);
    g_autoptr(PlImport) first = pl_test_read_file(sample);
    g_assert_true(pl_write_file(first->net, path, NULL, NULL));
    g_autoptr(PlImport) second = pl_test_read_file(path);
    g_assert_true(pl_write_file(second->net, path, NULL, NULL));
    return pl_test_file_text(path);
}

static void test_german_locale(void)
{
    static const char *const names[] = {"a.pnml", "a.PNPRO", "a.net"};
    if (!use_decimal_comma()) {
        g_test_skip("localedef is missing");
        return;
    }
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        setlocale(LC_NUMERIC, "comma");
        g_assert_cmpstr(localeconv()->decimal_point, ==, ",");
        g_autofree char *german = convert_twice(names[i]);
        setlocale(LC_NUMERIC, "C");
        g_autofree char *plain = convert_twice(names[i]);
        g_assert_cmpstr(german, ==, plain);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/native/version-1", "version-1.pnml", test_version);
    g_test_add_data_func("/native/version-2", "version-2.pnml", test_version);
    g_test_add_func("/native/random-nets", test_random_nets);
    g_test_add_func("/native/odd-text", test_odd_text);
    g_test_add_func("/native/deleting-only-removes-lines", test_deleting_only_removes_lines);
    g_test_add_func("/native/later-version", test_later_version);
    g_test_add_func("/native/label-changed-by-another-tool", test_label_changed_by_another_tool);
    g_test_add_func("/saving/size-limit", test_size_limit);
    g_test_add_func("/saving/read-only", test_read_only);
    g_test_add_func("/saving/net-waits-for-def", test_net_waits_for_def);
    g_test_add_func("/saving/links-and-permissions-stay", test_links_and_permissions_stay);
    g_test_add_func("/saving/dangling-link", test_dangling_link);
    g_test_add_func("/saving/hard-links", test_hard_links);
    g_test_add_func("/saving/german-locale", test_german_locale);
    return g_test_run();
}
