"""A language whose catalogue is made from the sources: every ASCII letter of a message becomes an accented one.
A word that stays in ASCII was therefore not translated."""
import re
import subprocess

from support.cli import ROOT

PLAIN = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
ACCENTED = str.maketrans(PLAIN, "áƀçđéƒğĥíĵķľɱñóƥɋŕšţúʋŵẋýžÁƁÇĐÉƑĞĤÍĴĶĽṀÑÓƤɊŔŠŢÚƲŴẊÝŽ")
# Conversions, escapes and markup stay as they are.
KEPT = re.compile(r"(%<\w+>|%[-+ #0-9.*$']*(?:ll|[lzh])?[a-zA-Z%]|\\.|</?\w+>|&\w+;)")
HEADER = ('msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2; plural=n != 1;\\n"\n')
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2"]


def accent(text):
    return "".join(part if i % 2 else part.translate(ACCENTED) for i, part in enumerate(KEPT.split(text)))


def template():
    """Every translatable message of the sources, as xgettext finds it."""
    sources = sorted(path for folder in ("analysis", "app", "ui") for path in (ROOT / folder).rglob("*")
                     if path.suffix in (".c", ".h", ".ui"))
    return subprocess.run(["xgettext", "--from-code=UTF-8", "--no-wrap", "--no-location", "-o", "-",
                           *(f"--keyword={keyword}" for keyword in KEYWORDS), *sources],
                          capture_output=True, encoding="utf-8", check=True).stdout


def install(folder):
    """Compiles the catalogue, and a locale with a decimal comma, into a folder. Returns the environment that uses them."""
    entries = [HEADER]
    for entry in template().replace('"\n"', "").split("\n\n")[1:]:
        source = entry[:entry.index("\nmsgstr")]
        forms = [accent(form) for form in re.findall(r'^msgid(?:_plural)? "(.*)"$', source, re.M)]
        keys = ["msgstr"] if len(forms) == 1 else ["msgstr[0]", "msgstr[1]"]
        entries.append(source + "\n" + "".join(f'{key} "{form}"\n' for key, form in zip(keys, forms)))
    messages = folder / "xx" / "LC_MESSAGES"
    messages.mkdir(parents=True)
    subprocess.run(["msgfmt", "--check-format", "-o", messages / "petrilens.mo", "-"], input="\n".join(entries),
                   encoding="utf-8", check=True)
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return {"PETRILENS_LOCALEDIR": str(folder), "LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": "xx"}


def untranslated(text, *sources):
    """The ASCII words of three letters or more in a text, but for those of the sources, such as a net's names."""
    def words(of):
        return set(re.findall(r"(?<![^\W\d_])[A-Za-z]{3,}(?![^\W\d_])", of))
    return sorted(words(text).difference(*map(words, sources)))
