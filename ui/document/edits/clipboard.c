#include "ui/document/edits/clipboard.h"

#include "analysis/base/text.h"
#include "analysis/net/aliases.h"
#include "analysis/net/colours.h"
#include "analysis/net/edit.h"
#include "analysis/net/expr/tokens.h"
#include "ui/document/edits/arrange.h"

#define MAX_DIGITS 18 /* of the number that ends a name, so that it fits 64 bits */

static GHashTable *text_table_new(GDestroyNotify free_value)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_value);
}

/* The names that expressions mention. Here classes, variables and multisets count as parameters. */
typedef struct {
    GPtrArray *parameters, *places;
} Mentions;

static Mentions mentions_new(void)
{
    return (Mentions){g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free)};
}

static void mentions_clear(Mentions *mentions)
{
    g_ptr_array_unref(mentions->parameters);
    g_ptr_array_unref(mentions->places);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Mentions, mentions_clear)

static void find_mentions(Mentions *mentions, const char *text)
{
    g_autoptr(GArray) tokens = pl_tokenize(text ? text : "");
    for (guint i = 0; i < tokens->len; i++) {
        const PlToken *token = &g_array_index(tokens, PlToken, i);
        if (token->kind == PL_TOKEN_NAME || token->kind == PL_TOKEN_PLACE)
            g_ptr_array_add(token->kind == PL_TOKEN_NAME ? mentions->parameters : mentions->places,
                            g_strdup(token->text));
    }
}

GArray *pl_drawn_ids(const PlNet *net)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId id = 1; id < pl_net_id_limit(net); id++)
        if (pl_net_element(net, id) && !pl_net_definition(net, id))
            g_array_append_val(ids, id);
    return ids;
}

/* What is drawn under `ids`. The place of an alias comes along with no arcs of its own, under that alias. */
static PlNet *extract_drawn(const PlNet *net, const PlId *ids, guint count)
{
    g_autofree guint8 *wanted = pl_mark_ids(net, ids, count);
    g_autoptr(GArray) dropped = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_count(net, PL_ARC); i++)
        if (!wanted[pl_arc_drawn_place(pl_net_arc_at(net, i))])
            g_array_append_val(dropped, pl_net_arc_at(net, i)->element.id);
    g_autoptr(PlNet) source = pl_net_copy(net);
    pl_net_remove(source, (const PlId *)dropped->data, dropped->len);

    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(PlId));
    g_array_append_vals(all, ids, count);
    for (guint i = 0; i < pl_net_n_aliases(net); i++) {
        const PlNode *alias = pl_net_alias_at(net, i);
        if (wanted[alias->element.id] && !wanted[alias->alias_of]) {
            wanted[alias->alias_of] = TRUE;
            pl_net_edit_node(source, alias->alias_of)->at = alias->at;
            g_array_append_val(all, alias->alias_of);
        }
    }
    return pl_net_extract(source, (const PlId *)all->data, all->len);
}

/* By id: whether a place of the clip only came along with an alias. */
static guint8 *find_carried_places(const PlNet *clip)
{
    guint8 *carried = g_new0(guint8, pl_net_id_limit(clip));
    for (guint i = 0; i < pl_net_n_aliases(clip); i++) {
        const PlNode *alias = pl_net_alias_at(clip, i);
        if (pl_distance(alias->at, pl_net_node(clip, alias->alias_of)->at) == 0)
            carried[alias->alias_of] = TRUE;
    }
    for (guint i = 0; i < pl_net_count(clip, PL_ARC); i++)
        carried[pl_arc_drawn_place(pl_net_arc_at(clip, i))] = FALSE;
    return carried;
}

PlNet *pl_clip_copy(const PlNet *net, const PlId *ids, guint count)
{
    PlNet *clip = extract_drawn(net, ids, count);
    g_autoptr(GArray) drawn = pl_drawn_ids(clip);
    g_auto(Mentions) mentions = mentions_new();
    for (guint i = 0; i < drawn->len; i++) {
        for (PlAttribute attribute = PL_ATTRIBUTE_TOKENS; attribute <= PL_ATTRIBUTE_DOMAIN; attribute++) {
            if (attribute == PL_ATTRIBUTE_TEXT)
                continue;
            g_autofree char *text = pl_net_attribute(clip, g_array_index(drawn, PlId, i), attribute);
            find_mentions(&mentions, text);
        }
    }

    g_autoptr(GHashTable) unused = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < pl_net_n_symbols(net); i++) {
        const PlDefinition *parameter = pl_net_symbol_at(net, i);
        g_hash_table_insert(unused, parameter->name, GUINT_TO_POINTER(parameter->element.id));
    }
    for (guint i = 0; i < mentions.parameters->len; i++) {
        gpointer id;
        if (g_hash_table_steal_extended(unused, mentions.parameters->pdata[i], NULL, &id)) {
            find_mentions(&mentions, pl_net_definition(net, GPOINTER_TO_UINT(id))->expression);
            find_mentions(&mentions, pl_net_definition(net, GPOINTER_TO_UINT(id))->domain);
        }
    }

    g_autoptr(GArray) dropped = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (guint i = 0; i < pl_net_n_symbols(net); i++)
        if (g_hash_table_contains(unused, pl_net_symbol_at(net, i)->name))
            g_array_append_val(dropped, pl_net_symbol_at(net, i)->element.id);
    pl_net_remove(clip, (const PlId *)dropped->data, dropped->len);
    return clip;
}

