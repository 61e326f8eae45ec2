#include "app/translations.h"

#include <glib/gi18n.h>
#include <locale.h>

/* NULL on a system without /proc. */
static char *folder_of_program(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    return program ? g_path_get_dirname(program) : NULL;
}

static char *folder_of_catalogues(void)
{
    static const char *const BESIDE_PROGRAM[] = {"../data/po", "../share/locale"};
    const char *chosen = g_getenv("PETRILENS_LOCALEDIR");
    if (chosen)
        return g_strdup(chosen);
    g_autofree char *programs = folder_of_program();
    for (gsize i = 0; programs && i < G_N_ELEMENTS(BESIDE_PROGRAM); i++) {
        g_autofree char *folder = g_canonicalize_filename(BESIDE_PROGRAM[i], programs);
        if (g_file_test(folder, G_FILE_TEST_IS_DIR))
            return g_steal_pointer(&folder);
    }
    return g_strdup(PL_LOCALEDIR);
}

void pl_translations_init(void)
{
    g_autofree char *folder = folder_of_catalogues();
    setlocale(LC_MESSAGES, "");
    bindtextdomain(PL_TEXT_DOMAIN, folder);
    bind_textdomain_codeset(PL_TEXT_DOMAIN, "UTF-8");
    textdomain(PL_TEXT_DOMAIN);
}
