#include "analysis/formats/name-set.h"

struct PlNameSet {
    GStringChunk *strings;
    GHashTable *last_suffix; /* of each name; 1 until it is asked for again */
};

PlNameSet *pl_name_set_new(void)
{
    PlNameSet *names = g_new(PlNameSet, 1);
    names->strings = g_string_chunk_new(1 << 14);
    names->last_suffix = g_hash_table_new(g_str_hash, g_str_equal);
    return names;
}

void pl_name_set_free(PlNameSet *names)
{
    g_hash_table_unref(names->last_suffix);
    g_string_chunk_free(names->strings);
    g_free(names);
}

gboolean pl_name_set_contains(const PlNameSet *names, const char *name)
{
    return g_hash_table_contains(names->last_suffix, name);
}

const char *pl_name_set_claim(PlNameSet *names, const char *wanted)
{
    g_autofree char *other = NULL;
    gpointer taken = NULL, last = NULL;
    if (g_hash_table_lookup_extended(names->last_suffix, wanted, &taken, &last)) {
        guint suffix = GPOINTER_TO_UINT(last);
        do {
            g_free(other);
            other = g_strdup_printf("%s_%u", wanted, ++suffix);
        } while (pl_name_set_contains(names, other));
        g_hash_table_insert(names->last_suffix, taken, GUINT_TO_POINTER(suffix));
    }
    char *name = g_string_chunk_insert(names->strings, other ? other : wanted);
    g_hash_table_insert(names->last_suffix, name, GUINT_TO_POINTER(1));
    return name;
}
