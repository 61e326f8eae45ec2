/* ANDL, the text format of Snoopy and Marcie: a header, then sections of statements that end in semicolons.
 */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/formats/extended-arcs.h"
#include "analysis/formats/snoopy/functions.h"

typedef enum { NO_SECTION, CONSTANTS, PLACES, TRANSITIONS, OBSERVERS } Section;

typedef struct {
    PlReader *reader;
    GHashTable *nodes; /* name → PlNode */
    PlNameSet *constants;
    GArray *functions;
    Section section;
    PlSnoopyKind kind;
    char *at;
    guint line;
} Andl;

/* Line ends stay, so that lines keep their numbers. */
static void blank_comments(char *text)
{
    for (char *c = strchr(text, '/'); c; c = strchr(c, '/')) {
        if (c[1] != '/' && c[1] != '*') {
            c++;
            continue;
        }
        const char *end = c[1] == '/' ? strchr(c, '\n') : strstr(c + 2, "*/");
        for (end = !end ? c + strlen(c) : c[1] == '*' ? end + 2 : end; c < end; c++)
            *c = *c == '\n' ? '\n' : ' ';
    }
}

static void skip(Andl *in, gsize length)
{
    for (; length > 0; length--)
        in->line += *in->at++ == '\n';
}

static gsize blanks(const char *text)
{
    return strspn(text, " \t\r\n");
}

static gsize word_length(const char *text)
{
    gsize length = 0;
    while (g_ascii_isalnum(text[length]) || text[length] == '_' || (guchar)text[length] >= 0x80)
        length++;
    return length;
}

static gboolean refuse_text(const Andl *in, const char *text, GError **error)
{
    return pl_fail_at(error, in->line, _("“%s” is not ANDL that PetriLens reads; correct it"), text);
}

static int find_word(const char *word, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (strcmp(word, words[i]) == 0)
            return i;
    return -1;
}

/* Passes the labels before a statement: sections, kinds of node and groups of constants. */
static gboolean read_labels(Andl *in, GError **error)
{
    for (;;) {
        skip(in, blanks(in->at));
        const gsize length = word_length(in->at), colon = length + blanks(in->at + length);
        if (in->section == CONSTANTS && g_str_has_prefix(in->at, "valuesets") &&
            length == strlen("valuesets") && strchr(in->at, ']')) {
            skip(in, strcspn(in->at, "]") + 1);
            skip(in, blanks(in->at));
            skip(in, *in->at == ';');
            continue;
        }
        if (length == 0 || in->at[colon] != ':')
            return TRUE;
        g_autofree char *label = g_strndup(in->at, length);
        const int section =
            find_word(label, (const char *[]){"constants", "places", "transitions", "observers", NULL});
        const int kind =
            find_word(label, (const char *[]){"stochastic", "immediate", "deterministic", "scheduled", NULL});
        if (section >= 0)
            in->section = (Section)(CONSTANTS + section);
        else if (in->section != CONSTANTS && strcmp(label, "continuous") == 0)
            return pl_snoopy_refuse_continuous(error, in->line);
        else if (in->section == TRANSITIONS && kind >= 0)
            in->kind = (PlSnoopyKind)kind;
        else if (in->section == TRANSITIONS)
            return TRUE;
        skip(in, colon + 1);
    }
}

/* "double k = 0.5", or "int n = [1:2]" with a value for each set. */
static gboolean read_constant(Andl *in, char *statement, GError **error)
{
    char *value = strchr(statement, '=');
    if (!value || strcspn(statement, "(") < (gsize)(value - statement))
        return refuse_text(in, statement, error);
    *value++ = '\0';
    const char *name = strrchr(g_strstrip(statement), ' ');
    name = name ? name + 1 : statement;
    if (*g_strstrip(value) == '[') {
        value++;
        value[strcspn(value, ":]")] = '\0';
        pl_notices_add(in->reader->notices, _("constants with several values take the first"), name);
    }
    return pl_reader_add_parameter(in->reader, in->constants, name, value, in->line, error);
}