/* New names. Each differs from all those of both nets, so that one renaming never disturbs another. */
typedef struct {
    GHashTable *greatest;           /* a name without its final digits -> the greatest number after it */
    GHashTable *nodes, *parameters; /* old name -> new name */
} Naming;

static void naming_clear(Naming *naming)
{
    g_hash_table_unref(naming->greatest);
    g_hash_table_unref(naming->nodes);
    g_hash_table_unref(naming->parameters);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Naming, naming_clear)

/* Notes that a name is in use, and returns the count for its stem. A name with no number counts as the
 * first. */
static guint64 *note_name(Naming *naming, const char *name, gsize *stem_length)
{
    gsize length = strlen(name), end = length;
    while (end > 0 && g_ascii_isdigit(name[end - 1]) && length - end < MAX_DIGITS)
        end--;
    g_autofree char *stem = g_strndup(name, end);
    guint64 *greatest = g_hash_table_lookup(naming->greatest, stem);
    if (!greatest)
        g_hash_table_insert(naming->greatest, g_steal_pointer(&stem), greatest = g_new0(guint64, 1));
    *greatest = MAX(*greatest, end < length ? g_ascii_strtoull(name + end, NULL, 10) : 1);
    *stem_length = end;
    return greatest;
}

static void note_names(Naming *naming, const PlNet *net)
{
    gsize stem_length;
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        note_name(naming, pl_net_node_at(net, i)->name, &stem_length);
    for (guint i = 0; i < pl_net_n_symbols(net); i++)
        note_name(naming, pl_net_symbol_at(net, i)->name, &stem_length);
}

static void give_fresh_name(Naming *naming, GHashTable *renamed, const char *name)
{
    gsize stem_length;
    guint64 *greatest = note_name(naming, name, &stem_length);
    g_hash_table_insert(renamed, g_strdup(name),
                        g_strdup_printf("%.*s%" G_GUINT64_FORMAT, (int)stem_length, name, ++*greatest));
}

static void rename_mentions(char **text, const GPtrArray *names, GHashTable *renamed, PlNameKind kind)
{
    for (guint i = 0; i < names->len; i++) {
        const char *to = g_hash_table_lookup(renamed, names->pdata[i]);
        g_autofree char *changed = to ? pl_expr_rename(*text, kind, names->pdata[i], to) : NULL;
        if (changed)
            pl_set_text(text, changed);
    }
}

static void follow_names(const Naming *naming, char **text)
{
    if (!*text)
        return;
    g_auto(Mentions) mentions = mentions_new();
    find_mentions(&mentions, *text);
    rename_mentions(text, mentions.parameters, naming->parameters, PL_NAME_PARAMETER);
    rename_mentions(text, mentions.places, naming->nodes, PL_NAME_PLACE);
}

static void take_name(GHashTable *renamed, char **name)
{
    const char *fresh = g_hash_table_lookup(renamed, *name);
    if (fresh)
        pl_set_text(name, fresh);
}

/* Passes over the nodes that already have a `new_id`. */
static void name_nodes(Naming *naming, const PlNet *net, const PlNet *clip, const PlId *new_id)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < pl_net_n_nodes(net); i++)
        g_hash_table_add(taken, pl_net_node_at(net, i)->name);
    for (guint i = 0; i < pl_net_n_nodes(clip); i++)
        if (new_id[pl_net_node_at(clip, i)->element.id] == PL_NO_ID &&
            g_hash_table_contains(taken, pl_net_node_at(clip, i)->name))
            give_fresh_name(naming, naming->nodes, pl_net_node_at(clip, i)->name);
}

