/* The part of the token game's panel that shows two laws at work: a semiflow's constant sum, and Little's. */
#pragma once

#include "ui/widgets/play/player.h"

#define PL_TYPE_PLAY_LAWS (pl_play_laws_get_type())
G_DECLARE_FINAL_TYPE(PlPlayLaws, pl_play_laws, PL, PLAY_LAWS, GtkBox)

PlPlayLaws *pl_play_laws_new(void);

/* Borrows a player, or NULL, and looks for the semiflows of its net in the background. */
void pl_play_laws_set_player(PlPlayLaws *self, PlPlayer *player);

/* Chooses the place of Little's law. */
void pl_play_laws_set_place(PlPlayLaws *self, guint32 place);

/* Shows the game as it stands. */
void pl_play_laws_update(PlPlayLaws *self);
