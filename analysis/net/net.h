/* The net as the user drew it: names, positions and attributes as typed. It may be half-drawn or wrong;
 * pl_system_compile() says what is missing.
 *
 * A net is changed only by its sole owner. Once shared it is an immutable snapshot, safe on any thread, and
 * an edit works on pl_net_copy(), which shares every element that the edit leaves alone. So two snapshots
 * hold the same pointer for an element exactly when no edit touched it. */
#pragma once

#include "analysis/base/error.h"

/* Coordinates are pixels at 100% zoom, with y downwards. */
typedef struct {
    double x, y;
} PlPoint;

typedef enum {
    PL_PLACE,
    PL_TRANSITION,
    PL_ARC,
    PL_NOTE,
    PL_PARAMETER,
    PL_MEASURE,
    PL_CLASS, /* for this and the next two, see colours.h */
    PL_VARIABLE,
    PL_MULTISET,
    PL_N_KINDS
} PlKind;

/* See system/timing.h. PL_UNTIMED takes time, but nobody has said how much yet. */
typedef enum { PL_EXPONENTIAL, PL_IMMEDIATE, PL_DETERMINISTIC, PL_GENERAL, PL_UNTIMED } PlTiming;
#define PL_N_TIMINGS (PL_UNTIMED + 1)

/* The distribution of a general transition. See family.h. */
typedef enum {
    PL_FAMILY_MOMENTS, /* fitted to a mean and a coefficient of variation */
    PL_FAMILY_ERLANG,
    PL_FAMILY_HYPEREXPONENTIAL,
    PL_FAMILY_COXIAN,
    PL_FAMILY_UNIFORM,
    PL_FAMILY_TRIANGULAR,
    PL_FAMILY_NORMAL,
    PL_FAMILY_LOGNORMAL,
    PL_FAMILY_GAMMA,
    PL_FAMILY_WEIBULL,
    PL_FAMILY_PARETO,
    PL_FAMILY_TRUNCATED_EXPONENTIAL,
    PL_FAMILY_EMPIRICAL,
} PlFamily;
#define PL_N_FAMILIES (PL_FAMILY_EMPIRICAL + 1)
#define PL_MAX_ARGUMENTS 3

typedef enum { PL_ARC_INPUT, PL_ARC_OUTPUT, PL_ARC_INHIBITOR } PlArcKind;

/* Starts every element. */
typedef struct {
    PlId id;
    PlKind kind;
    guint line; /* in the file that it was read from, or 0 */
} PlElement;

/* A place or a transition. Attributes are expressions (see expr.h), set with pl_set_text(); NULL is the
 * default. Names are any text, and unique among the nodes. */
typedef struct {
    PlElement element;
    char *name;
    PlPoint at;    /* the centre */
    PlPoint label; /* from the centre to the centre of the name, when `label_moved` */
    gboolean label_moved;

    char *tokens;   /* default 0 */
    char *capacity; /* default and 0: unlimited */
    char *domain;   /* the colours of its tokens (see colours.h); default: none */
    PlId alias_of;  /* the place that this one is another picture of, or PL_NO_ID */

    PlTiming timing;
    char *value;            /* the rate or mean time, the weight, or the delay; default 1 */
    gboolean value_is_mean; /* exponential only */
    PlFamily family;        /* general only; its value is the mean time, by default that of its arguments */
    char *arguments[PL_MAX_ARGUMENTS];
    gboolean age_memory;   /* deterministic and general only: an interrupted firing resumes */
    char *servers;         /* default: infinite */
    char *guard;           /* default: true */
    gint32 priority;       /* immediate only; the highest wins */
    double angle;          /* degrees clockwise; at 0 the bar stands upright */
    gboolean place_in_cut; /* place only: belongs to the saved decomposition cut */
} PlNode;

/* Several arcs of one kind between the same nodes add their weights; of several inhibitors the least counts.
 */
typedef struct {
    PlElement element;
    PlArcKind kind;
    PlId place, transition;
    PlId alias;     /* of its place, at which it is drawn (see aliases.h), or PL_NO_ID */
    char *weight;   /* default 1 */
    PlPoint *bends; /* from tail to head; set with pl_arc_set_bends() */
    guint n_bends;
} PlArc;

typedef struct {
    PlElement element;
    char *text;
    PlPoint at;   /* the top left corner */
    double width; /* 0: as wide as the text */
} PlNote;

