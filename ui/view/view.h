/* What a lens shows, as plain data: an overlay for the canvas, and the blocks of its panel from top to
 * bottom. It is filled in on a worker thread, then read on any. It keeps its net and system alive, so its
 * callbacks may read results kept on the system. All text is plain, never markup. */
#pragma once

#include "analysis/study/figure.h"
#include "analysis/system/system.h"
#include "ui/draw/overlay.h"
#include "ui/draw/plot/plot.h"
#include "ui/view/action.h"

typedef enum {
    PL_TEXT_BODY,
    PL_TEXT_HEADING,
    PL_TEXT_NOTE,    /* small and muted */
    PL_TEXT_HINT,    /* a note on what to click or type, which a report leaves out */
    PL_TEXT_FORMULA, /* set apart, as on a board; may have several lines */
    PL_TEXT_WARNING,
    PL_TEXT_FAULT,
} PlTextStyle;

/* One row of a list. Its strings, overlay and actions belong to it; each may be NULL. */
typedef struct {
    char *title;
    char *subtitle;
    char *value; /* a short figure at the right */
    gboolean has_swatch;
    PlRole role;          /* of the swatch */
    gboolean chosen;      /* drawn as the selected row */
    PlOverlay *highlight; /* its bands and rings are lit while the row is pointed at */
    PlAction *action;     /* on a click */
    char *button;         /* the label of a small button at the right */
    PlAction *button_action;
} PlListRow;

void pl_list_row_clear(PlListRow *row);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlListRow, pl_list_row_clear)

/* Fills in a zeroed row. Called on the main thread, only for the rows in sight, so it must be quick. */
typedef void (*PlRowFunc)(gpointer data, guint index, PlListRow *row);

/* A drawing that fills the panel's width, and that the user can enlarge. Called on the main thread. */
typedef struct {
    void (*paint)(gpointer data, cairo_t *cr, double width, double height, const PlTheme *theme);
    PlAction *(*click)(gpointer data, double width, double height, PlPoint at); /* may be and may give NULL */
    GDestroyNotify free;                                                        /* may be NULL */
} PlPainter;

typedef enum {
    PL_BLOCK_TEXT,
    PL_BLOCK_FIGURE,
    PL_BLOCK_LIST,
    PL_BLOCK_TABLE,
    PL_BLOCK_PICTURE,
    PL_BLOCK_BUTTON,
    PL_BLOCK_CHOICE,
    PL_BLOCK_ENTRY,
    PL_BLOCK_SLIDER,
} PlBlockKind;

/* Each kind uses the fields that its function below takes. */
typedef struct {
    PlBlockKind kind;
    char *text; /* or label, or accessible name */
    char *key, *value;
    GArray *names; /* PlTextSpan: the nodes named in a text or a figure's label; may be NULL */
    PlTextStyle style;
    PlQuality quality;
    guint count;      /* of a list's rows or a table's columns */
    GPtrArray *cells; /* char *: a table's, headings first; or a choice's values and labels in turn */
    double least, most, number; /* a slider's; `number` is also a picture's height */
    PlAction *action;
    PlRowFunc fill_row;
    const PlPainter *painter;
    gpointer data;
    GDestroyNotify free;
} PlBlock;

typedef struct {
    PlNet *net;
    PlSystem *system; /* NULL when the net does not compile */
    PlOverlay *overlay;
    GPtrArray *blocks;          /* PlBlock * */
    gboolean is_of_another_net; /* the overlay shows the net with other values, such as a case of a sweep */
} PlView;

PlView *pl_view_new(const PlNet *net, const PlSystem *system);

/* A view that shares the overlay and the blocks so far, and takes more blocks of its own. The next block must
 * not be a row or a cell. */
PlView *pl_view_copy(const PlView *view);
PlView *pl_view_ref(const PlView *view);
void pl_view_unref(PlView *view);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlView, pl_view_unref)

void pl_view_text(PlView *view, PlTextStyle style, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* A headline result: its label, its value in large type, and whether it is exact, a bound or an estimate. */
void pl_view_figure(PlView *view, const char *label, PlQuality quality, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* An error's message as a sentence, with its culprits lit on the canvas. */
void pl_view_error(PlView *view, const GError *error);

/* A list whose rows are made when they come into sight; 100,000 are fine. `name` is for screen readers. */
void pl_view_list(PlView *view, const char *name, guint count, PlRowFunc fill_row, gpointer data,
                  GDestroyNotify free);

/* Adds a ready row, taking what it holds. Rows added one after another form one list. Keep them under 50. */
void pl_view_row(PlView *view, PlListRow row);

/* Row `index` of a list. The caller clears it. */
void pl_block_row(const PlBlock *list, guint index, PlListRow *row);

/* Starts a table, whose headings end with NULL; cells then fill its rows from left to right. The first column
 * is aligned left and the others right. Four short columns fit; keep it under 100 rows. */
void pl_view_table(PlView *view, const char *heading, ...) G_GNUC_NULL_TERMINATED;
void pl_view_cell(PlView *view, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Lets the rows of the last table be pointed at and clicked: of a row, only the highlight and the action
 * count. The first row under the headings is row 0. */
void pl_view_table_rows(PlView *view, PlRowFunc fill_row, gpointer data, GDestroyNotify free);

/* `painter` is static. `height` is in pixels at a width of 320. */
void pl_view_picture(PlView *view, const char *name, double height, const PlPainter *painter, gpointer data);

/* A plot. With a `key`, a click on a point sets that setting to its x. */
void pl_view_plot(PlView *view, const char *name, const PlPlot *plot, const char *key);

/* A small drawing of another net. `overlay` may be NULL. */
void pl_view_net(PlView *view, const char *name, const PlNet *net, const PlOverlay *overlay);

/* Takes the action. Adjacent buttons share a line. */
void pl_view_button(PlView *view, const char *label, PlAction *action);

/* Controls for the setting `key`, showing its present value. A choice gets its options from pl_view_option();
 * with no label and up to four of them it is a row of tabs, and otherwise a drop-down. */
void pl_view_choice(PlView *view, const char *label, const char *key, const char *value);
void pl_view_option(PlView *view, const char *value, const char *label);
void pl_view_entry(PlView *view, const char *label, const char *key, const char *value);
void pl_view_slider(PlView *view, const char *label, const char *key, guint least, guint most, guint value);

/* "exact", "bound", "estimate" or "". */
const char *pl_quality_name(PlQuality quality);

/* All that the panel says, a line a block, with the first rows of its lists. */
char *pl_view_to_text(const PlView *view);

/* A message of an error as a sentence: with a capital and a full stop. */
char *pl_sentence(const char *message);

/* The same, but a name in the net keeps its case. `net` may be NULL. */
char *pl_sentence_about(const PlNet *net, const char *message);
