/* The graph tools together, and PlDigraph under its short name. */
#pragma once

#include "analysis/base/digraph.h"
#include "analysis/base/heap.h"
#include "analysis/base/union-find.h"

typedef PlDigraph PlGraph;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlGraph, pl_digraph_free)
#define pl_graph_new pl_digraph_new
#define pl_graph_free pl_digraph_free
#define pl_graph_components pl_digraph_components
