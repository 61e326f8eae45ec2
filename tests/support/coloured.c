#include "tests/support/coloured.h"

#include "analysis/base/text.h"
#include "analysis/net/colours.h"

PlNet *pl_test_coloured_net(const char *text, const char *colours)
{
    PlNet *net = pl_test_net(text);
    g_auto(GStrv) statements = g_strsplit(colours, ";", -1);
    for (char **statement = statements; *statement; statement++) {
        g_auto(GStrv) sides = g_strsplit(g_strstrip(*statement), " = ", 2);
        g_auto(GStrv) words = g_strsplit(sides[0], " ", 4);
        const char *domain = words[2] ? words[3] : NULL;
        if (g_str_equal(words[0], "place")) {
            pl_set_text(&pl_net_edit_node(net, pl_net_find_node(net, words[1])->element.id)->domain, domain);
        } else {
            const PlKind kind = *words[0] == 'c' ? PL_CLASS : *words[0] == 'v' ? PL_VARIABLE : PL_MULTISET;
            pl_net_add_colour_definition(net, kind, words[1], domain, sides[1]);
        }
    }
    return net;
}

PlNet *pl_test_philosophers(guint n)
{
    g_autofree char *text = g_strdup_printf("N := %u; thinking = 1; fork = <All>;"
                                            "think: <i>*thinking -> <i>*hungry, exp 1;"
                                            "take: <i>*hungry <i>+<i++>*fork -> <i>*eating, imm 1;"
                                            "eat: <i>*eating -> <i>*thinking <i>+<i++>*fork, exp 2;",
                                            n);
    return pl_test_coloured_net(text,
                                "class P = circular p{1..N}; var i : P; place thinking : P; place hungry : P;"
                                "place eating : P; place fork : P");
}
