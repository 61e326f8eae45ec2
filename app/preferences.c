#include "app/preferences.h"

#include <glib/gi18n.h>

#include "ui/widgets/panels/widgets.h"

#define MAX_RECENT 10
#define MIN_WINDOW_SIZE 300 /* pixels; a size outside these comes from a damaged file */
#define MAX_WINDOW_SIZE 16000
#define MEGABYTE (1 << 20)

static const AdwColorScheme styles[] = {ADW_COLOR_SCHEME_DEFAULT, ADW_COLOR_SCHEME_FORCE_LIGHT,
                                        ADW_COLOR_SCHEME_FORCE_DARK};
static const char *const style_keys[] = {"system", "light", "dark"};

static const struct {
    const char *key, *title, *subtitle;
    gsize offset; /* in PlLimits */
    guint64 unit;
    double min, max, step;
} limits[] = {
    {"states", N_("Markings"), N_("In one state space"), offsetof(PlLimits, max_states), 1, 1000, 4e9, 1e6},
    {"megabytes", N_("Memory"), N_("Megabytes for one analysis"), offsetof(PlLimits, max_memory), MEGABYTE,
     16, 1e7, 512},
    {"semiflows", N_("Semiflows"), N_("In one list of semiflows, siphons or traps"),
     offsetof(PlLimits, max_semiflows), 1, 10, 1e8, 1e4},
};

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "petrilens", "preferences.ini", NULL);
}

static guint style_index(AdwColorScheme style)
{
    for (guint i = 0; i < G_N_ELEMENTS(styles); i++)
        if (styles[i] == style)
            return i;
    return 0;
}

static int read_size(GKeyFile *keys, const char *key, int by_default)
{
    const int size = g_key_file_get_integer(keys, "Window", key, NULL);
    return size >= MIN_WINDOW_SIZE && size <= MAX_WINDOW_SIZE ? size : by_default;
}

PlPreferences *pl_preferences_load(void)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *path = file_path();
    g_key_file_load_from_file(keys, path, G_KEY_FILE_NONE, NULL);

    PlPreferences *preferences = g_new0(PlPreferences, 1);
    preferences->limits = pl_job_default().limits;
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++) {
        const guint64 value = g_key_file_get_uint64(keys, "Limits", limits[i].key, NULL);
        if ((double)value >= limits[i].min && (double)value <= limits[i].max)
            G_STRUCT_MEMBER(guint64, &preferences->limits, limits[i].offset) = value * limits[i].unit;
    }
    g_autofree char *style = g_key_file_get_string(keys, "Window", "style", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(styles); i++)
        if (g_strcmp0(style, style_keys[i]) == 0)
            preferences->style = styles[i];
    preferences->width = read_size(keys, "width", 1280);
    preferences->height = read_size(keys, "height", 720);
    preferences->maximized = g_key_file_get_boolean(keys, "Window", "maximized", NULL);

    preferences->recent = g_ptr_array_new_with_free_func(g_free);
    g_auto(GStrv) uris = g_key_file_get_string_list(keys, "Files", "recent", NULL, NULL);
    for (char **uri = uris; uri && *uri; uri++) {
        g_autofree char *recent = g_filename_from_uri(*uri, NULL, NULL);
        if (recent)
            g_ptr_array_add(preferences->recent, g_steal_pointer(&recent));
    }
    pl_preferences_prune_recent(preferences);
    return preferences;
}

void pl_preferences_save(const PlPreferences *preferences)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    const PlLimits usual = pl_job_default().limits;
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++) {
        const guint64 value = *(const guint64 *)((const char *)&preferences->limits + limits[i].offset);
        if (value != *(const guint64 *)((const char *)&usual + limits[i].offset))
            g_key_file_set_uint64(keys, "Limits", limits[i].key, value / limits[i].unit);
    }
    g_key_file_set_string(keys, "Window", "style", style_keys[style_index(preferences->style)]);
    g_key_file_set_integer(keys, "Window", "width", preferences->width);
    g_key_file_set_integer(keys, "Window", "height", preferences->height);
    g_key_file_set_boolean(keys, "Window", "maximized", preferences->maximized);

    g_auto(GStrv) uris = g_new0(char *, preferences->recent->len + 1);
    for (guint i = 0; i < preferences->recent->len; i++)
        uris[i] = g_filename_to_uri(preferences->recent->pdata[i], NULL, NULL);
    g_key_file_set_string_list(keys, "Files", "recent", (const char *const *)uris, g_strv_length(uris));

    /* Preferences that cannot be kept are not worth interrupting the user for. */
    g_autofree char *path = file_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    g_key_file_save_to_file(keys, path, NULL);
}

