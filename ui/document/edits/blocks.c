#include "ui/document/edits/blocks.h"

#include "analysis/base/text.h"

#define MAX_NODES 9
#define MAX_ARCS 14
#define MAX_BENDS 2

typedef enum { PLACE, ONE_SERVER, ANY_SERVERS, IMMEDIATE } Sort;

typedef struct {
    const char *name;
    Sort sort;
    PlPoint at;
    const char *value; /* the tokens or the rate */
} Node;

typedef struct {
    const char *from, *to;
    guint n_bends;
    PlPoint bends[MAX_BENDS];
} Arc;

#define ARC(tail, head)                                                                                      \
    {                                                                                                        \
        .from = (tail), .to = (head)                                                                         \
    }

/* Each list ends with an empty entry. */
static const struct {
    Node nodes[MAX_NODES + 1];
    Arc arcs[MAX_ARCS + 1];
} blocks[] = {
    [PL_BUILDING_QUEUE] = {{{"arrive", ONE_SERVER, {0, 0}, "2"},
                            {"queue", PLACE, {128, 0}, NULL},
                            {"serve", ONE_SERVER, {256, 0}, "3"},
                            {"room", PLACE, {128, 112}, "5"}},
                           {ARC("arrive", "queue"),
                            ARC("queue", "serve"),
                            {"serve", "room", 2, {{320, 0}, {320, 112}}},
                            {"room", "arrive", 2, {{-64, 112}, {-64, 0}}}}},
    [PL_BUILDING_RESOURCE] = {{{"users", PLACE, {0, 0}, "3"},
                               {"request", ANY_SERVERS, {96, 0}, "1"},
                               {"waiting", PLACE, {192, 0}, NULL},
                               {"acquire", IMMEDIATE, {288, 0}, NULL},
                               {"holding", PLACE, {384, 0}, NULL},
                               {"release", ANY_SERVERS, {480, 0}, "4"},
                               {"resource", PLACE, {384, 112}, "1"}},
                              {ARC("users", "request"),
                               ARC("request", "waiting"),
                               ARC("waiting", "acquire"),
                               ARC("acquire", "holding"),
                               ARC("holding", "release"),
                               {"resource", "acquire", 2, {{240, 112}, {240, 48}}},
                               {"release", "resource", 2, {{544, 40}, {544, 112}}},
                               {"release", "users", 2, {{544, -80}, {0, -80}}}}},
    [PL_BUILDING_FORK_JOIN] = {{{"jobs", PLACE, {0, 0}, "1"},
                                {"fork", ONE_SERVER, {96, 0}, "1"},
                                {"todo1", PLACE, {176, -64}, NULL},
                                {"task1", ONE_SERVER, {272, -64}, "2"},
                                {"done1", PLACE, {368, -64}, NULL},
                                {"todo2", PLACE, {176, 64}, NULL},
                                {"task2", ONE_SERVER, {272, 64}, "3"},
                                {"done2", PLACE, {368, 64}, NULL},
                                {"join", IMMEDIATE, {448, 0}, NULL}},
                               {ARC("jobs", "fork"),
                                ARC("fork", "todo1"),
                                ARC("todo1", "task1"),
                                ARC("task1", "done1"),
                                ARC("done1", "join"),
                                ARC("fork", "todo2"),
                                ARC("todo2", "task2"),
                                ARC("task2", "done2"),
                                ARC("done2", "join"),
                                {"join", "jobs", 2, {{504, 144}, {0, 144}}}}},
    [PL_BUILDING_FAILURES] = {{{"idle", PLACE, {0, 0}, "1"},
                               {"load", ONE_SERVER, {112, 0}, "4"},
                               {"working", PLACE, {224, 0}, NULL},
                               {"finish", ONE_SERVER, {336, 0}, "1"},
                               {"fail", ONE_SERVER, {304, 112}, "0.01"},
                               {"down", PLACE, {224, 192}, NULL},
                               {"repair", ONE_SERVER, {144, 112}, "0.1"}},
                              {ARC("idle", "load"),
                               ARC("load", "working"),
                               ARC("working", "finish"),
                               {"finish", "idle", 2, {{400, -72}, {0, -72}}},
                               ARC("working", "fail"),
                               ARC("fail", "down"),
                               ARC("down", "repair"),
                               ARC("repair", "working")}},
};

static void add_node(PlNet *net, const Node *model)
{
    PlNode *node =
        pl_net_add_node(net, model->sort == PLACE ? PL_PLACE : PL_TRANSITION, model->name, model->at);
    pl_set_text(model->sort == PLACE ? &node->tokens : &node->value, model->value);
    if (model->sort == IMMEDIATE)
        node->timing = PL_IMMEDIATE;
    if (model->sort == ONE_SERVER)
        pl_set_text(&node->servers, "1");
}

static void add_arc(PlNet *net, const Arc *model)
{
    const PlElement tail = pl_net_find_node(net, model->from)->element,
                    head = pl_net_find_node(net, model->to)->element;
    PlArc *arc = tail.kind == PL_PLACE ? pl_net_add_arc(net, PL_ARC_INPUT, tail.id, head.id)
                                       : pl_net_add_arc(net, PL_ARC_OUTPUT, head.id, tail.id);
    pl_arc_set_bends(arc, model->bends, model->n_bends);
}

PlNet *pl_building_block(PlBuildingBlock block)
{
    PlNet *net = pl_net_new();
    for (const Node *node = blocks[block].nodes; node->name; node++)
        add_node(net, node);
    for (const Arc *arc = blocks[block].arcs; arc->from; arc++)
        add_arc(net, arc);
    return net;
}
