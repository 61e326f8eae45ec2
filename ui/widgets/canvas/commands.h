/* The canvas's commands: one table makes the actions, the keys, the menus and the list of shortcuts. */
#pragma once

#include "ui/widgets/canvas/private.h"

#define PL_SNAP_KEY "g"

/* What must hold for a command to be enabled. */
typedef enum {
    PL_NEEDS_EDITING = 1 << 0, /* neither playing nor in a gesture */
    PL_NEEDS_NET = 1 << 1,     /* something drawn */
    PL_NEEDS_SELECTION = 1 << 2,
    PL_NEEDS_ONE = 1 << 3, /* exactly one element selected */
    PL_NEEDS_NODE = 1 << 4,
    PL_NEEDS_TWO_NODES = 1 << 5,
    PL_NEEDS_THREE_NODES = 1 << 6,
    PL_NEEDS_NODE_OR_NOTE = 1 << 7,
    PL_NEEDS_PLACE_OR_ARC = 1 << 8,
    PL_NEEDS_TRANSITION = 1 << 9,
    PL_NEEDS_ARC = 1 << 10,
    PL_NEEDS_BEND = 1 << 11,
    PL_NEEDS_MOVED_NAME = 1 << 12,
    PL_NEEDS_OTHER_TIMING = 1 << 13, /* shifted by a PlTiming: a transition that has another */
    PL_NEEDS_REPEATED_NODE = 1 << 24,
    PL_NEEDS_REPEATED_ARC = 1 << 25, /* both of its ends are in one repeated part */
} PlNeeds;

typedef struct PlCanvasCommand PlCanvasCommand;
typedef void PlCommandFunc(PlCanvas *self, const PlCanvasCommand *command);

struct PlCanvasCommand {
    const char *name;  /* of its action */
    const char *title; /* in menus; this and the label are marked with N_() */
    const char *label; /* in sentence case, for the undo step and the list of shortcuts */
    const char *keys;  /* accelerators separated by blanks, of which the first is shown; may be NULL */
    PlCommandFunc *run;
    guint needs;
    int argument;
};

/* commands.c */
void pl_canvas_add_commands(PlCanvas *self);
void pl_canvas_update_commands(PlCanvas *self);
const PlCanvasCommand *pl_canvas_find_command(const char *name);
char *pl_command_accelerator(const PlCanvasCommand *command); /* the one shown, or NULL */

/* edits.c */
PlCommandFunc pl_run_delete, pl_run_add_alias, pl_run_count, pl_run_rotate, pl_run_set_timing, pl_run_reverse,
    pl_run_toggle_inhibitor, pl_run_add_bend, pl_run_straighten, pl_run_move_name, pl_run_reset_names,
    pl_run_align, pl_run_distribute, pl_run_flip, pl_run_quarter_turn;
void pl_canvas_count(PlCanvas *self, const PlId *ids, guint count, gint32 change);
void pl_canvas_nudge(PlCanvas *self, PlPoint by);

/* repeating.c */
PlCommandFunc pl_run_repeat, pl_run_change_copies;
guint pl_canvas_copies_met(PlCanvas *self); /* of the last two needs */

/* transfer.c */
PlCommandFunc pl_run_copy, pl_run_cut, pl_run_paste, pl_run_duplicate, pl_run_insert_block, pl_run_layout;

/* keys.c */
PlCommandFunc pl_run_enter, pl_run_escape, pl_run_edit, pl_run_join, pl_run_step, pl_run_step_arcs,
    pl_run_select_all, pl_run_add_here, pl_run_menu, pl_run_find, pl_run_zoom, pl_run_fit,
    pl_run_fit_selection;
void pl_canvas_add_arrow_keys(PlCanvas *self);

/* Where a command puts something new: at the menu or the pointer, or else in the middle of the view. */
PlPoint pl_canvas_insertion_point(PlCanvas *self);
