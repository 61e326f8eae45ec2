#pragma once

/* The numbers from `lower` to `upper`. An end that nothing bounds is infinite. */
typedef struct {
    double lower, upper;
} PlRange;
