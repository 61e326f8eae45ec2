/* Opening nets, examples and lessons. A file that cannot be read leaves every open document alone. */
#pragma once

#include "app/window.h"

void pl_open_file(PlWindow *window, GFile *file);

/* Asks for the file. */
void pl_open_chosen(PlWindow *window);