static PlNode *add_node(Andl *in, PlKind kind, char *name, GError **error)
{
    if (!*g_strstrip(name) || name[word_length(name)]) {
        refuse_text(in, name, error);
        return NULL;
    }
    PlNode *node = pl_reader_add_node(in->reader, kind, name, in->line, error);
    return node && pl_reader_index_node(in->nodes, node, error) ? node : NULL;
}

static gboolean read_place(Andl *in, const char *statement, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(statement, "=", 2);
    PlNode *place = add_node(in, PL_PLACE, sides[0], error);
    return place && pl_reader_set(in->reader, &place->element, PL_FIELD_TOKENS, sides[1], error);
}

static PlArc *add_arc(Andl *in, const PlNode *tail, const PlNode *head, gboolean inhibits, const char *weight,
                      GError **error)
{
    g_autofree char *marked = pl_mark_place_names(weight, in->nodes);
    PlArc *arc = pl_reader_add_arc(in->reader, tail, head, inhibits, in->line, error);
    return arc && pl_reader_set(in->reader, &arc->element, PL_FIELD_WEIGHT, marked, error) ? arc : NULL;
}

static gboolean add_extended(Andl *in, const PlNode *place, const PlNode *transition, PlExtendedKind kind,
                             const char *weight, GError **error)
{
    const PlArc *arc = add_arc(in, place, transition, FALSE, weight, error);
    if (arc)
        pl_reader_extend_arc(in->reader, arc, kind);
    return arc != NULL;
}

/* "p >= 2", "p < 2", "p = 2", or "1 <= p < 3". A bare "p" only lets the rate read the place. */
static gboolean read_condition(Andl *in, const PlNode *transition, char *text, GError **error)
{
    char *between = strstr(text, "<=");
    const char *least = between ? text : NULL;
    if (between) {
        *between = '\0';
        text = g_strchug(between + 2);
    }
    g_autofree char *name = g_strndup(text, word_length(text));
    const PlNode *place = g_hash_table_lookup(in->nodes, name);
    const char *rest = text + strlen(name) + blanks(text + strlen(name));
    if (!place || place->element.kind != PL_PLACE)
        return pl_fail_at(error, in->line, _("%s names “%s”, which is not a place; add the place"),
                          transition->name, name);
    if (least && !add_extended(in, place, transition, PL_EXTENDED_READ, least, error))
        return FALSE;
    if (g_str_has_prefix(rest, ">="))
        return add_extended(in, place, transition, PL_EXTENDED_READ, rest + 2, error);
    if (*rest == '=')
        return add_extended(in, place, transition, PL_EXTENDED_EQUAL, rest + strspn(rest, "="), error);
    if (*rest == '<')
        return add_arc(in, place, transition, TRUE, rest + 1, error) != NULL;
    return !*rest || refuse_text(in, text, error);
}

/* "p + 2", "p - 2" or "p = 2". */
static gboolean read_update(Andl *in, const PlNode *transition, char *text, GError **error)
{
    g_autofree char *name = g_strndup(text, word_length(text));
    const PlNode *place = g_hash_table_lookup(in->nodes, name);
    char *sign = text + strlen(name) + blanks(text + strlen(name));
    if (!place || place->element.kind != PL_PLACE)
        return pl_fail_at(error, in->line, _("%s names “%s”, which is not a place; add the place"),
                          transition->name, name);
    if (!*sign || !strchr("+-=", *sign) || pl_is_blank(sign + 1))
        return refuse_text(in, text, error);
    const char *weight = g_strstrip(sign + 1);
    if (*sign == '-')
        return add_arc(in, place, transition, FALSE, weight, error) != NULL;
    if (*sign == '=' && !add_extended(in, place, transition, PL_EXTENDED_RESET, NULL, error))
        return FALSE;
    return (*sign == '=' && strcmp(weight, "0") == 0) || add_arc(in, transition, place, FALSE, weight, error);
}

