/* The sorts and terms of symmetric-net PNML (ISO/IEC 15909-2), as the text of net/colours.h. */
#pragma once

#include "analysis/formats/colours/names.h"
#include "analysis/formats/reader.h"

/* Past this, a product is refused: with two colours in each position it could not be unfolded. */
#define PL_MAX_POSITIONS 64U

/* A sort that is neither the dot nor a product. */
typedef struct {
    PlDefinition *definition;
    const char *prefix; /* of a range of integers; otherwise NULL */
    gint64 shift;       /* added to such an integer in its colour's name, which has no minus sign */
    gint64 first, last;
} PlSymmetricClass;

typedef struct {
    PlReader *reader;
    PlColourNames *names;
    GHashTable *declared; /* an id → its PlXml */
    GHashTable *sorts;    /* a PlXml → its classes, by position */
    GHashTable *classes;  /* a range's limits, or an enumeration's address → PlSymmetricClass */
    GHashTable *values; /* the id of a variable or a constant → its positions: "x_1,x_2"; "" for the dot */
    GHashTable *labels; /* the PlXml of a variable, or of a named sort's definition → its name */
    guint depth;
} PlSymmetric;

/* Reads the declarations of a net and of its pages into the reader's net. */
PlSymmetric *pl_symmetric_new(PlReader *reader, const PlXml *net, GError **error);
void pl_symmetric_free(PlSymmetric *symmetric);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlSymmetric, pl_symmetric_free)

/* The classes (PlSymmetricClass) of the sort that is the first child of `holder`. `symmetric` owns them. */
const GPtrArray *pl_symmetric_sort(PlSymmetric *symmetric, const PlXml *holder, GError **error);

/* These set an attribute from a node's or an arc's labels. A place comes before its arcs. */
gboolean pl_symmetric_read_place(PlSymmetric *symmetric, const PlXml *element, PlNode *place, GError **error);
gboolean pl_symmetric_read_guard(PlSymmetric *symmetric, const PlXml *element, PlNode *transition,
                                 GError **error);
gboolean pl_symmetric_read_arc(PlSymmetric *symmetric, const PlXml *element, PlArc *arc, GError **error);

/* Fails for an element that has no counterpart here. */
gboolean pl_symmetric_refuse(const PlXml *element, GError **error);
