/* The colours of GreatSPN's .net and .def files, in the syntax of its classic programs. */
#pragma once

#include "analysis/formats/reader.h"

typedef struct PlClassicColours PlClassicColours;

/* Takes the entries "(name kind x y (@kind body ))" out of a .def file's text, which may be NULL. */
PlClassicColours *pl_classic_colours_new(PlReader *reader, char *def_text);
void pl_classic_colours_free(PlClassicColours *colours);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlClassicColours, pl_classic_colours_free)

/* Gives a place its classes, "A,B", and the marking of the entry with this number, from 1; 0 is none. */
gboolean pl_classic_colours_read_place(PlClassicColours *colours, PlNode *place, const char *classes,
                                       double entry, GError **error);

/* Once the net is read, restates its guards, rates and arc functions, and declares their variables. */
gboolean pl_classic_colours_finish(PlClassicColours *colours, GError **error);