void pl_preferences_free(PlPreferences *preferences)
{
    g_ptr_array_unref(preferences->recent);
    g_free(preferences);
}

void pl_preferences_add_recent(PlPreferences *preferences, const char *path)
{
    guint index;
    g_autofree char *full = g_canonicalize_filename(path, NULL);
    if (g_ptr_array_find_with_equal_func(preferences->recent, full, g_str_equal, &index))
        g_ptr_array_remove_index(preferences->recent, index);
    g_ptr_array_insert(preferences->recent, 0, g_steal_pointer(&full));
    g_ptr_array_set_size(preferences->recent, (gint)MIN(preferences->recent->len, MAX_RECENT));
}

void pl_preferences_prune_recent(PlPreferences *preferences)
{
    for (guint i = preferences->recent->len; i-- > 0;)
        if (!g_file_test(preferences->recent->pdata[i], G_FILE_TEST_EXISTS))
            g_ptr_array_remove_index(preferences->recent, i);
}

static void take_style(AdwComboRow *row, GParamSpec *property G_GNUC_UNUSED, PlPreferences *preferences)
{
    preferences->style = styles[adw_combo_row_get_selected(row)];
}

static void take_limit(GtkSpinButton *spin, PlPreferences *preferences)
{
    const gsize i = GPOINTER_TO_SIZE(g_object_get_data(G_OBJECT(spin), "limit"));
    G_STRUCT_MEMBER(guint64, &preferences->limits, limits[i].offset) =
        (guint64)gtk_spin_button_get_value(spin) * limits[i].unit;
}

static AdwPreferencesGroup *add_group(AdwPreferencesPage *page, const char *title, const char *description)
{
    AdwPreferencesGroup *group =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title, "description", description, NULL);
    adw_preferences_page_add(page, group);
    return group;
}

GtkWindow *pl_preferences_window_new(PlPreferences *preferences, GCallback changed, gpointer data)
{
    AdwPreferencesPage *page = ADW_PREFERENCES_PAGE(adw_preferences_page_new());
    g_autoptr(GtkStringList) names =
        gtk_string_list_new((const char *[]){_("Follow the system"), _("Light"), _("Dark"), NULL});
    GtkWidget *style = g_object_new(ADW_TYPE_COMBO_ROW, "title", _("Style"), "model", names, "selected",
                                    style_index(preferences->style), NULL);
    g_signal_connect(style, "notify::selected", G_CALLBACK(take_style), preferences);
    g_signal_connect_swapped(style, "notify::selected", changed, data);
    adw_preferences_group_add(add_group(page, _("Appearance"), NULL), style);

    AdwPreferencesGroup *group =
        add_group(page, _("Limits"), _("An analysis that reaches one stops, and says what to try instead."));
    for (gsize i = 0; i < G_N_ELEMENTS(limits); i++) {
        AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", _(limits[i].title), "subtitle",
                                         _(limits[i].subtitle), NULL);
        GtkWidget *spin = gtk_spin_button_new_with_range(limits[i].min, limits[i].max, limits[i].step);
        const guint64 value =
            G_STRUCT_MEMBER(guint64, &preferences->limits, limits[i].offset) / limits[i].unit;
        g_object_set(spin, "value", (double)value, "valign", GTK_ALIGN_CENTER, "width-chars", 10, "xalign",
                     1.0, NULL);
        g_object_set_data(G_OBJECT(spin), "limit", GSIZE_TO_POINTER(i));
        pl_set_accessible_name(spin, _(limits[i].title));
        g_signal_connect(spin, "value-changed", G_CALLBACK(take_limit), preferences);
        g_signal_connect_swapped(spin, "value-changed", changed, data);
        adw_action_row_add_suffix(row, spin);
        adw_preferences_group_add(group, GTK_WIDGET(row));
    }
    GtkWindow *window = g_object_new(ADW_TYPE_PREFERENCES_WINDOW, "search-enabled", FALSE, "default-width",
                                     560, "default-height", 480, NULL);
    adw_preferences_window_add(ADW_PREFERENCES_WINDOW(window), page);
    return window;
}
