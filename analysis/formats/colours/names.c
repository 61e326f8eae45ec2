#include "analysis/formats/colours/names.h"

#include <string.h>

#include "analysis/formats/name-set.h"
#include "analysis/net/colours.h"
#include "analysis/net/expr/syntax.h"

struct PlColourNames {
    PlNameSet *names;
    GHashTable *stems;    /* of the names that end in a digit */
    GHashTable *prefixes; /* of ranges */
};

gsize pl_stem_length(const char *name)
{
    gsize length = strlen(name);
    while (length > 0 && g_ascii_isdigit(name[length - 1]))
        length--;
    return length;
}

static const char *take(PlColourNames *names, const char *wanted)
{
    const char *name = pl_name_set_claim(names->names, wanted);
    if (name[pl_stem_length(name)])
        g_hash_table_add(names->stems, g_strndup(name, pl_stem_length(name)));
    return name;
}

PlColourNames *pl_colour_names_new(const PlNet *net)
{
    PlColourNames *names = g_new0(PlColourNames, 1);
    names->names = pl_name_set_new();
    names->stems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    names->prefixes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < pl_net_n_symbols(net); i++)
        take(names, pl_net_symbol_at(net, i)->name);
    return names;
}

void pl_colour_names_free(PlColourNames *names)
{
    pl_name_set_free(names->names);
    g_hash_table_unref(names->stems);
    g_hash_table_unref(names->prefixes);
    g_free(names);
}

static gboolean is_keyword(const char *word)
{
    static const char *const keywords[] = {"all",       "in",   "is",    "and", "or",   "circular", "ordered",
                                           "unordered", "enum", "agent", "cn",  "card", "subclass"};
    for (gsize i = 0; i < G_N_ELEMENTS(keywords); i++)
        if (g_ascii_strcasecmp(word, keywords[i]) == 0)
            return TRUE;
    return pl_syntax_is_keyword(word);
}

static gboolean is_in_range(const PlColourNames *names, const char *name)
{
    g_autofree char *stem = g_strndup(name, pl_stem_length(name));
    return name[strlen(stem)] && g_hash_table_contains(names->prefixes, stem);
}

static char *plain_word(const char *wanted)
{
    g_autofree char *ascii = g_str_to_ascii(wanted, "C");
    g_strcanon(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
    return g_strconcat(g_ascii_isalpha(*ascii) ? "" : "c", ascii, is_keyword(ascii) ? "_" : "", NULL);
}

gboolean pl_colour_names_is_free(const PlColourNames *names, const char *name)
{
    g_autofree char *plain = plain_word(name);
    return strcmp(plain, name) == 0 && !pl_name_set_contains(names->names, name) && !is_in_range(names, name);
}

const char *pl_colour_names_claim(PlColourNames *names, const char *wanted)
{
    g_autofree char *plain = plain_word(wanted);
    const char *name = take(names, plain);
    if (!is_in_range(names, name))
        return name;
    g_autofree char *longer = g_strconcat(name, "_", NULL);
    return pl_colour_names_claim(names, longer);
}

const char *pl_colour_names_claim_prefix(PlColourNames *names, const char *wanted)
{
    g_autofree char *plain = plain_word(wanted);
    GString *prefix = g_string_new(plain);
    if (plain[pl_stem_length(plain)])
        g_string_append_c(prefix, '_');
    for (guint n = g_hash_table_size(names->prefixes); g_hash_table_contains(names->stems, prefix->str) ||
                                                       g_hash_table_contains(names->prefixes, prefix->str);
         n++)
        g_string_printf(prefix, "%s%u_", plain, n);
    char *kept = g_string_free(prefix, FALSE);
    g_hash_table_add(names->prefixes, kept);
    return kept;
}
