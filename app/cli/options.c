#include "app/cli/options.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "analysis/base/text.h"
#include "app/cli/output.h"

static const PlOption common_options[] = {
    {"json", 0, NULL, N_("Print one JSON object")},
    {"set", 0, "NAME=VALUE",
     N_("Set a parameter, a place's tokens or a transition's value; may be repeated")},
    {"net", 0, "NAME", N_("Choose one of several nets in the file")},
    {"transition", 0, "T", N_("The reference transition (default: the first)")},
    {"max-states", 0, "N", N_("The most markings in one state space")},
    {"max-memory", 0, "MB", N_("The most memory for one analysis")},
    {"threads", 0, "N", N_("The most threads (default: one a core)")},
    {"version", 0, NULL, N_("Print the version")},
    {"help", 'h', NULL, N_("Print this help")},
    {0},
};

/* Where GOption puts an option's values. */
typedef struct {
    const PlOption *option;
    gboolean given;
    char **values;
} Slot;

static void print_options(const char *title, const PlOption *options)
{
    pl_print("\n%s\n", title);
    for (const PlOption *option = options; option->name; option++) {
        const char letter[] = {'-', option->letter, ',', ' ', '\0'};
        g_autofree char *form = g_strdup_printf("%s--%s %s", option->letter ? letter : "", option->name,
                                                option->value ? option->value : "");
        pl_print("  %-26s %s\n", form, _(option->help));
    }
}

static void print_help(const PlCommand *command)
{
    if (command->second_operand)
        pl_print(_("Usage: petrilens-cli %s FILE %s [OPTIONS]"), command->name, command->second_operand);
    else
        pl_print(_("Usage: petrilens-cli %s FILE [OPTIONS]"), command->name);
    pl_print("\n\n%s\n", _(command->summary));
    if (command->options)
        print_options(_("Options:"), command->options);
    print_options(_("Common options:"), common_options);
}

static void add_slots(GArray *slots, const PlOption *options)
{
    for (const PlOption *option = options; option && option->name; option++)
        g_array_append_vals(slots, &(Slot){.option = option}, 1);
}

GHashTable *pl_options_parse(const PlCommand *command, char ***words, GError **error)
{
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(Slot));
    add_slots(slots, command->options);
    add_slots(slots, common_options);

    /* As file names, values are taken byte for byte, so UTF-8 works in any locale. */
    g_autofree GOptionEntry *entries = g_new0(GOptionEntry, slots->len + 1);
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = &g_array_index(slots, Slot, i);
        entries[i] =
            (GOptionEntry){.long_name = slot->option->name,
                           .short_name = slot->option->letter,
                           .arg = slot->option->value ? G_OPTION_ARG_FILENAME_ARRAY : G_OPTION_ARG_NONE,
                           .arg_data = slot->option->value ? (gpointer)&slot->values : &slot->given};
    }
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) failure = NULL;
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse_strv(context, words, &failure)) {
        failure->message[0] = g_ascii_tolower(failure->message[0]);
        pl_fail(error, PL_ERROR_USAGE, "%s", failure->message);
        return NULL;
    }

    GHashTable *given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_strfreev);
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = &g_array_index(slots, Slot, i);
        if (slot->given)
            slot->values = g_memdup2((char *[]){g_strdup(""), NULL}, 2 * sizeof(char *));
        if (slot->values)
            g_hash_table_insert(given, g_strdup(slot->option->name), slot->values);
    }
    if (g_hash_table_contains(given, "help"))
        print_help(command);
    return given;
}

const char *const *pl_call_options(const PlCall *call, const char *name)
{
    return g_hash_table_lookup(call->options, name);
}

const char *pl_call_option(const PlCall *call, const char *name)
{
    char **values = g_hash_table_lookup(call->options, name);
    return values ? values[g_strv_length(values) - 1] : NULL;
}

gboolean pl_call_number(const PlCall *call, const char *name, double least, double most, double *value,
                        GError **error)
{
    const char *text = pl_call_option(call, name);
    if (text && !(pl_parse_number(text, value) && *value >= least && *value <= most))
        return pl_fail(error, PL_ERROR_USAGE, _("--%s takes a number from %s to %s, not “%s”"), name,
                       pl_number_digits(least, 8).text, pl_number_digits(most, 8).text, text);
    return TRUE;
}

gboolean pl_call_count(const PlCall *call, const char *name, guint64 least, guint64 most, guint64 *value,
                       GError **error)
{
    const char *text = pl_call_option(call, name);
    if (!text || g_ascii_string_to_unsigned(text, 10, least, most, value, NULL))
        return TRUE;
    double number; /* such as 1e6 */
    if (!strchr(text, ',') && pl_parse_number(text, &number) && number == floor(number) &&
        number >= (double)least && number <= MIN((double)most, 1e18)) {
        *value = (guint64)number;
        return TRUE;
    }
    return pl_fail(error, PL_ERROR_USAGE, _("--%s takes a whole number from %s to %s, not “%s”"), name,
                   pl_count(least).text, pl_count(most).text, text);
}

gboolean pl_call_choice(const PlCall *call, const char *name, const char *const *choices, guint *value,
                        GError **error)
{
    const char *text = pl_call_option(call, name);
    if (!text)
        return TRUE;
    g_autoptr(GString) others = g_string_new(NULL); /* all but the last */
    const char *last = NULL;
    for (guint i = 0; choices[i]; i++) {
        if (g_str_equal(choices[i], text)) {
            *value = i;
            return TRUE;
        }
        if (last)
            g_string_append_printf(others, "%s%s", others->len > 0 ? ", " : "", last);
        last = choices[i];
    }
    return pl_fail(error, PL_ERROR_USAGE, _("--%s takes %s or %s, not “%s”"), name, others->str, last, text);
}
