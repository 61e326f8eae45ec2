#include "analysis/net/family.h"

#include <glib/gi18n.h>
#include <string.h>

#include "analysis/base/text.h"

#define CV_HELP N_("The coefficient of variation: standard deviation / mean. An exponential time has 1.")
#define MINIMUM(text)                                                                                        \
    {                                                                                                        \
        "minimum", N_("Minimum"), N_("The shortest time."), text, 1, FALSE                                   \
    }
#define MAXIMUM(text)                                                                                        \
    {                                                                                                        \
        "maximum", N_("Maximum"), N_("The longest time."), text, 1, FALSE                                    \
    }

static const PlFamilyInfo families[PL_N_FAMILIES] = {
    [PL_FAMILY_MOMENTS] =
        {"moments", N_("Mean and CV"), "CV", 1, {{"cv", N_("CV"), CV_HELP, "0.5", 0, FALSE}}},
    [PL_FAMILY_ERLANG] = {"erlang",
                          N_("Erlang"),
                          "Erl",
                          1,
                          {{"stages", N_("Stages"), N_("The number of equal exponential stages."), "2", 0,
                            FALSE}}},
    [PL_FAMILY_HYPEREXPONENTIAL] =
        {"hyperexponential",
         N_("Hyperexponential"),
         "Hyper",
         2,
         {{"means", N_("Means"), N_("The mean time of each branch, such as 0.5; 3."), "0.5; 3", 1, TRUE},
          {"probabilities", N_("Probabilities"), N_("Of each branch. Those left out share the rest equally."),
           NULL, 0, TRUE}}},
    [PL_FAMILY_COXIAN] =
        {"coxian",
         N_("Coxian"),
         "Cox",
         2,
         {{"means", N_("Means"), N_("The mean time of each phase, such as 0.5; 1."), "0.5; 0.5", 1, TRUE},
          {"probabilities", N_("Probabilities"),
           N_("Of going on after each phase but the last. Those left out are 1."), NULL, 0, TRUE}}},
    [PL_FAMILY_UNIFORM] = {"uniform", N_("Uniform"), "U", 2, {MINIMUM("0"), MAXIMUM("2")}},
    [PL_FAMILY_TRIANGULAR] = {"triangular",
                              N_("Triangular"),
                              "Tri",
                              3,
                              {MINIMUM("0"),
                               {"mode", N_("Mode"), N_("The most likely time. Blank is the midpoint."), NULL,
                                1, FALSE},
                               MAXIMUM("2")}},
    [PL_FAMILY_NORMAL] =
        {"normal",
         N_("Normal, cut at 0"),
         "N",
         2,
         {{"mu", N_("Location μ"), N_("The mean before negative times are left out."), "1", 1, FALSE},
          {"sigma", N_("Deviation σ"), N_("The standard deviation before negative times are left out."),
           "0.25", 1, FALSE}}},
    [PL_FAMILY_LOGNORMAL] =
        {"lognormal", N_("Lognormal"), "LogN", 1, {{"cv", N_("CV"), CV_HELP, "0.5", 0, FALSE}}},
    [PL_FAMILY_GAMMA] = {"gamma",
                         N_("Gamma"),
                         "Gamma",
                         1,
                         {{"shape", N_("Shape"), N_("1 / CV². At 1 the time is exponential."), "2", 0,
                           FALSE}}},
    [PL_FAMILY_WEIBULL] =
        {"weibull",
         N_("Weibull"),
         "Weib",
         2,
         {{"shape", N_("Shape"), N_("Above 1 the hazard rate rises with age, and below 1 it falls."), "2", 0,
           FALSE},
          {"scale", N_("Scale"), N_("The time within which 63 in 100 firings end."), "1", 1, FALSE}}},
    [PL_FAMILY_PARETO] = {"pareto",
                          N_("Pareto"),
                          "Par",
                          2,
                          {MINIMUM("1"),
                           {"shape", N_("Shape"),
                            N_("The tail index. The mean is finite above 1, and the variance above 2."), "3",
                            0, FALSE}}},
    [PL_FAMILY_TRUNCATED_EXPONENTIAL] =
        {"truncated-exponential",
         N_("Truncated exponential"),
         "TExp",
         2,
         {{"rate", N_("Rate"), N_("Of the exponential time before it is truncated."), "1", -1, FALSE},
          {"maximum", N_("Maximum"), N_("A firing that would take longer ends at this time."), "2", 1,
           FALSE}}},
    [PL_FAMILY_EMPIRICAL] = {"empirical",
                             N_("Observed times"),
                             "Obs",
                             2,
                             {{"times", N_("Times"),
                               N_("Each firing takes one of these. Type or paste them: 1.2; 0.8; 3."),
                               "0.5; 1; 1.5", 1, TRUE},
                              {"weights", N_("Weights"),
                               N_("How often each time occurs. Those left out are 1."), NULL, 0, TRUE}}},
};

const PlFamilyInfo *pl_family_info(PlFamily family)
{
    return &families[family];
}

PlFamily pl_family_find(const char *name)
{
    PlFamily family = 0;
    while (family < PL_N_FAMILIES && g_ascii_strcasecmp(name, families[family].name) != 0)
        family++;
    return family;
}

gboolean pl_family_has_scale(PlFamily family)
{
    for (guint i = 0; i < families[family].n_arguments; i++)
        if (families[family].arguments[i].time_power != 0)
            return TRUE;
    return FALSE;
}

const char *pl_argument_text(const PlNode *transition, guint index)
{
    return transition->arguments[index] ? transition->arguments[index]
                                        : families[transition->family].arguments[index].by_default;
}

static GStrv split_at(const char *list, const char *separators)
{
    g_auto(GStrv) pieces = g_strsplit_set(list, separators, -1);
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    for (char **piece = pieces; *piece; piece++)
        if (*g_strstrip(*piece))
            g_strv_builder_add(items, *piece);
    return g_strv_builder_end(items);
}

static gboolean are_numbers(GStrv items)
{
    double value;
    for (char **item = items; *item; item++)
        if (!pl_parse_number(*item, &value) || g_str_has_suffix(*item, ",") ||
            (item > items && strchr("+-", **item)))
            return FALSE;
    return TRUE;
}

GStrv pl_argument_split(const char *list)
{
    /* Blanks come before commas, which may be decimal commas. */
    static const char *const separators[] = {" \t\r\n", ", \t\r\n"};
    for (gsize i = 0; i < G_N_ELEMENTS(separators) && !strchr(list, ';'); i++) {
        g_auto(GStrv) items = split_at(list, separators[i]);
        if (are_numbers(items))
            return g_steal_pointer(&items);
    }
    return split_at(list, ";");
}

void pl_node_set_general(PlNode *transition, PlFamily family, const char *mean, const char *first,
                         const char *second, const char *third)
{
    transition->timing = PL_GENERAL;
    transition->family = family;
    transition->value_is_mean = FALSE;
    pl_set_text(&transition->value, mean);
    pl_set_text(&transition->arguments[0], first);
    pl_set_text(&transition->arguments[1], second);
    pl_set_text(&transition->arguments[2], third);
}
