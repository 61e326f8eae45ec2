#include "analysis/formats/colours/classic.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/classic-text.h"
#include "analysis/formats/colours/names.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/tokens.h"

typedef struct {
    char *name, *body;
    char kind; /* c: a class or a subclass; m: a marking; f: an arc function */
} Entry;

struct PlClassicColours {
    PlReader *reader;
    GPtrArray *entries;
    GHashTable *by_name;   /* Entry */
    GHashTable *class_of;  /* the name of a class, a subclass or a listed colour → the class's name */
    GHashTable *prefixes;  /* of ranges, likewise */
    GHashTable *variables; /* "name class" → its name here: in the file each transition has its own */
    PlColourNames *names;
};

static void free_entry(gpointer data)
{
    Entry *entry = data;
    g_free(entry->name);
    g_free(entry->body);
    g_free(entry);
}

static GHashTable *string_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* The body runs up to a line that starts with two closing brackets. Returns what follows. */
static char *read_entry(PlClassicColours *colours, char *start)
{
    char *opening = start + strcspn(start, "@\n"), *end = *opening == '@' ? strstr(opening, "\n))") : NULL;
    if (!end || end < opening + 2)
        return *opening == '@' ? opening + strlen(opening) : opening;
    Entry *entry = g_new(Entry, 1);
    *entry = (Entry){g_strndup(start + 1, strcspn(start + 1, " \t\n")),
                     g_strstrip(g_strdelimit(g_strndup(opening + 2, (gsize)(end - opening - 2)), "\n", ' ')),
                     opening[1]};
    g_ptr_array_add(colours->entries, entry);
    g_hash_table_replace(colours->by_name, entry->name, entry);
    end += strlen("\n))");
    memset(start, ' ', (gsize)(end - start));
    return end;
}

PlClassicColours *pl_classic_colours_new(PlReader *reader, char *def_text)
{
    PlClassicColours *colours = g_new(PlClassicColours, 1);
    *colours = (PlClassicColours){.reader = reader,
                                  .entries = g_ptr_array_new_with_free_func(free_entry),
                                  .by_name = g_hash_table_new(g_str_hash, g_str_equal),
                                  .class_of = string_table(),
                                  .prefixes = string_table(),
                                  .variables = string_table()};
    for (char *at = def_text; at && (at = strstr(at, "\n("));)
        at = read_entry(colours, at + 1);
    return colours;
}

void pl_classic_colours_free(PlClassicColours *colours)
{
    g_hash_table_unref(colours->by_name);
    g_ptr_array_unref(colours->entries);
    g_hash_table_unref(colours->class_of);
    g_hash_table_unref(colours->prefixes);
    g_hash_table_unref(colours->variables);
    g_clear_pointer(&colours->names, pl_colour_names_free);
    g_free(colours);
}

static const Entry *class_entry(const PlClassicColours *colours, const char *name, gboolean is_subclass,
                                guint line, GError **error)
{
    const Entry *entry = g_hash_table_lookup(colours->by_name, name);
    if (entry && entry->kind == 'c' && (strchr(entry->body, '{') != NULL) == is_subclass)
        return entry;
    pl_fail_at(
        error, line,
        _("the colour class “%s” should be in the .def file; put the net's own .def file beside this one"),
        name);
    return NULL;
}

/* "j{1-5}" or "{a,b}" */
static void append_subclass(PlClassicColours *colours, const Entry *part, const char *class, GString *out)
{
    g_autoptr(GString) body = g_string_new(part->body);
    const gboolean is_range = g_string_replace(body, "-", "..", 1) > 0;
    g_auto(GStrv) words = g_strsplit_set(part->body, "{,}", -1);
    for (char **word = words; *word && (!is_range || word == words); word++)
        g_hash_table_insert(is_range ? colours->prefixes : colours->class_of, g_strdup(g_strstrip(*word)),
                            g_strdup(class));
    g_hash_table_insert(colours->class_of, g_strdup(part->name), g_strdup(class));
    g_string_append_printf(out, "%s is %s", body->str, part->name);
}

