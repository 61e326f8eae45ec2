#include "analysis/formats/names.h"

struct PlNames {
    GStringChunk *strings;
    GHashTable *last_suffix; /* of each name; 1 until it is wished for again */
};

PlNames *pl_names_new(void)
{
    PlNames *names = g_new(PlNames, 1);
    names->strings = g_string_chunk_new(1 << 14);
    names->last_suffix = g_hash_table_new(g_str_hash, g_str_equal);
    return names;
}

void pl_names_free(PlNames *names)
{
    g_hash_table_unref(names->last_suffix);
    g_string_chunk_free(names->strings);
    g_free(names);
}

gboolean pl_names_contains(const PlNames *names, const char *name)
{
    return g_hash_table_contains(names->last_suffix, name);
}

const char *pl_names_claim(PlNames *names, const char *wish)
{
    g_autofree char *other = NULL;
    gpointer taken = NULL, last = NULL;
    if (g_hash_table_lookup_extended(names->last_suffix, wish, &taken, &last)) {
        guint suffix = GPOINTER_TO_UINT(last);
        do {
            g_free(other);
            other = g_strdup_printf("%s_%u", wish, ++suffix);
        } while (pl_names_contains(names, other));
        g_hash_table_insert(names->last_suffix, taken, GUINT_TO_POINTER(suffix));
    }
    char *name = g_string_chunk_insert(names->strings, other ? other : wish);
    g_hash_table_insert(names->last_suffix, name, GUINT_TO_POINTER(1));
    return name;
}
