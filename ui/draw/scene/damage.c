#include "ui/draw/scene/damage.h"

#define MAX_ADDED 256 /* past that, one box round them all is found and painted sooner */

static double area_of(PlBox box)
{
    return pl_box_width(box) * pl_box_height(box);
}

void pl_damage_add(PlDamage *damage, PlBox box)
{
    if (pl_box_is_empty(box))
        return;
    if (++damage->added > MAX_ADDED) {
        while (damage->count > 0)
            box = pl_box_union(box, damage->boxes[--damage->count]);
    }

    guint best = 0;
    double least_growth = INFINITY;
    for (guint i = 0; i < damage->count; i++) {
        const double growth = area_of(pl_box_union(damage->boxes[i], box)) - area_of(damage->boxes[i]);
        if (growth < least_growth) {
            least_growth = growth;
            best = i;
        }
    }
    if (damage->count == PL_DAMAGE_BOXES || (damage->count > 0 && least_growth <= area_of(box)))
        damage->boxes[best] = pl_box_union(damage->boxes[best], box);
    else
        damage->boxes[damage->count++] = box;
}
