/* GreatSPN's .net file, and the .def file that holds its expressions. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/colours/classic.h"
#include "analysis/formats/greatspn/density.h"
#include "analysis/formats/greatspn/meaning.h"
#include "analysis/formats/greatspn/netdef.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/reader.h"
#include "analysis/formats/times.h"
#include "analysis/net/expr/expr.h"

/* Reads lines and their fields. After a fault it reads zeros, so a record is checked once, at its end. */
typedef struct {
    char *unread; /* the lines after this one */
    char *rest;   /* the fields of this line that are still to be read */
    guint line;
    GError *fault;
} Scanner;

typedef struct {
    PlReader *reader;
    Scanner in;
    GHashTable *nodes;
    PlNameSet *names;            /* of parameters */
    PlNameSet *integers;         /* of marking parameters */
    GPtrArray *markings, *rates; /* char *: the parameters of each kind, as expressions */
    GArray *priorities;          /* gint32, of each group */
    GHashTable *expressions;     /* a transition's number → its text in the .def file */
    PlClassicColours *colours;
} Netdef;

static char *raw_line(Scanner *in)
{
    if (!*in->unread)
        return NULL;
    char *line = in->unread;
    in->unread += strcspn(line, "\n");
    if (*in->unread)
        *in->unread++ = '\0';
    in->line++;
    return g_strstrip(line);
}

static void next_line(Scanner *in)
{
    do
        in->rest = in->fault ? NULL : raw_line(in);
    while (in->rest && !*in->rest);
    if (!in->rest && !in->fault)
        pl_fail_at(&in->fault, in->line, _("the file is cut short; restore it from a copy"));
}

static gboolean has_field(const Scanner *in)
{
    return !in->fault && *in->rest;
}

static const char *field(Scanner *in, const char *what)
{
    if (!has_field(in)) {
        if (!in->fault)
            pl_fail_at(&in->fault, in->line,
                       _("the line ends where %s should be; restore the file from a copy"), what);
        return "0";
    }
    char *start = in->rest;
    in->rest += strcspn(start, " \t");
    for (; *in->rest == ' ' || *in->rest == '\t'; in->rest++)
        *in->rest = '\0';
    return start;
}

static double to_number(Scanner *in, const char *text, const char *what)
{
    double value = 0;
    if (!pl_parse_number(text, &value) && !in->fault)
        pl_fail_at(&in->fault, in->line, _("“%s” stands where %s should be; write a number"), text, what);
    return in->fault ? 0 : value;
}

static double number(Scanner *in, const char *what)
{
    return to_number(in, field(in, what), what);
}

static gint32 whole(Scanner *in, const char *what, gint32 least, gint32 most)
{
    double value = number(in, what);
    if (!in->fault && (value != floor(value) || value < least || value > most))
        pl_fail_at(&in->fault, in->line, _("%s is %s; write a whole number from %d to %d"), what,
                   pl_number_exact(value).text, least, most);
    return in->fault ? 0 : (gint32)value;
}

static gint32 count(Scanner *in, const char *what)
{
    return whole(in, what, 0, G_MAXINT32);
}

static PlPoint point(Scanner *in)
{
    double x = number(in, _("a coordinate"));
    return pl_geometry_point(x, number(in, _("a coordinate")), PL_NET_INCH);
}

/* Skips the layers, and says whether an annotation follows them. */
static gboolean skip_layers(Scanner *in)
{
    while (has_field(in) && number(in, _("a layer")) != 0)
        continue;
    return has_field(in);
}

/* The name that starts the next line, without its tags. */
static char *next_name(Netdef *file)
{
    next_line(&file->in);
    const char *tagged = field(&file->in, _("a name"));
    char *name = g_strndup(tagged, MAX(strcspn(tagged, "|"), 1));
    if (strcmp(name, tagged) != 0)
        pl_notices_add(file->reader->notices, _("the tags for composing nets are dropped"), name);
    return name;
}

