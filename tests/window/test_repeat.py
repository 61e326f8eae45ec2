"""Draws N philosophers with Repeat, sweeps N, and plays them."""
import csv

from window.lenses import LensTest
from window.test_drawing import EMPTY


class Repeat(LensTest):
    def test_philosophers_are_drawn_once_and_swept(self):
        (self.folder / "net.pnml").write_text(EMPTY)
        editor = self.editor = self.start(self.folder / "net.pnml")
        editor.lens("steady")
        left, top = editor.box("Canvas")[:2]
        take, think, put, eat, fork = ((left + x, top + y) for x, y in (
            (160, 240), (360, 120), (560, 240), (360, 240), (360, 400)))
        editor.key("t")
        for start, end in (take, eat), (eat, put), (put, think), (think, take), (put, fork), (fork, take):
            editor.drag(start, end)
        editor.key("Escape")
        for place in think, fork:
            editor.click(*place)
            editor.key("plus")
        editor.key("ctrl+a")
        self.button("Repeat…")
        editor.fill("copies", "N = 5")
        self.expect(r"^From 32 tangible markings")

        for transition in take, put:
            editor.click((transition[0] + fork[0]) / 2, (transition[1] + fork[1]) / 2, button=3)
            editor.pick("Own and Next Copy")
        self.expect(r"^From 11 tangible markings")
        editor.key("Escape")

        editor.lens("sweep")
        editor.fill("Values", "2..5")
        self.expect("^Export CSV…$")
        editor.box("Sweep", "image")
        editor.activate("Export CSV…")
        path = self.folder / "sweep.csv"
        editor.choose_file("(?!.*PetriLens).+", path)
        editor.wait(path.exists, "the table")
        rows = list(csv.DictReader(path.read_text().splitlines()))
        # With equal rates, every set of eaters with no two neighbours is equally likely.
        for row, (count, eating) in zip(rows, ((2, 2 / 3), (3, 3 / 4), (4, 8 / 7), (5, 15 / 11)), strict=True):
            self.assertEqual(int(row["N"]), count)
            self.assertAlmostEqual(float(row["exact"]), eating, places=5)

        editor.key("F5")
        editor.click(*take)
        editor.pick("i=c3")
        self.expect(r"^1\tt1_c3\tchosen$")
        editor.click(*put)
        self.expect(r"^2\tt2_c3\tchosen$")

        editor.action("open-unfolded")
        self.expect(r"^Throughput of t1_c1\n0\.272727$")
