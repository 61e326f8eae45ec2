/* What the readers of all formats share: the net being built, its limits, its attributes and its warnings. */
#pragma once

#include "analysis/formats/formats.h"
#include "analysis/formats/name-set.h"
#include "analysis/formats/source.h"
#include "analysis/formats/xml/xml-read.h"

typedef struct {
    PlImport *import;
    PlNet *net; /* the import's */
    PlNotices *notices;
    const char *wanted; /* the name of the net to read, or NULL */
    PlNameSet *offered;
    const PlXml *chosen;
    gboolean chosen_has_nodes;
    GHashTable *extended_arcs; /* an arc's id → its PlExtendedKind: see extended-arcs.h */
    gboolean has_colours;      /* so a text that is no plain expression is left to the compiler */
} PlReader;

void pl_reader_init(PlReader *reader, const char *wanted);
void pl_reader_clear(PlReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlReader, pl_reader_clear)

/* Takes the import, with its warnings and a position for every node. When the net was not `read`, returns
 * NULL and adds the file's other nets to the error. */
PlImport *pl_reader_finish(PlReader *reader, gboolean read, GError **error);

/* A reader offers each net of the file, then asks whether one was wanted: `chosen` is its element. */
void pl_reader_offer(PlReader *reader, const char *name, const PlXml *element, gboolean has_nodes);
gboolean pl_reader_choose(PlReader *reader, GError **error);

/* These fail past the limits. A new node has no position: its coordinates are NaN. */
PlNode *pl_reader_add_node(PlReader *reader, PlKind kind, const char *name, guint line, GError **error);
PlArc *pl_reader_add_arc(PlReader *reader, const PlNode *tail, const PlNode *head, gboolean inhibits,
                         guint line, GError **error);

/* The node in `nodes` (key → PlNode) that an attribute of an arc names. Fails when there is none. */
const PlNode *pl_reader_arc_end(GHashTable *nodes, const PlXml *arc, const char *attribute, GError **error);

/* For formats in which names are ids: enters a node in `nodes` (name → PlNode), and fails on a repeat. */
gboolean pl_reader_index_node(GHashTable *nodes, PlNode *node, GError **error);

/* Adds a parameter, with no value for a blank `text`. `names` holds those so far, since a repeat fails. */
gboolean pl_reader_add_parameter(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                                 guint line, GError **error);

/* Adds a measure if the expression language can say it, and warns otherwise. */
void pl_reader_add_measure(PlReader *reader, PlNameSet *names, const char *name, const char *text,
                           guint line);

typedef enum {
    PL_FIELD_TOKENS,
    PL_FIELD_CAPACITY,
    PL_FIELD_VALUE,
    PL_FIELD_SERVERS,
    PL_FIELD_GUARD,
    PL_FIELD_WEIGHT,     /* of an arc */
    PL_FIELD_EXPRESSION, /* of a parameter */
} PlReaderField;

/* Sets an attribute from another tool's text, which may be NULL. Numbers are tidied and defaults left out.
 * Fails, naming the element, on what is no expression or cannot be modelled. */
gboolean pl_reader_set(PlReader *reader, PlElement *element, PlReaderField field, const char *text,
                       GError **error);

/* Sets a priority from a whole number; NULL and blank text leave it alone. */
gboolean pl_reader_set_priority(PlNode *transition, const char *text, GError **error);

/* By id, whether a transition has an input arc, in a new array. */
gboolean *pl_transitions_with_input(const PlNet *net);

/* Warns of infinite servers without an input arc, whose rate GreatSPN leaves undefined. */
void pl_reader_notice_sources(PlReader *reader);

/* Fails for a coloured net in a format whose colours are not read. */
gboolean pl_reader_refuse_colours(GError **error, guint line);

gboolean pl_is_blank(const char *text); /* NULL is */

/* The readers. The last two overwrite their texts; `def_text` is NULL when there is no .def file. */
gboolean pl_read_pnml(PlReader *reader, const PlXml *root, GError **error);
gboolean pl_read_pnpro(PlReader *reader, const PlXml *root, GError **error);
gboolean pl_read_oris(PlReader *reader, const PlXml *root, GError **error);
gboolean pl_read_snoopy(PlReader *reader, const PlXml *root, GError **error);
gboolean pl_read_andl(PlReader *reader, char *text, GError **error);
gboolean pl_read_netdef(PlReader *reader, char *net_text, char *def_text, GError **error);
