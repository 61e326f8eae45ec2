"""An exercise from its start to its mark."""
import csv
import io
import re

from support.cli import CLI, ROOT
from window.driver import WindowTest, output

EXERCISE = ROOT / "data/exercises/3-repair-shop.lesson"


class Exercises(WindowTest):
    def begin(self):
        editor = self.start(EXERCISE)
        editor.fill("Your name", "s1024")
        return editor

    def test_from_the_start_to_a_mark(self):
        editor = self.begin()
        text = editor.wait_text(r"step 1 of 3 · s1024$(?s:.*)results are hidden").string
        self.assertNotRegex(text, "Show Answer|Throughput of|in the long run")
        load, repair = (float(re.search(words + r" a mean time of (\d+)", text)[1]) for words in ("after", "in"))
        load = repair / load
        weights = [1, 3 * load, 6 * load**2, 6 * load**3]
        downtime = repair * sum(n * weight for n, weight in enumerate(weights)) / sum(weights[1:])
        editor.fill("Your answer", str(repair))
        editor.find("Not yet: that is not the value.*")
        editor.fill("Your answer", f"{downtime:.3g}")
        editor.find("That is right.*")

        editor.press("Next", "push button")
        editor.fill("value of N", "6")
        editor.find("Not yet: “N” must stay between 1 and 5.*")

        editor.press("Next", "push button")
        editor.select("repair")
        editor.fill("servers", "2")
        editor.find("That is right.*")
        editor.press("Back", "push button")
        editor.find("Not yet: “N” must stay.*")
        editor.kill()

        editor = self.begin()
        editor.find("That is right.*")
        editor.press("Next", "push button")
        editor.press("Next", "push button")
        editor.press("Hand In…", "push button")
        editor.choose_file("Hand In", self.folder / "mine.answers")
        editor.find(".*holds your work on every step.*")
        table = output(CLI, "mark", EXERCISE, self.folder / "mine.answers")
        row, = csv.DictReader(io.StringIO(table))
        self.assertEqual([row[key] for key in ("student", "points", "out_of", "reasons")],
                         ["s1024", "2", "3", "Enough machines: “N” must stay between 1 and 5"])
