#include "analysis/net/colours.h"

static const PlKind SYMBOL_KINDS[] = {PL_PARAMETER, PL_CLASS, PL_VARIABLE, PL_MULTISET};

gboolean pl_net_is_coloured(const PlNet *net)
{
    if (pl_net_n_symbols(net) > pl_net_count(net, PL_PARAMETER))
        return TRUE;
    for (guint i = 0; i < pl_net_count(net, PL_PLACE); i++)
        if (pl_net_place_at(net, i)->domain)
            return TRUE;
    return FALSE;
}

guint pl_net_n_symbols(const PlNet *net)
{
    guint count = 0;
    for (gsize k = 0; k < G_N_ELEMENTS(SYMBOL_KINDS); k++)
        count += pl_net_count(net, SYMBOL_KINDS[k]);
    return count;
}

const PlDefinition *pl_net_symbol_at(const PlNet *net, guint index)
{
    gsize k = 0;
    for (; k + 1 < G_N_ELEMENTS(SYMBOL_KINDS) && index >= pl_net_count(net, SYMBOL_KINDS[k]); k++)
        index -= pl_net_count(net, SYMBOL_KINDS[k]);
    return (const PlDefinition *)pl_net_at(net, SYMBOL_KINDS[k], index);
}

const PlDefinition *pl_net_find_symbol(const PlNet *net, const char *name)
{
    const guint count = pl_net_n_symbols(net);
    for (guint i = 0; i < count; i++)
        if (g_strcmp0(pl_net_symbol_at(net, i)->name, name) == 0)
            return pl_net_symbol_at(net, i);
    return NULL;
}

PlDefinition *pl_net_add_colour_definition(PlNet *net, PlKind kind, const char *name, const char *domain,
                                           const char *expression)
{
    PlDefinition *definition = pl_net_add_definition(net, kind, name, expression);
    definition->domain = g_strdup(domain);
    return definition;
}
