"""Under a pseudo-locale, all text for people changes and nothing for programs does."""
import html
import json
import re
import subprocess
import tempfile
from pathlib import Path

from support import pseudolocale
from support.cli import CliTest, example

NETS = ["three-machines", "philosophers"]
ANALYSES = [["info"], ["structure"], ["bounds"], ["advise"], ["states"], ["solve"], ["transient", "--time", "5"],
            ["simulate", "--precision", "0.1"]]
# Words that are the same in every language: names, and the codes of the net classes.
NAMES = """PNML GreatSPN PetriLens petrilens cli LPP DSSP FRT min max
    ordinary state machine marked graph choice free equal conflict mono semiflow frt dssp conservative consistent
    structurally bounded strongly connected"""


def typed_text(net):
    """What the author of a net typed: the text of its elements and the values of its attributes."""
    return html.unescape(" ".join(re.findall(r'>([^<]+)<', net.read_text()) + re.findall(r'="([^"]*)"', net.read_text())))


def without_sentences(value, english):
    """A JSON value, with the English for each translated sentence. A single word is a code, and must not change."""
    if isinstance(value, dict) and isinstance(english, dict):
        return {key: without_sentences(part, english.get(key)) for key, part in value.items()}
    if isinstance(value, list) and isinstance(english, list) and len(value) == len(english):
        return [without_sentences(*pair) for pair in zip(value, english)]
    return english if isinstance(english, str) and " " in english else value


class PseudoLocale(CliTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="petrilens-")
        cls.addClassCleanup(folder.cleanup)
        cls.env = pseudolocale.install(Path(folder.name))

    def test_every_table_is_translated(self):
        for name, (command, *options) in ((name, words) for name in NETS for words in ANALYSES):
            with self.subTest(net=name, command=command):
                done = self.cli(command, example(name), *options, env=self.env)
                text = (done.stdout + done.stderr).replace(str(example(name)), "")
                self.assertEqual(pseudolocale.untranslated(text, typed_text(example(name)), NAMES), [])

    def test_every_lens_is_translated(self):
        refusal = self.cli("render", example("race"), "--lens", "?", "-o", "x.pdf", status=2).stderr
        lenses = re.findall(r"[a-z]+", refusal[refusal.index("slowest"):])
        self.assertGreater(len(lenses), 10)
        for name, lens in ((name, lens) for name in NETS for lens in lenses if lens not in ("and", "or")):
            with self.subTest(net=name, lens=lens):
                self.cli("render", example(name), "--lens", lens, "--panel", "--no-notes", "-o", self.folder / "lens.pdf",
                         env=self.env)
                text = subprocess.check_output(["pdftotext", self.folder / "lens.pdf", "-"], encoding="utf-8")
                self.assertEqual(pseudolocale.untranslated(text, typed_text(example(name)), NAMES), [])

    def test_an_error_is_translated(self):
        path = self.write("<pnml><net", "x")
        said = self.cli("info", path.with_name("y"), status=1, env=self.env).stderr
        self.assertRegex(said, "[áéíóú]")

    def test_keys_codes_and_numbers_stay(self):
        for name, (command, *options) in ((name, words) for name in NETS for words in ANALYSES):
            with self.subTest(net=name, command=command):
                english = self.json(command, example(name), *options)
                other = json.loads(self.cli(command, example(name), *options, "--json", env=self.env).stdout)
                self.assertEqual(without_sentences(other, english), english)

    def test_csv_stays(self):
        words = "sweep", example("three-machines"), "--vary", "N=1..2"
        self.assertEqual(self.cli(*words, env=self.env).stdout, self.cli(*words).stdout)

    def test_files_stay(self):
        for suffix in "pnml", "PNPRO", "net":
            path = self.folder / f"copy.{suffix}"
            self.cli("convert", example("kanban"), path)
            english = path.read_bytes()
            self.cli("convert", example("kanban"), path, env=self.env)
            self.assertEqual(path.read_bytes(), english)
