/* PIPE's token classes. A net that uses several becomes one whose places all have one class of them. */
#pragma once

#include "analysis/formats/reader.h"

typedef struct PlPipeColours PlPipeColours;

/* Declares the class. NULL when the net's markings and weights use fewer than two kinds of token. */
PlPipeColours *pl_pipe_colours_new(PlReader *reader, const PlXml *net);
void pl_pipe_colours_free(PlPipeColours *colours);

/* The colour for PIPE's name of a token, or NULL when no marking or weight has any. */
const char *pl_pipe_colour(const PlPipeColours *colours, const char *token);

/* Adds `count` tokens, an expression, to a place's marking or an arc's weight. A NULL `token` is the first.
 */
void pl_pipe_colours_add(PlPipeColours *colours, PlElement *element, const char *token, const char *count);

/* Gives each place its domain. PIPE's capacity is for all colours together, so it becomes guards. */
void pl_pipe_colours_finish(PlPipeColours *colours);