/* "u A,B" is unordered and "o A" circular. */
static gboolean declare_class(PlClassicColours *colours, const char *name, guint line, GError **error)
{
    if (g_strcmp0(g_hash_table_lookup(colours->class_of, name), name) == 0)
        return TRUE;
    const Entry *entry = class_entry(colours, name, FALSE, line, error);
    if (!entry)
        return FALSE;
    g_autoptr(GString) text = g_string_new(*entry->body == 'o' ? "circular " : "");
    g_auto(GStrv) parts = g_strsplit(entry->body + (*entry->body != '\0'), ",", -1);
    for (char **each = parts; *each; each++) {
        const Entry *part = class_entry(colours, g_strstrip(*each), TRUE, line, error);
        if (!part)
            return FALSE;
        append_subclass(colours, part, name, g_string_append(text, each > parts ? " + " : ""));
    }
    g_hash_table_insert(colours->class_of, g_strdup(name), g_strdup(name));
    pl_net_add_colour_definition(colours->reader->net, PL_CLASS, name, NULL, text->str)->element.line = line;
    return TRUE;
}

static guint n_positions(const PlNode *place)
{
    guint count = 1;
    for (const char *c = place->domain; *c; c++)
        count += *c == '*';
    return count;
}

gboolean pl_classic_colours_read_place(PlClassicColours *colours, PlNode *place, const char *classes,
                                       double entry, GError **error)
{
    const guint line = place->element.line;
    g_auto(GStrv) names = g_strsplit(pl_is_blank(classes) ? "?" : classes, ",", -1);
    for (char **name = names; *name; name++)
        if (!declare_class(colours, g_strstrip(*name), line, error))
            return FALSE;
    place->domain = g_strjoinv(" * ", names);
    if (entry == 0)
        return TRUE;
    const Entry *marking = entry == floor(entry) && entry >= 1 && entry <= colours->entries->len
                               ? colours->entries->pdata[(guint)entry - 1]
                               : NULL;
    if (!marking || marking->kind != 'm' || !*marking->body)
        return pl_fail_at(
            error, line,
            _("the colours in %s should be in the .def file; put the net's own .def file beside "
              "this one"),
            place->name);
    if (strchr(marking->body, ':'))
        return pl_fail_at(
            error, line,
            _("the marking of %s has dynamic subclasses, which PetriLens cannot model; name its "
              "colours"),
            place->name);
    place->tokens = pl_classic_multiset(marking->body, n_positions(place), NULL);
    return TRUE;
}

/* The class of a name that is no variable, or NULL. */
static const char *class_of_constant(const PlClassicColours *colours, const char *name)
{
    const char *class = g_hash_table_lookup(colours->class_of, name);
    g_autofree char *stem = g_strndup(name, pl_stem_length(name));
    return class || !name[strlen(stem)] ? class : g_hash_table_lookup(colours->prefixes, stem);
}

/* The variables of one transition. */
typedef struct {
    GHashTable *renamed; /* a name in the file → its name here */
    GHashTable *classes; /* a name in the file → its class */
} Scope;

static gboolean may_be_variable(const PlClassicColours *colours, const PlToken *token)
{
    static const char *const words[] = {"S", "and", "or", "not", "when", "ever", NULL};
    return token->kind == PL_TOKEN_NAME && !g_strv_contains(words, token->text) && *token->text != '_' &&
           !class_of_constant(colours, token->text) &&
           !pl_net_find_parameter(colours->reader->net, token->text);
}

static void declare_variable(PlClassicColours *colours, const Scope *scope, const char *name,
                             const char *class, guint line)
{
    if (g_hash_table_contains(scope->renamed, name))
        return;
    g_autofree char *key = g_strconcat(name, " ", class, NULL);
    const char *ours = g_hash_table_lookup(colours->variables, key);
    if (!ours) {
        ours = pl_colour_names_claim(colours->names, name);
        g_hash_table_insert(colours->variables, g_steal_pointer(&key), g_strdup(ours));
        pl_net_add_colour_definition(colours->reader->net, PL_VARIABLE, ours, class, NULL)->element.line =
            line;
    }
    g_hash_table_insert(scope->renamed, g_strdup(name), g_strdup(ours));
    g_hash_table_insert(scope->classes, g_strdup(name), g_strdup(class));
}

