#include "ui/teaching/library.h"

#include "analysis/formats/formats.h"
#include "ui/teaching/lesson.h"

#define NET_SUFFIX ".pnml"

static int compare_names(gconstpointer a, gconstpointer b)
{
    const char *x = *(const char *const *)a, *y = *(const char *const *)b;
    const int first =
        g_str_equal(y, PL_FIRST_EXAMPLE NET_SUFFIX) - g_str_equal(x, PL_FIRST_EXAMPLE NET_SUFFIX);
    return first ? first : g_strcmp0(x, y);
}

static GFile *resource(const char *folder, const char *name)
{
    g_autofree char *escaped = g_uri_escape_string(name, NULL, FALSE);
    g_autofree char *uri = g_strdup_printf("resource://" PL_RESOURCES "/%s/%s", folder, escaped);
    return g_file_new_for_uri(uri);
}

static GPtrArray *list(const char *folder, const char *suffix)
{
    g_autofree char *path = g_strconcat(PL_RESOURCES "/", folder, NULL);
    g_auto(GStrv) names = g_resources_enumerate_children(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    GPtrArray *files = g_ptr_array_new_with_free_func(g_object_unref);
    if (!names)
        return files;
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    for (char **name = names; *name; name++)
        if (g_str_has_suffix(*name, suffix))
            g_ptr_array_add(files, resource(folder, *name));
    return files;
}

GPtrArray *pl_library_examples(void)
{
    return list("examples", NET_SUFFIX);
}

GPtrArray *pl_library_lessons(void)
{
    return list("lessons", PL_LESSON_SUFFIX);
}

GPtrArray *pl_library_exercises(void)
{
    return list("exercises", PL_LESSON_SUFFIX);
}

GFile *pl_library_example(const char *name)
{
    g_autofree char *file_name = g_strconcat(name, NET_SUFFIX, NULL);
    return resource("examples", file_name);
}

PlNet *pl_library_read_net(GFile *file, GError **error)
{
    g_autoptr(PlImport) import = NULL;
    if (g_file_is_native(file)) {
        import = pl_read_file(g_file_peek_path(file), NULL, error);
    } else {
        g_autoptr(GBytes) bytes = g_file_load_bytes(file, NULL, NULL, error);
        import = bytes ? pl_read_bytes(bytes, NULL, error) : NULL;
    }
    return import ? pl_net_ref(import->net) : NULL;
}
