#include "ui/document/edits/typing.h"

#include <glib/gi18n.h>

#include "analysis/system/checked-edit.h"
#include "ui/document/edits/repeat.h"

static gboolean is_a_number(const PlElement *element, PlAttribute attribute)
{
    return element && element->kind <= PL_ARC &&
           ((attribute >= PL_ATTRIBUTE_TOKENS && attribute <= PL_ATTRIBUTE_SERVERS) ||
            pl_attribute_is_argument(attribute));
}

/* When the text is just a name that the net lacks. */
static void suggest_definition(const PlNet *net, const char *text, GError **error)
{
    g_autofree char *definition = g_strconcat(text, " = 1", NULL);
    g_autofree char *name = pl_net_name_being_defined(net, PL_PARAMETER, definition, NULL);
    if (name && !strchr(text, '=') && error && *error) {
        g_free((*error)->message);
        (*error)->message =
            g_strdup_printf(_("there is no parameter named “%s”; type “%s = 1” to add it"), name, name);
    }
}

char *pl_field_text(const PlNet *net, PlId id, PlAttribute attribute)
{
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    return pl_shown_attribute(net, copies, id, attribute);
}

static gboolean set_typed(PlNet *net, const PlCopies *copies, PlId id, PlAttribute attribute,
                          const char *text, GError **error)
{
    g_autofree char *spelled = pl_spelled_attribute(net, copies, id, attribute, text);
    if (attribute == PL_ATTRIBUTE_DOMAIN && pl_net_node(net, id))
        pl_put_domain(net, id, g_strstrip(spelled));
    return pl_net_set_attribute(net, id, attribute, spelled, error);
}

gboolean pl_type_attribute(PlNet *net, const PlId *ids, guint count, PlAttribute attribute, const char *text,
                           GError **error)
{
    const gboolean may_define = count > 0 && is_a_number(pl_net_element(net, ids[0]), attribute);
    const char *value = NULL;
    g_autofree char *name = may_define ? pl_net_name_being_defined(net, PL_PARAMETER, text, &value) : NULL;
    if (name) {
        const PlId parameter = pl_net_add_definition(net, PL_PARAMETER, name, "1")->element.id;
        if (!pl_net_set_attribute(net, parameter, PL_ATTRIBUTE_VALUE, value, error))
            return FALSE;
    }
    g_autoptr(PlCopies) copies = pl_copies_new(net);
    for (guint i = 0; i < count; i++) {
        if (pl_net_element(net, ids[i]) &&
            !set_typed(net, copies, ids[i], attribute, name ? name : text, error)) {
            if (may_define && !copies)
                suggest_definition(net, text, error);
            return FALSE;
        }
    }
    if (attribute != PL_ATTRIBUTE_NAME && attribute != PL_ATTRIBUTE_DOMAIN)
        pl_repeat_keep(net, copies);
    return TRUE;
}

gboolean pl_apply_typed_text(PlNet *net, const PlTypedText *typed, PlId *added, GError **error)
{
    if (typed->blank_removes && !*typed->text) {
        pl_net_remove(net, typed->ids, typed->count);
        return TRUE;
    }
    if (typed->count > 0)
        return pl_type_attribute(net, typed->ids, typed->count, typed->attribute, typed->text, error);
    const PlId note = pl_net_add_note(net, typed->text, typed->at)->element.id;
    if (added)
        *added = note;
    return TRUE;
}