/* A variable has the class of its position in a tuple. */
static void declare_in_tuples(PlClassicColours *colours, const Scope *scope, const PlArc *arc)
{
    g_auto(GStrv) classes = g_strsplit(pl_net_node(colours->reader->net, arc->place)->domain, " * ", -1);
    g_autoptr(GArray) tokens = pl_tokenize(arc->weight);
    char **class = NULL;
    int depth = 0;
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END; token++) {
        depth += pl_token_is(token, "[") - pl_token_is(token, "]");
        if (depth != 0)
            continue;
        if (pl_token_is(token, "<") || pl_token_is(token, ">"))
            class = *token->text == '<' ? classes : NULL;
        else if (class && *class && pl_token_is(token, ","))
            class ++;
        else if (class && *class && may_be_variable(colours, token))
            declare_variable(colours, scope, token->text, *class, arc->element.line);
    }
}

/* One that is in no tuple has the class of what it is compared with. */
static void declare_in_comparisons(PlClassicColours *colours, const Scope *scope, const char *text,
                                   guint line)
{
    if (!text)
        return;
    g_autoptr(GArray) tokens = pl_tokenize(text);
    const PlToken *last = NULL;
    gboolean compares = FALSE;
    for (const PlToken *token = (const PlToken *)tokens->data; token->kind != PL_TOKEN_END; token++) {
        compares |= token->kind == PL_TOKEN_SIGN && (strchr(token->text, '=') || pl_token_is(token, "<>"));
        if (token->kind == PL_TOKEN_SIGN || token->kind == PL_TOKEN_FUNCTION)
            continue;
        const PlToken *pair[] = {last, token};
        for (guint i = 0; last && compares && i < 2; i++) {
            const char *class = g_hash_table_lookup(scope->classes, pair[i]->text);
            class = class ? class : class_of_constant(colours, pair[i]->text);
            if (class && may_be_variable(colours, pair[1 - i]))
                declare_variable(colours, scope, pair[1 - i]->text, class, line);
        }
        last = token;
        compares = FALSE;
    }
}

static void take_text(char **slot, char *text)
{
    g_free(*slot);
    *slot = text;
}

static void restate_transition(PlClassicColours *colours, PlNode *transition, const GPtrArray *arcs)
{
    g_autoptr(GHashTable) renamed = string_table(), classes = string_table();
    const Scope scope = {renamed, classes};
    for (guint i = 0; arcs && i < arcs->len; i++)
        declare_in_tuples(colours, &scope, arcs->pdata[i]);
    declare_in_comparisons(colours, &scope, transition->guard, transition->element.line);
    for (guint i = 0; arcs && i < arcs->len; i++) {
        PlArc *arc = arcs->pdata[i];
        declare_in_comparisons(colours, &scope, arc->weight, arc->element.line);
        take_text(&arc->weight,
                  pl_classic_multiset(arc->weight, n_positions(pl_net_node(colours->reader->net, arc->place)),
                                      renamed));
    }
    take_text(&transition->guard, pl_classic_number(transition->guard, renamed));
    take_text(&transition->value, pl_classic_number(transition->value, renamed));
}

static void free_array(gpointer array)
{
    g_ptr_array_unref(array);
}

gboolean pl_classic_colours_finish(PlClassicColours *colours, GError **error)
{
    PlNet *net = colours->reader->net;
    if (!pl_net_is_coloured(net))
        return TRUE;
    colours->names = pl_colour_names_new(net);
    g_autoptr(GHashTable) arcs_of = g_hash_table_new_full(NULL, NULL, NULL, free_array);
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++) {
        PlArc *arc = pl_net_edit_arc(net, pl_net_arc_at(net, i)->element.id);
        const PlNode *place = pl_net_node(net, arc->place);
        if (!place->domain)
            continue;
        if (!arc->weight)
            return pl_fail_at(error, arc->element.line,
                              _("an arc of %s names no colours; give it a function"), place->name);
        const Entry *function = g_hash_table_lookup(colours->by_name, arc->weight);
        if (function && function->kind == 'f' && *function->body)
            take_text(&arc->weight, g_strdup(function->body));
        if (!g_hash_table_contains(arcs_of, GUINT_TO_POINTER(arc->transition)))
            g_hash_table_insert(arcs_of, GUINT_TO_POINTER(arc->transition), g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(arcs_of, GUINT_TO_POINTER(arc->transition)), arc);
    }
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++) {
        const PlId id = pl_net_transition_at(net, i)->element.id;
        restate_transition(colours, pl_net_edit_node(net, id),
                           g_hash_table_lookup(arcs_of, GUINT_TO_POINTER(id)));
    }
    return TRUE;
}
