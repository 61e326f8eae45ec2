/* Writes GreatSPN's .net file and its .def file. They have numbers where a net may have expressions. */

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "analysis/formats/greatspn/formula.h"
#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/greatspn/netdef.h"
#include "analysis/formats/layout/geometry.h"
#include "analysis/formats/source.h"
#include "analysis/system/timing.h"

/* The file lists the parameters of each kind before their first use, and refers to them by number. */
typedef struct {
    GString *lines;
    GHashTable *numbers; /* name → number, from 1 */
    guint count;
} Parameters;

typedef struct {
    const PlGreatspn *restated;
    const PlNet *net;

    PlPoint origin;
    Parameters markings, rates;
    GString *places, *groups, *transitions, *def;
    guint n_groups;
    guint *place_numbers; /* by id, from 1 */
    GSList **arcs;        /* by a transition's id */
    GError *fault;        /* the first; what is written after it does not count */
} Writer;

char *pl_netdef_companion(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (!dot || strchr(dot, G_DIR_SEPARATOR))
        return g_strconcat(path, ".def", NULL);
    return g_strdup_printf("%.*s.%s", (int)(dot - path), path, g_ascii_isupper(dot[1]) ? "DEF" : "def");
}

static void put_point(const Writer *writer, GString *out, PlPoint at)
{
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_printf(out, " %s %s",
                           g_ascii_formatd(x, sizeof x, "%f", (at.x - writer->origin.x) / PL_NET_INCH),
                           g_ascii_formatd(y, sizeof y, "%f", (at.y - writer->origin.y) / PL_NET_INCH));
}

static void put_positions(const Writer *writer, GString *out, const PlNode *node)
{
    PlPoint label = node->label_moved ? node->label : (PlPoint){0, -28};
    put_point(writer, out, node->at);
    put_point(writer, out,
              (PlPoint){node->at.x + label.x - pl_geometry_half_name_width(node), node->at.y + label.y});
}

/* An attribute for which the format has only a number. Any expression that is left has no value. */
static double number_field(Writer *writer, const PlElement *element, const char *owner, const char *text,
                           double fallback)
{
    double value = fallback;
    if (text && !pl_parse_number(text, &value))
        value = NAN;
    if (!writer->fault && (isnan(value) || (value < 0 && element->kind != PL_PARAMETER)))
        pl_fail_at(&writer->fault, element->line,
                   _("a .net file needs a number of at least 0 for “%s” at %s; correct it, or give its "
                     "parameters values"),
                   text, owner);
    return writer->fault ? 0 : value;
}

static guint add_parameter(Parameters *parameters, const char *name, double value)
{
    parameters->count++;
    g_autofree char *digits = pl_plain_decimal(value, fabs(value) > G_MAXINT32);
    g_string_append_printf(parameters->lines, "%s %s 0.5 %u.5 0\n", name, digits, parameters->count);
    g_hash_table_insert(parameters->numbers, g_strdup(name), GUINT_TO_POINTER(parameters->count));
    return parameters->count;
}

/* The number of the parameter that the text consists of, or 0. */
static guint number_of(const Parameters *parameters, const char *text)
{
    return text ? GPOINTER_TO_UINT(g_hash_table_lookup(parameters->numbers, text)) : 0;
}

static void put_parameter(Writer *writer, const PlDefinition *parameter)
{
    add_parameter(g_hash_table_contains(writer->restated->integers, parameter->name) ? &writer->markings
                                                                                     : &writer->rates,
                  parameter->name,
                  number_field(writer, &parameter->element, parameter->name, parameter->expression,
                               PL_NETDEF_NO_VALUE));
}

static void put_place(Writer *writer, const PlNode *place)
{
    guint parameter = number_of(&writer->markings, place->tokens);
    double marking = parameter > 0 && parameter <= -PL_NETDEF_COLOURED
                         ? -(double)parameter
                         : number_field(writer, &place->element, place->name, place->tokens, 0);
    g_string_append_printf(writer->places, "%s %s", place->name, pl_number_exact(marking).text);
    put_positions(writer, writer->places, place);
    g_string_append(writer->places, " 0\n");
}

/* A weight so large that it would be taken for a parameter is made one. */
static double multiplicity(Writer *writer, const PlArc *arc)
{
    guint parameter = number_of(&writer->markings, arc->weight);
    if (parameter == 0) {
        double weight = number_field(writer, &arc->element, pl_net_node(writer->net, arc->transition)->name,
                                     arc->weight, 1);
        if (weight < PL_NETDEF_FIRST_PARAMETER)
            return weight;
        g_autofree char *name = g_strdup_printf("__weight%u", writer->markings.count + 1);
        parameter = add_parameter(&writer->markings, name, weight);
    }
    return PL_NETDEF_FIRST_PARAMETER + parameter - 1;
}

