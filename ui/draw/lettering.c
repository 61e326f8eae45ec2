#include "ui/draw/lettering.h"

#include "analysis/base/text.h"
#include "analysis/net/net.h"

static const struct {
    const char *name;
    double scale;
} sizes[] = {{"normal", 1}, {"large", PL_LABELS_LARGE}, {"largest", PL_LABELS_LARGEST}};

const char *pl_label_size_name(double scale)
{
    gsize i = G_N_ELEMENTS(sizes) - 1;
    while (i > 0 && scale < sizes[i].scale)
        i--;
    return sizes[i].name;
}

gboolean pl_label_size_parse(const char *text, double *scale)
{
    double number = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(sizes); i++)
        if (g_str_equal(text, sizes[i].name))
            number = sizes[i].scale;
    if (number == 0 && !pl_parse_number(text, &number))
        return FALSE;
    if (!(number >= PL_MIN_LABEL_SCALE && number <= PL_MAX_LABEL_SCALE))
        return FALSE;
    *scale = number;
    return TRUE;
}

static gboolean same_ids(const GArray *a, const GArray *b)
{
    return a && b ? pl_ids_equal(a, b) : (!a || a->len == 0) && (!b || b->len == 0);
}

gboolean pl_lettering_equal(const PlLettering *a, const PlLettering *b)
{
    return pl_lettering_scale(a) == pl_lettering_scale(b) && a->hides_rates == b->hides_rates &&
           a->hides_notes == b->hides_notes && same_ids(a->infinite_servers, b->infinite_servers);
}
