#pragma once

#include <glib.h>

#define PL_NONE G_MAXUINT32 /* no index */
