/* petrilens-cli: finds the command and its operands, runs it, and turns its error into an exit status. */
#include <glib/gi18n.h>
#include <string.h>

#include "app/cli/commands/commands.h"
#include "app/cli/options.h"
#include "app/cli/output.h"
#include "app/cli/run.h"
#include "app/translations.h"

enum { STATUS_DONE, STATUS_BAD_FILE, STATUS_USAGE, STATUS_NO_RESULT };

static void print_commands(void)
{
    pl_print("%s\n\n%s\n\n%s\n", _("Usage: petrilens-cli COMMAND FILE [OPTIONS]"),
             _("Analyses a generalized stochastic Petri net."), _("Commands:"));
    for (gsize i = 0; pl_commands[i]; i++)
        pl_print("  %-10s %s\n", pl_commands[i]->name, _(pl_commands[i]->summary));
    pl_print("\n%s\n", _("`petrilens-cli COMMAND --help` lists a command's options."));
}

static int print_version(void)
{
    pl_print("petrilens-cli %s\n", PL_VERSION);
    return STATUS_DONE;
}

static const PlCommand *find_command(const char *name)
{
    for (gsize i = 0; pl_commands[i]; i++)
        if (g_str_equal(pl_commands[i]->name, name))
            return pl_commands[i];
    return NULL;
}

static int status_of(const GError *error)
{
    if (error->domain != PL_ERROR || error->code == PL_ERROR_FILE || error->code == PL_ERROR_INVALID)
        return STATUS_BAD_FILE;
    return error->code == PL_ERROR_USAGE ? STATUS_USAGE : STATUS_NO_RESULT;
}

static int fail_usage(const PlCommand *command, const char *cause)
{
    g_autofree char *help = command ? g_strdup_printf("petrilens-cli %s --help", command->name)
                                    : g_strdup("petrilens-cli --help");
    pl_print_error(_("petrilens-cli: %s; see `%s`\n"), cause, help);
    return STATUS_USAGE;
}

/* GOption leaves the "--" that ends the options in place when a dash follows it. */
static void drop_separator(char **words)
{
    while (*words && !g_str_equal(*words, "--"))
        words++;
    if (*words) {
        g_free(*words);
        memmove(words, words + 1, (g_strv_length(words + 1) + 1) * sizeof *words);
    }
}

static int run_words(const PlCommand *command, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) words = g_strdupv(argv);
    g_autoptr(GHashTable) options = pl_options_parse(command, &words, &error);
    if (!options)
        return fail_usage(command, error->message);
    if (g_hash_table_contains(options, "help"))
        return STATUS_DONE;
    if (g_hash_table_contains(options, "version"))
        return print_version();

    char **operands = words + 1;
    drop_separator(operands);
    const guint given = g_strv_length(operands), wanted = command->second_operand ? 2 : 1;
    if (given > wanted && !command->reads_own_files)
        return fail_usage(command, _("too many files"));
    if (given < wanted)
        return fail_usage(command, given == 0                 ? _("no file")
                                   : command->reads_own_files ? _("too few files")
                                                              : _("no output file"));
    if (pl_command_run(
            command,
            (PlCall){.path = operands[0], .output = operands[1], .files = operands + 1, .options = options},
            &error))
        return STATUS_DONE;
    g_autofree char *message = pl_error_locate(error, operands[0]);
    pl_print_error("%s\n", message);
    /* Standard output stays empty, so that a refusal is never read as a result. */
    if (status_of(error) == STATUS_NO_RESULT && g_hash_table_contains(options, "json"))
        pl_print_error("{\"reason_code\":\"%s\"}\n", pl_error_reason(error));
    return status_of(error);
}

int main(int argc, char **argv)
{
    pl_translations_init();
    if (argc < 2)
        return fail_usage(NULL, _("no command"));
    if (g_str_equal(argv[1], "--version"))
        return print_version();
    if (g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h") || g_str_equal(argv[1], "help")) {
        print_commands();
        return STATUS_DONE;
    }
    const PlCommand *command = find_command(argv[1]);
    if (command)
        return run_words(command, argv + 1);
    g_autofree char *cause = g_strdup_printf(_("there is no command “%s”"), argv[1]);
    return fail_usage(NULL, cause);
}