static void read_parameter(Netdef *file, GPtrArray *list)
{
    g_autofree char *name = next_name(file);
    const char *text = field(&file->in, _("a value"));
    gboolean is_template = to_number(&file->in, text, _("a value")) == PL_NETDEF_NO_VALUE;
    if (!file->in.fault)
        pl_reader_add_parameter(file->reader, file->names, name, is_template ? NULL : text, file->in.line,
                                &file->in.fault);
    g_ptr_array_add(list, pl_expr_quote(name));
    if (list == file->markings)
        pl_name_set_claim(file->integers, name);
}

static void set(Netdef *file, PlElement *element, PlReaderField which, const char *text)
{
    if (!file->in.fault)
        pl_reader_set(file->reader, element, which, text, &file->in.fault);
}

/* The parameter with this number, counted from 1. */
static const char *parameter(Scanner *in, const GPtrArray *list, double index)
{
    if (index == floor(index) && index >= 1 && index <= list->len)
        return list->pdata[(guint)index - 1];
    if (!in->fault)
        pl_fail_at(&in->fault, in->line, _("there is no parameter number %s; correct the number"),
                   pl_number_exact(index).text);
    return NULL;
}

static PlNode *next_node(Netdef *file, PlKind kind)
{
    g_autofree char *name = next_name(file);
    GError **fault = &file->in.fault;
    PlNode *node = *fault ? NULL : pl_reader_add_node(file->reader, kind, name, file->in.line, fault);
    return node && pl_reader_index_node(file->nodes, node, fault) ? node : NULL;
}

/* The file gives the point at which the name starts. */
static void read_positions(Scanner *in, PlNode *node)
{
    node->at = point(in);
    PlPoint start = point(in);
    pl_geometry_keep_label(
        node, (PlPoint){start.x + pl_geometry_half_name_width(node) - node->at.x, start.y - node->at.y});
}

static void read_place(Netdef *file)
{
    Scanner *in = &file->in;
    PlNode *place = next_node(file, PL_PLACE);
    if (!place)
        return;
    const char *text = field(in, _("a marking"));
    double marking = to_number(in, text, _("a marking"));
    read_positions(in, place);
    const gboolean has_classes = skip_layers(in), is_multiset = marking < PL_NETDEF_COLOURED;
    if (has_classes)
        point(in);
    if ((has_classes || is_multiset) && !in->fault) {
        file->reader->has_colours = TRUE;
        pl_classic_colours_read_place(file->colours, place, in->rest,
                                      is_multiset ? PL_NETDEF_COLOURED - marking : 0, &in->fault);
        if (marking != 0 && !is_multiset && !in->fault)
            pl_fail_at(&in->fault, in->line,
                       _("%s has colours, but its marking names none; give it a coloured marking"),
                       place->name);
        return;
    }
    set(file, &place->element, PL_FIELD_TOKENS, marking < 0 ? parameter(in, file->markings, -marking) : text);
}

static void read_group(Netdef *file)
{
    next_line(&file->in);
    field(&file->in, _("a name"));
    point(&file->in);
    gint32 priority = count(&file->in, _("a priority"));
    g_array_append_val(file->priorities, priority);
}

/* The file lists them from the transition to the place. */
static void read_bends(Scanner *in, PlArc *arc, gint32 n_bends)
{
    g_autoptr(GArray) bends = g_array_new(FALSE, FALSE, sizeof(PlPoint));
    for (gint32 k = 0; k < n_bends && !in->fault; k++) {
        next_line(in);
        PlPoint bend = point(in);
        g_array_append_val(bends, bend);
    }
    pl_arc_set_bends(arc, (const PlPoint *)bends->data, bends->len);
    if (arc->kind != PL_ARC_OUTPUT)
        pl_geometry_reverse_bends(arc);
}

