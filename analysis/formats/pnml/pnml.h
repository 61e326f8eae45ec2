/* PNML is one structure of nets, pages, nodes and arcs, which pnml-read.c reads, and several dialects that
 * say what the labels on it mean. */
#pragma once

#include "analysis/formats/reader.h"

typedef struct PlDialect PlDialect;

typedef struct {
    PlReader *reader;
    const PlDialect *dialect;
    const PlXml *net;
    GHashTable *nodes; /* id → PlNode, for reference nodes too */
    gpointer state;    /* the dialect's own */
} PlPnml;

/* The steps come in this order. Every node has its name and position before the first. */
struct PlDialect {
    gboolean (*begin)(PlPnml *pnml, GError **error);
    gboolean (*read_place)(PlPnml *pnml, const PlXml *element, PlNode *place, GError **error);
    gboolean (*read_transition)(PlPnml *pnml, const PlXml *element, PlNode *transition, GError **error);
    gboolean (*read_arc)(PlPnml *pnml, const PlXml *element, PlArc *arc, GError **error);
    void (*end)(PlPnml *pnml); /* may be NULL */
    GDestroyNotify free_state;
};

extern const PlDialect pl_dialect_native, pl_dialect_iso, pl_dialect_pipe;

/* The content of a label, in <text> or <value>, or NULL. */
const char *pl_pnml_label(const PlXml *element, const char *label);

/* The <toolspecific> child for a tool, or NULL. */
const PlXml *pl_pnml_tool(const PlXml *element, const char *tool);

/* The offset of a node's name; NaN when it has none. */
PlPoint pl_pnml_name_offset(const PlXml *element);
