#include "ui/draw/plot/density.h"

#include <glib/gi18n.h>
#include <math.h>

#include "analysis/base/text.h"
#include "analysis/system/firing-time.h"
#include "analysis/system/time-edit.h"
#include "ui/draw/typeset.h"

#define N_POINTS 160
#define HIDDEN_TAIL 0.02 /* the probability that may lie past the right end */
#define POLE_POINTS                                                                                          \
    3 /* so many of the first points may leave the picture, since a density can be infinite at 0 */
#define MARGIN 4.0
#define DIGITS 3

typedef struct {
    cairo_t *cr;
    PlBox box;  /* above the axis */
    double end; /* the time at its right side */
} Frame;

static double x_of(const Frame *frame, double time)
{
    return frame->box.left + (frame->box.right - frame->box.left) * time / frame->end;
}

static double y_of(const Frame *frame, double share)
{
    return frame->box.bottom - (frame->box.bottom - frame->box.top) * fmin(share, 1);
}

/* A round time that shows the mean and nearly all of the probability. */
static double find_end(const PlTransition *time)
{
    const double most =
        isfinite(pl_time_most(time)) ? pl_time_most(time) : pl_time_inverse_survival(time, HIDDEN_TAIL);
    const double needed = 1.05 * fmax(most, pl_mean_time(time)), step = pow(10, floor(log10(needed))) / 2;
    return step * ceil(needed / step);
}

static void paint_curve(const Frame *frame, const PlTransition *time, PlColor color)
{
    const double from = pl_time_least(time), to = fmin(pl_time_most(time), frame->end);
    double density[N_POINTS + 1], top = 0;
    for (guint i = 0; i <= N_POINTS; i++) {
        density[i] = pl_time_density(time, fmin(from + (to - from) * i / N_POINTS, to));
        top = i >= POLE_POINTS || isfinite(density[0]) ? fmax(top, density[i]) : top;
    }
    if (!(top > 0))
        return;
    cairo_move_to(frame->cr, x_of(frame, from), frame->box.bottom);
    for (guint i = 0; i <= N_POINTS; i++)
        cairo_line_to(frame->cr, x_of(frame, from + (to - from) * i / N_POINTS),
                      y_of(frame, density[i] / top));
    cairo_line_to(frame->cr, x_of(frame, to), frame->box.bottom);
    pl_set_color(frame->cr, color, 0.25);
    cairo_fill_preserve(frame->cr);
    pl_set_color(frame->cr, color, 1);
    cairo_stroke(frame->cr);
}

/* Atoms that fall on one pixel add up. Beside a curve the full height is probability 1. */
static void paint_atoms(const Frame *frame, const PlTransition *time, PlColor color)
{
    double mass[N_POINTS + 1] = {0}, top = pl_time_is_discrete(time) ? 0 : 1;
    for (guint i = 0; i < pl_time_n_atoms(time); i++) {
        const PlAtom atom = pl_time_atom(time, i);
        top = fmax(top, mass[MIN(lround(N_POINTS * atom.time / frame->end), N_POINTS)] += atom.probability);
    }
    pl_set_color(frame->cr, color, 1);
    for (guint i = 0; i <= N_POINTS; i++) {
        if (mass[i] == 0)
            continue;
        const double x = x_of(frame, frame->end * i / N_POINTS), y = y_of(frame, mass[i] / top);
        cairo_move_to(frame->cr, x, frame->box.bottom);
        cairo_line_to(frame->cr, x, y);
        cairo_stroke(frame->cr);
        cairo_arc(frame->cr, x, y, 2.5, 0, 2 * G_PI);
        cairo_fill(frame->cr);
    }
}

static void paint_axis(const Frame *frame, double mean, const char *summary, double height,
                       const PlTheme *theme)
{
    const PlBox box = frame->box, labels = {box.left, box.bottom + 2, box.right, height};
    pl_set_color(frame->cr, theme->muted, 1);
    cairo_set_line_width(frame->cr, 1);
    cairo_move_to(frame->cr, box.left, box.bottom);
    cairo_line_to(frame->cr, box.right, box.bottom);
    cairo_stroke(frame->cr);
    pl_text_paint(frame->cr, PL_FONT_DETAIL, "0", labels, 0);
    pl_text_paint(frame->cr, PL_FONT_DETAIL, pl_number_digits(frame->end, DIGITS).text, labels, 1);
    pl_set_color(frame->cr, theme->ink, 1);
    pl_text_paint(frame->cr, PL_FONT_DETAIL, summary, labels, 0.5);
    cairo_set_dash(frame->cr, (const double[]){3, 2}, 2, 0);
    cairo_move_to(frame->cr, x_of(frame, mean), box.top);
    cairo_line_to(frame->cr, x_of(frame, mean), box.bottom);
    cairo_stroke(frame->cr);
}

/* The mean is rounded first, since pl_number() would spell out 0.99997. */
static char *summarise(const PlDistribution *distribution, double mean)
{
    const double unit = pow(10, floor(log10(mean)) - DIGITS);
    return g_strdup_printf(_("mean %s, CV %s"), pl_number(unit * round(mean / unit)).text,
                           pl_number_digits(sqrt(distribution->variance) / distribution->mean, DIGITS).text);
}

char *pl_density_summary(const PlNet *net, const PlNode *transition)
{
    g_autoptr(PlDistribution) distribution = pl_net_distribution(net, transition, NULL);
    const double mean = pl_net_mean_time(net, transition);
    return distribution && isnormal(mean) ? summarise(distribution, mean) : NULL;
}

void pl_density_paint(const PlNet *net, const PlNode *transition, cairo_t *cr, double width, double height,
                      const PlTheme *theme)
{
    g_autoptr(PlDistribution) distribution = pl_net_distribution(net, transition, NULL);
    const double mean = pl_net_mean_time(net, transition);
    if (!distribution || !isnormal(mean))
        return;
    const gboolean varies = distribution->variance > 0;
    const PlTransition time = {.timing = varies ? PL_GENERAL : PL_DETERMINISTIC,
                               .rate = 1 / mean,
                               .distribution = varies ? distribution : NULL};
    g_autofree char *summary = summarise(distribution, mean);
    const double axis = floor(height - pl_text_size(PL_FONT_DETAIL, summary).y) - 2.5;
    const Frame frame = {cr, {MARGIN, MARGIN, width - MARGIN, axis}, find_end(&time)};
    cairo_save(cr);
    cairo_set_line_width(cr, 1.5);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    if (!pl_time_is_discrete(&time))
        paint_curve(&frame, &time, pl_theme_role(theme, PL_ROLE_SECOND));
    paint_atoms(&frame, &time, pl_theme_role(theme, PL_ROLE_SECOND));
    paint_axis(&frame, mean, summary, height, theme);
    cairo_restore(cr);
}
