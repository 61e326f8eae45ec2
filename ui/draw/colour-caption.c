#include "ui/draw/colour-caption.h"

#include <glib/gi18n.h>

#include "ui/draw/caption.h"

static const char *const target_words[PL_COPY_UNKNOWN + 1] = {
    [PL_COPY_NEXT] = N_("next copy"),
    [PL_COPY_PREVIOUS] = N_("previous copy"),
    [PL_COPY_OWN_AND_NEXT] = N_("own and next copy"),
    [PL_COPY_OTHERS] = N_("other copies"),
    [PL_COPY_ALL] = N_("all copies"),
    [PL_COPY_FIRST] = N_("first copy"),
};

/* Either text may be NULL. */
static char *join(const char *first, const char *separator, const char *second)
{
    return first && second ? g_strconcat(first, separator, second, NULL) : g_strdup(first ? first : second);
}

static char *caption_arc(const PlArc *arc, const PlCopies *copies)
{
    g_autofree char *number = NULL;
    const char *words = target_words[pl_copies_read_arc(copies, arc, &number)];
    PlArc plain = *arc;
    plain.weight = number;
    g_autofree char *weight = pl_caption_detail(&plain.element, NULL);
    return join(weight, ", ", words ? _(words) : NULL);
}

static char *caption_count(const PlRepeatedPart *part)
{
    g_autofree char *count = pl_caption_expression(part->count);
    return g_strconcat("× ", count, NULL);
}

static char *caption_place(const PlNode *place, const PlNet *net, const PlCopies *copies)
{
    const PlRepeatedPart *part = pl_copies_part_of(copies, place->element.id);
    g_autofree char *number = NULL;
    const PlCopyTarget target = pl_copies_read_marking(copies, place, &number);
    const gboolean is_multiset = number && pl_text_has_tuple(number);
    g_autofree char *domain = part ? caption_count(part) : pl_caption_expression(place->domain);
    const gboolean stands_inside = is_multiset && g_str_equal(pl_caption_tokens(place).text, number);
    g_autofree char *marking = !net || stands_inside     ? NULL
                               : is_multiset             ? pl_caption_expression(number)
                               : target == PL_COPY_FIRST ? g_strdup(_("first copy marked"))
                                                         : NULL;
    g_autofree char *colours = join(domain, "\n", marking);
    PlNode plain = *place;
    plain.tokens = is_multiset ? NULL : number;
    g_autofree char *rest = pl_caption_detail(&plain.element, net);
    return join(colours, "\n", rest);
}

static char *caption_transition(const PlNode *transition, const PlRepeatedPart *part)
{
    g_autofree char *guard = pl_part_bare_guard(part, transition->guard);
    g_autofree char *count = g_strcmp0(guard, transition->guard) != 0 ? caption_count(part) : NULL;
    PlNode plain = *transition;
    plain.guard = guard;
    g_autofree char *rest = pl_caption_detail(&plain.element, NULL);
    return join(count, "\n", rest);
}

char *pl_caption_coloured(const PlElement *element, const PlNet *net, const PlCopies *copies)
{
    if (copies && element->kind == PL_ARC)
        return caption_arc((const PlArc *)element, copies);
    if (element->kind == PL_PLACE && pl_copies_is_coloured(copies, element->id))
        return caption_place((const PlNode *)element, net, copies);
    if (element->kind == PL_TRANSITION && pl_copies_part_of(copies, element->id))
        return caption_transition((const PlNode *)element, pl_copies_part_of(copies, element->id));
    return pl_caption_detail(element, net);
}
