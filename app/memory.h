/* Keeps the editor's resident memory near what it uses. */
#pragma once

/* Has all threads reuse the same freed memory. Call it before any thread starts. */
void pl_limit_retained_memory(void);
