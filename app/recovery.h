#pragma once

#include "app/window.h"

/* Offers the work that an earlier run left unsaved, if there is any. */
void pl_offer_recovery(PlWindow *window);