/* Renaming one parameter changes the definitions that use it, so this goes round until none is renamed. */
static void name_parameters(Naming *naming, const PlNet *net, const PlNet *clip)
{
    guint before;
    do {
        before = g_hash_table_size(naming->parameters);
        for (guint i = 0; i < pl_net_n_symbols(clip); i++) {
            const PlDefinition *ours = pl_net_symbol_at(clip, i);
            const PlDefinition *theirs = pl_net_find_symbol(net, ours->name);
            if (!theirs || g_hash_table_contains(naming->parameters, ours->name))
                continue;
            g_autofree char *expression = g_strdup(ours->expression);
            g_autofree char *domain = g_strdup(ours->domain);
            follow_names(naming, &expression);
            follow_names(naming, &domain);
            if (ours->element.kind != theirs->element.kind ||
                g_strcmp0(expression, theirs->expression) != 0 || g_strcmp0(domain, theirs->domain) != 0)
                give_fresh_name(naming, naming->parameters, ours->name);
        }
    } while (g_hash_table_size(naming->parameters) > before);
}

static void paste_parameters(PlNet *net, const PlNet *clip, const Naming *naming)
{
    for (guint i = 0; i < pl_net_n_symbols(clip); i++) {
        const PlDefinition *original = pl_net_symbol_at(clip, i);
        if (pl_net_find_symbol(net, original->name) &&
            !g_hash_table_contains(naming->parameters, original->name))
            continue;
        PlDefinition *parameter = (PlDefinition *)pl_net_add_copy(net, &original->element);
        take_name(naming->parameters, &parameter->name);
        follow_names(naming, &parameter->expression);
        follow_names(naming, &parameter->domain);
    }
}

static void adapt_node(PlNode *node, const Naming *naming)
{
    char **expressions[] = {&node->domain,       &node->tokens,       &node->capacity,
                            &node->value,        &node->servers,      &node->guard,
                            &node->arguments[0], &node->arguments[1], &node->arguments[2]};
    for (guint i = 0; i < G_N_ELEMENTS(expressions); i++)
        follow_names(naming, expressions[i]);
    take_name(naming->nodes, &node->name);
    node->place_in_cut = FALSE;
}

static void paste_aliases(PlNet *net, const PlNet *clip, PlId *new_id)
{
    for (guint i = 0; i < pl_net_n_aliases(clip); i++) {
        const PlNode *original = pl_net_alias_at(clip, i);
        PlNode *alias = pl_net_add_alias(net, new_id[original->alias_of], original->at);
        alias->label = original->label;
        alias->label_moved = original->label_moved;
        new_id[original->element.id] = alias->element.id;
    }
}

GArray *pl_clip_paste(PlNet *net, const PlNet *clip, PlPoint offset)
{
    g_auto(Naming) naming = {text_table_new(g_free), text_table_new(g_free), text_table_new(g_free)};
    note_names(&naming, net);
    note_names(&naming, clip);
    g_autofree guint8 *carried = find_carried_places(clip);
    g_autofree PlId *new_id = g_new0(PlId, pl_net_id_limit(clip));
    for (PlId id = 1; id < pl_net_id_limit(clip); id++) {
        const PlNode *same = carried[id] ? pl_net_find_node(net, pl_net_node(clip, id)->name) : NULL;
        if (same && same->element.kind == PL_PLACE)
            new_id[id] = same->element.id;
    }
    name_nodes(&naming, net, clip, new_id);
    name_parameters(&naming, net, clip);
    paste_parameters(net, clip, &naming);

    const PlId first = pl_net_id_limit(net);
    g_autoptr(GArray) covered = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlKind kind = PL_PLACE; kind <= PL_NOTE; kind++) {
        if (kind == PL_ARC)
            paste_aliases(net, clip, new_id);
        for (guint i = 0; i < pl_net_count(clip, kind); i++) {
            const PlElement *original = pl_net_at(clip, kind, i);
            if (new_id[original->id] != PL_NO_ID)
                continue;
            PlElement *copy = pl_net_add_copy(net, original);
            new_id[original->id] = copy->id;
            if (carried[original->id])
                g_array_append_val(covered, copy->id);
            if (kind == PL_ARC) {
                PlArc *arc = (PlArc *)copy;
                pl_arc_attach(net, arc, new_id[pl_arc_drawn_place((const PlArc *)original)]);
                arc->transition = new_id[arc->transition];
                follow_names(&naming, &arc->weight);
            } else if (kind != PL_NOTE) {
                adapt_node((PlNode *)copy, &naming);
            }
        }
    }
    if (covered->len > 0)
        pl_net_erase(net, (const PlId *)covered->data, covered->len);
    GArray *pasted = g_array_new(FALSE, FALSE, sizeof(PlId));
    for (PlId id = first; id < pl_net_id_limit(net); id++)
        if (pl_net_element(net, id))
            g_array_append_val(pasted, id);
    pl_arrange_move(net, (const PlId *)pasted->data, pasted->len, offset);
    return pasted;
}