/* What follows the position of an arc's label: a weight, or the function of a coloured net. */
static const char *read_arc_expression(Scanner *in)
{
    point(in);
    return in->rest;
}

static void read_arc(Netdef *file, const PlNode *transition, PlArcKind kind)
{
    Scanner *in = &file->in;
    const PlNet *net = file->reader->net;
    next_line(in);
    double weight = fabs(number(in, _("a multiplicity")));
    gint32 index = whole(in, _("the number of a place"), 1, (gint32)pl_net_count(net, PL_PLACE));
    gint32 n_bends = count(in, _("the number of bends"));
    const char *expression = skip_layers(in) ? read_arc_expression(in) : NULL;
    if (in->fault)
        return;
    const PlNode *place = pl_net_place_at(net, (guint)index - 1);
    PlArc *arc = pl_reader_add_arc(file->reader, kind == PL_ARC_OUTPUT ? transition : place,
                                   kind == PL_ARC_OUTPUT ? place : transition, kind == PL_ARC_INHIBITOR,
                                   in->line, &in->fault);
    if (!arc)
        return;
    PlNumber digits = pl_number_exact(weight);
    set(file, &arc->element, PL_FIELD_WEIGHT,
        expression ? expression
        : weight < PL_NETDEF_FIRST_PARAMETER
            ? digits.text
            : parameter(in, file->markings, weight - PL_NETDEF_FIRST_PARAMETER + 1));
    read_bends(in, arc, n_bends);
}

static void read_arcs(Netdef *file, const PlNode *transition, gint32 n_inputs)
{
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++) {
        if (kind != PL_ARC_INPUT)
            next_line(&file->in);
        gint32 n = kind == PL_ARC_INPUT ? n_inputs : count(&file->in, _("the number of arcs"));
        for (gint32 k = 0; k < n && !file->in.fault; k++)
            read_arc(file, transition, kind);
    }
}

static void read_expression(Netdef *file, PlNode *transition)
{
    GError **fault = &file->in.fault;
    if (*fault)
        return;
    guint index = pl_net_count(file->reader->net, PL_TRANSITION);
    const GString *text = g_hash_table_lookup(file->expressions, GUINT_TO_POINTER(index));
    if (!text || pl_is_blank(text->str)) {
        pl_fail_at(
            fault, transition->element.line,
            _("the rate of %s should be in the .def file; put the net's own .def file beside this one"),
            transition->name);
        return;
    }
    if (transition->timing != PL_IMMEDIATE && pl_reader_set_external(file->reader, transition, text->str))
        return;
    g_autofree char *value = pl_greatspn_plain_rate(text->str);
    switch (transition->timing) {
    case PL_DETERMINISTIC:
        pl_greatspn_read_density(file->reader, transition, value, fault);
        break;
    case PL_EXPONENTIAL:
        /* It is the whole rate, even if it does not mention the marking. */
        pl_set_text(&transition->servers, "1");
        G_GNUC_FALLTHROUGH;
    case PL_GENERAL:
    case PL_UNTIMED:
    case PL_IMMEDIATE:
        pl_reader_set(file->reader, &transition->element, PL_FIELD_VALUE, value, fault);
        break;
    }
}

static void read_rate(Netdef *file, PlNode *transition, const char *text)
{
    Scanner *in = &file->in;
    if (strcmp(text, "*") == 0) {
        next_line(in);
        text = field(in, _("a rate"));
    }
    double rate = to_number(in, text, _("a rate"));
    if (rate == PL_NETDEF_IN_DEF)
        read_expression(file, transition);
    else
        set(file, &transition->element, PL_FIELD_VALUE, rate < 0 ? parameter(in, file->rates, -rate) : text);
}

