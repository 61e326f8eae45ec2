/* The pages of the working: the mathematics behind the results, for checking hand work. */
#pragma once

#include "ui/view/working/sheet.h"

/* A page is read by a person, and its matrices are dense. */
#define PL_WORKING_MAX_NODES 600
#define PL_WORKING_MAX_MARKINGS 2000 /* tangible */
#define PL_WORKING_MAX_CUSTOMERS 200

typedef enum {
    PL_WORKING_MATRICES,
    PL_WORKING_FLOWS,
    PL_WORKING_VISITS,
    PL_WORKING_SLOWEST,
    PL_WORKING_GENERAL,
    PL_WORKING_ENABLING,
    PL_WORKING_CHAIN,
    PL_WORKING_NETWORK,
    PL_N_WORKING_PAGES
} PlWorkingPage;

/* By page, and then NULL. They are never translated. */
extern const char *const pl_working_keys[];

const char *pl_working_title(PlWorkingPage page);

typedef struct {
    PlWorkingPage page;
    guint32 reference; /* a transition */
    guint component;   /* from 0, in the order of pl_timed_components() */
} PlWorkingRequest;

/* A page, kept on the system. Fails with PL_ERROR_LIMIT past the limits above, with PL_ERROR_USAGE when there
 * is no such component, and as the analysis behind the page does. */
const PlSheet *pl_working(const PlSystem *system, PlWorkingRequest request, PlJob *job, GError **error);
