/* Overlapping patches on the net and in the panel. */
#pragma once

#include "analysis/bounds/patches/cover.h"
#include "ui/view/lens-call.h"

/* Tints a few patches that cover as much of the net as they can, starting with that of the setting "patch" or
 * else that of the costliest border. Rings the costliest border, and gives every border a hover text. */
void pl_draw_patches(const PlLensCall *call, const PlPatchCover *cover, PlOverlay *overlay);

/* One sentence on the border that costs most of the width, if that is known. */
void pl_explain_costliest_border(const PlPatchCover *cover, PlView *view);

/* The costliest borders as rows, each of which chooses its patch; then all the patches. `cover` must live as
 * long as the view's system. */
void pl_list_patches(const PlLensCall *call, const PlPatchCover *cover, PlView *view);
