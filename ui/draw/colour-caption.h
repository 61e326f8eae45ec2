/* The words beside an element of a coloured net: plain ones for a repeated part, and otherwise its domain,
 * marking or function as typed. */
#pragma once

#include "analysis/net/copies.h"

/* As pl_caption_detail(). `copies` may be NULL. */
char *pl_caption_coloured(const PlElement *element, const PlNet *net, const PlCopies *copies);

/* A node of several instances is a stack: this many outlines stand behind it, each a step up and to the
 * right. */
#define PL_STACK_DEPTH 2
#define PL_STACK_STEP 3.0
#define PL_STACK_LINE 0.6 /* of the width of the node's own outline */

/* The node, moved to that layer of its stack. It borrows the node's texts. */
static inline PlNode pl_stack_layer(const PlNode *node, guint layer)
{
    PlNode moved = *node;
    moved.at = (PlPoint){node->at.x + layer * PL_STACK_STEP, node->at.y - layer * PL_STACK_STEP};
    return moved;
}
