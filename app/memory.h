/* Keeps the editor's resident memory near what it uses. */
#pragma once

/* Has the allocator give freed memory back to the system. Call it before any thread starts. */
void pl_limit_retained_memory(void);
