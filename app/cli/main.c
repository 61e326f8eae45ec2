/* petrilens-cli: reads the net, runs one command on it, and turns its error into an exit status. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "analysis/net/edit.h"
#include "analysis/system/diagnostics.h"
#include "app/cli/commands/commands.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/translations.h"

enum { STATUS_DONE, STATUS_BAD_FILE, STATUS_USAGE, STATUS_NO_RESULT };

static const PlCommand *const commands[] = {
    &pl_command_info,    &pl_command_structure, &pl_command_bounds,   &pl_command_advise, &pl_command_states,
    &pl_command_solve,   &pl_command_transient, &pl_command_simulate, &pl_command_approx, &pl_command_sweep,
    &pl_command_convert, &pl_command_render,    &pl_command_report,
};

static void print_commands(void)
{
    pl_print("Usage: petrilens-cli COMMAND FILE [OPTIONS]\n\n"
             "Analyses a generalized stochastic Petri net.\n\nCommands:\n");
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        pl_print("  %-10s %s\n", commands[i]->name, commands[i]->summary);
    pl_print("\n`petrilens-cli COMMAND --help` lists a command's options.\n");
}

static int print_version(void)
{
    pl_print("petrilens-cli %s\n", PL_VERSION);
    return STATUS_DONE;
}

static const PlCommand *find_command(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        if (g_str_equal(commands[i]->name, name))
            return commands[i];
    return NULL;
}

static void show_progress(const char *text, double fraction, gpointer started)
{
    if (g_get_monotonic_time() - *(const gint64 *)started < G_TIME_SPAN_SECOND / 2)
        return;
    g_autofree char *line =
        fraction >= 0 ? g_strdup_printf("%3d%% %s", (int)(100 * fraction), text) : g_strdup(text);
    pl_print_progress(line);
}

void pl_call_warn(const PlCall *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pl_print_error("%s: warning: %s\n", call->path, text);
}

static gboolean read_limits(const PlCall *call, PlLimits *limits, GError **error)
{
    guint64 megabytes = limits->max_memory >> 20, threads = limits->threads;
    if (!pl_call_count(call, "max-states", 1, G_GUINT64_CONSTANT(1000000000000000000), &limits->max_states,
                       error) ||
        !pl_call_count(call, "max-memory", 1, G_MAXUINT32, &megabytes, error) ||
        !pl_call_count(call, "threads", 1, 1024, &threads, error))
        return FALSE;
    limits->max_memory = megabytes << 20;
    limits->threads = (guint)threads;
    return TRUE;
}

static gboolean assign(PlNet *net, const char *setting, GError **error)
{
    const char *equals = strrchr(setting, '=');
    if (!equals || equals == setting || !equals[1 + strspn(equals + 1, " \t\r\n")] ||
        !g_utf8_validate(setting, -1, NULL))
        return pl_fail(error, PL_ERROR_USAGE, "--set takes NAME=VALUE, not “%s”", setting);
    g_autofree char *name = g_strndup(setting, (gsize)(equals - setting));
    return pl_net_assign(net, name, equals + 1, error);
}

/* A setting that nothing reads must still have a value. */
static gboolean check_parameters(const PlNet *before, const PlNet *after, GError **error)
{
    for (guint i = 0; i < pl_net_count(after, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(after, i);
        double value;
        if (parameter != pl_net_parameter_at(before, i) &&
            !pl_net_evaluate(after, parameter->expression, &value, error)) {
            g_prefix_error(error, "the value of “%s”: ", parameter->name);
            return FALSE;
        }
    }
    return TRUE;
}

/* The settings are judged together, so their order does not matter. */
static PlNet *with_settings(const PlCall *call, GError **error)
{
    const PlNet *read = call->import->net;
    const char *const *settings = pl_call_options(call, "set");
    if (!settings)
        return pl_net_ref(read);
    g_autoptr(PlNet) net = pl_net_copy(read);
    for (; *settings; settings++)
        if (!assign(net, *settings, error))
            return NULL;
    g_autoptr(GError) fault = NULL;
    if (check_parameters(read, net, &fault) && pl_net_check_change(read, net, &fault))
        return g_steal_pointer(&net);
    pl_fail(error, PL_ERROR_USAGE, "with --set, %s", fault->message);
    return NULL;
}

/* Says how to go on when all that the net lacks is the value of a parameter. */
static void explain_unfinished(const PlNet *net, const GError *unfinished, GError **error)
{
    const PlDefinition *awaited;
    if (!pl_net_check(net, &awaited, error))
        return;
    g_propagate_error(error, g_error_copy(unfinished));
    if (awaited) {
        g_autofree char *cause = (*error)->message;
        (*error)->message = g_strdup_printf("%s; try --set %s=VALUE", cause, awaited->name);
    }
}

static gboolean choose_reference(PlCall *call, GError **error)
{
    const char *name = pl_call_option(call, "transition");
    call->reference = call->system && call->system->n_transitions > 0 ? 0 : PL_NONE;
    if (!name)
        return TRUE;
    const PlNode *node = pl_net_find_node(call->net, name);
    if (!node || node->element.kind != PL_TRANSITION)
        return pl_fail(error, PL_ERROR_USAGE, "the net has no transition named “%s”", name);
    if (call->system)
        call->reference = pl_system_transition_of(call->system, node->element.id);
    return TRUE;
}

static gboolean run(const PlCommand *command, PlCall call, GError **error)
{
    gint64 started = g_get_monotonic_time();
    PlJob job = pl_job_default();
    job.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    job.progress_data = &started;
    call.job = &job;
    if (!read_limits(&call, &job.limits, error))
        return FALSE;

    g_autoptr(PlImport) import = pl_read_file(call.path, pl_call_option(&call, "net"), error);
    call.import = import;
    g_autoptr(PlNet) net = import ? with_settings(&call, error) : NULL;
    if (!net)
        return FALSE;
    for (guint i = 0; command != &pl_command_info && i < import->warnings->len; i++)
        pl_call_warn(&call, "%s", (const char *)import->warnings->pdata[i]);

    g_autoptr(GError) unfinished = NULL;
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, &unfinished);
    if (!system && !command->accepts_unfinished) {
        explain_unfinished(net, unfinished, error);
        return FALSE;
    }
    g_autoptr(PlJson) json = pl_call_option(&call, "json") ? pl_json_new() : NULL;
    call.net = net;
    call.system = system;
    call.unfinished = unfinished;
    call.json = json;
    if (!choose_reference(&call, error) || !command->run(&call, error))
        return FALSE;
    pl_print_progress(NULL);
    if (json)
        pl_json_finish(json);
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           pl_fail(error, PL_ERROR_FILE, "cannot write the result: %s", g_strerror(errno));
}

