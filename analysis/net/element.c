#include "analysis/net/element.h"

#include <string.h>

#include "analysis/base/unconst.h"

typedef struct {
    gatomicrefcount references;
    union {
        PlElement element;
        PlNode node;
        PlArc arc;
        PlNote note;
        PlDefinition definition;
    } as;
} Box;

static Box *box_of(const PlElement *element)
{
    return (Box *)((char *)pl_unconst(element) - offsetof(Box, as));
}

PlElement *pl_element_new(PlKind kind)
{
    Box *box = g_new0(Box, 1);
    g_atomic_ref_count_init(&box->references);
    box->as.element.kind = kind;
    return &box->as.element;
}

guint pl_element_expressions(PlElement *element, char **slots[PL_MAX_EXPRESSIONS])
{
    Box *box = box_of(element);
    switch (element->kind) {
    case PL_PLACE:
    case PL_TRANSITION:
        slots[0] = &box->as.node.tokens;
        slots[1] = &box->as.node.capacity;
        slots[2] = &box->as.node.value;
        slots[3] = &box->as.node.servers;
        slots[4] = &box->as.node.guard;
        for (guint i = 0; i < PL_MAX_ARGUMENTS; i++)
            slots[5 + i] = &box->as.node.arguments[i];
        return PL_MAX_EXPRESSIONS;
    case PL_ARC:
        slots[0] = &box->as.arc.weight;
        return 1;
    case PL_PARAMETER:
    case PL_MEASURE:
    case PL_CLASS:
    case PL_MULTISET:
        slots[0] = &box->as.definition.expression;
        return 1;
    default:
        return 0;
    }
}

guint pl_element_texts(PlElement *element, char **slots[PL_MAX_TEXTS])
{
    guint count = pl_element_expressions(element, slots);
    if (element->kind == PL_PLACE || element->kind == PL_TRANSITION)
        slots[count++] = &box_of(element)->as.node.domain;
    else if (element->kind >= PL_PARAMETER)
        slots[count++] = &box_of(element)->as.definition.domain;
    return count;
}

/* Every string that the element owns. */
static guint strings_of(Box *box, char **slots[PL_MAX_TEXTS + 1])
{
    guint count = pl_element_texts(&box->as.element, slots);
    const PlKind kind = box->as.element.kind;
    if (kind == PL_PLACE || kind == PL_TRANSITION)
        slots[count++] = &box->as.node.name;
    else if (kind == PL_NOTE)
        slots[count++] = &box->as.note.text;
    else if (kind != PL_ARC)
        slots[count++] = &box->as.definition.name;
    return count;
}

PlElement *pl_element_copy(const PlElement *element)
{
    Box *box = box_of(pl_element_new(element->kind));
    box->as = box_of(element)->as;
    char **slots[PL_MAX_TEXTS + 1];
    for (guint i = strings_of(box, slots); i-- > 0;)
        *slots[i] = g_strdup(*slots[i]);
    if (element->kind == PL_ARC)
        box->as.arc.bends = g_memdup2(box->as.arc.bends, box->as.arc.n_bends * sizeof(PlPoint));
    return &box->as.element;
}

PlElement *pl_element_ref(PlElement *element)
{
    g_atomic_ref_count_inc(&box_of(element)->references);
    return element;
}

void pl_element_unref(PlElement *element)
{
    Box *box = box_of(element);
    if (!g_atomic_ref_count_dec(&box->references))
        return;
    char **slots[PL_MAX_TEXTS + 1];
    for (guint i = strings_of(box, slots); i-- > 0;)
        g_free(*slots[i]);
    if (element->kind == PL_ARC)
        g_free(box->as.arc.bends);
    g_free(box);
}

gboolean pl_element_is_shared(const PlElement *element)
{
    return !g_atomic_ref_count_compare(&box_of(element)->references, 1);
}

gboolean pl_element_same_meaning(const PlElement *a, const PlElement *b)
{
    Box *x = box_of(a), *y = box_of(b);
    char **left[PL_MAX_TEXTS + 1], **right[PL_MAX_TEXTS + 1];
    if (a->id != b->id || a->kind != b->kind)
        return FALSE;
    strings_of(y, right);
    for (guint i = strings_of(x, left); i-- > 0;)
        if (g_strcmp0(*left[i], *right[i]) != 0)
            return FALSE;
    if (a->kind == PL_PLACE)
        return x->as.node.alias_of == y->as.node.alias_of;
    if (a->kind == PL_TRANSITION)
        return x->as.node.timing == y->as.node.timing && x->as.node.priority == y->as.node.priority &&
               !x->as.node.value_is_mean == !y->as.node.value_is_mean &&
               !x->as.node.age_memory == !y->as.node.age_memory &&
               (x->as.node.timing != PL_GENERAL || x->as.node.family == y->as.node.family);
    if (a->kind == PL_ARC)
        return x->as.arc.kind == y->as.arc.kind && x->as.arc.place == y->as.arc.place &&
               x->as.arc.transition == y->as.arc.transition;
    return TRUE;
}

static gboolean same_point(PlPoint a, PlPoint b)
{
    return a.x == b.x && a.y == b.y;
}

static gboolean same_bends(const PlArc *a, const PlArc *b)
{
    if (a->n_bends != b->n_bends)
        return FALSE;
    for (guint i = 0; i < a->n_bends; i++)
        if (!same_point(a->bends[i], b->bends[i]))
            return FALSE;
    return TRUE;
}

gboolean pl_element_same_appearance(const PlElement *a, const PlElement *b)
{
    const Box *x = box_of(a), *y = box_of(b);
    switch (a->kind) {
    case PL_PLACE:
    case PL_TRANSITION:
        return same_point(x->as.node.at, y->as.node.at) && x->as.node.angle == y->as.node.angle &&
               !x->as.node.place_in_cut == !y->as.node.place_in_cut &&
               !x->as.node.label_moved == !y->as.node.label_moved &&
               (!x->as.node.label_moved || same_point(x->as.node.label, y->as.node.label));
    case PL_ARC:
        return x->as.arc.alias == y->as.arc.alias && same_bends(&x->as.arc, &y->as.arc);
    case PL_NOTE:
        return same_point(x->as.note.at, y->as.note.at) && x->as.note.width == y->as.note.width;
    case PL_MEASURE:
        return !x->as.definition.is_aim == !y->as.definition.is_aim &&
               !x->as.definition.less_is_better == !y->as.definition.less_is_better;
    default:
        return TRUE;
    }
}

void pl_arc_set_bends(PlArc *arc, const PlPoint *bends, guint count)
{
    PlPoint *copy = g_memdup2(bends, count * sizeof *bends);
    g_free(arc->bends);
    arc->bends = copy;
    arc->n_bends = count;
}

PlId pl_arc_tail(const PlArc *arc)
{
    return arc->kind == PL_ARC_OUTPUT ? arc->transition : arc->place;
}

PlId pl_arc_head(const PlArc *arc)
{
    return arc->kind == PL_ARC_OUTPUT ? arc->place : arc->transition;
}
