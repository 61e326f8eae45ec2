#include "ui/draw/theme.h"

#include <math.h>

#define RGB(hex)                                                                                             \
    {                                                                                                        \
        ((hex) >> 16) / 255.0, (((hex) >> 8) & 0xff) / 255.0, ((hex)&0xff) / 255.0                           \
    }

enum { ORANGE, BLUE, RED, GREEN, GREY, PINK, SKY, YELLOW, INDIGO, N_HUES };

static const PlColor hues[2][N_HUES] = {
    {RGB(0xe69f00), RGB(0x0072b2), RGB(0xd1352b), RGB(0x009e73), RGB(0x7a7f87), RGB(0xcc79a7), RGB(0x56b4e9),
     RGB(0xc9bb1c), RGB(0x5b45b0)},
    {RGB(0xf5b02e), RGB(0x4aa3e8), RGB(0xff6b5e), RGB(0x2fc79b), RGB(0x9aa0a9), RGB(0xe592c0), RGB(0x9fdcf7),
     RGB(0xf0e442), RGB(0x9d8cf0)},
};

const PlTheme *pl_theme(gboolean dark)
{
    static const PlTheme themes[] = {
        {FALSE, RGB(0xffffff), RGB(0x1f2328), RGB(0x626973), RGB(0xd5d8dd), RGB(0xf6f5f0), RGB(0x3584e4),
         FALSE},
        {TRUE, RGB(0x1e1f22), RGB(0xe8e9ec), RGB(0xa3a9b3), RGB(0x45484f), RGB(0x2a2b2f), RGB(0x78aeed),
         FALSE},
    };
    return &themes[dark ? 1 : 0];
}

const PlTheme *pl_theme_grey(gboolean dark)
{
    static const PlTheme themes[] = {
        {FALSE, RGB(0xffffff), RGB(0x000000), RGB(0x555555), RGB(0xd8d8d8), RGB(0xf4f4f4), RGB(0x555555),
         TRUE},
        {TRUE, RGB(0x1f1f1f), RGB(0xffffff), RGB(0xb0b0b0), RGB(0x484848), RGB(0x2b2b2b), RGB(0xb0b0b0),
         TRUE},
    };
    return &themes[dark ? 1 : 0];
}

/* The roles that are seen together, and the first three series, lie far apart. */
static PlColor grey_of(const PlTheme *theme, PlRole role)
{
    static const double named[] = {[PL_ROLE_FOCUS] = 0.8,
                                   [PL_ROLE_SECOND] = 0.4,
                                   [PL_ROLE_FAULT] = 1,
                                   [PL_ROLE_GOOD] = 0.55,
                                   [PL_ROLE_PLAIN] = 0.3};
    static const double series[] = {1, 0.28, 0.62, 0.45, 0.82, 0.16};
    return pl_color_mix(theme->paper, theme->ink,
                        role < PL_ROLE_SERIES ? named[role]
                                              : series[(role - PL_ROLE_SERIES) % G_N_ELEMENTS(series)]);
}

PlColor pl_theme_role(const PlTheme *theme, PlRole role)
{
    static const guint series[] = {BLUE, ORANGE, GREEN, PINK, INDIGO, SKY, YELLOW};
    const PlColor *palette = hues[theme->dark ? 1 : 0];
    if (theme->grey)
        return grey_of(theme, role);
    if (role < PL_ROLE_SERIES)
        return palette[role];

    guint index = role - PL_ROLE_SERIES;
    PlColor hue = palette[series[index % G_N_ELEMENTS(series)]];
    guint round = index / G_N_ELEMENTS(series) % 3;
    return round == 0 ? hue : pl_color_mix(hue, round == 1 ? theme->ink : theme->paper, 0.4);
}

PlColor pl_theme_role_text(const PlTheme *theme, PlRole role)
{
    PlColor color = pl_theme_role(theme, role);
    while (pl_color_contrast(color, theme->paper) < 5.5)
        color = pl_color_mix(color, theme->ink, 0.1);
    return color;
}

PlColor pl_color_mix(PlColor from, PlColor to, double fraction)
{
    return (PlColor){from.red + (to.red - from.red) * fraction,
                     from.green + (to.green - from.green) * fraction,
                     from.blue + (to.blue - from.blue) * fraction};
}

static double linear(double channel)
{
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

static double luminance(PlColor color)
{
    return 0.2126 * linear(color.red) + 0.7152 * linear(color.green) + 0.0722 * linear(color.blue);
}

double pl_color_contrast(PlColor a, PlColor b)
{
    double ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
    return MAX(ratio, 1 / ratio);
}

void pl_set_color(cairo_t *cr, PlColor color, double alpha)
{
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, alpha);
}