/* A parameter, a reward measure, or a colour class, variable or multiset. A parameter with no expression has
 * no value yet. */
typedef struct {
    PlElement element;
    char *name;
    char *expression;
    char *domain;                    /* variable and multiset only */
    gboolean is_aim, less_is_better; /* measure only: see aim.h */
} PlDefinition;

typedef struct PlNet PlNet;

PlNet *pl_net_new(void);
PlNet *pl_net_copy(const PlNet *net);
PlNet *pl_net_ref(const PlNet *net);
void pl_net_unref(PlNet *net);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlNet, pl_net_unref)

const char *pl_net_name(const PlNet *net); /* never NULL */
void pl_net_set_name(PlNet *net, const char *name);

/* Elements by kind, in the order of their making, which is the file's order. */
guint pl_net_count(const PlNet *net, PlKind kind);
const PlElement *pl_net_at(const PlNet *net, PlKind kind, guint index);
const PlNode *pl_net_place_at(const PlNet *net, guint index);
const PlNode *pl_net_transition_at(const PlNet *net, guint index);
const PlArc *pl_net_arc_at(const PlNet *net, guint index);
const PlNote *pl_net_note_at(const PlNet *net, guint index);
const PlDefinition *pl_net_parameter_at(const PlNet *net, guint index);
const PlDefinition *pl_net_measure_at(const PlNet *net, guint index);

/* The places, then the transitions. */
guint pl_net_n_nodes(const PlNet *net);
const PlNode *pl_net_node_at(const PlNet *net, guint index);

/* Elements by id, in constant time. NULL when there is none, or it is of another kind. */
const PlElement *pl_net_element(const PlNet *net, PlId id);
const PlNode *pl_net_node(const PlNet *net, PlId id);
const PlArc *pl_net_arc(const PlNet *net, PlId id);
const PlNote *pl_net_note(const PlNet *net, PlId id);
const PlDefinition *pl_net_definition(const PlNet *net, PlId id);

/* Every id is below this, so it sizes an array indexed by id. */
PlId pl_net_id_limit(const PlNet *net);

/* By name or by ends, in linear time. NULL when there is none. */
const PlNode *pl_net_find_node(const PlNet *net, const char *name);
const PlDefinition *pl_net_find_parameter(const PlNet *net, const char *name);
const PlArc *pl_net_find_arc(const PlNet *net, PlArcKind kind, PlId place, PlId transition);

/* These return an element to fill in or change. The pointer is good until the net is copied or shared. */
PlNode *pl_net_add_node(PlNet *net, PlKind kind, const char *name, PlPoint at);
PlArc *pl_net_add_arc(PlNet *net, PlArcKind kind, PlId place, PlId transition);
PlNote *pl_net_add_note(PlNet *net, const char *text, PlPoint at);
PlDefinition *pl_net_add_definition(PlNet *net, PlKind kind, const char *name, const char *expression);
PlNode *pl_net_edit_node(PlNet *net, PlId id);
PlArc *pl_net_edit_arc(PlNet *net, PlId id);
PlNote *pl_net_edit_note(PlNet *net, PlId id);
PlDefinition *pl_net_edit_definition(PlNet *net, PlId id);

/* Adds a copy of an element of any net under a new id. The caller mends an arc's ends and a repeated name. An
 * arc's copy is drawn at its place, not at an alias. */
PlElement *pl_net_add_copy(PlNet *net, const PlElement *element);

/* Removes the elements, and the arcs and aliases of the nodes among them. Linear time for any number. */
void pl_net_remove(PlNet *net, const PlId *ids, guint count);

void pl_arc_set_bends(PlArc *arc, const PlPoint *bends, guint count);
PlId pl_arc_tail(const PlArc *arc);
PlId pl_arc_head(const PlArc *arc);

/* Whether the two would be saved alike. Ids count; lines do not. */
gboolean pl_net_equal(const PlNet *a, const PlNet *b);

/* Whether they differ at most in positions, bends, aliases, notes, the cut and the aim, so that every result
 * carries over. */
gboolean pl_net_same_meaning(const PlNet *a, const PlNet *b);

/* Sorts an array of ids or indices (guint32) and drops repeats; and searches such an array. */
void pl_ids_sort(GArray *ids);
gboolean pl_ids_contain(const PlId *ids, guint count, PlId id);
gboolean pl_ids_equal(const GArray *a, const GArray *b);
