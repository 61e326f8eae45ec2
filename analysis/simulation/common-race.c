#include "analysis/simulation/common-race.h"

#include <math.h>

#include "analysis/system/origins.h"

typedef struct {
    PlRandom random;
    double work; /* what was left at `since` of the integral of its rate until it fires */
    double since, rate, due;
} Entrant;

struct PlCommonRace {
    Entrant *entrants;
    guint n;
    guint32 *winners; /* a tournament tree: the root is at 1, and the transitions from `n` on */
};

static double draw_work(Entrant *entrant)
{
    return -log(pl_random_unit(&entrant->random));
}

static guint64 stream_of(const PlSystem *system, guint32 t)
{
    const PlOrigin origin = pl_origin(system, PL_TRANSITION, t);
    return (guint64)origin.id << 32 | (origin.id == PL_NO_ID ? t : origin.instance);
}

PlCommonRace *pl_common_race_new(const PlSystem *system, guint64 seed, guint64 replication)
{
    PlCommonRace *race = g_new(PlCommonRace, 1);
    const guint n = race->n = MAX(system->n_transitions, 1);
    race->entrants = g_new0(Entrant, n);
    race->winners = g_new0(guint32, 2 * (gsize)n);
    for (guint32 t = 0; t < n; t++) {
        race->entrants[t].due = INFINITY;
        race->winners[n + t] = t;
    }
    for (guint32 t = 0; t < system->n_transitions; t++) {
        Entrant *entrant = &race->entrants[t];
        entrant->random = pl_random_stream(pl_random_mix(seed) + replication, stream_of(system, t));
        entrant->work = draw_work(entrant);
    }
    for (gsize node = n - 1; node > 0; node--)
        race->winners[node] = race->winners[2 * node];
    return race;
}

void pl_common_race_free(PlCommonRace *race)
{
    g_free(race->entrants);
    g_free(race->winners);
    g_free(race);
}

PlRandom *pl_common_race_stream(PlCommonRace *race, guint32 transition)
{
    return &race->entrants[transition].random;
}

static void reschedule(PlCommonRace *race, guint32 transition, double now)
{
    Entrant *entrant = &race->entrants[transition];
    entrant->since = now;
    entrant->due = entrant->rate > 0 ? now + entrant->work / entrant->rate : INFINITY;
    for (gsize node = (race->n + transition) / 2; node > 0; node /= 2) {
        const guint32 left = race->winners[2 * node], right = race->winners[2 * node + 1];
        race->winners[node] = race->entrants[right].due < race->entrants[left].due ? right : left;
    }
}

void pl_common_race_set(PlCommonRace *race, guint32 transition, double rate, double now)
{
    Entrant *entrant = &race->entrants[transition];
    entrant->work = MAX(entrant->work - entrant->rate * (now - entrant->since), 0);
    entrant->rate = rate;
    reschedule(race, transition, now);
}

void pl_common_race_fired(PlCommonRace *race, guint32 transition, double now)
{
    race->entrants[transition].work = draw_work(&race->entrants[transition]);
    reschedule(race, transition, now);
}

guint32 pl_common_race_first(const PlCommonRace *race, double *due)
{
    *due = race->entrants[race->winners[1]].due;
    return race->winners[1];
}

guint32 pl_common_race_choose(PlCommonRace *race, const PlSampler *sampler, const PlSamplerItem *items)
{
    guint32 winner = PL_NONE;
    double first = INFINITY;
    for (const PlSamplerGroup *group = sampler->groups; group < sampler->groups + sampler->n_groups; group++)
        for (guint32 i = 0; i < group->count; i++) {
            const guint32 t = group->members[i];
            if (sampler->count == 1)
                return t;
            const double due = race->entrants[t].work / items[t].weight;
            winner = due < first ? t : winner;
            first = MIN(due, first);
        }
    for (const PlSamplerGroup *group = sampler->groups; group < sampler->groups + sampler->n_groups; group++)
        for (guint32 i = 0; i < group->count; i++) {
            const guint32 t = group->members[i];
            Entrant *entrant = &race->entrants[t];
            entrant->work =
                t == winner ? draw_work(entrant) : MAX(entrant->work - first * items[t].weight, 0);
        }
    return winner;
}
