#include "analysis/bounds/patches/certificate.h"

#include "analysis/bounds/rounding.h"

PlCertificate *pl_certificate_new(const PlRelaxation *relaxation)
{
    PlCertificate *certificate = g_new(PlCertificate, 1);
    *certificate =
        (PlCertificate){g_new0(double, relaxation->n_states + 1), g_new0(double, relaxation->rows->len + 1)};
    return certificate;
}

void pl_certificate_free(PlCertificate *certificate)
{
    if (!certificate)
        return;
    g_free(certificate->potential);
    g_free(certificate->multiplier);
    g_free(certificate);
}

/* A sum of products of a few rounded factors, with what bounds its rounding error. */
typedef struct {
    double value, size;
    guint32 terms;
} Sum;

static void add(Sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
    sum->terms++;
}

/* Not above the true sum. A product that underflows is off by less than DBL_MIN. */
static double sum_below(Sum sum)
{
    const double error = 2 * pl_sum_error(sum.terms) * sum.size + sum.terms * DBL_MIN;
    return isfinite(sum.size) ? sum.value - error : -INFINITY;
}

static Sum *sum_prices(const PlRelaxation *relaxation, const double *costs, const PlCertificate *certificate)
{
    Sum *sums = g_new0(Sum, relaxation->n_columns + 1);
    for (guint32 j = 0; j < relaxation->n_columns; j++)
        add(&sums[j], costs[j]);
    for (guint i = 0; i < relaxation->coefficients->len; i++) {
        const PlCoefficient entry = g_array_index(relaxation->coefficients, PlCoefficient, i);
        add(&sums[entry.column], entry.value * certificate->multiplier[entry.row]);
    }
    return sums;
}

double *pl_certificate_prices(const PlRelaxation *relaxation, const double *costs,
                              const PlCertificate *certificate)
{
    g_autofree Sum *sums = sum_prices(relaxation, costs, certificate);
    double *prices = g_new(double, relaxation->n_columns + 1);
    for (guint32 j = 0; j < relaxation->n_columns; j++)
        prices[j] = sums[j].value;
    return prices;
}

static double reduced_cost_below(const PlPatch *patch, const PlVariable *variable, Sum sum,
                                 const double *potential)
{
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        add(&sum, patch->moves[m].factor * (potential[patch->moves[m].target] - potential[variable->state]));
    return sum_below(sum);
}

/* A free variable with a negative reduced cost is charged to the transition that it drives most. `loss` is by
 * transition: the most that the patch's part of the sum can lose for each firing. */
static void charge(const PlPatch *patch, const PlVariable *variable, double reduced_cost, double *loss)
{
    const PlPatchMove *largest = &patch->moves[variable->first_move];
    for (guint32 m = variable->first_move; m < variable[1].first_move; m++)
        if (patch->moves[m].factor > largest->factor)
            largest = &patch->moves[m];
    loss[largest->transition] =
        fmax(loss[largest->transition], pl_above(-reduced_cost / largest->factor, DBL_EPSILON) + DBL_MIN);
}

/* The shares of time add up to 1, so the patch's part of the sum is at least that of its cheapest state, in
 * which each limited variable is at the cheaper of its ends. */
static double cheapest_state(const PlPatch *patch, const Sum *prices, const double *potential, double *loss)
{
    double least = INFINITY;
    for (guint32 v = 0; v < patch->n_variables;) {
        const guint32 state = patch->variables[v].state;
        const gboolean tangible = patch->variables[v].kind == PL_VARIABLE_TIME;
        Sum cost = {0};
        for (; patch->variables[v].state == state; v++) {
            const PlVariable *variable = &patch->variables[v];
            const double reduced = reduced_cost_below(patch, variable, prices[v], potential);
            if (variable->kind == PL_VARIABLE_TIME)
                add(&cost, reduced);
            else if (reduced < 0 && variable->kind == PL_VARIABLE_LIMITED)
                add(&cost, reduced * variable->limit);
            else if (reduced < 0)
                charge(patch, variable, reduced, loss);
        }
        if (tangible)
            least = fmin(least, sum_below(cost));
    }
    return least;
}

double pl_certificate_check(const PlRelaxation *relaxation, const double *costs,
                            const PlCertificate *certificate, const double *max_throughput)
{
    for (guint r = 0; r < relaxation->rows->len; r++)
        if (g_array_index(relaxation->rows, PlCouplingRow, r).inequality &&
            !(certificate->multiplier[r] >= 0))
            return -INFINITY;
    g_autofree Sum *prices = sum_prices(relaxation, costs, certificate);
    g_autofree double *loss = g_new0(double, relaxation->surroundings->system->n_transitions);
    Sum bound = {0};
    for (guint i = 0; i < relaxation->patches->len; i++) {
        const PlPatch *patch = pl_relaxation_patch(relaxation, i);
        add(&bound, cheapest_state(patch, prices + relaxation->first_column[i],
                                   certificate->potential + relaxation->first_state[i], loss));
        for (guint k = 0; k < patch->transitions.n; k++) {
            const guint32 t = patch->transitions.at[k];
            if (loss[t] > 0)
                add(&bound, -loss[t] * max_throughput[t]);
            loss[t] = 0;
        }
    }
    return sum_below(bound);
}
