/* Keeps the canvas told where the default of infinite servers matters. */
#pragma once

#include "ui/document/scheduler.h"
#include "ui/widgets/canvas/canvas.h"

/* Finds those transitions on a worker thread after each edit, for as long as the canvas lasts. */
void pl_watch_servers(PlScheduler *scheduler, PlCanvas *canvas);
