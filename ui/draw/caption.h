/* The words that stand beside an element. */
#pragma once

#include "analysis/net/net.h"

/* A name is set as a stem and a subscript: "p12", "t_in" and "queue_a" have one, "wait_put" has none. Returns
 * the subscript, which is the end of `name` and may be empty, and the stem's length in bytes. */
const char *pl_name_subscript(const char *name, gsize *stem_length);

/* A node's name on one line, cut short when it is very long. */
char *pl_caption_name(const PlNode *node);

/* A transition's timing, servers and guard, a place's capacity, the value of the parameter that marks it and
 * a marking too long to stand inside it, or an arc's weight, a line each. NULL when there is nothing to say.
 * Without `net`, the marking is not mentioned.
 */
char *pl_caption_detail(const PlElement *element, const PlNet *net);

/* An expression on one line, cut short when it is long. A long decimal, as other tools write for 1/3, is
 * rounded. */
char *pl_caption_expression(const char *expression);

/* The text that a note shows: the start of a very long one, and a sign that there is more. */
char *pl_caption_note(const PlNote *note);

#define PL_MAX_DOTS 5

/* What stands inside a place: a number of dots, or else a short text. */
typedef struct {
    guint dots;
    char text[40];
} PlTokens;

PlTokens pl_caption_tokens(const PlNode *place);
PlTokens pl_caption_count(double tokens);

/* The centre of one of `dots` dots, from the centre of the place. */
PlPoint pl_token_offset(guint dots, guint index);