typedef gboolean (*ItemFunc)(Andl *in, const PlNode *transition, char *text, GError **error);

/* "[item] & [item]" */
static gboolean read_items(Andl *in, const PlNode *transition, char *list, ItemFunc read_item, GError **error)
{
    for (list += blanks(list); *list; list += strspn(list, " &")) {
        char *end = strchr(list, ']');
        if (*list != '[' || !end)
            return refuse_text(in, list, error);
        *end = '\0';
        if (!read_item(in, transition, g_strstrip(list + 1), error))
            return FALSE;
        list = end + 1;
    }
    return TRUE;
}

/* "name : conditions : updates : function" */
static gboolean read_transition(Andl *in, const char *statement, GError **error)
{
    g_auto(GStrv) fields = g_strsplit(statement, ":", 4);
    if (g_strv_length(fields) < 3)
        return refuse_text(in, statement, error);
    PlNode *transition = add_node(in, PL_TRANSITION, fields[0], error);
    if (!transition)
        return FALSE;
    const PlSnoopyFunction function = {transition, in->kind, g_strdup(fields[3])};
    g_array_append_val(in->functions, function);
    return read_items(in, transition, fields[2], read_update, error) &&
           read_items(in, transition, fields[1], read_condition, error);
}

static gboolean read_statement(Andl *in, char *statement, GError **error)
{
    if (!*g_strstrip(g_strdelimit(statement, "\t\r\n", ' ')))
        return TRUE;
    switch (in->section) {
    case CONSTANTS:
        return read_constant(in, statement, error);
    case PLACES:
        return read_place(in, statement, error);
    case TRANSITIONS:
        return read_transition(in, statement, error);
    case OBSERVERS:
        pl_notices_add(in->reader->notices, _("observers are dropped"), NULL);
        return TRUE;
    case NO_SECTION:
        break;
    }
    return refuse_text(in, statement, error);
}

/* "spn [name] {" */
static gboolean read_header(Andl *in, GError **error)
{
    skip(in, blanks(in->at));
    if (g_str_has_prefix(in->at, "col"))
        return pl_reader_refuse_colours(error, in->line);
    if (*in->at == 'c')
        return pl_snoopy_refuse_continuous(error, in->line);
    g_autofree char *header = g_strndup(in->at, strcspn(in->at, "{"));
    g_auto(GStrv) parts = g_strsplit_set(header, "[]", 3);
    pl_reader_offer(in->reader, parts[0] && !pl_is_blank(parts[1]) ? g_strstrip(parts[1]) : "net", NULL,
                    TRUE);
    skip(in, strlen(header));
    skip(in, *in->at == '{');
    return pl_reader_choose(in->reader, error);
}

gboolean pl_read_andl(PlReader *reader, char *text, GError **error)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(PlNameSet) constants = pl_name_set_new();
    g_autoptr(GArray) functions = pl_snoopy_functions_new();
    Andl in = {reader, nodes, constants, functions, NO_SECTION, PL_SNOOPY_STOCHASTIC, text, 1};
    reader->import->format = "ANDL";
    blank_comments(text);
    if (!read_header(&in, error))
        return FALSE;
    while (read_labels(&in, error)) {
        if (*in.at == '}')
            return pl_snoopy_finish(reader, functions, nodes, error);
        const gsize length = strcspn(in.at, ";}");
        if (!in.at[length])
            return pl_fail_at(error, in.line,
                              _("the file is cut short: the net has no closing }; get a whole copy"));
        g_autofree char *statement = g_strndup(in.at, length);
        if (!read_statement(&in, statement, error))
            return FALSE;
        skip(&in, length + (in.at[length] == ';'));
    }
    return FALSE;
}
