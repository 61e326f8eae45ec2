#include "tests/support/files.h"

#include <glib/gstdio.h>
#include <string.h>

char *pl_test_sample_path(const char *name)
{
    return g_build_filename(PL_DATA, "..", "tests", "formats", "samples", name, NULL);
}

char *pl_test_file_text(const char *path)
{
    char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

PlImport *pl_test_read_file(const char *path)
{
    g_autoptr(GError) error = NULL;
    PlImport *import = pl_read_file(path, NULL, &error);
    g_assert_no_error(error);
    return import;
}

PlImport *pl_test_read_text(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    PlImport *import = pl_read_bytes(bytes, NULL, &error);
    g_assert_no_error(error);
    return import;
}

static char *scratch;

static void remove_tree(const char *path)
{
    g_autoptr(GDir) entries = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *entry = g_build_filename(path, name, NULL);
        remove_tree(entry);
    }
    g_remove(path);
}

static void remove_scratch(G_GNUC_UNUSED gpointer data)
{
    remove_tree(scratch);
    g_clear_pointer(&scratch, g_free);
}

const char *pl_test_scratch_folder(void)
{
    if (!scratch) {
        scratch = g_dir_make_tmp("petrilens-XXXXXX", NULL);
        g_assert_nonnull(scratch);
        g_test_queue_destroy(remove_scratch, NULL);
    }
    return scratch;
}

char *pl_test_scratch_path(const char *name)
{
    return g_build_filename(pl_test_scratch_folder(), name, NULL);
}

static void describe_arcs(GString *out, const PlNet *net, const PlNode *transition, PlArcKind kind)
{
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        const PlArc *arc = pl_net_arc_at(net, i);
        if (arc->transition == transition->element.id && arc->kind == kind)
            g_string_append_printf(out, " %s%s%s%s", kind == PL_ARC_INHIBITOR ? "!" : "",
                                   arc->weight ? arc->weight : "", arc->weight ? "*" : "",
                                   pl_net_node(net, arc->place)->name);
    }
}

static void describe_attribute(GString *out, const char *prefix, const char *text)
{
    if (text)
        g_string_append_printf(out, "%s%s", prefix, text);
}

static void describe_transition(GString *out, const PlNet *net, const PlNode *transition)
{
    static const char *const timings[] = {
        [PL_EXPONENTIAL] = ", exp ", [PL_IMMEDIATE] = ", imm ", [PL_DETERMINISTIC] = ", det "};
    g_string_append_c(out, ':');
    describe_arcs(out, net, transition, PL_ARC_INPUT);
    describe_arcs(out, net, transition, PL_ARC_INHIBITOR);
    g_string_append(out, " ->");
    describe_arcs(out, net, transition, PL_ARC_OUTPUT);
    describe_attribute(out, transition->value_is_mean ? ", mean " : timings[transition->timing],
                       transition->value ? transition->value : "1");
    if (transition->timing == PL_IMMEDIATE)
        g_string_append_printf(out, ", prio %d", transition->priority);
    describe_attribute(out, ", k ", transition->servers);
    describe_attribute(out, ", if ", transition->guard);
}

char *pl_test_describe(const PlNet *net)
{
    GString *out = g_string_new(NULL);
    for (PlKind kind = PL_PARAMETER; kind <= PL_MEASURE; kind++) {
        for (guint i = 0; i < pl_net_count(net, kind); i++) {
            const PlDefinition *each = pl_net_definition(net, pl_net_at(net, kind, i)->id);
            g_string_append_printf(out, "%s := %s; ", each->name, each->expression ? each->expression : "?");
        }
    }
    for (guint i = 0; i < pl_net_n_nodes(net); i++) {
        const PlNode *node = pl_net_node_at(net, i);
        g_string_append(out, node->name);
        describe_attribute(out, " = ", node->tokens);
        describe_attribute(out, " cap ", node->capacity);
        if (node->element.kind == PL_TRANSITION)
            describe_transition(out, net, node);
        g_string_append(out, "; ");
    }
    return g_string_free(out, FALSE);
}

char *pl_test_saved_text(const PlNet *net)
{
    g_autoptr(GBytes) bytes = pl_write_native(net);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void pl_test_assert_same_file(const PlNet *a, const PlNet *b)
{
    g_autofree char *first = pl_test_saved_text(a);
    g_autofree char *second = pl_test_saved_text(b);
    g_assert_cmpstr(first, ==, second);
}

gboolean pl_test_has_warning(const GPtrArray *warnings, const char *part)
{
    for (guint i = 0; i < warnings->len; i++)
        if (strstr(warnings->pdata[i], part))
            return TRUE;
    return FALSE;
}
