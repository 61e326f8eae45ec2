/* Chooses a writer by a file's extension. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/formats/colours/project.h"
#include "analysis/formats/formats.h"
#include "analysis/formats/greatspn/greatspn.h"
#include "analysis/formats/greatspn/netdef.h"
#include "analysis/formats/replace.h"
#include "analysis/formats/source.h"
#include "analysis/net/aliases.h"
#include "analysis/net/colours.h"
#include "analysis/net/scenarios.h"
#include "analysis/system/unfolding/unfolding.h"

PlFormat pl_format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (!dot)
        return PL_FORMAT_UNKNOWN;
    if (g_ascii_strcasecmp(dot, ".pnml") == 0 || g_ascii_strcasecmp(dot, ".xml") == 0)
        return PL_FORMAT_NATIVE;
    if (g_ascii_strcasecmp(dot, ".pnpro") == 0)
        return PL_FORMAT_PNPRO;
    return g_ascii_strcasecmp(dot, ".net") == 0 ? PL_FORMAT_NETDEF : PL_FORMAT_UNKNOWN;
}

/* A file that could not be opened again is not written. */
static PlReplacement *prepare(const char *path, GBytes *bytes, GError **error)
{
    if (g_bytes_get_size(bytes) > PL_MAX_FILE_BYTES) {
        pl_fail_past_limit(error, 0, PL_FILE_LIMIT_BYTES);
        return NULL;
    }
    return pl_replacement_prepare(path, bytes, error);
}

static gboolean replace(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(PlReplacement) replacement = prepare(path, bytes, error);
    return replacement && pl_replacement_commit(replacement, error);
}

/* Both files are on the disk before either replaces its old one. */
static gboolean write_netdef(const PlGreatspn *restated, const char *path, GError **error)
{
    g_autoptr(GBytes) net = NULL;
    g_autoptr(GBytes) def = NULL;
    if (!pl_write_netdef(restated, &net, &def, error))
        return FALSE;
    g_autofree char *def_path = pl_netdef_companion(path);
    g_autoptr(PlReplacement) first = prepare(path, net, error);
    g_autoptr(PlReplacement) second = first ? prepare(def_path, def, error) : NULL;
    return second && pl_replacement_commit(first, error) && pl_replacement_commit(second, error);
}

static gboolean check_size(const PlNet *net, GError **error)
{
    if (pl_net_n_nodes(net) > PL_MAX_NODES)
        return pl_fail_past_limit(error, 0, PL_FILE_LIMIT_NODES);
    return pl_net_count(net, PL_ARC) <= PL_MAX_ARCS || pl_fail_past_limit(error, 0, PL_FILE_LIMIT_ARCS);
}

/* A coloured net stays so in a project that can say all of it, and is unfolded otherwise. */
static PlGreatspn *restate(const PlNet *net, PlFormat format, GError **error)
{
    if (!pl_net_is_coloured(net))
        return pl_greatspn_new(net, format, error);
    g_autoptr(GError) obstacle = NULL;
    PlGreatspn *restated = format == PL_FORMAT_PNPRO ? pl_greatspn_new_coloured(net, &obstacle) : NULL;
    if (restated)
        return restated;
    g_autoptr(PlNet) unfolded = pl_net_unfold(net, error);
    restated = unfolded && check_size(unfolded, error) ? pl_greatspn_new(unfolded, format, error) : NULL;
    if (restated)
        pl_notices_add(restated->notices, _("the unfolded net is written"),
                       obstacle ? obstacle->message : _("colours are not written to a .net file"));
    return restated;
}

static gboolean write_greatspn(const PlNet *net, const char *path, GPtrArray *warnings, GError **error)
{
    g_autoptr(PlNet) merged = pl_net_merge_aliases(net);
    g_autoptr(PlGreatspn) restated = restate(merged, pl_format_of_path(path), error);
    if (!restated)
        return FALSE;
    g_autoptr(GBytes) project = restated->format == PL_FORMAT_PNPRO ? pl_write_pnpro(restated) : NULL;
    if (!(project ? replace(path, project, error) : write_netdef(restated, path, error)))
        return FALSE;
    pl_notices_list(restated->notices, warnings);
    if (warnings && pl_net_n_scenarios(net) > 0)
        g_ptr_array_add(warnings,
                        g_strdup(_("the scenarios are left out: only the native format holds them")));
    return TRUE;
}

gboolean pl_write_file(const PlNet *net, const char *path, GPtrArray *warnings, GError **error)
{
    PlFormat format = pl_format_of_path(path);
    if (format == PL_FORMAT_UNKNOWN)
        return pl_fail(error, PL_ERROR_USAGE,
                       _("the extension names no format; end the name in .pnml, .PNPRO or .net"));
    if (!check_size(net, error))
        return FALSE;
    if (format != PL_FORMAT_NATIVE)
        return write_greatspn(net, path, warnings, error);
    g_autoptr(GBytes) bytes = pl_write_native(net);
    return replace(path, bytes, error);
}
