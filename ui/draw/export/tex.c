#include "ui/draw/export/tex.h"

#include <string.h>

#include "ui/draw/caption.h"

typedef struct {
    const char *character, *source;
} Spelling;

// clang-format off
static const Spelling in_text[] = {
    {"\\", "\\textbackslash{}"}, {"{", "\\{"}, {"}", "\\}"}, {"#", "\\#"}, {"%", "\\%"}, {"&", "\\&"},
    {"$", "{\\char36}"}, {"_", "\\_"}, {"^", "\\^{}"}, {"~", "\\~{}"}, {"\"", "''"}, {"`", "{}`"},
    {"\n", "\\mbox{}\\\\{}"}, /* TeX refuses to end a line that has nothing on it */
    {"…", "\\dots{}"}, {"–", "--"}, {"—", "---"}, {"‘", "{}`"},
    {"’", "'"}, {"“", "``"}, {"”", "''"}, {"ß", "\\ss{}"}, {"æ", "\\ae{}"}, {"Æ", "\\AE{}"}, {"œ", "\\oe{}"},
    {"ø", "\\o{}"}, {"Ø", "\\O{}"}, {"ł", "\\l{}"}, {"Ł", "\\L{}"}, {"\u00a0", "~"}, {"\u2009", "\\,"},
    {"\u202f", "\\,"},
};

static const Spelling in_mathematics[] = {
    {"<", "<"}, {">", ">"}, {"|", "|"}, {"≤", "\\le"}, {"≥", "\\ge"}, {"≠", "\\ne"}, {"≈", "\\approx"},
    {"∞", "\\infty"}, {"×", "\\times"}, {"·", "\\cdot"}, {"−", "-"}, {"±", "\\pm"}, {"→", "\\to"},
    {"←", "\\gets"}, {"∑", "\\Sigma"}, {"µ", "\\mu"}, {"✓", "\\surd"}, {"•", "\\bullet"}, {"°", "^\\circ"},
    {"α", "\\alpha"}, {"β", "\\beta"}, {"γ", "\\gamma"}, {"δ", "\\delta"}, {"ε", "\\epsilon"},
    {"ζ", "\\zeta"}, {"η", "\\eta"}, {"θ", "\\theta"}, {"ι", "\\iota"}, {"κ", "\\kappa"}, {"λ", "\\lambda"},
    {"μ", "\\mu"}, {"ν", "\\nu"}, {"ξ", "\\xi"}, {"π", "\\pi"}, {"ρ", "\\rho"}, {"σ", "\\sigma"},
    {"τ", "\\tau"}, {"υ", "\\upsilon"}, {"φ", "\\phi"}, {"χ", "\\chi"}, {"ψ", "\\psi"}, {"ω", "\\omega"},
    {"Γ", "\\Gamma"}, {"Δ", "\\Delta"}, {"Θ", "\\Theta"}, {"Λ", "\\Lambda"}, {"Π", "\\Pi"}, {"Σ", "\\Sigma"},
    {"Φ", "\\Phi"}, {"Ψ", "\\Psi"}, {"Ω", "\\Omega"},
};

static const Spelling accents[] = {
    {"\u0300", "`"}, {"\u0301", "'"}, {"\u0302", "^"}, {"\u0303", "~"}, {"\u0304", "="}, {"\u0306", "u"},
    {"\u0307", "."}, {"\u0308", "\""}, {"\u030a", "r"}, {"\u030b", "H"}, {"\u030c", "v"}, {"\u0327", "c"},
};
// clang-format on

static const char *spell(const Spelling *table, gsize count, gunichar character)
{
    for (gsize i = 0; i < count; i++)
        if (g_utf8_get_char(table[i].character) == character)
            return table[i].source;
    return NULL;
}

static void append_character(GString *out, gunichar character)
{
    const char *source;
    gunichar base, mark;
    if ((source = spell(in_text, G_N_ELEMENTS(in_text), character)))
        g_string_append(out, source);
    else if ((source = spell(in_mathematics, G_N_ELEMENTS(in_mathematics), character)))
        g_string_append_printf(out, "$%s$", source);
    else if (character < 0x80)
        g_string_append_c(out, g_ascii_isprint(character) ? (char)character : ' ');
    else if (g_unichar_decompose(character, &base, &mark) && base < 0x80 && g_ascii_isalpha(base) &&
             (source = spell(accents, G_N_ELEMENTS(accents), mark)))
        g_string_append_printf(out, "\\%s{%c}", source, (char)base);
    else
        g_string_append_printf(out, "[U+%04X]", character);
}

void pl_tex_text(GString *out, const char *text)
{
    for (; *text; text = g_utf8_offset_to_pointer(text, 1))
        append_character(out, g_utf8_get_char(text));
}

void pl_tex_name(GString *out, const char *name)
{
    gsize length;
    const char *subscript = pl_name_subscript(name, &length);
    if (length == 1 && g_ascii_isalpha(name[0]) && !subscript[strspn(subscript, "0123456789")]) {
        g_string_append_printf(out, *subscript ? "$%c_{%s}$" : "$%c%s$", name[0], subscript);
        return;
    }
    g_autofree char *stem = g_strndup(name, length);
    g_string_append(out, "\\textit{");
    pl_tex_text(out, stem);
    if (*subscript) {
        g_string_append(out, "}\\textsubscript{");
        pl_tex_text(out, subscript);
    }
    g_string_append_c(out, '}');
}
