/* Hints to the compiler for the innermost loops. */
#pragma once

#include <glib.h>

#define PL_INLINE static inline __attribute__((always_inline))

/* Compiles a function for wide vector units as well, to be chosen when the program starts. The versions
 * round alike. The choice needs GCC and glibc's indirect functions, which run before a sanitizer is ready. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&    \
    !defined(__SANITIZE_THREAD__)
#define PL_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define PL_VECTORIZED
#endif

/* For a loop over whole arrays that runs for a fixed amount of work after every edit. The sanitizers would
 * slow it tenfold, and with it every test of a lens. */
#if defined(__SANITIZE_ADDRESS__) && !defined(__clang__)
#define PL_UNSANITIZED __attribute__((no_sanitize("address", "undefined"), optimize("O3")))
#else
#define PL_UNSANITIZED
#endif
