"""The shipped translations are sound. They need not be complete, since English stands in."""
import re
import subprocess

from support.cli import ROOT, CliTest, example

CATALOGUES = ROOT / "data" / "po"


def figures(text):
    return re.findall(r"\d+(?:[.,]\d+)*", text)


class Languages(CliTest):
    def test_every_catalogue_is_listed_and_compiles(self):
        listed = re.findall(r"^\w+$", (CATALOGUES / "LINGUAS").read_text(), re.M)
        self.assertEqual(sorted(listed), sorted(path.stem for path in CATALOGUES.glob("*.po")))
        for language in listed:
            done = subprocess.run(["msgfmt", "--check", "-o", self.folder / "x.mo", CATALOGUES / f"{language}.po"],
                                  capture_output=True, encoding="utf-8", check=False)
            self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_the_command_line_speaks_spanish_with_a_decimal_point(self):
        subprocess.run(["localedef", "-i", "es_ES", "-f", "UTF-8", self.folder / "es_ES.UTF-8"], check=True)
        messages = self.folder / "es" / "LC_MESSAGES"
        messages.mkdir(parents=True)
        subprocess.run(["msgfmt", "-o", messages / "petrilens.mo", CATALOGUES / "es.po"], check=True)
        locale = {"PETRILENS_LOCALEDIR": str(self.folder), "LOCPATH": str(self.folder), "LC_ALL": "es_ES.UTF-8"}
        spanish, english = (self.cli("solve", example("three-machines"), env=locale | {"LANGUAGE": language}).stdout
                            for language in ("es", "en"))
        self.assertIn("Transición", spanish)
        self.assertIn("Transition", english)
        self.assertEqual(figures(spanish), figures(english))