static int status_of(const GError *error)
{
    if (error->domain != PL_ERROR || error->code == PL_ERROR_FILE || error->code == PL_ERROR_INVALID)
        return STATUS_BAD_FILE;
    return error->code == PL_ERROR_USAGE ? STATUS_USAGE : STATUS_NO_RESULT;
}

static int misused(const PlCommand *command, const char *cause)
{
    pl_print_error("petrilens-cli: %s; see `petrilens-cli %s%s--help`\n", cause, command ? command->name : "",
                   command ? " " : "");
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
        return misused(command, error->message);
    if (g_hash_table_contains(options, "help"))
        return STATUS_DONE;
    if (g_hash_table_contains(options, "version"))
        return print_version();

    char **operands = words + 1;
    drop_separator(operands);
    const guint given = g_strv_length(operands), wanted = command->second_operand ? 2 : 1;
    if (given != wanted)
        return misused(command, given > wanted ? "too many files" : given > 0 ? "no output file" : "no file");
    if (run(command, (PlCall){.path = operands[0], .output = operands[1], .options = options}, &error))
        return STATUS_DONE;
    g_autofree char *message = pl_error_locate(error, operands[0]);
    pl_print_error("%s\n", message);
    return status_of(error);
}

int main(int argc, char **argv)
{
    pl_translations_init();
    if (argc < 2)
        return misused(NULL, "no command");
    if (g_str_equal(argv[1], "--version"))
        return print_version();
    if (g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h") || g_str_equal(argv[1], "help")) {
        print_commands();
        return STATUS_DONE;
    }
    const PlCommand *command = find_command(argv[1]);
    if (command)
        return run_words(command, argv + 1);
    g_autofree char *cause = g_strdup_printf("there is no command “%s”", argv[1]);
    return misused(NULL, cause);
}