static guint count_arcs(const GSList *arcs, PlArcKind kind)
{
    guint count = 0;
    for (; arcs; arcs = arcs->next)
        count += ((const PlArc *)arcs->data)->kind == kind;
    return count;
}

static void put_arcs(Writer *writer, const GSList *arcs, PlArcKind kind)
{
    GString *out = writer->transitions;
    if (kind != PL_ARC_INPUT)
        g_string_append_printf(out, "   %u\n", count_arcs(arcs, kind));
    for (; arcs; arcs = arcs->next) {
        const PlArc *arc = arcs->data;
        if (arc->kind != kind)
            continue;
        /* A varying weight stands where a coloured net has its function, after the position of its label. */
        const gboolean varies = arc->weight && strchr(arc->weight, '#');
        g_string_append_printf(out, "   %s %u %u 0%s%s\n",
                               pl_number_exact(varies ? 1 : multiplicity(writer, arc)).text,
                               writer->place_numbers[arc->place], arc->n_bends,
                               varies ? " 0.000000 0.000000 " : "", varies ? arc->weight : "");
        for (guint k = 0; k < arc->n_bends; k++) {
            put_point(writer, out, arc->bends[kind == PL_ARC_OUTPUT ? k : arc->n_bends - 1 - k]);
            g_string_append_c(out, '\n');
        }
    }
}

static double rate_field(Writer *writer, const PlNode *transition, guint number)
{
    guint parameter = number_of(&writer->rates, transition->value);
    if (parameter > 0 && parameter != -PL_NETDEF_IN_DEF)
        return -(double)parameter;
    const char *density = transition->timing == PL_GENERAL ? transition->arguments[0] : NULL;
    if (!density && (!transition->value || !strchr(transition->value, '#')))
        return number_field(writer, &transition->element, transition->name, transition->value, 1);
    g_string_append_printf(writer->def, "|%u\n%s\n", number, density ? density : transition->value);
    return PL_NETDEF_IN_DEF;
}

static guint orientation(double angle)
{
    static const int turns[] = PL_NETDEF_TURNS;
    guint found = 0;
    while (found < 3 && turns[found] != lround(pl_geometry_angle(angle) / 45) % 4)
        found++;
    return found;
}

static void put_transition(Writer *writer, const PlNode *transition, guint number)
{
    GString *out = writer->transitions;
    const GSList *arcs = writer->arcs[transition->element.id];
    const double rate = rate_field(writer, transition, number);
    g_autofree char *digits = pl_plain_decimal(rate, rate > G_MAXINT32);
    double servers = 0;
    guint kind_code = 0;
    switch (transition->timing) {
    case PL_EXPONENTIAL:
        servers = number_field(writer, &transition->element, transition->name, transition->servers, 0);
        break;
    case PL_IMMEDIATE:
        servers = 1;
        kind_code = writer->n_groups;
        break;
    case PL_GENERAL:
        kind_code = PL_NETDEF_DETERMINISTIC;
        break;
    case PL_UNTIMED: /* restated by pl_greatspn_new() */
        g_return_if_reached();
    case PL_DETERMINISTIC:
        /* Here 0 servers mean one, and any other number crashes GreatSPN. */
        kind_code = PL_NETDEF_DETERMINISTIC;
        if (rate == PL_NETDEF_IN_DEF && !writer->fault)
            pl_fail_at(&writer->fault, transition->element.line,
                       _("the fixed delay of %s depends on the marking; make it a constant"),
                       transition->name);
        break;
    }
    g_string_append_printf(out, "%s %s %s %u %u %u", transition->name, digits, pl_number_exact(servers).text,
                           kind_code, count_arcs(arcs, PL_ARC_INPUT), orientation(transition->angle));
    PlPoint beside = {transition->at.x + 16, transition->at.y + 24};
    put_positions(writer, out, transition);
    put_point(writer, out, beside);
    g_string_append(out, " 0");
    if (transition->guard) {
        put_point(writer, out, beside);
        g_string_append_printf(out, " [%s]", transition->guard);
    }
    g_string_append_c(out, '\n');
    for (PlArcKind kind = PL_ARC_INPUT; kind <= PL_ARC_INHIBITOR; kind++)
        put_arcs(writer, arcs, kind);
}

static gint32 level_of(const PlNode *transition)
{
    return pl_timing_info(transition->timing)->timed ? 0 : transition->priority;
}

static int compare_levels(gconstpointer a, gconstpointer b)
{
    gint32 first = level_of(*(const PlNode *const *)a), second = level_of(*(const PlNode *const *)b);
    return (first > second) - (first < second);
}

