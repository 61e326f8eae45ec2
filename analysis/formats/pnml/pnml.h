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

/* Sets a timing other than EXPONENTIAL and IMMEDIATE from the properties of ProM or pm4py. */
void pl_pnml_read_distribution(PlReader *reader, PlNode *transition, const char *type, const char *parameters,
                               gboolean is_pm4py);

/* Sets the timing from a time function of PTPNperfbound. FALSE when the transition has none. */
gboolean pl_ptpn_read_time(PlReader *reader, const PlXml *element, PlNode *transition);

/* In such a file the output arcs of a transition that share a <distribution> are alternatives. */
typedef struct PlPtpnChoices PlPtpnChoices;
PlPtpnChoices *pl_ptpn_choices_new(const PlNet *net);
void pl_ptpn_choices_free(PlPtpnChoices *choices);

/* That element of an arc, or NULL. */
const PlXml *pl_ptpn_routing(const PlXml *arc);

/* Moves an output arc to a new immediate transition, behind the place of its choice. */
gboolean pl_ptpn_route(PlReader *reader, PlPtpnChoices *choices, const PlXml *routing, PlArc *arc,
                       GError **error);
