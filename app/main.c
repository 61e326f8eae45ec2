#include "app/application.h"
#include "app/memory.h"
#include "app/translations.h"

int main(int argc, char **argv)
{
    pl_limit_retained_memory();
    pl_translations_init();
    g_autoptr(PlApplication) application = pl_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
