#include "tests/support/overlays.h"

const PlTag *pl_overlay_find(const GArray *tags, PlId id)
{
    for (guint i = 0; i < tags->len; i++)
        if (g_array_index(tags, PlTag, i).id == id)
            return &g_array_index(tags, PlTag, i);
    return NULL;
}

gboolean pl_overlay_lights(const PlOverlay *overlay, PlRole role, PlId id)
{
    for (guint i = 0; i < overlay->bands->len; i++) {
        const PlGroup *band = &g_array_index(overlay->bands, PlGroup, i);
        for (guint k = 0; band->role == role && k < band->count; k++)
            if (band->ids[k] == id)
                return TRUE;
    }
    return FALSE;
}
