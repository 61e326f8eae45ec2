#include "analysis/simulation/statistics.h"

#include <math.h>

void pl_moments_merge(PlMoments *moments, PlMoments other)
{
    if (other.count == 0)
        return;
    const double share = other.count / (moments->count + other.count);
    const double distance = other.mean - moments->mean;
    moments->squares += other.squares + distance * distance * moments->count * share;
    moments->mean = isfinite(distance) ? moments->mean + distance * share : moments->mean + other.mean;
    moments->count += other.count;
}

void pl_moments_add(PlMoments *moments, double sample)
{
    pl_moments_merge(moments, (PlMoments){1, sample, 0});
}

double pl_moments_error(PlMoments moments)
{
    return moments.count < 2 ? INFINITY : sqrt(moments.squares / (moments.count - 1) / moments.count);
}

#define MAX_DEGREES 1000 /* the series has half as many terms */
#define BISECTIONS 50    /* about the bits of a double */

/* P(|T| <= sqrt(degrees) tan(angle)), as a finite series in cos(angle). */
static double student_mass(double angle, guint degrees)
{
    const double cosine = cos(angle);
    const gboolean odd = degrees % 2 == 1;
    double term = odd ? cosine : 1, sum = 0;
    for (guint power = degrees % 2; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (power + 1) / (power + 2);
    }
    return odd ? (angle + sin(angle) * sum) * 2 / G_PI : sin(angle) * sum;
}

double pl_student_quantile(double confidence, guint degrees)
{
    degrees = MIN(degrees, MAX_DEGREES);
    double low = 0, high = G_PI / 2;
    for (guint step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        if (student_mass(middle, degrees) < confidence)
            low = middle;
        else
            high = middle;
    }
    return sqrt(degrees) * tan(high);
}
