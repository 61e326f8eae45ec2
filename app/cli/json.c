#include "app/cli/json.h"

#include <math.h>
#include <stdio.h>

#include "analysis/base/text.h"
#include "analysis/net/colours.h"
#include "ui/view/projection.h"

#define FLUSH_SIZE (1 << 18)

struct PlJson {
    GString *out;
    GString *closers; /* of the open objects and arrays */
    gboolean after_value;
};

PlJson *pl_json_new(void)
{
    PlJson *json = g_new0(PlJson, 1);
    json->out = g_string_new("{");
    json->closers = g_string_new("}");
    return json;
}

static void flush(PlJson *json)
{
    fwrite(json->out->str, 1, json->out->len, stdout);
    g_string_truncate(json->out, 0);
}

void pl_json_finish(PlJson *json)
{
    while (json->closers->len > 0)
        pl_json_end(json);
    g_string_append_c(json->out, '\n');
    flush(json);
}

void pl_json_free(PlJson *json)
{
    g_string_free(json->out, TRUE);
    g_string_free(json->closers, TRUE);
    g_free(json);
}

/* A file's name can be any bytes, and JSON is UTF-8. */
static void quote(GString *out, const char *bytes)
{
    g_autofree char *valid = g_utf8_validate(bytes, -1, NULL) ? NULL : g_utf8_make_valid(bytes, -1);
    const char *text = valid ? valid : bytes;
    g_string_append_c(out, '"');
    for (const char *at = text; *at; at++) {
        if ((guchar)*at < ' ') {
            g_string_append_printf(out, "\\u%04x", (guint)*at);
            continue;
        }
        if (*at == '"' || *at == '\\')
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

/* Writes what comes before a value, and returns where the value goes. */
static GString *begin(PlJson *json, const char *key)
{
    if (json->out->len > FLUSH_SIZE)
        flush(json);
    if (json->after_value)
        g_string_append_c(json->out, ',');
    json->after_value = TRUE;
    if (key) {
        quote(json->out, key);
        g_string_append_c(json->out, ':');
    }
    return json->out;
}

static void open_container(PlJson *json, const char *key, char opener, char closer)
{
    GString *out = begin(json, key);
    g_string_append_c(out, opener);
    g_string_append_c(json->closers, closer);
    json->after_value = FALSE;
}

void pl_json_object(PlJson *json, const char *key)
{
    open_container(json, key, '{', '}');
}

void pl_json_array(PlJson *json, const char *key)
{
    open_container(json, key, '[', ']');
}

void pl_json_end(PlJson *json)
{
    g_string_append_c(json->out, json->closers->str[json->closers->len - 1]);
    g_string_truncate(json->closers, json->closers->len - 1);
    json->after_value = TRUE;
}

void pl_json_string(PlJson *json, const char *key, const char *value)
{
    if (value)
        quote(begin(json, key), value);
    else
        pl_json_null(json, key);
}

void pl_json_number(PlJson *json, const char *key, double value)
{
    if (isfinite(value))
        pl_json_digits(json, key, pl_number_exact(value).text);
    else
        pl_json_null(json, key);
}

void pl_json_integer(PlJson *json, const char *key, gint64 value)
{
    GString *out = begin(json, key);
    if (value >= 0 && value < 10) /* nearly every weight of a long list of semiflows */
        g_string_append_c(out, (char)('0' + value));
    else
        g_string_append_printf(out, "%" G_GINT64_FORMAT, value);
}

void pl_json_boolean(PlJson *json, const char *key, gboolean value)
{
    g_string_append(begin(json, key), value ? "true" : "false");
}

void pl_json_null(PlJson *json, const char *key)
{
    g_string_append(begin(json, key), "null");
}

void pl_json_digits(PlJson *json, const char *key, const char *digits)
{
    g_string_append(begin(json, key), digits);
}

void pl_json_strings(PlJson *json, const char *key, const char *const *values, guint count)
{
    pl_json_array(json, key);
    for (guint i = 0; i < count; i++)
        pl_json_string(json, NULL, values[i]);
    pl_json_end(json);
}

void pl_json_names(PlJson *json, const char *key, const PlSystem *system, PlKind kind, PlNodes nodes)
{
    pl_json_array(json, key);
    for (guint i = 0; i < nodes.n; i++)
        pl_json_string(json, NULL, pl_system_node_name(system, kind, nodes.at[i]));
    pl_json_end(json);
}

void pl_json_per_node(PlJson *json, const char *key, const PlNet *net, const PlSystem *system, PlKind kind,
                      PlJsonNodesFunc write, gconstpointer data)
{
    g_auto(PlProjection) drawn = pl_project_all(system, kind);
    pl_json_object(json, key);
    for (guint i = 0; i < drawn.n; i++)
        write(json, pl_net_node(net, drawn.at[i].id)->name, drawn.at[i].instances, data);
    pl_json_end(json);
    if (!pl_net_is_coloured(net))
        return;
    g_autofree char *further = g_strconcat(key, "_by_instance", NULL);
    pl_json_object(json, further);
    for (guint32 node = 0; node < (kind == PL_PLACE ? system->n_places : system->n_transitions); node++)
        write(json, pl_system_node_name(system, kind, node), (PlNodes){&node, 1}, data);
    pl_json_end(json);
}

static void write_sum(PlJson *json, const char *name, PlNodes nodes, gconstpointer values)
{
    pl_json_number(json, name, pl_drawn_sum((PlDrawnNode){PL_NO_ID, nodes}, values));
}

void pl_json_by_node(PlJson *json, const char *key, const PlNet *net, const PlSystem *system, PlKind kind,
                     const double *values)
{
    pl_json_per_node(json, key, net, system, kind, write_sum, values);
}

void pl_json_witness(PlJson *json, const PlSystem *system, const PlWitness *witness)
{
    pl_json_string(json, "reason", witness->text);
    pl_json_string(json, "reason_code", witness->reason);
    pl_json_names(json, "places", system, PL_PLACE, witness->places);
    pl_json_names(json, "transitions", system, PL_TRANSITION, witness->transitions);
}