static void read_timing(Netdef *file, PlNode *transition)
{
    Scanner *in = &file->in;
    gint32 servers = whole(in, _("the number of servers"), G_MININT32, G_MAXINT32);
    gint32 kind = count(in, _("the kind of transition"));
    if (in->fault)
        return;
    if (servers < 0) {
        pl_fail_at(&in->fault, in->line,
                   _("%s has a table of load-dependent rates, which PetriLens cannot model; write the rate "
                     "as an expression"),
                   transition->name);
    } else if (kind == 0 || kind == PL_NETDEF_DETERMINISTIC) {
        transition->timing = kind == 0 ? PL_EXPONENTIAL : PL_DETERMINISTIC;
        /* GreatSPN writes 0 for a fixed delay, and gives it one server. */
        if (kind == PL_NETDEF_DETERMINISTIC && servers == 0)
            servers = 1;
        set(file, &transition->element, PL_FIELD_SERVERS, servers > 0 ? pl_number_exact(servers).text : NULL);
    } else if ((guint)kind <= file->priorities->len) {
        transition->timing = PL_IMMEDIATE;
        transition->priority = g_array_index(file->priorities, gint32, kind - 1);
    } else {
        pl_fail_at(&in->fault, in->line, _("%s is in group %d, which does not exist; correct its kind"),
                   transition->name, kind);
    }
}

/* A # after a guard marks a transition for GreatSPN's simulator. */
static void read_guard(Netdef *file, PlNode *transition)
{
    Scanner *in = &file->in;
    point(in);
    if (in->fault)
        return;
    if (g_str_has_suffix(in->rest, "#"))
        in->rest[strlen(in->rest) - 1] = '\0';
    g_strchomp(in->rest);
    if (in->rest[0] == '[' && g_str_has_suffix(in->rest, "]")) {
        in->rest[strlen(in->rest) - 1] = '\0';
        in->rest++;
    } else if (in->rest[0] == '[') {
        pl_fail_at(&in->fault, in->line,
                   _("the guard of %s does not end with ]; correct the end of the line"), transition->name);
    }
    set(file, &transition->element, PL_FIELD_GUARD, in->rest);
}

static void read_transition(Netdef *file)
{
    static const int turns[] = PL_NETDEF_TURNS;
    Scanner *in = &file->in;
    PlNode *transition = next_node(file, PL_TRANSITION);
    if (!transition)
        return;
    const char *rate = field(in, _("a rate"));
    read_timing(file, transition);
    gint32 n_inputs = count(in, _("the number of inputs"));
    transition->angle = 45 * turns[count(in, _("the orientation")) % 4];
    read_positions(in, transition);
    point(in);
    if (skip_layers(in))
        read_guard(file, transition);
    read_rate(file, transition, rate);
    read_arcs(file, transition, n_inputs);
}

static void read_comment(Netdef *file)
{
    g_autoptr(GString) comment = g_string_new(NULL);
    next_line(&file->in);
    for (const char *line; (line = raw_line(&file->in)) && strcmp(line, "|") != 0;)
        g_string_append_printf(comment, "%s\n", line);
    if (!pl_is_blank(comment->str)) {
        double lines = 2;
        for (const char *c = g_strstrip(comment->str); *c; c++)
            lines += *c == '\n';
        pl_net_add_note(file->reader->net, comment->str, (PlPoint){0, -20 * lines});
    }
}

