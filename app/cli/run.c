#include "app/cli/run.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "analysis/net/edit.h"
#include "analysis/study/scenario.h"
#include "analysis/system/diagnostics.h"
#include "analysis/system/origins.h"
#include "app/cli/output.h"

#define PROGRESS_DELAY (G_TIME_SPAN_SECOND / 2) /* a quicker run shows no progress */
#define MAX_THREADS 1024

static void show_progress(const char *text, double fraction, gpointer started)
{
    if (g_get_monotonic_time() - *(const gint64 *)started < PROGRESS_DELAY)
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
    pl_print_error(_("%s: warning: %s\n"), call->path, text);
}

static gboolean read_limits(const PlCall *call, PlLimits *limits, GError **error)
{
    guint64 megabytes = limits->max_memory >> 20, threads = limits->threads;
    if (!pl_call_count(call, "max-states", 1, G_GUINT64_CONSTANT(1000000000000000000), &limits->max_states,
                       error) ||
        !pl_call_count(call, "max-memory", 1, G_MAXUINT32, &megabytes, error) ||
        !pl_call_count(call, "threads", 1, MAX_THREADS, &threads, error))
        return FALSE;
    limits->max_memory = megabytes << 20;
    limits->threads = (guint)threads;
    return TRUE;
}

static gboolean add_assignment(PlScenario *scenario, const char *setting, GError **error)
{
    const char *equals = strrchr(setting, '=');
    if (!equals || equals == setting || !equals[1 + strspn(equals + 1, " \t\r\n")] ||
        !g_utf8_validate(setting, -1, NULL))
        return pl_fail(error, PL_ERROR_USAGE, _("--set takes NAME=VALUE, not “%s”"), setting);
    g_autofree char *name = g_strndup(setting, (gsize)(equals - setting));
    pl_scenario_assign(scenario, name, equals + 1);
    return TRUE;
}

/* A parameter that was set must have a value, even if no expression reads it. */
static gboolean check_parameters(const PlNet *before, const PlNet *after, GError **error)
{
    for (guint i = 0; i < pl_net_count(after, PL_PARAMETER); i++) {
        const PlDefinition *parameter = pl_net_parameter_at(after, i);
        double value;
        if (parameter != pl_net_parameter_at(before, i) &&
            !pl_net_evaluate(after, parameter->expression, &value, error)) {
            g_prefix_error(error, _("the value of “%s”: "), parameter->name);
            return FALSE;
        }
    }
    return TRUE;
}

/* The settings are checked together, so their order does not matter. */
static PlNet *with_settings(const PlCall *call, GError **error)
{
    const PlNet *read = call->import->net;
    const char *const *settings = pl_call_options(call, "set");
    if (!settings)
        return pl_net_ref(read);
    g_autoptr(PlScenario) scenario = pl_scenario_new();
    for (; *settings; settings++)
        if (!add_assignment(scenario, *settings, error))
            return NULL;
    g_autoptr(PlNet) net = pl_scenario_apply(scenario, read, error);
    if (!net)
        return NULL;
    g_autoptr(GError) fault = NULL;
    if (check_parameters(read, net, &fault) && pl_net_check_change(read, net, &fault))
        return g_steal_pointer(&net);
    pl_fail(error, PL_ERROR_USAGE, _("with --set, %s"), fault->message);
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
        (*error)->message = g_strdup_printf(_("%s; try --set %s=VALUE"), cause, awaited->name);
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
        return pl_fail(error, PL_ERROR_USAGE, _("the net has no transition named “%s”"), name);
    if (call->system)
        call->reference = pl_first_instance(call->system, PL_TRANSITION, node->element.id);
    return TRUE;
}

static gboolean run_and_print(const PlCommand *command, PlCall call, GError **error)
{
    g_autoptr(PlJson) json = pl_call_option(&call, "json") ? pl_json_new() : NULL;
    call.json = json;
    if (!command->run(&call, error))
        return FALSE;
    pl_print_progress(NULL);
    if (json)
        pl_json_finish(json);
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           pl_fail(error, PL_ERROR_FILE, _("cannot write the result: %s"), g_strerror(errno));
}

gboolean pl_command_run(const PlCommand *command, PlCall call, GError **error)
{
    gint64 started = g_get_monotonic_time();
    PlJob job = pl_job_default();
    job.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    job.progress_data = &started;
    call.job = &job;
    if (!read_limits(&call, &job.limits, error))
        return FALSE;
    if (command->reads_own_files)
        return run_and_print(command, call, error);

    g_autoptr(PlImport) import = pl_read_file(call.path, pl_call_option(&call, "net"), error);
    call.import = import;
    g_autoptr(PlNet) net = import ? with_settings(&call, error) : NULL;
    if (!net)
        return FALSE;
    for (guint i = 0; !command->prints_import_warnings && i < import->warnings->len; i++)
        pl_call_warn(&call, "%s", (const char *)import->warnings->pdata[i]);

    g_autoptr(GError) unfinished = NULL;
    g_autoptr(PlSystem) system = pl_system_compile(net, NULL, &unfinished);
    if (!system && !command->accepts_unfinished) {
        explain_unfinished(net, unfinished, error);
        return FALSE;
    }
    call.net = net;
    call.system = system;
    call.unfinished = unfinished;
    return choose_reference(&call, error) && run_and_print(command, call, error);
}
