/* Private to this folder: what fills in each page. */
#pragma once

#include <glib/gi18n.h>

#include "ui/view/working/pages.h"

typedef struct {
    const PlSystem *system;
    guint32 reference;
    guint component;
    PlJob *job;
} PlWorkingCall;

gboolean pl_work_matrices(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_flows(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_visits(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_slowest(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_general(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_enabling(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_chain(const PlWorkingCall *call, PlSheet *sheet, GError **error);
gboolean pl_work_network(const PlWorkingCall *call, PlSheet *sheet, GError **error);

/* Maximises a program whose variables and constraints the sheet has named, and adds its tables and its
 * dual's. Each variable is at least 0, or fixed at 0; each constraint is an equation or has one bound; and 0
 * is feasible. `optimum` may become INFINITY. */
gboolean pl_work_program(PlSheet *sheet, PlLp *lp, double *optimum, const PlJob *job, GError **error);

/* Makes an upper bound on a transition's throughput the sheet's result. */
void pl_work_throughput_bound(PlSheet *sheet, const PlTransition *transition, double upper);
