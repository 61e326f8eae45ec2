#include "tests/support/nets.h"

#include <string.h>

#include "analysis/base/text.h"
#include "analysis/system/time-edit.h"

static PlNode *add_node(PlNet *net, PlKind kind, const char *name)
{
    const guint n = pl_net_n_nodes(net), column = n % 8, row = n / 8;
    return pl_net_add_node(net, kind, name, (PlPoint){96.0 * column, 96.0 * row});
}

static PlId place_named(PlNet *net, const char *name)
{
    const PlNode *place = pl_net_find_node(net, name);
    return (place ? place : add_node(net, PL_PLACE, name))->element.id;
}

static void read_place(PlNet *net, const char *name, const char *value)
{
    g_auto(GStrv) parts = g_strsplit(value, " cap ", 2);
    PlNode *place = pl_net_edit_node(net, place_named(net, name));
    pl_set_text(&place->tokens, parts[0]);
    pl_set_text(&place->capacity, parts[1]);
}

static void read_arcs(PlNet *net, PlId transition, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    PlArcKind side = PL_ARC_INPUT;
    for (char **word = words; *word; word++) {
        if (g_str_equal(*word, "->")) {
            side = PL_ARC_OUTPUT;
        } else if (**word) {
            const gboolean inhibits = **word == '!';
            g_auto(GStrv) factors = g_strsplit(*word + inhibits, "*", 2);
            const PlId place = place_named(net, factors[factors[1] != NULL]);
            PlArc *arc = pl_net_add_arc(net, inhibits ? PL_ARC_INHIBITOR : side, place, transition);
            pl_set_text(&arc->weight, factors[1] ? factors[0] : NULL);
        }
    }
}

static void read_attribute(PlNet *net, PlNode *node, char *text)
{
    g_auto(GStrv) words = g_strsplit(g_strstrip(text), " ", 2);
    const char *key = words[0], *value = words[1];
    if (g_str_equal(key, "k")) {
        pl_set_text(&node->servers, value);
    } else if (g_str_equal(key, "if")) {
        pl_set_text(&node->guard, value);
    } else if (g_str_equal(key, "age")) {
        node->age_memory = TRUE;
    } else if (g_str_equal(key, "gen")) {
        g_autofree char *phrase = g_strdelimit(g_strdup(value), "|", ';');
        g_autofree char *mean = node->value_is_mean ? g_strdup(node->value) : NULL;
        g_assert_true(pl_net_set_timing_phrase(net, node->element.id, phrase, NULL));
        if (mean && node->timing == PL_GENERAL)
            pl_set_text(&node->value, mean);
    } else if (g_str_equal(key, "prio")) {
        node->priority = (gint32)g_ascii_strtoll(value, NULL, 10);
    } else {
        g_assert_true(g_strv_contains((const char *[]){"exp", "mean", "imm", "det", NULL}, key));
        node->timing = *key == 'i' ? PL_IMMEDIATE : *key == 'd' ? PL_DETERMINISTIC : PL_EXPONENTIAL;
        node->value_is_mean = *key == 'm';
        pl_set_text(&node->value, value);
    }
}

static void read_transition(PlNet *net, const char *name, const char *text)
{
    g_auto(GStrv) parts =
        g_regex_split_simple(", *(?=(?:exp|mean|imm|det|gen|age|k|if|prio)(?: |,|$))", text, 0, 0);
    PlNode *node = add_node(net, PL_TRANSITION, name);
    read_arcs(net, node->element.id, parts[0]);
    for (char **part = parts + 1; *part; part++)
        read_attribute(net, node, *part);
}

PlNet *pl_test_net(const char *text)
{
    PlNet *net = pl_net_new();
    g_auto(GStrv) statements = g_strsplit(text, ";", -1);
    for (char **statement = statements; *statement; statement++) {
        const gsize length = strcspn(g_strstrip(*statement), ":=");
        char *rest = *statement + length;
        g_autofree char *name = g_strchomp(g_strndup(*statement, length));
        if (g_str_has_prefix(rest, ":="))
            pl_net_add_definition(net, strchr(rest, '{') ? PL_MEASURE : PL_PARAMETER, name,
                                  g_strchug(rest + 2));
        else if (*rest == '=')
            read_place(net, name, g_strchug(rest + 1));
        else if (*rest == ':')
            read_transition(net, name, rest + 1);
        else
            g_assert_cmpstr(name, ==, "");
    }
    return net;
}

PlSystem *pl_test_compile(const PlNet *net)
{
    g_autoptr(GError) error = NULL;
    PlSystem *system = pl_system_compile(net, NULL, &error);
    g_assert_no_error(error);
    return system;
}

PlSystem *pl_test_system(const char *text)
{
    g_autoptr(PlNet) net = pl_test_net(text);
    return pl_test_compile(net);
}

guint32 pl_test_place(const PlSystem *system, const char *name)
{
    const guint32 place = pl_system_find_place(system, name);
    g_assert_cmpuint(place, !=, PL_NONE);
    return place;
}

guint32 pl_test_transition(const PlSystem *system, const char *name)
{
    const guint32 transition = pl_system_find_transition(system, name);
    g_assert_cmpuint(transition, !=, PL_NONE);
    return transition;
}

guint32 pl_test_seeds(guint32 quick)
{
    return g_test_thorough() ? 20 * quick : quick;
}
