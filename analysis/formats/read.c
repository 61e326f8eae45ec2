/* Recognises a file by its content and hands it to its reader. */
#include <glib/gi18n.h>
#include <string.h>

#include "analysis/formats/greatspn/netdef.h"
#include "analysis/formats/reader.h"

/* The tool whose XML files have this root, among those that are not read; or NULL. */
static const char *unread_tool(const PlXml *root)
{
    static const char *const tools[][2] = {
        {"SCPNNet", "TimeNET"}, {"archive", "JMT"}, {"sim", "JMT"}, {"workspaceElements", "CPN Tools"}};
    for (gsize i = 0; i < G_N_ELEMENTS(tools); i++)
        if (pl_xml_is(root, tools[i][0]))
            return tools[i][1];
    return pl_xml_is(root, "net") && pl_xml_get(root, "netclass") ? "TimeNET" : NULL;
}

/* Snoopy's text formats, ANDL and CANDL, start with the class of the net, after any comments. */
static gboolean is_andl(const char *text)
{
    return g_regex_match_simple("^(?:\\s|//[^\\n]*+|/\\*.*?\\*/)*+(?:col)?[gxschq]{0,2}pn\\s*[[{]", text,
                                G_REGEX_DOTALL, 0);
}

static gboolean refuse_tool(const char *tool, guint line, GError **error)
{
    return pl_fail_at(error, line,
                      _("this is a file of %s, whose format is not read; PetriLens reads PNML, PIPE, "
                        "GreatSPN, ORIS and Snoopy files"),
                      tool);
}

static gboolean read_xml(PlReader *reader, const char *text, GError **error)
{
    g_autoptr(PlXmlTree) tree = pl_xml_parse(text, error);
    if (!tree)
        return FALSE;
    const PlXml *root = pl_xml_root(tree);
    if (pl_xml_is(root, "pnml"))
        return pl_read_pnml(reader, root, error);
    if (pl_xml_is(root, "project"))
        return pl_read_pnpro(reader, root, error);
    if (pl_xml_is(root, "tpn-editor"))
        return pl_read_oris(reader, root, error);
    if (pl_xml_is(root, "Snoopy"))
        return pl_read_snoopy(reader, root, error);
    if (unread_tool(root))
        return refuse_tool(unread_tool(root), root->line, error);
    return pl_fail_at(error, root->line,
                      _("an XML file that starts with <%s> is not a net; PetriLens reads PNML, PIPE, "
                        "GreatSPN, ORIS and Snoopy files"),
                      root->name);
}

/* The .def file beside a .net file, in any letter case, or NULL. */
static char *find_def_file(const char *path)
{
    g_autofree char *expected = pl_netdef_companion(path);
    if (g_file_test(expected, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&expected);
    g_autofree char *folder = g_path_get_dirname(expected);
    g_autofree char *name = g_path_get_basename(expected);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    g_autofree char *found = NULL;
    for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
        if (g_ascii_strcasecmp(entry, name) != 0)
            continue;
        /* One that differs in its extension alone is the best match. */
        if (!found || strncmp(entry, name, strlen(name) - strlen("def")) == 0) {
            g_free(found);
            found = g_build_filename(folder, entry, NULL);
        }
    }
    return g_steal_pointer(&found);
}

/* `path` is NULL when the text came from no file. */
static gboolean read_netdef(PlReader *reader, char *text, const char *path, GError **error)
{
    g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup("net");
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
    pl_reader_offer(reader, name, NULL, TRUE);
    g_autofree char *def_path = path ? find_def_file(path) : NULL;
    g_autofree char *def_text = NULL;
    if (def_path) {
        GBytes *bytes = pl_source_load(def_path, error);
        def_text = bytes ? pl_source_decode(bytes, reader->notices, error) : NULL;
        if (!def_text) {
            g_prefix_error(error, _("in its .def file: "));
            return FALSE;
        }
    }
    return pl_reader_choose(reader, error) && pl_read_netdef(reader, text, def_text, error);
}

/* Takes the reference to the bytes. */
static gboolean read_any(PlReader *reader, GBytes *bytes, const char *path, GError **error)
{
    g_autofree char *text = pl_source_decode(bytes, reader->notices, error);
    if (!text)
        return FALSE;
    const char *start = text + strspn(text, " \t\n");
    if (*start == '<')
        return read_xml(reader, text, error);
    if (g_str_has_prefix(start, "|0|"))
        return read_netdef(reader, text, path, error);
    if (start[0] == '|' && g_ascii_isdigit(start[1]))
        return pl_fail_at(error, 1, _("this is a GreatSPN .def file; open the .net file of the same name"));
    if (is_andl(start))
        return pl_read_andl(reader, text, error);
    if (!*start)
        return pl_fail_at(
            error, 1, _("the file is empty; PetriLens reads PNML, PIPE, GreatSPN, ORIS and Snoopy files"));
    return pl_fail_at(
        error, 1,
        _("the file is in no known format; PetriLens reads PNML, PIPE, GreatSPN, ORIS and Snoopy files"));
}

static gboolean read_path(PlReader *reader, const char *path, GError **error)
{
    GBytes *bytes = pl_source_load(path, error);
    return bytes && read_any(reader, bytes, path, error);
}

PlImport *pl_read_file(const char *path, const char *net_name, GError **error)
{
    g_auto(PlReader) reader;
    pl_reader_init(&reader, net_name);
    return pl_reader_finish(&reader, read_path(&reader, path, error), error);
}

PlImport *pl_read_bytes(GBytes *bytes, const char *net_name, GError **error)
{
    g_auto(PlReader) reader;
    pl_reader_init(&reader, net_name);
    return pl_reader_finish(&reader, read_any(&reader, g_bytes_ref(bytes), NULL, error), error);
}

GPtrArray *pl_read_net_names(const char *path)
{
    g_auto(PlReader) reader;
    pl_reader_init(&reader, NULL);
    read_path(&reader, path, NULL);
    return g_ptr_array_ref(reader.import->net_names);
}
