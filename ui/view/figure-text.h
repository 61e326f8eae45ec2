/* Figures as text, rounded so that what is printed stays true. */
#pragma once

#include "analysis/base/text.h"
#include "analysis/simulation/simulation.h"

/* A share as a percentage of three digits, or of more where three would round it to 100. */
PlNumber pl_percentage(double share);

/* The value of a measure, or "undefined". */
char *pl_measure_text(double value);

/* "0.0812 ± 0.0007", "below 0.003" or a bare mean. The interval printed contains the estimate's. */
char *pl_estimate_text(PlEstimate estimate);

/* The same for a throughput, or for its cycle time: "above 300" when the throughput may be 0. */
char *pl_throughput_estimate_text(PlEstimate estimate, gboolean as_cycle_time);