/* The timed ones go first, then the immediates by rising priority, in a group for each. */
static void put_transitions(Writer *writer)
{
    guint n = pl_net_count(writer->net, PL_TRANSITION);
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(const PlNode *));
    for (guint i = 0; i < n; i++) {
        const PlNode *transition = pl_net_transition_at(writer->net, i);
        g_array_append_val(order, transition);
    }
    g_array_sort(order, compare_levels);
    gint32 level = 0;
    for (guint i = 0; i < n; i++) {
        const PlNode *transition = g_array_index(order, const PlNode *, i);
        if (level_of(transition) > level) {
            level = level_of(transition);
            g_string_append_printf(writer->groups, "G%u 0.0 0.0 %d\n", ++writer->n_groups, level);
        }
        put_transition(writer, transition, i + 1);
    }
    if (writer->n_groups >= PL_NETDEF_DETERMINISTIC && !writer->fault)
        pl_fail_at(&writer->fault, 0,
                   _("a .net file holds at most %d priorities; write a PNPRO file instead"),
                   PL_NETDEF_DETERMINISTIC - 1);
}

static void put_measures(const PlNet *net, GString *def)
{
    g_string_append(def, "|" G_STRINGIFY(PL_NETDEF_MEASURES) "\n%\n");
    for (guint i = 0; i < pl_net_count(net, PL_MEASURE); i++) {
        const PlDefinition *measure = pl_net_measure_at(net, i);
        if (measure->expression)
            g_string_append_printf(def, "|%s 0.0 0.0 : %s;\n", measure->name, measure->expression);
    }
    g_string_append(def, "|\n");
}

/* A bar would end the comment. */
static void put_comment(const PlGreatspn *restated, GString *out)
{
    g_string_append(out, "|0|\n");
    for (guint i = 0; i < pl_net_count(restated->net, PL_NOTE); i++) {
        g_autofree char *text = g_strdup(pl_net_note_at(restated->net, i)->text);
        g_string_append_printf(out, "%s\n", text ? g_strdelimit(text, "|", '/') : "");
        pl_notices_add(restated->notices, _("the notes become one comment"), NULL);
    }
    g_string_append(out, "|\n");
}

static void put_elements(Writer *writer)
{
    const PlNet *net = writer->net;
    for (guint i = 0; i < pl_net_count(net, PL_PARAMETER); i++)
        put_parameter(writer, pl_net_parameter_at(net, i));
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++) {
        writer->place_numbers[pl_net_at(net, PL_PLACE, i)->id] = i + 1;
        put_place(writer, pl_net_place_at(net, i));
    }
    for (guint i = pl_net_count(net, PL_ARC); i-- > 0;) {
        PlArc *arc = pl_net_edit_arc(writer->restated->net, pl_net_at(net, PL_ARC, i)->id);
        writer->arcs[arc->transition] = g_slist_prepend(writer->arcs[arc->transition], arc);
    }
    put_transitions(writer);
    put_measures(net, writer->def);
    for (guint i = 0; i < pl_net_count(net, PL_TRANSITION); i++)
        g_slist_free(writer->arcs[pl_net_at(net, PL_TRANSITION, i)->id]);
}

static Parameters no_parameters(void)
{
    return (Parameters){g_string_new(NULL), g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL), 0};
}

gboolean pl_write_netdef(const PlGreatspn *restated, GBytes **net_file, GBytes **def_file, GError **error)
{
    const PlNet *net = restated->net;
    g_autofree guint *place_numbers = g_new0(guint, pl_net_id_limit(net));
    g_autofree GSList **arcs = g_new0(GSList *, pl_net_id_limit(net));
    Writer writer = {.restated = restated,
                     .net = net,

                     .origin = pl_geometry_origin(net),
                     .markings = no_parameters(),
                     .rates = no_parameters(),
                     .places = g_string_new(NULL),
                     .groups = g_string_new(NULL),
                     .transitions = g_string_new(NULL),
                     .def = g_string_new(NULL),
                     .place_numbers = place_numbers,
                     .arcs = arcs};
    put_elements(&writer);

    GString *net_text = g_string_new(NULL);
    put_comment(restated, net_text);
    g_string_append_printf(net_text, "f %u %u %u %u %u 0 0\n", writer.markings.count,
                           pl_net_count(net, PL_PLACE), writer.rates.count, pl_net_count(net, PL_TRANSITION),
                           writer.n_groups);
    GString *sections[] = {writer.markings.lines, writer.places, writer.rates.lines, writer.groups,
                           writer.transitions};
    for (guint i = 0; i < G_N_ELEMENTS(sections); i++) {
        g_string_append(net_text, sections[i]->str);
        g_string_free(sections[i], TRUE);
    }
    g_hash_table_unref(writer.markings.numbers);
    g_hash_table_unref(writer.rates.numbers);

    *net_file = g_string_free_to_bytes(net_text);
    *def_file = g_string_free_to_bytes(writer.def);
    if (writer.fault)
        g_propagate_error(error, writer.fault);
    return !writer.fault;
}
