/* Recognises a file by its content and hands it to its reader. */
#include <string.h>

#include "analysis/formats/greatspn/netdef.h"
#include "analysis/formats/reader.h"

#define READABLE "PetriLens reads PNML, PIPE and GreatSPN files"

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
    const char *tool = pl_xml_is(root, "tpn-editor")                            ? "an ORIS"
                       : pl_xml_is(root, "net") && pl_xml_get(root, "netclass") ? "a TimeNET"
                                                                                : NULL;
    if (tool)
        return pl_fail_at(error, root->line, "this is %s file, which is not read; " READABLE, tool);
    return pl_fail_at(error, root->line, "an XML file that starts with <%s> is not a net; " READABLE,
                      root->name);
}

/* `path` is NULL when the text came from no file. */
static gboolean read_netdef(PlReader *reader, char *text, const char *path, GError **error)
{
    g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup("net");
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
    pl_reader_offer(reader, name, NULL, TRUE);
    g_autofree char *def_path = path ? pl_netdef_companion(path) : NULL;
    g_autofree char *def_text = NULL;
    if (def_path && g_file_test(def_path, G_FILE_TEST_EXISTS)) {
        GBytes *bytes = pl_source_load(def_path, error);
        def_text = bytes ? pl_source_decode(bytes, reader->notices, error) : NULL;
        if (!def_text) {
            g_prefix_error(error, "in its .def file: ");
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
        return pl_fail_at(error, 1, "this is a GreatSPN .def file; open the .net file of the same name");
    return pl_fail_at(error, 1, "%s; " READABLE,
                      *start ? "the file is in no known format" : "the file is empty");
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
