#include "analysis/system/diagnostics.h"

#include "analysis/system/compile.h"

/* From best to worst. An attribute is INCOMPLETE when it uses a name that is unknown or has no value. */
typedef enum { VALID, INCOMPLETE, INVALID } Validity;

/* What the compiler reads, in its order. A parameter counts only through what uses it. */
static const struct {
    PlKind kind;
    guint count;
    PlAttribute attributes[3 + PL_MAX_ARGUMENTS];
} compiled[] = {
    {PL_PLACE, 3, {PL_ATTRIBUTE_DOMAIN, PL_ATTRIBUTE_TOKENS, PL_ATTRIBUTE_CAPACITY}},
    {PL_TRANSITION,
     3 + PL_MAX_ARGUMENTS,
     {PL_ATTRIBUTE_ARGUMENT_1, PL_ATTRIBUTE_ARGUMENT_2, PL_ATTRIBUTE_ARGUMENT_3, PL_ATTRIBUTE_VALUE,
      PL_ATTRIBUTE_SERVERS, PL_ATTRIBUTE_GUARD}},
    {PL_ARC, 1, {PL_ATTRIBUTE_VALUE}},
    {PL_MEASURE, 1, {PL_ATTRIBUTE_VALUE}},
};

static Validity validate(PlNames *names, PlId id, PlAttribute attribute)
{
    names->lacks = FALSE;
    names->awaited = NULL;
    return pl_compile_attribute(names, id, attribute, NULL) ? VALID : names->lacks ? INCOMPLETE : INVALID;
}

/* Whether a fault is to be passed over. */
typedef gboolean (*IgnoreFunc)(const PlNames *names, PlId id, PlAttribute attribute, Validity validity,
                               gpointer data);

static gboolean check_all(const PlNet *net, IgnoreFunc ignore, gpointer data, GError **error)
{
    g_auto(PlNames) names = {.net = net};
    for (gsize k = 0; k < G_N_ELEMENTS(compiled); k++) {
        for (guint i = 0; i < pl_net_count(net, compiled[k].kind); i++) {
            const PlId id = pl_net_at(net, compiled[k].kind, i)->id;
            for (guint a = 0; a < compiled[k].count; a++) {
                const PlAttribute attribute = compiled[k].attributes[a];
                const Validity validity = validate(&names, id, attribute);
                if (validity != VALID && !ignore(&names, id, attribute, validity, data))
                    return pl_compile_attribute(&names, id, attribute, error);
            }
        }
    }
    return TRUE;
}

static gboolean awaits_a_value(const PlNames *names, G_GNUC_UNUSED PlId id,
                               G_GNUC_UNUSED PlAttribute attribute, G_GNUC_UNUSED Validity validity,
                               gpointer data)
{
    const PlDefinition **first = data;
    *first = *first ? *first : names->awaited;
    return names->awaited != NULL;
}

gboolean pl_net_check(const PlNet *net, const PlDefinition **awaited, GError **error)
{
    *awaited = NULL;
    return check_all(net, awaits_a_value, awaited, error);
}

static gboolean was_as_bad(G_GNUC_UNUSED const PlNames *names, PlId id, PlAttribute attribute,
                           Validity validity, gpointer before)
{
    return validate(before, id, attribute) >= validity;
}

gboolean pl_net_check_change(const PlNet *before, const PlNet *after, GError **error)
{
    g_auto(PlNames) names = {.net = before};
    return check_all(after, was_as_bad, &names, error);
}
