/* The part of a picture that must be painted again, as a few boxes: one box round two changes that lie far
 * apart would hold most of the net. */
#pragma once

#include "ui/draw/geometry.h"

#define PL_DAMAGE_BOXES 32

/* All zero is none. */
typedef struct {
    PlBox boxes[PL_DAMAGE_BOXES];
    guint count;
    guint added;
} PlDamage;

/* An empty box is left out. */
void pl_damage_add(PlDamage *damage, PlBox box);

static inline PlDamage pl_damage_of(PlBox box)
{
    PlDamage damage = {0};
    pl_damage_add(&damage, box);
    return damage;
}
