"""Patches and cuts, in the real window."""
import re
import unittest

from window.driver import BUILD, example
from window.lenses import LensTest

SANITIZED = b"__asan_init" in (BUILD / "app" / "petrilens").read_bytes()


class Ranges(LensTest):
    def lower(self, pattern):
        found = re.search(pattern, self.editor.text(), re.M)
        return float(found[1]) if found else 0

    @unittest.skipIf(SANITIZED, "Tighten runs by the clock, and under the sanitizers gains nothing in that time")
    def test_tighten_narrows_and_an_interrupted_run_is_kept(self):
        path = self.folder / "kanban.pnml"
        path.write_text(example("kanban").read_text().replace('name="N" value="2"', 'name="N" value="4"'))
        editor = self.editor = self.start(path)
        editor.lens("throughput")
        headline, progress = r"^Throughput of in\n([\d.]+) – ", r"^Patches: ([\d.]+) to"
        editor.box("Tighten", "push button")
        self.expect("^The costliest border is at", r"^Number line; .*lower 0\.2")
        before = self.lower(headline)
        self.button("Tighten")
        editor.wait(lambda: max(self.lower(progress), self.lower(headline)) > before, "a higher lower bound")
        editor.lens("classes")  # which cancels the run, if it is still under way
        editor.lens("throughput")
        editor.wait(lambda: self.lower(headline) > before, "the bound to be kept")

    def test_the_knife_on_a_net_of_neither_class(self):
        editor = self.open("philosophers", "decomposition")
        self.expect("^Drag the knife across this net")
        for name in "fork0", "fork2":
            where = self.centre_on(name)
            editor.key("k")
            editor.click(*where)
            self.expect(f"^Cut through .*{name}")
            editor.key("Escape")
        self.expect(r"^Throughput of hungry0\n0\.5488", "^Side 2$")