static void read_net(Netdef *file)
{
    enum { MARKINGS, PLACES, RATES, TRANSITIONS, GROUPS, COLOURS, N_COUNTS };
    Scanner *in = &file->in;
    read_comment(file);
    next_line(in);
    field(in, _("the letter f"));
    gint32 n[N_COUNTS];
    for (guint i = 0; i < N_COUNTS; i++)
        n[i] = count(in, _("a number of elements"));
    if (!in->fault && (guint)n[PLACES] + (guint)n[TRANSITIONS] > PL_MAX_NODES)
        pl_fail_past_limit(&in->fault, in->line, PL_FILE_LIMIT_NODES);
    if (!in->fault && n[COLOURS] > 0)
        pl_fail_at(&in->fault, in->line,
                   _("the net has continuous places, or colours in a form that is not read; save it as a "
                     "project in GreatSPN's editor"));
    for (gint32 i = 0; i < n[MARKINGS] && !in->fault; i++)
        read_parameter(file, file->markings);
    for (gint32 i = 0; i < n[PLACES] && !in->fault; i++)
        read_place(file);
    for (gint32 i = 0; i < n[RATES] && !in->fault; i++)
        read_parameter(file, file->rates);
    for (gint32 i = 0; i < n[GROUPS] && !in->fault; i++)
        read_group(file);
    for (gint32 i = 0; i < n[TRANSITIONS] && !in->fault; i++)
        read_transition(file);
}

/* "name x y : measure;" */
static void read_measure(Netdef *file, PlNameSet *names, char *entry)
{
    char *text = strchr(entry, ':');
    if (!text)
        return;
    g_autofree char *name = g_strndup(entry, strcspn(entry, " \t:"));
    text = g_strstrip(text + 1);
    if (g_str_has_suffix(text, ";"))
        text[strlen(text) - 1] = '\0';
    pl_greatspn_add_measure(file->reader, names, name, text, 0);
}

static void free_string(gpointer string)
{
    g_string_free(string, TRUE);
}

/* Each line that starts with a bar opens an entry, which runs up to the next. */
static void read_def(Netdef *file, char *text)
{
    g_autoptr(GPtrArray) measures = g_ptr_array_new_with_free_func(free_string);
    Scanner in = {.unread = text};
    GString *entry = NULL;
    for (const char *line; (line = raw_line(&in));) {
        guint64 index = 0;
        if (*line != '|') {
            if (entry && strcmp(line, "%") != 0)
                g_string_append_printf(entry, " %s", line);
        } else if (g_ascii_string_to_unsigned(line + 1, 10, 1, G_MAXUINT, &index, NULL)) {
            /* Transition 256 shares its number with the section of measures, which comes later. */
            gboolean is_new = !g_hash_table_contains(file->expressions, GUINT_TO_POINTER(index));
            entry = is_new ? g_string_new(NULL) : NULL;
            if (is_new)
                g_hash_table_insert(file->expressions, GUINT_TO_POINTER(index), entry);
        } else {
            entry = g_string_new(line + 1);
            g_ptr_array_add(measures, entry);
        }
    }
    g_autoptr(PlNameSet) names = pl_name_set_new();
    for (guint i = 0; i < measures->len; i++)
        read_measure(file, names, ((GString *)measures->pdata[i])->str);
}

gboolean pl_read_netdef(PlReader *reader, char *net_text, char *def_text, GError **error)
{
    g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(PlNameSet) names = pl_name_set_new();
    g_autoptr(GPtrArray) markings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) rates = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) priorities = g_array_new(FALSE, FALSE, sizeof(gint32));
    g_autoptr(GHashTable) expressions = g_hash_table_new_full(NULL, NULL, NULL, free_string);
    g_autoptr(PlNameSet) integers = pl_name_set_new();
    g_autoptr(PlClassicColours) colours = pl_classic_colours_new(reader, def_text);
    Netdef file = {reader, {.unread = net_text}, nodes,       names,  integers, markings,
                   rates,  priorities,           expressions, colours};
    reader->import->format = "GreatSPN .net/.def";
    if (def_text)
        read_def(&file, def_text);
    else
        pl_notices_add(reader->notices, _("there is no .def file beside it, so no measures are read"), NULL);
    read_net(&file);
    if (file.in.fault) {
        g_propagate_error(error, file.in.fault);
        return FALSE;
    }
    if (!pl_classic_colours_finish(colours, error))
        return FALSE;
    pl_reader_notice_sources(reader);
    pl_geometry_enlarge(reader->net);
    return pl_greatspn_truncate_quotients(reader, integers, error);
}
